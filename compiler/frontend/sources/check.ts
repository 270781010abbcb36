// What TypeScript's parser and checker find in the user's files.
import type * as TypeScript from "typescript";
import { type Diagnostic, InputError } from "../../../support/diagnostic.ts";
import { explainingFailures } from "../failures.ts";
import { UNAVAILABLE } from "../messages.ts";
import type { FrontEndOptions } from "../options.ts";
import { Reporter } from "../reporter.ts";
import { Sources } from "./sources.ts";
import { ts } from "./syntax.ts";

/** "Decorators are not valid here", of AssemblyScript's decorators on functions and variables. */
const MISPLACED_DECORATOR = 1206;

/** "Cannot find name", with each of its guesses at the cause. */
const UNKNOWN_NAME = [2304, 2552, 2580, 2583, 2584, 2591];

/** All that `gbats check` finds. */
export function checkTypes(options: FrontEndOptions): readonly Diagnostic[] {
  try {
    return withSources(options, (sources) => typeErrors(sources, "error"));
  } catch (error) {
    if (error instanceof InputError) return error.diagnostics;
    throw error;
  }
}

/** Gives `work` the files of a game, if they can be parsed. Any failure comes out as an `InputError`. */
export function withSources<T>(options: FrontEndOptions, work: (sources: Sources, reporter: Reporter) => T): T {
  return explainingFailures(options.entry, () => {
    const sources = new Sources(options);
    const reporter = new Reporter(sources);
    for (const diagnostic of syntaxErrors(sources)) reporter.add(diagnostic);
    reporter.stopOnErrors();
    return work(sources, reporter);
  });
}

function syntaxErrors(sources: Sources): Diagnostic[] {
  // The parser's guesses after a fault are often wrong, so each file gets its first alone.
  return sources.userFiles().flatMap((source) =>
    sources.program
      .getSyntacticDiagnostics(source)
      .slice(0, 1)
      .map((found) => ({ ...describe(sources, source, found, "error"), remedy: "Correct the syntax here." })),
  );
}

/** The checker's findings in the game's own files. */
export function typeErrors(sources: Sources, severity: Diagnostic["severity"]): Diagnostic[] {
  return sources
    .userFiles()
    .filter((source) => !sources.fileOf(source).isPackaged)
    .flatMap((source) =>
      sources.program
        .getSemanticDiagnostics(source)
        .filter(({ code }) => code !== MISPLACED_DECORATOR)
        .map((found) => describe(sources, source, found, severity)),
    );
}

function describe(
  sources: Sources,
  source: TypeScript.SourceFile,
  { messageText, start = 0, length = 0, code }: TypeScript.Diagnostic,
  severity: Diagnostic["severity"],
): Diagnostic {
  const location = sources.locate(source, start);
  const unavailable = UNKNOWN_NAME.includes(code) && UNAVAILABLE.get(source.text.slice(start, start + length));
  if (unavailable) return { severity, ...unavailable, location };
  const [first, ...reasons] = ts.flattenDiagnosticMessageText(messageText, "\n").split("\n");
  const message = `${first.replace(/\.$/, "").replace(/^[A-Z](?=[a-z ])/, (letter) => letter.toLowerCase())} (TS${code})`;
  return { severity, message, remedy: reasons.at(-1)?.trim(), location };
}
