// Array literals: their inferred types, tuples, and spread.
import * as as from "assemblyscript";
import type { LanguageCompiler } from "../compiler.ts";
import { libraryCall } from "../library.ts";
import { messages } from "../messages.ts";
import {
  Closure,
  ObjectLiteral,
  TupleLiteral,
  arrayLiteral,
  element,
  identifier,
  integer,
  isSpread,
  method,
  spread,
  withoutParentheses,
  type Value,
} from "../nodes.ts";
import { Unsettled, isNullLiteral, presentType } from "../types/flavours.ts";
import { isTuple } from "../types/shapes.ts";
import { commonType } from "./conversions.ts";
import { itemType } from "./loops.ts";
import { buildObject } from "./objects.ts";
import { presentValue } from "./optionals.ts";
import { newUnsettled } from "./unsettled.ts";
import { inferredType } from "./variables.ts";

/** A literal is built anew in whatever type it turns out to need. */
function isLiteral(expression: as.Expression): boolean {
  const node = withoutParentheses(expression);
  return (
    node instanceof as.ArrayLiteralExpression ||
    node instanceof ObjectLiteral ||
    node instanceof Closure ||
    node.isNumericLiteral
  );
}

export function arrayOf(c: LanguageCompiler, type: as.Type): as.Type {
  return c.resolver.resolveClass(c.program.arrayPrototype, [type])!.type;
}

export function lowerArrayLiteral(
  c: LanguageCompiler,
  node: as.ArrayLiteralExpression,
  hint: as.Type,
  constraints: as.Constraints,
): Value {
  const { range, elementExpressions: items } = node;
  const { arrayPrototype, staticArrayPrototype } = c.program;
  const once = constraints & as.Constraints.PreferStatic;
  const wanted = presentType(hint);
  const owner = wanted instanceof Unsettled ? null : wanted.getClass();
  if (owner && isTuple(owner)) return buildTuple(c, owner, items, range, once);
  if (owner?.prototype === arrayPrototype || owner?.prototype === staticArrayPrototype)
    return build(c, wanted, items, range, once);
  if (items.length === 0) return newUnsettled(c, arrayPrototype, [], wanted, range);

  const types: as.Type[] = [];
  const compiled = items.map((item) => {
    if (item.kind === as.NodeKind.Omitted) return item;
    const value = isSpread(item) ? presentValue(c, item.operand) : c.value(item, as.Type.auto, once);
    if (isSpread(item) && value.type instanceof Unsettled) return spread(value);
    types.push(inferredType(c, item, isSpread(item) ? itemType(c, value) : value.type));
    return isSpread(item) ? spread(value) : value;
  });
  const allLiterals = items.every((item) => isLiteral(item) || item.kind === as.NodeKind.Null);
  const common =
    node instanceof TupleLiteral && types[0] !== types[1]
      ? undefined
      : types.reduce<as.Type | undefined>((sum, type) => sum && commonType(c, sum, type, allLiterals), types[0]);
  if (!common && types.length === items.length && !items.some(isSpread))
    return buildTuple(c, c.shapes.tuple(types), compiled, range, once);
  if (!common || isNullLiteral(common)) return c.fail(messages.unsettled(), range);
  const differs = (value: as.Expression) => value instanceof as.CompiledExpression && value.type !== common;
  return build(
    c,
    arrayOf(c, common),
    compiled.map((value, i) => (differs(value) && isLiteral(items[i]) ? items[i] : value)),
    range,
    once,
  );
}

function buildTuple(
  c: LanguageCompiler,
  tuple: as.Class,
  items: as.Expression[],
  range: as.Range,
  once: as.Constraints,
): Value {
  const { length } = c.types.membersOf(tuple.type);
  if (items.length !== length || items.some(isSpread))
    return c.fail(messages.tupleLength(c.nameOf(tuple.type), length), range, tuple.type);
  return buildObject(
    c,
    tuple,
    items.map((value, index) => ({ name: identifier(`${index}`, value.range), value })),
    range,
    once,
  );
}

function build(
  c: LanguageCompiler,
  type: as.Type,
  items: as.Expression[],
  range: as.Range,
  once: as.Constraints,
): Value {
  const firstSpread = items.findIndex(isSpread);
  if (firstSpread < 0) return c.stock(arrayLiteral(items, range), type, once);
  const growing = arrayOf(c, type.getClass()!.getArrayValueType());
  const { setup, read } = c.hold(build(c, growing, items.slice(0, firstSpread), range, as.Constraints.None));
  const additions = items.slice(firstSpread).map((item) => {
    const source = isSpread(item) && item.operand instanceof as.CompiledExpression ? item.operand.type : undefined;
    if (source instanceof Unsettled) source.settled ??= growing.getClass()!;
    const addition = isSpread(item)
      ? libraryCall("arrays", "append", [read(), item.operand], item.range)
      : method(read(), "push", [item], item.range);
    return c.valueAs(addition, as.Type.void).expr;
  });
  return c.after(
    [setup, ...additions],
    growing === type ? read() : c.value(libraryCall("arrays", "toStaticArray", [read()], range)),
  );
}

/** Writes out `f(...pair)` as one argument for each parameter that is left. */
export function spreadArguments(c: LanguageCompiler, args: as.Expression[], signature: as.Signature): as.Expression[] {
  const last = args.at(-1);
  if (!last || !isSpread(last) || signature.hasRest || signature.requiredParameters < signature.parameterTypes.length)
    return args;
  const { setup, read } = c.hold(presentValue(c, last.operand));
  const items = Array.from({ length: Math.max(signature.requiredParameters - args.length + 1, 1) }, (_, index) =>
    element(index === 0 ? c.after([setup], read()) : read(), integer(index, last.range)),
  );
  return [...args.slice(0, -1), ...items];
}
