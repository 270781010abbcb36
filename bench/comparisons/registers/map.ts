// Writes each cell of a tile map.
import { SCREEN_BLOCKS, ScreenEntry } from "gbats";

let seed = 0;

export function setup(value: u32): void {
  "use noinline";
  seed = value as i32;
}

export function run(): u32 {
  "use noinline";
  const map = SCREEN_BLOCKS.index(31);
  for (let y = 0; y < map.height; y++) {
    for (let x = 0; x < map.width; x++)
      map.index(x, y).write(new ScreenEntry().withTile((x ^ y) + seed).withPaletteBank(y));
  }
  return map.index(5, 9).read().bits;
}
