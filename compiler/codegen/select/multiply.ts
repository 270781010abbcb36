// Products. The multiplier takes one cycle for each significant byte of one factor.
import { isPowerOfTwo, lowMask, trailingZeros } from "../../ir/arithmetic.ts";
import type { Binary, Value } from "../../ir/ir.ts";
import { Operation } from "../machine.ts";
import { literalCost } from "../target.ts";
import { provideLowWord, shiftAmount } from "./arithmetic.ts";
import { type Selector, constantOf } from "./selector.ts";

/** Turns the product so far, p, into a larger multiple of x. */
type Recipe = {
  kind: "p<<n" | "(p<<n)+x" | "(p<<n)-x" | "x-(p<<n)" | "(p<<n)+p" | "(p<<n)-p" | "p+(x<<n)";
  n: number;
}[];

export function selectMultiply(selector: Selector, instruction: Binary): number {
  const x = selector.register(instruction.args[0]);
  const constant = constantOf(instruction.args[1]);
  if (constant === 0) return selector.number(0);
  if (constant === -1) return selector.withImmediate("rsb", x, 0);
  const recipe = recipeFor(selector, instruction);
  if (!recipe) return multiplyRegisters(selector, instruction.args);
  let p = x;
  for (const { kind, n } of recipe) {
    const shifted = selector.shifted(kind === "p+(x<<n)" ? x : p, "lsl", n);
    if (kind === "p<<n") p = shifted;
    else if (kind === "x-(p<<n)") p = selector.binary("sub", x, shifted);
    else if (kind === "p+(x<<n)") p = selector.binary("add", p, shifted);
    else p = selector.binary(kind.includes("+") ? "add" : "sub", shifted, kind.endsWith("x") ? x : p);
  }
  return p;
}

export function needsMultiplier(selector: Selector, product: Value): boolean {
  return recipeFor(selector, product) === undefined;
}

/** Shifts and additions, if they beat the multiplier. */
function recipeFor(selector: Selector, product: Value): Recipe | undefined {
  const constant = constantOf(product.args[1]);
  if (constant === undefined || constant === 0) return undefined;
  const zeros = trailingZeros(constant);
  const shift: Recipe = zeros > 0 ? [{ kind: "p<<n", n: zeros }] : [];
  if (isPowerOfTwo(constant)) return shift;
  const setUp = selector.inLoop ? 0 : literalCost(selector.fn.target, { addend: constant });
  // In the cartridge, the prefetch buffer fills while the multiplier works.
  const budget = selector.thumb
    ? Math.floor((setUp + (selector.usersOf(product.args[0]).length > 1 && selector.inLoop ? 2 : 1) - shift.length) / 2)
    : Math.min(1 + significantBytes(product.args[1]) + Math.min(setUp, 1), 4) - (zeros > 0 && setUp > 0 ? 1 : 0);
  for (let steps = 1; steps <= Math.min(budget, selector.thumb ? 2 : 3); steps++) {
    const recipe = oddRecipe(constant >> zeros, steps);
    if (recipe) return [...recipe, ...shift];
  }
  return undefined;
}

function oddRecipe(value: number, steps: number): Recipe | undefined {
  if (value === 1) return [];
  if (steps === 0) return undefined;
  for (const [kind, rest] of [
    ["(p<<n)+x", value - 1],
    ["(p<<n)-x", value + 1],
    ["x-(p<<n)", 1 - value],
  ] as const) {
    const n = trailingZeros(rest);
    const before = n < 32 ? oddRecipe(rest >> n, steps - 1) : undefined;
    if (before) return [...before, { kind, n }];
  }
  if (steps === 1) return undefined;
  for (let n = 1; 2 ** n <= Math.abs(value); n++) {
    for (const [kind, factor] of [
      ["(p<<n)+p", 2 ** n + 1],
      ["(p<<n)-p", 2 ** n - 1],
    ] as const) {
      const before = factor > 1 && value % factor === 0 ? oddRecipe(value / factor, steps - 1) : undefined;
      if (before) return [...before, { kind, n }];
    }
  }
  const n = 31 - Math.clz32(value);
  return value > 0 ? oddRecipe(value - 2 ** n, steps - 1)?.concat({ kind: "p+(x<<n)", n }) : undefined;
}

export function multiplyRegisters(selector: Selector, factors: Value[], addend?: number): number {
  const { uses, commutes } = orderFactors(selector, factors);
  if (addend !== undefined) uses.push(addend);
  return product(selector, uses, commutes);
}

function product(selector: Selector, uses: number[], commutes = true): number {
  const result = selector.fresh();
  selector.emit(new Operation("mul", [result], uses)).commutes = (commutes || selector.thumb) && uses[0] !== uses[1];
  return result;
}

function orderFactors(selector: Selector, [a, b]: Value[]): { uses: number[]; commutes: boolean } {
  const difference = significantBytes(a) - significantBytes(b);
  const ordered = difference < 0 ? [b, a] : [a, b];
  return { uses: ordered.map((value) => selector.register(value)), commutes: difference === 0 };
}

function significantBytes(value: Value): number {
  return Math.max(1, Math.ceil(significantBits(value, 4) / 8));
}

/** A guess at how many bits of `value` differ from its sign. Only speed depends on it. */
function significantBits(value: Value, depth: number): number {
  if (value.op === "constant") return 32 - Math.clz32(value.value ^ (value.value >> 31));
  if (value.op === "load" && value.width < 4) return value.width * 8;
  if (value.op === "compare") return 1;
  // Most numbers in a game are small, so one that nothing is known about ranks before one that is known to be large.
  const unknown = 24;
  if (depth === 0) return unknown;
  const of = (index: number) => significantBits(value.args[index], depth - 1);
  switch (value.op) {
    case "and":
      return (constantOf(value.args[1]) ?? -1) >= 0 ? Math.min(of(0), of(1)) : of(0);
    case "shr":
    case "sar":
      return Math.min(32 - (shiftAmount(value) ?? 0), value.args[0].op === "shl" ? 32 : of(0));
    case "shl":
      return Math.min(32, of(0) + (shiftAmount(value) ?? 0));
    case "mul":
      return Math.min(32, of(0) + of(1));
    case "add":
    case "sub":
    case "or":
    case "xor":
      return Math.max(of(0), of(1));
    case "select":
      return Math.max(of(2), of(3));
    case "phi": {
      // A counter is about as large as its start and its steps.
      const parts = value.args.flatMap((arg) => (arg.op === "add" && arg.args[0] === value ? [arg.args[1]] : [arg]));
      return parts.length > 4 ? unknown : Math.max(9, ...parts.map((part) => significantBits(part, depth - 1)));
    }
    default:
      return unknown;
  }
}

export function selectMultiplyHigh(selector: Selector, instruction: Binary): number {
  const signed = instruction.op === "mulhs";
  const [a, b] = instruction.args;
  if (selector.thumb) return multiplyHalves(selector, a, b, signed);
  const [low, high] = [selector.fresh(), selector.fresh()];
  selector.emit(new Operation(signed ? "smull" : "umull", [low, high], orderFactors(selector, [a, b]).uses));
  provideLowWord(selector, "mul", a, b, low);
  return high;
}

/** Thumb has no long multiply, and four short ones take less time than a visit to ARM state. */
function multiplyHalves(selector: Selector, a: Value, b: Value, signed: boolean): number {
  const top = (register: number) => selector.shifted(register, signed ? "asr" : "lsr", 16);
  const times = (x: number, y: number) => product(selector, [x, y]);
  const plus = (x: number, y: number) => selector.binary("add", x, y);
  const [aLow, aHigh = selector.number(0)] = splitFactor(selector, a, 16, signed);
  const [bLow, bHigh] = splitFactor(selector, b, 16, signed);
  const middle = plus(selector.shifted(times(aLow, bLow), "lsr", 16), times(aHigh, bLow));
  if (bHigh === undefined) return top(middle);
  const carried = top(plus(times(aLow, bHigh), lowBits(selector, middle, 16)));
  return plus(plus(carried, top(middle)), times(aHigh, bHigh));
}

/**
 * Bits `amount` and up of a 64-bit product, if `low` and `high` are the words of one. With each factor split at that
 * bit, `(a * b) >> n` is `aHigh * b + aLow * bHigh + (aLow * bLow >> n)`, and only the last product must not overflow.
 */
export function scaledProduct(selector: Selector, low: Value, high: Value, amount: number): number | undefined {
  if (low.op !== "mul" || (high.op !== "mulhs" && high.op !== "mulhu") || amount > 16) return undefined;
  const [a, b] = high.args;
  if (!(low.args[0] === a && low.args[1] === b) && !(low.args[0] === b && low.args[1] === a)) return undefined;
  const signed = high.op === "mulhs";
  const [aLow, aHigh = selector.number(0)] = splitFactor(selector, a, amount, signed);
  const constant = constantOf(b);
  const isSmall = constant !== undefined && constant >>> (32 - amount) === 0;
  const [bLow, bHigh] = isSmall ? [selector.register(b), undefined] : splitFactor(selector, b, amount, signed);
  const fraction = selector.shifted(product(selector, [aLow, bLow]), "lsr", amount);
  const sum = selector.binary("add", fraction, product(selector, [aHigh, selector.register(b)]));
  return bHigh === undefined ? sum : selector.binary("add", sum, product(selector, [aLow, bHigh]));
}

/** The low `bits` bits, and the rest unless they are known to be 0. */
function splitFactor(selector: Selector, value: Value, bits: number, signed: boolean): [number, number | undefined] {
  const constant = constantOf(value);
  if (constant === undefined) {
    const register = selector.register(value);
    return [lowBits(selector, register, bits), selector.shifted(register, signed ? "asr" : "lsr", bits)];
  }
  const high = signed ? constant >> bits : constant >>> bits;
  return [selector.number(constant & lowMask(bits)), high === 0 ? undefined : selector.number(high)];
}

function lowBits(selector: Selector, register: number, bits: number): number {
  return selector.shifted(selector.shifted(register, "lsl", 32 - bits), "lsr", 32 - bits);
}
