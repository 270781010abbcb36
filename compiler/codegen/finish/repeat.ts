// Repeats the usual path round a small hot loop, tests and all, so that only one turn in several jumps back.
import { AliasClass } from "../../abi.ts";
import { type MachineBlock, type MachineFunction, type MachineLoop, exitOf, newBlock } from "../machine.ts";
import { linkPredecessors } from "./flow.ts";

/** The saving rests on guesses at the branches, so it must exceed the cost by this factor. */
const MARGIN = 1.25;
const MOST_COPIES = 4;

/** `worth` is that of the function's `Placement`. */
export function repeatLoops(fn: MachineFunction, worth: number): void {
  const outer = new Set(fn.blocks.map(({ loop }) => loop.parent));
  const busiest = new Map<MachineLoop, MachineBlock>();
  for (const block of fn.blocks) {
    const { loop, frequency } = block;
    if (loop.depth > 0 && !outer.has(loop) && frequency > (busiest.get(loop)?.frequency ?? 0) * 1.001)
      busiest.set(loop, block);
  }
  for (const start of busiest.values()) {
    const path = usualPath(start);
    if (!path) continue;
    // As in unrolling, register code in ROM stays as small as it is written.
    const isVolatile = ({ operations }: MachineBlock) => operations.some(({ alias }) => alias === AliasClass.Volatile);
    if (fn.target.thumb && path.blocks.some(isVolatile)) continue;
    const length = path.blocks.reduce((sum, { operations }) => sum + operations.length, 0);
    // Leaving from the middle of the copies takes the branch that leaving from the end does not.
    const saving = fn.heat * start.frequency * fn.target.takenCost * (2 * path.chance - 1);
    let copies = 1;
    while (copies < MOST_COPIES && saving / (copies * (copies + 1)) > length * worth * MARGIN) copies++;
    if (copies > 1) repeat(fn, path.blocks, copies);
  }
  linkPredecessors(fn);
}

function usualPath(start: MachineBlock): { blocks: MachineBlock[]; chance: number } | undefined {
  const blocks = [start];
  let chance = 1;
  for (const block of blocks) {
    if (exitOf(block).op === "switch" || block.operations.some(({ op }) => op === "call")) return undefined;
    const index = block.shares.indexOf(Math.max(...block.shares));
    const next = block.successors[index] as MachineBlock | undefined;
    if (next?.loop !== start.loop) return undefined;
    chance *= block.shares[index];
    if (next === start) return { blocks, chance };
    if (blocks.includes(next)) return undefined;
    blocks.push(next);
  }
  return undefined;
}

function repeat(fn: MachineFunction, path: MachineBlock[], copies: number): void {
  for (const block of path) block.frequency /= copies;
  const turns = [path];
  while (turns.length < copies) {
    turns.push(
      path.map(({ frequency, loop, operations, shares }) => ({
        ...newBlock(fn, frequency, loop),
        operations: operations.map((operation) => operation.clone()),
        shares: [...shares],
      })),
    );
  }
  const successors = path.map((block) => block.successors);
  turns.forEach((turn, number) => {
    const counterpart = (block: MachineBlock) =>
      block === path[0] ? turns[(number + 1) % copies][0] : (turn[path.indexOf(block)] ?? block);
    turn.forEach((block, index) => (block.successors = successors[index].map(counterpart)));
  });
  fn.blocks.splice(fn.blocks.indexOf(path[path.length - 1]) + 1, 0, ...turns.slice(1).flat());
}
