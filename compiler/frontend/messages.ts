// The catalogue of the front end's diagnostics. Newtypes and register maps keep theirs beside their code.
import type * as TypeScript from "typescript";

export interface Problem {
  /** The cause, in one line. */
  readonly message: string;
  readonly remedy?: string;
  /** Where the fault is, if that is not where it comes to light. */
  readonly node?: TypeScript.Node;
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
      `"${specifier}" is not TypeScript, JSON or assembly, so it cannot be imported`,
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

  onlyDeclared: (name: string) =>
    problem(`${name} is only declared, and has no code`, "Write it out without `declare`."),
  onlyAType: (name: string) => problem(`${name} is a type, and has no value`, "Use a class, an enum or a constant."),
  onlyInDeclaration: (name: string) =>
    problem(`${name} has a meaning only in a class declaration at the top level`, "Declare the class there."),
  declaredAsValue: (name: string) =>
    problem(
      `${name} has no code of its own, so it can only be called`,
      `Wrap it in an arrow function that calls ${name}.`,
    ),
  assemblyTypes: (name: string) =>
    problem(
      `${name} is assembly, which takes and gives numbers, strings, arrays and instances of classes`,
      "Write those types in its declaration, and export any function that it is to call.",
    ),
  computedMember: () =>
    problem(
      "the name of this member is not known until the game runs",
      "Name it with a literal, an enum member or a constant.",
    ),
  decorators: () =>
    problem("decorators that run code are not supported", "Wrap the function or class in a call of your own."),
  extendsArray: () => problem("a class cannot extend an array", "Keep the array in a field."),

  // Expressions
  unknownName: (name: string) => problem(`cannot find name '${name}'`, "Check the spelling, or declare or import it."),
  noSuchMember: (owner: string, name: string) =>
    problem(`${name} does not exist on ${owner}`, "Check the spelling. The editor lists what there is."),
  readOnlyMember: (owner: string, name: string) =>
    problem(`${name} of ${owner} cannot be assigned`, "Make a new value that has what you want."),
  notAssignable: () => problem("this cannot be assigned to", "Assign to a variable, a property or an element."),
  constantAssigned: (name: string) => problem(`${name} is a constant`, "Declare it with let."),
  noSuchLoop: (label: string | undefined) =>
    label
      ? problem(`no enclosing loop is labelled ${label}`, `Put "${label}:" before the loop.`)
      : problem("there is no loop around this", "Use return to leave a function."),
  unsupportedSyntax: (text: string) =>
    problem(`${text} is not supported here`, "Write it with functions, classes and variables."),
  prototypes: () => problem("prototypes are not available on the GBA", "Write a class, and add methods to it there."),
  bigInt: () => problem("BigInt is not available on the GBA", "Use i64 or u64, which hold 64 bits."),
  dynamicImport: () => problem("import() is not supported", "Use an import statement."),
  importMeta: () => problem("import.meta is not available on the GBA", "Name files relative to this one."),
  symbolKey: () =>
    problem(
      "a symbol can be a key only through a constant that is declared as Symbol(…)",
      "Write that constant alone in the brackets, or keep the values in a Map.",
    ),
  asyncIteration: () =>
    problem("async generators and for await are not supported", "Await each promise in an ordinary for…of loop."),
  topLevelAwait: () =>
    problem("await can only stand in an async function", "Move this code into: export async function main() { … }"),
  runTimeRegExp: () =>
    problem(
      "a regular expression is compiled at build time, so it cannot be made of run-time text",
      "Write it as a literal, such as /a+/g, or make it of constant strings.",
    ),
  inHandler: () =>
    problem(
      "an interrupt handler cannot settle a promise, start a task or match a regular expression",
      "Set a variable in the handler, and await until(() => …) it.",
    ),
  wrongType: (given: string, wanted: string) =>
    problem(`${given} cannot be used as ${wanted}`, `Give a value of type ${wanted}.`),
  accessDenied: (subject: string, verb: "read" | "write", right: string) => {
    if (right === "Safe") return problem(`${subject} is safe to ${verb}`, `Call ${verb}().`);
    const [participle, method] = verb === "read" ? ["read", "unsafeRead"] : ["written", "unsafeWrite"];
    if (right === "Unsafe")
      return problem(`${subject} cannot be ${participle} safely`, `Call ${method}() if you are sure of the effect.`);
    return verb === "read"
      ? problem(`${subject} is write-only: it cannot be read`, "Keep the last value you wrote in a variable.")
      : problem(`${subject} is read-only: it cannot be written`, "Only the hardware changes it.");
  },
  needsTypeArgument: (name: string) =>
    problem(`${name} needs to be told a number type or a class`, `Write it in angle brackets, as in ${name}<u16>(…).`),
  offsetNotConstant: (name: string) =>
    problem(`the offset and the alignment of ${name} must be constants`, "Add the offset to the address."),
  wasmOnly: (name: string) =>
    problem(`${name} describes WebAssembly's memory, which the GBA does not have`, "Allocate with new or heap.alloc."),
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
      "Work it out from literals, constants, operators and functions that use nothing else.",
    ),

  // Numbers
  outsideFixedRange: (value: number) =>
    problem(
      `${value} is outside the range of fx32`,
      "An fx32 goes from -524288 to just under 524288. Use number for more.",
    ),
  lostFraction: () =>
    problem(
      "this division of integers truncates before its result is used as a fraction",
      'Make one side a number, as in (a as number) / b, or set "numbers" to "javascript".',
    ),
  inexactDivision: (a: number, b: number) =>
    problem(
      `${a} / ${b} is ${Math.trunc(a / b)}, because the division of integers truncates`,
      `Write ${a}.0 / ${b} for a fraction, or Math.floor(${a} / ${b}).`,
    ),
  vanishingQuotient: (divisor: number) =>
    problem(
      "this is never a fraction, because the division of integers truncates",
      `Write ${divisor}.0 to divide as a float.`,
    ),
  overflows: () =>
    problem("this product does not fit an i32, and wraps", "Write one of the numbers with a point, or as an i64."),

  // Limits
  nestedTooDeeply: () =>
    problem(
      "this code is nested too deeply",
      "Move inner parts into variables or functions of their own. Each operator or else-if of a chain is a level too.",
    ),
  cannotCompile: (detail: string) =>
    problem(
      `gbats cannot compile this code (${detail})`,
      "Write it in simpler steps with explicit types. This is a fault in gbats, so please report it.",
    ),
};

const NO_HOST = 'The GBA has no browser or Node.js. Import what the game needs from "gbats".';

/** The globals of JavaScript's that stay out, with what to use. */
export const UNAVAILABLE: ReadonlyMap<string, Problem> = new Map(
  Object.entries({
    Date: "Count frames, or use one of the timers.",
    performance: "Count frames, or use one of the timers.",
    BigInt: "Use i64 or u64, which hold 64 bits.",
    BigInt64Array: "Use Int64Array.",
    BigUint64Array: "Use Uint64Array.",
    eval: "Write the code as a function.",
    Proxy: "Write a class with getters and setters.",
    Reflect: "Use in, delete, Object.keys and object[key].",
    Intl: "Format text with template literals, padStart and toFixed.",
    requestAnimationFrame: 'Write a loop that calls nextFrame(), from "gbats".',
    arguments: "Use a rest parameter, as in (...args).",
    ...Object.fromEntries(
      `window document process require Buffer fetch localStorage sessionStorage navigator alert crypto URL
      URLSearchParams Blob File FormData Event EventTarget HTMLElement Element SharedArrayBuffer Worker`
        .split(/\s+/)
        .map((name) => [name, NO_HOST]),
    ),
  }).map(([name, remedy]) => [name, problem(`${name} is not available on the GBA`, remedy)]),
);
