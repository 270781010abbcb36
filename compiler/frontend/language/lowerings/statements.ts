// Sends each kind of statement to its lowering, and lowers labels, `return` and `switch`.
import * as as from "assemblyscript";
import type { LanguageCompiler } from "../compiler.ts";
import { Deferred, ForOf, Labelled, Leave, formOf, undefinedLiteral } from "../nodes.ts";
import { OptionalValue, mayBeAbsent } from "../types/flavours.ts";
import { promote } from "./arithmetic.ts";
import { convert } from "./conversions.ts";
import { lowerForOf } from "./loops.ts";
import { lowerVariables } from "./variables.ts";

type Ref = as.ExpressionRef;

/** The end of a function's body, reached when no `return` was. */
class EndOfBody extends as.EmptyStatement {
  /** tsc lets a `switch` that covers every value of its type end a function. */
  followsSwitch = false;
}

export function finishBody({ statements, range }: as.BlockStatement): void {
  const last = statements.at(-1);
  if (last instanceof EndOfBody) return;
  statements.push(Object.assign(new EndOfBody(range.atEnd), { followsSwitch: last instanceof as.SwitchStatement }));
}

export function lowerStatement(c: LanguageCompiler, statement: as.Statement): Ref {
  if (c.trials.isRunning)
    return c.trials.isOver && c.currentFlow.targetFunction === c.trials.owner ? c.module.nop() : lower(c, statement);
  const { log } = c.context.reporter;
  const reported = log.length;
  const code = lower(c, statement);
  // The later errors of a simple statement follow from its first.
  const isSimple =
    log.length > reported &&
    [as.NodeKind.Expression, as.NodeKind.Variable, as.NodeKind.Return].includes(statement.kind);
  const first = isSimple ? log.findIndex((entry, index) => index >= reported && as.isError(entry)) : -1;
  if (first >= 0) {
    const { source, start, end } = statement.range;
    const isOwn = ({ range }: as.DiagnosticMessage) =>
      range?.source === source && range.start >= start && range.end <= end;
    for (let index = log.length - 1; index > first; index--) if (isOwn(log[index])) log.splice(index, 1);
    // Without the variable's type, the rest of its block would only give more.
    if (statement instanceof as.VariableStatement) c.currentFlow.set(as.FlowFlags.Terminates);
  }
  return code;
}

function lower(c: LanguageCompiler, statement: as.Statement): Ref {
  if (statement instanceof as.VariableStatement) return lowerVariables(c, statement);
  if (statement instanceof as.ReturnStatement) return lowerReturn(c, statement.value, statement.range);
  if (statement instanceof as.SwitchStatement) return lowerSwitch(c, statement);
  if (statement instanceof as.ForStatement && !statement.condition) return lowerEndlessFor(c, statement);
  if (statement instanceof as.ExpressionStatement && statement.expression instanceof as.CallExpression)
    return lowerCallStatement(c, statement.expression);
  if (statement instanceof ForOf) return lowerForOf(c, statement);
  if (statement instanceof Labelled) return c.labels.compileLabelled(statement);
  if (statement instanceof Leave) return c.labels.compileLeave(statement);
  if (statement instanceof EndOfBody) return lowerEnd(c, statement);
  return c.stockStatement(statement);
}

function lowerReturn(c: LanguageCompiler, value: as.Expression | null, range: as.Range): Ref {
  const flow = c.currentFlow;
  if (c.returns.isInferring(flow)) return c.returns.compileReturn(value, range);
  const { returnType, sourceFunction } = flow;
  let result = value ?? (mayBeAbsent(returnType) ? undefinedLiteral(range) : null);
  if (!value && sourceFunction.is(as.CommonFlags.Constructor)) result = as.Node.createThisExpression(range);
  // A callback such as `n => n % 2` answers with its truth.
  if (
    value &&
    returnType === as.Type.bool &&
    formOf(sourceFunction.prototype.functionTypeNode.returnType)?.is === "inferred"
  ) {
    result = c.asBoolean(c.value(value, returnType));
  }
  return c.stockStatement(as.Node.createReturnStatement(result, range));
}

function lowerEnd(c: LanguageCompiler, { followsSwitch, range }: EndOfBody): Ref {
  const { returnType, sourceFunction } = c.currentFlow;
  if (returnType === as.Type.void || sourceFunction.is(as.CommonFlags.Constructor)) return c.module.nop();
  if (mayBeAbsent(returnType)) return lowerReturn(c, null, range);
  if (!followsSwitch && returnType !== c.flavours.never) return c.module.nop();
  c.currentFlow.set(as.FlowFlags.Terminates);
  return c.makeStaticAbort(c.ensureStaticString("no case matched"));
}

function lowerCallStatement(c: LanguageCompiler, call: as.CallExpression): Ref {
  const value = c.value(call, as.Type.void);
  const { expr } = c.valueAs(value, as.Type.void);
  if (value.type !== c.flavours.never) return expr;
  c.currentFlow.set(as.FlowFlags.Terminates);
  return c.module.flatten([expr, c.module.unreachable()]);
}

function lowerEndlessFor(c: LanguageCompiler, loop: as.ForStatement): Ref {
  const code = c.stockStatement(loop);
  if (breaksOut(loop.body)) return code;
  c.currentFlow.set(as.FlowFlags.Terminates);
  return c.module.flatten([code, c.module.unreachable()]);
}

function breaksOut(statement: as.Statement | null): boolean {
  if (statement instanceof as.BlockStatement) return statement.statements.some(breaksOut);
  if (statement instanceof as.IfStatement) return breaksOut(statement.ifTrue) || breaksOut(statement.ifFalse);
  return statement instanceof Labelled ? breaksOut(statement.body) : statement instanceof as.BreakStatement;
}

function lowerSwitch(c: LanguageCompiler, { condition, cases, range }: as.SwitchStatement): Ref {
  const value = c.value(condition);
  const subject =
    value.type instanceof OptionalValue
      ? convert(c, value, c.flavours.widened(value.type))
      : value.type === as.Type.bool
        ? value
        : promote(c, value);
  return c.stockStatement(as.Node.createSwitchStatement(new Deferred(condition.range, () => subject), cases, range));
}

interface Label {
  readonly name: string;
  readonly owner: as.Function;
  readonly block: string;
  /** What is known at each jump to it. */
  readonly jumps: as.Flow[];
}

export class Labels {
  private readonly open: Label[] = [];
  private readonly c: LanguageCompiler;

  constructor(c: LanguageCompiler) {
    this.c = c;
  }

  compileLabelled({ label: name, body }: Labelled): Ref {
    const { c } = this;
    const flow = c.currentFlow;
    const label: Label = { name, owner: flow.sourceFunction, block: `${name}|${c.uniqueNumber()}`, jumps: [] };
    this.open.push(label);
    const code = c.scoped(() => c.compileStatement(body));
    this.open.pop();
    if (label.jumps.length > 0) {
      // The end is reached after all, whatever the body did last.
      const pending = flow.deriveConditionalFlags();
      flow.unset(
        as.FlowFlags.Terminates |
          as.FlowFlags.Returns |
          as.FlowFlags.Throws |
          as.FlowFlags.Breaks |
          as.FlowFlags.Continues,
      );
      flow.set(pending);
    }
    for (const { localFlags } of label.jumps)
      flow.localFlags = flow.localFlags.map((flags, index) => flags & (localFlags[index] ?? flags));
    return c.module.block(label.block, [code]);
  }

  compileLeave({ label: name }: Leave): Ref {
    const flow = this.c.currentFlow;
    const label = this.open.findLast((it) => it.name === name && it.owner === flow.sourceFunction)!;
    label.jumps.push(flow.fork());
    flow.set(as.FlowFlags.Terminates);
    return this.c.module.br(label.block);
  }
}
