// Map and Set. The keys are an array in the order in which they were added. A few are searched one by one, which for
// objects, integers and literal strings is a comparison each; more get a hash table of their positions.
import { listed } from "./array";
import {
  __addressOf,
  __forget,
  __get,
  __replace,
  __set,
  __setLength,
  __shallowCopy,
  type AnyNumber,
} from "./intrinsics";
import { Cursor } from "./iteration";
import { hashOfText } from "./runtime/text";
import { isSame } from "./sequence";

const FEW = 8;

function hashOf(key: unknown): i32 {
  "use inline";
  let word = 0;
  if (typeof key == "string") word = hashOfText(key);
  else if (typeof key == "number") word = (key | 0) == key ? key | 0 : ((key as AnyNumber) * 1021) | 0;
  else if (key != null && typeof key != "boolean") word = __addressOf(key);
  return (word * 0x3d4d51cb) >>> 15;
}

function detached<T>(list: T[], serials: readonly i32[], copy: (item: unknown) => unknown): T[] {
  const own = __shallowCopy(list);
  for (let at = 0; at < own.length; at++) {
    const item = __get(serials, at) >= 0 ? __get(own, at) : undefined;
    if (typeof item == "object") __replace(own, at, copy(item));
  }
  return own;
}

abstract class Collection<Key> {
  __keyList: Key[] = [];
  /** Counts up from key to key, so that a cursor can find its place again. That of a deleted key is inverted. */
  __serials: i32[] = [];
  /** One more than the position of a key, or 0. It is at most half full. */
  private __buckets: StaticArray<u16> | null = null;
  private __size: i32 = 0;
  private __nextSerial: i32 = 0;

  get size(): i32 {
    return this.__size;
  }

  /** Moves the value of a key that has moved. */
  protected __moveValue(_from: i32, _to: i32): void {}

  protected __truncate(length: i32): void {
    __forget(this.__keyList, length, this.__keyList.length);
    __setLength(this.__keyList, length);
    __setLength(this.__serials, length);
  }

  /** The position of a key, or -1. */
  protected __find(key: Key): i32 {
    "use types";
    const [keys, serials, buckets] = [this.__keyList, this.__serials, this.__buckets];
    if (buckets == null) {
      for (let at = 0; at < keys.length; at++) if (__get(serials, at) >= 0 && isSame(__get(keys, at), key)) return at;
      return -1;
    }
    for (let bucket = hashOf(key); ; bucket++) {
      const at = __get(buckets, bucket & (buckets.length - 1)) - 1;
      if (at < 0 || (at < keys.length && __get(serials, at) >= 0 && isSame(__get(keys, at), key))) return at;
    }
  }

  protected __append(key: Key): void {
    "use types";
    const length = this.__keyList.length;
    if (this.__buckets == null ? length == FEW : 2 * length == this.__buckets.length) this.__rebuild();
    this.__keyList.push(key);
    this.__serials.push(this.__nextSerial++);
    this.__size++;
    if (this.__buckets != null) this.__index(this.__buckets, this.__keyList.length - 1);
  }

  private __index(buckets: StaticArray<u16>, at: i32): void {
    "use types";
    let bucket = hashOf(__get(this.__keyList, at));
    while (__get(buckets, bucket & (buckets.length - 1)) != 0) bucket++;
    __set(buckets as never, bucket & (buckets.length - 1), at + 1);
  }

  /** Closes the gaps that deleting has left, and makes room for as many keys again. */
  private __rebuild(): void {
    "use types";
    "use noinline";
    const [keys, serials] = [this.__keyList, this.__serials];
    let length = 0;
    for (let at = 0; at < keys.length; at++) {
      if (__get(serials, at) < 0) continue;
      __set(keys, length, __get(keys, at));
      __set(serials, length, __get(serials, at));
      this.__moveValue(at, length++);
    }
    this.__truncate(length);
    this.__buckets = null;
    if (2 * length <= FEW) return;
    let count = 4 * FEW;
    while (count < 4 * length) count *= 2;
    const buckets = (this.__buckets = new StaticArray<u16>(count));
    for (let at = 0; at < length; at++) this.__index(buckets, at);
  }

  /** Gives the position that the key had, or -1. */
  protected __remove(key: Key): i32 {
    const at = this.__find(key);
    if (at < 0) return at;
    __set(this.__serials, at, ~__get(this.__serials, at));
    __forget(this.__keyList, at);
    this.__size--;
    return at;
  }

  /** Gives a shallow copy lists of its own, of what `copy` makes of each object in them. */
  __detach(copy: (item: unknown) => unknown): void {
    "use types";
    this.__serials = __shallowCopy(this.__serials);
    this.__keyList = detached(this.__keyList, this.__serials, copy);
    if (this instanceof Map) this.__valueList = detached(this.__valueList, this.__serials, copy);
    this.__rebuild();
  }

  has(key: Key): boolean {
    return this.__find(key) >= 0;
  }

  clear(): void {
    this.__truncate(0);
    this.__buckets = null;
    this.__size = 0;
  }

  __keys(): Keys<Key> {
    "use inline";
    return new Keys(this);
  }

  keys(): Key[] {
    return listed(this.__keys() as never);
  }
}

class Keys<T> extends Cursor<T> {
  protected __at = -1;
  private __serial = -1;

  constructor(protected readonly __owner: Collection<unknown>) {
    "use inline";
    super();
  }

  __advance(): boolean {
    "use inline";
    const serials = this.__owner.__serials;
    let at = min<i32>(this.__at + 1, serials.length);
    // Keys move back when the gaps before them are closed.
    while (at > 0 && (__get(serials, at - 1) ^ (__get(serials, at - 1) >> 31)) > this.__serial) at--;
    while (at < serials.length && __get(serials, at) < 0) at++;
    if (at == serials.length) return false;
    this.__at = at;
    this.__serial = __get(serials, at);
    return true;
  }

  get __value(): T {
    return __get(this.__owner.__keyList, this.__at) as never;
  }
}

class Values<T> extends Keys<T> {
  get __value(): T {
    return __get((this.__owner as Map<unknown, never>).__valueList, this.__at);
  }
}

class Entries<T> extends Keys<T> {
  get __value(): T {
    "use inline";
    const owner = this.__owner;
    const key = __get(owner.__keyList, this.__at);
    return [key, owner instanceof Map ? __get(owner.__valueList, this.__at) : key] as never;
  }
}

export class Map<Key, Value> extends Collection<Key> {
  __valueList: Value[] = [];

  constructor(entries?: Iterable<readonly [Key, Value]> | null) {
    super();
    if (entries != null) for (const entry of entries) this.set(entry[0], entry[1]);
  }

  static groupBy(items: Iterable<unknown>, keyOf: (item: unknown, index: i32) => unknown): unknown {
    const groups = new Map<unknown, unknown[]>();
    let index = 0;
    for (const item of items) {
      const key = keyOf(item, index++);
      if (groups.get(key)?.push(item) === undefined) groups.set(key, [item]);
    }
    return groups;
  }

  protected __moveValue(from: i32, to: i32): void {
    __set(this.__valueList, to, __get(this.__valueList, from));
  }

  protected __truncate(length: i32): void {
    __forget(this.__valueList, length, this.__valueList.length);
    __setLength(this.__valueList, length);
    super.__truncate(length);
  }

  get(key: Key): Value | undefined {
    "use inline";
    const at = this.__find(key);
    return at >= 0 && at < this.__valueList.length ? __get(this.__valueList, at) : undefined;
  }

  set(key: Key, value: Value): this {
    const at = this.__find(key);
    if (at >= 0) __set(this.__valueList, at, value);
    else {
      this.__append(key);
      this.__valueList.push(value);
    }
    return this;
  }

  delete(key: Key): boolean {
    const at = this.__remove(key);
    if (at >= 0) __forget(this.__valueList, at);
    return at >= 0;
  }

  forEach(visit: (value: unknown, key: unknown, map: this) => void): void {
    for (const entry of this.__entries() as Iterable<unknown[]>) visit(entry[1], entry[0], this);
  }

  __values(): Values<Value> {
    "use inline";
    return new Values(this);
  }

  __entries(): Entries<unknown> {
    "use inline";
    return new Entries(this);
  }

  values(): Value[] {
    return listed(this.__values() as never);
  }

  entries(): unknown[] {
    return listed(this.__entries() as never);
  }

  [Symbol.iterator](): Entries<unknown> {
    "use inline";
    return new Entries(this);
  }
}

export class Set<T> extends Collection<T> {
  constructor(values?: Iterable<T> | null) {
    super();
    if (values != null) for (const value of values) this.add(value);
  }

  add(value: T): this {
    if (this.__find(value) < 0) this.__append(value);
    return this;
  }

  delete(value: T): boolean {
    return this.__remove(value) >= 0;
  }

  forEach(visit: (value: unknown, again: unknown, set: this) => void): void {
    for (const value of this.__keys() as Iterable<unknown>) visit(value, value, this);
  }

  __values(): Keys<T> {
    "use inline";
    return new Keys(this);
  }

  __entries(): Entries<unknown> {
    "use inline";
    return new Entries(this);
  }

  values(): T[] {
    return this.keys();
  }

  entries(): unknown[] {
    return listed(this.__entries() as never);
  }

  [Symbol.iterator](): Keys<T> {
    "use inline";
    return new Keys(this);
  }
}

/** It keeps its keys alive. */
export class WeakMap<Key, Value> extends Map<Key, Value> {}

/** It keeps its values alive. */
export class WeakSet<T> extends Set<T> {}
