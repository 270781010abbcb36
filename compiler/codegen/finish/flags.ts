// Drops comparisons whose flags are there already. From here on the flags may live long, so nothing may be moved.
import { type MachineBlock, type MachineFunction, type Operation, isComparison, isCopy, isPure } from "../machine.ts";
import { type Target, buildSteps } from "../target.ts";
import { changedRegisters, readsFlags, registerMask } from "./liveness.ts";

/** How many operations back to look. */
const WINDOW = 12;

export function reuseFlags(fn: MachineFunction): void {
  for (const block of fn.blocks) {
    const { operations } = block;
    for (let index = 0; index < operations.length; index++) {
      if (operations[index].op === "cmp" && letResultSetFlags(fn.target, operations, index))
        operations.splice(index--, 1);
    }
  }
  const repeats = new Set<Operation>();
  for (const block of fn.blocks) {
    block.operations.forEach((operation, index) => {
      if (isComparison(operation.op) && operation.condition === "al" && isRepeat(fn.target, block, index))
        repeats.add(operation);
    });
  }
  for (const block of fn.blocks) block.operations = block.operations.filter((operation) => !repeats.has(operation));
}

function changesFlags(target: Target, operation: Operation): boolean {
  const { op, defs, uses } = operation;
  if (operation.setsFlags || op === "call" || op === "switch") return true;
  if (!target.thumb || op === "stackPointer") return false;
  if (op === "literal") return buildSteps(target, operation.literal!) !== undefined;
  if (isCopy(operation) || op === "add") return [...defs, ...uses].every((register) => register < 8);
  return isPure(operation) || op === "adc" || op === "sbc";
}

/** Makes the operation whose result is compared with zero set N and Z itself. */
function letResultSetFlags(target: Target, operations: Operation[], index: number): boolean {
  const {
    uses: [register],
    immediate,
    condition: guard,
  } = operations[index];
  if (immediate !== 0) return false;
  for (let at = index + 1; at < operations.length; at++) {
    const { condition, setsFlags } = operations[at];
    if (!["al", "eq", "ne", "mi", "pl"].includes(condition)) return false;
    if (setsFlags && condition === "al") break;
  }
  let [read, changed, disturbed] = [0, 0, false];
  for (let at = index - 1; at >= Math.max(0, index - WINDOW); at--) {
    const operation = operations[at];
    if (changedRegisters(operation) & (1 << register)) {
      const { op, defs, uses, condition } = operation;
      if (!isPure(operation) || defs.length > 1 || condition !== guard || op === "literal" || op === "stackPointer")
        return false;
      if (guard !== "al" && disturbed) return false;
      if (target.thumb && !changesFlags(target, operation)) return false;
      if (disturbed) {
        if (read & (1 << register) || changed & registerMask(uses)) return false;
        operations.splice(index - 1, 0, ...operations.splice(at, 1));
      }
      operation.setsFlags = true;
      return true;
    }
    if (operation.op === "call") return false;
    disturbed ||= changesFlags(target, operation) || readsFlags(operation);
    read |= registerMask(operation.uses);
    changed |= changedRegisters(operation);
  }
  return false;
}

function isRepeat(target: Target, start: MachineBlock, index: number): boolean {
  const comparison = start.operations[index];
  let block = start;
  for (let at = index - 1, steps = 0; steps < WINDOW; at--, steps++) {
    if (at < 0) {
      if (block.predecessors.length !== 1) return false;
      block = block.predecessors[0];
      at = block.operations.length - 1;
    }
    const operation = block.operations[at];
    if (changesFlags(target, operation)) {
      const fields = ["op", "immediate", "shift", "amount", "condition"] as const;
      return (
        fields.every((field) => operation[field] === comparison[field]) && `${operation.uses}` === `${comparison.uses}`
      );
    }
    if (changedRegisters(operation) & registerMask(comparison.uses)) return false;
  }
  return false;
}
