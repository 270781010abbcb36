// AssemblyScript's built-in functions: raw memory, and questions about types. Here written types are believed.
import { AliasClass } from "../../../abi.ts";
import { ANY, type Declared, firm, membersOf, nameOfDeclared, numberType, present } from "../../graph/declared.ts";
import type { Value } from "../../graph/graph.ts";
import { operatorKey } from "../../graph/keys.ts";
import { bytesOf, isInteger, isLong, isSigned, promoted } from "../../graph/kinds.ts";
import { messages } from "../../messages.ts";
import type { Machine, Term } from "../machine.ts";
import { memberOf } from "../members.ts";
import type { Shape } from "../model.ts";
import { fullRange, onlyValue, wholeRange } from "../numbers.ts";
import { classShape, guessDeclared, lineageOf, typeOfDeclared } from "../shapes.ts";
import { expose } from "../slots.ts";
import { isNever, isNumbers, NULLISH, numbersType, onlyString, type Type, UNDEFINED, withoutFlags } from "../types.ts";
import { construct } from "./calls.ts";
import { constant, integer, notNull, only } from "./common.ts";
import { convert } from "./conversions.ts";

const ADDRESS = numbersType(fullRange("usize"));

export function sizeOf(m: Pick<Machine, "flow">, written: Declared): number {
  const declared = present(firm(written));
  if (declared.is === "class") return m.flow.context.classes.of(declared.node).width ?? 4;
  return declared.is === "number" ? bytesOf(declared.kind) : declared.is === "boolean" ? 1 : 4;
}

function isTypedArray({ classShape: made }: Shape): boolean {
  return lineageOf(made).some(({ info }) => info!.name === "TypedArray" && info!.file.origin === "standard");
}

function answer(m: Machine, question: string, written: Declared): boolean {
  const declared = present(firm(written));
  const { is } = declared;
  const kind = is === "number" ? declared.kind : undefined;
  const info = is === "class" ? m.flow.context.classes.of(declared.node) : undefined;
  const isManaged =
    is === "string" || is === "array" || is === "tuple" || is === "object" || (info !== undefined && !info.isUnmanaged);
  const isArray = is === "array" || is === "tuple";
  const answers: Record<string, () => boolean> = {
    isBoolean: () => is === "boolean",
    isInteger: () => is === "boolean" || (kind !== undefined && isInteger(kind)),
    isSigned: () => kind !== undefined && isInteger(kind) && isSigned(kind),
    isFloat: () => kind === "number" || kind === "f32",
    isReference: () => isManaged || (info !== undefined && info.fields.length > 0),
    isManaged: () => isManaged,
    isNullable: () => membersOf(firm(written)).length > 1,
    isString: () => is === "string",
    isArray: () => isArray && !(is === "array" && declared.isFixed),
    isArrayLike: () =>
      isArray ||
      is === "string" ||
      (info !== undefined &&
        typeOfDeclared(m.flow, declared).shapes.some(
          (shape) => memberOf(m.flow, shape, operatorKey("[]")) || isTypedArray(shape),
        )),
    isFunction: () => is === "object" && declared.members.isCallable,
    isVoid: () => is === "absent",
  };
  return answers[question]();
}

/** The class that `__alias` gives an address. The user's own accesses are volatile. */
function aliasOf(m: Machine, address: Value): number {
  const source = address.op === "cast" ? address.args[0] : address;
  if (source.op === "intrinsic" && source.name === "alias") return onlyValue(m.typeOf(source.args[1]).numbers!)!;
  return m.instance.graph.fn.file.origin === "user" ? AliasClass.Volatile : AliasClass.Any;
}

/** A number that may be missing, as one read from an array may, has other bits than a number. */
function definite(m: Machine, value: Term): Term {
  return isNumbers(withoutFlags(value.type, NULLISH)) ? notNull(m, value, "undefined is used as a number") : value;
}

export function lowLevel(
  m: Machine,
  name: string,
  typeArguments: readonly Declared[],
  given: readonly Term[],
): Term | undefined {
  const { flow } = m;
  const args = /^(is[A-Z]|nameof|instantiate)/.test(name) ? given : given.map((arg) => definite(m, arg));
  const [first] = args;
  const declared = typeArguments[0] && typeArguments[0].is !== "any" ? firm(typeArguments[0]) : undefined;
  const subject = (): Declared => declared ?? (first ? guessDeclared(flow, first.type) : ANY);
  const plain = (result: Type, ...operands: Term[]): Term =>
    m.apply({ is: "intrinsic", name, declared }, result, ...operands);
  const needsType = (): Term => m.refuse(messages.needsTypeArgument(name));
  const constantAt = (index: number): number | undefined =>
    args[index]?.type.numbers && onlyValue(args[index].type.numbers);
  if (/^is[A-Z]/.test(name) && name !== "isConstant") return constant(m, answer(m, name, subject()));
  switch (name) {
    case "isConstant":
      return constant(m, m.value.args[0].op === "number" || m.value.args[0].op === "constant");
    case "sizeof":
    case "alignof":
      return convert(
        m,
        integer(m, name === "sizeof" ? sizeOf(m, subject()) : Math.log2(sizeOf(m, subject()))),
        "usize",
      );
    case "nameof":
      return constant(m, nameOfDeclared(subject()));
    case "ERROR":
      return m.refuse({
        message: onlyString(first.type) ?? "this code cannot be compiled",
        remedy: "Check the types and arguments that are given here.",
      });
    case "WARNING":
      m.warn({ message: onlyString(first.type) ?? "" });
      return m.constant(UNDEFINED);
    case "offsetof":
    case "idof": {
      const type = declared && typeOfDeclared(flow, declared);
      if (!type || isNever(type)) return needsType();
      if (type.shapes.length === 0) return integer(m, name === "idof" ? 2 : sizeOf(m, declared));
      if (name === "offsetof") expose(flow, type);
      const result = numbersType(wholeRange(name === "idof" ? "u32" : "usize", 0, 2 ** 20));
      return m.apply({ is: "intrinsic", name, shape: type.shapes[0] }, result, ...args);
    }
    case "instantiate":
      return declared?.is === "class"
        ? construct(m, only(m, classShape(flow, flow.context.classes.of(declared.node))), {
            list: args,
            typeArguments: declared.args,
          })
        : needsType();
    case "changetype":
    case "reinterpret": {
      if (!declared) return typeArguments[0] ? first : needsType();
      const type = typeOfDeclared(flow, declared);
      const { origin } = m.instance.graph.fn.file;
      if (isNever(type)) return needsType();
      if (origin !== "standard") for (const each of [first.type, type]) expose(flow, each);
      if (origin === "user") for (const shape of type.shapes) shape.isPunned = true;
      const isDouble =
        name === "reinterpret" &&
        first.type.numbers &&
        !isInteger(first.type.numbers.kind) &&
        first.type.numbers.kind !== "f32" &&
        sizeOf(m, declared) === 8;
      return m.apply({ is: "intrinsic", name: isDouble ? "bitsOfDouble" : "changetype" }, type, first);
    }
    case "load":
    case "store": {
      const at = name === "load" ? 1 : 2;
      const type = declared ?? (name === "store" ? firm(guessDeclared(flow, args[1].type)) : undefined);
      if (!type || isNever(typeOfDeclared(flow, type))) return needsType();
      if (
        args
          .slice(at)
          .some((_, index) => constantAt(at + index) === undefined && m.value.args[at + index].op !== "intrinsic")
      )
        return m.refuse(messages.offsetNotConstant(name));
      const access = { declared: type, alias: aliasOf(m, m.value.args[0]), alignment: constantAt(at + 1) };
      const offset = args[at] ?? integer(m, 0);
      if (name === "load") return m.apply({ is: "read", ...access }, typeOfDeclared(flow, type), first, offset);
      expose(flow, args[1].type);
      return m.apply({ is: "write", ...access }, UNDEFINED, first, offset, args[1]);
    }
    case "memory.copy":
    case "memory.fill":
      return plain(UNDEFINED, ...args);
    case "memory.data":
    case "memory.zeros":
      return m.apply({ is: "intrinsic", name, declared: declared ?? numberType("i32") }, ADDRESS, ...args);
    case "clz":
    case "ctz":
    case "popcnt":
    case "rotl":
    case "rotr": {
      const own = first.type.numbers?.kind;
      if (!own) return needsType();
      const kind = isInteger(own) ? promoted(own) : own === "loose" ? "u32" : "i32";
      const result = name[0] === "r" || isLong(kind) ? fullRange(kind) : wholeRange(kind, 0, 32);
      return plain(numbersType(result), ...args.map((arg) => convert(m, arg, kind)));
    }
    case "sqrt":
    case "nearest":
    case "copysign": {
      const kind = first.type.numbers?.kind === "f32" ? "f32" : "number";
      return plain(numbersType(fullRange(kind)), ...args.map((arg) => convert(m, arg, kind)));
    }
    default:
      return undefined;
  }
}
