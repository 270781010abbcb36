// Searches a window for the longest match, as an LZ77 packer does.
#include "kernel.h"

enum { N = 1024 };
static u8 src[N];
static u8 dst[2 * N];

void setup(u32 seed) {
  for (i32 i = 0; i < N; i++) {
    seed = seed * 1664525 + 1013904223;
    src[i] = (u8)((seed >> 30) + 65);
  }
}

static i32 matchLen(i32 p, i32 q) {
  i32 n = 0;
  while (n < 18 && q + n < N && src[p + n] == src[q + n]) n++;
  return n;
}

u32 run(void) {
  i32 o = 0;
  i32 i = 0;
  while (i < N) {
    i32 best = 0;
    i32 at = 0;
    for (i32 j = i > 128 ? i - 128 : 0; j < i; j++) {
      i32 n = matchLen(j, i);
      if (n > best) {
        best = n;
        at = i - j;
      }
    }
    if (best >= 3) {
      dst[o++] = (u8)(128 | best);
      dst[o++] = (u8)at;
      i += best;
    } else {
      dst[o++] = src[i++];
    }
  }
  u32 s = 0;
  for (i32 k = 0; k < o; k++) s = s * 33 + (u32)dst[k];
  return s;
}
