// Arithmetic on words that may be addresses, which are not numbers until the linker has run.
import { evaluateBinary, holds, isCommutative, isPowerOfTwo, SIGNED } from "../ir/arithmetic.ts";
import type { BinaryOp, Condition, Pointer } from "../ir/ir.ts";

/** A signed 32-bit number or an address. */
export type Word = number | Pointer;

/** The code does something that only the running game can. The message completes "because it …". */
export class NeedsConsole extends Error {}

/** The library tests addresses for up to this alignment to choose between fast and slow paths. */
const MOST_ALIGNMENT = 16;
const LOWEST_ADDRESS = 0x2000000;

export function toNumber(word: Word): number {
  if (typeof word !== "number") throw new NeedsConsole("uses an object's address as a number");
  return word;
}

export function binaryOnWords(op: BinaryOp, a: Word, b: Word): Word {
  if (typeof a === "number") {
    if (typeof b === "number") return evaluateBinary(op, a, b);
    if (isCommutative(op)) return binaryOnWords(op, b, a);
  } else if (typeof b !== "number") {
    if (op === "sub" && a.target === b.target) return (a.offset - b.offset) | 0;
  } else if (op === "add" || op === "sub") {
    return { target: a.target, offset: evaluateBinary(op, a.offset, b) };
  } else if (op === "or" && b === 0) {
    return a;
  } else if (op === "and" && a.target.kind === "data") {
    const low = b < 0 ? ~b : b;
    if (low < MOST_ALIGNMENT && isPowerOfTwo(low + 1)) {
      a.target.alignment = Math.max(a.target.alignment, low + 1);
      return b < 0 ? { target: a.target, offset: a.offset & b } : a.offset & b;
    }
  }
  return evaluateBinary(op, toNumber(a), toNumber(b));
}

export function holdsOnWords(condition: Condition, a: Word, b: Word): boolean {
  if (typeof a === "number" && typeof b === "number") return holds(condition, a, b);
  if (typeof a !== "number" && typeof b !== "number") {
    if (a.target === b.target) return holds(SIGNED[condition], a.offset, b.offset);
    const known = a.target.kind !== "external" && b.target.kind !== "external";
    if (known && (condition === "eq" || condition === "ne")) return condition === "ne";
  } else if (isSmall(a) || isSmall(b)) {
    return holds(condition, standIn(a), standIn(b));
  }
  return holds(condition, toNumber(a), toNumber(b));
}

/** Below every address, as null is. */
function isSmall(word: Word): boolean {
  return typeof word === "number" && word < LOWEST_ADDRESS / 2;
}

function standIn(word: Word): number {
  return typeof word === "number" || word.target.kind === "external" ? toNumber(word) : LOWEST_ADDRESS;
}
