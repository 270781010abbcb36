// The catalogue of the front end's own diagnostics. language/ and hardware/ keep their sections beside their code.

export interface Problem {
  /** The cause, in one line. */
  readonly message: string;
  readonly remedy?: string;
}

function problem(message: string, remedy?: string): Problem {
  return { message, remedy };
}

export const messages = {
  // Files and modules
  notTypeScript: (file: string) => problem(`${file} is not a TypeScript file`, "Name a file that ends in .ts."),
  fileNotFound: (specifier: string) =>
    problem(`cannot find the module "${specifier}"`, "Check the path, which starts from this file's folder."),
  packageNotFound: (specifier: string) =>
    problem(
      `cannot find the package "${specifier}"`,
      `Install it with npm, or write "./${specifier}" for a file in this folder.`,
    ),
  packageWithoutSource: (specifier: string) =>
    problem(
      `the package "${specifier}" has no TypeScript source to compile`,
      "JavaScript cannot run on the GBA. Use a package written for gbats or AssemblyScript.",
    ),
  nodeModule: (specifier: string) =>
    problem(
      `"${specifier}" is a module of Node.js, which does not run on the GBA`,
      'Import what the game needs from "gbats". Files come in at build time, through functions such as includeBitmap.',
    ),
  wrongCase: (specifier: string, actual: string) =>
    problem(
      `"${specifier}" differs in letter case from "${actual}" on disk`,
      "Use the same case, so that the game builds on every system.",
    ),
  notAModule: (specifier: string) =>
    problem(
      `"${specifier}" is neither TypeScript nor assembly, so it cannot be imported`,
      'Bring in data with a function from "gbats", such as includeBitmap.',
    ),
  namesFromAssembly: (specifier: string) =>
    problem(
      "an assembly file has no exports to import by name",
      `Write import "${specifier}"; and declare each routine, as in: declare function name(x: i32): i32;`,
    ),
  notImported: (name: string) => problem(`cannot find name '${name}'`, `Write: import { ${name} } from "gbats";`),
  notExported: (module: string, name: string) =>
    problem(
      `the module "${module}" does not export '${name}'`,
      `Check the spelling, or put "export" before ${name} there.`,
    ),
  noDefaultExport: (module: string) =>
    problem(
      `the module "${module}" has no default export`,
      "Put the names to import in braces: import { name } from …",
    ),
  notInSdk: (name: string, similar: string | undefined) =>
    problem(`"gbats" does not export '${name}'`, similar ? `Did you mean ${similar}?` : "Check the spelling."),

  // Declarations
  badMain: () => problem("main must be a function without parameters", "Write: export function main(): void { … }"),
  mainNotExported: () =>
    problem("main never runs, since it is not exported by that name", "Write: export function main()"),
  mutableSymbol: (name: string) =>
    problem(
      `"declare let ${name}" names no variable`,
      `Write "declare const ${name}: usize" for an assembly symbol's address, and use load and store on it.`,
    ),
  conflictingDirectives: (first: string, second: string) =>
    problem(`"${first}" and "${second}" contradict each other`, "Keep one of them."),
  unknownDirective: (directive: string) =>
    problem(
      `"${directive}" has no effect`,
      'A function can say "use iwram", "use rom", "use inline" or "use noinline".',
    ),

  // Expressions
  taggedTemplate: () => problem("tagged templates are not supported", "Call the function with ordinary arguments."),
  wasmOnly: (name: string) =>
    problem(`${name} describes WebAssembly's memory, which the GBA does not have`, "Allocate with new or heap.alloc."),
  missingFeature: () =>
    problem("the GBA has no SIMD, threads or reference types", "Use plain numbers, arrays and classes."),
  unthrowable: (type: string) => problem(`cannot throw a value of type ${type}`, 'Write: throw new Error("…")'),
  argumentCount: (name: string, count: number) => problem(`${name} takes ${count} argument${count === 1 ? "" : "s"}`),
  scalarPlacement: (name: string) =>
    problem(
      `${name}(…) can place a number only as the whole initial value of a top-level variable`,
      `Write: let x = ${name}(0);`,
    ),
  variableInRom: () =>
    problem("a variable in ROM cannot change", "Declare it with const, or use iwram(…) or ewram(…)."),
  notConstant: (name: string) =>
    problem(
      `${name} runs at build time, so its arguments must be constants`,
      "Write a literal here, or the name of a top-level const that holds one.",
    ),

  // Limits
  nestedTooDeeply: () =>
    problem(
      "this code is nested too deeply",
      "Move inner parts into variables or functions of their own. Each operator or else-if of a chain is a level too.",
    ),
  endlessGeneric: () =>
    problem(
      "this generic code keeps making new instances of itself",
      "Let the recursive call keep its type arguments.",
    ),
  cannotCompile: (detail: string) =>
    problem(
      `gbats cannot compile this code (${detail})`,
      "Write it in simpler steps with explicit types. This is a fault in gbats, so please report it.",
    ),
};
