// Moves work past a branch when only one side needs it.
import { type MachineBlock, type MachineFunction, type Operation, endWithJump, isLoad, newBlock } from "../machine.ts";
import { isRemovable } from "./dead-code.ts";
import { dominanceTest } from "./dominance.ts";

/** Where a use is. */
interface Place {
  block: MachineBlock;
}

export function sink(fn: MachineFunction): void {
  splitRareEdges(fn);
  const dominates = dominanceTest(fn);
  const users: Place[][] = fn.literals.map(() => []);
  const places = new Map<Operation, Place>();
  for (const block of fn.blocks) {
    for (const { args } of block.phis)
      args.forEach((arg, index) => users[arg].push({ block: block.predecessors[index] }));
    for (const operation of block.operations) {
      const place = { block };
      places.set(operation, place);
      for (const use of operation.uses) users[use].push(place);
    }
  }

  for (const block of fn.blocks) {
    const sides = block.successors.filter((side) => side.predecessors.length === 1);
    if (block.successors.length !== 2 || sides.length === 0) continue;
    const moved = new Set<Operation>();
    let pastWrite = false;
    for (let index = block.operations.length - 2; index >= 0; index--) {
      const operation = block.operations[index];
      if (operation.op === "call") break;
      if (!isRemovable(operation)) {
        pastWrite ||= operation.consumer === undefined;
        continue;
      }
      if (pastWrite && isLoad(operation.op)) continue;
      const side = sides.find((candidate) =>
        operation.defs.every((def) => users[def].every((place) => dominates(candidate, place.block))),
      );
      if (!side) continue;
      // On its way to a rare use it may pass through busy blocks.
      const needs = operation.defs.flatMap((def) => users[def]);
      const demand = needs.length > 4 ? Infinity : needs.reduce((sum, place) => sum + place.block.frequency, 0);
      if (Math.min(side.frequency, demand) >= block.frequency * 0.8) continue;
      side.operations.unshift(operation);
      places.get(operation)!.block = side;
      moved.add(operation);
    }
    if (moved.size > 0) block.operations = block.operations.filter((operation) => !moved.has(operation));
  }
}

/** Makes room for the work that only a phi on the rarer side of a branch needs. */
function splitRareEdges(fn: MachineFunction): void {
  fn.blocks = fn.blocks.flatMap((block) => {
    const index = block.shares[0] < block.shares[1] ? 0 : 1;
    const join = block.successors[index];
    if (block.successors.length !== 2 || block.shares[index] > 0.45 || join.phis.length === 0) return block;
    // The new block counts as part of the loop that it leaves, since a loop's blocks must stay together.
    const edge = newBlock(fn, block.frequency * block.shares[index], block.loop);
    edge.predecessors = [block];
    edge.dominator = block;
    endWithJump(edge, join);
    block.successors[index] = join.predecessors[join.predecessors.indexOf(block)] = edge;
    return [block, edge];
  });
}
