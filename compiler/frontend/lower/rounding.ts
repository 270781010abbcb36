// Rounding to a whole number. A quotient of whole numbers is rounded without floats.
import { SMALL } from "../../abi.ts";
import { exactRange } from "../flow/arithmetic.ts";
import {
  formOf,
  fullRange,
  isWithin,
  MAX_I32,
  MIN_I32,
  type Numbers,
  outwardFormOf,
  revised,
  wholeRange,
} from "../flow/numbers.ts";
import { numbersType } from "../flow/types.ts";
import type { Rounding } from "../graph/graph.ts";
import { FRACTION_BITS, isLong, type NumberKind } from "../graph/kinds.ts";
import { binary, high, unary, valueOf } from "../typed/expressions.ts";
import type { Expression } from "../typed/typed.ts";
import { asLong, numbersOf, represent } from "./numbers.ts";
import { callHelper, operand, type Operand, type Site } from "./site.ts";
import { areSmall, asWide, isSmall } from "./wide.ts";
import { DOUBLE, LONG, ONE, as, checkDivisor, form, lowerBinary } from "./arithmetic.ts";

export function round(s: Site, name: Rounding, a: Operand, result: Numbers): Operand {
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

export function roundQuotient(
  s: Site,
  name: Rounding,
  working: NumberKind,
  a: Operand,
  b: Operand,
  result: Numbers,
): Operand {
  const [x, y] = [numbersOf(a), numbersOf(b)];
  const slow = (): Operand => {
    const kind = working === "fx32" || working === "f32" ? working : "number";
    const quotient = lowerBinary(
      s,
      "/",
      kind,
      a,
      b,
      kind === "number" ? revised(exactRange("/", x, y), { fraction: true }) : fullRange(kind),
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
  const ofLongs = (): Operand => {
    const [first, second] = [s.code.hold(asLong(s, a)), s.code.hold(asLong(s, b))];
    const isPlain = name === "trunc" || (name === "floor" && isPositive);
    const divide = (): Expression =>
      isPlain
        ? binary(isPositive ? "divUnsigned" : "div", first, second)
        : callHelper(s, `${name}LongQuotient`, first, second);
    return finish(() => as(s, divide(), isLong(result.kind) ? result : LONG, result), second);
  };
  if (!isFault && (form(a) === "wide" || form(b) === "wide")) {
    const [first, second] = [a, b].map((side) => s.code.hold(high(s.code.hold(asWide(s, side)))));
    const unsure = [first, second].filter((_, index) => !isSmall(index === 0 ? x : y));
    const canDivide =
      y.low > 0 || y.high < 0 ? areSmall(unsure) : binary("and", areSmall(unsure), binary("ne", second, 0));
    const range = y.low >= 0 ? wholeRange("number", -SMALL, SMALL - 1) : wholeRange("number", -SMALL, SMALL);
    const fast = (): Expression => as(s, ofWords(first, second), range, result).code!;
    // Integers divide what drifts, so that a game needs no floats for it.
    const areLongs = [x, y].every((it) => outwardFormOf(it) !== "wide");
    return operand(
      s,
      numbersType(result),
      s.code.choose(canDivide, fast, () => (areLongs ? ofLongs() : slow()).code!),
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
  return ofLongs();
}
