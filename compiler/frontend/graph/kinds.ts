// The kinds of number. A kind says how arithmetic goes; how a value is held depends on its range as well.

export const MACHINE_KINDS = ["i8", "u8", "i16", "u16", "i32", "u32", "usize", "i64", "u64", "f32", "fx32"] as const;

export type NumberKind =
  | (typeof MACHINE_KINDS)[number]
  /** JavaScript's. */
  | "number"
  /** Under `integer` alone: a `number` that has been rounded, which an integer variable takes without becoming one. */
  | "whole"
  /** Under `integer` alone: `x >>> 0` or a literal such as 0xff000000, which nobody has declared to be unsigned. */
  | "loose";

export const NUMBER_KINDS: readonly NumberKind[] = [...MACHINE_KINDS, "number", "whole", "loose"];

/** The names that a game can write as a type, or call to convert. */
export const KIND_NAMES: ReadonlyMap<string, NumberKind> = new Map<string, NumberKind>([
  ...MACHINE_KINDS.map((kind) => [kind, kind] as const),
  ["isize", "i32"],
  ["f64", "number"],
]);

/** The bits of an `fx32` that hold its fraction. */
export const FRACTION_BITS = 12;

export function bytesOf(kind: NumberKind): number {
  if (kind === "i32") return 4;
  if (kind === "number" || kind === "whole" || isLong(kind)) return 8;
  return kind === "i8" || kind === "u8" ? 1 : kind === "i16" || kind === "u16" ? 2 : 4;
}

/** Whether the kind is one of the machine's integers, which wrap. */
export function isInteger(kind: NumberKind): boolean {
  return kind[0] === "i" || kind[0] === "u";
}

export function isSigned(kind: NumberKind): boolean {
  return kind[0] !== "u" && kind !== "loose";
}

export function isLong(kind: NumberKind): boolean {
  return kind === "i64" || kind === "u64";
}

/** Whether the kind keeps its own arithmetic under `javascript` too. */
export function hasOwnArithmetic(kind: NumberKind): boolean {
  return isLong(kind) || kind === "f32" || kind === "fx32";
}

/** Values of 8 and 16 bits are worked on in 32. */
export function promoted(kind: NumberKind): NumberKind {
  return bytesOf(kind) < 4 ? "i32" : kind;
}
