// Computes before a branch what both of its arms compute, which leaves short arms that ARM can run conditionally.
import { isPure } from "../ir/inspect.ts";
import type { Instruction, IrFunction } from "../ir/ir.ts";

const SHORT_ARM = 8;

/** The second arm's copy is left for `simplify` to merge. Returns whether anything moved. */
export function hoistCommonCode(fn: IrFunction): boolean {
  let moved = false;
  for (const block of fn.blocks) {
    if (block.terminator.op !== "branch" || block.successors.some(({ predecessors }) => predecessors.length > 1)) continue;
    const [yes, no] = block.successors;
    const twins = no.instructions.slice(0, SHORT_ARM);
    yes.instructions = yes.instructions.filter((instruction, index) => {
      const isReady = index < SHORT_ARM && isPure(instruction) && instruction.args.every((arg) => arg.block !== yes);
      if (!isReady || !twins.some((twin) => isSameArithmetic(instruction, twin))) return true;
      (instruction.block = block).instructions.push(instruction);
      moved = true;
      return false;
    });
  }
  return moved;
}

function isSameArithmetic(a: Instruction, b: Instruction): boolean {
  return a.op === b.op && a.op !== "call" && a.op !== "compare" && a.args.length === 2 && a.args.every((arg, index) => arg === b.args[index]);
}
