// The kind that each operator on numbers is done in, and the range of its result.
import { FOLD } from "../graph/fold.ts";
import type { Arithmetic } from "../graph/graph.ts";
import { hasOwnArithmetic, isInteger, isLong, type NumberKind, promoted } from "../graph/kinds.ts";
import type { NumberMode } from "../options.ts";
import {
  converted,
  drift,
  exactly,
  fullRange,
  isFinite,
  isWithin,
  MAX_I32,
  MIN_I32,
  newRange,
  type Numbers,
  ofKind,
  onlyValue,
  revised,
  wholeRange,
} from "./numbers.ts";

export interface Side {
  readonly numbers: Numbers;
  readonly isLiteral: boolean;
}

export interface Plan {
  /** The operands are converted to this. `loose` works on true values, and truncates a quotient. */
  readonly working: NumberKind;
  readonly result: Numbers;
}

const BY_RANK: readonly NumberKind[] = ["fx32", "f32", "u64", "i64"];

export function isOnBits(operator: Arithmetic): boolean {
  return !"+-*/%".includes(operator[0]);
}

function isShift(operator: Arithmetic): boolean {
  return operator[0] === "<" || operator[0] === ">";
}

export function isWholeKind(kind: NumberKind): boolean {
  return isInteger(kind) || kind === "loose";
}

/** The kind that two numbers are worked on in. Under `integer`, of `i32` and `u32` the left one decides. */
export function commonKind(left: Side, right: Side, numbers: NumberMode): NumberKind {
  const [a, b] = [promoted(left.numbers.kind), promoted(right.numbers.kind)];
  if (numbers === "javascript" || a === "fx32" || b === "fx32")
    return BY_RANK.find((kind) => kind === a || kind === b) ?? "number";
  if (isWholeKind(a) && isWholeKind(b)) return isLong(a) ? a : isLong(b) || a !== left.numbers.kind ? b : a;
  if (a === "f32" || b === "f32") {
    const other = a === "f32" ? right : left;
    return isWholeKind(other.numbers.kind) || other.numbers.kind === "f32" || other.isLiteral ? "f32" : "number";
  }
  return a === "number" || b === "number" ? "number" : "whole";
}

export function planBinary(operator: Arithmetic, left: Side, right: Side, numbers: NumberMode): Plan {
  if (isOnBits(operator)) return planOnBits(operator, left, right, numbers);
  const [a, b] = [left.numbers, right.numbers];
  const kind = commonKind(left, right, numbers);
  if (hasOwnArithmetic(kind)) return { working: kind, result: fullRange(kind) };
  if (!isWholeKind(kind)) {
    const staysWhole = kind === "whole" && operator !== "/" && operator !== "**";
    const range = exactRange(operator, a, b);
    return { working: "number", result: ofKind(range, staysWhole ? kind : "number", range.origin) };
  }
  if (operator === "**") {
    // No i32 holds `2 ** 32` or `2 ** -1`.
    const power = left.isLiteral && right.isLiteral ? a.low ** b.low : 0;
    if (power === (power | 0))
      return wrapping(kind, onlyValue(b) !== undefined && b.low >= 0 ? exactRange(operator, a, b) : undefined);
    const holder = !Number.isInteger(power) || power > 2 ** 53 ? "number" : power === power >>> 0 ? "loose" : "i64";
    return { working: "number", result: exactly(holder, power) };
  }
  const divides = operator === "/" || operator === "%";
  const hasLoose = kind === "loose" || (kind === "i32" && b.kind === "loose" && divides);
  if (hasLoose && (divides || operator === "-" || (operator === "+" && a.low < 0)) && isFinite(a) && isFinite(b)) {
    const range = divides ? wholeDivision(operator, a, b) : exactRange(operator, a, b);
    const isSigned =
      (kind === "i32" || (operator === "%" && promoted(b.kind) === "i32")) && isWithin(range, MIN_I32, MAX_I32);
    return { working: "loose", result: ofKind(range, isSigned ? "i32" : "loose", range.origin) };
  }
  const machine = kind !== "loose" ? kind : a.low < 0 ? "i32" : "u32";
  const [x, y] = [converted(a, machine), converted(b, machine)];
  const plan = wrapping(machine, divides ? wholeDivision(operator, x, y) : exactRange(operator, x, y));
  const origin = operator === "%" ? undefined : (a.origin ?? b.origin);
  return {
    working: machine,
    result: ofKind(plan.result, kind === "loose" && machine === "u32" ? kind : machine, origin),
  };
}

export function wrapping(working: NumberKind, range: Numbers | undefined): Plan {
  const kind = working === "loose" ? "u32" : working;
  const full = fullRange(kind);
  return {
    working: kind,
    result: range && isWithin(range, full.low, full.high) ? wholeRange(kind, range.low, range.high) : full,
  };
}

function planOnBits(operator: Arithmetic, left: Side, right: Side, numbers: NumberMode): Plan {
  const asInteger = (side: Side): Side =>
    isWholeKind(side.numbers.kind) ? side : { numbers: converted(side.numbers, "i32"), isLiteral: side.isLiteral };
  const [a, b] = [asInteger(left), asInteger(right)];
  const common = isShift(operator) ? promoted(a.numbers.kind) : commonKind(a, b, "integer");
  if (isLong(common)) return { working: common, result: fullRange(common) };
  const isUnsigned =
    numbers === "integer" &&
    (common === "u32" || common === "usize" || (common === "loose" && b.numbers.kind === "u32" && !isShift(operator)));
  const working = operator === ">>>" || isUnsigned ? "u32" : "i32";
  const range = bitsRange(operator, converted(left.numbers, working), converted(right.numbers, working), working);
  if (numbers === "javascript") return { working, result: ofKind(range, "number", undefined) };
  // `x >>> 0` and `x | 0` are how JavaScript says unsigned and signed.
  const isByZero = right.isLiteral && onlyValue(right.numbers) === 0;
  const keepsTopBit = ((onlyValue(b.numbers) ?? 0) & 31) === 0;
  const isLoose = operator === ">>>" && (isByZero || (common === "loose" && keepsTopBit));
  const kind = isLoose
    ? "loose"
    : isUnsigned && !(isByZero && operator === "|")
      ? common === "usize"
        ? common
        : "u32"
      : "i32";
  return { working, result: converted(range, kind) };
}

function bitsRange(operator: Arithmetic, a: Numbers, b: Numbers, kind: NumberKind): Numbers {
  const [x, y] = [onlyValue(a), onlyValue(b)];
  if (x !== undefined && y !== undefined) {
    const value = FOLD[operator === ">>" && kind === "u32" ? ">>>" : operator](x, y);
    return exactly(kind, kind === "u32" ? value >>> 0 : value);
  }
  const [least, most] = y !== undefined ? [y & 31, y & 31] : isWithin(b, 0, 31) ? [b.low, b.high] : [0, 31];
  const scaled = (scale: (value: number, count: number) => number): Numbers | undefined =>
    wholeRange(
      kind,
      Math.min(scale(a.low, least), scale(a.low, most)),
      Math.max(scale(a.high, least), scale(a.high, most)),
    );
  const span = 2 ** Math.ceil(Math.log2(Math.max(a.high + 1, b.high + 1, -a.low, -b.low, 1)));
  let range: Numbers | undefined;
  if (operator === "<<") range = scaled((value, count) => value * 2 ** count);
  else if (isShift(operator)) range = scaled((value, count) => Math.floor(value / 2 ** count));
  else if (operator === "&" && (a.low >= 0 || b.low >= 0))
    range = wholeRange(kind, 0, Math.min(...[a, b].map((it) => (it.low >= 0 ? it.high : Infinity))));
  else range = y === 0 ? a : wholeRange(kind, a.low >= 0 && b.low >= 0 ? 0 : -span, span - 1);
  return wrapping(kind, range).result;
}

/** Of integers, where a zero divisor stops the game or, unchecked, gives 0. */
export function wholeDivision(operator: "/" | "%", a: Numbers, b: Numbers): Numbers {
  const divisor = revised(b, { low: b.low === 0 ? 1 : b.low, high: b.high === 0 ? (b.low === 0 ? 1 : -1) : b.high });
  const size = Math.max(-a.low, a.high);
  const crossesZero = divisor.low < 0 && divisor.high > 0;
  const range = operator === "/" && crossesZero ? wholeRange(a.kind, -size, size) : exactRange(operator, a, divisor);
  const [low, high] = [Math.trunc(range.low) + 0, Math.trunc(range.high) + 0];
  return b.low <= 0 && b.high >= 0
    ? wholeRange(a.kind, Math.min(low, 0), Math.max(high, 0))
    : wholeRange(a.kind, low, high);
}

/** What JavaScript gives. */
export function exactRange(operator: Arithmetic, a: Numbers, b: Numbers): Numbers {
  const [x, y] = [onlyValue(a), onlyValue(b)];
  const areWhole = !a.fraction && !b.fraction;
  if (x !== undefined && y !== undefined) {
    const value = FOLD[operator](x, y);
    return exactly("number", areWhole ? value + 0 : value);
  }
  const origin = (a.fraction && a.origin) || (b.fraction && b.origin) || undefined;
  const hasZero = (it: Numbers): boolean => it.low <= 0 && it.high >= 0;
  const hasInfinity = (it: Numbers): boolean => it.low === -Infinity || it.high === Infinity;
  const made = (bounds: number[], fraction: boolean, nan: boolean): Numbers => {
    let low = Infinity;
    let high = -Infinity;
    for (const bound of bounds) {
      if (bound < low) low = bound + 0;
      if (bound > high) high = bound + 0;
    }
    if (low > high) [low, high] = [high, low];
    return newRange("number", low, high, fraction, nan || a.nan || b.nan, operator !== "**" && drift(a, b), origin);
  };
  if ((a.low > a.high || b.low > b.high) && operator !== "**") return exactly("number", NaN);
  const fold = FOLD[operator];
  const corners = [fold(a.low, b.low), fold(a.low, b.high), fold(a.high, b.low), fold(a.high, b.high)];
  switch (operator) {
    case "+":
    case "-":
      return made(corners, !areWhole, corners.some(Number.isNaN));
    case "*":
      return made(
        hasZero(a) || hasZero(b) ? [...corners, 0] : corners,
        !areWhole,
        (hasZero(a) && hasInfinity(b)) || (hasZero(b) && hasInfinity(a)),
      );
    case "/": {
      const nan = (hasZero(a) && hasZero(b)) || (hasInfinity(a) && hasInfinity(b));
      const isUp = a.low >= 0 && b.low >= 0 && !b.fraction;
      return made(
        hasZero(b) ? [isUp ? 0 : -Infinity, Infinity] : hasInfinity(b) ? [...corners, 0] : corners,
        !(areWhole && (y === 1 || y === -1)),
        nan,
      );
    }
    case "%": {
      const size = Math.max(-b.low, b.high) - (areWhole ? 1 : 0);
      return made(
        [0, Math.max(Math.min(a.low, 0), -size), Math.min(Math.max(a.high, 0), size)].map((it) => (size < 0 ? 0 : it)),
        !areWhole,
        hasZero(b) || hasInfinity(a),
      );
    }
    default: {
      if (!isWithin(b, 0, Infinity) || !isFinite(b))
        return made(
          [a.low >= 0 && (a.low > 0 || !a.fraction) ? 0 : -Infinity, Infinity],
          true,
          a.low < 0 || !isFinite(b),
        );
      // The margin allows for a power that is not rounded as Node rounds it.
      const most = Math.max(-a.low, a.high, 1) ** b.high;
      const size = areWhole && most <= 2 ** 53 ? most : most * (1 + 2 ** -40);
      return made([a.low >= 0 || (y !== undefined && y % 2 === 0) ? 0 : -size, size], !areWhole, false);
    }
  }
}

export function planUnary(operator: "-" | "~", a: Numbers, numbers: NumberMode): Plan {
  const kind = promoted(a.kind);
  if (operator === "~") {
    const ones = { numbers: exactly("i32", -1), isLiteral: true };
    return planOnBits("^", { numbers: a, isLiteral: false }, ones, numbers);
  }
  if (hasOwnArithmetic(kind)) return { working: kind, result: fullRange(kind) };
  const negated = (it: Numbers): Numbers => revised(it, { low: 0 - it.high, high: 0 - it.low });
  if (numbers === "javascript" || !isWholeKind(kind))
    return { working: "number", result: converted(negated(a), isWholeKind(kind) ? "number" : kind) };
  const machine = kind === "usize" ? kind : "i32";
  return wrapping(machine, negated(converted(a, machine)));
}
