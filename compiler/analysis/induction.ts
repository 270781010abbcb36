// The counters of loops, their exit tests, and values that are linear in them. Requires `prepareLoops`.
import { holds, isUnsigned, NEGATED, SIGNED, SWAPPED } from "../ir/arithmetic.ts";
import { address, type Builder } from "../ir/build.ts";
import { constantOperand, incoming, splitOffset } from "../ir/inspect.ts";
import type { Block, Condition, IrFunction, Phi, Range, Value } from "../ir/ir.ts";
import type { Loop, Loops } from "./loops.ts";
import { Prover } from "./prover.ts";
import { MAX_WORD, MIN_WORD } from "./range.ts";
import { Ranges } from "./ranges.ts";

/** A phi of the header that changes by the same amount on each turn. */
export interface Counter {
  phi: Phi;
  start: Value;
  step: Value;
}

/** The latch goes round again while `counter.phi + offset condition bound`. */
export interface ExitTest {
  counter: Counter;
  offset: number;
  condition: Condition;
  bound: Value;
  testedRange: Range;
  boundRange: Range;
  /** Present if the tested value is sure to be `bound + overshoot` when the test first fails. */
  overshoot?: number;
  /** How often the body runs, if no other exit is taken and that is a constant. */
  turns?: number;
}

export interface LoopShape {
  loop: Loop;
  preheader: Block;
  latch: Block;
  counters: Map<Value, Counter>;
  test?: ExitTest;
}

/** Inner loops first. */
export function describeLoops(fn: IrFunction, loops: Loops): LoopShape[] {
  const shapes = loops.all.map((loop): LoopShape => {
    const [latch] = loop.latches;
    const preheader = preheaderOf(loop);
    return { loop, preheader, latch, counters: findCounters(loops, loop, preheader, latch) };
  });
  if (shapes.every(({ counters }) => counters.size === 0)) return shapes;
  const byLatch = new Map(shapes.map((shape) => [shape.latch, shape]));
  const prover = new Prover(new Ranges(fn, loops.dominators));
  prover.walk({
    exit(block) {
      const shape = byLatch.get(block);
      if (shape) shape.test = findTest(loops, shape, prover);
    },
  });
  return shapes;
}

export function preheaderOf(loop: Loop): Block {
  const { predecessors } = loop.header;
  return predecessors[predecessors[0] === loop.latches[0] ? 1 : 0];
}

function findCounters(loops: Loops, loop: Loop, preheader: Block, latch: Block): Map<Value, Counter> {
  const counters = new Map<Value, Counter>();
  for (const phi of loop.header.phis) {
    const next = incoming(phi, latch);
    const step = next.op === "add" && next.args.includes(phi) ? next.args[1 - next.args.indexOf(phi)] : undefined;
    if (step && loops.isInvariant(loop, step)) counters.set(phi, { phi, start: incoming(phi, preheader), step });
  }
  return counters;
}

function findTest(loops: Loops, { loop, latch, counters }: LoopShape, prover: Prover): ExitTest | undefined {
  const exit = latch.terminator;
  if (exit.op !== "branch" || latch.successors.every((next) => loops.contains(loop, next))) return undefined;
  let condition = latch.successors[0] === loop.header ? exit.condition : NEGATED[exit.condition];
  let [tested, bound] = exit.args;
  if (!loops.isInvariant(loop, bound)) [tested, bound, condition] = [bound, tested, SWAPPED[condition]];
  const [base, offset] = splitOffset(tested);
  const counter = counters.get(base) ?? [...counters.values()].find(({ phi }) => incoming(phi, latch) === tested);
  if (!counter || !loops.isInvariant(loop, bound)) return undefined;
  const [testedRange, boundRange] = [prover.ranges.of(tested), prover.ranges.of(bound)];
  // With a step that is not a constant, only the counter's next value is understood, and its offset counts as 0.
  if (counter.step.op !== "constant" && (base === counter.phi || offset !== 0)) return undefined;
  const test: ExitTest = { counter, offset, condition, bound, testedRange, boundRange };
  if (counter.step.op === "constant") findEnd(test, counter.step.value, prover);
  return test;
}

function findEnd(test: ExitTest, step: number, prover: Prover): void {
  const {
    counter: { start },
    offset,
    condition,
    bound,
    boundRange,
  } = test;
  const order = SIGNED[condition];
  const inclusive = order === "le" || order === "ge";
  const approaches = order === "ne" || (step > 0 ? order === "lt" || order === "le" : order === "gt" || order === "ge");
  if (!approaches) return;
  if (start.op === "constant" && bound.op === "constant") {
    const first = start.value + offset;
    const steps = Math.max(0, Math.ceil((bound.value + (inclusive ? Math.sign(step) : 0) - first) / step));
    const last = first + steps * step;
    const lowest = isUnsigned(condition) ? 0 : MIN_WORD;
    if (
      Math.min(first, last, bound.value) < lowest ||
      Math.max(first, last) > MAX_WORD ||
      holds(condition, last, bound.value)
    )
      return;
    test.turns = steps + 1;
    test.overshoot = last - bound.value;
  } else if (condition === "ne") {
    test.overshoot = 0;
  } else if (Math.abs(step) === 1 && offset === step && prover.proves(condition, start, bound)) {
    const canPass = isUnsigned(condition)
      ? boundRange.min > 0
      : step > 0
        ? boundRange.max < MAX_WORD
        : boundRange.min > MIN_WORD;
    if (!inclusive || canPass) test.overshoot = inclusive ? step : 0;
  }
}

/** A sum of multiples of values, and a constant, modulo 2^32. */
export class Linear {
  readonly terms = new Map<Value, number>();
  constant = 0;

  /** Looks through the sums and constant multiples that are made inside the loop. */
  static of(fn: IrFunction, value: Value, loops: Loops, loop: Loop): Linear {
    const sum = new Linear();
    const add = (term: Value, factor: number, depth: number): void => {
      const open = depth > 0 && !loops.isInvariant(loop, term);
      const shift = constantOperand(term, "shl");
      const multiplier = shift !== undefined && shift >>> 0 < 32 ? 1 << shift : constantOperand(term, "mul");
      if (term.op === "constant" || term.op === "address") {
        sum.constant = (sum.constant + Math.imul(factor, term.op === "constant" ? term.value : term.offset)) | 0;
        if (term.op === "address") sum.addTerm(address(fn, term.target), factor);
      } else if (open && (term.op === "add" || term.op === "sub")) {
        add(term.args[0], factor, depth - 1);
        add(term.args[1], term.op === "add" ? factor : -factor, depth - 1);
      } else if (open && multiplier !== undefined) {
        add(term.args[0], Math.imul(factor, multiplier), depth - 1);
      } else {
        sum.addTerm(term, factor);
      }
    };
    add(value, 1, 6);
    return sum;
  }

  addTerm(value: Value, factor: number): void {
    const total = ((this.terms.get(value) ?? 0) + factor) | 0;
    if (total === 0) this.terms.delete(value);
    else this.terms.set(value, total);
  }

  /** Takes out the one term that changes in the loop, if there is exactly one. */
  takeVarying(loops: Loops, loop: Loop): { value: Value; factor: number } | undefined {
    const varying = [...this.terms].filter(([value]) => !loops.isInvariant(loop, value));
    if (varying.length !== 1) return undefined;
    const [[value, factor]] = varying;
    this.terms.delete(value);
    return { value, factor };
  }

  /**
   * A partial sum may lie outside its object, where the collector does not recognise it. This keeps such sums at the
   * builder's position, so that no allocation comes between them and the loop that they serve.
   */
  pin(builder: Builder): void {
    for (const [value, factor] of Array.from(this.terms)) {
      if (factor !== 1 || value.op === "address") continue;
      this.terms.delete(value);
      this.terms.set(builder.directive("pin", [value]), 1);
    }
  }

  /** Equal for sums that differ only in their constants. With a `sign` of -1, it is the key of the negated sum. */
  key(sign = 1): string {
    return [...this.terms]
      .sort(([a], [b]) => a.id - b.id)
      .map(([value, factor]) => `${value.id}*${factor * sign}`)
      .join();
  }

  /** The terms plus `extra`; the sum's own constant is left to the caller. */
  build(builder: Builder, extra: number): Value {
    let sum: Value | undefined;
    let base = builder.value(extra);
    for (const [value, factor] of this.terms) {
      if (value.op === "address" && factor === 1 && base.op === "constant") base = builder.binary("add", value, base);
      else sum = sum ? builder.binary("add", sum, scale(builder, value, factor)) : scale(builder, value, factor);
    }
    return sum ? builder.binary("add", sum, base) : base;
  }
}

export function scale(builder: Builder, value: Value, factor: number): Value {
  return factor === 1 ? value : builder.binary("mul", value, factor);
}
