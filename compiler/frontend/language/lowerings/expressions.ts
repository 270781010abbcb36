// Sends each kind of expression to its lowering.
import * as as from "assemblyscript";
import type { LanguageCompiler } from "../compiler.ts";
import { messages } from "../messages.ts";
import {
  Assigned,
  Closure,
  Coalesce,
  Deferred,
  LogicalAssignment,
  Narrowed,
  NewCell,
  ObjectLiteral,
  ObjectRest,
  OptionalChain,
  Satisfies,
  Sequence,
  Unused,
  type Value,
} from "../nodes.ts";
import { isAssignment, isStep } from "../scopes/walk.ts";
import { absenceOf, mayBeAbsent } from "../types/flavours.ts";
import { lowerArithmetic, lowerSign } from "./arithmetic.ts";
import { lowerArrayLiteral } from "./arrays.ts";
import { lowerAssignment, lowerLogicalAssignment, lowerStep } from "./assignments.ts";
import { lowerCoalesce, lowerConditional, lowerLogical, lowerOptionalChain } from "./branches.ts";
import { lowerCall } from "./calls.ts";
import { lowerInstanceOf, lowerNarrowed, lowerNew } from "./classes.ts";
import { lowerClosure, lowerNewCell } from "./closures.ts";
import { lowerComparison } from "./comparisons.ts";
import { lowerNumberLiteral } from "./literals.ts";
import { lowerDelete, lowerElement, lowerIn, lowerName, lowerProperty } from "./members.ts";
import { lowerObjectLiteral, lowerObjectRest } from "./objects.ts";
import { presentValue } from "./optionals.ts";
import { lowerTemplate, lowerTypeOf } from "./strings.ts";

export function lowerExpression(
  c: LanguageCompiler,
  node: as.Expression,
  wanted: as.Type,
  constraints: as.Constraints,
): Value {
  if (node instanceof Deferred) return node.compile(wanted, constraints);
  if (node instanceof as.IdentifierExpression) {
    return node.kind === as.NodeKind.Null ? lowerAbsence(c, node, wanted) : lowerName(c, node, wanted, constraints);
  }
  if (node instanceof as.PropertyAccessExpression) return lowerProperty(c, node, wanted, constraints);
  if (node instanceof as.BinaryExpression) return lowerBinary(c, node, wanted, constraints);
  if (node instanceof as.CallExpression) return lowerCall(c, node, wanted, constraints);
  if (node instanceof as.ElementAccessExpression) return lowerElement(c, node, wanted, constraints);
  if (node instanceof as.UnaryExpression) return lowerUnary(c, node, wanted);
  if (node instanceof as.AssertionExpression) return lowerAssertion(c, node, wanted, constraints);
  if (node instanceof as.TernaryExpression) return lowerConditional(c, node, wanted, constraints);
  if (node instanceof as.NewExpression) return lowerNew(c, node, wanted, constraints);
  if (node instanceof as.InstanceOfExpression) return lowerInstanceOf(c, node);
  if (node instanceof as.ArrayLiteralExpression) return lowerArrayLiteral(c, node, wanted, constraints);
  if (node instanceof as.TemplateLiteralExpression) return lowerTemplate(c, node);
  if (node instanceof ObjectLiteral) return lowerObjectLiteral(c, node, wanted, constraints);
  if (node instanceof ObjectRest) return lowerObjectRest(c, node);
  if (node instanceof Closure) return lowerClosure(c, node, wanted);
  if (node instanceof NewCell) return lowerNewCell(c, node);
  if (node instanceof Coalesce) return lowerCoalesce(c, node, wanted, constraints);
  if (node instanceof OptionalChain) return lowerOptionalChain(c, node, wanted);
  if (node instanceof LogicalAssignment) return lowerLogicalAssignment(c, node, wanted);
  if (node instanceof Unused) return c.made(c.makeZero(wanted), wanted, node.range);
  if (node instanceof Assigned) return c.trials.observe(node, wanted, constraints);
  if (node instanceof Narrowed) return lowerNarrowed(c, node, wanted, constraints);
  if (node instanceof Satisfies)
    return c.value(node.value, c.resolve(node.type) ?? wanted, constraints & as.Constraints.PreferStatic);
  if (node instanceof Sequence) {
    return c.scoped(() =>
      c.after(
        node.statements.map((statement) => c.compileStatement(statement)),
        c.value(node.value, wanted),
      ),
    );
  }
  if (node instanceof as.OmittedExpression) return c.made(c.module.nop(), as.Type.void, node.range);
  return node.isNumericLiteral ? lowerNumberLiteral(c, node, wanted) : c.stock(node, wanted, constraints);
}

function lowerAbsence(c: LanguageCompiler, node: as.IdentifierExpression, wanted: as.Type): Value {
  const absence = node.text === "undefined" ? "undefined" : "null";
  const type = mayBeAbsent(wanted) && absenceOf(wanted) === absence ? wanted : c.flavours.literals[absence];
  return c.made(c.makeZero(type), type, node.range);
}

function lowerBinary(
  c: LanguageCompiler,
  node: as.BinaryExpression,
  wanted: as.Type,
  constraints: as.Constraints,
): Value {
  const { operator } = node;
  if (isAssignment(operator)) return lowerAssignment(c, node, wanted);
  if (operator === as.Token.Ampersand_Ampersand || operator === as.Token.Bar_Bar)
    return lowerLogical(c, node, wanted, constraints);
  if (operator === as.Token.In) return lowerIn(c, node);
  const compares = operator >= as.Token.LessThan && operator <= as.Token.Exclamation_Equals_Equals;
  return compares ? lowerComparison(c, node) : lowerArithmetic(c, node, wanted);
}

function lowerUnary(c: LanguageCompiler, node: as.UnaryExpression, wanted: as.Type): Value {
  if (isStep(node.operator)) return lowerStep(c, node, wanted);
  switch (node.operator) {
    case as.Token.Exclamation: {
      const operand = c.value(node.operand, as.Type.bool);
      const isOverloaded =
        operand.type.nonNullableType !== c.stringType && operand.type.getClass()?.lookupOverload(as.OperatorKind.Not);
      if (isOverloaded) return c.stock(as.Node.createUnaryPrefixExpression(node.operator, operand, node.range));
      return c.made(
        c.module.unary(as.UnaryOp.EqzI32, c.makeIsTrueish(operand.expr, operand.type, node)),
        as.Type.bool,
        node.range,
      );
    }
    case as.Token.TypeOf:
      return lowerTypeOf(c, node);
    case as.Token.Delete:
      return lowerDelete(c, node);
    case as.Token.Dot_Dot_Dot:
      return c.fail(messages.spreadArguments(), node.range);
    default:
      return lowerSign(c, node, wanted);
  }
}

function lowerAssertion(
  c: LanguageCompiler,
  node: as.AssertionExpression,
  wanted: as.Type,
  constraints: as.Constraints,
): Value {
  if (node.toType) return c.stock(node, wanted, constraints);
  if (node.expression.kind === as.NodeKind.Null && wanted.isReference)
    return c.made(c.makeZero(wanted), wanted, node.range);
  return presentValue(c, node.expression, wanted.exceptVoid);
}
