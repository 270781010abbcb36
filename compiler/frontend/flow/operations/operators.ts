// The operators, and the conversions to numbers and text that JavaScript makes for them.
import type { Arithmetic, Comparison, MathName, Value } from "../../graph/graph.ts";
import { operatorKey, TO_PRIMITIVE } from "../../graph/keys.ts";
import { isInteger } from "../../graph/kinds.ts";
import { messages } from "../../messages.ts";
import {
  commonKind,
  isOnBits,
  outcomes,
  type Plan,
  planBinary,
  planMath,
  planUnary,
  type Side,
} from "../arithmetic.ts";
import type { Case, Machine, Term } from "../machine.ts";
import { memberOf } from "../members.ts";
import type { Shape } from "../model.ts";
import { canCompare, isInstance, partition, typeNameOf } from "../narrowing.ts";
import { MAX_I32, type Numbers, ofKind, onlyValue } from "../numbers.ts";
import {
  ANY_STRING,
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
  numbersType,
  onlyString,
  shapesType,
  stringsOf,
  truthiness,
  type Type,
  withNumbers,
  withoutFlags,
  withShapes,
} from "../types.ts";
import { callLibrary, callMethod } from "./calls.ts";
import { byShapes, constant, eachShape, ifTest, integer, notNull, only, withoutShapes } from "./common.ts";
import { checkNumber, warnOfLostFraction, withFixedAsNumber } from "./conversions.ts";

const LONGEST_FOLDED_TEXT = 400;

function decided(m: Machine, type: Type, compute: () => Term): Term {
  return isConstant(type) ? m.constant(type) : compute();
}

export function truthy(m: Machine, value: Term): Term {
  const type = booleanType(...truthiness(value.type));
  return decided(m, type, () => m.apply({ is: "truthy" }, type, value));
}

export function not(m: Machine, value: Term): Term {
  const [canBeTrue, canBeFalse] = truthiness(value.type);
  const type = booleanType(canBeFalse, canBeTrue);
  return decided(m, type, () => m.apply({ is: "not" }, type, value));
}

/** `undefined` stops the game, unless it `isZero`. */
function toNumber(m: Machine, given: Term, isZero = false): Term {
  if (isNumbers(given.type)) return given;
  const value = withFixedAsNumber(m, given);
  const defined =
    isZero || !(value.type.flags & Flag.Undefined)
      ? value
      : m.apply(
          { is: "require", message: "undefined is used as a number" },
          withoutFlags(value.type, Flag.Undefined),
          value,
        );
  const { type } = defined;
  return m.split(defined, [
    [numbersType(type.numbers), (part) => part],
    [flagType(type.flags & Flag.True), () => integer(m, 1)],
    [flagType(type.flags & (Flag.False | NULLISH)), () => integer(m, 0)],
    [withNumbers(withoutFlags(type, BOOLEANS | NULLISH), undefined), (part) => callLibrary(m, "toNumber", part)],
  ]);
}

function toPrimitive(m: Machine, given: Term, hint = "default"): Term {
  const { type } = given;
  return m.split(given, [
    [withoutShapes(type), (part) => part],
    [shapesType(type.shapes), (part) => callLibrary(m, "toPrimitive", part, constant(m, hint))],
  ]);
}

/** Only an object with a conversion of its own differs from what a template makes of it. */
export function addend(m: Machine, value: Term): Term {
  const { type } = value;
  const isPlain = (shape: Shape): boolean => {
    if (shape.kind !== "object") return true;
    const valueOf = memberOf(m.flow, shape, "valueOf");
    const isInherited = valueOf?.is === "method" && valueOf.shape.fn!.file.origin === "standard";
    return isInherited && !memberOf(m.flow, shape, TO_PRIMITIVE);
  };
  if (type.shapes.every(isPlain)) return value;
  return m.split(value, [
    [withShapes(type, type.shapes.filter(isPlain)), (part) => part],
    [shapesType(type.shapes.filter((shape) => !isPlain(shape))), (part) => toPrimitive(m, part)],
  ]);
}

export function toText(m: Machine, value: Term): Term {
  const { type } = value;
  const words = [undefined, null, false, true].map((it, bit): Case => [
    flagType(type.flags & (1 << bit)),
    () => constant(m, `${it}`),
  ]);
  const ofNumber = (part: Term): Term => {
    const known = onlyValue(part.type.numbers!);
    return known === undefined ? m.apply({ is: "numberText" }, ANY_STRING, part) : constant(m, `${known}`);
  };
  return m.split(value, [
    [stringsOf(type), (part) => part],
    [numbersType(type.numbers), ofNumber],
    ...words,
    [shapesType(type.shapes), (part) => callLibrary(m, "objectText", part)],
  ]);
}

export function concatenate(m: Machine, parts: readonly Term[]): Term {
  const texts = parts.map(({ type }) => onlyString(type));
  const whole = texts.every((text) => text !== undefined) ? texts.join("") : undefined;
  return whole !== undefined && whole.length <= LONGEST_FOLDED_TEXT
    ? constant(m, whole)
    : m.apply({ is: "concatenate" }, ANY_STRING, ...parts);
}

/** Calls the `@operator` of the first operand's class where it has one. */
function overloaded(m: Machine, token: string, operands: readonly Term[], otherwise: (first: Term) => Term): Term {
  if (operands[0].type.shapes.length === 0) return otherwise(operands[0]);
  const [first, ...rest] = operands;
  const key = operatorKey(token);
  const find = (shape: (typeof first.type.shapes)[number]): unknown =>
    shape.classShape && (memberOf(m.flow, shape, key) ?? memberOf(m.flow, shape.classShape, key));
  if (!first.type.shapes.some(find)) return otherwise(first);
  const call = (part: Term, member: unknown): Term => {
    const [shape] = part.type.shapes;
    if (!member) return otherwise(part);
    const method = (member as { shape: typeof shape }).shape;
    return memberOf(m.flow, shape, key)
      ? callMethod(m, method, part, { list: rest })
      : callMethod(m, method, only(m, shape.classShape!), { list: [part, ...rest] });
  };
  return m.split(first, [...byShapes(first.type.shapes, find, call), [withoutShapes(first.type), otherwise]]);
}

function sideOf({ type }: Term, value: Value | undefined): Side {
  return { numbers: type.numbers!, isLiteral: value?.op === "number" && value.isLiteral };
}

/** Gives a constant as one. */
function numeric(m: Machine, { working, result }: Plan, operands: readonly Term[], make: (type: Type) => Term): Term {
  if (working === "f32" || working === "number" || (working === "fx32" && m.value.op !== "binary"))
    for (const operand of operands) checkNumber(m, operand, working);
  const known = isInteger(result.kind) ? undefined : onlyValue(result);
  const type = numbersType(
    result.fraction && !result.origin && result.kind === "number" ? ofKind(result, result.kind, m.value.node) : result,
  );
  return known === undefined ? make(type) : m.apply({ is: "number", value: known }, type);
}

export function binary(m: Machine, value: Value<"binary">, left: Term, right: Term): Term {
  const { operator, numbers, isStep } = value;
  const arithmetic = (first: Term, second: Term): Term => {
    const isZero = numbers === "javascript" && isOnBits(operator);
    const [a, b] = [toNumber(m, first, isZero), toNumber(m, second, isZero)];
    if (isNever(a.type) || isNever(b.type)) return m.constant(NEVER);
    const sides = [sideOf(a, value.args[0]), sideOf(b, value.args[1])] as const;
    const plan = planBinary(operator, ...sides, numbers);
    if (plan.working === "fx32")
      for (const [index, operand] of [a, b].entries())
        if (sides[index].numbers.fraction || !/[*/]/.test(operator)) checkNumber(m, operand, "fx32");
    const result = numbers === "integer" ? withWarnings(m, operator, ...sides, plan.result) : plan.result;
    return numeric(m, { working: plan.working, result }, [a, b], (type) =>
      m.apply({ is: "binary", operator, working: plan.working }, type, a, b),
    );
  };
  const add = (given: Term): Term => {
    const [first, second] = [toPrimitive(m, withFixedAsNumber(m, given)), toPrimitive(m, withFixedAsNumber(m, right))];
    const joined = (a: Term, b: Term): Term => concatenate(m, [toText(m, a), toText(m, b)]);
    const isString = { is: "typeof", name: "string" } as const;
    return ifTest(
      m,
      first,
      isString,
      (a) => joined(a, second),
      (a) =>
        ifTest(
          m,
          second,
          isString,
          (b) => joined(a, b),
          (b) => arithmetic(a, b),
        ),
    );
  };
  if (isNumbers(left.type) && isNumbers(right.type)) return arithmetic(left, right);
  if (isStep) return overloaded(m, `unary${operator}${operator}`, [left], (first) => arithmetic(first, right));
  return overloaded(m, operator, [left, right], (first) => (operator === "+" ? add(first) : arithmetic(first, right)));
}

/** Points out integer arithmetic that loses what the code around it shows is wanted. */
function withWarnings(m: Machine, operator: Arithmetic, left: Side, right: Side, result: Numbers): Numbers {
  if (m.instance.graph.fn.file.origin !== "user" || !(isInteger(result.kind) || result.kind === "loose")) return result;
  const [a, b] = [onlyValue(left.numbers), onlyValue(right.numbers)];
  const areLiterals = left.isLiteral && right.isLiteral && a !== undefined && b !== undefined;
  if (
    operator === "*" &&
    areLiterals &&
    result.kind === "i32" &&
    a * b !== ((a * b) | 0) &&
    m.value.users.every(({ op }) => op !== "cast")
  )
    m.warn(messages.overflows());
  if (operator !== "/" || (a !== undefined && b !== undefined && a % b === 0)) return result;
  const divisor = m.value.args[1];
  if (divisor.op === "number" && divisor.value >= MAX_I32 && left.numbers.high <= 2 ** 32)
    m.warn(messages.vanishingQuotient(divisor.value));
  else if (areLiterals && b !== 0) m.warn(messages.inexactDivision(a, b));
  else return ofKind(result, result.kind, m.value.node);
  return result;
}

export function unary(m: Machine, operator: "-" | "+" | "~", operand: Term): Term {
  const { numbers } = m.instance.graph.fn.file;
  return overloaded(m, `unary${operator}`, [operand], (given) => {
    const value = toNumber(m, given, operator === "~" && numbers === "javascript");
    if (operator === "+" || isNever(value.type)) return value;
    const plan = planUnary(operator, value.type.numbers!, numbers);
    return numeric(m, plan, [], (type) => m.apply({ is: "unary", operator, working: plan.working }, type, value));
  });
}

export function math(m: Machine, name: MathName, given: readonly Term[]): Term {
  const operands = given.map((operand) => toNumber(m, operand));
  if (operands.some(({ type }) => isNever(type))) return m.constant(NEVER);
  // A function of std/ that rounds does so for its caller.
  const numbers = m.instance.graph.fn.owner?.name === "Math" ? m.instance.numbers : m.instance.graph.fn.file.numbers;
  const plan = planMath(
    name,
    operands.map((operand, index) => sideOf(operand, m.value.args[index])),
    numbers,
  );
  const isRounding = /^(floor|ceil|round|trunc)$/.test(name);
  if (isRounding && operands.length === 1) warnOfLostFraction(m, operands[0].type.numbers!);
  const isFloat = plan.result.fraction || name === "pow";
  return numeric(m, plan, isFloat ? operands : [], (type) =>
    m.apply({ is: "math", name, working: plan.working }, type, ...operands),
  );
}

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
