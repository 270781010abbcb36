// The expressions that choose between two values: `?:`, `&&`, `||`, `??` and `?.`.
import * as as from "assemblyscript";
import type { LanguageCompiler } from "../compiler.ts";
import { messages } from "../messages.ts";
import { Coalesce, Deferred, OptionalChain, binary, undefinedLiteral, type Value } from "../nodes.ts";
import { absenceOf, isNullLiteral, presentType } from "../types/flavours.ts";
import { operandHint } from "./arithmetic.ts";
import { isNumberLiteral } from "./literals.ts";
import { commonType, convert } from "./conversions.ts";
import { probe } from "./members.ts";
import { assumePresent, canTestPresence, isPresent } from "./optionals.ts";

type Arm = (wanted: as.Type) => Value;

/** `constraints` may say that the result must become `wanted`, and then each arm does. */
export function choose(
  c: LanguageCompiler,
  condition: as.ExpressionRef,
  ifTrue: Arm,
  ifFalse: Arm,
  wanted: as.Type,
  constraints = as.Constraints.None,
): Value {
  const { module, currentFlow: flow } = c;
  const known = c.evaluateCondition(condition);
  if (known !== as.ConditionKind.Unknown) {
    const { expr, type, range } = (known === as.ConditionKind.True ? ifTrue : ifFalse)(wanted);
    return c.made(module.maybeDropCondition(condition, expr), type, range);
  }
  const [trueFlow, falseFlow] = [flow.forkThen(condition), flow.forkElse(condition)];
  const first = c.inFlow(trueFlow, () => ifTrue(wanted));
  const hint = first.type.isReference ? first.type : operandHint(first.type);
  const second = c.inFlow(falseFlow, () => ifFalse(wanted === as.Type.auto ? hint : wanted));
  const isForced = wanted === as.Type.void || (constraints & as.Constraints.ConvImplicit) !== 0;
  const isVoid = first.type === as.Type.void || second.type === as.Type.void;
  const fitsHint = () =>
    wanted === as.Type.bool || [first, second].every(({ type }) => commonType(c, wanted, type) === wanted);
  const type = isForced
    ? wanted
    : isVoid
      ? as.Type.void
      : (commonType(c, first.type, second.type) ?? (fitsHint() ? wanted : undefined));
  if (!type) return c.fail(messages.noCommonType(c.nameOf(first.type), c.nameOf(second.type)), second.range);
  const arm = (own: as.Flow, value: Value) =>
    c.inFlow(own, () => convert(c, value, type, type === as.Type.bool && !isForced).expr);
  const code = module.if(condition, arm(trueFlow, first), arm(falseFlow, second));
  const kept = flow.flags & as.FlowFlags.InlineContext;
  flow.inheritAlternatives(trueFlow, falseFlow);
  flow.set(kept);
  return c.made(code, type, first.range);
}

export function lowerConditional(
  c: LanguageCompiler,
  node: as.TernaryExpression,
  wanted: as.Type,
  constraints: as.Constraints,
): Value {
  const arm = (branch: as.Expression) => (hint: as.Type) => c.value(branch, hint);
  const condition = c.condition(node.condition);
  // In `near ? 0.5 : speed` the literal should not make the result wider than `speed`.
  if (isNumberLiteral(node.ifThen) && !isNumberLiteral(node.ifElse) && wanted === as.Type.auto) {
    return choose(c, c.module.unary(as.UnaryOp.EqzI32, condition), arm(node.ifElse), arm(node.ifThen), wanted);
  }
  return choose(c, condition, arm(node.ifThen), arm(node.ifElse), wanted, constraints);
}

export function lowerLogical(
  c: LanguageCompiler,
  node: as.BinaryExpression,
  wanted: as.Type,
  constraints: as.Constraints,
): Value {
  const { module } = c;
  const { left, right, range } = node;
  const isAnd = node.operator === as.Token.Ampersand_Ampersand;
  const truth = (side: as.Expression) => new Deferred(side.range, () => c.asBoolean(c.value(side, as.Type.bool)));
  if (wanted === as.Type.bool) return c.stock(binary(truth(left), node.operator, truth(right), range), wanted);
  if (wanted === as.Type.void) {
    const [run, skip] = [() => c.value(right, wanted), () => c.made(module.nop(), wanted, range)];
    return choose(c, c.condition(left), isAnd ? run : skip, isAnd ? skip : run, wanted);
  }
  const first = isAnd ? c.value(left) : probe(c, left, wanted);
  const { index } = c.currentFlow.getTempLocal(first.type);
  const test = c.makeIsTrueish(module.local_tee(index, first.expr, false, first.type.toRef()), first.type, left);
  const read = () => c.made(module.local_get(index, first.type.toRef()), first.type, left.range);
  let second: Value | undefined;
  const other = (hint: as.Type) => (second = c.value(right, hint));
  if (!isAnd) return choose(c, test, () => assumePresent(c, read()), other, wanted, constraints);
  // In `enemy && enemy.alive`, a left side that counts as false gives the emptiest value of the right side's type.
  const empty = () => {
    if (!second || (!first.type.isReference && commonType(c, first.type, second.type))) return read();
    if (presentType(first.type) === c.stringType && presentType(second.type) === c.stringType) return read();
    const type = second.type === as.Type.bool ? second.type : c.flavours.optional(second.type, absenceOf(first.type));
    return c.made(type === as.Type.void ? module.nop() : c.makeZero(type), type, range);
  };
  return choose(c, test, other, empty, wanted, constraints);
}

export function lowerCoalesce(
  c: LanguageCompiler,
  node: Coalesce,
  wanted: as.Type,
  constraints: as.Constraints,
): Value {
  const left = probe(c, node.left, wanted);
  if (!canTestPresence(left.type)) return left;
  if (isNullLiteral(left.type)) return c.after([c.module.drop(left.expr)], c.value(node.right, wanted));
  const { setup, read } = c.hold(left);
  const there = () => assumePresent(c, read());
  return c.after(
    [setup],
    choose(c, isPresent(c, read()), there, (hint) => c.value(node.right, hint), wanted, constraints),
  );
}

export function lowerOptionalChain(c: LanguageCompiler, node: OptionalChain, wanted: as.Type): Value {
  const subject = probe(c, node.subject);
  if (isNullLiteral(subject.type)) return c.value(undefinedLiteral(node.range));
  const { setup, read } = c.hold(subject);
  const isDropped = wanted === as.Type.void;
  const rest = () =>
    c.scoped((flow) => {
      const there = assumePresent(c, read());
      const local = flow.addScopedLocal(node.name, there.type);
      return c.after(
        [c.module.local_set(local.index, there.expr, false)],
        isDropped ? c.value(node.rest, wanted) : probe(c, node.rest),
      );
    });
  if (!canTestPresence(subject.type)) return c.after([setup], rest());
  const absent = () => c.value(undefinedLiteral(node.range));
  return c.after([setup], choose(c, isPresent(c, read()), rest, absent, isDropped ? wanted : as.Type.auto));
}
