// Drops 4×4 shapes, held as bits, into a well.
const well = new StaticArray<u8>(200);
const shapes = new StaticArray<u16>(8);

export function setup(seed: u32): void {
  for (let i: i32 = 100; i < 200; i++) {
    seed = seed * 1664525 + 1013904223;
    well[i] = <u8>(seed >> 30 == 0 ? 1 : 0);
    shapes[i & 7] = <u16>(((seed >> 8) & (seed >> 16)) | 32);
  }
}

function solid(x: i32, y: i32): bool {
  if (x < 0 || x >= 10 || y >= 20) return true;
  return y >= 0 && well[y * 10 + x] != 0;
}

function hits(shape: i32, px: i32, py: i32): bool {
  for (let r: i32 = 0; r < 4; r++)
    for (let c: i32 = 0; c < 4; c++) if (((shape >> (r * 4 + c)) & 1) != 0 && solid(px + c, py + r)) return true;
  return false;
}

export function run(): u32 {
  let s: u32 = 0;
  for (let k: i32 = 0; k < 8; k++)
    for (let x: i32 = -1; x < 9; x++) {
      let y: i32 = -2;
      while (!hits(shapes[k], x, y + 1)) y++;
      s = s * 7 + <u32>y;
    }
  return s;
}
