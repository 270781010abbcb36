// Statements, scopes and `switch`.
import type * as TypeScript from "typescript";
import { isAmbient, isFunctionNode, ts, walk } from "../sources/syntax.ts";
import { messages } from "../messages.ts";
import { bind, destructureFrom } from "./assignments.ts";
import { type Builder, Label } from "./builder.ts";
import { classValue } from "./class-bodies.ts";
import { breakOrContinue, returnValue, throwStatement, tryStatement, within } from "./exits.ts";
import { condition, expression } from "./expressions.ts";
import { loop } from "./loops.ts";
import { isVar, namesIn, statementsOf } from "./scopes.ts";
import { blankValue, declareVariable, makeClosure, variableOf, writeVariable } from "./variables.ts";

export function statement(b: Builder, node: TypeScript.Statement, labels: readonly string[] = []): void {
  const outer = b.node;
  b.node = node;
  if (b.isReachable || ts.isFunctionDeclaration(node)) build(b, node, labels);
  b.node = outer;
}

function build(b: Builder, node: TypeScript.Statement, labels: readonly string[]): void {
  const { names, scopes } = b.context;
  if (ts.isExpressionStatement(node))
    return void (ts.isStringLiteral(node.expression) || expression(b, node.expression));
  if (ts.isVariableStatement(node)) return isAmbient(node) ? undefined : declarations(b, node.declarationList);
  if (ts.isReturnStatement(node)) return returnValue(b, node.expression && expression(b, node.expression));
  if (ts.isIfStatement(node)) {
    const side = (arm: TypeScript.Statement | undefined) => () => arm && statement(b, arm);
    return void b.choose(
      (yes, no) => condition(b, node.expression, yes, no),
      side(node.thenStatement),
      side(node.elseStatement),
    );
  }
  if (ts.isBlock(node)) return block(b, node);
  if (ts.isIterationStatement(node, false)) return loop(b, node, labels);
  if (ts.isSwitchStatement(node)) return switchStatement(b, node, labels);
  if (ts.isBreakOrContinueStatement(node)) return breakOrContinue(b, node);
  if (ts.isThrowStatement(node)) return throwStatement(b, node.expression);
  if (ts.isTryStatement(node)) return tryStatement(b, node);
  if (ts.isLabeledStatement(node)) {
    const [all, end] = [[...labels, node.label.text], new Label()];
    within(b, { labels: [node.label.text], breakTo: end }, () => statement(b, node.statement, all));
    return b.enter(end);
  }
  if (ts.isFunctionDeclaration(node)) {
    const scope = ts.isCaseOrDefaultClause(node.parent) ? node.parent.parent : node.parent;
    return names.variable(node).isGlobal || scopes.hoistsFunctions(scope) ? undefined : declareFunction(b, node);
  }
  if (isAmbient(node)) return;
  if (ts.isClassDeclaration(node)) return void classValue(b, node);
  if (ts.isModuleDeclaration(node) && node.body)
    return ts.isModuleBlock(node.body)
      ? topLevel(b, node.body)
      : statement(b, node.body as TypeScript.ModuleDeclaration);
  if (ts.isExportAssignment(node) && !names.resolveStatically(node.expression))
    writeVariable(b, names.variable(node), expression(b, node.expression));
  if (ts.isWithStatement(node)) b.error(messages.unsupportedSyntax("with"));
}

function declareFunction(b: Builder, node: TypeScript.FunctionDeclaration): void {
  const { names } = b.context;
  if (node.body) b.at(node, () => writeVariable(b, names.variable(node), makeClosure(b, names.function(node))));
}

export function declarations(b: Builder, list: TypeScript.VariableDeclarationList): void {
  for (const node of list.declarations) {
    const { name, initializer, type } = node;
    if (ts.isIdentifier(name) && variableOf(b, name).initializer) continue;
    const declared = b.context.names.declarations.of(type);
    b.at(node, () => {
      if (list.flags & ts.NodeFlags.Using) b.error(messages.unsupportedSyntax("using"));
      if (!initializer) return isVar(node) ? undefined : bind(b, name, blankValue(b, declared));
      if (declared && !ts.isIdentifier(name)) bind(b, name, b.cast(expression(b, initializer), declared));
      else destructureFrom(b, name, initializer);
    });
  }
}

/** Makes the cells of a scope's variables, and the functions that must be there from its start. */
export function enterScope(b: Builder, scope: TypeScript.Node): void {
  const { names, scopes } = b.context;
  const statements = statementsOf(scope);
  for (const node of statements) {
    if (ts.isVariableStatement(node) && !isVar(node.declarationList.declarations[0]))
      declareAll(b, node.declarationList);
    if ((ts.isFunctionDeclaration(node) && node.body) || ts.isClassDeclaration(node))
      declareVariable(b, names.variable(node));
  }
  if (statements.some(ts.isFunctionDeclaration) && scopes.hoistsFunctions(scope)) {
    for (const node of statements) if (ts.isFunctionDeclaration(node)) declareFunction(b, node);
  }
}

export function declareAll(b: Builder, { declarations }: TypeScript.VariableDeclarationList): void {
  for (const name of declarations.flatMap((node) => namesIn(node.name))) declareVariable(b, variableOf(b, name));
}

/** Gives each `var` of a function or file its first value. One that starts with a value of its own is left without. */
export function hoistVars(b: Builder, body: TypeScript.Node): void {
  if (!/\bvar\b/.test(body.getText())) return;
  walk(body, (node) => {
    if (ts.isVariableDeclaration(node) && isVar(node) && !isAmbient(node)) {
      for (const variable of namesIn(node.name).map((name) => variableOf(b, name))) {
        if (b.values.has(variable)) continue;
        declareVariable(b, variable);
        const isSetFirst = (variable.isGlobal || b.context.scopes.usageOf(variable).isCell) && node.initializer;
        if (!isSetFirst) writeVariable(b, variable, blankValue(b, variable.declared));
      }
    }
    return node === body || !(isFunctionNode(node) || ts.isClassLike(node));
  });
}

export function block(b: Builder, node: TypeScript.Block): void {
  const before = new Set(b.values.keys());
  enterScope(b, node);
  for (const inner of node.statements) statement(b, inner);
  for (const variable of b.values.keys())
    if (!before.has(variable) && variable.node.pos >= node.pos && variable.node.end <= node.end)
      b.values.delete(variable);
}

/** The statements of a file or a namespace. The back end runs as many as it can at build time, each whole or not at all. */
export function topLevel(b: Builder, { statements }: TypeScript.SourceFile | TypeScript.ModuleBlock): void {
  for (const node of statements) {
    const runsNothing =
      ts.isFunctionDeclaration(node) ||
      ts.isImportDeclaration(node) ||
      ts.isExportDeclaration(node) ||
      ts.isInterfaceDeclaration(node) ||
      ts.isTypeAliasDeclaration(node);
    if (runsNothing) continue;
    if (!ts.isModuleDeclaration(node)) b.at(node, () => b.intrinsic("step"));
    statement(b, node);
  }
}

function switchStatement(
  b: Builder,
  { expression: subject, caseBlock }: TypeScript.SwitchStatement,
  labels: readonly string[],
): void {
  const value = expression(b, subject);
  const held = b.temporary(value);
  const [end, bodies] = [new Label(), caseBlock.clauses.map(() => new Label())];
  enterScope(b, caseBlock);
  caseBlock.clauses.forEach((clause, index) => {
    if (!ts.isCaseClause(clause)) return;
    const next = new Label();
    // In `switch (true)`, each case is a condition that narrows.
    const isCondition =
      subject.kind === ts.SyntaxKind.TrueKeyword &&
      ts.isBinaryExpression(clause.expression) &&
      /^[<>=!]/.test(clause.expression.operatorToken.getText());
    if (isCondition) condition(b, clause.expression, bodies[index], next);
    else
      b.branch(
        b.emit({ op: "compare", operator: "===" }, b.values.get(held) ?? value, expression(b, clause.expression)),
        bodies[index],
        next,
      );
    b.enter(next);
  });
  b.jump(bodies[caseBlock.clauses.findIndex(ts.isDefaultClause)] ?? end);
  within(b, { labels, breakTo: end, takesBreak: true }, () =>
    caseBlock.clauses.forEach((clause, index) => {
      b.enter(bodies[index]);
      for (const inner of clause.statements) statement(b, inner);
    }),
  );
  b.enter(end);
  b.take(held);
}
