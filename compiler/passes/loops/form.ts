// Brings loops into the forms that the other loop passes expect.
import { estimateFrequencies } from "../../analysis/frequencies.ts";
import { describeLoops, type ExitTest, preheaderOf } from "../../analysis/induction.ts";
import { Loops } from "../../analysis/loops.ts";
import { Duplicator } from "../../ir/copy.ts";
import { edgeArguments, joinEdges, redirect, sortBlocks } from "../../ir/edit.ts";
import { sizeOf } from "../../ir/inspect.ts";
import type { Block, IrFunction } from "../../ir/ir.ts";

const LARGEST_COPIED_TEST = 16;

/**
 * Gives each loop one latch, a preheader that only jumps to it, and exits that are entered only from inside it.
 * Frequencies are up to date afterwards.
 */
export function prepareLoops(fn: IrFunction): Loops {
  let loops = new Loops(fn);
  const before = fn.blockCount;
  const madeFor = new Map<Block, Block>();
  const join = (sources: Block[], to: Block): unknown => madeFor.set(joinEdges(fn, sources, to), sources[0]);
  for (const loop of loops.all) {
    const isInside = (block: Block): boolean => loops.contains(loop, madeFor.get(block) ?? block);
    for (const exit of new Set(
      loops
        .exits(loop)
        .filter(({ to }) => to.id < before)
        .map(({ to }) => to),
    )) {
      if (!exit.predecessors.every(isInside)) join(exit.predecessors.filter(isInside), exit);
    }
  }
  if (fn.blockCount > before) loops = new Loops(fn);
  const middle = fn.blockCount;
  for (const loop of loops.all) {
    const { header, latches } = loop;
    const entries = header.predecessors.filter((from) => !latches.includes(from));
    if (entries.length > 1 || entries[0].successors.length > 1) joinEdges(fn, entries, header);
    if (latches.length > 1 || loops.of(latches[0]) !== loop) joinEdges(fn, latches, header);
  }
  if (fn.blockCount > middle) loops = new Loops(fn);
  if (fn.blockCount > before) sortBlocks(fn);
  estimateFrequencies(fn, loops);
  return loops;
}

/** Copies the test at the top of a loop to its entry, so that the loop's own test is at the bottom. */
export function rotateLoops(fn: IrFunction): boolean {
  const loops = prepareLoops(fn);
  const duplicator = new Duplicator(fn);
  const rotated = loops.all.filter((loop) => {
    const leaves = (block: Block): boolean =>
      block.terminator.op === "branch" && block.successors.some((to) => !loops.contains(loop, to));
    return leaves(loop.header) && !leaves(loop.latches[0]) && sizeOf([loop.header]) <= LARGEST_COPIED_TEST;
  });
  for (const [header, preheader] of rotated.map((loop) => [loop.header, preheaderOf(loop)])) {
    redirect(preheader, header, duplicator.duplicate([header]).block(header), edgeArguments(preheader, header));
  }
  return duplicator.finish();
}

/** Records on each counted loop's branch how often it is likely to go round. */
export function noteTurns(fn: IrFunction): void {
  for (const { loop, latch, test } of describeLoops(fn, prepareLoops(fn))) {
    const turns = test && likelyTurns(test);
    if (!turns || latch.terminator.op !== "branch" || (fn.measured && !fn.hints.library && !test.turns)) continue;
    latch.terminator.probability = latch.successors[0] === loop.header ? 1 - 1 / turns : 1 / turns;
  }
}

/** A bound that stays within a factor of two is as good as known; a wide range says little, unless it is small. */
function likelyTurns({ turns, counter: { start, step }, boundRange }: ExitTest): number | undefined {
  if (turns !== undefined) return turns;
  if (start.op !== "constant" || step.op !== "constant") return undefined;
  const [fewest, most] = [boundRange.min, boundRange.max]
    .map((bound) => (bound - start.value) / step.value)
    .sort((a, b) => a - b);
  return fewest * 2 >= most || most < 24 ? Math.max((Math.max(fewest, 1) + most) / 2, 1.5) : undefined;
}
