import { __panic } from "../intrinsics";
import { Fixed, Fixed16, Fixed8 } from "../math/fixed";

/** Starts an assertion, as in `expect(score).toBe(3)`. One that does not hold ends the test. */
export function expect<T>(actual: T): Expectation<T> {
  return new Expectation<T>(actual, true);
}

/** A value that a test makes a claim about. */
export class Expectation<T> {
  constructor(
    private actual: T,
    private wanted: boolean,
  ) {}

  /** Turns the claim round, as in `expect(lives).not.toBe(0)`. */
  get not(): Expectation<T> {
    return new Expectation<T>(this.actual, !this.wanted);
  }

  /** It is `===` to `expected`. */
  toBe(expected: T): void {
    this.judge(this.actual == expected, "be", expected);
  }

  /** As `toBe`, except that arrays are compared element by element. */
  toEqual(expected: T): void {
    this.judge(areEqual(this.actual, expected), "equal", expected);
  }

  /** It is more than `limit`. */
  toBeGreaterThan(limit: T): void {
    this.judge(isLess(limit, this.actual), "be greater than", limit);
  }

  /** It is `limit` or more. */
  toBeGreaterThanOrEqual(limit: T): void {
    this.judge(isLess(limit, this.actual) || this.actual == limit, "be at least", limit);
  }

  /** It is less than `limit`. */
  toBeLessThan(limit: T): void {
    this.judge(isLess(this.actual, limit), "be less than", limit);
  }

  /** It is `limit` or less. */
  toBeLessThanOrEqual(limit: T): void {
    this.judge(isLess(this.actual, limit) || this.actual == limit, "be at most", limit);
  }

  /** A float or fixed-point value agrees with `expected` to `digits` decimal places. */
  toBeCloseTo(expected: f64, digits: i32 = 2): void {
    let tolerance: f64 = 0.5;
    for (let digit = 0; digit < digits; digit++) tolerance /= 10;
    this.judge(Math.abs(numberOf(this.actual) - expected) < tolerance, "be close to", expected);
  }

  private judge<Other>(holds: boolean, claim: string, other: Other): void {
    if (holds == this.wanted) return;
    __panic(`expected ${describe(this.actual)} ${this.wanted ? "to" : "not to"} ${claim} ${describe(other)}`);
  }
}

function areEqual<T>(first: T, second: T): boolean {
  if (!isString<T>() && isArrayLike(first) && isArrayLike(second)) {
    if (!first || !second) return first == second;
    if (first.length != second.length) return false;
    for (let index = 0; index < first.length; index++) if (!areEqual(first[index], second[index])) return false;
    return true;
  } else return first == second;
}

function isLess<T>(first: T, second: T): boolean {
  if (isInteger<T>() || isString<T>()) return first < second;
  else return numberOf(first) < numberOf(second);
}

function numberOf<T>(value: T): f64 {
  if (value instanceof Fixed) return value.toNumber();
  else if (value instanceof Fixed8) return value.toNumber();
  else if (value instanceof Fixed16) return value.toNumber();
  else if (isInteger<T>() || isFloat<T>()) return value as f64;
  else return ERROR("only numbers can be compared by size");
}

function describe<T>(value: T): string {
  if (isInteger<T>() || isFloat<T>() || isBoolean<T>()) return `${value}`;
  else if (value instanceof Fixed) return value.toString();
  else if (value instanceof Fixed8) return value.toString();
  else if (value instanceof Fixed16) return value.toString();
  else if (!isManaged<T>()) return `0x${(changetype<usize>(value) as u32).toString(16)}`;
  else if (changetype<usize>(value) == 0) return "null";
  else if (isString<T>()) return `"${changetype<string>(value)}"`;
  else if (isArrayLike(value)) {
    const list = value!;
    let text = "";
    for (let index = 0; index < list.length && text.length < 60; index++) text += `, ${describe(list[index])}`;
    return `[${text.substring(2)}${text.length < 60 ? "" : ", ..."}]`;
  } else return `the ${nameof<T>()} at 0x${(changetype<usize>(value) as u32).toString(16)}`;
}
