// Collects diagnostics, ours and AssemblyScript's, and moves those raised inside library code to the user's line.
import * as as from "assemblyscript";
import { type Diagnostic, InputError } from "../../support/diagnostic.ts";
import type { Problem } from "./messages.ts";
import type { SourceTable } from "./sources/source-table.ts";

/** Gives one of AssemblyScript's diagnostics better words, or returns undefined. Internal paths are already gone. */
export type Rewording = (diagnostic: as.DiagnosticMessage) => Problem | undefined;

const MOST_ERRORS = 20;
const WIDTH_WARNING =
  as.DiagnosticCode.Conversion_from_type_0_to_1_will_require_an_explicit_cast_when_switching_between_32_64_bit;

export class Reporter {
  /** The innermost code of the user's that is being compiled. */
  site: as.Range | undefined;
  /** The list that AssemblyScript's classes add to. Cutting it short takes back what a trial compilation reported. */
  readonly log: as.DiagnosticMessage[] = [];
  /** The first that has an answer wins. */
  readonly rewordings: Rewording[] = [];
  private readonly sites = new WeakMap<as.DiagnosticMessage, as.Range | undefined>();
  private readonly ownProblems = new WeakMap<as.DiagnosticMessage, Problem>();
  private readonly sources: SourceTable;

  constructor(sources: SourceTable) {
    this.sources = sources;
    this.log.push = (...diagnostics) => {
      for (const diagnostic of diagnostics) this.sites.set(diagnostic, this.site);
      return Array.prototype.push.apply(this.log, diagnostics);
    };
  }

  error(problem: Problem, range: as.Range | undefined): void {
    this.add(as.DiagnosticCategory.Error, problem, range);
  }

  warn(problem: Problem, range: as.Range | undefined): void {
    this.add(as.DiagnosticCategory.Warning, problem, range);
  }

  get hasErrors(): boolean {
    return this.log.some(({ category }) => category === as.DiagnosticCategory.Error);
  }

  /** Throws the errors so far, if there are any. */
  stopOnErrors(): void {
    if (this.hasErrors) throw new InputError(this.collect(as.DiagnosticCategory.Error).slice(0, MOST_ERRORS));
  }

  warnings(): Diagnostic[] {
    return this.collect(as.DiagnosticCategory.Warning);
  }

  private add(category: as.DiagnosticCategory, problem: Problem, range: as.Range | undefined): void {
    const diagnostic = as.DiagnosticMessage.create(as.DiagnosticCode.User_defined_0, category, problem.message);
    diagnostic.range = range ?? null;
    this.ownProblems.set(diagnostic, problem);
    this.log.push(diagnostic);
  }

  /** One diagnostic for each place, since later ones there follow from the first. */
  private collect(category: as.DiagnosticCategory): Diagnostic[] {
    const byPlace = new Map<string, Diagnostic>();
    for (const entry of this.log) {
      if (entry.category !== category || this.isNoise(entry)) continue;
      const diagnostic = this.translate(entry);
      const { location, message } = diagnostic;
      const place = location ? `${location.file}:${location.line}:${location.column}` : message;
      if (!byPlace.has(place)) byPlace.set(place, diagnostic);
    }
    return [...byPlace.values()];
  }

  /** Warnings about a 64-bit target, or about code that is not the user's to change. */
  private isNoise({ category, code, range }: as.DiagnosticMessage): boolean {
    if (category !== as.DiagnosticCategory.Warning || code === as.DiagnosticCode.User_defined_0) return false;
    return code === WIDTH_WARNING || !range || !this.sources.isUser(range.source);
  }

  private translate(diagnostic: as.DiagnosticMessage): Diagnostic {
    const severity = diagnostic.category === as.DiagnosticCategory.Error ? "error" : "warning";
    const { message, remedy } = this.ownProblems.get(diagnostic) ?? this.reword(diagnostic);
    const { range, relatedRange } = diagnostic;
    const place = [range, relatedRange, this.sites.get(diagnostic)].find((at) => at && this.sources.isUser(at.source));
    const location = place ? this.sources.locate(place) : undefined;
    if (remedy || !range || place === range || range.source.isNative) return { severity, message, remedy, location };
    const { file, line } = this.sources.locate(range);
    const origin = `The library finds this at ${file}:${line}. Check the types and arguments given to it here.`;
    return { severity, message, remedy: origin, location };
  }

  private reword(diagnostic: as.DiagnosticMessage): Problem {
    diagnostic.message = this.sources.withoutInternalPaths(diagnostic.message);
    for (const rewording of this.rewordings) {
      const problem = rewording(diagnostic);
      if (problem) return problem;
    }
    // The library's ERROR("…") arrives with its quotes.
    const text = diagnostic.message.replace(/^User-defined: "?(.*?)"?$/, "$1").replace(/\.$/, "");
    return { message: text.replace(/^[A-Z](?=[a-z ])/, (letter) => letter.toLowerCase()) };
  }
}
