// walkers.ts as a C programmer writes it.
#include "kernel.h"

enum { REST, WALK, FLEE };
typedef struct { i32 x, y, mood, timer, heading; } Walker;
static const i32 HEADINGS[4][2] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};
static unsigned char walls[20 * 32];
static Walker walkers[20];
static i32 seed;
void setup(u32 start) { seed = start; }
static i32 next(void) { return (seed = (seed * 75 + 74) & 0xffff) >> 4; }
static int isWall(i32 x, i32 y) { return walls[(y >> 3) * 32 + (x >> 3)]; }

static int isBlocked(i32 x, i32 y, i32 r) {
  return isWall(x - r, y - r) || isWall(x - r, y + r) || isWall(x + r, y - r) || isWall(x + r, y + r);
}

static void step(Walker *walker, i32 speed) {
  i32 dx = HEADINGS[walker->heading][0], dy = HEADINGS[walker->heading][1];
  if (isBlocked(walker->x + dx * speed, walker->y + dy * speed, speed + 1)) walker->heading = (walker->heading + 1) & 3;
  else {
    walker->x += dx * speed;
    walker->y += dy * speed;
  }
}

u32 run(void) {
  for (i32 y = 0; y < 20; y++)
    for (i32 x = 0; x < 32; x++) walls[y * 32 + x] = x == 0 || y == 0 || x == 31 || y == 19 || (next() & 15) == 0;
  for (i32 i = 0; i < 20; i++) walkers[i] = (Walker){20 + i * 10, 20 + (next() & 63), REST, i, i & 3};
  for (i32 frame = 0; frame < 150; frame++) {
    for (Walker *walker = walkers; walker < walkers + 20; walker++) {
      switch (walker->mood) {
        case REST:
          if (--walker->timer < 0) walker->mood = WALK;
          break;
        case WALK:
          step(walker, 1);
          if (walker != walkers && __builtin_abs(walker->x - walkers->x) < 24) {
            walker->mood = FLEE;
            walker->timer = 20;
          }
          break;
        case FLEE:
          step(walker, 2);
          if (--walker->timer < 10) walker->mood = REST;
          break;
      }
    }
  }
  i32 sum = 0;
  for (i32 i = 0; i < 20; i++) sum = (sum * 31 + walkers[i].x + walkers[i].y) & 0xffffff;
  return sum;
}
