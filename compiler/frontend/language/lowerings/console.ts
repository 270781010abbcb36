// `console.log` and its like write a line piece by piece, so strings, integers and booleans need no memory, even in a
// template literal. Every piece is worked out before the line begins, since that holds off interrupts.
import * as as from "assemblyscript";
import type { Held, LanguageCompiler } from "../compiler.ts";
import { libraryCall } from "../library.ts";
import {
  arrayLiteral,
  binary,
  identifier,
  integer,
  isSpread,
  method,
  property,
  spread,
  stringLiteral,
  undefinedLiteral,
  withoutParentheses,
  type Value,
} from "../nodes.ts";
import { absenceOf, mayBeAbsent, mayBeUndefined, presentType } from "../types/flavours.ts";
import { isShape, isTuple } from "../types/shapes.ts";
import { promotedType } from "./arithmetic.ts";
import { arrayOf } from "./arrays.ts";
import { choose } from "./branches.ts";
import { hasElements, isDictionary } from "./members.ts";
import { assumePresent, isPresent } from "./optionals.ts";
import { text, textOf } from "./strings.ts";

type Piece = string | Value;

export function lowerLog(c: LanguageCompiler, { args, range }: as.CallExpression, level: number): Value {
  const pieces: Piece[] = [];
  for (const piece of withFormat(args).flatMap((argument, index) => [
    index > 0 ? " " : "",
    ...piecesOf(c, argument, true),
  ])) {
    const last = pieces.at(-1);
    if (typeof piece === "string" && typeof last === "string") pieces[pieces.length - 1] = last + piece;
    else if (piece !== "") pieces.push(piece);
  }
  const routine = (name: string, ...operands: as.Expression[]) =>
    c.value(libraryCall("console", `__gbats_log${name}`, operands, range));
  const valueOf = (piece: Piece) => (typeof piece === "string" ? text(c, piece, range) : piece);
  const [only = ""] = pieces;
  if (pieces.length <= 1 && valueOf(only).type === c.stringType)
    return routine("", valueOf(only), integer(level, range));

  const write = (line: Value, piece: Value): Value => {
    const { type } = piece;
    if (!mayBeAbsent(type)) {
      const size = `${promotedType(type).isSignedIntegerValue ? "i" : "u"}${promotedType(type).size}`;
      return routine(`_${type === c.stringType ? "string" : type === as.Type.bool ? "bool" : size}`, line, piece);
    }
    const [state, held] = [c.hold(line), c.hold(piece)];
    const there = () => write(state.read(), assumePresent(c, held.read()));
    const absent = () => write(state.read(), text(c, absenceOf(type), range));
    return c.after([state.setup, held.setup], choose(c, isPresent(c, held.read()), there, absent, as.Type.i32));
  };
  const held = pieces.map((piece): Held =>
    typeof piece === "string" ? { setup: c.module.nop(), read: () => valueOf(piece) } : c.hold(piece),
  );
  const line = held.reduce((state, { read }) => write(state, read()), routine("_begin", integer(level, range)));
  return c.after(
    held.map(({ setup }) => setup),
    routine("_end", line),
  );
}

/** Turns `"%d of %s", a, b` into a template literal. */
function withFormat(args: as.Expression[]): as.Expression[] {
  const [format, ...rest] = args;
  if (!(format instanceof as.StringLiteralExpression) || rest.length === 0 || rest.some(isSpread)) return args;
  const parts = [""];
  const values: as.Expression[] = [];
  for (const piece of format.value.split(/(%[%sdfi])/)) {
    if (!/^%[sdfi]$/.test(piece) || rest.length === 0) {
      parts[parts.length - 1] += piece === "%%" ? "%" : piece;
      continue;
    }
    const value = rest.shift()!;
    values.push(piece === "%i" ? method(identifier("Math", value.range), "trunc", [value]) : value);
    parts.push("");
  }
  return [as.Node.createTemplateLiteralExpression(null, parts, parts, values, format.range), ...rest];
}

function isText(expression: as.Expression): boolean {
  const node = withoutParentheses(expression);
  if (node instanceof as.BinaryExpression)
    return node.operator === as.Token.Plus && (isText(node.left) || isText(node.right));
  return node instanceof as.StringLiteralExpression || node instanceof as.TemplateLiteralExpression;
}

/** Node shows a whole argument in more detail than it would as part of a string. */
function piecesOf(c: LanguageCompiler, expression: as.Expression, isWhole: boolean): Piece[] {
  const node = withoutParentheses(expression);
  const inner = (part: as.Expression | undefined) => (part ? piecesOf(c, part, false) : []);
  if (node instanceof as.StringLiteralExpression) return [node.value];
  if (node instanceof as.TemplateLiteralExpression)
    return node.parts.flatMap((part, index) => [part, ...inner(node.expressions[index])]);
  if (node instanceof as.BinaryExpression && isText(node)) return [...inner(node.left), ...inner(node.right)];
  if (isSpread(node)) return [c.value(libraryCall("console", "spread", [node.operand], node.range))];
  const value = c.value(node);
  const type = presentType(value.type);
  if (type.isIntegerValue || type === c.stringType) return [value];
  const isInspected = isWhole && (type.isFloatValue || type.isManaged);
  return [isInspected ? c.value(libraryCall("console", "inspect", [value], node.range)) : textOf(c, value)];
}

/** Answers the questions that std/language/console.ts asks about an object. */
export function describeObject(
  c: LanguageCompiler,
  question: string,
  { args: [subject, depth], range }: as.CallExpression,
): Value {
  const { type } = c.value(subject);
  const owner = type.getClass()!;
  const isMap = owner.extendsPrototype(c.program.mapPrototype);
  const isCollection =
    hasElements(type) || (isMap && !isDictionary(type)) || owner.extendsPrototype(c.program.setPrototype);
  const answer = (truth: boolean) => c.made(c.module.i32(+truth), as.Type.bool, range);
  if (question === "__isCollection") return answer(isCollection);
  if (question === "__isList") return answer(hasElements(type) || isTuple(owner));
  if (question === "__nameOf") {
    const isPlain = isShape(owner) || isDictionary(type) || owner.prototype === c.program.arrayPrototype;
    return text(c, isPlain ? "" : owner.prototype.name, range);
  }
  if (isMap) return c.value(libraryCall("console", "inspectEntries", [subject, depth, answer(!isCollection)], range));
  if (isCollection) return c.value(libraryCall("console", "inspectItems", [subject, depth], range));
  const parts = c.types
    .membersOf(type)
    .filter(({ name }) => !name.startsWith("#"))
    .map(({ name, type: own }) => {
      const shown = libraryCall("console", "inspect", [property(subject, name), depth], range);
      const part = binary(stringLiteral(isTuple(owner) ? "" : `${name}: `, range), as.Token.Plus, shown);
      if (!mayBeUndefined(own) || isTuple(owner)) return part;
      const isAbsent = binary(property(subject, name), as.Token.Equals_Equals, undefinedLiteral(range));
      return spread(
        as.Node.createTernaryExpression(isAbsent, arrayLiteral([], range), arrayLiteral([part], range), range),
      );
    });
  return c.value(arrayLiteral(parts, range), arrayOf(c, c.stringType));
}
