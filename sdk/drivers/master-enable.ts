// The two ends of a critical section, for drivers that write several registers as one.
import { __loadVolatile, __storeVolatile } from "../intrinsics";

const IME: usize = 0x04000208;

/** Holds interrupts back, and returns what to give `releaseInterrupts`. */
export function holdInterrupts(): u16 {
  const held = __loadVolatile<u16>(IME);
  __storeVolatile<u16>(IME, 0);
  return held;
}

/** Lets interrupts through again, if they were let through before. */
export function releaseInterrupts(held: u16): void {
  __storeVolatile<u16>(IME, held);
}
