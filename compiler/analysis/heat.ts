// Guesses where the whole program spends its time.
import { interruptsGame, Runtime } from "../abi.ts";
import { blockOf, callsIn } from "../ir/inspect.ts";
import type { Block, Call, IrFunction, Module } from "../ir/ir.ts";
import { CallGraph, calleesOf } from "./call-graph.ts";
import { FrameLoops } from "./frame-loops.ts";
import { estimateFrequencies, EVENT, isSlowPath, workOf } from "./frequencies.ts";
import { type Loop, Loops } from "./loops.ts";

/** As many as an endless loop is taken to turn. */
const FRAMES = 4096;
/** The instructions that a frame is likely to have for one function. */
const MOST_WORK = 1500;
/** How often in a frame there is such an occasion, at most. */
const OCCASIONS = { event: 0.2, loading: 0.01 };
/**
 * How far the guesses within a function are believed. The game's own tests tend to go the same way frame after frame,
 * and its outermost loops go through its lists of objects. The library tests for rare cases, and its loops are short.
 *
 * `softness` is the power to which a block's chance is raised. `turns` are those of an outermost loop and of any other.
 * Nested loops multiply their guesses, so only part of one call's instructions beyond `work` counts.
 */
const BELIEFS = {
  game: { softness: 0.25, turns: [16, 2], work: 100, doubt: 0.6 },
  library: { softness: 1.25, turns: [3, 2], work: 100, doubt: 0.6 },
};
/** The turns of a loop whose turns are whole screens or levels. */
const ROUNDS = 4;
const CALLS_FOR_EACH_ENTRY_INTO_RECURSION = 100;
/** More functions than this call each other only because they share a list of callbacks or an interface. */
const LARGEST_RECURSION = 6;
const MOST_TARGETS = 12;
/** Games work on text mostly when something happens, though their code seldom shows that. */
const TEXT = 0.2;
/** See `benefitOfDoubt`. */
const DOUBT = 0.4;
/** A profile shows one play-through, so what it did not see keeps this much of its guessed heat. */
const UNSEEN = 0.002;

/** How often a function is called, and how often each of its blocks runs for each call. */
interface Pace {
  calls: number;
  runs(block: Block): number;
}

/**
 * Sets every block's `frequency` and every function's `heat`, so that `heat * frequency` is the share of the program's
 * time that one instruction of a block takes.
 */
export function estimateHeat(module: Module): void {
  const graph = new CallGraph(module.functions);
  const loops = new Map(module.functions.map((fn) => [fn, new Loops(fn)]));
  for (const [fn, own] of loops) estimateFrequencies(fn, own);
  const frames = new FrameLoops(graph, loops);
  const guessed = countCalls(graph, frames.any ? paceInGame(loops, frames) : plainPace);
  const belief = (fn: IrFunction): number =>
    frames.any && !frames.holdsOne(fn) ? credibility(fn) * (fn.hints.isOnText ? TEXT : 1) : 1;
  const work = module.functions.reduce((sum, fn) => sum + guessed.get(fn)! * belief(fn) * workOf(fn), 0);
  for (const [fn, calls] of guessed) {
    fn.heat = (calls * belief(fn)) / Math.max(work, 1);
    fn.callsInFrame = frames.any ? calls / FRAMES : undefined;
  }
  const { measuredWork } = module;
  if (!measuredWork) return;
  const measured = countCalls(graph, (fn, calls) => ({
    calls: fn.measured?.calls ?? calls,
    runs: ({ frequency }) => (fn.hints.library ? Math.min(frequency, Math.sqrt(frequency)) : frequency),
  }));
  for (const [fn, calls] of measured) {
    // The turns of many loops are still guesses.
    const most = fn.measured ? fn.measured.most / workOf(fn) : (calls / measuredWork) * credibility(fn);
    const least = (fn.measured?.share ?? 0) / (2 * workOf(fn));
    fn.heat = Math.max(Math.min(calls / measuredWork, most), least) + UNSEEN * fn.heat;
  }
}

/** Goes from callers to callees. `paceOf` is given the calls that a function's callers make, and may correct them. */
function countCalls(graph: CallGraph, paceOf: (fn: IrFunction, calls: number) => Pace): Map<IrFunction, number> {
  const counts = new Map(
    graph.bottomUp.map((fn) => [fn, interruptsGame(fn) ? FRAMES : Number(fn.name === Runtime.main)]),
  );
  for (const component of graph.components.toReversed()) {
    const entries = component.reduce((sum, fn) => sum + counts.get(fn)!, 0);
    const recurses = component.length <= LARGEST_RECURSION && graph.isRecursive(component[0]);
    const done = new Set<IrFunction>();
    for (const fn of callersFirst(graph, component, counts)) {
      done.add(fn);
      const made = recurses ? (entries * CALLS_FOR_EACH_ENTRY_INTO_RECURSION) / component.length : counts.get(fn)!;
      const { calls, runs } = paceOf(fn, made);
      counts.set(fn, calls);
      for (const call of callsIn(fn)) {
        const callees = calleesOf(call);
        const each = calls * runs(blockOf(call)) * shareOfEach(call, callees.length);
        for (const callee of callees) {
          const before = done.has(callee) ? undefined : counts.get(callee);
          if (before === undefined) continue;
          // So many targets mean that the analysis has lost track. Few of them are real, and none is much the likelier.
          counts.set(
            callee,
            callees.length > MOST_TARGETS ? Math.max(before, Math.min(each, FRAMES / 2)) : before + each,
          );
        }
      }
    }
  }
  return counts;
}

/** Reverse postorder from the member that is entered most, so that only the calls that close a cycle go backwards. */
function callersFirst(graph: CallGraph, component: IrFunction[], counts: Map<IrFunction, number>): IrFunction[] {
  if (component.length === 1) return component;
  const unseen = new Set(component.toSorted((a, b) => counts.get(b)! - counts.get(a)!));
  const order: IrFunction[] = [];
  for (const root of unseen) {
    unseen.delete(root);
    for (const path = [root]; path.length > 0;) {
      const next = graph.callees(path.at(-1)!).find((callee) => unseen.delete(callee));
      if (next) path.push(next);
      else order.push(path.pop()!);
    }
  }
  return order.reverse();
}

function shareOfEach({ callee }: Call, callees: number): number {
  // The allocator's assembly seldom needs to call back.
  if (callee.kind === "external") return 1 / 128;
  // Where it is busy, such a call is made only for a large number.
  if (callee.kind === "function" && callee.hints.operation) return 1e-3;
  // The library keeps what it seldom needs, such as the collector, in ROM.
  if (callee.kind === "function" && callee.hints.library && callee.hints.region === "rom") return 1e-4;
  return Math.min(callees, 4) ** -0.5 * Math.min(4 / callees, 1) ** 0.25;
}

function beliefsOf({ hints }: IrFunction): typeof BELIEFS.game {
  return hints.library ? BELIEFS.library : BELIEFS.game;
}

function credibility(fn: IrFunction): number {
  const { work, doubt } = beliefsOf(fn);
  return Math.min((work / workOf(fn)) ** doubt, 1);
}

function plainPace(_: IrFunction, calls: number): Pace {
  return { calls, runs: ({ frequency }) => frequency };
}

/**
 * A game's work is what each turn of a frame loop reaches. Guesses multiply down a chain of calls, so that loops that
 * load a level would seem to take all the time, and an enemy's update behind a few tests none. Three things are known
 * that keep them in bounds: a frame loop turns once a frame however it is reached, a frame has room for only so much,
 * and ordinary tests tend to go the same way frame after frame, so that several in a row count for less than each alone.
 */
function paceInGame(allLoops: Map<IrFunction, Loops>, frames: FrameLoops): (fn: IrFunction, calls: number) => Pace {
  return (fn, made) => {
    const loops = allLoops.get(fn)!;
    const work = workOf(fn);
    const most = frames.sleeps(fn) ? FRAMES : (FRAMES * MOST_WORK) / (work * credibility(fn));
    const calls = Math.min(
      made > most ? most * (made / most) ** 0.1 : made,
      fn.occasion ? FRAMES * OCCASIONS[fn.occasion] : Infinity,
    );
    // Each block's runs in all are reckoned from the nearest loop header, start of an event or entry above it.
    const anchors: Block[] = [];
    const totals: number[] = [];
    const runsOf = (block: Block, anchor = anchors[block.id]): number =>
      totals[anchor.id] * soften(fn, block.frequency / anchor.frequency);
    for (const block of loops.dominators.order) {
      const above = loops.dominators.parent(block);
      const loop = loops.of(block);
      let anchor = above ? anchors[above.id] : block;
      while (loops.of(anchor) && !loops.contains(loops.of(anchor)!, block))
        anchor = anchors[loops.dominators.parent(anchor)!.id];
      anchors[block.id] = block;
      if (!above) totals[block.id] = calls;
      else if (loop?.header === block) totals[block.id] = turnsInAll(fn, loop, above, runsOf(above, anchor), frames);
      else if (loops.of(above) === loop && block.frequency < 2 * EVENT * above.frequency)
        totals[block.id] = Math.min(runsOf(above) * soften(fn, EVENT), FRAMES * OCCASIONS.event);
      else anchors[block.id] = anchor;
    }
    const paced = loops.all.filter((loop) => frames.kindOf(loop) === "frames");
    const perCall = paced.length > 0 ? Math.max(...paced.map(({ header }) => FRAMES / header.frequency)) : calls;
    return { calls: perCall, runs: (block) => (runsOf(block) / (perCall || 1)) * (isSlowPath(block) ? 0.2 : 1) };
  };
}

function turnsInAll(fn: IrFunction, loop: Loop, before: Block, entries: number, frames: FrameLoops): number {
  const kind = frames.kindOf(loop);
  if (kind) return kind === "frames" ? FRAMES : kind === "rounds" ? entries * ROUNDS : entries;
  const guess = loop.header.frequency / before.frequency;
  const [outermost, other] = beliefsOf(fn).turns;
  return entries * (guess > 14 ? guess ** 0.75 : Math.min(guess * 1.4, entries < 2 * FRAMES ? outermost : other));
}

/** A chance that is the product of several even ones comes much nearer to 1; that of a rare event stays small. */
function soften(fn: IrFunction, chance: number): number {
  return Math.min(chance ** beliefsOf(fn).softness, 25 * chance, 1);
}

/**
 * What to multiply a function's heat by where bytes are cheap, for the whole of it or for one of its loops. A loop of
 * unknown length may run far longer than is guessed, so the smaller a share seems, the likelier it is to be too small.
 */
export function benefitOfDoubt(fn: IrFunction, part: { blocks: Block[] } = fn): number {
  // The heat of a game is already evened out.
  if (fn.callsInFrame !== undefined) return 2;
  return Math.min(Math.max(fn.heat * workOf(part), 1e-6), 1) ** -DOUBT;
}

/** For deciding on calls: the share of the time that one instruction of a block may well take. Sets the frequencies. */
export function likelyHeat(fn: IrFunction): (block: Block) => number {
  const loops = new Loops(fn);
  estimateFrequencies(fn, loops);
  const factors = new Map([undefined, ...loops.all].map((loop) => [loop, fn.heat * benefitOfDoubt(fn, loop)]));
  return (block) => block.frequency * (factors.get(loops.of(block)) ?? 0);
}
