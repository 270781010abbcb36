import type { MachineBlock, MachineFunction } from "../machine.ts";

/** Tells in constant time whether one block dominates another. Every block dominates itself. */
export function dominanceTest(fn: MachineFunction): (above: MachineBlock, below: MachineBlock) => boolean {
  const sizes = new Int32Array(fn.blockCount).fill(1);
  for (const { id, dominator } of fn.blocks.toReversed()) if (dominator) sizes[dominator.id] += sizes[id];
  const firsts = new Int32Array(fn.blockCount);
  const taken = new Int32Array(fn.blockCount).fill(1);
  for (const { id, dominator } of fn.blocks) {
    if (!dominator) continue;
    firsts[id] = firsts[dominator.id] + taken[dominator.id];
    taken[dominator.id] += sizes[id];
  }
  return (above, below) => (firsts[below.id] - firsts[above.id]) >>> 0 < sizes[above.id];
}
