// Takes the checks out of a hot loop when one test before it shows that they will all pass.
//
// When that test fails, a copy of the loop that keeps its checks runs instead, so a panic still comes on the very turn
// at fault, after everything that the earlier turns did.
import { describeLoops, type ExitTest, Linear, type LoopShape, scale } from "../../analysis/induction.ts";
import type { Loops } from "../../analysis/loops.ts";
import { MAX_WORD, MIN_WORD } from "../../analysis/range.ts";
import { isPowerOfTwo, isUnsigned, SIGNED } from "../../ir/arithmetic.ts";
import { Builder, newBlock } from "../../ir/build.ts";
import { Duplicator } from "../../ir/copy.ts";
import { detach, jumpWith, keepOnlySuccessor } from "../../ir/edit.ts";
import { sizeOf } from "../../ir/inspect.ts";
import type { Block, Check, Condition, IrFunction, Value } from "../../ir/ir.ts";
import { prepareLoops } from "./form.ts";

const LARGEST_LOOP = 160;
/** Of the program's time. */
const LEAST_SAVING = 0.001;
/** With these limits an index cannot wrap round between the first turn and the last. */
const LONGEST_SPAN = 1 << 20;
const LARGEST_FACTOR = 1 << 10;

type Require = (condition: Condition, a: Value, b: Value | number) => void;

export function versionLoops(fn: IrFunction): boolean {
  if (!fn.blocks.some((block) => guardsOf(block).length > 0)) return false;
  const loops = prepareLoops(fn);
  const plans = describeLoops(fn, loops).flatMap((shape) => {
    const { loop, preheader } = shape;
    if (loop.children.length > 0 || sizeOf(loop.blocks) > LARGEST_LOOP) return [];
    const checks = loop.blocks.flatMap(guardsOf).flatMap((guard) => plan(fn, loops, shape, guard) ?? []);
    const saved =
      checks.reduce((sum, { check }) => sum + 2 * check.block.frequency, 0) -
      (4 * checks.length + 2) * preheader.frequency;
    return saved * fn.heat >= LEAST_SAVING ? [{ shape, checks }] : [];
  });

  const duplicator = new Duplicator(fn);
  for (const {
    shape: { loop, preheader, test },
    checks,
  } of plans) {
    const slowHeader = duplicator.duplicate(loop.blocks).block(loop.header);
    const starts = detach(preheader, loop.header);
    const slow = newBlock(fn);
    const builder = new Builder(fn, preheader, checks[0].check.location);
    const require: Require = (condition, a, b) => {
      const next = newBlock(fn);
      builder.branch(condition, a, b, next, slow);
      Object.assign(builder.block.terminator, { probability: 0.9999 });
      builder.block = next;
    };
    const ends = test && checks.some(({ index }) => index) ? counterEnds(builder, test, checks, require) : [];
    for (const { check, index } of checks) {
      const [tested, limit] = check.args;
      if (!index) {
        require(check.condition, tested, limit);
        continue;
      }
      const rest = index.rest.build(builder, index.rest.constant);
      require("ge", limit, 0);
      for (const end of ends) require("ltu", builder.binary("add", scale(builder, end, index.factor), rest), limit);
    }
    jumpWith(builder.block, loop.header, starts);
    jumpWith(slow, slowHeader, starts);
    for (const { check } of checks) check.remove();
  }
  return duplicator.finish();
}

/** A check, or a branch on whether an index is in range, as reading a character or growing an array has. */
interface Guard extends Pick<Check, "condition" | "args" | "location"> {
  block: Block;
  remove(): void;
}

function guardsOf(block: Block): Guard[] {
  const guards = block.instructions.flatMap((check): Guard[] =>
    check.op === "check"
      ? [{ ...check, block, remove: () => block.instructions.splice(block.instructions.indexOf(check), 1) }]
      : [],
  );
  const exit = block.terminator;
  if (exit.op !== "branch" || (exit.condition !== "ltu" && exit.condition !== "geu") || exit.args[1].op === "constant")
    return guards;
  const inRange = block.successors[exit.condition === "ltu" ? 0 : 1];
  const usesElement =
    inRange.predecessors.length === 1 && inRange.instructions.some(({ op }) => op === "load" || op === "store");
  return usesElement
    ? [...guards, { ...exit, condition: "ltu", block, remove: () => keepOnlySuccessor(block, inRange) }]
    : guards;
}

interface Plan {
  check: Guard;
  /** The checked index is `factor * counter + rest`. Absent for a check of invariants. */
  index?: { factor: number; rest: Linear };
}

function plan(fn: IrFunction, loops: Loops, { loop, test, latch }: LoopShape, check: Guard): Plan | undefined {
  if (!loops.isInvariant(loop, check.args[1]) || check.args === latch.terminator.args) return undefined;
  if (loops.isInvariant(loop, check.args[0])) return { check };
  // A check under a condition, such as that of `x > 0 && a[x - 1]`, may well fail for the first or the last turn.
  if (check.condition !== "ltu" || !test || !hasEnds(test) || !loops.dominators.dominates(check.block, latch))
    return undefined;
  const rest = Linear.of(fn, check.args[0], loops, loop);
  const varying = rest.takeVarying(loops, loop);
  if (varying?.value !== test.counter.phi || Math.abs(varying.factor) > LARGEST_FACTOR) return undefined;
  return { check, index: { factor: varying.factor, rest } };
}

function hasEnds({ counter: { step }, offset, condition, turns }: ExitTest): boolean {
  if (turns !== undefined) return true;
  if (
    step.op !== "constant" ||
    offset !== step.value ||
    !isPowerOfTwo(Math.abs(step.value)) ||
    Math.abs(step.value) > LARGEST_FACTOR
  )
    return false;
  const order = SIGNED[condition];
  return order === "ne"
    ? Math.abs(step.value) === 1
    : step.value > 0
      ? order === "lt" || order === "le"
      : order === "gt" || order === "ge";
}

/** The counter's first and last values. */
function counterEnds(builder: Builder, test: ExitTest, checks: Plan[], require: Require): Value[] {
  const {
    counter: { start, step },
    condition,
    bound,
    turns,
  } = test;
  const stride = step.op === "constant" ? step.value : 0;
  const sign = Math.sign(stride);
  if (turns !== undefined) {
    require("ltu", builder.value(Math.min((turns - 1) * Math.abs(stride), LONGEST_SPAN)), LONGEST_SPAN);
    return [start, builder.binary("add", start, (turns - 1) * stride)];
  }
  const order = SIGNED[condition];
  const limit = order === "le" || order === "ge" ? bound : builder.binary("add", bound, -sign);
  // The loop is known to run from one to the other, and an index that is the counter itself cannot wrap.
  const areCounter = checks.every(
    ({ index }) =>
      !index || (index.factor === 1 && index.rest.terms.size === 0 && Math.abs(index.rest.constant) < LONGEST_SPAN),
  );
  if (areCounter && test.overshoot !== undefined && order !== "ne" && !isUnsigned(condition)) return [start, limit];
  const span = sign > 0 ? builder.binary("sub", limit, start) : builder.binary("sub", start, limit);
  require("ltu", span, LONGEST_SPAN);
  // The step past the last value must not wrap round to where the test passes again.
  if (order !== "ne") {
    if (sign > 0) require(isUnsigned(condition) ? "ltu" : "lt", limit, MAX_WORD - LARGEST_FACTOR);
    else require("ge", limit, isUnsigned(condition) ? -stride : MIN_WORD + LARGEST_FACTOR);
  }
  if (Math.abs(stride) === 1) return [start, limit];
  return [start, builder.binary(sign > 0 ? "add" : "sub", start, builder.binary("and", span, -Math.abs(stride)))];
}
