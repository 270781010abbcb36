// The statements that differ from AssemblyScript's. The rest go to its parser.
import * as as from "assemblyscript";
import { messages } from "../messages.ts";
import { Closure, ForOf, Labelled, Leave, Variable, assign, block, identifier, isSpread, method } from "../nodes.ts";
import { parseDeclaration } from "./declarations.ts";
import { parsed, type Cursor } from "./cursor.ts";
import { parseExpression } from "./expressions.ts";
import { parseFunction } from "./functions.ts";
import { assignPattern, declarePattern, isPattern, parsePattern } from "./patterns.ts";
import { parseType } from "./types.ts";

/** After a `{`, through the `}`. */
export function parseStatements(cursor: Cursor): as.Statement[] {
  const statements: as.Statement[] = [];
  while (!cursor.skip(as.Token.CloseBrace)) {
    if (cursor.at(as.Token.EndOfFile)) cursor.expect(as.Token.CloseBrace);
    statements.push(statement(cursor));
  }
  return statements;
}

function statement(cursor: Cursor): as.Statement {
  return parsed(cursor.parser.parseStatement(cursor));
}

/** Gives nothing for a statement that AssemblyScript reads well. */
export function parseOwnStatement(cursor: Cursor): as.Statement | undefined {
  const { start } = cursor;
  const declaration = parseDeclaration(cursor, start, as.CommonFlags.None, null);
  if (declaration) return declaration;
  switch (cursor.peek()) {
    case as.Token.Try:
      return cursor.fail(cursor.range(start, start + 3), messages.tryStatement());
    case as.Token.Debugger:
      cursor.next();
      cursor.endStatement();
      return as.Node.createEmptyStatement(cursor.from(start));
    case as.Token.Function:
      cursor.next();
      return parseInnerFunction(cursor, start);
    case as.Token.For:
      cursor.next();
      return parseFor(cursor, start);
    case as.Token.Break:
    case as.Token.Continue:
      return tryLabelledJump(cursor, start);
    case as.Token.Return: {
      if (cursor.context.isTopLevel) {
        cursor.error(as.DiagnosticCode.A_return_statement_can_only_be_used_within_a_function_body, cursor.range(start));
      }
      cursor.next();
      const result = parsed(cursor.parser.parseReturn(cursor));
      if (result.value) cursor.context.returnsValue = true;
      return result;
    }
    case as.Token.Identifier:
      return tryLabelled(cursor, start);
    default:
      return undefined;
  }
}

function parseInnerFunction(cursor: Cursor, start: number): as.Statement {
  const closure = new Closure(parseFunction(cursor, start));
  const { name, body, range } = closure.declaration;
  if (!body) return as.Node.createEmptyStatement(range);
  if (!name.text) cursor.error(as.DiagnosticCode.Identifier_expected, range);
  const variable = new Variable(identifier(name.text, name.range), null, as.CommonFlags.Const, null, closure, range);
  return as.Node.createVariableStatement(null, [variable], range);
}

/** The name that `continue label` leaves: the loop's body. */
function bodyLabel(label: string): string {
  return `${label} body`;
}

function tryLabelled(cursor: Cursor, start: number): as.Statement | undefined {
  const label = cursor.attempt(() => {
    const { text } = cursor.name();
    return cursor.skip(as.Token.Colon) ? text : undefined;
  });
  if (label === undefined) return undefined;
  const use = { continued: false };
  cursor.context.labels.set(label, use);
  const body = statement(cursor);
  cursor.context.labels.delete(label);
  if (use.continued) {
    let loop = body;
    while (loop instanceof Labelled) loop = loop.body;
    if (!(
      loop instanceof as.ForStatement ||
      loop instanceof as.WhileStatement ||
      loop instanceof as.DoStatement ||
      loop instanceof ForOf
    )) {
      cursor.fail(cursor.range(start), messages.unknownLabel(label));
    }
    loop.body = new Labelled(bodyLabel(label), loop.body, loop.body.range);
  }
  return new Labelled(label, body, cursor.from(start));
}

function tryLabelledJump(cursor: Cursor, start: number): as.Statement | undefined {
  const continues = cursor.at(as.Token.Continue);
  const label = cursor.attempt(() => {
    cursor.next();
    return cursor.at(as.Token.Identifier) && !cursor.peekOnNewLine() ? cursor.name() : undefined;
  });
  if (!label) return undefined;
  const use = cursor.context.labels.get(label.text) ?? cursor.fail(label.range, messages.unknownLabel(label.text));
  use.continued ||= continues;
  cursor.endStatement();
  return new Leave(continues ? bodyLabel(label.text) : label.text, cursor.from(start));
}

/** Skips `const`, `let` or `var`. */
export function variableFlags(cursor: Cursor): as.CommonFlags | undefined {
  if (cursor.skip(as.Token.Const)) return as.CommonFlags.Const;
  if (cursor.skip(as.Token.Let)) return as.CommonFlags.Let;
  return cursor.skip(as.Token.Var) ? as.CommonFlags.None : undefined;
}

/** After the keyword, up to the end of the statement. */
export function parseVariables(
  cursor: Cursor,
  start: number,
  flags: as.CommonFlags,
  decorators: as.DecoratorNode[] | null,
): as.VariableStatement {
  const declarations: Variable[] = [];
  do {
    const pattern = parsePattern(cursor);
    const name = pattern ? undefined : cursor.name();
    const definite = cursor.skip(as.Token.Exclamation) ? as.CommonFlags.DefinitelyAssigned : as.CommonFlags.None;
    const type = cursor.skip(as.Token.Colon) ? parseType(cursor) : null;
    const needsValue = pattern || (flags & as.CommonFlags.Const && !(flags & as.CommonFlags.Ambient));
    if (needsValue && !cursor.at(as.Token.Equals)) cursor.expect(as.Token.Equals);
    const value = cursor.skip(as.Token.Equals) ? parseExpression(cursor, as.Precedence.Assignment) : null;
    if (pattern && value) declarations.push(...declarePattern(cursor, pattern, type, value, flags));
    if (name)
      declarations.push(new Variable(name, decorators, flags | definite, type, value, cursor.from(name.range.start)));
  } while (cursor.skip(as.Token.Comma));
  for (const declaration of declarations) declaration.overriddenModuleName = cursor.parser.currentModuleName;
  return as.Node.createVariableStatement(decorators, declarations, cursor.from(start));
}

function parseFor(cursor: Cursor, start: number): as.Statement {
  if (cursor.at(as.Token.Await)) cursor.fail(cursor.range(cursor.start, cursor.start + 5), messages.async());
  cursor.expect(as.Token.OpenParen);
  const each = cursor.attempt(() => {
    const flags = variableFlags(cursor);
    const target = parsePattern(cursor) ?? cursor.name();
    const type = flags !== undefined && cursor.skip(as.Token.Colon) ? parseType(cursor) : null;
    const overKeys = cursor.skip(as.Token.In);
    return overKeys || cursor.skip(as.Token.Of) ? { flags, target, type, overKeys } : undefined;
  });
  if (each) {
    const { flags, target, type, overKeys } = each;
    const subject = parseExpression(cursor);
    cursor.expect(as.Token.CloseParen);
    const item = identifier(cursor.hiddenName(), target.range);
    const iterable = overKeys ? method(identifier("Object", subject.range), "keys", [subject]) : subject;
    const body = block([bindItem(cursor, target, item, flags, type), statement(cursor)], cursor.from(start));
    const unpacksPair =
      target instanceof as.ArrayLiteralExpression &&
      !type &&
      flags !== undefined &&
      target.elementExpressions.length <= 2 &&
      !target.elementExpressions.some(isSpread);
    return new ForOf(item.text, iterable, body, unpacksPair, cursor.from(start));
  }
  const first = cursor.start;
  const flags = variableFlags(cursor);
  const optional = (end: as.Token) => {
    const value = cursor.at(end) ? null : parseExpression(cursor);
    cursor.expect(end);
    return value;
  };
  const variables = flags === undefined ? null : parseVariables(cursor, first, flags, null);
  const setup = optional(as.Token.Semicolon);
  return as.Node.createForStatement(
    variables ?? (setup && as.Node.createExpressionStatement(setup)),
    optional(as.Token.Semicolon),
    optional(as.Token.CloseParen),
    statement(cursor),
    cursor.from(start),
  );
}

function bindItem(
  cursor: Cursor,
  target: as.Expression,
  item: as.Expression,
  flags: as.CommonFlags | undefined,
  type: Variable["type"],
): as.Statement {
  if (flags === undefined) {
    return isPattern(target)
      ? as.Node.createExpressionStatement(assignPattern(cursor, target, item))
      : assign(target, item);
  }
  return as.Node.createVariableStatement(null, declarePattern(cursor, target, type, item, flags), target.range);
}
