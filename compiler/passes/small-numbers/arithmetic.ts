// Rewrites a piece of speculate.ts as 32-bit arithmetic.
//
// A result is kept as a plain word, with its bounds, and is tested for being small only if something takes it for the
// upper word of a number. An operand is tested only if the word that it gives could otherwise be wrong.
import { addTo } from "../../../support/lists.ts";
import { LARGEST_STEP, SMALL } from "../../abi.ts";
import { mayOverlap } from "../../analysis/memory-access.ts";
import { MAX_WORD, MIN_WORD } from "../../analysis/range.ts";
import { Ranges } from "../../analysis/ranges.ts";
import { isUnsigned } from "../../ir/arithmetic.ts";
import { Builder, jump, newBlock } from "../../ir/build.ts";
import { splitBlock } from "../../ir/edit.ts";
import { findUsers, isConstant, isPure, isVolatile, operationOf, type User } from "../../ir/inspect.ts";
import type { Block, Branch, Condition, Instruction, IrFunction, Range, Value } from "../../ir/ir.ts";
import type { WideOperation } from "../../program.ts";
import { isSameMemory } from "../redundant-accesses.ts";

/** The squares of four such numbers add up within a word, and ARM can hold it in an instruction. */
const LARGEST_FACTOR = 0x5a00;
const LEAVING = 1e-4;

/** The true value of a number. */
interface Exact {
  readonly word: Value;
  readonly min: number;
  readonly max: number;
  /** A phi that is known to be 0, and which saves a move where the number's lower word goes back into it. */
  readonly zero: Value | undefined;
}

/** The lower and the upper word. */
type Wide = readonly [Value, Value];

export function canRepeat(instruction: Instruction): boolean {
  return instruction.op === "check" || (instruction.op === "load" ? !isVolatile(instruction) : isPure(instruction));
}

function sizeOfExact({ min, max }: Exact): number {
  return Math.max(-min, max);
}

function isSmall({ min, max }: Pick<Range, "min" | "max">): boolean {
  return min >= -SMALL && max < SMALL;
}

function fitsWord(min: number, max: number): boolean {
  return min >= MIN_WORD && max <= MAX_WORD;
}

export class SmallArithmetic extends Builder {
  private readonly ranges: Ranges;
  private readonly users: (User[] | undefined)[];
  /** By upper word, what each piece has found. That holds in the pieces that it dominates. */
  private readonly facts = new Map<Value, { piece: Block; exact: Exact }[]>();
  private piece: Block;
  private way: Block;
  /** The operands that this piece has found to be small. */
  private tested: Wide[] = [];

  constructor(fn: IrFunction, ranges: Ranges) {
    super(fn, fn.blocks[0]);
    this.ranges = ranges;
    this.users = findUsers(fn);
    this.piece = this.way = this.block;
  }

  /** `way` leads to the piece's copy. The pieces must come in reverse postorder. */
  rewrite(piece: Block, way: Block): void {
    const instructions = piece.instructions.splice(0);
    const end = splitBlock(this.fn, piece, 0);
    [this.piece, this.way, this.block, this.tested] = [piece, way, piece, []];
    const own = new Set<User>(instructions);
    const blocks = new Set<Block>();
    const effects: Instruction[] = [];
    for (const instruction of instructions) {
      this.location = instruction.location;
      const operation = operationOf(instruction);
      if (operation) this.replace(instruction, operation, own);
      else if (!instruction.replacement && !this.storesZeroAgain(instruction, own, effects)) {
        instruction.block = this.block;
        this.block.instructions.push(instruction);
        if (effects.length === 0 && instruction.op === "check") blocks.add(this.block);
        if (!canRepeat(instruction)) effects.push(instruction);
      }
    }
    jump(this.block, end);
    // The word for `undefined` is not small, and the copy has the same check.
    const isImplied = (check: Instruction): boolean =>
      check.op === "check" &&
      check.condition === "ne" &&
      isConstant(check.args[1], MIN_WORD) &&
      this.tested.some(([, upper]) => upper === check.args[0]);
    for (const block of blocks) block.instructions = block.instructions.filter((each) => !isImplied(each));
  }

  /** Whether it stores a result's lower word over that of a small operand. */
  private storesZeroAgain(store: Instruction, own: ReadonlySet<User>, earlier: readonly Instruction[]): boolean {
    if (store.op !== "store" || !own.has(store.args[1] as User) || !operationOf(store.args[1] as User)) return false;
    return (
      isConstant(store.args[1].replacement!, 0) &&
      this.tested.some(([lower]) => lower.op === "load" && own.has(lower) && isSameMemory(lower, store)) &&
      earlier.every((effect) => effect.op === "store" && !mayOverlap(effect, store))
    );
  }

  private replace(call: Value, operation: WideOperation, own: ReadonlySet<User>): void {
    const { args } = call;
    const [a, b]: Wide[] = [
      [args[0], args[1]],
      [args[2], args[3]],
    ];
    if (operation === "toWord") call.replacement = this.exact(a).word;
    else if (operation === "isLess" || operation === "isEqual")
      call.replacement = this.order(operation === "isLess" ? "lt" : "eq", a, b);
    else {
      const uses = this.users[call.id] ?? [];
      const upper = uses.find((user) => user.op === "second");
      const others = [...uses, ...((upper && this.users[upper.id]) ?? [])].filter((user) => user !== upper);
      const takesWord = (user: User): boolean =>
        operationOf(user) ? own.has(user) && takesWide(user, call, upper) : this.onlyCompares(user, call, upper);
      const result = this.compute(operation, args, a, b);
      const exact = others.every(takesWord) ? result : this.within(result, SMALL);
      call.replacement = this.value(0);
      for (const user of uses)
        if (user.op === "phi" && exact.zero) user.args = user.args.map((arg) => (arg === call ? exact.zero! : arg));
      if (!upper) return;
      upper.replacement = exact.word;
      this.learn(upper, exact);
    }
  }

  /** A comparison with a small number comes out the same for the value and for the upper word. */
  private onlyCompares(user: User, lower: Value, upper: Value | undefined): boolean {
    if (user.op !== "compare" && user.op !== "branch" && user.op !== "check" && user.op !== "select") return false;
    const [left, right, ...chosen] = user.args;
    if (user.args.includes(lower) || chosen.includes(upper!) || left === right) return false;
    const other = this.ranges.of(left === upper ? right : left);
    return isSmall(other) && (other.min >= 0 || !isUnsigned(user.condition));
  }

  private compute(operation: WideOperation, args: readonly Value[], a: Wide, b: Wide): Exact {
    switch (operation) {
      case "ofLong":
        this.leaveUnless("eq", args[1], this.binary("sar", args[0], 31));
        return this.plain(args[0]);
      case "ofWord":
        return this.plain(args[0]);
      case "step": {
        const { word, min, max } = this.plain(args[2]);
        return this.step("add", a, {
          word,
          min: Math.max(min, -LARGEST_STEP),
          max: Math.min(max, LARGEST_STEP),
          zero: undefined,
        });
      }
      case "sum":
      case "difference": {
        const op = operation === "sum" ? "add" : "sub";
        const [left, right] = [this.known(a), this.known(b)];
        if (right && sizeOfExact(right) <= LARGEST_STEP) return this.step(op, a, right);
        if (left && sizeOfExact(left) <= LARGEST_STEP && op === "add") return this.step(op, b, left);
        const [x, y] = [this.exact(a), this.exact(b)];
        return this.sum(op, x, y) ?? this.sum(op, this.small(a), this.small(b))!;
      }
      case "product":
        return this.product(a, b);
      case "remainder":
      case "remainderOfSizes": {
        const [x, y] = [this.exact(a), this.exact(b)];
        if (y.min <= 0 && y.max >= 0) this.leaveUnless("ne", y.word, 0);
        const most = Math.max(sizeOfExact(y) - 1, 0);
        const isSigned = operation === "remainder" && (x.min < 0 || y.min < 0);
        const word = this.binary(isSigned ? "rems" : "remu", x.word, y.word);
        return { word, min: isSigned ? -most : 0, max: most, zero: x.zero };
      }
      case "size": {
        const x = this.exact(a).min > MIN_WORD ? this.exact(a) : this.small(a);
        const word = this.select("lt", x.word, 0, this.binary("sub", 0, x.word), x.word);
        return { word, min: 0, max: sizeOfExact(x), zero: x.zero };
      }
      default: {
        const [x, y] = [this.exact(a), this.exact(b)];
        const pick = operation === "least" ? Math.min : Math.max;
        const word = this.select(operation === "least" ? "lt" : "gt", x.word, y.word, x.word, y.word);
        return { word, min: pick(x.min, y.min), max: pick(x.max, y.max), zero: x.zero ?? y.zero };
      }
    }
  }

  private sum(op: "add" | "sub", x: Exact, y: Exact): Exact | undefined {
    const [min, max] = op === "add" ? [x.min + y.min, x.max + y.max] : [x.min - y.max, x.max - y.min];
    if (min < 0 && !fitsWord(min, max)) return undefined;
    const word = this.binary(op, x.word, y.word);
    // What cannot be negative has overflowed just if it seems to be.
    if (max > MAX_WORD) this.leaveUnless("ge", word, 0);
    return { word, min, max: Math.min(max, MAX_WORD), zero: x.zero ?? y.zero };
  }

  /** One test does for both: if the result is small, so was the operand. */
  private step(op: "add" | "sub", a: Wide, step: Exact): Exact {
    const known = this.known(a);
    if (known) return this.sum(op, known, step) ?? this.sum(op, this.small(a), step)!;
    const word = this.binary(op, a[1], step.word);
    const result = this.within({ word, min: MIN_WORD, max: MAX_WORD, zero: zeroOf(a) }, SMALL);
    this.note(a, { word: a[1], min: -SMALL, max: SMALL - 1, zero: zeroOf(a) });
    return result;
  }

  private product(a: Wide, b: Wide): Exact {
    const sizes = [a, b].map((side) => this.known(side)).map((known) => (known ? sizeOfExact(known) : Infinity));
    const lesser = Math.max(Math.min(...sizes), 1);
    const limit = lesser <= LARGEST_FACTOR ? SMALL / 2 ** Math.ceil(Math.log2(lesser)) : LARGEST_FACTOR;
    const fits = sizes[0] * sizes[1] <= MAX_WORD;
    const [x, y] = [a, b].map((side, index) =>
      fits || (sizes[index] <= LARGEST_FACTOR && sizes[index] <= lesser) ? this.known(side)! : this.small(side, limit),
    );
    const corners = [x.min * y.min, x.min * y.max, x.max * y.min, x.max * y.max];
    const min = x.word === y.word ? 0 : Math.min(...corners);
    return { word: this.binary("mul", x.word, y.word), min, max: Math.max(...corners), zero: x.zero ?? y.zero };
  }

  /** The upper word of any number compares rightly with a small one. */
  private order(condition: Condition, a: Wide, b: Wide): Value {
    const [x, y] = [this.known(a), this.known(b)];
    if (x && y) return this.compare(condition, x.word, y.word);
    return x ? this.compare(condition, this.small(a).word, b[1]) : this.compare(condition, a[1], this.small(b).word);
  }

  private plain(word: Value): Exact {
    const { min, max } = this.ranges.of(word);
    return { word, min, max, zero: undefined };
  }

  private known([, upper]: Wide): Exact | undefined {
    const { dominators } = this.ranges;
    const fact = this.facts.get(upper)?.findLast(({ piece }) => dominators.dominates(piece, this.piece));
    return fact?.exact ?? (isSmall(this.ranges.of(upper)) ? this.plain(upper) : undefined);
  }

  private exact(wide: Wide): Exact {
    return this.known(wide) ?? this.small(wide);
  }

  /** From `-limit` up to, but without, `limit`. */
  private small(wide: Wide, limit = SMALL): Exact {
    const known = this.known(wide);
    const exact = this.within(known ?? { word: wide[1], min: MIN_WORD, max: MAX_WORD, zero: zeroOf(wide) }, limit);
    if (known) this.learn(wide[1], exact);
    else this.note(wide, exact);
    return exact;
  }

  private note(wide: Wide, exact: Exact): void {
    this.tested.push(wide);
    this.learn(wide[1], exact);
  }

  private learn(upper: Value, exact: Exact): void {
    addTo(this.facts, upper, { piece: this.piece, exact });
  }

  private within({ word, min, max, zero }: Exact, limit: number): Exact {
    if (max >= limit && min >= 0) this.leaveUnless("ltu", word, limit);
    else if (max >= limit || min < -limit) {
      if (limit < SMALL) this.leaveUnless("ltu", this.binary("add", word, limit), 2 * limit);
      else this.leaveUnless("ge", this.binary("xor", word, this.binary("shl", word, 1)), 0);
    }
    return { word, min: Math.max(min, -limit), max: Math.min(max, limit - 1), zero };
  }

  private leaveUnless(condition: Condition, a: Value, b: Value | number): void {
    const next = newBlock(this.fn);
    next.frequency = this.piece.frequency;
    this.branch(condition, a, b, next, this.way);
    (this.block.terminator as Branch).probability = 1 - LEAVING;
    this.block = next;
  }
}

function zeroOf([lower]: Wide): Value | undefined {
  return lower.op === "phi" ? lower : undefined;
}

/** Whether an operation takes the two words as one of its numbers, and in no other way. */
function takesWide(call: User, lower: Value, upper: Value | undefined): boolean {
  const { args } = call;
  if (operationOf(call) === "ofWord" || operationOf(call) === "ofLong") return false;
  return args.every((arg, index) => (index % 2 === 0 ? arg !== upper : arg === upper || args[index - 1] !== lower));
}
