// Marks the uses of a variable or property that a test has narrowed. This decides types only: whether or not a value is
// narrowed, using one that may be null is allowed, and checked when the game runs.
import * as as from "assemblyscript";
import type { Reporter } from "../../reporter.ts";
import {
  Closure,
  Coalesce,
  Leave,
  LogicalAssignment,
  Narrowed,
  OptionalChain,
  OwnType,
  isName,
  withoutParentheses,
} from "../nodes.ts";
import { isAssignment, isStep, visitChild, visitChildren, type Replace } from "./walk.ts";

/** `path` is an instance of `type`, or with no type, is neither null nor undefined. */
interface Fact {
  path: string;
  type: as.TypeNode | null;
}

/** Of many facts about one path, the latest are enough. */
const MOST_FACTS = 4;

export function markNarrowings(statements: as.Statement[], reporter: Reporter): void {
  // Code that is nested too deeply overflows the stack here first, and the error should say where it is.
  new Narrowing().narrowInOrder(statements, [], ({ range }) => (reporter.site = range));
  reporter.site = undefined;
}

function pathOf(node: as.Node): string | undefined {
  if (node instanceof Narrowed) return pathOf(node.value);
  if (node instanceof as.ParenthesizedExpression) return pathOf(node.expression);
  if (isName(node) || node instanceof as.ThisExpression) return node.text;
  if (!(node instanceof as.PropertyAccessExpression)) return undefined;
  const object = pathOf(node.expression);
  return object && `${object}.${node.property.text}`;
}

/** What is known once `condition` has turned out `truth`. */
function factsFrom(condition: as.Expression, truth: boolean): Fact[] {
  const node = withoutParentheses(condition);
  const fact = (subject: as.Node, type: as.TypeNode | null) => {
    const path = pathOf(subject);
    return path && (type || !path.includes(".")) ? [{ path, type }] : [];
  };
  if (node instanceof as.InstanceOfExpression) return truth ? fact(node.expression, node.isType) : [];
  if (node instanceof as.CallExpression && truth && !(node.expression instanceof as.CallExpression)) {
    const guarded = (index: number) => new OwnType({ is: "guarded", callee: node.expression, index }, [], node.range);
    return node.args.flatMap((argument, index) => fact(argument, guarded(index)));
  }
  if (node instanceof as.UnaryPrefixExpression)
    return node.operator === as.Token.Exclamation ? factsFrom(node.operand, !truth) : [];
  if (!(node instanceof as.BinaryExpression)) return truth ? fact(node, null) : [];
  if (node.operator === (truth ? as.Token.Ampersand_Ampersand : as.Token.Bar_Bar)) {
    return [...factsFrom(node.left, truth), ...factsFrom(node.right, truth)];
  }
  const differs = node.operator === as.Token.Exclamation_Equals || node.operator === as.Token.Exclamation_Equals_Equals;
  return isEquality(node.operator) && differs === truth && node.right.kind === as.NodeKind.Null
    ? fact(node.left, null)
    : [];
}

function isEquality(operator: as.Token): boolean {
  return operator >= as.Token.Equals_Equals && operator <= as.Token.Exclamation_Equals_Equals;
}

/** What `node` assigns or declares. */
export function writtenBy(node: as.Node): as.Node | undefined {
  if (node instanceof as.BinaryExpression) return isAssignment(node.operator) ? node.left : undefined;
  if (node instanceof as.UnaryExpression) return isStep(node.operator) ? node.operand : undefined;
  if (node instanceof LogicalAssignment) return node.target;
  return node instanceof as.VariableDeclaration || node instanceof as.ParameterNode ? node.name : undefined;
}

function alwaysLeaves(statement: as.Statement | null): boolean {
  if (statement instanceof as.BlockStatement) return statement.statements.some(alwaysLeaves);
  if (statement instanceof as.IfStatement) return alwaysLeaves(statement.ifTrue) && alwaysLeaves(statement.ifFalse);
  const jumps = [as.NodeKind.Return, as.NodeKind.Throw, as.NodeKind.Break, as.NodeKind.Continue];
  return statement instanceof Leave || (statement !== null && jumps.includes(statement.kind));
}

class Narrowing {
  /** Nested statements are asked about again and again. */
  private readonly writtenPaths = new Map<as.Node, Set<string>>();

  private pathsWrittenIn(code: as.Node): Set<string> {
    const known = this.writtenPaths.get(code);
    if (known) return known;
    const target = writtenBy(code);
    const paths = new Set(target ? [`${pathOf(target)}.`] : []);
    visitChildren(code, (child) => this.pathsWrittenIn(child).forEach((path) => paths.add(path)));
    this.writtenPaths.set(code, paths);
    return paths;
  }

  private surviving(facts: Fact[], code: as.Node): Fact[] {
    const written = facts.length > 0 ? [...this.pathsWrittenIn(code)] : [];
    return facts.filter(({ path }) => !written.some((start) => `${path}.`.startsWith(start)));
  }

  narrowInOrder(statements: as.Statement[], facts: Fact[], enter?: (statement: as.Statement) => void): void {
    for (const statement of statements) {
      enter?.(statement);
      this.narrow(statement, () => {}, facts);
      facts = this.surviving(facts, statement);
      if (!(statement instanceof as.IfStatement)) continue;
      const { condition, ifTrue, ifFalse } = statement;
      if (alwaysLeaves(ifTrue)) facts = [...facts, ...factsFrom(condition, false)];
      else if (alwaysLeaves(ifFalse)) facts = [...facts, ...this.surviving(factsFrom(condition, true), ifTrue)];
      if (ifFalse) facts = this.surviving(facts, ifFalse);
    }
  }

  private narrow(node: as.Node, replace: Replace, facts: Fact[]): void {
    const within = <Owner extends object>(owner: Owner, key: keyof Owner, known: Fact[]) =>
      visitChild(owner, key, (child, replaceChild) => this.narrow(child, replaceChild, known));
    /** A value that is tested or assigned is taken as it is. */
    const bare = <Owner extends object>(owner: Owner, key: keyof Owner, known: Fact[]) =>
      visitChild(owner, key, (child, replaceChild) =>
        this.narrow(child, pathOf(child) ? () => {} : replaceChild, known),
      );
    const given = (condition: as.Expression | null, truth: boolean, known = facts) =>
      condition ? [...this.surviving(known, condition), ...factsFrom(condition, truth)] : known;

    if (node instanceof as.BlockStatement || node instanceof as.SwitchCase)
      return this.narrowInOrder(node.statements, facts);
    if (node instanceof as.IfStatement) {
      bare(node, "condition", facts);
      within(node, "ifTrue", given(node.condition, true));
      return within(node, "ifFalse", given(node.condition, false));
    }
    if (node instanceof as.TernaryExpression) {
      bare(node, "condition", facts);
      within(node, "ifThen", given(node.condition, true));
      return within(node, "ifElse", given(node.condition, false));
    }
    if (node instanceof as.WhileStatement || node instanceof as.ForStatement) {
      const lasting = this.surviving(facts, node);
      bare(node, "condition", lasting);
      if (node instanceof as.ForStatement)
        for (const key of ["initializer", "incrementor"] as const) within(node, key, lasting);
      return within(node, "body", given(node.condition, true, lasting));
    }
    if (node instanceof as.BinaryExpression) {
      const isLogical = node.operator === as.Token.Ampersand_Ampersand || node.operator === as.Token.Bar_Bar;
      if (isLogical || isEquality(node.operator) || isAssignment(node.operator)) {
        bare(node, "left", facts);
        const known = isLogical
          ? given(node.left, node.operator === as.Token.Ampersand_Ampersand)
          : this.surviving(facts, node.right);
        return (isEquality(node.operator) ? bare : within)(node, "right", known);
      }
    }
    if (node instanceof as.InstanceOfExpression) return bare(node, "expression", facts);
    if (node instanceof as.UnaryExpression) return bare(node, "operand", facts);

    const path = facts.length > 0 && !(node instanceof as.ParenthesizedExpression) ? pathOf(node) : undefined;
    const matching = facts.filter((fact) => fact.path === path);
    if (matching.length > 0)
      replace(matching.slice(-MOST_FACTS).reduce((inner, { type }) => new Narrowed(inner, type), node));
    const isWrapper = node instanceof as.ExpressionStatement || node instanceof as.VariableStatement;
    let inner = isWrapper ? facts : this.surviving(facts, node);
    if (
      node instanceof Closure ||
      node instanceof Coalesce ||
      node instanceof OptionalChain ||
      node instanceof LogicalAssignment
    ) {
      inner = inner.filter(({ type }) => type);
    }
    visitChildren(node, (child, replaceChild) => this.narrow(child, replaceChild, inner));
  }
}
