// The code of the intrinsics, and of raw loads and stores.
import { PLACE_REGIONS } from "../../abi.ts";
import type { Primitive } from "../flow/machine.ts";
import type { Shape } from "../flow/model.ts";
import { formOf, fullRange, onlyValue } from "../flow/numbers.ts";
import { blankElement } from "../flow/operations/elements.ts";
import { sizeOf } from "../flow/operations/low-level.ts";
import { typeOfDeclared } from "../flow/shapes.ts";
import { globalSlot } from "../flow/slots.ts";
import { booleanType, isConstant, isNumbers, numbersType, onlyString, type Type, withFlags } from "../flow/types.ts";
import { isInteger, isSigned } from "../graph/kinds.ts";
import { representationOf } from "../layout/representation.ts";
import { address, binary, constantOf, i32, low, unary } from "../typed/expressions.ts";
import type { Expression } from "../typed/typed.ts";
import { ArrayAccess, fill, newArray, onArray, reserve } from "./arrays.ts";
import { truthy } from "./choices.ts";
import { keyAt, keyCount } from "./keyed.ts";
import { copyBytes, DONE, tableOf, write } from "./memory.ts";
import { asFloat, asWord, numberConstant, truncate } from "./numbers.ts";
import { allocate, callHelper, operand, type Operand, panic, readHeader, type Site, UNREACHED } from "./site.ts";
import { addressOf, bitsOf, convert } from "./values.ts";

export function intrinsic(
  s: Site,
  { name, shape, declared }: Primitive & { is: "intrinsic" },
  type: Type,
  args: readonly Operand[],
): Operand {
  const { code, context } = s;
  const [first, second, third] = args;
  const made = (value: Expression | undefined): Operand => operand(s, type, value);
  const word = (value: Operand): Expression => code.hold(asWord(s, value));
  const onFirst = (run: (access: ArrayAccess) => void): Operand => onArray(s, first, (access) => (run(access), DONE));
  switch (name) {
    case "step":
      return made(code.call("__step", []));
    case "check":
    case "constantCheck":
    case "staticAssert":
      return made(code.call(`__${name}`, [truthy(s, first), bitsOf(s, second)]));
    case "panic":
      return panic(s, bitsOf(s, first));
    case "site":
      return made(i32(context.throws.push(code.location) - 1));
    case "panicAt":
      code.exit({ op: "panicAt", value: word(first), message: bitsOf(s, second) });
      return UNREACHED;
    case "allocate":
      return made(allocate(s, word(first), word(second)));
    case "addressOf":
      return made(bitsOf(s, first));
    case "changetype":
      return changeType(s, first, type);
    case "bitsOfDouble":
      return made(unary("reinterpret", asFloat(s, first, "f64"), representationOf(type).word));
    case "idof":
      return made({ op: "classId", type: "i32", shape: shape! });
    case "offsetof": {
      const layout = context.layouts.of(shape!);
      const slot = first && shape!.slots.get(onlyString(first.type)!);
      return made(i32(slot ? layout.offsets.get(slot)! : first ? 0 : layout.size));
    }
    case "memory.copy":
    case "memory.fill":
      return made(code.call(name, args.map(word)));
    case "memory.data":
    case "memory.zeros": {
      const [alignment, size] = args.map((arg) => onlyValue(arg.type.numbers!) ?? 0);
      const bytes = sizeOf(context, declared!);
      const numbers = typeOfDeclared(context.flow, declared!).numbers!;
      const parts =
        name === "memory.zeros"
          ? []
          : args.slice(1).map((arg, index) => ({
              offset: index * bytes,
              bytes,
              value: numberConstant(arg.known ?? onlyValue(arg.type.numbers!) ?? 0, numbers).code!,
            }));
      const make = () => ({
        name: `${s.name}:data`,
        size: name === "memory.zeros" ? size : parts.length * bytes,
        alignment,
        constant: false,
        parts,
      });
      return made(address(context.datumFor(s.node, make).name));
    }
    case "clz":
    case "ctz":
    case "popcnt":
    case "sqrt":
    case "nearest":
      return made(
        unary(
          name,
          name === "sqrt" || name === "nearest" ? asFloat(s, first, formOf(type.numbers!) as "f64") : first.code!,
        ),
      );
    case "rotl":
    case "rotr":
      return made(binary(name, first.code!, second.code!));
    case "copysign":
      return made(
        binary(
          name,
          ...([first, second].map((arg) => asFloat(s, arg, formOf(type.numbers!) as "f64")) as [
            Expression,
            Expression,
          ]),
        ),
      );

    case "newArray":
      return newArray(s, shape!, word(first))[0];
    case "newView":
      return newArray(s, shape!, word(third), {
        buffer: addressOf(s, first),
        elements: code.hold(binary("add", addressOf(s, first), word(second))),
      })[0];
    case "bufferOf":
      return onArray(s, first, (access) => made(code.load("i32", access.field("Buffer"))));
    case "reserve":
      return onFirst((access) => reserve(s, access, word(second)));
    case "setLength":
      return onFirst((access) => code.store(access.field("Length"), word(second)));
    case "blank":
      // New memory is zeros already, which a fourth argument says that this is.
      return onFirst((access) => {
        const blank = blankElement(context, access.slots[0].shape!);
        const value = blank.numbers
          ? numberConstant(0, blank.numbers)
          : { type: blank, code: isConstant(blank) ? undefined : i32(0) };
        const bits = convert(s, value, access.storage.type).code;
        if (!args[3] || bits?.op !== "constant" || bits.value) fill(s, access, word(second), word(third), bits);
      });
    case "forget":
      return onFirst((access) => {
        const { mayPoint, representation } = access.storage;
        if (mayPoint && third) fill(s, access, word(second), word(third), constantOf(representation.word!, 0));
        else if (mayPoint) write(s, access.storage, access.at(word(second)), 0, constantOf(representation.word!, 0));
      });
    case "move":
      return onFirst((access) =>
        copyBytes(s, access.at(word(second)), access.at(word(third)), access.bytesOf(word(args[3]))),
      );
    case "elementBytes":
      return onArray(s, first, (access) => made(i32(access.storage.bytes)));
    case "elementsOf":
      return onArray(s, first, (access) => made(access.elements()));

    case "keyCount":
      return made(keyCount(s, shape!, first));
    case "keyAt":
      return convert(s, keyAt(s, shape!, first, word(second), type), type);
    case "isDictionary":
      return convert(s, { type: booleanType(context.layouts.of(shape!).table !== undefined), code: undefined }, type);
    case "shallowCopy":
      return shallowCopy(s, shape!, first);
    default:
      throw new Error(`${name} has no code`);
  }
}

function changeType(s: Site, value: Operand, type: Type): Operand {
  const { word, is } = representationOf(type);
  const { numbers } = value.type;
  const isRaw =
    !numbers ||
    !isNumbers(value.type) ||
    ["int", "fixed", "f32"].includes(formOf(numbers)) ||
    isInteger(numbers.kind) ||
    (formOf(numbers) === "f64" && word?.endsWith("64"));
  let bits = isRaw ? bitsOf(s, value) : asWord(s, value);
  if (bits.type === "i64" && word === "i32") bits = low(bits);
  if (!word || (is === "tagged" && bits.type === "i32")) return convert(s, operand(s, withFlags(type, 0), bits), type);
  const converted =
    bits.type === "i32" && word === "i64" ? unary("convertUnsigned", bits, word) : unary("reinterpret", bits, word);
  return operand(
    s,
    type,
    type.numbers && isInteger(type.numbers.kind) ? truncate(converted, type.numbers.kind) : converted,
  );
}

function shallowCopy(s: Site, shape: Shape, object: Operand): Operand {
  const { layouts } = s.context;
  const { table, isIndirect } = layouts.of(shape);
  const source = addressOf(s, object);
  const duplicate = (from: Expression): Expression => {
    const size = readHeader(s, from, -4);
    const copy = allocate(s, size, readHeader(s, from, -8));
    copyBytes(s, copy, from, size);
    return copy;
  };
  const copy = { type: object.type, code: duplicate(source) };
  if (table)
    s.code.store(
      { address: copy.code, offset: table.offset, bytes: 4, alias: layouts.alias("table") },
      callHelper(s, "copyOfTable", tableOf(s, object)),
    );
  if (isIndirect && !shape.isView) {
    const access = new ArrayAccess(s, copy);
    s.code.store(access.field("Elements"), duplicate(access.elements()));
  }
  return copy;
}

export function rawAccess(
  s: Site,
  primitive: Primitive & { is: "read" | "write" },
  type: Type,
  [base, distance, value]: readonly Operand[],
): Operand {
  const { declared, alias, alignment } = primitive;
  const held = typeOfDeclared(s.context.flow, declared);
  const { word } = representationOf(held);
  const access = {
    address: binary("add", asWord(s, base), asWord(s, distance)),
    offset: 0,
    bytes: sizeOf(s.context, declared),
    alias,
    alignment,
  };
  if (primitive.is === "read") {
    const loaded = s.code.load(word!, access, held.numbers !== undefined && isSigned(held.numbers.kind));
    return operand(s, type, representationOf(held).is === "boolean" ? binary("ne", loaded, 0) : loaded);
  }
  s.code.store(
    access,
    held.numbers
      ? convert(s, value, held, { saturates: false }).code!
      : declared.is === "boolean"
        ? truthy(s, value)
        : bitsOf(s, value),
  );
  return DONE;
}

/** A value that assembly takes, in the form that its kind has in full. */
export function forAssembly(s: Site, value: Operand): Expression {
  const { numbers, flags } = value.type;
  if (numbers)
    return convert(s, value, numbersType(fullRange(numbers.kind === "whole" ? "number" : numbers.kind))).code!;
  return flags && !(flags & ~booleanType(true, true).flags) ? truthy(s, value) : bitsOf(s, value);
}

export function place(s: Site, { region, variable }: Primitive & { is: "place" }, value: Operand): Operand {
  if (!variable) s.code.call("__place", [bitsOf(s, value), i32(region)]);
  else if (region > 0) s.context.global(globalSlot(s.context.flow, variable)).region = PLACE_REGIONS[region];
  return value;
}
