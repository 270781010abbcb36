// The number types and their functions. To tsc each is a `number`; its optional property tells it to the compiler.

/** A signed 8-bit integer, from -128 to 127. */
type i8 = number & { readonly __i8?: never };
/** An unsigned 8-bit integer, from 0 to 255. */
type u8 = number & { readonly __u8?: never };
/** A signed 16-bit integer, from -32768 to 32767. */
type i16 = number & { readonly __i16?: never };
/** An unsigned 16-bit integer, from 0 to 65535. */
type u16 = number & { readonly __u16?: never };
/** A signed 32-bit integer: the type of an integer literal, and the fastest. */
type i32 = number & { readonly __i32?: never };
/** An unsigned 32-bit integer. */
type u32 = number & { readonly __u32?: never };
/** A signed 64-bit integer. */
type i64 = number & { readonly __i64?: never };
/** An unsigned 64-bit integer. */
type u64 = number & { readonly __u64?: never };
/** A signed 32-bit distance between addresses. */
type isize = number & { readonly __isize?: never };
/** An unsigned 32-bit address or size. */
type usize = number & { readonly __usize?: never };
/** A 32-bit float. The GBA works floats out in software, which is slow. */
type f32 = number & { readonly __f32?: never };
/** A 64-bit float, as `number` is. The GBA works floats out in software, which is slow. */
type f64 = number;
/** A fraction in steps of 1/4096, from -524288 to just under 524288. It is as fast as an integer. */
type fx32 = number & { readonly __fx32?: never };
type bool = boolean;

interface Number {
  toString(radix?: i32): string;
  toFixed(digits?: i32): string;
  toPrecision(digits?: i32): string;
  toExponential(digits?: i32): string;
  /** As in the United States, with at most three places. */
  toLocaleString(locale?: "en-US"): string;
  valueOf(): number;
}

/** Any value. Under `integer`, `1 / 2` is a half where one of these is wanted, as it is where a `number` is. */
type NumberOrOther = number | {} | null | undefined;

interface IntegerType {
  /** Converts as `as` does: a float is truncated, and an integer wraps. */
  (value: number | boolean): number;
  readonly MIN_VALUE: number;
  readonly MAX_VALUE: number;
  parse(text: string, radix?: i32): number;
}

interface FloatLimits {
  readonly MIN_VALUE: number;
  readonly MAX_VALUE: number;
  readonly EPSILON: number;
  readonly MIN_SAFE_INTEGER: number;
  readonly MAX_SAFE_INTEGER: number;
  readonly POSITIVE_INFINITY: number;
  readonly NEGATIVE_INFINITY: number;
  readonly NaN: number;
}

interface FloatType extends FloatLimits {
  (value: number | boolean): number;
  parse(text: string): number;
}

interface NumberConstructor extends FloatLimits {
  (value: NumberOrOther): number;
  isNaN(value: NumberOrOther): boolean;
  isFinite(value: NumberOrOther): boolean;
  isInteger(value: NumberOrOther): boolean;
  isSafeInteger(value: NumberOrOther): boolean;
  parseInt(text: string, radix?: i32): number;
  parseFloat(text: string): number;
}

declare const i8: IntegerType;
declare const u8: IntegerType;
declare const i16: IntegerType;
declare const u16: IntegerType;
declare const i32: IntegerType;
declare const u32: IntegerType;
declare const i64: IntegerType;
declare const u64: IntegerType;
declare const isize: IntegerType;
declare const usize: IntegerType;
declare const fx32: IntegerType;
declare const f32: FloatType;
declare const f64: FloatType;
declare function bool(value: number | boolean): boolean;
declare const Number: NumberConstructor;

declare const NaN: number;
declare const Infinity: number;
declare function isNaN(value: number): boolean;
declare function isFinite(value: number): boolean;
declare function parseInt(text: string, radix?: i32): number;
declare function parseFloat(text: string): number;

/** The number of zero bits above the highest one. */
declare function clz<_T = number>(value: number): number;
/** The number of zero bits below the lowest one. */
declare function ctz<_T = number>(value: number): number;
/** The number of bits that are set. */
declare function popcnt<_T = number>(value: number): number;
/** Rotates the bits to the left. */
declare function rotl<_T = number>(value: number, count: number): number;
/** Rotates the bits to the right. */
declare function rotr<_T = number>(value: number, count: number): number;
/** Reverses the order of the bytes. */
declare function bswap<_T = number>(value: number): number;
/** The same bits as another number type of the same size. */
declare function reinterpret<_T>(value: number): number;

// These keep the type of their arguments.
declare function abs<_T = number>(value: number): number;
declare function sqrt<_T = number>(value: number): number;
declare function ceil<_T = number>(value: number): number;
declare function floor<_T = number>(value: number): number;
declare function trunc<_T = number>(value: number): number;
declare function nearest<_T = number>(value: number): number;
declare function min<_T = number>(first: number, second: number): number;
declare function max<_T = number>(first: number, second: number): number;
declare function copysign<_T = number>(magnitude: number, sign: number): number;

interface Math {
  readonly E: number;
  readonly LN2: number;
  readonly LN10: number;
  readonly LOG2E: number;
  readonly LOG10E: number;
  readonly PI: number;
  readonly SQRT1_2: number;
  readonly SQRT2: number;
  abs(x: number): number;
  sign(x: number): number;
  ceil(x: number): number;
  floor(x: number): number;
  round(x: number): number;
  trunc(x: number): number;
  fround(x: number): number;
  clz32(x: number): number;
  sqrt(x: number): number;
  cbrt(x: number): number;
  exp(x: number): number;
  expm1(x: number): number;
  log(x: number): number;
  log2(x: number): number;
  log10(x: number): number;
  log1p(x: number): number;
  sin(x: number): number;
  cos(x: number): number;
  tan(x: number): number;
  asin(x: number): number;
  acos(x: number): number;
  atan(x: number): number;
  sinh(x: number): number;
  cosh(x: number): number;
  tanh(x: number): number;
  asinh(x: number): number;
  acosh(x: number): number;
  atanh(x: number): number;
  min(...values: number[]): number;
  max(...values: number[]): number;
  atan2(y: number, x: number): number;
  hypot(...values: number[]): number;
  imul(x: number, y: number): number;
  pow(base: number, exponent: number): number;
  /** From 0 up to 1. The sequence is the same at each start until `seedRandom` is called. */
  random(): number;
  seedRandom(seed: i64): void;
}

declare const Math: Math;
/** `Math` for `f32`. */
declare const Mathf: Math;
