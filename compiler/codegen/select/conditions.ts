// Comparisons, and the values that they choose.
import { isArmImmediate } from "../../asm/arm.ts";
import { SWAPPED, isPowerOfTwo, trailingZeros } from "../../ir/arithmetic.ts";
import type { Condition, Value } from "../../ir/ir.ts";
import { type Opcode, Operation, type Test } from "../machine.ts";
import { literalCost } from "../target.ts";
import { isLowMask } from "./arithmetic.ts";
import { type Operand, type Selector, constantOf } from "./selector.ts";

/** `operation` is not emitted yet. It sets the flags so that `test` holds exactly when the condition does. */
export interface Comparison {
  operation: Operation;
  test: Test;
}

const TESTS: Record<Condition, Test> = {
  eq: "eq",
  ne: "ne",
  lt: "lt",
  le: "le",
  gt: "gt",
  ge: "ge",
  ltu: "cc",
  leu: "ls",
  gtu: "hi",
  geu: "cs",
};

/** The same condition with the constant one further on, and the constant at which that would wrap round. */
const NEIGHBOURS: Partial<Record<Condition, [Condition, step: number, limit: number]>> = {
  lt: ["le", -1, -0x80000000],
  ge: ["gt", -1, -0x80000000],
  le: ["lt", 1, 0x7fffffff],
  gt: ["ge", 1, 0x7fffffff],
  ltu: ["leu", -1, 0],
  geu: ["gtu", -1, 0],
  leu: ["ltu", 1, -1],
  gtu: ["geu", 1, -1],
};

/** Tests against zero that read only N and Z, which the instruction that made the value can set. */
const ZERO_TESTS: Partial<Record<Condition, Test>> = { eq: "eq", ne: "ne", leu: "eq", gtu: "ne", lt: "mi", ge: "pl" };

export function selectComparison(selector: Selector, condition: Condition, left: Value, right: Value): Comparison {
  if (left.op === "constant" && right.op !== "constant")
    return selectComparison(selector, SWAPPED[condition], right, left);
  const constant = constantOf(right);
  if (constant !== undefined) return compareWithConstant(selector, condition, left, constant);
  if (condition === "eq" || condition === "ne") {
    for (const [plain, negated] of [
      [left, right],
      [right, left],
    ]) {
      if (negated.op === "sub" && constantOf(negated.args[0]) === 0 && selector.canAbsorb(negated)) {
        return comparison(
          "cmn",
          [selector.register(plain)],
          selector.operand(selector.register(negated.args[1])),
          condition,
        );
      }
    }
  }
  const [a, b] = [selector.register(left), selector.register(right)];
  if (selector.canAbsorb(left) && selector.operand(a).shift) {
    return comparison("cmp", [b], selector.operand(a), TESTS[SWAPPED[condition]]);
  }
  return comparison("cmp", [a], selector.operand(b), TESTS[condition]);
}

function comparison(op: Opcode, first: number[], operand: Operand, test: Test, defs: number[] = []): Comparison {
  const operation = new Operation(op, defs, [...first, ...operand.uses], operand.immediate);
  operation.shift = operand.shift;
  operation.amount = operand.amount ?? 0;
  return { operation, test };
}

function compareWithConstant(selector: Selector, condition: Condition, value: Value, constant: number): Comparison {
  const forms: [Condition, number][] = [[condition, constant]];
  const neighbour = NEIGHBOURS[condition];
  if (neighbour && constant !== neighbour[2]) forms.push([neighbour[0], (constant + neighbour[1]) | 0]);
  for (const [form, bound] of forms) {
    const test = bound === 0 ? ZERO_TESTS[form] : undefined;
    if (test) return compareWithZero(selector, value, test);
  }
  return compareRegister(selector, selector.register(value), forms);
}

/** Takes the cheapest of `forms`, which all mean the same. */
export function compareRegister(selector: Selector, register: number, forms: [Condition, number][]): Comparison {
  for (const [form, bound] of forms) {
    if (selector.thumb ? bound >>> 0 < 256 : isArmImmediate(bound)) {
      return comparison("cmp", [register], { uses: [], immediate: bound }, TESTS[form]);
    }
  }
  for (const [form, bound] of forms) {
    const negated = { uses: [], immediate: -bound | 0 };
    if (!selector.thumb) {
      if (isArmImmediate(negated.immediate)) return comparison("cmn", [register], negated, TESTS[form]);
    } else if (bound < 0 && bound >= -7) {
      return comparison("add", [register], negated, TESTS[form], [selector.fresh()]);
    } else if ((form === "ltu" || form === "geu") && isPowerOfTwo(bound)) {
      return shiftTest(selector, register, "lsr", trailingZeros(bound), form === "ltu" ? "eq" : "ne");
    }
  }
  const cost = ([, bound]: [Condition, number]) => literalCost(selector.fn.target, { addend: bound });
  const [form, bound] = forms.reduce((best, other) => (cost(other) < cost(best) ? other : best));
  return comparison("cmp", [register], { uses: [selector.number(bound)] }, TESTS[form]);
}

function compareWithZero(selector: Selector, value: Value, test: Test): Comparison {
  if (value.op === "and" && (test === "eq" || test === "ne") && selector.canAbsorb(value)) {
    const register = selector.register(value.args[0]);
    const mask = constantOf(value.args[1]) ?? 0;
    if (mask !== 0 && !selector.thumb && isArmImmediate(mask)) {
      return comparison("tst", [register], { uses: [], immediate: mask }, test);
    }
    if (mask > 0 && isPowerOfTwo(mask)) {
      return shiftTest(selector, register, "lsl", Math.clz32(mask), test === "eq" ? "pl" : "mi");
    }
    if (isLowMask(mask)) return shiftTest(selector, register, "lsl", Math.clz32(mask), test);
    if (isLowMask(~mask)) return shiftTest(selector, register, "lsr", trailingZeros(mask), test);
    const other = selector.register(value.args[1]);
    if (selector.operand(register).shift) return comparison("tst", [other], selector.operand(register), test);
    return comparison("tst", [register], selector.operand(other), test);
  }
  if (
    (test === "eq" || test === "ne") &&
    selector.canAbsorb(value) &&
    value.args.every(({ op }) => op !== "constant")
  ) {
    const [left, right] = value.args;
    if (value.op === "sub" || value.op === "xor") return selectComparison(selector, test, left, right);
    if (value.op === "add")
      return comparison("cmn", [selector.register(left)], selector.operand(selector.register(right)), test);
  }
  return comparison("cmp", [selector.register(value)], { uses: [], immediate: 0 }, test);
}

function shiftTest(selector: Selector, register: number, shift: "lsl" | "lsr", amount: number, test: Test): Comparison {
  return comparison("mov", [], { uses: [register], shift, amount }, test, [selector.fresh()]);
}

export function selectBoolean(selector: Selector, condition: Condition, left: Value, right: Value): number {
  const constant = constantOf(right);
  if (condition === "lt" && constant === 0) return selector.shifted(selector.register(left), "lsr", 31);
  if (selector.thumb) {
    const [a, b] = [selector.register(left), selector.register(right)];
    const borrow = (x: number, y: number) => selector.compute("borrow", [x], { uses: [y] });
    const difference = () => {
      if (constant === 0) return a;
      return constant !== undefined && constant >>> 0 < 256
        ? selector.withImmediate("sub", a, constant)
        : selector.binary("sub", a, b);
    };
    switch (condition) {
      case "eq":
        return selector.compute("isZero", [difference()], { uses: [] });
      case "ne": {
        const value = difference();
        return selector.shifted(selector.binary("orr", selector.withImmediate("rsb", value, 0), value), "lsr", 31);
      }
      case "ltu":
      case "gtu":
        return selector.withImmediate("rsb", condition === "ltu" ? borrow(a, b) : borrow(b, a), 0);
      case "geu":
      case "leu":
        return selector.withImmediate("add", condition === "geu" ? borrow(a, b) : borrow(b, a), 1);
      default:
    }
  }
  return choose(
    selector,
    selectComparison(selector, condition, left, right),
    selector.number(1),
    selector.number(0),
    0.5,
  );
}

export function selectChoice(
  selector: Selector,
  condition: Condition,
  [left, right, ifTrue, ifFalse]: Value[],
): number {
  const compared = selectComparison(selector, condition, left, right);
  let probability = condition === "eq" ? 0.3 : condition === "ne" ? 0.7 : 0.5;
  // A value that is held within constant limits is mostly within them already.
  if (right.op === "constant" && ifTrue.op === "constant" && ifFalse.op !== "constant") probability = 0.15;
  if (right.op === "constant" && ifFalse.op === "constant" && ifTrue.op !== "constant") probability = 0.85;
  return choose(selector, compared, selector.register(ifTrue), selector.register(ifFalse), probability);
}

function choose(
  selector: Selector,
  { operation, test }: Comparison,
  ifTrue: number,
  ifFalse: number,
  probability: number,
) {
  const result = selector.fresh();
  operation.uses.push(ifTrue, ifFalse);
  operation.defs.push(result);
  operation.consumer = { kind: "select", test, probability };
  selector.emit(operation);
  return result;
}
