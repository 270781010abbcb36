// The functions of Math that are written out in place.
import { exactly, formOf, fullRange, type Numbers, wholeRange } from "../flow/numbers.ts";
import { numbersType } from "../flow/types.ts";
import type { MathName } from "../graph/graph.ts";
import { isInteger, isLong, type NumberKind } from "../graph/kinds.ts";
import { binary, constantOf, high, low, select, unary } from "../typed/expressions.ts";
import type { Expression } from "../typed/typed.ts";
import { asFloat, asLong, asWord, coerceNumber, numberConstant, numbersOf, represent } from "./numbers.ts";
import { callHelper, operand, type Operand, type Site } from "./site.ts";
import { asWide, operate } from "./wide.ts";
import { as, DOUBLE, exactArithmetic, fixedArithmetic, form, isWhole, LONG, WIDE } from "./arithmetic.ts";
import { lowerOrder } from "./order.ts";
import { round, roundQuotient } from "./rounding.ts";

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
      if (target === "wide") return made(operate(s, "wideSize", asWide(s, a)));
      const value = s.code.hold(target === "long" || form(a) === "long" ? asLong(s, a) : a.code!);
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
      if ([x, y].some((side) => form(side) === "wide") && [x, y].every(isWhole))
        return as(s, operate(s, name === "min" ? "wideLeast" : "wideMost", asWide(s, x), asWide(s, y)), WIDE, result);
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
    default: {
      if (!b) return round(s, name, a, result);
      const shift = Math.log2(Number(b.known));
      if (
        name === "floor" &&
        form(a) === "long" &&
        !isLong(working) &&
        Number.isInteger(shift) &&
        shift >= 0 &&
        shift < 32
      )
        return as(s, binary("shr", a.code!, shift), LONG, result);
      return roundQuotient(s, name, working, a, b, result);
    }
  }
}
