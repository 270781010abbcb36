// What takes several frames, and can be waited for. The running actions are a list that `nextFrame` goes through.
import { frameWork } from "../graphics/frame";

let first: Action | null = null;
let last: Action | null = null;

/** Something that goes on by itself in each `nextFrame` until it is done, such as a fade, a tween or a menu. */
export abstract class Action {
  private outcome: i32 = -1;
  private isDone: boolean = false;
  /** Whether it has left the list, its callbacks with it. */
  private isRetired: boolean = false;
  private callback: ((result: i32) => void) | null = null;
  protected next: Action | null = null;
  private readonly startFrame: i32 = frameWork.count;

  protected constructor() {
    Action.enlist(this);
  }

  /** Whether it has ended, or been cancelled. */
  get done(): boolean {
    return this.isDone;
  }

  /** The number of the item that was chosen, or 0 where there was no choice. It is -1 until then, and if cancelled. */
  get result(): i32 {
    return this.outcome;
  }

  /** Calls `callback` with the `result`, in the `nextFrame` in which it ends, or at once if that is past. */
  // oxlint-disable-next-line unicorn/no-thenable
  then(callback: (result: i32) => void): void {
    const earlier = this.callback;
    if (this.isRetired) callback(this.outcome);
    else this.callback = earlier != null ? both(earlier, callback) : callback;
  }

  /** Stops it where it is, with a `result` of -1. Whatever waits for it goes on in the coming `nextFrame`. */
  cancel(): void {
    this.finish(-1);
  }

  /** Does one frame's work, just after the keys have been read. */
  protected abstract advance(): void;

  protected finish(result: i32): void {
    if (this.isDone) return;
    this.isDone = true;
    this.outcome = result;
  }

  /** One that starts while the others advance waits for the next frame. */
  protected get isDue(): boolean {
    return !this.isDone && this.startFrame != frameWork.count;
  }

  private static enlist(action: Action): void {
    const previous = last;
    if (previous != null) previous.next = action;
    else first = action;
    last = action;
    frameWork.advanceActions = Action.advanceAll;
  }

  private static advanceAll(): void {
    for (let action = first; action != null; action = action.next) {
      if (action.isDue) action.advance();
    }
    // A callback may start actions, cancel them or call `nextFrame`, so each search begins afresh.
    for (let action = Action.retireOne(); action != null; action = Action.retireOne()) {
      const callback = action.callback;
      action.callback = null;
      if (callback != null) callback(action.outcome);
    }
  }

  private static retireOne(): Action | null {
    let previous: Action | null = null;
    for (let action = first; action != null; action = action.next) {
      if (action.isDone) {
        if (previous != null) previous.next = action.next;
        else first = action.next;
        if (last == action) last = previous;
        action.next = null;
        action.isRetired = true;
        return action;
      }
      previous = action;
    }
    return null;
  }
}

function both(earlier: (result: i32) => void, later: (result: i32) => void): (result: i32) => void {
  return (result: i32): void => {
    earlier(result);
    later(result);
  };
}

export function isRunning(action: Action | null): boolean {
  return action != null && !action.done;
}

export function cancelIfSet(action: Action | null): void {
  if (action != null) action.cancel();
}
