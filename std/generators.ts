// What drives a generator. The object is the closure that compiler/frontend/build/coroutines.ts makes of its body.
import { __call, __responds } from "./intrinsics";

/** The ways to be resumed. */
export const enum Mode {
  GoOn,
  Return,
  Throw,
}

export const FINISHED = -1;

interface Step {
  value: unknown;
  done: boolean;
}

export class Generator {
  /** 0 at the start, and otherwise the number of the `yield` that it stands at, `FINISHED`, or -2 while it runs. */
  declare __state: i32;
  declare __mode: Mode;
  /** What it has yielded, and what it has returned. */
  declare __value: unknown;
  declare __result: unknown;
  /** The arguments of `next`, `return` and `throw`. */
  declare __sent: unknown;
  declare __given: unknown;
  declare __fault: unknown;

  get __isAtAnEnd(): boolean {
    "use inline";
    return ((this.__state - FINISHED) as u32) < 2;
  }

  next(sent?: unknown): Step {
    "use inline";
    let [value, done]: [unknown, boolean] = [undefined, true];
    if (this.__state != FINISHED) {
      this.__sent = sent;
      done = __call(this, undefined);
      value = done ? this.__result : this.__value;
    }
    return { value, done };
  }

  return(value?: unknown): Step {
    if (this.__isAtAnEnd) {
      this.__state = FINISHED;
      return { value, done: true };
    }
    this.__given = value;
    this.__mode = Mode.Return;
    return this.next();
  }

  throw(fault: unknown): Step {
    if (this.__isAtAnEnd) {
      this.__state = FINISHED;
      throw fault;
    }
    this.__fault = fault;
    this.__mode = Mode.Throw;
    return this.next();
  }

  [Symbol.iterator](): this {
    return this;
  }

  __advance(): boolean {
    "use inline";
    this.__sent = undefined;
    return !__call(this, undefined);
  }

  __close(): void {
    if (!this.__isAtAnEnd) {
      this.__given = undefined;
      this.__mode = Mode.Return;
      this.__advance();
    } else this.__state = FINISHED;
  }

  toString(): string {
    return "[object Generator]";
  }
}

function* eachOf(items: Iterable<unknown>) {
  for (const item of items) {
    try {
      yield item;
    } catch {
      throw new TypeError("The iterator does not provide a 'throw' method.");
    }
  }
}

/** What `yield*` drives. */
export function generatorOf(items: Iterable<unknown>): unknown {
  "use inline";
  if (items instanceof Generator) return items;
  if (__responds(items, "__advance") || Array.isArray(items) || typeof items == "string") return eachOf(items);
  const iterator = items[Symbol.iterator]();
  return iterator instanceof Generator ? iterator : eachOf({ [Symbol.iterator]: () => iterator });
}
