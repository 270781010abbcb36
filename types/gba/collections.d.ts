// Arrays, Map and Set.

interface ArrayLike<T> {
  readonly length: i32;
  [index: number]: T;
}

type Visitor<T, Sequence, Result> = (value: T, index: i32, array: Sequence) => Result;

/** The reading methods that all kinds of array share. */
interface ReadonlySequence<T> extends ArrayLike<T> {
  readonly [index: number]: T;
  /** A negative `index` counts from the end. */
  at(index: i32): T | undefined;
  includes(value: T, start?: i32): boolean;
  indexOf(value: T, start?: i32): i32;
  lastIndexOf(value: T, start?: i32): i32;
  find<Kind extends T>(test: (value: T, index: i32, array: this) => value is Kind): Kind | undefined;
  find(test: Visitor<T, this, unknown>): T | undefined;
  findLast(test: Visitor<T, this, unknown>): T | undefined;
  findIndex(test: Visitor<T, this, unknown>): i32;
  findLastIndex(test: Visitor<T, this, unknown>): i32;
  every(test: Visitor<T, this, unknown>): boolean;
  some(test: Visitor<T, this, unknown>): boolean;
  forEach(visit: Visitor<T, this, void>): void;
  reduce(combine: (total: T, value: T, index: i32, array: this) => T, initial?: T): T;
  reduce<Total>(combine: (total: Total, value: T, index: i32, array: this) => Total, initial: Total): Total;
  reduceRight<Total>(combine: (total: Total, value: T, index: i32, array: this) => Total, initial: Total): Total;
  keys(): i32[];
  values(): this;
  entries(): [i32, T][];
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
  map<Result>(change: Visitor<T, this, Result>): Result[];
  flatMap<Result>(expand: Visitor<T, this, readonly Result[]>): Result[];
  filter<Kind extends T>(test: (value: T, index: i32, array: this) => value is Kind): Kind[];
  filter(test: Visitor<T, this, unknown>): T[];
  slice(start?: i32, end?: i32): T[];
  concat(...others: (T | ArrayLike<T>)[]): T[];
  /** Joins the rows of an array of arrays. */
  flat<Element>(this: ArrayLike<readonly Element[]>): Element[];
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

/** An array that can grow. Reading past its end stops the game; writing there makes it longer. */
interface Array<T> extends ReadonlyArray<T>, WritableSequence<T> {
  [index: number]: T;
  length: i32;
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
  from<T>(source: Iterable<T>): T[];
  from<T, Result>(source: Iterable<T>, change: (value: T, index: i32) => Result): Result[];
  from<Result>(source: { length: i32 }, make: (unset: undefined, index: i32) => Result): Result[];
  of<T>(...values: T[]): T[];
  isArray(value: unknown): boolean;
}

declare const Array: ArrayConstructor;

interface ReadonlyMap<Key, Value> {
  readonly size: i32;
  [Symbol.iterator](): IterableIterator<[Key, Value]>;
  has(key: Key): boolean;
  get(key: Key): Value | undefined;
  forEach(visit: (value: Value, key: Key, map: this) => void): void;
  keys(): Key[];
  values(): Value[];
  entries(): [Key, Value][];
}

interface Map<Key, Value> extends ReadonlyMap<Key, Value> {}

/** Keeps its entries in the order they were added. */
declare class Map<Key, Value> {
  constructor(entries?: Iterable<readonly [Key, Value]>);
  set(key: Key, value: Value): this;
  delete(key: Key): boolean;
  clear(): void;
}

interface ReadonlySet<T> {
  readonly size: i32;
  [Symbol.iterator](): IterableIterator<T>;
  has(value: T): boolean;
  forEach(visit: (value: T, again: T, set: this) => void): void;
  keys(): T[];
  values(): T[];
  entries(): [T, T][];
}

interface Set<T> extends ReadonlySet<T> {}

/** Keeps its values in the order they were added. */
declare class Set<T> {
  constructor(values?: Iterable<T>);
  add(value: T): this;
  delete(value: T): boolean;
  clear(): void;
}
