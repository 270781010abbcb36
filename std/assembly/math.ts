
// This file is AssemblyScript. The compiler adds it to the end of AssemblyScript's math.ts, and std/math.ts calls it.

@global function seed(): f64 { return 1; }

// These keep their work in variables. Each call puts back what it found, so an interrupt handler may use them too.
function keeping(result: f64, y0: f64, y1: f64, tail: u64): f64 {
  rempio2_y0 = y0;
  rempio2_y1 = y1;
  res128_hi = tail;
  return result;
}

function keepingSingle(result: f32, y: f64): f32 {
  rempio2f_y = y;
  return result;
}

@global function __as_cos(x: f64): f64 { const y0 = rempio2_y0, y1 = rempio2_y1, tail = res128_hi; return keeping(NativeMath.cos(x), y0, y1, tail); }
@global function __as_cosf(x: f32): f32 { const y = rempio2f_y; return keepingSingle(NativeMathf.cos(x), y); }
@global function __as_sin(x: f64): f64 { const y0 = rempio2_y0, y1 = rempio2_y1, tail = res128_hi; return keeping(NativeMath.sin(x), y0, y1, tail); }
@global function __as_sinf(x: f32): f32 { const y = rempio2f_y; return keepingSingle(NativeMathf.sin(x), y); }
@global function __as_tan(x: f64): f64 { const y0 = rempio2_y0, y1 = rempio2_y1, tail = res128_hi; return keeping(NativeMath.tan(x), y0, y1, tail); }
@global function __as_tanf(x: f32): f32 { const y = rempio2f_y; return keepingSingle(NativeMathf.tan(x), y); }

@global function __as_acos(x: f64): f64 { return NativeMath.acos(x); }
@global function __as_acosf(x: f32): f32 { return NativeMathf.acos(x); }
@global function __as_acosh(x: f64): f64 { return NativeMath.acosh(x); }
@global function __as_acoshf(x: f32): f32 { return NativeMathf.acosh(x); }
@global function __as_asin(x: f64): f64 { return NativeMath.asin(x); }
@global function __as_asinf(x: f32): f32 { return NativeMathf.asin(x); }
@global function __as_asinh(x: f64): f64 { return NativeMath.asinh(x); }
@global function __as_asinhf(x: f32): f32 { return NativeMathf.asinh(x); }
@global function __as_atan(x: f64): f64 { return NativeMath.atan(x); }
@global function __as_atanf(x: f32): f32 { return NativeMathf.atan(x); }
@global function __as_atanh(x: f64): f64 { return NativeMath.atanh(x); }
@global function __as_atanhf(x: f32): f32 { return NativeMathf.atanh(x); }
@global function __as_cbrt(x: f64): f64 { return NativeMath.cbrt(x); }
@global function __as_cbrtf(x: f32): f32 { return NativeMathf.cbrt(x); }
@global function __as_cosh(x: f64): f64 { return NativeMath.cosh(x); }
@global function __as_coshf(x: f32): f32 { return NativeMathf.cosh(x); }
@global function __as_exp(x: f64): f64 { return NativeMath.exp(x); }
@global function __as_expf(x: f32): f32 { return NativeMathf.exp(x); }
@global function __as_expm1(x: f64): f64 { return NativeMath.expm1(x); }
@global function __as_expm1f(x: f32): f32 { return NativeMathf.expm1(x); }
@global function __as_log(x: f64): f64 { return NativeMath.log(x); }
@global function __as_logf(x: f32): f32 { return NativeMathf.log(x); }
@global function __as_log10(x: f64): f64 { return NativeMath.log10(x); }
@global function __as_log10f(x: f32): f32 { return NativeMathf.log10(x); }
@global function __as_log1p(x: f64): f64 { return NativeMath.log1p(x); }
@global function __as_log1pf(x: f32): f32 { return NativeMathf.log1p(x); }
@global function __as_log2(x: f64): f64 { return NativeMath.log2(x); }
@global function __as_log2f(x: f32): f32 { return NativeMathf.log2(x); }
@global function __as_sinh(x: f64): f64 { return NativeMath.sinh(x); }
@global function __as_sinhf(x: f32): f32 { return NativeMathf.sinh(x); }
@global function __as_tanh(x: f64): f64 { return NativeMath.tanh(x); }
@global function __as_tanhf(x: f32): f32 { return NativeMathf.tanh(x); }
@global function __as_atan2(x: f64, y: f64): f64 { return NativeMath.atan2(x, y); }
@global function __as_atan2f(x: f32, y: f32): f32 { return NativeMathf.atan2(x, y); }
@global function __as_pow(x: f64, y: f64): f64 { return NativeMath.pow(x, y); }
@global function __as_powf(x: f32, y: f32): f32 { return NativeMathf.pow(x, y); }
@global function __as_mod(x: f64, y: f64): f64 { return NativeMath.mod(x, y); }
@global function __as_modf(x: f32, y: f32): f32 { return NativeMathf.mod(x, y); }
@global function __as_random(): f64 { return NativeMath.random(); }
@global function __as_randomf(): f32 { return NativeMathf.random(); }
@global function __as_seedRandom(seed: i64): void { NativeMath.seedRandom(seed); }
