// Conversions between representations, and the tests that tell the kinds of value in one apart.
import type { Shape } from "../flow/model.ts";
import { formOf, fullRange, wholeRange } from "../flow/numbers.ts";
import {
  BOOLEANS,
  Flag,
  flagType,
  hasStrings,
  isNever,
  isNumbers,
  join,
  NEVER,
  newType,
  numbersType,
  shapesType,
  STRINGS,
  type Type,
} from "../flow/types.ts";
import { isLong } from "../graph/kinds.ts";
import { codeOf, eachFlag, FIRST_ADDRESS, MISSING, NOTHING, representationOf, Tag } from "../layout/representation.ts";
import { binary, constantOf, high, i32, low, select, unary } from "../typed/expressions.ts";
import type { Expression } from "../typed/typed.ts";
import { AliasClass } from "../../abi.ts";
import { BufferClass } from "./context.ts";
import { coerceNumber, represent } from "./numbers.ts";
import { allocate, check, operand, type Operand, retyped, type Site, UNREACHED } from "./site.ts";
import { areSmall, isWord } from "./wide.ts";

/** The flags by which a tagged value, or any other that has all of them, gives its codes. */
const ALL_FLAGS = NOTHING | BOOLEANS;
const BOX = { offset: 0, bytes: 8, alias: AliasClass.Any, alignment: 4 };

/** All but numbers and unmanaged values: what a reference can hold. */
export function referencesOf(type: Type): Type {
  return newType(
    type.flags,
    type.strings,
    undefined,
    type.shapes.filter(({ kind }) => kind !== "value"),
  );
}

function valuesOf({ shapes }: Type): Shape[] {
  return shapes.filter(({ kind }) => kind === "value");
}

export function hasPointers(type: Type): boolean {
  return hasStrings(type) || type.shapes.some(({ kind }) => kind !== "value");
}

export function isNumber(s: Site, { type, code }: Operand): Expression {
  const representation = representationOf(type);
  if (representation.is === "number")
    return representation.isOptional
      ? binary("ne", representation.word === "i64" ? high(code!) : code!, MISSING)
      : i32(1);
  if (!type.numbers) return i32(0);
  const others = [
    ...(isNever(referencesOf(type)) ? [] : [Tag.Reference]),
    ...valuesOf(type).map((shape) => s.context.tagOf(shape)),
  ];
  return others.map((tag) => binary("ne", high(code!), tag)).reduce((all, test) => binary("and", all, test));
}

export function isValue(s: Site, { type, code }: Operand, shape: Shape): Expression {
  if (representationOf(type).is === "bits") return type.flags ? binary("ne", code!, 0) : i32(1);
  return binary("eq", high(code!), s.context.tagOf(shape));
}

/** Of a value that is known to be a number. */
export function numberPart(s: Site, value: Operand): Operand {
  const type = numbersType(value.type.numbers);
  if (representationOf(value.type).is === "number") return retyped(value, type);
  const numbers = value.type.numbers!;
  const code = value.code!;
  const form = formOf(numbers);
  if (form === "int" || form === "fixed" || form === "f32")
    return operand(s, type, unary("reinterpret", low(code), form === "f32" ? form : "i32"));
  if (isLong(numbers.kind)) return operand(s, type, s.code.load("i64", { address: low(code), ...BOX }));
  const double = (): Expression => {
    const bits = binary("pair", binary("sub", high(code), Tag.FirstDouble), low(code));
    return represent(s, operand(s, numbersType(fullRange("number")), unary("reinterpret", bits, "f64")), numbers).code!;
  };
  const small = (): Expression => (form === "wide" ? binary("pair", low(code), 0) : unary("convert", low(code), "i64"));
  return operand(s, type, form === "f64" ? double() : s.code.choose(high(code), double, small));
}

function fromNumber(s: Site, value: Operand, type: Type): Operand {
  if (representationOf(type).is === "number") return type.flags ? { type, code: value.code } : retyped(value, type);
  const numbers = type.numbers!;
  const form = formOf(numbers);
  const code = value.code!;
  const tagged = (tag: number, word: Expression): Expression => binary("pair", i32(tag), word);
  if (form === "int" || form === "fixed" || form === "f32")
    return operand(s, type, tagged(Tag.Number, unary("reinterpret", code, "i32")));
  if (isLong(numbers.kind)) {
    const box = allocate(s, i32(8), i32(BufferClass.Plain));
    s.code.store({ address: box, ...BOX }, code);
    return operand(s, type, tagged(Tag.Boxed, box));
  }
  const double = (): Expression => {
    const bits = s.code.hold(unary("reinterpret", represent(s, value, fullRange("number")).code!, "i64"));
    return binary("pair", binary("add", high(bits), Tag.FirstDouble), low(bits));
  };
  if (form === "f64") return operand(s, type, double());
  const word = s.code.hold(form === "wide" ? high(code) : low(code));
  const fits = form === "wide" ? areSmall([word]) : isWord(code);
  return operand(
    s,
    type,
    s.code.choose(fits, () => tagged(Tag.Number, word), double),
  );
}

/** Of a value that is known to be no number or unmanaged value: its word in a reference that can have `flags`. */
export function referenceWord(s: Site, { type, code }: Operand, flags: number, possible = type.flags): Expression {
  const representation = representationOf(type);
  const target = (flag: number): number =>
    codeOf(flag === Flag.Absent && !(flags & flag) ? Flag.Undefined : flag, flags);
  if (representation.is === "boolean") return binary("add", code!, codeOf(Flag.False, flags));
  if (representation.is !== "reference" && representation.is !== "tagged") {
    if (type.flags) return i32(target(type.flags));
    return type.strings.length > 0 ? s.context.string(type.strings[0]) : s.context.staticObject(type.shapes[0]);
  }
  const own = representation.is === "tagged" ? ALL_FLAGS : type.flags;
  const word = s.code.hold(representation.is === "tagged" ? low(code!) : code!);
  const moved = eachFlag(type.flags & possible & NOTHING).filter((flag) => codeOf(flag, own) !== target(flag));
  return moved.reduce((rest, flag) => select(binary("eq", word, codeOf(flag, own)), i32(target(flag)), rest), word);
}

/** The flags of `from` that `to` can take. */
function keptFlags(from: Type, to: Type): number {
  return from.flags & (to.flags | (to.flags & Flag.Undefined ? Flag.Absent : 0));
}

function fromReference(s: Site, value: Operand, type: Type): Operand {
  const representation = representationOf(type);
  const possible = keptFlags(value.type, type);
  switch (representation.is) {
    case "boolean":
      return operand(
        s,
        type,
        value.type.flags === BOOLEANS && representationOf(value.type).is === "boolean"
          ? value.code
          : binary("eq", referenceWord(s, value, ALL_FLAGS, 0), codeOf(Flag.True, ALL_FLAGS)),
      );
    case "reference":
      return operand(s, type, referenceWord(s, value, type.flags, possible));
    case "tagged": {
      const flags = type.flags & Flag.Absent ? ALL_FLAGS : ALL_FLAGS & ~Flag.Absent;
      return operand(s, type, binary("pair", i32(Tag.Reference), referenceWord(s, value, flags, possible)));
    }
    case "number":
      return operand(s, type, representation.word === "i64" ? binary("pair", i32(MISSING), 0) : i32(MISSING));
    default:
      return operand(s, type, i32(0));
  }
}

/** `value` in the representation of `type`, which is known to hold it. With `coerces`, its number is converted as a store does. */
export function convert(s: Site, value: Operand, type: Type, coerces?: { saturates: boolean }): Operand {
  const from = value.type;
  if (from === type) return value;
  if (isNever(from) || isNever(type)) return UNREACHED;
  const target = representationOf(type);
  if (target.is === "none") return { type, code: undefined };
  // Most conversions are of one range of plain numbers to another.
  if (!coerces && isNumbers(from) && isNumbers(type)) return retyped(represent(s, value, type.numbers), type);
  return convertUnion(s, value, type, coerces);
}

function convertUnion(s: Site, value: Operand, type: Type, coerces?: { saturates: boolean }): Operand {
  const from = value.type;
  const source = representationOf(from);
  const target = representationOf(type);
  const number = (part: Operand): Operand =>
    coerces ? coerceNumber(s, part, type.numbers!, coerces.saturates) : represent(s, part, type.numbers!);
  const keepsNumbers =
    !from.numbers ||
    !type.numbers ||
    (formOf(from.numbers) === formOf(type.numbers) &&
      (from.numbers.kind === type.numbers.kind ||
        (!coerces && !isLong(from.numbers.kind) && !isLong(type.numbers.kind))));
  const countsBooleans = coerces && type.numbers && from.flags & BOOLEANS && !(type.flags & BOOLEANS);
  const isSame =
    source.is === target.is &&
    (source.is === "tagged"
      ? keptFlags(from, type) === (from.flags & type.flags)
      : source.is === "number" && source.isOptional && target.is === "number" && target.isOptional);
  if (isSame && keepsNumbers && !countsBooleans) return { type, code: value.code };

  const ways: [test: () => Expression, make: () => Operand][] = [];
  if (from.numbers && type.numbers)
    ways.push([() => isNumber(s, value), () => fromNumber(s, number(numberPart(s, value)), type)]);
  for (const shape of valuesOf(from).filter((it) => type.shapes.includes(it))) {
    const bits = source.is === "bits" ? value.code! : low(value.code!);
    ways.push([
      () => isValue(s, value, shape),
      () => operand(s, type, target.is === "bits" ? bits : binary("pair", i32(s.context.tagOf(shape)), bits)),
    ]);
  }
  if (countsBooleans) {
    const isBoolean = (): Expression =>
      binary("ltUnsigned", binary("sub", referenceWord(s, value, ALL_FLAGS), codeOf(Flag.False, ALL_FLAGS)), 2);
    const bit = (): Operand => ({
      type: numbersType(wholeRange("i32", 0, 1)),
      code: fromReference(s, value, flagType(BOOLEANS)).code,
    });
    ways.push([isBoolean, () => fromNumber(s, number(bit()), type)]);
  }
  const sharesPointers =
    (hasStrings(from) && hasStrings(type)) || referencesOf(from).shapes.some((shape) => type.shapes.includes(shape));
  if (keptFlags(from, type) & ~STRINGS || sharesPointers)
    ways.push([() => i32(1), () => fromReference(s, value, type)]);
  if (ways.length === 0) return { type, code: constantOf(target.word!, 0) };
  const take = (index: number): Expression =>
    index === ways.length - 1
      ? ways[index][1]().code!
      : s.code.choose(
          ways[index][0](),
          () => ways[index][1]().code!,
          () => take(index + 1),
        );
  return ways.length === 1 ? ways[0][1]() : operand(s, type, take(0));
}

/** Whether the value is one of `flags`, which are among `undefined`, `null`, absent, `false` and `true`. */
export function hasFlags(value: Operand, flags: number): Expression {
  const { type, code } = value;
  const wanted = type.flags & flags;
  const representation = representationOf(type);
  if (wanted === 0 || representation.is === "none") return i32(+(wanted !== 0));
  if (representation.is === "boolean")
    return wanted === BOOLEANS ? i32(1) : wanted === Flag.True ? code! : unary("eqz", code!);
  if (representation.is === "number") return binary("eq", representation.word === "i64" ? high(code!) : code!, MISSING);
  if (representation.is === "bits") return unary("eqz", code!);
  const isTagged = representation.is === "tagged";
  const isReference = binary("eq", isTagged ? high(code!) : i32(Tag.Reference), Tag.Reference);
  const isAll = wanted === (type.flags & ALL_FLAGS);
  if (isAll && !hasPointers(type)) return isReference;
  const word = isTagged ? low(code!) : code!;
  const codesOf = (some: number): number[] =>
    eachFlag(some).map((flag) => codeOf(flag, isTagged ? ALL_FLAGS : type.flags));
  const [codes, others] = [codesOf(wanted), codesOf(type.flags & ~wanted)];
  const test =
    isAll && codes.length > 1
      ? binary("ltUnsigned", word, FIRST_ADDRESS)
      : codes.length > 1 && others.length === 1 && !hasPointers(type)
        ? binary("ne", word, others[0])
        : codes.map((it) => binary("eq", word, it)).reduce((any, one) => binary("or", any, one));
  return isTagged ? binary("and", isReference, test) : test;
}

/** Stops the game at any of `flags`. */
export function requireNot(s: Site, value: Operand, flags: number, message: string): void {
  if (!(value.type.flags & flags)) return;
  const test = hasFlags(value, flags);
  check(s, test.op === "binary" && test.name === "eq" ? { ...test, name: "ne" } : unary("eqz", test), message);
}

/** As a store to a place of `type` leaves it. */
export function coerce(s: Site, value: Operand, type: Type, saturates = false, message?: string): Operand {
  const lost = value.type.flags & ~keptFlags(value.type, type) & NOTHING;
  requireNot(s, value, lost, message ?? `${lost & Flag.Undefined ? "undefined" : "null"} is used as a number`);
  return convert(s, value, type, { saturates });
}

/** The word of a value that low-level code takes for a number or an address. */
export function bitsOf(s: Site, value: Operand): Expression {
  const { is } = representationOf(value.type);
  if (is === "tagged") return low(value.code!);
  return is === "none" || is === "reference"
    ? referenceWord(s, value, value.type.flags & NOTHING ? value.type.flags : Flag.Null)
    : value.code!;
}

/** The address of an object, of any of its shapes. */
export function addressOf(s: Site, value: Operand): Expression {
  return bitsOf(s, convert(s, value, join(NEVER, shapesType(value.type.shapes))));
}
