// Inlines a small, hot function into itself, so that one call does the work of several levels of the recursion.
import { estimateFrequencies } from "../analysis/frequencies.ts";
import { copyFunction } from "../ir/copy.ts";
import { callsIn, sizeOf } from "../ir/inspect.ts";
import type { IrFunction } from "../ir/ir.ts";
import { CALL_COST } from "./early-returns.ts";
import { inlineCalls } from "../ir/inline-call.ts";

const LARGEST_RESULT = 200;

/** Returns whether it changed the function. */
export function inlineRecursion(fn: IrFunction): boolean {
  const ownCalls = () => callsIn(fn).filter(({ callee }) => callee === fn);
  if (fn.hints.inline === "never" || ownCalls().length === 0) return false;
  const body = copyFunction(fn);
  let levels = 1;
  for (; ; levels++) {
    const calls = ownCalls();
    const growth = calls.length * sizeOf(body.blocks);
    const saving = (fn.heat * CALL_COST) / (levels * (levels + 1));
    if (sizeOf(fn.blocks) + growth > LARGEST_RESULT || saving < growth * fn.placement.worth) break;
    for (const call of calls) call.callee = body;
    inlineCalls(fn, calls);
  }
  estimateFrequencies(fn);
  return levels > 1;
}
