// The language's section of the catalogue of diagnostics.
import * as as from "assemblyscript";
import type { Problem } from "../messages.ts";
import type { Rewording } from "../reporter.ts";

function problem(message: string, remedy: string): Problem {
  return { message, remedy };
}

/** What to use in place of each of JavaScript's globals that a GBA lacks. */
export const MISSING_GLOBALS: ReadonlyMap<string, string> = new Map([
  ["Date", "The GBA has no clock. Count frames, or use one of the timers."],
  ["performance", "Count frames, or use one of the timers."],
  ["RegExp", "Use string methods such as indexOf, startsWith and split."],
  ["Promise", "Keep the state in variables and advance it once a frame."],
  ...["setTimeout", "setInterval", "requestAnimationFrame"].map(
    (name) => [name, "Count frames in the game's loop."] as const,
  ),
  ["JSON", "Write the data as TypeScript literals, and build text with template literals."],
  ["BigInt", "Use i64 or u64."],
  ["bigint", "Use i64 or u64."],
  ["WeakMap", "Use a Map."],
  ["WeakSet", "Use a Set."],
  ["arguments", "Declare a rest parameter, as in (...values: i32[])."],
  ...["require", "process", "window", "document", "globalThis", "fetch", "eval", "Proxy", "Reflect"].map(
    (name) => [name, 'A game runs on the bare console. Import what it needs from "gbats".'] as const,
  ),
]);

export const messages = {
  // TypeScript that does not compile
  anyType: (name: string) =>
    problem(`the type ${name} is not supported`, "Name the real type, or make the function or class generic."),
  union: () =>
    problem(
      "a union may only add null or undefined to one type",
      "Use a base class or an interface that both fit. A union of object types with a `kind` needs a name: `type Shape = … | …`.",
    ),
  unsupportedType: (kind: string) =>
    problem(`${kind} types are not supported`, "Write out the type that this stands for."),
  circularType: () => problem("this type is defined by itself", "Declare it as an interface or a class."),
  tryStatement: () =>
    problem("try is not supported: a throw stops the game", "Return null, undefined or a status, and test it."),
  async: () => problem("async and await are not supported", "Keep the state in variables and advance it once a frame."),
  generator: () =>
    problem("generators are not supported", "Return an array, take a callback, or write a class with a next() method."),
  regularExpression: () =>
    problem("regular expressions are not supported", "Use string methods such as indexOf, startsWith and split."),
  missingGlobal: (name: string) => problem(`${name} is not available on the GBA`, MISSING_GLOBALS.get(name)!),
  taggedTemplate: () => problem("tagged templates are not supported", "Call the function with ordinary arguments."),
  dynamicImport: () => problem("import() is not supported", "Use an import statement. All code is in the ROM anyway."),
  classExpression: () =>
    problem("a class cannot be used as a value", "Declare it with a name, and pass a function that makes an instance."),
  computedBase: () => problem("a class can only extend another class by its name", "Hold the other object in a field."),
  staticBlock: () => problem("static blocks are not supported", "Put these statements after the class."),
  dynamicProperty: (operation: string) =>
    problem(
      `${operation} works only on a Record`,
      "An object's properties are fixed. Use a Record or a Map, or an optional property.",
    ),
  keysOfCollection: () =>
    problem(
      "this value has no named properties to list",
      "Use for…of, with keys() or entries() if you need positions.",
    ),
  genericClosure: () =>
    problem(
      "a generic function cannot use the variables around it, or be a value",
      "Declare it at the top level and pass it what it needs.",
    ),
  genericValue: (name: string) =>
    problem(
      `${name} needs a type before it can be a value`,
      "Give the variable a function type, or wrap the call in an arrow function.",
    ),
  unboundMethod: (name: string) =>
    problem(`the method ${name} would lose its object here`, `Write an arrow function, as in () => object.${name}().`),
  classCaptures: (name: string) =>
    problem(`a class cannot use the local variable ${name}`, "Pass it to the constructor."),
  spreadArguments: () =>
    problem("these arguments cannot be spread", "Pass them one by one, or give the function a rest parameter."),

  // Types that must be written
  untyped: (name: string) =>
    problem(`the type of ${name} cannot be inferred`, `Write it down, as in ${name}: i32 or ${name}: Enemy | null.`),
  unsettled: () =>
    problem(
      "the type of this collection's elements is not known yet",
      "Write it where the collection is made, as in const items: i32[] = [] or new Map<string, i32>().",
    ),
  usedEarly: (name: string) =>
    problem(`a closure uses ${name} before its type is known`, `Write the type of ${name} in its declaration.`),
  recursiveInference: (name: string) =>
    problem(`${name} calls itself, so its return type cannot be inferred`, "Write the return type."),
  unknownTypeArgument: (name: string, callee: string) =>
    problem(`the type argument ${name} of ${callee} cannot be inferred`, `Write it, as in ${callee}<i32>(…).`),

  // Types that do not fit
  floatIndex: () =>
    problem(
      "an index must be an integer, and this is a floating-point number",
      "Declare it as i32 and not as number, or round it with Math.floor(…).",
    ),
  fractionLost: (from: string, to: string) =>
    problem(
      `this ${from} may have a fraction, which ${to} cannot hold`,
      `Round it with Math.floor(…) or cut it with "as ${to}". To keep the fraction, declare the target as number or f32.`,
    ),
  elementTypesDiffer: (from: string, to: string) =>
    problem(
      `${from} is not ${to}: their elements are stored differently`,
      `Declare the value as ${to}. Integer literals alone make an array of i32.`,
    ),
  fieldHoldsIntegers: (name: string, type: string) =>
    problem(
      `${name} holds integers in this object, but ${type} lets a fraction be stored there`,
      `Declare the object as ${type} where it is made.`,
    ),
  notAssignable: (from: string, to: string) =>
    problem(
      `a value of type ${from} cannot be used as ${to}`,
      from === "null" || from === "undefined"
        ? `Declare the target as ${to} | ${from}.`
        : "Compare it, as in value !== 0.",
    ),
  memberMissing: (from: string, to: string, name: string) =>
    problem(`${from} has no ${name}, which ${to} needs`, `Add it, or make it optional with ${name}?.`),
  memberDiffers: (from: string, to: string, name: string, own: string, wanted: string) =>
    problem(`${name} is ${own} in ${from}, but ${wanted} in ${to}`, "Give both the same type."),
  noCommonType: (first: string, second: string) =>
    problem(
      `${first} and ${second} have no type in common`,
      "Convert one of them, or write down a type that both fit.",
    ),
  badOperands: (operator: string, left: string, right: string) =>
    problem(`${operator} cannot be applied to ${left} and ${right}`, "Convert them to numbers, or call a method."),
  tupleLength: (type: string, length: number) =>
    problem(`${type} takes exactly ${length} elements`, "List each of them."),
  extraParameter: (count: number) =>
    problem(
      `this function will be given only ${count} argument${count === 1 ? "" : "s"}`,
      "Remove its other parameters, or give them defaults.",
    ),
  notCallable: (type: string) =>
    problem(`a value of type ${type} cannot be called`, "Remove the parentheses, or check the name."),
  notIterable: (type: string) =>
    problem(
      `a value of type ${type} has no elements to go through`,
      "Use an array, a string, a Map or a Set. For an object, use Object.keys or Object.values.",
    ),
  alwaysAbsent: (absence: string) =>
    problem(`this value is always ${absence}`, "Declare it with the type that it will hold."),
  voidValue: () => problem("this expression has no value", "Return one from the function, or call it as a statement."),

  // Syntax
  badPattern: () =>
    problem("a declaration can only name new variables", "Remove the keyword to assign to existing ones."),
  badTarget: () => problem("this cannot be assigned to", "Assign to a variable, a property or an element."),
  unknownLabel: (label: string) =>
    problem(`no enclosing loop is labelled ${label}`, `Write ${label}: before the loop.`),

  // Warnings
  widened: (type: string) =>
    problem(
      `this starts with integers but is given fractions, so its type is ${type}, which is slow`,
      "Write that type if it is meant, or use Fixed for fractions that are fast.",
    ),
  mixedSigns: () =>
    problem(
      "this is given both signed and unsigned values, and stays an i32, in which the largest ones are negative",
      "Write its type as u32 or i32 to say which is meant.",
    ),
  overflows: () =>
    problem(
      "this does not fit in an i32, so it wraps",
      "Write one of the numbers with a point for a float, or cast it to i64.",
    ),
  truncatedQuotient: () =>
    problem(
      "this division of integers truncates before its result is used as a fraction",
      "Multiply before dividing, cast one side to a float, or write Math.trunc(a / b) to say that this is meant.",
    ),
  vanishingQuotient: (divisor: number) =>
    problem(
      "this is never a fraction, because the division of integers truncates",
      `Divide by ${divisor}.0 for a fraction, or use % for a whole number in a range, which is much faster.`,
    ),
  inexactDivision: (dividend: number, divisor: number) =>
    problem(
      `${dividend} / ${divisor} is ${Math.trunc(dividend / divisor)}, because the division of integers truncates`,
      `Write ${dividend}.0 / ${divisor} for a fraction, or Math.floor(${dividend} / ${divisor}) to say that this is meant.`,
    ),
};

export const rewordings: readonly Rewording[] = [
  ({ message }) => (message.startsWith("Type 'void' is not assignable") ? messages.voidValue() : undefined),
  ({ code, range }) => {
    const isParameter =
      code === as.DiagnosticCode.Type_expected && range && range.end > range.start && /^[\w$]+$/.test(`${range}`);
    return isParameter ? messages.untyped(`${range}`) : undefined;
  },
];
