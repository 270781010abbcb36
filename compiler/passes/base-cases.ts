// Tests a recursive function's base case before each of its own calls. In a tree, half of the calls end there.
import { Builder, constant, newBlock, newFunction, terminate } from "../ir/build.ts";
import { callsIn, incoming } from "../ir/inspect.ts";
import type { IrFunction, Value } from "../ir/ir.ts";
import { inlineCalls } from "./inline-call.ts";

/** Returns whether it changed the function. */
export function inlineBaseCase(fn: IrFunction): boolean {
  const [entry] = fn.blocks;
  const test = entry.terminator;
  const calls = callsIn(fn).filter(({ callee }) => callee === fn);
  const isSimple = (value: Value): boolean => value.op === "parameter" || value.op === "constant";
  if (
    calls.length < 2 ||
    fn.results > 1 ||
    entry.instructions.length > 0 ||
    test.op !== "branch" ||
    !test.args.every(isSimple)
  )
    return false;
  const side = entry.successors.findIndex(
    ({ instructions, terminator }) => instructions.length === 0 && terminator.op === "return",
  );
  const base = entry.successors.at(side);
  const results = base?.terminator.args.map((arg) =>
    arg.op === "phi" && arg.block === base ? incoming(arg, entry) : arg,
  );
  if (side < 0 || !results?.every(isSimple)) return false;

  const guard = newFunction(fn.name, fn.parameters.length, fn.results);
  const own = (value: Value): Value =>
    value.op === "parameter"
      ? guard.parameters[value.index]
      : constant(guard, value.op === "constant" ? value.value : 0);
  const [start, early, rest] = [newBlock(guard), newBlock(guard), newBlock(guard)];
  new Builder(guard, start).branch(
    test.condition,
    own(test.args[0]),
    own(test.args[1]),
    side === 0 ? early : rest,
    side === 0 ? rest : early,
  );
  terminate(early, { op: "return", args: results.map(own), location: undefined });
  const result = new Builder(guard, rest).call(fn, [...guard.parameters], fn.results);
  terminate(rest, { op: "return", args: fn.results > 0 ? [result] : [], location: undefined });
  for (const call of calls) call.callee = guard;
  inlineCalls(fn, calls);
  return true;
}
