// Sets up the display from constants.
#include "registers.h"

u32 run(void) {
  DISPCNT = 0x1301;
  BGCNT[0] = 0x1f01;
  BGCNT[1] = 0x5c04;
  BLDCNT = 0x0241;
  BLDALPHA = 0x040c;
  BG_PALETTE[0] = RGB(3, 5, 12);
  return BGCNT[1] + seed;
}
