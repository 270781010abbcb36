// Carries constants and ranges from callers to callees, from results to callers, and through variables.
//
// Each round starts from what is already proven, so it may stop after any number of rounds.
import { Runtime } from "../abi.ts";
import { CallGraph } from "../analysis/call-graph.ts";
import { type Access, isBlockMove } from "../analysis/memory-access.ts";
import { ANY, exactly, intersect, union } from "../analysis/range.ts";
import { Ranges } from "../analysis/ranges.ts";
import { address, constant } from "../ir/build.ts";
import { readData } from "../ir/data.ts";
import { applyReplacements } from "../ir/edit.ts";
import { callsIn, countUses } from "../ir/inspect.ts";
import type { Call, DataObject, IrFunction, Load, Module, Range, Value } from "../ir/ir.ts";
import { enteredIndirectly } from "./unreachable.ts";

/** The functions whose every call is a direct one, with those calls. */
export function knownCalls(module: Module): Map<IrFunction, Call[]> {
  const indirect = enteredIndirectly(module);
  const sites = new Map(
    module.functions
      .filter((fn) => !indirect.has(fn) && fn.name !== Runtime.allocate && !fn.hints.operation)
      .map((fn) => [fn, [] as Call[]]),
  );
  for (const call of module.functions.flatMap(callsIn)) {
    if (call.callee.kind === "function") sites.get(call.callee)?.push(call);
    if (call.callee.kind === "indirect")
      for (const target of call.callee.targets ?? []) if (target.kind === "function") sites.delete(target);
  }
  return sites;
}

/** Drops each parameter that is unused or that every caller gives the same constant. */
export function removeConstantParameters(module: Module): void {
  const sites = knownCalls(module);
  for (const fn of new CallGraph(module.functions).bottomUp.reverse()) {
    const calls = sites.get(fn);
    if (!calls?.length) continue;
    const uses = countUses(fn);
    const kept = fn.parameters.filter((parameter) => {
      const given = calls
        .map(({ args }) => args[parameter.index])
        .filter((arg) => arg !== parameter)
        .map((arg) => importConstant(fn, arg));
      if (given.every((arg) => arg === given[0])) parameter.replacement = given[0];
      return !parameter.replacement && uses[parameter.id] > 0;
    });
    if (kept.length === fn.parameters.length) continue;
    applyReplacements(fn);
    for (const call of calls) call.args = kept.map(({ index }) => call.args[index]);
    fn.parameters = kept;
    kept.forEach((parameter, index) => (parameter.index = index));
  }
}

function importConstant(fn: IrFunction, value: Value): Value | undefined {
  return value.op === "constant"
    ? constant(fn, value.value)
    : value.op === "address"
      ? address(fn, value.target, value.offset)
      : undefined;
}

/** Requires fresh zones. */
export function propagateRanges(module: Module): void {
  const sites = knownCalls(module);
  const graph = new CallGraph(module.functions);
  const passed = new Map<IrFunction, Range[]>();
  const variables = new VariableRanges(module.data);
  for (const component of graph.components.toReversed()) {
    const narrowParameters = (fn: IrFunction): void => {
      const ranges = sites.has(fn) ? passed.get(fn) : undefined;
      if (ranges) for (const parameter of fn.parameters) parameter.range = ranges[parameter.index];
    };
    const recursive = graph.isRecursive(component[0]);
    if (!recursive) narrowParameters(component[0]);
    for (const fn of component) survey(fn, passed, variables);
    if (recursive) component.forEach(narrowParameters);
  }
  variables.narrowLoads();
}

function survey(fn: IrFunction, passed: Map<IrFunction, Range[]>, variables: VariableRanges): void {
  const ranges = new Ranges(fn);
  let result: Range | undefined;
  ranges.walk({
    instruction(instruction) {
      if (
        instruction.op === "load" ||
        instruction.op === "store" ||
        (instruction.op === "call" && isBlockMove(instruction))
      ) {
        variables.note(instruction, ranges);
      } else if (instruction.op === "call" && instruction.callee.kind === "function") {
        const earlier = passed.get(instruction.callee);
        passed.set(
          instruction.callee,
          instruction.args.map((arg, index) => union(ranges.of(arg), earlier?.[index] ?? ranges.of(arg))),
        );
      }
    },
    exit({ terminator: { op, args } }) {
      if (op === "return" && args.length > 0) result = union(ranges.of(args[0]), result ?? ranges.of(args[0]));
    },
  });
  fn.resultRange = result;
}

/** What each variable may hold: its first value, and whatever is stored in it. */
class VariableRanges {
  private readonly byZone = new Map<number, { data: DataObject; held: Range; loads: Load[] }>();

  /** A variable is a word with a zone to itself. */
  constructor(data: readonly DataObject[]) {
    const taken = new Set([0]);
    for (const object of data) {
      const { zone = 0 } = object;
      const first = object.bytes.length === 4 ? readData(object, 0, 4, false) : undefined;
      if (taken.has(zone) || typeof first !== "number") this.byZone.delete(zone);
      else this.byZone.set(zone, { data: object, held: exactly(first), loads: [] });
      taken.add(zone);
    }
  }

  note(instruction: Access | Call, ranges: Ranges): void {
    const variable = this.byZone.get(instruction.zone ?? 0);
    if (!variable) return;
    const [at, stored] = instruction.args;
    if (instruction.op === "call" || instruction.width !== 4 || at.op !== "address" || at.target !== variable.data)
      variable.held = ANY;
    else if (instruction.op === "load") variable.loads.push(instruction);
    else variable.held = union(variable.held, ranges.of(stored));
  }

  narrowLoads(): void {
    for (const { held, loads } of this.byZone.values())
      for (const load of loads) load.range = intersect(load.range ?? ANY, held);
  }
}
