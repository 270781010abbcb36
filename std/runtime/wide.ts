// Whole numbers that may be of any size. compiler/frontend/lower/wide.ts has their encoding, and says which of these
// functions the back end writes out in place for small operands. Those for numbers that drift use no floats.
import { __event } from "../intrinsics";

const SMALL = 1 << 30;
const NAN: i64 = 0x7ff8000000000000;
/** The upper word of the double 2^53, from which on not every integer is one. */
const UNSAFE = 0x43400000;
const IMPLICIT_BIT: i64 = 0x10_0000_0000_0000;

function upper(wide: i64): i32 {
  "use inline";
  return (wide >> 32) as i32;
}

function fits(word: i32): boolean {
  "use inline";
  return (word ^ (word << 1)) >= 0;
}

export function isSmall(wide: i64): boolean {
  "use inline";
  return fits(upper(wide));
}

function isSafe(wide: i64): boolean {
  "use inline";
  return upper(abs<i64>(wide)) < UNSAFE;
}

function ofSmall(word: i32): i64 {
  "use inline";
  return (word as i64) << 32;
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
  if (size < 0x41d0000000000000 || (size == 0x41d0000000000000 && bits < 0)) return ofSmall(value as i32);
  return size > 0x7ff0000000000000 ? NAN : bits < 0 ? -size : size;
}

/** Rounded as a double is. */
function largeOfLong(value: i64): i64 {
  "use noinline";
  __event();
  const size = abs<i64>(value);
  const zeros = clz<i64>(size);
  const digits = size << zeros;
  const isUp = (digits & 0x400) != 0 && (digits & 0xbff) != 0;
  const bits = ((1085 - zeros) << 52) + (digits >>> 11) + (isUp ? 1 : 0);
  return value < 0 ? -bits : bits;
}

export function __wideOfLong(value: i64): i64 {
  return (value + SMALL) >>> 31 == 0 ? value << 32 : largeOfLong(value);
}

export function __wideOfWord(word: i32): i64 {
  return fits(word) ? ofSmall(word) : largeOfLong(word);
}

/** What is too large saturates, and NaN is 0. */
export function __longOfWide(wide: i64): i64 {
  "use noinline";
  if (isSmall(wide)) return wide >> 32;
  const size = abs<i64>(wide);
  const shift = (upper(size) >> 20) - 1075;
  if (shift > 10) return wide == NAN ? 0 : wide < 0 ? i64.MIN_VALUE : i64.MAX_VALUE;
  const digits = (size & (IMPLICIT_BIT - 1)) | IMPLICIT_BIT;
  const value = shift < 0 ? digits >> -shift : digits << shift;
  return wide < 0 ? -value : value;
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

function wordOfLarge(wide: i64): i32 {
  "use noinline";
  __event();
  const size = __wordOfDouble(reinterpret<f64>(abs<i64>(wide)));
  return wide < 0 ? -size : size;
}

export function __wordOfWide(wide: i64): i32 {
  return isSmall(wide) ? upper(wide) : wordOfLarge(wide);
}

export function __saturatedWide(wide: i64): i32 {
  const size = upper(abs<i64>(wide));
  if (size < 0x41e00000) return __wordOfWide(wide);
  return wide == NAN ? 0 : wide < 0 ? i32.MIN_VALUE : i32.MAX_VALUE;
}

function sumOfLongs(a: i64, b: i64): i64 {
  "use noinline";
  __event();
  return __wideOfLong(__longOfWide(a) + __longOfWide(b));
}

function sumOfDoubles(a: i64, b: i64): i64 {
  "use noinline";
  __event();
  return __wideOfDouble(__doubleOfWide(a) + __doubleOfWide(b));
}

function sum(a: i64, b: i64, drifts: boolean): i64 {
  "use inline";
  const word = upper(a) + upper(b);
  if (isSmall(a) && isSmall(b) && fits(word)) return ofSmall(word);
  return drifts ? sumOfLongs(a, b) : sumOfDoubles(a, b);
}

function negated(wide: i64): i64 {
  "use inline";
  const word = upper(wide);
  if (word == -SMALL) return 0x41d0000000000000;
  return wide == NAN ? NAN : wide == 0x41d0000000000000 ? ofSmall(-SMALL) : -wide;
}

export function __wideStep(a: i64, step: i32): i64 {
  return sum(a, ofSmall(step), false);
}

export function __driftingStep(a: i64, step: i32): i64 {
  return sum(a, ofSmall(step), true);
}

export function __wideSum(a: i64, b: i64): i64 {
  return sum(a, b, false);
}

export function __driftingSum(a: i64, b: i64): i64 {
  return sum(a, b, true);
}

export function __wideDifference(a: i64, b: i64): i64 {
  return sum(a, negated(b), false);
}

export function __driftingDifference(a: i64, b: i64): i64 {
  return sum(a, negated(b), true);
}

export function __wideSize(wide: i64): i64 {
  return wide < 0 ? negated(wide) : wide;
}

export function __wideIsLess(a: i64, b: i64): boolean {
  return a < b;
}

export function __wideIsEqual(a: i64, b: i64): boolean {
  return a == b;
}

export function __wideLeast(a: i64, b: i64): i64 {
  return a == NAN || (a < b && b != NAN) ? a : b;
}

export function __wideMost(a: i64, b: i64): i64 {
  return a > b ? a : b;
}

function productOfDoubles(a: i64, b: i64): i64 {
  "use noinline";
  __event();
  return __wideOfDouble(__doubleOfWide(a) * __doubleOfWide(b));
}

export function __wideProduct(a: i64, b: i64): i64 {
  return isSmall(a) && isSmall(b) ? __wideOfLong((upper(a) as i64) * (upper(b) as i64)) : productOfDoubles(a, b);
}

function remainderOfLarge(a: i64, b: i64): i64 {
  "use noinline";
  __event();
  if (b == 0 || upper(abs<i64>(a)) >= 0x7ff00000 || b == NAN) return NAN;
  const [size, limit] = [__wideSize(a), __wideSize(b)];
  if (size < limit) return a;
  if (isSafe(a)) return __wideOfLong(__longOfWide(a) % __longOfWide(b));
  // Each is 53 bits and then zeros. Those that they share are set aside, and the dividend's others are brought down ten at a time.
  const shared = max<i32>((upper(limit) >> 20) - 1075, 0);
  const divisor = shared > 0 ? (limit & (IMPLICIT_BIT - 1)) | IMPLICIT_BIT : __longOfWide(limit);
  let rest = ((size & (IMPLICIT_BIT - 1)) | IMPLICIT_BIT) % divisor;
  for (let zeros = (upper(size) >> 20) - 1075 - shared; zeros > 0; zeros -= 10)
    rest = (rest << min<i32>(zeros, 10)) % divisor;
  if (shared <= 9 || rest == 0) return __wideOfLong((a < 0 ? -rest : rest) << min<i32>(shared, 9));
  const bits = largeOfLong(rest) + ((shared as i64) << 52);
  if (bits < 0x43400000_00000000) return __wideOfLong((a < 0 ? -rest : rest) << shared);
  return a < 0 ? -bits : bits;
}

export function __wideRemainder(a: i64, b: i64): i64 {
  return isSmall(a) && isSmall(b) && upper(b) != 0 ? ofSmall(upper(a) % upper(b)) : remainderOfLarge(a, b);
}

export function __wideRemainderOfSizes(a: i64, b: i64): i64 {
  return __wideRemainder(a, b);
}

/** A whole number divided by zero. */
export function __wideOverZero(dividend: i64): i64 {
  "use noinline";
  __event();
  return dividend == 0 ? NAN : dividend < 0 ? -0x7ff0000000000000 : 0x7ff0000000000000;
}
