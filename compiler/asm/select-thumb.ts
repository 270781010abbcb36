// From what was written to a Thumb instruction. Each function gives undefined for operands of the wrong shape.
//
// Most Thumb arithmetic sets the flags. Unified syntax says so with an `s`, and divided syntax leaves it unsaid.

import { displayName } from "./expressions.ts";
import { EncodingError, PC, type Register, SP, fits, refuseIf } from "./operands.ts";
import { MODES } from "./select-arm.ts";
import { type Mnemonic, type Operand, as, immediateOf, registerOf, shapeOf } from "./syntax.ts";
import { branchDistance, pcOffset, targetOf } from "./targets.ts";
import { THUMB_ALU_OPS, TRANSFER_OPS, type ThumbInstruction, type TransferOp } from "./thumb.ts";
import { type Site, relocate } from "./unit.ts";

const COMMUTATIVE = ["and", "eor", "adc", "orr", "mul"];
const TWO_OPERANDS = ["tst", "neg", "cmp", "cmn", "mvn"];
const FLAG_SETTING_FORMS = ["shift", "addRegister", "addSmall", "immediate", "alu"];

export function selectThumb(mnemonic: Mnemonic, operands: Operand[], site: Site, unified: boolean) {
  const { base, suffix, condition } = mnemonic;
  refuseIf(
    condition !== "al" && base !== "b",
    "in Thumb only `b` can have a condition",
    "Branch round this instruction.",
  );
  const instruction = select(mnemonic, operands, site, unified);
  if (!instruction || /^(cmp|cmn|tst)$/.test(base)) return instruction;
  if (FLAG_SETTING_FORMS.includes(instruction.form)) {
    refuseIf(unified && suffix !== "s", `in Thumb this \`${base}\` always sets the flags`, `Write \`${base}s\`.`);
  } else {
    refuseIf(suffix === "s", `in Thumb \`${base}\` cannot set the flags with r8 to r15`, `Write \`${base}\`.`);
  }
  return instruction;
}

function select(mnemonic: Mnemonic, operands: Operand[], site: Site, unified: boolean): ThumbInstruction | undefined {
  const { base, suffix, condition } = mnemonic;
  const shape = shapeOf(operands);
  const register = (index: number) => registerOf(operands.at(index));
  const anyHigh = operands.some((operand) => operand.kind === "r" && operand.register > 7);

  if ((base === "add" || base === "sub") && /^rr?i$/.test(shape)) {
    return addConstant(base, register(0), register(-2), immediateOf(operands.at(-1)));
  }
  if ((base === "add" || base === "sub") && /^rr?r$/.test(shape)) {
    const [rd, rn, rm] = [register(0), register(-2), register(-1)];
    if (base === "sub" || !anyHigh) return { form: "addRegister", op: base, rd, rn, rm };
    refuseIf(
      rd !== rn && rd !== rm,
      "with r8 to r15 the destination must be one of the sources",
      "Copy one there first.",
    );
    return { form: "high", op: base, rd, rm: rd === rn ? rm : rn };
  }
  if ((base === "lsl" || base === "lsr" || base === "asr") && /^rr?i$/.test(shape)) {
    const amount = immediateOf(operands.at(-1));
    return { form: "shift", op: amount === 0 ? "lsl" : base, rd: register(0), rm: register(-2), amount };
  }
  if ((base === "mov" || base === "cmp") && shape === "ri") {
    return { form: "immediate", op: base, rd: register(0), value: immediateOf(operands[1]) };
  }
  if ((base === "mov" || base === "cmp") && shape === "rr" && anyHigh) {
    return { form: "high", op: base, rd: register(0), rm: register(1) };
  }
  const op = THUMB_ALU_OPS.find((name) => name === base);
  if (op && (shape === "rr" || (shape === "rrr" && !TWO_OPERANDS.includes(op)))) {
    const [rd, rn, rm] = [register(0), register(-2), register(-1)];
    refuseIf(
      rd !== rn && !(rd === rm && COMMUTATIVE.includes(op)),
      "in Thumb the destination must be the first source",
    );
    return { form: "alu", op, rd, rm: rd === rn ? rm : rn };
  }
  const transfer = TRANSFER_OPS.find((name) => name === base + suffix);
  if (transfer) return selectTransfer(transfer, operands, site);

  switch (`${base} ${shape}`) {
    case "mov rr":
      if (!unified) return { form: "addSmall", op: "add", rd: register(0), rn: register(1), value: 0 };
      return { form: "shift", op: "lsl", rd: register(0), rm: register(1), amount: 0 };
    case "mov rrs": {
      const { type, amount } = as("s", operands[2]);
      return amount && select({ ...mnemonic, base: type }, [operands[0], operands[1], amount], site, unified);
    }
    case "rsb rri":
      return immediateOf(operands[2]) === 0 ? { form: "alu", op: "neg", rd: register(0), rm: register(1) } : undefined;
    case "nop ":
      return { form: "high", op: "mov", rd: 8, rm: 8 };
    case "adr ri":
      return {
        form: "address",
        rd: register(0),
        rn: PC,
        offset: pcOffset(targetOf(operands[1]), site, "thumb", 0, 1020),
      };
    case "push l":
    case "pop l": {
      const { registers, user } = as("l", operands[0]);
      return user ? undefined : { form: "stack", op: base === "pop" ? "pop" : "push", registers };
    }
    case "ldm rl":
    case "ldm wl":
    case "stm rl":
    case "stm wl":
      return selectMultiple(base === "ldm", suffix, operands);
    case "b i": {
      const target = targetOf(operands[0]);
      const distance = branchDistance(target, site, "thumb");
      if (distance !== undefined) return { form: "branch", condition, distance };
      throw new EncodingError(
        `${target.base ? displayName(target.base) : "a number"} is not a label on Thumb code of this section`,
        "Thumb's `b` reaches nothing else. Use `bl`, or load the address and use `bx`.",
      );
    }
    case "bl i": {
      const target = targetOf(operands[0]);
      const distance = branchDistance(target, site, "thumb") ?? Infinity;
      return {
        form: "call",
        distance: fits(distance, -0x3ffffc, 0x400002) ? distance : relocate(site, "thumbCall", target),
      };
    }
    case "bx r":
      if (register(0) === PC) site.section.requireAlignment(4);
      refuseIf(
        register(0) === PC && site.offset % 4 !== 0,
        "`bx pc` must be on a word boundary",
        "Put `.align 2` before it.",
      );
      return { form: "bx", rm: register(0) };
    case "swi i":
      return { form: "swi", number: immediateOf(operands[0]) };
    default:
      return undefined;
  }
}

function addConstant(
  written: "add" | "sub",
  rd: Register,
  rn: Register,
  constant: number,
): ThumbInstruction | undefined {
  const op = constant >= 0 ? written : written === "add" ? "sub" : "add";
  const value = Math.abs(constant);
  if (rd === SP && rn === SP) return { form: "adjustStack", op, value };
  if (rn === SP || rn === PC) return op === "add" ? { form: "address", rd, rn, offset: value } : undefined;
  return rd === rn ? { form: "immediate", op, rd, value } : { form: "addSmall", op, rd, rn, value };
}

function selectTransfer(op: TransferOp, operands: Operand[], site: Site): ThumbInstruction | undefined {
  const shape = shapeOf(operands);
  if (shape === "ri" && op === "ldr") {
    const offset = pcOffset(targetOf(operands[1]), site, "thumb", 0, 1020);
    return { form: "transfer", op, rd: registerOf(operands[0]), rn: PC, offset };
  }
  if (!shape.startsWith("rm")) return undefined;
  const { parts, writeBack } = as("m", operands[1]);
  refuseIf(
    writeBack || shape !== "rm",
    "a Thumb load or store cannot change its base",
    "Use `ldmia`, `stmia` or an add.",
  );
  if (!/^r[ri]?$/.test(shapeOf(parts))) return undefined;
  const [rd, rn] = [registerOf(operands[0]), registerOf(parts[0])];
  if (parts[1]?.kind === "r") return { form: "transferRegister", op, rd, rn, rm: parts[1].register };
  if (op === "ldrsb" || op === "ldrsh") throw new EncodingError(`in Thumb ${op} needs a register as its offset`);
  return { form: "transfer", op, rd, rn, offset: parts.length > 1 ? immediateOf(parts[1]) : 0 };
}

function selectMultiple(load: boolean, suffix: string, operands: Operand[]): ThumbInstruction | undefined {
  const [{ register: rn, writeBack }, { registers, user }] = [as("r", operands[0]), as("l", operands[1])];
  const mode = MODES[suffix][load ? 0 : 1];
  if (user) return undefined;
  if (rn === SP && writeBack && mode === (load ? "ia" : "db")) {
    return { form: "stack", op: load ? "pop" : "push", registers };
  }
  refuseIf(mode !== "ia", "Thumb has only `ldmia` and `stmia`");
  if (load && registers & (1 << rn)) refuseIf(writeBack, "a base that is loaded is not written back", "Drop the `!`.");
  else refuseIf(!writeBack, "in Thumb this always writes its base back", "Put `!` after the base.");
  return { form: "multiple", op: load ? "ldmia" : "stmia", rn, registers };
}
