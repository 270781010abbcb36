// Expressions and their operators.
import type * as TypeScript from "typescript";
import type { Arithmetic, Comparison, Value } from "../graph/graph.ts";
import { messages } from "../messages.ts";
import { bare, isAssignmentOperator, partsOfPattern, ts } from "../sources/syntax.ts";
import { assignment, referenceTo, step } from "./assignments.ts";
import { type Builder, Label } from "./builder.ts";
import { access, construct, taggedTemplate } from "./calls.ts";
import { classValue } from "./class-bodies.ts";
import { awaitValue, yieldValue } from "./coroutines.ts";
import {
  arrayLiteral,
  type Hint,
  isNumberLiteral,
  isText,
  numberLiteral,
  objectLiteral,
  regularExpression,
  text,
} from "./literals.ts";
import { staysOut } from "./unavailable.ts";
import { makeClosure, readBinding, thisValue } from "./variables.ts";

const { SyntaxKind } = ts;
const COMPARISONS = new Set(["<", "<=", ">", ">=", "===", "==", "!==", "!="]);

export function expression(b: Builder, node: TypeScript.Expression, hint?: Hint): Value {
  const outer = b.node;
  b.node = node;
  const value = build(b, node, hint);
  b.node = outer;
  return value;
}

function build(b: Builder, node: TypeScript.Expression, hint: Hint | undefined): Value {
  const { names } = b.context;
  if (ts.isIdentifier(node)) return readBinding(b, names.resolve(node));
  if (isNumberLiteral(node)) return numberLiteral(b, node, hint);
  if (ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node) || ts.isCallExpression(node))
    return access(b, node);
  if (isText(node)) return text(b, node);
  if (ts.isBinaryExpression(node)) return binary(b, node, hint);
  if (bare(node) !== node) return expression(b, bare(node), hint);
  if (ts.isExpressionWithTypeArguments(node)) return expression(b, node.expression);
  if (ts.isAssertionExpression(node)) {
    const value = expression(b, node.expression);
    return ts.isConstTypeReference(node.type) ? value : b.cast(value, names.declarations.of(node.type), true);
  }
  if (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node)) return unary(b, node, hint);
  if (ts.isConditionalExpression(node)) {
    const side = (arm: TypeScript.Expression) => () => expression(b, arm, hint);
    return b.choose((yes, no) => condition(b, node.condition, yes, no), side(node.whenTrue), side(node.whenFalse));
  }
  if (ts.isArrowFunction(node) || ts.isFunctionExpression(node)) return makeClosure(b, names.function(node));
  if (ts.isArrayLiteralExpression(node)) return arrayLiteral(b, node);
  if (ts.isObjectLiteralExpression(node)) return objectLiteral(b, node);
  if (ts.isNewExpression(node)) return construct(b, node);
  if (ts.isClassExpression(node)) return classValue(b, node);
  if (ts.isTaggedTemplateExpression(node)) return taggedTemplate(b, node);
  if (ts.isYieldExpression(node)) return yieldValue(b, node);
  if (ts.isAwaitExpression(node)) return awaitValue(b, expression(b, node.expression));
  if (ts.isTypeOfExpression(node)) {
    const binding = names.resolveStatically(node.expression);
    const isMissing = binding?.is === "builtin" || binding?.is === "error";
    return isMissing ? b.constant("undefined") : b.emit({ op: "typeof" }, expression(b, node.expression));
  }
  if (ts.isDeleteExpression(node)) return referenceTo(b, node.expression).remove();
  if (ts.isVoidExpression(node)) expression(b, node.expression);
  if (ts.isRegularExpressionLiteral(node)) return regularExpression(b, ...partsOfPattern(node));
  switch (node.kind) {
    case SyntaxKind.ThisKeyword:
      return thisValue(b);
    case SyntaxKind.TrueKeyword:
    case SyntaxKind.FalseKeyword:
      return b.constant(node.kind === SyntaxKind.TrueKeyword);
    case SyntaxKind.NullKeyword:
      return b.constant(null);
    case SyntaxKind.VoidExpression:
    case SyntaxKind.OmittedExpression:
      return b.constant(undefined);
    case SyntaxKind.MetaProperty:
      if ((node as TypeScript.MetaProperty).keywordToken !== SyntaxKind.NewKeyword)
        return b.error(messages.importMeta());
      return ts.isConstructorDeclaration(
        ts.findAncestor(node, (it) => ts.isFunctionLike(it) && !ts.isArrowFunction(it)) ?? node,
      )
        ? b.emit({ op: "get", key: "constructor", isSuper: false }, thisValue(b))
        : b.constant(undefined);
    case SyntaxKind.BigIntLiteral:
      return b.error(messages.bigInt());
    default:
      return b.error(messages.unsupportedSyntax(node.getText()));
  }
}

/** Goes to `yes` if the expression is truthy, and otherwise to `no`. */
export function condition(b: Builder, test: TypeScript.Expression, yes: Label, no: Label): void {
  const node = bare(test);
  if (ts.isPrefixUnaryExpression(node) && node.operator === SyntaxKind.ExclamationToken)
    return condition(b, node.operand, no, yes);
  const kind = ts.isBinaryExpression(node) ? node.operatorToken.kind : undefined;
  if (kind !== SyntaxKind.AmpersandAmpersandToken && kind !== SyntaxKind.BarBarToken) {
    return b.at(node, () => b.branch(expression(b, node), yes, no));
  }
  const { left, right } = node as TypeScript.BinaryExpression;
  const second = new Label();
  if (kind === SyntaxKind.BarBarToken) condition(b, left, yes, second);
  else condition(b, left, second, no);
  b.enter(second);
  condition(b, right, yes, no);
}

function unary(
  b: Builder,
  node: TypeScript.PrefixUnaryExpression | TypeScript.PostfixUnaryExpression,
  hint: Hint | undefined,
): Value {
  const operator = ts.tokenToString(node.operator)!;
  if (operator === "++" || operator === "--") return step(b, node, operator === "++" ? "+" : "-");
  const operand = expression(b, node.operand, hint);
  return b.emit(operator === "!" ? { op: "not" } : { op: "unary", operator: operator as "-" | "+" | "~" }, operand);
}

function binary(b: Builder, node: TypeScript.BinaryExpression, hint: Hint | undefined): Value {
  const { left, right, operatorToken } = node;
  if (isAssignmentOperator(operatorToken.kind)) return assignment(b, node);
  const operator = ts.tokenToString(operatorToken.kind)!;
  if (operator === "&&" || operator === "||" || operator === "??") {
    const second = (): Value => expression(b, right, hint);
    if (operator === "??" || !isBoolean(left)) return logical(b, operator, expression(b, left), second);
    // As a condition, every test on the left narrows what is on the right.
    const test = (yes: Label, no: Label): void => condition(b, left, yes, no);
    return operator === "&&"
      ? b.choose(test, second, () => b.constant(false))
      : b.choose(test, () => b.constant(true), second);
  }
  if (operator === ",") return (expression(b, left), expression(b, right, hint));
  if (operator === "instanceof") {
    const value = expression(b, left);
    // No game has an instance of a class that stays out.
    if (staysOut(b.context.names, bare(right))) return b.constant(false);
    return b.emit({ op: "instanceof" }, value, expression(b, right));
  }
  if (operator === "in") {
    const key = ts.isPrivateIdentifier(left) ? b.context.names.keyOf(left) : b.context.names.constantKey(left);
    const name = key === undefined ? expression(b, left) : b.constant(key);
    return b.emit({ op: "has" }, expression(b, right), name);
  }
  if (COMPARISONS.has(operator)) {
    const first = expression(b, left);
    const result = b.emit(
      { op: "compare", operator: operator.replace("!", "=") as Comparison },
      first,
      operand(b, right, first),
    );
    return operator[0] === "!" ? b.emit({ op: "not" }, result) : result;
  }
  const isOnBits = !/^[-+*/%]/.test(operator);
  const first = expression(b, left, hint ?? { wantedOf: node });
  const second = /^(<<|>>)/.test(operator)
    ? expression(b, right)
    : operand(b, right, first, hint ?? (isOnBits ? undefined : { wantedOf: node }));
  return arithmetic(b, operator as Arithmetic, first, second);
}

/** A right operand, whose literals follow the left one. A fraction follows what is wanted, so that it can be an f32. */
export function operand(b: Builder, node: TypeScript.Expression, left: Value, outer?: Hint): Value {
  if (!isNumberLiteral(node)) return expression(b, node, { like: left });
  return expression(b, node, node.getText().includes(".") ? outer : undefined);
}

export function arithmetic(b: Builder, operator: Arithmetic, left: Value, right: Value): Value {
  return b.emit({ op: "binary", operator, numbers: b.numbers }, left, right);
}

function isBoolean(expression: TypeScript.Expression): boolean {
  const node = bare(expression);
  if (!ts.isBinaryExpression(node))
    return ts.isPrefixUnaryExpression(node) && node.operator === SyntaxKind.ExclamationToken;
  const operator = ts.tokenToString(node.operatorToken.kind)!;
  if (operator === "&&" || operator === "||") return isBoolean(node.right) && isBoolean(node.left);
  return COMPARISONS.has(operator) || operator === "instanceof";
}

/** `left` where it settles the matter, and otherwise `right`. */
export function logical(b: Builder, operator: string, left: Value, right: () => Value): Value {
  const held = b.temporary(left);
  const kept = (): Value => b.values.get(held) ?? left;
  const test = operator === "??" ? b.test({ is: "nullish" }, left) : left;
  const result = operator === "||" ? b.choose(test, kept, right) : b.choose(test, right, kept);
  b.take(held);
  return result;
}
