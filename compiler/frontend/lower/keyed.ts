// Properties whose names are values. The slots of the shape are tried one by one, and then its table if it has one.
import type { LeftOut } from "../flow/machine.ts";
import type { Shape, Slot } from "../flow/model.ts";
import { listedKeys } from "../flow/members.ts";
import { exactly, isWithin, MAX_I32 } from "../flow/numbers.ts";
import {
  ANY_STRING,
  BOOLEAN,
  booleanType,
  constantType,
  Flag,
  flagType,
  isNever,
  STRINGS,
  type Type,
  withoutFlags,
} from "../flow/types.ts";
import { newBlock } from "../typed/code.ts";
import { binary, i32, unary } from "../typed/expressions.ts";
import type { Expression } from "../typed/typed.ts";
import { lowerOrder } from "./order.ts";
import { choose, equals, merge, split } from "./choices.ts";
import { DONE, loadSlots, namedKey, read, readTable, storeSlots, tableOf, writeTable } from "./memory.ts";
import { asIndex, numberConstant, numberText } from "./numbers.ts";
import { callHelper, operand, type Operand, type Site, UNREACHED } from "./site.ts";
import { bitsOf, convert, hasFlags } from "./values.ts";

/** Tells std/table.ts to find out whether the text is a number. */
const UNKNOWN = -2;

function tableKey(s: Site, key: Operand): Expression[] {
  const { numbers } = key.type;
  if (!numbers) return [bitsOf(s, key), i32(UNKNOWN)];
  if (isWithin(numbers, 0, MAX_I32)) return [i32(0), key.code!];
  const index = s.code.hold(asIndex(s, key));
  const isIndex = s.code.hold(binary("ltUnsigned", index, 2 ** 29));
  return [
    s.code.choose(
      isIndex,
      () => i32(0),
      () => numberText(s, key),
    ),
    s.code.choose(
      isIndex,
      () => index,
      () => i32(UNKNOWN),
    ),
  ];
}

/** Runs `named` for the slot that the key names, `inTable` for any other if there is a table, and otherwise `missing`. */
function byKey(
  s: Site,
  object: Operand,
  key: Operand,
  slots: readonly Slot[],
  named: (slot: Slot) => Operand,
  inTable: (key: Expression[]) => Operand,
  missing: () => Operand,
): Operand {
  const { layouts } = s.context;
  const hasTable = layouts.of(object.type.shapes[0]).table !== undefined;
  const fixed = slots.filter((slot) => !layouts.isInTable(slot));
  const { numbers, flags, strings } = key.type;
  const isClosed = fixed.length === (numbers ? numbers.high - numbers.low + 1 : flags & STRINGS ? -1 : strings.length);
  const blocks = fixed.map(newBlock);
  fixed.forEach((slot, index) => {
    const name = Number(slot.key);
    const test = (): Expression =>
      numbers
        ? lowerOrder(s, "===", undefined, key, numberConstant(name, exactly("number", name)))
        : equals(s, key, { type: constantType(slot.key), code: undefined });
    s.code.leaveIf(isClosed && index === fixed.length - 1 ? i32(1) : test(), blocks[index]);
  });
  const otherwise = (): Operand => (isClosed ? UNREACHED : hasTable ? inTable(tableKey(s, key)) : missing());
  return merge(
    s,
    [[s.code.block, otherwise], ...fixed.map((slot, index) => [blocks[index], () => named(slot)] as const)],
    true,
  );
}

export function lookUp(s: Site, slots: readonly Slot[], object: Operand, key: Operand, type: Type): Operand {
  const named = (slot: Slot): Operand => (isNever(slot.type) ? UNREACHED : loadSlots(s, [slot], object, type));
  return byKey(
    s,
    object,
    key,
    slots,
    named,
    (name) => readTable(s, object, name, type),
    () => convert(s, DONE, type),
  );
}

export function storeAt(
  s: Site,
  slots: readonly Slot[],
  object: Operand,
  key: Operand,
  value: Operand,
  isTrusted = false,
): Operand {
  const own = (): Type => s.context.layouts.of(object.type.shapes[0]).table!.storage.type;
  return byKey(
    s,
    object,
    key,
    slots,
    (slot) => storeSlots(s, [slot], object, value, isTrusted),
    (name) => writeTable(s, object, name, own(), value, isTrusted),
    () => DONE,
  );
}

function isPresent(s: Site, object: Operand, slot: Slot): Expression {
  return slot.type.flags & Flag.Absent
    ? unary("eqz", hasFlags(loadSlots(s, [slot], object, slot.type), Flag.Absent))
    : i32(1);
}

export function contains(s: Site, slots: readonly Slot[], object: Operand, key: Operand): Operand {
  const inTable = (name: Expression[]): Operand =>
    operand(s, BOOLEAN, binary("ne", callHelper(s, "tableFind", tableOf(s, object), ...name), 0));
  return byKey(
    s,
    object,
    key,
    slots,
    (slot) => operand(s, BOOLEAN, isPresent(s, object, slot)),
    inTable,
    () => ({ type: booleanType(false), code: undefined }),
  );
}

export function remove(s: Site, slots: readonly Slot[], object: Operand, key: Operand): Operand {
  storeAt(s, slots, object, key, { type: flagType(Flag.Absent), code: undefined });
  return { type: booleanType(true), code: undefined };
}

/** The keys that are not in the table, which come before those that are. */
function fixedKeys(s: Site, shape: Shape): string[] {
  return listedKeys(s.context.flow, shape).filter(
    (name) => !shape.slots.has(name) || !s.context.layouts.isInTable(shape.slots.get(name)!),
  );
}

export function keyCount(s: Site, shape: Shape, object: Operand): Expression {
  const count = i32(fixedKeys(s, shape).length);
  return s.context.layouts.of(shape).table
    ? binary("add", callHelper(s, "tableLength", tableOf(s, object)), count)
    : count;
}

/** Gives `undefined` for a property that the object lacks. */
export function keyAt(s: Site, shape: Shape, object: Operand, index: Expression, type: Type): Operand {
  const names = fixedKeys(s, shape);
  const blocks = [...names, ""].map(newBlock);
  s.code.exit({ op: "switch", value: index }, ...blocks);
  const named = (name: string): Operand => {
    const slot = shape.slots.get(name);
    return choose(
      s,
      slot ? isPresent(s, object, slot) : i32(1),
      () => ({ type: constantType(name), code: undefined }),
      () => DONE,
    );
  };
  const inTable = (): Operand => {
    if (!s.context.layouts.of(shape).table) return DONE;
    return convert(
      s,
      operand(
        s,
        flagType(Flag.Computed | Flag.Undefined),
        callHelper(s, "tableKey", tableOf(s, object), binary("sub", index, names.length)),
      ),
      type,
    );
  };
  return merge(
    s,
    blocks.map((block, at) => [block, () => (at < names.length ? named(names[at]) : inTable())]),
    true,
  );
}

/** Copies the properties in their order, if both objects have a table. Gives whether it has. */
export function copyTable(s: Site, target: Operand, source: Operand, { except, replaced }: LeftOut): boolean {
  const { layouts } = s.context;
  const [[into], [from]] = [target.type.shapes, source.type.shapes];
  const { table } = layouts.of(from);
  if (!table || !layouts.of(into).table) return false;
  const slots = listedKeys(s.context.flow, into).flatMap((name) => into.slots.get(name) ?? []);
  // The target has no room for the values of these keys.
  const passOver = (name: string): Operand => {
    if (replaced.includes(name)) callHelper(s, "tableInsert", tableOf(s, target), ...namedKey(s, name));
    return DONE;
  };
  const special = [...except, ...replaced];
  const textOf = (name: string): Operand => ({ type: constantType(name), code: undefined });
  for (const slot of fixedKeys(s, from).flatMap((name) => from.slots.get(name) ?? [])) {
    const value = loadSlots(s, [slot], source, slot.type);
    const store = (part: Operand): Operand =>
      special.includes(slot.key) ? passOver(slot.key) : storeAt(s, slots, target, textOf(slot.key), part);
    split(s, value, [
      [withoutFlags(value.type, Flag.Absent), store],
      [flagType(value.type.flags & Flag.Absent), () => DONE],
    ]);
  }
  if (isNever(table.storage.type)) return true;
  const entries = tableOf(s, source);
  s.code.count(i32(0), callHelper(s, "tableLength", entries), (index) => {
    const key = { type: ANY_STRING, code: callHelper(s, "tableKey", entries, index) };
    const copy = ([name, ...rest]: readonly string[]): Operand =>
      name === undefined
        ? storeAt(s, slots, target, key, read(s, table.storage, callHelper(s, "tableCell", entries, index), 0))
        : choose(
            s,
            equals(s, key, textOf(name)),
            () => passOver(name),
            () => copy(rest),
          );
    s.code.when(key.code, () => copy(special));
  });
  return true;
}
