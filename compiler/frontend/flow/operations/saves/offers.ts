// What a load can put in each slot: whatever the game stores there, whatever it saves from a like place, and failing
// those what the slot's written type names. A load then stores such values as any code does, so the analysis hears of all.
import { addTo } from "../../../../../support/lists.ts";
import { type Declared, elementOf, membersOf } from "../../../graph/declared.ts";
import { hasOwnArithmetic, isInteger, type NumberKind } from "../../../graph/kinds.ts";
import { type Flow, newPlace } from "../../flow.ts";
import type { Machine } from "../../machine.ts";
import type { Place, Shape, Slot } from "../../model.ts";
import {
  exactly,
  fullRange,
  isWithin,
  MAX_I32,
  MAX_U32,
  MIN_I32,
  type Numbers,
  revised,
  wholeRange,
} from "../../numbers.ts";
import { arrayShape, classBindings, classShape, instanceShape, lineageOf, standardClass } from "../../shapes.ts";
import { ensureOthers, ensureSlot, newShape, newSlot, statedKind } from "../../slots.ts";
import {
  ANY_STRING,
  BOOLEAN,
  Flag,
  flagType,
  hasStrings,
  isNever,
  join,
  NULLISH,
  numbersType,
  shapesType,
  type Type,
  UNDEFINED,
  withFlags,
  withoutFlags,
} from "../../types.ts";
import { originOf, withoutShapes } from "../common.ts";
import { slotsOf, sortOf } from "./steps.ts";

/** A whole number that has outgrown a word stays finite up to here, which flow/numbers.ts takes as a bound too. */
const LARGE = 2 ** 100;

interface Extra extends Place {
  /** This game saves the slot, or a like one. Otherwise only another version can have, and nothing is known of it. */
  isSaved?: boolean;
}

interface Saves {
  /** All that is given to `save`. */
  readonly roots: Place;
  readonly extras: Map<Slot, Extra>;
  /** Has a type once the rest of the program has been followed. */
  readonly settled: Place;
}

function savesOf(flow: Flow): Saves {
  return flow.memo("saves", () => ({ roots: newPlace(), extras: new Map(), settled: newPlace() }));
}

function extraOf(flow: Flow, slot: Slot): Extra {
  const { extras } = savesOf(flow);
  if (!extras.has(slot)) extras.set(slot, newPlace());
  return extras.get(slot)!;
}

function add(flow: Flow, place: Place, type: Type): void {
  if (flow.current) flow.set(place, flow.grown(place, place.type, type, true));
}

/** Lets loads act on what the game turns out never to save or store. */
export function settleLoads(flow: Flow): void {
  flow.set(savesOf(flow).settled, UNDEFINED);
  flow.run();
}

function isSettled(flow: Flow): boolean {
  return flow.current !== undefined && !isNever(flow.read(savesOf(flow).settled));
}

export function noteSavedRoot(flow: Flow, type: Type): void {
  add(flow, savesOf(flow).roots, type);
}

export function noteSaved(flow: Flow, slot: Slot): void {
  const extra = extraOf(flow, slot);
  if (!extra.isSaved) flow.wake(extra.readers);
  extra.isSaved = true;
}

function known(flow: Flow, slot: Slot): Type {
  return join(flow.read(slot), flow.read(extraOf(flow, slot)), true);
}

export function offerOf(m: Machine, slot: Slot): Type {
  if (isSettled(m.flow)) complete(m, slot);
  return known(m.flow, slot);
}

/** Has a load give `slot` this too. */
export function offer(flow: Flow, slot: Slot, type: Type): void {
  add(flow, extraOf(flow, slot), type);
}

function writtenFor({ declared, marks }: Slot): Declared[] {
  return (declared ? [declared] : [...marks.values()]).flatMap(membersOf);
}

function complete(m: Machine, slot: Slot): void {
  const { flow } = m;
  const type = known(flow, slot);
  const { isSaved } = extraOf(flow, slot);
  const has = (shape: Shape): boolean => type.shapes.some((it) => sortOf(it) === sortOf(shape));
  for (const declared of writtenFor(slot)) {
    if (declared.is === "number" && !type.numbers) offer(flow, slot, numbersType(exactly(declared.kind, 0)));
    if (declared.is === "boolean") offer(flow, slot, BOOLEAN);
    if (declared.is === "string" && !hasStrings(type)) offer(flow, slot, ANY_STRING);
    if (declared.is === "absent" && !isSaved && !(type.flags & (NULLISH | Flag.Absent)))
      offer(flow, slot, flagType(NULLISH));
    const shape = flow.memo(`saved ${slot.id} ${declared.key}`, () => shapeFor(m, slot, declared));
    const isUnion = writtenFor(slot).filter(({ is }) => is !== "absent").length > 1;
    if (shape && sortOf(shape) && (!has(shape) || (isUnion && !isSaved))) offer(flow, slot, shapesType([shape]));
  }
  if (type.strings.includes("") || (!isSaved && hasStrings(type))) offer(flow, slot, ANY_STRING);
  if (!isSaved && type.numbers && (fixedKindOf(flow, slot) ?? "number") === "number")
    offer(flow, slot, numbersType(fullRange("number")));
}

/** The objects of a written type, for a slot in which the game puts none. */
function shapeFor(m: Machine, slot: Slot, declared: Declared): Shape | undefined {
  const { flow } = m;
  const origin = { ...originOf(m), site: slot.shape!.site, numbers: slot.shape!.numbers };
  const key = `saved ${slot.id} ${declared.key}`;
  if (declared.is === "object")
    return declared.members.isCallable
      ? undefined
      : flow.memo(`saved ${declared.key}`, () => {
          const shape = newShape(flow, { kind: "object", name: "Object", ...origin, context: undefined, declared });
          for (const { name, isOptional } of declared.members.keys?.() ?? []) ensureSlot(flow, shape, name, isOptional);
          return shape;
        });
  if (declared.is === "array" || declared.is === "tuple") {
    const items = declared.is === "tuple" ? declared.items : [];
    const owner = standardClass(flow, declared.is === "array" && declared.isFixed ? "StaticArray" : "Array");
    const shape = arrayShape(flow, key, owner, elementOf(declared), origin, { isTuple: items.length > 0 });
    shape.items.push(...items.map((item, index) => newSlot(flow, shape, `${index}`, item, false)));
    return shape;
  }
  if (declared.is !== "class") return undefined;
  const owner = classShape(flow, flow.context.classes.of(declared.node));
  const root = lineageOf(owner).at(-1)!;
  return root.name === "Sequence" && root.info!.file.origin === "standard"
    ? arrayShape(flow, key, owner, [...classBindings(flow, owner, declared.args).values()].at(-1), origin)
    : instanceShape(flow, owner, declared.args, origin);
}

/** Gives an object literal the optional properties of its written type, which the game may never set. */
export function completeKeys(flow: Flow, shape: Shape, isRoot: boolean): void {
  if (shape.classShape || !isSettled(flow)) return;
  const types = [shape.declared ?? [], ...[...shape.marks.values()].map(({ declared }) => declared)].flat();
  for (const declared of types) {
    const present = membersOf(declared).filter(({ is }) => is !== "absent");
    if (present.length !== 1 || present[0].is !== "object") continue;
    const { members } = present[0];
    const slots = slotsOf(flow, shape);
    const isSaved = slots.some((slot) => extraOf(flow, slot).isSaved);
    if (!isSaved && members.property(undefined)) ensureOthers(flow, shape);
    if (!isSaved || isRoot) for (const { name } of members.keys?.() ?? []) ensureSlot(flow, shape, name, true);
  }
}

/** The kind that a slot's numbers must keep, since arithmetic depends on it. */
export function fixedKindOf(flow: Flow, slot: Slot): NumberKind | undefined {
  const own = flow.read(slot).numbers?.kind;
  return statedKind(slot) ?? (own && (slot.settles || hasOwnArithmetic(own)) ? own : undefined);
}

/** All numbers of the slot's kind; but a `number` that is always whole stays so, and in a word if it always fits one. */
export function loadedNumbers(flow: Flow, slot: Slot): Numbers {
  const numbers = known(flow, slot).numbers!;
  const kind = fixedKindOf(flow, slot) ?? numbers.kind;
  if (isInteger(kind) || hasOwnArithmetic(kind) || (kind === "number" && numbers.fraction)) return fullRange(kind);
  if (isWithin(numbers, MIN_I32, MAX_I32) && kind !== "loose")
    return wholeRange(kind, Math.min(numbers.low, -MAX_I32), MAX_I32);
  if (kind === "loose") return wholeRange(kind, numbers.low < 0 ? MIN_I32 : 0, MAX_U32);
  return isWithin(numbers, -LARGE, LARGE)
    ? wholeRange(kind, -LARGE, LARGE)
    : revised(fullRange(kind), { fraction: false });
}

/** Has `into` take what `from` can hold, slot by slot. Without `isKin`, objects are left out. */
function merge(flow: Flow, into: Shape, from: Shape, isKin = true): void {
  const pair = (slot: Slot | undefined, other: Slot | undefined): void => {
    if (!slot || !other || slot === other) return;
    const type = known(flow, other);
    const lacks = slot === into.others ? Flag.Absent : 0;
    offer(flow, slot, isKin ? withoutFlags(type, lacks) : withFlags(withoutShapes(type), 0));
    if (extraOf(flow, other).isSaved && (isKin || type.numbers)) noteSaved(flow, slot);
  };
  flow.watch(into);
  for (const other of slotsOf(flow, from)) pair(into.slots.get(other.key) ?? into.others, other);
  pair(into.others, from.others);
  pair(into.length, from.length);
  if (isTuple(into) && isTuple(from)) into.items.forEach((item, index) => pair(item, from.items[index]));
  else for (const slot of isTuple(into) ? into.items : [into.elements]) pair(slot, from.elements);
}

export function isTuple({ isTuple: is, items, isResized }: Shape): boolean {
  return is === true && items.length > 0 && !isResized;
}

/** Has the data that is given to `load` take what the game saves from other objects. */
export function mergeSavedRoots(flow: Flow, root: Shape): void {
  const { checker } = flow.context.sources;
  const typeOf = ({ site }: Shape) =>
    checker.getContextualType(site as Parameters<typeof checker.getContextualType>[0]) ??
    checker.getTypeAtLocation(site);
  const fits = (saved: Shape): boolean =>
    root.elements !== undefined ||
    (root.classShape || saved.classShape
      ? root.info === saved.info
      : checker.isTypeAssignableTo(checker.getTypeAtLocation(saved.site), typeOf(root)) ||
        typeOf(saved) === typeOf(root));
  for (const saved of flow.read(savesOf(flow).roots).shapes) {
    if (saved === root || sortOf(saved) !== sortOf(root)) continue;
    const isKin = flow.memo(`kin ${root.id} ${saved.id}`, () => fits(saved));
    if (isKin && !root.classShape) {
      for (const { key } of root.others ? [] : slotsOf(flow, saved)) ensureSlot(flow, root, key, true);
      if (saved.others) ensureOthers(flow, root);
    }
    merge(flow, root, saved, isKin);
  }
  if (!isSettled(flow)) return;
  // One literal in a field of the data itself is a first value, which tells no members of a union apart.
  for (const slot of slotsOf(flow, root)) if (known(flow, slot).strings.length === 1) offer(flow, slot, ANY_STRING);
}

/** Shapes that a save cannot tell apart. A load makes the first, which takes all that the others can hold. */
export type Family = readonly Shape[];

export function familiesOf(m: Machine, slot: Slot): Family[] {
  const { flow } = m;
  const shapes = offerOf(m, slot).shapes.filter((shape) => sortOf(flow.watch(shape)) && shape.kind !== "value");
  const groups = new Map<string, Shape[]>();
  const kindsOf = (shape: Shape): (NumberKind | undefined)[] =>
    [...slotsOf(flow, shape), ...(shape.elements ? [shape.elements] : [])].map((it) => fixedKindOf(flow, it));
  const fractions = (shape: Shape): number => kindsOf(shape).filter((kind) => !kind || !isInteger(kind)).length;
  const own = flow.read(slot).shapes;
  const rank = (a: Shape, b: Shape): number =>
    +own.includes(b) - +own.includes(a) ||
    +isTuple(a) - +isTuple(b) ||
    b.items.length * +isTuple(b) - a.items.length * +isTuple(a) ||
    fractions(b) - fractions(a);
  for (const shape of shapes.toSorted(rank)) {
    const sort = sortOf(shape)!;
    if (sort === "object") completeKeys(flow, shape, false);
    const fields = slotsOf(flow, shape).map(
      (it) => `${JSON.stringify(it.key)} ${flow.read(it).flags & Flag.Absent} ${fixedKindOf(flow, it)}`,
    );
    addTo(groups, sort === "object" ? `${shape.info?.id} ${!shape.others} ${fields.sort().join()}` : sort, shape);
  }
  for (const [first, ...rest] of groups.values()) for (const other of rest) merge(flow, first, other);
  return [...groups.values()];
}

/** An array that the game never makes shorter than this is filled up to it. */
export function leastLength(flow: Flow, shape: Shape): number {
  const { isSaved } = extraOf(flow, shape.elements!);
  if (!isSaved && !flow.watch(shape).isFixed && isSettled(flow))
    offer(flow, shape.length!, numbersType(exactly("i32", 0)));
  return known(flow, shape.length!).numbers?.low ?? 0;
}
