// The set of values that can reach a place.
import { NONE } from "../../../support/lists.ts";
import type { Shape } from "./model.ts";
import { joinNumbers, type Numbers, sameNumbers } from "./numbers.ts";

export const Flag = {
  Undefined: 1,
  Null: 2,
  False: 4,
  True: 8,
  /** Only in a property: the object does not have it. */
  Absent: 16,
  /** Any of the program's literal strings. Two of those are equal only if they are the same object. */
  Literal: 32,
  /** Any string at all. */
  Computed: 64,
} as const;

export const NULLISH = Flag.Undefined | Flag.Null;
export const BOOLEANS = Flag.False | Flag.True;
export const STRINGS = Flag.Literal | Flag.Computed;

export interface Type {
  readonly flags: number;
  /** Literal strings, sorted. There are none beside a flag of `STRINGS`. */
  readonly strings: readonly string[];
  readonly numbers: Numbers | undefined;
  /** Sorted by id. */
  readonly shapes: readonly Shape[];
}

const MOST_STRINGS = 48;

/** Types are made here and never by spreading, which would give V8 a layout for each place that does it. */
export function newType(
  flags: number,
  strings: readonly string[],
  numbers: Numbers | undefined,
  shapes: readonly Shape[],
): Type {
  return { flags, strings, numbers, shapes };
}

const FLAG_TYPES = Array.from({ length: 2 * Flag.Computed }, (_, flags) => newType(flags, NONE, undefined, NONE));

export function flagType(flags: number): Type {
  return FLAG_TYPES[flags];
}

export const NEVER = flagType(0);
export const UNDEFINED = flagType(Flag.Undefined);
export const BOOLEAN = flagType(BOOLEANS);
export const ANY_STRING = flagType(Flag.Computed);

export function booleanType(canBeTrue: boolean, canBeFalse = !canBeTrue): Type {
  return flagType((canBeTrue ? Flag.True : 0) | (canBeFalse ? Flag.False : 0));
}

export function constantType(value: undefined | null | boolean | string): Type {
  if (typeof value === "string") return newType(0, [value], undefined, NONE);
  return typeof value === "boolean" ? booleanType(value) : value === null ? flagType(Flag.Null) : UNDEFINED;
}

export function numbersType(numbers: Numbers | undefined): Type {
  return numbers ? newType(0, NONE, numbers, NONE) : NEVER;
}

export function shapesType(shapes: readonly Shape[]): Type {
  return newType(0, NONE, undefined, shapes);
}

export function withNumbers(type: Type, numbers: Numbers | undefined): Type {
  return newType(type.flags, type.strings, numbers, type.shapes);
}

export function withShapes(type: Type, shapes: readonly Shape[]): Type {
  return newType(type.flags, type.strings, type.numbers, shapes);
}

export function withStrings(type: Type, strings: readonly string[]): Type {
  return newType(type.flags, strings, type.numbers, type.shapes);
}

export function withFlags(type: Type, flags: number): Type {
  return newType(flags, type.strings, type.numbers, type.shapes);
}

export function isNever({ flags, strings, numbers, shapes }: Type): boolean {
  return flags === 0 && !numbers && shapes.length === 0 && strings.length === 0;
}

export function hasStrings({ flags, strings }: Type): boolean {
  return (flags & STRINGS) !== 0 || strings.length > 0;
}

export function stringsOf({ flags, strings }: Type): Type {
  return strings.length > 0 ? newType(0, strings, undefined, NONE) : flagType(flags & STRINGS);
}

export function withoutStrings(type: Type): Type {
  return newType(type.flags & ~STRINGS, NONE, type.numbers, type.shapes);
}

export function withoutFlags(type: Type, flags: number): Type {
  return type.flags & flags ? withFlags(type, type.flags & ~flags) : type;
}

/** Whether it has numbers and nothing else. */
export function isNumbers(type: Type): type is Type & { numbers: Numbers } {
  return type.numbers !== undefined && type.flags === 0 && type.shapes.length === 0 && type.strings.length === 0;
}

/** The text of a type that has one string and nothing else. */
export function onlyString({ flags, strings, numbers, shapes }: Type): string | undefined {
  return strings.length === 1 && flags === 0 && !numbers && shapes.length === 0 ? strings[0] : undefined;
}

/** Whether a value of the type can be truthy, and whether it can be falsy. */
export function truthiness({ flags, strings, numbers, shapes }: Type): [boolean, boolean] {
  const isOnlyFalsy = numbers && (numbers.low > numbers.high || (numbers.low === 0 && numbers.high === 0));
  const isOnlyTruthy = numbers && !numbers.nan && (numbers.low > 0 || numbers.high < 0);
  return [
    (flags & (Flag.True | STRINGS)) !== 0 || shapes.length > 0 || strings.some(Boolean) || isOnlyFalsy === false,
    (flags & ~Flag.True) !== 0 ||
      strings[0] === "" ||
      isOnlyTruthy === false ||
      shapes.some(({ isAddress }) => isAddress),
  ];
}

function merge<T>(a: readonly T[], b: readonly T[], isBefore: (first: T, second: T) => boolean): readonly T[] {
  if (a === b || b.length === 0) return a;
  if (a.length === 0) return b;
  const merged: T[] = [];
  for (let i = 0, j = 0; i < a.length || j < b.length;) {
    if (a[i] === b[j]) j++;
    else merged.push(j === b.length || (i < a.length && isBefore(a[i], b[j])) ? a[i++] : b[j++]);
  }
  return merged.length === a.length ? a : merged;
}

/** Gives `a` itself if that holds `b`. `isExact` is as for `joinNumbers`. */
export function join(a: Type, b: Type, isExact = false): Type {
  if (a === b || b === NEVER) return a;
  if (a === NEVER) return b;
  let flags = a.flags | b.flags;
  let strings = flags & STRINGS ? NEVER.strings : merge(a.strings, b.strings, (x, y) => x < y);
  if (strings.length > MOST_STRINGS) [flags, strings] = [flags | Flag.Literal, NEVER.strings];
  if (flags & Flag.Computed) flags &= ~Flag.Literal;
  const numbers = a.numbers && b.numbers ? joinNumbers(a.numbers, b.numbers, isExact) : (a.numbers ?? b.numbers);
  const shapes = merge(a.shapes, b.shapes, (x, y) => x.id < y.id);
  const isSame =
    flags === a.flags && strings.length === a.strings.length && numbers === a.numbers && shapes === a.shapes;
  return isSame ? a : newType(flags, strings, numbers, shapes);
}

export function joinAll(types: readonly Type[], isExact = false): Type {
  let all = NEVER;
  for (const type of types) all = join(all, type, isExact);
  return all;
}

/** Whether `outer` has room for each kind of value of `inner`. */
export function coversKinds(outer: Type, inner: Type): boolean {
  const flags = inner.flags & ~outer.flags & ~STRINGS;
  return (
    flags === 0 &&
    (!inner.numbers || !!outer.numbers) &&
    (!hasStrings(inner) || hasStrings(outer)) &&
    inner.shapes.every((shape) => outer.shapes.includes(shape))
  );
}

function same<T>(a: readonly T[], b: readonly T[]): boolean {
  if (a.length !== b.length) return false;
  for (let at = 0; a !== b && at < a.length; at++) if (a[at] !== b[at]) return false;
  return true;
}

export function sameType(a: Type, b: Type): boolean {
  return (
    a === b ||
    (a.flags === b.flags && sameNumbers(a.numbers, b.numbers) && same(a.shapes, b.shapes) && same(a.strings, b.strings))
  );
}

/** Whether some value of one can be `===` to some value of the other, numbers apart. */
export function overlaps(a: Type, b: Type): boolean {
  const sharesStrings =
    hasStrings(a) &&
    hasStrings(b) &&
    (((a.flags | b.flags) & STRINGS) !== 0 || a.strings.some((it) => b.strings.includes(it)));
  return (
    (a.flags & b.flags) !== 0 ||
    sharesStrings ||
    a.shapes.some((shape) =>
      b.shapes.some((other) => other === shape || (other.kind === "value" && other.info === shape.info)),
    )
  );
}

/** Whether the type has one value, so that it takes no room. A number always takes room. */
export function isConstant({ flags, strings, numbers, shapes }: Type): boolean {
  if (numbers || flags & STRINGS || flags & (flags - 1)) return false;
  return (flags ? 1 : 0) + strings.length + shapes.length === 1 && (shapes.length === 0 || shapes[0].isStatic === true);
}

export function describeType({ flags, strings, numbers, shapes }: Type): string {
  const names = ["undefined", "null", "false", "true", "absent", "literal string", "string"].filter(
    (_, bit) => flags & (1 << bit),
  );
  const range =
    numbers &&
    `${numbers.kind} ${numbers.low}..${numbers.high}${numbers.fraction ? " with fractions" : ""}${numbers.nan ? " or NaN" : ""}`;
  const parts = [
    ...names,
    ...strings.map((text) => JSON.stringify(text.slice(0, 20))),
    ...(range ? [range] : []),
    ...shapes.map(({ name, id }) => `${name}#${id}`),
  ];
  return parts.join(" | ") || "never";
}
