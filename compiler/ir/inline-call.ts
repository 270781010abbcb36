// The mechanics of inlining; passes/inline.ts decides where.
import type { SourceLocation } from "../../support/diagnostic.ts";
import { constant, jump, newPhi } from "./build.ts";
import { copyBody } from "./copy.ts";
import { applyReplacements, sortBlocks, splitBlock } from "./edit.ts";
import { blockOf } from "./inspect.ts";
import type { Call, IrFunction } from "./ir.ts";

/** Replaces calls, given in the order of the function's text, with the bodies of their callees. */
export function inlineCalls(fn: IrFunction, calls: readonly Call[]): void {
  // From last to first, so that each split moves only the instructions up to the call that was inlined before.
  for (const call of calls.toReversed()) if (call.callee.kind === "function") inlineCall(fn, call, call.callee);
  sortBlocks(fn);
  applyReplacements(fn);
}

function inlineCall(fn: IrFunction, call: Call, callee: IrFunction): void {
  const before = blockOf(call);
  const after = splitBlock(fn, before, before.instructions.lastIndexOf(call));
  const copy = copyBody(fn, callee, call.args);
  jump(before, copy.block(callee.blocks[0]), call.location);

  const relocate = relocator(call.location);
  const results = Array.from({ length: callee.results }, () => newPhi(fn, after));
  for (const block of callee.blocks.map(copy.block)) {
    for (const instruction of block.instructions) instruction.location = relocate(instruction.location);
    const exit = block.terminator;
    exit.location = relocate(exit.location);
    if (exit.op !== "return") continue;
    results.forEach((phi, index) => phi.args.push(exit.args[index]));
    jump(block, after, exit.location);
  }
  call.replacement = results[0] ?? constant(fn, 0);
  for (const user of after.instructions)
    if (user.op === "second" && user.args[0] === call) user.replacement = results[1];
}

/** Library code takes the caller's line; the user's own code keeps its line and remembers the call. */
function relocator(
  site: SourceLocation | undefined,
): (inner: SourceLocation | undefined) => SourceLocation | undefined {
  const made = new Map<SourceLocation, SourceLocation>();
  const relocate = (inner: SourceLocation | undefined): SourceLocation | undefined => {
    if (!inner || !site) return inner ?? site;
    const outer = made.get(inner) ?? { ...inner, inlinedAt: relocate(inner.inlinedAt) };
    made.set(inner, outer);
    return outer;
  };
  return relocate;
}
