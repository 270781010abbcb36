// Types that only later code can show. That code is compiled once on trial, with the variable of a stand-in type and
// its errors ignored, and then again in earnest.
import * as as from "assemblyscript";
import type { LanguageCompiler } from "../compiler.ts";
import { messages } from "../messages.ts";
import type { Assigned, TypeForm, Value } from "../nodes.ts";
import { isNullLiteral, presentType } from "../types/flavours.ts";

type AssignedForm = Extract<TypeForm, { is: "assigned" }>;

export class Trials {
  private depth = 0;
  private sought: { form: TypeForm; type?: as.Type } | undefined;
  private readonly c: LanguageCompiler;

  constructor(c: LanguageCompiler) {
    this.c = c;
  }

  /** The function that is on trial. */
  owner: as.Function | undefined;

  get isRunning(): boolean {
    return this.depth > 0;
  }

  /** Whether the trial has found what it was for, so that the rest can be skipped. */
  get isOver(): boolean {
    return this.sought?.type !== undefined;
  }

  /** Gives the errors that `compile` found in the current function, having taken them back. */
  run(compile: () => void): as.DiagnosticMessage[] {
    const { c } = this;
    const { log } = c.context.reporter;
    const reported = log.length;
    const { declaration, file } = c.currentFlow.sourceFunction;
    const { source, start, end } = declaration.range.source.isNative ? file.source.range : declaration.range;
    this.depth++;
    c.returns.withoutEffect(() => c.postponingCallees(() => c.inFlow(c.currentFlow.fork(), compile)));
    this.depth--;
    const found = log.splice(reported);
    const isElsewhere = ({ range }: as.DiagnosticMessage) =>
      range &&
      c.context.sources.isUser(range.source) &&
      (range.source !== source || range.start < start || range.end > end);
    log.push(...found.filter(isElsewhere));
    return found.filter((entry) => as.isError(entry) && !isElsewhere(entry));
  }

  assignedType(form: AssignedForm, range: as.Range): as.Type {
    const { c } = this;
    if (this.sought) return c.flavours.optional(as.Type.i32, form.absence);
    this.owner = c.currentFlow.targetFunction;
    const sought: NonNullable<Trials["sought"]> = (this.sought = { form });
    this.run(() => c.compileStatements(form.statements()));
    this.sought = undefined;
    return sought.type
      ? c.flavours.optional(sought.type, form.absence)
      : c.fail(messages.untyped(form.name), range).type;
  }

  observe({ value: node, of }: Assigned, wanted: as.Type, constraints: as.Constraints): Value {
    const { c, sought } = this;
    if (sought?.form !== of || sought.type) return c.value(node, wanted, constraints);
    const value = c.value(node);
    if (!isNullLiteral(value.type) && value.type !== as.Type.void)
      sought.type = c.flavours.widened(presentType(value.type));
    return c.made(c.makeZero(wanted), wanted, node.range);
  }
}
