// Declarations of variables, types and classes, and the forms of import and export that AssemblyScript lacks.
import * as as from "assemblyscript";
import { messages } from "../messages.ts";
import {
  HIDDEN,
  OwnType,
  ShapeDeclaration,
  Variable,
  declare,
  formOf,
  identifier,
  isName,
  namedType,
} from "../nodes.ts";
import { parseClass, parseDecorators } from "./classes.ts";
import { parsed, type Cursor } from "./cursor.ts";
import { parseExpression } from "./expressions.ts";
import { parseFunction } from "./functions.ts";
import { parseVariables, variableFlags } from "./statements.ts";
import { parseNamedType, parseObjectType, parseType, parseTypeParameters } from "./types.ts";

/** An import of types alone, which does not run the module. */
export class TypeImport extends as.ImportStatement {}

const DEFAULT_EXPORT = `${HIDDEN}default`;

/** A statement of a file or a namespace, as any number of AssemblyScript's. Gives nothing if its parser should read it. */
export function parseOwnTopLevel(cursor: Cursor, inherited: as.CommonFlags): as.Statement[] | undefined {
  const state = cursor.mark();
  const { start } = cursor;
  if (cursor.at(as.Token.Import)) return parseImport(cursor, start);
  const decorators = parseDecorators(cursor);
  const exported = cursor.skip(as.Token.Export);
  if (exported && cursor.skip(as.Token.Default)) return parseDefaultExport(cursor, start, decorators);
  if (exported && cursor.skipWord("type", () => cursor.at(as.Token.OpenBrace) || cursor.at(as.Token.Asterisk))) {
    return [parsed(cursor.parser.parseExport(cursor, start, false))];
  }
  if (exported && cursor.atText("* as ")) return parseNamespaceExport(cursor, start);
  let flags = inherited | (exported ? as.CommonFlags.Export : as.CommonFlags.None);
  if (cursor.skipWord("declare", () => cursor.atName(as.IdentifierHandling.Always) && !cursor.peekOnNewLine())) {
    flags |= as.CommonFlags.Declare | as.CommonFlags.Ambient;
  }
  if (cursor.at(as.Token.Async)) cursor.fail(cursor.range(cursor.start, cursor.start + 5), messages.async());
  if (cursor.skip(as.Token.Function)) {
    const declaration = parseFunction(cursor, start, flags, decorators);
    if (!declaration.name.text) cursor.error(as.DiagnosticCode.Identifier_expected, declaration.name.range);
    declaration.overriddenModuleName = cursor.parser.currentModuleName;
    cursor.skip(as.Token.Semicolon);
    const isOverloadSignature = !declaration.body && !(flags & as.CommonFlags.Ambient);
    return isOverloadSignature ? [] : [declaration];
  }
  if (cursor.skipWord("namespace", () => cursor.atName() && !cursor.peekOnNewLine())) {
    return [parsed(cursor.parser.parseNamespace(cursor, flags, decorators, start))];
  }
  const declaration = parseDeclaration(cursor, start, flags, decorators);
  if (declaration) return [declaration];
  cursor.reset(state);
  return undefined;
}

/** What can be declared both in a file and in a function, except functions. */
export function parseDeclaration(
  cursor: Cursor,
  start: number,
  flags: as.CommonFlags,
  decorators: as.DecoratorNode[] | null,
): as.Statement | undefined {
  const onSameLine = () => cursor.atName() && !cursor.peekOnNewLine();
  if (cursor.skipWord("abstract", () => cursor.at(as.Token.Class))) flags |= as.CommonFlags.Abstract;
  if (cursor.skip(as.Token.Class)) return parseClass(cursor, start, flags, decorators);
  if (cursor.skip(as.Token.Interface)) return parseInterface(cursor, start, flags);
  if (cursor.skipWord("type", onSameLine)) return parseAlias(cursor, start, flags);
  if (cursor.skipWord("const", () => cursor.at(as.Token.Enum))) flags |= as.CommonFlags.Const;
  if (cursor.skip(as.Token.Enum)) return parsed(cursor.parser.parseEnum(cursor, flags, decorators, start));
  const kind = variableFlags(cursor);
  if (kind === undefined) return undefined;
  const statement = parseVariables(cursor, start, flags | kind, decorators);
  cursor.endStatement();
  return statement;
}

function parseInterface(cursor: Cursor, start: number, flags: as.CommonFlags): as.Statement {
  const name = cursor.name();
  const typeParameters = parseTypeParameters(cursor);
  const parents: as.TypeNode[] = [];
  if (cursor.skip(as.Token.Extends)) {
    do parents.push(parseNamedType(cursor));
    while (cursor.skip(as.Token.Comma));
  }
  cursor.expect(as.Token.OpenBrace);
  const body = parseObjectType(cursor, cursor.tokenPos);
  const form = formOf(body);
  const own = flags & as.CommonFlags.Export;
  return form?.is === "object"
    ? new ShapeDeclaration(name, own, typeParameters, parents, form.fields, cursor.from(start))
    : as.Node.createTypeDeclaration(name, null, own, typeParameters, body, cursor.from(start));
}

/** An alias of an object type is declared as an interface is, so that it can refer to itself. */
function parseAlias(cursor: Cursor, start: number, flags: as.CommonFlags): as.Statement {
  const name = cursor.name();
  const typeParameters = parseTypeParameters(cursor);
  cursor.expect(as.Token.Equals);
  const type = parseType(cursor);
  if (cursor.at(as.Token.Extends)) cursor.fail(type.range, messages.unsupportedType("conditional"));
  cursor.endStatement();
  const form = formOf(type);
  const range = cursor.from(start);
  const own = flags & as.CommonFlags.Export;
  if (form?.is === "object") return new ShapeDeclaration(name, own, typeParameters, [], form.fields, range);
  return as.Node.createTypeDeclaration(
    name,
    null,
    typeParameters ? own | as.CommonFlags.Generic : own,
    typeParameters,
    type,
    range,
  );
}

/** An enum of strings is a namespace of constants, and as a type it is `string`. */
export function lowerStringEnum(declaration: as.EnumDeclaration): as.Statement[] {
  const { name, values, range } = declaration;
  if (!values.some(({ initializer }) => initializer instanceof as.StringLiteralExpression)) return [declaration];
  const flags = declaration.flags & as.CommonFlags.Export;
  const lazy = [as.Node.createDecorator(identifier("lazy", range), null, range)];
  const constants = values.map((value) => {
    const type = namedType("string", value.range);
    return new Variable(
      value.name,
      lazy,
      as.CommonFlags.Const | as.CommonFlags.Export,
      type,
      value.initializer,
      value.range,
    );
  });
  return [
    as.Node.createNamespaceDeclaration(
      name,
      null,
      flags,
      [as.Node.createVariableStatement(null, constants, range)],
      range,
    ),
    as.Node.createTypeDeclaration(name, null, flags, null, new OwnType({ is: "literal", value: "" }, [], range), range),
  ];
}

function parseDefaultExport(cursor: Cursor, start: number, decorators: as.DecoratorNode[] | null): as.Statement[] {
  const exportAsDefault = (name: string) => {
    const range = cursor.from(start);
    const member = as.Node.createExportMember(identifier(name, range), identifier("default", range), range);
    return as.Node.createExportStatement([member], null, false, range);
  };
  const isDeclaration = [as.Token.Class, as.Token.Abstract, as.Token.Interface, as.Token.Enum].includes(cursor.peek());
  const declaration = cursor.skip(as.Token.Function)
    ? parseFunction(cursor, start, as.CommonFlags.None, decorators)
    : isDeclaration
      ? parseDeclaration(cursor, start, as.CommonFlags.None, decorators)
      : undefined;
  if (declaration && "name" in declaration && declaration.name instanceof as.Node && isName(declaration.name)) {
    declaration.name.text ||= DEFAULT_EXPORT;
    return [declaration, exportAsDefault(declaration.name.text)];
  }
  const value = parseExpression(cursor, as.Precedence.Assignment);
  cursor.endStatement();
  return isName(value)
    ? [exportAsDefault(value.text)]
    : [declare(DEFAULT_EXPORT, value), exportAsDefault(DEFAULT_EXPORT)];
}

/** `export * as name from "path"`, after `export`. */
function parseNamespaceExport(cursor: Cursor, start: number): as.Statement[] {
  const imported = parsed(cursor.parser.parseImport(cursor));
  const name = parsed(imported.namespaceName);
  const range = cursor.from(start);
  return [imported, as.Node.createExportStatement([as.Node.createExportMember(name, null, range)], null, false, range)];
}

function parseImport(cursor: Cursor, start: number): as.Statement[] {
  cursor.next();
  if (cursor.at(as.Token.OpenParen)) cursor.fail(cursor.from(start), messages.dynamicImport());
  const typesOnly = cursor.skipWord("type", () => !cursor.at(as.Token.From) && !cursor.at(as.Token.Comma));
  const defaultName = cursor.attempt(() => {
    const name = cursor.name();
    return cursor.skip(as.Token.Comma) ? name : undefined;
  });
  const { declarations, namespaceName, path } = parsed(cursor.parser.parseImport(cursor));
  const range = cursor.from(start);
  const Import = typesOnly ? TypeImport : as.ImportStatement;
  const statements = [new Import(declarations, namespaceName, path, range)];
  if (!defaultName) return statements;
  const member = as.Node.createImportDeclaration(
    identifier("default", defaultName.range),
    defaultName,
    defaultName.range,
  );
  return [new Import([member], null, path, range), ...statements];
}
