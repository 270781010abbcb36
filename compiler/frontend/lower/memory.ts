// Objects: making them, and reading and writing their slots.
import { addTo } from "../../../support/lists.ts";
import type { Shape, Slot } from "../flow/model.ts";
import { fullRange, onlyValue } from "../flow/numbers.ts";
import { startRoot } from "../flow/roots.ts";
import { Flag, flagType, isConstant, isNever, shapesType, type Type, UNDEFINED, withNumbers } from "../flow/types.ts";
import { indexOfKey, PARENT } from "../graph/keys.ts";
import { isInteger } from "../graph/kinds.ts";
import type { Storage } from "../layout/layouts.ts";
import { representationOf } from "../layout/representation.ts";
import { address, i32, isStatic } from "../typed/expressions.ts";
import type { Datum, Expression } from "../typed/typed.ts";
import { type Arm, choose, split } from "./choices.ts";
import { numberConstant } from "./numbers.ts";
import { allocate, callHelper, type Operand, type Site, UNREACHED } from "./site.ts";
import { addressOf, coerce, convert } from "./values.ts";

export const DONE: Operand = { type: UNDEFINED, code: undefined };

export function read(s: Site, storage: Storage, base: Expression, offset: number): Operand {
  const { type, representation, bytes, alias, isSigned } = storage;
  const { word } = representation;
  return {
    type,
    code: word && s.code.load(word, { address: base, offset, bytes, alias, alignment: Math.min(bytes, 4) }, isSigned),
  };
}

/** `value` in the representation of the storage, after what a store to a place of type `own` does to it. */
export function stored(
  s: Site,
  storage: Storage,
  own: Type,
  value: Operand,
  isTrusted = false,
): Expression | undefined {
  return convert(s, isTrusted ? value : coerce(s, value, own), storage.type).code;
}

export function write(
  s: Site,
  { bytes, alias }: Storage,
  base: Expression,
  offset: number,
  value: Expression | undefined,
): void {
  if (value) s.code.store({ address: base, offset, bytes, alias, alignment: Math.min(bytes, 4) }, value);
}

/** Groups the shapes of an object by what `keyOf` gives, and runs the code for each group. */
export function byLayout(
  s: Site,
  object: Operand,
  keyOf: (shape: Shape, index: number) => string,
  run: (part: Operand, indices: number[]) => Operand,
): Operand {
  const { shapes } = object.type;
  const groups = new Map<string, number[]>();
  shapes.forEach((shape, index) => {
    const key = keyOf(shape, index);
    addTo(groups, key, index);
  });
  return split(
    s,
    object,
    [...groups.values()].map((indices): Arm => [
      shapesType(indices.map((index) => shapes[index])),
      (part) => run(part, indices),
    ]),
  );
}

function placeKey({ context: { layouts } }: Site, shape: Shape, slot: Slot): string {
  const isOwn = slot.shape === shape && !shape.isStatic && !layouts.isInTable(slot);
  return isOwn
    ? `${layouts.of(shape).offsets.get(slot)} ${layouts.storageOf(slot).key} ${slot.type.numbers?.kind}`
    : `${slot.id} ${slot.shape!.isStatic ? "" : shape.id}`;
}

/** The address of the object that has the slot, which for a class may be an ancestor. */
function holderOf(s: Site, object: Operand, slot: Slot): Expression {
  const [shape] = object.type.shapes;
  if (shape.kind !== "class" || shape === slot.shape) return addressOf(s, object);
  const parent = shape.slots.get(PARENT)!;
  return holderOf(s, loadSlots(s, [parent], object, parent.type), slot);
}

/** The table of an object that has one. */
export function tableOf(s: Site, object: Operand): Expression {
  const { table } = s.context.layouts.of(object.type.shapes[0]);
  return s.code.load("i32", {
    address: addressOf(s, object),
    offset: table!.offset,
    bytes: 4,
    alias: s.context.layouts.alias("table"),
  });
}

/** A key as std/table.ts takes it: its text, and its number or -1. */
export function namedKey(s: Site, name: string): Expression[] {
  return [s.context.string(name), i32(indexOfKey(name) ?? -1)];
}

/** `type` has `undefined` or absent for what is not there. */
export function readTable(s: Site, object: Operand, key: readonly Expression[], type: Type): Operand {
  const { storage } = s.context.layouts.of(object.type.shapes[0]).table!;
  const cell = callHelper(s, "tableFind", tableOf(s, object), ...key);
  const missing = type.flags & (Flag.Absent | Flag.Undefined);
  const found = (): Operand => (isNever(storage.type) ? UNREACHED : convert(s, read(s, storage, cell, 0), type));
  return missing
    ? choose(s, cell, found, () =>
        convert(s, { type: flagType(missing & Flag.Absent || missing), code: undefined }, type),
      )
    : found();
}

export function writeTable(
  s: Site,
  object: Operand,
  key: readonly Expression[],
  own: Type,
  value: Operand,
  isTrusted = false,
): Operand {
  const { storage } = s.context.layouts.of(object.type.shapes[0]).table!;
  if (value.type.flags === Flag.Absent) callHelper(s, "tableRemove", tableOf(s, object), ...key);
  else {
    const code = stored(s, storage, own, value, isTrusted);
    write(s, storage, callHelper(s, "tableInsert", tableOf(s, object), ...key), 0, code && s.code.hold(code));
  }
  return DONE;
}

/** A global, or a property of a function or class of which there is just one. */
function globalOf(s: Site, slot: Slot): Datum {
  const { context } = s;
  const datum = context.global(slot);
  const initializer = slot.variable?.initializer;
  if (initializer) {
    const needed = context.initializers.get(s.code.fn) ?? new Set();
    context.initializers.set(s.code.fn, needed.add(context.functionFor(startRoot(context.flow, initializer))));
  }
  const blank = blankOf(s, slot);
  if (blank && datum.parts.length === 0)
    datum.parts.push({ offset: 0, bytes: context.layouts.storageOf(slot).bytes, value: blank });
  return datum;
}

/** What stands for a property that is absent, unless zeros do. */
function blankOf(s: Site, slot: Slot): Expression | undefined {
  if (!(slot.type.flags & Flag.Absent)) return undefined;
  const { code } = convert(s, { type: flagType(Flag.Absent), code: undefined }, s.context.layouts.storageOf(slot).type);
  return code?.op === "constant" && !code.value ? undefined : code;
}

function loadGlobal(s: Site, slot: Slot, type: Type): Operand {
  const only =
    slot.variable?.isConstant && representationOf(type).is === "number" && !type.flags
      ? onlyValue(type.numbers!)
      : undefined;
  if (only !== undefined) return numberConstant(only, type.numbers!);
  return isConstant(type)
    ? { type, code: undefined }
    : convert(s, read(s, s.context.layouts.storageOf(slot), address(globalOf(s, slot).name), 0), type);
}

/** With `isFirst`, this is the declaration of the global, and a constant can be there from the start. */
export function storeGlobal(s: Site, slot: Slot, value: Operand, isFirst: boolean): Operand {
  const storage = s.context.layouts.storageOf(slot);
  const code = stored(s, storage, slot.type, value);
  if (!code) return DONE;
  const datum = globalOf(s, slot);
  if (isFirst && s.runsOnce && isStatic(code))
    datum.parts.splice(0, 1, { offset: 0, bytes: storage.bytes, value: code });
  else write(s, storage, address(datum.name), 0, code);
  return DONE;
}

export function loadSlots(s: Site, slots: readonly Slot[], object: Operand | undefined, type: Type): Operand {
  const { layouts } = s.context;
  if (!object) return loadGlobal(s, slots[0], type);
  if (isConstant(type)) return { type, code: undefined };
  const load = (part: Operand, [index]: number[]): Operand => {
    const slot = slots[index];
    if (slot.shape!.isStatic) return convert(s, loadGlobal(s, slot, layouts.storageOf(slot).type), type);
    if (layouts.isInTable(slot)) return readTable(s, part, namedKey(s, slot.key), type);
    return convert(
      s,
      read(s, layouts.storageOf(slot), holderOf(s, part, slot), layouts.of(slot.shape!).offsets.get(slot)!),
      type,
    );
  };
  return byLayout(s, object, (shape, index) => placeKey(s, shape, slots[index]), load);
}

/** The type that a value takes in any of some slots, which are stored alike and have one kind of number. */
export function ownType(slots: readonly Slot[], { type }: Storage): Type {
  const numbers = slots.find((slot) => slot.type.numbers)?.type.numbers;
  const kind = numbers?.kind;
  return slots.length === 1
    ? slots[0].type
    : kind && type.numbers && kind !== type.numbers.kind && isInteger(kind)
      ? withNumbers(type, fullRange(kind))
      : type;
}

export function storeSlots(
  s: Site,
  slots: readonly Slot[],
  object: Operand,
  value: Operand,
  isTrusted = false,
): Operand {
  const { layouts } = s.context;
  const store = (part: Operand, indices: number[]): Operand => {
    const slot = slots[indices[0]];
    const storage = layouts.storageOf(slot);
    if (slot.shape!.isStatic) return storeGlobal(s, slot, value, false);
    if (layouts.isInTable(slot)) return writeTable(s, part, namedKey(s, slot.key), slot.type, value, isTrusted);
    const code = stored(
      s,
      storage,
      ownType(
        indices.map((index) => slots[index]),
        storage,
      ),
      value,
      isTrusted || value.type.flags === Flag.Absent,
    );
    write(s, storage, addressOf(s, part), layouts.of(slot.shape!).offsets.get(slot)!, code);
    return DONE;
  };
  return byLayout(s, object, (shape, index) => placeKey(s, shape, slots[index]), store);
}

/** Whether an object can be static data, where all that it starts with is constant. */
export function canBeStatic(s: Site, shape: Shape): boolean {
  return (
    (s.runsOnce || !shape.hasIdentity) &&
    shape.kind !== "value" &&
    shape.fn?.role.is !== "coroutine" &&
    !s.context.layouts.of(shape).table
  );
}

/** What the slots of a new object start with, other than zeros. */
export function firstParts(
  s: Site,
  shape: Shape,
  given: ReadonlyMap<Slot, Operand>,
): (Datum["parts"][number] & { storage: Storage })[] {
  const { layouts } = s.context;
  return [...layouts.of(shape).offsets].flatMap(([slot, offset]) => {
    const storage = layouts.storageOf(slot);
    const value = given.has(slot) ? stored(s, storage, slot.type, given.get(slot)!) : blankOf(s, slot);
    return value ? [{ offset, bytes: storage.bytes, value: s.code.hold(value), storage }] : [];
  });
}

export function newObject(s: Site, shape: Shape): Expression {
  return allocate(s, { op: "size", type: "i32", shape }, { op: "classId", type: "i32", shape });
}

export function create(s: Site, shape: Shape, slots: readonly Slot[], values: readonly Operand[]): Operand {
  const { layouts } = s.context;
  const type = shapesType([shape]);
  if (shape.isStatic) {
    slots.forEach((slot, index) => storeGlobal(s, slot, values[index], false));
    return { type, code: undefined };
  }
  const layout = layouts.of(shape);
  const parts = firstParts(s, shape, new Map(slots.map((slot, index) => [slot, values[index]])));
  if (canBeStatic(s, shape) && parts.every(({ value }) => isStatic(value))) {
    return {
      type,
      code: address(
        s.context.addDatum({
          name: `${s.name}:${shape.name}`,
          size: layout.size,
          classId: shape,
          constant: !shape.hasIdentity,
          parts,
        }).name,
      ),
    };
  }
  const object = {
    type,
    code: shape.kind === "value" ? callHelper(s, "allocateBlock", i32(layout.size)) : newObject(s, shape),
  };
  for (const { offset, value, storage } of parts) write(s, storage, object.code, offset, value);
  if (layout.table) {
    s.code.store(
      { address: object.code, offset: layout.table.offset, bytes: 4, alias: layouts.alias("table") },
      callHelper(s, "newTable"),
    );
    slots.forEach(
      (slot, index) =>
        layouts.isInTable(slot) && writeTable(s, object, namedKey(s, slot.key), slot.type, values[index]),
    );
  }
  return object;
}

export function copyBytes(s: Site, to: Expression, from: Expression, bytes: Expression): void {
  s.code.call("memory.copy", [to, from, bytes]);
}
