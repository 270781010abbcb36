// The types and first values of variables.
import * as as from "assemblyscript";
import type { LanguageCompiler } from "../compiler.ts";
import { messages } from "../messages.ts";
import { Deferred, Variable, binary, isName, knownType, withoutParentheses, type Value } from "../nodes.ts";
import { isVar } from "../scopes/bindings.ts";
import { LooseUnsigned, isNarrow, isNullLiteral, mayBeAbsent } from "../types/flavours.ts";
import { convert } from "./conversions.ts";
import { isBlamed, widenedByUse } from "./widening.ts";

type Ref = as.ExpressionRef;

function isCast(expression: as.Expression): boolean {
  const node = withoutParentheses(expression);
  if (node instanceof as.AssertionExpression) return node.toType !== null;
  return (
    node instanceof as.CallExpression &&
    isName(node.expression) &&
    ["u8", "i8", "u16", "i16"].includes(node.expression.text)
  );
}

/** `let sum = bytes[0]` must be able to hold any integer; `let low = x as u8` asks not to. */
export function inferredType(c: LanguageCompiler, initializer: as.Expression, type: as.Type): as.Type {
  if (isNarrow(type) && isCast(initializer)) return type;
  return widenedByUse(c, initializer, type instanceof LooseUnsigned ? type : c.flavours.widened(type));
}

function firstValue(
  c: LanguageCompiler,
  variable: as.VariableLikeDeclarationStatement,
  initializer: as.Expression,
  constraints: as.Constraints,
): Value {
  const value = c.value(initializer, as.Type.auto, constraints);
  if (value.type === as.Type.void) return c.fail(messages.voidValue(), initializer.range);
  const widened = widenedByUse(c, initializer, value.type);
  if (widened !== value.type) return c.valueAs(initializer, widened, constraints);
  if (variable.isAny(as.CommonFlags.Const | as.CommonFlags.Readonly)) return value;
  if (isNullLiteral(value.type)) return c.fail(messages.untyped(variable.name.text), variable.name.range);
  const type = inferredType(c, initializer, value.type);
  const endsAsNull =
    variable instanceof Variable && variable.changes && variable.isTested && type.isManaged && type !== c.stringType;
  return convert(c, value, endsAsNull ? c.flavours.optional(type, "null") : type);
}

export function lowerVariables(c: LanguageCompiler, statement: as.VariableStatement): Ref {
  return c.module.flatten(statement.declarations.map((variable) => lowerVariable(c, variable)));
}

function lowerVariable(c: LanguageCompiler, variable: as.VariableDeclaration): Ref {
  const { module, currentFlow: flow } = c;
  const { name, initializer, range } = variable;
  if (isVar(variable) && flow.lookupLocal(name.text)) {
    return initializer ? c.valueAs(binary(name, as.Token.Equals, initializer, range), as.Type.void).expr : module.nop();
  }
  if (!variable.type && !initializer) return module.drop(c.fail(messages.untyped(name.text), name.range).expr);
  let stated = variable.type && (c.resolve(variable.type) ?? as.Type.i32);
  if (stated === as.Type.void) stated = c.fail(messages.voidValue(), name.range).type;
  const value = !stated
    ? firstValue(c, variable, initializer!, as.Constraints.None)
    : initializer
      ? c.valueAs(initializer, stated)
      : c.made(c.makeZero(stated), stated, range);
  const lowered = as.Node.createVariableDeclaration(
    name,
    null,
    variable.flags,
    knownType(value.type, range),
    value,
    range,
  );
  return c.stockStatement(as.Node.createVariableStatement(null, [lowered], range));
}

/** Gives a top-level variable or static field what AssemblyScript needs to compile it. Doing so twice is harmless. */
export function prepareGlobal(c: LanguageCompiler, global: as.Global): void {
  const variable = global.declaration as as.VariableLikeDeclarationStatement;
  const { initializer, name } = variable;
  if (global.is(as.CommonFlags.Ambient) || initializer instanceof Deferred) return;
  if (variable.type) {
    const type = initializer
      ? null
      : c.types.resolveIn(variable.type, { flow: null, element: global.parent, types: null });
    if (type?.isManaged && !mayBeAbsent(type)) global.set(as.CommonFlags.DefinitelyAssigned);
    else if (type?.isReference)
      variable.initializer = new Deferred(name.range, () => c.made(c.makeZero(type), type, name.range));
    return;
  }
  const isNull = !initializer || (initializer.kind === as.NodeKind.Null && !variable.is(as.CommonFlags.Const));
  const isSteady =
    variable.isAny(as.CommonFlags.Const | as.CommonFlags.Readonly) || initializer instanceof as.NewExpression;
  // Whatever reads the declaration, such as an asset's options, finds a constant as it was written.
  if (!isNull && isSteady && !isBlamed(c, initializer)) return;
  variable.initializer = new Deferred(initializer?.range ?? name.range, (_, constraints) =>
    isNull
      ? c.fail(messages.untyped(name.text), name.range)
      : firstValue(c, variable, initializer, constraints & as.Constraints.PreferStatic),
  );
}
