// Marks the code that a game runs when something happens, and not frame after frame.
//
// It gives itself away by what it does: it builds a sizeable object, or calls a part of the SDK that has an `__event()`,
// to start a sound, write text or save. The side of a test that is sure to do such a thing is made unlikely. This runs
// before inlining, while such calls can be told.
import { CallGraph } from "../analysis/call-graph.ts";
import { FrameLoops } from "../analysis/frame-loops.ts";
import { estimateFrequencies, EVENT, workOf } from "../analysis/frequencies.ts";
import { Loops } from "../analysis/loops.ts";
import { blockOf, callsIn } from "../ir/inspect.ts";
import type { Block, Call, IrFunction, Module } from "../ir/ir.ts";

/** A chance from which something counts as sure to happen. */
const SURE = 0.6;
/** The instructions, with those of callees, from which a constructor is an event, and from which it loads a whole scene. */
const LEAST_WORK = { construction: 40, loading: 400 };

export function markEvents(module: Module): void {
  const graph = new CallGraph(module.functions);
  const allLoops = new Map(module.functions.map((fn) => [fn, new Loops(fn)]));
  for (const [fn, loops] of allLoops) estimateFrequencies(fn, loops);
  const frames = new FrameLoops(graph, allLoops);
  if (!frames.any) return;
  const work = new Map<Call["callee"], number>();
  for (const fn of graph.bottomUp) {
    const calls = callsIn(fn);
    const total = calls.reduce((sum, call) => sum + blockOf(call).frequency * (work.get(call.callee) ?? 0), workOf(fn));
    work.set(fn, total);
    if (constructs(fn) && total >= LEAST_WORK.construction)
      fn.occasion = total >= LEAST_WORK.loading ? "loading" : "event";
    for (const call of calls) {
      const occasion = call.callee.kind === "function" ? call.callee.occasion : undefined;
      if (!occasion) continue;
      const start = startOfEvent(blockOf(call), allLoops.get(fn)!, frames);
      if (start === fn.blocks[0]) fn.occasion = fn.occasion === "loading" ? "loading" : occasion;
      else if (start && !fn.hints.library && !fn.measured) makeUnlikely(start);
    }
  }
}

/** The earliest block after which `block` is sure to run; absent if that is so in every turn of a frame loop. */
function startOfEvent(block: Block, loops: Loops, frames: FrameLoops): Block | undefined {
  let chance = 1;
  for (let above; (above = loops.dominators.parent(block)); block = above) {
    const loop = loops.of(block);
    if (loop?.header === block && frames.kindOf(loop)) return undefined;
    chance *= Math.min(block.frequency / above.frequency, 1);
    if (chance < SURE) break;
  }
  return block;
}

function makeUnlikely(block: Block): void {
  for (const { terminator: exit, successors } of block.predecessors) {
    if (exit.op !== "branch" || block.predecessors.length > 2) continue;
    // Where both sides are events, neither is the rarer.
    const [own, other] = successors[0] === block ? [EVENT, 1 - EVENT] : [1 - EVENT, EVENT];
    exit.probability = exit.probability === other ? 0.5 : (exit.probability ?? own);
  }
}

function constructs({ name }: IrFunction): boolean {
  return /\bconstructor\b|\bnew /.test(name);
}
