// Arithmetic as in JavaScript and C: values of 8 and 16 bits become i32 first, and wrap only when they are stored.
import * as as from "assemblyscript";
import type { LanguageCompiler } from "../compiler.ts";
import { libraryCall } from "../library.ts";
import { messages } from "../messages.ts";
import { binary, builtin, withoutParentheses, type Value } from "../nodes.ts";
import { WholeFloat, LooseUnsigned, plainType, presentType } from "../types/flavours.ts";
import { convert } from "./conversions.ts";
import { warnOfLostValue } from "./integer-warnings.ts";
import { MAX_I32, constantInteger, isNumberLiteral, numberHint, powerAsLiteral, writtenValue } from "./literals.ts";
import { present, presentValue } from "./optionals.ts";
import { concatenate } from "./strings.ts";

const UNSIGNED_SHIFT = as.Token.GreaterThan_GreaterThan_GreaterThan;
const SHIFTS = new Set([as.Token.LessThan_LessThan, as.Token.GreaterThan_GreaterThan, UNSIGNED_SHIFT]);
const BITWISE = new Set([as.Token.Ampersand, as.Token.Bar, as.Token.Caret]);
const KEEP_WHOLE = new Set([as.Token.Plus, as.Token.Minus, as.Token.Asterisk, as.Token.Percent]);

export function promotedType(type: as.Type): as.Type {
  return type.isShortIntegerValue ? as.Type.i32 : plainType(type);
}

export function promote(c: LanguageCompiler, value: Value): Value {
  return value.type.isShortIntegerValue ? convert(c, value, as.Type.i32) : value;
}

/** The type that two numbers are worked on in. Of i32 and u32, the left one decides. */
export function commonNumberType(left: as.Type, right: as.Type): as.Type {
  const [a, b] = [promotedType(left), promotedType(right)];
  if (a.isFloatValue !== b.isFloatValue) return a.isFloatValue ? a : b;
  return b.size > a.size || (left.isShortIntegerValue && b.size === 32) ? b : a;
}

/** The type that literals take among operands, where `wanted` is wanted of the result. */
export function operandHint(wanted: as.Type): as.Type {
  const type = numberHint(wanted);
  return type.isShortIntegerValue ? as.Type.auto : type;
}

/** Compiles both operands. A literal takes the other's type, so that `0.5 * x` stays f32 and `1 + x` 64 bits wide. */
export function operands(
  c: LanguageCompiler,
  { left, right, operator }: as.BinaryExpression,
  hint: as.Type,
): [Value, Value | as.Expression] {
  const isShift = SHIFTS.has(operator);
  const isInteger = isShift || BITWISE.has(operator);
  if (isNumberLiteral(left) && !isNumberLiteral(right) && !isShift) {
    const second = c.value(right, hint);
    const other = presentType(second.type);
    return [c.value(left, (other.isFloatValue ? !isInteger : other.size === 64) ? operandHint(other) : hint), second];
  }
  const first = c.value(left, hint);
  // An overloaded operator knows what type it wants on its right.
  if (first.type.isReference && presentType(first.type) !== c.stringType) return [first, right];
  const own =
    first.type instanceof LooseUnsigned && (isInteger || operator === as.Token.Percent)
      ? as.Type.i32
      : operandHint(first.type);
  const isFraction =
    hint.isFloatValue && !own.isFloatValue && withoutParentheses(right) instanceof as.FloatLiteralExpression;
  return [first, c.value(right, isShift || (isInteger && own.isFloatValue) ? as.Type.auto : isFraction ? hint : own)];
}

export function lowerArithmetic(c: LanguageCompiler, node: as.BinaryExpression, wanted: as.Type): Value {
  const { operator, range } = node;
  const power = powerAsLiteral(node);
  if (power) return c.value(power, wanted);
  const isInteger = SHIFTS.has(operator) || BITWISE.has(operator);
  const [first, second] = operands(
    c,
    node,
    isInteger && operandHint(wanted).isFloatValue ? as.Type.auto : operandHint(wanted),
  );
  if (
    !(second instanceof as.CompiledExpression) ||
    presentType(first.type).isReference ||
    presentType(second.type).isReference
  ) {
    return lowerOnReferences(c, first, operator, second, range);
  }
  let [left, right] = [present(c, first), present(c, second)];
  const isOfBooleans = BITWISE.has(operator) && left.type === as.Type.bool && right.type === as.Type.bool;
  if (!left.type.isNumericValue || !right.type.isNumericValue || isOfBooleans)
    return c.stock(binary(left, operator, right, range));
  if (isInteger) [left, right] = [toInteger(c, left), toInteger(c, right)];
  const type = workingType(operator, left.type, right.type);
  warnOfLostValue(c, node, [left, right], type, numberHint(wanted));
  const apply = (a: Value, b: Value, both: as.Type) =>
    c.stock(binary(convert(c, a, both), operator, convert(c, b, both), range));
  const divides = operator === as.Token.Slash || operator === as.Token.Percent;
  // As an i32, this divisor would be negative.
  if (divides && type === as.Type.i32 && writtenValue(node.right) > MAX_I32)
    return convert(c, apply(left, c.made(right.expr, as.Type.u32, range), as.Type.i64), type);
  const isSignedModulus =
    operator === as.Token.Percent && left.type instanceof LooseUnsigned && right.type === as.Type.i32;
  const result = apply(left, isSignedModulus ? c.stock(builtin("abs", [right], range), right.type) : right, type);
  const refined = type.isFloatValue
    ? floatResultType(c, node, left, right, type)
    : type.size === 32 && wordResultType(c, node, left, right, type);
  return refined ? c.made(result.expr, refined, range) : result;
}

function workingType(operator: as.Token, left: as.Type, right: as.Type): as.Type {
  const common = SHIFTS.has(operator) ? promotedType(left) : commonNumberType(left, right);
  const isSigned = SHIFTS.has(operator) ? operator !== UNSIGNED_SHIFT : BITWISE.has(operator) && right !== as.Type.u32;
  const isLoose = left instanceof LooseUnsigned || (right instanceof LooseUnsigned && left.isShortIntegerValue);
  return isSigned && isLoose && common.size === 32 ? as.Type.i32 : common;
}

/** `x >>> 0` and `x | 0` are how JavaScript says unsigned and signed. */
function wordResultType(
  c: LanguageCompiler,
  { operator, right: written }: as.BinaryExpression,
  left: Value,
  right: Value,
  type: as.Type,
): as.Type | undefined {
  const constant = constantInteger(right);
  if (constant === 0 && isNumberLiteral(written)) {
    if (operator === UNSIGNED_SHIFT) return c.flavours.looseUnsigned;
    if (operator === as.Token.Bar) return as.Type.i32;
  }
  if (type !== as.Type.u32 || !(left.type instanceof LooseUnsigned)) return undefined;
  const losesTopBit =
    operator === as.Token.Percent
      ? promotedType(right.type) === as.Type.i32
      : operator === UNSIGNED_SHIFT && ((constant ?? 0) & 31) > 0;
  return losesTopBit ? as.Type.i32 : left.type;
}

function floatResultType(
  c: LanguageCompiler,
  node: as.BinaryExpression,
  left: Value,
  right: Value,
  type: as.Type,
): as.Type | undefined {
  const staysWhole = KEEP_WHOLE.has(node.operator) && isWhole(node.left, left) && isWhole(node.right, right);
  const hasRounded = left.type instanceof WholeFloat || right.type instanceof WholeFloat;
  return staysWhole && hasRounded ? c.flavours.whole(type) : undefined;
}

function lowerOnReferences(
  c: LanguageCompiler,
  left: Value,
  operator: as.Token,
  right: as.Expression,
  range: as.Range,
): Value {
  const isText = ({ type }: Value) => presentType(type) === c.stringType;
  const isOverloaded = presentType(left.type).getClass()?.lookupOverload(as.OperatorKind.fromBinaryToken(operator));
  if (isOverloaded && !isText(left)) return c.stock(binary(present(c, left), operator, right, range));
  const other = c.value(right);
  if (operator === as.Token.Plus && (isText(left) || isText(other))) return concatenate(c, left, other, range);
  return c.fail(
    messages.badOperands(as.operatorTokenToString(operator), c.nameOf(left.type), c.nameOf(other.type)),
    range,
  );
}

export function isWhole(node: as.Expression, { type }: Value): boolean {
  const literal = node instanceof as.UnaryPrefixExpression ? node.operand : node;
  return type instanceof WholeFloat || type.isIntegerValue || literal instanceof as.IntegerLiteralExpression;
}

/** JavaScript's ToInt32. */
export function toInteger(c: LanguageCompiler, value: Value): Value {
  if (!value.type.isFloatValue) return value;
  return c.value(
    libraryCall("numbers", value.type.size === 32 ? "singleToInt32" : "doubleToInt32", [value], value.range),
  );
}

/** Unary `-`, `+` and `~`. */
export function lowerSign(c: LanguageCompiler, node: as.UnaryExpression, wanted: as.Type): Value {
  const { operator, range } = node;
  if (operator === as.Token.Minus && node.operand.isNumericLiteral) return c.stock(node, numberHint(wanted));
  const hint = operator === as.Token.Tilde && operandHint(wanted).isFloatValue ? as.Type.auto : operandHint(wanted);
  let operand = promote(c, presentValue(c, node.operand, hint));
  if (operand.type === c.stringType) operand = c.value(libraryCall("numbers", "numberOf", [operand], range));
  if (operator === as.Token.Tilde) operand = toInteger(c, operand);
  const turnsSigned =
    operator === as.Token.Minus
      ? plainType(operand.type) === as.Type.u32
      : operator === as.Token.Tilde && operand.type instanceof LooseUnsigned;
  if (turnsSigned) operand = c.made(operand.expr, as.Type.i32, range);
  return c.stock(as.Node.createUnaryPrefixExpression(operator, operand, range), operand.type);
}
