// sparks.ts as a C programmer writes it.
#include "kernel.h"

typedef struct { i32 x, y, dx, dy, life; } Spark;
static i32 state;
static Spark sparks[160];
void setup(u32 start) { state = start; }
static i32 roll(i32 sides) { return (state = (state * 75 + 74) & 0xffff) & (sides - 1); }

u32 run(void) {
  i32 count = 0, sum = 0;
  for (i32 frame = 0; frame < 120; frame++) {
    for (i32 i = 0; i < 3; i++) {
      Spark *spark = &sparks[count++];
      spark->x = 1920;
      spark->y = 800;
      spark->dx = roll(64) - 32;
      spark->dy = -roll(64);
      spark->life = 10 + roll(32);
    }
    for (i32 i = 0; i < count; i++) {
      Spark *spark = &sparks[i];
      spark->dy += 3;
      spark->x += spark->dx;
      spark->y += spark->dy;
      spark->life--;
    }
    for (i32 i = 0; i < count;) {
      if (sparks[i].life > 0 && sparks[i].y < 2560) i++;
      else sparks[i] = sparks[--count];
    }
    i32 total = 0;
    for (i32 i = 0; i < count; i++) total += sparks[i].x >> 4;
    sum = (sum + total) & 0xffffff;
  }
  return sum + count;
}
