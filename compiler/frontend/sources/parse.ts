// TypeScript's parser, helped past the one form of AssemblyScript's that it misreads.
import type * as TypeScript from "typescript";
import { ts } from "./syntax.ts";

type Parsed = TypeScript.SourceFile & { parseDiagnostics: readonly TypeScript.Diagnostic[] };

/**
 * It takes `x << (<i32>(y))` for a call with a generic function as its type argument, and gives up at the cast. An operand
 * that starts with something else leaves no doubt, and the lines stay where they were.
 */
export function parseFile(...[name, text, options]: Parameters<typeof ts.createSourceFile>): TypeScript.SourceFile {
  const source = ts.createSourceFile(name, text, options, true) as Parsed;
  const fault = source.parseDiagnostics[0]?.start;
  if (fault === undefined) return source;
  const ends = [...text.matchAll(/<<\s*\((?=\s*<\w+>\s*\()/g)].map((match) => match.index + match[0].length);
  const at = ends.findLast((end) => end <= fault + 1 && !text.slice(end, fault).includes(";"));
  return at === undefined ? source : parseFile(name, `${text.slice(0, at)}void 0, ${text.slice(at)}`, options);
}
