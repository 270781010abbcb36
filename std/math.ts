// Math. The compiler itself carries out a direct call of those that integers can do, so here they call themselves.
import { __get, __holdsMachineNumbers, __isFixed, __panic, __within, type AnyNumber } from "./intrinsics";
import { fixedAngle, fixedHypotenuse, fixedSine } from "./runtime/fixed";
import * as float from "./transcendental";

function raw(value: AnyNumber): i32 {
  "use inline";
  return changetype<i32>(value as fx32);
}

export class Math {
  static readonly E = 2.718281828459045;
  static readonly LN2 = 0.6931471805599453;
  static readonly LN10 = 2.302585092994046;
  static readonly LOG2E = 1.4426950408889634;
  static readonly LOG10E = 0.4342944819032518;
  static readonly PI = 3.141592653589793;
  static readonly SQRT1_2 = 0.7071067811865476;
  static readonly SQRT2 = 1.4142135623730951;

  static abs(x: AnyNumber): AnyNumber {
    return Math.abs(x);
  }

  static ceil(x: AnyNumber): AnyNumber {
    return Math.ceil(x);
  }

  static floor(x: AnyNumber): AnyNumber {
    return Math.floor(x);
  }

  static round(x: AnyNumber): AnyNumber {
    return Math.round(x);
  }

  static sign(x: AnyNumber): AnyNumber {
    return Math.sign(x);
  }

  static sqrt(x: AnyNumber): AnyNumber {
    return Math.sqrt(x);
  }

  static trunc(x: AnyNumber): AnyNumber {
    return Math.trunc(x);
  }

  static imul(x: AnyNumber, y: AnyNumber): AnyNumber {
    return Math.imul(x, y);
  }

  static pow(x: AnyNumber, y: AnyNumber): AnyNumber {
    return Math.pow(x, y);
  }

  static min(...values: AnyNumber[]): AnyNumber {
    if (values.length == 0) return ofNone(values, Infinity as never);
    let best = +__get(values, 0) as AnyNumber;
    for (const value of values) best = Math.min(best, value);
    return best;
  }

  static min$2(x: AnyNumber, y: AnyNumber): AnyNumber {
    return Math.min(x, y);
  }

  static max(...values: AnyNumber[]): AnyNumber {
    if (values.length == 0) return ofNone(values, -Infinity as never);
    let best = +__get(values, 0) as AnyNumber;
    for (const value of values) best = Math.max(best, value);
    return best;
  }

  static max$2(x: AnyNumber, y: AnyNumber): AnyNumber {
    return Math.max(x, y);
  }

  static clz32(x: AnyNumber): i32 {
    return clz<i32>(x | 0);
  }

  static fround(x: f32): number {
    return x;
  }

  static random(): number {
    return __within(float.__as_random(), 0, 0.9999999999999999);
  }

  static seedRandom(seed: i64): void {
    float.__as_seedRandom(seed);
  }

  static sin(x: AnyNumber): unknown {
    return __isFixed(x) ? changetype<fx32>(fixedSine(raw(x), 0)) : __within(float.__as_sin(x), -1, 1, x);
  }

  static cos(x: AnyNumber): unknown {
    return __isFixed(x) ? changetype<fx32>(fixedSine(raw(x), 1)) : __within(float.__as_cos(x), -1, 1, x);
  }

  static tan(x: AnyNumber): unknown {
    return __isFixed(x) ? (Math.sin(x) as fx32) / (Math.cos(x) as fx32) : float.__as_tan(x);
  }

  static atan2(y: AnyNumber, x: AnyNumber): unknown {
    return __isFixed(x) || __isFixed(y) ? changetype<fx32>(fixedAngle(raw(y), raw(x))) : float.__as_atan2(y, x);
  }

  static hypot$2(x: AnyNumber, y: AnyNumber): unknown {
    return __isFixed(x) || __isFixed(y) ? changetype<fx32>(fixedHypotenuse(raw(x), raw(y))) : hypotenuse([x, y]);
  }

  static hypot(...values: AnyNumber[]): unknown {
    const length = hypotenuse(values);
    return __isFixed(values[0]) ? (length as fx32) : length;
  }

  static acos(x: AnyNumber): unknown {
    return like(x, float.__as_acos(x));
  }

  static acosh(x: AnyNumber): unknown {
    return like(x, float.__as_acosh(x));
  }

  static asin(x: AnyNumber): unknown {
    return like(x, float.__as_asin(x));
  }

  static asinh(x: AnyNumber): unknown {
    return like(x, float.__as_asinh(x));
  }

  static atan(x: AnyNumber): unknown {
    return like(x, float.__as_atan(x));
  }

  static atanh(x: AnyNumber): unknown {
    return like(x, float.__as_atanh(x));
  }

  static cbrt(x: AnyNumber): unknown {
    return like(x, float.__as_cbrt(x));
  }

  static cosh(x: AnyNumber): unknown {
    return like(x, float.__as_cosh(x));
  }

  static exp(x: AnyNumber): unknown {
    return like(x, float.__as_exp(x));
  }

  static expm1(x: AnyNumber): unknown {
    return like(x, float.__as_expm1(x));
  }

  static log(x: AnyNumber): unknown {
    return like(x, float.__as_log(x));
  }

  static log10(x: AnyNumber): unknown {
    return like(x, float.__as_log10(x));
  }

  static log1p(x: AnyNumber): unknown {
    return like(x, float.__as_log1p(x));
  }

  static log2(x: AnyNumber): unknown {
    return like(x, float.__as_log2(x));
  }

  static sinh(x: AnyNumber): unknown {
    return like(x, float.__as_sinh(x));
  }

  static tanh(x: AnyNumber): unknown {
    return like(x, float.__as_tanh(x));
  }
}

/** A function of an `fx32` gives one. */
function like(model: AnyNumber, result: number): unknown {
  "use inline";
  return __isFixed(model) ? (result as fx32) : result;
}

/** No machine integer is infinite. */
function ofNone(values: AnyNumber[], infinity: AnyNumber): AnyNumber {
  return __holdsMachineNumbers(values) ? __panic("no integer is the least or greatest of an empty list") : infinity;
}

/** Scaled by the largest, and summed with what each addition loses carried to the next, as Node does it. */
function hypotenuse(values: readonly AnyNumber[]): number {
  let largest = 0.0;
  for (const value of values) {
    if (Math.abs(value) == Infinity) return Infinity;
    largest = Math.max(largest as AnyNumber, Math.abs(value));
  }
  if (!(largest > 0)) return largest;
  let [sum, lost] = [0.0, 0.0];
  for (const value of values) {
    const term = ((value as number) / largest) * ((value as number) / largest) - lost;
    lost = sum + term - sum - term;
    sum += term;
  }
  return Math.sqrt(sum as AnyNumber) * largest;
}

/** Math for `f32`. */
export class Mathf {
  static readonly E: f32 = Math.E;
  static readonly LN2: f32 = Math.LN2;
  static readonly LN10: f32 = Math.LN10;
  static readonly LOG2E: f32 = Math.LOG2E;
  static readonly LOG10E: f32 = Math.LOG10E;
  static readonly PI: f32 = Math.PI;
  static readonly SQRT1_2: f32 = Math.SQRT1_2;
  static readonly SQRT2: f32 = Math.SQRT2;

  static abs(x: f32): f32 {
    return Math.abs(x as never);
  }

  static ceil(x: f32): f32 {
    return Math.ceil(x as never);
  }

  static floor(x: f32): f32 {
    return Math.floor(x as never);
  }

  static round(x: f32): f32 {
    return Math.round(x as never);
  }

  static sign(x: f32): f32 {
    return Math.sign(x as never);
  }

  static sqrt(x: f32): f32 {
    return sqrt<f32>(x);
  }

  static trunc(x: f32): f32 {
    return Math.trunc(x as never);
  }

  static min(x: f32, y: f32): f32 {
    return Math.min(x as never, y as never);
  }

  static max(x: f32, y: f32): f32 {
    return Math.max(x as never, y as never);
  }

  static imul(x: f32, y: f32): f32 {
    return Math.imul(x as never, y as never);
  }

  static pow(x: f32, y: f32): f32 {
    return x ** y;
  }

  static hypot(x: f32, y: f32): f32 {
    return Math.sqrt(((x as f64) * x + (y as f64) * y) as never);
  }

  static atan2(y: f32, x: f32): f32 {
    return float.__as_atan2f(y, x);
  }

  static fround(x: f32): f32 {
    return x;
  }

  static clz32(x: f32): f32 {
    return clz<i32>(x | 0);
  }

  static random(): f32 {
    return float.__as_randomf();
  }

  static seedRandom(seed: i64): void {
    float.__as_seedRandom(seed);
  }

  static acos(x: f32): f32 {
    return float.__as_acosf(x);
  }

  static acosh(x: f32): f32 {
    return float.__as_acoshf(x);
  }

  static asin(x: f32): f32 {
    return float.__as_asinf(x);
  }

  static asinh(x: f32): f32 {
    return float.__as_asinhf(x);
  }

  static atan(x: f32): f32 {
    return float.__as_atanf(x);
  }

  static atanh(x: f32): f32 {
    return float.__as_atanhf(x);
  }

  static cbrt(x: f32): f32 {
    return float.__as_cbrtf(x);
  }

  static cos(x: f32): f32 {
    return float.__as_cosf(x);
  }

  static cosh(x: f32): f32 {
    return float.__as_coshf(x);
  }

  static exp(x: f32): f32 {
    return float.__as_expf(x);
  }

  static expm1(x: f32): f32 {
    return float.__as_expm1f(x);
  }

  static log(x: f32): f32 {
    return float.__as_logf(x);
  }

  static log10(x: f32): f32 {
    return float.__as_log10f(x);
  }

  static log1p(x: f32): f32 {
    return float.__as_log1pf(x);
  }

  static log2(x: f32): f32 {
    return float.__as_log2f(x);
  }

  static sin(x: f32): f32 {
    return float.__as_sinf(x);
  }

  static sinh(x: f32): f32 {
    return float.__as_sinhf(x);
  }

  static tan(x: f32): f32 {
    return float.__as_tanf(x);
  }

  static tanh(x: f32): f32 {
    return float.__as_tanhf(x);
  }
}
