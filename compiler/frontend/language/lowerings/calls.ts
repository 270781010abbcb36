// Calls of functions, methods and function values.
import * as as from "assemblyscript";
import type { LanguageCompiler } from "../compiler.ts";
import { messages } from "../messages.ts";
import {
  CAPTURED_THIS,
  Coalesce,
  Deferred,
  arrayLiteral,
  identifier,
  isSpread,
  knownType,
  spread,
  withoutParentheses,
  type Value,
} from "../nodes.ts";
import { Unsettled, isNullLiteral, mayBeAbsent, mayBeUndefined, presentType } from "../types/flavours.ts";
import { spreadArguments } from "./arrays.ts";
import { lowerIntrinsic } from "./builtins.ts";
import { lowerSuperCall } from "./classes.ts";
import { bindMethod } from "./function-values.ts";
import { inferTypeArguments } from "./generics.ts";
import { itemType } from "./loops.ts";
import { hasElements, isDictionary, isStaticOwner, namedElement, receiver, shapeField } from "./members.ts";
import { lowerLibraryMethod } from "./methods.ts";
import { presentValue } from "./optionals.ts";
import { callThroughShape } from "./shape-access.ts";
import { memberType } from "./structure.ts";
import { SETTLING_METHODS, settle } from "./unsettled.ts";
import { losesFractions, valueFor, widenDeclared } from "./widening.ts";
import { convert } from "./conversions.ts";

/** `mustBePresent`: the caller will panic on undefined, so a method that can do that itself should. */
export function lowerCall(
  c: LanguageCompiler,
  node: as.CallExpression,
  wanted: as.Type,
  constraints: as.Constraints,
  mustBePresent = false,
): Value {
  const callee = withoutParentheses(node.expression);
  if (callee.kind === as.NodeKind.Super) return lowerSuperCall(c, node);
  const intrinsic = lowerIntrinsic(c, node, callee, wanted);
  if (intrinsic) return intrinsic;
  const named = namedElement(c, callee);
  if (named instanceof as.FunctionPrototype) return callPrototype(c, node, callee, named, wanted, constraints);
  if (!(callee instanceof as.PropertyAccessExpression) || isStaticOwner(c, callee))
    return callValue(c, node, callee, wanted);

  const name = callee.property.text;
  if (callee.expression.kind === as.NodeKind.Super && c.currentFlow.lookupLocal(CAPTURED_THIS)) {
    const self = c.value(identifier(CAPTURED_THIS, callee.range));
    const inherited = self.type.getClass()?.base?.getMethod(name);
    if (inherited)
      return c.made(
        c.compileCallDirect(inherited, node.args, node, self.expr),
        inherited.signature.returnType,
        node.range,
      );
  }
  if (name === "bind" && callee.expression instanceof as.PropertyAccessExpression && node.args.length === 1) {
    const self = presentValue(c, node.args[0]);
    const { text } = callee.expression.property;
    const owner = self.type.getClass();
    const type = owner?.getMember(text) instanceof as.FunctionPrototype ? memberType(c, owner, text) : undefined;
    if (type) return bindMethod(c, self, text, wanted.isFunction ? presentType(wanted) : type);
  }
  let { args } = node;
  let object = receiver(c, callee.expression, name === "fill" && wanted.isClass ? wanted : as.Type.auto);
  if (object.type instanceof Unsettled) {
    const first = args.slice(0, SETTLING_METHODS.get(name) ?? 0).map((it) => c.value(isSpread(it) ? it.operand : it));
    if (first.length !== object.type.prototype.typeParameterNodes?.length)
      return c.fail(messages.unsettled(), callee.expression.range);
    const isList = (index: number) => isSpread(args[index]) || (name === "concat" && hasElements(first[index].type));
    settle(
      c,
      object.type,
      first.map((value, index) => (isList(index) ? itemType(c, value) : value.type)),
    );
    args = args.map((it, index) => (first[index] ? (isSpread(it) ? spread(first[index]) : first[index]) : it));
    object = receiver(c, object.node);
  }
  if (
    (name === "push" || name === "unshift") &&
    object.type.getClass()?.getTypeArgumentsTo(c.program.arrayPrototype)?.[0].isIntegerValue
  ) {
    args = args.map((it) =>
      isSpread(it) ? it : new Deferred(it.range, (type) => valueFor(c, callee.expression, it, type)),
    );
  }
  const access = as.Node.createPropertyAccessExpression(object.node, callee.property, callee.range);
  const call = as.Node.createCallExpression(access, node.typeArguments, args, node.range);
  const field = shapeField(object.type, name);
  const signature = field && presentType(field.type).getSignature();
  if (field && signature) {
    const given = argumentValues(c, call, signature);
    return given
      ? callThroughShape(c, c.value(object.node), field, given)
      : c.made(c.module.unreachable(), signature.returnType, node.range);
  }
  if (isDictionary(object.type)) return callValue(c, call, access, wanted);
  const isRequired =
    mustBePresent ||
    ((constraints & as.Constraints.ConvImplicit) !== 0 && wanted !== as.Type.void && !mayBeAbsent(wanted));
  const replaced = lowerLibraryMethod(c, call, object, name, wanted, isRequired);
  if (replaced) return replaced;
  const member = object.type.getClassOrWrapper(c.program)?.getMember(name);
  return member instanceof as.FunctionPrototype
    ? callPrototype(c, call, access, member, wanted, constraints)
    : callValue(c, call, access, wanted);
}

function callPrototype(
  c: LanguageCompiler,
  node: as.CallExpression,
  callee: as.Expression,
  prototype: as.FunctionPrototype,
  wanted: as.Type,
  constraints: as.Constraints,
): Value {
  const { range } = node;
  let { typeArguments, args } = node;
  const isBuiltin = prototype.hasDecorator(as.DecoratorFlags.Builtin);
  if (prototype.is(as.CommonFlags.Generic) && !typeArguments && !isBuiltin) {
    const inferred = inferTypeArguments(c, {
      callee: prototype,
      parameters: prototype.functionTypeNode.parameters,
      args,
      wanted,
      range,
    });
    if (!inferred) return c.made(c.module.unreachable(), wanted, range);
    typeArguments = inferred.types.map((type) => knownType(type, range));
    args = inferred.args;
  } else if (typeArguments && !isBuiltin) {
    // AssemblyScript would not see the aliases that the enclosing function declares.
    typeArguments = typeArguments.map((type) => knownType(c.resolve(type) ?? as.Type.i32, type.range));
  }
  const isPlain = !isBuiltin && !prototype.is(as.CommonFlags.Generic);
  const instance = isPlain && args.some(isSpread) && c.resolver.resolveFunction(prototype, null);
  if (instance) args = spreadArguments(c, args, instance.signature);
  return c.stock(as.Node.createCallExpression(callee, typeArguments, args, range), wanted, constraints);
}

function callValue(c: LanguageCompiler, node: as.CallExpression, callee: as.Expression, wanted: as.Type): Value {
  const { log } = c.context.reporter;
  const reported = log.length;
  const target = presentValue(c, callee);
  const signature = target.type.getSignature();
  if (!signature) {
    const hasFailed = log.slice(reported).some(as.isError);
    return hasFailed
      ? c.made(c.module.unreachable(), wanted, node.range)
      : c.fail(messages.notCallable(c.nameOf(target.type)), callee.range, wanted);
  }
  const code = c.compileCallIndirect(signature, target.expr, spreadArguments(c, node.args, signature), node);
  return c.made(code, signature.returnType, node.range);
}

/** Gives nothing, after an error, if their number is wrong. */
function argumentValues(c: LanguageCompiler, node: as.CallExpression, signature: as.Signature): Value[] | undefined {
  const args = spreadArguments(c, node.args, signature);
  if (!c.checkCallSignature(signature, args.length, false, node)) return undefined;
  const fixed = signature.parameterTypes.length - 1;
  const packed = signature.hasRest ? [...args.slice(0, fixed), arrayLiteral(args.slice(fixed), node.range)] : args;
  return packed.map((argument, index) => c.valueAs(argument, signature.parameterTypes[index]));
}

export function truncated(c: LanguageCompiler, argument: as.Expression): as.Expression {
  return new Deferred(argument.range, () => {
    const value = c.value(argument, as.Type.i32);
    return presentType(value.type).isFloatValue ? convert(c, value, as.Type.i32, true) : value;
  });
}

/** An argument that is undefined takes the parameter's default, as one that is left out does. */
export function lowerArguments(c: LanguageCompiler, instance: as.Function, args: as.Expression[]): as.Expression[] {
  const { parameters } = instance.prototype.functionTypeNode;
  return args.map((argument, index) => {
    const { initializer, type: written } = parameters[index] ?? {};
    // JavaScript's library takes any number for a count or a position.
    if (written && !c.isDialect(instance.declaration) && `${written.range}` === "i32") {
      argument = truncated(c, argument);
    }
    if (!initializer || initializer.kind === as.NodeKind.Null) return argument;
    return new Deferred(argument.range, (type) => {
      const isChoice = withoutParentheses(argument) instanceof as.TernaryExpression && type.isReference;
      const value = isChoice ? c.valueAs(argument, c.flavours.optional(type, "undefined")) : c.value(argument, type);
      if (losesFractions(c, value.type, type)) widenDeclared(c, parameters[index].type, value.type);
      if (!mayBeUndefined(value.type)) return value;
      const fallback = new Deferred(argument.range, () =>
        c.inFlow(as.Flow.createInline(c.currentFlow.targetFunction, instance), () => c.valueAs(initializer, type)),
      );
      return c.value(isNullLiteral(value.type) ? fallback : new Coalesce(value, fallback, argument.range), type);
    });
  });
}
