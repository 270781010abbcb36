// Tidies the flow graph after allocation.
import { type MachineBlock, type MachineFunction, type Operation, endWithJump, exitOf, isPure } from "../machine.ts";
import { literalCost } from "../target.ts";
import { FLAGS, Liveness } from "./liveness.ts";

/** Also drops the blocks that cannot be reached. */
export function linkPredecessors(fn: MachineFunction): void {
  for (const block of fn.blocks) block.predecessors = [];
  const reached = new Set([fn.blocks[0]]);
  for (const block of reached) {
    for (const successor of block.successors) {
      successor.predecessors.push(block);
      reached.add(successor);
    }
  }
  fn.blocks = fn.blocks.filter((block) => reached.has(block));
}

/** Goes straight through empty blocks, and joins each block to its only predecessor if that has no other way out. */
export function simplifyFlow(fn: MachineFunction): void {
  const destination = (start: MachineBlock) => {
    let block = start;
    // An empty endless loop has no end to find.
    for (let steps = 0; steps < 16 && block.operations[0].op === "jump"; steps++) block = block.successors[0];
    return block;
  };
  for (const block of fn.blocks) {
    block.successors = block.successors.map(destination);
    if (exitOf(block).op === "branch" && block.successors[0] === block.successors[1]) {
      block.operations.pop();
      endWithJump(block, block.successors[0]);
    }
  }
  linkPredecessors(fn);
  const joined = new Set<MachineBlock>();
  for (const block of fn.blocks) {
    while (!joined.has(block) && exitOf(block).op === "jump") {
      const [next] = block.successors;
      if (next === block || next.predecessors.length > 1) break;
      absorb(block, next);
      joined.add(next);
    }
  }
  linkPredecessors(fn);
}

/** Replaces a block's exit by all of `next`. */
export function absorb(block: MachineBlock, next: MachineBlock, operations = next.operations): void {
  block.operations.pop();
  for (const operation of operations) block.operations.push(operation);
  block.successors = [...next.successors];
  block.shares = [...next.shares];
}

/** Runs a short side of a branch before the branch, where the other side does not mind, to save the jump at its end. */
export function speculate(fn: MachineFunction, outgoing: number): void {
  const liveness = new Liveness(fn, outgoing);
  const costOf = (operation: Operation) => {
    if (operation.op === "literal") return literalCost(fn.target, operation.literal!);
    if (operation.op === "reload" || operation.op === "spill")
      return liveness.writes(operation) ? fn.target.reloadCost : Infinity;
    return isPure(operation) ? 1 : Infinity;
  };
  for (const block of fn.blocks) {
    const comparison = block.operations.at(-2);
    if (exitOf(block).op !== "branch" || !comparison?.setsFlags) continue;
    for (const index of block.shares[0] >= block.shares[1] ? [0, 1] : [1, 0]) {
      const [side, other] = [block.successors[index], block.successors[1 - index]];
      if (side.predecessors.length > 1 || exitOf(side).op !== "jump" || side.successors[0].predecessors.length < 2)
        continue;
      const work = side.operations.slice(0, -1);
      const share = block.shares[index];
      const cost = work.reduce((sum, operation) => sum + costOf(operation), 0);
      if (cost * (1 - share) > (fn.target.takenCost + 1) * Math.min(share, 0.5) * 0.7) continue;
      const writes = work.reduce((mask, operation) => mask | liveness.writes(operation), 0);
      const reads = work.reduce((mask, operation) => mask | liveness.reads(operation), 0);
      const needed = liveness.onEntry(other) | liveness.reads(comparison);
      if (writes & needed || (reads | writes) & (liveness.writes(comparison) | FLAGS)) continue;
      block.operations.splice(-2, 0, ...side.operations.splice(0, work.length));
      break;
    }
  }
}
