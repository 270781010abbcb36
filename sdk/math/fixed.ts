import { __formOf } from "../../std/intrinsics";
import { __check, __constantCheck } from "../intrinsics";
import { Numeric } from "./editor-types";
import { wideSqrt } from "./integers";

/** What `Fixed`, `Fixed8` and `Fixed16` share. A value is a plain integer at run time, and never changes. */
@unmanaged
export class FixedPoint<Self extends Numeric> {
  /** The value times 2 to the power of `fractionBits`. */
  get raw(): i32 {
    return changetype<i32>(this);
  }

  /** How many of the 32 bits hold the fraction. */
  get fractionBits(): i32 {
    return bitsOf<Self>();
  }

  /** The sum. */
  add<T extends Numeric>(other: T): Self {
    "use inline";
    return changetype<Self>(this.raw + rawOf<Self, T>(other));
  }

  /** The difference. */
  sub<T extends Numeric>(other: T): Self {
    "use inline";
    return changetype<Self>(this.raw - rawOf<Self, T>(other));
  }

  /** The product, worked out in 64 bits and rounded towards zero. By an integer it is one plain multiply. */
  mul<T extends Numeric>(other: T): Self {
    "use inline";
    if (isWhole<T>(other)) return changetype<Self>(this.raw * (other as i32));
    if (isFloat<T>()) {
      return changetype<Self>(narrow((this.raw as i64) * (rawOf<Self, T>(other) as i64), bitsOf<Self>()));
    }
    return changetype<Self>(narrow((this.raw as i64) * (changetype<i32>(other) as i64), bitsOf<T>()));
  }

  /** The quotient, rounded towards zero. Dividing by zero panics. */
  div<T extends Numeric>(other: T): Self {
    "use inline";
    if (isWhole<T>(other)) return changetype<Self>(divide(this.raw, other as i32, 0));
    if (isFloat<T>()) return changetype<Self>(divide(this.raw, rawOf<Self, T>(other), bitsOf<Self>()));
    return changetype<Self>(divide(this.raw, changetype<i32>(other), bitsOf<T>()));
  }

  /** The value with the opposite sign. */
  neg(): Self {
    return changetype<Self>(-this.raw);
  }

  /** The value without its sign. */
  abs(): Self {
    return changetype<Self>(abs<i32>(this.raw));
  }

  /** -1, 0 or 1. */
  sign(): i32 {
    return this.raw < 0 ? -1 : this.raw > 0 ? 1 : 0;
  }

  /** The smaller of the two. */
  min<T extends Numeric>(other: T): Self {
    "use inline";
    return changetype<Self>(min<i32>(this.raw, rawOf<Self, T>(other)));
  }

  /** The larger of the two. */
  max<T extends Numeric>(other: T): Self {
    "use inline";
    return changetype<Self>(max<i32>(this.raw, rawOf<Self, T>(other)));
  }

  /** The value, or the nearer of `low` and `high` if it is outside them. */
  clamp<Low extends Numeric, High extends Numeric>(low: Low, high: High): Self {
    "use inline";
    return changetype<Self>(min<i32>(max<i32>(this.raw, rawOf<Self, Low>(low)), rawOf<Self, High>(high)));
  }

  /** The point `amount` of the way from this value (0) to `target` (1). */
  lerp<T extends Numeric, Amount extends Numeric>(target: T, amount: Amount): Self {
    "use inline";
    const distance = changetype<FixedPoint<Self>>(rawOf<Self, T>(target) - this.raw);
    return changetype<Self>(this.raw + changetype<i32>(distance.mul<Amount>(amount)));
  }

  /** The square root, rounded down. A negative value panics. */
  sqrt(): Self {
    __check(this.raw >= 0, "a negative number has no square root");
    return changetype<Self>(wideSqrt((this.raw as u64) << (this.fractionBits as u64)));
  }

  /** Whether this is equal to `other`. */
  eq<T extends Numeric>(other: T): boolean {
    "use inline";
    return this.raw == rawOf<Self, T>(other);
  }

  /** Whether this is less than `other`. */
  lt<T extends Numeric>(other: T): boolean {
    "use inline";
    return this.raw < rawOf<Self, T>(other);
  }

  /** Whether this is less than or equal to `other`. */
  le<T extends Numeric>(other: T): boolean {
    "use inline";
    return this.raw <= rawOf<Self, T>(other);
  }

  /** Whether this is greater than `other`. */
  gt<T extends Numeric>(other: T): boolean {
    "use inline";
    return this.raw > rawOf<Self, T>(other);
  }

  /** Whether this is greater than or equal to `other`. */
  ge<T extends Numeric>(other: T): boolean {
    "use inline";
    return this.raw >= rawOf<Self, T>(other);
  }

  /** The integer at or below the value: the pixel that a position is in. */
  floor(): i32 {
    return this.raw >> bitsOf<Self>();
  }

  /** The integer at or above the value. */
  ceil(): i32 {
    return this.floor() + (changetype<i32>(this.fraction()) != 0 ? 1 : 0);
  }

  /** The nearest integer. Halves go up, as with `Math.round`. */
  round(): i32 {
    return ((this.raw >> (bitsOf<Self>() - 1)) + 1) >> 1;
  }

  /** What `floor` leaves out: at least 0 and less than 1. */
  fraction(): Self {
    return changetype<Self>(this.raw & ((1 << bitsOf<Self>()) - 1));
  }

  /** The value as a slow software float. */
  toNumber(): f64 {
    return (this.raw as f64) / ((1 << bitsOf<Self>()) as f64);
  }

  /** A shortest decimal that stands for this value, such as "-1.5". */
  toString(): string {
    return decimal(this.raw, bitsOf<Self>());
  }
}

/**
 * An `fx32` with methods in place of operators: from -524,288 to just under 524,288, in steps of 1/4096.
 * Make one with `fixed(1.5)`. A result outside the range wraps round, as integers do.
 */
@final
@unmanaged
export class Fixed extends FixedPoint<Fixed> {
  /** The value whose `raw` is this. */
  static fromRaw(raw: i32): Fixed {
    return changetype<Fixed>(raw);
  }

  /** The same value as an `fx32`, which takes operators. It costs nothing, and `+value` is short for it. */
  valueOf(): fx32 {
    return changetype<fx32>(this);
  }

  /** Tells the formats apart for tsc. */
  protected format(): void {}
}

/** As `Fixed`, up to 8,388,608 in steps of 1/256: the format of the affine registers. Make one with `fixed8`. */
@final
@unmanaged
export class Fixed8 extends FixedPoint<Fixed8> {
  /** The value whose `raw` is this. */
  static fromRaw(raw: i32): Fixed8 {
    return changetype<Fixed8>(raw);
  }

  protected format(): void {}
}

/** As `Fixed`, up to 32,768 in steps of 1/65536. Make one with `fixed16`. */
@final
@unmanaged
export class Fixed16 extends FixedPoint<Fixed16> {
  /** The value whose `raw` is this. */
  static fromRaw(raw: i32): Fixed16 {
    return changetype<Fixed16>(raw);
  }

  protected format(): void {}
}

/** The `Fixed` nearest to a constant such as 1.5, or the one for an integer or another fixed-point value. */
export function fixed<T extends Numeric>(value: T): Fixed {
  "use inline";
  return changetype<Fixed>(rawOf<Fixed, T>(value));
}

/** As `fixed`, for a `Fixed8`. */
export function fixed8<T extends Numeric>(value: T): Fixed8 {
  "use inline";
  return changetype<Fixed8>(rawOf<Fixed8, T>(value));
}

/** As `fixed`, for a `Fixed16`. */
export function fixed16<T extends Numeric>(value: T): Fixed16 {
  "use inline";
  return changetype<Fixed16>(rawOf<Fixed16, T>(value));
}

function bitsOf<Format extends Numeric>(): i32 {
  "use inline";
  const value = changetype<Format>(0);
  return value instanceof Fixed8 ? 8 : value instanceof Fixed16 ? 16 : 12;
}

/** Whether it is held as an integer, as a `number` is that cannot have a fraction. The compiler settles this. */
export function isWhole<T extends Numeric>(value: T): boolean {
  "use inline";
  if (!isFloat<T>()) return isInteger<T>();
  return __formOf(value) != "f64" && __formOf(value) != "f32";
}

const TOO_LARGE = "this constant is outside the range of its fixed-point type";

function rawOf<Format extends Numeric, T extends Numeric>(value: T): i32 {
  "use inline";
  const bits = bitsOf<Format>();
  if (isWhole<T>(value)) {
    const raw = (value as i32) << bits;
    __constantCheck(raw >> bits == (value as i32), TOO_LARGE);
    return raw;
  }
  if (isFloat<T>()) {
    const raw = nearest<f64>((value as f64) * ((1 << bits) as f64));
    __constantCheck(abs<f64>(raw + 0.5) < 2147483648.0, TOO_LARGE);
    return raw as i32;
  }
  const own = bitsOf<T>();
  return own > bits ? changetype<i32>(value) >> (own - bits) : changetype<i32>(value) << (bits - own);
}

/** Drops `bits` bits of a wide product, rounding towards zero so that friction stops things going either way. */
export function narrow(product: i64, bits: i32): i32 {
  "use inline";
  const bias = ((product >> 63) as u32) >>> (32 - bits);
  return ((product + (bias as i64)) >> (bits as i64)) as i32;
}

function divide(dividend: i32, divisor: i32, bits: i32): i32 {
  "use inline";
  __check(divisor != 0, "division by zero");
  const shifted = dividend << bits;
  return shifted >> bits == dividend
    ? shifted / divisor
    : ((((dividend as i64) << (bits as i64)) / (divisor as i64)) as i32);
}

function decimal(raw: i32, bits: i32): string {
  const size = abs<i32>(raw) as u32;
  const one: u32 = 1 << bits;
  const fraction = size & (one - 1);
  const whole = (raw < 0 ? "-" : "") + (size >>> bits).toString();
  if (fraction == 0) return whole;
  // With five digits the decimal is always nearer to this value than to its neighbours.
  let scale: u64 = 1;
  while (true) {
    scale *= 10;
    const exact = (fraction as u64) * scale;
    const digits = (exact + ((one >>> 1) as u64)) >>> (bits as u64);
    const error = abs<i32>((exact - (digits << (bits as u64))) as i32);
    if (2 * error < (scale as i32)) return whole + "." + ((scale + digits) as u32).toString().substring(1);
  }
}
