// The slow side of whole numbers that may be of any size. compiler/frontend/lower/wide.ts has their encoding.
import { __event } from "../intrinsics";

const SMALL = 1 << 29;
const NAN: i64 = 0x7ff8000000000000;
/** The upper word of the double 2^53, from which on not every integer is one. */
const UNSAFE = 0x43400000;

function upper(wide: i64): i32 {
  "use inline";
  return (wide >> 32) as i32;
}

function isSmall(wide: i64): boolean {
  "use inline";
  return upper(wide) + (1 << 30) >= 0;
}

function isSafe(wide: i64): boolean {
  "use inline";
  return abs<i32>(upper(wide)) < UNSAFE;
}

export function __doubleOfWide(wide: i64): f64 {
  "use noinline";
  if (isSmall(wide)) return upper(wide) as f64;
  return wide < 0 ? -reinterpret<f64>(-wide) : reinterpret<f64>(wide);
}

/** The value must be whole, infinite or NaN. */
export function __wideOfDouble(value: f64): i64 {
  "use noinline";
  const bits = reinterpret<i64>(value);
  const size = (bits << 1) >>> 1;
  if (size <= 0x41c0000000000000) return (value as i32 as i64) << 32;
  return size > 0x7ff0000000000000 ? NAN : bits < 0 ? -size : size;
}

export function __wideOfLong(value: i64): i64 {
  "use noinline";
  __event();
  return value >= -SMALL && value <= SMALL ? value << 32 : __wideOfDouble(value as f64);
}

/** What is too large saturates. */
export function __longOfWide(wide: i64): i64 {
  "use noinline";
  return isSmall(wide) ? wide >> 32 : (__doubleOfWide(wide) as i64);
}

/** JavaScript's ToInt32, which wraps where a cast would saturate. */
export function __wordOfDouble(value: f64): i32 {
  const bits = reinterpret<u64>(value);
  const shift = (((bits >> 52) as i32) & 0x7ff) - 1075;
  if (shift < -52 || shift > 31) return 0;
  const digits = (bits & 0xf_ffff_ffff_ffff) | 0x10_0000_0000_0000;
  const magnitude = (shift < 0 ? digits >> -shift : digits << shift) as i32;
  return (bits as i64) < 0 ? -magnitude : magnitude;
}

export function __wordOfWide(wide: i64): i32 {
  "use noinline";
  __event();
  return isSmall(wide) ? upper(wide) : __wordOfDouble(__doubleOfWide(wide));
}

export function __saturatedWide(wide: i64): i32 {
  "use noinline";
  __event();
  return __doubleOfWide(wide) as i32;
}

export function __wideSum(a: i64, b: i64): i64 {
  "use noinline";
  __event();
  return __wideOfDouble(__doubleOfWide(a) + __doubleOfWide(b));
}

export function __wideDifference(a: i64, b: i64): i64 {
  "use noinline";
  __event();
  return __wideOfDouble(__doubleOfWide(a) - __doubleOfWide(b));
}

export function __wideProduct(a: i64, b: i64): i64 {
  "use noinline";
  __event();
  if (isSmall(a) && isSmall(b)) return __wideOfLong((upper(a) as i64) * (upper(b) as i64));
  return __wideOfDouble(__doubleOfWide(a) * __doubleOfWide(b));
}

export function __wideRemainder(a: i64, b: i64): i64 {
  "use noinline";
  __event();
  if (b == 0 || abs<i32>(upper(a)) >= 0x7ff00000 || b == NAN) return NAN;
  if (!isSafe(b)) return __wideOfDouble(__doubleOfWide(a) % __doubleOfWide(b));
  const divisor = abs<i64>(__longOfWide(b));
  if (isSafe(a)) return __wideOfLong(__longOfWide(a) % divisor);
  // The dividend is 53 bits and then zeros, which can be brought down ten at a time.
  const size = abs<i64>(a);
  let rest = ((size & 0xf_ffff_ffff_ffff) | 0x10_0000_0000_0000) % divisor;
  for (let zeros = (upper(size) >> 20) - 1075; zeros > 0; zeros -= 10) rest = (rest << min<i32>(zeros, 10)) % divisor;
  return __wideOfLong(a < 0 ? -rest : rest);
}

/** A whole number divided by zero. */
export function __wideOverZero(dividend: i64): i64 {
  "use noinline";
  __event();
  return dividend == 0 ? NAN : dividend < 0 ? -0x7ff0000000000000 : 0x7ff0000000000000;
}
