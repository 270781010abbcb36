// Makes the members of newtypes and register maps, each of which calls one function of sdk/newtype/members.ts.
import type * as TypeScript from "typescript";
import { classType, type Declared } from "../graph/declared.ts";
import type { ClassInfo, Role, SourceFunction } from "../graph/entities.ts";
import { ts } from "../sources/syntax.ts";
import type { Binding, Names } from "./names.ts";

type Arguments = Extract<Role, { is: "written" }>["args"];

function support(names: Names, name: string): Binding {
  const module = names.sources.sdkFile("newtype/members.ts")!;
  return names.ofSymbol(names.exportsOf(module).find((symbol) => symbol.name === name)!);
}

export function supportType(names: Names, name: string, args: Declared[] = []): Declared {
  return classType((support(names, name) as Binding & { is: "class" }).node, args);
}

export function writeMember(
  names: Names,
  info: ClassInfo,
  name: string,
  helperName: string,
  typeArguments: Declared[],
  args: Arguments,
): SourceFunction {
  const helper = (support(names, helperName) as Binding & { is: "function" }).fn;
  return names.makeFunction(`${info.name}.${name}`, helper.node, { is: "written", helper, typeArguments, args }, info);
}

/** The value of a non-negative integer literal. */
export function integerOf(expression: TypeScript.Expression | undefined): number | undefined {
  const value = expression && ts.isNumericLiteral(expression) ? Number(expression.text) : NaN;
  return value === value >>> 0 ? value : undefined;
}
