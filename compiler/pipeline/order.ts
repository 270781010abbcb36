// The order of the passes, and the facts about the whole program that each needs.
import { interruptsGame } from "../abi.ts";
import { CallGraph } from "../analysis/call-graph.ts";
import { hasLoops } from "../analysis/loops.ts";
import { evaluateTopLevel } from "../evaluate/top-level.ts";
import { callsIn } from "../ir/inspect.ts";
import type { IrFunction, Module } from "../ir/ir.ts";
import { removeConstantParameters } from "../passes/across-calls.ts";
import { directivesIn, judgeAssertions, refuseAllocatingHandlers, removeDirectives } from "../passes/directives.ts";
import { moveEarlyReturns } from "../passes/early-returns.ts";
import { addHandlerBarriers } from "../passes/handler-barriers.ts";
import { markEvents } from "../passes/events.ts";
import { markLastingObjects } from "../passes/lasting-objects.ts";
import { inlineByCost, inlineLibrary, inlineOnlyCalls } from "../passes/inline.ts";
import { inlineRecursion } from "../passes/inline-recursion.ts";
import { separateSlowPaths } from "../passes/loops/slow-paths.ts";
import { versionLoops } from "../passes/loops/versions.ts";
import { applyProfile } from "../passes/profile.ts";
import { loopTailCalls } from "../passes/tail-recursion.ts";
import { useRanges } from "../passes/use-ranges.ts";
import type { Optimiser, Step } from "./optimiser.ts";
import {
  copyLoops,
  finish,
  finishQuickly,
  lowerArithmetic,
  lowerLoops,
  optimiseLoops,
  removeTemporaries,
  shapeLoops,
  speculate,
  tidy,
  tidyWithMemory,
  tidyWithRanges,
} from "./sequences.ts";

/** Runs the top-level code, and turns the library's accessors into plain loads, stores and arithmetic. */
const PREPARE: Step[] = [
  { module: evaluateTopLevel },
  { each: tidy, needs: ["reach"], when: ({ profile }) => profile },
  { module: (module, { options }) => options.profile && applyProfile(module, options.profile) },
  { module: (module, o) => inlineLibrary(module, afterInlining(o, tidy)), needs: ["reach"], outdates: ["reach"] },
];

/** Everything that does not depend on where the code will run. */
const BEFORE_PLACEMENT: Step[] = [
  ...PREPARE,
  { each: tidyWithMemory, needs: ["memory"] },
  { module: judgeAssertions, outdates: ["reach"] },

  { module: removeConstantParameters, needs: ["memory"] },
  { each: (fn, o) => o.run(fn, loopTailCalls), when: ({ unchecked }) => unchecked },
  { each: tidyWithRanges },
  { each: shapeLoops },
  { module: markEvents },
  { module: inlineUntilDirect },
  { each: tidyWithRanges },
  { module: returnEarly, needs: ["heat"], outdates: ["heat"] },
  { each: removeTemporaries, needs: ["memory"] },

  { each: optimiseLoops, needs: ["memory", "ranges"], outdates: ["ranges"] },
  { each: (fn, o) => o.run(fn, useRanges) && tidy(fn, o), needs: ["ranges"], outdates: ["reach", "memory"] },
  { module: refuseAllocatingHandlers, needs: ["memory"] },
  { each: thenOptimiseLoops(separateSlowPaths), needs: ["memory", "heat"] },
  { each: thenOptimiseLoops(versionLoops), needs: ["memory", "heat"], outdates: ["heat"] },
  { module: addHandlerBarriers, needs: ["memory"] },
];

/** Fits each function to the instruction set that it has been given. */
const AFTER_PLACEMENT: Step[] = [
  { each: (fn) => (fn.placement.worth = 0), when: ({ eager }) => eager },
  { each: (fn, o) => o.run(fn, removeDirectives) },
  { each: (fn, o) => o.run(fn, inlineRecursion) && optimiseLoops(fn, o), needs: ["memory", "heat"] },
  { module: markLastingObjects, needs: ["heat"] },
  { module: inlineColdCode, needs: ["heat"], outdates: ["reach"] },
  { each: copyLoops, needs: ["reach", "memory", "heat"] },
  { each: lowerArithmetic },
  { each: lowerLoops, needs: ["memory", "heat"] },
  { each: speculate, needs: ["memory", "heat"] },
  { each: finish, outdates: ["reach", "heat"] },
];

export const FULL_BUILD = { beforePlacement: BEFORE_PLACEMENT, afterPlacement: AFTER_PLACEMENT };

/** Only what code generation cannot do without. */
export const QUICK_BUILD: typeof FULL_BUILD = {
  beforePlacement: [
    ...PREPARE,
    { module: tidyForChecks, needs: ["memory"] },
    { module: judgeAssertions },
    { module: refuseAllocatingHandlers },
    { module: addHandlerBarriers },
  ],
  afterPlacement: [{ each: finishQuickly, outdates: ["reach"] }],
};

const INLINE: Step[] = [
  {
    module: (module, o) => inlineByCost(module, afterInlining(o, removeTemporaries)),
    needs: ["memory", "heat"],
    outdates: ["reach", "memory", "heat"],
  },
  { module: removeConstantParameters, needs: ["memory"] },
];

/** Inlining makes indirect calls direct, and those may be worth inlining in their turn. */
function inlineUntilDirect(module: Module, o: Optimiser): void {
  const indirectCalls = (): number =>
    module.functions.flatMap(callsIn).filter(({ callee }) => callee.kind === "indirect").length;
  const before = indirectCalls();
  o.runSteps(INLINE);
  if (indirectCalls() < before) o.runSteps(INLINE);
}

/** Only assertions, and the rule that handlers do not allocate, depend on what the passes find. */
function tidyForChecks({ functions }: Module, o: Optimiser): void {
  const inHandlers = new CallGraph(functions).reachableFrom(functions.filter(interruptsGame));
  for (const fn of functions) if (inHandlers.has(fn) || directivesIn(fn).length > 0) tidyWithMemory(fn, o);
}

function afterInlining(o: Optimiser, sequence: typeof tidy): (fn: IrFunction, changed: boolean) => void {
  return (fn, changed) => {
    if (changed) o.tidied.delete(fn);
    sequence(fn, o);
  };
}

function inlineColdCode(module: Module, o: Optimiser): void {
  for (const fn of inlineOnlyCalls(module)) afterInlining(o, tidy)(fn, true);
}

function returnEarly(module: Module, o: Optimiser): void {
  for (const fn of moveEarlyReturns(module, o.options.eager)) o.tidied.delete(fn);
}

function thenOptimiseLoops(pass: (fn: IrFunction) => boolean): typeof tidy {
  return (fn, o) => hasLoops(fn) && o.run(fn, pass) && optimiseLoops(fn, o);
}
