// Number, text, array, object and regular expression literals.
import type * as TypeScript from "typescript";
import { membersOf } from "../graph/declared.ts";
import type { Value } from "../graph/graph.ts";
import { accessorKey } from "../graph/keys.ts";
import type { NumberKind } from "../graph/kinds.ts";
import { compileRegExp } from "../regexp/compile.ts";
import { bare, isAssigned, ts, walk } from "../sources/syntax.ts";
import type { Builder } from "./builder.ts";
import { expression } from "./expressions.ts";
import { makeClosure } from "./variables.ts";
import { wantedType } from "./wanted.ts";

/** Where the kind of a literal comes from, if it starts a calculation under `integer`. */
export type Hint = { readonly like: Value } | { readonly wantedOf: TypeScript.Node };

export function isNumberLiteral(expression: TypeScript.Expression): boolean {
  const node = bare(expression);
  return ts.isNumericLiteral(
    ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.MinusToken ? node.operand : node,
  );
}

export function numberLiteral(b: Builder, expression: TypeScript.Expression, hint?: Hint): Value {
  const node = bare(expression);
  const isNegative = ts.isPrefixUnaryExpression(node);
  const text = (isNegative ? node.operand : node).getText().replaceAll("_", "");
  const isInteger = /^(0[xob].*|\d+)$/i.test(text);
  const exact = isInteger ? (isNegative ? -BigInt(text) : BigInt(text)) : undefined;
  const value = isInteger && b.numbers === "integer" ? Number(exact) : isNegative ? -Number(text) : Number(text);
  let kind: NumberKind = "number";
  if (b.numbers === "integer" && exact !== undefined && exact < 2n ** 64n) {
    kind = value === (value | 0) ? "i32" : value === value >>> 0 ? "loose" : exact < 2n ** 63n ? "i64" : "u64";
  } else if (b.numbers === "integer" && Number.isInteger(value) && !text.includes(".")) kind = "whole";
  if (!hint || b.numbers !== "integer") return b.emit({ op: "number", value, exact, kind, isLiteral: true });
  const wanted = "like" in hint ? undefined : wantedType(b, hint.wantedOf, true);
  return b.emitWith({ op: "number", value, exact, kind, isLiteral: true, wanted }, "like" in hint ? [hint.like] : []);
}

/** Each part of a long sum is asked about in turn, and must not walk the whole of it again. */
const sumsOfText = new WeakMap<TypeScript.Node, boolean>();

function isSum(node: TypeScript.Node): node is TypeScript.BinaryExpression {
  return ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.PlusToken;
}

/** Whether an expression is text whatever its operands are. */
export function isText(expression: TypeScript.Expression): boolean {
  const sums: TypeScript.BinaryExpression[] = [];
  let node = bare(expression);
  for (; isSum(node) && !sumsOfText.has(node); node = bare(node.left)) sums.push(node);
  let answer = sumsOfText.get(node) ?? (ts.isStringLiteralLike(node) || ts.isTemplateExpression(node));
  for (const sum of sums.reverse()) sumsOfText.set(sum, (answer ||= isText(sum.right)));
  return answer;
}

/** The parts of a template or a sum of texts, each to be turned into text. */
export function piecesOf(expression: TypeScript.Expression): (string | TypeScript.Expression)[] {
  const node = bare(expression);
  if (ts.isStringLiteralLike(node)) return node.text ? [node.text] : [];
  if (ts.isTemplateExpression(node)) {
    const spans = node.templateSpans.flatMap((span) => [...piecesOf(span.expression), span.literal.text]);
    return [node.head.text, ...spans].filter((piece) => piece !== "");
  }
  return ts.isBinaryExpression(node) && isText(node) ? [...piecesOf(node.left), ...piecesOf(node.right)] : [node];
}

/** Of one that `piecesOf` has given. */
export function valueOfPiece(b: Builder, piece: TypeScript.Expression): Value {
  const value = expression(b, piece);
  const holder = ts.findAncestor(piece.parent, (node) => ts.isTemplateSpan(node) || ts.isBinaryExpression(node));
  return holder && ts.isBinaryExpression(holder) ? b.emit({ op: "addend" }, value) : value;
}

export function text(b: Builder, node: TypeScript.Expression): Value {
  const pieces = piecesOf(node).map((piece) =>
    typeof piece === "string" ? b.constant(piece) : b.emit({ op: "text" }, valueOfPiece(b, piece)),
  );
  return pieces.length > 1 ? b.emitWith({ op: "concatenate" }, pieces) : (pieces[0] ?? b.constant(""));
}

export function arrayLiteral(b: Builder, node: TypeScript.ArrayLiteralExpression): Value {
  const declared = wantedType(b, node);
  const isTuple =
    b.fn.file.origin === "standard" || (declared !== undefined && membersOf(declared).some(({ is }) => is === "tuple"));
  return listOf(b, node.elements, (values) =>
    b.emitWith({ op: "array", site: siteOf(node), declared, isTuple }, values),
  );
}

/** An array of `elements`, some of which may be spread. */
export function listOf(b: Builder, elements: readonly TypeScript.Expression[], make: (first: Value[]) => Value): Value {
  const firstSpread = elements.findIndex(ts.isSpreadElement);
  const plain = firstSpread < 0 ? elements : elements.slice(0, firstSpread);
  const list = make(plain.map((element) => expression(b, element)));
  for (const element of elements.slice(plain.length)) {
    if (ts.isSpreadElement(element))
      b.at(element, () => b.library("appendAll", list, expression(b, element.expression)));
    else b.invoke(list, "push", expression(b, element));
  }
  return list;
}

/** The rows of a table are one kind of object, so that the work of a build does not grow with their number. */
function siteOf(node: TypeScript.ArrayLiteralExpression | TypeScript.ObjectLiteralExpression): TypeScript.Node {
  const { parent } = node;
  const outer = ts.isPropertyAssignment(parent) ? parent.parent : parent;
  if (!ts.isArrayLiteralExpression(outer) && !ts.isObjectLiteralExpression(outer)) return node;
  const model = siteOf(outer) as typeof outer;
  const names = (it: TypeScript.Node): string | undefined =>
    ts.isObjectLiteralExpression(it)
      ? it.properties.map(({ name }) => name?.getText() ?? `${it.pos}`).join()
      : ts.isArrayLiteralExpression(it)
        ? "[]"
        : undefined;
  const own = names(node);
  if (ts.isArrayLiteralExpression(model)) {
    const isTable = model.elements.length > 3 && model.elements.every(({ kind }) => kind === node.kind);
    const candidates = isTable ? model.elements : [model.elements[(outer as typeof model).elements.indexOf(node)]];
    return candidates.find((it) => it && names(it) === own) ?? node;
  }
  const key = (parent as TypeScript.PropertyAssignment).name.getText();
  const isTable = model.properties.length > 16;
  const twin = model.properties.find(
    (it) => ts.isPropertyAssignment(it) && (isTable || it.name.getText() === key) && names(it.initializer) === own,
  );
  return (twin as TypeScript.PropertyAssignment | undefined)?.initializer ?? node;
}

export function objectLiteral(b: Builder, node: TypeScript.ObjectLiteralExpression): Value {
  const { names } = b.context;
  const declared = wantedType(b, node);
  const keys: (string | undefined)[] = [];
  const values: Value[] = [];
  let object: Value | undefined;
  const make = (): Value =>
    (object ??= b.emitWith({ op: "object", keys, except: [], site: siteOf(node), declared }, values));
  node.properties.forEach((property, index) => {
    if (ts.isSpreadAssignment(property)) {
      let source = expression(b, property.expression);
      if (object) return void b.emit({ op: "assign" }, object, source);
      // The properties are copied when the object is made, and what follows might change them first.
      if (node.properties.slice(index + 1).some(hasEffects)) source = copyOf(b, source, property);
      keys.push(undefined);
      return void values.push(source);
    }
    const key = names.keyOf(property.name);
    const computed =
      key === undefined ? expression(b, (property.name as TypeScript.ComputedPropertyName).expression) : undefined;
    const value = ts.isPropertyAssignment(property)
      ? expression(b, property.initializer)
      : ts.isShorthandPropertyAssignment(property)
        ? expression(b, property.name)
        : b.at(property, () => makeClosure(b, names.function(property)));
    if (key === undefined) return void b.emit({ op: "setIndex" }, make(), computed!, value);
    const place = ts.isAccessor(property) ? accessorKey(ts.isGetAccessor(property) ? "get" : "set", key) : key;
    if (object) return b.define(object, place, value);
    keys.push(place);
    values.push(value);
  });
  return make();
}

/** A new object with the properties of `source`, less `except`. */
export function copyOf(b: Builder, source: Value, site: TypeScript.Node, except: readonly string[] = []): Value {
  return b.emit({ op: "object", keys: [undefined], except, site, declared: undefined }, source);
}

function hasEffects(root: TypeScript.Node): boolean {
  let found = false;
  walk(root, (node) => {
    found ||=
      ts.isCallOrNewExpression(node) ||
      ts.isAwaitExpression(node) ||
      ts.isYieldExpression(node) ||
      ts.isDeleteExpression(node) ||
      isAssigned(node);
    return !found && !ts.isFunctionLike(node);
  });
  return found;
}

export function regularExpression(b: Builder, source: string, flags: string): Value {
  const compiled = compileRegExp(source, flags);
  if ("message" in compiled) return b.error(compiled);
  const names = b.emitWith(
    { op: "object", keys: [...compiled.names.keys()], except: [], site: b.node, declared: undefined },
    [...compiled.names.values()].map((group) => b.number(group)),
  );
  const texts = [compiled.program, compiled.source, compiled.flags].map((it) => b.constant(it));
  return b.library("regularExpression", ...texts, compiled.names.size > 0 ? names : b.constant(undefined));
}
