// Reading and writing what a name stands for, and making the functions and classes that capture variables.
import type * as TypeScript from "typescript";
import { numberKindOf, membersOf, numberType, type Declared } from "../graph/declared.ts";
import type { ClassInfo, SourceFunction, Variable } from "../graph/entities.ts";
import type { Value } from "../graph/graph.ts";
import { CONTENT, hidden } from "../graph/keys.ts";
import { messages } from "../messages.ts";
import { bare, ts } from "../sources/syntax.ts";
import type { Builder } from "./builder.ts";
import type { Binding } from "./names.ts";

export function captureKey({ name, node }: Variable): string {
  return hidden(`${name} ${node.pos}`);
}

/** Where the instances of a class that captures variables keep that class. */
export function classKey({ name, id }: ClassInfo): string {
  return hidden(`class ${name} ${id}`);
}

export function readBinding(b: Builder, binding: Binding): Value {
  const { names, classes } = b.context;
  switch (binding.is) {
    case "variable":
      return readVariable(b, binding.variable);
    case "function":
      return b.emit({ op: "function", fn: binding.fn, captures: [] });
    case "class":
      return b.emit({ op: "class", info: classes.of(binding.node), captures: [] });
    case "namespace":
      return b.emit({ op: "getGlobal", variable: names.variable(binding.symbol.valueDeclaration!) });
    case "constant":
      return typeof binding.value === "number" ? plainNumber(b, binding.value) : b.constant(binding.value);
    case "builtin": {
      const [name] = binding.name.split(".");
      return b.error(names.sdkNames().includes(name) ? messages.notImported(name) : messages.unknownName(binding.name));
    }
    case "declared": {
      const name = binding.node.name!.getText();
      if (ts.isFunctionDeclaration(binding.node)) return b.error(messages.declaredAsValue(name));
      if (!names.variable(binding.node).isConstant) return b.error(messages.mutableSymbol(name), binding.node);
      return b.cast(
        b.emit({ op: "symbol", name }),
        names.declarations.of(binding.node.type) ?? numberType("usize"),
        true,
      );
    }
    case "error":
      return b.error(binding.problem);
  }
}

/** A number that is no literal, of the kind that it would have as one. */
export function plainNumber(b: Builder, value: number): Value {
  const isSmall = b.numbers === "integer" && value === (value | 0);
  return b.number(value, isSmall ? "i32" : b.numbers === "integer" && value === value >>> 0 ? "loose" : "number");
}

export function readVariable(b: Builder, variable: Variable): Value {
  if (variable.isGlobal) return b.emit({ op: "getGlobal", variable });
  const held = holderOf(b, variable);
  return b.context.scopes.usageOf(variable).isCell ? b.get(held, CONTENT) : held;
}

/** The value of a local variable, or its cell if it has one. */
export function holderOf(b: Builder, variable: Variable): Value {
  const { fn, context } = b;
  const known = b.values.get(variable);
  if (known) return known;
  if (variable === context.names.thisVariable && !isCaptured(b, variable))
    return b.thisOverride ?? b.input({ op: "this" });
  let value: Value;
  if (isCaptured(b, variable)) value = b.get(environmentOf(b), captureKey(variable));
  else if (variable.node === fn.node || variable.node === fn.owner?.node) value = environmentOf(b);
  else return b.constant(undefined);
  // A coroutine would have to save its copy at each suspension.
  if (fn.role.is !== "coroutine") b.write(variable, value);
  return value;
}

function isCaptured({ fn, context }: Builder, variable: Variable): boolean {
  if (fn.role.is === "coroutine") return fn.role.captures.includes(variable);
  const closure = fn.owner?.node ?? fn.node;
  return fn.role.is !== "module" && !fn.owner?.isTopLevel && context.scopes.capturesOf(closure).includes(variable);
}

/** The function object or class that holds what the code has captured. */
export function environmentOf(b: Builder): Value {
  const { owner, role } = b.fn;
  if (!owner || role.is === "coroutine" || role.is === "constructor") return b.input({ op: "self" });
  return capturesAnything(b, owner) ? b.get(b.input({ op: "this" }), classKey(owner)) : b.emit({ op: "home" });
}

export function capturesAnything(b: Builder, info: ClassInfo): boolean {
  return !info.isTopLevel && classCaptures(b, info).length > 0;
}

/** What the members of a class use from around it. What only `extends` uses is not kept. */
export function classCaptures({ context: { scopes } }: Builder, { node }: ClassInfo): Variable[] {
  const used = new Set(node.members.flatMap((member) => scopes.variablesIn(member)));
  return scopes.capturesOf(node).filter((variable) => used.has(variable));
}

export function thisValue(b: Builder): Value {
  return b.thisOverride ?? holderOf(b, b.context.names.thisVariable);
}

/** Gives the value that the variable then has. */
export function writeVariable(b: Builder, variable: Variable, given: Value): Value {
  let value = b.cast(given, variable.declared);
  if (variable.isGlobal) {
    b.emit({ op: "setGlobal", variable }, value);
    return value;
  }
  const { isCell, isAssigned } = b.context.scopes.usageOf(variable);
  if (isCell) {
    b.define(holderOf(b, variable), CONTENT, value);
    return value;
  }
  if (b.numbers === "integer" && isAssigned && !numberKindOf(variable.declared))
    value = b.emit({ op: "settle", variable }, value);
  else if (value.op === "number" && value.isLiteral)
    value = b.emit({ ...literalOf(value), isLiteral: false }, ...value.args);
  b.write(variable, value);
  return value;
}

function literalOf({ value, exact, kind, wanted }: Value<"number">) {
  return { op: "number", value, exact, kind, wanted } as const;
}

/** Makes the cell of a variable that needs one, as its scope is entered. */
export function declareVariable(b: Builder, variable: Variable): void {
  if (variable.isGlobal || !b.context.scopes.usageOf(variable).isCell) return;
  b.write(
    variable,
    b.at(variable.node, () => b.emit({ op: "cell" })),
  );
}

/** What a variable holds until it is given a value. A machine type has no room for `undefined`. */
export function blankValue(b: Builder, declared: Declared | undefined): Value {
  if (!declared || membersOf(declared).length > 1) return b.constant(undefined);
  const kind = numberKindOf(declared);
  if (kind && (kind !== "number" || b.numbers === "integer")) return b.cast(b.number(0), declared);
  return b.constant(declared.is === "boolean" && b.numbers === "integer" ? false : undefined);
}

export function makeClosure(b: Builder, fn: SourceFunction, captures = b.context.scopes.capturesOf(fn.node)): Value {
  const values = captures.map((variable) =>
    variable === b.context.names.thisVariable ? thisValue(b) : holderOf(b, variable),
  );
  return b.emitWith({ op: "function", fn, captures: captures.map(captureKey) }, values);
}

/** The local variable that an expression names, if it does. */
export function localNamedBy(b: Builder, expression: TypeScript.Expression): Variable | undefined {
  const node = bare(expression);
  const binding = ts.isIdentifier(node) ? b.context.names.resolve(node) : undefined;
  return binding?.is === "variable" && !binding.variable.isGlobal ? binding.variable : undefined;
}

/** The variable that a name declares. */
export function variableOf({ context: { names } }: Builder, name: TypeScript.Identifier): Variable {
  // A `var` may be declared more than once.
  const binding =
    ts.isVariableDeclaration(name.parent) &&
    !(name.parent.parent.flags & ts.NodeFlags.BlockScoped) &&
    names.resolve(name);
  return binding && binding.is === "variable" ? binding.variable : names.variable(name.parent);
}
