// What a written type says about values. It never decides what an object is: it converts numbers, and it serves
// low-level code. TypeScript's checker has already worked out aliases and mapped, conditional and indexed types.
import type * as TypeScript from "typescript";
import type { NumberKind } from "./kinds.ts";

/** Two with the same key are the same. */
export type Declared = { readonly key: string } & (
  | { readonly is: "any" | "absent" | "boolean" | "string" }
  | { readonly is: "number"; readonly kind: NumberKind }
  | { readonly is: "parameter"; readonly symbol: TypeScript.Symbol }
  | { readonly is: "elementOf"; readonly of: Declared }
  /** A type argument that was taken from a value. It answers questions, and converts nothing unless asked to. */
  | { readonly is: "guess"; readonly of: Declared }
  | { readonly is: "class"; readonly node: TypeScript.ClassLikeDeclaration; readonly args: readonly Declared[] }
  | { readonly is: "array"; readonly element: Declared; readonly isFixed: boolean }
  | { readonly is: "tuple"; readonly items: readonly Declared[] }
  | { readonly is: "object"; readonly members: Members }
  | { readonly is: "union"; readonly members: readonly Declared[] }
);

/** Of an object or function type. They are looked at only when asked for, since a type may hold itself. */
export interface Members {
  property(key: string | undefined): Declared | undefined;
  parameter(index: number): Declared | undefined;
  result(): Declared | undefined;
  keys?(): { name: string; isOptional: boolean }[];
  readonly isCallable: boolean;
}

/** The values of type parameters. */
export type Bindings = ReadonlyMap<TypeScript.Symbol, Declared>;

export const NO_BINDINGS: Bindings = new Map();

export const ANY: Declared = { is: "any", key: "any" };
export const ABSENT: Declared = { is: "absent", key: "undefined" };
export const BOOLEAN: Declared = { is: "boolean", key: "boolean" };
export const STRING: Declared = { is: "string", key: "string" };
/** A recursive call may wrap its type argument again and again. */
const LONGEST_KEY = 400;

export function numberType(kind: NumberKind): Declared {
  return { is: "number", kind, key: kind };
}

export function arrayType(element: Declared, isFixed: boolean): Declared {
  return limited({ is: "array", element, isFixed, key: isFixed ? `StaticArray<${element.key}>` : `${element.key}[]` });
}

export function tupleType(items: readonly Declared[]): Declared {
  return limited({ is: "tuple", items, key: `[${keysOf(items)}]` });
}

export function classType(node: TypeScript.ClassLikeDeclaration, args: readonly Declared[]): Declared {
  const name = `${node.name?.text ?? "class"}@${node.getSourceFile().end}.${node.pos}`;
  return limited({ is: "class", node, args, key: args.length > 0 ? `${name}<${keysOf(args)}>` : name });
}

export function unionType(all: readonly Declared[]): Declared {
  const members = [...new Map(all.flatMap(membersOf).map((member) => [member.key, member])).values()];
  if (members.length === 1) return members[0];
  return limited({ is: "union", members, key: `(${members.map(({ key }) => key).join(" | ")})` });
}

export function guess(of: Declared): Declared {
  return of.is === "guess" || of.is === "any" ? of : { is: "guess", of, key: `~${of.key}` };
}

/** Takes a guess at its word. */
export function firm(declared: Declared): Declared {
  return declared.is === "guess" ? declared.of : declared;
}

function limited(declared: Declared): Declared {
  return declared.key.length > LONGEST_KEY ? ANY : declared;
}

function keysOf(list: readonly Declared[]): string {
  return list.map(({ key }) => key).join(", ");
}

/** As the user would write it. */
export function nameOfDeclared({ key }: Declared): string {
  return key.replace(/@\d+\.\d+|~/g, "");
}

export function membersOf(declared: Declared): readonly Declared[] {
  return declared.is === "union" ? declared.members : [declared];
}

/** Without `null` and `undefined`. */
export function present(declared: Declared): Declared {
  if (declared.is !== "union") return declared;
  const members = declared.members.filter(({ is }) => is !== "absent");
  return members.length === 1 ? members[0] : declared;
}

/** The kind that a number becomes in a place of this type, if the type says. */
export function numberKindOf(declared: Declared | undefined): NumberKind | undefined {
  if (declared?.is !== "union") return declared?.is === "number" ? declared.kind : undefined;
  const kinds = declared.members.filter((member) => member.is === "number").map(({ kind }) => kind);
  if (declared.members.some(({ is }) => is === "any" || is === "guess")) return undefined;
  return kinds.length > 1 ? (kinds.includes("number") ? "number" : undefined) : kinds[0];
}

function gather(
  declared: Declared | undefined,
  part: (member: Declared) => Declared | undefined,
): Declared | undefined {
  const found = declared ? membersOf(declared).flatMap((member) => part(member) ?? []) : [];
  return found.length > 0 ? unionType(found) : undefined;
}

/** The type of element `index`, or with none given of all elements where they have one type. */
export function elementOf(declared: Declared | undefined, index?: number): Declared | undefined {
  return gather(declared, (member) => {
    if (member.is === "array") return member.element;
    if (member.is !== "tuple") return undefined;
    if (index !== undefined) return member.items[index];
    return member.items.every(({ key }) => key === member.items[0].key) ? member.items[0] : undefined;
  });
}

/** With no key, the type that an index signature gives. */
export function propertyOf(declared: Declared | undefined, key: string | undefined): Declared | undefined {
  return gather(declared, (member) => (member.is === "object" ? member.members.property(key) : undefined));
}

/** The type of a function's parameter, or with no index of its result. */
export function signaturePart(declared: Declared | undefined, index?: number): Declared | undefined {
  return gather(declared, (member) => {
    if (member.is !== "object") return undefined;
    return index === undefined ? member.members.result() : member.members.parameter(index);
  });
}

/** Replaces each type parameter by its value, or by `any`. */
export function substitute(declared: Declared, bindings: Bindings): Declared {
  if (!declared.key.includes("'")) return declared;
  const inner = (part: Declared): Declared => substitute(part, bindings);
  switch (declared.is) {
    case "parameter":
      return bindings.get(declared.symbol) ?? ANY;
    case "elementOf":
      return guess(elementOf(firm(inner(declared.of))) ?? ANY);
    case "class":
      return classType(declared.node, declared.args.map(inner));
    case "array":
      return arrayType(inner(declared.element), declared.isFixed);
    case "tuple":
      return tupleType(declared.items.map(inner));
    case "union":
      return unionType(declared.members.map(inner));
    default:
      return declared;
  }
}
