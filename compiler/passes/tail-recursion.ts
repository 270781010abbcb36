// Turns `return f(…)` and `return x + f(…)` inside `f` into a jump back to its start.
//
// Only unchecked builds do this: with checks on, recursion that never ends must overflow the stack, not hang.
import { Builder, jump, newBlock, newPhi } from "../ir/build.ts";
import { applyReplacements, detach, sortBlocks } from "../ir/edit.ts";
import { callsIn, forEachUser, incoming } from "../ir/inspect.ts";
import type { Block, Call, IrFunction, Value } from "../ir/ir.ts";

interface TailCall {
  block: Block;
  call: Call;
  /** What is added to the call's result. */
  addend?: Value;
}

/** Returns whether it changed the function. */
export function loopTailCalls(fn: IrFunction): boolean {
  const tails = fn.results > 1 ? [] : fn.blocks.flatMap((block) => tailCallOf(fn, block) ?? []);
  // Where some recursion would remain, inlining it gains more.
  if (tails.length === 0 || callsIn(fn).filter(({ callee }) => callee === fn).length > tails.length) return false;
  const [header] = fn.blocks;
  const entry = newBlock(fn);
  fn.blocks = [entry, ...fn.blocks.slice(0, -1)];
  jump(entry, header);
  const current = fn.parameters.map(() => newPhi(fn, header));
  const sum = newPhi(fn, header);
  const now = (value: Value): Value => (value.op === "parameter" ? current[value.index] : value);
  forEachUser(fn, (user) => (user.args = user.args.map(now)));
  const first = [...fn.parameters, new Builder(fn, entry).value(0)];
  header.phis.forEach((phi, index) => phi.args.push(first[index]));

  for (const { block, call, addend } of tails) {
    block.instructions.length = block.instructions.indexOf(call);
    const passed = [...call.args, addend ? new Builder(fn, block, call.location).binary("add", sum, now(addend)) : sum];
    for (const next of block.successors) detach(block, next);
    jump(block, header, call.location);
    header.phis.forEach((phi, index) => phi.args.push(passed[index]));
  }
  for (const block of fn.blocks) {
    const { op, args, location } = block.terminator;
    if (op === "return" && args.length > 0) args[0] = new Builder(fn, block, location).binary("add", args[0], sum);
  }
  sortBlocks(fn);
  applyReplacements(fn);
  return true;
}

function tailCallOf(fn: IrFunction, block: Block): TailCall | undefined {
  const end =
    block.terminator.op === "jump" && block.successors[0].instructions.length === 0 ? block.successors[0] : block;
  if (end.terminator.op !== "return") return undefined;
  const [result] = end.terminator.args.map((arg) =>
    arg.op === "phi" && arg.block === end && end !== block ? incoming(arg, block) : arg,
  );
  const last = block.instructions.at(-1);
  const call = last?.op === "add" && last === result ? block.instructions.at(-2) : last;
  if (!last || call?.op !== "call" || call.callee !== fn) return undefined;
  if (call === last) return fn.results === 0 || result === call ? { block, call } : undefined;
  const addends = last.args.filter((arg) => arg !== call);
  return addends.length === 1 ? { block, call, addend: addends[0] } : undefined;
}
