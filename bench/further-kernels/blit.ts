// Draws a clipped sprite of 4-bit pixels, mirrored or not.
const screen = new StaticArray<u8>(128 * 96);
const sprite = new StaticArray<u8>(128);

export function setup(seed: u32): void {
  for (let i: i32 = 0; i < 128; i++) {
    seed = seed * 1664525 + 1013904223;
    sprite[i] = <u8>((seed >> 24) & (seed >> 16));
  }
}

function draw(px: i32, py: i32, flip: i32): void {
  for (let y: i32 = 0; y < 16; y++) {
    const sy: i32 = py + y;
    if (sy < 0 || sy >= 96) continue;
    for (let x: i32 = 0; x < 16; x++) {
      const sx: i32 = px + x;
      if (sx < 0 || sx >= 128) continue;
      const u: i32 = flip != 0 ? 15 - x : x;
      const c: i32 = (sprite[y * 8 + (u >> 1)] >> ((u & 1) * 4)) & 15;
      if (c != 0) screen[sy * 128 + sx] = <u8>c;
    }
  }
}

export function run(): u32 {
  for (let i: i32 = 0; i < 60; i++) draw(((i * 37) % 140) - 8, ((i * 23) % 110) - 8, i & 1);
  let s: u32 = 0;
  for (let i: i32 = 0; i < 128 * 96; i += 5) s = s * 3 + <u32>screen[i];
  return s;
}
