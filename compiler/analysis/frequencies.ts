// Guesses how often each block runs: a probability for each edge, then flow through the loops from the inside out.
import { SIGNED } from "../ir/arithmetic.ts";
import { constantOperand, isConstant, sizeOf, splitOffset } from "../ir/inspect.ts";
import type { Block, Branch, IrFunction, Value } from "../ir/ir.ts";
import { type Loop, Loops } from "./loops.ts";

/** Of a loop whose count is not known. */
const TYPICAL_TURNS = 12;
const MOST_TURNS = 4096;
const NEVER = 1e-6;
const RARE = 0.02;
/** The chance of what a game does only when something happens, such as a key going down. */
export const EVENT = 1 / 512;

/** Sets `frequency` on every reachable block. */
export function estimateFrequencies(fn: IrFunction, loops = new Loops(fn)): void {
  const probabilities: number[][] = [];
  for (const block of loops.dominators.order) probabilities[block.id] = edgeProbabilities(block, loops);
  const turns = new Map<Block, number>();

  const flow = (blocks: readonly Block[], within: Loop | undefined): number => {
    let repeated = 0;
    for (const block of blocks) block.frequency = 0;
    blocks[0].frequency = 1;
    for (const block of blocks) {
      block.frequency *= turns.get(block) ?? 1;
      block.successors.forEach((successor, index) => {
        const share = block.frequency * probabilities[block.id][index];
        if (successor === within?.header) repeated += share;
        else if (loops.dominators.indexOf(successor) > loops.dominators.indexOf(block)) successor.frequency += share;
      });
    }
    return repeated;
  };
  for (const loop of loops.all) turns.set(loop.header, 1 / Math.max(1 - flow(loop.blocks, loop), 1 / MOST_TURNS));
  flow(loops.dominators.order, undefined);
  for (const block of loops.dominators.order) block.frequency = Math.max(block.frequency, NEVER);
}

/** How likely each successor of a block is to run next. */
export function edgeProbabilities(block: Block, loops: Loops): number[] {
  const exit = block.terminator;
  if (exit.op === "switch") {
    const weights = block.successors.map((successor) => (isDeadEnd(successor) ? NEVER : 1));
    for (const index of exit.cases) if (index !== exit.fallback && weights[index] >= 1) weights[index]++;
    const total = weights.reduce((sum, weight) => sum + weight, 0);
    return weights.map((weight) => weight / total);
  }
  if (exit.op !== "branch") return [1];
  const probability = exit.probability ?? guess(block, exit, loops);
  return [probability, 1 - probability];
}

function guess(block: Block, branch: Branch, loops: Loops): number {
  const [yes, no] = block.successors;
  if (isDeadEnd(yes) !== isDeadEnd(no)) return isDeadEnd(yes) ? NEVER : 1 - NEVER;
  const loop = loops.of(block);
  if (loop && loops.contains(loop, yes) !== loops.contains(loop, no)) {
    const stays = loops.contains(loop, yes);
    // A comparison of two sequences usually ends at once.
    const needsMatch =
      branch.condition === (stays ? "eq" : "ne") &&
      branch.args.every(({ block: made }) => made && loops.contains(loop, made));
    const leaving = needsMatch ? 0.6 : 1 / TYPICAL_TURNS;
    return stays ? 1 - leaving : leaving;
  }
  const chance = chanceOfEvent(branch);
  if (chance !== undefined) return chance;
  if (isSlowPath(yes) !== isSlowPath(no)) return isSlowPath(yes) ? RARE : 1 - RARE;
  const entersLoop = (next: Block): boolean => startsLoop(next, loop, loops);
  if (entersLoop(yes) !== entersLoop(no)) return entersLoop(yes) ? 0.8 : 0.2;
  const [left, right] = branch.args;
  // Bits and flags are as often set as clear; other values seldom hit one number or fall below zero.
  if (isConstant(right, 0) && (left.op === "and" || left.op === "load" || left.op === "call")) {
    if (branch.condition === "eq" || branch.condition === "ne") return 0.5;
  }
  if (branch.condition === "eq" || (branch.condition === "lt" && isConstant(right, 0))) return 0.3;
  if (branch.condition === "ne" || (branch.condition === "ge" && isConstant(right, 0))) return 0.7;
  // An index that is tested against a length before it is used is mostly within it.
  if (loop && right.op !== "constant" && loops.isInvariant(loop, right) && !loops.isInvariant(loop, left)) {
    const isBelow = ["lt", "le"].includes(SIGNED[branch.condition]);
    if (readsFirst(isBelow ? yes : no) && splitOffset(left)[0].op !== "load") return isBelow ? 0.8 : 0.2;
  }
  // An `if` without an `else` is more often a special case than the rule.
  return yes.successors.includes(no) ? 0.35 : no.successors.includes(yes) ? 0.65 : 0.5;
}

/** Knows the tests by which a game does something only now and then: a key has just gone down, or a count divides. */
function chanceOfEvent({ condition, args: [left, right] }: Branch): number | undefined {
  if ((condition !== "eq" && condition !== "ne") || right.op !== "constant") return undefined;
  const divisor = constantOperand(left, "rems") ?? constantOperand(left, "remu") ?? 0;
  const equal = right.value === 0 && isNewBit(left) ? 1 - EVENT : divisor > 2 ? 1 / divisor : undefined;
  return equal === undefined || condition === "eq" ? equal : 1 - equal;
}

/** `now & ~before & mask`, of two variables. */
function isNewBit(value: Value): boolean {
  const factors = (each: Value, depth: number): Value[] =>
    each.op === "and" && depth > 0 ? each.args.flatMap((arg) => factors(arg, depth - 1)) : [each];
  const isVariable = (each: Value): boolean => each.op === "load" && each.args[0].op === "address";
  if (value.op !== "and") return false;
  const all = factors(value, 2);
  return all.length === 3 && all.some((each) => constantOperand(each, "xor") === -1 && isVariable(each.args[0]));
}

function readsFirst({ predecessors, instructions }: Block): boolean {
  return predecessors.length === 1 && instructions.slice(0, 5).some(({ op }) => op === "load");
}

function isDeadEnd(block: Block): boolean {
  return block.terminator.op === "panic" || block.terminator.op === "unreachable";
}

/** The library keeps its rare cases, such as growing an array, in functions that are never inlined. */
export function isSlowPath(block: Block): boolean {
  return (
    block.predecessors.length === 1 &&
    block.instructions.some(
      (instruction) =>
        instruction.op === "call" &&
        instruction.callee.kind === "function" &&
        instruction.callee.hints.library === true &&
        instruction.callee.hints.inline === "never",
    )
  );
}

function startsLoop(block: Block, around: Loop | undefined, loops: Loops): boolean {
  const next = block.successors.length === 1 && loops.of(block) === around ? block.successors[0] : block;
  const loop = loops.of(next);
  return loop !== undefined && loop.header === next && loop.parent === around;
}

/** The instructions that one call runs, not counting its callees'. */
export function workOf({ blocks }: { blocks: Block[] }): number {
  return blocks.reduce((sum, block) => sum + block.frequency * (sizeOf([block]) + 1), 0);
}
