// Writes operations as Thumb instructions.
import { LR, PC, SP } from "../../asm/operands.ts";
import type { ThumbAluOp, ThumbInstruction, TransferOp } from "../../asm/thumb.ts";
import { registerMask } from "../finish/liveness.ts";
import { type Literal, type Operation, isStore, transferredRegisters } from "../machine.ts";
import { buildSteps, registersIn } from "../target.ts";
import { Writer } from "./listing.ts";

const LARGEST_STACK_STEP = 508;
const LARGEST_STACK_OFFSET = 1020;

export class ThumbWriter extends Writer<ThumbInstruction> {
  protected prologue(): void {
    const { pushed, pushedHigh, padding, reserved } = this.frame;
    if (pushed) this.save(pushed | padding, pushed);
    const high = registersIn(pushedHigh);
    high.forEach((register, index) => this.move(4 + index, register));
    if (pushedHigh) this.save(((1 << high.length) - 1) << 4, pushedHigh);
    this.adjustStack("sub", reserved);
  }

  protected epilogue(): void {
    const { pushed, pushedHigh, padding, reserved, interworks } = this.frame;
    this.adjustStack("add", reserved);
    const high = registersIn(pushedHigh);
    this.pop(((1 << high.length) - 1) << 4);
    high.forEach((register, index) => this.move(register, 4 + index));
    const low = (pushed & ~(1 << LR)) | padding;
    if (pushed && !interworks) return this.pop(low | (1 << PC));
    // On ARMv4T only bx changes the instruction set.
    this.pop(low);
    if (pushed) this.pop(1 << 3);
    this.code({ form: "bx", rm: pushed ? 3 : LR });
  }

  protected returnIf(): boolean {
    return false;
  }

  protected push(registers: number): void {
    this.code({ form: "stack", op: "push", registers });
  }

  private pop(registers: number): void {
    if (registers === 0) return;
    this.code({ form: "stack", op: "pop", registers });
    this.moveStack(-4 * registersIn(registers).length);
  }

  private adjustStack(op: "add" | "sub", bytes: number): void {
    for (let rest = bytes; rest > 0; rest -= LARGEST_STACK_STEP) {
      const value = Math.min(rest, LARGEST_STACK_STEP);
      this.code({ form: "adjustStack", op, value });
      this.moveStack(op === "sub" ? value : -value);
    }
  }

  protected branchAndLink(): ThumbInstruction {
    return { form: "call", distance: 4 };
  }

  private move(rd: number, rm: number): void {
    this.code(rd < 8 && rm < 8 ? { form: "shift", op: "lsl", rd, rm, amount: 0 } : { form: "high", op: "mov", rd, rm });
  }

  private alu(op: ThumbAluOp, rd: number, rm: number): void {
    this.code({ form: "alu", op, rd, rm });
  }

  protected operation(operation: Operation): void {
    const {
      op,
      defs: [rd],
      uses,
      immediate,
      shift,
      amount,
    } = operation;
    const [a, b] = uses;
    switch (op) {
      case "mov":
        if (shift === undefined) this.move(rd, a);
        else if (amount === 0 || shift === "ror") this.alu(shift, rd, b);
        else this.code({ form: "shift", op: shift, rd, rm: a, amount });
        return;
      case "add":
      case "sub":
        if (immediate !== undefined) {
          this.code(
            rd === a
              ? { form: "immediate", op, rd, value: immediate }
              : { form: "addSmall", op, rd, rn: a, value: immediate },
          );
        } else {
          this.code(
            (rd | a | b) < 8 ? { form: "addRegister", op, rd, rn: a, rm: b } : { form: "high", op: "add", rd, rm: b },
          );
        }
        return;
      case "cmp":
        if (immediate !== undefined) this.code({ form: "immediate", op, rd: a, value: immediate });
        else this.code({ form: (a | b) < 8 ? "alu" : "high", op, rd: a, rm: b });
        return;
      case "cmn":
      case "tst":
        return this.alu(op, a, b);
      case "and":
      case "orr":
      case "eor":
      case "bic":
      case "adc":
        return this.alu(op, rd, b);
      case "sbc":
        return this.alu(op, rd, b ?? rd);
      case "mvn":
      case "mul":
        return this.alu(op, rd, a);
      case "rsb":
        return this.alu("neg", rd, a);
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
      case "stm": {
        const registers = registerMask(transferredRegisters(operation));
        this.code({ form: "multiple", op: `${op}ia`, rn: a, registers });
        return;
      }
      case "reload":
        return this.stackAccess("ldr", rd, this.frame.offsets.get(immediate!)!);
      case "spill":
        return this.stackAccess("str", a, this.frame.offsets.get(immediate!)!);
      case "literal":
        return this.literal(rd, operation.literal!);
      case "stackPointer":
        return this.move(rd, SP);
      case "call":
        return this.call(operation);
      default:
        throw new Error(`${this.fn.name}: Thumb has no ${op}`);
    }
  }

  private transfer({ defs, uses, immediate, indexing }: Operation, op: TransferOp): void {
    const [rd, rn, rm] = isStore(op) ? uses : [defs[0], ...uses];
    if (indexing) this.code({ form: "multiple", op: isStore(op) ? "stmia" : "ldmia", rn, registers: 1 << rd });
    else if (immediate === undefined || op === "ldrsb" || op === "ldrsh")
      this.code({ form: "transferRegister", op, rd, rn, rm });
    else this.code({ form: "transfer", op, rd, rn, offset: immediate });
  }

  /** Keeps the flags, however large the frame. */
  private stackAccess(op: "ldr" | "str", rd: number, offset: number): void {
    if (offset <= LARGEST_STACK_OFFSET) return void this.code({ form: "transfer", op, rd, rn: SP, offset });
    const base = op === "ldr" ? rd : rd ^ 1;
    if (base !== rd) this.save(1 << base, 0);
    this.loadFromPool("al", base, { addend: base === rd ? offset : offset + 4 });
    this.code({ form: "high", op: "add", rd: base, rm: SP });
    this.code({ form: "transfer", op, rd, rn: base, offset: 0 });
    if (base !== rd) this.pop(1 << base);
  }

  private literal(rd: number, literal: Literal): void {
    const steps = buildSteps(this.fn.target, literal);
    if (!steps) return this.loadFromPool("al", rd, literal);
    for (const { op, value } of steps) {
      if (op === "mov" || op === "add" || op === "sub") this.code({ form: "immediate", op, rd, value });
      else if (op === "lsl" || op === "lsr") this.code({ form: "shift", op, rd, rm: rd, amount: value });
      else this.alu(op === "neg" ? "neg" : "mvn", rd, rd);
    }
  }

  private call({ callee, uses, immediate }: Operation): void {
    if (callee!.kind === "bios") {
      this.code({ form: "swi", number: immediate! });
    } else if (callee!.kind === "near") {
      Object.assign(this.code(this.branchAndLink()), { callee: callee!.symbol, site: {} });
    } else {
      // Only bl leaves a return address that is marked as Thumb.
      const rm = uses[uses.length - 1];
      Object.assign(
        this.jumpToStub("al", `bx ${rm}`, () => this.code({ form: "bx", rm })),
        { reach: "far", isCall: true },
      );
    }
  }
}
