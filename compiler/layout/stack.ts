// How much stack the game needs. Only recursion makes that unknown, so only recursive functions check the stack.
import { HEADER_SIZE, Runtime } from "../abi.ts";
import { CallGraph, calleesOf } from "../analysis/call-graph.ts";
import type { Assembly } from "../runtime/assembly-index.ts";
import { address, Builder } from "../ir/build.ts";
import { newString } from "../ir/data.ts";
import { callsIn, constantOperand } from "../ir/inspect.ts";
import type { Call, IrFunction, Module, Pointer } from "../ir/ir.ts";

/** For a BIOS call, the interrupt entry, or a routine that the code generator calls of its own accord. */
const ALLOWANCE = 128;
/** Enough for the cycles that callbacks and interfaces close, which seldom go round more than once. */
const LEAST_FOR_RECURSION = 2048;
/** For a function of the game's that calls itself, alone or with a few others, as a search or a flood fill does. */
const ROOM_FOR_RECURSION = 8192;
const LARGEST_RECURSION = 6;

export interface StackNeeds {
  /** The build fails with less. */
  least: number;
  /** Placement leaves this much, if it can. */
  wanted: number;
  /** The most that can be pushed after a stack check has passed and before the next one. */
  margin: number;
  recurses: boolean;
}

export function addStackChecks(module: Module): void {
  const graph = new CallGraph(module.functions);
  const limit = { kind: "external", name: Runtime.stackLimit } as const;
  let message: Pointer | undefined;
  for (const fn of module.functions.filter((each) => graph.isRecursive(each))) {
    const [entry] = fn.blocks;
    const body = entry.instructions.splice(0);
    const builder = new Builder(fn, entry, fn.hints.location);
    builder.check(
      "geu",
      builder.stackPointer(),
      address(fn, limit),
      (message ??= newString(module.data, "stack overflow")),
    );
    entry.instructions = entry.instructions.concat(body);
  }
}

export function measureStack(
  module: Module,
  assembly: Assembly,
  frameSize: (fn: IrFunction) => number,
  requested = 0,
): StackNeeds {
  const graph = new CallGraph(module.functions);
  const depths = new Map<IrFunction, number>();
  let deepestCycle = 0;
  let room = LEAST_FOR_RECURSION;
  for (const component of graph.components) {
    const below = component.flatMap(callsIn).reduce((most, call) => {
      const routine = call.callee.kind === "external" ? assembly.stackBytes(call.callee.name) : 0;
      return calleesOf(call).reduce(
        (deepest, callee) => Math.max(deepest, routine + (depths.get(callee) ?? 0)),
        Math.max(most, routine),
      );
    }, ALLOWANCE);
    const depth = below + component.reduce((most, fn) => Math.max(most, frameSize(fn)), 0);
    for (const fn of component) depths.set(fn, depth);
    if (!graph.isRecursive(component[0])) continue;
    deepestCycle = Math.max(deepestCycle, depth);
    if (mayGoDeep(component)) room = ROOM_FOR_RECURSION;
  }
  const depthOf = (name: string): number => [...depths].find(([fn]) => fn.name === name)?.[1] ?? 0;
  const handlers = depthOf(Runtime.interrupt);
  // The dispatcher may run the late work, and be entered again on top of that.
  const late = depthOf(Runtime.lateWork);
  const interrupt = handlers + (late > 0 ? late + handlers : 0);
  const margin = deepestCycle + interrupt;
  const total = (forRecursion: number): number =>
    Math.max(depthOf(Runtime.main) + margin + (deepestCycle > 0 ? forRecursion : 0), requested);
  return { least: total(LEAST_FOR_RECURSION), wanted: total(room), margin, recurses: deepestCycle > 0 };
}

function mayGoDeep(cycle: IrFunction[]): boolean {
  const members = new Set<Call["callee"]>(cycle);
  const plain = (fn: IrFunction): Call[] =>
    callsIn(fn).filter((call) => members.has(call.callee) && !isDispatched(fn, call));
  const own = cycle.filter(({ hints }) => !hints.library);
  if (own.some((fn) => plain(fn).some(({ callee }) => callee === fn))) return true;
  return own.length > 0 && cycle.length <= LARGEST_RECURSION && cycle.every((fn) => plain(fn).length > 0);
}

/** Whether the callee was chosen by the class of its first argument, as a method's or a callback's is. */
function isDispatched(fn: IrFunction, { args: [object] }: Call): boolean {
  return fn.blocks.some(({ instructions }) =>
    instructions.some(
      ({ op, args }) => op === "load" && constantOperand(args[0], "add") === -HEADER_SIZE && args[0].args[0] === object,
    ),
  );
}
