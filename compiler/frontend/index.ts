// The front end: TypeScript files to the wasm module and tables of a `Program`. docs/front-end.md explains the stages.
import type { Diagnostic, SourceLocation } from "../../support/diagnostic.ts";
import { AliasClass } from "../abi.ts";
import type { Program } from "../program.ts";
import type { BuildContext } from "./build/builder.ts";
import { Classes } from "./build/classes.ts";
import { Names } from "./build/names.ts";
import { Scopes } from "./build/scopes.ts";
import { emitProgram } from "./emit/index.ts";
import { writeProgram } from "./emit/text.ts";
import { validate, wasmText } from "./emit/wasm-text.ts";
import { analyse, reportProblems } from "./flow/analysis.ts";
import { floatOrigins } from "./flow/floats.ts";
import { printFlow } from "./flow/print.ts";
import { warnOfMissingGlyphs } from "./glyphs.ts";
import type { LoweringContext } from "./lower/context.ts";
import { lowerProgram } from "./lower/program.ts";
import type { FrontEndOptions } from "./options.ts";
import { typeErrors, withSources } from "./sources/check.ts";
import { type AssemblyFile, assemblyOf, runningOrder } from "./sources/modules.ts";
import { splitCoroutine } from "./typed/coroutines.ts";
import { printProgram } from "./typed/print.ts";
import { placePanics, settleShapes } from "./typed/shapes.ts";
import { tidyFunction } from "./typed/tidy.ts";
import type { TypedProgram } from "./typed/typed.ts";
import { verifyFunction } from "./typed/verify.ts";
import { dropUnusedData, mergeFunctions } from "./typed/whole-program.ts";

export type { FrontEndOptions };

export interface FrontEndResult {
  readonly program: Program;
  readonly warnings: readonly Diagnostic[];
  /** Absolute paths of the user's sources and assets. */
  readonly inputFiles: readonly string[];
  /** The `.s` files that the game imports. */
  readonly assemblyFiles: readonly AssemblyFile[];
  /** For each `file:line` that does arithmetic on floats, where those first got a fraction. */
  readonly floats: ReadonlyMap<string, SourceLocation>;
  emit(kind: "flow" | "typed" | "wat"): string;
  /** The text of one of the user's files, named as in a `SourceLocation`. */
  sourceText(file: string): string | undefined;
}

/** Each takes the typed form and leaves the typed form. */
const LOWERINGS: readonly ((program: TypedProgram, context: LoweringContext) => void)[] = [
  ({ functions }, { layouts }) => functions.forEach((fn) => fn.frame && splitCoroutine(fn, layouts)),
  placePanics,
  // The objects of coroutines have their sizes only now.
  (program, { layouts }) => settleShapes(program, layouts),
  ({ functions }) => functions.forEach((fn) => tidyFunction(fn, (alias) => alias === AliasClass.Volatile)),
  mergeFunctions,
  dropUnusedData,
  ({ functions }) => functions.forEach(verifyFunction),
];

/** Throws an `InputError` for a fault in the user's files. */
export function compileFrontEnd(options: FrontEndOptions): FrontEndResult {
  return withSources(options, (sources, reporter) => {
    const names = new Names(sources);
    const context: BuildContext = {
      sources,
      names,
      reporter,
      scopes: new Scopes(names),
      classes: new Classes(names, reporter),
      assets: new Map(),
    };
    const files = runningOrder(sources, reporter);
    const analysis = analyse(context, options, files);
    reportProblems(analysis);
    reporter.stopOnErrors();
    warnOfMissingGlyphs(analysis);
    const { program: typed, context: lowering } = lowerProgram(analysis);
    for (const lower of LOWERINGS) lower(typed, lowering);
    const program = emitProgram(typed, writeProgram(typed), lowering.layouts.alias("Length"));
    validate(program.wasm);
    const used = [...lowering.functions.keys()].map(({ graph }) => graph.fn.node.getSourceFile());
    const texts = {
      flow: () => printFlow(analysis),
      typed: () => printProgram(typed),
      wat: () => wasmText(program.wasm),
    };
    return {
      program,
      warnings: [...reporter.all("warning"), ...(options.skipsTypeCheck ? [] : typeErrors(sources, "warning"))],
      assemblyFiles: assemblyOf(sources, new Set([...files, ...used])),
      inputFiles: [...sources.inputFiles],
      floats: floatOrigins(analysis),
      emit: (kind) => texts[kind](),
      sourceText: (file) => sources.userFiles().find((source) => sources.fileOf(source).name === file)?.text,
    };
  });
}
