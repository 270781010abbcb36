// Every Thumb instruction of ARMv4T, one form for each encoding. Offsets are in bytes.

import {
  type BranchTarget,
  CONDITIONS,
  type Condition,
  EncodingError,
  LR,
  PC,
  type Register,
  type RegisterList,
  SP,
  field,
  printImmediate,
  printRegisterList,
  printTarget,
  refuseIf,
  registerName,
  storesChangedBase,
} from "./operands.ts";

const SHIFTS = ["lsl", "lsr", "asr"] as const;
const IMMEDIATE_OPS = ["mov", "cmp", "add", "sub"] as const;
const HIGH_OPS = ["add", "cmp", "mov"] as const;
export const THUMB_ALU_OPS = [
  "and",
  "eor",
  "lsl",
  "lsr",
  "asr",
  "adc",
  "sbc",
  "ror",
  "tst",
  "neg",
  "cmp",
  "cmn",
  "orr",
  "mul",
  "bic",
  "mvn",
] as const;
export const TRANSFER_OPS = ["str", "strh", "strb", "ldrsb", "ldr", "ldrh", "ldrb", "ldrsh"] as const;

export type ThumbAluOp = (typeof THUMB_ALU_OPS)[number];
export type TransferOp = (typeof TRANSFER_OPS)[number];

/** Registers are r0–r7, and arithmetic sets the flags, unless a form says otherwise. */
export type ThumbInstruction =
  /** `amount`: 0–31 for lsl, where 0 is `movs rd, rm` and keeps C; 1–32 for the others. */
  | { form: "shift"; op: "lsl" | "lsr" | "asr"; rd: Register; rm: Register; amount: number }
  | { form: "addRegister"; op: "add" | "sub"; rd: Register; rn: Register; rm: Register }
  /** `value`: 0–7. */
  | { form: "addSmall"; op: "add" | "sub"; rd: Register; rn: Register; value: number }
  /** `value`: 0–255. */
  | { form: "immediate"; op: "mov" | "cmp" | "add" | "sub"; rd: Register; value: number }
  /** `rd = rd op rm`. mul needs rd ≠ rm, and takes its time from the size of rd. */
  | { form: "alu"; op: ThumbAluOp; rd: Register; rm: Register }
  /** At least one register is r8 or above. Only cmp sets the flags. */
  | { form: "high"; op: "add" | "cmp" | "mov"; rd: Register; rm: Register }
  /** Any register. */
  | { form: "bx"; rm: Register }
  | { form: "transferRegister"; op: TransferOp; rd: Register; rn: Register; rm: Register }
  /**
   * `offset`: 0–31 elements. ldr and str also take sp, and ldr takes pc, with 0–1020; pc then reads as this
   * instruction's address plus 4, rounded down to a word. `label` is printed in place of `[pc, #offset]`.
   */
  | {
      form: "transfer";
      op: Exclude<TransferOp, "ldrsb" | "ldrsh">;
      rd: Register;
      rn: Register;
      offset: number;
      label?: string;
    }
  /** `rd = rn + offset` with rn sp or pc, and `offset` 0–1020. Keeps the flags. With `label` it prints as adr. */
  | { form: "address"; rd: Register; rn: Register; offset: number; label?: string }
  /** `value`: 0–508. Keeps the flags. */
  | { form: "adjustStack"; op: "add" | "sub"; value: number }
  /** push also takes lr, and pop takes pc, which stays in Thumb state. */
  | { form: "stack"; op: "push" | "pop"; registers: RegisterList }
  /** Writes rn back, unless it is one of the registers loaded. */
  | { form: "multiple"; op: "ldmia" | "stmia"; rn: Register; registers: RegisterList }
  /** `distance`: −252 to 258 with a condition, −2044 to 2050 without. */
  | ({ form: "branch"; condition?: Condition } & BranchTarget)
  /** bl, the only form of four bytes. Under a `thumbCall` relocation the distance is ignored. */
  | ({ form: "call" } & BranchTarget)
  | { form: "swi"; number: number };

export function thumbSize(instruction: ThumbInstruction): 2 | 4 {
  return instruction.form === "call" ? 4 : 2;
}

/** The instruction's `thumbSize` bytes as a little-endian number. Throws `EncodingError`. */
export function encodeThumb(instruction: ThumbInstruction): number {
  switch (instruction.form) {
    case "shift": {
      const { op, rd, rm, amount } = instruction;
      const least = op === "lsl" ? 0 : 1;
      const bits = field("the shift", amount, least, least + 31) & 31;
      return (SHIFTS.indexOf(op) << 11) | (bits << 6) | (low(rm) << 3) | low(rd);
    }
    case "addRegister": {
      const { op, rd, rn, rm } = instruction;
      return (op === "add" ? 0x1800 : 0x1a00) | (low(rm) << 6) | (low(rn) << 3) | low(rd);
    }
    case "addSmall": {
      const { op, rd, rn, value } = instruction;
      const bits = field("the constant", value, 0, 7, 1, "With the same source and destination it may be up to 255.");
      return (op === "add" ? 0x1c00 : 0x1e00) | (bits << 6) | (low(rn) << 3) | low(rd);
    }
    case "immediate": {
      const { op, rd, value } = instruction;
      const bits = field("the constant", value, 0, 255, 1, "Load it into a register with `ldr rN, =value`.");
      return 0x2000 | (IMMEDIATE_OPS.indexOf(op) << 11) | (low(rd) << 8) | bits;
    }
    case "alu": {
      const { op, rd, rm } = instruction;
      refuseIf(op === "mul" && rd === rm, "mul needs two different registers on ARMv4T", "Copy the value first.");
      return 0x4000 | (THUMB_ALU_OPS.indexOf(op) << 6) | (low(rm) << 3) | low(rd);
    }
    case "high": {
      const { op, rd, rm } = instruction;
      if (any(rd) < 8 && rm < 8) {
        throw new EncodingError(
          `${op} of two low registers without setting the flags is unpredictable on ARMv4T`,
          `Write ${op}s, or use one of r8 to r12.`,
        );
      }
      refuseIf(op === "cmp" && (rd === PC || rm === PC), "cmp cannot take pc");
      return 0x4400 | (HIGH_OPS.indexOf(op) << 8) | ((rd & 8) << 4) | (any(rm) << 3) | (rd & 7);
    }
    case "bx":
      return 0x4700 | (any(instruction.rm) << 3);
    case "transferRegister": {
      const { op, rd, rn, rm } = instruction;
      return 0x5000 | (TRANSFER_OPS.indexOf(op) << 9) | (low(rm) << 6) | (low(rn) << 3) | low(rd);
    }
    case "transfer": {
      const { op, rd, rn, offset } = instruction;
      const load = op.startsWith("ldr") ? 0x800 : 0;
      if (op === "ldr" && rn === PC) return 0x4800 | (low(rd) << 8) | wordOffset(offset);
      if (op.length === 3 && rn === SP) return 0x9000 | load | (low(rd) << 8) | wordOffset(offset);
      const [opcode, size] = op.endsWith("b") ? [0x7000, 1] : op.endsWith("h") ? [0x8000, 2] : [0x6000, 4];
      const bits = field("the offset", offset, 0, 31 * size, size, "Put the offset in a register.");
      return opcode | load | (bits << 6) | (low(rn) << 3) | low(rd);
    }
    case "address": {
      const { rd, rn, offset } = instruction;
      refuseIf(rn !== SP && rn !== PC, "the base must be sp or pc");
      return (rn === SP ? 0xa800 : 0xa000) | (low(rd) << 8) | wordOffset(offset);
    }
    case "adjustStack":
      return (instruction.op === "add" ? 0xb000 : 0xb080) | field("the change to sp", instruction.value, 0, 508, 4);
    case "stack": {
      const { op, registers } = instruction;
      const extra = op === "push" ? LR : PC;
      checkList(op, registers, 0xff | (1 << extra), `r0 to r7 and ${registerName(extra)}`);
      return (op === "push" ? 0xb400 : 0xbc00) | ((registers >> extra) << 8) | (registers & 0xff);
    }
    case "multiple": {
      const { op, rn, registers } = instruction;
      checkList(op, registers, 0xff, "r0 to r7");
      refuseIf(
        op === "stmia" && storesChangedBase(registers, rn),
        "stmia can store its base only as the lowest register",
      );
      return (op === "stmia" ? 0xc000 : 0xc800) | (low(rn) << 8) | registers;
    }
    case "branch": {
      const { condition = "al", distance } = instruction;
      if (condition === "al") {
        return 0xe000 | ((field("the branch's distance", distance, -2044, 2050, 2, "Use bl.") - 2) & 0x7ff);
      }
      const halfwords = field("the branch's distance", distance, -252, 258, 2, "Branch round a plain b instead.") - 2;
      return 0xd000 | (CONDITIONS.indexOf(condition) << 8) | (halfwords & 0xff);
    }
    case "call": {
      const halfwords = field("the call's distance", instruction.distance, -0x3ffffc, 0x400002, 2) - 2;
      return (0xf800f000 | ((halfwords & 0x7ff) << 16) | ((halfwords >> 11) & 0x7ff)) >>> 0;
    }
    case "swi":
      return 0xdf00 | field("the call number", instruction.number, 0, 255);
  }
}

function low(register: Register): number {
  if (register === (register & 7)) return register;
  throw new EncodingError(`this Thumb instruction cannot use ${registerName(register)}`, "Use one of r0 to r7.");
}

function any(register: Register): number {
  return field("a register's number", register, 0, 15);
}

function wordOffset(offset: number): number {
  return field("the offset", offset, 0, 1020, 4);
}

function checkList(op: string, registers: RegisterList, allowed: RegisterList, names: string): void {
  refuseIf(registers === 0, `${op} needs at least one register`);
  refuseIf((registers & ~allowed) !== 0, `${op} in Thumb takes only ${names}`);
}

/** In GNU's unified syntax. */
export function printThumb(instruction: ThumbInstruction): string {
  const name = registerName;
  switch (instruction.form) {
    case "shift": {
      const { op, rd, rm, amount } = instruction;
      return amount === 0 ? `movs ${name(rd)}, ${name(rm)}` : `${op}s ${name(rd)}, ${name(rm)}, #${amount}`;
    }
    case "addRegister":
      return `${instruction.op}s ${name(instruction.rd)}, ${name(instruction.rn)}, ${name(instruction.rm)}`;
    case "addSmall":
      return `${instruction.op}s ${name(instruction.rd)}, ${name(instruction.rn)}, #${instruction.value}`;
    case "immediate":
      return `${withFlags(instruction.op)} ${name(instruction.rd)}, #${instruction.value}`;
    case "alu":
      return `${withFlags(instruction.op)} ${name(instruction.rd)}, ${name(instruction.rm)}`;
    case "high":
      return `${instruction.op} ${name(instruction.rd)}, ${name(instruction.rm)}`;
    case "bx":
      return `bx ${name(instruction.rm)}`;
    case "transferRegister":
      return `${instruction.op} ${name(instruction.rd)}, [${name(instruction.rn)}, ${name(instruction.rm)}]`;
    case "transfer": {
      const { op, rd, rn, offset, label } = instruction;
      return `${op} ${name(rd)}, ${label ?? `[${name(rn)}${offset === 0 ? "" : `, #${offset}`}]`}`;
    }
    case "address": {
      const { rd, rn, offset, label } = instruction;
      return label === undefined ? `add ${name(rd)}, ${name(rn)}, #${offset}` : `adr ${name(rd)}, ${label}`;
    }
    case "adjustStack":
      return `${instruction.op} sp, #${instruction.value}`;
    case "stack":
      return `${instruction.op} ${printRegisterList(instruction.registers)}`;
    case "multiple": {
      const { op, rn, registers } = instruction;
      const writeBack = op === "ldmia" && registers & (1 << rn) ? "" : "!";
      return `${op} ${name(rn)}${writeBack}, ${printRegisterList(registers)}`;
    }
    case "branch": {
      const { condition = "al" } = instruction;
      return `b${condition === "al" ? "" : condition} ${printTarget(instruction)}`;
    }
    case "call":
      return `bl ${printTarget(instruction)}`;
    case "swi":
      return `swi ${printImmediate(instruction.number)}`;
  }
}

function withFlags(op: string): string {
  return op === "cmp" || op === "cmn" || op === "tst" ? op : `${op}s`;
}
