// Every ARM instruction of ARMv4T, but for those of coprocessors, which the console lacks.

import {
  type BranchTarget,
  CONDITIONS,
  type Condition,
  EncodingError,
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
import type { TransferOp } from "./thumb.ts";

export const ARM_DATA_OPS = [
  "and",
  "eor",
  "sub",
  "rsb",
  "add",
  "adc",
  "sbc",
  "rsc",
  "tst",
  "teq",
  "cmp",
  "cmn",
  "orr",
  "mov",
  "bic",
  "mvn",
] as const;
export const SHIFT_TYPES = ["lsl", "lsr", "asr", "ror"] as const;
export const LONG_MULTIPLY_OPS = ["umull", "umlal", "smull", "smlal"] as const;
const MULTIPLE_MODES = ["da", "ia", "db", "ib"] as const;
/** The letters of `msr`'s field mask, from bit 0. */
export const STATUS_FIELDS = "cxsf";

export type ArmDataOp = (typeof ARM_DATA_OPS)[number];
export type ShiftType = (typeof SHIFT_TYPES)[number];
export type MultipleMode = (typeof MULTIPLE_MODES)[number];

/** Amounts: lsl 0–31, lsr and asr 1–32, ror 1–31. */
export type ConstantShift = { type: ShiftType; amount: number } | { type: "rrx" };

export type ArmOperand =
  /** Must pass `isArmImmediate`. */
  | { kind: "immediate"; value: number }
  | { kind: "register"; rm: Register; shift?: ConstantShift }
  /** Shifted by the low byte of rs. */
  | { kind: "registerShift"; rm: Register; type: ShiftType; rs: Register };

export type ArmOffset =
  /** ±4095 for ldr, str, ldrb and strb; ±255 for the others. */
  | { kind: "immediate"; value: number }
  /** Only ldr, str, ldrb and strb can shift. */
  | { kind: "register"; rm: Register; subtract?: boolean; shift?: ConstantShift };

export type ArmInstruction = { condition?: Condition } & (
  | {
      form: "data";
      op: Exclude<ArmDataOp, "mov" | "mvn" | "tst" | "teq" | "cmp" | "cmn">;
      setFlags?: boolean;
      rd: Register;
      rn: Register;
      operand: ArmOperand;
    }
  | { form: "move"; op: "mov" | "mvn"; setFlags?: boolean; rd: Register; operand: ArmOperand }
  | { form: "compare"; op: "tst" | "teq" | "cmp" | "cmn"; rn: Register; operand: ArmOperand }
  /** `rd = rm * rs`, plus rn if given (mla). Needs rd ≠ rm, and takes its time from the size of rs. */
  | { form: "multiply"; setFlags?: boolean; rd: Register; rm: Register; rs: Register; rn?: Register }
  /** rdLow, rdHigh and rm must all differ. */
  | {
      form: "multiplyLong";
      op: (typeof LONG_MULTIPLY_OPS)[number];
      setFlags?: boolean;
      rdLow: Register;
      rdHigh: Register;
      rm: Register;
      rs: Register;
    }
  /**
   * `indexing` writes the address back: "pre" is `[rn, offset]!` and "post" is `[rn], offset`. pc reads as this
   * instruction's address plus 8. `user` is the `t` suffix. `label` is printed in place of `[pc, #offset]`.
   */
  | {
      form: "transfer";
      op: TransferOp;
      rd: Register;
      rn: Register;
      offset: ArmOffset;
      indexing?: "pre" | "post";
      user?: boolean;
      label?: string;
    }
  /** `user` is the `^` suffix. */
  | {
      form: "multiple";
      op: "ldm" | "stm";
      mode: MultipleMode;
      rn: Register;
      writeBack?: boolean;
      registers: RegisterList;
      user?: boolean;
    }
  /** b, or bl with `link`. Under an `armBranch` relocation the distance is ignored. */
  | ({ form: "branch"; link?: boolean } & BranchTarget)
  | { form: "bx"; rm: Register }
  /** The whole 24-bit field: the BIOS reads its call number from bits 16–23. */
  | { form: "swi"; number: number }
  | { form: "swap"; byte?: boolean; rd: Register; rm: Register; rn: Register }
  | { form: "readStatus"; rd: Register; status: "cpsr" | "spsr" }
  /** `fields` is a mask over `STATUS_FIELDS`; the operand is a constant or a plain register. */
  | { form: "writeStatus"; status: "cpsr" | "spsr"; fields: number; operand: ArmOperand }
);

/** The 12-bit form of a byte rotated right by an even amount, or -1. */
function rotatedByte(value: number): number {
  if (!Number.isInteger(value) || value < -0x80000000 || value > 0xffffffff) return -1;
  for (let rotation = 0; rotation < 32; rotation += 2) {
    const byte = ((value << rotation) | (value >>> (32 - rotation))) >>> 0;
    if (byte < 256) return (rotation << 7) | byte;
  }
  return -1;
}

/** Whether a data instruction can hold this 32-bit value, given signed or unsigned. */
export function isArmImmediate(value: number): boolean {
  return rotatedByte(value) >= 0;
}

/** The instruction as an unsigned word. Throws `EncodingError`. */
export function encodeArm(instruction: ArmInstruction): number {
  return ((CONDITIONS.indexOf(instruction.condition ?? "al") << 28) | encodeBody(instruction)) >>> 0;
}

function encodeBody(instruction: ArmInstruction): number {
  switch (instruction.form) {
    case "data":
      return encodeData(instruction.op, instruction.setFlags, instruction.rd, instruction.rn, instruction.operand);
    case "move":
      return encodeData(instruction.op, instruction.setFlags, instruction.rd, 0, instruction.operand);
    case "compare":
      return encodeData(instruction.op, true, 0, instruction.rn, instruction.operand);
    case "multiply": {
      const { setFlags, rd, rm, rs, rn } = instruction;
      refuseIf(rd === rm, "a multiply's destination must differ from its first factor on ARMv4T", "Swap the factors.");
      const accumulate = rn === undefined ? 0 : (1 << 21) | (notPc(rn) << 12);
      return 0x90 | accumulate | bit(setFlags, 20) | (notPc(rd) << 16) | (notPc(rs) << 8) | notPc(rm);
    }
    case "multiplyLong": {
      const { op, setFlags, rdLow, rdHigh, rm, rs } = instruction;
      refuseIf(
        rdLow === rdHigh || rdLow === rm || rdHigh === rm,
        "a long multiply's two destinations and its first factor must all differ on ARMv4T",
        "The second factor may be any of them.",
      );
      const registers = (notPc(rdHigh) << 16) | (notPc(rdLow) << 12) | (notPc(rs) << 8) | notPc(rm);
      return 0x800090 | (LONG_MULTIPLY_OPS.indexOf(op) << 21) | bit(setFlags, 20) | registers;
    }
    case "transfer":
      return encodeTransfer(instruction);
    case "multiple": {
      const { op, mode, rn, writeBack = false, registers, user = false } = instruction;
      const load = op === "ldm";
      refuseIf(registers <= 0 || registers > 0xffff, `${op} needs at least one register`);
      if (writeBack) {
        const clash = load ? (registers & (1 << rn)) !== 0 : storesChangedBase(registers, rn);
        refuseIf(clash, `${op} cannot both write its base back and transfer it`, "Drop the `!`.");
        refuseIf(user && !(load && registers & (1 << PC)), "a transfer of the user registers cannot write back");
      }
      const flags = bit(user, 22) | bit(writeBack, 21) | bit(load, 20);
      return 0x8000000 | (MULTIPLE_MODES.indexOf(mode) << 23) | flags | (notPc(rn) << 16) | registers;
    }
    case "branch": {
      const words = field("the branch's distance", instruction.distance, -0x1fffff8, 0x2000004, 4) - 2;
      return 0xa000000 | bit(instruction.link, 24) | (words & 0xffffff);
    }
    case "bx":
      return 0x12fff10 | any(instruction.rm);
    case "swi":
      return 0xf000000 | field("the call number", instruction.number, 0, 0xffffff);
    case "swap": {
      const { byte, rd, rm, rn } = instruction;
      refuseIf(rn === rd || rn === rm, "swp's address register must differ from its other two");
      return 0x1000090 | bit(byte, 22) | (notPc(rn) << 16) | (notPc(rd) << 12) | notPc(rm);
    }
    case "readStatus":
      return 0x10f0000 | bit(instruction.status === "spsr", 22) | (notPc(instruction.rd) << 12);
    case "writeStatus": {
      const { status, fields, operand } = instruction;
      const plain =
        operand.kind === "immediate" || (operand.kind === "register" && !operand.shift && operand.rm !== PC);
      refuseIf(!plain, "msr takes a constant or one of r0 to r14");
      const mask = field("the field mask", fields, 1, 15);
      return 0x120f000 | bit(status === "spsr", 22) | (mask << 16) | encodeOperand(operand);
    }
  }
}

function encodeData(op: ArmDataOp, setFlags: boolean | undefined, rd: Register, rn: Register, operand: ArmOperand) {
  refuseIf(
    operand.kind === "registerShift" && (rd === PC || rn === PC),
    "pc cannot be used with a shift by a register",
  );
  const registers = (any(rn) << 16) | (any(rd) << 12);
  return (ARM_DATA_OPS.indexOf(op) << 21) | bit(setFlags, 20) | registers | encodeOperand(operand);
}

function encodeOperand(operand: ArmOperand): number {
  switch (operand.kind) {
    case "immediate": {
      const bits = rotatedByte(operand.value);
      if (bits >= 0) return (1 << 25) | bits;
      throw new EncodingError(
        `${printImmediate(operand.value)} is not a byte rotated by an even amount`,
        "Load it into a register with `ldr rN, =value`.",
      );
    }
    case "register":
      return encodeShift(operand.shift) | any(operand.rm);
    case "registerShift":
      return (notPc(operand.rs) << 8) | (SHIFT_TYPES.indexOf(operand.type) << 5) | 0x10 | notPc(operand.rm);
  }
}

function encodeShift(shift: ConstantShift | undefined): number {
  if (!shift) return 0;
  if (shift.type === "rrx") return 0x60;
  const { type, amount } = shift;
  const bits = field("the shift", amount, type === "lsl" ? 0 : 1, type === "lsl" || type === "ror" ? 31 : 32) & 31;
  return (bits << 7) | (SHIFT_TYPES.indexOf(type) << 5);
}

const NARROW_TRANSFERS: Partial<Record<TransferOp, number>> = { strh: 0xb0, ldrh: 0xb0, ldrsb: 0xd0, ldrsh: 0xf0 };

function encodeTransfer({ op, rd, rn, offset, indexing, user = false }: ArmInstruction & { form: "transfer" }): number {
  const narrow = NARROW_TRANSFERS[op];
  refuseIf(rd === PC && op.length > 3, `${op} cannot transfer pc`);
  refuseIf(user && (indexing !== "post" || narrow !== undefined), "only post-indexed words and bytes take `t`");
  if (indexing) {
    refuseIf(rn === PC, "pc cannot be written back");
    refuseIf(rn === rd, "a base that is written back must differ from the register transferred");
    refuseIf(offset.kind === "register" && offset.rm === rn, "a base that is written back must differ from its offset");
  }
  const down = offset.kind === "immediate" ? offset.value < 0 : offset.subtract;
  const flags =
    bit(indexing !== "post", 24) | bit(!down, 23) | bit(indexing === "pre" || user, 21) | bit(op.startsWith("ldr"), 20);
  const common = flags | (any(rn) << 16) | (any(rd) << 12);
  const wide = 0x4000000 | bit(op.endsWith("b"), 22);
  if (offset.kind === "register") {
    if (narrow === undefined) return common | wide | (1 << 25) | encodeShift(offset.shift) | notPc(offset.rm);
    refuseIf(offset.shift !== undefined, `${op} cannot shift its offset`, "Shift it with an instruction of its own.");
    return common | narrow | notPc(offset.rm);
  }
  const limit = narrow === undefined ? 4095 : 255;
  const size = Math.abs(field("the offset", offset.value, -limit, limit, 1, "Put the offset in a register."));
  return common | (narrow === undefined ? wide | size : narrow | (1 << 22) | ((size >> 4) << 8) | (size & 15));
}

function bit(set: boolean | undefined, position: number): number {
  return set ? 1 << position : 0;
}

function any(register: Register): number {
  return field("a register's number", register, 0, 15);
}

function notPc(register: Register): number {
  refuseIf(register === PC, "pc cannot be used here");
  return any(register);
}

/** In GNU's unified syntax. */
export function printArm(instruction: ArmInstruction): string {
  const { condition = "al" } = instruction;
  const [mnemonic, ...operands] = printParts(instruction);
  const flags = "setFlags" in instruction && instruction.setFlags ? "s" : "";
  return `${mnemonic}${flags}${condition === "al" ? "" : condition} ${operands.join(", ")}`;
}

function printParts(instruction: ArmInstruction): string[] {
  const name = registerName;
  switch (instruction.form) {
    case "data":
      return [instruction.op, name(instruction.rd), name(instruction.rn), printOperand(instruction.operand)];
    case "move":
      return [instruction.op, name(instruction.rd), printOperand(instruction.operand)];
    case "compare":
      return [instruction.op, name(instruction.rn), printOperand(instruction.operand)];
    case "multiply": {
      const { rd, rm, rs, rn } = instruction;
      return rn === undefined ? ["mul", ...[rd, rm, rs].map(name)] : ["mla", ...[rd, rm, rs, rn].map(name)];
    }
    case "multiplyLong":
      return [instruction.op, ...[instruction.rdLow, instruction.rdHigh, instruction.rm, instruction.rs].map(name)];
    case "transfer":
      return [instruction.op + (instruction.user ? "t" : ""), name(instruction.rd), printAddress(instruction)];
    case "multiple": {
      const { op, mode, rn, writeBack, registers, user } = instruction;
      const list = printRegisterList(registers);
      // GNU as turns a push or pop of one register into str or ldr.
      const stack = rn === SP && writeBack && !user && (registers & (registers - 1)) !== 0;
      if (stack && mode === (op === "stm" ? "db" : "ia")) return [op === "stm" ? "push" : "pop", list];
      return [op + mode, name(rn) + (writeBack ? "!" : ""), list + (user ? "^" : "")];
    }
    case "branch":
      return [instruction.link ? "bl" : "b", printTarget(instruction)];
    case "bx":
      return ["bx", name(instruction.rm)];
    case "swi":
      return ["swi", printImmediate(instruction.number)];
    case "swap":
      return [
        instruction.byte ? "swpb" : "swp",
        name(instruction.rd),
        name(instruction.rm),
        `[${name(instruction.rn)}]`,
      ];
    case "readStatus":
      return ["mrs", name(instruction.rd), instruction.status];
    case "writeStatus": {
      const letters = STATUS_FIELDS.split("").filter((_, index) => instruction.fields & (1 << index));
      return ["msr", `${instruction.status}_${letters.join("")}`, printOperand(instruction.operand)];
    }
  }
}

function printOperand(operand: ArmOperand): string {
  if (operand.kind === "immediate") return printImmediate(operand.value >>> 0);
  const rm = registerName(operand.rm);
  if (operand.kind === "registerShift") return `${rm}, ${operand.type} ${registerName(operand.rs)}`;
  const { shift } = operand;
  return !shift ? rm : shift.type === "rrx" ? `${rm}, rrx` : `${rm}, ${shift.type} #${shift.amount}`;
}

function printAddress({ rn, offset, indexing, label }: ArmInstruction & { form: "transfer" }): string {
  if (label !== undefined) return label;
  const base = registerName(rn);
  if (offset.kind === "immediate" && offset.value === 0 && !indexing) return `[${base}]`;
  const text = offset.kind === "immediate" ? `#${offset.value}` : (offset.subtract ? "-" : "") + printOperand(offset);
  return indexing === "post" ? `[${base}], ${text}` : `[${base}, ${text}]${indexing ? "!" : ""}`;
}
