// Bodies that attract each other, in software floats.
#include "kernel.h"

enum { N = 8 };
static f32 x[N], y[N], vx[N], vy[N];

void setup(u32 seed) {
  for (i32 i = 0; i < N; i++) {
    seed = seed * 1664525 + 1013904223;
    x[i] = (f32)(i32)(seed >> 24);
    y[i] = (f32)(i32)((seed >> 16) & 127);
  }
}

u32 run(void) {
  const f32 softening = 16, strength = 3.5f, drag = 0.96875f, edge = 200;
  u32 sum = 0;
  for (i32 step = 0; step < 24; step++) {
    for (i32 i = 0; i < N; i++) {
      for (i32 j = i + 1; j < N; j++) {
        const f32 dx = x[j] - x[i];
        const f32 dy = y[j] - y[i];
        const f32 pull = strength / (dx * dx + dy * dy + softening);
        vx[i] += dx * pull;
        vy[i] += dy * pull;
        vx[j] -= dx * pull;
        vy[j] -= dy * pull;
      }
    }
    for (i32 i = 0; i < N; i++) {
      if (x[i] > edge) vx[i] *= drag;
      x[i] += vx[i];
      y[i] += vy[i];
      sum = sum * 31 + (u32)((i32)(x[i] * softening) + (i32)y[i]);
    }
  }
  return sum;
}
