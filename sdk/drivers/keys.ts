import { KEYINPUT } from "../registers/keypad";

/** A key. Keys joined with `|` mean any of them. */
export enum Key {
  A = 1 << 0,
  B = 1 << 1,
  Select = 1 << 2,
  Start = 1 << 3,
  Right = 1 << 4,
  Left = 1 << 5,
  Up = 1 << 6,
  Down = 1 << 7,
  R = 1 << 8,
  L = 1 << 9,
  Any = (1 << 10) - 1,
}

let current = 0;
let previous = 0;
/** The polls left until the held keys repeat. They repeat at 0. */
let untilRepeat = 0;
let repeatDelay = 20;
let repeatInterval = 4;

/** Whether `key` has just gone down. If so, nothing else sees that press: what closes a dialogue does not reopen it. */
export function takePress(key: Key): boolean {
  const pressed = current & ~previous & key;
  previous |= pressed;
  return pressed != 0;
}

/** The keys, as they were at the last `poll`. */
export namespace keys {
  /** Samples the keys. Call it once a frame, unless you call `nextFrame`, which does. */
  export function poll(): void {
    previous = current;
    current = ~KEYINPUT.read().bits & Key.Any;
    if (current & ~previous) untilRepeat = repeatDelay;
    else untilRepeat = (untilRepeat == 0 ? repeatInterval : untilRepeat) - 1;
  }

  /** Whether `key` is down. */
  export function held(key: Key): boolean {
    return (current & key) != 0;
  }

  /** Whether `key` has just gone down. */
  export function pressed(key: Key): boolean {
    return (current & ~previous & key) != 0;
  }

  /** Whether `key` has just come up. */
  export function released(key: Key): boolean {
    return (~current & previous & key) != 0;
  }

  /** Whether `key` has just gone down, or is held and repeats now, as on a keyboard. For menus and cursors. */
  export function repeated(key: Key): boolean {
    return untilRepeat == 0 ? held(key) : pressed(key);
  }

  /** Makes held keys repeat `delay` frames after the last press, and then every `interval`. At first 20 and 4. */
  export function setRepeat(delay: i32, interval: i32): void {
    repeatDelay = max(delay, 1);
    repeatInterval = max(interval, 1);
  }

  /** 1 while Right is held, -1 while Left is, and otherwise 0. */
  export function axisX(): i32 {
    return ((current >> 4) & 1) - ((current >> 5) & 1);
  }

  /** 1 while Down is held, -1 while Up is, and otherwise 0. */
  export function axisY(): i32 {
    return ((current >> 7) & 1) - ((current >> 6) & 1);
  }
}
