// A walk over any tree, ours or AssemblyScript's, that can replace nodes.
import * as as from "assemblyscript";
import { ObjectLiteral, OwnType } from "../nodes.ts";

/** Puts another node where this one stands. */
export type Replace = (node: as.Node) => void;
export type Visit = (node: as.Node, replace: Replace) => void;

/** Properties whose identifiers refer to no variable, or that repeat a child. */
const NOT_CHILDREN = new Set(["range", "property", "decorators", "implicitFieldDeclaration", "identifier", "next"]);

export function visitChild<Owner extends object>(owner: Owner, key: keyof Owner, visit: Visit): void {
  const child = owner[key];
  if (child instanceof as.Node) visit(child, (node) => Reflect.set(owner, key, node));
  else if (Array.isArray(child)) for (let index = 0; index < child.length; index++) visitChild(child, index, visit);
}

export function visitChildren(node: as.Node, visit: Visit): void {
  if (node instanceof ObjectLiteral) {
    for (const entry of node.entries) {
      if (entry.form === "computed") visitChild(entry, "key", visit);
      visitChild(entry, "value", visit);
    }
    return;
  }
  if (node instanceof OwnType && node.form.is === "object") visitChild(node.form, "fields", visit);
  if (node instanceof OwnType && node.form.is === "typeof" && !node.form.isInitializer)
    visitChild(node.form, "value", visit);
  if (node instanceof as.IdentifierExpression) return;
  for (const key of Object.keys(node) as (keyof as.Node)[]) {
    if (typeof node[key] !== "object") continue;
    const isOwnName = (key as string) === "name" && !(node instanceof as.NamedTypeNode);
    if (!isOwnName && !NOT_CHILDREN.has(key)) visitChild(node, key, visit);
  }
}

export function contains(node: as.Node, test: (node: as.Node) => boolean): boolean {
  let found = test(node);
  if (!found) visitChildren(node, (child) => (found ||= contains(child, test)));
  return found;
}

export function isAssignment(operator: as.Token): boolean {
  return operator >= as.Token.Equals && operator <= as.Token.Caret_Equals;
}

export function isStep(operator: as.Token): boolean {
  return operator === as.Token.Plus_Plus || operator === as.Token.Minus_Minus;
}
