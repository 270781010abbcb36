// `object[key]`, `in` and `delete`, where the key is a value.
import type { ElementUse } from "../../graph/graph.ts";
import { indexOfKey, operatorKey } from "../../graph/keys.ts";
import { messages } from "../../messages.ts";
import type { Case, Machine, Term } from "../machine.ts";
import { listedKeys, memberOf } from "../members.ts";
import type { Shape, Slot } from "../model.ts";
import { typeNameOf } from "../narrowing.ts";
import { isWithin, onlyValue } from "../numbers.ts";
import { ensureOthers, ensureSlot, write } from "../slots.ts";
import {
  BOOLEAN,
  constantType,
  Flag,
  hasStrings,
  isNever,
  isNumbers,
  join,
  numbersType,
  onlyString,
  shapesType,
  STRINGS,
  stringsOf,
  UNDEFINED,
  withNumbers,
  withoutStrings,
  withShapes,
  withStrings,
} from "../types.ts";
import { callLibrary, invoke } from "./calls.ts";
import { byShapes, constant, eachShape, notNull, withoutShapes } from "./common.ts";
import { coerce } from "./conversions.ts";
import { getElement, isInRange, setElement, showsHoles } from "./elements.ts";
import { toText } from "./operators.ts";
import {
  asRead,
  deleteProperty,
  getProperty,
  hasProperty,
  markDeleted,
  setProperty,
  typeOfSlots,
} from "./properties.ts";

/** Up to this many literal keys get a slot each when one of them is stored. More go in a table. */
const MOST_NEW_SLOTS = 12;

interface Handlers {
  element(array: Term, index: Term): Term;
  /** The key is this name. */
  named(object: Term, shape: Shape, name: string): Term;
  /** The key is a string or a number, and names no accessor or method. */
  keyed(object: Term, shape: Shape, key: Term): Term;
  other(value: Term): Term;
}

function dispatch(m: Machine, given: Term, key: Term, handlers: Handlers): Term {
  const object = notNull(m, given);
  if (key.type.shapes.some((shape) => typeNameOf(shape) === "symbol")) return m.refuse(messages.symbolKey());
  const byIndex = (arrays: Term, name: Term): Term =>
    handlers.element(arrays, hasStrings(name.type) ? callLibrary(m, "indexOfKey", toText(m, name)) : notAnIndex(m));
  const byName = (array: Term, shape: Shape, name: Term): Term => {
    const isOpen = (name.type.flags & STRINGS) !== 0;
    const known = isOpen ? ["length", ...listedKeys(m.flow, shape)] : name.type.strings;
    // What copies or fills an array by its keys never means its length.
    const names = known.filter(
      (it) => Number.isNaN(Number(it)) && !(isOpen && it === "length" && m.value.op === "setIndex"),
    );
    return forEachName(
      m,
      name,
      names,
      (it) => handlers.named(array, shape, it),
      (rest) => byIndex(array, rest),
    );
  };
  const hasNames = m.instance.graph.fn.file.origin === "user" && m.instance.numbers === "javascript";
  const onArrays = (arrays: Term): Term =>
    m.split(key, [
      [numbersType(key.type.numbers), (index) => handlers.element(arrays, index)],
      [
        withNumbers(key.type, undefined),
        (name) =>
          hasNames && hasStrings(name.type)
            ? m.split(
                arrays,
                eachShape(arrays.type.shapes, (array, shape) => byName(array, shape, toText(m, name))),
              )
            : byIndex(arrays, name),
      ],
    ]);
  const onShape = (part: Term, shape: Shape | undefined): Term => {
    if (!shape) return onArrays(part);
    const usable = isNumbers(key.type) && isWithin(key.type.numbers, -(2 ** 200), 2 ** 200) ? key : toText(m, key);
    const number = usable.type.numbers && onlyValue(usable.type.numbers);
    const name = number === undefined ? onlyString(usable.type) : `${number}`;
    if (name !== undefined) return handlers.named(part, shape, name);
    // Anything but a plain property is looked for by its name first.
    const candidates = usable.type.flags & STRINGS ? listedKeys(m.flow, shape) : usable.type.strings;
    const special = candidates.filter(
      (it) =>
        (memberOf(m.flow, shape, it)?.is ?? "slot") !== "slot" || (shape.kind === "class" && !shape.slots.has(it)),
    );
    return forEachName(
      m,
      usable,
      special,
      (it) => handlers.named(part, shape, it),
      (rest) => handlers.keyed(part, shape, rest),
    );
  };
  return m.split(object, [
    ...byShapes(object.type.shapes, (shape) => (shape.elements ? undefined : shape), onShape),
    [withoutShapes(object.type), handlers.other],
  ]);
}

/** Compares a key with each of `names` in turn. */
function forEachName(
  m: Machine,
  key: Term,
  [name, ...later]: readonly string[],
  named: (name: string) => Term,
  otherwise: (rest: Term) => Term,
): Term {
  if (isNever(key.type)) return key;
  if (name === undefined) return otherwise(key);
  const others = withStrings(
    key.type,
    key.type.strings.filter((it) => it !== name),
  );
  if (isNever(others)) return named(name);
  return m.choose(
    m.apply({ is: "equals" }, BOOLEAN, key, constant(m, name)),
    () => named(name),
    () => forEachName(m, m.narrow(key, others), later, named, otherwise),
  );
}

function notAnIndex(m: Machine): Term {
  return callLibrary(m, "indexOfKey", constant(m, ""));
}

/** The slots that a key can name, and whether it can name anything else. */
function slotsFor(m: Machine, shape: Shape, { type }: Term): { slots: Slot[]; isOpen: boolean } {
  const isNamed = (name: string): boolean => {
    if (!type.numbers) return (type.flags & STRINGS) !== 0 || type.strings.includes(name);
    return `${Number(name)}` === name && Number(name) >= type.numbers.low && Number(name) <= type.numbers.high;
  };
  const slots = listedKeys(m.flow, shape).flatMap((name) => (isNamed(name) && shape.slots.get(name)) || []);
  const count = type.numbers
    ? type.numbers.high - type.numbers.low + 1
    : type.flags & STRINGS
      ? Infinity
      : type.strings.length;
  return { slots, isOpen: slots.length < count };
}

/** Those of a class's objects that have `@operator(token)` get that. */
function withOperator(m: Machine, object: Term, token: string, args: Term[], otherwise: (rest: Term) => Term): Term {
  const has = (shape: Shape): boolean =>
    shape.kind !== "array" && memberOf(m.flow, shape, operatorKey(token)) !== undefined;
  if (!object.type.shapes.some(has)) return otherwise(object);
  const cases: Case[] = [
    [shapesType(object.type.shapes.filter(has)), (part) => invoke(m, part, operatorKey(token), { list: args })],
    [
      withShapes(
        object.type,
        object.type.shapes.filter((shape) => !has(shape)),
      ),
      otherwise,
    ],
  ];
  return m.split(object, cases);
}

export function getKeyed(m: Machine, given: Term, key: Term, use: ElementUse): Term {
  return withOperator(m, given, "[]", [key], (object) =>
    dispatch(m, object, key, {
      element: (array, index) => getElement(m, array, index, use),
      named: (part, _, name) => getProperty(m, part, name),
      keyed: (part, shape, usable) => {
        const { slots, isOpen } = slotsFor(m, shape, usable);
        const type = asRead(typeOfSlots(m, isOpen && shape.others ? [...slots, shape.others] : slots));
        return m.apply({ is: "lookUp", slots }, isOpen ? join(type, UNDEFINED) : type, part, usable);
      },
      other: (value) =>
        m.split(value, [
          [
            stringsOf(value.type),
            (text) =>
              callLibrary(
                m,
                use.is === "tested" || m.instance.numbers === "javascript" ? "characterOf" : "characterOrEmpty",
                text,
                key,
              ),
          ],
          [withoutStrings(value.type), () => m.constant(UNDEFINED)],
        ]),
    }),
  );
}

export function setKeyed(m: Machine, given: Term, key: Term, value: Term): Term {
  return withOperator(m, given, "[]=", [key, value], (object) =>
    dispatch(m, object, key, {
      element: (array, index) => setElement(m, array, index, value),
      named: (part, _, name) => setProperty(m, part, name, value, false),
      keyed: (part, shape, usable) => {
        const missing = usable.type.strings.filter((name) => !shape.slots.has(name));
        if (missing.length <= MOST_NEW_SLOTS && !shape.others)
          for (const name of missing) ensureSlot(m.flow, shape, name, true);
        const { slots, isOpen } = slotsFor(m, shape, usable);
        const all = isOpen ? [...slots, ensureOthers(m.flow, shape)] : slots;
        const { declared } = all[0];
        const stored =
          declared && all.every((slot) => slot.declared?.key === declared.key)
            ? coerce(m, value, declared, "store")
            : value;
        m.flow.change(shape, { hasIdentity: true });
        for (const slot of all) {
          if (m.flow.read(slot).flags & Flag.Absent) slot.isLate = true;
          write(m.flow, slot, stored.type);
        }
        return m.apply({ is: "storeAt", slots }, UNDEFINED, part, usable, stored);
      },
      other: () => m.fail("only an object can be given a property"),
    }),
  );
}

export function hasKeyed(m: Machine, object: Term, key: Term, isOwn: boolean): Term {
  const name = onlyString(key.type);
  if (name !== undefined && indexOfKey(name) === undefined) {
    const cases = byShapes(
      object.type.shapes,
      (shape) => shape,
      (part, shape) => hasProperty(m, part, shape, name, isOwn),
    );
    return m.split(object, [...cases, [withoutShapes(object.type), () => constant(m, false)]]);
  }
  return dispatch(m, object, key, {
    element: (array, index) =>
      m.choose(
        isInRange(m, array, index),
        () =>
          array.type.shapes.some((shape) => showsHoles(m, shape))
            ? callLibrary(m, "isFilled", array, index)
            : constant(m, true),
        () => constant(m, false),
      ),
    named: (part, shape, known) => hasProperty(m, part, shape, known, isOwn),
    keyed: (part, shape, usable) => {
      m.flow.change(shape, { isInspected: true });
      return m.apply({ is: "contains", slots: slotsFor(m, shape, usable).slots }, BOOLEAN, part, usable);
    },
    other: () => constant(m, false),
  });
}

export function deleteKeyed(m: Machine, object: Term, key: Term): Term {
  return dispatch(m, object, key, {
    element: (array, index) => (
      m.choose(
        isInRange(m, array, index),
        () =>
          array.type.shapes.every(({ numbers, isFixed }) => numbers === "javascript" && !isFixed)
            ? callLibrary(m, "makeHole", array, index)
            : setElement(m, array, index, m.constant(UNDEFINED)),
        () => m.constant(UNDEFINED),
      ),
      constant(m, true)
    ),
    named: (part, shape, name) => deleteProperty(m, part, shape, name),
    keyed: (part, shape, usable) => {
      const { slots } = slotsFor(m, shape, usable);
      for (const slot of slots) markDeleted(m, slot);
      return m.apply({ is: "remove", slots }, constantType(true), part, usable);
    },
    other: () => constant(m, true),
  });
}

/** Stores a value of the type that is there already, which the analysis then need not hear of. */
export function replaceKeyed(m: Machine, object: Term, key: Term, value: Term): Term {
  return dispatch(m, object, key, {
    element: (array, index) =>
      m.apply({ is: "setElement", isChecked: false, isTrusted: true }, UNDEFINED, array, index, value),
    named: (part, shape, name) =>
      shape.slots.has(name)
        ? m.apply({ is: "store", slots: [shape.slots.get(name)!], isTrusted: true }, UNDEFINED, part, value)
        : m.constant(UNDEFINED),
    keyed: (part, shape, usable) =>
      m.apply(
        { is: "storeAt", slots: slotsFor(m, shape, usable).slots, isTrusted: true },
        UNDEFINED,
        part,
        usable,
        value,
      ),
    other: () => m.constant(UNDEFINED),
  });
}
