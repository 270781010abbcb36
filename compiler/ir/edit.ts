// Changes to a function that keep the invariants of ir.ts.
import { reversePostorder } from "./order.ts";
import { jump, newBlock, newPhi } from "./build.ts";
import type { Block, IrFunction, Value } from "./ir.ts";
import { newExit } from "./node.ts";

/** What stands in for a value now. */
export function resolve(value: Value): Value {
  let last = value;
  while (last.replacement) last = last.replacement;
  if (last !== value) value.replacement = last;
  return last;
}

export function resolveAll(values: Value[]): void {
  for (let index = 0; index < values.length; index++) {
    if (values[index].replacement) values[index] = resolve(values[index]);
  }
}

/** Rewrites every use of a value that has a `replacement`, and removes the value. */
export function applyReplacements(fn: IrFunction): void {
  for (const block of fn.blocks) {
    dropReplaced(block.phis);
    dropReplaced(block.instructions);
    resolveAll(block.terminator.args);
  }
}

function dropReplaced(values: Value[]): void {
  let kept = 0;
  for (const value of values) {
    if (value.replacement) continue;
    resolveAll(value.args);
    values[kept++] = value;
  }
  values.length = kept;
}

/** The one value that a phi can have, if its arguments are only that and itself. */
export function soleArgument(phi: Value): Value | undefined {
  let sole: Value | undefined;
  for (const arg of phi.args) {
    const value = resolve(arg);
    if (value === phi || value === sole) continue;
    if (sole) return undefined;
    sole = value;
  }
  return sole;
}

/** Replaces each phi that can have only one value, and applies all pending replacements. Returns whether there was any. */
export function removeTrivialPhis(fn: IrFunction): boolean {
  let rounds = 0;
  for (let changed = true; changed; rounds++) {
    changed = false;
    for (const block of fn.blocks) {
      for (const phi of block.phis) {
        if (phi.replacement) continue;
        phi.replacement = soleArgument(phi);
        if (phi.replacement) changed = true;
      }
    }
  }
  applyReplacements(fn);
  return rounds > 1;
}

/** Takes `from` out of the predecessors of `to`, and returns what it passed to the phis there. */
export function detach(from: Block, to: Block): Value[] {
  const index = to.predecessors.indexOf(from);
  to.predecessors.splice(index, 1);
  return to.phis.map((phi) => phi.args.splice(index, 1)[0]);
}

/** Adds `from` to the predecessors of `to`, with an argument for each phi there. */
export function attach(from: Block, to: Block, args: readonly Value[]): void {
  to.predecessors.push(from);
  to.phis.forEach((phi, index) => phi.args.push(args[index]));
}

/** Ends `from` with a jump to `to`, with an argument for each phi there. */
export function jumpWith(from: Block, to: Block, args: readonly Value[]): void {
  jump(from, to);
  to.phis.forEach((phi, index) => phi.args.push(args[index]));
}

/** What `from` passes to the phis of `to`. */
export function edgeArguments(from: Block, to: Block): Value[] {
  if (to.phis.length === 0) return [];
  const index = to.predecessors.indexOf(from);
  return to.phis.map((phi) => phi.args[index]);
}

/** Makes an edge end at `to`, which is not yet a successor, instead of at `old`. */
export function redirect(from: Block, old: Block, to: Block, args: readonly Value[]): void {
  detach(from, old);
  from.successors[from.successors.indexOf(old)] = to;
  attach(from, to, args);
}

/** Turns a block's branch or switch into a jump to one of its successors. */
export function keepOnlySuccessor(block: Block, kept: Block): void {
  for (const successor of block.successors) if (successor !== kept) detach(block, successor);
  block.successors = [kept];
  block.terminator = newExit("jump", [], block.terminator.location);
}

/** Puts a new, empty block on an edge. */
export function splitEdge(fn: IrFunction, from: Block, to: Block): Block {
  const middle = newBlock(fn);
  middle.terminator = newExit("jump", [], from.terminator.location);
  middle.predecessors = [from];
  middle.successors = [to];
  middle.frequency = Math.min(from.frequency, to.frequency);
  from.successors[from.successors.indexOf(to)] = middle;
  to.predecessors[to.predecessors.indexOf(from)] = middle;
  return middle;
}

/** Leads several edges into `to` through one new block. */
export function joinEdges(fn: IrFunction, sources: readonly Block[], to: Block): Block {
  if (sources.length === 1) return splitEdge(fn, sources[0], to);
  const middle = newBlock(fn);
  const phis = to.phis.map(() => newPhi(fn, middle));
  for (const source of sources) redirect(source, to, middle, edgeArguments(source, to));
  jump(middle, to);
  to.phis.forEach((phi, index) => phi.args.push(phis[index]));
  return middle;
}

/** Hands a block's terminator and successors to another, leaving it with none. */
export function moveExit(from: Block, to: Block): void {
  to.terminator = from.terminator;
  to.successors = from.successors;
  for (const successor of to.successors) successor.predecessors[successor.predecessors.indexOf(from)] = to;
  from.terminator = newExit("unreachable", []);
  from.successors = [];
}

/** Moves the instructions from `index` on, and the exit, to a new block. The caller ends the old one. */
export function splitBlock(fn: IrFunction, block: Block, index: number): Block {
  const rest = newBlock(fn);
  rest.frequency = block.frequency;
  rest.instructions = block.instructions.splice(index);
  for (const instruction of rest.instructions) instruction.block = rest;
  moveExit(block, rest);
  return rest;
}

/** Drops the blocks that cannot run, and puts the rest in reverse postorder. */
export function sortBlocks(fn: IrFunction): void {
  const order = reversePostorder(fn);
  if (order.length < fn.blocks.length) {
    const reached = new Set(order);
    for (const block of fn.blocks) {
      if (reached.has(block)) continue;
      for (const successor of block.successors) if (reached.has(successor)) detach(block, successor);
    }
  }
  fn.blocks = order;
}
