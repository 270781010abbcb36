// The arithmetic operators, each in the cheapest form that gives the right result.
import {
  converted,
  exactly,
  type Form,
  formOf,
  fullRange,
  isUnsigned,
  MIN_I32,
  type Numbers,
  onlyValue,
  revised,
  wholeRange,
} from "../flow/numbers.ts";
import { numbersType } from "../flow/types.ts";
import type { Arithmetic } from "../graph/graph.ts";
import { FRACTION_BITS, isInteger, isLong, isSigned, type NumberKind } from "../graph/kinds.ts";
import { binary, i32, i64, unary } from "../typed/expressions.ts";
import type { BinaryName, Expression } from "../typed/typed.ts";
import { asFixed, asFloat, asLong, asWord, numberConstant, numbersOf, represent } from "./numbers.ts";
import { callHelper, check, operand, type Operand, type Site } from "./site.ts";
import { wideArithmetic, wideConstant } from "./wide.ts";

const NAMES = {
  "+": "add",
  "-": "sub",
  "*": "mul",
  "/": "div",
  "%": "rem",
  "&": "and",
  "|": "or",
  "^": "xor",
  "<<": "shl",
  ">>": "shr",
  ">>>": "shrUnsigned",
} as const;
export const ONE = 2 ** FRACTION_BITS;
export const DOUBLE = fullRange("number");
export const WIDE = fullRange("whole");
export const LONG = wholeRange("number", Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER);

export function form(value: Operand): Form {
  return formOf(numbersOf(value));
}

/** `code`, which is in the form of `numbers`, in the form of `result`. */
export function as(s: Site, code: Expression, numbers: Numbers, result: Numbers): Operand {
  return represent(s, operand(s, numbersType(numbers), code), result);
}

/** Whether it is a whole number that some form of `number` holds. */
export function isWhole(value: Operand): boolean {
  return !numbersOf(value).fraction && !isLong(numbersOf(value).kind);
}

export function checkDivisor(s: Site, divisor: Expression, { low, high }: Numbers): void {
  if (low <= 0 && high >= 0) check(s, binary("ne", divisor, 0), "division by zero");
}

export function lowerBinary(
  s: Site,
  operator: Arithmetic,
  working: NumberKind,
  a: Operand,
  b: Operand,
  result: Numbers,
): Operand {
  const made = (code: Expression): Operand => operand(s, numbersType(result), code);
  if (working === "fx32") return made(fixedArithmetic(s, operator, a, b));
  if (working === "f32") return made(floatArithmetic(s, operator, asFloat(s, a, "f32"), asFloat(s, b, "f32")));
  if (working === "loose" && (operator === "/" || operator === "%"))
    return wholeDivision(s, operator, a, b, result, true);
  if (!isInteger(working)) return exactArithmetic(s, operator, a, b, result);
  const [x, y] = [a, b].map((side) => s.code.hold(isLong(working) ? asLong(s, side, working) : asWord(s, side)));
  if (operator === "**")
    return made(
      onlyValue(numbersOf(b)) === 2
        ? binary("mul", x, x)
        : callHelper(s, isLong(working) ? "longPower" : "wordPower", x, y),
    );
  const divides = operator === "/" || operator === "%";
  if (divides)
    checkDivisor(s, y, b.known === undefined ? converted(numbersOf(b), working) : exactly("number", Number(b.known)));
  return made(
    binary(
      (NAMES[operator] + (!isSigned(working) && (divides || operator === ">>") ? "Unsigned" : "")) as BinaryName,
      x,
      y,
    ),
  );
}

function floatArithmetic(s: Site, operator: Arithmetic, x: Expression, y: Expression): Expression {
  if (operator !== "%" && operator !== "**") return binary(NAMES[operator], x, y);
  const isSquare = operator === "**" && y.op === "constant" && y.value === 2;
  return isSquare
    ? binary("mul", s.code.hold(x), x)
    : s.code.call(`__as_${operator === "%" ? "mod" : "pow"}${x.type === "f32" ? "f" : ""}`, [x, y], x.type);
}

/** As JavaScript does it. */
export function exactArithmetic(s: Site, operator: Arithmetic, a: Operand, b: Operand, result: Numbers): Operand {
  const target = formOf(result);
  if (operator === "**" && onlyValue(numbersOf(b)) === 2) return exactArithmetic(s, "*", a, a, result);
  if (isWhole(a) && isWhole(b) && !result.fraction && operator !== "/") {
    const isBounded = form(a) !== "wide" && form(b) !== "wide";
    const made = (code: Expression): Operand => operand(s, numbersType(result), code);
    if (operator === "%" && isBounded) return wholeDivision(s, operator, a, b, result, false);
    if (operator === "**") {
      if (isBounded && target !== "wide")
        return made(
          target === "int"
            ? callHelper(s, "wordPower", asWord(s, a), asWord(s, b))
            : callHelper(s, "longPower", asLong(s, a), asLong(s, b)),
        );
    } else if (isBounded && target !== "wide") {
      const [x, y] = [a, b].map((side) => (target === "int" ? asWord(s, side) : asLong(s, side)));
      return made(binary(NAMES[operator], x, y));
    } else return as(s, wideArithmetic(s, operator as "+", a, b, result), WIDE, result);
  }
  const value = as(
    s,
    floatArithmetic(s, operator, s.code.hold(asFloat(s, a, "f64")), asFloat(s, b, "f64")),
    DOUBLE,
    result,
  );
  return operator === "/" && form(a) === "int" && form(b) === "int" && target === "f64"
    ? { ...value, quotient: [a, b] }
    : value;
}

/** Of numbers that are not `wide`. A zero divisor `isFault`, or else gives NaN. */
function wholeDivision(
  s: Site,
  operator: "/" | "%",
  a: Operand,
  b: Operand,
  result: Numbers,
  isFault: boolean,
): Operand {
  const [x, y] = [numbersOf(a), numbersOf(b)];
  const isPositive = x.low >= 0 && y.low >= 0;
  const fitsWords =
    form(a) === "int" &&
    form(b) === "int" &&
    (isPositive || (!isUnsigned(x) && !isUnsigned(y) && (operator === "%" || x.low > MIN_I32)));
  const [first, second] = [a, b].map((side) => s.code.hold(fitsWords ? side.code! : asLong(s, side)));
  const finite = revised(result, { nan: false });
  const divide = (): Operand => {
    const code = binary(`${NAMES[operator]}${isPositive ? "Unsigned" : ""}`, first, second);
    return fitsWords && formOf(finite) === "int"
      ? as(s, code, finite, result)
      : as(s, fitsWords ? unary(isPositive ? "convertUnsigned" : "convert", code, "i64") : code, LONG, result);
  };
  if (isFault) checkDivisor(s, second, y);
  if (!result.nan) return divide();
  return operand(
    s,
    numbersType(result),
    s.code.choose(
      binary("ne", second, 0),
      () => divide().code!,
      () => wideConstant(NaN),
    ),
  );
}

export function fixedArithmetic(s: Site, operator: Arithmetic, a: Operand, b: Operand): Expression {
  const isPlain = (side: Operand): boolean => !numbersOf(side).fraction;
  if (operator === "*" && (isPlain(a) || isPlain(b)))
    return binary(
      "mul",
      ...([a, b].map((side) => (isPlain(side) ? asWord(s, side) : asFixed(s, side))) as [Expression, Expression]),
    );
  if (operator === "**" && onlyValue(numbersOf(b)) === 2) return fixedArithmetic(s, "*", a, a);
  if (operator === "**")
    return asFixed(
      s,
      operand(s, numbersType(DOUBLE), floatArithmetic(s, operator, asFloat(s, a, "f64"), asFloat(s, b, "f64"))),
    );
  const byWhole = operator === "/" && isPlain(b);
  const [x, y] = [s.code.hold(asFixed(s, a)), s.code.hold(byWhole ? asWord(s, b) : asFixed(s, b))];
  if (operator === "*") return callHelper(s, "fixedProduct", x, y);
  if (operator === "/" || operator === "%") check(s, binary("ne", y, 0), "division by zero");
  return operator === "/" && !byWhole ? callHelper(s, "fixedQuotient", x, y) : binary(NAMES[operator], x, y);
}

export function lowerUnary(s: Site, operator: "-" | "~", working: NumberKind, a: Operand, result: Numbers): Operand {
  if (a.known !== undefined && operator === "-") return numberConstant(-a.known, result);
  if (operator === "~") return lowerBinary(s, "^", working, a, numberConstant(-1, exactly("i32", -1)), result);
  const made = (code: Expression): Operand => operand(s, numbersType(result), code);
  const target = formOf(result);
  if (target === "f32" || target === "f64") return made(unary("neg", asFloat(s, a, target)));
  if (target === "int" || target === "fixed")
    return made(binary("sub", i32(0), target === "int" ? asWord(s, a) : a.code!));
  if (target === "long") return made(binary("sub", i64(0n), asLong(s, a)));
  return made(wideArithmetic(s, "-", numberConstant(0, exactly("i32", 0)), a, result));
}
