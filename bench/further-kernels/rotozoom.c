// Draws a rotated and scaled texture, blending it with what is there.
#include "kernel.h"

enum { WIDTH = 80, HEIGHT = 48 };
static u8 texture[64 * 64];
static u16 palette[256];
static u16 canvas[WIDTH * HEIGHT];

void setup(u32 seed) {
  for (i32 i = 0; i < 64 * 64; i++) {
    seed = seed * 1664525 + 1013904223;
    texture[i] = (u8)((seed >> 24) & (seed >> 16));
    palette[i & 255] = (u16)(seed >> 17);
  }
}

static void draw(i32 cosine, i32 sine) {
  for (i32 y = 0; y < HEIGHT; y++) {
    i32 u = -y * sine;
    i32 v = y * cosine;
    for (i32 x = 0; x < WIDTH; x++) {
      const i32 texel = texture[((v >> 8) & 63) * 64 + ((u >> 8) & 63)];
      if (texel != 0) {
        const i32 under = canvas[y * WIDTH + x];
        const i32 over = palette[texel];
        canvas[y * WIDTH + x] = (u16)(((under & 0x7bde) + (over & 0x7bde)) >> 1);
      }
      u += cosine;
      v += sine;
    }
  }
}

u32 run(void) {
  for (i32 frame = 0; frame < 4; frame++) draw(250 - frame * 30, 40 + frame * 50);
  u32 sum = 0;
  for (i32 i = 0; i < WIDTH * HEIGHT; i += 3) sum = sum * 9 + canvas[i];
  return sum;
}
