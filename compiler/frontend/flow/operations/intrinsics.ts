// The intrinsics of std/intrinsics.ts and sdk/intrinsics.ts, which work on arrays and objects of any shape.
import { ANY, type Declared, numberType } from "../../graph/declared.ts";
import type { Value } from "../../graph/graph.ts";
import { isInteger, isLong } from "../../graph/kinds.ts";
import { messages } from "../../messages.ts";
import type { Machine, Term } from "../machine.ts";
import { classOf, listedKeys, symbolKeys } from "../members.ts";
import type { Shape } from "../model.ts";
import { fullRange, isFinite, isUnsigned, onlyValue, outwardFormOf, revised, wholeRange } from "../numbers.ts";
import { arrayShape, classBindings, LENGTH, lineageOf, standardClass, storedAs, typeOfDeclared } from "../shapes.ts";
import { expose, statedKind, write } from "../slots.ts";
import {
  ANY_STRING,
  BOOLEAN,
  booleanType,
  constantType,
  hasStrings,
  joinAll,
  numbersType,
  onlyString,
  shapesType,
  type Type,
  UNDEFINED,
} from "../types.ts";
import { byShapes, constant, eachShape, resolve, withoutShapes } from "./common.ts";
import {
  addElements,
  addHoles,
  blankElement,
  markResized,
  newArrayShape,
  showsHoles,
  storeElement,
} from "./elements.ts";
import { replaceKeyed } from "./keyed.ts";
import { lowLevel } from "./low-level.ts";
import { saveIntrinsic } from "./saves/index.ts";

const ADDRESS = numbersType(fullRange("usize"));

export function intrinsic(m: Machine, value: Value<"intrinsic">, args: readonly Term[]): Term {
  const { flow } = m;
  const { name } = value;
  const [first, second] = args;
  const typeArguments = value.typeArguments.map((declared) => resolve(m, declared));
  const plain = (result: Type): Term => m.apply({ is: "intrinsic", name }, result, ...args);
  const onEach = (run: (part: Term, shape: Shape) => Term): Term =>
    m.split(first, [
      ...eachShape(first.type.shapes, run),
      [withoutShapes(first.type), () => m.fail("this value is not an object")],
    ]);
  const ofShape = (result: Type, shape: Shape, ...operands: Term[]): Term =>
    m.apply({ is: "intrinsic", name, shape }, result, ...operands);
  const shapes = first?.type.shapes ?? [];
  switch (name) {
    case "checksAreOn":
      return constant(m, m.checks);
    case "isCatchable":
      return constant(m, m.instance.isGuarded);
    case "isRecursive":
      return plain(BOOLEAN);
    case "notInHandler":
      return m.constant(UNDEFINED);
    case "step":
    case "check":
    case "constantCheck":
    case "staticAssert":
    case "panic":
    case "panicAt":
      return plain(UNDEFINED);
    case "site":
      return plain(numbersType(fullRange("i32")));
    case "alias":
      return first;
    case "refuse":
      return m.refuse({ message: onlyString(first.type)!, remedy: onlyString(second.type) });
    case "allocate":
      return plain(ADDRESS);
    case "addressOf":
      for (const shape of shapes) shape.hasIdentity = true;
      return plain(numbersType(fullRange("i32")));
    case "within": {
      // Of a value, two bounds, and perhaps the argument that it comes from, which gives NaN if it is not finite.
      const [low, high] = [second, args[2]].map(({ type }) => onlyValue(type.numbers!)!);
      const source = args[3]?.type.numbers;
      const numbers = revised(first.type.numbers!, { low, high, nan: source !== undefined && !isFinite(source) });
      return m.narrow(first, numbersType(numbers));
    }
    case "formOf": {
      const numbers = first.type.numbers!;
      return constant(m, (isUnsigned(numbers) ? "unsigned " : "") + outwardFormOf(numbers));
    }
    case "same":
      return m.narrow(second, first.type);
    case "isInIntegerCode":
      return constant(m, m.instance.numbers === "integer");
    case "className":
      return m.split(
        first,
        byShapes(
          shapes,
          (shape) => (shape.kind === "class" || shape.kind === "function" ? shape.name : classOf(flow, shape).name),
          (_, text) => constant(m, text),
        ),
      );
    case "isClass":
      return m.split(
        first,
        byShapes(
          shapes,
          ({ kind }) => kind === "class",
          (_, is) => constant(m, is),
        ),
      );

    case "newArray":
    case "newView":
      return onEach((_, owner) => {
        const own = [...classBindings(flow, owner, []).values()].at(-1);
        const shape = newArrayShape(
          m,
          owner,
          own && own.is !== "any" ? own : typeArguments[0],
          name === "newView" ? { isView: true } : {},
        );
        write(flow, shape.length!, lengthOf(args.at(-1)!));
        if (name === "newView") addElements(m, shape, blankElement(m, shape));
        return ofShape(shapesType([shape]), shape, ...args.slice(1));
      });
    case "newLike":
      return m.split(
        first,
        byShapes(
          shapes,
          (shape) => `${shape.classShape!.id} ${likeElement(m, shape).key}`,
          (part) => {
            const [model] = part.type.shapes;
            const isList = lineageOf(model.classShape).some((it) => it.name === "List");
            const shape = newArrayShape(
              m,
              isList ? standardClass(flow, "Array") : model.classShape!,
              likeElement(m, model),
            );
            write(flow, shape.length!, lengthOf(second));
            return m.apply({ is: "intrinsic", name: "newArray", shape }, shapesType([shape]), second);
          },
        ),
      );
    case "set":
      return storeElement(m, first, second, args[2], false);
    case "blank":
      for (const shape of shapes) addHoles(m, shape, blankElement(m, shape));
      return plain(UNDEFINED);
    case "showsHoles":
      return m.split(
        first,
        byShapes(
          shapes,
          (shape) => showsHoles(m, shape),
          (_, is) => constant(m, is),
        ),
      );
    case "hasSymbols":
      return constant(
        m,
        shapes.some((shape) => symbolKeys(flow, shape).length > 0),
      );
    case "expectGaps":
      for (const shape of shapes) flow.change(shape, { allowsGaps: true });
      return m.constant(UNDEFINED);
    case "allowsGaps":
      return m.split(
        first,
        byShapes(
          shapes,
          (shape) =>
            flow.watch(shape).allowsGaps || shape.numbers === "integer" || blankElement(m, shape) !== UNDEFINED,
          (_, is) => constant(m, is),
        ),
      );
    case "hasFixedLength":
      return m.split(
        first,
        byShapes(
          shapes,
          (shape) => !lineageOf(shape.classShape).some((it) => it.name === "Array"),
          (_, is) => constant(m, is),
        ),
      );
    case "holdsMachineNumbers": {
      const kinds = shapes.flatMap(({ elements }) => flow.read(elements!).numbers?.kind ?? []);
      return constant(
        m,
        kinds.some((kind) => kind === "fx32" || isLong(kind) || (m.instance.numbers === "integer" && isInteger(kind))),
      );
    }
    case "reserve":
    case "setLength":
      for (const shape of shapes) markResized(m, shape);
      return plain(UNDEFINED);
    case "move":
      for (const shape of shapes) addElements(m, shape, flow.read(shape.elements!));
      return plain(UNDEFINED);
    case "forget":
      for (const shape of shapes) flow.change(shape, { isShrunk: true });
      return plain(UNDEFINED);
    case "elementBytes":
      return plain(numbersType(wholeRange("i32", 1, 8)));
    case "elementsOf":
      expose(flow, first.type);
      return plain(ADDRESS);
    case "bufferOf": {
      for (const shape of shapes) flow.change(shape, { isView: true });
      expose(flow, first.type);
      const buffer = bufferShape(m);
      return ofShape(shapesType([buffer]), buffer, first);
    }
    case "newBuffer":
      return m.apply({ is: "intrinsic", name: "newArray", shape: bufferShape(m) }, shapesType([bufferShape(m)]), first);

    case "keyCount":
    case "keyAt":
    case "isDictionary":
      return onEach((part, shape) => {
        flow.change(shape, { isEnumerated: true, isInspected: true });
        if (name !== "keyAt") return ofShape(name === "keyCount" ? LENGTH : BOOLEAN, shape, part);
        const keys = [UNDEFINED, ...listedKeys(flow, shape).map(constantType), ...(shape.others ? [ANY_STRING] : [])];
        return ofShape(joinAll(keys), shape, part, second);
      });
    case "shallowCopy":
      return onEach((part, shape) => {
        shape.hasIdentity = true;
        return shape.isStatic || shape.kind === "value" ? part : ofShape(part.type, shape, part);
      });
    case "replace":
      return replaceKeyed(m, first, second, args[2]);
    case "holdsReferences":
      return m.constant(booleanType(holdsReferences(m, typeArguments[0])));
    default:
      return (
        saveIntrinsic(m, name, args) ?? lowLevel(m, name, typeArguments, args) ?? m.refuse(messages.unknownName(name))
      );
  }
}

function lengthOf({ type: { numbers } }: Term): Type {
  const { low, high } = LENGTH.numbers!;
  return numbers
    ? numbersType(
        wholeRange("i32", Math.min(Math.max(numbers.low, low), high), Math.max(Math.min(numbers.high, high), low)),
      )
    : LENGTH;
}

/** The written type of an array's elements, for a copy of it. */
function likeElement(m: Machine, shape: Shape): Declared {
  m.flow.read(shape.elements!);
  return shape.elements!.declared ?? (statedKind(shape.elements!) ? storedAs(m.flow, shape) : ANY);
}

/** All ArrayBuffers have one shape. */
export function bufferShape({ flow }: Pick<Machine, "flow">): Shape {
  const owner = standardClass(flow, "ArrayBuffer");
  const shape = arrayShape(
    flow,
    "canonical",
    owner,
    numberType("u8"),
    { site: owner.site, numbers: "integer" },
    { isExposed: true, hasIdentity: true },
  );
  write(flow, shape.length!, LENGTH);
  write(flow, shape.elements!, numbersType(fullRange("u8")));
  return shape;
}

function holdsReferences({ flow }: Machine, declared: Declared): boolean {
  const isReference = (type: Type): boolean => hasStrings(type) || type.shapes.some(({ kind }) => kind !== "value");
  return typeOfDeclared(flow, declared).shapes.some((shape) =>
    [...flow.watch(shape).slots.values()].some(
      (slot) => isReference(flow.read(slot)) || (slot.declared && isReference(typeOfDeclared(flow, slot.declared))),
    ),
  );
}
