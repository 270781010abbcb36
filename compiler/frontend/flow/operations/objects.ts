// Making objects, closures and classes, and copying properties from one object to another.
import { substitute } from "../../graph/declared.ts";
import type { Value } from "../../graph/graph.ts";
import { CONTENT, isListed, PARENT } from "../../graph/keys.ts";
import { messages } from "../../messages.ts";
import { ts } from "../../sources/syntax.ts";
import type { LeftOut, Machine, Term } from "../machine.ts";
import { listedKeys, symbolKeys } from "../members.ts";
import type { Shape, Slot } from "../model.ts";
import { bindingsKey, classShape, functionShape } from "../shapes.ts";
import { ensureOthers, ensureSlot, newShape, write } from "../slots.ts";
import { BOOLEAN, Flag, flagType, isNever, shapesType, UNDEFINED } from "../types.ts";
import { callLibrary } from "./calls.ts";
import { eachShape, only, withoutShapes } from "./common.ts";
import { coerce } from "./conversions.ts";
import { getProperty, ifPresent, setProperty } from "./properties.ts";

function create(m: Machine, shape: Shape, keys: readonly string[], given: readonly Term[]): Term {
  const slots = keys.map((key) => ensureSlot(m.flow, shape, key, false));
  const values = given.map((value, index) =>
    slots[index].declared ? coerce(m, value, slots[index].declared, "store") : value,
  );
  slots.forEach((slot, index) => write(m.flow, slot, values[index].type));
  return m.apply({ is: "create", shape, slots }, shapesType([shape]), ...values);
}

export function cell(m: Machine): Term {
  const { flow, value, instance } = m;
  const shape = flow.memo(`cell ${flow.idOf(value.node)} ${instance.context.id} ${bindingsKey(instance.types)}`, () =>
    newShape(flow, {
      kind: "object",
      name: "variable",
      site: value.node,
      numbers: instance.graph.fn.file.origin === "standard" ? "javascript" : instance.numbers,
      hasIdentity: true,
    }),
  );
  ensureSlot(flow, shape, CONTENT, false);
  return create(m, shape, [], []);
}

export function closure(m: Machine, { fn, captures }: Value<"function">, values: readonly Term[]): Term {
  const { flow, instance } = m;
  const isDeclared =
    ts.isFunctionDeclaration(fn.node) && (ts.isSourceFile(fn.node.parent) || ts.isModuleBlock(fn.node.parent));
  if ((isDeclared && fn.role.is !== "coroutine") || fn.role.is === "reader") return only(m, functionShape(flow, fn));
  const { context, types, numbers } = instance;
  const { home } = instance.shape;
  const isStatic = captures.length === 0 && fn.role.is !== "coroutine";
  const shape = flow.memo(`closure ${flow.idOf(fn)} ${context.id} ${bindingsKey(types)} ${home?.id}`, () =>
    newShape(flow, {
      kind: "function",
      name: fn.name,
      site: fn.node,
      numbers,
      fn,
      home,
      context,
      types,
      isStatic,
      hasIdentity: !isStatic,
    }),
  );
  return isStatic ? only(m, shape) : create(m, shape, captures, values);
}

export function classValue(m: Machine, { info, captures }: Value<"class">, values: readonly Term[]): Term {
  const { flow, instance } = m;
  if (info.isTopLevel) return only(m, classShape(flow, info));
  const hasParent = captures[0] === PARENT;
  const make = (parent: Term | undefined, base: Shape | undefined): Term => {
    if (base && base.kind !== "class") return m.refuse(messages.prototypes());
    const isStatic = captures.length === +hasParent && (base?.isStatic ?? true);
    const shape = classShape(flow, info, { parent: base, context: instance.context, types: instance.types, isStatic });
    return create(m, shape, captures, parent ? [parent, ...values.slice(1)] : values);
  };
  if (!hasParent) return make(undefined, undefined);
  return m.split(values[0], [
    ...eachShape(values[0].type.shapes, make),
    [withoutShapes(values[0].type), () => m.fail("a class can only extend a class")],
  ]);
}

export function objectLiteral(m: Machine, value: Value<"object">, values: readonly Term[]): Term {
  const { flow, instance } = m;
  const declared = value.declared && substitute(value.declared, instance.types);
  const shape = flow.memo(`object ${flow.idOf(value.site)} ${instance.context.id}`, () =>
    newShape(flow, {
      kind: "object",
      name: "Object",
      site: value.site,
      numbers: instance.graph.fn.file.origin === "standard" ? "javascript" : instance.numbers,
      declared,
    }),
  );
  const { keys, except } = value;
  const firstSpread = keys.indexOf(undefined);
  if (firstSpread < 0) return create(m, shape, keys as string[], values);

  arrangeKeys(m, shape, value, values);
  const object = create(m, shape, keys.slice(0, firstSpread) as string[], values.slice(0, firstSpread));
  keys.forEach((key, index) => {
    if (index < firstSpread) return;
    if (key !== undefined) initialize(m, object, shape.slots.get(key)!, values[index]);
    else
      copyProperties(
        m,
        object,
        values[index],
        { except, replaced: keys.slice(index).filter((it) => it !== undefined) },
        (name, copied) => {
          const later = keys.indexOf(name, index);
          if (later >= 0 && !flow.watch(shape).isDisordered) return m.constant(UNDEFINED);
          return initialize(m, object, shape.slots.get(name)!, later < 0 ? copied : values[later]);
        },
      );
  });
  return object;
}

function initialize(m: Machine, object: Term, slot: Slot, given: Term): Term {
  const value = slot.declared ? coerce(m, given, slot.declared, "store") : given;
  slot.shape!.hasIdentity = true;
  write(m.flow, slot, value.type);
  return m.apply({ is: "store", slots: [slot] }, UNDEFINED, object, value);
}

function copiedKeys(flow: Machine["flow"], shape: Shape, except: readonly string[]): string[] {
  return [...listedKeys(flow, shape), ...symbolKeys(flow, shape)].filter((name) => !except.includes(name));
}

/** Gives a literal with spreads its slots, in the order of its keys, and notes which it may lack. */
function arrangeKeys(
  { flow }: Machine,
  shape: Shape,
  { keys, except }: Value<"object">,
  values: readonly Term[],
): void {
  const certain = new Set<string>();
  const order: string[] = [];
  let isDisordered = false;
  keys.forEach((key, index) => {
    const { type } = values[index];
    const lists = key !== undefined ? [[key]] : type.shapes.map((source) => copiedKeys(flow, source, except));
    const earlier = new Set(order);
    for (const list of lists) {
      // A key that may have come before, or may not, has no one place.
      isDisordered ||= list.some((name) => earlier.has(name) && !certain.has(name));
      order.push(...list.filter((name) => !order.includes(name)));
      const places = list.filter((name) => !earlier.has(name)).map((name) => order.indexOf(name));
      isDisordered ||= places.some((place, at) => place < places[at - 1]);
    }
    const isSureOf = (source: Shape, name: string): boolean =>
      !((source.slots.has(name) ? flow.read(source.slots.get(name)!).flags : 0) & Flag.Absent);
    for (const name of lists[0] ?? []) {
      const isInAll =
        key !== undefined ||
        (isNever(withoutShapes(type)) &&
          type.shapes.every((source, at) => lists[at].includes(name) && isSureOf(source, name)));
      if (isInAll) certain.add(name);
    }
  });
  const slots = order.map((name) => ensureSlot(flow, shape, name, false));
  for (const slot of slots) if (!certain.has(slot.key)) write(flow, slot, flagType(Flag.Absent));
  const rest = [...shape.slots.values()].filter((slot) => !slots.includes(slot));
  shape.slots.clear();
  for (const slot of [...slots, ...rest]) shape.slots.set(slot.key, slot);
  if (isDisordered) flow.change(shape, { isDisordered });
}

/** `target` has one shape. */
function copyProperties(
  m: Machine,
  target: Term,
  source: Term,
  { except, replaced }: LeftOut,
  store: (name: string, value: Term) => Term,
): Term {
  const { flow } = m;
  const [into] = target.type.shapes;
  const nothing = (): Term => m.constant(UNDEFINED);
  const copy = (part: Term, shape: Shape): Term => {
    if (shape.elements) return callLibrary(m, "assignElements", target, part);
    into.sources.add(shape);
    if (flow.watch(shape).others) {
      const type = flow.read(shape.others!);
      for (const slot of [
        ensureOthers(flow, into),
        ...listedKeys(flow, into).flatMap((name) => (shape.slots.has(name) ? [] : (into.slots.get(name) ?? []))),
      ])
        write(flow, slot, type);
    }
    const each = (areSlotsCopied: boolean): Term => {
      for (const name of copiedKeys(flow, shape, except)) {
        const slot = shape.slots.get(name);
        if (!slot) store(name, getProperty(m, part, name));
        else if ((!areSlotsCopied || !isListed(name)) && !isNever(flow.read(slot)))
          ifPresent(m, part, [slot], (value) => store(name, value), nothing);
      }
      return nothing();
    };
    return m.choose(
      m.apply({ is: "copyTable", except, replaced }, BOOLEAN, target, part),
      () => each(true),
      () => each(false),
    );
  };
  return m.split(source, [...eachShape(source.type.shapes, copy), [withoutShapes(source.type), nothing]]);
}

/** `Object.assign`. */
export function assign(m: Machine, target: Term, source: Term): Term {
  const into = (part: Term): Term =>
    copyProperties(m, part, source, { except: [], replaced: [] }, (name, value) =>
      setProperty(m, part, name, value, false),
    );
  return m.split(target, [
    ...eachShape(target.type.shapes, into),
    [withoutShapes(target.type), () => m.fail("only an object can be given a property")],
  ]);
}
