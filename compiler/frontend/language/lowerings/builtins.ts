// The global functions whose result or arguments depend on types: those of Math, Number, String, Array and Object.
import * as as from "assemblyscript";
import type { LanguageCompiler } from "../compiler.ts";
import { libraryCall } from "../library.ts";
import {
  Deferred,
  ObjectLiteral,
  arrayLiteral,
  binary,
  builtin,
  call,
  isName,
  isSpread,
  knownType,
  method,
  spread,
  withoutParentheses,
  type Value,
} from "../nodes.ts";
import { presentType } from "../types/flavours.ts";
import { commonNumberType, isWhole, operandHint, operands, promote, toInteger } from "./arithmetic.ts";
import { isNumberLiteral } from "./literals.ts";
import { describeObject, lowerLog } from "./console.ts";
import { convert } from "./conversions.ts";
import { warnOfLostFraction } from "./integer-warnings.ts";
import { hasElements, namedElement } from "./members.ts";
import { assignProperties, listProperties } from "./objects.ts";
import { present, presentValue } from "./optionals.ts";
import { textOf } from "./strings.ts";

/** Gives nothing to leave the call to the library's function of that name. */
type Intrinsic = (c: LanguageCompiler, node: as.CallExpression, wanted: as.Type) => Value | undefined;
type Named = [string, Intrinsic];

function number(c: LanguageCompiler, node: as.Expression, wanted = as.Type.auto): Value {
  return promote(c, presentValue(c, node, operandHint(wanted)));
}

function word(c: LanguageCompiler, node: as.Expression): Value {
  return convert(c, toInteger(c, number(c, node)), as.Type.i32);
}

function whole(c: LanguageCompiler, { expr, type, range }: Value): Value {
  return c.made(expr, c.flavours.whole(type), range);
}

function withOne(
  lower: (c: LanguageCompiler, argument: as.Expression, range: as.Range, wanted: as.Type) => Value,
): Intrinsic {
  return (c, { args, range }, wanted) => (args.length === 1 ? lower(c, args[0], range, wanted) : undefined);
}

function helper(name: string): Intrinsic {
  return withOne((c, argument, range) => c.value(libraryCall("numbers", name, [number(c, argument)], range)));
}

function extreme(name: "min" | "max"): Intrinsic {
  return (c, { args, range, typeArguments }, wanted) => {
    if (typeArguments || args.length === 0) return undefined;
    if (args.some(isSpread)) {
      const only = args.length === 1 && isSpread(args[0]) ? presentValue(c, args[0].operand) : undefined;
      const list = only && hasElements(only.type) ? only : arrayLiteral(only ? [spread(only)] : args, range);
      return c.value(libraryCall("numbers", `${name}Of`, [list], range));
    }
    const others = args.map((argument) => (isNumberLiteral(argument) ? undefined : number(c, argument, wanted)));
    const hint = others.find((value) => value?.type.isFloatValue)?.type ?? others.find(Boolean)?.type ?? wanted;
    const values = others.map((value, index) => value ?? number(c, args[index], hint));
    const type = values.map((value) => value.type).reduce(commonNumberType);
    const isMixed =
      type.isIntegerValue &&
      type.size === 32 &&
      values.some((it) => it.type.isSignedIntegerValue !== type.isSignedIntegerValue);
    const working = isMixed ? as.Type.i64 : type;
    const result = values
      .map((value) => convert(c, value, working))
      .reduce((a, b) => c.stock(builtin(name, [a, b], range), working));
    if (isMixed) return convert(c, result, name === "min" ? as.Type.i32 : as.Type.u32);
    return type.isFloatValue && values.every((value, index) => isWhole(args[index], value)) ? whole(c, result) : result;
  };
}

/** `Math.floor(a / b)` of integers rounds the true quotient, and needs no floats. */
function rounding(name: "floor" | "ceil" | "round" | "trunc"): Intrinsic {
  return withOne((c, argument, range) => {
    let node = withoutParentheses(argument);
    if (node instanceof as.BinaryExpression && node.operator === as.Token.Slash) {
      const [left, right] = operands(c, node, as.Type.auto);
      const isInteger = (side: as.Expression): side is Value =>
        side instanceof as.CompiledExpression && presentType(side.type).isIntegerValue;
      if (isInteger(left) && isInteger(right) && name !== "trunc") {
        const type = commonNumberType(presentType(left.type), presentType(right.type));
        return c.value(
          libraryCall("numbers", `${name}Quotient`, [convert(c, left, type), convert(c, right, type)], range),
        );
      }
      node = binary(left, node.operator, right, node.range);
    }
    const value = number(c, node);
    if (!value.type.isFloatValue) {
      if (node === withoutParentheses(argument)) warnOfLostFraction(c, node);
      return value;
    }
    return whole(
      c,
      c.value(name === "round" ? libraryCall("numbers", "round", [value], range) : builtin(name, [value], range)),
    );
  });
}

const absolute = withOne((c, argument, range, wanted) => {
  const value = number(c, argument, wanted);
  return c.made(c.stock(builtin("abs", [value], range), value.type).expr, value.type, range);
});

const power: Intrinsic = (c, { args, range }, wanted) => {
  if (args.length !== 2) return undefined;
  const [base, exponent] = args.map((argument) => number(c, argument));
  const areIntegers = base.type.isIntegerValue && exponent.type.isIntegerValue;
  const isWantedAsInteger = wanted !== as.Type.auto && wanted !== as.Type.bool && wanted.isIntegerValue;
  const type = areIntegers && isWantedAsInteger ? operandHint(wanted) : as.Type.f64;
  const result = c.value(binary(convert(c, base, type), as.Token.Asterisk_Asterisk, convert(c, exponent, type), range));
  return areIntegers && !isWantedAsInteger ? whole(c, result) : result;
};

const arrayFrom: Intrinsic = (c, { args: [source, mapper], range }, wanted) => {
  const literal = withoutParentheses(source);
  const length =
    literal instanceof ObjectLiteral
      ? literal.entries.find((it) => "name" in it && it.name.text === "length")?.value
      : undefined;
  if (length && mapper) return c.value(libraryCall("arrays", "generate", [length, mapper], range), wanted);
  const items = arrayLiteral([spread(source)], range);
  return c.value(mapper ? method(items, "map", [mapper], range) : items, wanted);
};

function typedArrayFrom(name: string, isList: boolean): Intrinsic {
  return (c, node) => {
    const { args, range } = node;
    const items = presentValue(
      c,
      isList ? arrayLiteral(args, range) : args.length === 1 ? args[0] : arrayFrom(c, node, as.Type.auto)!,
    );
    const typeArguments = [c.program.requireClass(name).type, items.type].map((type) => knownType(type, range));
    return c.value(Object.assign(libraryCall("arrays", "toTypedArray", [items], range), { typeArguments }));
  };
}

const TYPED_ARRAYS = ["Int8", "Uint8", "Uint8Clamped", "Int16", "Uint16", "Int32", "Uint32", "Float32", "Float64"].map(
  (it) => `${it}Array`,
);
const LOG_LEVELS = { error: 1, warn: 2, log: 3, info: 3, debug: 4 };

const INTRINSICS = new Map<string, Intrinsic>([
  ...Object.entries(LOG_LEVELS).map(([name, level]): Named => [
    `console.${name}`,
    (c, node) => lowerLog(c, node, level),
  ]),
  ...(["min", "max"] as const).flatMap((name): Named[] => [
    [name, extreme(name)],
    [`Math.${name}`, extreme(name)],
  ]),
  ...(["floor", "ceil", "round", "trunc"] as const).map((name): Named => [`Math.${name}`, rounding(name)]),
  ...["__nameOf", "__isList", "__isCollection", "__partsOf"].map((name): Named => [
    name,
    (c, node) => describeObject(c, name, node),
  ]),
  ["Math.abs", absolute],
  ["Math.sign", helper("sign")],
  ["Math.pow", power],
  [
    "Math.imul",
    (c, { args, range }) =>
      args.length === 2 ? c.value(binary(word(c, args[0]), as.Token.Asterisk, word(c, args[1]), range)) : undefined,
  ],
  ["Math.clz32", withOne((c, argument, range) => c.value(builtin("clz", [word(c, argument)], range)))],
  ["Math.fround", withOne((c, argument) => convert(c, convert(c, number(c, argument), as.Type.f32), as.Type.f64))],
  ...["isInteger", "isSafeInteger", "isNaN", "isFinite"].map((name): Named => [
    `Number.${name}`,
    helper(`${name}Number`),
  ]),
  ["isNaN", helper("isNaNNumber")],
  ["isFinite", helper("isFiniteNumber")],
  ...["parseInt", "Number.parseInt"].map((name): Named => [
    name,
    (c, { args, range }) => whole(c, c.value(libraryCall("numbers", "parseWhole", args, range))),
  ]),
  [
    "Number",
    withOne((c, argument, range) => {
      const value = presentValue(c, argument);
      return value.type === c.stringType
        ? c.value(libraryCall("numbers", "numberOf", [value], range))
        : promote(c, value);
    }),
  ],
  ["String", withOne((c, argument) => textOf(c, c.value(argument)))],
  ["Boolean", withOne((c, argument) => c.asBoolean(c.value(argument, as.Type.bool)))],
  [
    "String.fromCharCode",
    (c, { args, range }) =>
      args.length === 1 && !isSpread(args[0])
        ? undefined
        : c.value(libraryCall("strings", "fromCharCodes", args, range)),
  ],
  [
    "Array",
    (c, { args, range, typeArguments }, wanted) =>
      c.value(
        as.Node.createNewExpression(as.Node.createSimpleTypeName("Array", range), typeArguments, args, range),
        wanted,
      ),
  ],
  ["Array.from", arrayFrom],
  ["Array.of", (c, { args, range }, wanted) => c.value(arrayLiteral(args, range), wanted)],
  ...TYPED_ARRAYS.flatMap((name): Named[] => [
    [`${name}.from`, typedArrayFrom(name, false)],
    [`${name}.of`, typedArrayFrom(name, true)],
  ]),
  ...["keys", "values", "entries"].map((name): Named => [
    `Object.${name}`,
    withOne((c, argument, range) => listProperties(c, name, argument, range)),
  ]),
  [
    "Object.assign",
    (c, { args, range }, wanted) => (args.length > 0 ? assignProperties(c, args, range, wanted) : undefined),
  ],
  [
    "Object.fromEntries",
    withOne((c, argument, range) => {
      const pairs = as.Node.createNewExpression(
        as.Node.createSimpleTypeName("~lib/map/Map", range),
        null,
        [argument],
        range,
      );
      return c.value(libraryCall("records", "fromEntries", [pairs], range));
    }),
  ],
  ["Object.freeze", withOne((c, argument, _, wanted) => c.value(argument, wanted))],
]);

/** AssemblyScript's built-in functions that take their type from their first argument. */
const NUMERIC_BUILTINS = new Set([
  "abs",
  "clz",
  "ctz",
  "popcnt",
  "rotl",
  "rotr",
  "sqrt",
  "floor",
  "ceil",
  "trunc",
  "nearest",
  "select",
]);

/** The global name, such as `Math.min`, that `callee` uses, unless the program declares its own. */
function globalName(c: LanguageCompiler, callee: as.Expression): string | undefined {
  const root = callee instanceof as.PropertyAccessExpression ? callee.expression : callee;
  if (!isName(root)) return undefined;
  const named = namedElement(c, root);
  if (named && (named instanceof as.Local || c.context.sources.isDialect(named.file.source))) return undefined;
  const owner = root.text.startsWith(as.LIBRARY_PREFIX) && named instanceof as.ClassPrototype ? named.name : root.text;
  return callee instanceof as.PropertyAccessExpression ? `${owner}.${callee.property.text}` : owner;
}

export function isIntrinsic(c: LanguageCompiler, callee: as.Expression): boolean {
  return INTRINSICS.has(globalName(c, callee) ?? "");
}

export function lowerIntrinsic(
  c: LanguageCompiler,
  node: as.CallExpression,
  callee: as.Expression,
  wanted: as.Type,
): Value | undefined {
  const name = globalName(c, callee);
  if (name === undefined) return undefined;
  if (!NUMERIC_BUILTINS.has(name) || node.typeArguments) return INTRINSICS.get(name)?.(c, node, wanted);
  const args = node.args.map(
    (argument) =>
      new Deferred(argument.range, (hint) => {
        const value = c.value(argument, hint);
        if (value.type.isReference) return value;
        return name === "select" && value.type !== as.Type.bool ? promote(c, present(c, value)) : present(c, value);
      }),
  );
  return c.stock(call(callee, args, node.range), wanted);
}
