// What the two instruction sets offer, and what it costs.
import { isArmImmediate } from "../asm/arm.ts";
import { LR } from "../asm/operands.ts";
import { trailingZeros } from "../ir/arithmetic.ts";
import type { Literal } from "./machine.ts";

/**
 * Costs count plain instructions. Thumb's are those of the cartridge, where an instruction takes two cycles and the
 * prefetch buffer hides an access to RAM but not one to ROM. ARM's are those of IWRAM, where it takes one.
 */
export interface Target {
  thumb: boolean;
  /** Registers that every instruction can use, in the order in which they are handed out. */
  registers: readonly number[];
  /** Registers that only `mov`, `add` and `cmp` can use. */
  highRegisters: readonly number[];
  reloadCost: number;
  spillCost: number;
  poolCost: number;
  /** What a branch costs when taken, over and above when it is not. */
  takenCost: number;
}

export const THUMB: Target = {
  thumb: true,
  registers: [0, 1, 2, 3, 4, 5, 6, 7],
  highRegisters: [12, LR, 8, 9, 10, 11],
  reloadCost: 1.1,
  spillCost: 1.1,
  poolCost: 5.5,
  takenCost: 3,
};

export const ARM: Target = {
  thumb: false,
  registers: [0, 1, 2, 3, 12, LR, 4, 5, 6, 7, 8, 9, 10, 11],
  highRegisters: [],
  reloadCost: 3,
  spillCost: 2,
  poolCost: 3,
  takenCost: 2,
};

export const ARGUMENT_REGISTERS = 4;
/** r0–r3 and r12. */
export const SCRATCH_REGISTERS = 0x100f;
/** r4–r11. */
export const KEPT_REGISTERS = 0x0ff0;
export const LOW_REGISTERS = 0x00ff;

/** One instruction on the way to a constant. All but the first work on the result so far. */
export interface Step {
  op: "mov" | "mvn" | "add" | "sub" | "orr" | "bic" | "lsl" | "lsr" | "neg" | "not";
  value: number;
}

/** How to build `literal` without the pool, in at most `limit` instructions. */
export function buildSteps(target: Target, literal: Literal, limit = target.thumb ? 3 : 2): Step[] | undefined {
  if (literal.symbol !== undefined) return undefined;
  for (let length = 1; length <= limit; length++) {
    const steps = target.thumb ? thumbSteps(literal.addend | 0, length) : armSteps(literal.addend | 0, length);
    if (steps) return steps;
  }
  return undefined;
}

export function literalCost(target: Target, literal: Literal): number {
  return buildSteps(target, literal)?.length ?? target.poolCost;
}

function thumbSteps(value: number, length: number): Step[] | undefined {
  if (length === 1) return value >>> 0 < 256 ? [{ op: "mov", value }] : undefined;
  const after = (before: number, op: Step["op"], operand: number) =>
    thumbSteps(before, length - 1)?.concat({ op, value: operand });
  const zeros = trailingZeros(value);
  const leading = Math.clz32(value);
  const low = value & 255;
  return (
    (zeros > 0 ? (after(value >>> zeros, "lsl", zeros) ?? after(value >> zeros, "lsl", zeros)) : undefined) ??
    after(~value, "not", 0) ??
    after(-value | 0, "neg", 0) ??
    after((value - 255) | 0, "add", 255) ??
    (low > 0 ? (after(value - low, "add", low) ?? after((value + 256 - low) | 0, "sub", 256 - low)) : undefined) ??
    (leading > 0 ? after(~(~value << leading), "lsr", leading) : undefined)
  );
}

function armSteps(value: number, length: number): Step[] | undefined {
  for (const [bits, first, second] of [
    [value, "mov", "orr"],
    [~value, "mvn", "bic"],
  ] as const) {
    const parts = length === 1 ? (isArmImmediate(bits) ? [bits] : undefined) : splitArmImmediate(bits);
    if (parts) return parts.map((part, index) => ({ op: index === 0 ? first : second, value: part }));
  }
  return undefined;
}

/** Two ARM immediates that share no bit and together make `value`. */
export function splitArmImmediate(value: number): [number, number] | undefined {
  for (let rotation = 0; rotation < 32; rotation += 2) {
    const part = value & ((255 << rotation) | (rotation > 24 ? 255 >>> (32 - rotation) : 0));
    if (part !== 0 && part !== value && isArmImmediate(value ^ part)) return [value ^ part, part];
  }
  return undefined;
}

export function registersIn(mask: number): number[] {
  const registers: number[] = [];
  for (let rest = mask & 0xffff; rest !== 0; rest &= rest - 1) registers.push(trailingZeros(rest));
  return registers;
}

/** Where a far call's address goes unless it is in a suitable register already. */
export function addressRegister(argumentWords: number): number {
  return argumentWords < ARGUMENT_REGISTERS ? argumentWords : 12;
}
