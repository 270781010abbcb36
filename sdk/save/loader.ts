// Fills a game's data from a save. Only the compiler calls these methods, as intrinsics.ts explains.
import { __event } from "../intrinsics";
import {
  __loadBlank,
  __loadCopy,
  __loadDefault,
  __loadElement,
  __loadElements,
  __loadEntry,
  __loadField,
  __loadForget,
  __loadList,
  __loadPlainElement,
  __loadPlainFields,
  __loadResize,
} from "./intrinsics";
import { SavedKind, SaveReader } from "./reader";

/** What a field that tells the members of a union apart counts for, beside any number of other fields. */
const DECISIVE = 1 << 17;

/** Has a method for each kind of object. */
@final
export class Loader extends SaveReader {
  private best: i32 = -1;
  private bestScore: i32 = 0;

  blank(): unknown {
    "use reflection";
    __event();
    return __loadBlank(this);
  }

  copy(original: unknown): unknown {
    "use reflection";
    __event();
    return __loadCopy(this, original);
  }

  fields(object: unknown): void {
    "use reflection";
    __event();
    for (let field = this.beginObject(); field > 0; field = this.nextField(field)) __loadField(this, object, field);
  }

  clear(dictionary: unknown): void {
    "use reflection";
    __event();
    for (const key of Object.keys(dictionary as never)) __loadForget(this, dictionary, key);
  }

  entries(collection: unknown, count: i32): void {
    "use reflection";
    __event();
    for (; count > 0; count--) __loadEntry(this, collection);
  }

  array(count: i32, old: unknown): unknown {
    "use reflection";
    __event();
    const list = __loadList(this, count);
    __loadElements(this, list, count, old);
    return list;
  }

  /** An element that the game no longer has a type for is left out, or is a default where the length is fixed. */
  elements(list: ArrayLike<unknown>, count: i32, old: unknown): void {
    "use reflection";
    __event();
    const canShrink = __loadResize(this, list, count);
    let at = 0;
    for (; count > 0; count--) {
      if (at == list.length) this.skip();
      else if (__loadElement(this, list, at, old)) at++;
      else if (!canShrink) __loadDefault(this, list, at++, old);
    }
    if (!__loadResize(this, list, at)) for (; at < list.length; at++) __loadDefault(this, list, at, old);
  }

  plainObject(object: unknown): void {
    "use reflection";
    __event();
    __loadPlainFields(this, object);
  }

  plainArray(list: ArrayLike<unknown>): void {
    "use reflection";
    __event();
    for (let index = 0; index < list.length; index++) __loadPlainElement(this, list, index);
  }

  isPlain(): boolean {
    return this.format == 1;
  }

  holds(kind: SavedKind): boolean {
    return this.format != 1 && this.kind == kind;
  }

  nextKind(): SavedKind {
    return this.kind;
  }

  atLeast(count: i32, least: i32): i32 {
    return max<i32>(count, least);
  }

  readPlainBoolean(): boolean {
    return this.readFixed(0, 0) != 0;
  }

  readWithin(low: i64, high: i64): i64 {
    const value = this.readInteger(0);
    return value < low ? low : value > high ? high : value;
  }

  /** There is room for NaN only if `limit` is infinite. */
  readWhole(limit: f64): f64 {
    const value = Math.trunc(this.readF64(0));
    return value > limit ? limit : value < -limit ? -limit : value == value || limit == Infinity ? value : 0;
  }

  /**
   * Weighs one member of a union against the next value, an object; member 0 comes first. `names` are its fields, and
   * `tag` is one of them that can only be among `tagValues`. All three are lists as in a `Shape`.
   */
  consider(member: i32, count: i32, className: string, names: string, tag: string, tagValues: string): void {
    if (member == 0) this.best = -1;
    if (!this.isInstance(className)) return;
    const reader = this.fork();
    let score = -count;
    for (let field = reader.beginObject(); field > 0; field = reader.nextField(field)) {
      if (reader.isAmong(field, names)) score += 2;
      if (reader.kind == SavedKind.String && reader.isAmong(field, tag)) {
        if (reader.isTextAmong(tagValues)) score += DECISIVE;
        else if (className == "") return;
      }
      reader.skip();
    }
    if (this.best >= 0 && score <= this.bestScore) return;
    this.best = member;
    this.bestScore = score;
  }

  /** The member that fits best, or -1. */
  chosen(): i32 {
    return this.best;
  }
}
