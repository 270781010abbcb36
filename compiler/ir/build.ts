// Making functions, blocks and values.
import type { SourceLocation } from "../../support/diagnostic.ts";
import type { FunctionHints } from "../program.ts";
import { evaluateBinary } from "./arithmetic.ts";
import type {
  Address,
  BinaryOp,
  Block,
  Branch,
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
  Switch,
  Terminator,
  Value,
  WideOp,
  Width,
} from "./ir.ts";
import { copyNode, newExit, newValue } from "./node.ts";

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
    occasion: undefined,
    callsInFrame: undefined,
    measured: undefined,
    resultRange: undefined,
    dominators: undefined,
    constants: new Map(),
    addresses: new Map(),
  };
  for (let index = 0; index < parameters; index++) {
    const parameter = newValue("parameter", fn.valueCount++, []);
    parameter.index = index;
    fn.parameters.push(parameter);
  }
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
    zone: undefined,
    fields: undefined,
    members: undefined,
    region: undefined,
    reason: undefined,
    location: undefined,
  };
}

/** Appends an empty block to the function. */
export function newBlock(fn: IrFunction): Block {
  const block: Block = {
    id: fn.blockCount++,
    phis: [],
    instructions: [],
    terminator: newExit("unreachable", []),
    predecessors: [],
    successors: [],
    frequency: 1,
  };
  fn.blocks.push(block);
  return block;
}

export function constant(fn: IrFunction, value: number): Constant {
  value |= 0;
  const found = fn.constants.get(value);
  if (found) return found;
  const made = newValue("constant", fn.valueCount++, []);
  made.value = value;
  fn.constants.set(value, made);
  return made;
}

export function address(fn: IrFunction, target: Global, offset = 0): Address {
  offset |= 0;
  let offsets = fn.addresses.get(target);
  if (!offsets) fn.addresses.set(target, (offsets = new Map()));
  const found = offsets.get(offset);
  if (found) return found;
  const made = newValue("address", fn.valueCount++, []);
  made.target = target;
  made.offset = offset;
  offsets.set(offset, made);
  return made;
}

export function newPhi(fn: IrFunction, block: Block, args: Value[] = []): Phi {
  const phi = newValue("phi", fn.valueCount++, args, block);
  block.phis.push(phi);
  return phi;
}

/** A copy of an instruction with a new id. The caller puts it in `block`'s list. */
export function copyInstruction<T extends Instruction>(fn: IrFunction, original: T, args: Value[], block: Block): T {
  return copyNode(original, args, fn.valueCount++, block);
}

export function newBranch(condition: Condition, a: Value, b: Value, location: SourceLocation | undefined): Branch {
  const branch = newExit("branch", [a, b], location);
  branch.condition = condition;
  return branch;
}

export function newSwitch(
  index: Value,
  cases: number[],
  fallback: number | undefined,
  location: SourceLocation | undefined,
): Switch {
  const exit = newExit("switch", [index], location);
  exit.cases = cases;
  exit.fallback = fallback;
  return exit;
}

/** Ends a block that has no successors yet. The caller adds the arguments of their phis. */
export function terminate(block: Block, terminator: Terminator, ...successors: Block[]): void {
  block.terminator = terminator;
  block.successors = successors;
  for (const successor of successors) successor.predecessors.push(block);
}

export function jump(from: Block, to: Block, location?: SourceLocation): void {
  terminate(from, newExit("jump", [], location), to);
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
    return this.append(this.make(op, [a, b]));
  }

  wide(op: WideOp, args: Value[]): Value {
    return this.append(this.make(op, args));
  }

  compare(condition: Condition, a: Value | number, b: Value | number): Value {
    const compare = this.make("compare", [this.value(a), this.value(b)]);
    compare.condition = condition;
    return this.append(compare);
  }

  select(condition: Condition, a: Value, b: Value | number, yes: Value | number, no: Value | number): Value {
    const select = this.make("select", [a, this.value(b), this.value(yes), this.value(no)]);
    select.condition = condition;
    return this.append(select);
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
    const load = this.make("load", [from]);
    load.width = width;
    load.signed = signed;
    load.alias = alias;
    return this.append(load);
  }

  store(to: Value, value: Value | number, width: Width, alias: number): void {
    const store = this.make("store", [to, this.value(value)]);
    store.width = width;
    store.alias = alias;
    this.append(store);
  }

  call(callee: Callee, args: Value[], results: number): Value {
    const call = this.make("call", args);
    call.callee = callee;
    call.results = results;
    return this.append(call);
  }

  second(call: Value): Value {
    return this.append(this.make("second", [call]));
  }

  check(condition: Condition, a: Value, b: Value | number, message: Pointer): void {
    const check = this.make("check", [a, this.value(b)]);
    check.condition = condition;
    check.message = message;
    this.append(check);
  }

  stackPointer(): Value {
    return this.append(this.make("stackPointer", []));
  }

  directive(name: Directive["name"], args: Value[]): Value {
    const directive = this.make("directive", args);
    directive.name = name;
    return this.append(directive);
  }

  branch(condition: Condition, a: Value, b: Value | number, yes: Block, no: Block): void {
    terminate(this.block, newBranch(condition, a, this.value(b), this.location), yes, no);
  }

  private make<Op extends Instruction["op"]>(op: Op, args: Value[]) {
    return newValue(op, this.fn.valueCount++, args, this.block, this.location);
  }
}
