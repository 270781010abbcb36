// Comparisons by value: a negative number is less than any unsigned one, and an absent value equals only another.
import * as as from "assemblyscript";
import type { Held, LanguageCompiler } from "../compiler.ts";
import { binary, withoutParentheses, type Value } from "../nodes.ts";
import { OptionalValue, isNewtype, isNullLiteral, mayBeAbsent } from "../types/flavours.ts";
import { commonNumberType, operands } from "./arithmetic.ts";
import { constantInteger } from "./literals.ts";
import { convert } from "./conversions.ts";
import { probe } from "./members.ts";
import { assumePresent, isPresent, present } from "./optionals.ts";

type Ref = as.ExpressionRef;

function isEquality(operator: as.Token): boolean {
  return operator >= as.Token.Equals_Equals;
}

function isNegated(operator: as.Token): boolean {
  return operator === as.Token.Exclamation_Equals || operator === as.Token.Exclamation_Equals_Equals;
}

export function lowerComparison(c: LanguageCompiler, node: as.BinaryExpression): Value {
  const { operator, range } = node;
  const sides = [node.left, node.right];
  const absent = isEquality(operator)
    ? sides.findLastIndex((side) => withoutParentheses(side).kind === as.NodeKind.Null)
    : -1;
  if (absent >= 0)
    return c.made(testPresence(c, probe(c, sides[1 - absent]), isNegated(operator)), as.Type.bool, range);
  const [left, right] = operands(c, node, as.Type.auto);
  if (right instanceof as.CompiledExpression) return c.made(compare(c, left, operator, right), as.Type.bool, range);
  if (!isEquality(operator)) return c.stock(binary(present(c, left), operator, right, range));
  const other = c.value(right, left.type);
  const isOverloaded =
    other.type.isClass && left.type.getClass()?.lookupOverload(as.OperatorKind.fromBinaryToken(operator));
  return isOverloaded
    ? c.stock(binary(left, operator, other, range))
    : c.made(compare(c, left, operator, other), as.Type.bool, range);
}

function testPresence(c: LanguageCompiler, value: Value, wanted: boolean): Ref {
  const { module } = c;
  // Stock AssemblyScript also compares a usize with null.
  const isAddress = value.type.kind === as.TypeKind.Usize && !isNewtype(value.type);
  if (!isAddress && !mayBeAbsent(value.type)) return module.maybeDropCondition(value.expr, module.i32(wanted ? 1 : 0));
  return wanted ? isPresent(c, value) : module.unary(as.UnaryOp.EqzI32, isPresent(c, value));
}

function compare(c: LanguageCompiler, left: Value, operator: as.Token, right: Value): Ref {
  const { module } = c;
  const stock = (a: Value, b: Value) => c.stock(binary(a, operator, b)).expr;
  if (isEquality(operator)) {
    if (isNullLiteral(left.type) || isNullLiteral(right.type)) {
      const [a, b] = [c.hold(left), c.hold(right)];
      const tested = testPresence(c, (isNullLiteral(left.type) ? b : a).read(), isNegated(operator));
      return module.block(null, [a.setup, b.setup, tested], as.TypeRef.I32);
    }
    if (left.type instanceof OptionalValue || right.type instanceof OptionalValue)
      return compareOptionals(c, left, operator, right);
    if (left.type.isReference && right.type.isReference) {
      const kind = as.OperatorKind.fromBinaryToken(operator);
      if (left.type.getClass()?.lookupOverload(kind) || right.type.getClass()?.lookupOverload(kind))
        return stock(left, right);
      return module.binary(isNegated(operator) ? as.BinaryOp.NeI32 : as.BinaryOp.EqI32, left.expr, right.expr);
    }
  }
  const [a, b] = [present(c, left), present(c, right)];
  if (!a.type.isNumericValue || !b.type.isNumericValue) return stock(a, b);
  const common = commonNumberType(a.type, b.type);
  const isWideUnsigned = ({ type }: Value) => type.isUnsignedIntegerValue && type.size === common.size;
  const unsigned = common.isIntegerValue ? [a, b].find(isWideUnsigned) : undefined;
  const type = unsigned?.type ?? common;
  const signed = unsigned && [a, b].find((side) => side.type.isSignedIntegerValue && (constantInteger(side) ?? -1) < 0);
  if (!signed) return stock(convert(c, a, type), convert(c, b, type));

  const [first, second] = [c.hold(a), c.hold(b)];
  const sign = (signed === a ? first : second).read();
  const isNegative = c.stock(
    binary(sign, as.Token.LessThan, c.made(c.makeZero(sign.type), sign.type, sign.range)),
  ).expr;
  const saysLess = operator === as.Token.LessThan || operator === as.Token.LessThan_Equals;
  const ifNegative = isEquality(operator) ? isNegated(operator) : saysLess === (signed === a);
  const otherwise = stock(convert(c, first.read(), type), convert(c, second.read(), type));
  return module.block(
    null,
    [first.setup, second.setup, module.if(isNegative, module.i32(+ifNegative), otherwise)],
    as.TypeRef.I32,
  );
}

function compareOptionals(c: LanguageCompiler, left: Value, operator: as.Token, right: Value): Ref {
  const { module } = c;
  const [a, b] = [c.hold(left), c.hold(right)];
  const there = ({ read }: Held) => (mayBeAbsent(read().type) ? isPresent(c, read()) : module.i32(1));
  const both = module.binary(as.BinaryOp.AndI32, there(a), there(b));
  const values = compare(c, assumePresent(c, a.read()), operator, assumePresent(c, b.read()));
  const presence = module.binary(isNegated(operator) ? as.BinaryOp.NeI32 : as.BinaryOp.EqI32, there(a), there(b));
  return module.block(null, [a.setup, b.setup, module.if(both, values, presence)], as.TypeRef.I32);
}
