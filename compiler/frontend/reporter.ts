// Collects the front end's diagnostics, one for each place.
import type * as TypeScript from "typescript";
import { type Diagnostic, InputError } from "../../support/diagnostic.ts";
import type { Problem } from "./messages.ts";
import type { Sources } from "./sources/sources.ts";

export class Reporter {
  private readonly found = new Map<string, Diagnostic>();
  private readonly sources: Sources;

  constructor(sources: Sources) {
    this.sources = sources;
  }

  error(problem: Problem, node: TypeScript.Node | undefined): void {
    this.report("error", problem, node);
  }

  /** Says nothing of code that is not the user's to change. */
  warn(problem: Problem, node: TypeScript.Node): void {
    if (this.sources.isUser(node) && !this.sources.fileOf(node).isPackaged) this.report("warning", problem, node);
  }

  add(diagnostic: Diagnostic): void {
    const { severity, location, message } = diagnostic;
    const place = location ? `${location.file}:${location.line}:${location.column}` : "";
    const key = `${severity} ${place} ${severity === "error" && location ? "" : message}`;
    if (!this.found.has(key)) this.found.set(key, diagnostic);
  }

  /** Throws the errors so far, if there are any. */
  stopOnErrors(): void {
    const errors = this.all("error");
    if (errors.length > 0) throw new InputError(errors);
  }

  all(severity: Diagnostic["severity"]): Diagnostic[] {
    const chosen = [...this.found.values()].filter((diagnostic) => diagnostic.severity === severity);
    const files = [...new Set(chosen.map(({ location }) => location?.file))];
    return chosen.sort(
      ({ location: a }, { location: b }) =>
        files.indexOf(a?.file) - files.indexOf(b?.file) || (a && b ? a.line - b.line || a.column - b.column : 0),
    );
  }

  private report(severity: Diagnostic["severity"], problem: Problem, node: TypeScript.Node | undefined): void {
    const place = problem.node ?? node;
    const location = place && this.sources.isUser(place) ? this.sources.locate(place) : undefined;
    this.add({ severity, message: problem.message, remedy: problem.remedy, location });
  }
}
