import { AliasClass } from "../../abi.ts";
import { type MachineFunction, type Operation, isLoad, isPure } from "../machine.ts";

/** Whether nothing is lost but its results if the operation does not run. */
export function isRemovable(operation: Operation): boolean {
  return isPure(operation) || (isLoad(operation.op) && operation.alias !== AliasClass.Volatile);
}

/** Drops the operations and phis of SSA code whose results are not needed. */
export function removeDeadCode(fn: MachineFunction): void {
  const inputs: (number[] | undefined)[] = Array.from({ length: fn.literals.length });
  const work: number[] = [];
  for (const block of fn.blocks) {
    for (const { def, args } of block.phis) inputs[def] = args;
    for (const operation of block.operations) {
      if (isRemovable(operation)) for (const def of operation.defs) inputs[def] = operation.uses;
      else work.push(...operation.uses);
    }
  }
  const needed = new Uint8Array(fn.literals.length);
  for (let register = work.pop(); register !== undefined; register = work.pop()) {
    if (needed[register]) continue;
    needed[register] = 1;
    for (const input of inputs[register] ?? []) work.push(input);
  }
  for (const block of fn.blocks) {
    block.phis = block.phis.filter(({ def }) => needed[def]);
    block.operations = block.operations.filter(
      (operation) => !isRemovable(operation) || operation.defs.some((def) => needed[def]),
    );
  }
}
