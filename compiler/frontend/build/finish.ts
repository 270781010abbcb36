// Tidies a graph that has just been built: its order, its needless values, and what each element is read for.
import { numberKindOf, membersOf } from "../graph/declared.ts";
import { type Block, type ElementUse, rootOf, type Value } from "../graph/graph.ts";
import type { NumberMode } from "../options.ts";

/** Values that do nothing unless something uses them. */
const PASSIVE = new Set<Value["op"]>(["phi", "narrow", "constant", "number"]);
const MOST_BLOCKS_AHEAD = 12;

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
  for (const value of live) if (value.op === "getIndex" && value.use.is === "kept") value.use = useOf(value, numbers);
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

function useOf(element: Value, numbers: NumberMode): ElementUse {
  const copies = new Set([element]);
  for (const copy of copies) for (const user of copy.users) if (passesOn(user, copy)) copies.add(user);
  let budget = MOST_BLOCKS_AHEAD;
  /** The use that every path from here comes to first. */
  const search = (block: Block, from: number): ElementUse | undefined => {
    for (const value of block.values.slice(from)) {
      if (value.landing?.catches && (value.op === "call" || value.op === "invoke")) return undefined;
      const position = value.args.findIndex((arg) => copies.has(arg));
      const use = position < 0 ? undefined : demandOf(value, position, numbers);
      if (use) return use;
    }
    if (block.successors.length === 0 || --budget < 0) return undefined;
    const uses = block.successors.map((next) =>
      next.predecessors.length === 1 || next.id > block.id ? search(next, 0) : undefined,
    );
    return uses.every((use) => use?.is === "demanded") || uses.length === 1 ? uses[0] : undefined;
  };
  const isTested = [...copies].some((copy) => copy.users.some((user) => tests(user)));
  return search(element.block, element.block.values.indexOf(element) + 1) ?? { is: isTested ? "tested" : "kept" };
}

function passesOn(user: Value, value: Value): boolean {
  return (
    rootOf(user) === rootOf(value) ||
    (user.args[0] === value && (user.op === "narrow" || user.op === "settle" || user.op === "cast"))
  );
}

function tests({ op, args }: Value): boolean {
  if (op === "compare") return args.some((arg) => arg.op === "constant");
  return op === "branch" || op === "not" || op === "test" || op === "typeof";
}

function demandOf(user: Value, position: number, numbers: NumberMode): ElementUse | undefined {
  const demanded: ElementUse = { is: "demanded" };
  switch (user.op) {
    case "get":
    case "set":
    case "invoke":
    case "call":
    case "getIndex":
    case "setIndex":
      return position === 0 ? demanded : undefined;
    case "binary":
      if (user.operator === "+") return { is: "added", partner: user.args[1 - position] };
      // Code written for Node counts on `undefined | 0`.
      return numbers === "integer" || /^[-*/%]/.test(user.operator) ? demanded : undefined;
    case "unary":
      return numbers === "integer" || user.operator !== "~" ? demanded : undefined;
    case "math":
      return demanded;
    case "cast": {
      const isMachineType = (numberKindOf(user.declared) ?? "number") !== "number";
      return isMachineType && membersOf(user.declared).length === 1 ? demanded : undefined;
    }
    default:
      return undefined;
  }
}
