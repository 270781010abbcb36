// The hardware as C programs usually name it.
#include "kernel.h"

#define REGISTER(type, address) (*(volatile type *)(address))
#define DISPCNT REGISTER(u16, 0x04000000)
#define DISPSTAT REGISTER(u16, 0x04000004)
#define KEYINPUT REGISTER(u16, 0x04000130)
#define BGCNT ((volatile u16 *)0x04000008)
#define BGOFS ((volatile u16 *)0x04000010)
#define BLDCNT REGISTER(u16, 0x04000050)
#define BLDALPHA REGISTER(u16, 0x04000052)
#define BG_PALETTE ((volatile u16 *)0x05000000)
#define VRAM ((volatile u16 *)0x06000000)
#define OAM ((volatile u16 *)0x07000000)
#define RGB(red, green, blue) (((red) & 31) | ((green) & 31) << 5 | ((blue) & 31) << 10)

static u32 seed;

void setup(u32 value) { seed = value; }
