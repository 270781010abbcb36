// The code that reads a save into each kind of slot. A saved value that its slot is not offered is passed over.
import { hidden, keyText } from "../../../graph/keys.ts";
import { FRACTION_BITS, isInteger, isLong } from "../../../graph/kinds.ts";
import type { Machine, Term } from "../../machine.ts";
import type { Shape, Slot } from "../../model.ts";
import { formOf, wholeRange } from "../../numbers.ts";
import { LONGEST } from "../../shapes.ts";
import {
  BOOLEAN,
  BOOLEANS,
  constantType,
  Flag,
  flagType,
  hasStrings,
  isNever,
  NULLISH,
  numbersType,
  shapesType,
  STRINGS,
  stringsOf,
  UNDEFINED,
  withShapes,
  withStrings,
} from "../../types.ts";
import { invoke } from "../calls.ts";
import { constant, eachShape, integer, withoutShapes } from "../common.ts";
import { convert } from "../conversions.ts";
import { getElement, isInRange, markResized, storeElement } from "../elements.ts";
import { setKeyed } from "../keyed.ts";
import { deleteProperty, storeIn } from "../properties.ts";
import { blankFor, blankObject, copyObject, newList } from "./blanks.ts";
import {
  completeKeys,
  familiesOf,
  type Family,
  isTuple,
  leastLength,
  loadedNumbers,
  mergeSavedRoots,
  offerOf,
} from "./offers.ts";
import { leadingPlainSlots, plainPackingOf } from "./plain.ts";
import { readSlot } from "./saving.ts";
import {
  ask,
  classNameOf,
  fieldNamesOf,
  firstWay,
  fractionBitsOf,
  isEqual,
  numberTerm,
  obstacleIn,
  retyped,
  slotsOf,
  sortOf,
  step,
  subjectOf,
  textsOf,
  type Way,
} from "./steps.ts";

/** The `SavedKind` of sdk/save/reader.ts. */
const Saved = { Undefined: 0, Null: 1, Boolean: 2, Number: 3, String: 4, array: 5, Set: 6, Map: 7, object: 8 } as const;

/** Takes a value that has been read, and tells whether it has kept it. */
type Store = (value: Term) => Term;

function keeping(m: Machine, store: Store): Store {
  return (value) => (isNever(value.type) ? value : (store(value), constant(m, true)));
}

/** With `isRaw`, the saved number is the bits of a fixed-point one. */
function readNumber(m: Machine, loader: Term, slot: Slot, isRaw: boolean): Term {
  const { flow } = m;
  const zero = integer(m, 0);
  const offered = offerOf(m, slot);
  const shape = flow.read(slot).numbers ? undefined : offered.shapes.find(({ kind }) => kind === "value");
  const scaled = (bits: number): Term => ask(m, loader, "readFixed", zero, integer(m, isRaw ? 0 : bits));
  if (shape) {
    const { width } = shape.info!;
    const bits = convert(m, scaled(fractionBitsOf(shape) ?? 0), width === 1 ? "u8" : width === 2 ? "u16" : "i32");
    return retyped(m, bits, shapesType([shape]));
  }
  const numbers = loadedNumbers(flow, slot);
  const { kind, low, high } = numbers;
  if (kind === "fx32") return retyped(m, scaled(FRACTION_BITS), numbersType(numbers));
  if (isInteger(kind)) return convert(m, isLong(kind) ? ask(m, loader, "readInteger", zero) : scaled(0), kind);
  if (numbers.fraction) return convert(m, ask(m, loader, "readF64", zero), kind);
  const read =
    formOf(numbers) === "wide"
      ? ask(m, loader, "readWhole", numberTerm(m, high))
      : ask(m, loader, "readWithin", numberTerm(m, low), numberTerm(m, high));
  return m.narrow(read, numbersType(numbers));
}

/** A slot that only ever holds a few literals takes no other text, so that they still compare by their addresses. */
function loadString(m: Machine, loader: Term, slot: Slot, store: Store): Term {
  const { flags, strings } = offerOf(m, slot);
  if (flags & STRINGS) return store(ask(m, loader, "readString", constant(m, "")));
  const ways = strings.map((text): Way => [() => ask(m, loader, "isText", constant(m, text)), () => constant(m, text)]);
  const found = firstWay(m, ways, () => m.constant(UNDEFINED));
  ask(m, loader, "skip");
  return m.split(found, [
    [stringsOf(found.type), store],
    [UNDEFINED, () => constant(m, false)],
  ]);
}

/** Runs `run` with the part of `value` that is of the family, or else `otherwise`. */
function ifOf(m: Machine, value: Term, family: Family, run: Store, otherwise: () => Term): Term {
  const { shapes } = value.type;
  return m.split(value, [
    [shapesType(shapes.filter((shape) => family.includes(shape))), run],
    [
      withShapes(
        value.type,
        shapes.filter((shape) => !family.includes(shape)),
      ),
      otherwise,
    ],
  ]);
}

function loadFamily(m: Machine, loader: Term, family: Family, current: Term): Term {
  const [shape] = family;
  const sort = sortOf(shape);
  if (sort === "array") {
    const count = ask(m, loader, "beginArray");
    const old = (): Term => m.constant(UNDEFINED);
    return step(m, loader, "array", shape, count, shape.isResized ? old() : ifOf(m, current, family, (it) => it, old));
  }
  const blank = (): Term => step(m, loader, "blank", shape);
  const made =
    sort === "object" ? ifOf(m, current, family, (it) => step(m, loader, "copy", shape, it), blank) : blank();
  return fill(m, loader, shape, made);
}

function fill(m: Machine, loader: Term, shape: Shape, object: Term): Term {
  const sort = sortOf(shape);
  if (sort === "object") step(m, loader, "fields", shape, object);
  else step(m, loader, "entries", shape, object, ask(m, loader, sort === "Map" ? "beginMap" : "beginArray"));
  return object;
}

/** Picks among the members of a union by the name of the class, by a field that holds only literals, and by keys. */
function loadObject(m: Machine, loader: Term, families: Family[], current: Term, store: Store, skip: () => Term): Term {
  const load = (family: Family) => (): Term => store(loadFamily(m, loader, family, current));
  if (families.length === 1) return load(families[0])();
  families.forEach(([shape], index) => {
    const slots = slotsOf(m.flow, shape);
    const tag = slots.find((slot) => {
      const type = offerOf(m, slot);
      return type.strings.length > 0 && isNever(withStrings(type, []));
    });
    const texts = [
      classNameOf(shape),
      textsOf(fieldNamesOf(m.flow, shape)),
      textsOf(tag ? [keyText(tag.key)] : []),
      textsOf(tag ? offerOf(m, tag).strings : []),
    ];
    ask(m, loader, "consider", integer(m, index), integer(m, slots.length), ...texts.map((it) => constant(m, it)));
  });
  const chosen = ask(m, loader, "chosen");
  return firstWay(
    m,
    families.map((family, index) => [() => isEqual(m, chosen, index), load(family)]),
    skip,
  );
}

/** Reads one value, and tells whether it was stored. `store` may be given `Absent` where the slot can be that. */
function loadValue(m: Machine, loader: Term, slot: Slot, current: () => Term, store: Store): Term {
  const type = offerOf(m, slot);
  const obstacle = obstacleIn(type, slot);
  if (obstacle) return m.refuse(obstacle);
  const kind = ask(m, loader, "nextKind");
  const ways: Way[] = [];
  const on = (saved: number, run: () => Term): number => ways.push([() => isEqual(m, kind, saved), run]);
  const skip = (): Term => (ask(m, loader, "skip"), constant(m, false));
  const nothing = (flags: number[]) => (): Term => (
    skip(),
    store(m.constant(flagType(flags.find((flag) => type.flags & flag)!)))
  );
  if (type.flags & (NULLISH | Flag.Absent)) {
    on(Saved.Undefined, nothing([Flag.Absent, Flag.Undefined, Flag.Null]));
    on(Saved.Null, nothing([Flag.Null, Flag.Absent, Flag.Undefined]));
  }
  if (type.flags & BOOLEANS) on(Saved.Boolean, () => store(ask(m, loader, "readBoolean", constant(m, false))));
  if (type.numbers || type.shapes.some((shape) => shape.kind === "value"))
    on(Saved.Number, () => store(readNumber(m, loader, slot, false)));
  if (hasStrings(type)) on(Saved.String, () => loadString(m, loader, slot, store));
  const families = familiesOf(m, slot);
  const objects = families.filter(([shape]) => sortOf(shape) === "object");
  if (objects.length > 0) on(Saved.object, () => loadObject(m, loader, objects, current(), store, skip));
  for (const family of families.filter((it) => !objects.includes(it)))
    on(Saved[sortOf(family[0]) as keyof typeof Saved], () => store(loadFamily(m, loader, family, current())));
  return firstWay(m, ways, skip);
}

function loadField(m: Machine, loader: Term, shape: Shape, object: Term, field: Term): Term {
  const ways = slotsOf(m.flow, shape).map((slot): Way => {
    const store: Store = (value) =>
      value.type.flags === Flag.Absent ? deleteProperty(m, object, shape, slot.key) : storeIn(m, object, [slot], value);
    return [
      () => ask(m, loader, "isNamed", field, constant(m, keyText(slot.key))),
      () => loadValue(m, loader, slot, () => readSlot(m, object, slot), keeping(m, store)),
    ];
  });
  const store: Store = (value) => setKeyed(m, object, ask(m, loader, "nameOf", field), value);
  return firstWay(m, ways, () =>
    shape.others
      ? loadValue(m, loader, shape.others, () => m.constant(UNDEFINED), keeping(m, store))
      : (ask(m, loader, "skip"), constant(m, false)),
  );
}

/** Runs `run` with the slot of an element, and with its index, which for a tuple is a constant. */
function atElement(m: Machine, shape: Shape, index: Term, run: (slot: Slot, at: Term) => Term): Term {
  if (!isTuple(m.flow.watch(shape))) return run(shape.elements!, index);
  const ways = shape.items.map((item, at): Way => [() => isEqual(m, index, at), () => run(item, integer(m, at))]);
  return firstWay(m, ways.slice(0, -1), ways.at(-1)![1]);
}

function ifElement(m: Machine, list: Term, index: Term, run: Store, otherwise: () => Term): Term {
  const filled = list.type.shapes.filter(({ elements }) => !isNever(m.flow.read(elements!)));
  const read = (part: Term): Term =>
    m.choose(isInRange(m, part, index), () => run(getElement(m, part, index, { is: "proven" })), otherwise);
  return ifOf(m, list, filled, read, otherwise);
}

function loadEntry(m: Machine, loader: Term, shape: Shape, collection: Term): Term {
  const none = (): Term => m.constant(UNDEFINED);
  const load = (name: string, store: Store): Term => {
    const [family] = familiesOf(m, shape.slots.get(hidden(name))!);
    return family ? loadValue(m, loader, family[0].elements!, none, store) : constant(m, false);
  };
  const call = (name: string, ...list: Term[]): Term => invoke(m, collection, name, { list });
  if (sortOf(shape) === "Set")
    return load(
      "keyList",
      keeping(m, (key) => call("add", key)),
    );
  const withKey: Store = (key) =>
    load(
      "valueList",
      keeping(m, (value) => call("set", key, value)),
    );
  return m.choose(load("keyList", keeping(m, withKey)), none, () => ask(m, loader, "skip"));
}

function loadPlain(m: Machine, loader: Term, slot: Slot, store: Store): Term {
  const type = offerOf(m, slot);
  const packing = plainPackingOf(m.flow, slot);
  if (packing === undefined || isNever(type)) return m.constant(UNDEFINED);
  const read = (): Term =>
    type.flags & BOOLEANS ? ask(m, loader, "readPlainBoolean") : readNumber(m, loader, slot, true);
  return m.choose(
    ask(m, loader, "beginPlain", integer(m, packing)),
    () => store(read()),
    () => m.constant(UNDEFINED),
  );
}

function loadRoot(m: Machine, loader: Term, data: Term, shape: Shape): Term {
  const { flow } = m;
  const obstacle = obstacleIn(data.type, undefined);
  if (obstacle) return m.refuse(obstacle);
  const sort = sortOf(shape) as keyof typeof Saved;
  mergeSavedRoots(flow, shape);
  completeKeys(flow, shape, true);
  const then = (run: () => Term) => (): Term => (run(), constant(m, true));
  const isPlain = (): Term => ask(m, loader, "isPlain");
  const isOfSort = (): Term => ask(m, loader, "holds", integer(m, Saved[sort]));
  const ways: Way[] = [];
  if (sort === "object") {
    const clear = (): unknown => shape.others && step(m, loader, "clear", shape, data);
    ways.push([isPlain, then(() => step(m, loader, "plainObject", shape, data))]);
    ways.push([isOfSort, then(() => (clear(), fill(m, loader, shape, data)))]);
  } else if (sort !== "array") {
    ways.push([isOfSort, then(() => (invoke(m, data, "clear", { list: [] }), fill(m, loader, shape, data)))]);
  } else if (plainPackingOf(flow, shape.elements!) !== undefined) {
    ways.push([isPlain, then(() => step(m, loader, "plainArray", shape, data))]);
  } else {
    if (!flow.watch(shape).isFixed && !isTuple(shape)) markResized(m, shape);
    const old = shape.isResized ? m.constant(UNDEFINED) : data;
    ways.push([isOfSort, then(() => step(m, loader, "elements", shape, data, ask(m, loader, "beginArray"), old))]);
  }
  return firstWay(m, ways, () => constant(m, false));
}

/** Deletes a key of a dictionary, unless the game counts on its being there. */
function forget(m: Machine, shape: Shape, object: Term, key: Term): Term {
  const slots = slotsOf(m.flow, shape);
  const optional = slots.filter((slot) => m.flow.read(slot).flags & Flag.Absent);
  const kept = slots
    .filter((slot) => !optional.includes(slot))
    .map((slot): Way => [
      () => m.apply({ is: "equals" }, BOOLEAN, key, constant(m, slot.key)),
      () => constant(m, true),
    ]);
  return firstWay(m, kept, () => m.apply({ is: "remove", slots: optional }, constantType(true), object, key));
}

/** The intrinsics of sdk/save/intrinsics.ts whose names start with `load`. */
export function loading(m: Machine, name: string, [loader, object, key, old]: readonly Term[]): Term {
  const { flow } = m;
  const shape = subjectOf(m);
  const none = (): Term => m.constant(UNDEFINED);
  const setter =
    (at: Term): Store =>
    (value) =>
      storeElement(m, object, at, value, false);
  switch (name) {
    case "loadRoot":
      return m.split(object, [
        ...eachShape(object.type.shapes, (part, root) => loadRoot(m, loader, part, root)),
        [withoutShapes(object.type), () => m.fail("only an object or an array can be loaded")],
      ]);
    case "loadBlank":
      return blankObject(m, loader, shape);
    case "loadCopy":
      return copyObject(m, shape, object);
    case "loadField":
      return loadField(m, loader, shape, object, key);
    case "loadEntry":
      return (loadEntry(m, loader, shape, object), none());
    case "loadForget":
      return forget(m, shape, object, key);
    case "loadList": {
      if (isTuple(flow.watch(shape))) return newList(m, shape, integer(m, shape.items.length));
      const least = leastLength(flow, shape);
      const length = ask(m, loader, "atLeast", object, integer(m, least));
      return newList(m, shape, m.narrow(length, numbersType(wholeRange("i32", least, LONGEST))));
    }
    case "loadElements":
      return step(m, loader, "elements", shape, object, key, old);
    case "loadResize":
      if (!flow.watch(shape).isResized) return constant(m, false);
      for (const part of ["reserve", "setLength"]) m.apply({ is: "intrinsic", name: part }, UNDEFINED, object, key);
      return constant(m, true);
    case "loadElement":
      return atElement(m, shape, key, (slot, at) =>
        loadValue(m, loader, slot, () => ifElement(m, old, at, (it) => it, none), keeping(m, setter(at))),
      );
    case "loadDefault":
      atElement(m, shape, key, (slot, at) =>
        ifElement(m, old, at, setter(at), () => {
          const blank = blankFor(m, loader, slot);
          return blank ? setter(at)(blank) : m.fail("the save holds an element of a type that this game lacks");
        }),
      );
      return none();
    case "loadPlainFields":
      for (const slot of leadingPlainSlots(flow, shape))
        loadPlain(m, loader, slot, (value) => storeIn(m, object, [slot], value));
      return none();
    default:
      return (loadPlain(m, loader, shape.elements!, setter(key)), none());
  }
}
