// What each operation means on signed 32-bit numbers. Folding and the interpreter share these definitions.
import type { BinaryOp, Condition, WideOp } from "./ir.ts";

export function evaluateBinary(op: BinaryOp, a: number, b: number): number {
  switch (op) {
    case "add":
      return (a + b) | 0;
    case "sub":
      return (a - b) | 0;
    case "mul":
      return Math.imul(a, b);
    case "mulhs":
      return (unsignedHigh(a, b) - (a < 0 ? b : 0) - (b < 0 ? a : 0)) | 0;
    case "mulhu":
      return unsignedHigh(a, b) | 0;
    case "and":
      return a & b;
    case "or":
      return a | b;
    case "xor":
      return a ^ b;
    case "shl":
      return (b & 255) < 32 ? a << b : 0;
    case "shr":
      return (b & 255) < 32 ? (a >>> b) | 0 : 0;
    case "sar":
      return a >> Math.min(b & 255, 31);
    case "ror":
      return (a >>> b) | (a << -b);
    case "divs":
      return (a / b) | 0;
    case "divu":
      return ((a >>> 0) / (b >>> 0)) | 0;
    case "rems":
      return (a % b) | 0;
    case "remu":
      return ((a >>> 0) % (b >>> 0)) | 0;
  }
}

function unsignedHigh(a: number, b: number): number {
  const low = (a >>> 0) * (b & 0xffff);
  const high = (a >>> 0) * (b >>> 16);
  return Math.floor((high + Math.floor(low / 0x10000)) / 0x10000);
}

export function evaluateWide(op: WideOp, aLow: number, aHigh: number, bLow: number, bHigh: number): number {
  switch (op) {
    case "addHigh":
      return (aHigh + bHigh + ((aLow >>> 0) + (bLow >>> 0) > 0xffffffff ? 1 : 0)) | 0;
    case "subHigh":
      return (aHigh - bHigh - (aLow >>> 0 < bLow >>> 0 ? 1 : 0)) | 0;
    case "mulHigh":
      return (unsignedHigh(aLow, bLow) + Math.imul(aLow, bHigh) + Math.imul(aHigh, bLow)) | 0;
  }
}

export function holds(condition: Condition, a: number, b: number): boolean {
  switch (condition) {
    case "eq":
      return a === b;
    case "ne":
      return a !== b;
    case "lt":
      return a < b;
    case "le":
      return a <= b;
    case "gt":
      return a > b;
    case "ge":
      return a >= b;
    case "ltu":
      return a >>> 0 < b >>> 0;
    case "leu":
      return a >>> 0 <= b >>> 0;
    case "gtu":
      return a >>> 0 > b >>> 0;
    case "geu":
      return a >>> 0 >= b >>> 0;
  }
}

/** Holds exactly when the key does not. */
export const NEGATED: Readonly<Record<Condition, Condition>> = {
  eq: "ne",
  ne: "eq",
  lt: "ge",
  le: "gt",
  gt: "le",
  ge: "lt",
  ltu: "geu",
  leu: "gtu",
  gtu: "leu",
  geu: "ltu",
};

/** Means the same as the key with the operands exchanged. */
export const SWAPPED: Readonly<Record<Condition, Condition>> = {
  eq: "eq",
  ne: "ne",
  lt: "gt",
  le: "ge",
  gt: "lt",
  ge: "le",
  ltu: "gtu",
  leu: "geu",
  gtu: "ltu",
  geu: "leu",
};

/** Means the same as the key when the operands have the same sign. */
export const SIGNED: Readonly<Record<Condition, Condition>> = {
  eq: "eq",
  ne: "ne",
  lt: "lt",
  le: "le",
  gt: "gt",
  ge: "ge",
  ltu: "lt",
  leu: "le",
  gtu: "gt",
  geu: "ge",
};

export function isUnsigned(condition: Condition): boolean {
  return SIGNED[condition] !== condition;
}

export function isCommutative(op: string): boolean {
  return (
    op === "add" || op === "mul" || op === "and" || op === "or" || op === "xor" || op === "mulhs" || op === "mulhu"
  );
}

export function isPowerOfTwo(word: number): boolean {
  return word !== 0 && (word & (word - 1)) === 0;
}

/** 32 for 0. */
export function trailingZeros(word: number): number {
  return word === 0 ? 32 : 31 - Math.clz32(word & -word);
}

/** A word with its low `bits` bits set, for 0 to 32 or more. */
export function lowMask(bits: number): number {
  return bits >= 32 ? -1 : ((1 << bits) - 1) | 0;
}
