// Operations on numbers, in typed source and as the plain JavaScript that says what they mean.
import type { Random } from "../support/random.ts";
import { leaf, type Node, node } from "./tree.ts";
import { bitsOf, isFloat, randomFloat, randomInteger } from "./values.ts";

export const SCALARS = ["i32", "i32", "i32", "i32", "i32", "u32", "u32", "i64", "u64", "f32", "f64"];
export const NARROW = ["i8", "u8", "i16", "u16"];

const isBig = (type: string) => !isFloat(type) && bitsOf(type) === 64;

/** The functions that the JavaScript calls. */
export const MEANINGS = {
  wrap(type: string, value: number | bigint) {
    if (isFloat(type)) return type === "f32" ? Math.fround(value as number) : value;
    const wrapped = (type[0] === "i" ? BigInt.asIntN : BigInt.asUintN)(bitsOf(type), BigInt(value));
    return isBig(type) ? wrapped : Number(wrapped);
  },

  cast(from: string, to: string, value: number | bigint) {
    if (isFloat(to) && isBig(from)) {
      // Rounding to a double first could round a float the wrong way, unless the bits that are lost leave a trace.
      const magnitude = value < 0 ? -(value as bigint) : (value as bigint);
      const traced =
        to === "f32" && magnitude >> 53n && magnitude & 0x7ffn ? (magnitude & ~0x7ffn) | 0x800n : magnitude;
      return MEANINGS.wrap(to, value < 0 ? -Number(traced) : Number(traced));
    }
    if (isFloat(to) || !isFloat(from)) return MEANINGS.wrap(to, value);
    const most = (1n << BigInt(bitsOf(to) - Number(to[0] === "i"))) - 1n;
    const least = to[0] === "i" ? -most - 1n : 0n;
    return MEANINGS.wrap(
      to,
      Number.isNaN(value) ? 0 : value >= most ? most : value <= least ? least : Math.trunc(value as number),
    );
  },

  operate(type: string, operator: string, first: number | bigint, second: number | bigint) {
    const [a, b] = isFloat(type) ? [first, second] : [BigInt(first), BigInt(second)];
    if (b === 0n && "/%".includes(operator)) throw "zero";
    const shift = isFloat(type) ? 0n : b & BigInt(bitsOf(type) - 1);
    const operations = {
      "+": () => a + b,
      "-": () => a - b,
      "*": () => a * b,
      "/": () => a / b,
      "%": () => a % b,
      "&": () => a & b,
      "|": () => a | b,
      "^": () => a ^ b,
      "<<": () => a << shift,
      ">>": () => a >> shift,
      ">>>": () => BigInt.asUintN(bitsOf(type), a) >> shift,
      min: () => (isFloat(type) ? Math.min(a, b) : a < b ? a : b),
      max: () => (isFloat(type) ? Math.max(a, b) : a > b ? a : b),
    };
    return MEANINGS.wrap(type, operations[operator]());
  },
};

export function literal(type: string, value: number | bigint): Node {
  const text = Object.is(value, -0) ? "-0.0" : isFloat(type) && /^-?\d+$/.test(`${value}`) ? `${value}.0` : `${value}`;
  const typed = type === "i32" ? (value < 0 ? `(${text})` : text) : `(<${type}>${text})`;
  return leaf(type, typed, `(${text}${isBig(type) ? "n" : ""})`);
}

export function randomLiteral(random: Random, type: string): Node {
  const bits = bitsOf(type);
  return literal(type, isFloat(type) ? randomFloat(random, bits) : MEANINGS.wrap(type, randomInteger(random, bits)));
}

export function cast(type: string, value: Node): Node {
  if (value.kind === type) return value;
  if (NARROW.includes(type) && value.kind !== "i32") return cast(type, cast("i32", value));
  return node(
    type,
    [value],
    // Without the inner cast, a literal in the expression would take the wider type, and so would the arithmetic.
    // A cast to f64 lets an element that is `undefined` through, which the plus does not.
    (text) =>
      `(<${type}>${value.kind === "i32" && !NARROW.includes(type) ? "<i32>" : type === "f64" ? "+" : ""}${text})`,
    (text) => `cast("${value.kind}", "${type}", ${text})`,
  );
}

export function meaningOf(type: string, operator: string, first: string, second: string): string {
  return `operate("${type}", "${operator}", ${first}, ${second})`;
}

export function binary(operator: string, first: Node, second: Node): Node {
  const { kind } = first;
  // Without a cast, `x >>> 0` would be unsigned.
  const typed = (a: string, b: string) =>
    /\w/.test(operator)
      ? `${operator}<${kind}>(${a}, ${b})`
      : operator === ">>>" && b === "0"
        ? `(<${kind}>(${a} >>> 0))`
        : `(${a} ${operator} ${b})`;
  return node(kind, [first, second], typed, (a, b) => meaningOf(kind, operator, a, b));
}

/** Other than division of integers, which needs care. */
export function randomOperator(random: Random, type: string): string {
  return random.pick(
    isFloat(type) ? ["+", "-", "*", "/"] : ["+", "+", "+", "-", "-", "*", "*", "&", "|", "^", "<<", ">>", ">>>"],
  );
}

export function randomUnary(random: Random, value: Node): Node {
  const { kind } = value;
  const [typed, plain] = random.pick(
    isFloat(kind)
      ? [["-", "-"], ...["abs", "sqrt", "floor", "ceil", "trunc"].map((name) => [`${name}<${kind}>`, `Math.${name}`])]
      : [
          ["~", "~"],
          ...(kind[0] === "i"
            ? [
                ["-", "-"],
                [`abs<${kind}>`, "((x) => (x < 0 ? -x : x))"],
              ]
            : []),
        ],
  );
  return node(
    kind,
    [value],
    (text) => `(${typed}(${text}))`,
    (text) => `wrap("${kind}", ${plain}(${text}))`,
  );
}
