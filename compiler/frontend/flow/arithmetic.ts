// The kind that each operation on numbers is done in, and the range of its result.
import type { Arithmetic, Comparison, MathName, Rounding } from "../graph/graph.ts";
import { hasOwnArithmetic, isInteger, isLong, type NumberKind, promoted } from "../graph/kinds.ts";
import type { NumberMode } from "../options.ts";
import {
  converted,
  drift,
  exactly,
  FIXED_LIMIT,
  fullRange,
  isFinite,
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

const FOLD: Record<Arithmetic, (a: number, b: number) => number> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "%": (a, b) => a % b,
  "**": (a, b) => a ** b,
  "&": (a, b) => a & b,
  "|": (a, b) => a | b,
  "^": (a, b) => a ^ b,
  "<<": (a, b) => a << b,
  ">>": (a, b) => a >> b,
  ">>>": (a, b) => a >>> b,
};

export function isOnBits(operator: Arithmetic): boolean {
  return !"+-*/%".includes(operator[0]);
}

function isShift(operator: Arithmetic): boolean {
  return operator[0] === "<" || operator[0] === ">";
}

function isWholeKind(kind: NumberKind): boolean {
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

function wrapping(working: NumberKind, range: Numbers | undefined): Plan {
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
function wholeDivision(operator: "/" | "%", a: Numbers, b: Numbers): Numbers {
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

export const ROUND: Record<Rounding, (value: number) => number> = {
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
