// Rounded quotients and powers of integers. No divisor here is zero.

export function __floorQuotient(dividend: i32, divisor: i32): i32 {
  "use inline";
  // The first form leaves a constant divisor one unsigned division.
  const sign = dividend >> 31;
  if (divisor > 0) return ((((dividend ^ sign) as u32) / (divisor as u32)) as i32) ^ sign;
  const quotient = unchecked(dividend / divisor);
  return dividend > 0 && quotient * divisor != dividend ? quotient - 1 : quotient;
}

export function __ceilQuotient(dividend: i32, divisor: i32): i32 {
  "use inline";
  const quotient = __floorQuotient(dividend, divisor);
  return quotient * divisor == dividend ? quotient : quotient + 1;
}

/** A half rounds up, as in JavaScript. */
export function __roundQuotient(dividend: i32, divisor: i32): i32 {
  const quotient = __floorQuotient(dividend, divisor);
  const rest = dividend - quotient * divisor;
  return (divisor > 0 ? rest >= divisor - rest : rest <= divisor - rest) ? quotient + 1 : quotient;
}

export function __floorLongQuotient(dividend: i64, divisor: i64): i64 {
  const quotient = unchecked(dividend / divisor);
  return (dividend ^ divisor) < 0 && quotient * divisor != dividend ? quotient - 1 : quotient;
}

export function __ceilLongQuotient(dividend: i64, divisor: i64): i64 {
  const quotient = __floorLongQuotient(dividend, divisor);
  return quotient * divisor == dividend ? quotient : quotient + 1;
}

export function __roundLongQuotient(dividend: i64, divisor: i64): i64 {
  const quotient = __floorLongQuotient(dividend, divisor);
  const rest = dividend - quotient * divisor;
  return (divisor > 0 ? rest >= divisor - rest : rest <= divisor - rest) ? quotient + 1 : quotient;
}

/** It wraps, and a fraction is cut to 0. */
export function __wordPower(base: i32, exponent: i32): i32 {
  if (exponent < 0 && abs<i32>(base) != 1) return 0;
  let power = 1;
  for (; exponent != 0; exponent >>>= 1, base *= base) if (exponent & 1) power *= base;
  return power;
}

export function __longPower(base: i64, exponent: i64): i64 {
  if (exponent < 0 && abs<i64>(base) != 1) return 0;
  let power: i64 = 1;
  for (; exponent != 0; exponent >>>= 1, base *= base) if (exponent & 1) power *= base;
  return power;
}

export function __swapBytes<T extends number>(value: T): T {
  let swapped = (value ^ value) as number as u64;
  const size = sizeof<T>() as i32;
  for (let index = 0; index < size; index++) swapped = (swapped << 8) | (((value as u64) >> (8 * index)) & 255);
  return swapped as T;
}

/** What a Uint8ClampedArray makes of a number. A half goes to the even neighbour. */
export function __clampedByte(value: unknown): i32 {
  const number = +(value as never);
  if (!(number > 0)) return 0;
  return number >= 255 ? 255 : number == Math.floor(number) ? (number as i32) : (nearest<f64>(number) as i32);
}
