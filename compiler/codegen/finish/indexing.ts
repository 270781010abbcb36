// Folds the step of a pointer into an access through it.
import type { TransferOp } from "../../asm/thumb.ts";
import {
  type MachineBlock,
  type MachineFunction,
  type Operation,
  isStore,
  transferWidth,
  transferredRegisters,
} from "../machine.ts";
import { offsetFits } from "../select/memory.ts";
import { Liveness, changedRegisters, registerMask } from "./liveness.ts";

const WINDOW = 96;
const MOST_BLOCKS_BETWEEN = 8;

export function foldPointerSteps(fn: MachineFunction, outgoing: number): void {
  // A step that moves up leaves the pointer live in the same blocks, so this stays true.
  let liveness: Liveness | undefined;
  const isLive = (block: MachineBlock, register: number) =>
    ((liveness ??= new Liveness(fn, outgoing)).onEntry(block) & (1 << register)) !== 0;
  for (const block of fn.blocks) {
    const { operations } = block;
    for (let index = 0; index < operations.length; index++) {
      const { op, defs, uses, setsFlags } = operations[index];
      if ((op !== "add" && op !== "sub") || setsFlags || !uses.includes(defs[0])) continue;
      if (fold(fn, operations, index) || foldIntoEarlierBlock(fn, block, index, isLive)) operations.splice(index--, 1);
    }
  }
}

/** Changes accesses so that the step at `index` is no longer needed. */
function fold({ target }: MachineFunction, operations: Operation[], index: number): boolean {
  const { op, immediate } = operations[index];
  if (immediate === undefined) return !target.thumb && op === "add" && foldRegisterStep(operations, index);
  return (target.thumb ? foldThumbStep : foldArmStep)(operations, index, op === "add" ? immediate : -immediate);
}

/** Serves a loop that reads at its top and steps at its bottom, with branches in between. */
function foldIntoEarlierBlock(
  fn: MachineFunction,
  block: MachineBlock,
  index: number,
  isLive: (block: MachineBlock, register: number) => boolean,
): boolean {
  const step = block.operations[index];
  const [base] = step.defs;
  const needsBase = (operation: Operation) => touches(operation, base);
  if (step.immediate === undefined || block.operations.slice(0, index).some(needsBase)) return false;
  const between = new Set([block]);
  const sources = new Set<MachineBlock>();
  for (const { predecessors } of between) {
    if (predecessors.length === 0 || between.size > MOST_BLOCKS_BETWEEN) return false;
    for (const before of predecessors) (before.operations.some(needsBase) ? sources : between).add(before);
  }
  const [source] = sources;
  if (sources.size !== 1 || source === block) return false;
  // Every way on from the access must come to the step, or have no more use for the pointer.
  for (const from of [source, ...between]) {
    if (from !== block && from.successors.some((to) => !between.has(to) && isLive(to, base))) return false;
  }
  return fold(fn, [...source.operations, step], source.operations.length);
}

/** A call counts too, since the collector must find the pointer within its object. */
function touches(operation: Operation, register: number): boolean {
  return (
    operation.op === "call" || ((registerMask(operation.uses) | changedRegisters(operation)) & (1 << register)) !== 0
  );
}

/** Whether `base` is the base of an access with a constant offset, and has no other part in it. */
function accessesThrough({ op, defs, uses, immediate, indexing }: Operation, base: number): boolean {
  if (transferWidth(op) === 0 || immediate === undefined || indexing) return false;
  return uses.at(-1) === base && (isStore(op) ? uses[0] : defs[0]) !== base;
}

/** The accesses through the stepped pointer, nearest first, up to the first other thing that touches it. */
function neighbours(operations: Operation[], index: number, direction: 1 | -1, alsoKept = 0): Operation[] {
  const [base] = operations[index].defs;
  const found: Operation[] = [];
  for (
    let at = index + direction;
    at >= 0 && at < operations.length && Math.abs(at - index) < WINDOW;
    at += direction
  ) {
    const operation = operations[at];
    if (changedRegisters(operation) & alsoKept) break;
    if (accessesThrough(operation, base)) found.push(operation);
    else if (touches(operation, base)) break;
  }
  return found;
}

function writeBack(access: Operation, indexing: "pre" | "post", step: number | undefined): void {
  access.defs.push(access.uses[isStore(access.op) ? 1 : 0]);
  access.indexing = indexing;
  access.immediate = step;
}

/** Lets an `ldm` or `stm` step its base past the words that it moves. */
function foldIntoMultiple(operations: Operation[], index: number, step: number): boolean {
  const [base] = operations[index].defs;
  const earlier = operations.slice(Math.max(index - WINDOW, 0), index);
  const last = earlier.findLast((operation) => touches(operation, base));
  if ((last?.op !== "ldm" && last?.op !== "stm") || last.indexing || last.uses[0] !== base) return false;
  const list = transferredRegisters(last);
  const starts = step > 0 ? [0, 4] : [step, step + 4];
  if (Math.abs(step) !== 4 * list.length || list.includes(base) || !starts.includes(last.immediate!)) return false;
  last.with({ indexing: "post" }).defs.push(base);
  return true;
}

function foldArmStep(operations: Operation[], index: number, step: number): boolean {
  if (foldIntoMultiple(operations, index, step)) return true;
  for (const direction of [-1, 1] as const) {
    const accesses = neighbours(operations, index, direction);
    // Offsets from the pointer as it is before the step.
    const offsetOf = (access: Operation) => access.immediate! + (direction === 1 ? step : 0);
    const at = accesses.findIndex((access) => offsetOf(access) === 0 || offsetOf(access) === step);
    const passed = accesses.slice(0, at);
    const fits = ({ op }: Operation, offset: number) => offsetFits(false, op as TransferOp, offset);
    if (
      at < 0 ||
      !fits(accesses[at], step) ||
      !passed.every((access) => fits(access, access.immediate! + direction * step))
    )
      continue;
    for (const access of passed) access.immediate! += direction * step;
    writeBack(accesses[at], offsetOf(accesses[at]) === 0 ? "post" : "pre", step);
    return true;
  }
  return false;
}

function foldRegisterStep(operations: Operation[], index: number): boolean {
  const {
    defs: [base],
    uses,
    shift,
    amount,
  } = operations[index];
  if (shift !== undefined && (amount === 0 || uses[0] !== base)) return false;
  const step = uses[0] === base ? uses[1] : uses[0];
  for (const direction of step === base ? [] : ([-1, 1] as const)) {
    const [access] = neighbours(operations, index, direction, 1 << step) as (Operation | undefined)[];
    if (access?.immediate !== 0 || (shift !== undefined && !offsetFits(false, access.op as TransferOp, 4095))) continue;
    writeBack(access, direction === 1 ? "pre" : "post", undefined);
    access.with({ shift, amount }).uses.push(step);
    return true;
  }
  return false;
}

/** Thumb's only write-back is that of `ldmia` and `stmia`, which step by a word. */
function foldThumbStep(operations: Operation[], index: number, step: number): boolean {
  if (step <= 0 || step % 4 !== 0) return false;
  const accesses = neighbours(operations, index, -1).reverse();
  const stepping: Operation[] = [];
  const offsets = accesses.map((access) => {
    const offset = access.immediate! - stepping.length * 4;
    // A word that is read and then written steps the pointer only the second time.
    const again = accesses.some(
      (later, at) => at > accesses.indexOf(access) && later.immediate! <= access.immediate! + 3,
    );
    if (offset === 0 && transferWidth(access.op) === 4 && stepping.length * 4 < step && !again) stepping.push(access);
    return offset;
  });
  if (stepping.length * 4 !== step || offsets.some((offset) => offset < 0)) return false;
  accesses.forEach((access, at) => (access.immediate = offsets[at]));
  for (const access of stepping) writeBack(access, "post", 4);
  return true;
}
