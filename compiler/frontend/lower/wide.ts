// Whole numbers whose size the analysis cannot bound. They are exact, and nearly as fast as integers while they are small.
//
// One is an i64 that orders as its value does. If it is small, its upper word is the value and its lower word is 0. Any
// other is the bits of its size as a double, negated if it is negative. So comparing with a small number, indexing and a
// test for zero look at the upper word alone. All else is a call of std/runtime/wide.ts, which the back end replaces
// with plain 32-bit code, and tests that lead to the call, wherever the time matters.
import { LARGEST_STEP, SMALL } from "../../abi.ts";
import type { WideOperation } from "../../program.ts";
import { formOf, isDrifting, isUnsigned, isWithin, type Numbers, revised } from "../flow/numbers.ts";
import { binary, high, i32, i64, low, unary } from "../typed/expressions.ts";
import type { Expression } from "../typed/typed.ts";
import { callHelper, type Operand, type Site } from "./site.ts";

const NAN_WORD = 0x7ff80000;

const OPERATIONS = {
  wideStep: "step",
  driftingStep: "step",
  wideSum: "sum",
  driftingSum: "sum",
  wideDifference: "difference",
  driftingDifference: "difference",
  wideProduct: "product",
  wideRemainder: "remainder",
  wideRemainderOfSizes: "remainderOfSizes",
  wideSize: "size",
  wideLeast: "least",
  wideMost: "most",
  wideIsLess: "isLess",
  wideIsEqual: "isEqual",
  wideOfWord: "ofWord",
  wideOfLong: "ofLong",
  wordOfWide: "toWord",
  saturatedWide: "toWord",
} satisfies Record<string, WideOperation>;

export function operate(s: Site, name: keyof typeof OPERATIONS, ...args: Expression[]): Expression {
  s.context.functionFor(s.context.helper(name)).hints.operation = OPERATIONS[name];
  return callHelper(s, name, ...args);
}

export function wideConstant(value: number): Expression {
  if (value >= -SMALL && value < SMALL) return i64(BigInt(value) << 32n);
  const bits = Number.isNaN(value)
    ? BigInt(NAN_WORD) << 32n
    : new BigInt64Array(Float64Array.of(Math.abs(value)).buffer)[0];
  return i64(value < 0 ? -bits : bits);
}

export function isSmall(numbers: Numbers): boolean {
  return isWithin(numbers, -SMALL, SMALL - 1);
}

/** As a remainder is, whose divisor may be zero. It needs no slow path. */
export function isSmallOrNaN(numbers: Numbers): boolean {
  return isSmall(revised(numbers, { nan: false }));
}

function fromSmall(word: Expression): Expression {
  return binary("pair", word, 0);
}

/** Whether each of the words is in the range of small numbers. */
export function areSmall(words: readonly Expression[]): Expression {
  const biased = words.map((word) => binary("add", word, SMALL)).reduce((all, word) => binary("or", all, word));
  return binary("le", i32(0), biased);
}

/** Whether an i64 fits an i32. */
export function isWord(long: Expression): Expression {
  return binary("eq", high(long), binary("shr", low(long), 31));
}

/** Of an `int`, a `long` that is not a machine type, or a `wide`. */
export function asWide(s: Site, { type, code, known }: Operand): Expression {
  const numbers = type.numbers!;
  const form = formOf(numbers);
  if (known !== undefined) return wideConstant(Number(known));
  if (form === "wide") return code!;
  if (isSmall(numbers)) return fromSmall(code!);
  if (form === "int" && !isUnsigned(numbers)) return operate(s, "wideOfWord", code!);
  return operate(s, "wideOfLong", unary("convertUnsigned", code!, "i64"));
}

export function wideArithmetic(
  s: Site,
  operator: "+" | "-" | "*" | "%",
  left: Operand,
  right: Operand,
  result: Numbers,
): Expression {
  const [x, y] = [left.type.numbers!, right.type.numbers!];
  const family = isDrifting(result) && !result.nan ? "drifting" : "wide";
  const isStep = (numbers: Numbers): boolean => isWithin(numbers, -LARGEST_STEP, LARGEST_STEP);
  if (operator === "+" && isStep(x) && !isStep(y)) return wideArithmetic(s, operator, right, left, result);
  const [a, b] = [s.code.hold(asWide(s, left)), s.code.hold(asWide(s, right))];
  if (operator === "*") return operate(s, "wideProduct", a, b);
  if (operator === "%") return operate(s, x.low >= 0 && y.low >= 0 ? "wideRemainderOfSizes" : "wideRemainder", a, b);
  if (isStep(y)) return operate(s, `${family}Step`, a, operator === "+" ? high(b) : binary("sub", i32(0), high(b)));
  return operate(s, operator === "+" ? `${family}Sum` : `${family}Difference`, a, b);
}

export function isNaNWide(wide: Expression): Expression {
  return binary("eq", high(wide), NAN_WORD);
}
