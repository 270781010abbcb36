// Values as text: `+`, template literals, `String(x)` and `typeof`.
import * as as from "assemblyscript";
import type { LanguageCompiler } from "../compiler.ts";
import { libraryCall } from "../library.ts";
import { messages } from "../messages.ts";
import { arrayLiteral, binary, method, property, type Value } from "../nodes.ts";
import { absenceOf, isNullLiteral, mayBeAbsent } from "../types/flavours.ts";
import { isTuple } from "../types/shapes.ts";
import { choose } from "./branches.ts";
import { namedElement } from "./members.ts";
import { assumePresent, isPresent } from "./optionals.ts";

export function text(c: LanguageCompiler, value: string, range: as.Range): Value {
  return c.made(c.ensureStaticString(value), c.stringType, range);
}

/** `describe` of a value that is there, or else `absent`. */
function orElse(c: LanguageCompiler, value: Value, absent: string, describe: (there: Value) => Value): Value {
  if (isNullLiteral(value.type)) return c.after([c.module.drop(value.expr)], text(c, absent, value.range));
  if (!mayBeAbsent(value.type)) return describe(value);
  const { setup, read } = c.hold(value);
  const there = () => describe(assumePresent(c, read()));
  return c.after(
    [setup],
    choose(c, isPresent(c, read()), there, () => text(c, absent, value.range), c.stringType),
  );
}

export function textOf(c: LanguageCompiler, value: Value): Value {
  return orElse(c, value, absenceOf(value.type), (there) => {
    const { type, range } = there;
    if (type === c.stringType) return there;
    if (type === as.Type.void) return c.fail(messages.voidValue(), range, c.stringType);
    if (isTuple(type.getClass())) {
      const { setup, read } = c.hold(there);
      const parts = c.types.membersOf(type).map(({ name }) => textOf(c, c.value(property(read(), name))));
      return c.after([setup], c.value(method(arrayLiteral(parts, range), "join", [])));
    }
    if (type.isManaged && type.getClass()?.getMember("toString") === null)
      return c.after([c.module.drop(there.expr)], text(c, "[object Object]", range));
    return c.valueAs(
      type.isFloatValue ? libraryCall("floats", "floatText", [there], range) : method(there, "toString", []),
      c.stringType,
    );
  });
}

export function concatenate(c: LanguageCompiler, left: Value, right: Value, range: as.Range): Value {
  return c.stock(binary(textOf(c, left), as.Token.Plus, textOf(c, right), range));
}

export function lowerTemplate(
  c: LanguageCompiler,
  { parts, rawParts, expressions, range }: as.TemplateLiteralExpression,
): Value {
  const pieces = expressions.map((expression) => textOf(c, c.value(expression)));
  return c.stock(as.Node.createTemplateLiteralExpression(null, parts, rawParts, pieces, range));
}

export function lowerTypeOf(c: LanguageCompiler, node: as.UnaryExpression): Value {
  const named = namedElement(c, node.operand);
  const isValue = named ? named instanceof as.VariableLikeElement : node.operand.kind !== as.NodeKind.Identifier;
  if (!isValue) return c.stock(node);
  const value = c.value(node.operand);
  const names = new Map([
    [as.Type.bool, "boolean"],
    [c.stringType, "string"],
    [as.Type.void, "undefined"],
  ]);
  return orElse(c, value, absenceOf(value.type) === "null" ? "object" : "undefined", (there) => {
    const { type, range } = there;
    const name = names.get(type) ?? (type.isNumericValue ? "number" : type.isFunction ? "function" : "object");
    return c.after([c.valueAs(there, as.Type.void).expr], text(c, name, range));
  });
}
