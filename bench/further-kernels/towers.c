// The towers of Hanoi: two recursive calls and almost nothing else.
#include "kernel.h"

static u32 moves = 0;
static i32 n = 0;

void setup(u32 seed) {
  n = (i32)(seed & 1) + 11;
}

static void move(i32 k, i32 a, i32 b, i32 c) {
  if (k == 0) return;
  move(k - 1, a, c, b);
  moves = moves * 3 + (u32)(a * 4 + b);
  move(k - 1, c, b, a);
}

u32 run(void) {
  move(n, 0, 1, 2);
  return moves;
}
