// Tidies a graph that has just been built: its order and its needless values.
import { type Block, rootOf, type Value } from "../graph/graph.ts";
import type { NumberMode } from "../options.ts";
import { guardOf, useOf } from "./element-uses.ts";

/** Whether it does nothing unless something uses it. */
function isPassive({ op }: Value): boolean {
  return op === "phi" || op === "narrow" || op === "constant" || op === "number";
}

/** Gives the blocks that can be reached, in reverse postorder. */
export function finishBlocks(entry: Block, size: number, numbers: NumberMode): Block[] {
  const blocks = inOrder(entry);
  removeTrivialPhis(blocks);
  const live: Value[] = [];
  const isLive: boolean[] = new Array(size).fill(false);
  const keep = (value: Value): void => {
    if (!isLive[value.id]) live.push(value);
    isLive[value.id] = true;
  };
  for (const { values } of blocks) for (const value of values) if (!isPassive(value)) keep(value);
  for (const value of live) {
    for (const arg of value.args) {
      keep(arg);
      if (arg.users.length === 0) arg.users = [value];
      else if (arg.users[arg.users.length - 1] !== value) arg.users.push(value);
    }
  }
  for (const block of blocks) {
    block.phis = block.phis.filter(({ id }) => isLive[id]);
    block.values = block.values.filter(({ id }) => isLive[id]);
  }
  for (const value of live) {
    if (value.op === "getIndex" && value.use.is === "kept")
      value.use = { ...useOf(value, numbers), guard: guardOf(value) };
  }
  return blocks;
}

function inOrder(entry: Block): Block[] {
  const nextOf = (block: Block): Block[] => {
    const next = block.successors.slice();
    for (const { landing } of block.values) if (landing) next.push(landing.block);
    return next;
  };
  const seen = new Set([entry]);
  const order: Block[] = [];
  const stack = [{ block: entry, next: nextOf(entry) }];
  while (stack.length > 0) {
    const next = stack.at(-1)!.next.pop();
    if (!next) order.push(stack.pop()!.block);
    else if (!seen.has(next)) stack.push({ block: next, next: nextOf(next) });
    if (next) seen.add(next);
  }
  return order.reverse();
}

/** A loop has a phi for each variable that it may assign, and some of those it leaves as they are. */
function removeTrivialPhis(blocks: readonly Block[]): void {
  const replacements = new Map<Value, Value>();
  const resolve = (value: Value): Value => (replacements.has(value) ? resolve(replacements.get(value)!) : value);
  for (const phi of blocks.flatMap(({ phis }) => phis.filter((it) => rootOf(it) === it)).reverse()) {
    const others = new Set(phi.args.map(resolve).filter((arg) => rootOf(arg) !== phi));
    if (others.size === 1) replacements.set(phi, [...others][0]);
  }
  if (replacements.size === 0) return;
  for (const { phis, values } of blocks) for (const value of [...phis, ...values]) value.args = value.args.map(resolve);
}
