// Operands that name a place in the code.

import type { InstructionSet } from "../../linker/chunk.ts";
import { type Value, displayName, evaluate, positionOf } from "./expressions.ts";
import { EncodingError, fits } from "./operands.ts";
import { type Operand, as } from "./syntax.ts";
import type { Site } from "./unit.ts";

export function targetOf(operand: Operand | undefined): Value {
  return evaluate(as("i", operand).expression);
}

/** How far a branch goes, unless it needs the linker: to leave the section, or to change instruction set. */
export function branchDistance(target: Value, { section, offset }: Site, set: InstructionSet): number | undefined {
  if (target.base?.section !== section) return undefined;
  const content = section.contentAt(positionOf(target));
  // Beyond the section's ends nothing is known about the code.
  const known = content !== "data" && positionOf(target) < section.size;
  return known && content !== set ? undefined : positionOf(target) - offset;
}

/** The offset from pc, as a load or adr of this instruction set sees it, to a label of the same section. */
export function pcOffset(target: Value, { section, offset }: Site, set: InstructionSet, low: number, high: number) {
  const { base } = target;
  if (base?.section !== section) {
    throw new EncodingError(
      base ? `${displayName(base)} is not in this section, so pc cannot reach it` : "this needs a label, not a number",
      "Load the address with `ldr rN, =…`, then use `[rN]`.",
    );
  }
  section.requireAlignment(4);
  const distance = positionOf(target) - (set === "arm" ? offset + 8 : (offset + 4) & ~3);
  if (!fits(distance, low, high)) {
    const pool = base.name.includes("pool ");
    throw new EncodingError(
      `${pool ? "the literal pool" : displayName(base)} is ${distance} bytes from pc, outside ${low} to ${high}`,
      pool ? "Put `.pool` after a nearby branch or return." : "Move the label, or use `ldr rN, =label`.",
    );
  }
  if (set === "thumb" && distance % 4 !== 0) {
    throw new EncodingError(`${displayName(base)} is not on a word boundary`, "Put `.align 2` before it.");
  }
  return distance;
}
