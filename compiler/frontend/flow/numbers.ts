// What is known of a number: its kind and its range. Bounds are worked out in the same doubles as the values, and
// rounding never reverses an order, so a sum that only grows by bounded steps has a finite bound.
import type * as TypeScript from "typescript";
import {
  bytesOf,
  FRACTION_BITS,
  hasOwnArithmetic,
  isInteger,
  isLong,
  isSigned,
  NUMBER_KINDS,
  type NumberKind,
  promoted,
} from "../graph/kinds.ts";

export interface Numbers {
  readonly kind: NumberKind;
  /** `low` is above `high` where the only value is NaN. */
  readonly low: number;
  readonly high: number;
  readonly fraction: boolean;
  readonly nan: boolean;
  /** Its bounds are past 2^53 only in name: see `DRIFT`. */
  readonly drifts: boolean;
  /** Of an integer, a division that may have cut it short. Of a `number`, the code that first gave it a fraction. */
  readonly origin: TypeScript.Node | undefined;
}

export const [MIN_I32, MAX_I32, MAX_U32] = [-(2 ** 31), 2 ** 31 - 1, 2 ** 32 - 1];
export const FIXED_LIMIT = 2 ** (31 - FRACTION_BITS);

/** Where a bound that keeps growing goes next. From 2^100 on, adding a lesser one of these changes nothing. */
const THRESHOLDS = [
  0,
  1,
  15,
  255,
  4095,
  65536,
  2 ** 20,
  2 ** 24,
  2 ** 28,
  MAX_I32,
  MAX_U32,
  2 ** 100,
  2 ** 200,
  2 ** 400,
  2 ** 800,
];

/**
 * A counter or a position has no bound, but it only ever moves by small steps. Its range settles at one of these
 * thresholds, to which adding a step of up to 2^16 makes no difference. Such bounds count as 2^17 times too large: to pass
 * 2^53 while they stay below `limit` takes 2^34 steps, and so more than an hour in which the CPU does nothing else. What
 * it is combined with must be `small`, since scaling it up would scale that too.
 */
const DRIFT = { thresholds: [2 ** 64, 2 ** 69], limit: 2 ** 72, small: 2 ** 33 };

function sizeOf({ low, high }: Numbers): number {
  return Math.max(-low, high);
}

export function isDrifting(numbers: Numbers): boolean {
  return numbers.drifts === true && sizeOf(numbers) > 2 ** 53 && sizeOf(numbers) <= DRIFT.limit;
}

function isTame(numbers: Numbers): boolean {
  return sizeOf(numbers) <= DRIFT.small || isDrifting(numbers);
}

/** Whether a sum, a product, a quotient or a choice of the two drifts, if its bounds are not too large for that. */
export function drift(a: Numbers, b: Numbers): boolean {
  return (isDrifting(a) || isDrifting(b)) && isTame(a) && isTame(b);
}

/** As with `newType`, all are made in one place. */
export function newRange(
  kind: NumberKind,
  low: number,
  high: number,
  fraction: boolean,
  nan: boolean,
  drifts = false,
  origin?: TypeScript.Node,
): Numbers {
  return { kind, low, high, fraction, nan, drifts, origin };
}

export function revised({ kind, low, high, fraction, nan, drifts, origin }: Numbers, parts: Partial<Numbers>): Numbers {
  return Object.assign(newRange(kind, low, high, fraction, nan, drifts, origin), parts);
}

export function ofKind(numbers: Numbers, kind: NumberKind, origin: Numbers["origin"]): Numbers {
  if (kind === numbers.kind && origin === numbers.origin) return numbers;
  return newRange(kind, numbers.low, numbers.high, numbers.fraction, numbers.nan, numbers.drifts, origin);
}

export function wholeRange(kind: NumberKind, low: number, high: number): Numbers {
  return newRange(kind, low, high, false, false);
}

const FULL_RANGES = new Map(NUMBER_KINDS.map((kind) => [kind, widestRange(kind)]));

export function fullRange(kind: NumberKind): Numbers {
  return FULL_RANGES.get(kind)!;
}

function widestRange(kind: NumberKind): Numbers {
  if (kind === "fx32") return newRange(kind, -FIXED_LIMIT, FIXED_LIMIT, true, false);
  if (kind === "loose") return wholeRange(kind, 0, MAX_U32);
  if (!isInteger(kind)) return newRange(kind, -Infinity, Infinity, kind !== "whole", true);
  const span = 2 ** (8 * bytesOf(kind));
  return isSigned(kind) ? wholeRange(kind, -span / 2, span / 2 - 1) : wholeRange(kind, 0, span - 1);
}

export function exactly(kind: NumberKind, value: number): Numbers {
  if (hasOwnArithmetic(kind)) return fullRange(kind);
  if (Number.isNaN(value)) return newRange(kind, Infinity, -Infinity, false, true);
  // Only a float has room for the sign of a zero.
  const fraction = (Number.isFinite(value) && !Number.isInteger(value)) || (Object.is(value, -0) && kind === "number");
  return fraction ? newRange(kind, value, value, true, false) : wholeRange(kind, value + 0, value + 0);
}

/** The one value that it can have, if there is just one. */
export function onlyValue({ low, high, nan, fraction }: Numbers): number | undefined {
  if (nan) return low > high ? NaN : undefined;
  return low === high && (low !== 0 || !fraction) ? low : undefined;
}

export function isWithin({ low, high, fraction, nan }: Numbers, least: number, most: number): boolean {
  return !fraction && !nan && low >= least && high <= most;
}

export function isFinite({ low, high, nan }: Numbers): boolean {
  return !nan && low > -Infinity && high < Infinity;
}

/** What `numbers` become in a place of this kind. */
export function converted(numbers: Numbers, kind: NumberKind): Numbers {
  if (numbers.kind === kind) return numbers;
  const full = fullRange(kind);
  if (hasOwnArithmetic(kind)) return full;
  const origin = isInteger(kind) === isInteger(numbers.kind) ? numbers.origin : undefined;
  if (!isInteger(kind)) return ofKind(numbers, kind, origin);
  const low = Math.trunc(numbers.low) + 0;
  const high = Math.trunc(numbers.high) + 0;
  const range = numbers.nan ? wholeRange(kind, Math.min(low, 0), Math.max(high, 0)) : wholeRange(kind, low, high);
  return ofKind(isWithin(range, full.low, full.high) ? range : full, kind, origin);
}

/** With `isExact` the kind holds both without rounding. Otherwise `f32` and `fx32` take in what is near enough. */
function joinedKind(a: Numbers, b: Numbers, isExact: boolean): NumberKind {
  if (a.kind === b.kind) return a.kind;
  for (const [one, other] of [
    [a, b],
    [b, a],
  ]) {
    const isPlain = !hasOwnArithmetic(other.kind) && !other.nan;
    const size = Math.max(-other.low, other.high);
    if (one.kind === "fx32") return isPlain && size < FIXED_LIMIT && !(isExact && other.fraction) ? "fx32" : "number";
    if (one.kind === "f32") {
      const fits =
        isPlain &&
        (other.fraction
          ? !isExact && other.low === other.high
          : size <= 2 ** 24 || (!isExact && isInteger(other.kind)));
      return fits ? "f32" : "number";
    }
  }
  const has = (kind: NumberKind): boolean => a.kind === kind || b.kind === kind;
  if (isLong(a.kind) || isLong(b.kind)) {
    const [long, other] = isLong(a.kind) ? [a, b] : [b, a];
    return isLong(other.kind) ? "i64" : isWithin(other, -(2 ** 53), 2 ** 53) ? long.kind : "number";
  }
  if (has("number") || has("whole")) return has("number") ? "number" : "whole";
  if (Math.min(a.low, b.low) >= 0 && Math.max(a.high, b.high) <= MAX_U32 && (has("usize") || has("u32")))
    return has("usize") ? "usize" : "u32";
  return promoted(a.kind) === "i32" && promoted(b.kind) === "i32" ? "i32" : "loose";
}

/** Gives `a` itself if that holds `b`. */
export function joinNumbers(a: Numbers, b: Numbers, isExact = false): Numbers {
  if (a === b) return a;
  const kind = joinedKind(a, b, isExact);
  if (hasOwnArithmetic(kind)) return kind === a.kind ? a : fullRange(kind);
  const originOf = (it: Numbers): Numbers["origin"] => (isInteger(it.kind) === isInteger(kind) ? it.origin : undefined);
  const low = Math.min(a.low, b.low);
  const high = Math.max(a.high, b.high);
  const joined = newRange(
    kind,
    low,
    high,
    a.fraction || b.fraction,
    a.nan || b.nan,
    drift(a, b),
    originOf(a) ?? originOf(b),
  );
  return sameNumbers(a, joined) ? a : joined;
}

export function sameNumbers(a: Numbers | undefined, b: Numbers | undefined): boolean {
  if (a === b || !a || !b) return a === b;
  return (
    a.kind === b.kind &&
    a.low === b.low &&
    a.high === b.high &&
    a.fraction === b.fraction &&
    a.nan === b.nan &&
    isDrifting(a) === isDrifting(b) &&
    !a.origin === !b.origin
  );
}

/** Moves each bound that has grown since `before` out to a threshold, or to a constant that the value is compared with. */
export function widened(before: Numbers, after: Numbers, constants: readonly number[]): Numbers {
  const limit = isInteger(after.kind) ? fullRange(after.kind) : { low: -Infinity, high: Infinity };
  const above = (value: number, candidates: readonly number[]): number =>
    Math.min(...candidates.filter((it) => it >= value));
  const drifts = !after.fraction && isTame(after);
  const stops = drifts ? [...THRESHOLDS, ...DRIFT.thresholds] : THRESHOLDS;
  const near = drifts ? constants.filter((it) => Math.abs(it) <= DRIFT.small) : constants;
  const upward = [...stops, ...near];
  const downward = [...stops.map((it) => (it === MAX_I32 ? -MIN_I32 : it)), ...near.map((it) => -it)];
  const fit = (bound: number): number => (after.fraction || !Number.isFinite(bound) ? bound : Math.ceil(bound));
  return revised(after, {
    drifts,
    low: after.low < before.low ? Math.max(0 - fit(above(-after.low, downward)), limit.low) : after.low,
    high: after.high > before.high ? Math.min(fit(above(after.high, upward)), limit.high) : after.high,
  });
}

/** Under `integer`: the kind of a place without a written type, which has had `first` and is now given `next`. */
export function settledKind(first: NumberKind | undefined, next: NumberKind): NumberKind {
  if (!first) return promoted(next);
  const isFractional = (kind: NumberKind): boolean => kind === "number" || kind === "f32" || kind === "fx32";
  if (isFractional(next) && !isFractional(first)) return next;
  return first === "i32" && next === "loose" ? next : first;
}

/** How numbers are held. A `wide` one is whole, and may be of any size: lower/wide.ts has its encoding. */
export type Form = "int" | "long" | "wide" | "f32" | "f64" | "fixed";

export function formOf(numbers: Numbers): Form {
  const { kind } = numbers;
  if (hasOwnArithmetic(kind)) return isLong(kind) ? "long" : kind === "f32" ? "f32" : "fixed";
  if (numbers.fraction) return "f64";
  if (isWithin(numbers, MIN_I32, MAX_I32) || isWithin(numbers, 0, MAX_U32)) return "int";
  // Bounds are doubles, so one of 2^53 may have been rounded down to that.
  return isWithin(numbers, Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER) ? "long" : "wide";
}

/** For text and saves, which can take a number that drifts for a 64-bit integer, and so need no floats. */
export function outwardFormOf(numbers: Numbers): Form {
  const form = formOf(numbers);
  return form === "wide" && isDrifting(numbers) && !numbers.nan ? "long" : form;
}

/** Whether the top bit of an `int` or a `long` may be set and stand for no sign. */
export function isUnsigned(numbers: Numbers): boolean {
  return numbers.kind === "u64" || (formOf(numbers) === "int" && numbers.high > MAX_I32);
}
