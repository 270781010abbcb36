// Runs a list of steps over a module, and works out the facts that each needs if they are out of date.
import { estimateHeat } from "../analysis/heat.ts";
import type { Effects } from "../analysis/memory-access.ts";
import type { IrFunction, Module } from "../ir/ir.ts";
import { printFunction } from "../ir/print.ts";
import { verifyFunction } from "../ir/verify.ts";
import type { BackEndOptions } from "../options.ts";
import { propagateRanges } from "../passes/across-calls.ts";
import { allocatorRoutines } from "../passes/allocations.ts";
import { type AssemblyReferences, removeUnreachable } from "../passes/unreachable.ts";
import { analyseMemory } from "../passes/whole-program-memory.ts";

/**
 * What is known of the whole program, in the order in which it is worked out. No pass makes a fact false, so one that
 * is out of date is only less sharp than it could be.
 *
 * - `reach`: the module holds only what the game can reach.
 * - `memory`: the targets of indirect calls, constant data, zones, and what each call reads and writes.
 * - `ranges`: the bounds of parameters, results and fields.
 * - `heat`: each function's share of the time, and each block's frequency.
 */
const FACTS = ["reach", "memory", "ranges", "heat"] as const;

type Fact = (typeof FACTS)[number];

export type Step = {
  needs?: Fact[];
  /** The facts that are worth working out again afterwards. */
  outdates?: Fact[];
  when?: (options: BackEndOptions) => unknown;
} & (
  | { module: (module: Module, optimiser: Optimiser) => unknown }
  | { each: (fn: IrFunction, optimiser: Optimiser) => unknown }
);

export class Optimiser {
  readonly options: BackEndOptions;
  /** The functions in which `tidy` would find nothing to do. */
  readonly tidied = new Set<IrFunction>();
  readonly routines = allocatorRoutines();
  private readonly module: Module;
  private readonly leafClasses: ReadonlySet<number>;
  private readonly references: AssemblyReferences;
  private readonly known = new Set<Fact>();
  private memoryEffects: Effects | undefined;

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

  runSteps(steps: readonly Step[]): void {
    for (const step of steps) {
      if (step.when && !step.when(this.options)) continue;
      this.require(...(step.needs ?? []));
      if ("module" in step) step.module(this.module, this);
      else for (const fn of this.module.functions) step.each(fn, this);
      for (const fact of step.outdates ?? []) this.known.delete(fact);
    }
  }

  require(...facts: Fact[]): void {
    if (facts.includes("memory")) facts.push("reach");
    for (const fact of FACTS) {
      if (!facts.includes(fact) || this.known.has(fact)) continue;
      if (fact === "reach") removeUnreachable(this.module, this.references);
      else if (fact === "memory") this.analyse();
      else if (fact === "ranges") propagateRanges(this.module);
      else estimateHeat(this.module);
      this.known.add(fact);
    }
  }

  /** Requires `memory`. */
  get effects(): Effects {
    if (!this.memoryEffects) throw new Error("memory has not been analysed");
    return this.memoryEffects;
  }

  /** Runs one pass on one function. A pass returns false if it has changed nothing. */
  run<Rest extends unknown[], Result>(
    fn: IrFunction,
    pass: (fn: IrFunction, ...rest: Rest) => Result,
    ...rest: Rest
  ): Result {
    this.options.checkpoint?.();
    const result = pass(fn, ...rest);
    if (result !== false) this.tidied.delete(fn);
    this.options.trace?.(pass.name, fn.name, printFunction(fn));
    if (this.options.verify) verifyFunction(fn, pass.name);
    return result;
  }

  private analyse(): void {
    this.tidied.clear();
    this.memoryEffects = analyseMemory(this.module, { leafClasses: this.leafClasses, findShared: !this.memoryEffects });
  }
}
