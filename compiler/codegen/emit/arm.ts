// Writes operations as ARM instructions.
import type { ArmInstruction, ArmOffset, ArmOperand } from "../../asm/arm.ts";
import { type Condition, LR, PC, SP } from "../../asm/operands.ts";
import type { TransferOp } from "../../asm/thumb.ts";
import { registerMask } from "../finish/liveness.ts";
import { type Literal, type Operation, isStore, transferredRegisters } from "../machine.ts";
import { buildSteps, registersIn } from "../target.ts";
import { Writer } from "./listing.ts";

const LARGEST_STACK_STEP = 1020;
const LARGEST_OFFSET = 4095;

export class ArmWriter extends Writer<ArmInstruction> {
  protected prologue(): void {
    if (this.frame.pushed) this.save(this.frame.pushed);
    this.adjustStack("sub", this.frame.reserved);
  }

  protected epilogue(): void {
    const { pushed, reserved, interworks } = this.frame;
    this.adjustStack("add", reserved);
    // On ARMv4T only bx changes the instruction set.
    if (pushed && !interworks) return this.pop((pushed & ~(1 << LR)) | (1 << PC));
    if (pushed) this.pop(pushed);
    this.code({ form: "bx", rm: LR });
  }

  protected returnIf(condition: Condition): boolean {
    const { pushed, reserved, interworks } = this.frame;
    if (reserved || (pushed && interworks)) return false;
    const registers = (pushed & ~(1 << LR)) | (1 << PC);
    this.code(
      pushed
        ? { form: "multiple", op: "ldm", condition, mode: "ia", rn: SP, writeBack: true, registers }
        : { form: "bx", condition, rm: LR },
    );
    return true;
  }

  protected push(registers: number): void {
    this.code({ form: "multiple", op: "stm", mode: "db", rn: SP, writeBack: true, registers });
  }

  private pop(registers: number): void {
    this.code({ form: "multiple", op: "ldm", mode: "ia", rn: SP, writeBack: true, registers });
    this.moveStack(-4 * registersIn(registers).length);
  }

  private adjustStack(op: "add" | "sub", bytes: number): void {
    for (let rest = bytes; rest > 0; rest -= LARGEST_STACK_STEP) {
      const value = Math.min(rest, LARGEST_STACK_STEP);
      this.code({ form: "data", op, rd: SP, rn: SP, operand: { kind: "immediate", value } });
      this.moveStack(op === "sub" ? value : -value);
    }
  }

  protected branchAndLink(condition: Condition): ArmInstruction {
    return { form: "branch", link: true, condition, distance: 8 };
  }

  protected operation(operation: Operation): void {
    const { op, defs, uses, immediate, condition, setsFlags: setFlags } = operation;
    const [rd] = defs;
    switch (op) {
      case "mov":
      case "mvn":
        this.code({ form: "move", op, condition, setFlags, rd, operand: lastOperand(operation, 0) });
        return;
      case "cmp":
      case "cmn":
      case "tst":
      case "teq":
        this.code({ form: "compare", op, condition, rn: uses[0], operand: lastOperand(operation, 1) });
        return;
      case "add":
      case "sub":
      case "rsb":
      case "adc":
      case "sbc":
      case "and":
      case "orr":
      case "eor":
      case "bic":
        this.code({ form: "data", op, condition, setFlags, rd, rn: uses[0], operand: lastOperand(operation, 1) });
        return;
      case "mul":
        this.code({ form: "multiply", condition, setFlags, rd, rm: uses[0], rs: uses[1], rn: uses[2] });
        return;
      case "smull":
      case "umull":
        this.code({ form: "multiplyLong", op, condition, rdLow: rd, rdHigh: defs[1], rm: uses[0], rs: uses[1] });
        return;
      case "ldr":
      case "ldrh":
      case "ldrb":
      case "ldrsh":
      case "ldrsb":
      case "str":
      case "strh":
      case "strb":
        return this.transfer(operation, op);
      case "ldm":
      case "stm":
        return this.multiple(operation, op);
      case "reload":
        return this.stackAccess(condition, "ldr", rd, this.frame.offsets.get(immediate!)!);
      case "spill":
        return this.stackAccess(condition, "str", uses[0], this.frame.offsets.get(immediate!)!);
      case "literal":
        return this.literal(condition, rd, operation.literal!);
      case "stackPointer":
        this.code({ form: "move", op: "mov", condition, rd, operand: { kind: "register", rm: SP } });
        return;
      case "call":
        return this.call(operation);
      default:
        throw new Error(`${this.fn.name}: ARM has no ${op}`);
    }
  }

  private transfer({ defs, uses, immediate, shift, amount, condition, indexing }: Operation, op: TransferOp): void {
    const [rd, rn, rm] = isStore(op) ? uses : [defs[0], ...uses];
    const offset: ArmOffset =
      immediate === undefined
        ? { kind: "register", rm, shift: shift && { type: shift, amount } }
        : { kind: "immediate", value: immediate };
    this.code({ form: "transfer", op, condition, rd, rn, offset, indexing });
  }

  private multiple(operation: Operation, op: "ldm" | "stm"): void {
    const { uses, immediate: first, condition, indexing } = operation;
    const list = transferredRegisters(operation);
    const mode = first === 0 ? "ia" : first === 4 ? "ib" : first === -4 * list.length ? "db" : "da";
    this.code({
      form: "multiple",
      op,
      condition,
      mode,
      rn: uses[0],
      writeBack: indexing !== undefined,
      registers: registerMask(list),
    });
  }

  private stackAccess(condition: Condition, op: "ldr" | "str", rd: number, offset: number): void {
    if (offset <= LARGEST_OFFSET) {
      this.code({ form: "transfer", op, condition, rd, rn: SP, offset: { kind: "immediate", value: offset } });
      return;
    }
    const rm = op === "ldr" ? rd : Number(rd === 0);
    if (rm !== rd) this.save(1 << rm, 0);
    this.literal(condition, rm, { addend: rm === rd ? offset : offset + 4 });
    this.code({ form: "transfer", op, condition, rd, rn: SP, offset: { kind: "register", rm } });
    if (rm !== rd) this.pop(1 << rm);
  }

  private literal(condition: Condition, rd: number, literal: Literal): void {
    const steps = buildSteps(this.fn.target, literal);
    if (!steps) return this.loadFromPool(condition, rd, literal);
    for (const { op, value } of steps) {
      const operand: ArmOperand = { kind: "immediate", value };
      if (op === "mov" || op === "mvn") this.code({ form: "move", op, condition, rd, operand });
      else this.code({ form: "data", op: op === "orr" ? "orr" : "bic", condition, rd, rn: rd, operand });
    }
  }

  private call({ callee, uses, immediate }: Operation): void {
    if (callee!.kind === "bios") {
      this.code({ form: "swi", number: immediate! << 16 });
    } else if (callee!.kind === "near") {
      Object.assign(this.code(this.branchAndLink("al")), { callee: callee!.symbol, site: {} });
    } else {
      this.code({ form: "move", op: "mov", rd: LR, operand: { kind: "register", rm: PC } }).flow = Infinity;
      this.code({ form: "bx", rm: uses[uses.length - 1] }).site = {};
    }
  }
}

function lastOperand({ uses, immediate, shift, amount }: Operation, index: number): ArmOperand {
  if (immediate !== undefined) return { kind: "immediate", value: immediate };
  if (shift && amount === 0) return { kind: "registerShift", rm: uses[index], type: shift, rs: uses[index + 1] };
  return { kind: "register", rm: uses[index], shift: shift && { type: shift, amount } };
}
