// Identities of arithmetic. Each rule returns a simpler value, built through the rewriter, or nothing.
import { factorOf } from "../analysis/address-parts.ts";
import { alignmentBits, between, isWithin, MAX_WORD, MIN_WORD, productBounds } from "../analysis/range.ts";
import {
  evaluateBinary,
  evaluateWide,
  isCommutative,
  isPowerOfTwo,
  lowMask,
  NEGATED,
  trailingZeros,
} from "../ir/arithmetic.ts";
import { address, type Builder } from "../ir/build.ts";
import { constantOperand, constantsOf, isConstant, splitOffset } from "../ir/inspect.ts";
import type { Binary, Range, Value, Wide } from "../ir/ir.ts";

/** A builder that simplifies what is built through it. */
export interface Rewriter extends Builder {
  readonly range: (value: Value) => Range;
}

export function simplifyBinary(r: Rewriter, instruction: Binary): Value | undefined {
  const { op, args } = instruction;
  if (isCommutative(op) && rank(args[0]) > rank(args[1])) args.reverse();
  const [a, b] = args;
  if (b.op === "constant") {
    if (a.op === "constant") return r.value(evaluateBinary(op, a.value, b.value));
    return withoutNeedlessMask(instruction, r.range) ?? withConstant(r, instruction, a, b.value);
  }
  switch (op) {
    case "add":
      if (a === b) return r.binary("shl", a, 1);
      if (isNegation(b)) return r.binary("sub", a, b.args[1]);
      if (isNegation(a)) return r.binary("sub", b, a.args[1]);
      if (a.op === "sub" && a.args[1] === b) return a.args[0];
      return b.op === "sub" && b.args[1] === a ? b.args[0] : undefined;
    case "sub":
      return simplifySubtraction(r, a, b);
    case "and":
      return a === b ? a : undefined;
    case "or":
      return a === b ? a : (asRotation(r, a, b) ?? asRotation(r, b, a));
    case "xor":
      return a === b ? r.value(0) : undefined;
    case "shl":
    case "shr":
    case "sar":
    case "divs":
    case "divu":
      return isConstant(a, 0) ? a : undefined;
    default:
      return undefined;
  }
}

/** Constants go last, and addresses just before them. */
function rank(value: Value): number {
  return value.op === "constant" ? 2 : value.op === "address" ? 1 : 0;
}

function isNegation(value: Value): boolean {
  return value.op === "sub" && isConstant(value.args[0], 0);
}

/** The operand of a mask, pair of shifts or remainder that its range shows to change nothing. */
export function withoutNeedlessMask({ op, args: [a, b] }: Binary, range: (value: Value) => Range): Value | undefined {
  if (b.op !== "constant") return undefined;
  if (op === "and" && (range(a).zeros | b.value) === -1) return a;
  if (op === "sar" && b.value > 0 && b.value < 32 && constantOperand(a, "shl") === b.value) {
    const limit = 2 ** (31 - b.value);
    if (isWithin(range(a.args[0]), between(-limit, limit - 1))) return a.args[0];
  }
  if (op === "shl" && (constantOperand(a, "sar") ?? constantOperand(a, "shr")) === b.value)
    return b.value > 0 && b.value < 32 && alignmentBits(range(a.args[0])) >= b.value ? a.args[0] : undefined;
  if ((op === "rems" || op === "remu") && range(a).min >= 0 && range(a).max < b.value) return a;
  return undefined;
}

function withConstant(r: Rewriter, { op }: Binary, a: Value, k: number): Value | undefined {
  const inner = constantOperand(a, op);
  switch (op) {
    case "add":
      if (k === 0) return a;
      if (a.op === "address") return address(r.fn, a.target, a.offset + k);
      if (a.op === "sub" && a.args[0].op === "constant") return r.binary("sub", a.args[0].value + k, a.args[1]);
      return inner === undefined ? undefined : r.binary("add", a.args[0], inner + k);
    case "sub":
      return r.binary("add", a, -k);
    case "mul": {
      if (k === 0) return r.value(0);
      if (k === -1) return r.binary("sub", 0, a);
      if (isPowerOfTwo(k)) return r.binary("shl", a, trailingZeros(k));
      const factor = factorOf(a);
      return factor === undefined ? undefined : r.binary("mul", a.args[0], Math.imul(factor, k));
    }
    case "mulhs":
    case "mulhu":
      if (k === 0 || (k === 1 && op === "mulhu")) return r.value(0);
      if (k === 1) return r.binary("sar", a, 31);
      return k > 0 && isPowerOfTwo(k) ? r.binary(op === "mulhs" ? "sar" : "shr", a, 32 - trailingZeros(k)) : undefined;
    case "and": {
      if (inner !== undefined) return r.binary("and", a.args[0], inner & k);
      const plain = demandBits(r, a, k);
      return plain === a ? undefined : r.binary("and", plain, k);
    }
    case "or":
    case "xor":
      if (k === 0) return a;
      if (op === "or" && k === -1) return r.value(-1);
      if (op === "xor" && k === 1 && a.op === "compare") return r.compare(NEGATED[a.condition], a.args[0], a.args[1]);
      if (op === "or" && inner === undefined && demandBits(r, a, ~k) !== a)
        return r.binary("or", demandBits(r, a, ~k), k);
      return inner === undefined ? undefined : r.binary(op, a.args[0], evaluateBinary(op, inner, k));
    case "shl":
    case "shr":
    case "sar":
      return simplifyShift(r, op, a, k);
    case "ror":
      return (k & 31) === 0 ? a : k === (k & 31) ? undefined : r.binary("ror", a, k & 31);
    case "divs":
    case "divu":
      if (k === 0 || k === 1) return k === 0 ? r.value(0) : a;
      if (op === "divs") return k === -1 ? r.binary("sub", 0, a) : undefined;
      return isPowerOfTwo(k) ? r.binary("shr", a, trailingZeros(k)) : undefined;
    case "rems":
    case "remu":
      if (k === 0 || k === 1 || (k === -1 && op === "rems")) return r.value(0);
      return op === "remu" && isPowerOfTwo(k) ? r.binary("and", a, k - 1) : undefined;
  }
}

function simplifyShift(r: Rewriter, op: "shl" | "shr" | "sar", a: Value, count: number): Value | undefined {
  if (count === 0) return a;
  if (count < 0 || count > 31) {
    if ((count & 255) < 32) return r.binary(op, a, count & 255);
    return op === "sar" ? r.binary(op, a, 31) : r.value(0);
  }
  const earlier = constantOperand(a, op);
  if (earlier !== undefined) return r.binary(op, a.args[0], earlier + count);
  if (op === "shl") {
    const isThatBit =
      a.op === "compare" &&
      a.condition === "ne" &&
      isConstant(a.args[1], 0) &&
      r.range(a.args[0]).zeros === ~(1 << count);
    if (isThatBit) return a.args[0];
    const factor = constantOperand(a, "mul");
    if (factor !== undefined) return r.binary("mul", a.args[0], factor << count);
    const plain = demandBits(r, a, -1 >>> count);
    return plain === a ? undefined : r.binary("shl", plain, count);
  }
  const raised = constantOperand(a, "shl");
  if (
    raised !== undefined &&
    isWithin(r.range(a.args[0]), between(op === "sar" ? -(2 ** (31 - raised)) : 0, 2 ** (31 - raised) - 1))
  ) {
    return raised > count ? r.binary("shl", a.args[0], raised - count) : r.binary(op, a.args[0], count - raised);
  }
  if (op === "sar") return r.range(a).min >= 0 ? r.binary("shr", a, count) : undefined;
  if (constantOperand(a, "shl") === count) return r.binary("and", a.args[0], -1 >>> count);
  return count === 31 && a.op === "sar" ? r.binary("shr", a.args[0], 31) : undefined;
}

function simplifySubtraction(r: Rewriter, a: Value, b: Value): Value | undefined {
  if (a.op === "address" && b.op === "address" && a.target === b.target) return r.value(a.offset - b.offset);
  const [aBase, aOffset] = splitOffset(a);
  const [bBase, bOffset] = splitOffset(b);
  if (aBase === bBase) return r.value(aOffset - bOffset);
  if (a.op === "constant" && bOffset !== 0) return r.binary("sub", a.value - bOffset, bBase);
  if (isNegation(b)) return r.binary("add", a, b.args[1]);
  if (isConstant(a, 0) && b.op === "sub") return r.binary("sub", b.args[1], b.args[0]);
  if (a.op === "add" && a.args.includes(b)) return a.args[1 - a.args.indexOf(b)];
  return b.op === "sub" && b.args[0] === a ? b.args[1] : undefined;
}

function asRotation(r: Rewriter, right: Value, left: Value): Value | undefined {
  const count = constantOperand(right, "shr");
  if (count === undefined || constantOperand(left, "shl") !== 32 - count || left.args[0] !== right.args[0])
    return undefined;
  return r.binary("ror", right.args[0], count);
}

/** A value that agrees with `value` in the bits of `mask`, without operations that touch only other bits. */
export function demandBits(r: Rewriter, value: Value, mask: number): Value {
  const k = value.args[1]?.op === "constant" ? value.args[1].value : undefined;
  const [operand, other] = value.args;
  if (k === undefined) {
    if (value.op !== "or" && value.op !== "xor") return value;
    if ((~r.range(other).zeros & mask) === 0) return demandBits(r, operand, mask);
    return (~r.range(operand).zeros & mask) === 0 ? demandBits(r, other, mask) : value;
  }
  if (value.op === "and" ? (mask & ~k) === 0 : (value.op === "or" || value.op === "xor") && (mask & k) === 0) {
    return demandBits(r, operand, mask);
  }
  if (value.op === "sar" && constantOperand(operand, "shl") === k && (mask & ~lowMask(32 - k)) === 0) {
    return demandBits(r, operand.args[0], mask);
  }
  return value;
}

export function simplifyWide(r: Rewriter, { op, args }: Wide): Value | undefined {
  const [aLow, aHigh, bLow, bHigh] = args;
  const words = constantsOf(args);
  if (words) return r.value(evaluateWide(op, words[0], words[1], words[2], words[3]));
  const [x, y] = [r.range(aLow), r.range(bLow)];
  const extended = isSignExtension(r, aLow, aHigh) && isSignExtension(r, bLow, bHigh);
  if (op === "mulHigh") {
    if (!extended) return isConstant(aHigh, 0) && isConstant(bHigh, 0) ? r.binary("mulhu", aLow, bLow) : undefined;
    const [min, max] = productBounds(x, y);
    const fits = min >= MIN_WORD && max <= MAX_WORD;
    return fits ? r.binary("sar", r.binary("mul", aLow, bLow), 31) : r.binary("mulhs", aLow, bLow);
  }
  if (op === "subHigh") return isConstant(bLow, 0) ? r.binary("sub", aHigh, bHigh) : undefined;
  const noCarry = isConstant(aLow, 0) || isConstant(bLow, 0) || (x.min >= 0 && y.min >= 0);
  return noCarry ? r.binary("add", aHigh, bHigh) : undefined;
}

function isSignExtension(r: Rewriter, low: Value, high: Value): boolean {
  if (high.op === "constant")
    return high.value === 0 ? r.range(low).min >= 0 : high.value === -1 && r.range(low).max < 0;
  if (constantOperand(high, "sar") !== 31) return false;
  return high.args[0] === low || (low.op === "sar" && high.args[0] === low.args[0]);
}
