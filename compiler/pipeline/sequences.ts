// The runs of passes over one function that order.ts names.
import { hasLoops } from "../analysis/loops.ts";
import type { IrFunction } from "../ir/ir.ts";
import { lowerAllocations } from "../passes/allocations.ts";
import { simplifyControlFlow } from "../passes/control-flow.ts";
import { removeDeadCode } from "../passes/dead-code.ts";
import { removeDirectives } from "../passes/directives.ts";
import { lowerDivision } from "../passes/division.ts";
import { hoistCommonCode } from "../passes/hoist-common.ts";
import { reduceAddresses } from "../passes/loops/addresses.ts";
import { flattenForObjects, flattenLoops, flattenShifts } from "../passes/loops/flatten.ts";
import { noteTurns, rotateLoops } from "../passes/loops/form.ts";
import { replaceBlockLoops } from "../passes/loops/idioms.ts";
import { hoistInvariants, promoteMemory } from "../passes/loops/invariants.ts";
import { peelLoops } from "../passes/loops/peel.ts";
import { unrollLoops } from "../passes/loops/unroll.ts";
import { unswitchLoops } from "../passes/loops/unswitch.ts";
import { mergeRangeTests } from "../passes/range-tests.ts";
import { removeRedundantAccesses } from "../passes/redundant-accesses.ts";
import { replaceObjectsWithScalars } from "../passes/scalar-objects.ts";
import { shareAddresses } from "../passes/share-addresses.ts";
import { simplify } from "../passes/simplify.ts";
import { sinkAddresses } from "../passes/sink-addresses.ts";
import { speculateOnSmallNumbers } from "../passes/small-numbers/speculate.ts";
import { formSwitches } from "../passes/switches.ts";
import { readTables } from "../passes/tables.ts";
import { threadJumps, threadProvenJumps } from "../passes/thread-jumps.ts";
import { useRanges } from "../passes/use-ranges.ts";
import type { Optimiser } from "./optimiser.ts";

const MOST_ROUNDS = 4;

export function tidy(fn: IrFunction, o: Optimiser): void {
  for (let round = 1; round <= MOST_ROUNDS && !o.tidied.has(fn); round++) {
    const unsettled = o.run(fn, simplify);
    o.run(fn, removeDeadCode);
    const reshaped = o.run(fn, simplifyControlFlow);
    const threaded = round < MOST_ROUNDS && o.run(fn, threadJumps);
    if (!unsettled && !reshaped && !threaded) o.tidied.add(fn);
  }
}

export function tidyWithMemory(fn: IrFunction, o: Optimiser): void {
  for (let round = 0; round < MOST_ROUNDS; round++) {
    tidy(fn, o);
    const forwarded = o.run(fn, removeRedundantAccesses, o.effects);
    if (!o.run(fn, replaceObjectsWithScalars) && !forwarded) return;
  }
  tidy(fn, o);
}

export function tidyWithRanges(fn: IrFunction, o: Optimiser): void {
  tidy(fn, o);
  if (o.run(fn, readTables)) tidy(fn, o);
  if (o.run(fn, useRanges)) tidy(fn, o);
}

/** Removing one temporary object may show that an array in it is temporary too. */
export function removeTemporaries(fn: IrFunction, o: Optimiser): void {
  tidyWithMemory(fn, o);
  if (hasLoops(fn) && o.run(fn, flattenShifts)) tidy(fn, o);
  for (let round = 0; round < MOST_ROUNDS && hasLoops(fn) && o.run(fn, flattenForObjects); round++)
    tidyWithMemory(fn, o);
}

/** Moves each loop's test to its bottom, and notes how often it turns. */
export function shapeLoops(fn: IrFunction, o: Optimiser): void {
  if (!hasLoops(fn)) return;
  if (o.run(fn, rotateLoops)) tidy(fn, o);
  o.run(fn, noteTurns);
}

export function optimiseLoops(fn: IrFunction, o: Optimiser): void {
  tidyWithRanges(fn, o);
  if (hasLoops(fn)) {
    shapeLoops(fn, o);
    o.run(fn, hoistInvariants, o.effects);
    o.run(fn, promoteMemory, o.effects);
    tidyWithMemory(fn, o);
    if (o.run(fn, useRanges)) tidy(fn, o);
  }
  if (o.run(fn, threadProvenJumps)) tidy(fn, o);
  o.run(fn, formSwitches);
  tidy(fn, o);
}

/** Trades size for speed. Flattening a loop makes the one around it an innermost loop in its turn. */
export function copyLoops(fn: IrFunction, o: Optimiser): void {
  if (hasLoops(fn) && o.run(fn, peelLoops)) optimiseLoops(fn, o);
  for (let round = 0; round < MOST_ROUNDS && hasLoops(fn); round++) {
    if (!o.run(fn, unswitchLoops) && !o.run(fn, flattenLoops)) return;
    tidyWithMemory(fn, o);
    tidyWithRanges(fn, o);
    o.run(fn, hoistInvariants, o.effects, true);
  }
}

/** Chooses the forms that are cheapest in the function's instruction set. */
export function lowerArithmetic(fn: IrFunction, o: Optimiser): void {
  o.run(fn, lowerDivision);
  o.run(fn, mergeRangeTests);
  o.run(fn, hoistCommonCode);
  o.run(fn, sinkAddresses);
  tidy(fn, o);
}

export function lowerLoops(fn: IrFunction, o: Optimiser): void {
  if (!hasLoops(fn)) return;
  o.run(fn, hoistInvariants, o.effects, true);
  if (o.run(fn, replaceBlockLoops)) tidy(fn, o);
  const unrolled = o.run(fn, unrollLoops);
  if (unrolled) {
    o.run(fn, sinkAddresses);
    tidyWithRanges(fn, o);
  }
  o.run(fn, reduceAddresses, o.effects);
  if (unrolled) tidyWithMemory(fn, o);
  else tidy(fn, o);
  o.run(fn, hoistInvariants, undefined, true);
}

/** Comes after the passes over loops, which would not know one with two ways round. */
export function speculate(fn: IrFunction, o: Optimiser): void {
  if (!o.run(fn, speculateOnSmallNumbers)) return;
  tidyWithRanges(fn, o);
  lowerArithmetic(fn, o);
  if (hasLoops(fn)) o.run(fn, hoistInvariants, undefined, true);
}

/** Leaves only what code can be generated for. */
export function finish(fn: IrFunction, o: Optimiser): void {
  o.run(fn, shareAddresses);
  o.run(fn, lowerAllocations, o.routines);
  tidy(fn, o);
  if (o.run(fn, removeDirectives)) o.run(fn, removeDeadCode);
}

export function finishQuickly(fn: IrFunction, o: Optimiser): void {
  if (o.run(fn, removeDirectives)) tidy(fn, o);
  if (fn.placement.region === "iwram" && o.run(fn, speculateOnSmallNumbers)) tidy(fn, o);
  const divides = o.run(fn, lowerDivision);
  if (o.run(fn, lowerAllocations, o.routines) || divides !== false) tidy(fn, o);
}
