// `let total = 0` is an i32, until the program turns out to store a fraction there, or the result of `>>> 0`. The store
// notes which initialiser is to blame, and the front end starts again with that one as a float, or as unsigned.
import * as as from "assemblyscript";
import type { LanguageCompiler } from "../compiler.ts";
import { messages } from "../messages.ts";
import { Narrowed, formOf, originOf, withoutParentheses } from "../nodes.ts";
import { Unsettled, WholeFloat, LooseUnsigned, absenceOf, mayBeAbsent, presentType } from "../types/flavours.ts";
import { isShape, type Member } from "../types/shapes.ts";
import { arrayOf } from "./arrays.ts";
import { typeOf } from "./inference.ts";
import { MAX_I32, writtenValue } from "./literals.ts";
import { namedElement } from "./members.ts";

function keyOf({ source, start, end }: as.Range): string {
  return `${source.internalPath}:${start}:${end}`;
}

function elementOf(c: LanguageCompiler, type: as.Type): as.Type | undefined {
  const owner = type.getClass();
  return owner?.prototype === c.program.arrayPrototype ? presentType(owner.typeArguments![0]) : undefined;
}

function innermost(c: LanguageCompiler, type: as.Type): as.Type {
  const element = elementOf(c, presentType(type));
  return element ? innermost(c, element) : presentType(type);
}

function withFloats(c: LanguageCompiler, type: as.Type, bits: number): as.Type {
  if (mayBeAbsent(type)) return c.flavours.optional(withFloats(c, presentType(type), bits), absenceOf(type));
  const element = elementOf(c, type);
  if (element) return arrayOf(c, withFloats(c, element, bits));
  return !type.isIntegerValue || type === as.Type.bool ? type : bits === 32 ? as.Type.f32 : as.Type.f64;
}

export function isBlamed(c: LanguageCompiler, initializer: as.Expression): boolean {
  const { widenings, unsigned, sources } = c.context;
  if (widenings.size + unsigned.size === 0 || !sources.isUser(initializer.range.source)) return false;
  return [widenings, unsigned].some((blamed) => blamed.has(keyOf(initializer.range)));
}

/** The type for what starts as `initializer`, which by itself has `type`. */
export function widenedByUse(c: LanguageCompiler, initializer: as.Expression, type: as.Type): as.Type {
  if (!isBlamed(c, initializer)) return type;
  const bits = c.context.widenings.get(keyOf(initializer.range));
  if (!bits) return unsignedByUse(c, initializer, type);
  const widened = withFloats(c, type, bits);
  if (widened !== type && !(type instanceof Unsettled))
    c.context.reporter.warn(messages.widened(c.nameOf(widened)), initializer.range);
  return widened;
}

function unsignedByUse(c: LanguageCompiler, initializer: as.Expression, type: as.Type): as.Type {
  // Any other start may be negative.
  if (!(writtenValue(initializer) <= MAX_I32) || !type.isIntegerValue || type.size !== 32) return type;
  if (!c.context.mixed.has(keyOf(initializer.range))) return c.flavours.looseUnsigned;
  c.context.reporter.warn(messages.mixedSigns(), initializer.range);
  return type;
}

/** The properties of object literals are widened for all that have the same inferred type. */
export function widenedMembers(c: LanguageCompiler, members: Member[], range: as.Range): Member[] {
  if (c.context.widenings.size === 0 || !c.context.sources.isUser(range.source)) return members;
  const shape = c.shapes.object(members);
  const widened = members.map(({ name, type }) => {
    const bits = c.context.widenings.get(`${shape.name}.${name}`);
    return { name, type: bits ? withFloats(c, type, bits) : type };
  });
  if (widened.every(({ type }, index) => type === members[index].type)) return members;
  c.context.reporter.warn(messages.widened(c.nameOf(c.shapes.object(widened).type)), range);
  return widenedMembers(c, widened, range);
}

/** Whether `integers` holds integers where `floats` holds fractions, directly or in arrays. */
export function losesFractions(c: LanguageCompiler, floats: as.Type, integers: as.Type): boolean {
  const [from, to] = [innermost(c, floats), innermost(c, integers)];
  return from.isFloatValue && !(from instanceof WholeFloat) && to.isIntegerValue && to !== as.Type.bool;
}

export function widenField(c: LanguageCompiler, owner: as.Class, name: string, given: as.Type): void {
  const member = owner.getMember(name);
  if (isShape(owner)) return blame(c, `${owner.name}.${name}`, given);
  if (member instanceof as.PropertyPrototype) widenDeclared(c, member.typeNode, given);
}

/** For a field or parameter whose type may come from its initialiser. */
export function widenDeclared(c: LanguageCompiler, type: as.TypeNode | null, given: as.Type): void {
  const form = formOf(type);
  if (form?.is === "typeof" && form.isInitializer) blame(c, keyOf(form.value.range), given);
}

/** Blames the variable or field that `expression` names, or names an element of. */
export function widenPlace(c: LanguageCompiler, expression: as.Expression, given: as.Type): void {
  const node = withoutParentheses(expression);
  const origin = originOf(node);
  if (origin) return blame(c, keyOf(origin.range), given);
  if (node instanceof Narrowed) return widenPlace(c, node.value, given);
  if (node instanceof as.ElementAccessExpression || node instanceof as.AssertionExpression)
    return widenPlace(c, node.expression, given);
  const named = namedElement(c, node);
  if (named instanceof as.Global) {
    if (!named.typeNode && named.initializerNode) blame(c, keyOf(named.initializerNode.range), given);
  } else if (node instanceof as.PropertyAccessExpression && !named) {
    const owner = presentType(typeOf(c, node.expression, c.currentFlow, as.Type.auto)).getClass();
    if (owner) widenField(c, owner, node.property.text, given);
  }
}

function blame(c: LanguageCompiler, key: string, given: as.Type): void {
  const { widenings, unsigned, mixed } = c.context;
  if (c.trials.isRunning || widenings.has(key)) return;
  if (given instanceof LooseUnsigned) unsigned.add(key);
  else if (given !== as.Type.i32) widenings.set(key, innermost(c, given).size);
  else if (unsigned.has(key)) mixed.add(key);
}

/** Compiles `node` for storing in `place`, whose elements or value have `type`. */
export function valueFor(c: LanguageCompiler, place: as.Expression, node: as.Expression, type: as.Type) {
  const value = c.value(node, type);
  const losesTopBit =
    value.type instanceof LooseUnsigned && type === as.Type.i32 && c.context.sources.isUser(place.range.source);
  if (losesTopBit || losesFractions(c, value.type, type)) widenPlace(c, place, value.type);
  else if (type instanceof LooseUnsigned && !staysUnsigned(node, value.type)) widenPlace(c, place, as.Type.i32);
  return value;
}

/** Whether Node, too, is sure to give a number that is not negative. */
function staysUnsigned(expression: as.Expression, type: as.Type): boolean {
  const node = withoutParentheses(expression);
  if (!(node instanceof as.BinaryExpression)) return type instanceof LooseUnsigned || writtenValue(node) >= 0;
  if (node.operator === as.Token.GreaterThan_GreaterThan_GreaterThan) return true;
  return node.operator === as.Token.Plus && type instanceof LooseUnsigned && writtenValue(node.right) >= 0;
}
