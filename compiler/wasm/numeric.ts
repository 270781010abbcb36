// Wasm's numeric instructions as operations on words. A 64-bit value is two words, the low one first.
import { SIGNED } from "../ir/arithmetic.ts";
import type { Builder } from "../ir/build.ts";
import { helperFor } from "../ir/helpers.ts";
import type { Condition, Value } from "../ir/ir.ts";

export type Words = Value[];

export interface NumericInstruction {
  operands: 1 | 2;
  lower(builder: Builder, a: Words, b: Words): Words;
}

/** The saturating conversions follow the prefix 0xFC; they are listed here at this plus their own number. */
export const PREFIXED = 0x100;

const SIGN_BIT = -0x80000000;
const CONDITIONS = ["eq", "ne", "lt", "ltu", "gt", "gtu", "le", "leu", "ge", "geu"] as const;
const UNSIGNED = { lt: "ltu", gt: "gtu", le: "leu", ge: "geu" } as const;

const unary = (lower: (builder: Builder, a: Words) => Words): NumericInstruction => ({ operands: 1, lower });
const binary = (lower: NumericInstruction["lower"]): NumericInstruction => ({ operands: 2, lower });
const unaryHelper = (operation: string): NumericInstruction => unary((b, x) => callHelper(b, operation, x));
const binaryHelper = (operation: string): NumericInstruction =>
  binary((b, x, y) => callHelper(b, operation, [...x, ...y]));

export function callHelper(builder: Builder, operation: string, args: Words): Words {
  const { callee, results } = helperFor(operation);
  const call = builder.call(callee, [...args], results);
  return results === 2 ? [call, builder.second(call)] : [call];
}

export function widen(builder: Builder, low: Value, signed: boolean): Words {
  return [low, signed ? builder.binary("sar", low, 31) : builder.value(0)];
}

function compare64(b: Builder, condition: Condition, x: Words, y: Words): Value {
  const order = SIGNED[condition];
  if (order !== "lt" && order !== "gt" && order !== "le" && order !== "ge") {
    return b.compare(condition, b.binary("or", b.binary("xor", x[0], y[0]), b.binary("xor", x[1], y[1])), 0);
  }
  return b.select("eq", x[1], y[1], b.compare(UNSIGNED[order], x[0], y[0]), b.compare(condition, x[1], y[1]));
}

/** `count` is 0 to 64. Of the terms for counts below and above 32, the wrong one shifts all its bits out. */
function shift64(b: Builder, op: "shl" | "shr" | "sar", [low, high]: Words, count: Value): Words {
  const rest = b.binary("sub", 32, count);
  const excess = b.binary("sub", count, 32);
  if (op === "shl") {
    const near = b.binary("or", b.binary("shl", high, count), b.binary("shr", low, rest));
    return [b.binary("shl", low, count), b.binary("or", near, b.binary("shl", low, excess))];
  }
  const near = b.binary("or", b.binary("shr", low, count), b.binary("shl", high, rest));
  const far = b.binary(op, high, excess);
  return [op === "shr" ? b.binary("or", near, far) : b.select("lt", count, 32, near, far), b.binary(op, high, count)];
}

function rotate64(b: Builder, x: Words, leftCount: Value): Words {
  const count = b.binary("and", leftCount, 63);
  const left = shift64(b, "shl", x, count);
  const right = shift64(b, "shr", x, b.binary("sub", 64, count));
  return left.map((word, index) => b.binary("or", word, right[index]));
}

/** Counts zeros in `first`, and on into `second` if that is all zeros. */
function countZeros64(b: Builder, operation: string, first: Value, second: Value): Words {
  const [count] = callHelper(b, operation, [b.select("eq", first, 0, second, first)]);
  return widen(b, b.binary("add", count, b.select("eq", first, 0, 32, 0)), false);
}

function integerInstructions(): [number, NumericInstruction[]][] {
  const compare32 = CONDITIONS.map((condition) => binary((b, [x], [y]) => [b.compare(condition, x, y)]));
  const arithmetic32 = (["add", "sub", "mul", "divs", "divu", "rems", "remu", "and", "or", "xor"] as const).map((op) =>
    binary((b, [x], [y]) => [b.binary(op, x, y)]),
  );
  const shifts = ["shl", "sar", "shr"] as const;
  return [
    [0x45, [unary((b, [x]) => [b.compare("eq", x, 0)]), ...compare32]],
    [0x50, [unary((b, [low, high]) => [b.compare("eq", b.binary("or", low, high), 0)])]],
    [0x51, CONDITIONS.map((condition) => binary((b, x, y) => [compare64(b, condition, x, y)]))],
    [0x67, [...["i32.clz", "i32.ctz", "i32.popcnt"].map(unaryHelper), ...arithmetic32]],
    [0x74, shifts.map((op) => binary((b, [x], [y]) => [b.binary(op, x, b.binary("and", y, 31))]))],
    [
      0x77,
      [
        binary((b, [x], [y]) => [b.binary("ror", x, b.binary("sub", 32, y))]),
        binary((b, [x], [y]) => [b.binary("ror", x, y)]),
        unary((b, [low, high]) => countZeros64(b, "i32.clz", high, low)),
        unary((b, [low, high]) => countZeros64(b, "i32.ctz", low, high)),
        unary((b, x) => {
          const [low, high] = x.map((word) => callHelper(b, "i32.popcnt", [word])[0]);
          return widen(b, b.binary("add", low, high), false);
        }),
      ],
    ],
    [
      0x7c,
      (["add", "sub", "mul"] as const).map((op) =>
        binary((b, x, y) => [b.binary(op, x[0], y[0]), b.wide(`${op}High`, [...x, ...y])]),
      ),
    ],
    [0x7f, ["i64.div_s", "i64.div_u", "i64.rem_s", "i64.rem_u"].map(binaryHelper)],
    [
      0x83,
      (["and", "or", "xor"] as const).map((op) => binary((b, x, y) => x.map((word, at) => b.binary(op, word, y[at])))),
    ],
    [0x86, shifts.map((op) => binary((b, x, [y]) => shift64(b, op, x, b.binary("and", y, 63))))],
    [0x89, [binary((b, x, [y]) => rotate64(b, x, y)), binary((b, x, [y]) => rotate64(b, x, b.binary("sub", 0, y)))]],
    [0xc0, ([1, 2] as const).map((width) => unary((b, [x]) => [b.extend(x, width, true)]))],
    [0xc2, ([1, 2, 4] as const).map((width) => unary((b, [x]) => widen(b, b.extend(x, width, true), true)))],
  ];
}

function floatComparisons(type: string): NumericInstruction[] {
  const swapped = (operation: string): NumericInstruction =>
    binary((b, x, y) => callHelper(b, operation, [...y, ...x]));
  const differs = binary((b, x, y) => [b.compare("eq", callHelper(b, `${type}.eq`, [...x, ...y])[0], 0)]);
  const [lt, le] = [`${type}.lt`, `${type}.le`];
  return [binaryHelper(`${type}.eq`), differs, binaryHelper(lt), swapped(lt), binaryHelper(le), swapped(le)];
}

function floatArithmetic(type: string): NumericInstruction[] {
  const top = (x: Words): Value => x[x.length - 1];
  return [
    unary((b, x) => x.with(-1, b.binary("and", top(x), ~SIGN_BIT))),
    unary((b, x) => x.with(-1, b.binary("xor", top(x), SIGN_BIT))),
    ...["ceil", "floor", "trunc", "nearest", "sqrt"].map((name) => unaryHelper(`${type}.${name}`)),
    ...["add", "sub", "mul", "div", "min", "max"].map((name) => binaryHelper(`${type}.${name}`)),
    binary((b, x, y) =>
      x.with(-1, b.binary("or", b.binary("and", top(x), ~SIGN_BIT), b.binary("and", top(y), SIGN_BIT))),
    ),
  ];
}

function conversions(): [number, NumericInstruction[]][] {
  const truncations = (type: string): NumericInstruction[] =>
    ["f32_s", "f32_u", "f64_s", "f64_u"].map((from) => unaryHelper(`${type}.trunc_sat_${from}`));
  const converts = (type: string): NumericInstruction[] =>
    ["i32_s", "i32_u", "i64_s", "i64_u"].map((from) => unaryHelper(`${type}.convert_${from}`));
  const reinterpret = unary((_, x) => x);
  return [
    [0xa7, [unary((_, [low]) => [low]), ...truncations("i32")]],
    [0xac, [unary((b, [x]) => widen(b, x, true)), unary((b, [x]) => widen(b, x, false)), ...truncations("i64")]],
    [0xb2, [...converts("f32"), unaryHelper("f32.demote_f64"), ...converts("f64"), unaryHelper("f64.promote_f32")]],
    [0xbc, [reinterpret, reinterpret, reinterpret, reinterpret]],
    [PREFIXED, [...truncations("i32"), ...truncations("i64")]],
  ];
}

/** By opcode. Each entry above is a run of consecutive opcodes. */
export const NUMERIC_INSTRUCTIONS: ReadonlyMap<number, NumericInstruction> = new Map(
  [
    ...integerInstructions(),
    [0x5b, [...floatComparisons("f32"), ...floatComparisons("f64")]] as const,
    [0x8b, [...floatArithmetic("f32"), ...floatArithmetic("f64")]] as const,
    ...conversions(),
  ].flatMap(([first, run]) => run.map((instruction, index) => [first + index, instruction] as const)),
);
