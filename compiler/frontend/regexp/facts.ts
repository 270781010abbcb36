// What can be told of a pattern without running it.
import type { AST } from "@eslint-community/regexpp";
import { isSingle, type Single } from "./sets.ts";

/** `node` and all that it holds, in the order of the text. It does not look into classes. */
export function partsOf(node: AST.Node): AST.Node[] {
  if (node.type === "Quantifier") return [node, ...partsOf(node.element)];
  if (node.type === "Alternative") return [node, ...node.elements.flatMap(partsOf)];
  return "alternatives" in node ? [node, ...node.alternatives.flatMap(partsOf)] : [node];
}

export function groupsIn(node: AST.Node): AST.CapturingGroup[] {
  return partsOf(node).filter((part) => part.type === "CapturingGroup");
}

export function mayBeEmpty(node: AST.Node): boolean {
  if (node.type === "Assertion" || node.type === "Backreference") return true;
  if (node.type === "Quantifier") return node.min === 0 || mayBeEmpty(node.element);
  if (node.type === "Alternative") return node.elements.every(mayBeEmpty);
  return "alternatives" in node && node.alternatives.some(mayBeEmpty);
}

/** The parts that can take the first character of a match. */
export function firstParts(node: AST.Node): (Single | AST.Backreference)[] {
  if (isSingle(node) || node.type === "Backreference") return [node];
  if (node.type === "Quantifier") return firstParts(node.element);
  if (node.type === "Alternative") {
    const last = node.elements.findIndex((element) => !mayBeEmpty(element));
    return node.elements.slice(0, last < 0 ? undefined : last + 1).flatMap(firstParts);
  }
  return node.type !== "Assertion" && "alternatives" in node ? node.alternatives.flatMap(firstParts) : [];
}

/** Whether every match begins with a `^`. */
export function isAnchored(node: AST.Node): boolean {
  if (node.type === "Assertion") return node.kind === "start";
  if (node.type === "Alternative") return node.elements.length > 0 && isAnchored(node.elements[0]);
  return "alternatives" in node && node.alternatives.every(isAnchored);
}
