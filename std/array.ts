// Array and StaticArray.
import {
  __allowsGaps,
  __blank,
  __check,
  __expectGaps,
  __forget,
  __get,
  __isList,
  __move,
  __newArray,
  __newLike,
  __panic,
  __reserve,
  __set,
  __setLength,
  __showsHoles,
} from "./intrinsics";
import { checkLength, position, Sequence, type Visitor } from "./sequence";

/** The most elements that `filter` makes room for before it knows how many it keeps. */
const FILTER_ROOM = 128;

/** An array of the class `owner`, of the items of `source` or as long as its `length`, each perhaps changed. */
export function arrayFrom<T>(
  owner: unknown,
  source: Iterable<unknown> | ArrayLike<unknown>,
  change?: (value: unknown, index: i32) => T,
): T[] {
  const isIterable = typeof source == "string" || Symbol.iterator in source;
  const items = __isList(source) || !isIterable ? (source as ArrayLike<unknown>) : [...(source as Iterable<unknown>)];
  const length = max<i32>(items.length as i32, 0);
  checkLength(length);
  const made = __newArray<T>(owner, length);
  for (let index = 0; index < length; index++) {
    const value = __isList(items) ? __get(items, index) : items[index];
    __set(made, index, change ? change(value, index) : (value as never));
  }
  return made;
}

/** What Array and StaticArray have, and typed arrays lack or have otherwise. */
export class List<T> extends Sequence<T> {
  map<Result>(this: T[], change: Visitor<T, Result>): Result[] {
    const length = this.length;
    const results = __newArray<Result>(Array, length);
    for (let index = 0; index < length; index++) {
      __check(index < this.length, "the array has become shorter during map");
      if (__showsHoles(this) && __get(this, index) === undefined) __blank(results, index, index + 1);
      else __set(results, index, change(__get(this, index), index, this));
    }
    return results;
  }

  filter(this: T[], test: Visitor<T, unknown>): T[] {
    const end = this.length;
    let room = min<i32>(end, FILTER_ROOM);
    const kept = __newLike(this, room);
    let count = 0;
    for (let index = 0; index < end && index < this.length; index++) {
      const value = __get(this, index);
      if ((__showsHoles(this) && value === undefined) || !test(value, index, this)) continue;
      if (count == room) __reserve(kept, (room = min<i32>(2 * room, end)));
      __set(kept, count++, value);
    }
    __setLength(kept, count);
    return kept;
  }

  flatMap(this: T[], expand: Visitor<T, unknown>): unknown[] {
    const results: unknown[] = [];
    for (let index = 0, end = this.length; index < end && index < this.length; index++)
      if (!(__showsHoles(this) && __get(this, index) === undefined))
        addFlat(results, expand(__get(this, index), index, this));
    return results;
  }

  flat(this: T[], depth: i32 = 1): unknown[] {
    const results: unknown[] = [];
    addDeep(results, this, depth);
    return results;
  }

  flat$0(this: T[]): unknown[] {
    const results: unknown[] = [];
    for (const item of this) if (!(__showsHoles(this) && item === undefined)) addFlat(results, item);
    return results;
  }

  concat(this: T[], ...others: unknown[]): T[] {
    const all = this.slice();
    for (const other of others) addFlat(all, other);
    return all;
  }

  concat$1(this: T[], other: unknown): T[] {
    const all = this.slice();
    __reserve(all, all.length + (Array.isArray(other) ? other.length : 1));
    addFlat(all, other);
    return all;
  }

  toSpliced(this: T[], start: i32, count: i32 = 999999999, ...inserted: T[]): T[] {
    const copy = this.slice();
    copy.splice(start, count, ...inserted);
    return copy;
  }
}

function addFlat(list: unknown[], item: unknown): void {
  if (!Array.isArray(item)) list.push(item);
  else for (let index = 0, end = item.length; index < end; index++) list.push(__get(item, index));
}

function addDeep(list: unknown[], items: unknown[], depth: i32): void {
  for (const item of items) {
    if (depth > 0 && Array.isArray(item)) addDeep(list, item, depth - 1);
    else if (!(__showsHoles(items) && item === undefined)) list.push(item);
  }
}

export class Array<T> extends List<T> {
  static __create<T>(...values: T[]): T[] {
    return arrayFrom<T>(this, values);
  }

  static __create$0<T>(): T[] {
    const empty = __newArray<T>(this, 0);
    __expectGaps(empty);
    return empty;
  }

  static __create$1<T>(length: unknown): T[] {
    if (typeof length != "number") return arrayFrom<T>(this, [length]);
    checkLength(length);
    const blank = __newArray<T>(this, length);
    __expectGaps(blank);
    __blank(blank, 0, length, true);
    return blank;
  }

  /** `new Array(length).fill(value)`. */
  static __filled<T>(length: i32, value: T): T[] {
    checkLength(length);
    const filled = __newArray<T>(this, length);
    for (let index = 0; index < length; index++) __set(filled, index, value);
    return filled;
  }

  static from<T>(source: Iterable<unknown>, change?: (value: unknown, index: i32) => T): T[] {
    return arrayFrom<T>(Array, source, change);
  }

  static of<T>(...values: T[]): T[] {
    return arrayFrom<T>(Array, values);
  }

  static isArray(value: unknown): value is unknown[] {
    return value instanceof List;
  }

  push(this: T[], ...values: T[]): i32 {
    for (const value of values) this.push(value);
    return this.length;
  }

  push$1(this: T[], value: T): i32 {
    "use inline";
    const index = this.length;
    __reserve(this, index + 1);
    __setLength(this, index + 1);
    __set(this, index, value);
    return index + 1;
  }

  push$2(this: T[], first: T, second: T): i32 {
    this.push(first);
    return this.push(second);
  }

  pop(this: T[]): T | undefined {
    "use inline";
    const index = this.length - 1;
    if (index < 0) return undefined;
    const value = __get(this, index);
    __forget(this, index);
    __setLength(this, index);
    return value;
  }

  shift(this: T[]): T | undefined {
    if (this.length == 0) return undefined;
    const value = __get(this, 0);
    replaceRange(this, 0, 1, 0);
    return value;
  }

  unshift(this: T[], ...values: T[]): i32 {
    replaceRange(this, 0, 0, values.length);
    for (let index = 0; index < values.length; index++) __set(this, index, __get(values, index));
    return this.length;
  }

  unshift$1(this: T[], value: T): i32 {
    replaceRange(this, 0, 0, 1);
    __set(this, 0, value);
    return this.length;
  }

  splice(this: T[], start: i32 = 999999999, count: i32 = 999999999, ...inserted: T[]): T[] {
    const from = position(start, this.length);
    const removed = this.slice(from, from + min<i32>(max<i32>(count, 0), this.length));
    replaceRange(this, from, removed.length, inserted.length);
    for (let index = 0; index < inserted.length; index++) __set(this, from + index, __get(inserted, index));
    return removed;
  }

  /** `length = …` */
  __resize(this: T[], length: i32): void {
    const old = this.length;
    checkLength(length);
    if (length <= old) __forget(this, length, old);
    else extend(this, length, length);
    __setLength(this, length);
  }

  /** Makes the array long enough for a store past its end. */
  __reach(this: T[], index: unknown): void {
    "use noinline";
    const at = index as i32;
    if (at !== index || (at as u32) >= 0x400000) __panic("index out of range");
    extend(this, at + 1, at);
    __setLength(this, at + 1);
  }
}

/** Makes room for `length` elements, of which those up to `gapEnd` are not about to be set. */
function extend(array: unknown[], length: i32, gapEnd: i32): void {
  "use inline";
  __reserve(array, length);
  if (gapEnd <= array.length) return;
  if (gapEnd == length || __allowsGaps(array)) __blank(array, array.length, gapEnd);
  else __panic("this would leave a gap in the array");
}

/** Makes room for `added` elements in place of `removed` ones. */
function replaceRange(array: unknown[], from: i32, removed: i32, added: i32): void {
  const old = array.length;
  const length = old - removed + added;
  __reserve(array, length);
  __move(array, from + added, from + removed, old - from - removed);
  __forget(array, length, old);
  __setLength(array, length);
}

/** What `keys()`, `values()` and `entries()` give outside a loop: an array that can also be asked for its next item. */
class Listed<T> extends Array<T> {
  next(this: T[]): { value: T | undefined; done: boolean } {
    const done = this.length == 0;
    return { value: this.shift(), done };
  }
}

export function listed<T>(items: Iterable<T>): T[] {
  const list = __newArray<T>(Listed, 0);
  for (const item of items) list.push(item);
  return list;
}

export class StaticArray<T> extends List<T> {
  static __create<T>(length: i32): T[] {
    checkLength(length);
    const blank = __newArray<T>(this, length);
    __blank(blank, 0, length, true);
    return blank;
  }

  static fromArray<T>(source: readonly T[]): T[] {
    return arrayFrom<T>(StaticArray, source);
  }
}
