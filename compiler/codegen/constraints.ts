// What each operation demands of the registers that hold its operands.
import { type Operation, isCopy } from "./machine.ts";
import type { Target } from "./target.ts";

/** Where an operand may be: in a register that every instruction can use, in a high one too, or even on the stack. */
export type Need = "low" | "register" | "anywhere";

export function needOf(target: Target, operation: Operation): Need {
  switch (operation.op) {
    case "entry":
    case "call":
    case "return":
    case "panic":
    case "literal":
      return "anywhere";
    case "cmp":
    case "add":
      if (operation.op === "add" && operation.consumer) return "low";
      return target.thumb && operation.immediate === undefined ? "register" : "low";
    default:
      return isCopy(operation) ? "anywhere" : "low";
  }
}

/** Whether the use must not share a register with any result. */
export function isLateUse(target: Target, operation: Operation, index: number): boolean {
  switch (operation.op) {
    case "mul":
      return index === 0 && !operation.commutes;
    case "smull":
    case "umull":
      return index === 0;
    case "isZero":
      return true;
    case "subWide":
      return target.thumb && index === 3;
    case "bic":
    case "mov":
      return target.thumb && index === 1;
    default:
      return false;
  }
}

/** Whether the result is written before all the uses have been read. */
export function isEarlyDef({ op }: Operation, index: number): boolean {
  return (op === "addWide" || op === "subWide") && index === 0;
}

const NONE: readonly number[] = [];
const FIRST: readonly number[] = [0];
const EITHER: readonly number[] = [0, 1];

/** The uses of which one should share the last result's register, or else the operation takes a move more. */
export function tiedUses(target: Target, operation: Operation): readonly number[] {
  if (isCopy(operation)) return FIRST;
  if (!target.thumb) return NONE;
  switch (operation.op) {
    case "and":
    case "orr":
    case "eor":
      return EITHER;
    case "mul":
      return operation.commutes ? EITHER : NONE;
    case "bic":
      return FIRST;
    case "mov":
      return operation.uses.length === 2 ? FIRST : NONE;
    case "add":
    case "sub":
      return (operation.immediate ?? 0) > 7 ? FIRST : NONE;
    case "addWide":
      return [2, 3];
    case "subWide":
      return [2];
    default:
      return NONE;
  }
}
