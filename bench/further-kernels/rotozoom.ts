// Draws a rotated and scaled texture, blending it with what is there.
const WIDTH: i32 = 80;
const HEIGHT: i32 = 48;
const texture = new StaticArray<u8>(64 * 64);
const palette = new StaticArray<u16>(256);
const canvas = new StaticArray<u16>(WIDTH * HEIGHT);

export function setup(seed: u32): void {
  for (let i: i32 = 0; i < 64 * 64; i++) {
    seed = seed * 1664525 + 1013904223;
    texture[i] = <u8>((seed >> 24) & (seed >> 16));
    palette[i & 255] = <u16>(seed >> 17);
  }
}

function draw(cosine: i32, sine: i32): void {
  for (let y: i32 = 0; y < HEIGHT; y++) {
    let u = -y * sine;
    let v = y * cosine;
    for (let x: i32 = 0; x < WIDTH; x++) {
      const texel: i32 = texture[((v >> 8) & 63) * 64 + ((u >> 8) & 63)];
      if (texel != 0) {
        const under: i32 = canvas[y * WIDTH + x];
        const over: i32 = palette[texel];
        canvas[y * WIDTH + x] = <u16>(((under & 0x7bde) + (over & 0x7bde)) >> 1);
      }
      u += cosine;
      v += sine;
    }
  }
}

export function run(): u32 {
  for (let frame: i32 = 0; frame < 4; frame++) draw(250 - frame * 30, 40 + frame * 50);
  let sum: u32 = 0;
  for (let i: i32 = 0; i < WIDTH * HEIGHT; i += 3) sum = sum * 9 + <u32>canvas[i];
  return sum;
}
