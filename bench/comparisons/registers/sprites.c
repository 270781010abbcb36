// Moves every sprite.
#include "registers.h"

u32 run(void) {
  for (int i = 0; i < 128; i++) {
    OAM[4 * i] = (OAM[4 * i] & ~0xff) | ((i + seed) & 0xff);
    OAM[4 * i + 1] = (OAM[4 * i + 1] & ~0x1ff) | (3 * i & 0x1ff);
  }
  return OAM[4 * 99 + 1] & 0x1ff;
}
