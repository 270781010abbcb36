// What the type checker and Node say of a program.
import { setImmediate } from "node:timers/promises";
import { createContext, runInContext } from "node:vm";
import ts from "typescript";

/** The longest line that mGBA's log takes whole. */
const MAX_LINE_BYTES = 250;
const MAX_LINES = 400;
const TIMEOUT_MILLISECONDS = 10_000;

const OPTIONS: ts.CompilerOptions = {
  strict: true,
  noEmit: true,
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.ESNext,
  lib: ["lib.es2022.d.ts"],
  types: [],
};
const GLOBALS =
  "declare const console: { log(text: string): void };\ndeclare function structuredClone<T>(value: T): T;";

/** A callback that shortens the array under it leaves holes, which a game cannot have. */
const WATCH_FOR_HOLES = `for (const name of ["map", "find", "findIndex"]) {
  const method = Array.prototype[name];
  Array.prototype[name] = function (callback) {
    const { length } = this;
    return method.call(this, (...values) => {
      const result = callback(...values);
      if (this.length < length) reject("it shortens an array that it is walking");
      return result;
    });
  };
}`;

const libraries = new Map<string, ts.SourceFile | undefined>();

/** The first error in each of these modules, if it has one. */
export function typeErrors(texts: readonly string[]): (string | undefined)[] {
  const files = new Map(texts.map((text, index) => [`/p${index}.ts`, text])).set("/globals.d.ts", GLOBALS);
  const host = ts.createCompilerHost(OPTIONS);
  const readLibrary = host.getSourceFile;
  host.getSourceFile = (name, version) => {
    if (files.has(name)) return ts.createSourceFile(name, files.get(name)!, version);
    if (!libraries.has(name)) libraries.set(name, readLibrary(name, version));
    return libraries.get(name);
  };
  const program = ts.createProgram([...files.keys()], OPTIONS, host);
  return texts.map((text, index) => {
    const file = program.getSourceFile(`/p${index}.ts`);
    const error = program.getSyntacticDiagnostics(file)[0] ?? program.getSemanticDiagnostics(file)[0];
    return (
      error &&
      `${ts.flattenDiagnosticMessageText(error.messageText, " ")} At: ${text.slice(error.start, error.start! + 60)}`
    );
  });
}

/** The program's log, or why it is of no use. */
export async function runInNode(text: string): Promise<{ log: string[] } | { flaw: string }> {
  const log: string[] = [];
  let flaw: string | undefined;
  const reject = (reason: unknown) => void (flaw ??= `${reason}`);
  const compilerOptions = { target: OPTIONS.target, module: ts.ModuleKind.CommonJS };
  const globals = { console: { log: (line: string) => log.push(line) }, structuredClone, reject };
  process.on("unhandledRejection", reject);
  try {
    const { outputText } = ts.transpileModule(text, { compilerOptions });
    const evaluate = (call: string) => {
      const context = createContext({ ...globals, exports: {} }, { microtaskMode: "afterEvaluate" });
      runInContext(WATCH_FOR_HOLES, context);
      runInContext(outputText + call, context, { timeout: TIMEOUT_MILLISECONDS });
    };
    // The top-level code of every program in a ROM runs at each boot.
    evaluate("");
    if (log.length > 0) reject("it prints before main");
    evaluate("exports.main();");
  } catch (error) {
    reject(error);
  }
  await setImmediate();
  process.off("unhandledRejection", reject);
  if (log.length > MAX_LINES || log.some((line) => Buffer.byteLength(line) > MAX_LINE_BYTES))
    reject("it prints too much");
  return flaw === undefined ? { log } : { flaw };
}

export interface Case {
  text: string;
  expected: string[];
}

/** For each text, a case to try on the console, or why it is of no use. */
export async function vet(texts: readonly string[]): Promise<(Case | string)[]> {
  const results: (Case | string)[] = [];
  for (const [index, error] of typeErrors(texts).entries()) {
    const outcome = error === undefined ? await runInNode(texts[index]) : { flaw: error };
    results.push("log" in outcome ? { text: texts[index], expected: outcome.log } : outcome.flaw);
  }
  return results;
}
