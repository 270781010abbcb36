// Moves every sprite.
import { OBJ_ATTRIBUTE0, OBJ_ATTRIBUTE1 } from "gbats";

let seed = 0;

export function setup(value: u32): void {
  "use noinline";
  seed = value as i32;
}

export function run(): u32 {
  "use noinline";
  for (let i = 0; i < 128; i++) {
    const first = OBJ_ATTRIBUTE0.index(i);
    const second = OBJ_ATTRIBUTE1.index(i);
    first.write(first.read().withY(i + seed));
    second.write(second.read().withX(3 * i));
  }
  return OBJ_ATTRIBUTE1.index(99).read().x;
}
