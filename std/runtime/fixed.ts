// The arithmetic of `fx32`, on its bits: the value times 4096. Products and quotients round towards zero, as `Fixed`'s do.
import { __check } from "../intrinsics";

const BITS = 12;
/** Pi, times 2^28. */
const PI = 843314857;

export function __fixedProduct(a: i32, b: i32): i32 {
  "use inline";
  const product = (a as i64) * (b as i64);
  return ((product + ((((product >> 63) as u32) >>> (32 - BITS)) as i64)) >> BITS) as i32;
}

export function __fixedQuotient(dividend: i32, divisor: i32): i32 {
  "use inline";
  const shifted = dividend << BITS;
  return shifted >> BITS == dividend
    ? unchecked(shifted / divisor)
    : (unchecked(((dividend as i64) << BITS) / (divisor as i64)) as i32);
}

/** Rounded down. */
function wideRoot(value: u64): i32 {
  let root: u32 = 0;
  let rest: u64 = 0;
  for (let shift = (63 - (clz<u64>(value | 1) as i32)) & ~1; shift >= 0; shift -= 2) {
    rest = (rest << 2) | ((value >> shift) & 3);
    const trial = ((root as u64) << 2) | 1;
    root <<= 1;
    if (rest >= trial) {
      rest -= trial;
      root++;
    }
  }
  return root as i32;
}

export function __fixedRoot(raw: i32): i32 {
  __check(raw >= 0, "a negative fx32 has no square root");
  return wideRoot((raw as u64) << BITS);
}

/** The squares do not overflow. */
export function fixedHypotenuse(x: i32, y: i32): i32 {
  return wideRoot(((x as i64) * (x as i64) + (y as i64) * (y as i64)) as u64);
}

/** Of an angle in radians, and as many quarter turns more. */
export function fixedSine(raw: i32, quarters: i32): i32 {
  // A whole turn is 2^32. The factor is 2^20 / 2 pi, times 2^13.
  let phase = ((((raw as i64) * 1367130551) >> 13) as i32) + (quarters << 30);
  if ((phase ^ (phase << 1)) < 0) phase = (1 << 31) - phase;
  // From here on 1 is 2^15, and the angle is in quarter turns. The polynomial is within 2^-15 of the sine.
  const x = (phase + (1 << 14)) >> 15;
  const square = (x * x) >> 15;
  const series = 51472 - ((square * (21165 - ((square * (2603 - ((square * 142) >> 15))) >> 15))) >> 15);
  return (x * series + (1 << 17)) >> 18;
}

/** In radians, from -pi to pi. */
export function fixedAngle(y: i32, x: i32): i32 {
  const [across, up] = [abs<i32>(x) as u32, abs<i32>(y) as u32];
  if ((across | up) == 0) return 0;
  const spare = max<i32>(16 - (clz<u32>(across | up) as i32), 0);
  // From here on 1 is 2^15. The polynomial is within 2^-13 of the arc tangent of a ratio up to 1.
  const ratio = unchecked(((min<u32>(across, up) >> spare) << 15) / (max<u32>(across, up) >> spare)) as i32;
  const square = (ratio * ratio) >> 15;
  let angle = (ratio * (32742 - ((square * (10524 - ((square * (4793 - ((square * 1277) >> 15))) >> 15))) >> 15))) >> 2;
  if (up > across) angle = (PI >> 1) - angle;
  if (x < 0) angle = PI - angle;
  angle = (angle + (1 << 15)) >> 16;
  return y < 0 ? -angle : angle;
}
