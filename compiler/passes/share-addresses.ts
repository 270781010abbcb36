// Turns `base + (i + 1) * 4` into `(base + i * 4) + 4` where that saves work: when neighbouring elements can share the
// sum, or nothing else needs `i + 1`.
import { HEADER_SIZE } from "../abi.ts";
import { addressParts } from "../analysis/address-parts.ts";
import { scale } from "../analysis/induction.ts";
import type { Access } from "../analysis/memory-access.ts";
import { Builder } from "../ir/build.ts";
import { countUses, splitOffset } from "../ir/inspect.ts";
import type { IrFunction, Value } from "../ir/ir.ts";

export function shareAddresses(fn: IrFunction): void {
  const uses = countUses(fn);
  for (const block of fn.blocks) {
    const accesses = block.instructions.filter(
      (instruction) => instruction.op === "load" || instruction.op === "store",
    );
    const keyOf = (access: Access): string => {
      const { base, index, factor } = addressParts(access.args[0]);
      return `${base.id} ${index?.id} ${factor}`;
    };
    const neighbours = new Map<string, Set<Value>>();
    for (const access of accesses)
      neighbours.set(keyOf(access), (neighbours.get(keyOf(access)) ?? new Set<Value>()).add(access.args[0]));
    const builder = new Builder(fn, block);
    for (const instruction of block.instructions.splice(0)) {
      if (instruction.op === "load" || instruction.op === "store") {
        builder.location = instruction.location;
        const isShared = (neighbours.get(keyOf(instruction))?.size ?? 0) > 1;
        if (isShared || usesOwnSum(instruction.args[0], uses)) moveOffset(builder, instruction);
      }
      block.instructions.push(instruction);
    }
  }
}

function usesOwnSum(address: Value, uses: Int32Array): boolean {
  const { index } = addressParts(address);
  const findSum = (value: Value, depth: number): Value | undefined =>
    value.op === "add" && splitOffset(value)[0] === index
      ? value
      : depth > 0
        ? value.args.map((arg) => findSum(arg, depth - 1)).find(Boolean)
        : undefined;
  const sum = findSum(address, 3);
  return sum !== undefined && uses[sum.id] === 1;
}

/** For an object that may be on the heap, the sum must stay where the collector recognises it. */
function moveOffset(builder: Builder, access: Access): void {
  const { base, index, factor, offset } = addressParts(access.args[0]);
  if (!index || offset === splitOffset(access.args[0])[1]) return;
  const lowest = builder.fn.placement.instructionSet === "thumb" ? 0 : -access.width;
  if (offset < lowest || offset > (base.op === "address" ? 31 * access.width : HEADER_SIZE)) return;
  access.args[0] = builder.binary("add", builder.binary("add", scale(builder, index, factor), base), offset);
}
