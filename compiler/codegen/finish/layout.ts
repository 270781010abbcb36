// Orders the blocks so that the busiest edges need no jump, and copies short blocks over the jumps that remain.
import { type MachineBlock, type MachineFunction, exitOf } from "../machine.ts";
import { COLD } from "../target.ts";
import { absorb, linkPredecessors } from "./flow.ts";

export function layOut(fn: MachineFunction, epilogueLength: number): void {
  orderBlocks(fn);
  if (duplicateTails(fn, epilogueLength)) {
    linkPredecessors(fn);
    orderBlocks(fn);
  }
}

function orderBlocks(fn: MachineFunction): void {
  const { takenCost } = fn.target;
  const entry = fn.blocks[0];
  const edges = fn.blocks.flatMap((from) => {
    const { op } = exitOf(from);
    if (op === "switch") return [];
    return from.successors.map((to, index) => {
      const gain = from.frequency * from.shares[index] * (op === "jump" ? takenCost + 1 : takenCost);
      // Falling into the head of a loop from its end costs a jump into the loop and a taken branch out of it.
      const turns = to.loop.depth > 0 && to.id <= from.id && to.predecessors.some(({ loop }) => loop.depth < to.loop.depth);
      return { from, to, gain: turns ? gain * 0.8 : gain };
    });
  });
  const next = new Map<MachineBlock, MachineBlock>();
  const previous = new Map<MachineBlock, MachineBlock>();
  // For the block at either end of a chain, the block at the other.
  const opposite = new Map(fn.blocks.map((block) => [block, block]));
  for (const { from, to } of edges.sort((a, b) => b.gain - a.gain)) {
    if (next.has(from) || previous.has(to) || to === entry || opposite.get(from) === to) continue;
    const [head, tail] = [opposite.get(from)!, opposite.get(to)!];
    next.set(from, to);
    previous.set(to, from);
    opposite.set(head, tail).set(tail, head);
  }
  const chains = fn.blocks.filter((block) => !previous.has(block)).map((head) => {
    const chain = [head];
    for (let block = next.get(head); block; block = next.get(block)) chain.push(block);
    return chain;
  });
  const isCold = (chain: MachineBlock[]) => Number(chain.every(({ frequency }) => frequency < COLD / 10));
  fn.blocks = chains.sort((a, b) => isCold(a) - isCold(b)).flat();
}

function duplicateTails(fn: MachineFunction, epilogueLength: number): boolean {
  const following = new Map(fn.blocks.map((block, index) => [block, fn.blocks[index + 1]]));
  let changed = false;
  for (const block of fn.blocks) {
    const [tail] = block.successors;
    if (exitOf(block).op !== "jump" || tail === following.get(block) || tail === block) continue;
    const { op } = exitOf(tail);
    const length = tail.operations.length + (op === "return" ? epilogueLength - 1 : 0);
    const taken = tail.successors.reduce((sum, to, index) => sum + (to === following.get(tail) ? 0 : tail.shares[index]), 0);
    // The copy cannot fall through to where the original does, so it pays only if that is the rarer way.
    if (op !== "return" && (op === "switch" || taken < 0.6)) continue;
    if (length > (block.frequency >= 2 ? 6 : block.frequency >= 0.25 && op === "return" ? 3 : 1)) continue;
    absorb(block, tail, tail.operations.map((operation) => operation.clone()));
    tail.frequency = Math.max(tail.frequency - block.frequency, 0);
    changed = true;
  }
  return changed;
}
