// AssemblyScript's built-in functions, the intrinsics of std/ and sdk/, and calls of assembly.
import type * as TypeScript from "typescript";
import { ABSENT, BOOLEAN, type Declared, numberType, substitute } from "../graph/declared.ts";
import type { KindTest, Value } from "../graph/graph.ts";
import { hidden } from "../graph/keys.ts";
import { bytesOf, isInteger, isSigned, KIND_NAMES } from "../graph/kinds.ts";
import { messages } from "../messages.ts";
import { ts } from "../sources/syntax.ts";
import type { Builder } from "./builder.ts";
import { mathCall } from "./builtins.ts";
import { argumentsOf } from "./calls.ts";
import { expression } from "./expressions.ts";
import { readBinding } from "./variables.ts";

/** Those that flow/intrinsics.ts and lower/intrinsics.ts carry out. */
const INTRINSICS = new Set(
  `load store changetype reinterpret instantiate sizeof alignof offsetof idof nameof isBoolean isInteger isSigned isFloat
  isReference isManaged isNullable isString isArray isArrayLike isFunction isVoid isConstant ERROR WARNING memory.copy
  memory.fill memory.data clz ctz popcnt rotl rotr nearest copysign`.split(/\s+/),
);

/** Those that keep the type of their arguments, where Math's may not. */
const ARITHMETIC = new Set(["abs", "min", "max", "floor", "ceil", "trunc", "sqrt"]);

const IN_LIBRARY = new Map([
  ["memory.compare", "compareBytes"],
  ["bswap", "swapBytes"],
]);

const TESTS = new Map<string, KindTest>([
  ["isList", { is: "array" }],
  ["isUnmanaged", { is: "unmanaged" }],
  ["isFixed", { is: "fixed" }],
]);

const FLOAT_LIMITS: Record<string, [double: number, single: number]> = {
  MIN_VALUE: [Number.MIN_VALUE, 2 ** -149],
  MAX_VALUE: [Number.MAX_VALUE, 3.4028234663852886e38],
  EPSILON: [Number.EPSILON, 2 ** -23],
  MIN_SAFE_INTEGER: [Number.MIN_SAFE_INTEGER, 1 - 2 ** 24],
  MAX_SAFE_INTEGER: [Number.MAX_SAFE_INTEGER, 2 ** 24 - 1],
  POSITIVE_INFINITY: [Infinity, Infinity],
  NEGATIVE_INFINITY: [-Infinity, -Infinity],
  NaN: [NaN, NaN],
};

/** `i32.MAX_VALUE` and its like. */
export function builtinConstant(b: Builder, path: string): Value | undefined {
  const [type, name] = path.split(".");
  const kind = KIND_NAMES.get(type);
  if (!kind || !Object.hasOwn(FLOAT_LIMITS, name)) return undefined;
  if (kind === "number" || kind === "f32") return b.number(FLOAT_LIMITS[name][kind === "f32" ? 1 : 0], kind);
  if (!/^M.._VALUE$/.test(name)) return undefined;
  const span = 2n ** BigInt(8 * bytesOf(kind) - (isSigned(kind) ? 1 : 0));
  const exact = name === "MAX_VALUE" ? span - 1n : isSigned(kind) ? -span : 0n;
  return isInteger(kind)
    ? b.emit({ op: "number", value: Number(exact), exact, kind, isLiteral: false })
    : b.number(Number(exact) / 4096, kind);
}

export function lowLevelCall(b: Builder, node: TypeScript.CallExpression, name: string): Value {
  const { names } = b.context;
  const typeArguments = node.typeArguments?.map((type) => names.declarations.of(type)) ?? [];
  const values = (): Value[] => node.arguments.map((argument) => expression(b, argument));
  const [type, member] = name.split(".");
  const kind = KIND_NAMES.get(type);
  if ((kind || name === "bool") && !member && node.arguments.length === 1)
    return b.cast(values()[0], kind ? numberType(kind) : BOOLEAN, true);
  if (kind && member === "parse")
    return b.cast(b.library(isInteger(kind) ? "parseInt" : "parseFloat", ...values()), numberType(kind), true);
  if (ARITHMETIC.has(name) && typeArguments.length === 0 && name !== "sqrt")
    return mathCall(b, name, node.arguments) ?? b.error(messages.argumentCount(name, 2));
  if (ARITHMETIC.has(name)) {
    const operands = values().map((value) => b.cast(value, typeArguments[0], true));
    return name === "sqrt" ? b.intrinsic(name, ...operands) : b.emit({ op: "math", name: name as "abs" }, ...operands);
  }
  if (IN_LIBRARY.has(name))
    return b.library(IN_LIBRARY.get(name)!, ...values().map((value) => b.cast(value, typeArguments[0], true)));
  switch (name) {
    case "unchecked":
      return withoutChecks(b, node.arguments[0]);
    case "assert":
      return assertion(b, node);
    case "select": {
      const [yes, no, condition] = values();
      return b.cast(
        b.choose(
          condition,
          () => yes,
          () => no,
        ),
        typeArguments[0],
      );
    }
    case "unreachable":
      return panic(b, b.constant("reached code that should be unreachable"));
    case "isDefined": {
      const binding = names.resolveStatically(node.arguments[0]);
      return b.constant(binding?.is !== "error" && (binding?.is !== "builtin" || INTRINSICS.has(binding.name)));
    }
    case "memory.size":
    case "memory.grow":
      return b.error(messages.wasmOnly(name));
    case "memory.data": {
      const [first, ...rest] = node.arguments;
      const given = first && ts.isArrayLiteralExpression(first) ? first.elements : undefined;
      const alignment = rest[0] ? expression(b, rest[0]) : b.number(given ? 4 : 16);
      const operands = given?.map((it) => b.cast(expression(b, it), typeArguments[0], true)) ?? [expression(b, first)];
      return b.emitWith({ op: "intrinsic", name: given ? "memory.data" : "memory.zeros", typeArguments }, [
        alignment,
        ...operands,
      ]);
    }
  }
  if (!INTRINSICS.has(name)) return readBinding(b, { is: "builtin", name });
  const convertsOperands = /^(c[lt]z|popcnt|rot[lr]|nearest|copysign)$/.test(name);
  const operands = values().map((value) => (convertsOperands ? b.cast(value, typeArguments[0], true) : value));
  if (name === "load" || name === "store") operands[0] = b.cast(operands[0], numberType("usize"));
  if (name === "store") operands[1] = b.cast(operands[1], typeArguments[0], true);
  if (name.startsWith("memory.")) operands.splice(0, 3, ...operands.map((value) => b.cast(value, numberType("usize"))));
  return b.emitWith({ op: "intrinsic", name, typeArguments }, operands);
}

function withoutChecks(b: Builder, node: TypeScript.Expression): Value {
  const before = b.isUnchecked;
  b.isUnchecked = true;
  const value = expression(b, node);
  b.isUnchecked = before;
  return value;
}

function assertion(b: Builder, { arguments: [claim, message] }: TypeScript.CallExpression): Value {
  const held = b.temporary(expression(b, claim));
  const fail = (): Value =>
    panic(b, message ? b.emit({ op: "text" }, expression(b, message)) : b.constant("assertion failed"));
  b.choose(b.values.get(held)!, () => {}, fail);
  return b.take(held);
}

export function panic(b: Builder, message: Value): Value {
  const value = b.intrinsic("panic", message);
  b.leave("unreachable");
  return value;
}

/** A call of a `declare function`. */
export function declaredCall(
  b: Builder,
  node: TypeScript.CallExpression,
  declaration: TypeScript.FunctionDeclaration,
): Value {
  const { names, sources } = b.context;
  const name = declaration.name!.text;
  const typeArguments = node.typeArguments?.map((type) => names.declarations.of(type)) ?? [];
  const bindings = new Map(
    typeArguments.map((type, index) => [names.declarations.parameter(declaration.typeParameters![index]), type]),
  );
  const typeOf = (type: TypeScript.TypeNode | undefined): Declared | undefined =>
    type && substitute(names.declarations.of(type), bindings);
  const { origin, name: file } = sources.fileOf(declaration);
  if (origin === "sdk" && !name.startsWith("__") && /newtype|register-map/.test(file))
    return b.error(messages.onlyInDeclaration(name));
  const isIntrinsic =
    origin !== "user" && file.endsWith("/intrinsics.ts") && !/^__(swi|readOnly|event|place)/.test(name);
  if (name === "__check" && isIntrinsic) {
    // Unchecked code does not evaluate the arguments.
    const check = (): void => void b.intrinsic("check", ...node.arguments.map((argument) => expression(b, argument)));
    return b.choose(b.intrinsic("checksAreOn"), check);
  }
  if (name === "__call" && isIntrinsic) {
    const [args, details] = argumentsOf(b, node, 2);
    return b.emitWith({ op: "call", ...details }, [
      expression(b, node.arguments[0]),
      expression(b, node.arguments[1]),
      ...args,
    ]);
  }
  if (!isIntrinsic && node.arguments.length !== declaration.parameters.length)
    return b.error(messages.argumentCount(name, declaration.parameters.length));
  const args = node.arguments.map((argument, index) =>
    b.cast(expression(b, argument), typeOf(declaration.parameters[index]?.type)),
  );
  if (!isIntrinsic) return b.emitWith({ op: "external", name, result: typeOf(declaration.type) ?? ABSENT }, args);
  const short = name.slice(2);
  if (short === "panic") return panic(b, args[0]);
  if (short === "responds")
    return b.test(
      { is: "responds", key: hidden((node.arguments[1] as TypeScript.StringLiteral).text.slice(2)) },
      args[0],
    );
  if (short === "hasOwn") return b.emitWith({ op: "hasOwn" }, args);
  if (short === "assign") return b.emitWith({ op: "assign" }, args);
  if (short === "get") return b.emitWith({ op: "getIndex", use: { is: "proven" } }, args);
  const test = TESTS.get(short);
  return test ? b.test(test, args[0]) : b.emitWith({ op: "intrinsic", name: short, typeArguments }, args);
}
