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
  at(index: i32): T;
  includes(value: T, start?: i32): boolean;
  indexOf(value: T, start?: i32): i32;
  lastIndexOf(value: T, start?: i32): i32;
  findIndex(test: Visitor<T, this, boolean>): i32;
  findLastIndex(test: Visitor<T, this, boolean>): i32;
  every(test: Visitor<T, this, boolean>): boolean;
  some(test: Visitor<T, this, boolean>): boolean;
  forEach(visit: Visitor<T, this, void>): void;
  reduce<Total>(combine: (total: Total, value: T, index: i32, array: this) => Total, initial: Total): Total;
  reduceRight<Total>(combine: (total: Total, value: T, index: i32, array: this) => Total, initial: Total): Total;
  join(separator?: string): string;
  toString(): string;
}

/** The methods that change any kind of array in place. */
interface WritableSequence<T> {
  fill(value: T, start?: i32, end?: i32): this;
  copyWithin(target: i32, start: i32, end?: i32): this;
  reverse(): this;
  /** Stable. Without `compare`, numbers go in ascending order. */
  sort(compare?: (first: T, second: T) => i32): this;
}

interface ReadonlyArray<T> extends ReadonlySequence<T> {
  [Symbol.iterator](): IterableIterator<T>;
  map<Result>(change: Visitor<T, this, Result>): Result[];
  filter(test: Visitor<T, this, boolean>): T[];
  slice(start?: i32, end?: i32): T[];
  concat(other: readonly T[]): T[];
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
  push(value: T): i32;
  pop(): T;
  unshift(value: T): i32;
  shift(): T;
  splice(start: i32, count?: i32): T[];
  flat(): T;
}

interface ArrayConstructor {
  /** Numbers start as 0. Reading an object that has not been set stops the game. */
  new <T>(length?: i32): T[];
  isArray(value: unknown): boolean;
}

declare const Array: ArrayConstructor;

/** Keeps its entries in the order they were added. */
declare class Map<Key, Value> {
  readonly size: i32;
  [Symbol.iterator](): IterableIterator<[Key, Value]>;
  has(key: Key): boolean;
  get(key: Key): Value;
  set(key: Key, value: Value): this;
  delete(key: Key): boolean;
  clear(): void;
  keys(): Key[];
  values(): Value[];
}

/** Keeps its values in the order they were added. */
declare class Set<T> {
  readonly size: i32;
  [Symbol.iterator](): IterableIterator<T>;
  has(value: T): boolean;
  add(value: T): this;
  delete(value: T): boolean;
  clear(): void;
  values(): T[];
}
