// The methods that all kinds of array share.
import { listed } from "./array";
import { __check, __elementsOf, __get, __hasFixedLength, __move, __newLike, __set, __showsHoles } from "./intrinsics";
import { ArrayEntries, ArrayKeys, ArrayValues } from "./iteration";
import { append, lengthOf, newText } from "./runtime/text";
import { sortByOrder, sortByText } from "./sort";

export type Visitor<T, Result> = (value: T, index: i32, array: T[]) => Result;
type Combiner<T, Total> = (total: Total, value: T, index: i32, array: T[]) => Total;

/** Where an index that may count from the end falls. */
export function position(index: i32, length: i32): i32 {
  "use inline";
  return index < 0 ? max<i32>(length + index, 0) : min<i32>(index, length);
}

export function checkLength(length: i32): void {
  "use inline";
  __check((length as u32) <= 0x400000, "invalid array length");
}

/** As `===`, except that NaN is itself. */
export function isSame(a: unknown, b: unknown): boolean {
  "use inline";
  return a === b || (typeof a == "number" && typeof b == "number" && a !== a && b !== b);
}

export function joinTexts(texts: readonly string[], separator: string): string {
  "use types";
  let length = lengthOf(separator) * (texts.length - 1);
  for (const text of texts) length += lengthOf(text);
  if (length <= 0) return "";
  const whole = newText(length);
  for (let index = 0, at = 0; index < texts.length; index++)
    at = append(whole, index > 0 ? append(whole, at, separator) : at, __get(texts, index));
  return whole;
}

export class Sequence<T> {
  get dataStart(): usize {
    return __elementsOf(this);
  }

  at(this: T[], index: i32): T | undefined {
    "use inline";
    return this[index < 0 ? index + this.length : index];
  }

  indexOf(this: T[], value: T, start: i32 = 0): i32 {
    for (let index = position(start, this.length); index < this.length; index++)
      if (__get(this, index) === value) return index;
    return -1;
  }

  lastIndexOf(this: T[], value: T, start: i32 = 999999999): i32 {
    for (let index = start < 0 ? start + this.length : min<i32>(start, this.length - 1); index >= 0; index--)
      if (__get(this, index) === value) return index;
    return -1;
  }

  includes(this: T[], value: T, start: i32 = 0): boolean {
    for (let index = position(start, this.length); index < this.length; index++)
      if (isSame(__get(this, index), value)) return true;
    return false;
  }

  // A callback may make the array shorter or longer. What it adds is not visited.
  forEach(this: T[], visit: Visitor<T, void>): void {
    for (let index = 0, end = this.length; index < end && index < this.length; index++)
      if (!(__showsHoles(this) && __get(this, index) === undefined)) visit(__get(this, index), index, this);
  }

  some(this: T[], test: Visitor<T, unknown>): boolean {
    for (let index = 0, end = this.length; index < end && index < this.length; index++)
      if (!(__showsHoles(this) && __get(this, index) === undefined) && test(__get(this, index), index, this))
        return true;
    return false;
  }

  every(this: T[], test: Visitor<T, unknown>): boolean {
    for (let index = 0, end = this.length; index < end && index < this.length; index++)
      if (!(__showsHoles(this) && __get(this, index) === undefined) && !test(__get(this, index), index, this))
        return false;
    return true;
  }

  findIndex(this: T[], test: Visitor<T, unknown>): i32 {
    for (let index = 0, end = this.length; index < end && index < this.length; index++)
      if (test(__get(this, index), index, this)) return index;
    return -1;
  }

  findLastIndex(this: T[], test: Visitor<T, unknown>): i32 {
    for (let index = this.length - 1; index >= 0; index--)
      if (index < this.length && test(__get(this, index), index, this)) return index;
    return -1;
  }

  find(this: T[], test: Visitor<T, unknown>): T | undefined {
    for (let index = 0, end = this.length; index < end && index < this.length; index++) {
      const value = __get(this, index);
      if (test(value, index, this)) return value;
    }
    return undefined;
  }

  findLast(this: T[], test: Visitor<T, unknown>): T | undefined {
    for (let index = this.length - 1; index >= 0; index--) {
      if (index >= this.length) continue;
      const value = __get(this, index);
      if (test(value, index, this)) return value;
    }
    return undefined;
  }

  reduce<Total>(this: T[], combine: Combiner<T, Total>, initial: Total): Total {
    let total = initial;
    for (let index = 0, end = this.length; index < end && index < this.length; index++)
      if (!(__showsHoles(this) && __get(this, index) === undefined))
        total = combine(total, __get(this, index), index, this);
    return total;
  }

  reduce$1(this: T[], combine: Combiner<T, T>): T {
    let first = 0;
    while (__showsHoles(this) && first < this.length && __get(this, first) === undefined) first++;
    if (first == this.length) throw new TypeError("Reduce of empty array with no initial value");
    let total = __get(this, first);
    for (let index = first + 1, end = this.length; index < end && index < this.length; index++)
      if (!(__showsHoles(this) && __get(this, index) === undefined))
        total = combine(total, __get(this, index), index, this);
    return total;
  }

  reduceRight<Total>(this: T[], combine: Combiner<T, Total>, initial: Total): Total {
    let total = initial;
    for (let index = this.length - 1; index >= 0; index--)
      if (index < this.length && !(__showsHoles(this) && __get(this, index) === undefined))
        total = combine(total, __get(this, index), index, this);
    return total;
  }

  reduceRight$1(this: T[], combine: Combiner<T, T>): T {
    let last = this.length - 1;
    while (__showsHoles(this) && last >= 0 && __get(this, last) === undefined) last--;
    if (last < 0) throw new TypeError("Reduce of empty array with no initial value");
    let total = __get(this, last);
    for (let index = last - 1; index >= 0; index--)
      if (index < this.length && !(__showsHoles(this) && __get(this, index) === undefined))
        total = combine(total, __get(this, index), index, this);
    return total;
  }

  slice(this: T[], start: i32 = 0, end: i32 = 999999999): T[] {
    const from = position(start, this.length);
    const part = __newLike(this, max<i32>(position(end, this.length) - from, 0));
    for (let index = 0; index < part.length; index++) __set(part, index, __get(this, from + index));
    return part;
  }

  slice$0(this: T[]): T[] {
    const copy = __newLike(this, this.length);
    for (let index = 0; index < this.length; index++) __set(copy, index, __get(this, index));
    return copy;
  }

  with(this: T[], index: i32, value: T): T[] {
    const at = index < 0 ? index + this.length : index;
    if (at < 0 || at >= this.length) throw new RangeError("Invalid index");
    const copy = this.slice();
    __set(copy, at, value);
    return copy;
  }

  fill(this: T[], value: T, start: i32 = 0, end: i32 = 999999999): T[] {
    for (let index = position(start, this.length), to = position(end, this.length); index < to; index++)
      __set(this, index, value);
    return this;
  }

  copyWithin(this: T[], target: i32, start: i32 = 0, end: i32 = 999999999): T[] {
    const [to, from] = [position(target, this.length), position(start, this.length)];
    __move(this, to, from, max<i32>(min<i32>(position(end, this.length) - from, this.length - to), 0));
    return this;
  }

  reverse(this: T[]): T[] {
    for (let low = 0, high = this.length - 1; low < high; low++, high--) {
      const value = __get(this, low);
      __set(this, low, __get(this, high));
      __set(this, high, value);
    }
    return this;
  }

  toReversed(this: T[]): T[] {
    return this.slice().reverse();
  }

  sort(this: T[], compare?: (first: T, second: T) => number): T[] {
    if (compare) sortByOrder(this, compare);
    else if (__hasFixedLength(this)) sortByOrder(this, (a, b) => (a > b || a !== a ? 1 : 0));
    else sortByText(this);
    return this;
  }

  toSorted(this: T[], compare?: (first: T, second: T) => number): T[] {
    const copy = this.slice();
    return compare || !__hasFixedLength(this) ? copy.sort(compare) : copy.sort((a, b) => (a > b ? 1 : 0));
  }

  join(this: T[], separator: string = ","): string {
    "use types";
    const texts: string[] = [];
    for (const item of this) texts.push(item == null ? "" : `${item}`);
    return joinTexts(texts, `${separator}`);
  }

  toString(this: T[]): string {
    "use types";
    return this.join();
  }

  [Symbol.iterator](this: T[]): ArrayValues<T> {
    return new ArrayValues(this);
  }

  __keys(this: T[]): ArrayKeys<i32> {
    "use inline";
    return new ArrayKeys(this);
  }

  __values(this: T[]): ArrayValues<T> {
    "use inline";
    return new ArrayValues(this);
  }

  __entries(this: T[]): ArrayEntries<unknown> {
    "use inline";
    return new ArrayEntries(this);
  }

  keys(this: T[]): unknown[] {
    return listed(new ArrayKeys(this));
  }

  values(this: T[]): unknown[] {
    return listed(new ArrayValues(this));
  }

  entries(this: T[]): unknown[] {
    return listed(new ArrayEntries(this));
  }
}
