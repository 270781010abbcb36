// Class declarations.
import * as as from "assemblyscript";
import { messages } from "../messages.ts";
import { OwnClassDeclaration, OwnType, identifier, namedType, orUndefined, property } from "../nodes.ts";
import { parsed, type Cursor } from "./cursor.ts";
import { parseArguments, parseExpression } from "./expressions.ts";
import { parseFunctionBody, parseFunctionHead } from "./functions.ts";
import { parseNamedType, parseType, parseTypeName, parseTypeParameters } from "./types.ts";

/** `protected` is left to tsc, since AssemblyScript would not let a subclass make such a member public. */
const MODIFIERS = [
  ["declare", as.CommonFlags.Declare],
  ["public", as.CommonFlags.None],
  ["protected", as.CommonFlags.None],
  ["private", as.CommonFlags.Private],
  ["static", as.CommonFlags.Static],
  ["abstract", as.CommonFlags.Abstract],
  ["override", as.CommonFlags.None],
  ["readonly", as.CommonFlags.Readonly],
  ["async", as.CommonFlags.None],
  ["get", as.CommonFlags.Get],
  ["set", as.CommonFlags.Set],
] as const;

export function parseDecorators(cursor: Cursor): as.DecoratorNode[] | null {
  const decorators: as.DecoratorNode[] = [];
  while (cursor.skip(as.Token.At)) decorators.push(parsed(cursor.parser.parseDecorator(cursor)));
  return decorators.length ? decorators : null;
}

/** After the word `class`. */
export function parseClass(
  cursor: Cursor,
  start: number,
  flags: as.CommonFlags,
  decorators: as.DecoratorNode[] | null,
): OwnClassDeclaration {
  const name = cursor.atName() ? cursor.name() : identifier("", cursor.range(start));
  const typeParameters = parseTypeParameters(cursor);
  let base = cursor.skip(as.Token.Extends) ? parseNamedType(cursor) : null;
  let baseCall: as.CallExpression | undefined;
  if (base && cursor.at(as.Token.OpenParen)) {
    const callee = base.name.next
      ? property(base.name.identifier, base.name.next.identifier.text)
      : base.name.identifier;
    baseCall = as.Node.createCallExpression(callee, null, parseArguments(cursor), cursor.from(base.range.start));
    base = null;
  }
  if (typeParameters) flags |= as.CommonFlags.Generic;
  const declaration = new OwnClassDeclaration(
    name,
    decorators,
    flags,
    typeParameters,
    base,
    null,
    [],
    cursor.from(start),
  );
  declaration.baseCall = baseCall;
  if (cursor.skip(as.Token.Implements)) {
    do declaration.promised.push(parseNamedType(cursor));
    while (cursor.skip(as.Token.Comma));
  }
  cursor.expect(as.Token.OpenBrace);
  const members: as.DeclarationStatement[] = [];
  while (!cursor.skip(as.Token.CloseBrace)) {
    if (cursor.at(as.Token.EndOfFile)) cursor.expect(as.Token.CloseBrace);
    if (!cursor.skip(as.Token.Semicolon)) members.push(...parseMember(cursor, declaration));
  }
  for (const setter of members) {
    const [value] =
      setter instanceof as.MethodDeclaration && setter.is(as.CommonFlags.Set) ? setter.signature.parameters : [];
    if (value && as.isTypeOmitted(value.type))
      value.type = new OwnType({ is: "getter", name: setter.name.text }, [], value.range);
  }
  for (const field of members) {
    if (field instanceof as.FieldDeclaration && !field.type && !field.initializer)
      field.type = typeFromConstructor(cursor, field, members);
  }
  // The type of a field may be inferred from a method, which must be known by then.
  const isField = (member: as.DeclarationStatement) => "initializer" in member;
  // Parameter properties are set first. A class with decorators may be laid over memory, so its order is kept.
  const isEarly = (member: as.DeclarationStatement) =>
    !isField(member) || (!decorators && (member as as.FieldDeclaration).parameterIndex >= 0);
  declaration.members = [
    ...members.filter((member) => !isField(member)),
    ...members.filter((it) => isField(it) && isEarly(it)),
    ...members.filter((it) => !isEarly(it)),
  ];
  declaration.range.end = cursor.pos;
  declaration.overriddenModuleName = cursor.parser.currentModuleName;
  return declaration;
}

/** For a field that has neither a type nor a value, from the constructor's `this.name = …`. */
function typeFromConstructor(
  cursor: Cursor,
  { name }: as.FieldDeclaration,
  members: as.DeclarationStatement[],
): as.TypeNode {
  const constructor = members.find((member) => member.is(as.CommonFlags.Constructor)) as
    as.MethodDeclaration | undefined;
  for (const statement of constructor?.body instanceof as.BlockStatement ? constructor.body.statements : []) {
    const store = statement instanceof as.ExpressionStatement ? statement.expression : undefined;
    if (!(store instanceof as.BinaryExpression) || `${store.left.range}` !== `this.${name.text}`) continue;
    const parameter = constructor!.signature.parameters.find((it) => it.name.text === `${store.right.range}`);
    return (
      parameter?.type ??
      new OwnType({ is: "typeof", value: store.right, isInitializer: true, field: name.text }, [], name.range)
    );
  }
  cursor.refuse(name.range, messages.untyped(name.text));
  return namedType("i32", name.range);
}

function parseMember(cursor: Cursor, owner: OwnClassDeclaration): as.DeclarationStatement[] {
  const { start } = cursor;
  const decorators = parseDecorators(cursor);
  let flags = owner.flags & as.CommonFlags.Ambient;
  const beforeName = () =>
    cursor.atName(as.IdentifierHandling.Always) ||
    cursor.at(as.Token.OpenBracket) ||
    cursor.at(as.Token.StringLiteral) ||
    cursor.at(as.Token.Asterisk);
  for (const [word, flag] of MODIFIERS) {
    if (!cursor.skipWord(word, beforeName)) continue;
    if (word === "async") cursor.fail(cursor.range(start, cursor.pos), messages.async());
    flags |= flag;
  }
  if (cursor.skipWord("static", () => cursor.at(as.Token.OpenBrace)))
    cursor.fail(cursor.from(start), messages.staticBlock());
  if (!(flags & as.CommonFlags.Static)) {
    flags |=
      as.CommonFlags.Instance |
      (owner.is(as.CommonFlags.Generic) ? as.CommonFlags.GenericContext : as.CommonFlags.None);
  }
  if (cursor.at(as.Token.Asterisk)) cursor.fail(cursor.range(cursor.start), messages.generator());
  const name = parseMemberName(cursor, owner, flags);
  if (!name) return [];
  const optional = cursor.skip(as.Token.Question);
  const members =
    cursor.at(as.Token.OpenParen) || cursor.at(as.Token.LessThan)
      ? parseMethod(cursor, name, flags, decorators, start)
      : [parseField(cursor, name, flags, decorators, optional)];
  // A `declare` member only informs tsc.
  return flags & as.CommonFlags.Declare ? [] : members;
}

/** Gives nothing after reading a whole index signature. */
function parseMemberName(
  cursor: Cursor,
  owner: OwnClassDeclaration,
  flags: as.CommonFlags,
): as.IdentifierExpression | undefined {
  const { start } = cursor;
  if (cursor.skip(as.Token.Constructor)) return as.Node.createConstructorExpression(cursor.range());
  if (!cursor.skip(as.Token.OpenBracket)) return cursor.propertyName();
  const { next } = parseTypeName(cursor);
  if (next) {
    cursor.expect(as.Token.CloseBracket);
    return identifier(`@@${next.identifier.text}`, cursor.from(start));
  }
  cursor.expect(as.Token.Colon);
  const key = parseNamedType(cursor);
  cursor.expect(as.Token.CloseBracket);
  cursor.expect(as.Token.Colon);
  owner.indexSignature = as.Node.createIndexSignature(key, parseType(cursor), flags, cursor.from(start));
  return undefined;
}

function parseMethod(
  cursor: Cursor,
  name: as.IdentifierExpression,
  flags: as.CommonFlags,
  decorators: as.DecoratorNode[] | null,
  start: number,
): as.DeclarationStatement[] {
  const head = parseFunctionHead(cursor);
  const { signature, body } = parseFunctionBody(cursor, head);
  if (!body && !(flags & (as.CommonFlags.Ambient | as.CommonFlags.Abstract))) return [];
  if (head.typeParameters) flags |= as.CommonFlags.Generic;
  if (name.text === "constructor") flags = (flags | as.CommonFlags.Constructor) & ~as.CommonFlags.Private;
  const method = as.Node.createMethodDeclaration(
    name,
    decorators,
    flags,
    head.typeParameters,
    signature,
    body,
    cursor.from(start),
  );
  return [method, ...head.parameters.flatMap(parameterProperty)];
}

function parameterProperty(parameter: as.ParameterNode, index: number): as.DeclarationStatement[] {
  if (!parameter.flags) return [];
  const { name, type, range } = parameter;
  const flags = (parameter.flags & (as.CommonFlags.Readonly | as.CommonFlags.Private)) | as.CommonFlags.Instance;
  const field = as.Node.createFieldDeclaration(identifier(name.text, name.range), null, flags, type, null, range);
  field.parameterIndex = index;
  return [field];
}

function parseField(
  cursor: Cursor,
  name: as.IdentifierExpression,
  flags: as.CommonFlags,
  decorators: as.DecoratorNode[] | null,
  optional: boolean,
): as.DeclarationStatement {
  // An abstract field is laid out in the base class and given its value by a subclass.
  if (cursor.skip(as.Token.Exclamation) || flags & as.CommonFlags.Abstract) flags |= as.CommonFlags.DefinitelyAssigned;
  let type = cursor.skip(as.Token.Colon) ? parseType(cursor) : null;
  const value = cursor.skip(as.Token.Equals) ? parseExpression(cursor, as.Precedence.Assignment) : null;
  if (!type && value && flags & as.CommonFlags.Instance) {
    type = new OwnType({ is: "typeof", value, isInitializer: true, field: name.text }, [], name.range);
  }
  return as.Node.createFieldDeclaration(
    name,
    decorators,
    flags & ~as.CommonFlags.Abstract,
    type && optional ? orUndefined(type) : type,
    value,
    cursor.from(name.range.start),
  );
}
