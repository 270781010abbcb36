// How a value of each type is held. A place that one kind of value reaches is a plain word, and one that several reach
// tells just those apart.
import { isLong } from "../graph/kinds.ts";
import { type Form, formOf, isWithin, MAX_I32, MIN_I32 } from "../flow/numbers.ts";
import { BOOLEANS, Flag, hasStrings, isConstant, isNever, isNumbers, NULLISH, type Type } from "../flow/types.ts";
import type { Word } from "../typed/typed.ts";

export type Representation =
  /** It has one value, or none. */
  | { readonly is: "none"; readonly word: undefined }
  /** With `isOptional`, `MISSING` in its top word stands for the one of `undefined`, `null` or absent that it can be. */
  | { readonly is: "number"; readonly word: Word; readonly form: Form; readonly isOptional: boolean }
  | { readonly is: "boolean"; readonly word: "i32" }
  /** A newtype or an unmanaged object. The address of one may be 0 for `null` or `undefined`. */
  | { readonly is: "bits"; readonly word: "i32" }
  /** The address of an object or a string, or one of the `codeOf` below `FIRST_ADDRESS`. */
  | { readonly is: "reference"; readonly word: "i32" }
  /** A `Tag` in the upper word, or a double with `Tag.FirstDouble` added to its upper word. */
  | { readonly is: "tagged"; readonly word: "i64" };

export const MISSING = MIN_I32;
export const FIRST_ADDRESS = 8;

export const Tag = {
  /** The lower word is the number, in the form of its type. */
  Number: 0,
  Reference: 1,
  /** The lower word is the address of a 64-bit integer. */
  Boxed: 2,
  FirstValue: 3,
  /** Only NaNs that no arithmetic makes have upper words this close to all ones. */
  FirstDouble: 256,
} as const;

export const NOTHING = NULLISH | Flag.Absent;
const WORDS: Record<Form, Word> = { int: "i32", fixed: "i32", long: "i64", wide: "i64", f32: "f32", f64: "f64" };
const [PLAIN, OPTIONAL] = [false, true].map(
  (isOptional) =>
    new Map(
      (Object.keys(WORDS) as Form[]).map((form) => [
        form,
        { is: "number", word: WORDS[form], form, isOptional } as const,
      ]),
    ),
);
const NONE: Representation = { is: "none", word: undefined };
const BOOLEAN: Representation = { is: "boolean", word: "i32" };
const BITS: Representation = { is: "bits", word: "i32" };
const REFERENCE: Representation = { is: "reference", word: "i32" };
const TAGGED: Representation = { is: "tagged", word: "i64" };

export function representationOf(type: Type): Representation {
  if (isNumbers(type)) return PLAIN.get(formOf(type.numbers))!;
  if (isNever(type) || isConstant(type)) return NONE;
  const { flags, numbers, shapes } = type;
  let values = 0;
  for (const { kind } of shapes) if (kind === "value") values++;
  const hasPointers = hasStrings(type) || shapes.length > values;
  const hasOneNothing = (flags & NOTHING) === flags && !(flags & (flags - 1));
  if (!numbers && values === 0) return flags === BOOLEANS && !hasPointers ? BOOLEAN : REFERENCE;
  if (numbers && values === 0 && !hasPointers) {
    const form = formOf(numbers);
    const hasSpareValue =
      form === "wide" ||
      (form === "long" && !isLong(numbers.kind)) ||
      (form === "int" && isWithin(numbers, MISSING + 1, MAX_I32));
    if (hasOneNothing && hasSpareValue) return OPTIONAL.get(form)!;
  }
  const isOneValue = !numbers && values === 1 && !hasPointers;
  return isOneValue && (flags === 0 || (hasOneNothing && shapes[0].isAddress)) ? BITS : TAGGED;
}

/** The word for a flag in a reference that can have `flags`. Zeroed memory is the first of the three kinds of nothing. */
export function codeOf(flag: number, flags: number): number {
  const zero = [Flag.Undefined, Flag.Absent, Flag.Null].find((it) => flags & it);
  if (flag === zero || flag === Flag.Undefined) return 0;
  return flag === Flag.Absent ? 1 : flag === Flag.Null ? 2 : flag === Flag.False ? 3 : 4;
}

export function eachFlag(flags: number): number[] {
  return [Flag.Undefined, Flag.Absent, Flag.Null, Flag.False, Flag.True].filter((flag) => flags & flag);
}

/** Whether the collector has to look at a value of the type. */
export function mayPoint(type: Type): boolean {
  const isBoxed =
    representationOf(type).is === "tagged" && (type.numbers?.kind === "i64" || type.numbers?.kind === "u64");
  const onHeap = type.shapes.some((shape) =>
    shape.kind === "value" ? shape.isAddress || shape.slots.size > 0 : !shape.isStatic,
  );
  return isBoxed || onHeap || (type.flags & Flag.Computed) !== 0 || type.numbers?.kind === "usize";
}
