// Takes the first turn out of an inner loop that seldom has a second. There its counters are known, and what then
// depends only on the loop around it can leave that too.
import { preheaderOf } from "../../analysis/induction.ts";
import { Duplicator } from "../../ir/copy.ts";
import { edgeArguments, redirect } from "../../ir/edit.ts";
import { incoming, sizeOf } from "../../ir/inspect.ts";
import type { IrFunction } from "../../ir/ir.ts";
import { prepareLoops } from "./form.ts";
import { mayRepeat } from "./unroll.ts";

const MOST_TURNS = 2;
/** Setting the loop up, and the sums of its first turn, in instructions. */
const TYPICAL_SAVING = 5;

export function peelLoops(fn: IrFunction): boolean {
  const chosen = prepareLoops(fn).all.filter((loop) => {
    const preheader = preheaderOf(loop);
    return (
      loop.parent &&
      loop.children.length === 0 &&
      loop.header.frequency < MOST_TURNS * preheader.frequency &&
      loop.header.phis.some((phi) => incoming(phi, preheader).op === "constant") &&
      mayRepeat(fn, loop) &&
      TYPICAL_SAVING * preheader.frequency * fn.heat > sizeOf(loop.blocks) * fn.placement.worth
    );
  });
  const duplicator = new Duplicator(fn);
  for (const loop of chosen) {
    const { header, blocks, latches } = loop;
    const preheader = preheaderOf(loop);
    const copy = duplicator.duplicate(blocks);
    const [first, firstLatch] = [copy.block(header), copy.block(latches[0])];
    redirect(firstLatch, first, header, edgeArguments(firstLatch, first));
    redirect(preheader, header, first, edgeArguments(preheader, header));
  }
  return duplicator.finish();
}
