// `let total = 0` is an i32, until the program turns out to store a fraction there. That is an error, but it also notes
// which initialiser is to blame, and the front end starts again with that one as a float.
import * as as from "assemblyscript";
import type { LanguageCompiler } from "../compiler.ts";
import { messages } from "../messages.ts";
import { Narrowed, formOf, originOf, withoutParentheses } from "../nodes.ts";
import { Unsettled, WholeFloat, absenceOf, mayBeAbsent, presentType } from "../types/flavours.ts";
import { isShape, type Member } from "../types/shapes.ts";
import { arrayOf } from "./arrays.ts";
import { typeOf } from "./inference.ts";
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
  const { widenings, sources } = c.context;
  return widenings.size > 0 && sources.isUser(initializer.range.source) && widenings.has(keyOf(initializer.range));
}

/** The type for what starts as `initializer`, which by itself has `type`. */
export function widenedByUse(c: LanguageCompiler, initializer: as.Expression, type: as.Type): as.Type {
  const bits = isBlamed(c, initializer) ? c.context.widenings.get(keyOf(initializer.range)) : undefined;
  const widened = bits ? withFloats(c, type, bits) : type;
  if (widened !== type && !(type instanceof Unsettled))
    c.context.reporter.warn(messages.widened(c.nameOf(widened)), initializer.range);
  return widened;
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

export function widenField(c: LanguageCompiler, owner: as.Class, name: string, floats: as.Type): void {
  const member = owner.getMember(name);
  if (isShape(owner)) return blame(c, `${owner.name}.${name}`, floats);
  if (member instanceof as.PropertyPrototype) widenDeclared(c, member.typeNode, floats);
}

/** For a field or parameter whose type may come from its initialiser. */
export function widenDeclared(c: LanguageCompiler, type: as.TypeNode | null, floats: as.Type): void {
  const form = formOf(type);
  if (form?.is === "typeof" && form.isInitializer) blame(c, keyOf(form.value.range), floats);
}

/** Blames the variable or field that `expression` names, or names an element of. */
export function widenPlace(c: LanguageCompiler, expression: as.Expression, floats: as.Type): void {
  const node = withoutParentheses(expression);
  const origin = originOf(node);
  if (origin) return blame(c, keyOf(origin.range), floats);
  if (node instanceof Narrowed) return widenPlace(c, node.value, floats);
  if (node instanceof as.ElementAccessExpression || node instanceof as.AssertionExpression)
    return widenPlace(c, node.expression, floats);
  const named = namedElement(c, node);
  if (named instanceof as.Global) {
    if (!named.typeNode && named.initializerNode) blame(c, keyOf(named.initializerNode.range), floats);
  } else if (node instanceof as.PropertyAccessExpression && !named) {
    const owner = presentType(typeOf(c, node.expression, c.currentFlow, as.Type.auto)).getClass();
    if (owner) widenField(c, owner, node.property.text, floats);
  }
}

function blame(c: LanguageCompiler, key: string, floats: as.Type): void {
  if (!c.trials.isRunning && !c.context.widenings.has(key)) c.context.widenings.set(key, innermost(c, floats).size);
}

/** Compiles `node` for storing in `place`, whose elements or value have `type`. */
export function valueFor(c: LanguageCompiler, place: as.Expression, node: as.Expression, type: as.Type) {
  const value = c.value(node, type);
  if (losesFractions(c, value.type, type)) widenPlace(c, place, value.type);
  return value;
}
