// Ways out of a statement: `break`, `continue`, `return` and `throw`, and the `catch` and `finally` that they meet.
//
// What is thrown goes in a variable of std/exceptions.ts. A function passes it on by setting a flag and returning, and
// only the calls that the analysis finds may throw test that flag. Where nothing can catch, a throw is a panic.
import type * as TypeScript from "typescript";
import type { Value } from "../graph/graph.ts";
import { messages } from "../messages.ts";
import { bare, ts } from "../sources/syntax.ts";
import { bind } from "./assignments.ts";
import { type Builder, type Exit, Label } from "./builder.ts";
import { standardName } from "./builtins.ts";
import { coroutineResult, finishCoroutine } from "./coroutines.ts";
import { expression } from "./expressions.ts";
import { panic } from "./low-level.ts";
import { namesIn } from "./scopes.ts";
import { block } from "./statements.ts";
import { declareVariable, thisValue, variableOf } from "./variables.ts";

export function within(b: Builder, exit: Omit<Exit, "handler">, build: () => void): void {
  const outer = b.exits;
  b.exits = [...outer, { ...exit, handler: b.handler }];
  build();
  b.exits = outer;
}

/** Runs the cleaning up of all statements but the first `kept`, and then `leave`, as code outside them. */
function unwindTo(b: Builder, kept: number, leave: () => void): void {
  const { exits, handler } = b;
  for (let depth = exits.length - 1; depth >= kept; depth--) {
    b.exits = exits.slice(0, depth);
    b.handler = exits[depth].handler;
    exits[depth].cleanUp?.();
  }
  leave();
  Object.assign(b, { exits, handler });
}

export function breakOrContinue(b: Builder, node: TypeScript.BreakOrContinueStatement): void {
  const label = node.label?.text;
  const isBreak = ts.isBreakStatement(node);
  const depth = b.exits.findLastIndex(
    (exit) =>
      (isBreak ? exit.breakTo : exit.continueTo) &&
      (label === undefined ? !isBreak || exit.takesBreak : exit.labels.includes(label)),
  );
  if (depth < 0) return void b.error(messages.noSuchLoop(label));
  const { breakTo, continueTo } = b.exits[depth];
  unwindTo(b, isBreak ? depth : depth + 1, () => b.jump((isBreak ? breakTo : continueTo)!));
}

export function returnValue(b: Builder, given: Value | undefined): void {
  const { role, node } = b.fn;
  if (role.is === "coroutine") return leaveCoroutine(b, coroutineResult(b, given));
  const declared =
    role.is === "function" && ts.isFunctionLike(node) && !node.type?.getText().includes(" is ")
      ? b.context.names.declarations.of(node.type)
      : undefined;
  const value = given ? b.cast(given, declared) : role.is === "constructor" ? thisValue(b) : b.constant(undefined);
  unwindTo(b, 0, () => b.leave("return", value));
}

/** With no value, the task has been cancelled. */
export function leaveCoroutine(b: Builder, value: Value | undefined): void {
  unwindTo(b, 0, () => finishCoroutine(b, value));
}

export function throwStatement(b: Builder, thrown: TypeScript.Expression): void {
  const node = bare(thrown);
  const name =
    ts.isNewExpression(node) && (node.arguments?.length ?? 0) <= 1 ? standardName(b, node.expression) : undefined;
  const [message] = (node as TypeScript.NewExpression).arguments ?? [];
  if (!name?.endsWith("Error") || (message && ts.isSpreadElement(message))) return throwValue(b, expression(b, node));
  // An error that nothing can catch need not be made.
  const text = message && expression(b, message);
  const make = (): Value =>
    b.emitWith({ op: "construct", isSpread: false, typeArguments: [] }, [
      expression(b, (node as TypeScript.NewExpression).expression),
      ...(text ? [text] : []),
    ]);
  throwValue(b, make, () => (text ? b.emit({ op: "text" }, text) : b.constant(name)));
}

export function throwValue(b: Builder, value: Value | (() => Value), message?: () => Value, site?: Value): void {
  const raise = (): void => {
    b.emit({ op: "setGlobal", variable: b.libraryVariable("thrown") }, typeof value === "function" ? value() : value);
    b.emit({ op: "setGlobal", variable: b.libraryVariable("thrownAt") }, site ?? b.intrinsic("site"));
    passOn(b);
  };
  if (b.handler?.catches || site) return raise();
  b.choose(b.intrinsic("isCatchable"), raise, () => panic(b, message?.() ?? b.library("messageOf", value as Value)));
}

/** Goes to the handler, or leaves the function, with what has been thrown. */
function passOn(b: Builder): void {
  if (b.handler) b.jump(b.handler.label);
  else b.leave("unwind");
}

/** What has been thrown and where, in a handler. */
export function caught(b: Builder): [value: Value, site: Value] {
  const [value, site] = ["thrown", "thrownAt"].map((name) =>
    b.emit({ op: "getGlobal", variable: b.libraryVariable(name) }),
  );
  return [value, site];
}

/** Builds `body`, and `handle` for when it throws. Code that comes to the end of either goes on after both. */
export function guarded(b: Builder, catches: boolean, body: () => void, handle: () => void): void {
  const [outer, label, end] = [b.handler, new Label(), new Label()];
  b.handler = { label, catches: catches || (outer?.catches ?? false) };
  body();
  b.handler = outer;
  b.jump(end);
  b.enter(label);
  if (b.isReachable) handle();
  b.enter(end);
}

/** Builds `body`, with `cleanUp` on each way out but its end. */
export function withCleanUp(
  b: Builder,
  catches: boolean,
  exit: Omit<Exit, "handler"> & { cleanUp: () => void },
  body: () => void,
): void {
  within(b, exit, () =>
    guarded(b, catches, body, () => {
      const { exits } = b;
      const [value, site] = caught(b);
      b.exits = exits.slice(0, -1);
      exit.cleanUp();
      throwValue(b, value, undefined, site);
      b.exits = exits;
    }),
  );
}

export function tryStatement(b: Builder, { tryBlock, catchClause, finallyBlock }: TypeScript.TryStatement): void {
  const attempt = (): void => {
    if (!catchClause) return block(b, tryBlock);
    const handle = (): void => {
      const name = catchClause.variableDeclaration?.name;
      for (const each of name ? namesIn(name) : []) declareVariable(b, variableOf(b, each));
      if (name) bind(b, name, caught(b)[0]);
      block(b, catchClause.block);
    };
    guarded(b, true, () => block(b, tryBlock), handle);
  };
  if (!finallyBlock) return attempt();
  const cleanUp = (): void => block(b, finallyBlock);
  withCleanUp(b, true, { labels: [], cleanUp }, attempt);
  cleanUp();
}
