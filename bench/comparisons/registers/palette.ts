// Writes a gradient into the palette.
import { BG_PALETTE, Color } from "gbats";

let seed = 0;

export function setup(value: u32): void {
  "use noinline";
  seed = value as i32;
}

export function run(): u32 {
  "use noinline";
  for (let i = 0; i < BG_PALETTE.length; i++) BG_PALETTE.index(i).write(Color.rgb(i, i >> 3, seed));
  return BG_PALETTE.index(77).read().bits;
}
