import { Runtime } from "../abi.ts";
import { isCallOf, isPure, isVolatile } from "../ir/inspect.ts";
import type { Instruction, IrFunction, Value } from "../ir/ir.ts";

/** Removes the values that nothing with an effect depends on. */
export function removeDeadCode(fn: IrFunction): void {
  const live = new Uint8Array(fn.valueCount);
  const work: Value[] = [];
  const keep = (value: Value): void => {
    if (live[value.id]) return;
    live[value.id] = 1;
    work.push(value);
  };
  for (const block of fn.blocks) {
    for (const instruction of block.instructions) if (hasEffect(instruction)) keep(instruction);
    block.terminator.args.forEach(keep);
  }
  for (let value = work.pop(); value; value = work.pop()) value.args.forEach(keep);
  for (const block of fn.blocks) {
    block.phis = block.phis.filter((phi) => live[phi.id]);
    block.instructions = block.instructions.filter((instruction) => live[instruction.id]);
  }
}

export function hasEffect(instruction: Instruction): boolean {
  if (instruction.op === "load") return isVolatile(instruction);
  if (instruction.op === "stackPointer") return false;
  // A size that is not a constant may be more than the heap holds, and then the game must stop.
  return !isPure(instruction) && !(isCallOf(instruction, Runtime.allocate) && isSmall(instruction.args[0]));
}

function isSmall(size: Value): boolean {
  return size.op === "constant" && size.value >>> 0 <= 256;
}
