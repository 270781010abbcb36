// Symbols and expressions, with GNU as's rules: 64-bit arithmetic, and a comparison that holds gives -1.

import { EncodingError, refuseIf } from "./operands.ts";
import type { Section } from "./section.ts";
import { type Cursor, unescape } from "./statements.ts";

/** A label has a `section` and a constant has a `definition`. With neither, another file must define it. */
export interface AssemblySymbol {
  name: string;
  section?: Section;
  offset: number;
  definition?: Expression;
  global?: boolean;
  type?: "function" | "object";
  /** A relocation names it, so it must be among its chunk's symbols. */
  referenced?: boolean;
}

/** A number, or an address: `base` plus the number. */
export interface Value {
  kind: "value";
  number: bigint;
  base?: AssemblySymbol;
}

export type Expression =
  | Value
  | { kind: "symbol"; symbol: AssemblySymbol }
  | { kind: "operation"; operator: string; left: Expression; right: Expression };

export function constant(number: number | bigint): Value {
  return { kind: "value", number: BigInt.asIntN(64, BigInt(number)) };
}

export interface SymbolScope {
  /** `.`, `1b` and `1f` are names too. */
  symbol(name: string): AssemblySymbol;
}

const MAX_DEPTH = 500;
const TOO_DEEP = ["this expression is nested too deeply, or defined by itself", "Simplify it."] as const;
const truth = (holds: boolean) => (holds ? -1n : 0n);
const shiftCount = (count: bigint) => (count < 0n || count > 64n ? 64n : count);

function divisor(value: bigint): bigint {
  refuseIf(value === 0n, "this expression divides by zero");
  return value;
}

const OPERATORS: Record<string, [precedence: number, apply: (a: bigint, b: bigint) => bigint]> = {
  "*": [6, (a, b) => a * b],
  "/": [6, (a, b) => a / divisor(b)],
  "%": [6, (a, b) => a % divisor(b)],
  "<<": [6, (a, b) => a << shiftCount(b)],
  ">>": [6, (a, b) => BigInt.asUintN(64, a) >> shiftCount(b)],
  "|": [5, (a, b) => a | b],
  "&": [5, (a, b) => a & b],
  "^": [5, (a, b) => a ^ b],
  "+": [4, (a, b) => a + b],
  "-": [4, (a, b) => a - b],
  "==": [3, (a, b) => truth(a === b)],
  "!=": [3, (a, b) => truth(a !== b)],
  "<>": [3, (a, b) => truth(a !== b)],
  "<": [3, (a, b) => truth(a < b)],
  "<=": [3, (a, b) => truth(a <= b)],
  ">": [3, (a, b) => truth(a > b)],
  ">=": [3, (a, b) => truth(a >= b)],
  "&&": [2, (a, b) => BigInt(a !== 0n && b !== 0n)],
  "||": [1, (a, b) => BigInt(a !== 0n || b !== 0n)],
};

const OPERATOR = /<<|>>|[=!<>]=|<>|&&|\|\||[-+*/%|&^<>]/y;
const NUMERIC_LABEL = /\d+[bf](?![\w.$])/y;
const NUMBER = /(?:0x[\da-f]{1,16}|0b[01]{1,64}|0[0-7]{0,22}|[1-9]\d{0,19})(?![\w.$])/iy;
const CHARACTER = /'(?:\\.|[ -~])'?/y;

export function parseExpression(cursor: Cursor, scope: SymbolScope, least = 1, depth = 0): Expression {
  let left = parseTerm(cursor, scope, depth);
  for (;;) {
    const start = cursor.position;
    const operator = cursor.match(OPERATOR);
    if (operator === undefined || OPERATORS[operator][0] < least) {
      cursor.position = start;
      return left;
    }
    left = operation(operator, left, parseExpression(cursor, scope, OPERATORS[operator][0] + 1, depth + 1));
  }
}

function operation(operator: string, left: Expression, right: Expression): Expression {
  return { kind: "operation", operator, left, right };
}

function parseTerm(cursor: Cursor, scope: SymbolScope, depth: number): Expression {
  if (depth > MAX_DEPTH) cursor.fail(...TOO_DEEP);
  const term = () => parseTerm(cursor, scope, depth + 1);
  if (cursor.accept("(")) {
    const inner = parseExpression(cursor, scope, 1, depth + 1);
    cursor.expect(")");
    return inner;
  }
  if (cursor.accept("+")) return term();
  if (cursor.accept("-")) return operation("-", constant(0), term());
  if (cursor.accept("~")) return operation("^", constant(-1), term());
  if (cursor.accept("!")) return operation("&", constant(1), operation("==", constant(0), term()));
  const name = cursor.match(NUMERIC_LABEL) ?? cursor.tryName();
  if (name !== undefined) return { kind: "symbol", symbol: scope.symbol(name) };
  const digits = cursor.match(NUMBER);
  if (digits !== undefined) return constant(BigInt(digits.replace(/^0(?=\d)/, "0o")));
  const character = cursor.match(CHARACTER) ?? cursor.expected("a number or a name");
  return constant(unescape(character.slice(1, character[1] === "\\" ? 3 : 2))[0] ?? 0x5c);
}

/** With `early`, gives undefined if a symbol is not defined yet; without, takes that symbol for another file's. */
export function evaluate(expression: Expression): Value;
export function evaluate(expression: Expression, early: boolean, depth?: number): Value | undefined;
export function evaluate(expression: Expression, early = false, depth = 0): Value | undefined {
  refuseIf(depth > 4 * MAX_DEPTH, ...TOO_DEEP);
  switch (expression.kind) {
    case "value":
      return expression;
    case "symbol": {
      const { symbol } = expression;
      if (!symbol.definition) return early && !symbol.section ? undefined : { ...constant(0), base: symbol };
      const value = evaluate(symbol.definition, early, depth + 1);
      if (value) symbol.definition = value;
      return value;
    }
    case "operation": {
      const left = evaluate(expression.left, early, depth + 1);
      const right = left && evaluate(expression.right, early, depth + 1);
      return left && right && apply(expression.operator, left, right);
    }
  }
}

function apply(operator: string, left: Value, right: Value): Value {
  const [precedence, compute] = OPERATORS[operator];
  const base = left.base ?? right.base;
  if (!base) return constant(compute(left.number, right.number));
  if ((operator === "+" && !(left.base && right.base)) || (operator === "-" && !right.base)) {
    return { ...constant(compute(left.number, right.number)), base };
  }
  if (
    (operator === "-" || precedence === OPERATORS["=="][0]) &&
    base.section &&
    left.base?.section === right.base?.section
  ) {
    return constant(compute(BigInt(positionOf(left)), BigInt(positionOf(right))));
  }
  for (const side of [left, right]) if (side.base && !side.base.section) throw notDefined(side.base);
  throw new EncodingError(
    `\`${operator}\` cannot be applied to the address of ${displayName(base)}, which only the linker knows`,
    "An address can have a number added, or another label of its section subtracted.",
  );
}

/** How far into its section an address is. */
export function positionOf({ base, number }: Value): number {
  return (base?.offset ?? 0) + Number(number);
}

/** The value as a plain number, which it must be. */
export function numberOf({ base, number }: Value): number {
  if (!base) return Number(number);
  if (!base.section) throw notDefined(base);
  throw new EncodingError(
    `${displayName(base)} is an address, and a number is needed`,
    "Load it with `ldr rN, =label`.",
  );
}

export function notDefined(symbol: AssemblySymbol): EncodingError {
  return new EncodingError(`${displayName(symbol)} is not defined in this file`, "Check its spelling and letter case.");
}

/** Labels without a name of their own are called `.L`, what was written, a space and a serial number. */
export function displayName({ name }: AssemblySymbol): string {
  return `\`${name.replace(/^\.L(.*) \d+$/, "$1")}\``;
}
