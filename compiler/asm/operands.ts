// What the two instruction sets share: registers, conditions, and the checks that their encoders make.

/** 0 to 15. */
export type Register = number;

export const SP: Register = 13;
export const LR: Register = 14;
export const PC: Register = 15;

/** Bit n stands for register n. */
export type RegisterList = number;

/** In the order of their encodings, so that flipping bit 0 of the index negates a condition. */
export const CONDITIONS = [
  "eq",
  "ne",
  "cs",
  "cc",
  "mi",
  "pl",
  "vs",
  "vc",
  "hi",
  "ls",
  "ge",
  "lt",
  "gt",
  "le",
  "al",
] as const;

export type Condition = (typeof CONDITIONS)[number];

/** The condition that holds exactly when `condition` does not. */
export function negate(condition: Exclude<Condition, "al">): Exclude<Condition, "al"> {
  return CONDITIONS[CONDITIONS.indexOf(condition) ^ 1] as Exclude<Condition, "al">;
}

/** Where a branch goes. */
export interface BranchTarget {
  /** The target's address less the address of the branch itself; the encoder allows for the pipeline. */
  distance: number;
  /** Printed in place of the distance. */
  label?: string;
}

/** The ARM7TDMI has no such instruction, or what it would do is unpredictable. */
export class EncodingError extends Error {
  readonly remedy: string | undefined;

  constructor(message: string, remedy?: string) {
    super(message);
    this.name = "EncodingError";
    this.remedy = remedy;
  }
}

export function refuseIf(condition: boolean, message: string, remedy?: string): void {
  if (condition) throw new EncodingError(message, remedy);
}

/** Whether `value` is one of `low`, `low + step`, … `high`. */
export function fits(value: number, low: number, high: number, step = 1): boolean {
  return value >= low && value <= high && value % step === 0;
}

/** `value` in units of `step`, once it is known to fit. `what` names it in the error. */
export function field(what: string, value: number, low: number, high: number, step = 1, remedy?: string): number {
  if (fits(value, low, high, step)) return value / step;
  const multiple = step > 1 ? `a multiple of ${step} ` : "";
  throw new EncodingError(`${what} must be ${multiple}from ${low} to ${high}, not ${value}`, remedy);
}

export function registerList(registers: Iterable<Register>): RegisterList {
  let list = 0;
  for (const register of registers) list |= 1 << register;
  return list;
}

/** Whether a store of `list` with write-back would store `base` after changing it. */
export function storesChangedBase(list: RegisterList, base: Register): boolean {
  return (list & (1 << base)) !== 0 && (list & ((1 << base) - 1)) !== 0;
}

export function registerName(register: Register): string {
  return register === SP ? "sp" : register === LR ? "lr" : register === PC ? "pc" : `r${register}`;
}

export function printRegisterList(list: RegisterList): string {
  const names: string[] = [];
  for (let register = 0; register < 16; register++) if (list & (1 << register)) names.push(registerName(register));
  return `{${names.join(", ")}}`;
}

export function printTarget({ distance, label }: BranchTarget): string {
  return label ?? (distance < 0 ? `.-${-distance}` : `.+${distance}`);
}

export function printImmediate(value: number): string {
  return Math.abs(value) < 4096 ? `#${value}` : `#0x${(value >>> 0).toString(16)}`;
}
