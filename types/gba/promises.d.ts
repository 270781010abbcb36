// Promises and timers.
// oxlint-disable typescript/no-explicit-any -- Anything can be the reason for a rejection.

/** What `await` makes of a `T`. */
type Awaited<T> = T extends null | undefined
  ? T
  : T extends object & { then(onValue: infer Handler, ...others: infer _Others): unknown }
    ? Handler extends (value: infer Value, ...others: infer _Rest) => unknown
      ? Awaited<Value>
      : never
    : T;

type PromiseHandler<T, Result> = ((value: T) => Result | PromiseLike<Result>) | null | undefined;

interface PromiseLike<T> {
  then<Next = T, Rescued = never>(
    onValue?: PromiseHandler<T, Next>,
    onReason?: PromiseHandler<any, Rescued>,
  ): PromiseLike<Next | Rescued>;
}

/** A rejection that nothing handles stops the game. */
interface Promise<T> {
  then<Next = T, Rescued = never>(
    onValue?: PromiseHandler<T, Next>,
    onReason?: PromiseHandler<any, Rescued>,
  ): Promise<Next | Rescued>;
  catch<Rescued = never>(onReason?: PromiseHandler<any, Rescued>): Promise<T | Rescued>;
  finally(cleanUp?: (() => unknown) | null): Promise<T>;
}

interface PromiseFulfilledResult<T> {
  status: "fulfilled";
  value: T;
}

interface PromiseRejectedResult {
  status: "rejected";
  reason: any;
}

type PromiseSettledResult<T> = PromiseFulfilledResult<T> | PromiseRejectedResult;

// The `[]` in a constraint makes tsc take an array literal as a tuple.
interface PromiseConstructor {
  readonly prototype: Promise<any>;
  new <T>(start: (resolve: (value: T | PromiseLike<T>) => void, reject: (reason?: any) => void) => void): Promise<T>;
  resolve(): Promise<void>;
  resolve<T>(value: T): Promise<Awaited<T>>;
  resolve<T>(value: T | PromiseLike<T>): Promise<Awaited<T>>;
  reject<T = never>(reason?: unknown): Promise<T>;
  all<List extends readonly unknown[] | []>(items: List): Promise<{ -readonly [At in keyof List]: Awaited<List[At]> }>;
  all<T>(items: Iterable<T | PromiseLike<T>>): Promise<Awaited<T>[]>;
  allSettled<List extends readonly unknown[] | []>(
    items: List,
  ): Promise<{ -readonly [At in keyof List]: PromiseSettledResult<Awaited<List[At]>> }>;
  allSettled<T>(items: Iterable<T | PromiseLike<T>>): Promise<PromiseSettledResult<Awaited<T>>[]>;
  race<List extends readonly unknown[]>(items: List): Promise<Awaited<List[number]>>;
  race<T>(items: Iterable<T | PromiseLike<T>>): Promise<Awaited<T>>;
  any<List extends readonly unknown[]>(items: List): Promise<Awaited<List[number]>>;
  any<T>(items: Iterable<T | PromiseLike<T>>): Promise<Awaited<T>>;
}

declare const Promise: PromiseConstructor;

declare function queueMicrotask(job: () => void): void;

/** Calls `callback` in the first `nextFrame` by which the time has passed. Gives a number for `clearTimeout`. */
declare function setTimeout(callback: (...values: any[]) => void, milliseconds?: i32, ...values: unknown[]): i32;
/** As `setTimeout`, again and again. */
declare function setInterval(callback: (...values: any[]) => void, milliseconds?: i32, ...values: unknown[]): i32;
declare function clearTimeout(timer: i32 | null | undefined): void;
declare function clearInterval(timer: i32 | null | undefined): void;
