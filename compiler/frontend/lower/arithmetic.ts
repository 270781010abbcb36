// The operators and Math's rounding, each in the cheapest form that gives the right result.
import { exactRange } from "../flow/arithmetic.ts";
import {
  converted,
  exactly,
  type Form,
  formOf,
  fullRange,
  isDrifting,
  isUnsigned,
  isWithin,
  MAX_I32,
  MIN_I32,
  type Numbers,
  onlyValue,
  wholeRange,
} from "../flow/numbers.ts";
import { numbersType } from "../flow/types.ts";
import type { Arithmetic, Comparison, MathName, Rounding } from "../graph/graph.ts";
import { FRACTION_BITS, isInteger, isLong, isSigned, type NumberKind } from "../graph/kinds.ts";
import { binary, constantOf, high, i32, i64, low, select, unary, valueOf } from "../typed/expressions.ts";
import type { BinaryName, Expression } from "../typed/typed.ts";
import {
  asFixed,
  asFloat,
  asLong,
  asSaturated,
  asWord,
  coerceNumber,
  numberConstant,
  numbersOf,
  represent,
} from "./numbers.ts";
import { callHelper, check, operand, type Operand, type Site } from "./site.ts";
import {
  areWithin,
  asWide,
  canDivide,
  isNaNWide,
  isSmall,
  isWord,
  partsOf,
  SMALL,
  wideArithmetic,
  wideConstant,
} from "./wide.ts";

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
const ONE = 2 ** FRACTION_BITS;
const DOUBLE = fullRange("number");
const WIDE = fullRange("whole");
const LONG = wholeRange("number", -(2 ** 53), 2 ** 53);

function form(value: Operand): Form {
  return formOf(numbersOf(value));
}

/** `code`, which is in the form of `numbers`, in the form of `result`. */
function as(s: Site, code: Expression, numbers: Numbers, result: Numbers): Operand {
  return represent(s, operand(s, numbersType(numbers), code), result);
}

/** Whether it is a whole number that some form of `number` holds. */
function isWhole(value: Operand): boolean {
  return !numbersOf(value).fraction && !isLong(numbersOf(value).kind);
}

function checkDivisor(s: Site, divisor: Expression, { low, high }: Numbers): void {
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
function exactArithmetic(s: Site, operator: Arithmetic, a: Operand, b: Operand, result: Numbers): Operand {
  const target = formOf(result);
  if (operator === "**" && onlyValue(numbersOf(b)) === 2) return exactArithmetic(s, "*", a, a, result);
  if (isWhole(a) && isWhole(b) && !result.fraction && operator !== "/") {
    const isBounded = form(a) !== "wide" && form(b) !== "wide";
    const made = (code: Expression): Operand => operand(s, numbersType(result), code);
    if (operator === "%" && isBounded)
      return inWordsIfSmall(s, a, b, result, (x, y) => wholeDivision(s, operator, x, y, result, false));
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

/** A number that drifts is nearly always small, and then 32 bits divide it far faster than 64. */
function inWordsIfSmall(
  s: Site,
  a: Operand,
  b: Operand,
  result: Numbers,
  divide: (a: Operand, b: Operand) => Operand,
): Operand {
  const drifting = [a, b].filter((side) => isDrifting(numbersOf(side)));
  if (
    drifting.length === 0 ||
    [a, b].some((side) => form(side) !== "int" && !(form(side) === "long" && drifting.includes(side)))
  )
    return divide(a, b);
  const asSmall = (side: Operand): Operand => {
    const { kind, low: least, high: most } = numbersOf(side);
    return drifting.includes(side)
      ? operand(s, numbersType(wholeRange(kind, Math.max(least, -SMALL), Math.min(most, SMALL))), low(side.code!))
      : side;
  };
  const fits = drifting.reduce(
    (all, { code }) => binary("and", all, isWord(code!)),
    areWithin(drifting.map(({ code }) => low(code!))),
  );
  return operand(
    s,
    numbersType(result),
    s.code.choose(
      fits,
      () => divide(asSmall(a), asSmall(b)).code!,
      () => divide(a, b).code!,
    ),
  );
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
  const finite = { ...result, nan: false };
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

function fixedArithmetic(s: Site, operator: Arithmetic, a: Operand, b: Operand): Expression {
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
  const value = s.code.hold(target === "long" ? asLong(s, a) : asWide(s, a));
  const negated = binary("sub", i64(0n), value);
  return made(result.nan ? select(isNaNWide(value), value, negated) : negated);
}

export function lowerOrder(
  s: Site,
  operator: Comparison,
  working: NumberKind | undefined,
  a: Operand,
  b: Operand,
): Expression {
  if (operator[0] === ">") return lowerOrder(s, operator === ">" ? "<" : "<=", working, b, a);
  const name = operator === "<" ? "lt" : operator === "<=" ? "le" : "eq";
  const unsigned = name === "eq" ? name : (`${name}Unsigned` as const);
  const [x, y] = [numbersOf(a), numbersOf(b)];
  const forms = [form(a), form(b)];
  if (working === "fx32") {
    const fits = (side: Operand): boolean =>
      form(side) === "fixed" || Math.max(-numbersOf(side).low, numbersOf(side).high) < MAX_I32 / ONE;
    if (fits(a) && fits(b) && !x.nan && !y.nan) return binary(name, asFixed(s, a), asFixed(s, b));
    const raw = (side: Operand): Expression =>
      form(side) === "fixed"
        ? unary("convert", side.code!, "i64")
        : binary("shl", unary("convert", asSaturated(s, side, true), "i64"), FRACTION_BITS);
    if (!x.nan && !y.nan) return binary(name, raw(a), raw(b));
  }
  const isSingle = (side: Operand): boolean =>
    form(side) === "f32" ||
    side.known !== undefined ||
    isWithin(numbersOf(side), -(2 ** 24), 2 ** 24) ||
    isInteger(numbersOf(side).kind);
  if (working === "f32" && isSingle(a) && isSingle(b)) return binary(name, asFloat(s, a, "f32"), asFloat(s, b, "f32"));
  if (x.fraction || y.fraction || (forms.includes("wide") && (isLong(x.kind) || isLong(y.kind))))
    return binary(name, asFloat(s, a, "f64"), asFloat(s, b, "f64"));
  if (forms.includes("wide")) {
    const usesWords = isSmall(x) || isSmall(y);
    const [first, second] = [a, b].map((side) =>
      usesWords && form(side) === "int" ? side.code! : s.code.hold(asWide(s, side)),
    );
    const test = binary(
      name,
      ...([first, second].map((code) => (usesWords && code.type === "i64" ? high(code) : code)) as [
        Expression,
        Expression,
      ]),
    );
    // NaN is held as the greatest number.
    return y.nan && (name !== "eq" || x.nan) ? binary("and", test, unary("eqz", isNaNWide(second))) : test;
  }
  if (forms.every((it) => it === "int")) {
    if (!isUnsigned(x) && !isUnsigned(y)) return binary(name, a.code!, b.code!);
    if (x.low >= 0 && y.low >= 0) return binary(unsigned, a.code!, b.code!);
  }
  const [first, second] = [s.code.hold(asLong(s, a)), s.code.hold(asLong(s, b))];
  // The difference of two such numbers cannot overflow, so its sign tells.
  if (!isLong(x.kind) && !isLong(y.kind) && name !== "eq") {
    return name === "lt"
      ? binary("lt", high(binary("sub", first, second)), 0)
      : binary("le", i32(0), high(binary("sub", second, first)));
  }
  if (x.kind !== "u64" && y.kind !== "u64") return binary(name, first, second);
  const test = binary(unsigned, first, second);
  if (x.low < 0) return select(binary("lt", first, 0), i32(+(name !== "eq")), test);
  return y.low < 0 ? select(binary("lt", second, 0), i32(0), test) : test;
}

export function lowerMath(
  s: Site,
  name: MathName,
  working: NumberKind,
  [a, b]: readonly Operand[],
  result: Numbers,
): Operand {
  const made = (code: Expression): Operand => operand(s, numbersType(result), code);
  const target = formOf(result);
  const zero = numberConstant(0, exactly("i32", 0));
  switch (name) {
    case "imul":
      return made(binary("mul", asWord(s, a), asWord(s, b)));
    case "pow":
      return target === "fixed" ? made(fixedArithmetic(s, "**", a, b)) : exactArithmetic(s, "**", a, b, result);
    case "sqrt":
      return working === "fx32"
        ? made(callHelper(s, "fixedRoot", a.code!))
        : as(s, unary("sqrt", asFloat(s, a, "f64")), DOUBLE, result);
    case "sign": {
      const sign = (): Expression =>
        binary("sub", lowerOrder(s, ">", working, a, zero), lowerOrder(s, "<", working, a, zero));
      const inForm = (): Expression => as(s, sign(), wholeRange("i32", -1, 1), result).code!;
      return made(
        result.nan
          ? s.code.choose(lowerOrder(s, "===", undefined, a, a), inForm, () => numberConstant(NaN, result).code!)
          : inForm(),
      );
    }
    case "abs": {
      if (target === "f32" || target === "f64") return made(unary("abs", asFloat(s, a, target)));
      if (numbersOf(a).low >= 0) return represent(s, a, result);
      const value = s.code.hold(
        target === "wide" ? asWide(s, a) : target === "long" || form(a) === "long" ? asLong(s, a) : a.code!,
      );
      const size = select(
        binary("lt", value.type === "i64" ? high(value) : value, 0),
        binary("sub", constantOf(value.type, 0), value),
        value,
      );
      return made(target === "int" && size.type === "i64" ? low(size) : size);
    }
    case "min":
    case "max": {
      if (target === "f32" || target === "f64") return made(binary(name, asFloat(s, a, target), asFloat(s, b, target)));
      const [x, y] =
        isInteger(working) || working === "fx32"
          ? [a, b].map((side) => coerceNumber(s, side, fullRange(working), false))
          : [a, b];
      const takesFirst = lowerOrder(s, name === "min" ? "<" : ">", working, x, y);
      const hasNaN = numbersOf(x).nan
        ? binary("or", takesFirst, unary("eqz", lowerOrder(s, "===", undefined, x, x)))
        : takesFirst;
      if (form(x) === target && form(y) === target) return made(select(hasNaN, x.code!, y.code!));
      return made(
        s.code.choose(
          hasNaN,
          () => represent(s, x, result).code!,
          () => represent(s, y, result).code!,
        ),
      );
    }
    default:
      if (!b) return round(s, name, a, result);
      if (
        name === "floor" &&
        form(a) === "long" &&
        !isLong(working) &&
        /^10*$/.test(b.known?.toString(2) ?? "") &&
        Number(b.known) < 2 ** 32
      ) {
        return as(s, binary("shr", a.code!, Math.log2(Number(b.known))), LONG, result);
      }
      return inWordsIfSmall(s, a, b, result, (x, y) => roundQuotient(s, name, working, x, y, result));
  }
}

function round(s: Site, name: Rounding, a: Operand, result: Numbers): Operand {
  const source = form(a);
  if (a.quotient) return roundQuotient(s, name, "number", ...a.quotient, result);
  if (source === "fixed") {
    const raw = a.code!;
    const whole = {
      floor: () => binary("shr", raw, FRACTION_BITS),
      ceil: () => binary("add", binary("shr", raw, FRACTION_BITS), binary("ne", binary("and", raw, ONE - 1), 0)),
      round: () => binary("shr", binary("add", binary("shr", raw, FRACTION_BITS - 1), 1), 1),
      trunc: () => binary("div", raw, ONE),
    }[name]();
    return operand(s, numbersType(result), whole);
  }
  if (source !== "f32" && source !== "f64") return represent(s, a, result);
  // Converting truncates, which for what is not negative is all that `floor` does.
  const isDone = formOf(result) === "int" && (name === "trunc" || (name === "floor" && numbersOf(a).low >= 0));
  const rounded = isDone ? a.code! : name === "round" ? roundHalfUp(s, a.code!) : unary(name, a.code!);
  return as(s, rounded, rounded.type === "f32" ? fullRange("f32") : DOUBLE, result);
}

function roundHalfUp(s: Site, value: Expression): Expression {
  const above = s.code.hold(unary("ceil", value));
  return s.code.choose(
    binary("lt", value, binary("sub", above, 0.5)),
    () => binary("sub", above, 1),
    () => above,
  );
}

function roundQuotient(s: Site, name: Rounding, working: NumberKind, a: Operand, b: Operand, result: Numbers): Operand {
  const [x, y] = [numbersOf(a), numbersOf(b)];
  const slow = (): Operand => {
    const kind = working === "fx32" || working === "f32" ? working : "number";
    const quotient = lowerBinary(
      s,
      "/",
      kind,
      a,
      b,
      kind === "number" ? { ...exactRange("/", x, y), fraction: true } : fullRange(kind),
    );
    return round(s, name, { ...quotient, quotient: undefined }, result);
  };
  if (x.fraction || y.fraction) return slow();
  const isFault = working !== "number";
  const isPositive = x.low >= 0 && y.low >= 0;
  const ofWords = (first: Expression, second: Expression): Expression => {
    const shift = Math.log2(valueOf(second) ?? NaN);
    if (name === "floor" && Number.isInteger(shift)) return binary(isPositive ? "shrUnsigned" : "shr", first, shift);
    if (name === "trunc" || (name === "floor" && isPositive))
      return binary(isPositive ? "divUnsigned" : "div", first, second);
    return callHelper(s, `${name}Quotient`, first, second);
  };
  const finish = (compute: () => Operand, divisor: Expression): Operand => {
    if (isFault) checkDivisor(s, divisor, y);
    return isFault || y.low > 0 || y.high < 0
      ? compute()
      : operand(
          s,
          numbersType(result),
          s.code.choose(
            binary("ne", divisor, 0),
            () => compute().code!,
            () => callHelper(s, "wideOverZero", asWide(s, a)),
          ),
        );
  };
  if (!isFault && (form(a) === "wide" || form(b) === "wide")) {
    const [first, second] = [partsOf(s, a), partsOf(s, b)];
    const fast = (): Expression =>
      as(s, ofWords(first.word, second.word), wholeRange("number", -SMALL, SMALL), result).code!;
    return operand(
      s,
      numbersType(result),
      s.code.choose(canDivide(first, second, y), fast, () => slow().code!),
    );
  }
  const isSignedWord = (it: Numbers): boolean => isWithin(it, MIN_I32, MAX_I32);
  const fitsWords =
    form(a) === "int" &&
    form(b) === "int" &&
    (isPositive && (name === "floor" || name === "trunc")
      ? true
      : isSignedWord(x) && isSignedWord(y) && (isFault || x.low > MIN_I32 || y.low >= 0));
  if (fitsWords) {
    const range = isPositive
      ? wholeRange("number", 0, x.high)
      : wholeRange("number", Math.max(Math.min(x.low, -x.high), MIN_I32), Math.min(Math.max(-x.low, x.high), MAX_I32));
    return finish(() => as(s, ofWords(a.code!, b.code!), range, result), b.code!);
  }
  const [first, second] = [s.code.hold(asLong(s, a)), s.code.hold(asLong(s, b))];
  const isPlain = name === "trunc" || (name === "floor" && isPositive);
  const divide = (): Expression =>
    isPlain
      ? binary(isPositive ? "divUnsigned" : "div", first, second)
      : callHelper(s, `${name}LongQuotient`, first, second);
  return finish(() => as(s, divide(), isLong(result.kind) ? result : LONG, result), second);
}
