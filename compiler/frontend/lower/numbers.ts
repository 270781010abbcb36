// Conversions between the forms of numbers. Each operand here has numbers and nothing else.
import {
  formOf,
  isUnsigned,
  isWithin,
  MAX_I32,
  MAX_U32,
  MIN_I32,
  type Numbers,
  outwardFormOf,
} from "../flow/numbers.ts";
import { describeType, isNumbers, numbersType } from "../flow/types.ts";
import { bytesOf, FRACTION_BITS, isInteger, isLong, isSigned, type NumberKind } from "../graph/kinds.ts";
import { binary, constantOf, high, i32, i64, low, select, unary } from "../typed/expressions.ts";
import type { Expression, Word } from "../typed/typed.ts";
import { callHelper, operand, type Operand, retyped, type Site } from "./site.ts";
import { asWide, isNaNWide, isSmall, isSmallOrNaN, operate, wideConstant } from "./wide.ts";

const ONE = 2 ** FRACTION_BITS;

export function numbersOf({ type }: Operand): Numbers {
  if (!isNumbers(type)) throw new Error(`${describeType(type)} is taken for a number`);
  return type.numbers;
}

function wholeOf(value: number | bigint): bigint {
  return typeof value === "bigint" ? value : Number.isFinite(value) ? BigInt(Math.trunc(value)) : 0n;
}

/** A constant in the form of `to`, wrapped or with `saturates` clamped if that is a machine integer. */
export function numberConstant(value: number | bigint, to: Numbers, saturates = false): Operand {
  const form = formOf(to);
  const type = numbersType(to);
  if (form === "fixed") {
    const raw = Math.round(Number(value) * ONE) | 0;
    return { type, code: i32(raw), known: raw / ONE };
  }
  if (form === "f32" || form === "f64")
    return {
      type,
      code: constantOf(form, Number(value)),
      known: form === "f32" ? Math.fround(Number(value)) : Number(value),
    };
  if (form === "wide") return { type, code: wideConstant(Number(value) + 0), known: Number(value) + 0 };
  let whole = wholeOf(value);
  if (isInteger(to.kind)) {
    const bits = 8 * bytesOf(to.kind);
    const span = 2n ** BigInt(Math.max(bits, 32) - +isSigned(to.kind));
    const [least, most] = [isSigned(to.kind) ? -span : 0n, span - 1n];
    if (saturates && typeof value === "number") whole = value >= most ? most : value <= least ? least : whole;
    whole = isSigned(to.kind) ? BigInt.asIntN(bits, whole) : BigInt.asUintN(bits, whole);
  }
  return {
    type,
    code: form === "long" ? i64(whole) : i32(Number(whole)),
    known: isLong(to.kind) ? whole : Number(whole),
  };
}

function widen(value: Operand, type: Word): Expression {
  return unary(isUnsigned(numbersOf(value)) ? "convertUnsigned" : "convert", value.code!, type);
}

export function asFloat(s: Site, value: Operand, type: "f32" | "f64"): Expression {
  if (value.known !== undefined && (type === "f64" || typeof value.known === "number"))
    return constantOf(type, Number(value.known));
  const form = formOf(numbersOf(value));
  if (form === "wide") return unary("convert", callHelper(s, "doubleOfWide", value.code!), type);
  return form === "fixed" ? binary("mul", widen(value, type), 1 / ONE) : widen(value, type);
}

/** The fraction is dropped, and the rest taken modulo 2^32: JavaScript's ToInt32. */
export function asWord(s: Site, value: Operand): Expression {
  const { code, known, quotient } = value;
  const numbers = numbersOf(value);
  if (known !== undefined) return i32(Number(BigInt.asIntN(32, wholeOf(known))));
  if (quotient) return wholeQuotient(s, ...quotient);
  switch (formOf(numbers)) {
    case "int":
      return code!;
    case "long":
      return low(code!);
    case "fixed":
      return binary("div", code!, ONE);
    case "wide":
      return isSmallOrNaN(numbers) ? select(isNaNWide(code!), i32(0), high(code!)) : operate(s, "wordOfWide", code!);
    default:
      return numbers.low >= MIN_I32 && numbers.high <= MAX_I32
        ? unary("convert", code!, "i32")
        : callHelper(s, "wordOfDouble", asFloat(s, value, "f64"));
  }
}

/** Of two `int`s. A division by zero gives 0, as the word of Infinity and of NaN is. */
function wholeQuotient(s: Site, a: Operand, b: Operand): Expression {
  const [x, y] = [numbersOf(a), numbersOf(b)];
  if (x.low >= 0 && y.low >= 0) return binary("divUnsigned", a.code!, b.code!);
  return isUnsigned(x) || isUnsigned(y)
    ? low(binary("div", asLong(s, a), asLong(s, b)))
    : binary("div", a.code!, b.code!);
}

/** A float saturates. */
export function asLong(s: Site, value: Operand, kind: NumberKind = "i64"): Expression {
  if (value.known !== undefined && Math.abs(Number(value.known)) < 2 ** 63) return i64(wholeOf(value.known));
  if (typeof value.known === "bigint") return i64(value.known);
  const form = formOf(numbersOf(value));
  if (form === "int" || form === "long") return widen(value, "i64");
  if (form === "fixed") return unary("convert", asWord(s, value), "i64");
  if (form === "wide" && kind !== "u64") return callHelper(s, "longOfWide", value.code!);
  return unary(
    kind === "u64" ? "convertUnsigned" : "convert",
    form === "wide" ? asFloat(s, value, "f64") : value.code!,
    "i64",
  );
}

/** As `asWord`, except that what does not fit becomes the nearest that does. */
export function asSaturated(s: Site, value: Operand, signed: boolean): Expression {
  const numbers = numbersOf(value);
  const form = formOf(numbers);
  const [least, most] = signed ? [MIN_I32, MAX_I32] : [0, MAX_U32];
  if (
    isInteger(numbers.kind) ||
    numbers.kind === "loose" ||
    form === "fixed" ||
    (numbers.low >= least && numbers.high <= most && !numbers.nan)
  )
    return asWord(s, value);
  const viaFloat = (): Expression =>
    unary(signed ? "convert" : "convertUnsigned", form === "f32" ? value.code! : asFloat(s, value, "f64"), "i32");
  if (form === "wide" && signed) return operate(s, "saturatedWide", value.code!);
  if (form !== "int" && form !== "long") return viaFloat();
  const long = s.code.hold(asLong(s, value));
  return select(
    binary("lt", long, least),
    i32(least),
    select(binary("lt", constantOf("i64", most), long), i32(most), low(long)),
  );
}

export function asFixed(s: Site, value: Operand): Expression {
  const numbers = numbersOf(value);
  if (numbers.kind === "fx32") return value.code!;
  if (value.known !== undefined) return i32(Math.round(Number(value.known) * ONE));
  // A ratio of integers needs no floats.
  const [a, b] = value.quotient ?? [];
  if (a && b && !isUnsigned(numbersOf(a)) && !isUnsigned(numbersOf(b)))
    return callHelper(s, "fixedQuotient", a.code!, b.code!);
  if (!numbers.fraction) return binary("shl", asWord(s, value), FRACTION_BITS);
  return unary("convert", unary("floor", binary("add", binary("mul", asFloat(s, value, "f64"), ONE), 0.5)), "i32");
}

/** `value` in the form of `to`, which is known to hold it. */
export function represent(s: Site, value: Operand, to: Numbers): Operand {
  const from = numbersOf(value);
  const [source, target] = [formOf(from), formOf(to)];
  const type = numbersType(to);
  if (value.known !== undefined) return numberConstant(value.known, to);
  if (source === target) return retyped(value, type);
  const made = (code: Expression): Operand => operand(s, type, code);
  switch (target) {
    case "int":
      if (source === "f32" || source === "f64")
        return made(unary(isUnsigned(to) ? "convertUnsigned" : "convert", value.code!, "i32"));
      return made(source === "wide" && isSmall(to) ? high(value.code!) : asWord(s, value));
    case "long":
      return made(asLong(s, value, to.kind));
    case "wide":
      return made(
        source === "int" || (source === "long" && !isLong(from.kind))
          ? asWide(s, value)
          : callHelper(s, "wideOfDouble", asFloat(s, value, "f64")),
      );
    case "fixed":
      return made(asFixed(s, value));
    default:
      return made(asFloat(s, value, target));
  }
}

/** `value` as a store to a place of `to` leaves it. */
export function coerceNumber(s: Site, value: Operand, to: Numbers, saturates: boolean): Operand {
  const from = numbersOf(value);
  const { kind } = to;
  const isFloat = !isInteger(from.kind) && from.kind !== "loose";
  const clamps = isFloat && (saturates || from.kind === "whole");
  if (value.known !== undefined) return numberConstant(value.known, to, clamps);
  if (kind === "u64" && isFloat && !(from.low >= 0))
    return operand(s, numbersType(to), asUnsignedLong(s, value, clamps));
  if (!isInteger(kind) || from.kind === kind || isLong(kind) || isWithin(from, to.low, to.high))
    return represent(s, value, to);
  return operand(s, numbersType(to), truncate(clamps ? asSaturated(s, value, isSigned(kind)) : asWord(s, value), kind));
}

/** A negative number becomes 0 or wraps, in whichever form it is held. */
function asUnsignedLong(s: Site, value: Operand, clamps: boolean): Expression {
  const signed = s.code.hold(asLong(s, value));
  return select(binary("lt", signed, 0), clamps ? i64(0n) : signed, s.code.hold(asLong(s, value, "u64")));
}

export function truncate(word: Expression, kind: NumberKind): Expression {
  const bytes = bytesOf(kind);
  if (bytes >= 4) return word;
  return isSigned(kind) ? unary(bytes === 1 ? "extend8" : "extend16", word) : binary("and", word, 256 ** bytes - 1);
}

/** The index that a number stands for. One that is not whole gives a word that no length reaches. */
export function asIndex(s: Site, value: Operand): Expression {
  const { code } = value;
  const form = formOf(numbersOf(value));
  if (form === "int" || form === "wide") return form === "int" ? code! : high(code!);
  if (form === "long") return select(high(code!), i32(-1), low(code!));
  if (form === "fixed") return select(binary("and", code!, ONE - 1), i32(-1), binary("shr", code!, FRACTION_BITS));
  const whole = s.code.hold(value.quotient ? asWord(s, value) : unary("convert", code!, "i32"));
  const isExact = value.quotient
    ? binary(
        "and",
        binary("eq", binary("mul", whole, value.quotient[1].code!), value.quotient[0].code!),
        binary("ne", value.quotient[1].code!, 0),
      )
    : binary("eq", unary("convert", whole, form), code!);
  return select(isExact, whole, i32(-1));
}

export function numberText(s: Site, value: Operand): Expression {
  const numbers = numbersOf(value);
  const form = outwardFormOf(numbers);
  if (form === "wide" && isSmallOrNaN(numbers)) {
    return s.code.choose(
      isNaNWide(value.code!),
      () => s.context.string("NaN"),
      () => callHelper(s, "intText", high(value.code!)),
    );
  }
  if (form === "long") return callHelper(s, numbers.kind === "u64" ? "unsignedLongText" : "longText", asLong(s, value));
  return callHelper(s, form === "int" && isUnsigned(numbers) ? "unsignedText" : `${form}Text`, value.code!);
}
