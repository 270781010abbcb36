// From what was written to ARM instructions. Each function gives undefined for operands of the wrong shape.

import {
  ARM_DATA_OPS,
  type ArmDataOp,
  type ArmInstruction,
  type ArmOffset,
  type ArmOperand,
  type ConstantShift,
  LONG_MULTIPLY_OPS,
  type MultipleMode,
  SHIFT_TYPES,
  isArmImmediate,
} from "./arm.ts";
import { PC, type Register, SP, refuseIf } from "./operands.ts";
import { type Mnemonic, type Operand, as, immediateOf, registerOf, shapeOf } from "./syntax.ts";
import { branchDistance, pcOffset, targetOf } from "./targets.ts";
import { TRANSFER_OPS } from "./thumb.ts";
import { type Site, kindOf, relocate } from "./unit.ts";

/** What does the same with the constant complemented or negated. */
const COMPLEMENTED: Partial<Record<ArmDataOp, ArmDataOp>> = {
  mov: "mvn",
  mvn: "mov",
  and: "bic",
  bic: "and",
  adc: "sbc",
  sbc: "adc",
};
const NEGATED: Partial<Record<ArmDataOp, ArmDataOp>> = { add: "sub", sub: "add", cmp: "cmn", cmn: "cmp" };

/** The modes for loading and for storing that each suffix means. */
export const MODES: Record<string, [load: MultipleMode, store: MultipleMode]> = {
  "": ["ia", "ia"],
  ia: ["ia", "ia"],
  ib: ["ib", "ib"],
  da: ["da", "da"],
  db: ["db", "db"],
  fd: ["ia", "db"],
  ed: ["ib", "da"],
  fa: ["da", "ib"],
  ea: ["db", "ia"],
};

/** adrl is two instructions, and all else one. */
export function selectArm(mnemonic: Mnemonic, operands: Operand[], site: Site): ArmInstruction[] | undefined {
  const { base, condition } = mnemonic;
  const address = base.startsWith("adr") && shapeOf(operands) === "ri";
  const selected = address ? selectAddress(base === "adrl", operands, site) : select(mnemonic, operands, site);
  return selected && [selected].flat().map((instruction) => ({ ...instruction, condition }));
}

function select({ base, suffix }: Mnemonic, operands: Operand[], site: Site): ArmInstruction | undefined {
  const shape = shapeOf(operands);
  const register = (index: number) => registerOf(operands.at(index));
  const setFlags = suffix === "s";

  const op = ARM_DATA_OPS.find((name) => name === base);
  if (op) {
    const three = /^rr[ri]/.test(shape);
    if (!shape.startsWith("r") || (three && /^(mov|mvn|tst|teq|cm.)$/.test(op))) return undefined;
    const operand = secondOperand(operands.slice(three ? 2 : 1));
    return operand && data(op, setFlags, register(0), register(three ? 1 : 0), operand);
  }
  const type = SHIFT_TYPES.find((name) => name === base);
  if (type) {
    if (!/^rr?[ri]$/.test(shape)) return undefined;
    const operand = secondOperand([operands[shape.length - 2], { kind: "s", type, amount: operands.at(-1) }]);
    return operand && data("mov", setFlags, register(0), 0, operand);
  }
  const long = LONG_MULTIPLY_OPS.find((name) => name === base);
  if (long && shape === "rrrr") {
    const [rdLow, rdHigh, rm, rs] = operands.map(registerOf);
    return { form: "multiplyLong", op: long, setFlags, rdLow, rdHigh, rm, rs };
  }
  if (base === "ldr" || base === "str") return selectTransfer(base, suffix, operands, site);

  switch (`${base} ${shape}`) {
    case "rrx rr":
      return data("mov", setFlags, register(0), 0, { kind: "register", rm: register(1), shift: { type: "rrx" } });
    case "neg rr":
      return data("rsb", setFlags, register(0), register(1), { kind: "immediate", value: 0 });
    case "nop ":
      return data("mov", false, 0, 0, { kind: "register", rm: 0 });
    case "mul rr":
    case "mul rrr":
    case "mla rrrr": {
      const [rd, rm, rs = rd, rn] = operands.map(registerOf);
      return { form: "multiply", setFlags, rd, rm, rs, rn };
    }
    case "ldm rl":
    case "ldm wl":
    case "stm rl":
    case "stm wl": {
      const [{ registers, user }, load] = [as("l", operands[1]), base === "ldm"];
      const mode = MODES[suffix][load ? 0 : 1];
      return {
        form: "multiple",
        op: load ? "ldm" : "stm",
        mode,
        rn: register(0),
        writeBack: shape === "wl",
        registers,
        user,
      };
    }
    case "push l":
    case "pop l":
      return selectStack(base === "pop", as("l", operands[0]));
    case "b i":
    case "bl i": {
      const target = targetOf(operands[0]);
      const distance = branchDistance(target, site, "arm") ?? relocate(site, "armBranch", target);
      return { form: "branch", link: base === "bl", distance };
    }
    case "bx r":
      return { form: "bx", rm: register(0) };
    case "swi i":
      return { form: "swi", number: immediateOf(operands[0]) };
    case "swp rrm": {
      const { parts, writeBack } = as("m", operands[2]);
      if (shapeOf(parts) !== "r" || writeBack) return undefined;
      return { form: "swap", byte: suffix === "b", rd: register(0), rm: register(1), rn: registerOf(parts[0]) };
    }
    case "mrs rp":
      return { form: "readStatus", rd: register(0), status: as("p", operands[1]).status };
    case "msr pr":
    case "msr pi": {
      const { status, fields } = as("p", operands[0]);
      return { form: "writeStatus", status, fields, operand: secondOperand([operands[1]])! };
    }
    default:
      return undefined;
  }
}

function data(op: ArmDataOp, setFlags: boolean, rd: Register, rn: Register, operand: ArmOperand): ArmInstruction {
  if (operand.kind === "immediate" && !isArmImmediate(operand.value) && operand.value === (operand.value | 0)) {
    const [other, value] = op in NEGATED ? [NEGATED[op], -operand.value] : [COMPLEMENTED[op], ~operand.value];
    if (other && isArmImmediate(value)) return data(other, setFlags, rd, rn, { kind: "immediate", value });
  }
  if (op === "mov" || op === "mvn") return { form: "move", op, setFlags, rd, operand };
  if (op === "tst" || op === "teq" || op === "cmp" || op === "cmn") return { form: "compare", op, rn, operand };
  return { form: "data", op, setFlags, rd, rn, operand };
}

function secondOperand(operands: Operand[]): ArmOperand | undefined {
  const shape = shapeOf(operands);
  if (shape === "i") return { kind: "immediate", value: immediateOf(operands[0]) };
  if (shape === "r") return { kind: "register", rm: registerOf(operands[0]) };
  if (shape !== "rs") return undefined;
  const [rm, { type, amount }] = [registerOf(operands[0]), as("s", operands[1])];
  if (type === "rrx" || amount?.kind === "i") return { kind: "register", rm, shift: constantShift(operands[1]) };
  return amount && shapeOf([amount]) === "r" ? { kind: "registerShift", rm, type, rs: registerOf(amount) } : undefined;
}

function constantShift(operand: Operand): ConstantShift | undefined {
  const { type, amount } = as("s", operand);
  if (type === "rrx") return { type };
  refuseIf(amount?.kind !== "i", "an offset can only be shifted by a constant");
  return immediateOf(amount) === 0 ? undefined : { type, amount: immediateOf(amount) };
}

function offsetOf(operands: Operand[]): ArmOffset | undefined {
  const shape = shapeOf(operands);
  if (shape === "" || shape === "i") return { kind: "immediate", value: shape === "" ? 0 : immediateOf(operands[0]) };
  if (!/^[rn]s?$/.test(shape)) return undefined;
  const shift = shape.length > 1 ? constantShift(operands[1]) : undefined;
  return { kind: "register", rm: registerOf(operands[0]), subtract: shape[0] === "n", shift };
}

function selectTransfer(base: string, suffix: string, operands: Operand[], site: Site): ArmInstruction | undefined {
  const user = suffix.endsWith("t");
  const op = TRANSFER_OPS.find((name) => name === base + suffix.replace("t", ""))!;
  const shape = shapeOf(operands);
  if (shape === "ri") {
    const reach = /[hs]/.test(suffix) ? 255 : 4095;
    const offset: ArmOffset = { kind: "immediate", value: pcOffset(targetOf(operands[1]), site, "arm", -reach, reach) };
    return { form: "transfer", op, rd: registerOf(operands[0]), rn: PC, offset, user };
  }
  if (!shape.startsWith("rm")) return undefined;
  const { parts, writeBack } = as("m", operands[1]);
  const post = shape.length > 2 || (user && parts.length === 1);
  if (!shapeOf(parts).startsWith("r") || (post && (writeBack || parts.length > 1))) return undefined;
  const offset = offsetOf(post ? operands.slice(2) : parts.slice(1));
  const indexing = post ? "post" : writeBack ? "pre" : undefined;
  return (
    offset && { form: "transfer", op, rd: registerOf(operands[0]), rn: registerOf(parts[0]), offset, indexing, user }
  );
}

function selectStack(pop: boolean, { registers, user }: Operand & { kind: "l" }): ArmInstruction {
  if (user || (registers & (registers - 1)) !== 0) {
    return {
      form: "multiple",
      op: pop ? "ldm" : "stm",
      mode: pop ? "ia" : "db",
      rn: SP,
      writeBack: true,
      registers,
      user,
    };
  }
  const [rd, offset] = [Math.log2(registers), { kind: "immediate", value: pop ? 4 : -4 } as const];
  return { form: "transfer", op: pop ? "ldr" : "str", rd, rn: SP, offset, indexing: pop ? "post" : "pre" };
}

function selectAddress(long: boolean, operands: Operand[], site: Site): ArmInstruction[] {
  const [rd, target] = [registerOf(operands[0]), targetOf(operands[1])];
  const thumbBit = target.base && kindOf(target.base) === "thumb" ? 1 : 0;
  const distance = pcOffset(target, site, "arm", -Infinity, Infinity) | thumbBit;
  const size = Math.abs(distance);
  const step = (rn: Register, value: number) => {
    refuseIf(
      !isArmImmediate(value),
      `the label is ${distance} bytes from pc, which is too far`,
      "Use `ldr rN, =label`.",
    );
    return data(distance < 0 ? "sub" : "add", false, rd, rn, { kind: "immediate", value });
  };
  if (!long) return [step(PC, size)];
  if (isArmImmediate(size)) return [step(PC, size), data("mov", false, 0, 0, { kind: "register", rm: 0 })];
  const low = size & (0xff << ((31 - Math.clz32(size & -size)) & ~1));
  return [step(PC, low), step(rd, size - low)];
}
