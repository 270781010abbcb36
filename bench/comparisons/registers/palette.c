// Writes a gradient into the palette.
#include "registers.h"

u32 run(void) {
  for (int i = 0; i < 256; i++) BG_PALETTE[i] = RGB(i, i >> 3, seed);
  return BG_PALETTE[77];
}
