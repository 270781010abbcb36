// What each element is read for, which decides whether reading past the end has to give `undefined`.
import { membersOf, numberKindOf } from "../graph/declared.ts";
import { type Block, type ElementUse, rootOf, type Value } from "../graph/graph.ts";
import type { NumberMode } from "../options.ts";

const MOST_BLOCKS_AHEAD = 12;
/** What may change the length of an array, or which array a name stands for. */
const DISTURBING = new Set<Value["op"]>(["call", "invoke", "construct", "superCall", "suspend"]);

export function useOf(element: Value, numbers: NumberMode): ElementUse {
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
      return position === 0 ? demanded : undefined;
    case "setIndex":
      return position === 0 ? demanded : position === 2 ? { is: "stored", target: user.args[0] } : undefined;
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

/** How far a test `index < array.length` on the way to a read of `array[index]` still holds there. */
export function guardOf(element: Value): ElementUse["guard"] {
  const [array, index] = element.args;
  for (let at = index; at.op === "narrow"; [at] = at.args) {
    const length =
      at.test.is === "compare" && at.test.operator === (at.holds ? "<" : ">=") ? rootOf(at.args[1]) : undefined;
    if (length?.op !== "get" || length.key !== "length") continue;
    if (isSamePlace(length.args[0], array) && isQuietSince(length, element)) return "holds";
    if (isSameObject(length.args[0], array)) return "holdsUnlessShrunk";
  }
  return undefined;
}

function isSameObject(first: Value, second: Value): boolean {
  const [a, b] = [rootOf(first), rootOf(second)];
  return (
    a === b || (a.op === "getGlobal" && b.op === "getGlobal" && a.variable === b.variable && a.variable.isConstant)
  );
}

function isSamePlace(first: Value, second: Value): boolean {
  const [a, b] = [rootOf(first), rootOf(second)];
  if (a.op === "get" && b.op === "get") return a.key === b.key && isSamePlace(a.args[0], b.args[0]);
  return a === b || (a.op === "getGlobal" && b.op === "getGlobal" && a.variable === b.variable);
}

/** Whether nothing on any way from `length`, which dominates it, to `element` can make the array another or shorter. */
function isQuietSince(length: Value, element: Value): boolean {
  const names = new Set<unknown>(["length"]);
  for (let at = rootOf(length.args[0]); at.op === "get" || at.op === "getGlobal"; at = rootOf(at.args[0])) {
    names.add("key" in at ? at.key : at.variable);
    if (at.op === "getGlobal") break;
  }
  const disturbs = (value: Value): boolean =>
    DISTURBING.has(value.op) ||
    ((value.op === "set" || value.op === "define") && names.has(value.key)) ||
    (value.op === "setGlobal" && names.has(value.variable));
  const before = (block: Block, end: number): Value[] =>
    block.values.slice(block === length.block ? block.values.indexOf(length) : 0, end);
  if (before(element.block, element.block.values.indexOf(element)).some(disturbs)) return false;
  const earlier = new Set(element.block === length.block ? [] : element.block.predecessors);
  for (const block of earlier) {
    if (block.predecessors.length === 0 && block !== length.block) return false;
    if (earlier.size > 4 * MOST_BLOCKS_AHEAD || before(block, Infinity).some(disturbs)) return false;
    if (block !== length.block) for (const from of block.predecessors) earlier.add(from);
  }
  return true;
}
