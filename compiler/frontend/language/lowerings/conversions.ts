// Conversions between types, and the type that two values have in common.
import * as as from "assemblyscript";
import type { LanguageCompiler } from "../compiler.ts";
import { messages } from "../messages.ts";
import { OwnClassDeclaration, type Value } from "../nodes.ts";
import {
  OptionalValue,
  Unsettled,
  WholeFloat,
  absenceOf,
  isNarrow,
  isNullLiteral,
  mayBeAbsent,
  plainType,
  presentType,
  settledType,
} from "../types/flavours.ts";
import { isShape, isTuple, type Member } from "../types/shapes.ts";
import { commonNumberType } from "./arithmetic.ts";
import { downcast } from "./classes.ts";
import { adaptFunction } from "./function-values.ts";
import { assumePresent, isPresent, pack, present } from "./optionals.ts";
import { Compatibility } from "./structure.ts";

export function convert(c: LanguageCompiler, value: Value, target: as.Type, explicit = false): Value {
  const { module } = c;
  const { expr, type: from, range } = value;
  const to = target === as.Type.auto ? as.Type.i32 : settledType(target);
  const stock = () => c.made(c.stockConversion(expr, from, to, explicit, value), to, range);
  if (from === to) return value;
  if (from === as.Type.void || to === as.Type.void) return stock();
  if (from === c.flavours.never || to === c.flavours.never)
    return c.made(module.maybeDropCondition(expr, c.makeZero(to)), to, range);
  if (isNullLiteral(from)) {
    if (!mayBeAbsent(to) && !explicit) return c.fail(messages.notAssignable(`${from}`, c.nameOf(to)), range, to);
    return c.made(module.maybeDropCondition(expr, c.makeZero(to)), to, range);
  }
  if (!mayBeAbsent(to)) {
    if (to === as.Type.bool && explicit) return c.asBoolean(value);
    if (mayBeAbsent(from)) return convert(c, present(c, value), to, explicit);
    if (from.isReference && to.isReference) return convertReference(c, value, to, explicit);
    return from.isNumericValue && to.isNumericValue ? convertNumber(c, value, to, explicit) : stock();
  }
  if (isNullLiteral(to)) return c.fail(messages.alwaysAbsent(`${to}`), range, to);
  const inner = presentType(to);
  const wrap = (there: Value) => {
    const converted = convert(c, there, inner, explicit);
    return to instanceof OptionalValue ? pack(c, converted, to) : c.made(converted.expr, to, range);
  };
  if (!mayBeAbsent(from)) return wrap(value);
  const isSameBits = presentType(from) === inner || (inner.isClass && presentType(from).isAssignableTo(inner));
  if (isSameBits && from.size === to.size) return c.made(expr, to, range);
  const { setup, read } = c.hold(value);
  const converted = module.if(isPresent(c, read()), wrap(assumePresent(c, read())).expr, c.makeZero(to));
  return c.after([setup], c.made(converted, to, range));
}

/** Any integer can be stored in any other, and any number in a float. Only a fraction needs a cast to be lost. */
function convertNumber(c: LanguageCompiler, value: Value, to: as.Type, explicit: boolean): Value {
  const { module } = c;
  const { expr, type: from, range } = value;
  if (to === as.Type.bool) {
    const isBit =
      as.getExpressionId(expr) === as.ExpressionId.Const && from.isIntegerValue && !c.currentFlow.canOverflow(expr, to);
    return isBit ? c.asBoolean(value) : c.fail(messages.notAssignable(c.nameOf(from), "boolean"), range, to);
  }
  if (!explicit && from.isFloatValue && to.isIntegerValue && !(from instanceof WholeFloat)) {
    return c.fail(messages.fractionLost(c.nameOf(from), c.nameOf(to)), range, to);
  }
  let code = c.stockConversion(expr, plainType(from), plainType(to), true, value);
  // AssemblyScript would wrap later, by an analysis that trusts `x & -2` to fit.
  const fits = as.getExpressionId(code) === as.ExpressionId.Const && !c.currentFlow.canOverflow(code, to);
  if (isNarrow(to) && !fits) {
    code = to.isSignedIntegerValue
      ? module.unary(to.size === 8 ? as.UnaryOp.Extend8I32 : as.UnaryOp.Extend16I32, code)
      : module.binary(as.BinaryOp.AndI32, code, module.i32(2 ** to.size - 1));
  }
  return c.made(code, to, range);
}

function convertReference(c: LanguageCompiler, value: Value, to: as.Type, explicit: boolean): Value {
  const { expr, type: from, range } = value;
  const [source, target] = [from.getClass(), to.getClass()];
  const [given, wanted] = [from.getSignature(), to.getSignature()];
  if (given && wanted) return adaptFunction(c, value, given, wanted);
  const check = new Compatibility(c, range);
  if (check.sharesBits(from, to)) {
    check.accept();
    return c.made(expr, to, range);
  }
  if (
    source &&
    target &&
    explicit &&
    from.isManaged &&
    (isShape(source) || isShape(target) || target.extends(source))
  ) {
    if (!isShape(target)) return downcast(c, value, to);
    c.shapes.noteFlow(source, target, range);
    return c.made(expr, to, range);
  }
  if (check.problem) return c.fail(check.problem, range, to);
  return c.made(c.stockConversion(expr, from, to, explicit, value), to, range);
}

/** The narrowest type that holds both. With `ofLiterals`, the values are yet to be built, so their layout can change. */
export function commonType(
  c: LanguageCompiler,
  first: as.Type,
  second: as.Type,
  ofLiterals = false,
): as.Type | undefined {
  const [a, b] = [settledType(first), settledType(second)];
  if (a === b || b === c.flavours.never) return a;
  if (a === c.flavours.never) return b;
  if (mayBeAbsent(a) || mayBeAbsent(b)) {
    const [left, right] = [presentType(a), presentType(b)];
    const inner = isNullLiteral(a) ? right : isNullLiteral(b) ? left : commonType(c, left, right, ofLiterals);
    return inner && c.flavours.optional(inner, absenceOf(mayBeAbsent(b) ? b : a));
  }
  if (a === as.Type.bool || b === as.Type.bool) return undefined;
  if (a.isNumericValue && b.isNumericValue) return commonNumberType(a, b);
  if (a instanceof Unsettled || b instanceof Unsettled) {
    return a.getClass()?.prototype !== b.getClass()?.prototype ? undefined : a instanceof Unsettled ? b : a;
  }
  const [one, other] = [a.getClass(), b.getClass()];
  if (!one || !other) {
    const [p, q] = [a.getSignature(), b.getSignature()];
    if (!p || !q) return undefined;
    const { parameterTypes, requiredParameters, hasRest } = q.parameterTypes.length > p.parameterTypes.length ? q : p;
    const result = commonType(c, p.returnType, q.returnType) ?? as.Type.void;
    return as.Signature.create(c.program, parameterTypes, result, null, requiredParameters, hasRest).type;
  }
  const merged = ofLiterals ? mergeLiteralTypes(c, one, other) : undefined;
  if (merged) return merged;
  const base = as.Class.leastUpperBound(one, other);
  if (base && base !== c.program.objectInstance) return base.type;
  const shared = promisedBy(c, one).find((type) => promisedBy(c, other).includes(type));
  if (shared) return shared;
  if (new Compatibility(c, one.declaration.range).sharesBits(b, a)) return a;
  return new Compatibility(c, one.declaration.range).sharesBits(a, b) ? b : undefined;
}

/** The interfaces that a class, or a class that it extends, says it implements. */
function promisedBy(c: LanguageCompiler, owner: as.Class | null): as.Type[] {
  if (!(owner?.declaration instanceof OwnClassDeclaration)) return [];
  const scope = { flow: null, element: owner.parent, types: owner.contextualTypeArguments };
  const own = owner.declaration.promised.flatMap((node) => c.types.resolveIn(node, scope, as.ReportMode.Swallow) ?? []);
  return [...own, ...promisedBy(c, owner.base)];
}

function mergeLiteralTypes(c: LanguageCompiler, one: as.Class, other: as.Class): as.Type | undefined {
  const { arrayPrototype } = c.program;
  if (one.prototype === arrayPrototype && other.prototype === arrayPrototype) {
    const element = commonType(c, one.typeArguments![0], other.typeArguments![0], true);
    return element && c.resolver.resolveClass(arrayPrototype, [element])!.type;
  }
  if (!isShape(one) || !isShape(other) || !one.declaration.range.source.isNative) return undefined;
  const [left, right] = [one, other].map(
    ({ type }) => new Map(c.types.membersOf(type).map((it) => [it.name, it.type])),
  );
  const missing = c.flavours.literals.undefined;
  const members = [...new Set([...left.keys(), ...right.keys()])].map((name) => ({
    name,
    type: commonType(c, left.get(name) ?? missing, right.get(name) ?? missing, true),
  }));
  if (!members.every((member): member is Member => member.type !== undefined)) return undefined;
  return (isTuple(one) ? c.shapes.tuple(members.map(({ type }) => type)) : c.shapes.object(members)).type;
}
