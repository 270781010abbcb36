// Operators, by precedence climbing.
import * as as from "assemblyscript";
import { messages } from "../messages.ts";
import {
  Coalesce,
  LogicalAssignment,
  OptionalChain,
  Satisfies,
  Sequence,
  identifier,
  undefinedLiteral,
} from "../nodes.ts";
import type { Cursor } from "./cursor.ts";
import { tryArrowFunction } from "./functions.ts";
import { assignPattern, isPattern } from "./patterns.ts";
import { parsePrimary } from "./primary.ts";
import { parseType, parseTypeArguments } from "./types.ts";

const LEVELS: [as.Precedence, as.Token[]][] = [
  [
    as.Precedence.Assignment,
    [
      as.Token.Equals,
      as.Token.Plus_Equals,
      as.Token.Minus_Equals,
      as.Token.Asterisk_Equals,
      as.Token.Asterisk_Asterisk_Equals,
      as.Token.Slash_Equals,
      as.Token.Percent_Equals,
      as.Token.LessThan_LessThan_Equals,
      as.Token.GreaterThan_GreaterThan_Equals,
      as.Token.GreaterThan_GreaterThan_GreaterThan_Equals,
      as.Token.Ampersand_Equals,
      as.Token.Bar_Equals,
      as.Token.Caret_Equals,
    ],
  ],
  [as.Precedence.Conditional, [as.Token.Question]],
  [as.Precedence.LogicalOr, [as.Token.Bar_Bar]],
  [as.Precedence.LogicalAnd, [as.Token.Ampersand_Ampersand]],
  [as.Precedence.BitwiseOr, [as.Token.Bar]],
  [as.Precedence.BitwiseXor, [as.Token.Caret]],
  [as.Precedence.BitwiseAnd, [as.Token.Ampersand]],
  [
    as.Precedence.Equality,
    [
      as.Token.Equals_Equals,
      as.Token.Exclamation_Equals,
      as.Token.Equals_Equals_Equals,
      as.Token.Exclamation_Equals_Equals,
    ],
  ],
  [
    as.Precedence.Relational,
    [
      as.Token.LessThan,
      as.Token.GreaterThan,
      as.Token.LessThan_Equals,
      as.Token.GreaterThan_Equals,
      as.Token.In,
      as.Token.InstanceOf,
      as.Token.As,
    ],
  ],
  [
    as.Precedence.Shift,
    [as.Token.LessThan_LessThan, as.Token.GreaterThan_GreaterThan, as.Token.GreaterThan_GreaterThan_GreaterThan],
  ],
  [as.Precedence.Additive, [as.Token.Plus, as.Token.Minus]],
  [as.Precedence.Multiplicative, [as.Token.Asterisk, as.Token.Slash, as.Token.Percent]],
  [as.Precedence.Exponentiated, [as.Token.Asterisk_Asterisk]],
];
const PRECEDENCE = new Map(LEVELS.flatMap(([level, tokens]) => tokens.map((token) => [token, level] as const)));

const PREFIX_OPERATORS = new Set([
  as.Token.Exclamation,
  as.Token.Tilde,
  as.Token.Plus,
  as.Token.Minus,
  as.Token.TypeOf,
  as.Token.Plus_Plus,
  as.Token.Minus_Minus,
  as.Token.Delete,
]);

/** Reads operators that bind at least as tightly as `least`. */
export function parseExpression(cursor: Cursor, least: as.Precedence = as.Precedence.Comma): as.Expression {
  const { start } = cursor;
  let left = parseUnary(cursor);
  for (let next; (next = parseOperator(cursor, left, start, least));) left = next;
  if (least > as.Precedence.Comma || !cursor.at(as.Token.Comma)) return left;
  const items = [left];
  while (cursor.skip(as.Token.Comma)) items.push(parseExpression(cursor, as.Precedence.Assignment));
  return as.Node.createCommaExpression(items, cursor.from(start));
}

function parseOperator(
  cursor: Cursor,
  left: as.Expression,
  start: number,
  least: as.Precedence,
): as.Expression | undefined {
  const token = cursor.peek();
  if (token === as.Token.Question || token === as.Token.Bar_Bar || token === as.Token.Ampersand_Ampersand) {
    for (const operator of ["??", "||", "&&"] as const) {
      if (!cursor.atText(`${operator}=`)) continue;
      if (least > as.Precedence.Assignment) return undefined;
      cursor.skipText(`${operator}=`);
      return new LogicalAssignment(
        operator,
        left,
        parseExpression(cursor, as.Precedence.Assignment),
        cursor.from(start),
      );
    }
    if (cursor.atText("??")) {
      if (least > as.Precedence.LogicalOr) return undefined;
      cursor.skipText("??");
      return new Coalesce(left, parseExpression(cursor, as.Precedence.LogicalAnd), cursor.from(start));
    }
  }
  if (token === as.Token.Identifier && least <= as.Precedence.Relational && !cursor.peekOnNewLine()) {
    return cursor.skipWord("satisfies") ? new Satisfies(left, parseType(cursor), cursor.from(start)) : undefined;
  }
  const level = PRECEDENCE.get(token);
  if (level === undefined || level < least) return undefined;
  cursor.next();
  switch (token) {
    case as.Token.Question: {
      const ifThen = parseExpression(cursor, as.Precedence.Assignment);
      cursor.expect(as.Token.Colon);
      return as.Node.createTernaryExpression(
        left,
        ifThen,
        parseExpression(cursor, as.Precedence.Assignment),
        cursor.from(start),
      );
    }
    case as.Token.As:
      if (cursor.skip(as.Token.Const)) return left;
      return as.Node.createAssertionExpression(as.AssertionKind.As, left, parseType(cursor, true), cursor.from(start));
    case as.Token.InstanceOf:
      return as.Node.createInstanceOfExpression(left, parseType(cursor, true), cursor.from(start));
  }
  const fromTheRight = level === as.Precedence.Assignment || level === as.Precedence.Exponentiated;
  const right = parseExpression(cursor, fromTheRight ? level : level + 1);
  if (token === as.Token.Equals && isPattern(left) && !cursor.inPattern) return assignPattern(cursor, left, right);
  return as.Node.createBinaryExpression(token, left, right, cursor.from(start));
}

function parseUnary(cursor: Cursor): as.Expression {
  const { start } = cursor;
  const token = cursor.peek();
  if (PREFIX_OPERATORS.has(token)) {
    cursor.next();
    return as.Node.createUnaryPrefixExpression(token, parseUnary(cursor), cursor.from(start));
  }
  if (cursor.skip(as.Token.Void)) {
    const dropped = as.Node.createExpressionStatement(parseUnary(cursor));
    return new Sequence([dropped], undefinedLiteral(cursor.from(start)), cursor.from(start));
  }
  if (token === as.Token.Async || token === as.Token.Await)
    cursor.fail(cursor.range(start, start + 5), messages.async());
  if (token === as.Token.Yield) cursor.fail(cursor.range(start, start + 5), messages.generator());
  if (token === as.Token.OpenParen || token === as.Token.LessThan || cursor.atName()) {
    const closure = tryArrowFunction(cursor);
    if (closure) return closure;
  }
  if (cursor.skip(as.Token.LessThan)) {
    const type = parseType(cursor);
    cursor.expect(as.Token.GreaterThan);
    return as.Node.createAssertionExpression(as.AssertionKind.Prefix, parseUnary(cursor), type, cursor.from(start));
  }
  const operand = parseAccesses(cursor, parsePrimary(cursor), start);
  if (!(cursor.at(as.Token.Plus_Plus) || cursor.at(as.Token.Minus_Minus)) || cursor.peekOnNewLine()) return operand;
  return as.Node.createUnaryPostfixExpression(cursor.next(), operand, cursor.from(start));
}

/** Property and element accesses, calls and `!`. */
function parseAccesses(cursor: Cursor, subject: as.Expression, start: number): as.Expression {
  for (;;) {
    const token = cursor.peek();
    if (cursor.skip(as.Token.Dot)) {
      subject = as.Node.createPropertyAccessExpression(
        subject,
        cursor.name(as.IdentifierHandling.Always),
        cursor.from(start),
      );
    } else if (cursor.skip(as.Token.OpenBracket)) {
      const index = parseExpression(cursor);
      cursor.expect(as.Token.CloseBracket);
      subject = as.Node.createElementAccessExpression(subject, index, cursor.from(start));
    } else if (token === as.Token.OpenParen || token === as.Token.LessThan) {
      const typeArguments = token === as.Token.LessThan ? tryCallTypeArguments(cursor) : null;
      if (typeArguments === undefined) return subject;
      subject = as.Node.createCallExpression(subject, typeArguments, parseArguments(cursor), cursor.from(start));
    } else if (token === as.Token.Exclamation && !cursor.peekOnNewLine()) {
      cursor.next();
      subject = as.Node.createAssertionExpression(as.AssertionKind.NonNull, subject, null, cursor.from(start));
    } else if (token === as.Token.TemplateLiteral) {
      cursor.fail(subject.range, messages.taggedTemplate());
    } else if (atOptionalChain(cursor)) {
      return parseOptionalChain(cursor, subject, start);
    } else {
      return subject;
    }
  }
}

/** In `a?.5:1` the `?` starts a conditional. */
function atOptionalChain(cursor: Cursor): boolean {
  return cursor.atText("?.") && !"0123456789".includes(cursor.source.text[cursor.start + 2]);
}

function parseOptionalChain(cursor: Cursor, subject: as.Expression, start: number): as.Expression {
  cursor.skipText("?.");
  const name = cursor.hiddenName();
  let rest: as.Expression = identifier(name, subject.range);
  if (cursor.atName(as.IdentifierHandling.Always)) {
    rest = as.Node.createPropertyAccessExpression(rest, cursor.name(as.IdentifierHandling.Always), cursor.from(start));
  }
  return new OptionalChain(subject, name, parseAccesses(cursor, rest, start), cursor.from(start));
}

export function tryCallTypeArguments(cursor: Cursor) {
  return cursor.attempt(() => {
    const typeArguments = parseTypeArguments(cursor);
    return cursor.at(as.Token.OpenParen) ? typeArguments : undefined;
  });
}

export function parseArguments(cursor: Cursor): as.Expression[] {
  cursor.expect(as.Token.OpenParen);
  return cursor.list(as.Token.CloseParen, () => parseItem(cursor));
}

/** An argument or an element of an array literal, which may be spread. */
export function parseItem(cursor: Cursor): as.Expression {
  const { start } = cursor;
  const spread = cursor.skip(as.Token.Dot_Dot_Dot);
  const value = parseExpression(cursor, as.Precedence.Assignment);
  return spread ? as.Node.createUnaryPrefixExpression(as.Token.Dot_Dot_Dot, value, cursor.from(start)) : value;
}
