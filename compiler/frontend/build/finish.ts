// Tidies a graph that has just been built: its order and its needless values.
import { type Block, rootOf, type Value } from "../graph/graph.ts";
import type { NumberMode } from "../options.ts";
import { guardOf, useOf } from "./element-uses.ts";

/** Values that do nothing unless something uses them. */
const PASSIVE = new Set<Value["op"]>(["phi", "narrow", "constant", "number"]);

/** Gives the blocks that can be reached, in reverse postorder. */
export function finishBlocks(entry: Block, numbers: NumberMode): Block[] {
  const blocks = inOrder(entry);
  removeTrivialPhis(blocks);
  const live = new Set(blocks.flatMap(({ values }) => values.filter(({ op }) => !PASSIVE.has(op))));
  for (const value of live) {
    for (const arg of value.args) {
      live.add(arg);
      if (arg.users.at(-1) !== value) arg.users.push(value);
    }
  }
  for (const block of blocks) {
    block.phis = block.phis.filter((phi) => live.has(phi));
    block.values = block.values.filter((value) => live.has(value));
  }
  for (const value of live) {
    if (value.op === "getIndex" && value.use.is === "kept")
      value.use = { ...useOf(value, numbers), guard: guardOf(value) };
  }
  return blocks;
}

function inOrder(entry: Block): Block[] {
  const nextOf = (block: Block): Block[] => [
    ...block.successors,
    ...block.values.flatMap(({ landing }) => landing?.block ?? []),
  ];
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
