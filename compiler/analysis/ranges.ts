// The range of every value of a function.
//
// A walk of the dominator tree computes each value's range from its arguments, narrowed by the branches and checks
// that lead to it. Walks repeat until the phis of loops hold still; a phi that keeps growing is widened to the limit
// of a word, and two more walks then pull it back to what the loop's exit test allows.
import { AliasClass, Runtime } from "../abi.ts";
import { lowMask, NEGATED, SWAPPED, trailingZeros } from "../ir/arithmetic.ts";
import { asHelper } from "../ir/helpers.ts";
import { emptyTable } from "../ir/inspect.ts";
import type {
  Address,
  Block,
  Branch,
  Callee,
  Condition,
  Instruction,
  IrFunction,
  Phi,
  Range,
  Value,
} from "../ir/ir.ts";
import { Dominators } from "../ir/dominators.ts";
import {
  ANY,
  between,
  binaryRange,
  BOOLEAN,
  exactly,
  intersect,
  isWithin,
  MAX_WORD,
  MIN_WORD,
  narrow,
  rangeOfWidth,
  union,
} from "./range.ts";

/** No object is larger than the largest cartridge. */
export const OBJECT_SIZE: Range = between(0, 0x2000000);

const HEAP_OBJECT: Range = between(0x2000000, 0x3008000, 3);
/** Beyond most loops' bounds, yet so far from the limits of a word that adding a step does not wrap. */
const ROOMY = 1 << 26;
const WALKS_BEFORE_GIVING_UP = 12;

/** `a condition b`. */
export interface Assumption {
  condition: Condition;
  a: Value;
  b: Value;
}

/** During each call, `Ranges.of` answers for that point of the function. */
export interface RangeVisitor {
  /** After the block's phis, with the condition of its only way in other than back edges, if it has one. */
  enter?(block: Block, assumption: Assumption | undefined): void;
  /** After the instruction's own range is known, and before a check's condition is assumed. */
  instruction?(instruction: Instruction): void;
  exit?(block: Block): void;
  /** For each way out of the block, with its condition assumed. */
  edge?(from: Block, to: Block, assumption: Assumption | undefined): void;
  /** After all the blocks that this one dominates. */
  leave?(block: Block): void;
}

export class Ranges {
  readonly dominators: Dominators;
  private readonly known: (Range | undefined)[];
  /** For each phi, the union of what its edges brought during the current walk. */
  private arriving: (Range | undefined)[] = [];
  /** For each phi of a loop, what its back edges are taken to bring. */
  private readonly assumed = new Map<Phi, Range>();
  private readonly lookUp = (value: Value): Range => this.of(value);
  private readonly undo: [Value, Range | undefined][] = [];

  constructor(fn: IrFunction, dominators = Dominators.of(fn)) {
    this.dominators = dominators;
    this.known = emptyTable(fn.valueCount);
    const cyclic = dominators.order.flatMap((block) =>
      block.predecessors.some((from) => dominators.indexOf(from) >= dominators.indexOf(block)) ? block.phis : [],
    );
    this.solve(cyclic);
  }

  /** Outside a walk: what holds wherever the value is available, provided that it is not moved. */
  of(value: Value): Range {
    const known = this.known[value.id];
    if (known || value.op === "phi") return known ?? ANY;
    const range = rangeFromArguments(value, () => ANY);
    if (!value.block) this.known[value.id] = range;
    return range;
  }

  private solve(cyclic: Phi[]): void {
    for (let walks = 1, growing = true; growing; walks++) {
      this.walk({});
      growing = false;
      for (const phi of cyclic) {
        const held = this.of(phi);
        const arrived = this.arriving[phi.id] ?? held;
        const fits = isWithin(arrived, held);
        // A value that is masked or clamped on its way round shows all of its range on the first walk.
        const settles = walks === 1 && !phi.args.some((arg) => arg.op === "add" && arg.args.includes(phi));
        this.assumed.set(
          phi,
          fits || settles ? union(held, arrived) : walks < WALKS_BEFORE_GIVING_UP ? widen(held, arrived) : ANY,
        );
        if (!fits) growing = true;
      }
    }
    for (let walks = 0; walks < 2; walks++) {
      let shrunk = false;
      for (const phi of cyclic) {
        const arrived = this.arriving[phi.id] ?? ANY;
        if (isWithin(this.of(phi), arrived)) continue;
        this.assumed.set(phi, intersect(this.of(phi), arrived));
        shrunk = true;
      }
      if (!shrunk) break;
      this.walk({});
    }
  }

  walk(visitor: RangeVisitor): void {
    this.arriving = emptyTable(this.known.length);
    const marks: number[] = [];
    this.dominators.walk(
      (block) => {
        marks.push(this.undo.length);
        this.visit(block, visitor);
      },
      (block) => {
        visitor.leave?.(block);
        this.forget(marks.pop() ?? 0);
      },
    );
  }

  private visit(block: Block, visitor: RangeVisitor): void {
    for (const phi of block.phis) {
      const arrived = this.arriving[phi.id] ?? ANY;
      const assumed = this.assumed.get(phi);
      this.known[phi.id] = assumed ? union(assumed, arrived) : arrived;
    }
    const entry = this.soleEntry(block);
    const assumption = entry && edgeAssumption(entry, block);
    if (assumption) this.assume(assumption.condition, assumption.a, assumption.b);
    visitor.enter?.(block, assumption);
    for (const instruction of block.instructions) {
      this.known[instruction.id] = rangeFromArguments(instruction, this.lookUp);
      visitor.instruction?.(instruction);
      if (instruction.op === "check") this.assume(instruction.condition, instruction.args[0], instruction.args[1]);
    }
    visitor.exit?.(block);
    for (const successor of block.successors)
      if (successor.phis.length > 0 || visitor.edge) this.pass(block, successor, visitor);
  }

  /** The one predecessor that is not the end of a back edge. */
  soleEntry(block: Block): Block | undefined {
    if (block.predecessors.length === 1) return block.predecessors[0];
    let entry: Block | undefined;
    for (const from of block.predecessors) {
      if (this.dominators.dominates(block, from)) continue;
      if (entry) return undefined;
      entry = from;
    }
    return entry;
  }

  private pass(from: Block, to: Block, visitor: RangeVisitor): void {
    const mark = this.undo.length;
    const assumption = edgeAssumption(from, to);
    if (assumption) this.assume(assumption.condition, assumption.a, assumption.b);
    visitor.edge?.(from, to, assumption);
    const index = to.predecessors.indexOf(from);
    for (const phi of to.phis) {
      const before = this.arriving[phi.id];
      const passed = this.of(phi.args[index]);
      this.arriving[phi.id] = before ? union(before, passed) : passed;
    }
    this.forget(mark);
  }

  private assume(condition: Condition, a: Value, b: Value): void {
    const left = this.of(a);
    const right = this.of(b);
    this.override(a, narrow(condition, left, right));
    if (b !== a) this.override(b, narrow(SWAPPED[condition], right, left));
  }

  private override(value: Value, range: Range): void {
    if (value.op === "constant" || value.op === "address") return;
    this.undo.push([value, this.known[value.id]]);
    this.known[value.id] = range;
    // What bounds `x + 1` bounds `x` too, unless the bounds wrap.
    if (value.op === "add" && value.args[1].op === "constant") {
      const [operand, { value: offset }] = [value.args[0], value.args[1]];
      if (operand.op === "add") return;
      this.override(operand, intersect(this.of(operand), between(range.min - offset, range.max - offset)));
    }
  }

  private forget(mark: number): void {
    for (let index = this.undo.length - 1; index >= mark; index--) {
      const [value, range] = this.undo[index];
      this.known[value.id] = range;
    }
    this.undo.length = mark;
  }
}

/** What holds when control passes along an edge. */
export function edgeAssumption(from: Block, to: Block): Assumption | undefined {
  if (from.terminator.op !== "branch") return undefined;
  const { condition, args }: Branch = from.terminator;
  return { condition: from.successors[0] === to ? condition : NEGATED[condition], a: args[0], b: args[1] };
}

/** Tries the bounds that most counters stay within before the limits of a word. */
function widen(old: Range, grown: Range): Range {
  const min =
    grown.min >= old.min ? old.min : [0, -1, -ROOMY, MIN_WORD + 1, MIN_WORD].find((stop) => stop <= grown.min);
  const max = grown.max <= old.max ? old.max : [ROOMY, MAX_WORD - 1, MAX_WORD].find((stop) => stop >= grown.max);
  const lowZeros = lowMask(Math.min(trailingZeros(~(old.zeros & grown.zeros)), 31));
  return between(min ?? MIN_WORD, max ?? MAX_WORD, lowZeros);
}

/** The range of anything but a phi. */
export function rangeFromArguments(value: Exclude<Value, Phi>, of: (argument: Value) => Range): Range {
  switch (value.op) {
    case "constant":
      return exactly(value.value);
    case "address":
      return addressRange(value);
    case "parameter":
      return value.range ?? ANY;
    case "compare":
      return BOOLEAN;
    case "select":
      return union(armRange(value.args, 2, value.condition, of), armRange(value.args, 3, NEGATED[value.condition], of));
    case "load":
      return value.range ?? (value.alias === AliasClass.Header ? OBJECT_SIZE : rangeOfWidth(value.width, value.signed));
    case "call":
      return resultRange(value.callee);
    case "addHigh":
    case "subHigh":
    case "mulHigh":
    case "store":
    case "second":
    case "check":
    case "stackPointer":
    case "directive":
      return ANY;
    default:
      return binaryRange(value.op, of(value.args[0]), of(value.args[1]));
  }
}

/** Of the argument of a `select` that is chosen under `condition`. */
function armRange(args: readonly Value[], index: number, condition: Condition, of: (argument: Value) => Range): Range {
  const [a, b] = args;
  if (args[index] === a) return narrow(condition, of(a), of(b));
  return args[index] === b ? narrow(SWAPPED[condition], of(b), of(a)) : of(args[index]);
}

function resultRange(callee: Callee): Range {
  if (callee.kind === "function") return callee.name === Runtime.allocate ? HEAP_OBJECT : (callee.resultRange ?? ANY);
  return asHelper(callee)?.range ?? ANY;
}

/** Code and data lie between the start of EWRAM and the end of ROM. Assembly may define a symbol as any number. */
function addressRange({ target, offset }: Address): Range {
  if (target.kind === "external") return ANY;
  const zeros = target.kind === "data" ? lowMask(Math.min(trailingZeros(target.alignment), trailingZeros(offset))) : 0;
  return between(0x2000000 + offset, 0xa000000 + offset, zeros);
}
