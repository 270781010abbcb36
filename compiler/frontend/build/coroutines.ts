// Generators and async functions. Each becomes two: one that takes the arguments, and a closure that runs a stretch of
// the body at each call and says whether it has finished. std/generators.ts and std/tasks.ts drive it through the hidden
// properties named here.
import type * as TypeScript from "typescript";
import type { Variable } from "../graph/entities.ts";
import type { Value } from "../graph/graph.ts";
import { hidden } from "../graph/keys.ts";
import { messages } from "../messages.ts";
import { type FunctionNode, hasModifier, ts } from "../sources/syntax.ts";
import { type Builder, Label } from "./builder.ts";
import { caught, guarded, leaveCoroutine, throwValue } from "./exits.ts";
import { expression } from "./expressions.ts";
import { panic } from "./low-level.ts";
import { usesThis } from "./scopes.ts";
import { holderOf, makeClosure } from "./variables.ts";

const [STATE, MODE, VALUE, RESULT, SENT, GIVEN, FAULT] = [
  "state",
  "mode",
  "value",
  "result",
  "sent",
  "given",
  "fault",
].map(hidden);
const [FINISHED, RUNNING] = [-1, -2];
/** The ways to be resumed, as std/generators.ts has them. */
const [GO_ON, RETURN, THROW] = [0, 1, 2];

export function isCoroutine(node: TypeScript.Node): boolean {
  return hasModifier(node, ts.SyntaxKind.AsyncKeyword) || (node as FunctionNode).asteriskToken !== undefined;
}

/** The outer function's result, once it has bound its parameters. */
export function startCoroutine(b: Builder, node: FunctionNode): Value {
  const { names, scopes } = b.context;
  const isAsync = hasModifier(node, ts.SyntaxKind.AsyncKeyword);
  if (isAsync && node.asteriskToken) return b.error(messages.asyncIteration(), node);
  const body = node.body!;
  const outer = scopes
    .variablesIn(body)
    .filter((variable) => variable.node.pos < body.pos || variable.node.pos >= body.end);
  const captures: Variable[] = usesThis(body) ? [names.thisVariable, ...outer] : outer;
  const fn = names.makeFunction(b.fn.name, node, { is: "coroutine", captures, isAsync }, b.fn.owner);
  const coroutine = makeClosure(b, fn, captures);
  b.define(coroutine, STATE, b.number(0));
  b.define(coroutine, MODE, b.number(GO_ON));
  return isAsync ? b.invoke(coroutine, hidden("start")) : coroutine;
}

export function coroutineBody(b: Builder, captures: readonly Variable[], isAsync: boolean, body: () => void): void {
  const self = b.input({ op: "self" });
  const state = b.get(self, STATE);
  b.emit({ op: "resume" }, state);
  b.choose(state, () => {
    const isRunning = b.emit({ op: "compare", operator: "===" }, state, b.number(RUNNING));
    ifReentrant(b, () => b.choose(isRunning, () => panic(b, b.constant("this generator is already running"))));
    b.leave("return", b.constant(true));
  });
  markRunning(b);
  for (const variable of captures)
    if (b.context.scopes.usageOf(variable).isAssigned) b.write(variable, holderOf(b, variable));
  guarded(b, isAsync, body, () => {
    const [value, site] = caught(b);
    b.define(self, STATE, b.number(FINISHED));
    if (!isAsync) return throwValue(b, value, undefined, site);
    b.invoke(self, hidden("fail"), value, site);
    b.leave("return", b.constant(true));
  });
}

/** Only a generator whose calls can lead back to it pays for noticing that. */
function ifReentrant(b: Builder, build: () => void): void {
  if (!isAsync(b)) b.choose(b.intrinsic("isRecursive"), build);
}

function markRunning(b: Builder): void {
  ifReentrant(b, () => b.define(b.input({ op: "self" }), STATE, b.number(RUNNING)));
}

/** With no value, a task has been cancelled. */
export function finishCoroutine(b: Builder, value: Value | undefined): void {
  const self = b.input({ op: "self" });
  b.define(self, STATE, b.number(FINISHED));
  if (!isAsync(b)) b.define(self, RESULT, value!);
  else if (value) b.invoke(self, hidden("finish"), value);
  b.leave("return", b.constant(true));
}

/** What a `return` statement gives, as the written type converts it. */
export function coroutineResult(b: Builder, given: Value | undefined): Value {
  return given ? b.cast(given, typeArgument(b, isAsync(b) ? 0 : 1)) : b.constant(undefined);
}

function isAsync({ fn: { role } }: Builder): boolean {
  return role.is === "coroutine" && role.isAsync;
}

/** Of the `Generator<…>` or `Promise<…>` that the function is written to return. */
function typeArgument(b: Builder, index: number) {
  const { type } = b.fn.node as FunctionNode;
  return b.context.names.declarations.of(
    type && ts.isTypeReferenceNode(type) ? type.typeArguments?.[index] : undefined,
  );
}

/** Returns to whatever resumed the coroutine. Gives the way in which it is resumed next. */
function suspend(b: Builder): Value {
  const self = b.input({ op: "self" });
  const state = ++b.states;
  b.define(self, STATE, b.number(state));
  b.emit({ op: "suspend", state });
  markRunning(b);
  return b.get(self, MODE);
}

function ifMode(b: Builder, mode: Value, wanted: number, act: () => void): void {
  b.choose(b.emit({ op: "compare", operator: "===" }, mode, b.number(wanted)), () => {
    b.define(b.input({ op: "self" }), MODE, b.number(GO_ON));
    act();
  });
}

export function yieldValue(b: Builder, node: TypeScript.YieldExpression): Value {
  if (b.fn.role.is !== "coroutine") return b.error(messages.unsupportedSyntax("yield"));
  const self = b.input({ op: "self" });
  const value = node.expression ? expression(b, node.expression) : b.constant(undefined);
  if (node.asteriskToken) return delegate(b, b.library("generatorOf", value));
  b.define(self, VALUE, b.cast(value, typeArgument(b, 0)));
  const mode = suspend(b);
  ifMode(b, mode, THROW, () => throwValue(b, b.get(self, FAULT)));
  ifMode(b, mode, RETURN, () => leaveCoroutine(b, b.get(self, GIVEN)));
  return b.get(self, SENT);
}

function delegate(b: Builder, inner: Value): Value {
  const self = b.input({ op: "self" });
  const [end, going] = [new Label(), new Label()];
  const isReturning = b.temporary(b.constant(false));
  const turns = b.openLoop([isReturning]);
  b.branch(b.call(inner, []), end, going);
  b.enter(going);
  b.define(self, VALUE, b.get(inner, VALUE));
  const mode = suspend(b);
  b.write(isReturning, b.constant(false));
  for (const [wanted, key] of [[THROW, FAULT] as const, [RETURN, GIVEN] as const]) {
    ifMode(b, mode, wanted, () => {
      b.define(inner, MODE, b.number(wanted));
      b.define(inner, key, b.get(self, key));
      b.write(isReturning, b.constant(wanted === RETURN));
    });
  }
  b.define(inner, SENT, b.get(self, SENT));
  b.closeLoop(turns);
  b.enter(end);
  const result = b.get(inner, RESULT);
  b.choose(b.take(isReturning), () => leaveCoroutine(b, result));
  return result;
}

export function awaitValue(b: Builder, value: Value): Value {
  if (!isAsync(b)) return b.error(messages.topLevelAwait());
  const promise = b.invoke(b.input({ op: "self" }), hidden("await"), value);
  ifMode(b, suspend(b), RETURN, () => leaveCoroutine(b, undefined));
  b.choose(b.get(promise, hidden("isRejected")), () =>
    throwValue(b, b.get(promise, hidden("reason")), undefined, b.get(promise, hidden("site"))),
  );
  return b.get(promise, VALUE);
}
