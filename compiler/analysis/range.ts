// Arithmetic on ranges: what is known of a result, given what is known of the operands.
import { isUnsigned, lowMask, SIGNED, SWAPPED, trailingZeros } from "../ir/arithmetic.ts";
import type { BinaryOp, Condition, Range, Width } from "../ir/ir.ts";

export const MIN_WORD = -0x80000000;
export const MAX_WORD = 0x7fffffff;
export const ANY: Range = { min: MIN_WORD, max: MAX_WORD, zeros: 0 };
export const BOOLEAN: Range = between(0, 1);

/** Bounds outside a word mean that the value may have wrapped, so that only `zeros` is known. */
export function between(min: number, max: number, zeros = 0): Range {
  if (min < MIN_WORD || max > MAX_WORD) {
    if (zeros === 0) return ANY;
    min = MIN_WORD;
    max = MAX_WORD;
  }
  if (zeros < 0) min = Math.max(min, 0);
  if (min >= 0) {
    zeros |= min === max ? ~min : ~lowMask(32 - Math.clz32(max));
    max = Math.min(max, ~zeros);
  }
  return { min: min | 0, max: max | 0, zeros };
}

export function exactly(value: number): Range {
  return { min: value, max: value, zeros: ~value };
}

export function rangeOfWidth(width: Width, signed: boolean): Range {
  if (width === 4) return ANY;
  const count = 1 << (8 * width);
  return signed ? between(-count / 2, count / 2 - 1) : between(0, count - 1);
}

export function union(a: Range, b: Range): Range {
  return { min: Math.min(a.min, b.min), max: Math.max(a.max, b.max), zeros: a.zeros & b.zeros };
}

/** Two ranges with nothing in common describe code that cannot run, where any answer is right. */
export function intersect(a: Range, b: Range): Range {
  const both = between(Math.max(a.min, b.min), Math.min(a.max, b.max), a.zeros | b.zeros);
  return both.min <= both.max ? both : a;
}

function clamp(a: Range, min: number, max: number): Range {
  if (min <= a.min && max >= a.max) return a;
  const both = between(Math.max(a.min, min), Math.min(a.max, max), a.zeros);
  return both.min <= both.max ? both : a;
}

export function isWithin(inner: Range, outer: Range): boolean {
  return inner.min >= outer.min && inner.max <= outer.max && (outer.zeros & ~inner.zeros) === 0;
}

/** How many of the lowest bits are known to be 0. */
export function alignmentBits(range: Range): number {
  return trailingZeros(~range.zeros);
}

/** The least power of two whose negation and itself less one enclose the range. */
function magnitude(range: Range): number {
  return 2 ** (32 - Math.clz32(Math.max(range.max, ~range.min)));
}

export function binaryRange(op: BinaryOp, a: Range, b: Range): Range {
  switch (op) {
    case "add":
      return between(a.min + b.min, a.max + b.max, lowMask(Math.min(alignmentBits(a), alignmentBits(b))));
    case "sub":
      return between(a.min - b.max, a.max - b.min, lowMask(Math.min(alignmentBits(a), alignmentBits(b))));
    case "mul": {
      const [min, max] = productBounds(a, b);
      return between(min, max, lowMask(alignmentBits(a) + alignmentBits(b)));
    }
    case "mulhs":
    case "mulhu": {
      if (op === "mulhu" && (a.min < 0 || b.min < 0)) return b.min >= 0 ? between(0, b.max) : ANY;
      // A double may have rounded the product across a multiple of 2^32.
      const [min, max] = productBounds(a, b);
      return between(Math.floor(min / 2 ** 32) - (min === 0 ? 0 : 1), Math.floor(max / 2 ** 32) + 1);
    }
    case "and": {
      const max = Math.min(a.min >= 0 ? a.max : MAX_WORD, b.min >= 0 ? b.max : MAX_WORD);
      return a.min >= 0 || b.min >= 0 ? between(0, max, a.zeros | b.zeros) : bitwiseRange(a, b, a.zeros | b.zeros);
    }
    case "or":
    case "xor":
      return bitwiseRange(a, b, a.zeros & b.zeros);
    case "shl":
    case "shr":
    case "sar":
      return shiftRange(op, a, b);
    case "ror":
      return ANY;
    case "divs":
    case "divu": {
      if (op === "divu" && (a.min < 0 || b.min < 0)) {
        return a.min >= 0 ? between(0, a.max) : b.min > 0 ? between(0, Math.floor(0xffffffff / b.min)) : ANY;
      }
      if (b.min < 0) return between(-Math.max(a.max, -a.min), Math.max(a.max, -a.min));
      const least = Math.max(b.min, 1);
      return between(Math.min(0, Math.trunc(a.min / least)), Math.max(0, Math.trunc(a.max / least)));
    }
    case "rems": {
      const most = Math.max(b.max, -b.min, 1) - 1;
      return between(Math.max(Math.min(a.min, 0), -most), Math.min(Math.max(a.max, 0), most));
    }
    case "remu": {
      if (a.min < 0 && b.min < 0) return ANY;
      return between(0, Math.min(a.min >= 0 ? a.max : MAX_WORD, b.min >= 0 ? Math.max(b.max - 1, 0) : MAX_WORD));
    }
  }
}

export function productBounds(a: Range, b: Range): [number, number] {
  const [p, q, r, s] = [a.min * b.min, a.min * b.max, a.max * b.min, a.max * b.max];
  return [Math.min(p, q, r, s), Math.max(p, q, r, s)];
}

function bitwiseRange(a: Range, b: Range, zeros: number): Range {
  const limit = Math.max(magnitude(a), magnitude(b));
  return between(-limit, limit - 1, zeros);
}

function shiftRange(op: "shl" | "shr" | "sar", a: Range, count: Range): Range {
  if (count.min < 0 || count.max > 31) {
    if (op === "shl" || (op === "shr" && a.min < 0)) return ANY;
    return between(Math.min(a.min, 0), Math.max(a.max, 0));
  }
  const { min: least, max: most } = count;
  if (op === "shl") {
    const zeros = least === most ? (a.zeros << least) | lowMask(least) : lowMask(least + alignmentBits(a));
    return between(
      Math.min(a.min * 2 ** least, a.min * 2 ** most),
      Math.max(a.max * 2 ** least, a.max * 2 ** most),
      zeros,
    );
  }
  if (op === "shr" && a.min < 0) return between(0, -1 >>> least, least === most ? ~(~a.zeros >>> least) : 0);
  const zeros = least === most ? a.zeros >> least : 0;
  return between(Math.min(a.min >> least, a.min >> most), Math.max(a.max >> least, a.max >> most), zeros);
}

/** Whether `a condition b` holds always, never, or (undefined) sometimes. */
export function decide(condition: Condition, a: Range, b: Range): boolean | undefined {
  switch (condition) {
    case "eq":
    case "ne": {
      const apart = a.max < b.min || b.max < a.min || (b.min === b.max && (b.min & a.zeros) !== 0);
      if (apart) return condition === "ne";
      return a.min === a.max && b.min === b.max ? condition === "eq" : undefined;
    }
    case "gt":
    case "ge":
    case "gtu":
    case "geu":
      return decide(SWAPPED[condition], b, a);
    default: {
      const [aMin, aMax] = isUnsigned(condition) ? unsignedBounds(a) : [a.min, a.max];
      const [bMin, bMax] = isUnsigned(condition) ? unsignedBounds(b) : [b.min, b.max];
      const slack = SIGNED[condition] === "le" ? 1 : 0;
      return aMax < bMin + slack ? true : aMin >= bMax + slack ? false : undefined;
    }
  }
}

function unsignedBounds({ min, max }: Range): [number, number] {
  return min < 0 && max >= 0 ? [0, 0xffffffff] : [min >>> 0, max >>> 0];
}

/** What is known of `a` once `a condition b` holds. */
export function narrow(condition: Condition, a: Range, b: Range): Range {
  switch (condition) {
    case "eq":
      return intersect(a, b);
    case "ne":
      if (b.min !== b.max) return a;
      return clamp(a, a.min === b.min ? a.min + 1 : a.min, a.max === b.min ? a.max - 1 : a.max);
    case "lt":
      return clamp(a, MIN_WORD, b.max - 1);
    case "le":
      return clamp(a, MIN_WORD, b.max);
    case "gt":
      return clamp(a, b.min + 1, MAX_WORD);
    case "ge":
      return clamp(a, b.min, MAX_WORD);
    case "ltu":
      return b.min >= 0 ? clamp(a, 0, b.max - 1) : a;
    case "leu":
      return b.min >= 0 ? clamp(a, 0, b.max) : a;
    case "gtu":
    case "geu":
      return a.min >= 0 && b.min >= 0 ? narrow(SIGNED[condition], a, b) : a;
  }
}
