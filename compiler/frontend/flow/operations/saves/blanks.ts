// The objects that a load makes, as they are before it fills them. A field that the save lacks keeps what it gets here.
import type * as TypeScript from "typescript";
import { ts } from "../../../sources/syntax.ts";
import type { Machine, Term } from "../../machine.ts";
import type { Shape, Slot } from "../../model.ts";
import { exactly } from "../../numbers.ts";
import { lineageOf } from "../../shapes.ts";
import { ensureSlot, write } from "../../slots.ts";
import {
  BOOLEANS,
  Flag,
  flagType,
  hasStrings,
  isNever,
  NULLISH,
  numbersType,
  shapesType,
  UNDEFINED,
} from "../../types.ts";
import { construct } from "../calls.ts";
import { constant, integer, only } from "../common.ts";
import { coerce } from "../conversions.ts";
import { ifPresent, storeIn, typeOfSlots } from "../properties.ts";
import { familiesOf, fixedKindOf, isTuple, leastLength, offerOf } from "./offers.ts";
import { fieldsOf } from "./plain.ts";
import { numberTerm, retyped, slotsOf, sortOf, step } from "./steps.ts";

/** How deep the objects within a blank object may go. */
const DEEPEST = 6;

export function newList(m: Machine, shape: Shape, length: Term): Term {
  shape.hasIdentity = true;
  write(m.flow, shape.length!, length.type);
  return m.apply({ is: "intrinsic", name: "newArray", shape }, shapesType([shape]), length);
}

/** Whether a blank can be made with objects no more than `depth` deep. The members of a union may hold the union. */
function isShallow(m: Machine, slot: Slot, depth: number): boolean {
  const type = offerOf(m, slot);
  const objects = type.shapes.filter((shape) => sortOf(shape) === "object");
  const needsObject = !type.flags && !type.numbers && !hasStrings(type) && objects.length === type.shapes.length;
  return !needsObject || objects.length === 0 || objects.some((shape) => isShapeShallow(m, shape, depth));
}

function isShapeShallow(m: Machine, shape: Shape, depth: number): boolean {
  return depth > 0 && slotsOf(m.flow, shape).every((slot) => isShallow(m, slot, depth - 1));
}

/** Gives nothing for a slot that has had no value so far. */
export function blankFor(m: Machine, loader: Term, slot: Slot): Term | undefined {
  const type = offerOf(m, slot);
  if (type.flags & NULLISH) return constant(m, type.flags & Flag.Undefined ? undefined : null);
  if (type.numbers) {
    const kind = fixedKindOf(m.flow, slot) ?? type.numbers.kind;
    return m.apply({ is: "number", value: 0 }, numbersType(exactly(kind, 0)));
  }
  if (type.flags & BOOLEANS) return constant(m, false);
  if (hasStrings(type)) return constant(m, type.strings[0] ?? "");
  const value = type.shapes.find(({ kind }) => kind === "value");
  if (value) return retyped(m, integer(m, 0), shapesType([value]));
  const shapes = familiesOf(m, slot).map(([first]) => first);
  for (let depth = 1; depth <= DEEPEST; depth++) {
    const shape = shapes.find((it) => sortOf(it) !== "object" || isShapeShallow(m, it, depth));
    if (!shape) continue;
    if (!shape.elements) return step(m, loader, "blank", shape);
    return isTuple(shape) || leastLength(m.flow, shape) > 0
      ? step(m, loader, "array", shape, integer(m, 0), m.constant(UNDEFINED))
      : newList(m, shape, integer(m, 0));
  }
  return shapes.length > 0 ? m.fail("a saved object cannot hold itself") : undefined;
}

/** The value that a field is declared with, if that is a constant. */
function initialValue(m: Machine, slot: Slot): Term | undefined {
  const node = fieldsOf(slot.shape!).findLast(({ key }) => key === slot.key)?.node;
  const initializer = node && (ts.isPropertyDeclaration(node) || ts.isParameter(node)) ? node.initializer : undefined;
  if (!initializer) return undefined;
  const type: TypeScript.Type = m.flow.context.sources.checker.getTypeAtLocation(initializer);
  if (type.isStringLiteral()) return constant(m, type.value);
  if (type.flags & ts.TypeFlags.BooleanLiteral)
    return constant(m, m.flow.context.sources.checker.typeToString(type) === "true");
  if (!type.isNumberLiteral()) return undefined;
  const isInteger = slot.settles && type.value === (type.value | 0) && !/\.\d/.test(initializer.getText());
  return isInteger ? integer(m, type.value) : numberTerm(m, type.value);
}

function create(m: Machine, shape: Shape, valueOf: (slot: Slot) => Term | undefined): Term {
  shape.hasIdentity = true;
  const slots: Slot[] = [];
  const values: Term[] = [];
  for (const slot of slotsOf(m.flow, shape)) {
    const given = valueOf(slot);
    const value = given && slot.declared ? coerce(m, given, slot.declared, "store") : given;
    if (!value) continue;
    write(m.flow, slot, value.type);
    slots.push(slot);
    values.push(value);
  }
  return m.apply({ is: "create", shape, slots }, shapesType([shape]), ...values);
}

/** A class that has no constructor of its own is simply made. No constructor's body is run, as it may do anything. */
export function blankObject(m: Machine, loader: Term, shape: Shape): Term {
  const { classShape } = shape;
  const isSimple = ({ info }: Shape): boolean =>
    info!.isTopLevel && info!.typeParameters.length === 0 && !info!.node.members.some(ts.isConstructorDeclaration);
  if (classShape && lineageOf(classShape).every(isSimple)) return construct(m, only(m, classShape), { list: [] });
  return create(m, shape, (slot) => {
    const initial = initialValue(m, slot);
    if (initial || !(offerOf(m, slot).flags & Flag.Absent)) return initial ?? blankFor(m, loader, slot);
    write(m.flow, slot, flagType(Flag.Absent));
    return undefined;
  });
}

/** `original` is of the shape's family. It is never filled itself, as it may be an entry of one of the game's tables. */
export function copyObject(m: Machine, shape: Shape, original: Term): Term {
  const { flow } = m;
  const isOptional = (slot: Slot): boolean => (flow.read(slot).flags & Flag.Absent) !== 0;
  const sources = ({ key }: Slot): Slot[] =>
    original.type.shapes.map((from) => flow.watch(from).slots.get(key) ?? ensureSlot(flow, from, key, true));
  const isLacking = (slot: Slot): boolean => sources(slot).some(isOptional);
  const copy = create(m, shape, (slot) => {
    if (isLacking(slot)) return void write(flow, slot, flagType(Flag.Absent));
    const type = typeOfSlots(m, sources(slot));
    return isNever(type) ? undefined : m.apply({ is: "load", slots: sources(slot) }, type, original);
  });
  for (const slot of shape.others ? [] : slotsOf(flow, shape).filter(isLacking))
    ifPresent(
      m,
      original,
      sources(slot),
      (value) => storeIn(m, copy, [slot], value),
      () => m.constant(UNDEFINED),
    );
  return copy;
}
