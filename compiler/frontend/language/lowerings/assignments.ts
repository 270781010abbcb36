// Assignments, whose target's object and index are evaluated once, and before the value.
import * as as from "assemblyscript";
import type { LanguageCompiler } from "../compiler.ts";
import { libraryCall } from "../library.ts";
import { messages } from "../messages.ts";
import {
  Coalesce,
  Deferred,
  LogicalAssignment,
  Narrowed,
  binary,
  element,
  identifier,
  integer,
  isName,
  method,
  property,
  stringLiteral,
  withoutParentheses,
  type Value,
} from "../nodes.ts";
import { Unsettled, plainType, presentType } from "../types/flavours.ts";
import { toInteger } from "./arithmetic.ts";
import { commonType, convert } from "./conversions.ts";
import { constantKey, indexValue, isDictionary, isKey, isStaticOwner, receiver, shapeField } from "./members.ts";
import { presentValue } from "./optionals.ts";
import { writeThroughShape } from "./shape-access.ts";
import { settle } from "./unsettled.ts";
import { valueFor } from "./widening.ts";
import { isShape } from "../types/shapes.ts";

/** In the order of their assignment tokens. */
const COMPOUND_OPERATORS = [
  as.Token.Plus,
  as.Token.Minus,
  as.Token.Asterisk,
  as.Token.Asterisk_Asterisk,
  as.Token.Slash,
  as.Token.Percent,
  as.Token.LessThan_LessThan,
  as.Token.GreaterThan_GreaterThan,
  as.Token.GreaterThan_GreaterThan_GreaterThan,
  as.Token.Ampersand,
  as.Token.Bar,
  as.Token.Caret,
];

/** Something that can be read and written any number of times, after `setups` have run. */
interface Place {
  readonly setups: as.ExpressionRef[];
  target(): as.Expression;
  /** With `wanted` other than void, gives the value that was stored. */
  write(value: as.Expression, wanted: as.Type): Value;
}

function placeOf(c: LanguageCompiler, expression: as.Expression): Place {
  let node = withoutParentheses(expression);
  while (node instanceof as.AssertionExpression || node instanceof Narrowed) {
    node = withoutParentheses(node instanceof Narrowed ? node.value : node.expression);
  }
  const { range } = node;
  const setups: as.ExpressionRef[] = [];
  const keep = (part: as.Expression) => {
    if (!(part instanceof as.CompiledExpression)) return () => part;
    const { setup, read } = c.hold(part);
    setups.push(setup);
    return read;
  };
  const stock = (target: () => as.Expression): Place => ({
    setups,
    target,
    write: (value, wanted) =>
      c.stock(binary(target(), as.Token.Equals, converting(c, expression, value), range), wanted),
  });

  if (
    node instanceof as.ElementAccessExpression ||
    (node instanceof as.PropertyAccessExpression && !isStaticOwner(c, node))
  ) {
    const object = receiver(c, node.expression);
    const index = "property" in node ? stringLiteral(node.property.text, node.property.range) : node.elementExpression;
    const name =
      "property" in node && !isDictionary(object.type) ? node.property.text : constantKey(c, object.type, index);
    const owner = keep(object.node);
    if (name === undefined)
      return { setups, ...elementPlace(c, node, owner, object.type, keep(indexValue(c, object.type, index))) };
    const place = stock(() => as.Node.createPropertyAccessExpression(owner(), identifier(name, index.range), range));
    const field = shapeField(object.type, name);
    const setter = `set ${name}`;
    if (shapeField(object.type, setter)) {
      const store = (given: Value) => c.value(method(owner(), setter, [given], range), as.Type.void);
      return { ...place, write: (value, wanted) => giving(c, c.value(value), wanted, store) };
    }
    if (!field) return place;
    const store = (given: Value) => writeThroughShape(c, c.value(owner()), field, given);
    return { ...place, write: (value, wanted) => giving(c, stored(c, expression, value, field.type), wanted, store) };
  }
  if (!isName(node) && !(node instanceof as.PropertyAccessExpression)) {
    return { setups, target: () => node, write: () => c.fail(messages.badTarget(), range) };
  }
  return stock(() => node);
}

function elementPlace(
  c: LanguageCompiler,
  place: as.Expression,
  owner: () => as.Expression,
  type: as.Type,
  position: () => as.Expression,
): Omit<Place, "setups"> {
  const { range } = place;
  const target = () => element(c.value(owner()), position(), range);
  const instance = () => presentType(type).getClass();
  return {
    target,
    write(value, wanted) {
      if (isShape(instance()))
        return giving(c, c.value(value), wanted, (given) => writeNamedProperty(c, owner, position, given));
      const first = type instanceof Unsettled ? c.value(value) : undefined;
      if (first && type instanceof Unsettled) settle(c, type, [first.type]);
      const own = instance()?.lookupOverload(as.OperatorKind.IndexedSet)?.signature.parameterTypes[1];
      const store = (given: as.Expression) => c.stock(binary(target(), as.Token.Equals, given, range), as.Type.void);
      if (!own) return store(value);
      // A typed array takes any number, as in JavaScript.
      const truncates = instance()?.extends(c.program.arrayBufferViewInstance) && own.isIntegerValue && own.size <= 32;
      const given = truncates
        ? convert(c, typedElement(c, instance()!, presentValue(c, value, own)), own)
        : stored(c, place, first ?? value, own);
      return giving(c, given, wanted, store);
    },
  };
}

function typedElement(c: LanguageCompiler, array: as.Class, value: Value): Value {
  const isRounded =
    array.name === "Uint8ClampedArray" && (value.type.isFloatValue || plainType(value.type) === as.Type.u32);
  return isRounded ? c.value(libraryCall("numbers", "clampedByte", [value], value.range)) : toInteger(c, value);
}

/** `stats[name] = value`, where the name is known only when the game runs. */
function writeNamedProperty(
  c: LanguageCompiler,
  owner: () => as.Expression,
  key: () => as.Expression,
  value: Value,
): Value {
  const { range } = value;
  const { setup, read } = c.hold(value);
  const refusal = c.made(
    c.makeStaticAbort(c.ensureStaticString("this object has no such property")),
    as.Type.void,
    range,
  );
  const names = c.types.membersOf(c.value(owner()).type).filter(({ type }) => commonType(c, type, value.type));
  const chain = names.reduceRight<as.Expression>((otherwise, { name }) => {
    const store = binary(property(owner(), name, range), as.Token.Equals, read());
    return as.Node.createTernaryExpression(isKey(c, c.value(key()), name), store, otherwise, range);
  }, refusal);
  return c.after([setup], c.value(chain, as.Type.void));
}

/** Converts the value as an argument would be, so that each arm of a `?:` takes the target's type. */
function converting(c: LanguageCompiler, place: as.Expression, value: as.Expression): as.Expression {
  return new Deferred(value.range, (type) => {
    if (presentType(type).isIntegerValue) return stored(c, place, value, type);
    const isChoice = withoutParentheses(value) instanceof as.TernaryExpression;
    // AssemblyScript notes from the value's own type that a variable is not null.
    return type.isNullableReference && !isChoice ? c.value(value, type) : c.valueAs(value, type);
  });
}

function stored(c: LanguageCompiler, place: as.Expression, value: as.Expression, type: as.Type): Value {
  return presentType(type).isIntegerValue && presentType(type) !== as.Type.bool
    ? convert(c, valueFor(c, place, value, type), type)
    : c.valueAs(value, type);
}

function giving(c: LanguageCompiler, value: Value, wanted: as.Type, store: (value: Value) => Value): Value {
  if (wanted === as.Type.void) return store(value);
  const { setup, read } = c.hold(value);
  return c.after([setup, store(read()).expr], read());
}

export function lowerAssignment(c: LanguageCompiler, node: as.BinaryExpression, wanted: as.Type): Value {
  const { setups, target, write } = placeOf(c, node.left);
  const operator = COMPOUND_OPERATORS[node.operator - as.Token.Plus_Equals];
  return c.after(
    setups,
    write(operator === undefined ? node.right : binary(target(), operator, node.right, node.range), wanted),
  );
}

export function lowerLogicalAssignment(c: LanguageCompiler, node: LogicalAssignment, wanted: as.Type): Value {
  const { setups, target, write } = placeOf(c, node.target);
  const { range } = node;
  const result = wanted === as.Type.void ? wanted : as.Type.auto;
  const store = new Deferred(range, () => write(node.value, result));
  const operator = node.operator === "||" ? as.Token.Bar_Bar : as.Token.Ampersand_Ampersand;
  const choice =
    node.operator === "??" ? new Coalesce(target(), store, range) : binary(target(), operator, store, range);
  return c.after(setups, c.value(choice, result));
}

/** `++` and `--`. */
export function lowerStep(c: LanguageCompiler, node: as.UnaryExpression, wanted: as.Type): Value {
  const { setups, target, write } = placeOf(c, node.operand);
  const { range } = node;
  const isPostfix = node instanceof as.UnaryPostfixExpression;
  const old = presentValue(c, target());
  if (!old.type.isNumericValue) {
    const create = isPostfix ? as.Node.createUnaryPostfixExpression : as.Node.createUnaryPrefixExpression;
    return c.after(setups, c.stock(create(node.operator, target(), range), wanted));
  }
  const operator = node.operator === as.Token.Plus_Plus ? as.Token.Plus : as.Token.Minus;
  const stepped = (from: Value) => binary(from, operator, integer(1, range), range);
  if (!isPostfix || wanted === as.Type.void) return c.after(setups, write(stepped(old), wanted));
  const { setup, read } = c.hold(old);
  return c.after([...setups, setup, write(stepped(read()), as.Type.void).expr], read());
}
