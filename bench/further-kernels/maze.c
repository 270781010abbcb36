// A breadth-first search that takes its steps from tables.
#include "kernel.h"

enum { W = 40, H = 30 };
static u8 wall[W * H];
static i16 dist[W * H];
static u16 fifo[W * H];
static const i32 DX[] = {1, -1, 0, 0};
static const i32 DY[] = {0, 0, 1, -1};

void setup(u32 seed) {
  for (i32 i = 1; i < W * H; i++) {
    seed = seed * 1664525 + 1013904223;
    wall[i] = (u8)((seed >> 29) == 0 ? 1 : 0);
  }
}

u32 run(void) {
  u32 s = 0;
  for (i32 r = 0; r < 2; r++) {
    for (i32 i = 0; i < W * H; i++) dist[i] = -1;
    i32 head = 0;
    i32 tail = 1;
    fifo[0] = (u16)(r * 615);
    dist[r * 615] = 0;
    while (head < tail) {
      i32 c = fifo[head++];
      i32 x = c % W;
      i32 y = c / W;
      for (i32 k = 0; k < 4; k++) {
        i32 nx = x + DX[k];
        i32 ny = y + DY[k];
        if (nx < 0 || ny < 0 || nx >= W || ny >= H) continue;
        i32 n = ny * W + nx;
        if (wall[n] != 0 || dist[n] >= 0) continue;
        dist[n] = (i16)(dist[c] + 1);
        fifo[tail++] = (u16)n;
      }
    }
    s += (u32)(tail + dist[fifo[tail - 1]]);
  }
  return s;
}
