// Makes expressions of the typed form. Constants are folded as far as static data needs that.
import type { BinaryName, Expression, UnaryName, Word } from "./typed.ts";

const COMPARISONS = new Set<BinaryName>(["eq", "ne", "lt", "le", "ltUnsigned", "leUnsigned"]);

export function i32(value: number): Expression {
  return { op: "constant", type: "i32", value: value | 0 };
}

export function i64(value: bigint): Expression {
  return { op: "constant", type: "i64", value: BigInt.asIntN(64, value) };
}

export function constantOf(type: Word, value: number): Expression {
  return type === "i32"
    ? i32(value)
    : type === "i64"
      ? i64(BigInt(value))
      : { op: "constant", type, value: type === "f32" ? Math.fround(value) : value };
}

export function address(symbol: string): Expression {
  return { op: "address", type: "i32", symbol };
}

/** The value of an i32 that is a constant. */
export function valueOf(expression: Expression): number | undefined {
  return expression.op === "constant" && expression.type === "i32" ? (expression.value as number) : undefined;
}

/** Whether it is sure to be 0 or 1. */
export function isTest(expression: Expression): boolean {
  if (expression.op !== "binary") return expression.op === "unary" && expression.name === "eqz";
  return (
    COMPARISONS.has(expression.name) || (expression.name === "and" && isTest(expression.a) && isTest(expression.b))
  );
}

/** Whether static data can hold it. */
export function isStatic(expression: Expression): boolean {
  if (expression.op === "binary") return expression.name === "pair" && isStatic(expression.a) && isStatic(expression.b);
  return expression.op === "constant" || expression.op === "address";
}

export function unary(
  name: UnaryName,
  a: Expression,
  type: Word = name === "eqz" || name === "high" ? "i32" : a.type,
): Expression {
  if (type === a.type && (name.startsWith("convert") || name === "reinterpret")) return a;
  const isLow = name === "convert" && a.type === "i64" && type === "i32";
  if (a.op === "binary" && a.name === "pair" && (isLow || name === "high")) return isLow ? a.b : a.a;
  if (a.op === "constant" && typeof a.value === "bigint" && (isLow || name === "high"))
    return i32(Number(BigInt.asIntN(32, isLow ? a.value : a.value >> 32n)));
  if (a.op === "constant" && name === "reinterpret" && (a.type === "f64" || a.type === "f32")) {
    return a.type === "f32"
      ? i32(new Int32Array(Float32Array.of(a.value as number).buffer)[0])
      : i64(new BigInt64Array(Float64Array.of(a.value as number).buffer)[0]);
  }
  if (name === "eqz" && valueOf(a) !== undefined) return i32(+!valueOf(a));
  return { op: "unary", type, name, a };
}

export function binary(name: BinaryName, a: Expression, right: Expression | number): Expression {
  const b = typeof right === "number" ? constantOf(name === "pair" ? "i32" : a.type, right) : right;
  const [x, y] = [valueOf(a), valueOf(b)];
  if (b.op === "constant" && !b.value && b.type[0] === "i" && /^(add|sub|or|xor|sh)/.test(name)) return a;
  if (x !== undefined && y !== undefined) {
    const folded = {
      add: x + y,
      shl: x << y,
      and: x & y,
      eq: +(x === y),
      ne: +(x !== y),
      ltUnsigned: +(x >>> 0 < y >>> 0),
    }[name as string];
    if (folded !== undefined) return i32(folded);
  }
  return { op: "binary", type: COMPARISONS.has(name) ? "i32" : name === "pair" ? "i64" : a.type, name, a, b };
}

export function select(condition: Expression, a: Expression, b: Expression): Expression {
  const known = valueOf(condition);
  return known === undefined ? { op: "select", type: a.type, condition, a, b } : known ? a : b;
}

export function high(pair: Expression): Expression {
  return unary("high", pair);
}

export function low(pair: Expression): Expression {
  return unary("convert", pair, "i32");
}
