// Parameter lists and function bodies.
import * as as from "assemblyscript";
import { messages } from "../messages.ts";
import { Closure, OwnType, block, identifier, orUndefined, undefinedLiteral } from "../nodes.ts";
import type { Cursor } from "./cursor.ts";
import { parseExpression } from "./expressions.ts";
import { declarePattern, parsePattern } from "./patterns.ts";
import { parseStatements } from "./statements.ts";
import { parseReturnType, parseType, parseTypeParameters } from "./types.ts";

export interface ParameterList {
  parameters: as.ParameterNode[];
  thisType: as.NamedTypeNode | null;
  /** Declares the variables of the parameters that are patterns. */
  prologue: as.Statement[];
}

export interface FunctionHead extends ParameterList {
  start: number;
  typeParameters: as.TypeParameterNode[] | null;
  returnType: as.TypeNode | undefined;
}

const PARAMETER_MODIFIERS = [
  ["public", as.CommonFlags.Public],
  ["protected", as.CommonFlags.Protected],
  ["private", as.CommonFlags.Private],
  ["override", as.CommonFlags.None],
  ["readonly", as.CommonFlags.Readonly],
] as const;

export function parseParameters(cursor: Cursor): ParameterList {
  const list: ParameterList = { parameters: [], thisType: null, prologue: [] };
  cursor.expect(as.Token.OpenParen);
  cursor.list(as.Token.CloseParen, () => {
    if (!cursor.skip(as.Token.This)) return list.parameters.push(parseParameter(cursor, list.prologue));
    cursor.expect(as.Token.Colon);
    const type = parseType(cursor);
    if (type instanceof as.NamedTypeNode && type.name.identifier.text !== "void") list.thisType = type;
    return 0;
  });
  return list;
}

function parseParameter(cursor: Cursor, prologue: as.Statement[]): as.ParameterNode {
  const { start } = cursor;
  let flags = as.CommonFlags.None;
  for (const [word, flag] of PARAMETER_MODIFIERS) if (cursor.skipWord(word, () => cursor.atName())) flags |= flag;
  const isRest = cursor.skip(as.Token.Dot_Dot_Dot);
  const pattern = parsePattern(cursor);
  const name = pattern ? identifier(cursor.hiddenName(), pattern.range) : cursor.name();
  if (pattern) {
    const declarations = declarePattern(cursor, pattern, null, identifier(name.text, name.range), as.CommonFlags.Let);
    prologue.push(as.Node.createVariableStatement(null, declarations, pattern.range));
  }
  const optional = cursor.skip(as.Token.Question);
  let type = cursor.skip(as.Token.Colon) ? parseType(cursor) : undefined;
  let initializer = cursor.skip(as.Token.Equals) ? parseExpression(cursor, as.Precedence.Assignment) : null;
  if (optional) {
    type &&= orUndefined(type);
    initializer = undefinedLiteral(name.range);
  } else if (initializer) {
    type ??= new OwnType({ is: "typeof", value: initializer, isInitializer: true }, [], name.range);
  }
  const kind = isRest ? as.ParameterKind.Rest : initializer ? as.ParameterKind.Optional : as.ParameterKind.Default;
  const parameter = as.Node.createParameter(
    kind,
    name,
    type ?? as.Node.createOmittedType(name.range),
    initializer,
    cursor.from(start),
  );
  parameter.flags = flags;
  return parameter;
}

/** From the type parameters through the return type. */
export function parseFunctionHead(cursor: Cursor): FunctionHead {
  const { start } = cursor;
  const typeParameters = parseTypeParameters(cursor);
  const list = parseParameters(cursor);
  return {
    ...list,
    start,
    typeParameters,
    returnType: cursor.skip(as.Token.Colon) ? parseReturnType(cursor) : undefined,
  };
}

/** Reads the body, if there is one. An arrow function's expression becomes a `return`. */
export function parseFunctionBody(
  cursor: Cursor,
  head: FunctionHead,
  isArrow = false,
): { signature: as.FunctionTypeNode; body: as.Statement | null } {
  const range = cursor.from(head.start);
  const outer = cursor.context;
  const context = (cursor.context = { returnsValue: false as boolean, labels: new Map() });
  const { start } = cursor;
  let statements: as.Statement[] | undefined;
  if (cursor.skip(as.Token.OpenBrace)) {
    statements = parseStatements(cursor);
  } else if (isArrow) {
    const value = parseExpression(cursor, as.Precedence.Assignment);
    statements = [as.Node.createReturnStatement(value, value.range)];
    context.returnsValue = true;
  }
  cursor.context = outer;
  statements?.unshift(...head.prologue);
  const returnType = head.returnType ?? new OwnType({ is: "inferred", returnsValue: context.returnsValue }, [], range);
  return {
    signature: as.Node.createFunctionType(head.parameters, returnType, head.thisType, false, range),
    body: statements ? block(statements, cursor.from(start)) : null,
  };
}

export function finishFunction(
  cursor: Cursor,
  name: as.IdentifierExpression,
  head: FunctionHead,
  start: number,
  {
    flags = as.CommonFlags.None,
    decorators = null,
    isArrow = false,
  }: { flags?: as.CommonFlags; decorators?: as.DecoratorNode[] | null; isArrow?: boolean } = {},
): as.FunctionDeclaration {
  const { signature, body } = parseFunctionBody(cursor, head, isArrow);
  return as.Node.createFunctionDeclaration(
    name,
    decorators,
    head.typeParameters ? flags | as.CommonFlags.Generic : flags,
    head.typeParameters,
    signature,
    body,
    isArrow ? as.ArrowKind.Parenthesized : as.ArrowKind.None,
    cursor.from(start),
  );
}

/** After the word `function`. */
export function parseFunction(
  cursor: Cursor,
  start: number,
  flags = as.CommonFlags.None,
  decorators: as.DecoratorNode[] | null = null,
): as.FunctionDeclaration {
  if (cursor.at(as.Token.Asterisk)) cursor.fail(cursor.range(start, cursor.start + 1), messages.generator());
  const name = cursor.atName() ? cursor.name() : identifier("", cursor.range(start));
  return finishFunction(cursor, name, parseFunctionHead(cursor), start, { flags, decorators });
}

/** An arrow function, if one starts here. */
export function tryArrowFunction(cursor: Cursor): Closure | undefined {
  const { start } = cursor;
  const head = cursor.attempt((): FunctionHead | undefined => {
    if (!cursor.atName()) {
      const parenthesized = parseFunctionHead(cursor);
      return cursor.skip(as.Token.Equals_GreaterThan) ? parenthesized : undefined;
    }
    const name = cursor.name();
    if (!cursor.skip(as.Token.Equals_GreaterThan)) return undefined;
    const only = as.Node.createParameter(
      as.ParameterKind.Default,
      name,
      as.Node.createOmittedType(name.range),
      null,
      name.range,
    );
    return { start, parameters: [only], thisType: null, prologue: [], typeParameters: null, returnType: undefined };
  });
  return (
    head && new Closure(finishFunction(cursor, identifier("", cursor.range(start)), head, start, { isArrow: true }))
  );
}
