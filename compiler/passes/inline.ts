// Decides which calls to inline. Callees are finished before their callers, so their sizes are the real ones.
import { interruptsGame, Runtime } from "../abi.ts";
import { CallGraph } from "../analysis/call-graph.ts";
import { estimateFrequencies, workOf } from "../analysis/frequencies.ts";
import { likelyHeat } from "../analysis/heat.ts";
import { blockOf, callsIn, isCallOf, sizeOf } from "../ir/inspect.ts";
import type { Call, Directive, IrFunction, Module, Value } from "../ir/ir.ts";
import { knownCalls } from "./across-calls.ts";
import { directivesIn } from "./directives.ts";
import { inlineCalls } from "../ir/inline-call.ts";
import { enteredIndirectly } from "./unreachable.ts";

/** What setting up a call and entering and leaving a function take, in instructions. */
const CALL_COST = 8;
const ALLOCATION_COST = 40;
const SMALL_LIBRARY_FUNCTION = 14;
/** Past this size a function takes in only what is smaller than a call. */
const LARGEST_CALLER = 1200;
/** The share of the program's time that each added instruction must save. */
const WORTH_OF_AN_INSTRUCTION = 0.0002;
/** In a larger function, Thumb's short branches and its eight registers cost more than the calls did. */
const LARGEST_IN_ROM = 150;
const MOST_SHARE_OF_COLD = 0.1;
const MOST_ROUNDS = 6;

/** Called once for each function, and again whenever calls in it have been inlined. */
type Optimise = (fn: IrFunction, changed: boolean) => void;

interface Measures {
  size: number;
  /** Instructions run by one call. */
  work: number;
  hasAssertions: boolean;
  /** It makes an object, which may be a temporary of its caller's. */
  allocates: boolean;
}

function mayInline(caller: IrFunction, callee: IrFunction, graph: CallGraph): boolean {
  const { inline, region, operation } = callee.hints;
  if (
    inline === "never" ||
    operation ||
    callee.name === Runtime.allocate ||
    graph.isRecursive(callee) ||
    caller === callee
  )
    return false;
  return region === undefined || region === caller.hints.region;
}

/** Whether inlining could settle it. A check of what the function finds for itself is the same wherever it stands. */
function needsCaller(fn: IrFunction, { name, args }: Directive): boolean {
  if (name !== "constantCheck") return name !== "readOnly";
  const sources = new Set([args[0]]);
  for (const source of sources) for (const arg of source.args) sources.add(arg);
  const isChosen = (value: Value): boolean => value.op === "phi" || value === args[0];
  return (
    [...sources].some((value) => value.op === "parameter") ||
    (fn.parameters.length > 0 && [...sources].every((value) => value.op === "constant" || isChosen(value)))
  );
}

function measure(fn: IrFunction): Measures {
  estimateFrequencies(fn);
  const hasAssertions = directivesIn(fn).some((directive) => needsCaller(fn, directive));
  const allocates = callsIn(fn).some((call) => isCallOf(call, Runtime.allocate));
  return { size: sizeOf(fn.blocks), work: workOf(fn), hasAssertions, allocates };
}

/** Visits each function after its callees, inlining the calls that `choose` picks until it picks none. */
function inlineBottomUp(
  module: Module,
  optimise: Optimise,
  choose: (fn: IrFunction, candidates: [Call, IrFunction, Measures][]) => Call[],
): void {
  // `some` is not recursive merely because its callback calls it too, and inlining it shows which callback that is.
  const graph = new CallGraph(module.functions, ({ callee }) => (callee.kind === "function" ? [callee] : []));
  const finished = new Map<IrFunction, Measures | undefined>();
  const finish = (fn: IrFunction, depth: number): Measures | undefined => {
    if (finished.has(fn) || depth > MOST_ROUNDS) return finished.get(fn);
    finished.set(fn, undefined);
    for (let round = 0; ; round++) {
      const candidates = callsIn(fn).flatMap((call): [Call, IrFunction, Measures][] => {
        const { callee } = call;
        const measures = callee.kind === "function" && mayInline(fn, callee, graph) && finish(callee, depth + 1);
        return measures ? [[call, callee, measures]] : [];
      });
      const chosen = round < MOST_ROUNDS && candidates.length > 0 ? choose(fn, candidates) : [];
      if (chosen.length > 0) inlineCalls(fn, chosen);
      if (chosen.length > 0 || round === 0) optimise(fn, chosen.length > 0);
      if (chosen.length === 0) break;
    }
    finished.set(fn, measure(fn));
    return finished.get(fn);
  };
  for (const fn of graph.bottomUp) finish(fn, 0);
}

/** Inlines the library's accessors and whatever holds an assertion about its caller's constants. */
export function inlineLibrary(module: Module, optimise: Optimise): void {
  inlineBottomUp(module, optimise, (_, candidates) =>
    candidates.flatMap(([call, { hints, occasion }, { size, hasAssertions }]) =>
      hints.inline === "always" || (hints.library && (hasAssertions || (size <= SMALL_LIBRARY_FUNCTION && !occasion)))
        ? [call]
        : [],
    ),
  );
}

/** Inlines where the time saved is worth the bytes. Requires `estimateHeat`. */
export function inlineByCost(module: Module, optimise: Optimise): void {
  const indirect = enteredIndirectly(module);
  const inHandlers = new CallGraph(module.functions).reachableFrom(module.functions.filter(interruptsGame));
  const sites = new Map<Call["callee"], number>();
  const count = (callee: Call["callee"], change: number): unknown =>
    sites.set(callee, (sites.get(callee) ?? 0) + change);
  for (const { callee } of module.functions.flatMap(callsIn)) count(callee, 1);

  inlineBottomUp(module, optimise, (fn, candidates) => {
    const heatOf = likelyHeat(fn);
    let room = LARGEST_CALLER - sizeOf(fn.blocks);
    const chosen = new Set<Call>();
    for (const [call, callee, measures] of candidates.toSorted(
      ([a], [b]) => blockOf(b).frequency - blockOf(a).frequency,
    )) {
      const growth = measures.size - 2 - call.args.length;
      const isOnlyCall = sites.get(callee) === 1 && !indirect.has(callee);
      // A handler must not allocate, so whether its temporaries disappear cannot be left to a guess at the gain.
      const isNeeded = inHandlers.has(fn) && maySpareAllocation(call, measures);
      if (
        growth > 0 &&
        !isNeeded &&
        (growth > room || !isWorthInlining(heatOf(blockOf(call)), call, measures, isOnlyCall))
      )
        continue;
      room -= growth;
      chosen.add(call);
      count(callee, -1);
      if (!isOnlyCall) for (const inner of callsIn(callee)) count(inner.callee, 1);
    }
    return candidates.flatMap(([call]) => (chosen.has(call) ? [call] : []));
  });
}

function isWorthInlining(heat: number, call: Call, measures: Measures, isOnlyCall: boolean): boolean {
  const { size, work } = measures;
  const { frequency } = blockOf(call);
  // A new object or a function argument can only disappear where its uses are in sight.
  if (call.args.some(isFreshOrCode) && size <= (isOnlyCall ? 400 : 100) && frequency > 0.01) return true;
  // A function that works for long gains nothing, and on its own it has all the registers and can be placed apart.
  if (work > 40 * CALL_COST) return false;
  if (isOnlyCall) return size < 30 || (frequency > 0.1 && CALL_COST * heat >= WORTH_OF_AN_INSTRUCTION);
  const constants = call.args.filter(({ op }) => op === "constant" || op === "address").length;
  const sparesAllocation = maySpareAllocation(call, measures);
  const saving = (CALL_COST + call.args.length + 3 * constants + (sparesAllocation ? ALLOCATION_COST : 0)) * heat;
  const growth = size - 2 - call.args.length - 3 * constants;
  const isSmall = size <= (sparesAllocation ? 250 : 150);
  return growth <= 0 || (isSmall && (saving >= growth * WORTH_OF_AN_INSTRUCTION || (frequency > 4 && growth < 16)));
}

function maySpareAllocation({ args }: Call, { allocates }: Measures): boolean {
  return allocates || args.some((arg) => isCallOf(arg, Runtime.allocate));
}

function isFreshOrCode(value: Value): boolean {
  if (value.op !== "address" || value.target.kind !== "data") return isCallOf(value, Runtime.allocate);
  return value.target.constant && value.target.pointers.get(value.offset)?.target.kind === "function";
}

/**
 * Saves the bytes of a call, a prologue and a return, where a function in ROM that matters little for speed has one
 * caller, also in ROM, and is not called in a loop. Requires placement and `estimateHeat`; returns those callers.
 */
export function inlineOnlyCalls(module: Module): IrFunction[] {
  const graph = new CallGraph(module.functions);
  const sites = knownCalls(module);
  return graph.bottomUp.filter((fn) => {
    let room = LARGEST_IN_ROM - sizeOf(fn.blocks);
    const calls = callsIn(fn).filter((call) => {
      const { callee } = call;
      if (callee.kind !== "function" || sites.get(callee)?.length !== 1 || !mayInline(fn, callee, graph)) return false;
      if (fn.placement.region !== "rom" || callee.placement.region !== "rom" || callee.occasion) return false;
      const isCold = blockOf(call).frequency <= 1 && callee.heat * workOf(callee) < MOST_SHARE_OF_COLD;
      return isCold && (room -= sizeOf(callee.blocks)) >= 0;
    });
    if (calls.length === 0) return false;
    inlineCalls(fn, calls);
    estimateFrequencies(fn);
    return true;
  });
}
