// Comparisons of two numbers, in whatever forms they are held.
import { isUnsigned, isWithin, MAX_I32 } from "../flow/numbers.ts";
import type { Comparison } from "../graph/graph.ts";
import { FRACTION_BITS, isInteger, isLong, type NumberKind } from "../graph/kinds.ts";
import { binary, high, i32, select, unary } from "../typed/expressions.ts";
import type { Expression } from "../typed/typed.ts";
import { asFixed, asFloat, asLong, asSaturated, numbersOf } from "./numbers.ts";
import { type Operand, type Site } from "./site.ts";
import { asWide, isNaNWide, isSmall, operate } from "./wide.ts";
import { ONE, form } from "./arithmetic.ts";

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
    const [first, second] = [s.code.hold(asWide(s, a)), s.code.hold(asWide(s, b))];
    const test =
      isSmall(x) || isSmall(y)
        ? binary(name, high(first), high(second))
        : name === "le"
          ? unary("eqz", operate(s, "wideIsLess", second, first))
          : operate(s, name === "lt" ? "wideIsLess" : "wideIsEqual", first, second);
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
