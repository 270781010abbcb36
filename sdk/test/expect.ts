// The assertions of `gbats test`.
import { inspect } from "../../std/inspect";
import { __isList, __isUnmanaged, type Properties } from "../../std/intrinsics";
import { __panic } from "../intrinsics";
import { Fixed, Fixed16, Fixed8 } from "../math/fixed";

const LONGEST_DESCRIPTION = 60;
/** How much deeper than the log a description goes. */
const FURTHER_LEVELS = 4;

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
    this.judge(this.actual === expected, "be", expected);
  }

  /** As `toBe`, except that arrays, objects, maps and sets are compared by what they hold. Only an array's order counts. */
  toEqual(expected: T): void {
    this.judge(areEqual(this.actual, expected), "equal", expected);
  }

  /** It is more than `limit`. */
  toBeGreaterThan(limit: T): void {
    this.judge(sizeOf(this.actual) > sizeOf(limit), "be greater than", limit);
  }

  /** It is `limit` or more. */
  toBeGreaterThanOrEqual(limit: T): void {
    this.judge(sizeOf(this.actual) >= sizeOf(limit), "be at least", limit);
  }

  /** It is less than `limit`. */
  toBeLessThan(limit: T): void {
    this.judge(sizeOf(this.actual) < sizeOf(limit), "be less than", limit);
  }

  /** It is `limit` or less. */
  toBeLessThanOrEqual(limit: T): void {
    this.judge(sizeOf(this.actual) <= sizeOf(limit), "be at most", limit);
  }

  /** A float or fixed-point value agrees with `expected` to `digits` decimal places. */
  toBeCloseTo(expected: f64, digits: i32 = 2): void {
    let tolerance: f64 = 0.5;
    for (let digit = 0; digit < digits; digit++) tolerance /= 10;
    this.judge(Math.abs((sizeOf(this.actual) as f64) - expected) < tolerance, "be close to", expected);
  }

  private judge(holds: boolean, claim: string, other: unknown): void {
    if (holds == this.wanted) return;
    __panic(`expected ${describe(this.actual)} ${this.wanted ? "to" : "not to"} ${claim} ${describe(other)}`);
  }
}

function areEqual(first: unknown, second: unknown): boolean {
  "use reflection";
  if (typeof first != "object" || typeof second != "object" || first === null || second === null)
    return first === second;
  if (first === second || __isUnmanaged(first) || __isUnmanaged(second)) return first === second;
  if (__isList(first) || __isList(second)) {
    if (!__isList(first) || !__isList(second) || first.length != second.length) return false;
    for (let index = 0; index < first.length; index++) if (!areEqual(first[index], second[index])) return false;
    return true;
  }
  if (first instanceof Map) return second instanceof Map && holdTheSame([...first], [...second]);
  if (first instanceof Set) return second instanceof Set && holdTheSame([...first], [...second]);
  if (second instanceof Map || second instanceof Set) return false;
  for (const key in first) if (!areEqual((first as Properties)[key], (second as Properties)[key])) return false;
  for (const key in second) if ((second as Properties)[key] !== undefined && !(key in first)) return false;
  return true;
}

/** In any order. */
function holdTheSame(first: unknown[], second: unknown[]): boolean {
  "use reflection";
  const isTaken = new StaticArray<boolean>(second.length);
  for (const item of first) {
    let at = 0;
    while (at < second.length && (isTaken[at] || !areEqual(item, second[at]))) at++;
    if (at == second.length) return false;
    isTaken[at] = true;
  }
  return first.length == second.length;
}

function sizeOf(value: unknown): never {
  "use types";
  return (
    value instanceof Fixed || value instanceof Fixed8 || value instanceof Fixed16 ? value.toNumber() : value
  ) as never;
}

function describe(value: unknown): string {
  "use reflection";
  if (typeof value == "string") return `"${value}"`;
  if (value instanceof Fixed || value instanceof Fixed8 || value instanceof Fixed16) return value.toString();
  if (__isUnmanaged(value)) return `0x${changetype<u32>(value).toString(16)}`;
  if (!__isList(value)) return inspect(value, -FURTHER_LEVELS);
  let text = "";
  for (const item of value) if (text.length < LONGEST_DESCRIPTION) text += `, ${describe(item)}`;
  return `[${text.substring(2)}${text.length < LONGEST_DESCRIPTION ? "" : ", ..."}]`;
}
