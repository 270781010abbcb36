// The meaning of each operation of a graph, but for phis, inputs and terminators.
import { PLACE_REGIONS } from "../../../abi.ts";
import { numberKindOf } from "../../graph/declared.ts";
import { type CallDetails, rootOf, type Value } from "../../graph/graph.ts";
import { isLong, type NumberKind } from "../../graph/kinds.ts";
import { messages } from "../../messages.ts";
import { newPlace } from "../flow.ts";
import type { Machine, Term } from "../machine.ts";
import { narrowed } from "../narrowing.ts";
import { exactly, fullRange, ofKind, onlyValue, settledKind } from "../numbers.ts";
import { assetType, typeOfDeclared } from "../shapes.ts";
import { expose } from "../slots.ts";
import { hasStrings, isNever, NEVER, numbersType, UNDEFINED } from "../types.ts";
import { type Arguments, callValue, construct, invoke, invokeSuper, superCall, superMember } from "./calls.ts";
import { constant, ifTest, only, resolve } from "./common.ts";
import { compare, instanceOf, typeOf } from "./comparisons.ts";
import { coerce, convert } from "./conversions.ts";
import { arrayLiteral } from "./elements.ts";
import { intrinsic } from "./intrinsics.ts";
import { deleteKeyed, getKeyed, hasKeyed, setKeyed } from "./keyed.ts";
import { assign, cell, classValue, closure, objectLiteral } from "./objects.ts";
import { addend, binary, concatenate, math, not, toText, unary } from "./operators.ts";
import { getProperty, readGlobal, readMember, setProperty, writeGlobal, writeMember } from "./properties.ts";

export function evaluate(m: Machine, args: readonly Term[]): Term {
  const { value, flow, instance } = m;
  const { 0: first, 1: second, 2: third } = args;
  switch (value.op) {
    case "constant":
      return constant(m, value.value);
    case "number": {
      const numbers = exactly(literalKind(m, value, first), value.value);
      const origin = numbers.fraction && numbers.kind === "number" ? value.node : undefined;
      return m.apply(
        { is: "number", value: value.value, exact: value.exact },
        numbersType(ofKind(numbers, numbers.kind, origin)),
      );
    }
    case "home":
      return only(m, instance.shape.home!);
    case "narrow": {
      const limit = value.test.is === "compare" && second.type.numbers && onlyValue(second.type.numbers);
      const root = flow.factOf(instance, rootOf(value));
      if (
        typeof limit === "number" &&
        Number.isFinite(limit) &&
        value.args[1].op === "number" &&
        !root.limits.includes(limit)
      )
        root.limits = [...root.limits, limit];
      return m.narrow(first, narrowed(flow, first.type, value.test, value.holds, second?.type ?? NEVER));
    }
    case "cast":
      return coerce(m, first, resolve(m, value.declared), value.isExplicit ? "explicit" : "store");
    case "settle":
      return settle(m, value, first);
    case "getGlobal":
      return readGlobal(m, value.variable);
    case "setGlobal":
      return writeGlobal(m, value.variable, first);
    case "cell":
      return cell(m);
    case "function":
      return closure(m, value, args);
    case "class":
      return classValue(m, value, args);
    case "object":
      return objectLiteral(m, value, args);
    case "array":
      return arrayLiteral(m, value, args);
    case "get":
      return value.isSuper ? readMember(m, first, superMember(m, first, value.key)) : getProperty(m, first, value.key);
    case "set":
    case "define":
      return done(
        m,
        value.isSuper
          ? writeMember(m, first, superMember(m, first, value.key), value.key, second)
          : setProperty(m, first, value.key, second, value.op === "define"),
      );
    case "getIndex":
      return getKeyed(m, first, second, value.use);
    case "setIndex":
      return done(m, setKeyed(m, first, second, third));
    case "delete":
      return deleteKeyed(m, first, second);
    case "has":
    case "hasOwn":
      return hasKeyed(m, first, second, value.op === "hasOwn");
    case "assign":
      return done(m, assign(m, first, second));
    case "call":
      return callValue(m, first, second, argumentsOf(m, value, args.slice(2)));
    case "construct":
      return construct(m, first, argumentsOf(m, value, args.slice(1)));
    case "superCall":
      return superCall(m, first, second, argumentsOf(m, value, args.slice(2)));
    case "invoke":
      return (value.isSuper ? invokeSuper : invoke)(m, first, value.key, argumentsOf(m, value, args.slice(1)));
    case "external": {
      for (const { type } of args) expose(flow, type);
      const result = value.result.is === "absent" ? UNDEFINED : typeOfDeclared(flow, resolve(m, value.result));
      if (isNever(result) || args.some(({ type }) => type.shapes.some(({ kind }) => kind === "function")))
        return m.refuse(messages.assemblyTypes(value.name));
      return m.apply({ is: "external", name: value.name }, result, ...args);
    }
    case "symbol":
      return m.apply({ is: "symbol", name: value.name }, numbersType(fullRange("usize")));
    case "unary":
      return unary(m, value.operator, first);
    case "binary":
      return binary(m, value, first, second);
    case "compare":
      return compare(m, value.operator, first, second);
    case "math":
      return math(m, value.name, args);
    case "test":
      return ifTest(
        m,
        first,
        value.test,
        () => constant(m, true),
        () => constant(m, false),
      );
    case "not":
      return not(m, first);
    case "typeof":
      return typeOf(m, first);
    case "instanceof":
      return instanceOf(m, first, second);
    case "addend":
      return addend(m, first);
    case "text":
      return toText(m, first);
    case "concatenate":
      return concatenate(m, args);
    case "intrinsic":
      return intrinsic(m, value, args);
    case "place":
      return place(m, value, first);
    case "asset":
      return m.apply(
        { is: "asset", value: value.value, declared: value.declared, name: value.name },
        assetType(flow, value.value, value.declared),
      );
    case "resume":
      return m.apply({ is: "resume" }, UNDEFINED, first);
    case "suspend":
      return m.apply({ is: "suspend", state: value.state }, UNDEFINED);
    case "error":
      return m.refuse(value.problem);
    default:
      throw new Error(`${value.op} has no meaning of its own`);
  }
}

function argumentsOf(m: Machine, { isSpread, typeArguments, wanted }: CallDetails, list: readonly Term[]): Arguments {
  return {
    list,
    isSpread,
    typeArguments: typeArguments.map((it) => resolve(m, it)),
    wanted: wanted && resolve(m, wanted),
  };
}

function done(m: Machine, result: Term): Term {
  return isNever(result.type) ? result : m.constant(UNDEFINED);
}

/** Under `integer`, a literal that starts a calculation takes the kind that is wanted, or that of what it meets. */
function literalKind(m: Machine, { kind, wanted, value, exact }: Value<"number">, like: Term | undefined): NumberKind {
  const hint = like ? like.type.numbers?.kind : numberKindOf(wanted && resolve(m, wanted));
  if (hint === "f32") return hint;
  if (exact === undefined || !hint) return kind;
  if (hint === "number" || hint === "whole" || hint === "fx32") return hint === "whole" ? hint : "number";
  return isLong(hint) || ((hint === "u32" || hint === "usize") && value === value >>> 0) ? hint : kind;
}

function settle(m: Machine, { variable }: Value<"settle">, value: Term): Term {
  const { flow, instance } = m;
  const { numbers } = value.type;
  if (!numbers) return value;
  const place = flow.memoFor(variable, instance, newPlace);
  const before = place.type.numbers?.kind;
  const kind = settledKind(before, numbers.kind);
  flow.set(place, numbersType(fullRange(kind)));
  flow.read(place);
  return convert(m, value, kind);
}

function place(m: Machine, { region, variable }: Value<"place">, value: Term): Term {
  const { type } = value;
  const isObject = hasStrings(type) || type.shapes.some(({ kind }) => kind !== "value");
  if (!isObject && !variable) return m.refuse(messages.scalarPlacement(PLACE_REGIONS[region]));
  if (!isObject && region === 0 && !variable!.isConstant) return m.refuse(messages.variableInRom());
  for (const shape of type.shapes) shape.hasIdentity = true;
  return m.apply({ is: "place", region, variable: isObject ? undefined : variable }, type, value);
}
