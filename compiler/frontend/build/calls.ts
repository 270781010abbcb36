// Property accesses, calls and `new`, with the chains that `?.` cuts short.
import type * as TypeScript from "typescript";
import type { Variable } from "../graph/entities.ts";
import type { CallDetails, Value } from "../graph/graph.ts";
import { messages } from "../messages.ts";
import { bare, ts } from "../sources/syntax.ts";
import { keyOfAccess, readProperty } from "./assignments.ts";
import { type Builder, Label } from "./builder.ts";
import { specialCall, standardName } from "./builtins.ts";
import { superCall } from "./class-bodies.ts";
import { constantPattern } from "./constants.ts";
import { expression } from "./expressions.ts";
import { listOf, regularExpression } from "./literals.ts";
import { builtinConstant } from "./low-level.ts";
import { isEnvironment } from "./unavailable.ts";
import { localNamedBy, readBinding, thisValue } from "./variables.ts";
import { wantedType } from "./wanted.ts";

type Access = TypeScript.AccessExpression | TypeScript.CallExpression;

/** Where an optional chain goes when it meets nothing. */
interface Chain {
  readonly end: Label;
  readonly result: Variable;
}

export function access(b: Builder, node: Access): Value {
  if (!ts.isOptionalChain(node)) return link(b, node, undefined);
  const chain = { end: new Label(), result: b.temporary() };
  b.write(chain.result, link(b, node, chain));
  b.enter(chain.end);
  return b.take(chain.result);
}

function isAccess(node: TypeScript.Node): node is TypeScript.AccessExpression {
  return ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
}

function link(b: Builder, node: Access, chain: Chain | undefined): Value {
  if (ts.isCallExpression(node)) return call(b, node, chain);
  // A new object has all that its prototype would.
  if (ts.isMetaProperty(node.expression) && node.getText() === "new.target.prototype") return thisValue(b);
  if (isEnvironment(b.context.names, node.expression)) return b.constant(undefined);
  const binding = b.context.names.resolveStatically(node);
  if (binding) return (binding.is === "builtin" && builtinConstant(b, binding.name)) || readBinding(b, binding);
  const object = lenderOf(b, node.expression) ?? objectOf(b, node, chain);
  return readProperty(b, object, keyOf(b, node), node.expression.kind === ts.SyntaxKind.SuperKeyword);
}

/** There is no `Object.prototype` or `Array.prototype`, but an empty one of the kind has the same methods to borrow. */
function lenderOf(b: Builder, node: TypeScript.Expression): Value | undefined {
  const name =
    ts.isPropertyAccessExpression(node) && node.name.text === "prototype" && standardName(b, node.expression);
  if (name === "Object") return b.emit({ op: "object", keys: [], except: [], site: node, declared: undefined });
  return name === "Array" ? b.emit({ op: "array", site: node, declared: undefined, isTuple: false }) : undefined;
}

function keyOf(b: Builder, node: TypeScript.AccessExpression): string | Value {
  return keyOfAccess(b, node) ?? expression(b, (node as TypeScript.ElementAccessExpression).argumentExpression);
}

/** What stands before the dot or the bracket. */
function objectOf(b: Builder, node: Access, chain: Chain | undefined): Value {
  let inner: TypeScript.Expression = node.expression;
  if (inner.kind === ts.SyntaxKind.SuperKeyword) return thisValue(b);
  while (ts.isNonNullExpression(inner)) inner = inner.expression;
  const value =
    chain && ts.isOptionalChain(inner) ? b.at(inner, () => link(b, inner as Access, chain)) : expression(b, inner);
  return node.questionDotToken ? unlessNullish(b, value, chain!) : value;
}

function unlessNullish(b: Builder, value: Value, { end, result }: Chain): Value {
  const [held, absent, present] = [b.temporary(value), new Label(), new Label()];
  b.branch(b.test({ is: "nullish" }, value), absent, present);
  b.enter(absent);
  b.write(result, b.constant(undefined));
  b.jump(end);
  b.enter(present);
  return b.take(held);
}

function call(b: Builder, node: TypeScript.CallExpression, chain: Chain | undefined): Value {
  const callee = bare(node.expression);
  if (callee.kind === ts.SyntaxKind.SuperKeyword) return superCall(b, ...argumentsOf(b, node));
  if (callee.kind === ts.SyntaxKind.ImportKeyword) return b.error(messages.dynamicImport());
  const special = specialCall(b, node, callee);
  if (special) return special;
  if (!isAccess(callee) || b.context.names.resolveStatically(callee))
    return callValue(b, node, objectOf(b, node, chain));

  const object = objectOf(b, callee, chain);
  const key = keyOf(b, callee);
  const isSuper = callee.expression.kind === ts.SyntaxKind.SuperKeyword;
  if (typeof key !== "string" || node.questionDotToken) {
    const method = readProperty(b, object, key, isSuper);
    return callValue(b, node, node.questionDotToken ? unlessNullish(b, method, chain!) : method, object);
  }
  const [args, details] = argumentsOf(b, node);
  // In a chain of calls over several lines, each call is on the line of its method's name.
  const isOnLaterLine = ts.isPropertyAccessExpression(callee) && callee.getText().includes("\n");
  const wanted = key === "from" || key === "of" ? wantedType(b, node) : undefined;
  return b.at(isOnLaterLine ? callee.name : node, () =>
    b.emitWith({ op: "invoke", key, isSuper, ...details, wanted }, [object, ...args]),
  );
}

function callValue(b: Builder, node: TypeScript.CallExpression, callee: Value, self = b.constant(undefined)): Value {
  const [args, details] = argumentsOf(b, node);
  const wanted = callee.op === "class" ? wantedType(b, node) : undefined;
  return b.emitWith({ op: "call", ...details, wanted }, [callee, self, ...args]);
}

export function argumentsOf(
  b: Builder,
  node: TypeScript.CallExpression | TypeScript.NewExpression,
  from = 0,
): [Value[], CallDetails] {
  const typeArguments = node.typeArguments?.map((type) => b.context.names.declarations.of(type)) ?? [];
  const written = node.arguments?.slice(from) ?? [];
  const forwarded = (argument: TypeScript.Expression): Value[] | undefined =>
    ts.isSpreadElement(argument) ? b.forwarded.get(localNamedBy(b, argument.expression)) : undefined;
  if (written.every((argument) => !ts.isSpreadElement(argument) || forwarded(argument))) {
    return [
      written.flatMap((argument) => forwarded(argument) ?? expression(b, argument)),
      { isSpread: false, typeArguments },
    ];
  }
  const [only] = written;
  // The callee copies what it keeps, so a lone array can go as it is.
  const list =
    written.length === 1
      ? b.library("listOf", expression(b, (only as TypeScript.SpreadElement).expression))
      : listOf(b, written, (values) =>
          b.emitWith({ op: "array", site: node, declared: undefined, isTuple: true }, values),
        );
  return [[list], { isSpread: true, typeArguments }];
}

export function construct(b: Builder, node: TypeScript.NewExpression): Value {
  if (standardName(b, node.expression) === "RegExp") return constructRegExp(b, node);
  const target = expression(b, node.expression);
  const [args, details] = argumentsOf(b, node);
  return b.emitWith({ op: "construct", ...details, wanted: wantedType(b, node) }, [target, ...args]);
}

export function constructRegExp(b: Builder, node: TypeScript.NewExpression | TypeScript.CallExpression): Value {
  const pattern = constantPattern(b.context.names, node.arguments ?? []);
  return pattern ? regularExpression(b, ...pattern) : b.error(messages.runTimeRegExp());
}

export function taggedTemplate(b: Builder, { tag, template }: TypeScript.TaggedTemplateExpression): Value {
  const spans = ts.isTemplateExpression(template) ? template.templateSpans : [];
  const parts = [ts.isTemplateExpression(template) ? template.head : template, ...spans.map(({ literal }) => literal)];
  const list = (site: TypeScript.Node, texts: string[]): Value =>
    b.emitWith(
      { op: "array", site, declared: undefined, isTuple: false },
      texts.map((text) => b.constant(text)),
    );
  const callee = bare(tag);
  const object =
    isAccess(callee) && !b.context.names.resolveStatically(callee) ? objectOf(b, callee, undefined) : undefined;
  const fn = object ? readProperty(b, object, keyOf(b, callee as TypeScript.AccessExpression)) : expression(b, callee);
  const strings = list(
    template,
    parts.map(({ text }) => text),
  );
  b.define(
    strings,
    "raw",
    list(
      tag,
      parts.map(({ rawText, text }) => rawText ?? text),
    ),
  );
  const values = spans.map((span) => expression(b, span.expression));
  return b.emit(
    { op: "call", isSpread: false, typeArguments: [] },
    fn,
    object ?? b.constant(undefined),
    strings,
    ...values,
  );
}
