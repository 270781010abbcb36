// The mnemonics and operands of both instruction sets, as written.

import { ARM_DATA_OPS, LONG_MULTIPLY_OPS, SHIFT_TYPES, STATUS_FIELDS, type ShiftType } from "./arm.ts";
import { type Expression, evaluate, numberOf, parseExpression } from "./expressions.ts";
import { CONDITIONS, type Condition, type Register, type RegisterList } from "./operands.ts";
import type { Cursor } from "./statements.ts";
import type { Unit } from "./unit.ts";

/** `ldreqb` and `ldrbeq` are both the base `ldr`, the suffix `b` and the condition `eq`. */
export interface Mnemonic {
  base: string;
  suffix: string;
  condition: Condition;
}

const COMPARISONS = ["tst", "teq", "cmp", "cmn"];
const SUFFIXES: [bases: readonly string[], suffixes: string][] = [
  [ARM_DATA_OPS.filter((op) => !COMPARISONS.includes(op)), "s"],
  [[...SHIFT_TYPES, "rrx", "neg", "mul", "mla", ...LONG_MULTIPLY_OPS], "s"],
  [["ldr"], "b h sb sh t bt"],
  [["str"], "b h t bt"],
  [["ldm", "stm"], "ia ib da db fd fa ed ea"],
  [["swp"], "b"],
  [[...COMPARISONS, "b", "bl", "bx", "swi", "push", "pop", "adr", "adrl", "nop", "mrs", "msr"], ""],
];
const SPELLINGS = new Map([
  ["svc", "swi"],
  ["asl", "lsl"],
  ["ldsb", "ldrsb"],
  ["ldsh", "ldrsh"],
]);
const CONDITION_NAMES = new Map<string, Condition>([
  ...CONDITIONS.map((condition) => [condition, condition] as const),
  ["hs", "cs"],
  ["lo", "cc"],
  ["", "al"],
]);

function allMnemonics(): Map<string, Mnemonic> {
  const mnemonics = new Map<string, Mnemonic>();
  for (const [bases, suffixes] of SUFFIXES) {
    for (const base of bases) {
      for (const suffix of new Set(["", ...suffixes.split(" ")])) {
        for (const [name, condition] of CONDITION_NAMES) {
          const mnemonic = { base, suffix, condition };
          mnemonics.set(base + suffix + name, mnemonic).set(base + name + suffix, mnemonic);
        }
      }
    }
  }
  return mnemonics;
}

const MNEMONICS: ReadonlyMap<string, Mnemonic> = allMnemonics();

export function findMnemonic(word: string): Mnemonic | undefined {
  return MNEMONICS.get(word.replace(/\.n$/, "").replace(/^(svc|asl|lds[bh])/, (old) => SPELLINGS.get(old)!));
}

/** The kinds are single letters, so that a list of operands has a shape such as "rri" to match on. */
export type Operand =
  /** A register. */
  | { kind: "r"; register: Register; writeBack: boolean; negative: boolean }
  /** A constant or a label. */
  | { kind: "i"; expression: Expression }
  /** `=value`. */
  | { kind: "="; expression: Expression }
  /** A list of registers. */
  | { kind: "l"; registers: RegisterList; user: boolean }
  /** Memory, in square brackets. */
  | { kind: "m"; parts: Operand[]; writeBack: boolean }
  /** A shift; rrx has no amount. */
  | { kind: "s"; type: ShiftType | "rrx"; amount?: Operand }
  /** A program status register. */
  | { kind: "p"; status: "cpsr" | "spsr"; fields: number };

const REGISTERS: ReadonlyMap<string, Register> = new Map([
  ...Array.from({ length: 16 }, (_, number) => [`r${number}`, number] as const),
  ..."a1 a2 a3 a4 v1 v2 v3 v4 v5 v6 v7 v8 ip sp lr pc".split(" ").map((name, number) => [name, number] as const),
  ["sb", 9],
  ["sl", 10],
  ["fp", 11],
]);
const SHIFT = /(?:lsl|asl|lsr|asr|ror)\b(?=\s*[#$\w(])|rrx\b/iy;
const STATUS = /[cs]psr(?:_(?:all|flg|ctl|[cxsf]{1,4}))?\b/iy;
const FIELD_NAMES: Record<string, string> = { all: "fc", flg: "f", ctl: "c" };

function tryRegister(cursor: Cursor, unit: Unit): Register | undefined {
  const start = cursor.position;
  const name = cursor.tryName() ?? "";
  const register = unit.registerAliases.get(name) ?? REGISTERS.get(name.toLowerCase());
  if (register === undefined) cursor.position = start;
  return register;
}

export function parseRegister(cursor: Cursor, unit: Unit): Register {
  return tryRegister(cursor, unit) ?? cursor.expected("a register");
}

export function parseOperands(cursor: Cursor, unit: Unit): Operand[] {
  return cursor.list(() => {
    if (cursor.accept("=")) return { kind: "=", expression: parseExpression(cursor, unit) };
    if (cursor.accept("{")) return parseList(cursor, unit);
    if (!cursor.accept("[")) return parseShifted(cursor, unit);
    const parts = cursor.list(() => parseShifted(cursor, unit));
    cursor.expect("]");
    return { kind: "m", parts, writeBack: cursor.accept("!") };
  });
}

function parseShifted(cursor: Cursor, unit: Unit): Operand {
  const shift = cursor.match(SHIFT)?.toLowerCase();
  if (shift === "rrx") return { kind: "s", type: shift };
  if (shift) {
    return { kind: "s", type: SHIFT_TYPES.find((type) => type === shift) ?? "lsl", amount: parsePlain(cursor, unit) };
  }
  const status = cursor.match(STATUS)?.toLowerCase();
  if (!status) return parsePlain(cursor, unit);
  const letters = status.slice(5) || "all";
  let fields = 0;
  for (const letter of FIELD_NAMES[letters] ?? letters) fields |= 1 << STATUS_FIELDS.indexOf(letter);
  return { kind: "p", status: status.startsWith("c") ? "cpsr" : "spsr", fields };
}

function parsePlain(cursor: Cursor, unit: Unit): Operand {
  const start = cursor.position;
  const negative = cursor.match(/[-+]/y) === "-";
  const register = tryRegister(cursor, unit);
  if (register !== undefined) return { kind: "r", register, negative, writeBack: cursor.accept("!") };
  cursor.position = start;
  cursor.match(/[#$]/y);
  return { kind: "i", expression: parseExpression(cursor, unit) };
}

function parseList(cursor: Cursor, unit: Unit): Operand {
  let registers = 0;
  do {
    const first = parseRegister(cursor, unit);
    const last = cursor.accept("-") ? parseRegister(cursor, unit) : first;
    if (last < first) cursor.fail("this range of registers runs backwards", "Put the lower register first.");
    registers |= (2 << last) - (1 << first);
  } while (cursor.accept(","));
  cursor.expect("}");
  return { kind: "l", registers, user: cursor.accept("^") };
}

/** A register with `!` has the letter "w", and one with a minus sign "n". */
export function shapeOf(operands: readonly Operand[]): string {
  return operands.map((o) => (o.kind !== "r" ? o.kind : o.negative ? "n" : o.writeBack ? "w" : "r")).join("");
}

/** The operand, which the shape has shown to be of this kind. */
export function as<Kind extends Operand["kind"]>(kind: Kind, operand: Operand | undefined): Operand & { kind: Kind } {
  if (operand?.kind !== kind) throw new Error(`expected an operand of kind ${kind}`);
  return operand as Operand & { kind: Kind };
}

export function registerOf(operand: Operand | undefined): Register {
  return as("r", operand).register;
}

/** Constants wrap as signed words, so that 0xFFFFFFFF and -1 are the same. */
export function immediateOf(operand: Operand | undefined): number {
  const number = numberOf(evaluate(as("i", operand).expression));
  return number > 0x7fffffff && number <= 0xffffffff ? number | 0 : number;
}
