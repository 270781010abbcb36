// Finds what a key names on a shape: a property of its own, or a member of its class or of what that extends.
import type { Member as ClassMember, Variable } from "../graph/entities.ts";
import { accessorKey, isHidden, isListed, indexOfKey, isSymbolKey } from "../graph/keys.ts";
import type { Flow } from "./flow.ts";
import type { Shape, Slot } from "./model.ts";
import { functionShape, standardClass } from "./shapes.ts";

export type Member =
  /** The slot of the shape, or for a class perhaps of an ancestor. */
  | { readonly is: "slot"; readonly slot: Slot }
  | { readonly is: "method"; readonly shape: Shape }
  | { readonly is: "accessor"; readonly get: Shape | undefined; readonly set: Shape | undefined }
  /** An object literal keeps the functions of an accessor in slots. */
  | { readonly is: "ownAccessor"; readonly key: string }
  | { readonly is: "variable"; readonly variable: Variable };

export function memberOf(flow: Flow, shape: Shape, key: string): Member | undefined {
  const slot = flow.watch(shape).slots.get(key);
  if (slot) return { is: "slot", slot };
  const hasAccessor =
    !shape.classShape && (shape.slots.has(accessorKey("get", key)) || shape.slots.has(accessorKey("set", key)));
  return hasAccessor ? { is: "ownAccessor", key } : inheritedMember(flow, shape, key);
}

/** What the key names where the shape has no such property. */
export function inheritedMember(flow: Flow, shape: Shape, key: string): Member | undefined {
  if (shape.kind === "class") {
    const own = shape.info!.statics.get(key);
    if (own) return resolved(flow, shape, own);
    if (shape.parent) return memberOf(flow, shape.parent, key);
  }
  return classMember(flow, classOf(flow, shape), key);
}

export function classOf(flow: Flow, { classShape, kind, fn }: Shape): Shape {
  if (classShape) return classShape;
  if (fn?.role.is === "coroutine") return standardClass(flow, fn.role.isAsync ? "__Task" : "Generator");
  return standardClass(flow, kind === "object" ? "Object" : "Function");
}

/** A member of the instances of a class. */
export function classMember(flow: Flow, owner: Shape | undefined, key: string): Member | undefined {
  for (let home = owner; home; home = home.parent) {
    const member = home.info!.members.get(key);
    if (member) return resolved(flow, home, member);
  }
  const root = standardClass(flow, "Object");
  return owner === root ? undefined : classMember(flow, root, key);
}

/** One object for each member, so that the shapes that share it can be grouped. */
function resolved(flow: Flow, home: Shape, member: ClassMember): Member {
  return flow.memoFor(home, member, (): Member => {
    if (member.is === "variable") return member;
    if (member.is === "method") return { is: "method", shape: functionShape(flow, member.fn, home) };
    const [get, set] = [member.get, member.set].map((fn) => fn && functionShape(flow, fn, home));
    return { is: "accessor", get, set };
  });
}

/** The names that `Object.keys` may give, in its order. */
export function listedKeys(flow: Flow, shape: Shape): string[] {
  const names = [...flow.watch(shape).slots.keys()].flatMap((key) => {
    const accessor = isHidden(key) && !shape.classShape ? /^.[gs]et (.*)$/s.exec(key)?.[1] : undefined;
    return accessor ?? key;
  });
  const rank = (key: string): number => indexOfKey(key) ?? 2 ** 32;
  return [...new Set(names.filter(isListed))].sort((a, b) => rank(a) - rank(b));
}

export function symbolKeys(flow: Flow, shape: Shape): string[] {
  return [...flow.watch(shape).slots.keys()].filter(isSymbolKey);
}
