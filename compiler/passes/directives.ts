// Judges the assertions that had to wait for folding, and removes the directives that have served.
import { type Diagnostic, fail, InputError, type SourceLocation } from "../../support/diagnostic.ts";
import { interruptsGame, Runtime } from "../abi.ts";
import { CallGraph, calleesOf } from "../analysis/call-graph.ts";
import { constant } from "../ir/build.ts";
import { assertionText } from "../ir/data.ts";
import { applyReplacements } from "../ir/edit.ts";
import { callsIn } from "../ir/inspect.ts";
import type { Directive, Interruption, IrFunction, Module } from "../ir/ir.ts";

export function directivesIn(fn: IrFunction): Directive[] {
  return fn.blocks.flatMap((block) => block.instructions.filter((instruction) => instruction.op === "directive"));
}

/** Runs before the user's own functions are inlined, so that an assertion fails only on what one function's text says. */
export function judgeAssertions(module: Module): void {
  const errors = new Map<string, Diagnostic>();
  for (const fn of module.functions) {
    for (const directive of directivesIn(fn).filter(({ name }) => name !== "readOnly")) {
      const error = judge(directive, module.interruption);
      const { file, line, column } = directive.location ?? {};
      if (error) errors.set(`${file}:${line}:${column}`, { severity: "error", location: directive.location, ...error });
      directive.replacement = constant(fn, 0);
    }
    applyReplacements(fn);
  }
  const line = ({ location }: Diagnostic): number => location?.line ?? 0;
  if (errors.size > 0) throw new InputError([...errors.values()].sort((a, b) => line(a) - line(b)));
}

function judge(
  { name, args: [subject, message] }: Directive,
  interruption: Interruption | undefined,
): Pick<Diagnostic, "message" | "remedy"> | undefined {
  if (name === "place") {
    const at = interruption?.location;
    const stop = interruption
      ? ` That ends where the code ${interruption.reason}${at ? `, at ${at.file}:${at.line}` : ""}.`
      : "";
    return {
      message: "`rom(…)`, `iwram(…)` and `ewram(…)` place only objects that are made at build time",
      remedy: `Make it in the top-level code that runs during the build.${stop}`,
    };
  }
  if (subject.op === "constant")
    return subject.value === 0 ? { message: assertionText(message.op === "address" ? message : undefined) } : undefined;
  if (name === "constantCheck") return undefined;
  return {
    message: "the condition of this `staticAssert` is not known at build time",
    remedy: "Use `assert` for a test while the game runs.",
  };
}

/** Replaces each `readOnly` and `pin` with its argument. Returns whether there was any. */
export function removeDirectives(fn: IrFunction): boolean {
  const directives = directivesIn(fn);
  for (const directive of directives) directive.replacement = directive.args[0];
  applyReplacements(fn);
  return directives.length > 0;
}

/** An interrupt can come while the allocator or the collector is at work. */
export function refuseAllocatingHandlers(module: Module): void {
  const roots = module.functions.filter(interruptsGame);
  if (
    roots.length === 0 ||
    ![...new CallGraph(module.functions).reachableFrom(roots)].some(({ name }) => name === Runtime.allocate)
  )
    return;
  const entered = new Map<IrFunction, SourceLocation | undefined>(roots.map((root) => [root, undefined]));
  for (const [fn, from] of entered) {
    for (const call of callsIn(fn)) {
      for (const callee of calleesOf(call)) {
        if (!entered.has(callee)) entered.set(callee, call.location ?? from);
        if (callee.name !== Runtime.allocate) continue;
        fail(
          "this allocates memory, and may run in an interrupt handler",
          "Make the object or string beforehand, or let the handler set a variable that the main loop acts on.",
          call.location ?? from,
        );
      }
    }
  }
}
