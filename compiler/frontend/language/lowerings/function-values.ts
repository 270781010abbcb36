// Named functions and methods as values, and functions used as a type other than their own.
import * as as from "assemblyscript";
import type { LanguageCompiler } from "../compiler.ts";
import { messages } from "../messages.ts";
import {
  HIDDEN,
  arrow,
  call,
  declare,
  identifier,
  method,
  parameter,
  spread,
  type Closure,
  type Value,
} from "../nodes.ts";
import { presentType } from "../types/flavours.ts";
import { isIntrinsic } from "./builtins.ts";
import { compileClosure, isRequired, staticObject } from "./closures.ts";
import { namedElement } from "./members.ts";
import { Compatibility } from "./structure.ts";

type Invoke = (args: as.Expression[]) => as.Expression;

/** `(a, b) => invoke([a, b])`, with `count` parameters. */
function forwarder(count: number, range: as.Range, invoke: Invoke, captures: string[] = []): Closure {
  const names = Array.from({ length: count }, (_, index) => `${HIDDEN}passed${index}`);
  return arrow(
    names.map((name) => parameter(name, range)),
    invoke(names.map((name) => identifier(name, range))),
    captures,
  );
}

/** Passes on what a function of type `own` is given, spreading its rest parameter. */
function passing(own: as.Signature, invoke: Invoke): Invoke {
  const rest = own.hasRest ? own.parameterTypes.length - 1 : -1;
  return (args) => invoke(args.map((argument, index) => (index === rest ? spread(argument) : argument)));
}

/** A closure over `held` that has the type `wanted`. */
function wrap(
  c: LanguageCompiler,
  held: Value,
  count: number,
  wanted: as.Signature,
  invoke: (held: as.Expression) => Invoke,
): Value {
  const { range } = held;
  const name = `${HIDDEN}wrapped`;
  return c.scoped(() => {
    const setup = c.compileStatement(declare(name, held));
    const closure = forwarder(
      Math.min(count, wanted.parameterTypes.length),
      range,
      passing(wanted, invoke(identifier(name, range))),
      [name],
    );
    return c.after([setup], compileClosure(c, closure, wanted).value);
  });
}

/** Whether a function of type `given` can be called, unchanged, with the first arguments of `wanted`. */
function takesAlike(c: LanguageCompiler, given: as.Signature, wanted: as.Signature, range: as.Range): boolean {
  const check = new Compatibility(c, range);
  const { parameterTypes } = wanted;
  const passes = (from: as.Type, to: as.Type) =>
    (!from.isNullableReference || to.isNullableReference) && check.sharesBits(from, to);
  const isAlike =
    given.hasRest === wanted.hasRest &&
    given.parameterTypes.length <= parameterTypes.length &&
    given.parameterTypes.every((type, index) => passes(parameterTypes[index], type)) &&
    passes(given.returnType, wanted.returnType);
  if (isAlike) check.accept();
  return isAlike;
}

export function adaptFunction(c: LanguageCompiler, value: Value, given: as.Signature, wanted: as.Signature): Value {
  const { expr, range } = value;
  const count = given.parameterTypes.length;
  if (given.thisType || wanted.thisType)
    return c.made(c.stockConversion(expr, given.type, wanted.type, false, value), wanted.type, range);
  if (count === wanted.parameterTypes.length && takesAlike(c, given, wanted, range))
    return c.made(expr, wanted.type, range);
  if (given.requiredParameters > wanted.parameterTypes.length)
    return c.fail(messages.extraParameter(wanted.parameterTypes.length), range, wanted.type);
  return wrap(c, value, given.hasRest ? Infinity : count, wanted, (target) => (args) => call(target, args));
}

export function bindMethod(c: LanguageCompiler, object: Value, name: string, type: as.Type): Value {
  const { length } = (object.type.getClass()!.getMember(name) as as.FunctionPrototype).functionTypeNode.parameters;
  return wrap(c, object, length, type.getSignature()!, (target) => (args) => method(target, name, args));
}

/** Whether `node` names a function that can only be called, so that as a value it needs a closure around a call. */
export function isOnlyCallable(c: LanguageCompiler, node: as.Expression): boolean {
  if (isIntrinsic(c, node)) return true;
  const named = namedElement(c, node);
  return (
    named instanceof as.FunctionPrototype &&
    (named.is(as.CommonFlags.Generic) || named.hasDecorator(as.DecoratorFlags.Builtin))
  );
}

/** `x => Math.abs(x)` for `Math.abs`. */
export function calling(c: LanguageCompiler, node: as.Expression): Closure {
  const named = namedElement(c, node);
  const count = named instanceof as.FunctionPrototype ? named.functionTypeNode.parameters.filter(isRequired).length : 1;
  return forwarder(Math.max(count, 1), node.range, (args) => call(node, args));
}

export function functionValue(
  c: LanguageCompiler,
  node: as.Expression,
  prototype: as.FunctionPrototype,
  hint: as.Type,
): Value {
  const { range } = node;
  const { parameters } = prototype.functionTypeNode;
  let wanted = presentType(hint).getSignature();
  if (!prototype.is(as.CommonFlags.Generic) && !prototype.hasDecorator(as.DecoratorFlags.Builtin)) {
    const instance = c.resolver.resolveFunction(prototype, null);
    if (!instance) return c.made(c.module.unreachable(), hint, range);
    const { signature } = instance;
    const hasDefault = (index: number) =>
      (parameters[index].initializer?.kind ?? as.NodeKind.Null) !== as.NodeKind.Null;
    const needsDefaults = parameters.some(
      (_, index) => hasDefault(index) && index >= (wanted?.requiredParameters ?? 0),
    );
    if (signature.thisType || (!needsDefaults && (!wanted || takesAlike(c, signature, wanted, range)))) {
      return c.made(c.stock(node).expr, wanted?.type ?? signature.type, range);
    }
    const types = signature.parameterTypes.map((type, index) =>
      hasDefault(index) ? c.flavours.optional(type, "undefined") : type,
    );
    wanted ??= as.Signature.create(
      c.program,
      types,
      signature.returnType,
      null,
      signature.requiredParameters,
      signature.hasRest,
    );
  }
  if (!wanted) return c.fail(messages.genericValue(prototype.name), range);
  const key = `${prototype.internalName} as ${wanted}`;
  const known = c.adapters.get(key);
  if (known) return c.made(staticObject(c, known), wanted.type, range);
  const count = Math.min(
    parameters.at(-1)?.parameterKind === as.ParameterKind.Rest ? Infinity : parameters.length,
    wanted.parameterTypes.length,
  );
  const { value, instance } = compileClosure(
    c,
    forwarder(
      count,
      range,
      passing(wanted, (args) => call(node, args)),
    ),
    wanted,
  );
  if (instance) c.adapters.set(key, instance);
  return value;
}
