// Type annotations.
import * as as from "assemblyscript";
import { messages } from "../messages.ts";
import { OwnType, namedType, orUndefined, property } from "../nodes.ts";
import type { Cursor } from "./cursor.ts";
import { parseParameters } from "./functions.ts";

/** `afterAs`: stock AssemblyScript reads the `&` of `x as i32 & 1` as an operator. */
export function parseType(cursor: Cursor, afterAs = false): as.TypeNode {
  return parseOperands(cursor, as.Token.Bar, "union", () =>
    afterAs
      ? parseSuffixed(cursor)
      : parseOperands(cursor, as.Token.Ampersand, "intersection", () => parseSuffixed(cursor)),
  );
}

/** Also reads the predicates `x is T` and `asserts x`. */
export function parseReturnType(cursor: Cursor): as.TypeNode {
  const { start } = cursor;
  const asserts = cursor.skipWord(
    "asserts",
    () => cursor.atName(as.IdentifierHandling.Always) && !cursor.peekOnNewLine(),
  );
  const predicate = cursor.attempt(() => {
    if (!cursor.atName(as.IdentifierHandling.Always)) return undefined;
    const parameter = cursor.name(as.IdentifierHandling.Always).text;
    const type = cursor.skip(as.Token.Is) ? parseType(cursor) : undefined;
    if (asserts) return namedType("void", cursor.from(start));
    return type && new OwnType({ is: "predicate", parameter }, [type], cursor.from(start));
  });
  return predicate ?? parseType(cursor);
}

function parseOperands(
  cursor: Cursor,
  operator: as.Token,
  is: "union" | "intersection",
  operand: () => as.TypeNode,
): as.TypeNode {
  cursor.skip(operator);
  const { start } = cursor;
  const operands = [operand()];
  while (cursor.skip(operator)) operands.push(operand());
  return operands.length === 1 ? operands[0] : new OwnType({ is }, operands, cursor.from(start));
}

function parseSuffixed(cursor: Cursor): as.TypeNode {
  const { start } = cursor;
  if (cursor.skip(as.Token.Readonly)) return parseSuffixed(cursor);
  if (cursor.skip(as.Token.KeyOf)) return new OwnType({ is: "keyof" }, [parseSuffixed(cursor)], cursor.from(start));
  let type = parsePrimary(cursor);
  while (cursor.at(as.Token.OpenBracket) && !cursor.peekOnNewLine()) {
    cursor.next();
    const index = cursor.at(as.Token.CloseBracket) ? undefined : parseType(cursor);
    cursor.expect(as.Token.CloseBracket);
    const range = cursor.from(start);
    type = index ? new OwnType({ is: "indexed" }, [type, index], range) : namedType("Array", range, [type]);
  }
  return type;
}

function parsePrimary(cursor: Cursor): as.TypeNode {
  const { start } = cursor;
  const simple = (name: string) => namedType(name, cursor.from(start));
  if (cursor.at(as.Token.OpenParen)) return parseParenthesized(cursor);
  if (cursor.skip(as.Token.OpenBrace)) return parseObjectType(cursor, start);
  if (cursor.skip(as.Token.OpenBracket)) return parseTuple(cursor, start);
  if (cursor.skip(as.Token.True) || cursor.skip(as.Token.False)) return simple("bool");
  if (cursor.skip(as.Token.This)) return simple("this");
  if (cursor.skip(as.Token.StringLiteral) || cursor.skip(as.Token.TemplateLiteral)) {
    return new OwnType({ is: "literal", value: cursor.readString() }, [], cursor.from(start));
  }
  if (cursor.skip(as.Token.TypeOf)) {
    let value: as.Node = cursor.name();
    while (cursor.skip(as.Token.Dot))
      value = property(value, cursor.name(as.IdentifierHandling.Always).text, cursor.from(start));
    return new OwnType({ is: "typeof", value }, [], cursor.from(start));
  }
  cursor.skip(as.Token.Minus);
  if (cursor.skip(as.Token.IntegerLiteral)) return (cursor.readInteger(), simple("i32"));
  if (cursor.skip(as.Token.FloatLiteral)) return (cursor.readFloat(), simple("f64"));
  if (cursor.at(as.Token.New) || cursor.at(as.Token.LessThan)) {
    cursor.fail(
      cursor.range(start),
      messages.unsupportedType(cursor.at(as.Token.New) ? "constructor" : "generic function"),
    );
  }
  if (!cursor.atName()) cursor.error(as.DiagnosticCode.Type_expected, cursor.range(start));
  return parseNamedType(cursor);
}

export function parseTypeName(cursor: Cursor): as.TypeName {
  const first = cursor.name();
  const name = as.Node.createSimpleTypeName(first.text, first.range);
  for (let last = name; cursor.skip(as.Token.Dot); last = last.next) {
    const next = cursor.name(as.IdentifierHandling.Always);
    last.next = as.Node.createSimpleTypeName(next.text, next.range);
  }
  return name;
}

export function parseNamedType(cursor: Cursor): as.NamedTypeNode {
  const { start } = cursor;
  const name = parseTypeName(cursor);
  // In `x as i32 < limit` the `<` compares.
  const typeArguments = cursor.at(as.Token.LessThan) ? cursor.attempt(() => parseTypeArguments(cursor)) : undefined;
  const range = cursor.from(start);
  const { text } = name.identifier;
  if (!name.next && (text === "any" || text === "unknown")) cursor.refuse(range, messages.anyType(text));
  return as.Node.createNamedType(name, typeArguments ?? [], false, range);
}

export function parseTypeArguments(cursor: Cursor): as.TypeNode[] {
  cursor.expect(as.Token.LessThan);
  return cursor.list(as.Token.GreaterThan, () => parseType(cursor));
}

export function parseTypeParameters(cursor: Cursor): as.TypeParameterNode[] | null {
  if (!cursor.skip(as.Token.LessThan)) return null;
  return cursor.list(as.Token.GreaterThan, () => {
    cursor.skip(as.Token.Const);
    const name = cursor.name();
    // Each instantiation is checked by compiling it, so the constraint is not needed.
    if (cursor.skip(as.Token.Extends)) {
      const reported = cursor.diagnostics.length;
      parseType(cursor);
      cursor.diagnostics.length = reported;
    }
    const fallback = cursor.skip(as.Token.Equals)
      ? new OwnType({ is: "union" }, [parseType(cursor)], name.range)
      : null;
    return as.Node.createTypeParameter(name, null, fallback, name.range);
  });
}

function parseParenthesized(cursor: Cursor): as.TypeNode {
  const { start } = cursor;
  const list = cursor.attempt(() => {
    const result = parseParameters(cursor);
    return cursor.skip(as.Token.Equals_GreaterThan) ? result : undefined;
  });
  if (list)
    return as.Node.createFunctionType(
      list.parameters,
      parseReturnType(cursor),
      list.thisType,
      false,
      cursor.from(start),
    );
  cursor.expect(as.Token.OpenParen);
  const type = parseType(cursor);
  cursor.expect(as.Token.CloseParen);
  return type;
}

function parseTuple(cursor: Cursor, start: number): as.TypeNode {
  const elements = cursor.list(as.Token.CloseBracket, () => {
    cursor.attempt(() => (cursor.atName() && cursor.name() && cursor.skip(as.Token.Colon)) || undefined);
    if (cursor.at(as.Token.Dot_Dot_Dot))
      cursor.fail(cursor.range(cursor.start), messages.unsupportedType("variadic tuple"));
    return parseType(cursor);
  });
  return new OwnType({ is: "tuple" }, elements, cursor.from(start));
}

/** After the `{`. An index signature or a mapped type makes it a `Record`. */
export function parseObjectType(cursor: Cursor, start: number): as.TypeNode {
  const fields: as.FieldDeclaration[] = [];
  let record: as.TypeNode | undefined;
  while (!cursor.skip(as.Token.CloseBrace)) {
    const beforeName = () =>
      !cursor.at(as.Token.Colon) && !cursor.at(as.Token.Question) && !cursor.at(as.Token.OpenParen);
    cursor.skipWord("readonly", beforeName);
    if (cursor.atText("[Symbol.")) skipSymbolMember(cursor);
    else if (cursor.skip(as.Token.OpenBracket)) record = parseIndexSignature(cursor, start);
    else fields.push(parseMemberSignature(cursor, beforeName));
    if (!cursor.skip(as.Token.Comma)) cursor.endStatement();
  }
  if (record && fields.length) cursor.refuse(record.range, messages.unsupportedType("mixed index signature"));
  return record ?? new OwnType({ is: "object", fields }, [], cursor.from(start));
}

function skipSymbolMember(cursor: Cursor): void {
  cursor.expect(as.Token.OpenBracket);
  parseTypeName(cursor);
  cursor.expect(as.Token.CloseBracket);
  if (cursor.at(as.Token.OpenParen)) parseParameters(cursor);
  cursor.expect(as.Token.Colon);
  parseType(cursor);
}

function parseIndexSignature(cursor: Cursor, start: number): as.TypeNode {
  cursor.name();
  if (!cursor.skip(as.Token.In)) cursor.expect(as.Token.Colon);
  const key = parseType(cursor);
  cursor.expect(as.Token.CloseBracket);
  cursor.skip(as.Token.Question);
  cursor.expect(as.Token.Colon);
  return namedType("Record", cursor.from(start), [key, parseType(cursor)]);
}

/** A method becomes a field that holds a function, and a getter a field. */
function parseMemberSignature(cursor: Cursor, beforeName: () => boolean): as.FieldDeclaration {
  const { start } = cursor;
  if (cursor.at(as.Token.OpenParen)) cursor.fail(cursor.range(start), messages.unsupportedType("call signature"));
  const isGetter = cursor.skipWord("get", () => beforeName() && !cursor.at(as.Token.LessThan));
  const name = cursor.propertyName();
  const optional = cursor.skip(as.Token.Question);
  if (cursor.at(as.Token.LessThan)) cursor.fail(name.range, messages.unsupportedType("generic method"));
  const list = cursor.at(as.Token.OpenParen) ? parseParameters(cursor) : undefined;
  let type: as.TypeNode = namedType("void", name.range);
  if (!list || cursor.at(as.Token.Colon)) {
    cursor.expect(as.Token.Colon);
    type = parseReturnType(cursor);
  }
  if (list && !isGetter) type = as.Node.createFunctionType(list.parameters, type, null, false, cursor.from(start));
  return as.Node.createFieldDeclaration(
    name,
    null,
    as.CommonFlags.Instance,
    optional ? orUndefined(type) : type,
    null,
    cursor.from(start),
  );
}
