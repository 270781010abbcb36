// Guesses where the whole program spends its time.
import { interruptsGame, Runtime } from "../abi.ts";
import { blockOf, callsIn, sizeOf } from "../ir/inspect.ts";
import type { Block, IrFunction, Module } from "../ir/ir.ts";
import { CallGraph, calleesOf } from "./call-graph.ts";
import { estimateFrequencies } from "./frequencies.ts";
import { Loops } from "./loops.ts";

/** As many as an endless loop is taken to turn. */
const FEWEST_INTERRUPTS = 4096;
const CALLS_FOR_EACH_ENTRY_INTO_RECURSION = 100;
/** See `benefitOfDoubt`. */
const DOUBT = 0.4;
/** A profile shows one play-through, so what it did not see may still run. */
const FEWEST_CALLS = 0.5;

/**
 * Sets every block's `frequency` and every function's `heat`, so that `heat * frequency` is the share of the program's
 * time that one instruction of a block takes.
 */
export function estimateHeat(module: Module): void {
  const graph = new CallGraph(module.functions);
  for (const fn of module.functions) estimateFrequencies(fn);
  let calls = countCalls(graph, FEWEST_INTERRUPTS);
  const callsOf = (fn: IrFunction): number => calls.get(fn) ?? 0;
  // The game waits in the BIOS once a frame, and has at least one interrupt in that time.
  const waits = module.functions.flatMap((fn) =>
    callsIn(fn).map((call) => (call.callee.kind === "bios" ? callsOf(fn) * blockOf(call).frequency : 0)),
  );
  const frames = waits.reduce((sum, count) => sum + count, 0);
  if (frames > FEWEST_INTERRUPTS) calls = countCalls(graph, frames);
  const total = module.measuredWork ?? module.functions.reduce((sum, fn) => sum + callsOf(fn) * workOf(fn), 0);
  for (const fn of module.functions) fn.heat = callsOf(fn) / Math.max(total, 1);
}

function countCalls(graph: CallGraph, interrupts: number): Map<IrFunction, number> {
  const calls = new Map(
    graph.bottomUp.map((fn) => [fn, interruptsGame(fn) ? interrupts : Number(fn.name === Runtime.main)]),
  );
  const callsOf = (fn: IrFunction): number => calls.get(fn) ?? 0;
  for (const component of graph.components.toReversed()) {
    const entries = component.reduce((sum, fn) => sum + callsOf(fn), 0);
    for (const fn of component) {
      if (graph.isRecursive(fn)) calls.set(fn, (entries * CALLS_FOR_EACH_ENTRY_INTO_RECURSION) / component.length);
      if (fn.measured) calls.set(fn, Math.max(fn.measured.calls, FEWEST_CALLS));
      for (const call of callsIn(fn)) {
        const callees = calleesOf(call).filter((callee) => !graph.inSameCycle(fn, callee));
        // The allocator's assembly seldom needs to call back.
        const share = call.callee.kind === "external" ? 1 / 32 : 1 / callees.length;
        for (const callee of callees)
          calls.set(callee, callsOf(callee) + callsOf(fn) * blockOf(call).frequency * share);
      }
    }
  }
  return calls;
}

/**
 * What to multiply a function's heat by where bytes are cheap, for the whole of it or for one of its loops. A loop of
 * unknown length may run far longer than is guessed, so the smaller a share seems, the likelier it is to be too small.
 */
export function benefitOfDoubt(fn: IrFunction, part: { blocks: Block[] } = fn): number {
  return Math.min(Math.max(fn.heat * workOf(part), 1e-6), 1) ** -DOUBT;
}

/** For deciding on calls: the share of the time that one instruction of a block may well take. Sets the frequencies. */
export function likelyHeat(fn: IrFunction): (block: Block) => number {
  const loops = new Loops(fn);
  estimateFrequencies(fn, loops);
  const factors = new Map([undefined, ...loops.all].map((loop) => [loop, fn.heat * benefitOfDoubt(fn, loop)]));
  return (block) => block.frequency * (factors.get(loops.of(block)) ?? 0);
}

/** The instructions that one call runs, not counting its callees'. */
export function workOf({ blocks }: { blocks: Block[] }): number {
  return blocks.reduce((sum, block) => sum + block.frequency * (sizeOf([block]) + 1), 0);
}
