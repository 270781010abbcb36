// Where a small block branches on a phi whose value settles the branch for one predecessor, gives that predecessor
// its own copy, which then folds. This is what turns `a && b` and inlined predicates into plain branches.
import { Loops } from "../analysis/loops.ts";
import { Duplicator } from "../ir/copy.ts";
import { edgeArguments, redirect } from "../ir/edit.ts";
import { incoming, isPure } from "../ir/inspect.ts";
import type { Block, IrFunction, Phi, Value } from "../ir/ir.ts";

const MOST_INSTRUCTIONS = 2;

/** Returns whether anything was copied. */
export function threadJumps(fn: IrFunction): boolean {
  const candidates = fn.blocks.filter(decidingPhi);
  if (candidates.length === 0) return false;
  const loops = new Loops(fn);
  const duplicator = new Duplicator(fn);
  for (const block of candidates) {
    const phi = decidingPhi(block);
    // A second way into a loop would hide it from every later pass.
    if (!phi || loops.of(block)?.header === block) continue;
    for (const from of block.predecessors.filter((predecessor) => settles(incoming(phi, predecessor), predecessor))) {
      if (block.predecessors.length === 1) break;
      redirect(from, block, duplicator.duplicate([block]).block(block), edgeArguments(from, block));
    }
  }
  return duplicator.finish();
}

function decidingPhi(block: Block): Phi | undefined {
  const { terminator, instructions } = block;
  if (terminator.op !== "branch" && terminator.op !== "switch") return undefined;
  const [tested, against] = terminator.args;
  if (tested.op !== "phi" || tested.block !== block || (terminator.op === "branch" && against.op !== "constant")) return undefined;
  return instructions.length <= MOST_INSTRUCTIONS && instructions.every(isPure) ? tested : undefined;
}

/** The branch folds, or merges with the comparison that made the value, or repeats the one that led here. */
function settles(value: Value, from: Block): boolean {
  if (value.op === "constant" || value.op === "address" || value.op === "compare") return true;
  if (value.op === "select") return value.args[2].op === "constant" && value.args[3].op === "constant";
  const { terminator } = from.predecessors.length === 1 && from.terminator.op === "jump" ? from.predecessors[0] : from;
  return terminator.op === "branch" && terminator.args[0] === value && terminator.args[1].op === "constant";
}
