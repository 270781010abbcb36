// Translates the body of one wasm function into SSA.
//
// Locals and the results of blocks are variables, which `Variables` turns into phis. Code after a branch out goes into
// a block that nothing reaches and is dropped at the end, so it needs no rules of its own.
import { AliasClass, Runtime } from "../abi.ts";
import { OBJECT_SIZE } from "../analysis/ranges.ts";
import { address, Builder, jump, newBlock, newSwitch, terminate } from "../ir/build.ts";
import type { Block, Callee, External, IrFunction, Pointer, Value } from "../ir/ir.ts";
import { newExit } from "../ir/node.ts";
import { Variables } from "../ir/variables.ts";
import type { Program } from "../program.ts";
import { Cursor, type Signature, type WasmModule, wordsOf } from "./binary.ts";
import { INTRINSICS, lowerPanic } from "./intrinsics.ts";
import { asOneAccess, FIRST_LOAD, FIRST_STORE, LAST_STORE, lowerLoad, lowerStore } from "./memory.ts";
import { NUMERIC_INSTRUCTIONS, PREFIXED, type Words } from "./numeric.ts";

/** A wasm global is either memory or words that never change. */
export type GlobalMeaning = { storage: Pointer; words: number } | { fixed: (number | Pointer)[] };

export interface ModuleContext {
  program: Program;
  wasm: WasmModule;
  callees: (IrFunction | External)[];
  globals: GlobalMeaning[];
  external(name: string): External;
  /** What `unreachable` panics with; absent when checks are off. */
  unreachableMessage: Pointer | undefined;
}

interface Operand {
  words: Words;
  /** Set on the result of `__alias`. */
  alias?: number;
}

interface Label {
  /** Where a branch to it goes. */
  target: Block;
  /** What follows its `end`; for a loop, not the target. */
  after: Block;
  /** The `else` arm of an `if`, until it is reached. */
  otherwise?: Block;
  /** The variables that carry its result. */
  result: number[];
  stackHeight: number;
}

const Op = {
  unreachable: 0x00,
  nop: 0x01,
  block: 0x02,
  loop: 0x03,
  if: 0x04,
  else: 0x05,
  end: 0x0b,
  br: 0x0c,
  brIf: 0x0d,
  brTable: 0x0e,
  return: 0x0f,
  call: 0x10,
  callIndirect: 0x11,
  drop: 0x1a,
  select: 0x1b,
  localGet: 0x20,
  localSet: 0x21,
  localTee: 0x22,
  globalGet: 0x23,
  globalSet: 0x24,
  memorySize: 0x3f,
  memoryGrow: 0x40,
  i32Const: 0x41,
  i64Const: 0x42,
  f32Const: 0x43,
  f64Const: 0x44,
  prefix: 0xfc,
  memoryCopy: PREFIXED + 10,
  memoryFill: PREFIXED + 11,
} as const;
const NO_RESULT = 0x40;

export function translateFunction(context: ModuleContext, fn: IrFunction, signature: Signature, body: number): void {
  new Translator(context, fn, new Cursor(context.program.wasm, body)).run(signature);
}

class Translator {
  private readonly context: ModuleContext;
  private readonly fn: IrFunction;
  private readonly cursor: Cursor;
  private readonly builder: Builder;
  private readonly variables: Variables<number>;
  private variableCount = 0;
  private readonly locals: number[][] = [];
  private readonly stack: Operand[] = [];
  private readonly labels: Label[] = [];

  constructor(context: ModuleContext, fn: IrFunction, cursor: Cursor) {
    this.context = context;
    this.fn = fn;
    this.cursor = cursor;
    this.builder = new Builder(fn, newBlock(fn));
    this.variables = new Variables(fn);
  }

  run(signature: Signature): void {
    const { cursor, builder, fn } = this;
    for (const type of signature.parameters) this.locals.push(this.newVariables(wordsOf(type)));
    this.assign(this.locals.flat(), fn.parameters);
    for (const [count, type] of cursor.list(() => [cursor.unsigned(), cursor.type()] as const)) {
      for (let index = 0; index < count; index++) this.locals.push(this.newVariables(wordsOf(type)));
    }
    this.open(fn.results);
    const { locations } = this.context.program;
    let nextLocation = firstAtOrAfter(locations, cursor.offset);
    while (this.labels.length > 0) {
      while (nextLocation < locations.length && locations[nextLocation].offset <= cursor.offset) {
        builder.location = locations[nextLocation++].location;
      }
      const opcode = cursor.byte();
      this.translate(opcode === Op.prefix ? PREFIXED + cursor.unsigned() : opcode);
    }
    terminate(builder.block, newExit("return", fn.results > 0 ? this.pop() : [], builder.location));
    this.variables.finish();
  }

  private translate(opcode: number): void {
    const { cursor, builder } = this;
    const numeric = NUMERIC_INSTRUCTIONS.get(opcode);
    if (numeric) {
      const second = numeric.operands === 2 ? this.pop(2) : [];
      return this.push(numeric.lower(builder, this.pop(2), second));
    }
    if (opcode >= FIRST_LOAD && opcode <= LAST_STORE) return this.access(opcode);
    switch (opcode) {
      case Op.nop:
        return;
      case Op.drop:
        return void this.pop();
      case Op.i32Const:
      case Op.i64Const:
      case Op.f32Const:
      case Op.f64Const:
        return this.push(cursor.constant(opcode).map((word) => builder.value(word)));
      case Op.localGet:
        return this.push(this.read(this.locals[cursor.unsigned()]));
      case Op.localSet:
        return this.assign(this.locals[cursor.unsigned()], this.pop(2));
      case Op.localTee:
        return this.assign(this.locals[cursor.unsigned()], this.peek());
      case Op.globalGet:
      case Op.globalSet:
        return asOneAccess(this.builder, () => this.global(opcode, this.context.globals[cursor.unsigned()]));
      case Op.select: {
        const [[test], no, yes] = [this.pop(), this.pop(2), this.pop()];
        return this.push(yes.map((word, index) => builder.select("ne", test, 0, word, no[index])));
      }
      case Op.call:
        return this.call(cursor.unsigned());
      case Op.callIndirect: {
        const signature = this.context.wasm.signatures[cursor.unsigned()];
        cursor.unsigned();
        const [code] = this.pop();
        return this.emitCall(
          { kind: "indirect" },
          [...this.popArguments(signature.parameters.length), code],
          signature,
        );
      }
      case Op.memoryCopy:
      case Op.memoryFill: {
        cursor.offset += opcode === Op.memoryCopy ? 2 : 1;
        const routine = this.context.external(opcode === Op.memoryCopy ? Runtime.copy : Runtime.fill);
        return void builder.call(routine, this.popArguments(3), 0);
      }
      // Memory is the whole bus: it has no size in pages, and cannot grow.
      case Op.memorySize:
      case Op.memoryGrow:
        cursor.byte();
        if (opcode === Op.memoryGrow) this.pop();
        return this.push([builder.value(opcode === Op.memoryGrow ? -1 : 0)]);
      default:
        return this.control(opcode);
    }
  }

  private control(opcode: number): void {
    const { cursor, builder, fn } = this;
    switch (opcode) {
      case Op.block:
        return void this.open(this.blockResults());
      case Op.loop: {
        const label = this.open(this.blockResults());
        label.target = newBlock(fn);
        return this.jumpAndContinue(label.target, label.target);
      }
      case Op.if: {
        const [test] = this.pop();
        const label = this.open(this.blockResults());
        const then = newBlock(fn);
        builder.branch("ne", test, 0, then, (label.otherwise = newBlock(fn)));
        builder.block = then;
        return;
      }
      case Op.else:
        return this.finishArm(this.label(0));
      case Op.end: {
        const label = this.label(0);
        if (label.otherwise) this.finishArm(label);
        this.finishArm(label);
        this.labels.pop();
        return this.push(this.read(label.result));
      }
      case Op.br:
      case Op.return: {
        const label = opcode === Op.br ? this.label(cursor.unsigned()) : this.labels[0];
        return this.jumpAndContinue(this.leaveFor(label), this.abandon());
      }
      case Op.brIf: {
        const [test] = this.pop();
        const next = newBlock(fn);
        builder.branch("ne", test, 0, this.leaveFor(this.label(cursor.unsigned())), next);
        builder.block = next;
        return;
      }
      case Op.brTable: {
        const depths = [...cursor.list(() => cursor.unsigned()), cursor.unsigned()];
        const unique = new Map([...new Set(depths)].map((depth, index) => [depth, index]));
        const cases = depths.map((depth) => unique.get(depth) ?? 0);
        const fallback = cases.pop();
        const exit = newSwitch(this.pop()[0], cases, fallback, builder.location);
        terminate(builder.block, exit, ...[...unique.keys()].map((depth) => this.leaveFor(this.label(depth))));
        builder.block = this.abandon();
        return;
      }
      case Op.unreachable: {
        const message = this.context.unreachableMessage;
        if (message) lowerPanic(builder, this.word(message));
        builder.block = this.abandon();
        return;
      }
      default:
        throw new Error(`${fn.name}: unsupported wasm opcode 0x${opcode.toString(16)}`);
    }
  }

  private blockResults(): number {
    if (this.cursor.bytes[this.cursor.offset] !== NO_RESULT) return wordsOf(this.cursor.type());
    this.cursor.offset++;
    return 0;
  }

  private open(results: number): Label {
    const after = newBlock(this.fn);
    const label = { target: after, after, result: this.newVariables(results), stackHeight: this.stack.length };
    this.labels.push(label);
    return label;
  }

  private label(depth: number): Label {
    return this.labels[this.labels.length - 1 - depth];
  }

  /** Passes the result to a label, and gives the block to go to. */
  private leaveFor(label: Label): Block {
    if (label.target === label.after) this.assign(label.result, this.peek());
    return label.target;
  }

  private finishArm(label: Label): void {
    this.assign(label.result, this.peek());
    this.stack.length = label.stackHeight;
    this.jumpAndContinue(label.after, label.otherwise ?? label.after);
    label.otherwise = undefined;
  }

  private jumpAndContinue(target: Block, next: Block): void {
    jump(this.builder.block, target, this.builder.location);
    this.builder.block = next;
  }

  /** A block for code that cannot run. */
  private abandon(): Block {
    this.stack.length = this.label(0).stackHeight;
    return newBlock(this.fn);
  }

  private access(opcode: number): void {
    const alignment = 2 ** this.cursor.unsigned();
    const offset = this.cursor.unsigned();
    const value = opcode >= FIRST_STORE ? this.pop(2) : undefined;
    const alias = this.stack.at(-1)?.alias ?? AliasClass.Any;
    const access = { address: this.builder.binary("add", this.pop()[0], offset), alignment, alias };
    if (value) return asOneAccess(this.builder, () => lowerStore(this.builder, opcode, access, value));
    const words = asOneAccess(this.builder, () => lowerLoad(this.builder, opcode, access));
    if (words[0].op === "load" && this.context.program.lengthClasses.has(alias)) words[0].range = OBJECT_SIZE;
    this.push(words);
  }

  private global(opcode: number, global: GlobalMeaning): void {
    if ("fixed" in global) return this.push(global.fixed.map((word) => this.word(word)));
    const { builder } = this;
    const words = Array.from({ length: global.words }, (_, index) =>
      address(this.fn, global.storage.target, 4 * index),
    );
    if (opcode === Op.globalGet) return this.push(words.map((word) => builder.load(word, 4, false, AliasClass.Any)));
    const value = this.pop(2);
    words.forEach((word, index) => builder.store(word, value[index], 4, AliasClass.Any));
  }

  private call(index: number): void {
    const callee = this.context.callees[index];
    const { signature } = this.context.wasm.functions[index];
    const args = this.popArguments(signature.parameters.length);
    if (callee.kind === "function") return this.emitCall(callee, args, signature);
    if (callee.name === "__alias") {
      // A class that is not a constant can only be honoured by assuming the worst.
      const alias = args[1].op === "constant" ? args[1].value : AliasClass.Volatile;
      return void this.stack.push({ words: [args[0]], alias });
    }
    const intrinsic = INTRINSICS.get(callee.name);
    if (!intrinsic) return this.emitCall(callee, args, signature);
    this.push(intrinsic(this.builder, args).slice(0, wordsOf(...signature.results)));
  }

  private emitCall(callee: Callee, args: Value[], signature: Signature): void {
    const results = wordsOf(...signature.results);
    const call = this.builder.call(callee, args, results);
    this.push(results === 2 ? [call, this.builder.second(call)] : results === 1 ? [call] : []);
  }

  private word(word: number | Pointer): Value {
    return typeof word === "number" ? this.builder.value(word) : address(this.fn, word.target, word.offset);
  }

  private newVariables(count: number): number[] {
    return Array.from({ length: count }, () => this.variableCount++);
  }

  private assign(variables: number[], words: Words): void {
    variables.forEach((variable, index) => this.variables.write(variable, this.builder.block, words[index]));
  }

  private read(variables: number[]): Words {
    return variables.map((variable) => this.variables.read(variable, this.builder.block));
  }

  private push(words: Words): void {
    if (words.length > 0) this.stack.push({ words });
  }

  /** Code that cannot run may take more than the stack holds; it gets `missing` words of zero. */
  private pop(missing = 1): Words {
    const operand = this.stack.length > (this.labels.at(-1)?.stackHeight ?? 0) ? this.stack.pop() : undefined;
    return operand?.words ?? Array.from({ length: missing }, () => this.builder.value(0));
  }

  private peek(): Words {
    const top = this.stack.length > this.label(0).stackHeight ? this.stack.at(-1) : undefined;
    return top?.words ?? [this.builder.value(0), this.builder.value(0)];
  }

  private popArguments(count: number): Value[] {
    return Array.from({ length: count }, () => this.pop())
      .reverse()
      .flat();
  }
}

function firstAtOrAfter(locations: Program["locations"], offset: number): number {
  let low = 0;
  for (let high = locations.length; low < high;) {
    const middle = (low + high) >> 1;
    if (locations[middle].offset < offset) low = middle + 1;
    else high = middle;
  }
  return low;
}
