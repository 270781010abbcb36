// Repeats the body of a hot counted loop, so that fewer turns pay for the count and the branch.
import { describeLoops, type ExitTest, type LoopShape } from "../../analysis/induction.ts";
import type { Loop } from "../../analysis/loops.ts";
import { Builder, newBlock, newBranch } from "../../ir/build.ts";
import { type Copy, Duplicator } from "../../ir/copy.ts";
import { attach, detach, edgeArguments, jumpWith, keepOnlySuccessor, redirect } from "../../ir/edit.ts";
import { incoming, isVolatile, sizeOf } from "../../ir/inspect.ts";
import type { Block, IrFunction } from "../../ir/ir.ts";
import { prepareLoops } from "./form.ts";

/** The instructions of a turn that unrolling shares out: the count, the test and the branch. */
const CONTROL_SIZE = 3;
/** Their cost in ordinary instructions. A taken branch in ROM refills the pipeline through the wait states. */
export const CONTROL_COST = { thumb: 5, arm: 4 } as const;
/** In Thumb the copies need more than their share of bytes, and of its few registers. */
const CAUTION = { thumb: 2.4, arm: 1 } as const;
/** What the copies may add. Much of a body's size is arithmetic on addresses, which they come to share. */
const MOST_ADDED = 88;
/** A loop of unknown length needs a second loop for the remainder, which only pays when it is long. */
const FEWEST_TURNS_WITH_REMAINDER = 32;

export function unrollLoops(fn: IrFunction): boolean {
  const shapes = describeLoops(fn, prepareLoops(fn));
  const duplicator = new Duplicator(fn);
  for (const shape of shapes) {
    const { loop, test } = shape;
    if (!test || loop.children.length > 0) continue;
    const factor = chooseFactor(fn, shape, test);
    if (factor === 1 && test.turns !== 1) continue;
    if (test.turns === undefined) splitOffRemainder(fn, duplicator, shape, test, factor);
    if (factor === test.turns) writeOut(duplicator, loop, factor);
    else slowDown(repeat(duplicator, loop, factor), loop.header, factor);
  }
  return duplicator.finish();
}

/** Replaces a loop by its turns. */
export function writeOut(duplicator: Duplicator, loop: Loop, turns: number): void {
  const last = repeat(duplicator, loop, turns);
  keepOnlySuccessor(last, exitOf(last, loop.header));
}

/** Register code in ROM stays as small as it is written; a loop over the hardware that matters for speed is ARM. */
export function mayRepeat(fn: IrFunction, { blocks }: Loop): boolean {
  const isThumb = fn.placement.instructionSet === "thumb";
  return blocks.every(
    ({ instructions, terminator }) => terminator.op !== "switch" && !(isThumb && instructions.some(isVolatile)),
  );
}

function chooseFactor(
  fn: IrFunction,
  { loop, preheader, latch }: LoopShape,
  { turns, overshoot, counter, offset }: ExitTest,
): number {
  if (!mayRepeat(fn, loop) || loop.blocks.some(({ instructions }) => instructions.some(({ op }) => op === "call")))
    return 1;
  const body = Math.max(sizeOf(loop.blocks) - CONTROL_SIZE, 1);
  const saving = fn.heat * latch.frequency * CONTROL_COST[fn.placement.instructionSet];
  const gain = (factor: number): number => {
    const added =
      factor === turns ? (factor - 1) * body - CONTROL_SIZE - 1 : turns ? (factor - 1) * body : factor * body + 10;
    return (
      saving * (factor === turns ? 1 : 1 - 1 / factor) -
      added * fn.placement.worth * CAUTION[fn.placement.instructionSet]
    );
  };
  const isUnit = counter.step.op === "constant" && Math.abs(counter.step.value) === 1 && offset === counter.step.value;
  const isLong =
    overshoot !== undefined && isUnit && latch.frequency >= FEWEST_TURNS_WITH_REMAINDER * preheader.frequency;
  const factors = turns ? [2, 3, 4, 5, 6, 8, turns].filter((factor) => turns % factor === 0) : isLong ? [2, 4, 8] : [];
  return factors
    .filter((factor) => (factor - 1) * body <= MOST_ADDED && gain(factor) > 0)
    .reduce((best, factor) => (best === 1 || gain(factor) > gain(best) ? factor : best), 1);
}

function exitOf(latch: Block, header: Block): Block {
  return latch.successors[latch.successors[0] === header ? 1 : 0];
}

/** Chains copies of the body so that only the last one tests the count. Returns that one's latch. */
function repeat(duplicator: Duplicator, { blocks, header, latches: [latch] }: Loop, factor: number): Block {
  const original: Pick<Copy, "block"> = { block: (block) => block };
  const turns = [original, ...Array.from({ length: factor - 1 }, () => duplicator.duplicate(blocks))];
  const passed = turns.map(({ block }) => edgeArguments(block(latch), block(header)));
  turns.forEach(({ block }, index) => {
    const next = (turns[index + 1] ?? original).block(header);
    if (factor > 1) redirect(block(latch), block(header), next, passed[index]);
    if (index < factor - 1) keepOnlySuccessor(block(latch), next);
  });
  return turns[factor - 1].block(latch);
}

function slowDown(latch: Block, header: Block, factor: number): void {
  const exit = latch.terminator;
  if (exit.op !== "branch" || exit.probability === undefined) return;
  const repeats = latch.successors[0] === header;
  const leaving = Math.min((repeats ? 1 - exit.probability : exit.probability) * factor, 0.5);
  exit.probability = repeats ? 1 - leaving : leaving;
}

/** Makes the loop run a multiple of `factor` turns, and a copy of it the rest. */
function splitOffRemainder(
  fn: IrFunction,
  duplicator: Duplicator,
  shape: LoopShape,
  test: ExitTest,
  factor: number,
): void {
  const {
    loop: { blocks, header },
    preheader,
    latch,
  } = shape;
  const {
    counter: { phi, start },
    offset: step,
    bound,
    overshoot = 0,
  } = test;
  const copy = duplicator.duplicate(blocks);
  const rest = copy.block(header);
  Object.assign(copy.block(latch).terminator, { probability: 0.5 });
  const next = incoming(phi, latch);
  const passed = edgeArguments(latch, header);
  const exit = exitOf(latch, header);

  const builder = new Builder(fn, preheader, latch.terminator.location);
  const end = builder.binary("add", bound, overshoot);
  const turns = step > 0 ? builder.binary("sub", end, start) : builder.binary("sub", start, end);
  const middle = builder.binary(step > 0 ? "add" : "sub", start, builder.binary("and", turns, -factor));
  const starts = detach(preheader, header);
  const [whole, few, between] = [newBlock(fn), newBlock(fn), newBlock(fn)];
  builder.branch("ne", middle, start, whole, few);
  Object.assign(preheader.terminator, { probability: 0.99 });
  jumpWith(whole, header, starts);
  jumpWith(few, rest, starts);

  const leaving = edgeArguments(latch, exit);
  redirect(latch, exit, between, []);
  Object.assign(latch.terminator, { args: [next, middle], condition: latch.successors[0] === header ? "ne" : "eq" });
  between.terminator = newBranch("ne", middle, end, builder.location);
  between.successors = [rest, exit];
  attach(between, rest, passed);
  attach(between, exit, leaving);
}
