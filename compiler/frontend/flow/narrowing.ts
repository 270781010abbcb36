// Shares a type out by a test. Narrowing only ever makes code faster: every operation copes with any type.
import type { KindTest, Test } from "../graph/graph.ts";
import { operatorKey } from "../graph/keys.ts";
import type { Flow } from "./flow.ts";
import { memberOf } from "./members.ts";
import type { Shape } from "./model.ts";
import { exactly, revised } from "./numbers.ts";
import { constrained, outcomes } from "./order.ts";
import { lineageOf } from "./shapes.ts";
import {
  BOOLEANS,
  Flag,
  flagType,
  hasStrings,
  isConstant,
  NEVER,
  newType,
  NULLISH,
  overlaps,
  shapesType,
  STRINGS,
  type Type,
  UNDEFINED,
  withNumbers,
  withShapes,
} from "./types.ts";

export function typeNameOf(shape: Shape): string {
  if (shape.kind === "class" || (shape.kind === "function" && shape.fn!.role.is !== "coroutine")) return "function";
  return shape.name === "Symbol" && shape.info!.file.origin === "standard" ? "symbol" : "object";
}

const FLAGS_BY_NAME: Record<string, number> = {
  undefined: Flag.Undefined,
  object: Flag.Null,
  boolean: BOOLEANS,
  string: STRINGS,
};

/** The part of `type` that passes, and the part that does not. */
export function partition(flow: Flow, type: Type, test: KindTest): [Type, Type] {
  const name = test.is === "typeof" ? test.name : "";
  const flags = test.is === "nullish" ? NULLISH : Object.hasOwn(FLAGS_BY_NAME, name) ? FLAGS_BY_NAME[name] : 0;
  const takesNumbers = name === "number" || (test.is === "fixed" && type.numbers?.kind === "fx32");
  const passes = (shape: Shape): boolean => {
    switch (test.is) {
      case "typeof":
        return typeNameOf(shape) === name;
      case "array":
        return shape.kind === "array";
      case "plainArray":
        return shape.kind === "array" && lineageOf(shape.classShape).some((it) => it.name === "List");
      case "indexed":
        return shape.kind === "array" || memberOf(flow, shape, operatorKey("[]")) !== undefined;
      case "unmanaged":
        return shape.kind === "value";
      case "responds":
        return memberOf(flow, shape, test.key) !== undefined;
      default:
        return false;
    }
  };
  const side = (holds: boolean): Type => ({
    flags: type.flags & (holds ? flags : ~flags),
    strings: (name === "string") === holds ? type.strings : [],
    numbers: takesNumbers === holds ? type.numbers : undefined,
    shapes: type.shapes.filter((shape) => passes(shape) === holds),
  });
  return [side(true), side(false)];
}

export function isInstance(shape: Shape, of: Shape): boolean {
  if (of.info!.file.origin === "standard" && (of.name === "Object" || of.name === "Function"))
    return of.name === "Object" || typeNameOf(shape) === "function";
  if (shape.fn?.role.is === "coroutine") return of.name === "Generator" && of.info!.file.origin === "standard";
  if (of.name === "StaticArray" && of.info!.file.origin === "standard" && shape.isFixed && shape.name === "Array")
    return true;
  return lineageOf(shape.classShape).includes(of);
}

/** What is left of `type` where the test is known to hold or to fail. `other` is the test's second argument. */
export function narrowed(flow: Flow, type: Type, test: Test, holds: boolean, other: Type): Type {
  const keep = (canBe: (shape: Shape) => boolean, keepsPrimitives: boolean): Type =>
    withShapes(keepsPrimitives ? type : NEVER, type.shapes.filter(canBe));
  switch (test.is) {
    case "truthy": {
      const falsy = NULLISH | Flag.False;
      const zero = exactly("number", 0);
      if (holds)
        return newType(type.flags & ~falsy, type.strings.filter(Boolean), type.numbers && nonZero(type), type.shapes);
      const numbers = type.numbers && (type.numbers.nan ? type.numbers : constrained(type.numbers, "===", zero, true));
      return {
        flags: type.flags & ~Flag.True,
        strings: type.strings.filter((it) => !it),
        numbers,
        shapes: type.shapes.filter(({ isAddress }) => isAddress),
      };
    }
    case "instanceof":
      if (other.shapes.length !== 1 || other.shapes[0].kind !== "class") return type;
      return keep((shape) => isInstance(flow.watch(shape), other.shapes[0]) === holds, !holds);
    case "has":
      return keep((shape) => {
        const member = memberOf(flow, shape, test.key);
        if (shape.kind === "array" || shape.others) return true;
        return holds
          ? member !== undefined
          : !member || (member.is === "slot" && (flow.read(member.slot).flags & Flag.Absent) !== 0);
      }, false);
    case "property":
      return keep((shape) => {
        const member = memberOf(flow, shape, test.key);
        if (
          shape.kind === "array" ||
          shape.others ||
          (member && (member.is !== "slot" || flow.read(member.slot).flags & Flag.Absent))
        )
          return true;
        return canCompare(member?.is === "slot" ? flow.read(member.slot) : UNDEFINED, other)[holds ? 0 : 1];
      }, true);
    case "compare":
      return compared(flow, type, test.operator, holds, other);
    default:
      return partition(flow, type, test)[holds ? 0 : 1];
  }
}

function nonZero({ numbers }: Type): Type["numbers"] {
  const rest = constrained(numbers!, "===", exactly("number", 0), false);
  return rest && rest.low <= rest.high ? (rest.kind === "f32" ? rest : revised(rest, { nan: false })) : undefined;
}

/** Whether `a === b` can be true, and whether it can be false. */
export function canCompare(a: Type, b: Type): [boolean, boolean] {
  const [canHold, canFail] = a.numbers && b.numbers ? outcomes("===", a.numbers, b.numbers) : [false, true];
  const isNumber = ({ flags, strings, shapes }: Type): boolean => flags === 0 && strings.length + shapes.length === 0;
  const isSame = overlaps(a, b) && isConstant(a) && isConstant(b);
  const isAddress = (it: Type, other: Type): boolean =>
    it.shapes.some(({ isAddress }) => isAddress) && (other.flags & Flag.Null) !== 0;
  return [
    canHold || overlaps(a, b) || isAddress(a, b) || isAddress(b, a),
    isNumber(a) && isNumber(b) ? canFail : !isSame,
  ];
}

function compared(
  flow: Flow,
  type: Type,
  operator: (Test & { is: "compare" })["operator"],
  holds: boolean,
  other: Type,
): Type {
  const isOverloaded = [...type.shapes, ...other.shapes].some(
    (shape) => shape.isAddress || memberOf(flow, shape, operatorKey("==")),
  );
  const onlyNullish =
    other.flags !== 0 &&
    !(other.flags & ~NULLISH) &&
    !other.numbers &&
    other.strings.length + other.shapes.length === 0;
  if (onlyNullish && operator === "==" && !type.shapes.some(({ isAddress }) => isAddress))
    return partition(flow, type, { is: "nullish" })[holds ? 0 : 1];
  const isPlain = (it: Type, flags: number): boolean =>
    !(it.flags & ~flags) && !hasStrings(it) && it.shapes.length === 0;
  if (operator[0] !== "=") {
    if (!other.numbers || !isPlain(other, holds ? Flag.Undefined : 0) || !isPlain(type, Flag.Undefined)) return type;
    return withNumbers(
      flagType(holds ? 0 : type.flags),
      type.numbers && constrained(type.numbers, operator, other.numbers, holds),
    );
  }
  const isStrict =
    operator === "===" ||
    (isPlain(type, NULLISH) && isPlain(other, 0)) ||
    (!type.numbers &&
      !other.numbers &&
      !((type.flags | other.flags) & ~STRINGS) &&
      type.shapes.length + other.shapes.length === 0);
  if (!isStrict || (isOverloaded && !onlyNullish) || (isOverloaded && type.shapes.some(({ isAddress }) => isAddress)))
    return type;
  if (!holds) {
    if (isConstant(other)) {
      const without = <T>(all: readonly T[], some: readonly T[]): T[] => all.filter((it) => !some.includes(it));
      return newType(
        type.flags & ~other.flags,
        without(type.strings, other.strings),
        type.numbers,
        without(type.shapes, other.shapes),
      );
    }
    return type.numbers && other.numbers && isPlain(other, 0)
      ? withNumbers(type, constrained(type.numbers, operator, other.numbers, false))
      : type;
  }
  // A computed string that equals a literal is still another object, so it keeps its type.
  const strings =
    type.flags & Flag.Literal
      ? other.strings
      : other.flags & STRINGS
        ? type.strings
        : type.strings.filter((it) => other.strings.includes(it));
  const keptStrings =
    !hasStrings(other) || (type.flags & Flag.Literal && strings.length > 0) ? 0 : type.flags & STRINGS;
  return {
    flags: (type.flags & other.flags & ~STRINGS) | keptStrings,
    strings,
    numbers: type.numbers && other.numbers && constrained(type.numbers, operator, other.numbers, true),
    shapes: type.shapes.filter((shape) => overlaps(shapesType([shape]), other)),
  };
}
