// Small things that the operations share.
import { addTo } from "../../../../support/lists.ts";
import { type Declared, substitute } from "../../graph/declared.ts";
import type { KindTest } from "../../graph/graph.ts";
import type { Case, Machine, Term } from "../machine.ts";
import type { Shape } from "../model.ts";
import { partition } from "../narrowing.ts";
import { exactly } from "../numbers.ts";
import type { Origin } from "../shapes.ts";
import {
  BOOLEANS,
  constantType,
  flagType,
  hasStrings,
  NEVER,
  NULLISH,
  numbersType,
  shapesType,
  stringsOf,
  type Type,
  withoutFlags,
  withShapes,
} from "../types.ts";

export function constant(m: Machine, value: undefined | null | boolean | string): Term {
  return m.constant(constantType(value));
}

export function integer(m: Machine, value: number): Term {
  return m.apply({ is: "number", value }, numbersType(exactly("i32", value)));
}

export function only(m: Machine, shape: Shape): Term {
  return m.constant(shapesType([shape]));
}

/** A written type, with the type arguments of the instance in it. */
export function resolve(m: Machine, declared: Declared): Declared {
  return substitute(declared, m.instance.types);
}

export function originOf({ value, instance }: Machine): Origin {
  return { site: value.node, context: instance.context, numbers: instance.numbers };
}

export function ifTest(
  m: Machine,
  value: Term,
  test: KindTest,
  yes: (part: Term) => Term,
  no: (part: Term) => Term,
): Term {
  const [passes, fails] = partition(m.flow, value.type, test);
  return m.split(value, [
    [passes, yes],
    [fails, no],
  ]);
}

/** Stops the game at `null` or `undefined`. */
export function notNull(m: Machine, value: Term, message = "unexpected null"): Term {
  return value.type.flags & NULLISH
    ? m.apply({ is: "require", message }, withoutFlags(value.type, NULLISH), value)
    : value;
}

/** A case for each group of shapes that `keyOf` tells apart. */
export function byShapes<Key>(
  shapes: readonly Shape[],
  keyOf: (shape: Shape) => Key,
  run: (part: Term, key: Key) => Term,
): Case[] {
  if (shapes.length === 0) return [];
  if (shapes.length === 1) {
    const key = keyOf(shapes[0]);
    return [[shapesType(shapes), (part) => run(part, key)]];
  }
  const groups = new Map<Key, Shape[]>();
  for (const shape of shapes) {
    const key = keyOf(shape);
    addTo(groups, key, shape);
  }
  return [...groups].map(([key, group]) => [shapesType(group), (part) => run(part, key)]);
}

export function eachShape(shapes: readonly Shape[], run: (part: Term, shape: Shape) => Term): Case[] {
  return byShapes(shapes, (shape) => shape, run);
}

/** The strings, numbers and booleans of a type, each with the name of the class that has their methods. */
export function primitivesOf(type: Type): [Type, string][] {
  const parts: [Type, string][] = [];
  if (hasStrings(type)) parts.push([stringsOf(type), "String"]);
  if (type.numbers) parts.push([numbersType(type.numbers), "Number"]);
  if (type.flags & BOOLEANS) parts.push([flagType(type.flags & BOOLEANS), "Boolean"]);
  return parts;
}

export function withoutShapes(type: Type): Type {
  return withShapes(type, NEVER.shapes);
}
