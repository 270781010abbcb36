// A function as a list of instructions, before its branches and literal pools have their places.
import type { FrameState } from "../../../linker/chunk.ts";
import type { SourceLocation } from "../../../support/diagnostic.ts";
import { Runtime } from "../../abi.ts";
import type { ArmInstruction } from "../../asm/arm.ts";
import { type Condition, LR, negate } from "../../asm/operands.ts";
import type { ThumbInstruction } from "../../asm/thumb.ts";
import type { Frame } from "../finish/frame.ts";
import {
  type Literal,
  type MachineBlock,
  type MachineFunction,
  type Operation,
  type Test,
  literalKey,
} from "../machine.ts";
import { registersIn } from "../target.ts";

export type Instruction = ThumbInstruction | ArmInstruction;
export type Unwinding = Omit<FrameState, "offset">;

export interface Label {
  kind: "label";
  offset: number;
}

interface Placed {
  offset: number;
  location: SourceLocation | undefined;
  unwinding: Unwinding;
  /** How often control passes from this item to the next, and so would have to jump over a pool after it. */
  flow: number;
}

export interface Code extends Placed {
  kind: "code";
  instruction: Instruction;
  /** The symbol that a `bl` calls. */
  callee?: string;
  /** Present if the next address is a return address. */
  site?: { message?: Literal };
}

export interface Jump extends Placed {
  kind: "jump";
  condition: Condition;
  target: Label;
  /** Thumb only. `far` is `bl`; with a condition, either comes after a branch round it. */
  reach: "short" | "near" | "far";
  /** A `bl` to a stub that passes the call on. */
  isCall?: boolean;
  /** Seldom taken, so it had better go by way of another jump than be turned round. */
  rare?: boolean;
  /** What it leads to, which may be copied to be within reach. */
  stub?: Stub;
}

export interface PoolLoad extends Placed {
  kind: "load";
  condition: Condition;
  register: number;
  literal: Literal;
  entry?: Word;
}

/** Jumps to `targets[index]`. */
export interface Table extends Placed {
  kind: "table";
  index: number;
  scratch: number;
  targets: Label[];
  far: boolean;
}

export interface Word {
  kind: "word";
  offset: number;
  literal: Literal;
}

/** Code that is never fallen into or out of. */
export type Stub = readonly (Code | Jump)[];

export type Item = Label | Code | Jump | PoolLoad | Table | Word;

export function newLabel(): Label {
  return { kind: "label", offset: 0 };
}

/** What both instruction sets write in the same way. */
export abstract class Writer<I extends Instruction> {
  readonly items: Item[] = [];
  readonly helpers = new Set<string>();
  protected readonly fn: MachineFunction;
  protected readonly frame: Frame;
  protected unwinding: Unwinding = { size: 0, saved: [] };
  private location: SourceLocation | undefined;
  private flow = 1;
  private readonly labels = new Map<MachineBlock, Label>();
  private readonly stubs = new Map<string, Stub>();

  constructor(fn: MachineFunction, frame: Frame) {
    this.fn = fn;
    this.frame = frame;
  }

  protected abstract prologue(): void;
  protected abstract epilogue(): void;
  /** Fails unless one instruction can do it. */
  protected abstract returnIf(condition: Test): boolean;
  protected abstract operation(operation: Operation): void;
  protected abstract push(registers: number): void;
  protected abstract branchAndLink(condition: Condition): I;

  write(location: SourceLocation | undefined): void {
    this.location = location;
    this.prologue();
    const body = this.unwinding;
    this.fn.blocks.forEach((block, index) => {
      this.items.push(this.labelOf(block));
      this.flow = block.frequency + 1e-3;
      for (const operation of block.operations) {
        this.location = operation.location;
        this.unwinding = body;
        this.writeOperation(operation, block, this.fn.blocks[index + 1]);
      }
    });
  }

  private writeOperation(operation: Operation, block: MachineBlock, next: MachineBlock | undefined): void {
    const { successors, shares } = block;
    switch (operation.op) {
      case "jump":
        if (successors[0] !== next) this.jump("al", this.labelOf(successors[0]));
        return;
      case "branch": {
        const taken = successors[1] === next || (successors[0] !== next && shares[0] >= shares[1]) ? 0 : 1;
        const test = operation.condition as Test;
        const condition = taken === 0 ? test : negate(test);
        if (successors[taken].operations[0].op !== "return" || !this.returnIf(condition)) {
          this.jump(condition, this.labelOf(successors[taken])).rare = shares[taken] < 0.45;
        }
        if (successors[1 - taken] !== next) this.jump("al", this.labelOf(successors[1 - taken]));
        return;
      }
      case "switch": {
        const targets = operation.cases!.map((index) => this.labelOf(successors[index]));
        this.items.push({
          kind: "table",
          ...this.placed(0),
          index: operation.uses[0],
          scratch: operation.defs[0],
          targets,
          far: false,
        });
        return;
      }
      case "return":
        this.epilogue();
        return this.endFlow();
      case "panic":
        this.fail("al", operation.literal);
        return this.endFlow();
      case "unreachable":
        return this.endFlow();
      case "trap":
        return this.trap(operation.condition, operation.literal!);
      default:
        return this.operation(operation);
    }
  }

  private trap(condition: Condition, message: Literal): void {
    if (!this.fn.target.thumb && this.frame.pushed) return this.fail(condition, message);
    let key = `${literalKey(message)}`;
    for (let place = this.location; place; place = place.inlinedAt) key += ` ${place.file}:${place.line}`;
    this.jumpToStub(condition, key, () => this.fail("al", message));
  }

  private fail(condition: Condition, message: Literal | undefined): void {
    // A panic finds its callers through the return address at the top of each frame.
    if (!this.frame.pushed) this.save(1 << LR);
    const helper = message ? Runtime.trap : Runtime.panic;
    this.helpers.add(helper);
    Object.assign(this.code(this.branchAndLink(condition)), { callee: helper, site: { message } });
  }

  protected jumpToStub(condition: Condition, key: string, writeStub: () => void): Jump {
    const { unwinding } = this;
    if (!this.stubs.has(key)) {
      const start = this.items.length;
      writeStub();
      this.stubs.set(key, this.items.splice(start) as Code[]);
      this.unwinding = unwinding;
    }
    const jump: Jump = {
      kind: "jump",
      ...this.placed(this.flow),
      condition,
      target: newLabel(),
      reach: "short",
      stub: this.stubs.get(key),
    };
    this.items.push(jump);
    return jump;
  }

  private labelOf(block: MachineBlock): Label {
    if (!this.labels.has(block)) this.labels.set(block, newLabel());
    return this.labels.get(block)!;
  }

  private placed(flow: number): Placed {
    return { offset: 0, location: this.location, unwinding: this.unwinding, flow };
  }

  private jump(condition: Condition, target: Label): Jump {
    const jump: Jump = {
      kind: "jump",
      ...this.placed(condition === "al" ? 0 : this.flow),
      condition,
      target,
      reach: "short",
    };
    this.items.push(jump);
    return jump;
  }

  private endFlow(): void {
    const last = this.items.at(-1)!;
    if (last.kind === "code") last.flow = 0;
  }

  protected code(instruction: I): Code {
    const { location, unwinding, flow } = this;
    const code: Code = {
      kind: "code",
      offset: 0,
      location,
      unwinding,
      flow,
      instruction,
      callee: undefined,
      site: undefined,
    };
    this.items.push(code);
    return code;
  }

  protected loadFromPool(condition: Condition, register: number, literal: Literal): void {
    this.items.push({ kind: "load", ...this.placed(this.flow), condition, register, literal });
  }

  /** Pushes `registers`, which hold the values of `owners`; a padding register holds none. */
  protected save(registers: number, owners = registers): void {
    this.push(registers);
    const { size, saved } = this.unwinding;
    const added = registersIn(owners)
      .reverse()
      .map((register, index) => ({ register, below: size + 4 * (index + 1) }));
    this.unwinding = { size: size + 4 * registersIn(registers).length, saved: [...saved, ...added] };
  }

  /** Notes that sp has moved down by `bytes`, or up if that is negative. */
  protected moveStack(bytes: number): void {
    const size = this.unwinding.size + bytes;
    this.unwinding = { size, saved: this.unwinding.saved.filter(({ below }) => below <= size) };
  }
}
