// Methods of Array, StaticArray and the typed arrays. `A` is the array's type.
import { joinStringArray } from "util/string";

export function elementOrUndefined<A>(self: A, index: i32): valueof<A> | undefined {
  "use inline";
  return (index as u32) < (self.length as u32) ? unchecked(self[index]) : undefined;
}

export function at<A>(self: A, index: i32): valueof<A> | undefined {
  return elementOrUndefined(self, index < 0 ? index + self.length : index);
}

export function pop<T>(self: T[]): T | undefined {
  "use inline";
  return self.length > 0 ? self.pop() : undefined;
}

export function shift<T>(self: T[]): T | undefined {
  return self.length > 0 ? self.shift() : undefined;
}

export function find<A>(self: A, test: (value: valueof<A>, index: i32, array: A) => bool): valueof<A> | undefined {
  for (let i = 0; i < self.length; i++) {
    const value = unchecked(self[i]);
    if (test(value, i, self)) return value;
  }
  return undefined;
}

export function findLast<A>(self: A, test: (value: valueof<A>, index: i32, array: A) => bool): valueof<A> | undefined {
  for (let i = self.length - 1; i >= 0; i--) {
    const value = self[i];
    if (test(value, i, self)) return value;
  }
  return undefined;
}

export function flatMap<A, U>(self: A, expand: (value: valueof<A>, index: i32, array: A) => U[]): U[] {
  const result: U[] = [];
  for (let i = 0; i < self.length; i++) append(result, expand(self[i], i, self));
  return result;
}

export function reduceFromFirst<A>(
  self: A,
  combine: (sum: __widened<valueof<A>>, value: valueof<A>, index: i32, array: A) => __widened<valueof<A>>,
): __widened<valueof<A>> {
  if (self.length == 0) throw new Error("reduce of an empty array needs an initial value");
  let sum: __widened<valueof<A>> = self[0];
  for (let i = 1; i < self.length; i++) sum = combine(sum, unchecked(self[i]), i, self);
  return sum;
}

export function keys<A>(self: A): i32[] {
  return generate(self.length, (_, index) => index);
}

export function values<A>(self: A): A {
  return self;
}

export function entries<A>(self: A): [i32, valueof<A>][] {
  const result: [i32, valueof<A>][] = [];
  for (let i = 0; i < self.length; i++) result.push([i, self[i]]);
  return result;
}

export function append<T, Source>(self: T[], source: Source): void {
  for (const item of source) self.push(item);
}

export function pushAll<T>(self: T[], ...items: T[]): i32 {
  append(self, items);
  return self.length;
}

export function unshiftAll<T>(self: T[], ...items: T[]): i32 {
  insert(self, 0, items);
  return self.length;
}

export function spliceIn<T>(self: T[], start: i32, count: i32, ...items: T[]): T[] {
  const position = start < 0 ? max(self.length + start, 0) : min(start, self.length);
  const removed = self.splice(position, count);
  insert(self, position, items);
  return removed;
}

function insert<T>(self: T[], position: i32, items: T[]): void {
  const end = self.length;
  append(self, items);
  self.copyWithin(position + items.length, position, end);
  for (let i = 0; i < items.length; i++) self[position + i] = items[i];
}

/** Runs of this many elements are sorted in place, which is all that a short array needs. */
const RUN = 16;

/** A stable merge sort, as JavaScript asks for. AssemblyScript's can swap elements that compare equal. */
export function sortBy<A, Order>(self: A, compare: (a: valueof<A>, b: valueof<A>) => Order): A {
  const { length } = self;
  for (let i = 1; i < length; i++) {
    const value = self[i];
    let hole = i;
    for (; (hole & (RUN - 1)) != 0 && compare(value, self[hole - 1]) < 0; hole--) self[hole] = self[hole - 1];
    self[hole] = value;
  }
  if (length <= RUN) return self;
  // Merging from the back needs room only for the second run, which is never more than half.
  const spare = new StaticArray<valueof<A>>(length >> 1);
  for (let width = RUN; width < length; width *= 2) {
    for (let start = 0; start + width < length; start += 2 * width) {
      let left = start + width - 1;
      let right = min(width, length - start - width) - 1;
      for (let i = 0; i <= right; i++) unchecked((spare[i] = self[left + 1 + i]));
      while (right >= 0) {
        const next = unchecked(spare[right]);
        const takesLeft = left >= start && compare(next, self[left]) < 0;
        self[left + right + 1] = takesLeft ? self[left] : next;
        if (takesLeft) left--;
        else right--;
      }
    }
  }
  return self;
}

/** JavaScript sorts a plain array of numbers by their text. */
export function sortAsText<T>(self: T[]): T[] {
  return sortBy(self, (a, b) => (`${a}` < `${b}` ? -1 : 0));
}

export function toSorted<T>(self: T[]): T[] {
  return isInteger<T>() || isFloat<T>() ? sortAsText(self.slice()) : self.slice().sort();
}

export function toSortedBy<A, Order>(self: A, compare: (a: valueof<A>, b: valueof<A>) => Order): A {
  return sortBy<A, Order>(self.slice(), compare);
}

export function toReversed<A>(self: A): A {
  return self.slice().reverse();
}

export function withElement<A>(self: A, index: i32, value: valueof<A>): A {
  const copy: A = self.slice();
  const position = index < 0 ? index + copy.length : index;
  if ((position as u32) >= (copy.length as u32)) throw new RangeError("index out of range");
  copy[position] = value;
  return copy;
}

export function join<A>(self: A, separator: string = ","): string {
  const texts = new StaticArray<string>(self.length);
  for (let i = 0; i < self.length; i++) {
    const value = elementOrUndefined(self, i);
    texts[i] = value == null ? "" : `${value}`;
  }
  return joinStringArray(changetype<usize>(texts), texts.length, separator);
}

export function generate<T>(length: i32, make: (unset: i32 | undefined, index: i32) => T): T[] {
  const result = new Array<T>(length);
  for (let i = 0; i < length; i++) unchecked((result[i] = make(undefined, i)));
  return result;
}

export function toStaticArray<T>(source: T[]): StaticArray<T> {
  return StaticArray.fromArray(source);
}

export function toTypedArray<A, Source>(source: Source): A {
  const result = instantiate<A>(source.length);
  for (let i = 0; i < source.length; i++) result[i] = source[i];
  return result;
}

export function keysAsText<A>(self: A): string[] {
  return generate(self.length, (_, index) => `${index}`);
}
