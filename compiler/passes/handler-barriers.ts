// Interrupts stay on while the collector marks, so a handler could move a pointer from where the marker has yet to look
// to where it has been. Handlers therefore tell it of each pointer that they store. Other code pays nothing.
import { Runtime } from "../abi.ts";
import { Builder } from "../ir/build.ts";
import type { Instruction, Module } from "../ir/ir.ts";

/** Requires `memory`, and must come after its last use, since the calls that it adds make their arguments escape. */
export function addHandlerBarriers(module: Module): void {
  if (!module.functions.some(({ name }) => name === Runtime.allocateSlowly)) return;
  const word = { kind: "external", name: Runtime.remember } as const;
  const range = { kind: "external", name: Runtime.rememberRange } as const;
  const needsBarrier = (each: Instruction): boolean =>
    (each.op === "store" || each.op === "call") && !!each.movesPointer;
  for (const fn of module.functions) {
    for (const block of fn.blocks.filter(({ instructions }) => instructions.some(needsBarrier))) {
      const builder = new Builder(fn, block);
      for (const instruction of block.instructions.splice(0)) {
        builder.append(instruction);
        if (!needsBarrier(instruction)) continue;
        const { op, args, location } = instruction;
        builder.location = location;
        if (op === "call") builder.call(range, [args[0], args[2]], 0);
        else if (args[1].op !== "constant" && args[1].op !== "address") builder.call(word, [args[1]], 0);
        module.hasBarriers = true;
      }
    }
  }
}
