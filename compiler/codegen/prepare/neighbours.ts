// Brings loads or stores of consecutive words together, so that they can become one `ldm` or `stm` after allocation.
import { AliasClass } from "../../abi.ts";
import {
  type MachineBlock,
  type MachineFunction,
  type MachineLoop,
  type Operation,
  isLoad,
  isStore,
  transferWidth,
} from "../machine.ts";

/** How many operations an access may be moved past. */
const WINDOW = 24;
const LONGEST_RUN = 8;

export function isPlainWordAccess({ op, immediate, alias }: Operation): boolean {
  return (op === "ldr" || op === "str") && immediate !== undefined && alias !== AliasClass.Volatile;
}

/** Whether `next` accesses the word after that of `first`, in the same way. */
export function continuesRun(first: Operation, next: Operation | undefined): next is Operation {
  if (next?.op !== first.op || !isPlainWordAccess(first) || !isPlainWordAccess(next)) return false;
  return first.uses.at(-1) === next.uses.at(-1) && next.immediate === first.immediate! + 4;
}

export function gatherNeighbours(fn: MachineFunction): void {
  const held = heldRegisters(fn);
  for (const block of fn.blocks) {
    if (block.operations.filter(isPlainWordAccess).length < 2) continue;
    const room = fn.target.registers.length - held(block) - localPressure(block);
    // Loads move up to the first of their run, and stores down to the last.
    gather(block.operations, "ldr", room);
    gather(block.operations.reverse(), "str", room);
    block.operations.reverse();
  }
}

function gather(operations: Operation[], op: "ldr" | "str", room: number): void {
  for (let index = 0; index < operations.length; index++) {
    const first = operations[index];
    if (first.op !== op || !isPlainWordAccess(first)) continue;
    const passed: Operation[] = [];
    const movable = new Map([[first.immediate!, { access: first, isFar: false }]]);
    for (const other of operations.slice(index + 1, index + WINDOW)) {
      if (other.op === "call" || other.consumer?.kind === "trap") break;
      const isCandidate = other.op === op && isPlainWordAccess(other) && other.uses.at(-1) === first.uses.at(-1);
      if (isCandidate && !movable.has(other.immediate!) && !passed.some((between) => mustKeepOrder(between, other))) {
        movable.set(other.immediate!, { access: other, isFar: passed.length > 0 });
      } else {
        passed.push(other);
      }
    }
    const run = [first];
    let spare = room;
    for (const step of [-4, 4]) {
      for (
        let next = movable.get(first.immediate! + step);
        next && run.length < LONGEST_RUN;
        next = movable.get(next.access.immediate! + step)
      ) {
        if (next.isFar && spare-- <= 0) break;
        run.push(next.access);
      }
    }
    if (run.length === 1) continue;
    for (const access of run) operations.splice(operations.indexOf(access, index), 1);
    operations.splice(index, 0, ...run.sort((a, b) => (a.immediate! - b.immediate!) * (op === "ldr" ? 1 : -1)));
    index += run.length - 1;
  }
}

/** `moved` is a plain word access. */
function mustKeepOrder(other: Operation, moved: Operation): boolean {
  if (!isStore(other.op) && !isLoad(other.op)) return false;
  if (other.alias === AliasClass.Volatile) return true;
  if (isLoad(other.op) && isLoad(moved.op)) return false;
  if (other.alias >= AliasClass.FirstFree && moved.alias >= AliasClass.FirstFree && other.alias !== moved.alias)
    return false;
  if (other.immediate === undefined || other.uses.at(-1) !== moved.uses.at(-1)) return true;
  return other.immediate < moved.immediate! + 4 && moved.immediate! < other.immediate + transferWidth(other.op);
}

/** A guess at the registers that a block's loop keeps from turn to turn, or else that the block takes from outside. */
function heldRegisters(fn: MachineFunction): (block: MachineBlock) => number {
  const scopeOf = (block: MachineBlock) => (block.loop.depth > 0 ? block.loop : block);
  const held = new Map<MachineLoop | MachineBlock, Set<number>>();
  const scopes: (MachineLoop | MachineBlock | undefined)[] = [];
  for (const block of fn.blocks) {
    const scope = scopeOf(block);
    const outside = held.get(scope) ?? new Set();
    held.set(scope, outside);
    for (const { defs, uses } of block.operations) {
      for (const use of uses) if (scopes[use] !== scope) outside.add(use);
      for (const def of defs) scopes[def] = scope;
    }
  }
  return (block) => held.get(scopeOf(block))!.size;
}

/** The most values that are both made and used in the block and live at once. */
function localPressure({ operations }: MachineBlock): number {
  const local = new Set(operations.flatMap(({ defs }) => defs));
  const live = new Set<number>();
  let most = 0;
  for (const { defs, uses } of operations.toReversed()) {
    for (const def of defs) live.delete(def);
    for (const use of uses) if (local.has(use)) live.add(use);
    most = Math.max(most, live.size);
  }
  return most;
}
