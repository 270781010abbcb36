// Folds constants, applies identities and shares equal values, in one walk of the dominator tree.
//
// Each instruction is taken out of its block and appended again through the rules. What a rule builds passes through
// the rules too, so the results need no second walk.
import { Dominators } from "../ir/dominators.ts";
import { ANY, union } from "../analysis/range.ts";
import { rangeFromArguments } from "../analysis/ranges.ts";
import { isCommutative } from "../ir/arithmetic.ts";
import { address, Builder } from "../ir/build.ts";
import {
  detach,
  keepOnlySuccessor,
  removeTrivialPhis,
  resolve,
  resolveAll,
  soleArgument,
  sortBlocks,
} from "../ir/edit.ts";
import { asHelper } from "../ir/helpers.ts";
import { blockOf, constantsOf, emptyTable, isConstant, isPure } from "../ir/inspect.ts";
import type { Block, Call, Check, Instruction, IrFunction, Range, Value } from "../ir/ir.ts";
import { newExit } from "../ir/node.ts";
import { simplifyLoad, simplifyStore } from "./accesses.ts";
import { type Rewriter, simplifyBinary, simplifyWide } from "./algebra.ts";
import { simplifySelect, simplifyTest } from "./conditions.ts";
import { simplifyFloat } from "./floats.ts";

/** Returns whether a phi has gone after its uses were visited, so that a second run may find more. */
export function simplify(fn: IrFunction): boolean {
  new Simplifier(fn).run();
  sortBlocks(fn);
  return removeTrivialPhis(fn);
}

class Simplifier extends Builder implements Rewriter {
  private readonly dominators: Dominators;
  /** The latest instruction with each hash. */
  private readonly numbered = new Map<number, Instruction>();
  private readonly ranges: (Range | undefined)[];
  /** The second word of each call that has been folded. */
  private readonly seconds = new Map<Value, Value>();
  /** A check that always fails has ended the block. */
  private ended = false;

  constructor(fn: IrFunction) {
    super(fn, fn.blocks[0]);
    this.dominators = Dominators.of(fn);
    this.ranges = emptyTable(fn.valueCount);
  }

  run(): void {
    this.dominators.walk(
      (block) => this.visit(block),
      () => {},
    );
  }

  readonly range = (value: Value): Range =>
    this.ranges[value.id] ??
    (value.op === "phi" || value.block ? ANY : (this.ranges[value.id] = rangeFromArguments(value, this.range)));

  private visit(block: Block): void {
    const position = this.dominators.indexOf(block);
    this.block = block;
    this.ended = false;
    if (position > 0 && block.predecessors.every((from) => this.dominators.indexOf(from) >= position))
      return this.disconnect();
    if (block.phis.length > 0) this.simplifyPhis(block);
    const instructions = block.instructions;
    block.instructions = [];
    for (const instruction of instructions) {
      this.location = instruction.location;
      let result = instruction.op === "second" ? this.seconds.get(instruction.args[0]) : undefined;
      resolveAll(instruction.args);
      result ??= this.append(instruction);
      if (result !== instruction) instruction.replacement = result;
      if (this.ended) return;
    }
    this.location = block.terminator.location;
    resolveAll(block.terminator.args);
    this.simplifyExit(block);
  }

  private disconnect(): void {
    for (const successor of this.block.successors) detach(this.block, successor);
    this.block.successors = [];
  }

  private simplifyPhis(block: Block): void {
    const seen = new Map<string, Value>();
    for (const phi of block.phis) {
      resolveAll(phi.args);
      const key = phi.args.map((arg) => (arg === phi ? -1 : arg.id)).join();
      phi.replacement ??= soleArgument(phi) ?? seen.get(key);
      if (phi.replacement) continue;
      seen.set(key, phi);
      this.ranges[phi.id] = phi.args.map(this.range).reduce(union);
    }
  }

  override append(instruction: Instruction): Value {
    const simpler = this.rewrite(instruction);
    if (simpler) return resolve(simpler);
    const range = rangeFromArguments(instruction, this.range);
    if (range.min === range.max && isPure(instruction)) return this.value(range.min);
    if (instruction.op === "check" || isPure(instruction)) {
      const hash = hashOf(instruction);
      const earlier = this.numbered.get(hash);
      if (earlier && isSame(earlier, instruction) && this.dominators.dominates(blockOf(earlier), this.block))
        return earlier;
      this.numbered.set(hash, instruction);
    }
    this.ranges[instruction.id] = range;
    const call = instruction.args[0];
    if (instruction.op === "second" && call.op === "call") {
      // It stays right behind its call, also when that has turned out to be an earlier one.
      const { instructions } = (instruction.block = blockOf(call));
      instructions.splice(instructions.lastIndexOf(call) + 1, 0, instruction);
    } else {
      this.block.instructions.push(instruction);
    }
    return instruction;
  }

  /** An instruction without a result is dropped by returning any value. */
  private rewrite(instruction: Instruction): Value | undefined {
    switch (instruction.op) {
      case "compare": {
        const outcome = simplifyTest(this, instruction);
        if (outcome !== undefined) return this.value(Number(outcome));
        const [a, b] = instruction.args;
        return instruction.condition === "ne" && isConstant(b, 0) && (this.range(a).zeros | 1) === -1 ? a : undefined;
      }
      case "select":
        return simplifySelect(this, instruction);
      case "addHigh":
      case "subHigh":
      case "mulHigh":
        return simplifyWide(this, instruction);
      case "load":
        return simplifyLoad(this, instruction);
      case "store":
        return void simplifyStore(this, instruction);
      case "call":
        return this.simplifyCall(instruction);
      case "check":
        return this.simplifyCheck(instruction);
      case "directive": {
        const [ok] = instruction.args;
        const asserts = instruction.name === "constantCheck" || instruction.name === "staticAssert";
        return asserts && ok.op === "constant" && ok.value !== 0 ? ok : undefined;
      }
      case "second":
      case "stackPointer":
        return undefined;
      default:
        return simplifyBinary(this, instruction);
    }
  }

  private simplifyCall(call: Call): Value | undefined {
    const code = call.args.at(-1);
    if (
      call.callee.kind === "indirect" &&
      code?.op === "address" &&
      code.offset === 0 &&
      code.target.kind === "function"
    ) {
      const { target } = code;
      if (target.parameters.length < call.args.length && target.results >= call.results) {
        call.callee = target;
        call.results = target.results;
        call.args.length = target.parameters.length;
      }
    }
    const helper = asHelper(call.callee);
    const words = helper && constantsOf(call.args);
    const results = words
      ? helper.evaluate(words).map((word) => this.value(word))
      : helper && simplifyFloat(this, call);
    if (results?.[1]) this.seconds.set(call, results[1]);
    return results?.[0];
  }

  private simplifyCheck(check: Check): Value | undefined {
    const outcome = simplifyTest(this, check);
    if (outcome === false) {
      const message = address(this.fn, check.message.target, check.message.offset);
      this.disconnect();
      this.block.terminator = newExit("panic", [message], check.location);
      this.ended = true;
    }
    return outcome === undefined ? undefined : this.value(0);
  }

  private simplifyExit(block: Block): void {
    const exit = block.terminator;
    if (exit.op === "branch") {
      const outcome = simplifyTest(this, exit);
      if (outcome !== undefined) keepOnlySuccessor(block, block.successors[outcome ? 0 : 1]);
    } else if (exit.op === "switch") {
      const [index] = exit.args;
      const known = index.op === "constant" ? (exit.cases[index.value] ?? exit.fallback ?? 0) : undefined;
      if (known !== undefined || block.successors.length === 1) keepOnlySuccessor(block, block.successors[known ?? 0]);
    }
  }
}

/** The same for both orders of a commutative operation's arguments. */
function hashOf(instruction: Instruction): number {
  const { op, args } = instruction;
  const detail = detailOf(instruction);
  let hash = 0;
  for (let index = 0; index < op.length; index++) hash = Math.imul(hash, 31) + op.charCodeAt(index);
  for (let index = 0; index < detail.length; index++) hash = Math.imul(hash, 31) + detail.charCodeAt(index);
  const weight = isCommutative(op) ? 1 : 33;
  for (const { id } of args) hash = Math.imul(hash, weight) + Math.imul(id + 1, (Math.imul(id, 0x9e3779b1) >>> 9) | 1);
  return hash & 0x3fffffff;
}

function detailOf(instruction: Instruction): string {
  if (instruction.op === "compare" || instruction.op === "select" || instruction.op === "check")
    return instruction.condition;
  return instruction.op === "call" && "name" in instruction.callee ? instruction.callee.name : "";
}

function isSame(a: Instruction, b: Instruction): boolean {
  if (a.op !== b.op || detailOf(a) !== detailOf(b)) return false;
  return (
    a.args.every((arg, index) => arg === b.args[index]) ||
    (isCommutative(a.op) && a.args[0] === b.args[1] && a.args[1] === b.args[0])
  );
}
