// The frame, from the caller's sp down: lr, the other saved registers, the slots, and the arguments of calls.
import { LR } from "../../asm/operands.ts";
import { FIRST_INCOMING } from "../allocate/allocate.ts";
import type { MachineFunction } from "../machine.ts";
import { KEPT_REGISTERS, LOW_REGISTERS, SCRATCH_REGISTERS, registersIn } from "../target.ts";
import { changedRegisters } from "./liveness.ts";

export interface Frame {
  /** Pushed at once. Holds lr unless it is empty. */
  pushed: number;
  /** Thumb only: pushed next, by way of the lowest of r4–r7. */
  pushedHigh: number;
  /** Thumb only: registers pushed and popped along with `pushed` only to make room for a few slots. */
  padding: number;
  /** Made by moving sp. */
  reserved: number;
  /** In all. */
  size: number;
  /** From sp, by slot. */
  offsets: Map<number, number>;
  /** Its caller may be in the other instruction set. */
  interworks: boolean;
  /** What a caller must expect it to change. */
  clobbers: number;
}

export function layOutFrame(fn: MachineFunction, outgoing: number, interworks: boolean): Frame {
  let changed = fn.large ? 1 << LR : 0;
  let returns = false;
  const traffic = new Map<number, number>();
  for (const { operations, frequency } of fn.blocks) {
    for (const operation of operations) {
      const { op, immediate } = operation;
      changed |= changedRegisters(operation);
      returns ||= op === "return";
      if (op === "spill" || op === "reload") traffic.set(immediate!, (traffic.get(immediate!) ?? 0) + frequency);
    }
  }
  const offsets = new Map<number, number>();
  let words = outgoing;
  for (const [slot] of [...traffic].sort((a, b) => b[1] - a[1])) {
    if (slot < FIRST_INCOMING) offsets.set(slot, 4 * (slot < outgoing ? slot : words++));
  }

  const kept = returns ? changed & KEPT_REGISTERS : 0;
  const pushedHigh = fn.target.thumb ? kept & ~LOW_REGISTERS : 0;
  const ferries = ((1 << registersIn(pushedHigh).length) - 1) << 4;
  const pushed = kept || words > 0 || changed & (1 << LR) ? (kept & ~pushedHigh) | ferries | (1 << LR) : 0;
  const padding = fn.target.thumb && !pushedHigh && words <= 2 ? [0, 0b1000, 0b1100][words] : 0;
  const size = 4 * (registersIn(pushed | pushedHigh).length + words);
  for (const slot of traffic.keys()) if (slot >= FIRST_INCOMING) offsets.set(slot, size + 4 * (slot - FIRST_INCOMING));
  // Thumb returns to ARM through r3.
  const clobbers = (changed | padding | (fn.target.thumb && interworks && pushed ? 1 << 3 : 0)) & SCRATCH_REGISTERS;
  return { pushed, pushedHigh, padding, reserved: padding ? 0 : 4 * words, size, offsets, interworks, clobbers };
}

/** Roughly, in instructions. */
export function epilogueLength({ pushed, pushedHigh, reserved, interworks }: Frame): number {
  return (
    1 + (reserved ? 1 : 0) + (pushedHigh ? 1 + registersIn(pushedHigh).length : 0) + (pushed && interworks ? 2 : 0)
  );
}
