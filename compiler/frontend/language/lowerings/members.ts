// Names, properties and elements.
import * as as from "assemblyscript";
import type { LanguageCompiler } from "../compiler.ts";
import { libraryCall, libraryElement } from "../library.ts";
import { messages } from "../messages.ts";
import {
  Narrowed,
  binary,
  element,
  identifier,
  integer,
  isName,
  method,
  property,
  stringLiteral,
  undefinedLiteral,
  withoutParentheses,
  type Value,
} from "../nodes.ts";
import { Unsettled, WholeFloat, mayBeAbsent, presentType } from "../types/flavours.ts";
import { isShape, isTuple } from "../types/shapes.ts";
import { constantInteger } from "./literals.ts";
import { isIntrinsic } from "./builtins.ts";
import { convert } from "./conversions.ts";
import { calling, functionValue } from "./function-values.ts";
import { presentValue } from "./optionals.ts";
import { readThroughShape } from "./shape-access.ts";
import { textOf } from "./strings.ts";

export interface Receiver {
  readonly node: as.Expression;
  readonly type: as.Type;
}

/** What a name, or a path through namespaces, classes and enums, refers to. */
export function namedElement(c: LanguageCompiler, expression: as.Expression): as.Element | null {
  if (expression instanceof Narrowed) return namedElement(c, expression.value);
  const node = withoutParentheses(expression);
  if (isName(node)) {
    const flow = c.currentFlow;
    return c.resolver.lookupIdentifierExpression(
      node,
      flow,
      c.currentParent ?? flow.sourceFunction,
      as.ReportMode.Swallow,
    );
  }
  if (!(node instanceof as.PropertyAccessExpression) || !isStaticOwner(c, node)) return null;
  return c.resolver.lookupExpression(node, c.currentFlow, as.Type.auto, as.ReportMode.Swallow);
}

/** Whether the object of `node` is a namespace, class or enum, and so not a value. */
export function isStaticOwner(c: LanguageCompiler, node: as.PropertyAccessExpression): boolean {
  const owner = namedElement(c, node.expression);
  if (owner instanceof as.FunctionPrototype)
    return owner.shadowType !== null || owner.getMember(node.property.text) !== null;
  return owner instanceof as.Namespace || owner instanceof as.ClassPrototype || owner instanceof as.Enum;
}

/** The object of an access. `this` and `super` stay as they are, for AssemblyScript to follow what a constructor sets. */
export function receiver(c: LanguageCompiler, node: as.Expression, wanted = as.Type.auto): Receiver {
  const { thisType } = c.currentFlow.sourceFunction.signature;
  if (thisType && (node.kind === as.NodeKind.This || node.kind === as.NodeKind.Super)) {
    return { node, type: node.kind === as.NodeKind.Super ? (thisType.getClass()?.base?.type ?? thisType) : thisType };
  }
  const value = presentValue(c, node, wanted);
  return { node: value, type: value.type };
}

export function lowerName(
  c: LanguageCompiler,
  node: as.Expression,
  wanted: as.Type,
  constraints: as.Constraints,
): Value {
  if (wanted.isFunction && isIntrinsic(c, node)) return c.value(calling(c, node), wanted);
  const named = namedElement(c, node);
  if (named instanceof as.FunctionPrototype) return functionValue(c, node, named, wanted);
  if (named instanceof as.Local) {
    // Every variable starts as zero. Whether it is assigned before use is for tsc to say, which knows more.
    c.currentFlow.setLocalFlag(named.index, as.LocalFlags.Initialized);
  }
  return c.stock(node, wanted, constraints);
}

export function isDictionary(type: as.Type): boolean {
  return type.getClass()?.prototype.internalName === libraryElement("records", "Dictionary");
}

export function shapeField(type: as.Type, name: string): as.Property | undefined {
  const owner = type.getClass();
  const member = isShape(owner) ? owner.getMember(name) : undefined;
  return (member instanceof as.PropertyPrototype && member.instance) || undefined;
}

export function lowerProperty(
  c: LanguageCompiler,
  node: as.PropertyAccessExpression,
  wanted: as.Type,
  constraints: as.Constraints,
): Value {
  if (isStaticOwner(c, node)) return lowerName(c, node, wanted, constraints);
  const { range } = node;
  const name = node.property.text;
  const object = receiver(c, node.expression);
  const owner = object.type.getClass();
  if (isDictionary(object.type))
    return c.value(element(object.node, stringLiteral(name, range), range), wanted, constraints);
  if (isTuple(owner) && name === "length") {
    return c.after(
      [c.valueAs(object.node, as.Type.void).expr],
      c.value(integer(c.types.membersOf(object.type).length, range)),
    );
  }
  const field = shapeField(object.type, name);
  if (field) return readThroughShape(c, c.value(object.node), field);
  if (shapeField(object.type, `get ${name}`)) return c.value(method(object.node, `get ${name}`, [], range));
  if (name === "constructor") return c.fail(messages.classExpression(), node.property.range);
  if (owner?.getMember(name) instanceof as.FunctionPrototype && wanted.isFunction && !wanted.getSignature()?.thisType) {
    return c.fail(messages.unboundMethod(name), node.property.range, wanted);
  }
  return c.stock(as.Node.createPropertyAccessExpression(object.node, node.property, range), wanted, constraints);
}

export function hasElements(type: as.Type): boolean {
  const owner = type.getClass();
  return Boolean(owner?.lookupOverload(as.OperatorKind.IndexedGet) && owner.getMember("length"));
}

/** Compiles an index for the `[]` operator of `owner`. */
export function indexValue(c: LanguageCompiler, owner: as.Type, node: as.Expression): Value {
  const [type] = owner.getClass()?.lookupOverload(as.OperatorKind.IndexedGet)?.signature.parameterTypes ?? [];
  if (!type) return c.value(node);
  if (isDictionary(owner) && type === c.stringType) return textOf(c, c.value(node));
  if (!type.isIntegerValue) return c.valueAs(node, type);
  let index = presentValue(c, node, type);
  // `for…in` gives keys as strings.
  if (index.type === c.stringType) index = c.value(libraryCall("numbers", "parseIndex", [index], node.range));
  const isFractional = index.type.isFloatValue && !(index.type instanceof WholeFloat);
  return isFractional ? c.fail(messages.floatIndex(), node.range, type) : convert(c, index, type);
}

/** The property that `object[index]` names, if `object` is a tuple or other object type and `index` a constant. */
export function constantKey(c: LanguageCompiler, type: as.Type, index: as.Expression): string | undefined {
  if (type.getClass()?.lookupOverload(as.OperatorKind.IndexedGet)) return undefined;
  if (index instanceof as.StringLiteralExpression) return index.value;
  return isShape(type.getClass()) && (isTuple(type.getClass()) || index.isNumericLiteral)
    ? constantInteger(c.value(index))?.toString()
    : undefined;
}

export function lowerElement(
  c: LanguageCompiler,
  node: as.ElementAccessExpression,
  wanted: as.Type,
  constraints: as.Constraints,
  probes = false,
): Value {
  const { expression, elementExpression: index, range } = node;
  if (namedElement(c, expression) instanceof as.Enum) return c.stock(node, wanted, constraints);
  // A loop over pairs keeps the halves in variables of these names.
  const half =
    isName(expression) && index instanceof as.IntegerLiteralExpression && `${expression.text}[${i64_low(index.value)}]`;
  if (half && c.currentFlow.lookupLocal(half)) return c.value(identifier(half, range));

  const object = presentValue(c, expression);
  const key = constantKey(c, object.type, index);
  if (key !== undefined) return c.value(property(object, key, range), wanted, constraints);
  if (object.type instanceof Unsettled) return c.fail(messages.unsettled(), expression.range);
  if (isShape(object.type.getClass())) return elementOfShape(c, object, index, range);
  const position = indexValue(c, object.type, index);
  const isRequired =
    (constraints & as.Constraints.ConvImplicit) !== 0 && !mayBeAbsent(wanted) && wanted !== as.Type.void;
  if (isDictionary(object.type) && !isRequired)
    return c.value(libraryCall("collections", "get", [object, position], range));
  if (probes && object.type === c.stringType)
    return c.value(libraryCall("strings", "characterOrUndefined", [object, position], range));
  const isProbed = probes && hasElements(object.type) && position.type.isIntegerValue;
  return isProbed
    ? c.value(libraryCall("arrays", "elementOrUndefined", [object, position], range))
    : c.stock(element(object, position, range));
}

export function isKey(c: LanguageCompiler, key: Value, name: string): as.Expression {
  const own =
    presentType(key.type) === c.stringType ? stringLiteral(name, key.range) : integer(Number(name), key.range);
  return binary(key, as.Token.Equals_Equals, own);
}

/** `colors[name]`, where the name is known only when the game runs. */
function elementOfShape(c: LanguageCompiler, object: Value, index: as.Expression, range: as.Range): Value {
  const given = presentValue(c, index);
  const [held, key] = [c.hold(object), c.hold(given)];
  const chain = c.types.membersOf(object.type).reduceRight<as.Expression>((otherwise, { name }) => {
    return as.Node.createTernaryExpression(
      isKey(c, key.read(), name),
      property(held.read(), name, range),
      otherwise,
      range,
    );
  }, undefinedLiteral(range));
  return c.after([held.setup, key.setup], c.value(chain));
}

/** Compiles the operand of `??`, `?.` or a test for undefined, where an index out of range gives undefined. */
export function probe(c: LanguageCompiler, expression: as.Expression, wanted = as.Type.auto): Value {
  const node = withoutParentheses(expression);
  const hint = wanted.isReference ? wanted : as.Type.auto;
  if (!(node instanceof as.ElementAccessExpression)) return c.value(node, hint);
  return c.at(node.range, () => lowerElement(c, node, hint, as.Constraints.None, true));
}

export function lowerIn(c: LanguageCompiler, { left, right, range }: as.BinaryExpression): Value {
  const key = c.hold(c.value(left));
  const object = presentValue(c, right);
  if (isDictionary(object.type)) {
    return c.after(
      [key.setup],
      c.value(libraryCall("records", "has", [object, indexValue(c, object.type, key.read())], range)),
    );
  }
  if (!isShape(object.type.getClass())) return c.fail(messages.dynamicProperty("in"), range, as.Type.bool);
  return c.after(
    [key.setup],
    c.value(method(method(identifier("Object", range), "keys", [object]), "includes", [textOf(c, key.read())])),
  );
}

export function lowerDelete(c: LanguageCompiler, { operand, range }: as.UnaryExpression): Value {
  const target = withoutParentheses(operand);
  if (target instanceof as.ElementAccessExpression || target instanceof as.PropertyAccessExpression) {
    const object = presentValue(c, target.expression);
    const key = "property" in target ? stringLiteral(target.property.text, range) : target.elementExpression;
    if (isDictionary(object.type))
      return c.value(libraryCall("records", "remove", [object, indexValue(c, object.type, key)], range));
  }
  return c.fail(messages.dynamicProperty("delete"), range, as.Type.bool);
}
