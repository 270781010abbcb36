// Keeps one copy of what several paths all do.
import { type MachineBlock, type MachineFunction, type Operation, exitOf, isPure, sameLiteral } from "../machine.ts";
import { simplifyFlow } from "./flow.ts";
import { changedRegisters, registerMask } from "./liveness.ts";

/** How many of a join's predecessors are compared with each other. */
const MOST_COMPARED = 24;

export function shareCode(fn: MachineFunction): void {
  for (const block of fn.blocks) {
    if (exitOf(block).op === "branch") hoistCommonStart(block);
    if (block.predecessors.length < 2) continue;
    const jumpers = block.predecessors.filter(
      (predecessor) => exitOf(predecessor).op === "jump" && predecessor !== block,
    );
    if (jumpers.length === block.predecessors.length) sinkCommonEnd(block);
    mergeTwins(jumpers.slice(0, MOST_COMPARED));
  }
  simplifyFlow(fn);
}

function isSame(a: Operation | undefined, b: Operation | undefined): boolean {
  if (!a || !b || a.op !== b.op || a.immediate !== b.immediate || a.shift !== b.shift || a.amount !== b.amount)
    return false;
  // A call or a check stands for a line of the source, and flags tie an operation to its neighbour.
  if (a.op === "call" || a.op === "trap" || a.op === "adc" || a.op === "sbc" || a.setsFlags || b.setsFlags)
    return false;
  return (
    `${a.defs} ${a.uses}` === `${b.defs} ${b.uses}` &&
    a.alias === b.alias &&
    (!a.literal || sameLiteral(a.literal, b.literal!))
  );
}

function hoistCommonStart({ operations, successors: [left, right] }: MachineBlock): void {
  const comparison = operations[operations.length - 2];
  if (left.predecessors.length > 1 || right.predecessors.length > 1 || !comparison?.setsFlags) return;
  const [read, written] = [registerMask(comparison.uses), changedRegisters(comparison)];
  for (let first = left.operations[0]; isSame(first, right.operations[0]); first = left.operations[0]) {
    if (!isPure(first) && first.op !== "reload") return;
    if (changedRegisters(first) & (read | written) || registerMask(first.uses) & written) return;
    operations.splice(-2, 0, left.operations.shift()!);
    right.operations.shift();
  }
}

function sinkCommonEnd({ operations, predecessors }: MachineBlock): void {
  const lastOf = (block: MachineBlock) => block.operations.at(-2);
  while (predecessors.every((block) => isSame(lastOf(block), lastOf(predecessors[0])))) {
    operations.unshift(lastOf(predecessors[0])!);
    for (const block of predecessors) block.operations.splice(-2, 1);
  }
}

/** Empties each block that is the same as an earlier one, and sends it there. */
function mergeTwins(blocks: MachineBlock[]): void {
  blocks.forEach((block, index) => {
    const { operations } = block;
    if (operations.length === 1) return;
    const twin = blocks
      .slice(0, index)
      .find(
        (other) =>
          other.operations.length === operations.length &&
          operations.every((operation, at) => isSame(operation, other.operations[at])),
      );
    if (!twin) return;
    operations.splice(0, operations.length - 1);
    block.successors = [twin];
    twin.predecessors.push(block);
    twin.frequency += block.frequency;
  });
}
