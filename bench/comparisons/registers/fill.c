// Fills the bitmap one pixel at a time.
#include "registers.h"

u32 run(void) {
  for (int i = 0; i < 240 * 160; i++) VRAM[i] = seed;
  return VRAM[240 * 160 - 1];
}
