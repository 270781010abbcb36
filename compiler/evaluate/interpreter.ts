// Runs IR. It is the compile-time evaluator's engine and, in tests, the oracle for passes and code generation.
import type { SourceLocation } from "../../support/diagnostic.ts";
import { AliasClass, Runtime } from "../abi.ts";
import { evaluateWide } from "../ir/arithmetic.ts";
import { readData, writeData } from "../ir/data.ts";
import { asHelper } from "../ir/helpers.ts";
import type { Block, Call, Callee, DataObject, Directive, Instruction, IrFunction, Value, Width } from "../ir/ir.ts";
import { binaryOnWords, holdsOnWords, NeedsConsole, toNumber, type Word } from "./words.ts";

/** The program failed a check or threw. */
export class Panicked extends NeedsConsole {
  readonly text: Word;

  constructor(text: Word) {
    super("panics");
    this.text = text;
  }
}

const DEEPEST_CALL = 1000;

/** A call that has not returned. */
interface Activation {
  readonly frame: Word[];
  /** The second result of each call, by id. */
  readonly seconds: Word[];
  block: Block;
  /** The index of the instruction to go on from. */
  next: number;
}

/** Subclasses supply the world outside the module by overriding the protected methods. */
export class Interpreter {
  /** Instructions that may still run. */
  fuel: number;
  /** The user's line that is running, or that called the library code that is. */
  location: SourceLocation | undefined;

  constructor(fuel: number) {
    this.fuel = fuel;
  }

  /** Returns the result words. `frame` receives each value, by id. Calls nest in a list, not on Node's stack. */
  run(fn: IrFunction, args: readonly Word[], frame: Word[] = []): Word[] {
    const waiting = [this.enter(fn, args, frame)];
    for (;;) {
      const outcome = this.proceed(waiting[waiting.length - 1]);
      if (!Array.isArray(outcome)) {
        if (waiting.push(outcome) > DEEPEST_CALL) throw new NeedsConsole("recurses too deeply");
        continue;
      }
      waiting.pop();
      if (waiting.length === 0) return outcome;
      const caller = waiting[waiting.length - 1];
      receive(caller, caller.block.instructions[caller.next++], outcome);
    }
  }

  private enter(fn: IrFunction, args: readonly Word[], frame: Word[]): Activation {
    frame.length = fn.valueCount;
    for (const parameter of fn.parameters) frame[parameter.id] = args[parameter.index];
    return { frame, seconds: [], block: fn.blocks[0], next: 0 };
  }

  /** Runs until the function returns its results, or calls another. */
  private proceed(active: Activation): Word[] | Activation {
    const { frame, seconds } = active;
    for (let { block, next: at } = active; ; at = 0) {
      const { instructions, terminator } = block;
      if (at === 0) this.fuel -= instructions.length + 1;
      if (this.fuel < 0) throw new NeedsConsole("runs for too long");
      for (; at < instructions.length; at++) {
        const instruction = instructions[at];
        if (instruction.location) this.location = instruction.location;
        if (instruction.op !== "call") {
          frame[instruction.id] = this.execute(instruction, frame, seconds);
          continue;
        }
        const args = instruction.args.map((arg) => read(arg, frame));
        const outcome = this.dispatch(instruction, args);
        if (!Array.isArray(outcome)) {
          active.block = block;
          active.next = at;
          return this.enter(outcome, args, []);
        }
        receive(active, instruction, outcome);
      }
      if (terminator.op === "return") return terminator.args.map((arg) => read(arg, frame));
      const next = successor(block, frame);
      if (next.phis.length > 0) {
        const index = next.predecessors.indexOf(block);
        const passed = next.phis.map((phi) => read(phi.args[index], frame));
        for (let phi = 0; phi < passed.length; phi++) frame[next.phis[phi].id] = passed[phi];
      }
      block = next;
    }
  }

  private execute(instruction: Exclude<Instruction, Call>, frame: Word[], seconds: Word[]): Word {
    const { args } = instruction;
    switch (instruction.op) {
      case "compare":
        return holdsOnWords(instruction.condition, read(args[0], frame), read(args[1], frame)) ? 1 : 0;
      case "select":
        return read(
          args[holdsOnWords(instruction.condition, read(args[0], frame), read(args[1], frame)) ? 2 : 3],
          frame,
        );
      case "addHigh":
      case "subHigh":
      case "mulHigh": {
        const [aLow, aHigh, bLow, bHigh] = args.map((arg) => toNumber(read(arg, frame)));
        return evaluateWide(instruction.op, aLow, aHigh, bLow, bHigh);
      }
      case "load":
        return this.load(read(args[0], frame), instruction.width, instruction.signed, instruction.alias);
      case "store":
        this.store(read(args[0], frame), read(args[1], frame), instruction.width, instruction.alias);
        return 0;
      case "second":
        return seconds[args[0].id];
      case "check":
        if (holdsOnWords(instruction.condition, read(args[0], frame), read(args[1], frame))) return 0;
        throw new Panicked(instruction.message);
      case "stackPointer":
        throw new NeedsConsole("looks at the stack");
      case "directive":
        return this.directive(
          instruction,
          args.map((arg) => read(arg, frame)),
        );
      default:
        return binaryOnWords(instruction.op, read(args[0], frame), read(args[1], frame));
    }
  }

  private dispatch({ callee }: Call, args: Word[]): Word[] | IrFunction {
    if (callee.kind !== "indirect") return this.call(callee, args);
    const code = args.pop();
    if (typeof code !== "object" || code.target.kind === "data") throw new NeedsConsole("calls an unknown address");
    return this.call(code.target, args);
  }

  /** Gives the results, or the function to run for them. */
  protected call(callee: Callee, args: Word[]): Word[] | IrFunction {
    if (callee.kind === "function") return callee;
    if (callee.kind !== "external") throw new NeedsConsole("calls the BIOS");
    const helper = asHelper(callee);
    if (helper) return helper.evaluate(args.map(toNumber));
    if (callee.name === Runtime.copy) this.copy(args[0], args[1], toNumber(args[2]) >>> 0);
    else if (callee.name === Runtime.fill) this.fill(args[0], args[1], toNumber(args[2]) >>> 0, 1);
    else if (callee.name === Runtime.fill16) this.fill(args[0], args[1], toNumber(args[2]) >>> 0, 2);
    else if (callee.name === Runtime.fill32) this.fill(args[0], args[1], toNumber(args[2]) >>> 0, 4);
    else throw new NeedsConsole(callee.name.startsWith("__gbats_log") ? "writes to the log" : "calls assembly code");
    return [];
  }

  protected directive(_directive: Directive, args: Word[]): Word {
    return args[0] ?? 0;
  }

  protected load(from: Word, width: Width, signed: boolean, _alias: number): Word {
    const [data, offset] = this.locate(from, width);
    const word = readData(data, offset, width, signed);
    if (word === undefined) throw new NeedsConsole("makes an unaligned access or reads part of an address");
    return word;
  }

  protected store(to: Word, word: Word, width: Width, alias: number): void {
    const [data, offset] = this.locate(to, width);
    if (offset % width !== 0) throw new NeedsConsole("makes an unaligned access");
    this.willWrite(data);
    const whole = typeof word !== "number" && width === 4;
    writeData(data, offset, width, whole ? { target: word.target, offset: word.offset, alias } : toNumber(word));
  }

  /** Called before each change to an object. */
  protected willWrite(_data: DataObject): void {}

  private locate(address: Word, size: number): [DataObject, number] {
    if (typeof address === "number" || address.target.kind !== "data") throw new NeedsConsole("uses the hardware");
    if (address.offset < 0 || address.offset + size > address.target.bytes.length) {
      throw new NeedsConsole("reaches outside an object");
    }
    return [address.target, address.offset];
  }

  private copy(to: Word, from: Word, size: number): void {
    if (size === 0) return;
    const [source, start] = this.locate(from, size);
    const [target, offset] = this.locate(to, size);
    const moved = pointersWithin(source, start, size);
    if (moved.length > 0 && (offset - start) % 4 !== 0) throw new NeedsConsole("misaligns an address");
    this.prepare(target, offset, size);
    target.bytes.set(source.bytes.subarray(start, start + size), offset);
    for (const [at, pointer] of moved) target.pointers.set(at - start + offset, pointer);
  }

  private fill(to: Word, word: Word, size: number, width: Width): void {
    if (size === 0) return;
    const [target, offset] = this.locate(to, size);
    this.prepare(target, offset, size);
    if (width === 1) target.bytes.fill(toNumber(word), offset, offset + size);
    else
      for (let at = 0; at < size; at += width) this.store({ target, offset: offset + at }, word, width, AliasClass.Any);
  }

  private prepare(target: DataObject, offset: number, size: number): void {
    this.fuel -= size >> 6;
    this.willWrite(target);
    for (const [at] of pointersWithin(target, offset, size)) target.pointers.delete(at);
  }
}

function receive({ frame, seconds }: Activation, { id }: Instruction, results: Word[]): void {
  frame[id] = results[0] ?? 0;
  if (results.length > 1) seconds[id] = results[1];
}

function pointersWithin(data: DataObject, start: number, size: number) {
  const found = [];
  for (let at = start & ~3; data.pointers.size > 0 && at < start + size; at += 4) {
    const pointer = data.pointers.get(at);
    if (!pointer) continue;
    if (at < start || at + 4 > start + size) throw new NeedsConsole("takes part of an address");
    found.push([at, pointer] as const);
  }
  return found;
}

function read(value: Value, frame: Word[]): Word {
  return value.op === "constant" ? value.value : value.op === "address" ? value : frame[value.id];
}

function successor({ terminator, successors }: Block, frame: Word[]): Block {
  const { args } = terminator;
  switch (terminator.op) {
    case "jump":
      return successors[0];
    case "branch":
      return successors[holdsOnWords(terminator.condition, read(args[0], frame), read(args[1], frame)) ? 0 : 1];
    case "switch": {
      const index = terminator.cases[toNumber(read(args[0], frame)) >>> 0] ?? terminator.fallback;
      if (index === undefined) throw new Error("a switch without a fallback is out of range");
      return successors[index];
    }
    case "panic":
      throw new Panicked(read(args[0], frame));
    default:
      throw new NeedsConsole("reaches unreachable code");
  }
}
