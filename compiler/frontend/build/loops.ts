// Loops. `for…of` is built for arrays and for all else at once; the analysis keeps the side that the values need.
import type * as TypeScript from "typescript";
import type { Variable } from "../graph/entities.ts";
import type { Value } from "../graph/graph.ts";
import { CONTENT, hidden } from "../graph/keys.ts";
import { messages } from "../messages.ts";
import { bare, isAssigned, ts, walk } from "../sources/syntax.ts";
import { bind } from "./assignments.ts";
import { type Builder, Label } from "./builder.ts";
import { withCleanUp, within } from "./exits.ts";
import { condition, expression } from "./expressions.ts";
import { isVar, namesIn } from "./scopes.ts";
import { declarations, declareAll, statement } from "./statements.ts";
import { declareVariable, variableOf } from "./variables.ts";

const VIEWS = new Set(["keys", "values", "entries"]);

export function loop(b: Builder, node: TypeScript.IterationStatement, labels: readonly string[]): void {
  if (ts.isForOfStatement(node) || ts.isForInStatement(node)) return forEach(b, node, labels);
  const parts = node as Partial<TypeScript.ForStatement> & { expression?: TypeScript.Expression };
  const { initializer, incrementor } = parts;
  const test = parts.condition ?? parts.expression;
  const own: Variable[] = [];
  if (initializer && ts.isVariableDeclarationList(initializer)) {
    if (!isVar(initializer.declarations[0])) {
      declareAll(b, initializer);
      own.push(...initializer.declarations.flatMap(({ name }) => namesIn(name)).map((name) => variableOf(b, name)));
    }
    declarations(b, initializer);
  } else if (initializer) expression(b, initializer);
  const [end, next] = [new Label(), new Label()];
  const goOn = (): void => {
    const body = new Label();
    if (test && test.kind !== ts.SyntaxKind.TrueKeyword) condition(b, test, body, end);
    b.enter(body);
  };
  const turns = b.openLoop([...own, ...assignedIn(b, node)]);
  if (!ts.isDoStatement(node)) goOn();
  within(b, { labels, breakTo: end, continueTo: next, takesBreak: true }, () => statement(b, node.statement));
  b.enter(next);
  if (ts.isDoStatement(node)) goOn();
  // Each turn has variables of its own.
  for (const variable of own.filter((it) => b.isReachable && b.context.scopes.usageOf(it).isCell)) {
    const value = b.get(b.values.get(variable)!, CONTENT);
    declareVariable(b, variable);
    b.define(b.values.get(variable)!, CONTENT, value);
  }
  if (incrementor) expression(b, incrementor);
  b.closeLoop(turns);
  b.enter(end);
}

function assignedIn(b: Builder, node: TypeScript.Node): Variable[] {
  const found = b.context.scopes.variablesIn(node, isAssigned);
  walk(node, (inner) => {
    if (ts.isVariableDeclaration(inner) && isVar(inner))
      found.push(...namesIn(inner.name).map((name) => variableOf(b, name)));
    return !ts.isExpression(inner);
  });
  return found;
}

function forEach(
  b: Builder,
  node: TypeScript.ForOfStatement | TypeScript.ForInStatement,
  labels: readonly string[],
): void {
  if (ts.isForOfStatement(node) && node.awaitModifier) return void b.error(messages.asyncIteration());
  const object = ts.isForInStatement(node) ? expression(b, node.expression) : undefined;
  const source = b.temporary(
    object ? b.library("keysIn", object) : b.at(node.expression, () => sourceOf(b, node.expression)),
  );
  const index = b.temporary(b.number(0));
  const [end, next] = [new Label(), new Label()];
  const read = (variable: Variable): Value => b.values.get(variable) ?? b.constant(undefined);
  const ifIndexed = (yes: () => Value | void, no: () => Value | void): Value =>
    b.choose(b.test({ is: "indexed" }, read(source)), yes, no);
  const goOnIf = (test: Value): void => {
    const body = new Label();
    b.branch(test, body, end);
    b.enter(body);
  };
  const turns = b.openLoop([index, ...assignedIn(b, node)]);
  const element = ifIndexed(
    () => {
      goOnIf(b.emit({ op: "compare", operator: "<" }, read(index), b.get(read(source), "length")));
      const value = b.emit({ op: "getIndex", use: { is: "proven" } }, read(source), read(index));
      b.write(index, b.emit({ op: "binary", operator: "+", numbers: "integer" }, read(index), b.number(1)));
      return value;
    },
    () => {
      goOnIf(b.invoke(read(source), hidden("advance")));
      return b.get(read(source), hidden("value"));
    },
  );
  // A property that has been deleted meanwhile is left out.
  if (object)
    b.choose(
      b.emit({ op: "has" }, object, element),
      () => {},
      () => b.jump(next),
    );
  const cleanUp = (): void =>
    void ifIndexed(
      () => {},
      () => void b.invoke(read(source), hidden("close")),
    );
  withCleanUp(b, false, { labels, breakTo: end, continueTo: next, takesBreak: true, cleanUp }, () => {
    const { initializer } = node;
    if (!ts.isVariableDeclarationList(initializer)) bind(b, bare(initializer), element);
    else {
      if (!isVar(initializer.declarations[0])) declareAll(b, initializer);
      bind(b, initializer.declarations[0].name, element);
    }
    statement(b, node.statement);
  });
  b.enter(next);
  b.closeLoop(turns);
  b.enter(end);
  b.take(source);
  b.take(index);
}

/** An array, something else that has an index, or a cursor of std/iteration.ts. */
function sourceOf(b: Builder, subject: TypeScript.Expression): Value {
  const node = bare(subject);
  const callee =
    ts.isCallExpression(node) && node.arguments.length === 0 && !ts.isOptionalChain(node) ? node.expression : undefined;
  const isView =
    callee &&
    ts.isPropertyAccessExpression(callee) &&
    VIEWS.has(callee.name.text) &&
    callee.expression.kind !== ts.SyntaxKind.SuperKeyword;
  if (!isView || b.context.names.resolveStatically(callee)) return cursorOver(b, expression(b, node));
  // The collections of std/ give these as arrays, which a loop has no need of.
  const key = hidden(callee.name.text);
  const held = b.temporary(expression(b, callee.expression));
  const owner = (): Value => b.values.get(held) ?? b.constant(undefined);
  const cursor = b.choose(
    b.test({ is: "responds", key }, owner()),
    () => b.invoke(owner(), key),
    () => cursorOver(b, b.invoke(owner(), callee.name.text)),
  );
  b.take(held);
  return cursor;
}

function cursorOver(b: Builder, value: Value): Value {
  const held = b.temporary(value);
  const cursor = b.choose(
    b.test({ is: "indexed" }, value),
    () => b.values.get(held),
    () => b.library("cursorOf", b.values.get(held) ?? value),
  );
  b.take(held);
  return cursor;
}
