// Removes what lowering leaves over in a function: empty blocks, and locals that are never read or only pass a value on.
import { Code } from "./code.ts";
import { i32 } from "./expressions.ts";
import {
  blocksOf,
  type Exit,
  type Expression,
  forEachPart,
  operandsOf,
  type Statement,
  type TypedBlock,
  type TypedFunction,
} from "./typed.ts";

/** AssemblyScript's parser and compiler recurse on an expression. */
const DEEPEST = 8;

export function tidyFunction(fn: TypedFunction, isVolatile: (alias: number) => boolean): void {
  const blocks = blocksOf(fn);
  const reads = removeUnread(fn, blocks, isVolatile);
  joinBlocks(fn, blocks);
  rewrite(fn, reads);
}

/** Drops the assignments and plain loads that nothing reads. Gives how often each local is then read. */
function removeUnread(
  fn: TypedFunction,
  blocks: readonly TypedBlock[],
  isVolatile: (alias: number) => boolean,
): number[] {
  const reads = fn.locals.map(() => 0);
  let change = 1;
  const note = (part: Expression): unknown => part.op === "local" && (reads[part.index] += change);
  const count = (item: Statement | Exit): void => {
    for (const operand of operandsOf(item)) forEachPart(operand, note);
  };
  for (const { statements, exit } of blocks) {
    statements.forEach(count);
    count(exit);
  }
  change = -1;
  for (const { statements } of blocks.toReversed()) {
    let kept = statements.length;
    for (let at = kept - 1; at >= 0; at--) {
      const it = statements[at];
      if ((it.op === "assign" || (it.op === "load" && !isVolatile(it.alias))) && reads[it.local] === 0) count(it);
      else statements[--kept] = it;
    }
    if (kept > 0) statements.splice(0, kept);
  }
  return reads;
}

function joinBlocks(fn: TypedFunction, all: readonly TypedBlock[]): void {
  if (all.length === 1) return;
  const skip = (block: TypedBlock): TypedBlock => {
    let next = block;
    for (let steps = 0; next.statements.length === 0 && next.exit.op === "jump" && steps < all.length; steps++)
      next = next.successors[0];
    return next;
  };
  for (const block of all) {
    block.successors = block.successors.map(skip);
    const isChoice = block.exit.op === "branch" || block.exit.op === "switch";
    if (!isChoice || block.successors.some((next) => next !== block.successors[0])) continue;
    const code = new Code(fn, block);
    code.location = block.exit.location;
    code.jump(block.successors[0]);
  }
  const blocks = blocksOf(fn);
  const entries = new Map<TypedBlock, number>([[fn.entry, 1]]);
  for (const { successors } of blocks) for (const next of successors) entries.set(next, (entries.get(next) ?? 0) + 1);
  for (const block of blocks) {
    if (entries.get(block) === 0) continue;
    while (block.exit.op === "jump" && entries.get(block.successors[0]) === 1 && block.successors[0] !== block) {
      const next = block.successors[0];
      for (const statement of next.statements) block.statements.push(statement);
      block.exit = next.exit;
      block.successors = next.successors;
      entries.set(next, 0);
    }
  }
}

/**
 * Puts the value of an assignment in the place of its only use, if that comes next and is of the same line. The locals
 * that are left are numbered in the order in which they appear.
 */
function rewrite(fn: TypedFunction, reads: readonly number[]): void {
  const types = fn.locals.splice(fn.parameters);
  const renamed: (Expression & { op: "local" })[] = [];
  const rename = (index: number): Expression & { op: "local" } => {
    const type = index < fn.parameters ? fn.locals[index] : types[index - fn.parameters];
    return (renamed[index] ??= { op: "local", type, index: index < fn.parameters ? index : fn.locals.push(type) - 1 });
  };
  /** The assignment that has been held back for what comes next, and how many have gone into it. */
  let [heldLocal, heldValue, depth] = [-1, i32(0), 0];
  const inner = (value: Expression): Expression => {
    const { type } = value;
    switch (value.op) {
      case "local":
        return value.index === heldLocal ? heldValue : rename(value.index);
      case "unary":
        return { op: "unary", type, name: value.name, a: inner(value.a) };
      case "binary":
        return { op: "binary", type, name: value.name, a: inner(value.a), b: inner(value.b) };
      case "select":
        return { op: "select", type, condition: inner(value.condition), a: inner(value.a), b: inner(value.b) };
      default:
        return value;
    }
  };
  for (const block of blocksOf(fn)) {
    const { statements, exit } = block;
    block.statements = [];
    statements.forEach((it, at) => {
      const next = at + 1 < statements.length ? statements[at + 1] : exit;
      if (it.op === "call") it.args = it.args.map(inner);
      if (it.op === "load" || it.op === "store") it.address = inner(it.address);
      if (it.op === "assign" || it.op === "store") it.value = inner(it.value);
      if (it.op === "assign" && reads[it.local] === 1 && depth++ < DEEPEST && canPass(it, next)) {
        heldLocal = it.local;
        heldValue = it.value;
        return;
      }
      heldLocal = -1;
      depth = 0;
      if (it.op !== "store" && it.local !== undefined) it.local = rename(it.local).index;
      block.statements.push(it);
    });
    if ("value" in exit && exit.value) exit.value = inner(exit.value);
    heldLocal = -1;
  }
}

function canPass({ local, location }: Statement & { op: "assign" }, next: Statement | Exit): boolean {
  let isUsed = false;
  const note = (part: Expression): unknown => (isUsed ||= part.op === "local" && part.index === local);
  if (location?.line === next.location?.line) for (const operand of operandsOf(next)) forEachPart(operand, note);
  return isUsed;
}
