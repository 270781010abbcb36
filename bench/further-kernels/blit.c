// Draws a clipped sprite of 4-bit pixels, mirrored or not.
#include "kernel.h"

static u8 screen[128 * 96];
static u8 sprite[128];

void setup(u32 seed) {
  for (i32 i = 0; i < 128; i++) {
    seed = seed * 1664525 + 1013904223;
    sprite[i] = (u8)((seed >> 24) & (seed >> 16));
  }
}

static void draw(i32 px, i32 py, i32 flip) {
  for (i32 y = 0; y < 16; y++) {
    i32 sy = py + y;
    if (sy < 0 || sy >= 96) continue;
    for (i32 x = 0; x < 16; x++) {
      i32 sx = px + x;
      if (sx < 0 || sx >= 128) continue;
      i32 u = flip != 0 ? 15 - x : x;
      i32 c = (sprite[y * 8 + (u >> 1)] >> ((u & 1) * 4)) & 15;
      if (c != 0) screen[sy * 128 + sx] = (u8)c;
    }
  }
}

u32 run(void) {
  for (i32 i = 0; i < 60; i++) draw((i * 37) % 140 - 8, (i * 23) % 110 - 8, i & 1);
  u32 s = 0;
  for (i32 i = 0; i < 128 * 96; i += 5) s = s * 3 + (u32)screen[i];
  return s;
}
