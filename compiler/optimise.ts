// The order of the passes.
import { estimateHeat } from "./analysis/heat.ts";
import type { Effects } from "./analysis/memory-access.ts";
import { hasLoops } from "./analysis/loops.ts";
import { evaluateTopLevel } from "./evaluate/top-level.ts";
import { callsIn } from "./ir/inspect.ts";
import type { IrFunction, Module } from "./ir/ir.ts";
import { printFunction } from "./ir/print.ts";
import { verifyFunction } from "./ir/verify.ts";
import type { BackEndOptions } from "./options.ts";
import { propagateRanges, removeConstantParameters } from "./passes/across-calls.ts";
import { simplifyControlFlow } from "./passes/control-flow.ts";
import { removeDeadCode } from "./passes/dead-code.ts";
import { judgeAssertions, refuseAllocatingHandlers, removeDirectives } from "./passes/directives.ts";
import { lowerDivision } from "./passes/division.ts";
import { moveEarlyReturns } from "./passes/early-returns.ts";
import { hoistCommonCode } from "./passes/hoist-common.ts";
import { inlineAllocator, inlineByCost, inlineLibrary } from "./passes/inline.ts";
import { inlineRecursion } from "./passes/inline-recursion.ts";
import { reduceAddresses } from "./passes/loops/addresses.ts";
import { flattenLoops } from "./passes/loops/flatten.ts";
import { noteTurns, rotateLoops } from "./passes/loops/form.ts";
import { replaceBlockLoops } from "./passes/loops/idioms.ts";
import { hoistInvariants, promoteMemory } from "./passes/loops/invariants.ts";
import { peelLoops } from "./passes/loops/peel.ts";
import { separateSlowPaths } from "./passes/loops/slow-paths.ts";
import { unrollLoops } from "./passes/loops/unroll.ts";
import { unswitchLoops } from "./passes/loops/unswitch.ts";
import { versionLoops } from "./passes/loops/versions.ts";
import { applyProfile } from "./passes/profile.ts";
import { mergeRangeTests } from "./passes/range-tests.ts";
import { removeRedundantAccesses } from "./passes/redundant-accesses.ts";
import { replaceObjectsWithScalars } from "./passes/scalar-objects.ts";
import { shareAddresses } from "./passes/share-addresses.ts";
import { simplify } from "./passes/simplify.ts";
import { sinkAddresses } from "./passes/sink-addresses.ts";
import { formSwitches } from "./passes/switches.ts";
import { loopTailCalls } from "./passes/tail-recursion.ts";
import { threadJumps, threadProvenJumps } from "./passes/thread-jumps.ts";
import { type AssemblyReferences, removeUnreachable } from "./passes/unreachable.ts";
import { useRanges } from "./passes/use-ranges.ts";
import { analyseMemory } from "./passes/whole-program-memory.ts";

const MOST_ROUNDS = 4;

export class Optimiser {
  /** Whether an interrupt handler may store the address of a heap object. */
  handlersMovePointers = true;
  private readonly module: Module;
  private readonly leafClasses: ReadonlySet<number>;
  private readonly references: AssemblyReferences;
  private readonly options: BackEndOptions;
  /** The functions in which `tidy` would find nothing to do. */
  private readonly tidied = new Set<IrFunction>();
  private effects: Effects | undefined;

  constructor(
    module: Module,
    leafClasses: ReadonlySet<number>,
    references: AssemblyReferences,
    options: BackEndOptions,
  ) {
    this.module = module;
    this.leafClasses = leafClasses;
    this.references = references;
    this.options = options;
  }

  /** Everything that does not depend on where the code will run. */
  optimise(): void {
    const { module } = this;
    const interruption = evaluateTopLevel(module);
    this.prune();
    if (this.options.profile) {
      this.each((fn) => this.tidy(fn));
      applyProfile(module, this.options.profile);
    }
    inlineLibrary(module, (fn, changed) => this.afterInlining(fn, changed));
    this.analyse();
    this.each((fn) => this.tidyWithMemory(fn));
    judgeAssertions(module, interruption);

    this.analyse();
    removeConstantParameters(module);
    if (this.options.unchecked) this.each((fn) => this.run(fn, loopTailCalls));
    this.each((fn) => this.tidyWithRanges(fn));
    this.each((fn) => hasLoops(fn) && this.run(fn, rotateLoops) && this.tidy(fn));
    this.each((fn) => hasLoops(fn) && this.run(fn, noteTurns));
    // Inlining makes indirect calls direct, and those may be worth inlining in their turn.
    for (let round = 0, before = Infinity; round < 2 && (round === 0 || this.indirectCalls() < before); round++) {
      before = this.indirectCalls();
      estimateHeat(module);
      inlineByCost(module, (fn, changed) => this.afterInlining(fn, changed));
      this.analyse();
      removeConstantParameters(module);
    }

    this.each((fn) => this.tidyWithRanges(fn));
    estimateHeat(module);
    for (const fn of moveEarlyReturns(module, this.options.eager)) this.tidied.delete(fn);
    this.each((fn) => this.tidyWithMemory(fn));
    propagateRanges(module);
    this.each((fn) => this.optimiseLoops(fn));
    propagateRanges(module);
    this.each((fn) => this.run(fn, useRanges) && this.tidy(fn));
    this.analyse();
    refuseAllocatingHandlers(module);
    estimateHeat(module);
    this.each((fn) => hasLoops(fn) && this.run(fn, separateSlowPaths) && this.optimiseLoops(fn));
    this.each((fn) => hasLoops(fn) && this.run(fn, versionLoops) && this.optimiseLoops(fn));
    estimateHeat(module);
  }

  /** Fits each function to the instruction set that it has been given. */
  specialise(): void {
    this.each((fn) => {
      if (this.options.eager) fn.placement.worth = 0;
      this.run(fn, removeDirectives);
      if (this.run(fn, inlineRecursion)) this.optimiseLoops(fn);
      if (hasLoops(fn)) this.copyLoops(fn);
      this.run(fn, lowerDivision);
      this.run(fn, mergeRangeTests);
      this.run(fn, hoistCommonCode);
      this.run(fn, sinkAddresses);
      this.tidy(fn);
      if (hasLoops(fn)) this.specialiseLoops(fn);
      this.run(fn, shareAddresses);
      this.run(fn, inlineAllocator);
      this.tidy(fn);
      if (this.run(fn, removeDirectives)) this.run(fn, removeDeadCode);
    });
    this.prune();
    estimateHeat(this.module);
  }

  /** Trades size for speed. Flattening a loop makes the one around it an innermost loop in its turn. */
  private copyLoops(fn: IrFunction): void {
    if (this.run(fn, peelLoops)) this.optimiseLoops(fn);
    for (let round = 0; round < MOST_ROUNDS && hasLoops(fn); round++) {
      if (!this.run(fn, unswitchLoops) && !this.run(fn, flattenLoops)) return;
      this.tidyWithMemory(fn);
      this.tidyWithRanges(fn);
      this.run(fn, hoistInvariants, this.memoryEffects, true);
    }
  }

  private specialiseLoops(fn: IrFunction): void {
    this.run(fn, hoistInvariants, this.memoryEffects, true);
    if (this.run(fn, replaceBlockLoops)) this.tidy(fn);
    const unrolled = this.run(fn, unrollLoops);
    if (unrolled) {
      this.run(fn, sinkAddresses);
      this.tidyWithRanges(fn);
    }
    this.run(fn, reduceAddresses, this.memoryEffects);
    if (unrolled) this.tidyWithMemory(fn);
    else this.tidy(fn);
    this.run(fn, hoistInvariants, undefined, true);
  }

  private optimiseLoops(fn: IrFunction): void {
    this.tidyWithRanges(fn);
    if (hasLoops(fn)) {
      if (this.run(fn, rotateLoops)) this.tidy(fn);
      this.run(fn, noteTurns);
      this.run(fn, hoistInvariants, this.memoryEffects);
      this.run(fn, promoteMemory, this.memoryEffects);
      this.tidyWithMemory(fn);
      if (this.run(fn, useRanges)) this.tidy(fn);
    }
    if (this.run(fn, threadProvenJumps)) this.tidy(fn);
    this.run(fn, formSwitches);
    this.tidy(fn);
  }

  private tidy(fn: IrFunction): void {
    for (let round = 1; round <= MOST_ROUNDS && !this.tidied.has(fn); round++) {
      const unsettled = this.run(fn, simplify);
      this.run(fn, removeDeadCode);
      const reshaped = this.run(fn, simplifyControlFlow);
      const threaded = round < MOST_ROUNDS && this.run(fn, threadJumps);
      if (!unsettled && !reshaped && !threaded) this.tidied.add(fn);
    }
  }

  private afterInlining(fn: IrFunction, changed: boolean): void {
    if (changed) this.tidied.delete(fn);
    if (this.effects) this.tidyWithMemory(fn);
    else this.tidy(fn);
  }

  private tidyWithMemory(fn: IrFunction): void {
    for (let round = 0; round < MOST_ROUNDS; round++) {
      this.tidy(fn);
      const forwarded = this.run(fn, removeRedundantAccesses, this.memoryEffects);
      if (!this.run(fn, replaceObjectsWithScalars) && !forwarded) return;
    }
    this.tidy(fn);
  }

  private tidyWithRanges(fn: IrFunction): void {
    this.tidy(fn);
    if (this.run(fn, useRanges)) this.tidy(fn);
  }

  private analyse(): void {
    this.prune();
    this.tidied.clear();
    const found = analyseMemory(this.module, { leafClasses: this.leafClasses, findShared: !this.effects });
    this.effects = found.effects;
    this.handlersMovePointers = found.handlersMovePointers;
  }

  private get memoryEffects(): Effects {
    if (!this.effects) throw new Error("memory has not been analysed");
    return this.effects;
  }

  private prune(): void {
    removeUnreachable(this.module, this.references);
  }

  private indirectCalls(): number {
    return this.module.functions.flatMap(callsIn).filter(({ callee }) => callee.kind === "indirect").length;
  }

  private each(work: (fn: IrFunction) => unknown): void {
    for (const fn of this.module.functions) work(fn);
  }

  /** A pass returns false if it has changed nothing. */
  private run<Rest extends unknown[], Result>(
    fn: IrFunction,
    pass: (fn: IrFunction, ...rest: Rest) => Result,
    ...rest: Rest
  ): Result {
    const result = pass(fn, ...rest);
    if (result !== false) this.tidied.delete(fn);
    this.options.trace?.(pass.name, fn.name, printFunction(fn));
    if (this.options.verify) verifyFunction(fn, pass.name);
    return result;
  }
}
