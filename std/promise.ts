// Promise. Its jobs run in the order in which Node's do.
import { __site } from "./intrinsics";
import { currentGroup, enqueue, type Job, noteRejection, schedule } from "./jobs";
import { __thrownAt } from "./runtime/exceptions";

type Settle = (value?: unknown) => void;
type Handler = ((value: unknown) => unknown) | null | undefined;

export class Promise<T> {
  __isSettled = false;
  __isRejected = false;
  /** Something has waited for it. */
  __isHandled = false;
  /** The jobs that wait for it. */
  __first: Job | null = null;
  __last: Job | null = null;
  declare __value: T;
  declare __reason: unknown;
  /** The number of the `throw` that it was rejected by. */
  declare __site: i32;

  constructor(executor?: (resolve: Settle, reject: Settle) => void) {
    if (executor) this.__follow(executor, __site());
  }

  static resolve(value?: unknown): Promise<unknown> {
    if (value instanceof Promise) return value;
    const promise = new Promise();
    promise.__resolve(value);
    return promise;
  }

  static reject(reason?: unknown): Promise<unknown> {
    const promise = new Promise();
    promise.__reject(reason, __site());
    return promise;
  }

  static all(items: Iterable<unknown>): Promise<unknown> {
    const all = new Promise();
    gather(
      items,
      (promise) => promise.__isRejected && all.__copy(promise),
      (promises) => all.__fulfil(promises.map((promise) => promise.__value)),
    );
    return all;
  }

  static allSettled(items: Iterable<unknown>): Promise<unknown> {
    const all = new Promise();
    const outcome = (promise: Promise<unknown>): unknown =>
      promise.__isRejected
        ? { status: "rejected", reason: promise.__reason }
        : { status: "fulfilled", value: promise.__value };
    gather(
      items,
      () => false,
      (promises) => all.__fulfil(promises.map(outcome)),
    );
    return all;
  }

  static race(items: Iterable<unknown>): Promise<unknown> {
    const winner = new Promise();
    gather(
      items,
      (promise) => winner.__copy(promise),
      () => {},
    );
    return winner;
  }

  static any(items: Iterable<unknown>): Promise<unknown> {
    const [winner, site] = [new Promise(), __site()];
    const fail = (promises: Promise<unknown>[]): void =>
      winner.__reject(
        new AggregateError(
          promises.map((promise) => promise.__reason),
          "All promises were rejected",
        ),
        site,
      );
    gather(items, (promise) => !promise.__isRejected && winner.__copy(promise), fail);
    return winner;
  }

  /** Has `start` settle this promise, by the first call of either function that it is given, or by throwing. */
  private __follow(start: (resolve: Settle, reject: Settle) => void, site: i32): void {
    let isCalled = false;
    const resolve = (value?: unknown): void => {
      if (isCalled) return;
      isCalled = true;
      this.__resolve(value);
    };
    const reject = (reason?: unknown): void => {
      if (!isCalled) this.__reject(reason, site);
      isCalled = true;
    };
    try {
      start(resolve, reject);
    } catch (error) {
      if (!isCalled) this.__reject(error, __thrownAt);
      isCalled = true;
    }
  }

  __resolve(value: unknown): void {
    if (value instanceof Promise) schedule((() => value.__subscribe((() => this.__copy(value)) as never)) as never);
    else if (typeof value == "object" && value !== null && "then" in value) {
      const thenable = value as { then(resolve: Settle, reject: Settle): void };
      schedule((() => this.__follow((resolve, reject) => thenable.then(resolve, reject), __site())) as never);
    } else this.__fulfil(value as never);
  }

  /** Settles as `other` has, unless it is settled already. */
  __copy(other: Promise<unknown>): true {
    if (other.__isRejected) this.__reject(other.__reason, other.__site);
    else this.__fulfil(other.__value as never);
    return true;
  }

  __fulfil(value: T): void {
    if (this.__isSettled) return;
    this.__value = value;
    this.__settle();
  }

  __reject(reason: unknown, site: i32): void {
    if (this.__isSettled) return;
    this.__reason = reason;
    this.__site = site;
    this.__isRejected = true;
    if (!this.__isHandled) noteRejection(this);
    this.__settle();
  }

  private __settle(): void {
    "use one copy";
    const [first, last] = [this.__first, this.__last];
    this.__isSettled = true;
    this.__first = this.__last = null;
    if (first !== null && last !== null) enqueue(first, last);
  }

  /** Has `job` run once this is settled. */
  __subscribe(job: Job): void {
    "use one copy";
    "use inline";
    this.__isHandled = true;
    if (this.__isSettled) return schedule(job);
    const last = this.__last;
    job.__next = null;
    job.__group = currentGroup;
    if (last === null) this.__first = job;
    else last.__next = job;
    this.__last = job;
  }

  // oxlint-disable-next-line unicorn/no-thenable
  then(onValue?: Handler, onReason?: Handler): Promise<unknown> {
    const next = new Promise();
    const react = (): void => {
      try {
        if (!this.__isRejected) next.__resolve(onValue ? onValue(this.__value) : this.__value);
        else if (onReason) next.__resolve(onReason(this.__reason));
        else next.__reject(this.__reason, this.__site);
      } catch (error) {
        next.__reject(error, __thrownAt);
      }
    };
    this.__subscribe(react as never);
    return next;
  }

  catch(onReason?: Handler): Promise<unknown> {
    return this.then(undefined, onReason);
  }

  finally(cleanUp?: () => unknown): Promise<unknown> {
    if (!cleanUp) return this.then();
    // Once the cleaning up is done, one job settles as this promise has.
    const after = (): Promise<unknown> => {
      const [cleaned, next] = [Promise.resolve(cleanUp()), new Promise()];
      cleaned.__subscribe((() =>
        cleaned.__isRejected ? next.__reject(cleaned.__reason, cleaned.__site) : next.__copy(this)) as never);
      return next;
    };
    return this.then(after, after);
  }

  toString(): string {
    return "[object Promise]";
  }
}

/** Calls `onEach` as each of the items settles, and `onAll` once all have, unless `onEach` has returned true for one. */
function gather(
  items: Iterable<unknown>,
  onEach: (promise: Promise<unknown>) => boolean,
  onAll: (promises: Promise<unknown>[]) => void,
): void {
  const promises = [...items].map((item) => Promise.resolve(item));
  let left = promises.length;
  if (left == 0) onAll(promises);
  for (const promise of promises)
    promise.__subscribe((() => !onEach(promise) && --left == 0 && onAll(promises)) as never);
}

/** All that `await` makes of objects with a `then` are one kind of promise, since a script awaits many. */
export function promiseOfThenable(thenable: object): Promise<unknown> {
  "use one copy";
  return Promise.resolve(thenable);
}

export function queueMicrotask(callback: () => void): void {
  schedule((() => callback()) as never);
}

export function isSettled(promise: Promise<unknown>): boolean {
  return promise.__isSettled;
}
