// Where everyday TypeScript is added to AssemblyScript. ../index.ts calls these in the order they stand in.
// syntax/ parses, scopes/ rewrites trees before types are known, types/ adds types, and lowerings/ compiles.
import type * as as from "assemblyscript";
import type { Context } from "../context.ts";
import type { GbaCompiler } from "../emit/compiler.ts";
import { LanguageCompiler } from "./compiler.ts";
import { loadLibrary } from "./library.ts";
import { MISSING_GLOBALS, messages } from "./messages.ts";
import { OwnClassDeclaration } from "./nodes.ts";
import { lowerCaptures } from "./scopes/captures.ts";
import { markNarrowings } from "./scopes/narrowing.ts";
import { LanguageParser } from "./syntax/parser.ts";
import { moveDisputedDefaults } from "./types/overrides.ts";
import { LanguageResolver } from "./types/resolver.ts";

export { rewordings } from "./messages.ts";

/** Makes the parser for one file of the user's, the SDK or the runtime. */
export function createParser(context: Context): as.Parser {
  return new LanguageParser(context.reporter);
}

/** Rewrites `program.sources` once all are parsed, before any is initialised. */
export function lowerProgram(program: as.Program, context: Context): void {
  const { sources, reporter } = context;
  loadLibrary(program, context);
  for (const source of program.sources.filter((it) => sources.isDialect(it))) {
    markNarrowings(source.statements, reporter);
    const missing = lowerCaptures(source, reporter).filter(({ text }) => MISSING_GLOBALS.has(text));
    for (const { text, range } of missing) reporter.error(messages.missingGlobal(text), range);
    for (const statement of source.statements) {
      if (statement instanceof OwnClassDeclaration && statement.baseCall)
        reporter.error(messages.computedBase(), statement.baseCall.range);
    }
  }
}

export function createResolver(program: as.Program, context: Context): as.Resolver {
  return new LanguageResolver(program, context) as unknown as as.Resolver;
}

/** Called after `program.initialize()`. */
export function createCompiler(program: as.Program, context: Context): GbaCompiler {
  moveDisputedDefaults(program);
  return new LanguageCompiler(program, context);
}
