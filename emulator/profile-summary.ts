// Turns the cost of each instruction into the cost of the source's functions and lines.
import type { Profile } from "../compiler/options.ts";
import { type DebugInfo, functionAt, rangeAt, type SourceFrame, sourceFramesAt } from "./debug-info.ts";
import type { Cost } from "./profiler.ts";

/** Cycles spent under one stack of source functions, inlined ones included. The innermost comes first. */
export interface Sample {
  stack: SourceFrame[];
  cycles: number;
}

export interface FunctionCost {
  name: string;
  file?: string;
  /** In the function's own code. */
  self: number;
  /** With what it calls. */
  total: number;
}

export interface LineCost {
  file: string;
  line: number;
  cycles: number;
}

export function samplesOf(costs: readonly Cost[], info: DebugInfo): Sample[] {
  return costs.map(({ path, address, cycles }) => {
    const stack = sourceFramesAt(info, address);
    for (let call = path; call.caller; call = call.caller) stack.push(...sourceFramesAt(info, call.callSite));
    if (path.inInterrupt) stack.push({ functionName: "(interrupt)" });
    return { stack, cycles };
  });
}

/** Two files may each have a function of one name. */
export function functionKey({ functionName, location }: SourceFrame): string {
  return `${functionName}\n${location?.file ?? ""}`;
}

/** The most costly first. */
export function byFunction(samples: readonly Sample[]): FunctionCost[] {
  const functions = new Map<string, FunctionCost>();
  for (const { stack, cycles } of samples) {
    for (const [key, { functionName, location }] of new Map(stack.map((frame) => [functionKey(frame), frame]))) {
      entryOf(functions, key, { name: functionName, file: location?.file, self: 0, total: 0 }).total += cycles;
    }
    functions.get(functionKey(stack[0]))!.self += cycles;
  }
  return [...functions.values()].sort((a, b) => b.self - a.self);
}

/** The most costly first. Library code, such as division, counts for the user's line that called it. */
export function byLine(samples: readonly Sample[]): LineCost[] {
  const lines = new Map<string, LineCost>();
  for (const { stack, cycles } of samples) {
    const location = stack.find((frame) => frame.location)?.location;
    if (!location) continue;
    const { file, line } = location;
    entryOf(lines, `${line}:${file}`, { file, line, cycles: 0 }).cycles += cycles;
  }
  return [...lines.values()].sort((a, b) => b.cycles - a.cycles);
}

/** What the compiler is told: how often each line and each compiled function ran. */
export function feedbackOf(costs: readonly Cost[], info: DebugInfo): Profile {
  const runs = new Map<number, number>();
  for (const { address, executions } of costs) runs.set(address, (runs.get(address) ?? 0) + executions);

  // A copy of a line has run as often as its busiest instruction; the line, as often as all its inlined copies.
  const copies = new Map<string, Profile["lines"][number]>();
  for (const [address, executions] of runs) {
    const frames = sourceFramesAt(info, address);
    if (!frames[0].location) continue;
    const { file, line } = frames[0].location;
    const key = [functionAt(info, address), ...frames.map(({ location }) => `${location?.line}:${location?.file}`)];
    const copy = entryOf(copies, key.join("\n"), { file, line, executions });
    copy.executions = Math.max(copy.executions, executions);
  }
  const lines = new Map<string, Profile["lines"][number]>();
  for (const { file, line, executions } of copies.values()) {
    entryOf(lines, `${line}:${file}`, { file, line, executions: 0 }).executions += executions;
  }

  const functions = new Map<string, { name: string; calls: number; instructions: number }>();
  // That a function was there and never ran says as much as a count does.
  for (const { name } of info.code) entryOf(functions, name, { name, calls: 0, instructions: 0 });
  for (const [address, executions] of runs) {
    const range = rangeAt(info, address);
    if (!range) continue;
    const entry = entryOf(functions, range.name, { name: range.name, calls: 0, instructions: 0 });
    entry.instructions += executions;
    if (address === range.address) entry.calls += executions;
  }
  return { lines: [...lines.values()], functions: [...functions.values()] };
}

export function entryOf<Value>(map: Map<string, Value>, key: string, initial: Value): Value {
  if (!map.has(key)) map.set(key, initial);
  return map.get(key)!;
}
