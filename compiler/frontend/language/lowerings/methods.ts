// The methods of arrays, strings, maps, sets and numbers that AssemblyScript lacks, or that differ from JavaScript's.
// Each is a function in std/language/ that takes the object first.
import * as as from "assemblyscript";
import type { LanguageCompiler } from "../compiler.ts";
import { isInLibrary, libraryCall, type LibraryFile } from "../library.ts";
import { arrayLiteral, isSpread, method, spread, type Value } from "../nodes.ts";
import { OptionalValue, presentType } from "../types/flavours.ts";
import type { Receiver } from "./members.ts";
import { isShape } from "../types/shapes.ts";
import { arrayOf } from "./arrays.ts";
import { guardedType } from "./classes.ts";

interface Use {
  readonly args: as.Expression[];
  readonly element: as.Type | undefined;
  readonly isGrowable: boolean;
  /** An undefined result would be a panic anyway. */
  readonly isRequired: boolean;
}

const several = ({ args }: Use) => args.length !== 1 || isSpread(args[0]);
const optional =
  (helper: string) =>
  ({ isRequired }: Use) =>
    !isRequired && helper;
const always = (...names: string[]) => Object.fromEntries(names.map((name) => [name, () => name]));
const joins = ({ element }: Use) =>
  Boolean(element?.isFloatValue || element?.isReference || element instanceof OptionalValue) && "join";

/** For each method, the helper that a call of it needs, or false where AssemblyScript's own will do. */
const METHODS: Partial<Record<LibraryFile, Record<string, (use: Use) => string | false>>> = {
  arrays: {
    ...always("find", "findLast", "flatMap", "keys", "values", "entries", "toReversed"),
    at: optional("at"),
    pop: optional("pop"),
    shift: optional("shift"),
    push: (use) => several(use) && "pushAll",
    unshift: (use) => several(use) && "unshiftAll",
    splice: ({ args }) => args.length > 2 && "spliceIn",
    reduce: ({ args }) => args.length === 1 && "reduceFromFirst",
    sort: ({ args, isGrowable, element }) =>
      args.length > 0 ? "sortBy" : isGrowable && element?.isNumericValue === true && "sortAsText",
    toSorted: ({ args }) => (args.length > 0 ? "toSortedBy" : "toSorted"),
    with: () => "withElement",
    join: joins,
    toString: joins,
  },
  strings: { ...always("localeCompare"), at: optional("at"), concat: (use) => several(use) && "concatAll" },
  collections: { ...always("entries", "forEach"), get: optional("get") },
  floats: { ...always("toFixed"), toString: ({ element }: Use) => element?.isFloatValue === true && "floatText" },
};

function familyOf(c: LanguageCompiler, type: as.Type): LibraryFile | undefined {
  const { mapPrototype, setPrototype, arrayPrototype, staticArrayPrototype, arrayBufferViewInstance } = c.program;
  const owner = type.getClass();
  if (!owner) return type.isNumericValue ? "floats" : undefined;
  if (type === c.stringType) return "strings";
  if (owner.extendsPrototype(mapPrototype) || owner.extendsPrototype(setPrototype)) return "collections";
  const isArray =
    owner.extendsPrototype(arrayPrototype) ||
    owner.extendsPrototype(staticArrayPrototype) ||
    owner.extends(arrayBufferViewInstance);
  return isArray ? "arrays" : undefined;
}

export function lowerLibraryMethod(
  c: LanguageCompiler,
  node: as.CallExpression,
  object: Receiver,
  name: string,
  wanted: as.Type,
  isRequired: boolean,
): Value | undefined {
  const { args, range } = node;
  const family = familyOf(c, object.type);
  const owner = object.type.getClass();
  const member = owner?.getMember(name);
  if (!family || (member && c.isDialect(member.declaration)) || object.node.kind === as.NodeKind.Super)
    return undefined;
  // The helpers reach AssemblyScript's own methods under the same names.
  if (member && isInLibrary(node, family)) return undefined;
  const isGrowable = owner?.extendsPrototype(c.program.arrayPrototype) ?? false;
  const element = family === "arrays" ? owner!.getArrayValueType() : family === "floats" ? object.type : undefined;
  if (name === "concat" && isGrowable) return concatenateArrays(c, object, element!, args, range);
  const kept =
    isGrowable && element?.isManaged && (name === "filter" || name === "find") && args[0]
      ? guardedType(c, args[0], 0)
      : null;
  if (kept?.isManaged) {
    const { expr } =
      name === "find" ? c.value(libraryCall(family, name, [object.node, ...args], range)) : c.stock(node);
    const [source, target] = [presentType(element!).getClass(), kept.getClass()];
    if (source && isShape(target)) c.shapes.noteFlow(source, target, range);
    return c.made(expr, name === "find" ? c.flavours.optional(kept, "undefined") : arrayOf(c, kept), range);
  }
  const methods = METHODS[family]!;
  const helper = Object.hasOwn(methods, name) && methods[name]({ args, element, isGrowable, isRequired });
  if (!helper) return undefined;
  const isOfSet = owner?.extendsPrototype(c.program.setPrototype);
  return c.value(libraryCall(family, isOfSet ? `${helper}OfSet` : helper, [object.node, ...args], range), wanted);
}

/** Each argument is an array or one more element. */
function concatenateArrays(
  c: LanguageCompiler,
  object: Receiver,
  element: as.Type,
  args: as.Expression[],
  range: as.Range,
): Value {
  const items = args.map((argument) => {
    if (isSpread(argument)) return spread(method(argument.operand, "flat", []));
    const value = c.value(argument, argument instanceof as.ArrayLiteralExpression ? object.type : element);
    return value.type.getClass()?.extendsPrototype(c.program.arrayPrototype) ? spread(value) : value;
  });
  return c.value(arrayLiteral([spread(object.node), ...items], range), object.type);
}
