// Simplifies the test of a compare, select, check or branch.
import { decide, narrow } from "../analysis/range.ts";
import { holds, NEGATED, SWAPPED } from "../ir/arithmetic.ts";
import { constantOperand, isConstant } from "../ir/inspect.ts";
import type { Condition, Select, Value } from "../ir/ir.ts";
import type { Rewriter } from "./algebra.ts";

/** Tests `args[0] condition args[1]`. */
export interface Test {
  condition: Condition;
  args: Value[];
}

/** Rewrites the test in place. Returns its outcome if that is certain. */
export function simplifyTest(r: Rewriter, test: Test): boolean | undefined {
  const become = (condition: Condition, a: Value, b: Value | number): boolean | undefined => {
    test.condition = condition;
    test.args[0] = a;
    test.args[1] = r.value(b);
    return simplifyTest(r, test);
  };
  const { condition } = test;
  const [a, b] = test.args;
  if (a === b) return holds(condition, 0, 0);
  const outcome = decide(condition, r.range(a), r.range(b));
  if (outcome !== undefined) return outcome;
  const equality = condition === "eq" || condition === "ne";
  if (
    equality &&
    a.op === "address" &&
    b.op === "address" &&
    a.target.kind !== "external" &&
    b.target.kind !== "external"
  ) {
    if (a.target === b.target || (a.target.kind === "function" ? a.offset === 0 : a.offset === b.offset))
      return condition === "ne";
  }
  if (equality && b.op === "sub" && isConstant(b.args[0], 0))
    return become(condition, r.binary("add", a, b.args[1]), 0);
  if (b.op !== "constant") return a.op === "constant" ? become(SWAPPED[condition], b, a) : undefined;

  if (a.op === "compare" || (a.op === "select" && a.args[2].op === "constant" && a.args[3].op === "constant")) {
    const [yes, no] = a.op === "compare" ? [1, 0] : [r.range(a.args[2]).min, r.range(a.args[3]).min];
    const whenYes = holds(condition, yes, b.value);
    if (whenYes === holds(condition, no, b.value)) return whenYes;
    return become(whenYes ? a.condition : NEGATED[a.condition], a.args[0], a.args[1]);
  }
  if (b.value === 1 && (condition === "ltu" || condition === "geu"))
    return become(condition === "ltu" ? "eq" : "ne", a, 0);
  if (b.value === 0 && (condition === "leu" || condition === "gtu"))
    return become(condition === "leu" ? "eq" : "ne", a, 0);
  if (!equality) return undefined;
  // A sum of something that was just loaded is seldom wanted for more than the test, unlike a counter's.
  const added = constantOperand(a, "add");
  if (added !== undefined && a.args[0].op === "load" && a.args[0].width < 4 && b.value !== 0)
    return become(condition, a.args[0], (b.value - added) | 0);
  if (b.value !== 0)
    return (r.range(a).zeros | b.value) === -1 && (b.value & (b.value - 1)) === 0
      ? become(NEGATED[condition], a, 0)
      : undefined;
  const position =
    constantOperand(a, "and") === 1
      ? (constantOperand(a.args[0], "shr") ?? constantOperand(a.args[0], "sar"))
      : undefined;
  if (position !== undefined) return become(condition, r.binary("and", a.args[0].args[0], 1 << position), 0);
  if (a.op === "xor") return become(condition, a.args[0], a.args[1]);
  if ((a.op === "shr" || a.op === "sar") && isConstant(a.args[1], 31))
    return become(condition === "eq" ? "ge" : "lt", a.args[0], 0);
  return undefined;
}

export function simplifySelect(r: Rewriter, select: Select): Value | undefined {
  const outcome = simplifyTest(r, select);
  const [a, b, yes, no] = select.args;
  if (outcome !== undefined) return outcome ? yes : no;
  if (yes === no) return yes;
  if (isConstant(yes, 1) && isConstant(no, 0)) return r.compare(select.condition, a, b);
  if (isConstant(yes, 0) && isConstant(no, 1)) return r.compare(NEGATED[select.condition], a, b);
  const clamped = [yes, no].find((arm) => b.op === "constant" && answersAlike(r, select, arm));
  if (clamped) return r.select(select.condition, clamped, b, yes, no);
  const choosesOperands = (yes === a && no === b) || (yes === b && no === a);
  if (choosesOperands && select.condition === "eq") return no;
  return choosesOperands && select.condition === "ne" ? yes : undefined;
}

/**
 * Whether `arm` is the tested value with one end clamped, and the test comes out the same for it. Testing it instead
 * lets both ends be clamped in one register.
 */
function answersAlike(r: Rewriter, { condition, args: [tested, limit] }: Select, arm: Value): boolean {
  if (arm.op !== "select" || arm.args[0] !== tested) return false;
  const kept = arm.args.indexOf(tested, 2);
  if (kept < 0) return false;
  const replaced = narrow(kept === 2 ? NEGATED[arm.condition] : arm.condition, r.range(tested), r.range(arm.args[1]));
  const outcome = decide(condition, replaced, r.range(limit));
  return outcome !== undefined && outcome === decide(condition, r.range(arm.args[5 - kept]), r.range(limit));
}
