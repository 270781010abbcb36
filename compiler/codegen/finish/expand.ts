// Replaces what stands for several instructions, and ties Thumb's destinations to their sources.
import {
  FIRST_SLOT,
  type MachineFunction,
  Operation,
  isComparison,
  isCopy,
  isStore,
  transferWidth,
} from "../machine.ts";
import { SCRATCH_REGISTERS, type Target } from "../target.ts";
import { Liveness } from "./liveness.ts";
import { sequenceMoves, simpleMove } from "./moves.ts";

export function expandOperations(fn: MachineFunction, outgoing: number): void {
  const liveness = new Liveness(fn, outgoing);
  let changeable = SCRATCH_REGISTERS;
  for (const { operations } of fn.blocks) for (const operation of operations) changeable |= liveness.writes(operation);
  for (const block of fn.blocks) {
    const reversed: Operation[] = [];
    let live = liveness.leaving(block);
    for (const operation of block.operations.toReversed()) {
      const before = liveness.before(operation, live);
      const parts = operation.moves
        ? sequenceMoves(fn.target, operation.moves, changeable & ~live, FIRST_SLOT + outgoing)
        : expand(fn.target, operation);
      for (const part of parts.reverse()) reversed.push(part.with({ location: operation.location }));
      live = before;
    }
    block.operations = reversed.reverse();
  }
}

function expand(target: Target, operation: Operation): Operation[] {
  const { op, defs, uses } = operation;
  const flagged = (made: Operation) => made.with({ setsFlags: true });
  switch (op) {
    case "addWide":
    case "subWide":
      return [
        flagged(new Operation(op === "addWide" ? "add" : "sub", [defs[0]], uses.slice(0, 2))),
        // Thumb's move between low registers keeps the carry.
        ...tie(target, new Operation(op === "addWide" ? "adc" : "sbc", [defs[1]], uses.slice(2))),
      ];
    case "isZero":
      // Negation carries only from zero, and the rest of the sum cancels.
      return [flagged(new Operation("rsb", defs, uses, 0)), new Operation("adc", [...defs], [defs[0], uses[0]])];
    case "borrow":
      return [flagged(new Operation("cmp", [], uses)), new Operation("sbc", defs, [])];
    default:
      return tie(target, operation);
  }
}

function tie(target: Target, operation: Operation): Operation[] {
  if (isEncodable(target, operation)) return [operation];
  const {
    op,
    defs: [result],
    uses,
  } = operation;
  const commutes = op === "mul" ? operation.commutes : ["and", "orr", "eor", "add", "adc"].includes(op);
  if (commutes && uses.length > 1) {
    [uses[0], uses[1]] = [uses[1], uses[0]];
    if (isEncodable(target, operation)) return [operation];
    [uses[0], uses[1]] = [uses[1], uses[0]];
  }
  const tied = op === "mul" ? 1 : 0;
  const move = simpleMove(result, uses[tied]);
  uses[tied] = result;
  return [move, operation];
}

/** Whether one instruction can have these registers. The kinds of operand are selection's concern. */
export function isEncodable({ thumb }: Target, operation: Operation): boolean {
  const { op, defs, uses, immediate } = operation;
  if (op === "mul" || op === "smull" || op === "umull") {
    if (defs.includes(uses[0])) return false;
  } else if (operation.indexing && transferWidth(op) > 0) {
    const [value, base, offset] = isStore(op) ? uses : [defs[0], ...uses];
    if (value === base || offset === base) return false;
  }
  if (!thumb || defs.length + uses.length === 0 || isCopy(operation)) return true;
  const low = defs.every((register) => register < 8) && uses.every((register) => register < 8);
  if (isComparison(op)) return low || (op === "cmp" && immediate === undefined);
  switch (op) {
    case "add":
    case "sub":
      if (immediate !== undefined) return low && (immediate < 8 || defs[0] === uses[0]);
      return low || (op === "add" && defs[0] === uses[0] && !operation.setsFlags);
    case "mul":
      return low && defs[0] === uses[1];
    case "mov":
      return low && (uses.length === 1 || defs[0] === uses[0]);
    case "and":
    case "orr":
    case "eor":
    case "bic":
    case "adc":
    case "sbc":
      return low && (uses.length === 0 || defs[0] === uses[0]);
    case "call":
      return true;
    default:
      return low;
  }
}
