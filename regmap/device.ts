// A register description, whichever format it came from. Readers make one, `checkDevice` judges it, writers print it.
import type { SourceLocation } from "../support/diagnostic.ts";

export type Warn = (message: string, remedy: string | undefined, location: SourceLocation | undefined) => void;

/** The remedy for a fault in a vendor's file. */
export const CHECK_MANUAL = "Check it against the chip's manual if you need it.";

interface Named {
  readonly name: string;
  readonly description: string;
  readonly location?: SourceLocation;
}

export interface Device extends Named {
  /** Whether each register is exported under its own name, instead of as a field of its section. */
  readonly flat: boolean;
  readonly sections: readonly Section[];
}

/** A block of registers, which SVD calls a peripheral. */
export interface Section extends Named {
  readonly instances: readonly Instance[];
  readonly members: readonly Member[];
}

export interface Instance {
  readonly name: string;
  readonly base: number;
}

export type Member = Register | Cluster;

interface Placed extends Named {
  /** From the start of the section or cluster. */
  readonly offset: number;
  /** If present, the name holds `%s` where each element's number goes, or ends in `[%s]`. */
  readonly repeat?: Repeat;
}

export interface Repeat {
  readonly count: number;
  readonly stride: number;
  readonly first: number;
  /** What to call the array, if not the name without its number. */
  readonly arrayName?: string;
}

export interface Register extends Placed {
  readonly kind: "register";
  readonly width: Width;
  readonly signed: boolean;
  readonly access: Access;
  readonly unsafeRead: boolean;
  readonly unsafeWrite: boolean;
  readonly layout?: Layout;
  /** Whether it shares its bytes with another register on purpose. */
  readonly overlaps: boolean;
}

export interface Cluster extends Placed {
  readonly kind: "cluster";
  readonly members: readonly Member[];
}

export type Width = 8 | 16 | 32;
export type Access = "read-write" | "read-only" | "write-only";

/** The fields of a register, which become a newtype. Registers that share the object share the newtype. */
export interface Layout extends Named {
  readonly width: Width;
  readonly fields: readonly Field[];
}

export interface Field extends Named {
  readonly low: number;
  readonly width: number;
  readonly type: "unsigned" | "signed" | "wrapping" | Enumeration;
  /** If absent, that of the register. */
  readonly access?: Access;
  readonly overlaps: boolean;
}

export interface Enumeration extends Named {
  readonly values: readonly (Named & { readonly value: number })[];
}

/** Bounds on what a description may expand to, so that a few bytes of input cannot take all memory. */
export const LIMITS = { count: 4096, registers: 200_000, depth: 8 } as const;

/** One register of one element of every array around it. */
export interface PlacedRegister {
  /** With its numbers filled in, after the names of the clusters around it and dots. */
  readonly name: string;
  readonly offset: number;
  readonly register: Register;
}

export function expand(members: readonly Member[], base = 0, path = ""): PlacedRegister[] {
  return members.flatMap((member) =>
    elementsOf(member).flatMap(({ name, offset }) =>
      member.kind === "register"
        ? [{ name: path + name, offset: base + offset, register: member }]
        : expand(member.members, base + offset, `${path}${name}.`),
    ),
  );
}

export function elementsOf({ name, offset, repeat }: Member): { name: string; offset: number; number?: number }[] {
  if (!repeat) return [{ name, offset }];
  return Array.from({ length: repeat.count }, (_, index) => {
    const number = repeat.first + index;
    return { name: name.replace("%s", String(number)), offset: offset + index * repeat.stride, number };
  });
}

/** The name of a member as a whole: for an array, without the place of its number. */
export function wholeName({ name, repeat }: Pick<Member, "name" | "repeat">): string {
  return repeat?.arrayName ?? name.replace(/\[%s\]|^%s_|_%s$|_%s(?=_)|%s/, "");
}

/** A name with more after it, but before any `[%s]`, which must stay last. */
export function withSuffix(name: string, suffix: string): string {
  return name.replace(/(\[%s\])?$/, (index) => suffix + index);
}

/** The offset just past a member's last byte. */
export function endOf(member: Member): number {
  const last = member.repeat ? (member.repeat.count - 1) * member.repeat.stride : 0;
  return member.offset + last + (member.kind === "register" ? member.width / 8 : sizeOf(member.members));
}

export function sizeOf(members: readonly Member[]): number {
  return members.reduce((size, member) => Math.max(size, endOf(member)), 0);
}

export function hex(value: number, digits = 1): string {
  return `0x${value.toString(16).toUpperCase().padStart(digits, "0")}`;
}

export function bitRange({ low, width }: Field): string {
  return width === 1 ? `${low}` : `${low}-${low + width - 1}`;
}
