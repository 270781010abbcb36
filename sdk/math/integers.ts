import { __isFixed } from "../../std/intrinsics";

/** `value`, or the nearer of `low` and `high` if it is outside them. */
export function clamp<T extends number>(value: T, low: T, high: T): T {
  // Together with a limit of any size, an `fx32` would have to be held as a float.
  if (__isFixed(value)) return (value < low ? (low as fx32) : value > high ? (high as fx32) : value) as T;
  return value < low ? low : value > high ? high : value;
}

/** The largest integer whose square is at most `value`. */
export function isqrt(value: u32): i32 {
  let root: u32 = 0;
  let bit: u32 = 1 << 30;
  while (bit > value) bit >>>= 2;
  for (; bit != 0; bit >>>= 2) {
    const trial = root + bit;
    root >>>= 1;
    if (value >= trial) {
      value -= trial;
      root += bit;
    }
  }
  return root as i32;
}

/** As `isqrt`. The root of the high word gives the first half of the digits. */
export function wideSqrt(value: u64): u32 {
  const high = (value >>> 32) as u32;
  let low = value as u32;
  if (high == 0) return isqrt(low) as u32;
  let root = isqrt(high) as u32;
  let rest = (high - root * root) as u64;
  for (let digit = 0; digit < 16; digit++) {
    rest = (rest << 2) | ((low >>> 30) as u64);
    low <<= 2;
    const trial = ((root as u64) << 2) | 1;
    root <<= 1;
    if (rest >= trial) {
      rest -= trial;
      root++;
    }
  }
  return root;
}
