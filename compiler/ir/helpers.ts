// The pure routines of crt0/ that stand in for wasm operations, with what each computes.
import { evaluateBinary, trailingZeros } from "./arithmetic.ts";
import type { Callee, External, Range } from "./ir.ts";

export interface Helper {
  readonly callee: External;
  /** Words returned. */
  readonly results: number;
  /** Of the first result word, where less than any word. */
  readonly range?: Range;
  /** From argument words to result words. */
  readonly evaluate: (words: number[]) => number[];
}

interface Format<T> {
  readonly words: number;
  read(words: number[], at: number): T;
  write(value: T): number[];
}

const TRUTH: Range = { min: 0, max: 1, zeros: ~1 };
const BIT_COUNT: Range = { min: 0, max: 32, zeros: ~63 };

const scratch = new DataView(new ArrayBuffer(8));

const i32: Format<number> = { words: 1, read: (words, at) => words[at], write: (value) => [value | 0] };
const i64: Format<bigint> = {
  words: 2,
  read: (words, at) => (BigInt(words[at + 1]) << 32n) | BigInt(words[at] >>> 0),
  write: (value) => [Number(BigInt.asIntN(32, value)), Number(BigInt.asIntN(32, value >> 32n))],
};
const f32: Format<number> = {
  words: 1,
  read(words, at) {
    scratch.setInt32(0, words[at]);
    return scratch.getFloat32(0);
  },
  write(value) {
    scratch.setFloat32(0, value);
    // The host's NaN has a sign that depends on its CPU, and builds must not.
    return [Number.isNaN(value) ? 0x7fc00000 : scratch.getInt32(0)];
  },
};
const f64: Format<number> = {
  words: 2,
  read(words, at) {
    scratch.setInt32(0, words[at + 1]);
    scratch.setInt32(4, words[at]);
    return scratch.getFloat64(0);
  },
  write(value) {
    scratch.setFloat64(0, value);
    return Number.isNaN(value) ? [0, 0x7ff80000] : [scratch.getInt32(4), scratch.getInt32(0)];
  },
};

function describeHelpers(): Map<string, Helper> {
  const all = new Map<string, Helper>();
  const define = (operation: string, results: number, evaluate: Helper["evaluate"]): void => {
    const name = routineName(operation);
    const range = /\.(eq|lt|le)$/.test(operation)
      ? TRUTH
      : /\.(clz|ctz|popcnt)$/.test(operation)
        ? BIT_COUNT
        : undefined;
    all.set(name, { callee: { kind: "external", name }, results, range, evaluate });
  };
  const unary = <A, R>(operation: string, from: Format<A>, to: Format<R>, run: (a: A) => R): void =>
    define(operation, to.words, (words) => to.write(run(from.read(words, 0))));
  const binary = <A, R>(operation: string, from: Format<A>, to: Format<R>, run: (a: A, b: A) => R): void =>
    define(operation, to.words, (words) => to.write(run(from.read(words, 0), from.read(words, from.words))));

  define("i32.div_s", 2, ([a, b]) => [evaluateBinary("divs", a, b), evaluateBinary("rems", a, b)]);
  define("i32.div_u", 2, ([a, b]) => [evaluateBinary("divu", a, b), evaluateBinary("remu", a, b)]);
  unary("i32.clz", i32, i32, Math.clz32);
  unary("i32.ctz", i32, i32, trailingZeros);
  unary("i32.popcnt", i32, i32, (a) => (a >>> 0).toString(2).replaceAll("0", "").length);
  binary("i64.div_s", i64, i64, (a, b) => (b ? a / b : 0n));
  binary("i64.rem_s", i64, i64, (a, b) => (b ? a % b : 0n));
  binary("i64.div_u", i64, i64, (a, b) => (b ? unsigned(a) / unsigned(b) : 0n));
  binary("i64.rem_u", i64, i64, (a, b) => (b ? unsigned(a) % unsigned(b) : 0n));
  unary("f32.demote_f64", f64, f32, (a) => a);
  unary("f64.promote_f32", f32, f64, (a) => a);

  // A double holds more than twice a float's digits, so rounding its result again gives the float's own result.
  for (const [type, float, fromInteger] of [
    ["f32", f32, roundToOdd],
    ["f64", f64, Number],
  ] as const) {
    binary(`${type}.add`, float, float, (a, b) => a + b);
    binary(`${type}.sub`, float, float, (a, b) => a - b);
    binary(`${type}.mul`, float, float, (a, b) => a * b);
    binary(`${type}.div`, float, float, (a, b) => a / b);
    binary(`${type}.min`, float, float, Math.min);
    binary(`${type}.max`, float, float, Math.max);
    binary(`${type}.eq`, float, i32, (a, b) => Number(a === b));
    binary(`${type}.lt`, float, i32, (a, b) => Number(a < b));
    binary(`${type}.le`, float, i32, (a, b) => Number(a <= b));
    unary(`${type}.sqrt`, float, float, Math.sqrt);
    unary(`${type}.ceil`, float, float, Math.ceil);
    unary(`${type}.floor`, float, float, Math.floor);
    unary(`${type}.trunc`, float, float, Math.trunc);
    unary(`${type}.nearest`, float, float, nearest);
    unary(`${type}.convert_i32_s`, i32, float, (a) => a);
    unary(`${type}.convert_i32_u`, i32, float, (a) => a >>> 0);
    unary(`${type}.convert_i64_s`, i64, float, (a) => fromInteger(a));
    unary(`${type}.convert_i64_u`, i64, float, (a) => fromInteger(unsigned(a)));
    unary(`i32.trunc_sat_${type}_s`, float, i32, (a) => Number(saturate(a, -(2n ** 31n), 2n ** 31n - 1n)));
    unary(`i32.trunc_sat_${type}_u`, float, i32, (a) => Number(saturate(a, 0n, 2n ** 32n - 1n)));
    unary(`i64.trunc_sat_${type}_s`, float, i64, (a) => saturate(a, -(2n ** 63n), 2n ** 63n - 1n));
    unary(`i64.trunc_sat_${type}_u`, float, i64, (a) => saturate(a, 0n, 2n ** 64n - 1n));
  }
  return all;
}

function unsigned(value: bigint): bigint {
  return BigInt.asUintN(64, value);
}

function saturate(value: number, min: bigint, max: bigint): bigint {
  if (Number.isNaN(value)) return 0n;
  return value <= min ? min : value >= max ? max : BigInt(Math.trunc(value));
}

function nearest(value: number): number {
  const rounded = Math.round(value);
  return Math.abs(value % 1) === 0.5 && rounded % 2 !== 0 ? rounded - 1 : rounded;
}

/** A double that rounds to the same float as the integer does: the bits that it cannot hold survive as one bit. */
function roundToOdd(value: bigint): number {
  if (value < 0n) return -roundToOdd(-value);
  return Number(value < 2n ** 53n || (value & 0x7ffn) === 0n ? value : (value & ~0x7ffn) | 0x800n);
}

function routineName(operation: string): string {
  return `__gbats_${operation.replace(".", "_")}`;
}

const HELPERS: ReadonlyMap<string, Helper> = describeHelpers();

/** The routine for a wasm operation such as `f32.add`. */
export function helperFor(operation: string): Helper {
  const helper = HELPERS.get(routineName(operation));
  if (!helper) throw new Error(`no routine for ${operation}`);
  return helper;
}

/** Present if a call of this depends on nothing but its arguments and has no effect. */
export function asHelper(callee: Callee): Helper | undefined {
  return callee.kind === "external" ? HELPERS.get(callee.name) : undefined;
}
