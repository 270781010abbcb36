// Builds the graph of a whole function, from its parameters to its end.
import type * as TypeScript from "typescript";
import type { FunctionHints } from "../../program.ts";
import { ABSENT, numberType, unionType } from "../graph/declared.ts";
import type { Role, SourceFunction, Variable } from "../graph/entities.ts";
import type { Arity, Graph, Operation, Parameter, Value } from "../graph/graph.ts";
import { accessorKey } from "../graph/keys.ts";
import { messages } from "../messages.ts";
import { bare, type FunctionNode, hasDecorator, isFunctionNode, isReference, ts, walk } from "../sources/syntax.ts";
import { bind, readProperty, withDefault } from "./assignments.ts";
import { Builder } from "./builder.ts";
import { initializeFields, linkToClass, superCall } from "./class-bodies.ts";
import type { BuildContext } from "./context.ts";
import { coroutineBody, isCoroutine, startCoroutine } from "./coroutines.ts";
import { returnValue } from "./exits.ts";
import { expression } from "./expressions.ts";
import { finishBlocks } from "./finish.ts";
import { namesIn } from "./scopes.ts";
import { enterScope, hoistVars, statement, topLevel } from "./statements.ts";
import { blankValue, declareVariable, readBinding, variableOf, writeVariable } from "./variables.ts";

const DIRECTIVES = new Map<string, FunctionHints>([
  ["use iwram", { region: "iwram" }],
  ["use rom", { region: "rom" }],
  ["use inline", { inline: "always" }],
  ["use noinline", { inline: "never" }],
  ["use strict", {}],
]);

/** Whether a function has a graph for each number of arguments. */
function dependsOnArity({ parameters, role, node, usesArguments }: SourceFunction): boolean {
  return (
    usesArguments ||
    parameters.at(-1)?.dotDotDotToken !== undefined ||
    (role.is === "constructor" && ts.isClassLike(node))
  );
}

export function graphOf(game: BuildContext, fn: SourceFunction, arity: Arity): Graph {
  const context = game.library?.names.hasMade(fn) ? game.library : game;
  const variant = arity === "spread" || dependsOnArity(fn) ? arity : 0;
  const graphs = context.graphs.get(fn) ?? new Map<Arity, Graph>();
  if (!graphs.has(variant)) context.graphs.set(fn, graphs.set(variant, buildGraph(context, fn, variant)));
  return graphs.get(variant)!;
}

function buildGraph(context: BuildContext, fn: SourceFunction, arity: Arity): Graph {
  const b = new Builder(context, fn);
  const { role, node } = fn;
  let parameters: Parameter[] = [];
  if (role.is === "module") {
    hoistVars(b, node);
    topLevel(b, node as TypeScript.SourceFile);
  } else if (role.is === "initializer") initialize(b, role.variable);
  else if (role.is === "main") b.library("afterMain", runMain(b, role.main));
  else if (role.is === "reader") b.leave("return", b.emit({ op: "getGlobal", variable: role.variable }));
  else if (role.is === "written") parameters = forward(b, role, arity);
  else if (role.is === "coroutine") coroutineBody(b, role.captures, role.isAsync, () => body(b, node as FunctionNode));
  else
    parameters = ts.isClassLike(node)
      ? implicitConstructor(b, arity)
      : functionWithParameters(b, node as FunctionNode, arity);
  if (role.is !== "coroutine") returnValue(b, undefined);
  const written = isFunctionNode(node) && role.is !== "written" ? node : undefined;
  const directives = directivesOf(role.is === "function" && written && isCoroutine(written) ? undefined : written);
  const says = (text: string): boolean => directives.some((directive) => directive.text === text);
  const thisParameter = written?.parameters.find(({ name }) => name.getText() === "this");
  return {
    fn,
    blocks: finishBlocks(b.blocks[0], b.size, b.numbers),
    size: b.size,
    parameters,
    thisValue: b.usedInput("this"),
    selfValue: b.usedInput("self"),
    thisType: context.names.declarations.of(thisParameter?.type),
    hints: hintsOf(context, fn, directives),
    reflects: says("use reflection"),
    isPerType: says("use types"),
    isShared: says("use one copy"),
  };
}

function directivesOf(node: FunctionNode | undefined): TypeScript.StringLiteral[] {
  const statements = node && ts.isBlock(node.body!) ? node.body.statements : [];
  return statements.flatMap((it) =>
    ts.isExpressionStatement(it) && ts.isStringLiteral(it.expression) ? [it.expression] : [],
  );
}

function hintsOf(
  { reporter }: BuildContext,
  { role, node }: SourceFunction,
  directives: TypeScript.StringLiteral[],
): FunctionHints {
  if (role.is === "module" || role.is === "initializer") return { topLevel: true };
  const hints: FunctionHints =
    role.is === "written" || role.is === "main" || hasDecorator(node, "inline") ? { inline: "always" } : {};
  const saidBy = new Map<string, string>();
  for (const directive of directives) {
    const meaning = DIRECTIVES.get(directive.text);
    if (!meaning) reporter.warn(messages.unknownDirective(directive.text), directive);
    for (const topic of Object.keys(meaning ?? {})) {
      const earlier: string = saidBy.get(topic) ?? directive.text;
      if (earlier !== directive.text)
        reporter.error(messages.conflictingDirectives(earlier, directive.text), directive);
      saidBy.set(topic, directive.text);
    }
    Object.assign(hints, meaning);
  }
  return hints;
}

function runMain(b: Builder, main: SourceFunction | Variable | undefined): Value {
  if (!main) return b.constant(undefined);
  return b.call(readBinding(b, "role" in main ? { is: "function", fn: main } : { is: "variable", variable: main }), []);
}

function plainParameters(b: Builder, count: number): Parameter[] {
  return Array.from({ length: count }, (_, index) => ({
    value: b.input({ op: "parameter", index }),
    declared: undefined,
    fallback: undefined,
  }));
}

function implicitConstructor(b: Builder, arity: Arity): Parameter[] {
  const info = b.fn.owner!;
  const parameters = plainParameters(b, !info.heritage ? 0 : arity === "spread" ? 1 : arity);
  linkToClass(b, info);
  if (!info.heritage) initializeFields(b, info);
  else
    superCall(
      b,
      parameters.map(({ value }) => value),
      { isSpread: arity === "spread", typeArguments: [] },
    );
  return parameters;
}

function forward(b: Builder, { helper, args, typeArguments }: Role & { is: "written" }, arity: Arity): Parameter[] {
  const parameters = plainParameters(b, args.includes("argument") ? 1 : 0);
  const values = args.map((arg) => {
    if (arg === "this") return b.input({ op: "this" });
    if (arg === "argument")
      return arity === "spread" ? readProperty(b, parameters[0].value, b.number(0)) : parameters[0].value;
    return typeof arg.constant === "string" ? b.constant(arg.constant) : b.number(arg.constant);
  });
  b.leave("return", b.call(b.emit({ op: "function", fn: helper, captures: [] }), values, typeArguments));
  return parameters;
}

function functionWithParameters(b: Builder, node: FunctionNode, arity: Arity): Parameter[] {
  const { fn, context } = b;
  const parameters = arity === "spread" ? plainParameters(b, 1) : [];
  for (const name of fn.parameters.flatMap((parameter) => namesIn(parameter.name)))
    declareVariable(b, variableOf(b, name));
  if (fn.role.is === "constructor") linkToClass(b, fn.owner!);
  if (fn.usesArguments) listArguments(b, node.body!, arity);
  fn.parameters.forEach((parameter, index) =>
    b.at(parameter, () => {
      const declared = context.names.declarations.of(parameter.type);
      const { initializer, dotDotDotToken, questionToken, name } = parameter;
      if (dotDotDotToken) return restParameter(b, parameter, arity, index, parameters);
      const isOptional = initializer !== undefined || questionToken !== undefined;
      const accepted = declared && isOptional ? unionType([declared, ABSENT]) : declared;
      let value =
        arity === "spread"
          ? b.cast(readProperty(b, parameters[0].value, b.number(index)), accepted)
          : b.input({ op: "parameter", index });
      if (arity !== "spread")
        parameters.push({ value, declared: accepted, fallback: initializer && constantOf(b, initializer) });
      if (initializer) value = b.cast(likeDefault(b, withDefault(b, value, initializer), parameter), declared);
      if (!ts.isIdentifier(name)) return bind(b, name, value);
      const variable = variableOf(b, name);
      const { isCell, isAssigned } = context.scopes.usageOf(variable);
      // The caller has converted the argument already.
      if (isCell || (isAssigned && !declared)) writeVariable(b, variable, value);
      else b.write(variable, value);
    }),
  );
  if (fn.usesArguments && arity !== "spread") parameters.push(...plainParameters(b, arity).slice(parameters.length));
  if (fn.role.is === "constructor" && !fn.owner!.heritage) initializeFields(b, fn.owner!);
  if (isCoroutine(node)) b.leave("return", startCoroutine(b, node));
  else body(b, node);
  return parameters;
}

function listArguments(b: Builder, site: TypeScript.Node, arity: Arity): void {
  const given = plainParameters(b, arity === "spread" ? 1 : arity).map(({ value }) => value);
  const variable = b.context.names.variable(site);
  declareVariable(b, variable);
  const list =
    arity === "spread"
      ? b.library("restOf", given[0], b.number(0))
      : b.emitWith({ op: "array", site, declared: undefined, isTuple: true }, given);
  writeVariable(b, variable, list);
}

/** Under `integer`, `speed = 1.5` makes the parameter a `number`, whatever is passed. */
function likeDefault(b: Builder, value: Value, { type, initializer }: TypeScript.ParameterDeclaration): Value {
  return !type && b.numbers === "integer" && /^-?\d*\.\d+$/.test(initializer!.getText())
    ? b.cast(value, numberType("number"))
    : value;
}

function constantOf(b: Builder, initializer: TypeScript.Expression): Operation | undefined {
  const node = bare(initializer);
  if (ts.isStringLiteralLike(node)) return { op: "constant", value: node.text };
  const text = node.getText();
  if (/^(true|false|null)$/.test(text)) return { op: "constant", value: JSON.parse(text) as boolean | null };
  if (!/^-?\d{1,9}$/.test(text)) return undefined;
  return { op: "number", value: Number(text), kind: b.numbers === "integer" ? "i32" : "number", isLiteral: false };
}

function restParameter(
  b: Builder,
  node: TypeScript.ParameterDeclaration,
  arity: Arity,
  from: number,
  parameters: Parameter[],
): void {
  const declared = b.context.names.declarations.of(node.type);
  if (arity === "spread") return bind(b, node.name, b.library("restOf", parameters[0].value, b.number(from)));
  const values = plainParameters(b, arity).slice(from);
  parameters.push(...values);
  const given = values.map(({ value }) => value);
  if (ts.isIdentifier(node.name) && isOnlyForwarded(node.name, node.parent))
    b.forwarded.set(variableOf(b, node.name), given);
  else bind(b, node.name, b.emitWith({ op: "array", site: node, declared, isTuple: true }, given));
}

function isOnlyForwarded({ text }: TypeScript.Identifier, fn: TypeScript.Node): boolean {
  let isForwarded = !isCoroutine(fn);
  walk(fn, (node) => {
    if (!isReference(node) || node.text !== text) return;
    const call = node.parent.parent;
    const isAlone =
      ts.isSpreadElement(node.parent) &&
      ts.isCallOrNewExpression(call) &&
      call.arguments!.filter(ts.isSpreadElement).length === 1;
    isForwarded &&= isAlone && ts.findAncestor(node, isFunctionNode) === fn;
  });
  return isForwarded;
}

function body(b: Builder, { body }: FunctionNode): void {
  if (!ts.isBlock(body!)) return b.at(body!, () => returnValue(b, expression(b, body as TypeScript.Expression)));
  hoistVars(b, body);
  enterScope(b, body);
  for (const node of body.statements) statement(b, node);
  returnValue(b, undefined);
}

/** The first value of a global that is made on demand. */
function initialize(b: Builder, variable: Variable): void {
  const { node, declared } = variable;
  if (ts.isBindingElement(node)) {
    const root = ts.walkUpBindingElementsAndPatterns(node);
    return bind(b, root.name, expression(b, root.initializer!));
  }
  const isJson = ts.isSourceFile(node) && node.flags & ts.NodeFlags.JsonFile;
  const isNamespace = !isJson && (ts.isSourceFile(node) || ts.isEnumDeclaration(node) || ts.isModuleDeclaration(node));
  const source = isJson
    ? (node.statements[0] as TypeScript.ExpressionStatement).expression
    : (node as TypeScript.VariableDeclaration).initializer;
  if (isNamespace) writeVariable(b, variable, namespaceObject(b, node));
  else if (source) writeVariable(b, variable, expression(b, source));
  else if (declared?.is !== "any") writeVariable(b, variable, blankValue(b, declared));
}

/** An enum, a namespace or a module as a value. */
function namespaceObject(
  b: Builder,
  node: TypeScript.SourceFile | TypeScript.EnumDeclaration | TypeScript.ModuleDeclaration,
): Value {
  const { names, sources } = b.context;
  const symbol = sources.checker.getSymbolAtLocation(ts.isSourceFile(node) ? node : node.name)!;
  const entries = new Map<string, Value>();
  const members = sources.checker.getExportsOfModule(symbol);
  for (const member of ts.isSourceFile(node) ? members.toSorted((x, y) => (x.name < y.name ? -1 : 1)) : members) {
    const binding = names.ofSymbol(member);
    if (binding.is === "error" || binding.is === "declared") continue;
    if (binding.is !== "variable") entries.set(member.name, readBinding(b, binding));
    else {
      const getter = names.makeFunction(member.name, binding.variable.node, {
        is: "reader",
        variable: binding.variable,
      });
      entries.set(accessorKey("get", member.name), b.emit({ op: "function", fn: getter, captures: [] }));
    }
    if (binding.is === "constant" && typeof binding.value === "number")
      entries.set(`${binding.value}`, b.constant(member.name));
  }
  return b.emitWith({ op: "object", keys: [...entries.keys()], except: [], site: node, declared: undefined }, [
    ...entries.values(),
  ]);
}
