// Counts keys in a hash table of prime size with open addressing.
#include "kernel.h"

enum { SLOTS = 1021 };
static u32 keys[SLOTS];
static u16 counts[SLOTS];
static u32 start = 0;

void setup(u32 seed) {
  start = seed;
}

static i32 slot_of(u32 key) {
  u32 slot = ((key * 40503) >> 4) % SLOTS;
  const u32 stride = 1 + key % 7;
  while (keys[slot] != 0 && keys[slot] != key) {
    slot += stride;
    if (slot >= SLOTS) slot -= SLOTS;
  }
  return (i32)slot;
}

u32 run(void) {
  u32 seed = start;
  for (i32 i = 0; i < 2500; i++) {
    seed = seed * 1664525 + 1013904223;
    const u32 key = 1 + (seed >> 23) * 37 + ((seed >> 12) & (seed >> 15) & 1);
    const i32 slot = slot_of(key);
    keys[slot] = key;
    counts[slot]++;
  }
  u32 sum = 0;
  for (u32 key = 1; key < 19000; key += 37) sum = sum * 3 + counts[slot_of(key)];
  return sum;
}
