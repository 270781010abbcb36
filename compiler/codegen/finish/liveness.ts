// Liveness after allocation, one bit for each register, one for the flags and the rest for the busiest stack slots.
import { FIRST_SLOT, type Location, type MachineBlock, type MachineFunction, type Operation } from "../machine.ts";

export const FLAGS = 1 << 16;
const FIRST_SLOT_BIT = 17;

export function registerMask(registers: readonly number[]): number {
  let mask = 0;
  for (let index = 0; index < registers.length; index++) mask |= 1 << registers[index];
  return mask;
}

/** The registers that an operation may change. */
export function changedRegisters({ defs, callee }: Operation): number {
  return registerMask(defs) | (callee?.clobbers ?? 0);
}

export function readsFlags({ op, condition }: Operation): boolean {
  return condition !== "al" || op === "adc" || op === "sbc";
}

export class Liveness {
  private readonly slotIndexes = new Map<number, number>();
  private readonly entering: Int32Array;

  /** Slots below `firstPrivateSlot` hold the arguments of calls, and count as always live. */
  constructor(fn: MachineFunction, firstPrivateSlot: number) {
    const traffic = new Map<number, number>();
    for (const { operations, frequency } of fn.blocks) {
      for (const { op, immediate: slot } of operations) {
        if ((op === "spill" || op === "reload") && slot! >= firstPrivateSlot)
          traffic.set(slot!, (traffic.get(slot!) ?? 0) + frequency);
      }
    }
    const busiest = [...traffic].sort((a, b) => b[1] - a[1]).slice(0, 32 - FIRST_SLOT_BIT);
    busiest.forEach(([slot], index) => this.slotIndexes.set(slot, FIRST_SLOT_BIT + index));

    this.entering = new Int32Array(fn.blockCount);
    const summaries = fn.blocks.toReversed().map((block) => {
      let read = 0;
      let passed = -1;
      for (const operation of block.operations) {
        read |= this.reads(operation) & passed;
        if (operation.condition === "al") passed &= ~this.writes(operation);
      }
      return { block, read, passed };
    });
    for (let changed = true; changed;) {
      changed = false;
      for (const { block, read, passed } of summaries) {
        const live = read | (passed & this.leaving(block));
        changed ||= live !== this.entering[block.id];
        this.entering[block.id] = live;
      }
    }
  }

  /** The number of a slot's bit, if it has one. */
  slotIndex(slot: number): number | undefined {
    return this.slotIndexes.get(slot);
  }

  slotBit(slot: number): number {
    const index = this.slotIndexes.get(slot);
    return index === undefined ? 0 : 1 << index;
  }

  onEntry(block: MachineBlock): number {
    return this.entering[block.id];
  }

  leaving(block: MachineBlock): number {
    let live = 0;
    for (const { id } of block.successors) live |= this.entering[id];
    return live;
  }

  reads(operation: Operation): number {
    let mask = registerMask(operation.uses) | (readsFlags(operation) ? FLAGS : 0);
    if (operation.op === "reload") mask |= this.slotBit(operation.immediate!);
    if (operation.moves)
      for (const { from } of operation.moves) if (typeof from === "number") mask |= locationBit(from);
    return mask;
  }

  writes(operation: Operation): number {
    let mask = changedRegisters(operation) | (operation.setsFlags ? FLAGS : 0);
    if (operation.op === "spill") mask |= this.slotBit(operation.immediate!);
    if (operation.moves) for (const { to } of operation.moves) mask |= locationBit(to);
    return mask;
  }

  /** What is live before an operation, given what is live after it. */
  before(operation: Operation, live: number): number {
    return (operation.condition === "al" ? live & ~this.writes(operation) : live) | this.reads(operation);
  }
}

export function locationBit(location: Location): number {
  return location < FIRST_SLOT ? 1 << location : 0;
}
