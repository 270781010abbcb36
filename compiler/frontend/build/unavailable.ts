// The uses of JavaScript's missing globals that are no error, since libraries have them beside code that a game can use.
import type * as TypeScript from "typescript";
import { UNAVAILABLE } from "../messages.ts";
import { ts, uncast } from "../sources/syntax.ts";
import type { Names } from "./names.ts";

/** Whether it names one of those globals, and not something of the game's. */
export function staysOut(names: Names, node: TypeScript.Expression): boolean {
  return ts.isIdentifier(node) && UNAVAILABLE.has(node.text) && names.resolve(node).is === "error";
}

/** Whether it is `process.env`, which libraries read and bundlers fill in. Here it is empty. */
export function isEnvironment(names: Names, node: TypeScript.Expression): boolean {
  return (
    ts.isPropertyAccessExpression(node) &&
    node.name.text === "env" &&
    node.expression.getText() === "process" &&
    staysOut(names, node.expression)
  );
}

/** Whether it starts with what is missing, and does nothing else that a game could notice: `Date.now() + 1`, say. */
export function onlyFails(names: Names, expression: TypeScript.Expression): boolean {
  const node = uncast(expression);
  const isInert = (it: TypeScript.Expression): boolean =>
    ts.isLiteralExpression(it) || ts.isIdentifier(it) || onlyFails(names, it);
  if (ts.isPropertyAccessExpression(node)) return !isEnvironment(names, node) && onlyFails(names, node.expression);
  if (ts.isCallOrNewExpression(node)) return onlyFails(names, node.expression) && (node.arguments ?? []).every(isInert);
  if (ts.isBinaryExpression(node)) return onlyFails(names, node.left) && isInert(node.right);
  return ts.isBigIntLiteral(node) || staysOut(names, node);
}
