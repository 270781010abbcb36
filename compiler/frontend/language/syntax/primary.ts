// Names, literals, `new` and parentheses.
import * as as from "assemblyscript";
import { messages } from "../messages.ts";
import {
  Closure,
  ObjectLiteral,
  Sequence,
  binary,
  declare,
  identifier,
  isName,
  undefinedLiteral,
  type ObjectEntry,
} from "../nodes.ts";
import { parsed, type Cursor } from "./cursor.ts";
import { parseArguments, parseExpression, parseItem, tryCallTypeArguments } from "./expressions.ts";
import { finishFunction, parseFunction, parseFunctionHead } from "./functions.ts";
import { parseTypeName } from "./types.ts";
import { contains } from "../scopes/walk.ts";

export function parsePrimary(cursor: Cursor): as.Expression {
  const { start } = cursor;
  if (cursor.skip(as.Token.Null)) return as.Node.createNullExpression(cursor.range());
  if (cursor.atName()) {
    const name = cursor.name();
    return name.text === "undefined" ? undefinedLiteral(name.range) : name;
  }
  if (cursor.skip(as.Token.OpenParen)) {
    const inner = parseExpression(cursor);
    cursor.expect(as.Token.CloseParen);
    return as.Node.createParenthesizedExpression(inner, cursor.from(start));
  }
  if (cursor.skip(as.Token.OpenBracket)) {
    const items = cursor.list(as.Token.CloseBracket, () =>
      cursor.at(as.Token.Comma) ? as.Node.createOmittedExpression(cursor.range(cursor.start)) : parseItem(cursor),
    );
    return as.Node.createArrayLiteralExpression(items, cursor.from(start));
  }
  if (cursor.skip(as.Token.OpenBrace)) {
    return new ObjectLiteral(
      cursor.list(as.Token.CloseBrace, () => parseEntry(cursor)),
      cursor.from(start),
    );
  }
  if (cursor.skip(as.Token.New)) {
    const name = parseTypeName(cursor);
    const typeArguments = cursor.at(as.Token.LessThan) ? tryCallTypeArguments(cursor) : undefined;
    const args = cursor.at(as.Token.OpenParen) ? parseArguments(cursor) : [];
    return as.Node.createNewExpression(name, typeArguments ?? null, args, cursor.from(start));
  }
  if (cursor.skip(as.Token.Function)) {
    const closure = new Closure(parseFunction(cursor, start));
    const { name, body } = closure.declaration;
    if (!body) cursor.expect(as.Token.OpenBrace);
    const namesItself = name.text && body && contains(body, (node) => isName(node) && node.text === name.text);
    return namesItself
      ? new Sequence([declare(name.text, closure)], identifier(name.text, name.range), closure.range)
      : closure;
  }
  if (cursor.skip(as.Token.Super)) return as.Node.createSuperExpression(cursor.range());
  if (cursor.at(as.Token.Slash) || cursor.at(as.Token.Slash_Equals))
    cursor.fail(cursor.range(start), messages.regularExpression());
  if (cursor.at(as.Token.Class)) cursor.fail(cursor.range(start, start + 5), messages.classExpression());
  if (cursor.at(as.Token.Import)) cursor.fail(cursor.range(start, start + 6), messages.dynamicImport());
  if (cursor.at(as.Token.Dot_Dot_Dot)) cursor.error(as.DiagnosticCode.Expression_expected, cursor.range(start));
  return parsed(cursor.parser.parseExpressionStart(cursor));
}

function parseEntry(cursor: Cursor): ObjectEntry {
  const { start } = cursor;
  const value = () => parseExpression(cursor, as.Precedence.Assignment);
  if (cursor.skip(as.Token.Dot_Dot_Dot)) return { form: "spread", value: value() };
  if (cursor.skip(as.Token.OpenBracket)) {
    const key = value();
    cursor.expect(as.Token.CloseBracket);
    cursor.expect(as.Token.Colon);
    return { form: "computed", key, value: value() };
  }
  if (cursor.at(as.Token.Asterisk)) cursor.fail(cursor.range(start), messages.generator());
  let name = cursor.propertyName();
  if (cursor.atName(as.IdentifierHandling.Always)) {
    if (name.text === "async") cursor.fail(name.range, messages.async());
    if (name.text === "get" || name.text === "set")
      name = identifier(`${name.text} ${cursor.propertyName().text}`, cursor.from(start));
  }
  if (cursor.skip(as.Token.Colon)) {
    const given = value();
    const isMethod = given instanceof Closure && !given.declaration.arrowKind;
    if (isMethod) given.isMethod = true;
    return { form: isMethod ? "method" : "property", name, value: given };
  }
  if (cursor.at(as.Token.OpenParen) || cursor.at(as.Token.LessThan)) {
    const closure = new Closure(finishFunction(cursor, identifier("", name.range), parseFunctionHead(cursor), start));
    if (!closure.declaration.body) cursor.expect(as.Token.OpenBrace);
    closure.isMethod = true;
    return { form: "method", name, value: closure };
  }
  // The scope analysis may rename the variable, but not the property.
  const variable = identifier(name.text, name.range);
  return {
    form: "property",
    name,
    value: cursor.skip(as.Token.Equals) ? binary(variable, as.Token.Equals, value()) : variable,
  };
}
