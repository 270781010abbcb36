// Virtual calls on a mixed list of game objects.
#include "kernel.h"

typedef struct Entity Entity;
typedef struct { void (*update)(Entity *, i32); i32 (*score)(const Entity *); } Methods;
struct Entity {
  const Methods *methods;
  i32 x, y;
  union { i32 step; i32 speed; Entity *target; };
};

static i32 plain_score(const Entity *e) { return e->x + e->y; }
static i32 jumper_score(const Entity *e) { return e->y * 2 - e->speed; }

static void walker_update(Entity *e, i32 tick) {
  e->x += e->step;
  if (e->x < 0 || e->x > 239) e->step = -e->step;
}

static void jumper_update(Entity *e, i32 tick) {
  e->speed++;
  e->y += e->speed;
  if (e->y > 150) {
    e->y = 150;
    e->speed = -8 - (tick & 7);
  }
}

static void chaser_update(Entity *e, i32 tick) {
  e->x += (e->target->x - e->x) >> 3;
  e->y += (e->target->y - e->y) >> 3;
}

static const Methods walker = { walker_update, plain_score };
static const Methods jumper = { jumper_update, jumper_score };
static const Methods chaser = { chaser_update, plain_score };
static Entity pool[96];
static Entity *entities[96];
static i32 count;

void setup(u32 seed) {
  for (i32 i = 0; i < 96; i++) {
    seed = seed * 1664525 + 1013904223;
    const i32 x = (i32)(seed >> 25);
    const i32 y = (i32)((seed >> 16) & 127);
    const i32 kind = i == 0 ? 0 : (i32)((seed >> 10) & 3);
    if (kind < 2) pool[i] = (Entity){ &walker, x, y, .step = 3 };
    else if (kind == 2) pool[i] = (Entity){ &jumper, x, y, .speed = 0 };
    else pool[i] = (Entity){ &chaser, x, y, .target = entities[i >> 1] };
    entities[count++] = &pool[i];
  }
}

u32 run(void) {
  u32 sum = 0;
  for (i32 tick = 0; tick < 60; tick++) {
    for (i32 i = 0; i < count; i++) entities[i]->methods->update(entities[i], tick);
    for (i32 i = 0; i < count; i++) sum = sum * 3 + (u32)entities[i]->methods->score(entities[i]);
  }
  return sum;
}
