// Nothing: the cost of timing, which is taken off the others.
#include "registers.h"

u32 run(void) {
  return seed;
}
