// Warnings for integer arithmetic that truncates or wraps where the code around it shows that this is not meant.
import * as as from "assemblyscript";
import type { LanguageCompiler } from "../compiler.ts";
import { messages } from "../messages.ts";
import { withoutParentheses, type Value } from "../nodes.ts";
import { MAX_I32, constantInteger, isNumberLiteral, writtenValue } from "./literals.ts";

const EXACT = new Map<as.Token, (a: number, b: number) => number>([
  [as.Token.Plus, (a, b) => a + b],
  [as.Token.Minus, (a, b) => a - b],
  [as.Token.Asterisk, (a, b) => a * b],
]);

/** For one operation, which is worked out in `type`, where `wanted` is wanted of its result. */
export function warnOfLostValue(
  c: LanguageCompiler,
  node: as.BinaryExpression,
  [left, right]: Value[],
  type: as.Type,
  wanted: as.Type,
): void {
  if (!c.context.sources.isUser(node.range.source)) return;
  const { reporter } = c.context;
  if (type.isFloatValue) {
    if (left.type.isIntegerValue) warnOfLostFraction(c, node.left);
    return;
  }
  const [a, b] = [constantInteger(left), constantInteger(right)];
  const areConstant = a !== undefined && b !== undefined;
  if (node.operator !== as.Token.Slash) {
    const exact = areConstant && type === as.Type.i32 && wanted === as.Type.auto && EXACT.get(node.operator)?.(a, b);
    if (exact && exact !== (exact | 0) && isNumberLiteral(node.right)) reporter.warn(messages.overflows(), node.range);
  } else if (left.type.size <= 32 && writtenValue(node.right) >= MAX_I32) {
    reporter.warn(messages.vanishingQuotient(writtenValue(node.right)), node.range);
  } else if (areConstant && isNumberLiteral(node.left) && isNumberLiteral(node.right)) {
    if (b !== 0 && a % b !== 0) reporter.warn(messages.inexactDivision(a, b), node.range);
  } else if (wanted.isFloatValue && !(areConstant && a % b === 0)) {
    warnOfLostFraction(c, node);
  }
}

/** For an expression that has come out as an integer, and is then treated as a fraction. */
export function warnOfLostFraction(c: LanguageCompiler, expression: as.Expression): void {
  const node = withoutParentheses(expression);
  if (!(node instanceof as.BinaryExpression) || !c.context.sources.isUser(node.range.source)) return;
  if (EXACT.has(node.operator)) {
    for (const side of [node.left, node.right]) warnOfLostFraction(c, side);
  } else if (node.operator === as.Token.Slash && !(isNumberLiteral(node.left) && isNumberLiteral(node.right))) {
    c.context.reporter.warn(messages.truncatedQuotient(), node.range);
  }
}
