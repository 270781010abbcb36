// Removes loads whose value is already at hand, and stores that change nothing or that nothing reads.
import { AliasClass, Runtime } from "../abi.ts";
import { type Loop, Loops } from "../analysis/loops.ts";
import { type Access, type Effects, mayOverlap } from "../analysis/memory-access.ts";
import { Builder, newPhi } from "../ir/build.ts";
import { applyReplacements, resolveAll } from "../ir/edit.ts";
import { isCallOf, isConstant, isPure, splitOffset } from "../ir/inspect.ts";
import type { Block, Instruction, IrFunction, Store, Value } from "../ir/ir.ts";

/** The memory of `access` holds the low bytes of `value`. */
interface Known {
  access: Access;
  value: Value;
}

/** Keeps the work for each instruction bounded, and values from staying in registers for too long. */
const MOST_KNOWN = 32;

/** Returns whether anything was removed. */
export function removeRedundantAccesses(fn: IrFunction, effects: Effects): boolean {
  const loops = new Loops(fn);
  const atEnd = new Map<Block, Known[]>();
  let changed = false;
  for (const block of loops.dominators.order) {
    let known = knownOnEntry(fn, block, atEnd, loops.of(block), effects);
    const builder = new Builder(fn, block);
    const instructions = block.instructions;
    block.instructions = [];
    for (const instruction of instructions) {
      resolveAll(instruction.args);
      const access = plainAccess(instruction);
      const same = access && known.find((entry) => isSameMemory(entry.access, access));
      if (access?.op === "load" && same) {
        builder.location = access.location;
        access.replacement = builder.extend(same.value, access.width, access.signed);
        changed = true;
        continue;
      }
      if (access?.op === "store" && same?.value === access.args[1]) {
        changed = true;
        continue;
      }
      block.instructions.push(instruction);
      if (mayChangeMemory(instruction)) known = known.filter((entry) => !effects.mayWrite(instruction, entry.access));
      if (access)
        known = [...known.slice(1 - MOST_KNOWN), { access, value: access.op === "load" ? access : access.args[1] }];
    }
    atEnd.set(block, known);
  }
  applyReplacements(fn);
  for (const block of fn.blocks) changed = removeDeadStores(block, effects) || changed;
  return changed;
}

export function plainAccess(instruction: Instruction): Access | undefined {
  return (instruction.op === "load" || instruction.op === "store") && instruction.alias !== AliasClass.Volatile
    ? instruction
    : undefined;
}

export function mayChangeMemory(instruction: Instruction): boolean {
  return instruction.op === "store" || (instruction.op === "call" && !isPure(instruction));
}

export function isSameMemory(a: Access, b: Access): boolean {
  return a.args[0] === b.args[0] && a.width === b.width && a.alias === b.alias && a.zone === b.zone;
}

function knownOnEntry(
  fn: IrFunction,
  block: Block,
  atEnd: Map<Block, Known[]>,
  loop: Loop | undefined,
  effects: Effects,
): Known[] {
  const isHeader = loop?.header === block;
  if (!isHeader && block.predecessors.length === 1) return atEnd.get(block.predecessors[0]) ?? [];
  const sources = block.predecessors.filter((from) => !isHeader || !loop.latches.includes(from));
  const [first = [], ...others] = sources.map((from) => atEnd.get(from) ?? []);
  const writers =
    isHeader && first.length > 0 ? loop.blocks.flatMap(({ instructions }) => instructions.filter(mayChangeMemory)) : [];
  return first.flatMap((entry) => {
    if (writers.some((writer) => effects.mayWrite(writer, entry.access))) return [];
    const values = [entry.value];
    for (const known of others) {
      const same = known.find(({ access }) => isSameMemory(access, entry.access));
      if (!same) return [];
      values.push(same.value);
    }
    if (values.every((value) => value === entry.value)) return [entry];
    return isHeader ? [] : [{ access: entry.access, value: newPhi(fn, block, values) }];
  });
}

/** Within a block: a store that a later one covers before any read, and a store of zero to a new object. */
function removeDeadStores(block: Block, effects: Effects): boolean {
  const dead = new Set<Instruction>();
  let later: Store[] = [];
  for (const instruction of block.instructions.toReversed()) {
    if (instruction.op === "store" && instruction.alias !== AliasClass.Volatile) {
      if (later.some((store) => isSameMemory(store, instruction))) dead.add(instruction);
      else later = [...later.slice(1 - MOST_KNOWN), instruction];
    } else if (later.length > 0 && !isPure(instruction)) {
      later = later.filter((store) => !effects.mayRead(instruction, store));
    }
  }
  let fresh: Value | undefined;
  let since: Store[] = [];
  for (const instruction of block.instructions) {
    if (instruction.op === "call" && !isPure(instruction)) {
      fresh = isCallOf(instruction, Runtime.allocate) ? instruction : undefined;
      since = [];
    } else if (fresh && instruction.op === "store" && !dead.has(instruction)) {
      const clearsFresh = isConstant(instruction.args[1], 0) && splitOffset(instruction.args[0])[0] === fresh;
      if (clearsFresh && plainAccess(instruction) && !since.some((store) => mayOverlap(store, instruction)))
        dead.add(instruction);
      else if (since.push(instruction) > MOST_KNOWN) fresh = undefined;
    }
  }
  if (dead.size > 0) block.instructions = block.instructions.filter((instruction) => !dead.has(instruction));
  return dead.size > 0;
}
