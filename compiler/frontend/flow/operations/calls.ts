// Calls, methods and `new`. Each reaches a known copy of a known function; where there are several, the shape chooses.
import { graphOf } from "../../build/functions.ts";
import {
  type Declared,
  elementOf,
  membersOf,
  numberKindOf,
  present,
  signaturePart,
  substitute,
} from "../../graph/declared.ts";
import type { Parameter } from "../../graph/graph.ts";
import { hidden, keyText } from "../../graph/keys.ts";
import { messages } from "../../messages.ts";
import { ts, walk } from "../../sources/syntax.ts";
import { bindingsFor, instanceFor, isClosed } from "../instances.ts";
import type { Machine, Term } from "../machine.ts";
import { classMember, memberOf } from "../members.ts";
import type { Shape } from "../model.ts";
import { exactly, MAX_I32 } from "../numbers.ts";
import {
  bindingsKey,
  blankField,
  functionShape,
  instanceShape,
  lineageOf,
  standardClass,
  typeOfDeclared,
} from "../shapes.ts";
import { write } from "../slots.ts";
import {
  ANY_STRING,
  flagType,
  isConstant,
  isNever,
  join,
  joinAll,
  NEVER,
  NULLISH,
  numbersType,
  shapesType,
  stringsOf,
  type Type,
  UNDEFINED,
  withoutFlags,
  withoutStrings,
} from "../types.ts";
import { byShapes, constant, eachShape, notNull, only, originOf, primitivesOf, withoutShapes } from "./common.ts";
import { coerce, convert, mismatch, warnOfLostFraction } from "./conversions.ts";
import { toText } from "./operators.ts";
import { getProperty, readMember, refuseIfUnknown } from "./properties.ts";

export interface Arguments {
  readonly list: readonly Term[];
  readonly isSpread?: boolean;
  readonly typeArguments?: readonly Declared[];
  readonly wanted?: Declared;
}

/** Calls the function that std/index.ts exports as `__name`. */
export function callLibrary(m: Machine, name: string, ...list: Term[]): Term {
  const binding = m.flow.context.names.standard(`__${name}`);
  if (binding.is !== "function") throw new Error(`${name} is no function`);
  return callMethod(m, functionShape(m.flow, binding.fn), constant(m, undefined), { list });
}

export function callMethod(m: Machine, shape: Shape, receiver: Term, args: Arguments): Term {
  return callFunction(m, shape, only(m, shape), receiver, args);
}

export function callValue(m: Machine, given: Term, receiver: Term, args: Arguments): Term {
  const callee = notNull(m, given);
  const [one] = callee.type.shapes;
  if (one?.kind === "function" && isConstant(callee.type)) return callFunction(m, one, callee, receiver, args);
  const notCallable = (): Term => m.fail("this value is not a function");
  const call = (part: Term, shape: Shape): Term => {
    if (shape.kind === "function") return callFunction(m, shape, part, receiver, args);
    if (shape.kind !== "class" || shape.info!.file.origin !== "standard") return notCallable();
    const member = memberOf(m.flow, shape, hidden("call"));
    return member?.is === "method" ? callMethod(m, member.shape, part, args) : construct(m, part, args);
  };
  return m.split(callee, [...eachShape(callee.type.shapes, call), [withoutShapes(callee.type), notCallable]]);
}

/** `self` is the function object, or for a constructor the class. */
export function callFunction(m: Machine, shape: Shape, self: Term, receiver: Term, args: Arguments): Term {
  const { flow } = m;
  if (isNever(receiver.type) || args.list.some(({ type }) => isNever(type))) return m.constant(NEVER);
  const fn = shape.fn!;
  // A method sees the type arguments of its object, and an unmanaged object has nothing that tells its class.
  const keyOf = (it: Shape): string =>
    it.kind === "value" ? `${it.id}` : fn.owner?.typeParameters.length ? bindingsKey(it.types) : "";
  const first = receiver.type.shapes.at(0);
  if (fn.owner && receiver.type.shapes.some((it) => it !== first && keyOf(it) !== keyOf(first!))) {
    const again = (part: Term): Term => callFunction(m, shape, self, part, args);
    return m.split(receiver, [...byShapes(receiver.type.shapes, keyOf, again), [withoutShapes(receiver.type), again]]);
  }
  const graph = graphOf(flow.context, fn, args.isSpread ? "spread" : args.list.length);
  const given = graph.parameters.map((parameter, index) => args.list[index] ?? omitted(m, parameter));
  const types = bindingsFor(
    flow,
    shape,
    graph,
    receiver.type,
    given.map(({ type }) => type),
    args.typeArguments ?? [],
  );
  const denied = graph.thisType && first && mismatch(m, first, substitute(graph.thisType, types));
  if (denied) return m.refuse(denied);
  const isByName = m.value.op === "call" && m.value.args[0].op === "function" && ts.isFunctionDeclaration(fn.node);
  const marks =
    fn.role.is === "function" && !args.isSpread && !isByName
      ? [...flow.watch(shape).marks.values()].map(({ declared }) => declared)
      : [];
  const marked = (index?: number): Declared | undefined => marks.map((mark) => signatureOf(mark, index)).find(Boolean);
  const occasion = fn.file.origin === "standard" ? "standard" : "argument";
  if (fn.owner?.name === "Math" && occasion === "standard")
    for (const { type } of given) if (type.numbers) warnOfLostFraction(m, type.numbers);
  const values = given.map((value, index) => {
    const { declared } = graph.parameters[index];
    const wanted = declared
      ? substitute(declared, types)
      : index < args.list.length && fn.parameters[index]?.initializer === undefined && marked(index);
    const isFromUser = declared && occasion === "standard" && m.instance.graph.fn.file.origin === "user";
    return wanted ? coerce(m, isFromUser ? asArgument(m, value, declared) : value, wanted, occasion) : value;
  });
  if (values.some(({ type }) => isNever(type))) return m.constant(NEVER);

  const instance = instanceFor(
    flow,
    m,
    shape,
    graph,
    types,
    receiver.type,
    values.map(({ type }) => type),
  );
  const closed = isClosed(flow, graph);
  if (graph.selfValue) flow.feed(instance, graph.selfValue, self.type);
  if (graph.thisValue) flow.feed(instance, graph.thisValue, closed ? join(receiver.type, ANY_STRING) : receiver.type);
  graph.parameters.forEach(({ value, declared }, index) =>
    flow.feed(instance, value, closed ? widest(m, declared!, values[index].type) : values[index].type),
  );
  const result = m.apply({ is: "call", instance }, flow.read(instance.result), self, receiver, ...values);
  const resultType = marks.length > 0 && !(fn.node as { type?: unknown }).type ? marked() : undefined;
  return resultType ? coerce(m, result, resultType, "argument") : result;
}

/** What a function type that the function has passed through says of a parameter, or of the result. */
function signatureOf(mark: Declared, index: number | undefined): Declared | undefined {
  const part = signaturePart(mark, index);
  return part && !part.key.includes("'") ? part : undefined;
}

/** A function of std/ that serves all callers is analysed for all arguments, so that lowering can add more. */
function widest(m: Machine, declared: Declared, type: Type): Type {
  return joinAll([
    type,
    ...membersOf(declared).map((member) => (member.is === "absent" ? NEVER : typeOfDeclared(m.flow, member))),
  ]);
}

function omitted(m: Machine, { fallback }: Parameter): Term {
  if (fallback?.op === "number")
    return m.apply({ is: "number", value: fallback.value }, numbersType(exactly(fallback.kind, fallback.value)));
  return constant(m, fallback?.op === "constant" ? fallback.value : undefined);
}

/**
 * The library takes any value for its text, as JavaScript's does, and a large unsigned number for its size and not its
 * bits. `undefined` still asks for the default.
 */
function asArgument(m: Machine, value: Term, declared: Declared): Term {
  const { type } = value;
  const { numbers } = type;
  if (numberKindOf(declared) === "i32" && numbers && numbers.high > MAX_I32 && /^(u32|loose)$/.test(numbers.kind))
    return convert(m, value, "number");
  if (declared.is !== "string") return value;
  const others = withoutFlags(withoutStrings(type), NULLISH);
  if (isNever(others)) return value;
  return m.split(value, [
    [join(stringsOf(type), flagType(type.flags & NULLISH)), (part) => part],
    [others, (part) => toText(m, part)],
  ]);
}

export function invoke(m: Machine, given: Term, key: string, args: Arguments): Term {
  const { flow } = m;
  const object = notNull(m, given);
  // std/ may have a method for just this many arguments, which spares the array of a rest parameter.
  const exact = args.isSpread ? key : `${key}$${args.list.length}`;
  const method = (shape: Shape): Shape | undefined => {
    const member = memberOf(flow, shape, key);
    const better =
      member?.is === "method" && member.shape.fn!.file.origin === "standard" ? memberOf(flow, shape, exact) : undefined;
    const chosen = better ?? member;
    return chosen?.is === "method" ? chosen.shape : undefined;
  };
  const call = (part: Term, shape: Shape | undefined): Term => {
    if (shape) return callMethod(m, shape, part, withElementType(part, args));
    const callee = getProperty(m, part, key);
    return callee.type === UNDEFINED
      ? m.fail(`this value has no method ${keyText(key)}`)
      : callValue(m, callee, part, args);
  };
  const refused = refuseIfUnknown(m, object, key);
  if (refused) return refused;
  const onPrimitive = (name: string) => (part: Term) => {
    const member =
      classMember(flow, standardClass(flow, name), exact) ?? classMember(flow, standardClass(flow, name), key);
    return call(part, member?.is === "method" ? member.shape : undefined);
  };
  return m.split(object, [
    ...byShapes(object.type.shapes, method, call),
    ...primitivesOf(object.type).map(([type, name]) => [type, onPrimitive(name)] as const),
  ]);
}

export function invokeSuper(m: Machine, receiver: Term, key: string, args: Arguments): Term {
  const member = superMember(m, receiver, key);
  return member?.is === "method"
    ? callMethod(m, member.shape, receiver, args)
    : callValue(m, readMember(m, receiver, member), receiver, args);
}

export function superMember(m: Machine, receiver: Term, key: string): ReturnType<typeof memberOf> {
  const parent = m.instance.shape.home?.parent;
  return parent && receiver.type.shapes[0]?.kind === "class"
    ? memberOf(m.flow, parent, key)
    : classMember(m.flow, parent, key);
}

/** The static functions of the array classes take the type of the elements that is wanted of their result. */
function withElementType({ type }: Term, args: Arguments): Arguments {
  if (type.shapes[0]?.kind !== "class" || !isArrayClass(type.shapes[0])) return args;
  const element = args.typeArguments?.at(-1) ?? elementOf(args.wanted);
  return { ...args, typeArguments: element ? [element] : [] };
}

function isArrayClass(shape: Shape): boolean {
  const root = lineageOf(shape).at(-1)!;
  return root.name === "Sequence" && root.info!.file.origin === "standard";
}

export function construct(m: Machine, target: Term, args: Arguments): Term {
  const one = (part: Term, shape: Shape): Term => {
    if (shape.kind !== "class")
      return shape.kind === "function" ? m.refuse(messages.prototypes()) : m.fail("this value is not a class");
    const info = shape.info!;
    if (isArrayClass(shape) && info.file.origin !== "standard") return m.refuse(messages.extendsArray());
    if (isArrayClass(shape)) return invoke(m, part, hidden("create"), args);
    const wanted = args.wanted && present(args.wanted);
    const typeArguments = args.typeArguments?.length
      ? args.typeArguments
      : wanted?.is === "class" && wanted.node === info.node
        ? wanted.args
        : [];
    const made = instanceShape(m.flow, shape, typeArguments, originOf(m));
    const returnsOwn = info.create.role.is === "written" || hasReturn(m, shape);
    const blank = (): Term =>
      m.apply(
        { is: "intrinsic", name: "changetype" },
        shapesType([made]),
        m.apply({ is: "number", value: 0 }, numbersType(exactly("i32", 0))),
      );
    const object = made.kind === "value" && returnsOwn ? blank() : allocate(m, made);
    const result = callFunction(m, functionShape(m.flow, info.create, shape), part, object, {
      list: args.list,
      isSpread: args.isSpread,
    });
    return returnsOwn || isNever(result.type) ? result : object;
  };
  const value = notNull(m, target);
  return m.split(value, [
    ...eachShape(value.type.shapes, one),
    [withoutShapes(value.type), () => m.fail("this value is not a class")],
  ]);
}

function hasReturn({ flow }: Machine, { info }: Shape): boolean {
  return flow.memoFor(info!, "returns", () => {
    const { node } = info!.create;
    let found = false;
    walk(node, (inner) => {
      found ||= ts.isReturnStatement(inner) && inner.expression !== undefined;
      return inner === node ? !ts.isClassLike(node) : !ts.isFunctionLike(inner);
    });
    return found;
  });
}

function allocate(m: Machine, shape: Shape): Term {
  const fields = lineageOf(shape.classShape).flatMap(({ info }) =>
    info!.fields.map((field) => ({ field, numbers: info!.file.numbers })),
  );
  for (const { field, numbers } of fields) {
    const slot = shape.slots.get(field.key)!;
    if (!fields.some((other) => other.field.key === field.key && other.field.isAssigned))
      write(m.flow, slot, blankField(m.flow, field, slot.declared, numbers));
  }
  return m.apply({ is: "create", shape, slots: [] }, shapesType([shape]));
}

export function superCall(m: Machine, parent: Term, receiver: Term, args: Arguments): Term {
  const call = (part: Term, shape: Shape): Term =>
    callFunction(m, functionShape(m.flow, shape.info!.create, shape), part, receiver, args);
  return m.split(parent, eachShape(parent.type.shapes, call));
}
