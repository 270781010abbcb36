// Iterators and generators.
// oxlint-disable typescript/no-explicit-any -- What is returned or sent in is rarely written, and must then fit any use.

interface IteratorYieldResult<T> {
  done?: false;
  value: T;
}

interface IteratorReturnResult<Result> {
  done: true;
  value: Result;
}

type IteratorResult<T, Result = any> = IteratorYieldResult<T> | IteratorReturnResult<Result>;

interface Iterator<T, Result = any, Sent = any> {
  next(...sent: [] | [Sent]): IteratorResult<T, Result>;
  /** `for…of` calls it when it leaves early. */
  return?(result?: Result): IteratorResult<T, Result>;
  throw?(fault?: any): IteratorResult<T, Result>;
}

/** What `for…of` can go through. */
interface Iterable<T, Result = any, Sent = any> {
  [Symbol.iterator](): Iterator<T, Result, Sent>;
}

interface IterableIterator<T, Result = any, Sent = any> extends Iterator<T, Result, Sent> {
  [Symbol.iterator](): IterableIterator<T, Result, Sent>;
}

/** What a `function*` gives. It yields `T`, returns `Result`, and each of its `yield`s gives a `Sent`. */
interface Generator<T = unknown, Result = any, Sent = any> extends Iterator<T, Result, Sent> {
  /** Runs it to its next `yield`. */
  next(...sent: [] | [Sent]): IteratorResult<T, Result>;
  /** Ends it where it stands, which runs its `finally` blocks. */
  return(result: Result): IteratorResult<T, Result>;
  /** Throws `fault` where it stands. */
  throw(fault: any): IteratorResult<T, Result>;
  [Symbol.iterator](): Generator<T, Result, Sent>;
}

/** What `keys()`, `values()` and `entries()` give: an array that can also be asked for its next item. */
interface ListedItems<T> extends Array<T> {
  next(): IteratorResult<T, undefined>;
}

interface ArrayIterator<T> extends IterableIterator<T, undefined> {}
interface MapIterator<T> extends IterableIterator<T, undefined> {}
interface SetIterator<T> extends IterableIterator<T, undefined> {}
