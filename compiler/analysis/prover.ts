// Decides comparisons at a point of a `Ranges` walk, from ranges and from the order that dominating tests put values in.
import { holds, isUnsigned, NEGATED, SIGNED, SWAPPED } from "../ir/arithmetic.ts";
import { incoming, splitOffset } from "../ir/inspect.ts";
import type { Block, Condition, Phi, Value } from "../ir/ir.ts";
import { decide, MAX_WORD, MIN_WORD } from "./range.ts";
import { type Assumption, edgeAssumption, type Ranges, type RangeVisitor } from "./ranges.ts";

/** The value it is filed under is at most `other + gap`, as signed numbers that do not wrap. */
interface Bound {
  other: Value;
  gap: number;
}

const SEARCH_DEPTH = 3;
/** Only the latest facts about a value are looked at, so that long functions stay linear. */
const RECENT = 6;

const IMPLIED: Readonly<Record<Condition, readonly Condition[]>> = {
  eq: ["eq", "le", "ge", "leu", "geu"],
  ne: ["ne"],
  le: ["le"],
  ge: ["ge"],
  leu: ["leu"],
  geu: ["geu"],
  lt: ["lt", "le", "ne"],
  gt: ["gt", "ge", "ne"],
  ltu: ["ltu", "leu", "ne"],
  gtu: ["gtu", "geu", "ne"],
};

export class Prover {
  readonly ranges: Ranges;
  private readonly bounds = new Map<Value, Bound[]>();
  private readonly tests = new Map<Value, Assumption[]>();
  private readonly undo: unknown[][] = [];

  constructor(ranges: Ranges) {
    this.ranges = ranges;
  }

  /** During each call of the visitor, `decide` answers for that point. */
  walk(visitor: RangeVisitor): void {
    const monotonic = this.findMonotonic();
    const marks: number[] = [];
    this.ranges.walk({
      enter: (block, assumption) => {
        marks.push(this.undo.length);
        for (const phi of block.phis) {
          const found = monotonic.get(phi);
          if (found) this.assumeOrder(found.rises ? found.start : phi, found.rises ? phi : found.start, 0);
        }
        if (assumption) this.assume(assumption);
        if (block.predecessors.length === 2 && block.phis.length > 0) this.assumeByInduction(block);
        visitor.enter?.(block, assumption);
      },
      instruction: (instruction) => {
        visitor.instruction?.(instruction);
        if (instruction.op === "check")
          this.assume({ condition: instruction.condition, a: instruction.args[0], b: instruction.args[1] });
        if (instruction.op === "remu" || instruction.op === "rems") this.assumeRemainder(instruction);
      },
      exit: visitor.exit,
      edge:
        visitor.edge &&
        ((from, to, assumption) => {
          const mark = this.undo.length;
          if (assumption) this.assume(assumption);
          visitor.edge?.(from, to, assumption);
          this.forget(mark);
        }),
      leave: (block) => {
        visitor.leave?.(block);
        this.forget(marks.pop() ?? 0);
      },
    });
  }

  private forget(mark: number): void {
    for (const list of this.undo.splice(mark)) list.pop();
  }

  /** What a loop's bottom test says of a phi's next value holds of the phi, if it holds of its first value too. */
  private assumeByInduction(header: Block): void {
    const entry = this.ranges.soleEntry(header);
    const latch = header.predecessors.find((from) => from !== entry);
    const test = entry && latch && edgeAssumption(latch, header);
    if (!test) return;
    const isOutside = ({ block }: Value): boolean => !block || !this.ranges.dominators.dominates(header, block);
    const {
      condition,
      a: next,
      b: bound,
    } = isOutside(test.b) ? test : { condition: SWAPPED[test.condition], a: test.b, b: test.a };
    for (const phi of isOutside(bound) ? header.phis : []) {
      if (incoming(phi, latch) === next && this.proves(condition, incoming(phi, entry), bound))
        this.assume({ condition, a: phi, b: bound });
    }
  }

  /** The phis of loops that only ever move one way from their first value. */
  private findMonotonic(): Map<Phi, { start: Value; rises: boolean }> {
    const found = new Map<Phi, { start: Value; rises: boolean }>();
    const { dominators } = this.ranges;
    const direction = (value: Value, phi: Phi, depth: number): number | undefined => {
      if (value === phi) return 0;
      if (depth === 0 || (value.op !== "add" && value.op !== "phi")) return undefined;
      const step = value.op === "add" ? this.ranges.of(value.args[1]) : { min: 0, max: 0 };
      const { min, max } = this.ranges.of(value);
      // A sum that may wrap has the range of any word.
      if (value.op === "add" && (step.min >= 0 ? min === MIN_WORD : step.max > 0 || max === MAX_WORD)) return undefined;
      const inner = (value.op === "add" ? [value.args[0]] : value.args).map((arg) => direction(arg, phi, depth - 1));
      return agree([...inner, Math.sign(step.min + step.max)]);
    };
    for (const block of dominators.order) {
      const isBack = block.predecessors.map((from: Block) => dominators.dominates(block, from));
      if (isBack.length < 2 || isBack.filter((back) => !back).length !== 1) continue;
      for (const phi of block.phis) {
        const moves = agree(
          phi.args.filter((_, index) => isBack[index]).map((arg) => direction(arg, phi, SEARCH_DEPTH)),
        );
        if (moves) found.set(phi, { start: phi.args[isBack.indexOf(false)], rises: moves > 0 });
      }
    }
    return found;
  }

  private record<T>(map: Map<Value, T[]>, key: Value, fact: T): void {
    const list = map.get(key) ?? [];
    map.set(key, list);
    list.push(fact);
    this.undo.push(list);
  }

  private assume({ condition, a, b }: Assumption): void {
    this.record(this.tests, a, { condition, a, b });
    if (b.op === "constant") return;
    this.record(this.tests, b, { condition: SWAPPED[condition], a: b, b: a });
    const order = SIGNED[condition];
    const [low, high] = order === "gt" || order === "ge" ? [b, a] : [a, b];
    if (condition === "ne" || (isUnsigned(condition) && this.ranges.of(high).min < 0)) return;
    this.assumeOrder(low, high, order === "lt" || order === "gt" ? -1 : 0);
    if (condition === "eq") this.assumeOrder(high, low, 0);
  }

  private assumeRemainder(remainder: Value): void {
    if (this.ranges.of(remainder.args[1]).min > 0) this.assumeOrder(remainder, remainder.args[1], -1);
  }

  private assumeOrder(low: Value, high: Value, gap: number): void {
    const [lowBase, lowOffset] = this.split(low);
    const [highBase, highOffset] = this.split(high);
    this.record(this.bounds, lowBase, { other: highBase, gap: gap + highOffset - lowOffset });
  }

  /** A value as another plus a constant, where the sum cannot wrap. */
  private split(value: Value): [Value, number] {
    const [base, offset] = splitOffset(value);
    const { min, max } = this.ranges.of(base);
    return min + offset >= MIN_WORD && max + offset <= MAX_WORD ? [base, offset] : [value, 0];
  }

  /** Whether `low <= high + gap`. */
  private isAtMost(low: Value, high: Value, gap: number, depth = SEARCH_DEPTH): boolean {
    const [lowBase, lowOffset] = this.split(low);
    const [highBase, highOffset] = this.split(high);
    const room = gap + highOffset - lowOffset;
    if (lowBase === highBase) return room >= 0;
    if (this.ranges.of(low).max <= this.ranges.of(high).min + gap) return true;
    const bounds = depth > 0 ? (this.bounds.get(lowBase) ?? []).slice(-RECENT) : [];
    return bounds.some((bound) => this.isAtMost(bound.other, highBase, room - bound.gap, depth - 1));
  }

  proves(condition: Condition, a: Value, b: Value): boolean {
    if (a === b) return holds(condition, 0, 0);
    const [left, right] = [this.ranges.of(a), this.ranges.of(b)];
    const outcome = decide(condition, left, right);
    if (outcome !== undefined) return outcome;
    if (
      this.tests
        .get(a)
        ?.slice(-RECENT)
        .some((test) => test.b === b && IMPLIED[test.condition].includes(condition))
    )
      return true;
    switch (condition) {
      case "eq":
        return this.isAtMost(a, b, 0) && this.isAtMost(b, a, 0);
      case "ne":
        return this.isAtMost(a, b, -1) || this.isAtMost(b, a, -1);
      case "lt":
      case "le":
        return this.isAtMost(a, b, condition === "lt" ? -1 : 0);
      case "gt":
      case "ge":
        return this.isAtMost(b, a, condition === "gt" ? -1 : 0);
      case "ltu":
      case "leu":
        return left.min >= 0 && this.proves(SIGNED[condition], a, b);
      case "gtu":
      case "geu":
        return right.min >= 0 && this.proves(SIGNED[condition], a, b);
    }
  }

  decide(condition: Condition, a: Value, b: Value): boolean | undefined {
    return this.proves(condition, a, b) ? true : this.proves(NEGATED[condition], a, b) ? false : undefined;
  }
}

/** The sign that all the non-zero directions share. */
function agree(directions: (number | undefined)[]): number | undefined {
  if (directions.includes(undefined) || (directions.includes(1) && directions.includes(-1))) return undefined;
  return directions.find(Boolean) ?? 0;
}
