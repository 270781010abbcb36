// Drops 4×4 shapes, held as bits, into a well.
#include "kernel.h"

static u8 well[200];
static u16 shapes[8];

void setup(u32 seed) {
  for (i32 i = 100; i < 200; i++) {
    seed = seed * 1664525 + 1013904223;
    well[i] = (u8)((seed >> 30) == 0 ? 1 : 0);
    shapes[i & 7] = (u16)((seed >> 8) & (seed >> 16) | 32);
  }
}

static bool solid(i32 x, i32 y) {
  if (x < 0 || x >= 10 || y >= 20) return true;
  return y >= 0 && well[y * 10 + x] != 0;
}

static bool hits(i32 shape, i32 px, i32 py) {
  for (i32 r = 0; r < 4; r++)
    for (i32 c = 0; c < 4; c++)
      if (((shape >> (r * 4 + c)) & 1) != 0 && solid(px + c, py + r)) return true;
  return false;
}

u32 run(void) {
  u32 s = 0;
  for (i32 k = 0; k < 8; k++)
    for (i32 x = -1; x < 9; x++) {
      i32 y = -2;
      while (!hits(shapes[k], x, y + 1)) y++;
      s = s * 7 + (u32)y;
    }
  return s;
}
