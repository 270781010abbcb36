// What the ranges of two numbers say of comparing them, and what a comparison says of their ranges.
import type { Comparison } from "../graph/graph.ts";
import { hasOwnArithmetic } from "../graph/kinds.ts";
import { drift, exactly, newRange, type Numbers } from "./numbers.ts";

/** Whether `a operator b` can be true, and whether it can be false. */
export function outcomes(operator: Comparison, a: Numbers, b: Numbers): [canHold: boolean, canFail: boolean] {
  if (hasOwnArithmetic(a.kind) || hasOwnArithmetic(b.kind)) return [true, true];
  if (operator[0] === ">") return outcomes(operator === ">" ? "<" : "<=", b, a);
  const hasNaN = a.nan || b.nan;
  if (operator === "<") return [a.low < b.high, hasNaN || a.high >= b.low];
  if (operator === "<=") return [a.low <= b.high && a.low <= a.high && b.low <= b.high, hasNaN || a.high > b.low];
  return [a.low <= b.high && b.low <= a.high, hasNaN || a.low !== a.high || b.low !== b.high || a.low !== b.low];
}

/** What is left of `a` where `a operator b` is known to hold or to fail. */
export function constrained(a: Numbers, operator: Comparison, b: Numbers, holds: boolean): Numbers | undefined {
  if (hasOwnArithmetic(a.kind) || hasOwnArithmetic(b.kind) || (!holds && b.nan)) return a;
  let { low, high, fraction } = a;
  const isBelow = (operator[0] === "<") === holds;
  const isStrict = (operator.length === 1) === holds;
  if (operator[0] !== "=") {
    const inside = (bound: number, direction: number): number => {
      if (a.fraction) return bound;
      const whole = direction < 0 ? Math.floor(bound) : Math.ceil(bound);
      return whole + (isStrict && whole === bound && Math.abs(bound) < 2 ** 53 ? direction : 0);
    };
    if (isBelow) high = Math.min(high, inside(b.high, -1));
    else low = Math.max(low, inside(b.low, 1));
  } else if (holds) {
    // A zero may have either sign.
    fraction &&= b.fraction || (b.low <= 0 && b.high >= 0);
    [low, high] = [
      Math.max(low, fraction ? b.low : Math.ceil(b.low)),
      Math.min(high, fraction ? b.high : Math.floor(b.high)),
    ];
  } else if (!a.fraction && b.low === b.high && Math.abs(b.low) < 2 ** 53) {
    [low, high] = [low === b.low ? low + 1 : low, high === b.low ? high - 1 : high];
  }
  const nan = a.nan && !holds;
  if (low > high) return nan ? exactly(a.kind, NaN) : undefined;
  const isClipped = low !== a.low || high !== a.high;
  return newRange(a.kind, low + 0, high + 0, fraction, nan, isClipped ? drift(a, b) : a.drifts, a.origin);
}
