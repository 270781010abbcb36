// Whole numbers whose size the analysis cannot bound. They are exact, and as fast as integers while they are small.
//
// One is an i64 that orders as its value does. From -2^29 to 2^29 its upper word is the value and its lower word is 0.
// Any other is the bits of its size as a double, negated if it is negative. So comparing with a small number, indexing,
// `abs` and a test for zero look at the upper word alone, and a sum needs one test of its result.
import { formOf, isUnsigned, isWithin, type Numbers, revised } from "../flow/numbers.ts";
import { binary, high, i32, i64, low, unary } from "../typed/expressions.ts";
import type { Expression } from "../typed/typed.ts";
import { callHelper, type Operand, type Site } from "./site.ts";

export const SMALL = 2 ** 29;
export const NAN_WORD = 0x7ff80000;

export function wideConstant(value: number): Expression {
  if (Math.abs(value) <= SMALL) return i64(BigInt(value) << 32n);
  const bits = Number.isNaN(value)
    ? BigInt(NAN_WORD) << 32n
    : new BigInt64Array(Float64Array.of(Math.abs(value)).buffer)[0];
  return i64(value < 0 ? -bits : bits);
}

export function isSmall(numbers: Numbers): boolean {
  return isWithin(numbers, -SMALL, SMALL);
}

/** As a remainder is, whose divisor may be zero. It needs no slow path. */
export function isSmallOrNaN(numbers: Numbers): boolean {
  return isSmall(revised(numbers, { nan: false }));
}

export function fromSmall(word: Expression): Expression {
  return binary("pair", word, 0);
}

/** Whether each of the words is from `-limit` up to `limit`, which is a power of two. */
export function areWithin(words: readonly Expression[], limit = SMALL): Expression {
  const biased = words.map((word) => binary("add", word, limit)).reduce((all, word) => binary("or", all, word));
  return binary("ltUnsigned", biased, 2 * limit);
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
  if (form === "long") {
    const fits = binary("and", isWord(code!), areWithin([low(code!)]));
    return s.code.choose(
      fits,
      () => fromSmall(low(code!)),
      () => callHelper(s, "wideOfLong", code!),
    );
  }
  if (isSmall(numbers)) return fromSmall(code!);
  const fits = numbers.low >= 0 ? binary("ltUnsigned", code!, SMALL) : areWithin([code!]);
  return s.code.choose(
    fits,
    () => fromSmall(code!),
    () => callHelper(s, "wideOfLong", unary(isUnsigned(numbers) ? "convertUnsigned" : "convert", code!, "i64")),
  );
}

export interface Parts {
  /** The value, if that is small. */
  readonly word: Expression;
  /** Whether the word has to be tested for that. */
  readonly isUnsure: boolean;
  /** The most that its size can be. */
  readonly size: number;
  wide(): Expression;
}

export function partsOf(s: Site, value: Operand): Parts {
  const numbers = value.type.numbers!;
  const size = numbers.nan ? Infinity : Math.max(-numbers.low, numbers.high);
  if (formOf(numbers) === "int" && !isUnsigned(numbers))
    return { word: value.code!, isUnsure: !isSmall(numbers), size, wide: () => asWide(s, value) };
  const wide = s.code.hold(asWide(s, value));
  return { word: s.code.hold(high(wide)), isUnsure: true, size, wide: () => wide };
}

export function wideArithmetic(
  s: Site,
  operator: "+" | "-" | "*" | "%",
  left: Operand,
  right: Operand,
  result: Numbers,
): Expression {
  const [a, b] = [partsOf(s, left), partsOf(s, right)];
  if (operator !== "%" && [left.type.numbers!, right.type.numbers!, result].every(isSmallOrNaN)) {
    const name = operator === "*" ? "mul" : operator === "+" ? "add" : "sub";
    const tests = [a, b].filter(({ isUnsure }) => isUnsure).map(({ word }) => binary("ne", word, NAN_WORD));
    const areNumbers = tests.reduce((all, test) => binary("and", all, test), tests.pop() ?? i32(1));
    return fromSmall(
      s.code.choose(
        areNumbers,
        () => binary(name, a.word, b.word),
        () => i32(NAN_WORD),
      ),
    );
  }
  const slow = (name: string) => (): Expression => callHelper(s, name, a.wide(), b.wide());
  if (operator === "+" || operator === "-") {
    const word = s.code.hold(binary(operator === "+" ? "add" : "sub", a.word, b.word));
    // A word that is not small is so far from it that no small one brings it back.
    return s.code.choose(
      areWithin(a.isUnsure && b.isUnsure ? [word, a.word] : [word]),
      () => fromSmall(word),
      slow(operator === "+" ? "wideSum" : "wideDifference"),
    );
  }
  if (operator === "*") {
    const [lesser, greater] = a.size <= b.size ? [a, b] : [b, a];
    const fits =
      lesser.size <= 2 ** 20
        ? areWithin([greater.word], SMALL / 2 ** Math.ceil(Math.log2(Math.max(lesser.size, 1))))
        : areWithin([a.word, b.word], 2 ** 14);
    return s.code.choose(fits, () => fromSmall(binary("mul", a.word, b.word)), slow("wideProduct"));
  }
  const isPositive = left.type.numbers!.low >= 0 && right.type.numbers!.low >= 0;
  return s.code.choose(
    canDivide(a, b, right.type.numbers!),
    () => fromSmall(binary(isPositive ? "remUnsigned" : "rem", a.word, b.word)),
    slow("wideRemainder"),
  );
}

/** Whether both are small and the divisor is not zero. */
export function canDivide(a: Parts, b: Parts, divisor: Numbers): Expression {
  const unsure = [a, b].filter(({ isUnsure }) => isUnsure).map(({ word }) => word);
  const tests = [
    ...(unsure.length > 0 ? [areWithin(unsure)] : []),
    ...(divisor.low <= 0 && divisor.high >= 0 ? [binary("ne", b.word, 0)] : []),
  ];
  return tests.reduce((all, test) => binary("and", all, test), tests.shift() ?? i32(1));
}

export function isNaNWide(wide: Expression): Expression {
  return binary("eq", high(wide), NAN_WORD);
}
