// What a test can do to the console, and see of it.
import { Key } from "../drivers/keys";
import { __panic } from "../intrinsics";
import { VCOUNT } from "../registers/display";
import { ask, Request } from "./host";

const FIRST_BLANK_LINE = 160;

/** Holds down these keys, joined with `|`, and releases the others. The game sees them at its next `keys.poll()`. */
export function holdKeys(held: Key): void {
  ask(Request.HoldKeys, "", held);
}

/** Releases every key. */
export function releaseKeys(): void {
  ask(Request.HoldKeys, "", 0);
}

/**
 * From now on presses keys as in a key script, or in a play saved by `gbats dev`, whose `file` is named from the test
 * file's folder. Returns how many times to call `nextFrame` to come to its end.
 */
export function playKeys(file: string): i32 {
  return ask(Request.PlayKeys, file);
}

/** Waits for `count` vertical blanks to begin. Interrupt handlers run meanwhile, if they are on. */
export function waitFrames(count: i32): void {
  for (let frame = 0; frame < count; frame++) {
    while ((VCOUNT.read() as i32) >= FIRST_BLANK_LINE) {}
    while ((VCOUNT.read() as i32) < FIRST_BLANK_LINE) {}
  }
}

/**
 * Waits until the screen has been drawn afresh, and fails unless it matches the picture `name` in the `screenshots`
 * folder beside the test file. `gbats test --update` writes that picture.
 */
export function expectScreenshot(name: string): void {
  waitFrames((VCOUNT.read() as i32) >= FIRST_BLANK_LINE ? 1 : 2);
  if (ask(Request.Screenshot, name) == 0) __panic(`the screen is not as in the screenshot "${name}"`);
}

/** From here on, the test passes only if it ends in a panic whose message contains `text`. */
export function expectPanic(text: string): void {
  ask(Request.ExpectPanic, text);
}
