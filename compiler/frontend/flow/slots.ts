// Makes shapes and slots, stores types in them, and applies written types to the values that reach them.
import type * as TypeScript from "typescript";
import { type Declared, elementOf, membersOf, NO_BINDINGS, numberKindOf, propertyOf } from "../graph/declared.ts";
import type { Variable } from "../graph/entities.ts";
import { isHidden, isListed } from "../graph/keys.ts";
import { bytesOf, isInteger, type NumberKind } from "../graph/kinds.ts";
import { ts } from "../sources/syntax.ts";
import type { Flow } from "./flow.ts";
import type { Shape, Slot } from "./model.ts";
import { converted, fullRange, joinNumbers, settledKind, wholeRange } from "./numbers.ts";
import { BOOLEANS, Flag, flagType, isNever, NEVER, newType, NULLISH, type Type } from "./types.ts";

type ShapeParts = Pick<Shape, "kind" | "name" | "site" | "numbers"> & Partial<Shape>;

export function newShape(flow: Flow, parts: ShapeParts): Shape {
  // Every field is there from the start, so that all shapes have one layout in V8.
  const blank: Record<keyof Shape, unknown> = {
    id: flow.nextId(),
    slots: new Map(),
    watchers: new Set(),
    marks: new Map(),
    types: NO_BINDINGS,
    items: [],
    sources: new Set(),
    kind: undefined,
    name: undefined,
    site: undefined,
    numbers: undefined,
    declared: undefined,
    classShape: undefined,
    info: undefined,
    isStatic: undefined,
    isAddress: undefined,
    parent: undefined,
    fn: undefined,
    home: undefined,
    context: undefined,
    elements: undefined,
    length: undefined,
    isTuple: undefined,
    isFixed: undefined,
    allowsGaps: undefined,
    hasHoles: undefined,
    holdsUndefined: undefined,
    isResized: undefined,
    isShrunk: undefined,
    isView: undefined,
    others: undefined,
    isExposed: undefined,
    isPunned: undefined,
    isEnumerated: undefined,
    isInspected: undefined,
    isDisordered: undefined,
    hasIdentity: undefined,
  };
  const shape = Object.assign(blank, parts) as Shape;
  allShapes(flow).push(shape);
  return shape;
}

export function allShapes(flow: Flow): Shape[] {
  return flow.memo("shapes", () => []);
}

export function newSlot(
  flow: Flow,
  shape: Shape | undefined,
  key: string,
  declared: Declared | undefined,
  settles: boolean,
  variable?: Variable,
): Slot {
  const written = declared?.is === "any" || declared?.is === "guess" ? undefined : declared;
  return {
    id: flow.nextId(),
    key,
    shape,
    variable,
    declared: written,
    marks: new Map(),
    type: NEVER,
    stored: NEVER,
    changes: 0,
    readers: undefined,
    settles,
    markedKind: undefined,
    settledKind: undefined,
    isLate: false,
    isDeleted: false,
  };
}

export function globalSlot(flow: Flow, variable: Variable): Slot {
  return flow.memoFor(variable, "slot", () => {
    const { numbers, origin } = flow.context.sources.fileOf(variable.node);
    const settles = numbers === "integer" && origin !== "standard" && !variable.isConstant;
    return newSlot(flow, undefined, variable.name, variable.declared, settles, variable);
  });
}

/** With `isLate`, the object lacks the property until something stores it. */
export function ensureSlot(
  flow: Flow,
  shape: Shape,
  key: string,
  isLate: boolean,
  declared = propertyOf(shape.declared, key),
): Slot {
  let slot = shape.slots.get(key);
  if (!slot) {
    const isVariable = isHidden(key) && shape.kind === "object";
    slot = newSlot(
      flow,
      shape,
      key,
      declared,
      shape.numbers === "integer" && (!isHidden(key) || (isVariable && !shape.classShape)),
    );
    shape.slots.set(key, slot);
    if (isLate && !isHidden(key)) write(flow, slot, flagType(Flag.Absent));
    for (const mark of shape.marks.values()) markSlot(flow, slot, propertyOf(mark.declared, key), mark.isArgument);
    flow.wake(shape.watchers);
  }
  return slot;
}

export function ensureOthers(flow: Flow, shape: Shape): Slot {
  if (!shape.others) {
    const others = newSlot(flow, shape, "", propertyOf(shape.declared, undefined), shape.numbers === "integer");
    for (const mark of shape.marks.values())
      markSlot(flow, others, propertyOf(mark.declared, undefined), mark.isArgument);
    flow.change(shape, { others });
  }
  return shape.others!;
}

export function write(flow: Flow, slot: Slot, given: Type): void {
  const type = slot.declared ? coerced(flow, given, slot.declared, false) : given;
  if (isNever(type)) return;
  for (const mark of slot.marks.values()) markShapes(flow, type, mark, false);
  if (slot.settles && type.numbers) slot.settledKind = settledKind(slot.settledKind, type.numbers.kind);
  slot.stored = flow.grown(slot, slot.stored, type, slot.shape?.isTuple === true && slot === slot.shape.elements);
  refresh(flow, slot);
}

/** The kind that a written type gives to the numbers in a slot. */
export function statedKind(slot: Slot): NumberKind | undefined {
  return numberKindOf(slot.declared) ?? slot.markedKind;
}

function refresh(flow: Flow, slot: Slot): void {
  let { numbers, flags } = slot.stored;
  const kind = statedKind(slot) ?? slot.settledKind;
  if (numbers && kind) numbers = converted(numbers, kind);
  if (isExposed(slot)) {
    numbers &&=
      numbers.kind === "loose" ? fullRange("u32") : fullRange(numbers.kind === "whole" ? "number" : numbers.kind);
    flags |= flags & BOOLEANS ? BOOLEANS : 0;
  }
  flow.set(slot, newType(flags, slot.stored.strings, numbers, slot.stored.shapes));
}

export function isExposed(slot: Slot): boolean {
  const { shape } = slot;
  return (
    shape !== undefined &&
    (shape.isExposed === true || shape.isView === true) &&
    slot !== shape.length &&
    !isHidden(slot.key)
  );
}

/** Notes that low-level code can read and write the bytes of the objects in `type`. */
export function expose(flow: Flow, { shapes }: Type): void {
  for (const shape of shapes) {
    if (shape.isExposed || shape.kind === "function" || shape.kind === "class") continue;
    flow.change(shape, { isExposed: true, hasIdentity: true });
    const { elements } = shape;
    // An array of whole numbers that has no written type is taken for one of words.
    if (elements?.type.numbers && !statedKind(elements)) {
      elements.markedKind = naturalKind(elements.type);
      flow.wake(elements.readers);
    }
    for (const slot of [...shape.slots.values(), ...(elements ? [elements] : []), ...shape.items]) refresh(flow, slot);
  }
}

/** The machine type that stands for the numbers of `type` in low-level code. */
export function naturalKind({ numbers }: Type): NumberKind {
  const { kind, fraction, low, high } = numbers!;
  if (kind === "loose" || (kind === "number" && !fraction))
    return low >= 0 && high >= 2 ** 31 && high < 2 ** 32 ? "u32" : "i32";
  return kind === "whole" ? "number" : kind;
}

/** What `type` becomes in a place of a written type. An argument does not change how the caller's object is stored. */
export function coerced(flow: Flow, type: Type, declared: Declared, isArgument: boolean): Type {
  markShapes(flow, type, declared, isArgument);
  return withKind(type, declared);
}

/** As `coerced`, but it leaves objects alone. */
export function withKind(type: Type, declared: Declared): Type {
  const kind = numberKindOf(declared);
  if (!kind) return type;
  let { flags, numbers } = type;
  numbers &&= converted(numbers, kind);
  if (kind !== "number") {
    const admits = (is: Declared["is"]): boolean => membersOf(declared).some((member) => member.is === is);
    if (!admits("absent")) flags &= ~NULLISH;
    if (flags & BOOLEANS && !admits("boolean")) {
      const bits = converted(wholeRange("i32", 0, 1), kind);
      [flags, numbers] = [flags & ~BOOLEANS, numbers ? joinNumbers(numbers, bits) : bits];
    }
  }
  return flags === type.flags && numbers === type.numbers ? type : newType(flags, type.strings, numbers, type.shapes);
}

function markShapes(flow: Flow, { shapes }: Type, declared: Declared, isArgument: boolean): void {
  if (shapes.length === 0 || !membersOf(declared).some(({ is }) => is === "object" || is === "array" || is === "tuple"))
    return;
  for (const shape of shapes) {
    const isWeak = isArgument && !isArgumentLiteral(shape.site);
    const key = declared.key + (isWeak ? "?" : "");
    if (shape.marks.has(key) || shape.kind === "class" || shape.kind === "value" || shape.declared === declared)
      continue;
    shape.marks.set(key, { declared, isArgument: isWeak });
    if (shape.kind === "function") flow.wake(shape.watchers);
    else if (shape.elements) {
      const isFixed = membersOf(declared).some((member) => member.is === "array" && member.isFixed);
      if (isFixed && !shape.isResized) flow.change(shape, { isFixed });
      markSlot(flow, shape.elements, elementOf(declared), isWeak && !isFixed);
      shape.items.forEach((item, index) => markSlot(flow, item, elementOf(declared, index), isWeak && !isFixed));
    } else {
      for (const slot of shape.slots.values())
        if (isListed(slot.key) && !slot.declared) markSlot(flow, slot, propertyOf(declared, slot.key), isWeak);
      if (shape.others) markSlot(flow, shape.others, propertyOf(declared, undefined), isWeak);
    }
  }
}

function isArgumentLiteral(site: TypeScript.Node): boolean {
  const isLiteral = (node: TypeScript.Node): boolean =>
    ts.isObjectLiteralExpression(node) || ts.isArrayLiteralExpression(node);
  const outer = isLiteral(site) && ts.findAncestor(site, (node) => !isLiteral(node) && !ts.isPropertyAssignment(node));
  return !!outer && ts.isCallOrNewExpression(outer);
}

/** A weak mark only makes integers `number`s, as a function that takes a `number[]` expects under `integer`. */
export function markSlot(flow: Flow, slot: Slot, declared: Declared | undefined, isWeak: boolean): void {
  if (!declared || slot.declared || slot.marks.has(declared.key)) return;
  const kind = numberKindOf(declared);
  if (!isWeak) slot.marks.set(declared.key, declared);
  if (kind && (!isWeak || (kind === "number" && slot.settles && !slot.markedKind))) {
    const old = slot.markedKind ?? kind;
    const fitsWord = (it: NumberKind): boolean => isInteger(it) && (bytesOf(it) < 4 || it === "i32");
    const before = slot.markedKind;
    slot.markedKind = old === kind ? kind : fitsWord(old) && fitsWord(kind) ? "i32" : "number";
    if (slot.markedKind !== before) flow.wake(slot.readers);
    refresh(flow, slot);
  }
  markShapes(flow, slot.stored, declared, isWeak);
}
