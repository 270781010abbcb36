// Equality, order, `typeof` and `instanceof`.
import type { Comparison } from "../../graph/graph.ts";
import { commonKind } from "../arithmetic.ts";
import type { Case, Machine, Term } from "../machine.ts";
import { canCompare, isInstance, partition, typeNameOf } from "../narrowing.ts";
import { onlyValue } from "../numbers.ts";
import { outcomes } from "../order.ts";
import {
  BOOLEAN,
  BOOLEANS,
  booleanType,
  Flag,
  flagType,
  hasStrings,
  isConstant,
  isNever,
  isNumbers,
  NEVER,
  NULLISH,
  shapesType,
  type Type,
  withoutFlags,
  withShapes,
} from "../types.ts";
import { callLibrary } from "./calls.ts";
import { constant, eachShape, ifTest, notNull, withoutShapes } from "./common.ts";
import { warnOfLostFraction, withFixedAsNumber } from "./conversions.ts";
import { decided, overloaded, sideOf, toNumber, toPrimitive } from "./operators.ts";

export function compare(m: Machine, operator: Comparison, left: Term, right: Term): Term {
  if (isNumbers(left.type) && isNumbers(right.type))
    return orderNumbers(m, operator === "==" ? "===" : operator, left, right);
  const isWithNothing = isNever(withoutFlags(right.type, NULLISH));
  const plain = (first: Term): Term =>
    operator === "==="
      ? strictEquals(m, first, right)
      : operator === "=="
        ? looseEquals(m, first, right)
        : order(m, operator, first, right);
  return isWithNothing || right.type.flags & NULLISH
    ? plain(left)
    : overloaded(m, operator === "===" ? "==" : operator, [left, right], plain);
}

function orderNumbers(m: Machine, operator: Comparison, a: Term, b: Term): Term {
  const sides = [sideOf(a, m.value.args[0]), sideOf(b, m.value.args[1])] as const;
  const kind = commonKind(
    ...sides,
    sides.some(({ numbers }) => numbers.kind === "fx32") ? "javascript" : m.instance.graph.fn.file.numbers,
  );
  // Two literals of these kinds stand for the values nearest to them. Whole numbers always compare as they are.
  const working =
    (kind === "fx32" || kind === "f32") &&
    sides.every(({ numbers }) => numbers.kind === kind || onlyValue(numbers) !== undefined || !numbers.fraction)
      ? kind
      : undefined;
  if (sides.some(({ numbers }) => numbers.fraction)) for (const { numbers } of sides) warnOfLostFraction(m, numbers);
  const type = booleanType(...outcomes(operator, sides[0].numbers, sides[1].numbers));
  return decided(m, type, () => m.apply({ is: "order", operator, working }, type, a, b));
}

export function strictEquals(m: Machine, a: Term, b: Term): Term {
  if (isNumbers(a.type) && isNumbers(b.type)) return orderNumbers(m, "===", a, b);
  const type = booleanType(...canCompare(a.type, b.type));
  if (isConstant(type)) return m.constant(type);
  if (a.type.shapes.length > 0 && b.type.shapes.length > 0)
    for (const shape of [...a.type.shapes, ...b.type.shapes]) shape.hasIdentity = true;
  if (!a.type.numbers || !b.type.numbers) return m.apply({ is: "equals" }, type, a, b);
  const isNumber = { is: "typeof", name: "number" } as const;
  const no = (): Term => constant(m, false);
  return ifTest(
    m,
    a,
    isNumber,
    (x) => ifTest(m, b, isNumber, (y) => orderNumbers(m, "===", x, y), no),
    (x) => ifTest(m, b, isNumber, no, (y) => strictEquals(m, x, y)),
  );
}

function looseEquals(m: Machine, a: Term, b: Term): Term {
  const sorts = ({ flags, numbers, shapes }: Type, text: boolean): boolean[] => [
    !!numbers,
    text,
    shapes.length > 0,
    (flags & BOOLEANS) !== 0,
  ];
  const [first, second] = [a, b].map(({ type }) => sorts(type, hasStrings(type)));
  if (first.some((has, i) => has && second.some((other, j) => other && i !== j)))
    return callLibrary(m, "looseEquals", a, b);
  const hasAddresses = [a, b].some(({ type }) => type.shapes.some(({ isAddress }) => isAddress));
  if (
    !(a.type.flags & NULLISH && b.type.flags & NULLISH) ||
    hasAddresses ||
    isConstant(flagType((a.type.flags | b.type.flags) & NULLISH))
  )
    return strictEquals(m, a, b);
  const isNullish = { is: "nullish" } as const;
  return ifTest(
    m,
    a,
    isNullish,
    () =>
      ifTest(
        m,
        b,
        isNullish,
        () => constant(m, true),
        () => constant(m, false),
      ),
    (x) => strictEquals(m, x, b),
  );
}

function order(m: Machine, operator: Comparison, left: Term, right: Term): Term {
  const ifDefined = (value: Term, then: (part: Term) => Term): Term =>
    m.split(value, [
      [withoutFlags(value.type, Flag.Undefined), then],
      [flagType(value.type.flags & Flag.Undefined), () => constant(m, false)],
    ]);
  const asNumbers = (a: Term, b: Term): Term => {
    const [x, y] = [toNumber(m, a), toNumber(m, b)];
    return isNever(x.type) || isNever(y.type) ? m.constant(NEVER) : orderNumbers(m, operator, x, y);
  };
  const isString = { is: "typeof", name: "string" } as const;
  const defined = (a: Term, b: Term): Term =>
    ifTest(
      m,
      a,
      isString,
      (x) =>
        ifTest(
          m,
          b,
          isString,
          (y) => m.apply({ is: "order", operator }, BOOLEAN, x, y),
          (y) => asNumbers(x, y),
        ),
      (x) => asNumbers(x, b),
    );
  const [first, second] = [left, right].map((side) => toPrimitive(m, withFixedAsNumber(m, side), "number"));
  return ifDefined(first, (a) => ifDefined(second, (b) => defined(a, b)));
}

export function typeOf(m: Machine, value: Term): Term {
  const names = [
    "undefined",
    "boolean",
    "number",
    "string",
    "object",
    ...new Set(value.type.shapes.map(typeNameOf).filter((name) => name !== "object")),
  ];
  return m.split(
    value,
    names.map((name): Case => [partition(m.flow, value.type, { is: "typeof", name })[0], () => constant(m, name)]),
  );
}

export function instanceOf(m: Machine, value: Term, given: Term): Term {
  const target = notNull(m, given);
  const against = (_: Term, of: (typeof target.type.shapes)[number]): Term => {
    const isOne = (shape: typeof of): boolean => of.kind === "class" && isInstance(m.flow.watch(shape), of);
    return m.split(value, [
      [shapesType(value.type.shapes.filter(isOne)), () => constant(m, true)],
      [
        withShapes(
          value.type,
          value.type.shapes.filter((shape) => !isOne(shape)),
        ),
        () => constant(m, false),
      ],
    ]);
  };
  return m.split(target, [
    ...eachShape(target.type.shapes, against),
    [withoutShapes(target.type), () => m.fail("instanceof needs a class")],
  ]);
}
