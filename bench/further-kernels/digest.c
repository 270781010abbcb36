// The rounds of SHA-256 with made-up constants: more live values than there are registers.
#include "kernel.h"

static u32 constants[64];
static u32 schedule[64];
static u32 state[8];

static inline u32 turn(u32 value, u32 bits) {
  return (value >> bits) | (value << (32 - bits));
}

void setup(u32 seed) {
  for (i32 i = 0; i < 64; i++) {
    seed = seed * 1664525 + 1013904223;
    constants[i] = seed;
    schedule[i] = seed >> 3;
    state[i & 7] = ~seed;
  }
}

static void compress(void) {
  for (i32 i = 16; i < 64; i++) {
    const u32 x = schedule[i - 15];
    const u32 y = schedule[i - 2];
    schedule[i] = schedule[i - 16] + (turn(x, 7) ^ turn(x, 18) ^ (x >> 3)) + schedule[i - 7] + (turn(y, 17) ^ turn(y, 19) ^ (y >> 10));
  }
  u32 a = state[0], b = state[1], c = state[2], d = state[3], e = state[4], f = state[5], g = state[6], h = state[7];
  for (i32 i = 0; i < 64; i++) {
    const u32 first = h + (turn(e, 6) ^ turn(e, 11) ^ turn(e, 25)) + ((e & f) ^ (~e & g)) + constants[i] + schedule[i];
    const u32 second = (turn(a, 2) ^ turn(a, 13) ^ turn(a, 22)) + ((a & b) ^ (a & c) ^ (b & c));
    h = g; g = f; f = e; e = d + first;
    d = c; c = b; b = a; a = first + second;
  }
  state[0] += a; state[1] += b; state[2] += c; state[3] += d;
  state[4] += e; state[5] += f; state[6] += g; state[7] += h;
}

u32 run(void) {
  for (i32 block = 0; block < 48; block++) {
    schedule[block & 15] ^= state[block & 7];
    compress();
  }
  return state[0] ^ state[7];
}
