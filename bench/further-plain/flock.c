// flock.ts as a C programmer writes it.
#include "kernel.h"

typedef struct { i32 x, y; } Vector;
typedef struct { Vector at, speed; } Bird;
static i32 seed;
static Bird birds[16];
void setup(u32 start) { seed = start; }
static i32 next(void) { return (seed = (seed * 75 + 74) & 0xffff) & 2047; }
static inline Vector plus(Vector a, Vector b) { return (Vector){a.x + b.x, a.y + b.y}; }
static inline Vector minus(Vector a, Vector b) { return (Vector){a.x - b.x, a.y - b.y}; }
static inline Vector shrunk(Vector a, i32 bits) { return (Vector){a.x >> bits, a.y >> bits}; }
static inline i32 size(Vector a) { return __builtin_abs(a.x) + __builtin_abs(a.y); }

static Vector steer(const Bird *bird) {
  Vector pull = {0, 0};
  for (const Bird *other = birds; other < birds + 16; other++) {
    if (other == bird) continue;
    Vector gap = minus(other->at, bird->at);
    pull = size(gap) < 400 ? minus(pull, shrunk(gap, 3)) : plus(pull, shrunk(gap, 8));
  }
  Vector speed = plus(bird->speed, shrunk(pull, 2));
  return size(speed) > 60 ? shrunk(speed, 1) : speed;
}

u32 run(void) {
  for (i32 i = 0; i < 16; i++) {
    birds[i].at.x = next();
    birds[i].at.y = next();
  }
  for (i32 frame = 0; frame < 40; frame++) {
    for (i32 i = 0; i < 16; i++) birds[i].speed = steer(&birds[i]);
    for (i32 i = 0; i < 16; i++) birds[i].at = plus(birds[i].at, birds[i].speed);
  }
  i32 sum = 0;
  for (i32 i = 0; i < 16; i++) sum = (sum * 31 + size(birds[i].at)) & 0xffffff;
  return sum;
}
