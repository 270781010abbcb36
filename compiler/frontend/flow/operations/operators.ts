// The arithmetic operators, and the conversions to numbers and text that JavaScript makes for them.
import type { Arithmetic, MathName, Value } from "../../graph/graph.ts";
import { operatorKey, TO_PRIMITIVE } from "../../graph/keys.ts";
import { isInteger } from "../../graph/kinds.ts";
import { messages } from "../../messages.ts";
import { isOnBits, type Plan, planBinary, planUnary, type Side } from "../arithmetic.ts";
import type { Case, Machine, Term } from "../machine.ts";
import { planMath } from "../math.ts";
import { memberOf } from "../members.ts";
import type { Shape } from "../model.ts";
import { exactly, MAX_I32, type Numbers, ofKind, onlyValue } from "../numbers.ts";
import {
  ANY_STRING,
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
  UNDEFINED,
  withNumbers,
  withoutFlags,
  withShapes,
} from "../types.ts";
import { callLibrary, callMethod } from "./calls.ts";
import { byShapes, constant, ifTest, integer, only, withoutShapes } from "./common.ts";
import { checkNumber, warnOfLostFraction, withFixedAsNumber } from "./conversions.ts";

const LONGEST_FOLDED_TEXT = 400;

export function decided(m: Machine, type: Type, compute: () => Term): Term {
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
export function toNumber(m: Machine, given: Term, isZero = false): Term {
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

export function toPrimitive(m: Machine, given: Term, hint = "default"): Term {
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
export function overloaded(
  m: Machine,
  token: string,
  operands: readonly Term[],
  otherwise: (first: Term) => Term,
): Term {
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

export function sideOf({ type }: Term, value: Value | undefined): Side {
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

/** `+text`, which may be NaN in any case, and is so for a text that is missing. */
function parsed(m: Machine, text: Term): Term {
  return m.split(text, [
    [UNDEFINED, () => m.apply({ is: "number", value: NaN }, numbersType(exactly("number", NaN)))],
    [withoutFlags(text.type, Flag.Undefined), (part) => toNumber(m, part)],
  ]);
}

export function unary(m: Machine, operator: "-" | "+" | "~", operand: Term): Term {
  const { numbers } = m.instance.graph.fn.file;
  return overloaded(m, `unary${operator}`, [operand], (given) => {
    if (operator === "+" && hasStrings(given.type) && given.type.flags & Flag.Undefined) return parsed(m, given);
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
