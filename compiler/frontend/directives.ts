// Directives such as "use iwram", which say how to compile the function whose body they stand in.
import * as as from "assemblyscript";
import type { FunctionHints } from "../program.ts";
import { stringValue } from "./assemblyscript.ts";
import { messages } from "./messages.ts";
import type { Reporter } from "./reporter.ts";

const DIRECTIVES = new Map<string, FunctionHints>([
  ["use iwram", { region: "iwram" }],
  ["use rom", { region: "rom" }],
  ["use inline", { inline: "always" }],
  ["use noinline", { inline: "never" }],
  ["use strict", {}],
]);

export function readDirectives(body: as.Statement | null, reporter: Reporter): FunctionHints {
  const hints: FunctionHints = {};
  const saidBy = new Map<string, string>();
  // Lowerings may have put statements in front, so a directive need not come first.
  for (const statement of body instanceof as.BlockStatement ? body.statements : []) {
    const directive = statement instanceof as.ExpressionStatement ? stringValue(statement.expression) : undefined;
    if (directive === undefined) continue;
    const meaning = DIRECTIVES.get(directive);
    if (!meaning) reporter.warn(messages.unknownDirective(directive), statement.range);
    for (const topic of Object.keys(meaning ?? {})) {
      const earlier: string = saidBy.get(topic) ?? directive;
      if (earlier !== directive) reporter.error(messages.conflictingDirectives(earlier, directive), statement.range);
      saidBy.set(topic, directive);
    }
    Object.assign(hints, meaning);
  }
  return hints;
}

/** Turns `@inline` on a function into "use inline". The back end inlines with source positions; AssemblyScript not. */
export function lowerInlineDecorators(statements: readonly as.Statement[]): void {
  for (const statement of statements) {
    if (statement instanceof as.ExportDefaultStatement) {
      lowerInlineDecorators([statement.declaration]);
    } else if (statement instanceof as.ClassDeclaration || statement instanceof as.NamespaceDeclaration) {
      lowerInlineDecorators(statement.members);
    } else if (statement instanceof as.FunctionDeclaration && statement.body instanceof as.BlockStatement) {
      const decorator = as.findDecorator(as.DecoratorKind.Inline, statement.decorators);
      if (!decorator) continue;
      statement.decorators = statement.decorators!.filter((other) => other !== decorator);
      const directive = as.Node.createStringLiteralExpression("use inline", decorator.range);
      statement.body.statements.unshift(as.Node.createExpressionStatement(directive));
    }
  }
}
