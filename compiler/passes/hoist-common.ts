// Computes before a branch what both of its arms compute, which leaves short arms that ARM can run conditionally.
import { isPure } from "../ir/inspect.ts";
import type { Block, Instruction, IrFunction } from "../ir/ir.ts";

const SHORT_ARM = 8;

/** The second arm's copy is left for `simplify` to merge. */
export function hoistCommonCode(fn: IrFunction): void {
  for (const block of fn.blocks) {
    if (block.terminator.op !== "branch") continue;
    if (fn.placement.instructionSet === "arm") block.successors.forEach((arm) => hoistSelect(block, arm));
    if (block.successors.some(({ predecessors }) => predecessors.length > 1)) continue;
    const [yes, no] = block.successors;
    const twins = no.instructions.slice(0, SHORT_ARM);
    yes.instructions = yes.instructions.filter((instruction, index) => {
      const isReady = index < SHORT_ARM && isPure(instruction) && instruction.args.every((arg) => arg.block !== yes);
      if (!isReady || !twins.some((twin) => isSameArithmetic(instruction, twin))) return true;
      (instruction.block = block).instructions.push(instruction);
      return false;
    });
  }
}

/** A clamp is a branch around a select; as two selects it has no branch. */
function hoistSelect(block: Block, arm: Block): void {
  const [only] = arm.instructions;
  if (
    arm.instructions.length !== 1 ||
    only.op !== "select" ||
    arm.predecessors.length > 1 ||
    arm.successors.length !== 1
  )
    return;
  if (!block.successors.includes(arm.successors[0])) return;
  (only.block = block).instructions.push(only);
  arm.instructions = [];
}

function isSameArithmetic(a: Instruction, b: Instruction): boolean {
  return (
    a.op === b.op &&
    a.op !== "call" &&
    a.op !== "compare" &&
    a.args.length === 2 &&
    a.args.every((arg, index) => arg === b.args[index])
  );
}
