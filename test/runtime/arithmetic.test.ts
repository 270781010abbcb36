// Each arithmetic routine against V8 running the wasm instruction that it stands for.
import binaryen from "binaryen";
import { describe, expect, it } from "vitest";
import { Random } from "../support/random.ts";
import { callEach, routineNamed } from "./machine.ts";
import { edgeValues, randomOperands } from "./operands.ts";

/** GBATS_CASES=100000 makes a longer check of it. */
const RANDOM_CASES = Number(process.env.GBATS_CASES ?? 2000);

const OPERATIONS = [
  ...["i32", "i64"].flatMap((type) => ["div_s", "div_u"].map((name) => [`${type}.${name}`, type, 2, type])),
  ...["rem_s", "rem_u"].map((name) => [`i64.${name}`, "i64", 2, "i64"]),
  ...["clz", "ctz", "popcnt"].map((name) => [`i32.${name}`, "i32", 1, "i32"]),
  ...["f32", "f64"].flatMap((float) => [
    ...["add", "sub", "mul", "div", "min", "max"].map((name) => [`${float}.${name}`, float, 2, float]),
    ...["eq", "lt", "le"].map((name) => [`${float}.${name}`, float, 2, "i32"]),
    ...["sqrt", "ceil", "floor", "trunc", "nearest"].map((name) => [`${float}.${name}`, float, 1, float]),
    ...["i32", "i64"].flatMap((integer) =>
      ["s", "u"].flatMap((sign) => [
        [`${float}.convert_${integer}_${sign}`, integer, 1, float],
        [`${integer}.trunc_sat_${float}_${sign}`, float, 1, integer],
      ]),
    ),
  ]),
  ["f32.demote_f64", "f64", 1, "f32"],
  ["f64.promote_f32", "f32", 1, "f64"],
];

const isWide = (type) => type.endsWith("64");
const wordsOf = (type, bits) =>
  (isWide(type) ? [bits, bits >> 32n] : [bits]).map((word) => Number(BigInt.asIntN(32, word)));

/** Operands are in memory at 0 and 8 and the result at 16, so that no bit passes through a JavaScript number. */
function instantiate() {
  const functions = [...OPERATIONS, ["i32.rem_s", "i32", 2, "i32"], ["i32.rem_u", "i32", 2, "i32"]].map(
    ([name, from, count, to]) =>
      `(func (export "${name}") (${to}.store (i32.const 16)
        (${name} (${from}.load (i32.const 0)) ${count === 2 ? `(${from}.load (i32.const 8))` : ""})))`,
  );
  const module = binaryen.parseText(`(module (memory (export "memory") 1) ${functions.join("\n")})`);
  return new WebAssembly.Instance(new WebAssembly.Module(module.emitBinary())).exports;
}

const wasm = instantiate();
const cells = new BigUint64Array(wasm.memory.buffer);

function expected(name, to, operands) {
  cells.set(operands);
  if (/^i...(div|rem)/.test(name)) {
    // Where wasm traps, a zero divisor gives zero and an overflow wraps.
    const bits = isWide(to) ? 64n : 32n;
    if (operands[1] === 0n) return wordsOf(to, 0n);
    if (name.endsWith("div_s") && operands[1] === (1n << bits) - 1n) return wordsOf(to, -operands[0]);
  }
  wasm[name]();
  return wordsOf(to, cells[2]);
}

/** Every NaN comes out as the one that the compiler's own arithmetic gives. */
function canonical(type, words) {
  if (type === "f32" && (words[0] & 0x7fffffff) > 0x7f800000) return [0x7fc00000];
  if (type === "f64" && (words[1] & 0x7fffffff) + Number(words[0] !== 0) > 0x7ff00000) return [0, 0x7ff80000];
  return words;
}

describe("arithmetic routines", () => {
  it.each(OPERATIONS)("%s", (name, from, count, to) => {
    const edges = edgeValues(from, count === 1);
    const random = new Random(1);
    const cases = [
      ...(count === 1 ? edges.map((a) => [a]) : edges.flatMap((a) => edges.map((b) => [a, b]))),
      ...Array.from({ length: RANDOM_CASES }, () => randomOperands(random, from).slice(0, count)),
    ];
    const routine = `__gbats_${name.replace(".", "_")}`;
    const inputs = cases.map((operands) => operands.flatMap((bits) => wordsOf(from, bits)));
    const calls = callEach(routine, inputs);
    const kept = [1, 2, 3].filter((register) => !(routineNamed(routine).changes & (1 << register)));
    expect(kept.filter((at) => calls.some(({ words }, index) => words[at] !== (inputs[index][at] ?? 0)))).toEqual([]);
    const wrong = cases.flatMap((operands, index) => {
      const words = canonical(to, expected(name, to, operands));
      if (name.startsWith("i32.div")) words.push(...expected(name.replace("div", "rem"), to, operands));
      const actual = calls[index].words.slice(0, words.length);
      const hex = (values) => values.map((value) => (typeof value === "bigint" ? value : value >>> 0).toString(16));
      return actual.every((word, at) => word === words[at])
        ? []
        : [`${hex(operands)}: ${hex(actual)}, not ${hex(words)}`];
    });
    expect(wrong.slice(0, 5)).toEqual([]);
  });
});
