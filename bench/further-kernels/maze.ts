// A breadth-first search that takes its steps from tables.
const W: i32 = 40;
const H: i32 = 30;
const wall = new StaticArray<u8>(W * H);
const dist = new StaticArray<i16>(W * H);
const fifo = new StaticArray<u16>(W * H);
const DX: StaticArray<i32> = [1, -1, 0, 0];
const DY: StaticArray<i32> = [0, 0, 1, -1];

export function setup(seed: u32): void {
  for (let i: i32 = 1; i < W * H; i++) {
    seed = seed * 1664525 + 1013904223;
    wall[i] = <u8>(seed >> 29 == 0 ? 1 : 0);
  }
}

export function run(): u32 {
  let s: u32 = 0;
  for (let r: i32 = 0; r < 2; r++) {
    for (let i: i32 = 0; i < W * H; i++) dist[i] = -1;
    let head: i32 = 0;
    let tail: i32 = 1;
    fifo[0] = <u16>(r * 615);
    dist[r * 615] = 0;
    while (head < tail) {
      const c: i32 = fifo[head++];
      const x: i32 = c % W;
      const y: i32 = c / W;
      for (let k: i32 = 0; k < 4; k++) {
        const nx: i32 = x + DX[k];
        const ny: i32 = y + DY[k];
        if (nx < 0 || ny < 0 || nx >= W || ny >= H) continue;
        const n: i32 = ny * W + nx;
        if (wall[n] != 0 || dist[n] >= 0) continue;
        dist[n] = <i16>(dist[c] + 1);
        fifo[tail++] = <u16>n;
      }
    }
    s += <u32>(tail + dist[fifo[tail - 1]]);
  }
  return s;
}
