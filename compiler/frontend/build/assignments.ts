// Assignment and destructuring.
import type * as TypeScript from "typescript";
import type { Arithmetic, Value } from "../graph/graph.ts";
import { messages } from "../messages.ts";
import { bare, ts, uncast } from "../sources/syntax.ts";
import type { Builder } from "./builder.ts";
import { arithmetic, expression, logical, operand } from "./expressions.ts";
import { copyOf } from "./literals.ts";
import { plainNumber, readBinding, readVariable, thisValue, variableOf, writeVariable } from "./variables.ts";

/** A place whose object and key have been worked out. */
export interface Reference {
  read(): Value;
  /** Gives the value of the assignment. */
  write(value: Value): Value;
  remove(): Value;
}

export function referenceTo(b: Builder, target: TypeScript.Expression): Reference {
  const { names } = b.context;
  const node = uncast(target);
  const binding = names.resolveStatically(node);
  const refuse = (): Value => b.error(binding?.is === "error" ? binding.problem : messages.notAssignable(), node);
  if (binding?.is === "variable") {
    const { variable } = binding;
    const write = (value: Value): Value =>
      variable.isConstant ? b.error(messages.constantAssigned(variable.name), node) : writeVariable(b, variable, value);
    return { read: () => readVariable(b, variable), write, remove: () => b.constant(false) };
  }
  if (binding?.is === "builtin")
    return { read: () => readBinding(b, binding), write: () => readBinding(b, binding), remove: refuse };
  if (!ts.isPropertyAccessExpression(node) && !ts.isElementAccessExpression(node))
    return { read: refuse, write: refuse, remove: refuse };
  const isSuper = node.expression.kind === ts.SyntaxKind.SuperKeyword;
  const object = isSuper ? thisValue(b) : expression(b, node.expression);
  const key = keyOfAccess(b, node);
  const index =
    key === undefined ? expression(b, (node as TypeScript.ElementAccessExpression).argumentExpression) : undefined;
  return {
    read: () => readProperty(b, object, key ?? index!, isSuper),
    write: (value) => {
      if (key === undefined) b.emit({ op: "setIndex" }, object, index!, value);
      else b.emit({ op: "set", key, isSuper }, object, value);
      return value;
    },
    remove: () => b.emit({ op: "delete" }, object, index ?? b.constant(key)),
  };
}

/** The name in `a.name` or `a["name"]`. */
export function keyOfAccess(b: Builder, node: TypeScript.AccessExpression): string | undefined {
  if (ts.isPropertyAccessExpression(node)) return b.context.names.keyOf(node.name);
  const key = b.context.names.constantKey(node.argumentExpression);
  return key === undefined || /^-?[\d.]/.test(key) ? undefined : key;
}

export function readProperty(b: Builder, object: Value, key: string | Value, isSuper = false): Value {
  if (key === "prototype" || key === "__proto__") return b.error(messages.prototypes());
  return typeof key === "string"
    ? b.emit({ op: "get", key, isSuper }, object)
    : b.emit({ op: "getIndex", use: { is: "kept" } }, object, key);
}

export function assignment(b: Builder, { left, right, operatorToken }: TypeScript.BinaryExpression): Value {
  const operator = ts.tokenToString(operatorToken.kind)!.slice(0, -1);
  const target = bare(left);
  if (ts.isArrayLiteralExpression(target) || ts.isObjectLiteralExpression(target))
    return destructureFrom(b, target, right);
  const reference = referenceTo(b, left);
  const assign = (): Value => reference.write(expression(b, right));
  if (operator === "") return assign();
  const old = reference.read();
  if (operator === "&&" || operator === "||" || operator === "??") return logical(b, operator, old, assign);
  const change = /^(<<|>>)/.test(operator) ? expression(b, right) : operand(b, right, old);
  return reference.write(arithmetic(b, operator as Arithmetic, old, change));
}

/** `++` and `--`. */
export function step(
  b: Builder,
  node: TypeScript.PrefixUnaryExpression | TypeScript.PostfixUnaryExpression,
  operator: "+" | "-",
): Value {
  const reference = referenceTo(b, node.operand);
  const old = reference.read();
  const one = b.emit({ op: "number", value: 1, kind: b.numbers === "integer" ? "i32" : "number", isLiteral: true });
  const result = reference.write(b.emit({ op: "binary", operator, numbers: b.numbers, isStep: true }, old, one));
  return ts.isPrefixUnaryExpression(node) ? result : old;
}

type Target = TypeScript.BindingName | TypeScript.Expression;

/** One entry of a pattern, in a declaration or in an assignment. */
interface Part {
  readonly target: Target | undefined;
  readonly name?: TypeScript.PropertyName;
  readonly fallback?: TypeScript.Expression;
  readonly isRest?: boolean;
}

function partOf(node: TypeScript.Node): Part {
  if (ts.isOmittedExpression(node)) return { target: undefined };
  if (ts.isBindingElement(node)) {
    const name = node.propertyName ?? (node.name as TypeScript.Identifier);
    return { target: node.name, name, fallback: node.initializer, isRest: node.dotDotDotToken !== undefined };
  }
  if (ts.isSpreadElement(node) || ts.isSpreadAssignment(node)) return { target: node.expression, isRest: true };
  if (ts.isShorthandPropertyAssignment(node))
    return { target: node.name, name: node.name, fallback: node.objectAssignmentInitializer };
  if (ts.isPropertyAssignment(node)) return { ...partOf(node.initializer), name: node.name };
  const hasDefault = ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.EqualsToken;
  return hasDefault ? { target: node.left, fallback: node.right } : { target: node as TypeScript.Expression };
}

function listParts(target: Target): Part[] | undefined {
  return ts.isArrayBindingPattern(target) || ts.isArrayLiteralExpression(target)
    ? target.elements.map(partOf)
    : undefined;
}

/** Assigns `source` to a name or a pattern. A literal that is taken apart at once is never made. */
export function destructureFrom(b: Builder, target: Target, source: TypeScript.Expression): Value {
  const literal = bare(source);
  const parts = listParts(target);
  const statement = ts.findAncestor(
    source.parent,
    (node) => !ts.isParenthesizedExpression(node) && node !== source.parent,
  );
  const isUnused =
    !ts.isBinaryExpression(source.parent) ||
    (statement && (ts.isExpressionStatement(statement) || ts.isForStatement(statement)));
  if (
    parts &&
    isUnused &&
    ts.isArrayLiteralExpression(literal) &&
    !literal.elements.some(ts.isSpreadElement) &&
    !parts.some(({ isRest }) => isRest)
  ) {
    const values = literal.elements.map((element) => expression(b, element));
    parts.forEach((part, index) => bindPart(b, part, values[index] ?? b.constant(undefined)));
    return b.constant(undefined);
  }
  const value = expression(b, source);
  bind(b, target, value);
  return value;
}

export function bind(b: Builder, target: Target, value: Value): void {
  const parts = listParts(target);
  if (parts) return bindList(b, parts, value);
  if (ts.isObjectBindingPattern(target)) return bindObject(b, target.elements.map(partOf), value);
  if (ts.isObjectLiteralExpression(target)) return bindObject(b, target.properties.map(partOf), value);
  const declares =
    ts.isIdentifier(target) &&
    (ts.isVariableDeclaration(target.parent) || ts.isParameter(target.parent) || ts.isBindingElement(target.parent));
  if (declares) writeVariable(b, variableOf(b, target), value);
  else referenceTo(b, target as TypeScript.Expression).write(value);
}

function bindPart(b: Builder, { target, fallback }: Part, value: Value): void {
  if (target) b.at(target, () => bind(b, target, fallback ? withDefault(b, value, fallback) : value));
}

export function withDefault(b: Builder, value: Value, fallback: TypeScript.Expression): Value {
  const held = b.temporary(value);
  const isMissing = b.emit({ op: "compare", operator: "===" }, value, b.constant(undefined));
  const result = b.choose(
    isMissing,
    () => expression(b, fallback),
    () => b.values.get(held),
  );
  b.take(held);
  return result;
}

function bindList(b: Builder, parts: readonly Part[], value: Value): void {
  const held = b.temporary(value);
  const count = (): Value => b.number(parts.some(({ isRest }) => isRest) ? -1 : parts.length);
  const list = b.choose(
    b.test({ is: "array" }, value),
    () => b.values.get(held),
    () => b.library("firstOf", b.values.get(held) ?? value, count()),
  );
  b.take(held);
  parts.forEach((part, index) => {
    if (!part.target) return;
    const at = plainNumber(b, index);
    bindPart(b, part, part.isRest ? b.library("restOf", list, at) : readProperty(b, list, at));
  });
}

function bindObject(b: Builder, parts: readonly Part[], object: Value): void {
  const taken: (string | Value)[] = [];
  for (const part of parts) {
    if (part.isRest) {
      const rest = copyOf(
        b,
        object,
        part.target!,
        taken.filter((key) => typeof key === "string"),
      );
      for (const key of taken) if (typeof key !== "string") b.emit({ op: "delete" }, rest, key);
      bindPart(b, part, rest);
      continue;
    }
    const key =
      b.context.names.keyOf(part.name!) ?? expression(b, (part.name as TypeScript.ComputedPropertyName).expression);
    taken.push(key);
    bindPart(
      b,
      part,
      readProperty(b, object, typeof key === "string" && /^\d+$/.test(key) ? b.number(Number(key)) : key),
    );
  }
}
