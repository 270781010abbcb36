// Runs the top-level code at build time, statement by statement, for as long as it needs no console.
//
// What the finished statements leave in memory becomes the initial data. The statement that cannot finish is undone,
// and the game starts there.
import { fail } from "../../support/diagnostic.ts";
import { AliasClass, HEADER_SIZE, PLACE_REGIONS, Runtime, STRING_CLASS_ID } from "../abi.ts";
import { address, constant, jump, newBlock } from "../ir/build.ts";
import { assertionText, classIdOf, newManagedData } from "../ir/data.ts";
import { applyReplacements, sortBlocks, splitBlock } from "../ir/edit.ts";
import { blockOf, callsIn } from "../ir/inspect.ts";
import type { Callee, DataObject, Directive, IrFunction, Module, Width } from "../ir/ir.ts";
import { inlineCalls } from "../ir/inline-call.ts";
import { Interpreter } from "./interpreter.ts";
import { NeedsConsole, toNumber, type Word } from "./words.ts";

/** IR instructions for all the top-level code together. */
export const EVALUATION_STEPS = 100_000_000;
/** The size of the largest cartridge. */
const LARGEST_OBJECT = 0x2000000;
const MOST_OBJECTS = 1_000_000;

export function evaluateTopLevel(module: Module): void {
  const [main] = module.functions;
  for (;;) {
    const calls = callsIn(main).filter(({ callee }) => callee.kind === "function" && callee.hints.topLevel);
    if (calls.length === 0) break;
    inlineCalls(main, calls);
  }
  const steps = main.blocks.flatMap((block) => block.instructions.filter(isStep));
  const evaluator = new Evaluator(module, steps[steps.length - 1]);
  const frame: Word[] = [];
  try {
    evaluator.run(main, [], frame);
  } catch (error) {
    if (!(error instanceof NeedsConsole)) throw error;
    if (evaluator.step !== evaluator.lastStep)
      module.interruption = { reason: error.message, location: evaluator.location };
    evaluator.undoStep();
  }
  resumeAt(main, evaluator.step ?? steps[0], frame);
}

function isStep(instruction: { op: string; name?: string }): instruction is Directive {
  return instruction.op === "directive" && instruction.name === "step";
}

function resumeAt(main: IrFunction, step: Directive, frame: Word[]): void {
  const block = blockOf(step);
  const rest = splitBlock(main, block, block.instructions.indexOf(step));
  const earlier = main.blocks;
  main.blocks = [];
  jump(newBlock(main), rest);
  main.blocks = [...main.blocks, ...earlier];
  sortBlocks(main);
  const remaining = new Set(main.blocks);
  for (const skipped of earlier.filter((other) => !remaining.has(other))) {
    for (const value of [...skipped.phis, ...skipped.instructions]) {
      const word = frame[value.id] ?? 0;
      value.replacement = typeof word === "number" ? constant(main, word) : address(main, word.target, word.offset);
    }
  }
  for (const kept of main.blocks) kept.instructions = kept.instructions.filter((instruction) => !isStep(instruction));
  applyReplacements(main);
}

class Evaluator extends Interpreter {
  /** The start of the statement that is running. */
  step: Directive | undefined;
  /** Stands before the call of `main`. */
  readonly lastStep: Directive;
  private readonly module: Module;
  /** Objects as they were before this statement changed them. */
  private readonly saved = new Map<DataObject, DataObject>();
  private readonly created = new Set<DataObject>();

  constructor(module: Module, lastStep: Directive) {
    super(EVALUATION_STEPS);
    this.module = module;
    this.lastStep = lastStep;
  }

  undoStep(): void {
    for (const [data, before] of this.saved) Object.assign(data, before);
  }

  protected override willWrite(data: DataObject): void {
    if (data.constant) throw new NeedsConsole("writes to a constant");
    this.save(data);
  }

  private save(data: DataObject): void {
    if (this.created.has(data) || this.saved.has(data)) return;
    this.fuel -= data.bytes.length >> 8;
    this.saved.set(data, { ...data, bytes: data.bytes.slice(), pointers: new Map(data.pointers) });
  }

  protected override store(to: Word, word: Word, width: Width, alias: number): void {
    super.store(to, word, width, alias === AliasClass.Volatile ? AliasClass.Any : alias);
  }

  protected override call(callee: Callee, args: Word[]): Word[] | IrFunction {
    if (callee.kind === "function" && callee.name === Runtime.placeInSingles) return [-1];
    if (callee.kind !== "function" || callee.name !== Runtime.allocate) return super.call(callee, args);
    const size = toNumber(args[0]) >>> 0;
    if (size > LARGEST_OBJECT || this.created.size > MOST_OBJECTS) throw new NeedsConsole("needs too much memory");
    this.fuel -= size >> 2;
    const target = newManagedData("", size, toNumber(args[1]));
    target.location = this.location;
    this.created.add(target);
    return [{ target, offset: HEADER_SIZE }];
  }

  protected override directive(directive: Directive, args: Word[]): Word {
    switch (directive.name) {
      case "step":
        this.finishStep();
        this.step = directive;
        if (directive === this.lastStep) throw new NeedsConsole("is done");
        return 0;
      case "place":
        this.place(args[0], PLACE_REGIONS[toNumber(args[1])]);
        return args[0];
      case "constantCheck":
      case "staticAssert":
        if (args[0] === 0) fail(assertionText(args[1]), undefined, this.location);
        return 0;
      case "readOnly":
      case "pin":
        return args[0];
    }
  }

  /** Keeps the new objects that older ones point to, and names each after the path to it. */
  private finishStep(): void {
    const holders = [...this.saved.keys()];
    for (const holder of holders) {
      for (const { target } of holder.pointers.values()) {
        if (target.kind !== "data" || !this.created.delete(target)) continue;
        target.name = `${holder.name.replace(/\.\d+$/, "")}.${this.module.data.length}`;
        target.constant = classIdOf(target) === STRING_CLASS_ID;
        this.module.data.push(target);
        holders.push(target);
      }
    }
    this.saved.clear();
    this.created.clear();
  }

  /** Moves an object with all that it points to, except constants and what has been placed already. */
  private place(object: Word, region: (typeof PLACE_REGIONS)[number]): void {
    if (typeof object === "number" || object.target.kind !== "data") return;
    const found = new Set([object.target]);
    for (const data of found) {
      this.save(data);
      data.region = region;
      data.location ??= this.location;
      for (const { target } of data.pointers.values()) {
        if (target.kind === "data" && !target.region && (!target.constant || data.constant)) found.add(target);
      }
    }
  }
}
