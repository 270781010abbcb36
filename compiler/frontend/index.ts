// The front end: TypeScript files to the wasm module and tables of a `Program`.
import * as as from "assemblyscript";
import { type Diagnostic, InputError } from "../../support/diagnostic.ts";
import type { Program } from "../program.ts";
import type { Context, FrontEndOptions } from "./context.ts";
import { lowerInlineDecorators } from "./directives.ts";
import { GbaModule } from "./emit/module.ts";
import { installHardwareTypes } from "./hardware/index.ts";
import { createCompiler, createParser, createResolver, lowerProgram, rewordings } from "./language/index.ts";
import { mostNestedPlace } from "./limits.ts";
import { messages } from "./messages.ts";
import { Reporter } from "./reporter.ts";
import { rewordNames } from "./rewordings.ts";
import { type AssemblyFile, Loader } from "./sources/loader.ts";
import { SourceTable } from "./sources/source-table.ts";
import { validate, wasmText } from "./wasm-text.ts";

export type { FrontEndOptions };

export interface FrontEndResult {
  readonly program: Program;
  readonly warnings: readonly Diagnostic[];
  /** Absolute paths of the user's sources and assets. */
  readonly inputFiles: readonly string[];
  /** The `.s` files that the game imports. */
  readonly assemblyFiles: readonly AssemblyFile[];
  wat(): string;
  /** The text of one of the user's files, named as in a `SourceLocation`. */
  sourceText(file: string): string | undefined;
}

/** Throws an `InputError` for a fault in the user's files. */
export function compileFrontEnd(options: FrontEndOptions): FrontEndResult {
  const learnt: Learnt = { widenings: new Map(), unsigned: new Set(), mixed: new Set() };
  const count = (): number => Object.values(learnt).reduce((sum, { size }) => sum + size, 0);
  for (;;) {
    const known = count();
    try {
      const result = compileOnce(options, learnt);
      if (count() === known) return result;
    } catch (error) {
      if (count() === known) throw error;
    }
  }
}

/** What one run finds out about inferred types, for the next. */
type Learnt = Pick<Context, "widenings" | "unsigned" | "mixed">;

function compileOnce(options: FrontEndOptions, learnt: Learnt): FrontEndResult {
  const sources = new SourceTable();
  const reporter = new Reporter(sources);
  const context: Context = { options, sources, reporter, inputFiles: new Set(), ...learnt };
  const unit = createProgram(context);
  try {
    unit.parser = createParser(context);
    unit.parser.options = unit.options;
    const loader = new Loader(unit, context);
    reporter.rewordings.push(
      ...rewordings,
      rewordNames(() => loader.sdkNames()),
    );
    loader.load();
    reporter.stopOnErrors();
    const addHardwareTypes = installHardwareTypes(unit, (range, message, remedy) =>
      reporter.error({ message, remedy }, range),
    );
    for (const source of unit.sources) if (sources.isDialect(source)) lowerInlineDecorators(source.statements);
    lowerProgram(unit, context);
    reporter.stopOnErrors();
    unit.resolver = createResolver(unit, context);
    unit.initialize();
    reporter.stopOnErrors();
    const compiler = createCompiler(unit, context);
    addHardwareTypes(compiler as unknown as as.Compiler);
    const program = compiler.compileProgram();
    validate(program.wasm);
    const texts = sources.userTexts();
    return {
      program,
      warnings: reporter.warnings(),
      inputFiles: [...context.inputFiles],
      assemblyFiles: loader.assemblyFiles,
      wat: () => wasmText(program.wasm),
      sourceText: (file) => texts.get(file),
    };
  } catch (error) {
    if (error instanceof InputError || process.env.GBATS_DEBUG) throw error;
    if (error instanceof RangeError && error.message.includes("call stack")) {
      const userSources = unit.sources.filter((source) => sources.isUser(source));
      reporter.error(messages.nestedTooDeeply(), reporter.site ?? mostNestedPlace(userSources));
    }
    // AssemblyScript's assertions often fail in the wake of an error that it has already reported.
    if (!reporter.hasErrors) reporter.error(messages.cannotCompile((error as Error).message), reporter.site);
    reporter.stopOnErrors();
    throw error;
  } finally {
    unit.module.dispose();
  }
}

function createProgram({ reporter }: Context): as.Program {
  const options = new as.Options();
  // With this runtime the library counts on new memory being zero. A stack size of 0 leaves out the shadow stack.
  options.runtime = as.Runtime.Incremental;
  // Picks the library's routines that need no large tables and no 64-bit tricks.
  options.shrinkLevelHint = 1;
  const program = new as.Program(options, reporter.log);
  program.module = new GbaModule(program.module.ref, false, as.TypeRef.I32);
  // It follows type arguments, and so never ends for `class A extends B<A>`. Each argument is checked where it is used.
  const checkType = program.checkTypeSupported.bind(program);
  program.checkTypeSupported = (type, node) => type.isClass || checkType(type, node);
  return program;
}
