// Boxes that bounce off a tile map and each other, with small vector objects as values.
#include "kernel.h"

typedef struct { i32 x, y; } Vector;
typedef struct { Vector position, velocity; i32 size, hits; } Box;

static Vector plus(Vector a, Vector b) {
  return (Vector){ a.x + b.x, a.y + b.y };
}

static bool overlaps(const Box *box, const Box *other) {
  const Vector a = box->position;
  const Vector b = other->position;
  return a.x < b.x + other->size && b.x < a.x + box->size && a.y < b.y + other->size && b.y < a.y + box->size;
}

enum { N = 24 };
static u8 solid[32 * 32];
static Box boxes[N];

void setup(u32 seed) {
  for (i32 i = 0; i < 32 * 32; i++) {
    seed = seed * 1664525 + 1013904223;
    solid[i] = seed >> 27 == 0 ? 1 : 0;
  }
  for (i32 i = 0; i < N; i++) {
    seed = seed * 1664525 + 1013904223;
    const Vector position = { (i32)(seed >> 24), (i32)((seed >> 16) & 255) };
    const Vector velocity = { (i32)((seed >> 12) & 7) - 3, (i32)((seed >> 9) & 7) - 4 };
    boxes[i] = (Box){ position, velocity, 6 + (i & 7), 0 };
  }
}

static bool blocked(Vector corner, i32 size) {
  for (i32 y = corner.y >> 3; y <= (corner.y + size) >> 3; y++) {
    for (i32 x = corner.x >> 3; x <= (corner.x + size) >> 3; x++) if (solid[(y & 31) * 32 + (x & 31)] != 0) return true;
  }
  return false;
}

u32 run(void) {
  for (i32 frame = 0; frame < 40; frame++) {
    for (i32 i = 0; i < N; i++) {
      Box *box = &boxes[i];
      if (blocked(plus(box->position, (Vector){ box->velocity.x, 0 }), box->size)) box->velocity.x = -box->velocity.x;
      else box->position.x += box->velocity.x;
      if (blocked(plus(box->position, (Vector){ 0, box->velocity.y }), box->size)) box->velocity.y = -box->velocity.y;
      else box->position.y += box->velocity.y;
      for (i32 j = 0; j < i; j++) if (overlaps(box, &boxes[j])) box->hits++;
    }
  }
  u32 sum = 0;
  for (i32 i = 0; i < N; i++) sum = sum * 31 + (u32)(boxes[i].position.x + boxes[i].position.y * 3 + boxes[i].hits);
  return sum;
}
