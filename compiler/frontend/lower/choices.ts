// Branches on what a value is, and the tests of truth and equality.
import type { Shape } from "../flow/model.ts";
import { formOf } from "../flow/numbers.ts";
import {
  BOOLEAN,
  booleanType,
  Flag,
  flagType,
  hasStrings,
  isConstant,
  isNever,
  joinAll,
  NEVER,
  numbersType,
  onlyString,
  shapesType,
  STRINGS,
  stringsOf,
  truthiness,
  type Type,
  withNumbers,
  withoutFlags,
  withoutStrings,
} from "../flow/types.ts";
import { NOTHING, representationOf } from "../layout/representation.ts";
import { newBlock } from "../typed/code.ts";
import { binary, high, i32, unary, valueOf } from "../typed/expressions.ts";
import type { Expression, TypedBlock } from "../typed/typed.ts";
import { callHelper, operand, type Operand, readHeader, type Site, UNREACHED } from "./site.ts";
import { bitsOf, convert, hasFlags, isNumber, isValue, referencesOf, referenceWord } from "./values.ts";
import { isNaNWide } from "./wide.ts";

export type Arm = readonly [Type, (value: Operand) => Operand];

/** Runs each side in its block, and gives the value of the one that was taken. */
export function merge(s: Site, sides: readonly (readonly [TypedBlock, () => Operand])[], isExact: boolean): Operand {
  const { code } = s;
  const ends = sides.map(([block, run]) => {
    code.block = block;
    return { value: run(), block: code.block };
  });
  const type = joinAll(
    ends.map(({ value }) => value.type),
    isExact,
  );
  const { word } = representationOf(type);
  const [result, after] = [word && code.newLocal(word), newBlock()];
  for (const { value, block } of ends.filter((end) => !isNever(end.value.type))) {
    code.block = block;
    if (result) code.assign(result, convert(s, value, type).code!);
    code.jump(after);
  }
  code.block = after;
  return { type, code: result };
}

export function choose(s: Site, condition: Expression, yes: () => Operand, no: () => Operand, isExact = true): Operand {
  const known = valueOf(condition);
  if (known !== undefined) return known ? yes() : no();
  const [first, second] = [newBlock(), newBlock()];
  s.code.branch(condition, first, second);
  return merge(
    s,
    [
      [first, yes],
      [second, no],
    ],
    isExact,
  );
}

export function split(s: Site, value: Operand, all: readonly Arm[], isExact = true): Operand {
  const arms = all.filter(([type]) => !isNever(type));
  if (arms.length <= 1)
    return arms.length === 0 || isNever(value.type) ? UNREACHED : arms[0][1](convert(s, value, arms[0][0]));
  const blocks = arms.map(newBlock);
  const tests = arms.flatMap(([type], arm): { arm: number; test: () => Expression }[] => [
    ...(type.flags & ~STRINGS ? [{ arm, test: () => hasFlags(value, type.flags & ~STRINGS) }] : []),
    ...(type.numbers ? [{ arm, test: () => isNumber(s, value) }] : []),
    ...type.shapes
      .filter(({ kind }) => kind === "value")
      .map((shape) => ({ arm, test: () => isValue(s, value, shape) })),
  ]);
  const pointers = arms.map(([type]): (Shape | "string")[] => [
    ...referencesOf(type).shapes,
    ...(hasStrings(type) ? (["string"] as const) : []),
  ]);
  const pointing = arms.flatMap((_, arm) => (pointers[arm].length > 0 ? [arm] : []));
  // One arm takes whatever is left, and needs no test.
  const rest = pointing.length === 1 ? pointing[0] : pointing.length === 0 ? tests.at(-1)!.arm : undefined;
  for (const { arm, test } of tests) if (arm !== rest) s.code.leaveIf(test(), blocks[arm]);
  if (rest !== undefined) s.code.jump(blocks[rest]);
  else
    s.code.exit(
      { op: "dispatch", value: readHeader(s, bitsOf(s, value), -8), arms: pointing.map((arm) => pointers[arm]) },
      ...pointing.map((arm) => blocks[arm]),
    );
  return merge(
    s,
    arms.map(([type, run], arm) => [blocks[arm], () => run(convert(s, value, type))]),
    isExact,
  );
}

function asBoolean(s: Site, code: Expression): Operand {
  return operand(s, BOOLEAN, code);
}

/** Gives 0 or 1. */
export function truthy(s: Site, value: Operand): Expression {
  const { type, code } = value;
  const [canBeTrue, canBeFalse] = truthiness(type);
  if (!canBeTrue || !canBeFalse) return i32(+canBeTrue);
  const representation = representationOf(type);
  if (representation.is === "boolean") return code!;
  if (representation.is === "bits") return binary("ne", code!, 0);
  if (representation.is === "number" && !representation.isOptional) {
    const numbers = type.numbers!;
    const form = formOf(numbers);
    if (form === "f32" || form === "f64")
      return binary("lt", { op: "constant", type: form, value: 0 }, unary("abs", code!));
    const isNotZero = binary("ne", form === "wide" ? high(code!) : code!, 0);
    return numbers.nan ? binary("and", isNotZero, unary("eqz", isNaNWide(code!))) : isNotZero;
  }
  const falsy = type.flags & (NOTHING | Flag.False);
  const mayBeEmpty = truthiness(stringsOf(type))[1];
  if (!type.numbers && !mayBeEmpty) return unary("eqz", hasFlags(value, falsy));
  const known = (answer: boolean) => (): Operand => ({ type: booleanType(answer), code: undefined });
  const hasLength = (text: Operand): Operand =>
    isConstant(text.type) ? known(false)() : asBoolean(s, binary("ne", readHeader(s, text.code!, -4), 0));
  const rest = withNumbers(withoutFlags(mayBeEmpty ? withoutStrings(type) : type, falsy), undefined);
  const arms: Arm[] = [
    [flagType(falsy), known(false)],
    [numbersType(type.numbers), (part) => asBoolean(s, truthy(s, part))],
    [mayBeEmpty ? stringsOf(type) : NEVER, hasLength],
    [rest, known(true)],
  ];
  return convert(s, split(s, value, arms), BOOLEAN).code!;
}

/** `===`, of values that are not both numbers. Gives 0 or 1. */
export function equals(s: Site, a: Operand, b: Operand): Expression {
  const isFlag = ({ type }: Operand): boolean => isConstant(type) && type.flags !== 0;
  const hasAddress = ({ type }: Operand): boolean =>
    representationOf(type).is === "bits" && type.shapes[0].isAddress === true;
  if (isFlag(a) && !isFlag(b)) return equals(s, b, a);
  if (isFlag(b))
    return hasAddress(a) && (b.type.flags === Flag.Null || a.type.flags)
      ? unary("eqz", a.code!)
      : hasFlags(a, b.type.flags);
  const [first, second] = [representationOf(a.type).is, representationOf(b.type).is];
  if (first === second && (first === "boolean" || first === "bits")) return binary("eq", a.code!, b.code!);
  const no = (): Operand => ({ type: booleanType(false), code: undefined });
  const viaArms = (value: Operand, arms: Arm[]): Expression => convert(s, split(s, value, arms), BOOLEAN).code!;
  // Take numbers and unmanaged values apart first, and then strings that have to be compared by their text.
  for (const [one, other] of [
    [a, b],
    [b, a],
  ]) {
    const references = referencesOf(one.type);
    const values = one.type.shapes.filter(({ kind }) => kind === "value");
    const again = (part: Operand): Operand => asBoolean(s, equals(s, part, other));
    if (values.length + +!!one.type.numbers + +!isNever(references) > 1) {
      return viaArms(one, [
        [numbersType(one.type.numbers), no],
        ...values.map((shape): Arm => [shapesType([shape]), again]),
        [references, again],
      ]);
    }
  }
  if (isNever(referencesOf(a.type)) || isNever(referencesOf(b.type))) {
    return a.type.shapes.length === 1 && a.type.shapes[0].info === b.type.shapes[0]?.info
      ? binary("eq", a.code!, b.code!)
      : i32(0);
  }
  const needsText = hasStrings(a.type) && hasStrings(b.type) && ((a.type.flags | b.type.flags) & Flag.Computed) !== 0;
  const mixed = needsText ? [a, b].find(({ type }) => !isNever(withoutStrings(type))) : undefined;
  if (mixed) {
    const again = (part: Operand): Operand => asBoolean(s, equals(s, part, mixed === a ? b : a));
    return viaArms(mixed, [
      [stringsOf(mixed.type), again],
      [withoutStrings(mixed.type), again],
    ]);
  }
  const flags = a.type.flags | b.type.flags;
  const [x, y] = [a, b].map((side) => referenceWord(s, side, flags));
  if (!needsText) return binary("eq", x, y);
  const literal = onlyString(a.type) ?? onlyString(b.type);
  if (literal?.length === 1)
    return callHelper(s, "isCharacter", literal === onlyString(a.type) ? y : x, i32(literal.charCodeAt(0)));
  return callHelper(s, a.type.flags & b.type.flags & Flag.Computed ? "sameComputedText" : "sameText", x, y);
}
