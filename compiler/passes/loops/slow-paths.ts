// Takes the library's rare calls, such as growing an array, out of a hot loop.
//
// Such a call may change an array's length and buffer, so the loop would have to reload both on every turn. Here the
// turn that makes the call is finished in a copy of the body, which then enters the loop afresh.
import { isSlowPath } from "../../analysis/frequencies.ts";
import { preheaderOf } from "../../analysis/induction.ts";
import type { Loop } from "../../analysis/loops.ts";
import { Duplicator } from "../../ir/copy.ts";
import { edgeArguments, joinEdges, redirect } from "../../ir/edit.ts";
import { isPure, sizeOf } from "../../ir/inspect.ts";
import type { Block, IrFunction } from "../../ir/ir.ts";
import { prepareLoops } from "./form.ts";

const LARGEST_LOOP = 120;
/** The share of the program's time that one instruction of the loop must take. */
const LEAST_HEAT = 0.0002;
const LEAVING = 0.001;

export function separateSlowPaths(fn: IrFunction): boolean {
  if (!fn.blocks.some(isSlowPath)) return false;
  const duplicator = new Duplicator(fn);
  for (const loop of prepareLoops(fn).all.filter((each) => isWorthSeparating(fn, each))) {
    const { header, blocks, latches } = loop;
    const preheader = preheaderOf(loop);
    const copy = duplicator.duplicate(blocks);
    for (const slow of blocks.filter(isSlowPath)) {
      const [from] = slow.predecessors;
      if (from.terminator.op === "branch")
        from.terminator.probability = from.successors[0] === slow ? LEAVING : 1 - LEAVING;
      redirect(from, slow, copy.block(slow), edgeArguments(from, slow));
    }
    const [latch, unusedHeader] = [copy.block(latches[0]), copy.block(header)];
    redirect(latch, unusedHeader, header, edgeArguments(latch, unusedHeader));
    joinEdges(fn, [preheader, latch], header);
  }
  return duplicator.finish();
}

function isWorthSeparating(fn: IrFunction, { blocks, header, children, latches }: Loop): boolean {
  if (children.length > 0 || sizeOf(blocks) > LARGEST_LOOP || fn.heat * header.frequency < LEAST_HEAT) return false;
  const calls = ({ instructions }: Block): boolean => instructions.some((each) => each.op === "call" && !isPure(each));
  const isRare = (block: Block): boolean => isSlowPath(block) && block.frequency < 0.1 * header.frequency;
  return blocks.some(isSlowPath) && !isSlowPath(latches[0]) && blocks.filter(calls).every(isRare);
}
