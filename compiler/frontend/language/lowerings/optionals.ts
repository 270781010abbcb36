// Values that may be null or undefined. A reference is absent when it is 0. A number of up to 32 bits goes in the low
// word of an i64 whose high word is 1; a wider one is stored flipped by a pattern that no arithmetic produces.
import * as as from "assemblyscript";
import type { LanguageCompiler } from "../compiler.ts";
import { messages } from "../messages.ts";
import { property, withoutParentheses, type Value } from "../nodes.ts";
import { OptionalValue, isNullLiteral, mayBeAbsent, presentType } from "../types/flavours.ts";
import { lowerCall } from "./calls.ts";

type Ref = as.ExpressionRef;

/** The pattern is that of a signalling NaN. */
function flip({ module }: LanguageCompiler, bits: Ref): Ref {
  return module.binary(as.BinaryOp.XorI64, bits, module.i64(0x6ba7_5001, 0xfff4_0000 | 0));
}

export function pack(c: LanguageCompiler, { expr, type, range }: Value, optional: OptionalValue): Value {
  const { module } = c;
  if (type.size === 64) {
    return c.made(
      flip(c, type.isFloatValue ? module.unary(as.UnaryOp.ReinterpretF64ToI64, expr) : expr),
      optional,
      range,
    );
  }
  const bits = type.isFloatValue
    ? module.unary(as.UnaryOp.ReinterpretF32ToI32, expr)
    : c.ensureSmallIntegerWrap(expr, type);
  return c.made(
    module.binary(as.BinaryOp.OrI64, module.unary(as.UnaryOp.ExtendU32ToU64, bits), module.i64(0, 1)),
    optional,
    range,
  );
}

/** The value as its present type, which the caller has tested that it has. */
export function assumePresent(c: LanguageCompiler, { expr, type, range }: Value): Value {
  const { module } = c;
  const inner = presentType(type);
  if (!(type instanceof OptionalValue)) return c.made(expr, inner, range);
  const isWide = inner.size === 64;
  const bits = isWide ? flip(c, expr) : module.unary(as.UnaryOp.WrapI64ToI32, expr);
  const reinterpret = isWide ? as.UnaryOp.ReinterpretI64ToF64 : as.UnaryOp.ReinterpretI32ToF32;
  return c.made(inner.isFloatValue ? module.unary(reinterpret, bits) : bits, inner, range);
}

export function isPresent({ module }: LanguageCompiler, { expr, type }: Value): Ref {
  if (!(type instanceof OptionalValue)) return module.binary(as.BinaryOp.NeI32, expr, module.i32(0));
  if (type.present.size === 64) return module.binary(as.BinaryOp.NeI64, expr, module.i64(0));
  const flag = module.unary(as.UnaryOp.WrapI64ToI32, module.binary(as.BinaryOp.ShrU64, expr, module.i64(32)));
  return module.binary(as.BinaryOp.NeI32, flag, module.i32(0));
}

/** Whether a test for absence means anything. A managed reference may be a hole in an array, whatever its type says. */
export function canTestPresence(type: as.Type): boolean {
  return mayBeAbsent(type) || type.isManaged;
}

/** The value as its present type, with a run-time check unless it is known to be there. */
export function present(c: LanguageCompiler, value: Value): Value {
  const { expr, type, range } = value;
  if (!mayBeAbsent(type)) return value;
  if (isNullLiteral(type)) return c.fail(messages.alwaysAbsent(type.toString()), range);
  if (type instanceof OptionalValue) {
    const { setup, read } = c.hold(value);
    return c.after([setup, c.makeCheck(isPresent(c, read()), `unexpected ${type.absence}`)], assumePresent(c, read()));
  }
  return c.made(
    c.currentFlow.isNonnull(expr, type) ? expr : c.makeRuntimeNonNullCheck(expr, type),
    presentType(type),
    range,
  );
}

/** Compiles `node` where it has to be there, which lets `pop()` and its like skip making an optional. */
export function presentValue(
  c: LanguageCompiler,
  expression: as.Expression,
  wanted = as.Type.auto,
  constraints = as.Constraints.None,
): Value {
  const node = withoutParentheses(expression);
  if (!(node instanceof as.CallExpression) || !c.isDialect(node)) return present(c, c.value(node, wanted, constraints));
  return c.at(node.range, () => present(c, lowerCall(c, node, wanted, constraints, true)));
}

/** JavaScript's truth of an optional value or a string. */
export function truthOf(c: LanguageCompiler, value: Value): Ref {
  const { module, currentFlow: flow } = c;
  const { expr, type, range } = value;
  if (presentType(type).isReference && type instanceof OptionalValue) return isPresent(c, value);
  // With a `tee` as the condition, AssemblyScript sees that a variable that passes the test is not null.
  const { index } = flow.getTempLocal(type);
  const there = isPresent(c, c.made(module.local_tee(index, expr, false, type.toRef()), type, range));
  const inner = assumePresent(c, c.made(module.local_get(index, type.toRef()), type, range));
  const tested = type instanceof OptionalValue ? inner : c.value(property(inner, "length"));
  return module.if(there, c.asBoolean(tested).expr, module.i32(0));
}
