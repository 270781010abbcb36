// Fills the bitmap one pixel at a time.
import { Color, MODE3_PIXELS } from "gbats";

let seed = 0;

export function setup(value: u32): void {
  "use noinline";
  seed = value as i32;
}

export function run(): u32 {
  "use noinline";
  MODE3_PIXELS.fill(new Color(seed));
  return MODE3_PIXELS.index(239, 159).read().bits;
}
