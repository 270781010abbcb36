// Wasm's loads and stores. The ARM7 rotates or masks an unaligned access, so one that may be is made in pieces.
import type { Builder } from "../ir/build.ts";
import type { Value, Width } from "../ir/ir.ts";
import { widen, type Words } from "./numeric.ts";

export interface Access {
  address: Value;
  /** In bytes. */
  alignment: number;
  alias: number;
}

export const FIRST_LOAD = 0x28;
export const FIRST_STORE = 0x36;
export const LAST_STORE = 0x3e;

/** From `FIRST_LOAD` on: bytes read, words of the result, and whether it is sign-extended. */
const LOADS = [
  [4, 1, false],
  [8, 2, false],
  [4, 1, false],
  [8, 2, false],
  [1, 1, true],
  [1, 1, false],
  [2, 1, true],
  [2, 1, false],
  [1, 2, true],
  [1, 2, false],
  [2, 2, true],
  [2, 2, false],
  [4, 2, true],
  [4, 2, false],
] as const;

/** From `FIRST_STORE` on: bytes written. */
const STORES = [4, 8, 4, 8, 1, 2, 1, 2, 4] as const;

/** Notes that the loads or stores that `lower` appends are pieces of one value, if there are several. */
export function asOneAccess<T>({ block }: Builder, lower: () => T): T {
  const start = block.instructions.length;
  const result = lower();
  const pieces = block.instructions.slice(start).filter((each) => each.op === "load" || each.op === "store");
  const whole = {};
  if (pieces.length > 1) for (const piece of pieces) piece.whole = whole;
  return result;
}

export function lowerLoad(builder: Builder, opcode: number, access: Access): Words {
  const [size, words, signed] = LOADS[opcode - FIRST_LOAD];
  if (size === 8) return [loadWord(builder, access, 0, 4, false), loadWord(builder, access, 4, 4, false)];
  const low = loadWord(builder, access, 0, size, signed && size < 4);
  return words === 2 ? widen(builder, low, signed) : [low];
}

export function lowerStore(builder: Builder, opcode: number, access: Access, value: Words): void {
  const size = STORES[opcode - FIRST_STORE];
  const piece = pieceWidth(size, access);
  for (let at = 0; at < size; at += piece) {
    const part = at % 4 === 0 ? value[at >> 2] : builder.binary("shr", value[at >> 2], 8 * (at % 4));
    builder.store(builder.binary("add", access.address, at), part, piece, access.alias);
  }
}

function loadWord(builder: Builder, access: Access, start: number, size: Width, signed: boolean): Value {
  const piece = pieceWidth(size, access);
  const read = (at: number): Value =>
    builder.load(builder.binary("add", access.address, start + at), piece, signed && at + piece === size, access.alias);
  let word = read(0);
  for (let at = piece; at < size; at += piece)
    word = builder.binary("or", word, builder.binary("shl", read(at), 8 * at));
  return word;
}

function pieceWidth(size: number, { alignment }: Access): Width {
  const most = Math.min(size, alignment);
  return most >= 4 ? 4 : most === 2 ? 2 : 1;
}
