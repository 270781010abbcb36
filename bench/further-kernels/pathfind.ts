// The cheapest paths over a grid of terrain, with a binary heap.
const WIDTH: i32 = 40;
const HEIGHT: i32 = 30;
const FAR: i32 = 30000;
const terrain = new StaticArray<u8>(WIDTH * HEIGHT);
const distance = new StaticArray<i16>(WIDTH * HEIGHT);
const queue = new StaticArray<i32>(WIDTH * HEIGHT);
let queued: i32 = 0;

export function setup(seed: u32): void {
  for (let i: i32 = 0; i < WIDTH * HEIGHT; i++) {
    seed = seed * 1664525 + 1013904223;
    terrain[i] = <u8>(seed >> 29);
  }
}

function push(entry: i32): void {
  let at = queued++;
  while (at > 0 && queue[(at - 1) >> 1] > entry) {
    queue[at] = queue[(at - 1) >> 1];
    at = (at - 1) >> 1;
  }
  queue[at] = entry;
}

function pop(): i32 {
  const least = queue[0];
  const last = queue[--queued];
  let at: i32 = 0;
  for (let child: i32 = 1; child < queued; child = at * 2 + 1) {
    if (child + 1 < queued && queue[child + 1] < queue[child]) child++;
    if (queue[child] >= last) break;
    queue[at] = queue[child];
    at = child;
  }
  queue[at] = last;
  return least;
}

function visit(x: i32, y: i32, cost: i32): void {
  if (x < 0 || x >= WIDTH || y < 0 || y >= HEIGHT) return;
  const cell = y * WIDTH + x;
  const step: i32 = terrain[cell];
  if (step == 0 || cost + step >= <i32>distance[cell]) return;
  distance[cell] = <i16>(cost + step);
  push(((cost + step) << 16) | (y << 8) | x);
}

export function run(): u32 {
  let sum: u32 = 0;
  for (let round: i32 = 0; round < 2; round++) {
    for (let i: i32 = 0; i < WIDTH * HEIGHT; i++) distance[i] = <i16>FAR;
    push(((5 + round * 15) << 8) | (10 + round * 20));
    while (queued > 0) {
      const entry = pop();
      const cost = entry >> 16;
      const x = entry & 255;
      const y = (entry >> 8) & 255;
      visit(x - 1, y, cost);
      visit(x + 1, y, cost);
      visit(x, y - 1, cost);
      visit(x, y + 1, cost);
    }
    for (let i: i32 = 0; i < WIDTH * HEIGHT; i++) sum = sum * 3 + <u32>(<i32>distance[i]);
  }
  return sum;
}
