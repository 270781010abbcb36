// Reading, writing, finding and deleting properties whose names are known, and globals.
import type { Variable } from "../../graph/entities.ts";
import { accessorKey, hidden, isHidden, keyText } from "../../graph/keys.ts";
import { messages } from "../../messages.ts";
import { ts } from "../../sources/syntax.ts";
import type { Case, Machine, Term } from "../machine.ts";
import { classMember, classOf, inheritedMember, type Member, memberOf } from "../members.ts";
import type { Shape, Slot } from "../model.ts";
import { startRoot } from "../roots.ts";
import { standardClass, typeOfDeclared } from "../shapes.ts";
import { ensureSlot, globalSlot, write } from "../slots.ts";
import { Flag, flagType, isNever, join, joinAll, NEVER, type Type, UNDEFINED, withoutFlags } from "../types.ts";
import { callMethod, callValue, invoke } from "./calls.ts";
import { byShapes, constant, integer, notNull, only, primitivesOf, withoutShapes } from "./common.ts";
import { coerce } from "./conversions.ts";

/** A global that is made on demand is now in demand. */
function useGlobal({ flow }: Machine, variable: Variable): Slot {
  const { current } = flow;
  if (current && variable.initializer) current.callees = [...current.callees, startRoot(flow, variable.initializer)];
  return globalSlot(flow, variable);
}

export function readGlobal(m: Machine, variable: Variable): Term {
  const slot = useGlobal(m, variable);
  return m.apply({ is: "load", slots: [slot] }, m.flow.read(slot));
}

export function writeGlobal(m: Machine, variable: Variable, value: Term): Term {
  const slot = useGlobal(m, variable);
  write(m.flow, slot, value.type);
  return m.apply({ is: "store", slots: [slot] }, UNDEFINED, value);
}

/** With `Absent` where the object may lack the property. */
export function typeOfSlots(m: Machine, slots: readonly Slot[]): Type {
  for (const slot of slots)
    if (slot.shape?.kind === "value" && slot.declared) write(m.flow, slot, typeOfDeclared(m.flow, slot.declared));
  return joinAll(
    slots.map((slot) => m.flow.read(slot)),
    m.instance.graph.reflects,
  );
}

export function asRead(type: Type): Type {
  return type.flags & Flag.Absent ? join(withoutFlags(type, Flag.Absent), UNDEFINED) : type;
}

/** Runs `absent` where the object lacks the property, and otherwise `present` with its value. */
export function ifPresent(
  m: Machine,
  object: Term,
  slots: readonly Slot[],
  present: (value: Term) => Term,
  absent: () => Term,
): Term {
  const type = typeOfSlots(m, slots);
  if (type.flags & Flag.Absent) for (const { shape } of slots) m.flow.change(shape!, { isInspected: true });
  return m.split(m.apply({ is: "load", slots }, type, object), [
    [withoutFlags(type, Flag.Absent), present],
    [flagType(type.flags & Flag.Absent), absent],
  ]);
}

function ownMember(m: Machine, shape: Shape, key: string): Member | undefined {
  // A name that is not known until the game runs may turn out to be this one.
  if (m.flow.watch(shape).others && !isHidden(key) && !memberOf(m.flow, shape, key))
    ensureSlot(m.flow, shape, key, true);
  return memberOf(m.flow, shape, key);
}

function slotsOf(m: Machine, { type }: Term, key: string): Slot[] {
  return type.shapes.map((shape) => (memberOf(m.flow, shape, key) as Member & { is: "slot" }).slot);
}

export function getProperty(m: Machine, given: Term, key: string): Term {
  const { flow } = m;
  const object = notNull(m, given);
  const refused = object.type.shapes.some(({ kind }) => kind === "value") && refuseIfUnknown(m, object, key);
  if (refused) return refused;
  const groupOf = (shape: Shape): unknown => {
    if (shape.elements && key === "length") return "length";
    const member = ownMember(m, shape, key);
    if (!member) return key === "constructor" || key === "name" || key === "length" ? shape : undefined;
    if (member.is !== "slot") return member.is === "ownAccessor" ? shape : member;
    return flow.read(member.slot).flags & Flag.Absent && inheritedMember(flow, member.slot.shape!, key)
      ? shape
      : "slot";
  };
  const read = (part: Term, group: unknown): Term => {
    const { shapes } = part.type;
    if (group === "length")
      return m.apply({ is: "length" }, joinAll(shapes.map(({ length }) => flow.read(length!))), part);
    const member = memberOf(flow, shapes[0], key);
    if (!member) return isHidden(key) ? m.constant(NEVER) : builtInProperty(m, part, shapes[0], key);
    if (member.is !== "slot") return readMember(m, part, member);
    const slots = slotsOf(m, part, key);
    if (group === "slot") return m.apply({ is: "load", slots }, asRead(typeOfSlots(m, slots)), part);
    return ifPresent(
      m,
      part,
      slots,
      (value) => value,
      () => readMember(m, part, inheritedMember(flow, member.slot.shape!, key)),
    );
  };
  const ofPrimitives = primitivesOf(object.type).map(([type, name]): Case => {
    const owner = standardClass(flow, name);
    return [
      type,
      (part) => (key === "constructor" ? only(m, owner) : readMember(m, part, classMember(flow, owner, key))),
    ];
  });
  return m.split(object, [...byShapes(object.type.shapes, groupOf, read), ...ofPrimitives]);
}

function builtInProperty(m: Machine, object: Term, shape: Shape, key: string): Term {
  if (key === "name" && (shape.kind === "class" || shape.kind === "function"))
    return constant(m, shape.name.replace(/.*\.|^\(anonymous\)$/, ""));
  const parameters =
    key === "length" && shape.kind !== "object" ? (shape.fn ?? shape.info?.create)?.parameters : undefined;
  if (parameters)
    return integer(
      m,
      [...parameters, undefined].findIndex((it) => !it || it.initializer || it.dotDotDotToken),
    );
  if (key !== "constructor") return m.constant(UNDEFINED);
  const owner = classOf(m.flow, shape);
  return owner.isStatic ? only(m, owner) : getProperty(m, object, hidden(`class ${owner.name} ${owner.info!.id}`));
}

export function readMember(m: Machine, object: Term, member: Member | undefined): Term {
  switch (member?.is) {
    case "method":
      return only(m, member.shape);
    case "variable":
      return readGlobal(m, member.variable);
    case "accessor":
      return member.get ? callMethod(m, member.get, object, { list: [] }) : m.constant(UNDEFINED);
    case "ownAccessor": {
      const key = accessorKey("get", member.key);
      return object.type.shapes[0].slots.has(key)
        ? callValue(m, getProperty(m, object, key), object, { list: [] })
        : m.constant(UNDEFINED);
    }
    case "slot": {
      const slots = object.type.shapes.map(() => member.slot);
      return m.apply({ is: "load", slots }, asRead(typeOfSlots(m, slots)), object);
    }
    default:
      return m.constant(UNDEFINED);
  }
}

/** A build error where no value has the member and TypeScript knows of none. Code that tests first is left alone. */
export function refuseIfUnknown(m: Machine, { type }: Term, key: string): Term | undefined {
  const { flow } = m;
  const isKnown =
    type.shapes.some((shape) => shape.others || memberOf(flow, shape, key)) ||
    primitivesOf(type).some(([, name]) => classMember(flow, standardClass(flow, name), key));
  if (isKnown) return undefined;
  const { checker } = flow.context.sources;
  const node = ts.isCallExpression(m.value.node)
    ? m.value.node.expression
    : ts.isIdentifier(m.value.node)
      ? m.value.node.parent
      : m.value.node;
  if (
    isNever(type) ||
    !ts.isPropertyAccessExpression(node) ||
    node.name.text !== keyText(key) ||
    !flow.context.sources.isUser(node)
  )
    return undefined;
  if (checker.getSymbolAtLocation(node) || checker.getTypeAtLocation(node.expression).flags & ts.TypeFlags.Any)
    return undefined;
  return m.refuse(messages.noSuchMember(type.shapes[0]?.name ?? primitivesOf(type)[0][1], node.name.text));
}

/** See std/errors.ts. */
function isOfErrors({ fn }: Shape): boolean {
  return fn!.file.origin === "standard" && fn!.owner!.name === "Error";
}

/** With `defines`, a setter is passed by. */
export function setProperty(m: Machine, given: Term, key: string, value: Term, defines: boolean): Term {
  const { flow } = m;
  const object = notNull(m, given);
  const groupOf = (shape: Shape): unknown => {
    if (shape.elements && key === "length") return "length";
    const member = memberOf(flow, shape, key);
    if (member?.is === "variable") return member;
    if (member?.is === "accessor" && (member.set || !(defines || isOfErrors(member.get!)))) return member;
    return member?.is === "ownAccessor" || (shape.kind === "value" && !member)
      ? shape
      : (ensureSlot(flow, shape, key, true).declared?.key ?? "");
  };
  const store = (part: Term, group: unknown): Term => {
    if (group === "length") return invoke(m, part, hidden("resize"), { list: [value] });
    if (typeof group !== "string") return writeMember(m, part, memberOf(flow, part.type.shapes[0], key), key, value);
    return storeIn(
      m,
      part,
      part.type.shapes.map((shape) => shape.slots.get(key)!),
      value,
    );
  };
  return m.split(object, [
    ...byShapes(object.type.shapes, groupOf, store),
    [withoutShapes(object.type), () => m.fail("only an object can be given a property")],
  ]);
}

/** The slots have one written type, or none. */
export function storeIn(m: Machine, object: Term, slots: readonly Slot[], given: Term): Term {
  const value = slots[0].declared ? coerce(m, given, slots[0].declared, "store") : given;
  for (const slot of slots) {
    if (m.flow.read(slot).flags & Flag.Absent) slot.isLate = true;
    slot.shape!.hasIdentity = true;
    write(m.flow, slot, value.type);
  }
  return m.apply({ is: "store", slots }, UNDEFINED, object, value);
}

export function writeMember(m: Machine, object: Term, member: Member | undefined, key: string, value: Term): Term {
  if (member?.is === "variable")
    return writeGlobal(
      m,
      member.variable,
      member.variable.declared ? coerce(m, value, member.variable.declared, "store") : value,
    );
  const own = accessorKey("set", key);
  let result: Term;
  if (member?.is === "accessor" && member.set) result = callMethod(m, member.set, object, { list: [value] });
  else if (member?.is === "ownAccessor" && object.type.shapes[0].slots.has(own))
    result = callValue(m, getProperty(m, object, own), object, { list: [value] });
  else if (object.type.shapes[0].kind === "value")
    return m.refuse(messages.readOnlyMember(object.type.shapes[0].name, keyText(key)));
  else
    return member && member.is !== "slot"
      ? m.fail(`${keyText(key)} has no setter`)
      : setProperty(m, object, key, value, true);
  return isNever(result.type) ? result : m.constant(UNDEFINED);
}

/** `key in object`, or with `isOwn` whether the object itself has it. */
export function hasProperty(m: Machine, object: Term, shape: Shape, key: string, isOwn: boolean): Term {
  const member = ownMember(m, shape, key);
  const otherwise = (): Term =>
    constant(
      m,
      (shape.elements !== undefined && key === "length") ||
        (!isOwn && inheritedMember(m.flow, shape, key) !== undefined),
    );
  if (member?.is === "ownAccessor") return constant(m, true);
  if (member?.is !== "slot" || member.slot.shape !== shape) return otherwise();
  return m.flow.read(member.slot).flags & Flag.Absent
    ? ifPresent(m, object, [member.slot], () => constant(m, true), otherwise)
    : constant(m, true);
}

export function markDeleted(m: Machine, slot: Slot): void {
  slot.isDeleted = true;
  m.flow.change(slot.shape!, { hasIdentity: true });
  write(m.flow, slot, flagType(Flag.Absent));
}

export function deleteProperty(m: Machine, object: Term, shape: Shape, key: string): Term {
  const member = ownMember(m, shape, key);
  if (member?.is === "slot" && member.slot.shape === shape) {
    markDeleted(m, member.slot);
    m.apply({ is: "store", slots: [member.slot] }, UNDEFINED, object, m.constant(flagType(Flag.Absent)));
  }
  return constant(m, true);
}
