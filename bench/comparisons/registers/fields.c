// Reads and changes fields of registers.
#include "registers.h"

u32 run(void) {
  DISPCNT |= 0x0400;
  DISPCNT &= ~0x0080;
  BGCNT[2] = (BGCNT[2] & ~0x1f00) | (seed & 31) << 8;
  BGCNT[2] = (BGCNT[2] & ~3) | (seed >> 2 & 3) | 0x40;
  if (KEYINPUT & 8) DISPCNT |= 0x1000;
  return BGCNT[2] >> 8 & 31;
}
