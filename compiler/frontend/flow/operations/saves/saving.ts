// The code that writes each kind of value to a save. It only reads the game's objects, so it changes nothing about them.
import { hidden } from "../../../graph/keys.ts";
import { bytesOf, FRACTION_BITS, isInteger } from "../../../graph/kinds.ts";
import type { Machine, Term } from "../../machine.ts";
import type { Shape, Slot } from "../../model.ts";
import { fullRange, outwardFormOf } from "../../numbers.ts";
import { statedKind } from "../../slots.ts";
import { BOOLEANS, Flag, flagType, isNever, isNumbers, numbersType, stringsOf, UNDEFINED } from "../../types.ts";
import { constant, eachShape, integer, withoutShapes } from "../common.ts";
import { getElement } from "../elements.ts";
import { getKeyed } from "../keyed.ts";
import { asRead, getProperty } from "../properties.ts";
import { noteSaved, noteSavedRoot } from "./offers.ts";
import { leadingPlainSlots, packingOf, plainPackingOf } from "./plain.ts";
import {
  ask,
  classNameOf,
  fieldNamesOf,
  fractionBitsOf,
  obstacleIn,
  retyped,
  slotsOf,
  sortOf,
  step,
  subjectOf,
  textsOf,
} from "./steps.ts";

function wordOf(m: Machine, value: Term, kind: "i32" | "u32" = "i32"): Term {
  return retyped(m, value, numbersType(fullRange(kind)));
}

function saveNumber(m: Machine, saver: Term, value: Term): Term {
  const numbers = value.type.numbers!;
  const form = outwardFormOf(numbers);
  if (form === "fixed") return ask(m, saver, "writeFixed", wordOf(m, value), integer(m, FRACTION_BITS));
  if (form === "int" || form === "long")
    return ask(m, saver, numbers.kind === "u64" ? "writeUnsigned" : "writeInteger", value);
  return ask(m, saver, form === "f32" ? "writeF32" : "writeF64", value);
}

function saveShape(m: Machine, saver: Term, value: Term, shape: Shape): Term {
  const { flow } = m;
  const sort = sortOf(shape);
  if (sort === "value") {
    const bits = fractionBitsOf(shape);
    return bits === undefined
      ? ask(m, saver, "writeInteger", wordOf(m, value, "u32"))
      : ask(m, saver, "writeFixed", wordOf(m, value), integer(m, bits));
  }
  if (sort === "Map" || sort === "Set") {
    const part = (name: string): Term => getProperty(m, value, hidden(name));
    const values = sort === "Map" ? part("valueList") : m.constant(UNDEFINED);
    return step(m, saver, "collection", shape, part("keyList"), values, part("serials"), part("size"));
  }
  if (sort === "array") {
    const kind = statedKind(shape.elements!);
    return kind && isInteger(kind) && bytesOf(kind) < 4 && isNumbers(flow.read(shape.elements!))
      ? step(m, saver, "packedArray", shape, value, integer(m, packingOf(kind)))
      : step(m, saver, "array", shape, value);
  }
  const names = [classNameOf(shape), ...(flow.watch(shape).others ? [] : fieldNamesOf(flow, shape))];
  return step(m, saver, shape.others ? "dictionary" : "object", shape, value, constant(m, textsOf(names)));
}

function saveValue(m: Machine, saver: Term, value: Term, slot: Slot | undefined): Term {
  const { type } = value;
  const obstacle = obstacleIn(type, slot);
  if (obstacle) return m.refuse(obstacle);
  m.split(value, [
    [flagType(type.flags & Flag.Undefined), () => ask(m, saver, "writeUndefined")],
    [flagType(type.flags & Flag.Null), () => ask(m, saver, "writeNull")],
    [flagType(type.flags & BOOLEANS), (part) => ask(m, saver, "writeBoolean", part)],
    [stringsOf(type), (part) => ask(m, saver, "writeString", part)],
    [numbersType(type.numbers), (part) => saveNumber(m, saver, part)],
    ...eachShape(type.shapes, (part, shape) => saveShape(m, saver, part, shape)),
  ]);
  return m.constant(UNDEFINED);
}

export function readSlot(m: Machine, object: Term, slot: Slot): Term {
  const type = asRead(m.flow.read(slot));
  return isNever(type) ? m.constant(UNDEFINED) : m.apply({ is: "load", slots: [slot] }, type, object);
}

function readElement(m: Machine, list: Term, index: Term): Term {
  const { shapes } = list.type;
  for (const { elements, items } of shapes) for (const slot of [elements!, ...items]) noteSaved(m.flow, slot);
  const isEmpty = shapes.every(({ elements }) => isNever(m.flow.read(elements!)));
  return isEmpty ? m.constant(UNDEFINED) : getElement(m, list, index, { is: "proven" });
}

function savePlain(m: Machine, saver: Term, value: Term, packing: number): Term {
  const { numbers, shapes } = value.type;
  if (!numbers && shapes.length === 0) return ask(m, saver, "writePlainBoolean", value);
  if (packing === packingOf("number")) return ask(m, saver, "writePlainF64", value);
  if (numbers?.kind === "number") return ask(m, saver, "writePlainWord", value);
  const isBits = !numbers || numbers.kind === "fx32" || numbers.kind === "f32";
  return ask(m, saver, "writePlain", isBits ? wordOf(m, value) : value, integer(m, packing & 15));
}

function saveRoot(m: Machine, saver: Term, data: Term, shape: Shape): Term {
  const { flow } = m;
  if (shape.elements && plainPackingOf(flow, shape.elements) !== undefined)
    return step(m, saver, "plainArray", shape, data);
  saveValue(m, saver, data, undefined);
  const slots = sortOf(shape) === "object" && !shape.others ? leadingPlainSlots(flow, shape) : [];
  if (slots.length === 0 || slots.length < shape.slots.size) return m.constant(UNDEFINED);
  return step(m, saver, "plainObject", shape, data);
}

/** The intrinsics of sdk/save/intrinsics.ts whose names start with `save`. */
export function saving(m: Machine, name: string, [saver, object, key]: readonly Term[]): Term {
  const { flow } = m;
  const shape = subjectOf(m);
  switch (name) {
    case "saveRoot":
      noteSavedRoot(flow, object.type);
      m.split(object, [
        ...eachShape(object.type.shapes, (part, root) => saveRoot(m, saver, part, root)),
        [withoutShapes(object.type), () => m.fail("only an object or an array can be saved")],
      ]);
      break;
    case "saveFields":
      for (const slot of slotsOf(flow, shape)) {
        noteSaved(flow, slot);
        saveValue(m, saver, readSlot(m, object, slot), slot);
      }
      break;
    case "saveProperty":
      for (const slot of [...slotsOf(flow, shape), shape.others!]) noteSaved(flow, slot);
      return saveValue(m, saver, getKeyed(m, object, key, { is: "tested" }), shape.others);
    case "saveElement":
      return saveValue(m, saver, readElement(m, object, key), object.type.shapes[0].elements);
    case "savePlainFields":
      for (const slot of leadingPlainSlots(flow, shape))
        savePlain(m, saver, readSlot(m, object, slot), plainPackingOf(flow, slot)!);
      break;
    default: {
      const value = readElement(m, object, key);
      const packing = plainPackingOf(flow, shape.elements!);
      if (packing !== undefined && value.type !== UNDEFINED) savePlain(m, saver, value, packing);
    }
  }
  return m.constant(UNDEFINED);
}
