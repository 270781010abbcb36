// TypeScript's compiler, and small questions about its tree.
import type * as TypeScript from "typescript";
import { ts } from "./typescript.ts";

export { ts };

export type FunctionNode = TypeScript.FunctionLikeDeclaration;

/** `node` without the brackets and the assertions that have no effect. */
export function bare(node: TypeScript.Expression): TypeScript.Expression {
  while (ts.isParenthesizedExpression(node) || ts.isNonNullExpression(node) || ts.isSatisfiesExpression(node)) {
    node = node.expression;
  }
  return node;
}

/** As `bare`, and without `as` too. */
export function uncast(node: TypeScript.Expression): TypeScript.Expression {
  const inner = bare(node);
  return ts.isAssertionExpression(inner) ? uncast(inner.expression) : inner;
}

export function isFunctionNode(node: TypeScript.Node): node is FunctionNode {
  return ts.isFunctionLike(node) && "body" in node && node.body !== undefined;
}

export function hasModifier(node: TypeScript.Node, kind: TypeScript.SyntaxKind): boolean {
  return (node as TypeScript.HasModifiers).modifiers?.some((modifier) => modifier.kind === kind) ?? false;
}

export function isStatic(member: TypeScript.Node): boolean {
  return ts.isClassStaticBlockDeclaration(member) || hasModifier(member, ts.SyntaxKind.StaticKeyword);
}

/** Whether `node` stands under `declare`, or in a file of declarations. */
export function isAmbient(node: TypeScript.Node): boolean {
  return (
    ts.findAncestor(node, (at) => hasModifier(at, ts.SyntaxKind.DeclareKeyword)) !== undefined || isTypesOnly(node)
  );
}

export function isTypesOnly(node: TypeScript.Node): boolean {
  return node.getSourceFile().isDeclarationFile;
}

export interface Decorator {
  readonly name: string;
  readonly args: readonly TypeScript.Expression[];
  readonly node: TypeScript.Decorator;
}

/** The parser keeps a decorator even where the checker objects to it, as on a plain function. */
export function decoratorsOf(node: TypeScript.Node): Decorator[] {
  const modifiers: readonly TypeScript.ModifierLike[] = (node as TypeScript.HasModifiers).modifiers ?? [];
  return modifiers.filter(ts.isDecorator).map((decorator) => {
    const { expression } = decorator;
    const [callee, args] = ts.isCallExpression(expression)
      ? [expression.expression, expression.arguments]
      : [expression];
    return { name: callee.getText(), args: args ?? [], node: decorator };
  });
}

export function hasDecorator(node: TypeScript.Node, name: string): boolean {
  return hasModifier(node, ts.SyntaxKind.Decorator) && decoratorsOf(node).some((decorator) => decorator.name === name);
}

export function isAssignmentOperator(kind: TypeScript.SyntaxKind): boolean {
  return kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment;
}

/** Whether the value of `node` is replaced where it stands: by `=`, `+=`, `++`, destructuring or a loop. */
export function isAssigned(node: TypeScript.Node): boolean {
  const { parent } = node;
  if (ts.isBinaryExpression(parent)) return parent.left === node && isAssignmentOperator(parent.operatorToken.kind);
  if (ts.isPrefixUnaryExpression(parent) || ts.isPostfixUnaryExpression(parent)) {
    return parent.operator === ts.SyntaxKind.PlusPlusToken || parent.operator === ts.SyntaxKind.MinusMinusToken;
  }
  if (ts.isForInStatement(parent) || ts.isForOfStatement(parent)) return parent.initializer === node;
  if (ts.isShorthandPropertyAssignment(parent)) return parent.name === node && isAssigned(parent.parent);
  if (ts.isPropertyAssignment(parent)) return parent.initializer === node && isAssigned(parent.parent);
  if (ts.isSpreadAssignment(parent)) return isAssigned(parent.parent);
  const isPart =
    ts.isParenthesizedExpression(parent) ||
    ts.isNonNullExpression(parent) ||
    ts.isAssertionExpression(parent) ||
    ts.isArrayLiteralExpression(parent) ||
    ts.isSpreadElement(parent);
  return isPart && isAssigned(parent);
}

/** Visits `root` and all that it holds, except types. It keeps its own stack, since a tree can be very deep. */
export function walk(root: TypeScript.Node, visit: (node: TypeScript.Node) => boolean | void): void {
  const pending = [root];
  const add = (child: TypeScript.Node): void => void pending.push(child);
  for (let node = pending.pop(); node; node = pending.pop()) {
    const isType = ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node);
    if (isType || ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node)) continue;
    if (visit(node) !== false) ts.forEachChild(node, add);
  }
}

/** Whether an identifier stands for a variable, function or class, and is not being declared or naming a property. */
export function isReference(node: TypeScript.Node): node is TypeScript.Identifier {
  if (!ts.isIdentifier(node)) return false;
  const { parent } = node;
  if (ts.isShorthandPropertyAssignment(parent) || ts.isExportSpecifier(parent)) return true;
  if (ts.isExpressionWithTypeArguments(parent) && ts.isHeritageClause(parent.parent)) {
    return parent.parent.token === ts.SyntaxKind.ExtendsKeyword;
  }
  const { name, propertyName, label } = parent as { name?: unknown; propertyName?: unknown; label?: unknown };
  return name !== node && propertyName !== node && label !== node;
}

export function contains(outer: TypeScript.Node, inner: TypeScript.Node): boolean {
  return outer.pos <= inner.pos && inner.end <= outer.end;
}

export function partsOfPattern({ text }: TypeScript.RegularExpressionLiteral): [source: string, flags: string] {
  const end = text.lastIndexOf("/");
  return [text.slice(1, end), text.slice(end + 1)];
}
