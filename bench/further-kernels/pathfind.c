// The cheapest paths over a grid of terrain, with a binary heap.
#include "kernel.h"

enum { WIDTH = 40, HEIGHT = 30, FAR = 30000 };
static u8 terrain[WIDTH * HEIGHT];
static i16 distance[WIDTH * HEIGHT];
static i32 queue[WIDTH * HEIGHT];
static i32 queued = 0;

void setup(u32 seed) {
  for (i32 i = 0; i < WIDTH * HEIGHT; i++) {
    seed = seed * 1664525 + 1013904223;
    terrain[i] = (u8)(seed >> 29);
  }
}

static void push(i32 entry) {
  i32 at = queued++;
  while (at > 0 && queue[(at - 1) >> 1] > entry) {
    queue[at] = queue[(at - 1) >> 1];
    at = (at - 1) >> 1;
  }
  queue[at] = entry;
}

static i32 pop(void) {
  const i32 least = queue[0];
  const i32 last = queue[--queued];
  i32 at = 0;
  for (i32 child = 1; child < queued; child = at * 2 + 1) {
    if (child + 1 < queued && queue[child + 1] < queue[child]) child++;
    if (queue[child] >= last) break;
    queue[at] = queue[child];
    at = child;
  }
  queue[at] = last;
  return least;
}

static void visit(i32 x, i32 y, i32 cost) {
  if (x < 0 || x >= WIDTH || y < 0 || y >= HEIGHT) return;
  const i32 cell = y * WIDTH + x;
  const i32 step = terrain[cell];
  if (step == 0 || cost + step >= distance[cell]) return;
  distance[cell] = (i16)(cost + step);
  push(((cost + step) << 16) | (y << 8) | x);
}

u32 run(void) {
  u32 sum = 0;
  for (i32 round = 0; round < 2; round++) {
    for (i32 i = 0; i < WIDTH * HEIGHT; i++) distance[i] = FAR;
    push(((5 + round * 15) << 8) | (10 + round * 20));
    while (queued > 0) {
      const i32 entry = pop();
      const i32 cost = entry >> 16;
      const i32 x = entry & 255;
      const i32 y = (entry >> 8) & 255;
      visit(x - 1, y, cost);
      visit(x + 1, y, cost);
      visit(x, y - 1, cost);
      visit(x, y + 1, cost);
    }
    for (i32 i = 0; i < WIDTH * HEIGHT; i++) sum = sum * 3 + (u32)(i32)distance[i];
  }
  return sum;
}
