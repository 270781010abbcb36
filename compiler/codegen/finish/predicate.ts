// ARM's conditional execution. An instruction whose condition fails takes one cycle, and a taken branch three.
import { negate } from "../../asm/operands.ts";
import { type MachineBlock, type MachineFunction, type Operation, type Test, endWithJump, exitOf } from "../machine.ts";
import { buildSteps } from "../target.ts";
import { absorb, simplifyFlow } from "./flow.ts";

export function predicate(fn: MachineFunction): void {
  for (let round = 0; round < 4; round++) {
    let changed = false;
    for (const block of fn.blocks) {
      if (exitOf(block).op === "branch" && block.predecessors.length + Number(block === fn.blocks[0]) > 0) {
        changed = convertSides(fn, block) || chainComparisons(fn, block) || changed;
      }
    }
    if (!changed) break;
    simplifyFlow(fn);
  }
  for (const block of fn.blocks) if (exitOf(block).op === "branch") convertDetour(fn, block);
  simplifyFlow(fn);
}

/** The condition under which a branch goes to its successor of this index. */
function conditionFor(block: MachineBlock, index: number): Test {
  const test = exitOf(block).condition as Test;
  return index === 0 ? test : negate(test);
}

/** In instructions; infinite if they cannot all take a condition. */
function lengthOf(fn: MachineFunction, operations: Operation[]): number {
  let length = 0;
  for (const { op, condition, setsFlags, literal } of operations) {
    if (condition !== "al" || setsFlags || op === "call") return Infinity;
    length += op === "literal" ? (buildSteps(fn.target, literal!)?.length ?? 1) : 1;
  }
  return length;
}

function sideLength(fn: MachineFunction, side: MachineBlock): number {
  return side.predecessors.length === 1 && exitOf(side).op === "jump"
    ? lengthOf(fn, side.operations.slice(0, -1))
    : Infinity;
}

/** Moves all but the exit of a successor to just before the branch. */
function pullIn(block: MachineBlock, index: number): void {
  const side = block.successors[index];
  const condition = conditionFor(block, index);
  const work = side.operations.splice(0, side.operations.length - 1);
  block.operations.splice(-1, 0, ...work.map((operation) => operation.with({ condition })));
}

function convertSides(fn: MachineFunction, block: MachineBlock): boolean {
  const { successors, shares } = block;
  const lengths = successors.map((side) => sideLength(fn, side));
  const waste = (index: number) => lengths[index] * shares[1 - index];
  let sides: number[] | undefined;
  if (waste(0) + waste(1) <= 4 && successors[0].successors[0] === successors[1].successors[0]) sides = [0, 1];
  for (const index of [0, 1]) {
    // A branch either skips the side, or leaves the line for it and comes back.
    const branching = 1.5 + Math.min(2 * shares[1 - index], 5 * shares[index]);
    if (waste(index) <= branching && successors[index].successors[0] === successors[1 - index]) sides = [index];
  }
  if (!sides) return false;
  for (const index of sides) pullIn(block, index);
  block.operations.pop();
  endWithJump(block, successors[sides[0]].successors[0]);
  return true;
}

/** A side that ends in a jump elsewhere becomes conditional instructions and a conditional jump. */
function convertDetour(fn: MachineFunction, block: MachineBlock): void {
  for (const index of [0, 1]) {
    const side = block.successors[index];
    if (sideLength(fn, side) * block.shares[1 - index] <= 1.5 * block.shares[index]) return pullIn(block, index);
  }
}

/**
 * Two branches to one place on the same condition become one, the second comparison running only if the first fails.
 */
function chainComparisons(fn: MachineFunction, block: MachineBlock): boolean {
  for (const index of [0, 1]) {
    const [next, shared] = [block.successors[index], block.successors[1 - index]];
    const at = next.successors.indexOf(shared);
    if (next === block || next.predecessors.length > 1 || exitOf(next).op !== "branch" || at < 0) continue;
    const comparison = next.operations.at(-2);
    if (!comparison?.setsFlags || comparison.condition !== "al") continue;
    if (conditionFor(next, at) !== conditionFor(block, 1 - index)) continue;
    const passing = block.shares[index];
    if ((lengthOf(fn, next.operations.slice(0, -2)) + 1) * (1 - passing) > passing) continue;
    pullIn(block, index);
    absorb(block, next);
    block.shares[1 - at] *= passing;
    block.shares[at] = 1 - block.shares[1 - at];
    next.predecessors = [];
    return true;
  }
  return false;
}
