// What Math and Number do, for each type of number.
import { strtol } from "util/string";

/** JavaScript's ToInt32, which wraps where a cast would saturate. */
export function doubleToInt32(value: f64): i32 {
  const bits = reinterpret<u64>(value);
  const shift = (((bits >> 52) as i32) & 0x7ff) - 1075;
  if (shift < -52 || shift > 31) return 0;
  const digits = (bits & 0xf_ffff_ffff_ffff) | 0x10_0000_0000_0000;
  const magnitude = (shift < 0 ? digits >> -shift : digits << shift) as i32;
  return (bits as i64) < 0 ? -magnitude : magnitude;
}

export function singleToInt32(value: f32): i32 {
  const bits = reinterpret<i32>(value);
  const shift = ((bits >> 23) & 0xff) - 150;
  if (shift < -23 || shift > 31) return 0;
  const digits = (bits & 0x7f_ffff) | 0x80_0000;
  const magnitude = shift < 0 ? digits >> -shift : digits << shift;
  return bits < 0 ? -magnitude : magnitude;
}

/** What a Uint8ClampedArray makes of a number. A half goes to the even neighbour. */
export function clampedByte(value: f64): i32 {
  return value > 0 ? (nearest(min(value, 255)) as i32) : 0;
}

export function floorQuotient<T>(dividend: T, divisor: T): T {
  "use inline";
  if (!isSigned<T>()) return dividend / divisor;
  // The first form leaves a constant divisor, and above all a power of two, one unsigned division.
  if (divisor > 0) {
    const sign = dividend >> (8 * sizeof<T>() - 1);
    if (sizeof<T>() == 4) return ((((dividend ^ sign) as u32) / (divisor as u32)) as T) ^ sign;
    return ((dividend ^ sign) / divisor) ^ sign;
  }
  const quotient = dividend / divisor;
  return dividend > 0 && quotient * divisor != dividend ? quotient - 1 : quotient;
}

export function ceilQuotient<T>(dividend: T, divisor: T): T {
  "use inline";
  const quotient = floorQuotient(dividend, divisor);
  return quotient * divisor == dividend ? quotient : quotient + 1;
}

/** A half rounds up, as in JavaScript. */
export function roundQuotient<T>(dividend: T, divisor: T): T {
  const quotient = floorQuotient(dividend, divisor);
  const rest = dividend - quotient * divisor;
  return (divisor > 0 ? rest >= divisor - rest : rest <= divisor - rest) ? quotient + 1 : quotient;
}

export function round<T>(value: T): T {
  const above = ceil<T>(value);
  return above - 0.5 > value ? above - 1 : above;
}

export function sign<T>(value: T): T {
  "use inline";
  if (isFloat<T>()) return value > 0 ? 1 : value < 0 ? -1 : value;
  return (value > 0 ? 1 : 0) - (value < 0 ? 1 : 0);
}

export function minOf<A>(values: A) {
  let least = firstOf(values, Infinity);
  for (const value of values) least = min(least, value);
  return least;
}

export function maxOf<A>(values: A) {
  let greatest = firstOf(values, -Infinity);
  for (const value of values) greatest = max(greatest, value);
  return greatest;
}

function firstOf<A>(values: A, ifNone: f64): valueof<A> {
  "use inline";
  if (values.length > 0) return values[0];
  if (isFloat<valueof<A>>()) return ifNone;
  throw new RangeError("no integer is the least or greatest of an empty list");
}

export function isNaNNumber<T>(value: T): bool {
  return value != value;
}

export function isFiniteNumber<T>(value: T): bool {
  return value - value == 0;
}

export function isIntegerNumber<T>(value: T): bool {
  return isInteger<T>() || (value - value == 0 && trunc<T>(value) == value);
}

export function isSafeIntegerNumber<T>(value: T): bool {
  return isIntegerNumber(value) && ((sizeof<T>() == 4 && isInteger<T>()) || abs<T>(value) < 2.0 ** 53);
}

export function parseWhole(text: string, radix: i32 = 0): f64 {
  return strtol<f64>(text, radix);
}

/** `Number(text)`, which unlike parseFloat takes the whole text or nothing. */
export function numberOf(text: string): f64 {
  const body = text.trim();
  if (body.length == 0) return 0;
  const base =
    body.length > 2 && body[0] == "0" ? "  b     o       x".indexOf(String.fromCharCode(body.charCodeAt(1) | 32)) : -1;
  if (base > 1) return strtol<f64>(body, 0);
  const digits = body.endsWith("Infinity") ? "" : body;
  for (let i = 0; i < digits.length; i++) {
    const isSign = "+-".includes(digits[i]) && (i == 0 || "eE".includes(digits[i - 1]));
    const isOnce =
      ".eE".includes(digits[i]) && digits.indexOf(digits[i]) == i && (digits[i] == "." || i < digits.length - 1);
    if (!isSign && !isOnce && !"0123456789".includes(digits[i])) return NaN;
  }
  return parseFloat(body);
}

export function parseIndex(text: string): i32 {
  return strtol<i32>(text, 10);
}
