import * as as from "assemblyscript";

/** Reports an error in the user's source. Compilation goes on, to find more. */
export type Report = (range: as.Range, message: string, remedy?: string) => void;

/** What the lowerings of this folder share. */
export interface Context {
  readonly program: as.Program;
  readonly report: Report;
}

/** The SDK names that written members use, by the file that exports them. Each is made global under `supportName`. */
export const SUPPORT = {
  "newtype/field": ["Field", "readBits", "writeBits", "keepBits"],
  "volatile/access": ["Safe", "NoAccess"],
  "volatile/register-map": ["checkBase"],
} as const;

export function supportName(name: (typeof SUPPORT)[keyof typeof SUPPORT][number]): string {
  return `__gbats_${name}`;
}

/** Whether `source` is the SDK's file `path`, given without its extension. */
export function isSdkFile(source: as.Source, path: string): boolean {
  return source.isLibrary && source.internalPath.endsWith(`/${path}`);
}

/** Parses class members that we wrote. They count as library code, so that their errors land at the caller's line. */
export function parseValueClass({ program }: Context, members: readonly string[]): as.ClassDeclaration {
  const text = `@final @unmanaged class Written {\n${members.join("\n")}\n}`;
  const source = new as.Source(as.SourceKind.Library, "~lib/gbats/written-members.ts", text);
  const tokenizer = new as.Tokenizer(source, program.diagnostics);
  const parsed = new as.Parser(program.diagnostics).parseTopLevelStatement(tokenizer, null);
  if (!(parsed instanceof as.ClassDeclaration)) throw new Error(`cannot parse written members:\n${text}`);
  return parsed;
}

/** Turns `declaration` into a class without a base whose values are integers, with `members` before its own. */
export function makeValueClass(
  context: Context,
  declaration: as.ClassDeclaration,
  members: readonly string[],
): as.DeclarationStatement[] {
  const written = parseValueClass(context, members);
  declaration.extendsType = null;
  declaration.decorators = written.decorators;
  declaration.members.unshift(...written.members);
  return written.members;
}

/** The value of a non-negative integer literal. */
export function integerOf(expression: as.Expression | undefined): number | undefined {
  if (!(expression instanceof as.IntegerLiteralExpression)) return undefined;
  const value = Number(expression.range.toString().replaceAll("_", ""));
  return value <= 0xffffffff ? value : undefined;
}
