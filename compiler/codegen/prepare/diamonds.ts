// Turns each select into a branch round two empty blocks and a phi. Work that only one side needs can then sink into
// it, and on ARM the whole becomes conditional instructions after allocation.
import { type MachineBlock, type MachineFunction, type Operation, endWithJump, newBlock } from "../machine.ts";

/** How far to look for more selects on the same comparison. */
const WINDOW = 12;

export function expandSelects(fn: MachineFunction): void {
  const blocks: MachineBlock[] = [];
  const tails = new Map<MachineBlock, MachineBlock>();
  for (const head of fn.blocks) {
    const { operations, successors, shares } = head;
    head.dominator &&= tails.get(head.dominator) ?? head.dominator;
    head.loop.before &&= tails.get(head.loop.before) ?? head.loop.before;
    blocks.push(head);
    head.operations = [];
    let block = head;
    for (let index = 0; index < operations.length; index++) {
      const first = operations[index];
      if (first.consumer?.kind !== "select") {
        block.operations.push(first);
        continue;
      }
      const group = [first];
      for (let at = index + 1; at < Math.min(operations.length, index + WINDOW); at++) {
        const other = operations[at];
        if (other.op === "call" || group.some(({ defs }) => other.uses.includes(defs[defs.length - 1]))) break;
        if (!sameComparison(first, other)) continue;
        const between = operations.slice(index + 1, at);
        if (between.some(({ consumer }) => consumer?.kind === "select")) break;
        block.operations.push(...between);
        group.push(other);
        index = at;
      }
      const diamond = branchRound(fn, block, group, first.consumer);
      blocks.push(...diamond);
      block = diamond[2];
    }
    if (block === head) continue;
    tails.set(head, block);
    Object.assign(block, { successors, shares });
    for (const { predecessors } of successors) predecessors[predecessors.indexOf(head)] = block;
  }
  fn.blocks = blocks;
}

function sameComparison(a: Operation, b: Operation): boolean {
  return (
    b.consumer?.kind === "select" &&
    b.consumer.test === a.consumer?.test &&
    a.op === b.op &&
    a.immediate === b.immediate &&
    a.shift === b.shift &&
    a.amount === b.amount &&
    a.uses.length === b.uses.length &&
    a.uses.slice(0, -2).every((use, index) => use === b.uses[index])
  );
}

function branchRound(
  fn: MachineFunction,
  block: MachineBlock,
  selects: Operation[],
  { test, probability }: Operation["consumer"] & { kind: "select" },
): MachineBlock[] {
  const join = newBlock(fn, block.frequency, block.loop);
  join.dominator = block;
  join.phis = selects.map(({ defs, uses }) => ({ def: defs.pop()!, args: uses.splice(-2) }));
  block.operations.push(selects[0].with({ consumer: { kind: "branch", test } }));
  block.shares = [probability, 1 - probability];
  block.successors = block.shares.map((share) => {
    const side = newBlock(fn, block.frequency * share, block.loop);
    side.predecessors = [block];
    side.dominator = block;
    endWithJump(side, join);
    return side;
  });
  join.predecessors = [...block.successors];
  return [...block.successors, join];
}
