// Which function an `arguments` belongs to. There it is an array.
import type * as TypeScript from "typescript";
import { type FunctionNode, hasModifier, isFunctionNode, isReference, ts, walk } from "../sources/syntax.ts";

/** None for a generator or an async function, whose body runs apart from its call. */
export function argumentsOwner(name: TypeScript.Identifier): FunctionNode | undefined {
  const owner = ts.findAncestor(name, (it): it is FunctionNode => isFunctionNode(it) && !ts.isArrowFunction(it));
  return owner?.asteriskToken || (owner && hasModifier(owner, ts.SyntaxKind.AsyncKeyword)) ? undefined : owner;
}

export function usesArguments(fn: TypeScript.Node): boolean {
  let isUsed = false;
  if (fn.getText().includes("arguments"))
    walk(fn, (node) => void (isUsed ||= isReference(node) && node.text === "arguments" && argumentsOwner(node) === fn));
  return isUsed;
}
