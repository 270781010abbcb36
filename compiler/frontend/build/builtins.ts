// Calls that are not left to a function: those of Math that integers can do, logging, and what runs at build time.
import { dirname } from "node:path";
import type * as TypeScript from "typescript";
import { assetFunctions } from "../../../assets/index.ts";
import { InputError } from "../../../support/diagnostic.ts";
import { PLACE_REGIONS } from "../../abi.ts";
import type { MathName, Value } from "../graph/graph.ts";
import { hidden } from "../graph/keys.ts";
import { messages } from "../messages.ts";
import { bare, ts } from "../sources/syntax.ts";
import type { Builder } from "./builder.ts";
import { constructRegExp } from "./calls.ts";
import { constantArguments } from "./constants.ts";
import { expression, operand } from "./expressions.ts";
import { convertOnce } from "./kept-assets.ts";
import { isText, piecesOf, valueOfPiece } from "./literals.ts";
import { declaredCall, lowLevelCall } from "./low-level.ts";
import { wantedType } from "./wanted.ts";

const LOG_LEVELS = new Map(Object.entries({ error: 1, warn: 2, log: 3, info: 3, debug: 4 }));
const ROUNDINGS = new Set(["floor", "ceil", "round", "trunc"]);
const MATH_ARITIES = new Map(Object.entries({ abs: 1, sign: 1, sqrt: 1, pow: 2, imul: 2 }));

/** The name of the class of std/ that an expression names. */
export function standardName(
  { context: { names, sources } }: Builder,
  expression: TypeScript.Expression,
): string | undefined {
  const binding = names.resolveStatically(expression);
  return binding?.is === "class" && sources.fileOf(binding.node).origin === "standard"
    ? binding.node.name!.text
    : undefined;
}

export function specialCall(
  b: Builder,
  node: TypeScript.CallExpression,
  callee: TypeScript.Expression,
): Value | undefined {
  const binding = b.context.names.resolveStatically(callee);
  if (binding?.is === "builtin") return lowLevelCall(b, node, binding.name);
  if (binding?.is === "declared" && ts.isFunctionDeclaration(binding.node)) {
    const isOurs = b.context.sources.fileOf(binding.node).origin !== "user";
    return (isOurs && buildTimeCall(b, node, binding.node)) || declaredCall(b, node, binding.node);
  }
  if (binding) return standardName(b, callee) === "RegExp" ? constructRegExp(b, node) : undefined;
  if (!ts.isPropertyAccessExpression(callee) || node.arguments.some(ts.isSpreadElement)) return undefined;
  const [owner, name, args] = [standardName(b, callee.expression), callee.name.text, node.arguments];
  const values = (): Value[] => args.map((argument) => expression(b, argument));
  if (owner === "Math") return mathCall(b, name, args);
  if (owner === "console" && LOG_LEVELS.has(name)) return log(b, args, LOG_LEVELS.get(name)!);
  if (owner === "Array" && name === "isArray" && args.length === 1) return b.test({ is: "plainArray" }, values()[0]);
  if (owner === "Object" && name === "assign" && args.length > 0) {
    const [target, ...others] = values();
    for (const source of others) b.emit({ op: "assign" }, target, source);
    return target;
  }
  // Code written for old compilers repairs the class of an error in this way.
  if (owner === "Object" && name === "setPrototypeOf") {
    return args[0]?.kind === ts.SyntaxKind.ThisKeyword ? expression(b, args[0]) : b.error(messages.prototypes());
  }
  return name === "fill" && args.length === 1 ? filledArray(b, bare(callee.expression), args[0]) : undefined;
}

/** `new Array(n).fill(x)` never has holes. */
function filledArray(b: Builder, made: TypeScript.Expression, filler: TypeScript.Expression): Value | undefined {
  if (!ts.isCallOrNewExpression(made) || made.arguments?.length !== 1 || standardName(b, made.expression) !== "Array")
    return undefined;
  if (ts.isSpreadElement(made.arguments[0]) || isText(made.arguments[0])) return undefined;
  const typeArguments = made.typeArguments?.map((type) => b.context.names.declarations.of(type)) ?? [];
  const args = [made.expression, made.arguments[0], filler].map((argument) => expression(b, argument));
  return b.emitWith(
    {
      op: "invoke",
      key: hidden("filled"),
      isSuper: false,
      isSpread: false,
      typeArguments,
      wanted: wantedType(b, made),
    },
    args,
  );
}

export function mathCall(b: Builder, name: string, args: readonly TypeScript.Expression[]): Value | undefined {
  const values = (): Value[] => args.map((argument) => expression(b, argument));
  const math = (...operands: Value[]): Value => b.emit({ op: "math", name: name as MathName }, ...operands);
  if ((name === "min" || name === "max") && args.length > 1)
    return values().reduce((first, second) => math(first, second));
  if (MATH_ARITIES.get(name) === args.length) return math(...values());
  if (!ROUNDINGS.has(name) || args.length !== 1) return undefined;
  const argument = bare(args[0]);
  if (ts.isBinaryExpression(argument) && argument.operatorToken.kind === ts.SyntaxKind.SlashToken) {
    const dividend = expression(b, argument.left);
    return math(dividend, operand(b, argument.right, dividend));
  }
  const [value] = values();
  return value.op === "binary" && value.operator === "/" && value.numbers === "javascript"
    ? math(...value.args)
    : math(value);
}

/**
 * A line is written piece by piece, so strings, integers and booleans need no memory, even in a template. Every piece is
 * worked out before the line begins, since that holds off interrupts.
 */
function log(b: Builder, args: readonly TypeScript.Expression[], level: number): Value {
  const [first, ...rest] = args;
  type Piece = string | { readonly value: Value; readonly isWhole: boolean };
  const evaluate = (node: TypeScript.Expression, isWhole: boolean): Piece[] => {
    if (!isText(node)) return [{ value: expression(b, node), isWhole }];
    // An object in a template becomes text there and then, before later arguments can change it.
    return piecesOf(node).map((it) =>
      typeof it === "string" ? it : { value: b.library("logText", valueOfPiece(b, it)), isWhole: false },
    );
  };
  const hasFormat = first && ts.isStringLiteralLike(first) && rest.length > 0;
  const opening = !hasFormat
    ? []
    : first.text.split(/(%[%sdfioOj])/).flatMap((part): Piece[] => {
        if (!/^%[sdfioOj]$/.test(part) || rest.length === 0) return [part === "%%" ? "%" : part];
        const pieces = evaluate(rest.shift()!, true);
        const [only] = pieces;
        return part === "%i" && typeof only === "object"
          ? [{ ...only, value: b.emit({ op: "math", name: "trunc" }, only.value) }]
          : pieces;
      });
  const others = (hasFormat ? rest : args).flatMap((node, index) => [
    hasFormat || index > 0 ? " " : "",
    ...evaluate(node, true),
  ]);
  const pieces: (string | Value)[] = [];
  for (const piece of [...opening, ...others]) {
    if (typeof piece !== "string") pieces.push(b.library(piece.isWhole ? "logValue" : "logText", piece.value));
    else if (typeof pieces.at(-1) === "string") pieces.push(pieces.pop() + piece);
    else if (piece !== "") pieces.push(piece);
  }
  const [only = ""] = pieces;
  if (pieces.length <= 1 && typeof only === "string") return b.library("logLine", b.constant(only), b.number(level));
  const write = (line: Value, piece: string | Value): Value =>
    b.library("logPiece", line, typeof piece === "string" ? b.constant(piece) : piece);
  return b.library("logEnd", pieces.reduce(write, b.library("logBegin", b.number(level))));
}

function buildTimeCall(
  b: Builder,
  node: TypeScript.CallExpression,
  declaration: TypeScript.FunctionDeclaration,
): Value | undefined {
  const { names, sources, reporter, assets } = b.context;
  const name = declaration.name!.text;
  const region = (PLACE_REGIONS as readonly string[]).indexOf(name);
  const count = region >= 0 ? 1 : name === "staticAssert" ? 2 : undefined;
  if (count !== undefined && node.arguments.length !== count) return b.error(messages.argumentCount(name, count));
  if (count === 2) return b.intrinsic("staticAssert", ...node.arguments.map((argument) => expression(b, argument)));
  if (count === 1) {
    const value = b.cast(expression(b, node.arguments[0]), names.declarations.of(node.typeArguments?.[0]));
    const holder =
      ts.isVariableDeclaration(node.parent) || ts.isPropertyDeclaration(node.parent)
        ? names.variable(node.parent)
        : undefined;
    return b.emit({ op: "place", region, variable: holder?.isGlobal ? holder : undefined }, value);
  }
  const asset = assetFunctions.get(name);
  if (!asset) return undefined;
  const values = constantArguments(names, node.arguments);
  if (!Array.isArray(values)) return b.error(messages.notConstant(name), values);
  const folder = dirname(sources.fileOf(node).absolutePath);
  const key = JSON.stringify([name, folder, values]);
  try {
    const onWarning = (message: string, remedy?: string): void => reporter.warn({ message, remedy }, node);
    const call = { arguments: values, folder, onInput: (path: string) => sources.inputFiles.add(path), onWarning };
    // A map also depends on which project files there are.
    if (!assets.has(key)) assets.set(key, name === "includeMap" ? asset(call) : convertOnce(key, asset, call));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const [{ message, remedy, location }] = error.diagnostics;
    return b.error({
      message: (location ? `${location.file}:${location.line}:${location.column}: ` : "") + message,
      remedy,
    });
  }
  return b.emit({
    op: "asset",
    value: assets.get(key)!,
    declared: names.declarations.of(declaration.type!),
    name: String(values[0]),
  });
}
