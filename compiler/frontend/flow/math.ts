// The kind that each function of Math is done in, and the range of its result.
import type { MathName, Rounding } from "../graph/graph.ts";
import { hasOwnArithmetic, isInteger, isLong, type NumberKind, promoted } from "../graph/kinds.ts";
import type { NumberMode } from "../options.ts";
import {
  converted,
  drift,
  exactly,
  FIXED_LIMIT,
  fullRange,
  isWithin,
  MAX_I32,
  MAX_U32,
  MIN_I32,
  newRange,
  type Numbers,
  ofKind,
  onlyValue,
  revised,
  wholeRange,
} from "./numbers.ts";
import { commonKind, exactRange, isWholeKind, type Plan, type Side, wholeDivision, wrapping } from "./arithmetic.ts";

const ROUND: Record<Rounding, (value: number) => number> = {
  floor: Math.floor,
  ceil: Math.ceil,
  round: Math.round,
  trunc: Math.trunc,
};

export function planMath(name: MathName, sides: readonly Side[], numbers: NumberMode): Plan {
  const [{ numbers: a }, second] = sides;
  const b = second?.numbers;
  const kind = second
    ? commonKind(sides[0], second, numbers)
    : numbers === "javascript" && !hasOwnArithmetic(a.kind)
      ? "number"
      : promoted(a.kind);
  const wholeKind = numbers === "integer" ? "whole" : "number";
  const plain = numbers === "integer" ? "i32" : "number";
  switch (name) {
    case "imul":
      return { working: "i32", result: wholeRange(plain, MIN_I32, MAX_I32) };
    case "pow": {
      if (kind === "fx32") return { working: "number", result: fullRange(kind) };
      const range = exactRange("**", converted(a, "number"), converted(b, "number"));
      return {
        working: "number",
        result: isWholeKind(kind) && !range.fraction ? ofKind(range, "whole", range.origin) : range,
      };
    }
    case "sqrt": {
      if (kind === "fx32") return { working: kind, result: fullRange(kind) };
      const only = hasOwnArithmetic(kind) ? undefined : onlyValue(a);
      const [low, high] = [a.low, a.high].map((bound) => Math.sqrt(Math.max(bound, 0)));
      const range = newRange("number", low, high, true, a.nan || a.low < 0);
      return { working: "number", result: only === undefined ? range : exactly("number", Math.sqrt(only)) };
    }
    case "sign": {
      const signKind = isWholeKind(kind) || kind === "fx32" ? plain : "number";
      const range = newRange(signKind, a.low < 0 ? -1 : 0, a.high > 0 ? 1 : 0, false, a.nan);
      return { working: kind, result: kind === "f32" ? fullRange(kind) : range };
    }
    case "abs": {
      if (hasOwnArithmetic(kind)) return { working: kind, result: fullRange(kind) };
      const range = revised(a, {
        kind,
        low: a.low > a.high ? a.low : Math.max(a.low, 0 - a.high, 0),
        high: Math.max(0 - a.low, a.high),
      });
      return isInteger(kind) ? wrapping(kind, range) : { working: "number", result: range };
    }
    case "min":
    case "max": {
      if (hasOwnArithmetic(kind)) return { working: kind, result: fullRange(kind) };
      const [low, high] = [Math[name](a.low, b.low), Math[name](a.high, b.high)];
      const range = newRange(kind, low, high, a.fraction || b.fraction, a.nan || b.nan, drift(a, b));
      const isMixed = isWholeKind(kind) && promoted(a.kind) !== promoted(b.kind);
      const fits = (it: NumberKind): boolean => range.low >= fullRange(it).low && range.high <= fullRange(it).high;
      const resultKind = !isMixed
        ? kind
        : ((sides[0].isLiteral
            ? [promoted(b.kind)]
            : second.isLiteral
              ? [kind]
              : name === "min"
                ? (["i32"] as const)
                : (["u32"] as const)
          ).find(fits) ?? (fits("i32") ? "i32" : "loose"));
      const isEmpty = a.low > a.high || b.low > b.high;
      return {
        working: "number",
        result: isEmpty ? exactly(kind, NaN) : ofKind(range, resultKind, a.origin ?? b.origin),
      };
    }
    default: {
      if (kind === "fx32") return { working: kind, result: wholeRange(plain, -FIXED_LIMIT, FIXED_LIMIT) };
      if (isLong(kind)) return { working: kind, result: fullRange(kind) };
      if (kind === "f32") return { working: kind, result: fullRange(wholeKind) };
      const round = ({ low, high, nan, drifts }: Numbers): Numbers =>
        newRange(wholeKind, ROUND[name](low) + 0, ROUND[name](high) + 0, false, nan, drifts);
      if (!isWholeKind(kind)) return { working: "number", result: round(b ? exactRange("/", a, b) : a) };
      if (!b) return { working: kind, result: ofKind(a, kind, undefined) };
      // The quotient of integers is rounded as in Node, and is an integer itself.
      const quotient = wholeDivision("/", a, b);
      const full = fullRange(kind);
      const isUp = a.low >= 0 && b.low >= 0;
      const range = wholeRange(
        kind,
        quotient.low - (isUp || name === "trunc" ? 0 : 1),
        Math.min(quotient.high + (name === "floor" || name === "trunc" ? 0 : 1), Math.max(-a.low, a.high)),
      );
      return {
        working: "loose",
        result: isWithin(range, full.low, full.high)
          ? range
          : isWithin(range, MIN_I32, MAX_U32) && kind === "loose"
            ? range
            : full,
      };
    }
  }
}
