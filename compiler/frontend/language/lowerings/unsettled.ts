// `[]`, `new Array(n)`, `new Map()` and `new Set()` with nothing to say what they hold. The first use that does settles it.
import * as as from "assemblyscript";
import type { LanguageCompiler } from "../compiler.ts";
import { knownType, type Value } from "../nodes.ts";
import { Unsettled, presentType } from "../types/flavours.ts";

/** For each method that settles a collection, how many of its first arguments are of the type arguments' types. */
export const SETTLING_METHODS = new Map<string, number>([
  ...["push", "unshift", "concat", "fill", "includes", "indexOf", "add", "has"].map((name) => [name, 1] as const),
  ["set", 2],
]);

export function settle(c: LanguageCompiler, type: Unsettled, typeArguments: as.Type[]): void {
  type.settled ??= c.resolver.resolveClass(
    type.prototype,
    typeArguments.map((it) => c.flavours.widened(it)),
  )!;
}

/** `wanted` may be the unsettled type that this very expression was given when a field's type was inferred from it. */
export function newUnsettled(
  c: LanguageCompiler,
  prototype: as.ClassPrototype,
  args: Value[],
  wanted: as.Type,
  range: as.Range,
): Value {
  const standIn = c.resolver.resolveClass(
    prototype,
    prototype.typeParameterNodes!.map(() => as.Type.i32),
  )!;
  const hint = presentType(wanted);
  const type =
    hint instanceof Unsettled && hint.prototype === prototype ? hint : new Unsettled(standIn, c.uniqueNumber());
  return c.late.call(`new ${type}(${args.length})`, args, type, range, {
    version: () => type.settled?.id ?? 0,
    generate(parameter) {
      const typeArguments = (type.settled ?? standIn).typeArguments!.map((it) => knownType(it, range));
      const name = as.Node.createSimpleTypeName(prototype.internalName, range);
      const creation = as.Node.createNewExpression(
        name,
        typeArguments,
        args.map((_, index) => parameter(index, range)),
        range,
      );
      return { code: c.stock(creation).expr, inline: true };
    },
  });
}
