// What drives an async function. The object is the closure that compiler/frontend/build/coroutines.ts makes of its body.
import { FINISHED, Mode } from "./generators";
import { __call, __notInHandler } from "./intrinsics";
import { currentGroup, type Group, setGroup, withdraw } from "./jobs";
import { Promise, promiseOfThenable } from "./promise";

export class Task {
  declare __state: i32;
  declare __mode: Mode;
  declare __promise: Promise<unknown>;
  declare __group: Group | null;
  /** In a group, the promise that it is waiting for, or null while it runs. */
  declare __awaited: Promise<unknown> | null;

  __start(): Promise<unknown> {
    __notInHandler();
    const promise = (this.__promise = new Promise());
    this.__awaited = null;
    if (currentGroup !== null) currentGroup.__join(this);
    __call(this, undefined);
    return promise;
  }

  __await(value: unknown): Promise<unknown> {
    "use inline";
    const promise =
      value instanceof Promise
        ? value
        : typeof value == "object" && value !== null && "then" in value
          ? promiseOfThenable(value)
          : Promise.resolve(value);
    promise.__subscribe(this as never);
    if (currentGroup !== null) this.__awaited = promise;
    return promise;
  }

  __finish(value: unknown): void {
    this.__promise.__resolve(value);
  }

  __fail(reason: unknown, site: i32): void {
    this.__promise.__reject(reason, site);
  }
}

/** The tasks that some code has started, and that those have. */
export class TaskList {
  private __tasks: Task[] = [];

  __join(task: Task): void {
    "use one copy";
    const tasks = this.__tasks;
    if (tasks.length > 0 && tasks.length % 8 == 0) this.__tasks = tasks.filter((other) => other.__state != FINISHED);
    this.__tasks.push(task);
  }

  get isBusy(): boolean {
    return this.__tasks.some((task) => task.__state != FINISHED);
  }

  run(start: () => unknown): unknown {
    const outer = currentGroup;
    setGroup(this);
    try {
      return start();
    } finally {
      setGroup(outer);
    }
  }

  /** The newest first, so that a task ends before the one that waits for it. One that is running ends at its next `await`. */
  cancel(): void {
    "use one copy";
    const [tasks, outer] = [this.__tasks, currentGroup];
    this.__tasks = [];
    for (const task of tasks.reverse()) {
      if (task.__state == FINISHED) continue;
      const awaited = task.__awaited;
      task.__mode = Mode.Return;
      if (awaited === null) continue;
      withdraw(task as never, awaited.__isSettled ? null : awaited);
      task.__awaited = null;
      setGroup(null);
      __call(task, undefined);
    }
    setGroup(outer);
  }
}
