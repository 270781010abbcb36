// The state that the rules of instruction selection share. Rules emit freely: what a later rule folds into its own
// operands is left without uses, and is removed afterwards.
import type { ShiftType } from "../../asm/arm.ts";
import type { SourceLocation } from "../../../support/diagnostic.ts";
import { emptyTable, findUsers } from "../../ir/inspect.ts";
import type { Block, IrFunction, Terminator, Value } from "../../ir/ir.ts";
import {
  type Literal,
  type MachineBlock,
  type MachineFunction,
  type Opcode,
  Operation,
  literalKey,
  newRegister,
} from "../machine.ts";

export type User = Value | Terminator;

/** The last operand of an operation. */
export interface Operand {
  uses: number[];
  immediate?: number;
  shift?: ShiftType;
  amount?: number;
}

export class Selector {
  readonly fn: MachineFunction;
  readonly thumb: boolean;
  source!: Block;
  block!: MachineBlock;
  location: SourceLocation | undefined;
  /** By value id. */
  readonly registers: (number | undefined)[];
  /** For each symbol, or for plain numbers, the base that serves each address that is accessed. */
  readonly anchors = new Map<string | number, Literal>();
  private readonly users: (User[] | undefined)[];
  /** By value id: how many calls come before it in its block. Absent if the function makes none. */
  private readonly callsBefore: Int32Array | undefined;
  private readonly literalRegisters = new Map<string | number, number>();
  private readonly definitions: ({ operation: Operation; block: MachineBlock } | undefined)[] = [];
  /** Registers of values with several users. */
  private readonly shared = new Set<number>();
  private readonly computed = new Map<string, number>();

  constructor(source: IrFunction, fn: MachineFunction) {
    this.fn = fn;
    this.thumb = fn.target.thumb;
    this.registers = emptyTable(source.valueCount);
    this.users = findUsers(source);
    for (const block of source.blocks) {
      let calls = 0;
      for (const { id, op } of block.instructions) {
        if (op === "call") calls++;
        if (calls > 0) (this.callsBefore ??= new Int32Array(source.valueCount))[id] = calls;
      }
    }
  }

  enter(source: Block, block: MachineBlock): void {
    this.source = source;
    this.block = block;
    this.computed.clear();
  }

  get inLoop(): boolean {
    return this.block.loop.depth > 0;
  }

  usersOf(value: Value): readonly User[] {
    return this.users[value.id] ?? [];
  }

  /** Whether computing `value` again here would run about as often as it does where it is. */
  isNear(value: Value): boolean {
    return value.block !== undefined && value.block.frequency * 1.5 >= this.source.frequency;
  }

  /** Whether folding `value` into the current instruction makes it vanish. */
  canAbsorb(value: Value): boolean {
    return this.usersOf(value).length === 1 && this.isNear(value);
  }

  mayCallBetween(earlier: Value, later: Value): boolean {
    if (!this.callsBefore) return false;
    return earlier.block !== later.block || this.callsBefore[earlier.id] !== this.callsBefore[later.id];
  }

  define(value: Value, register: number | undefined): void {
    this.registers[value.id] = register;
    if (register !== undefined && !this.thumb && this.usersOf(value).length > 1) this.shared.add(register);
  }

  register(value: Value): number {
    const literal = literalOf(value);
    return literal ? this.literal(literal) : this.registers[value.id]!;
  }

  literal(literal: Literal): number {
    const key = literalKey(literal);
    let register = this.literalRegisters.get(key);
    if (register === undefined) this.literalRegisters.set(key, (register = newRegister(this.fn, literal)));
    return register;
  }

  number(value: number): number {
    return this.literal({ addend: value | 0 });
  }

  fresh(): number {
    return newRegister(this.fn);
  }

  emit(operation: Operation): Operation {
    operation.location = this.location;
    this.block.operations.push(operation);
    for (const def of operation.defs) this.definitions[def] = { operation, block: this.block };
    return operation;
  }

  /** A pure operation, shared with an equal one earlier in the block. */
  compute(op: Opcode, first: number[], { uses, immediate, shift, amount = 0 }: Operand): number {
    const key = `${op} ${first} ${uses} ${immediate} ${shift} ${amount}`;
    let result = this.computed.get(key);
    if (result === undefined) {
      this.computed.set(key, (result = this.fresh()));
      const operation = this.emit(new Operation(op, [result], [...first, ...uses], immediate));
      operation.shift = shift;
      operation.amount = amount;
    }
    return result;
  }

  withImmediate(op: Opcode, left: number, immediate: number): number {
    return this.compute(op, [left], { uses: [], immediate });
  }

  shifted(register: number, shift: ShiftType, amount: number): number {
    return amount === 0 ? register : this.compute("mov", [], { uses: [register], shift, amount });
  }

  /** `left op right`, with a shift folded in from either side where ARM can. */
  binary(op: "add" | "sub" | "and" | "orr" | "eor" | "bic", left: number, right: number): number {
    const operand = this.operand(right);
    // Of two shifts, the later is the more likely to have no other use.
    if ((operand.shift === undefined || left > right) && op !== "bic") {
      const other = this.operand(left);
      if (other.shift !== undefined) return this.compute(op === "sub" ? "rsb" : op, [right], other);
    }
    return this.compute(op, [left], operand);
  }

  /** `register`, or on ARM the shift that makes it. */
  operand(register: number): Operand {
    const definition = this.thumb ? undefined : this.definitions[register];
    if (definition) {
      const { op, uses, shift, amount, consumer } = definition.operation;
      // In another loop, a shift that is needed anyway would only keep its source alive as well.
      const { loop, frequency } = definition.block;
      const near = frequency * 1.5 >= this.block.frequency && (loop === this.block.loop || !this.shared.has(register));
      if (op === "mov" && shift !== undefined && !consumer && near) return { uses, shift, amount };
    }
    return { uses: [register] };
  }
}

export function literalOf(value: Value): Literal | undefined {
  if (value.op === "constant") return { addend: value.value };
  return value.op === "address" ? { symbol: value.target.name, addend: value.offset } : undefined;
}

export function constantOf(value: Value): number | undefined {
  return value.op === "constant" ? value.value : undefined;
}
