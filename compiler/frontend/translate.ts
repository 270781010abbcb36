// From TypeScript files to AssemblyScript with every type written. docs/front-end.md explains the stages.
import type { Diagnostic } from "../../support/diagnostic.ts";
import { AliasClass } from "../abi.ts";
import { contextOfGame } from "./build/context.ts";
import { writeProgram } from "./emit/text.ts";
import { explainingFailures } from "./failures.ts";
import { analyse, reportProblems } from "./flow/analysis.ts";
import { floatOrigins } from "./flow/floats.ts";
import { printFlow } from "./flow/print.ts";
import { warnOfMissingGlyphs } from "./glyphs.ts";
import type { LoweringContext } from "./lower/context.ts";
import { lowerProgram } from "./lower/program.ts";
import type { FrontEndOptions } from "./options.ts";
import { typeErrors, withSources } from "./sources/check.ts";
import { assemblyOf, runningOrder } from "./sources/modules.ts";
import type { Translation } from "./translation.ts";
import { splitCoroutine } from "./typed/coroutines.ts";
import { printProgram } from "./typed/print.ts";
import { placePanics, settleShapes } from "./typed/shapes.ts";
import { tidyFunction } from "./typed/tidy.ts";
import type { TypedProgram } from "./typed/typed.ts";
import { verifyFunction } from "./typed/verify.ts";
import { dropUnusedData, mergeFunctions } from "./typed/whole-program.ts";

export interface Translated {
  readonly translation: Translation;
  /** What TypeScript's checker finds, which nothing else waits for. */
  typeWarnings(): Diagnostic[];
  print(kind: "flow" | "typed"): string;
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
export function translate(options: FrontEndOptions): Translated {
  return withSources(options, (sources, reporter) => {
    const files = runningOrder(sources, reporter);
    const analysis = analyse(contextOfGame(sources, reporter), options, files);
    reportProblems(analysis);
    reporter.stopOnErrors();
    warnOfMissingGlyphs(analysis);
    const { program, context: lowering } = lowerProgram(analysis);
    for (const lower of LOWERINGS) lower(program, lowering);
    const used = [...lowering.functions.keys()].map(({ graph }) => graph.fn.node.getSourceFile());
    return {
      translation: {
        written: writeProgram(program, lowering.layouts.alias("Length")),
        warnings: reporter.all("warning"),
        assemblyFiles: assemblyOf(sources, new Set([...files, ...used])),
        inputFiles: [...sources.inputFiles],
        floats: floatOrigins(analysis),
      },
      typeWarnings: () => explainingFailures(options.entry, () => typeErrors(sources, "warning")),
      print: (kind) => (kind === "flow" ? printFlow(analysis) : printProgram(program)),
    };
  });
}
