// Making functions, blocks and values.
import type { SourceLocation } from "../../support/diagnostic.ts";
import type { FunctionHints } from "../program.ts";
import { evaluateBinary } from "./arithmetic.ts";
import type {
  Address,
  BinaryOp,
  Block,
  Call,
  Callee,
  Condition,
  Constant,
  DataObject,
  Directive,
  Global,
  Instruction,
  IrFunction,
  Phi,
  Pointer,
  Terminator,
  Value,
  WideOp,
  Width,
} from "./ir.ts";

/** See `Placement.worth`. */
export const WORTH_OF_AN_INSTRUCTION = 0.0012;

export function newFunction(name: string, parameters: number, results: number, hints: FunctionHints = {}): IrFunction {
  const fn: IrFunction = {
    kind: "function",
    name,
    parameters: [],
    results,
    blocks: [],
    hints,
    exported: false,
    placement: { region: "rom", instructionSet: "thumb", worth: WORTH_OF_AN_INSTRUCTION },
    valueCount: 0,
    blockCount: 0,
    heat: 0,
    resultRange: undefined,
    constants: new Map(),
    addresses: new Map(),
  };
  for (let index = 0; index < parameters; index++) fn.parameters.push(node(fn, "parameter", [], { index }));
  return fn;
}

export function newData(name: string, bytes: Uint8Array, alignment: number): DataObject {
  return {
    kind: "data",
    name,
    bytes,
    alignment,
    pointers: new Map(),
    managed: false,
    constant: false,
    holdsHeapPointers: false,
  };
}

/** Appends an empty block to the function. */
export function newBlock(fn: IrFunction): Block {
  const block: Block = {
    id: fn.blockCount++,
    phis: [],
    instructions: [],
    terminator: { op: "unreachable", args: [], location: undefined },
    predecessors: [],
    successors: [],
    frequency: 1,
  };
  fn.blocks.push(block);
  return block;
}

function node<Op extends Value["op"], Fields extends object>(
  fn: IrFunction,
  op: Op,
  args: Value[],
  fields: Fields,
  block?: Block,
  location?: SourceLocation,
) {
  return Object.assign({ op, id: fn.valueCount++, args, block, location, replacement: undefined }, fields);
}

export function constant(fn: IrFunction, value: number): Constant {
  value |= 0;
  let found = fn.constants.get(value);
  if (!found) fn.constants.set(value, (found = node(fn, "constant", [], { value })));
  return found;
}

export function address(fn: IrFunction, target: Global, offset = 0): Address {
  offset |= 0;
  let offsets = fn.addresses.get(target);
  if (!offsets) fn.addresses.set(target, (offsets = new Map()));
  let found = offsets.get(offset);
  if (!found) offsets.set(offset, (found = node(fn, "address", [], { target, offset })));
  return found;
}

export function newPhi(fn: IrFunction, block: Block, args: Value[] = []): Phi {
  const phi = node(fn, "phi", args, {}, block);
  block.phis.push(phi);
  return phi;
}

/** A copy of an instruction with a new id. The caller puts it in `block`'s list. */
export function copyInstruction<T extends Instruction>(fn: IrFunction, original: T, args: Value[], block: Block): T {
  return { ...original, id: fn.valueCount++, args, block, replacement: undefined };
}

/** Ends a block that has no successors yet. The caller adds the arguments of their phis. */
export function terminate(block: Block, terminator: Terminator, ...successors: Block[]): void {
  block.terminator = terminator;
  block.successors = successors;
  for (const successor of successors) successor.predecessors.push(block);
}

export function jump(from: Block, to: Block, location?: SourceLocation): void {
  terminate(from, { op: "jump", args: [], location }, to);
}

/** Appends instructions to `block`. */
export class Builder {
  readonly fn: IrFunction;
  block: Block;
  location: SourceLocation | undefined;

  constructor(fn: IrFunction, block: Block, location?: SourceLocation) {
    this.fn = fn;
    this.block = block;
    this.location = location;
  }

  /** Every new instruction passes through here; a subclass may return an equal value instead. */
  append(instruction: Instruction): Value {
    this.block.instructions.push(instruction);
    return instruction;
  }

  /** A number stands for that constant. */
  value(operand: Value | number): Value {
    return typeof operand === "number" ? constant(this.fn, operand) : operand;
  }

  binary(op: BinaryOp, left: Value | number, right: Value | number): Value {
    const a = this.value(left);
    const b = this.value(right);
    if (b.op === "constant") {
      if (a.op === "constant") return this.value(evaluateBinary(op, a.value, b.value));
      if (op === "add" && b.value === 0) return a;
      if (op === "add" && a.op === "address") return address(this.fn, a.target, a.offset + b.value);
    }
    return this.append(this.make(op, [a, b], {}));
  }

  wide(op: WideOp, args: Value[]): Value {
    return this.append(this.make(op, args, {}));
  }

  compare(condition: Condition, a: Value | number, b: Value | number): Value {
    return this.append(this.make("compare", [this.value(a), this.value(b)], { condition }));
  }

  select(condition: Condition, a: Value, b: Value | number, yes: Value | number, no: Value | number): Value {
    return this.append(this.make("select", [a, this.value(b), this.value(yes), this.value(no)], { condition }));
  }

  /** The low `width` bytes of a value, extended to a word. */
  extend(value: Value, width: Width, signed: boolean): Value {
    const spare = 32 - 8 * width;
    if (spare === 0) return value;
    return signed
      ? this.binary("sar", this.binary("shl", value, spare), spare)
      : this.binary("and", value, -1 >>> spare);
  }

  load(from: Value, width: Width, signed: boolean, alias: number): Value {
    return this.append(this.make("load", [from], { width, signed, alias }));
  }

  store(to: Value, value: Value | number, width: Width, alias: number): void {
    this.append(this.make("store", [to, this.value(value)], { width, alias }));
  }

  call(callee: Callee, args: Value[], results: number): Value {
    const call: Call = this.make("call", args, { callee, results });
    return this.append(call);
  }

  second(call: Value): Value {
    return this.append(this.make("second", [call], {}));
  }

  check(condition: Condition, a: Value, b: Value | number, message: Pointer): void {
    this.append(this.make("check", [a, this.value(b)], { condition, message }));
  }

  stackPointer(): Value {
    return this.append(this.make("stackPointer", [], {}));
  }

  directive(name: Directive["name"], args: Value[]): Value {
    return this.append(this.make("directive", args, { name }));
  }

  branch(condition: Condition, a: Value, b: Value | number, yes: Block, no: Block): void {
    terminate(this.block, { op: "branch", args: [a, this.value(b)], location: this.location, condition }, yes, no);
  }

  private make<Op extends Instruction["op"], Fields extends object>(op: Op, args: Value[], fields: Fields) {
    return node(this.fn, op, args, fields, this.block, this.location);
  }
}
