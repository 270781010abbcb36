// Writes each cell of a tile map.
#include "registers.h"

u32 run(void) {
  volatile u16 *map = VRAM + 31 * 1024;
  for (int y = 0; y < 32; y++) {
    for (int x = 0; x < 32; x++) map[y * 32 + x] = (((x ^ y) + seed) & 0x3ff) | (y & 15) << 12;
  }
  return map[9 * 32 + 5];
}
