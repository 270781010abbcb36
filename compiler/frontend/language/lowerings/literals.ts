// Number literals: the type that each takes, and what it says before it takes one.
import * as as from "assemblyscript";
import type { LanguageCompiler } from "../compiler.ts";
import { withoutParentheses, type Value } from "../nodes.ts";
import { plainType, presentType } from "../types/flavours.ts";

export const MAX_I32 = 0x7fffffff;

/** The type that a number literal should take, if it can, where `wanted` is wanted. */
export function numberHint(wanted: as.Type): as.Type {
  const type = plainType(presentType(wanted));
  return type.isNumericValue && type !== as.Type.bool ? type : as.Type.auto;
}

export function isNumberLiteral(expression: as.Expression): boolean {
  const node = withoutParentheses(expression);
  return (
    node.isNumericLiteral ||
    (node instanceof as.UnaryPrefixExpression && node.operator === as.Token.Minus && node.operand.isNumericLiteral)
  );
}

export function constantInteger({ expr }: Value): number | undefined {
  const isConstant =
    as.getExpressionId(expr) === as.ExpressionId.Const && as.getExpressionType(expr) === as.TypeRef.I32;
  return isConstant ? as.getConstValueI32(expr) : undefined;
}

/** The value of an integer literal. Anything else gives NaN. */
export function writtenValue(expression: as.Expression): number {
  const node = withoutParentheses(expression);
  if (!(node instanceof as.IntegerLiteralExpression)) return NaN;
  return (i64_high(node.value) >>> 0) * 2 ** 32 + (i64_low(node.value) >>> 0);
}

export function lowerNumberLiteral(c: LanguageCompiler, node: as.Expression, wanted: as.Type): Value {
  const hint = numberHint(wanted);
  const value = c.stock(node, hint);
  if (node instanceof as.FloatLiteralExpression && Number.isInteger(node.value) && !`${node.range}`.includes("."))
    return c.made(value.expr, c.flavours.whole(value.type), node.range);
  // Nobody has asked for `0xff000000` to be unsigned.
  const isLarge = value.type === as.Type.u32 && (hint === as.Type.auto || hint === as.Type.i32);
  return isLarge ? c.made(value.expr, c.flavours.looseUnsigned, node.range) : value;
}

/** `2 ** 32` and `2 ** -1`, which no i32 holds, stand for the literals that they equal. */
export function powerAsLiteral({ left, operator, right, range }: as.BinaryExpression): as.Expression | undefined {
  if (operator !== as.Token.Asterisk_Asterisk || !isNumberLiteral(right)) return undefined;
  const exponent = withoutParentheses(right);
  const power =
    writtenValue(left) **
    (exponent instanceof as.UnaryPrefixExpression ? -writtenValue(exponent.operand) : writtenValue(exponent));
  if (!Number.isFinite(power) || power === (power | 0) || power > 2 ** 53) return undefined;
  return Number.isInteger(power)
    ? as.Node.createIntegerLiteralExpression(i64_new(power | 0, Math.floor(power / 2 ** 32)), range)
    : as.Node.createFloatLiteralExpression(power, range);
}
