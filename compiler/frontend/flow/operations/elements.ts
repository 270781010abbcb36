// Array literals, and reading and writing elements.
import { elementOf, membersOf } from "../../graph/declared.ts";
import type { ElementUse, Value } from "../../graph/graph.ts";
import { hidden } from "../../graph/keys.ts";
import type { Machine, Term } from "../machine.ts";
import type { Shape } from "../model.ts";
import { isInstance } from "../narrowing.ts";
import { converted, exactly, isWithin, onlyValue } from "../numbers.ts";
import { arrayShape, bindingsKey, LENGTH, standardClass, typeOfDeclared } from "../shapes.ts";
import { markSlot, newSlot, statedKind, write } from "../slots.ts";
import {
  booleanType,
  Flag,
  hasStrings,
  isNever,
  isNumbers,
  joinAll,
  numbersType,
  shapesType,
  type Type,
  UNDEFINED,
  withNumbers,
} from "../types.ts";
import { callLibrary, invoke } from "./calls.ts";
import { byShapes, originOf, resolve } from "./common.ts";
import { coerce, convert } from "./conversions.ts";

/** The elements of a literal up to this long are told apart. */
const MOST_ITEMS = 8;

export function arrayLiteral(m: Machine, value: Value<"array">, given: readonly Term[]): Term {
  const { flow } = m;
  const declared = value.declared && resolve(m, value.declared);
  const isFixed =
    declared !== undefined && membersOf(declared).some((member) => member.is === "array" && member.isFixed);
  const key = `${flow.idOf(value.site)} ${m.instance.context.id} ${declared?.is === "tuple" ? declared.key : ""}`;
  const parts = { declared, isTuple: value.isTuple && given.length > 0, isFixed, allowsGaps: true };
  const shape = arrayShape(
    flow,
    key,
    standardClass(flow, "Array"),
    elementOf(declared),
    { ...originOf(m), site: value.site },
    parts,
  );
  const values = given.map((term, index) => {
    const wanted = elementOf(declared, index);
    return wanted ? coerce(m, term, wanted, "store") : term;
  });
  const lengths = flow.read(shape.length!).numbers;
  if (!lengths && values.length <= MOST_ITEMS) {
    for (let index = 0; index < values.length; index++)
      shape.items.push(
        newSlot(flow, shape, `${index}`, elementOf(declared, index), shape.isTuple! && shape.numbers === "integer"),
      );
    for (const mark of shape.marks.values())
      shape.items.forEach((item, index) => markSlot(flow, item, elementOf(mark.declared, index), mark.isArgument));
  }
  shape.items.forEach((item, index) => values[index] && write(flow, item, values[index].type));
  const types = values.map(({ type }, index) =>
    shape.isTuple && shape.items[index] ? flow.read(shape.items[index]) : type,
  );
  write(flow, shape.elements!, joinAll(types, shape.isTuple));
  if (types.some(({ flags }) => flags & Flag.Undefined)) flow.change(shape, { holdsUndefined: true });
  write(flow, shape.length!, numbersType(exactly("i32", values.length)));
  return m.apply({ is: "list", shape }, shapesType([shape]), ...values);
}

/** A new array of std/'s, for each context and class. */
export function newArrayShape(
  m: Machine,
  owner: Shape,
  element: Parameters<typeof arrayShape>[3],
  parts: Partial<Shape> = {},
): Shape {
  return arrayShape(
    m.flow,
    `${m.flow.idOf(m.value)} ${m.instance.context.id} ${bindingsKey(m.instance.types)}`,
    owner,
    element,
    originOf(m),
    parts,
  );
}

export function isInRange(m: Machine, array: Term, index: Term): Term {
  const lengths = joinAll(array.type.shapes.map(({ length }) => m.flow.read(length!))).numbers;
  const { numbers } = index.type;
  if (!lengths || !numbers) return m.constant(booleanType(false, false));
  const type = booleanType(
    numbers.high >= 0 && numbers.low < lengths.high && lengths.high > 0,
    !isWithin(numbers, 0, lengths.low - 1),
  );
  return type.flags === (Flag.True | Flag.False) ? m.apply({ is: "inRange" }, type, array, index) : m.constant(type);
}

function itemOf({ type }: Term): number | undefined {
  return type.numbers && onlyValue(type.numbers);
}

function elementType({ flow }: Machine, shape: Shape, item: number | undefined): Type {
  const all = flow.read(shape.elements!);
  const slot = item === undefined ? undefined : shape.items[item];
  if (!slot) return all;
  const own = flow.read(slot);
  return own.numbers && all.numbers && !shape.isTuple
    ? withNumbers(own, converted(own.numbers, all.numbers.kind))
    : own;
}

/** Whether reading past the end has to give `undefined`, or can stop the game. */
function mayBeMissing(m: Machine, shapes: readonly Shape[], type: Type, use: ElementUse): boolean {
  const mayBeText = (it: Type): boolean => hasStrings(it) || it.shapes.length > 0;
  if (use.is === "added") return mayBeText(type) || mayBeText(m.typeOf(use.partner));
  // One swap would otherwise give all the numbers of an array a tag.
  if (use.is === "stored" && isNumbers(type) && m.typeOf(use.target).shapes.every((shape) => shapes.includes(shape)))
    return false;
  if ((use.is !== "kept" && use.is !== "stored") || m.value.isUnchecked) return use.is === "tested";
  // JavaScript has no StaticArray, so no code counts on what lies past the end of one.
  if (shapes.every((shape) => isInstance(m.flow.watch(shape), standardClass(m.flow, "StaticArray")))) return false;
  const isOfMachineType = shapes.every(({ elements }) => (statedKind(elements!) ?? "number") !== "number");
  return m.instance.graph.fn.file.origin === "user"
    ? m.checks || !isOfMachineType
    : m.instance.graph.fn.file.origin === "standard";
}

export function getElement(m: Machine, array: Term, index: Term, use: ElementUse): Term {
  if (isNever(index.type)) return index;
  const { shapes } = array.type;
  const type = joinAll(
    shapes.map((shape) => elementType(m, shape, itemOf(index))),
    m.instance.graph.reflects,
  );
  const isWidened =
    type.numbers?.kind === "f32" &&
    m.instance.numbers === "javascript" &&
    shapes.some(({ name }) => name === "Float32Array");
  const read = (isChecked: boolean): Term => {
    const element = m.apply({ is: "element", isChecked }, type, array, index);
    return isWidened ? convert(m, element, "number") : element;
  };
  if (use.is === "proven") return read(false);
  const isGuarded =
    use.guard === "holds" || (use.guard !== undefined && shapes.every((shape) => !m.flow.watch(shape).isShrunk));
  if (!(isGuarded && isWithin(index.type.numbers!, 0, Infinity)) && mayBeMissing(m, shapes, type, use))
    return m.choose(
      isInRange(m, array, index),
      () => read(false),
      () => m.constant(UNDEFINED),
    );
  const lengths = joinAll(shapes.map(({ length }) => m.flow.read(length!))).numbers;
  return read(!lengths || !isWithin(index.type.numbers!, 0, lengths.low - 1));
}

/** Stores where there is an element already. */
export function storeElement(m: Machine, array: Term, index: Term, given: Term, isChecked: boolean): Term {
  const item = itemOf(index);
  const declaredOf = (shape: Shape) =>
    shape.isTuple && item !== undefined ? shape.items[item]?.declared : shape.elements!.declared;
  const keyOf = (shape: Shape): string =>
    shape.name === "Uint8ClampedArray" ? shape.name : (declaredOf(shape)?.key ?? "");
  const store = (part: Term, key: string): Term => {
    const declared = declaredOf(part.type.shapes[0]);
    const clamped = key === "Uint8ClampedArray" ? callLibrary(m, "clampedByte", given) : given;
    const value = declared ? coerce(m, clamped, declared, "store") : clamped;
    for (const shape of part.type.shapes) {
      addElements(m, shape, value.type, item);
      if (value.type.flags & Flag.Undefined) m.flow.change(shape, { holdsUndefined: true });
    }
    return m.apply({ is: "setElement", isChecked, item }, UNDEFINED, part, index, value);
  };
  return m.split(array, byShapes(array.type.shapes, keyOf, store));
}

export function addElements({ flow }: Machine, shape: Shape, type: Type, item?: number): void {
  shape.hasIdentity = true;
  const items = shape.items.filter((_, index) => item === undefined || index === item);
  for (const slot of items) write(flow, slot, type);
  write(flow, shape.elements!, shape.isTuple && item !== undefined && items.length > 0 ? flow.read(items[0]) : type);
  if (shape.isTuple && item === undefined) for (const slot of items) write(flow, shape.elements!, flow.read(slot));
}

/** Notes that `type` is put where the array has nothing. */
export function addHoles(m: Machine, shape: Shape, type: Type): void {
  addElements(m, shape, type);
  if (type.flags & Flag.Undefined && shape.numbers === "javascript") m.flow.change(shape, { hasHoles: true });
}

/** Whether every `undefined` in the array is a hole. */
export function showsHoles({ flow }: Machine, shape: Shape): boolean {
  return flow.watch(shape).hasHoles === true && !shape.holdsUndefined;
}

export function markResized({ flow }: Machine, shape: Shape): void {
  flow.change(shape, { isResized: true, isFixed: false, hasIdentity: true });
  write(flow, shape.length!, LENGTH);
}

/** What fills a gap: zero among numbers of a machine type, or of any under `integer`, and otherwise `undefined`. */
export function blankElement({ flow }: Pick<Machine, "flow">, shape: Shape): Type {
  const elements = shape.elements!;
  const type = flow.read(elements);
  const kind = statedKind(elements);
  const hasRoomForUndefined =
    (elements.declared && membersOf(elements.declared).length > 1) || type.flags & Flag.Undefined;
  const isZeroed =
    !hasRoomForUndefined && (shape.numbers === "integer" || shape.isFixed || (kind ?? "number") !== "number");
  const { declared } = elements;
  if (isZeroed && (kind || type.numbers)) return numbersType(exactly(kind ?? type.numbers!.kind, 0));
  if (isZeroed && (declared?.is === "boolean" || type.flags & (Flag.True | Flag.False))) return booleanType(false);
  const isValue = declared?.is === "class" && flow.context.classes.of(declared.node).isUnmanaged;
  return isValue ? typeOfDeclared(flow, declared) : UNDEFINED;
}

export function setElement(m: Machine, array: Term, index: Term, value: Term): Term {
  const { flow } = m;
  const { numbers } = index.type;
  // After `a[i] += 1` has read the element, it is there.
  const [object, key] = m.value.args;
  const wasRead = object.users.some(
    (user) =>
      user.op === "getIndex" &&
      user.block === m.value.block &&
      user.id < m.value.id &&
      user.args[0] === object &&
      user.args[1] === key &&
      !(m.typeOf(user).flags & Flag.Undefined),
  );
  const wayOf = (shape: Shape): string => {
    const lengths = flow.read(shape.length!).numbers;
    if (numbers && lengths && isWithin(numbers, 0, lengths.low - 1)) return "plain";
    return flow.watch(shape).isFixed || wasRead || m.value.isUnchecked ? "checked" : "growing";
  };
  const ways = new Set(array.type.shapes.map(wayOf));
  if (!ways.has("growing")) return storeElement(m, array, index, value, ways.has("checked"));
  const store = (part: Term, isFixed: boolean): Term => {
    if (isFixed) return storeElement(m, part, index, value, true);
    // The gap is filled according to what the array holds, so that comes first.
    for (const shape of part.type.shapes) addElements(m, shape, value.type, itemOf(index));
    const made = m.choose(
      isInRange(m, part, index),
      () => m.constant(UNDEFINED),
      () => invoke(m, part, hidden("reach"), { list: [index] }),
    );
    return isNever(made.type) ? made : storeElement(m, part, index, value, false);
  };
  return m.split(
    array,
    byShapes(array.type.shapes, (shape) => shape.isFixed === true, store),
  );
}
