// Array and StaticArray.

interface ArrayLike<T> {
  readonly length: i32;
  [index: number]: T;
}

type Visitor<T, Sequence, Result> = (value: T, index: i32, array: Sequence) => Result;
type KindTest<T, Sequence, Kind extends T> = (value: T, index: i32, array: Sequence) => value is Kind;
type Combiner<T, Sequence, Total> = (total: Total, value: T, index: i32, array: Sequence) => Total;

/** What is left of `Item` when `Depth` levels of array are taken off it, or at most eight. */
type Flattened<Item, Depth, Taken extends 0[] = []> = [Depth] extends [Taken["length"]]
  ? Item
  : Taken["length"] extends 8
    ? Item
    : Item extends readonly (infer Inner)[]
      ? Flattened<Inner, Depth, [...Taken, 0]>
      : Item;

/** The reading methods that all kinds of array share. */
interface ReadonlySequence<T> extends ArrayLike<T> {
  readonly [index: number]: T;
  /** A negative `index` counts from the end. */
  at(index: i32): T | undefined;
  includes(value: T, start?: i32): boolean;
  indexOf(value: T, start?: i32): i32;
  lastIndexOf(value: T, start?: i32): i32;
  find<Kind extends T>(test: KindTest<T, this, Kind>): Kind | undefined;
  find(test: Visitor<T, this, unknown>): T | undefined;
  findLast(test: Visitor<T, this, unknown>): T | undefined;
  findIndex(test: Visitor<T, this, unknown>): i32;
  findLastIndex(test: Visitor<T, this, unknown>): i32;
  every(test: Visitor<T, this, unknown>): boolean;
  some(test: Visitor<T, this, unknown>): boolean;
  forEach(visit: Visitor<T, this, void>): void;
  reduce(combine: Combiner<T, this, T>, initial?: T): T;
  reduce<Total>(combine: Combiner<T, this, Total>, initial: Total): Total;
  reduceRight(combine: Combiner<T, this, T>, initial?: T): T;
  reduceRight<Total>(combine: Combiner<T, this, Total>, initial: Total): Total;
  keys(): ListedItems<i32>;
  values(): this & ListedItems<T>;
  entries(): ListedItems<[i32, T]>;
  join(separator?: string): string;
  toString(): string;
}

/** The methods that change any kind of array in place. */
interface WritableSequence<T> {
  fill(value: T, start?: i32, end?: i32): this;
  copyWithin(target: i32, start: i32, end?: i32): this;
  reverse(): this;
  /** Stable. Without `compare`, a growable array sorts numbers by their text, as in JavaScript. */
  sort(compare?: (first: T, second: T) => number): this;
}

interface ReadonlyArray<T> extends ReadonlySequence<T> {
  [Symbol.iterator](): IterableIterator<T>;
  // tsc can call an overloaded method of a union of arrays only if it is declared here.
  find<Kind extends T>(test: KindTest<T, this, Kind>): Kind | undefined;
  find(test: Visitor<T, this, unknown>): T | undefined;
  findLast<Kind extends T>(test: KindTest<T, this, Kind>): Kind | undefined;
  findLast(test: Visitor<T, this, unknown>): T | undefined;
  every<Kind extends T>(test: KindTest<T, this, Kind>): this is readonly Kind[];
  every(test: Visitor<T, this, unknown>): boolean;
  reduce(combine: Combiner<T, this, T>, initial?: T): T;
  reduce<Total>(combine: Combiner<T, this, Total>, initial: Total): Total;
  map<Result>(change: Visitor<T, this, Result>): Result[];
  flatMap<Result>(expand: Visitor<T, this, Result | readonly Result[]>): Result[];
  filter<Kind extends T>(test: KindTest<T, this, Kind>): Kind[];
  filter(test: Visitor<T, this, unknown>): T[];
  slice(start?: i32, end?: i32): T[];
  concat(...others: (T | ArrayLike<T>)[]): T[];
  /** Joins the rows of an array of arrays. */
  flat<Element>(this: ArrayLike<readonly Element[]>): Element[];
  flat<Item, Depth extends i32 = 1>(this: readonly Item[], depth?: Depth): Flattened<Item, Depth>[];
  toSpliced(start: i32, count?: i32, ...inserted: T[]): T[];
  toSorted(compare?: (first: T, second: T) => number): T[];
  toReversed(): T[];
  with(index: i32, value: T): T[];
}

/** An array of fixed length, held in one block. It is the fastest kind. An array literal can be one. */
interface StaticArray<T> extends ReadonlyArray<T>, WritableSequence<T> {
  [index: number]: T;
}

declare const StaticArray: {
  /** Numbers start as 0. Reading an object that has not been set stops the game. */
  new <T>(length: i32): StaticArray<T>;
  fromArray<T>(source: readonly T[]): StaticArray<T>;
};

/** An array that can grow. Writing just past its end makes it longer. */
interface Array<T> extends ReadonlyArray<T>, WritableSequence<T> {
  [index: number]: T;
  length: i32;
  every<Kind extends T>(test: KindTest<T, this, Kind>): this is Kind[];
  every(test: Visitor<T, this, unknown>): boolean;
  push(...values: T[]): i32;
  pop(): T | undefined;
  unshift(...values: T[]): i32;
  shift(): T | undefined;
  splice(start: i32, count?: i32, ...inserted: T[]): T[];
}

// oxlint-disable typescript/no-explicit-any -- The compiler infers an untyped array from its use, which tsc cannot.
interface ArrayConstructor {
  /** Numbers start as 0. Reading an object that has not been set stops the game. */
  new <T = any>(length?: i32): T[];
  new <T>(first: T, second: T, ...others: T[]): T[];
  <T = any>(length?: i32): T[];
  <T>(first: T, second: T, ...others: T[]): T[];
  readonly prototype: any[];
  from<T>(source: Iterable<T> | ArrayLike<T>): T[];
  from<T, Result>(source: Iterable<T> | ArrayLike<T>, change: (value: T, index: i32) => Result): Result[];
  from<Result>(source: { length: i32 }, make: (unset: undefined, index: i32) => Result): Result[];
  of<T>(...values: T[]): T[];
  isArray(value: unknown): value is any[];
}

declare const Array: ArrayConstructor;
