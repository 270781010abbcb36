// routes.ts as a C programmer writes it.
#include "kernel.h"

typedef struct { i32 to, cost; } Road;
static Road towns[64][4], heap[257];
static i32 seed, count, best[64];
void setup(u32 start) { seed = start; }
static i32 next(void) { return (seed = (seed * 77 + 75) & 0xffff) >> 9; }

static void add(Road item) {
  i32 at = count++;
  for (; at > 0 && item.cost < heap[(at - 1) >> 1].cost; at = (at - 1) >> 1) heap[at] = heap[(at - 1) >> 1];
  heap[at] = item;
}

static Road take(void) {
  Road first = heap[0], last = heap[--count];
  i32 at = 0;
  for (i32 child = 1; child < count; child = 2 * at + 1) {
    if (child + 1 < count && heap[child + 1].cost < heap[child].cost) child++;
    if (heap[child].cost >= last.cost) break;
    heap[at] = heap[child];
    at = child;
  }
  heap[at] = last;
  return first;
}

static void costsFrom(i32 start) {
  for (i32 town = 0; town < 64; town++) best[town] = 9999;
  add((Road){start, best[start] = 0});
  while (count > 0) {
    Road here = take();
    if (here.cost > best[here.to]) continue;
    for (const Road *road = towns[here.to]; road < towns[here.to] + 4; road++)
      if (here.cost + road->cost < best[road->to]) add((Road){road->to, best[road->to] = here.cost + road->cost});
  }
}

u32 run(void) {
  for (i32 town = 0; town < 64; town++)
    for (i32 i = 0; i < 4; i++) {
      towns[town][i].to = next() & 63;
      towns[town][i].cost = 1 + (next() & 31);
    }
  i32 sum = 0;
  for (i32 start = 0; start < 16; start++) {
    costsFrom(start);
    for (i32 town = 0; town < 64; town++) sum += best[town];
  }
  return sum;
}
