// The shapes of functions, classes, instances and arrays, and the types that written types stand for.
import type * as TypeScript from "typescript";
import type { AssetValue } from "../../../assets/call.ts";
import {
  ANY,
  arrayType,
  type Bindings,
  BOOLEAN,
  classType,
  type Declared,
  firm,
  guess,
  membersOf,
  NO_BINDINGS,
  numberKindOf,
  numberType,
  present,
  STRING,
  substitute,
} from "../graph/declared.ts";
import type { ClassInfo, Field, SourceFunction } from "../graph/entities.ts";
import type { NumberMode } from "../options.ts";
import type { Flow } from "./flow.ts";
import type { Context, Shape } from "./model.ts";
import { exactly, fullRange, wholeRange } from "./numbers.ts";
import { ensureSlot, naturalKind, newShape, newSlot, statedKind, write } from "./slots.ts";
import {
  ANY_STRING,
  BOOLEANS,
  booleanType,
  constantType,
  Flag,
  flagType,
  hasStrings,
  joinAll,
  NEVER,
  numbersType,
  shapesType,
  type Type,
} from "./types.ts";

/** The longest array or string, which the back end relies on too. */
export const LONGEST = 2 ** 25;
export const LENGTH = numbersType(wholeRange("i32", 0, LONGEST));

/** Where an object is made. */
export interface Origin {
  readonly site: TypeScript.Node;
  readonly context: Context;
  readonly numbers: NumberMode;
}

export function bindingsKey(types: Bindings): string {
  return types.size === 0 ? "" : [...types.values()].map(({ key }) => key).join();
}

/** A function that is declared at the top level, or a member of the class `home`. */
export function functionShape(flow: Flow, fn: SourceFunction, home?: Shape): Shape {
  return flow.memoFor(fn, home ?? "shape", () => {
    const parts = {
      name: fn.name,
      site: fn.node,
      numbers: fn.file.numbers,
      types: home?.types ?? NO_BINDINGS,
      context: home?.context,
    };
    return newShape(flow, { kind: "function", fn, home, isStatic: true, ...parts });
  });
}

export function classShape(
  flow: Flow,
  info: ClassInfo,
  local?: { parent: Shape | undefined; context: Context; types: Bindings; isStatic: boolean },
): Shape {
  const key = local ? `${local.context.id} ${local.parent?.id} ${bindingsKey(local.types)}` : "";
  return flow.memoFor(info, key, () => {
    const parent = local ? local.parent : info.parent && classShape(flow, info.parent);
    const parts = {
      parent,
      isStatic: local?.isStatic ?? true,
      context: local?.context,
      types: local?.types ?? NO_BINDINGS,
    };
    const shape = newShape(flow, {
      kind: "class",
      name: info.name,
      site: info.node,
      numbers: info.file.numbers,
      info,
      ...parts,
    });
    for (const field of info.staticFields) {
      const slot = ensureSlot(flow, shape, field.key, false, field.declared);
      if (!field.isAssigned) write(flow, slot, blankField(flow, field, slot.declared, info.file.numbers));
    }
    return shape;
  });
}

export function standardClass(flow: Flow, name: string): Shape {
  return flow.memo(name, () => classShape(flow, flow.context.classes.standard(name)));
}

/** From the class itself to its furthest ancestor. */
export function lineageOf(shape: Shape | undefined): Shape[] {
  const lineage: Shape[] = [];
  for (let at = shape; at; at = at.parent) lineage.push(at);
  return lineage;
}

/** The type arguments of a class and of all that it extends. */
export function classBindings(flow: Flow, shape: Shape, typeArguments: readonly Declared[]): Bindings {
  const bindings = new Map(shape.types);
  let args = typeArguments;
  for (const { info } of lineageOf(shape)) {
    info!.typeParameters.forEach((symbol, index) => args[index] && bindings.set(symbol, args[index]));
    args =
      info!.heritage?.typeArguments?.map((node) => substitute(flow.context.names.declarations.of(node), bindings)) ??
      [];
  }
  return bindings;
}

/** With an `origin`, the instances of a generic class that are made there are told from the rest. */
export function instanceShape(flow: Flow, shape: Shape, typeArguments: readonly Declared[], origin?: Origin): Shape {
  const info = shape.info!;
  const types = classBindings(flow, shape, info.isUnmanaged ? typeArguments.map(firm) : typeArguments);
  const isSettled =
    info.file.origin === "sdk" &&
    typeArguments.length > 0 &&
    typeArguments.every(({ is }) => is !== "any" && is !== "guess");
  const isApart = origin && info.typeParameters.length > 0 && !info.isUnmanaged && !isSettled;
  const place = isApart ? `${flow.idOf(origin.site)} ${origin.context.id}` : "";
  return flow.memo(`instance ${shape.id} ${bindingsKey(types)} ${place}`, () => {
    const fields = lineageOf(shape)
      .reverse()
      .flatMap((it) => it.info!.fields);
    const isValue = info.isUnmanaged;
    const made = newShape(flow, {
      kind: isValue ? "value" : "object",
      name: info.name,
      site: isApart ? origin.site : info.node,
      numbers: info.file.origin === "standard" ? (origin?.numbers ?? "javascript") : info.file.numbers,
      classShape: shape,
      info,
      types,
      isExposed: isValue,
      isAddress: isValue && fields.some(({ declared }) => declared?.is !== "parameter" && info.file.origin !== "sdk"),
    });
    for (const { key } of fields) {
      const declared = fields.find((field) => field.key === key && field.declared)?.declared;
      ensureSlot(flow, made, key, false, declared && substitute(declared, types));
    }
    return made;
  });
}

/** What a field holds until it is assigned. A machine type has no room for `undefined`. */
export function blankField(
  flow: Flow,
  { isOptional }: Field,
  declared: Declared | undefined,
  numbers: NumberMode,
): Type {
  const kind = numberKindOf(declared);
  if (isOptional || !declared || membersOf(declared).length > 1) return flagType(Flag.Absent);
  if (kind && (kind !== "number" || numbers === "integer")) return numbersType(exactly(kind, 0));
  if (declared.is === "boolean" && numbers === "integer") return booleanType(false);
  return declared.is === "class" && flow.context.classes.of(declared.node).isUnmanaged
    ? typeOfDeclared(flow, declared)
    : flagType(Flag.Absent);
}

export function arrayShape(
  flow: Flow,
  key: string,
  owner: Shape,
  element: Declared | undefined,
  origin: Omit<Origin, "context">,
  parts: Partial<Shape> = {},
): Shape {
  return flow.memo(`array ${key} ${owner.id} ${element?.key}`, () => {
    const isFixed = !lineageOf(owner).some(({ name }) => name === "Array");
    const shape = newShape(flow, {
      kind: "array",
      name: owner.name,
      classShape: owner,
      info: owner.info,
      isFixed,
      site: origin.site,
      numbers: origin.numbers,
      ...parts,
    });
    shape.elements = newSlot(flow, shape, "elements", element, origin.numbers === "integer" && !shape.isTuple);
    shape.length = newSlot(flow, shape, "length", undefined, false);
    return shape;
  });
}

/** The arrays of assets, and those that `changetype` makes of an address. */
export function canonicalArray(flow: Flow, declared: Declared & { is: "array" }): Shape {
  const owner = standardClass(flow, declared.isFixed ? "StaticArray" : "Array");
  return arrayShape(flow, "canonical", owner, declared.element, { site: owner.site, numbers: "integer" });
}

/** Any value of a written type, for what comes from memory or from assembly. It is empty for a type that says too little. */
export function typeOfDeclared(flow: Flow, written: Declared): Type {
  const declared = firm(written);
  switch (declared.is) {
    case "number":
      return numbersType(fullRange(declared.kind));
    case "boolean":
      return flagType(BOOLEANS);
    case "string":
      return ANY_STRING;
    case "absent":
      return flagType(Flag.Null);
    case "union":
      return joinAll(declared.members.map((member) => typeOfDeclared(flow, member)));
    case "class":
      return shapesType([instanceShape(flow, classShape(flow, flow.context.classes.of(declared.node)), declared.args)]);
    case "array": {
      const shape = canonicalArray(flow, declared);
      write(flow, shape.length!, LENGTH);
      write(flow, shape.elements!, typeOfDeclared(flow, declared.element));
      return shapesType([shape]);
    }
    case "object":
      return flow.has(declared.key) ? shapesType([flow.memo<Shape>(declared.key, () => undefined!)]) : NEVER;
    default:
      return NEVER;
  }
}

/** The type argument that a value suggests. */
export function guessDeclared(flow: Flow, type: Type): Declared {
  const [shape] = type.shapes;
  if (type.numbers) return guess(numberType(naturalKind(type)));
  if (hasStrings(type)) return guess(STRING);
  if (!shape) return type.flags & BOOLEANS ? guess(BOOLEAN) : ANY;
  if (shape.elements)
    return guess(arrayType(storedAs(flow, shape), shape.name === "StaticArray" || shape.isFixed === true));
  if (shape.classShape && shape.site === shape.info!.node && shape.info!.isTopLevel) {
    return guess(
      classType(
        shape.info!.node,
        shape.info!.typeParameters.map((symbol) => shape.types.get(symbol) ?? ANY),
      ),
    );
  }
  const key = `${shape.name}@0.0${shape.id}`;
  flow.memo(key, () => shape);
  const none = (): undefined => undefined;
  return guess({
    is: "object",
    key,
    members: { property: none, parameter: none, result: none, isCallable: shape.kind === "function" },
  });
}

/** The type of an array's elements. It is a guess unless it was written. */
export function storedAs(flow: Flow, { elements }: Shape): Declared {
  const type = flow.read(elements!);
  const kind = statedKind(elements!);
  if (kind) return numberType(kind);
  const declared = elements!.declared;
  if (declared?.is === "class" || declared?.is === "boolean") return declared;
  return type.shapes.some(({ kind }) => kind === "array") ? guess(arrayType(ANY, false)) : guessDeclared(flow, type);
}

/** Notes all that an asset holds in the shapes of its classes, and gives its type. */
export function assetType(flow: Flow, value: AssetValue, written: Declared): Type {
  const declared = present(written);
  const kind = numberKindOf(declared);
  if (typeof value === "number" && declared.is === "boolean") return booleanType(value !== 0);
  if (kind && value !== null)
    return numbersType(typeof value === "object" ? fullRange(kind) : exactly(kind, Number(value)));
  if (typeof value === "number")
    return declared.is === "class" ? typeOfDeclared(flow, declared) : numbersType(exactly("i32", value));
  if (typeof value !== "object" || value === null) return constantType(value);
  return flow.memo(`asset ${flow.idOf(value)} ${declared.key}`, () => {
    if (declared.is === "array") {
      const shape = canonicalArray(flow, declared);
      const bytes = value instanceof Uint8Array;
      const list = bytes
        ? [typeOfDeclared(flow, declared.element)]
        : (value as AssetValue[]).map((item) => assetType(flow, item, declared.element));
      write(flow, shape.elements!, joinAll(list));
      write(flow, shape.length!, bytes ? LENGTH : numbersType(exactly("i32", list.length)));
      return shapesType([shape]);
    }
    const type = typeOfDeclared(flow, declared);
    for (const slot of type.shapes[0].slots.values()) {
      const part = (value as Record<string, AssetValue | undefined>)[slot.key];
      if (part === undefined) throw new Error(`an asset has no value for ${declared.key}.${slot.key}`);
      write(flow, slot, assetType(flow, part, slot.declared ?? ANY));
    }
    return type;
  });
}
