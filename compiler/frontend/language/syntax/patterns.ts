// Destructuring. A pattern is read as the literal it looks like, and becomes plain declarations or assignments.
import * as as from "assemblyscript";
import { messages } from "../messages.ts";
import {
  Coalesce,
  ObjectLiteral,
  ObjectRest,
  Sequence,
  Variable,
  assign,
  declare,
  element,
  identifier,
  integer,
  isName,
  isSpread,
  method,
  property,
} from "../nodes.ts";
import type { Cursor } from "./cursor.ts";
import { parsePrimary } from "./primary.ts";

export function parsePattern(cursor: Cursor): as.Expression | undefined {
  if (!cursor.at(as.Token.OpenBracket) && !cursor.at(as.Token.OpenBrace)) return undefined;
  const outer = cursor.inPattern;
  cursor.inPattern = true;
  const pattern = parsePrimary(cursor);
  cursor.inPattern = outer;
  return pattern;
}

export function isPattern(node: as.Expression): node is as.ArrayLiteralExpression | ObjectLiteral {
  return node instanceof as.ArrayLiteralExpression || node instanceof ObjectLiteral;
}

interface Binder {
  /** Evaluates `value` now, and gives a way to read it any number of times. */
  hold(value: as.Expression): () => as.Expression;
  bind(target: as.Expression, value: as.Expression): void;
}

function unpack(binder: Binder, target: as.Expression, value: as.Expression): void {
  if (target instanceof as.BinaryExpression && target.operator === as.Token.Equals) {
    return unpack(binder, target.left, new Coalesce(value, target.right, target.range));
  }
  if (!isPattern(target)) return binder.bind(target, value);
  if (target instanceof ObjectLiteral) return unpackObject(binder, target, binder.hold(value));
  const targets = target.elementExpressions;
  if (matchesLiteral(targets, value)) {
    const held = value.elementExpressions.map((item) => (item.compilesToConst ? () => item : binder.hold(item)));
    return targets.forEach((item, index) => unpack(binder, item, held[index]()));
  }
  const source = binder.hold(value);
  targets.forEach((item, index) => {
    const position = integer(index, item.range);
    if (isSpread(item)) unpack(binder, item.operand, method(source(), "slice", [position], item.range));
    else if (item.kind !== as.NodeKind.Omitted) unpack(binder, item, element(source(), position, item.range));
  });
}

/** A swap, for one: no array is needed. */
function matchesLiteral(targets: as.Expression[], value: as.Expression): value is as.ArrayLiteralExpression {
  const plain = (item: as.Expression) => !isSpread(item) && item.kind !== as.NodeKind.Omitted;
  return (
    value instanceof as.ArrayLiteralExpression &&
    value.elementExpressions.length === targets.length &&
    targets.every(plain) &&
    value.elementExpressions.every(plain)
  );
}

function unpackObject(binder: Binder, pattern: ObjectLiteral, source: () => as.Expression): void {
  const taken: string[] = [];
  for (const entry of pattern.entries) {
    if (entry.form === "spread") {
      binder.bind(entry.value, new ObjectRest(source(), taken, entry.value.range));
    } else if (entry.form === "computed") {
      unpack(binder, entry.value, element(source(), entry.key, entry.key.range));
    } else {
      taken.push(entry.name.text);
      unpack(binder, entry.value, property(source(), entry.name.text, entry.name.range));
    }
  }
}

export function declarePattern(
  cursor: Cursor,
  pattern: as.Expression,
  type: as.TypeNode | null,
  value: as.Expression,
  flags: as.CommonFlags,
): Variable[] {
  const declarations: Variable[] = [];
  const temporary = (held: as.Expression, heldType: as.TypeNode | null) => {
    const name = cursor.hiddenName();
    declarations.push(
      new Variable(identifier(name, held.range), null, as.CommonFlags.Const, heldType, held, held.range),
    );
    return () => identifier(name, held.range);
  };
  unpack(
    {
      hold: (held) => (isName(held) ? () => identifier(held.text, held.range) : temporary(held, null)),
      bind(target, bound) {
        if (!isName(target)) cursor.fail(target.range, messages.badPattern());
        declarations.push(new Variable(identifier(target.text, target.range), null, flags, null, bound, target.range));
      },
    },
    pattern,
    type ? temporary(value, type)() : value,
  );
  return declarations;
}

/** `pattern = value`. Its own value is that of `value`, unless that was a literal and so was never built. */
export function assignPattern(cursor: Cursor, pattern: as.Expression, value: as.Expression): as.Expression {
  const statements: as.Statement[] = [];
  let first: (() => as.Expression) | undefined;
  unpack(
    {
      hold(held) {
        const name = cursor.hiddenName();
        statements.push(declare(name, held));
        const read = () => identifier(name, held.range);
        if (held === value) first = read;
        return read;
      },
      bind: (target, bound) => statements.push(assign(target, bound)),
    },
    pattern,
    value,
  );
  const range = cursor.from(pattern.range.start);
  return new Sequence(statements, first?.() ?? as.Node.createOmittedExpression(range), range);
}
