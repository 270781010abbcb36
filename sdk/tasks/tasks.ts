// What an async function can wait for, and a way to end several at once.
import { TaskList } from "../../std/tasks";
import { sleep, watch } from "../../std/timers";

/**
 * A promise that is fulfilled in the `nextFrame` that is `frames` from now.
 * @example await afterFrames(60); // one second
 */
export function afterFrames(frames: i32): Promise<void> {
  "use inline";
  return sleep(frames) as never;
}

/**
 * A promise that is fulfilled in the first `nextFrame` from now in which `test` gives something truthy.
 * @example await until(() => keys.pressed(Key.Start));
 */
export function until(test: () => unknown): Promise<void> {
  return watch(test) as never;
}

/**
 * The tasks of a scene, which can be ended together.
 * @example const tasks = new TaskGroup(); tasks.run(patrol); … tasks.cancel();
 */
export class TaskGroup {
  private readonly list: TaskList = new TaskList();

  /** Whether any of its tasks has yet to end. */
  get isBusy(): boolean {
    return this.list.isBusy;
  }

  /** Calls `start`, and gives its result. Each async function that it calls, now or after an `await`, joins the group. */
  run<T>(start: () => T): T {
    return this.list.run(start) as never;
  }

  /** Ends each of its tasks at the `await` where it stands, which runs its `finally` blocks. Its promise never settles. */
  cancel(): void {
    this.list.cancel();
  }
}
