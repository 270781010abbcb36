// What a class does as it is declared, and what its constructor does besides its own statements.
import type * as TypeScript from "typescript";
import type { ClassInfo } from "../graph/entities.ts";
import type { CallDetails, Value } from "../graph/graph.ts";
import { PARENT } from "../graph/keys.ts";
import { messages } from "../messages.ts";
import { decoratorsOf, isStatic, ts } from "../sources/syntax.ts";
import type { Builder } from "./builder.ts";
import { expression } from "./expressions.ts";
import { block, hoistVars } from "./statements.ts";
import {
  captureKey,
  capturesAnything,
  classCaptures,
  classKey,
  environmentOf,
  holderOf,
  readVariable,
  thisValue,
  writeVariable,
} from "./variables.ts";

/** AssemblyScript's, and those of register maps. */
const KNOWN_DECORATORS = /^(inline|final|unmanaged|global|lazy|unsafe|operator(\.\w+)?|offset|repeat)$/;

export function classValue(b: Builder, node: TypeScript.ClassLikeDeclaration): Value {
  const { names, classes } = b.context;
  const info = classes.of(node);
  const captures = info.isTopLevel ? [] : classCaptures(b, info);
  const parent = info.heritage && !info.isTopLevel ? [expression(b, info.heritage.expression)] : [];
  const keys = [...parent.map(() => PARENT), ...captures.map(captureKey)];
  const value = b.emitWith({ op: "class", info, captures: keys }, [
    ...parent,
    ...captures.map((variable) => holderOf(b, variable)),
  ]);
  if (captures.length > 0) b.define(value, classKey(info), value);
  for (const decorator of [node, ...node.members].flatMap(decoratorsOf)) {
    if (!KNOWN_DECORATORS.test(decorator.name)) b.error(messages.decorators(), decorator.node);
  }
  const [outerThis, own] = [b.thisOverride, names.variable(node)];
  b.thisOverride = value;
  if (!info.isTopLevel) writeVariable(b, own, value);
  for (const member of node.members.filter(isStatic)) {
    if (ts.isClassStaticBlockDeclaration(member)) {
      hoistVars(b, member.body);
      block(b, member.body);
    } else if (ts.isPropertyDeclaration(member) && info.staticFields.some((field) => field.node === member))
      initializeField(b, value, member);
  }
  b.thisOverride = outerThis;
  return value;
}

function initializeField(b: Builder, object: Value, node: TypeScript.PropertyDeclaration): void {
  const key = b.context.names.keyOf(node.name);
  if (node.initializer && key !== undefined) b.at(node, () => b.define(object, key, expression(b, node.initializer!)));
}

/** Runs at the start of a constructor, or once `super(…)` has returned. */
export function initializeFields(b: Builder, info: ClassInfo): void {
  const { names } = b.context;
  const self = thisValue(b);
  for (const parameter of info.create.parameters) {
    if (!ts.isParameterPropertyDeclaration(parameter, parameter.parent)) continue;
    b.define(self, names.keyOf(parameter.name)!, readVariable(b, names.variable(parameter)));
  }
  for (const member of info.node.members)
    if (ts.isPropertyDeclaration(member) && !isStatic(member)) initializeField(b, self, member);
}

/** Lets a new instance find its class, where that may be one of many: for `constructor`, and for what it has captured. */
export function linkToClass(b: Builder, info: ClassInfo): void {
  if (capturesAnything(b, info) || (!info.isTopLevel && info.heritage))
    b.define(thisValue(b), classKey(info), environmentOf(b));
}

export function superCall(b: Builder, args: Value[], details: CallDetails): Value {
  const info = b.fn.owner;
  if (!info?.heritage || b.fn.role.is !== "constructor") return b.error(messages.unsupportedSyntax("super(…)"));
  const parent = info.parent
    ? b.emit({ op: "class", info: info.parent, captures: [] })
    : b.get(environmentOf(b), PARENT);
  b.emitWith({ op: "superCall", ...details }, [parent, thisValue(b), ...args]);
  initializeFields(b, info);
  return thisValue(b);
}
