// What the part of the front end that works on TypeScript hands to the part that works on AssemblyScript. It is plain
// data, so that the two can run on different threads.
import type { Diagnostic, SourceLocation } from "../../support/diagnostic.ts";
import type { FunctionHints, Program } from "../program.ts";
import type { AssemblyFile } from "./sources/modules.ts";

export interface WrittenProgram extends Pick<Program, "data" | "leafClasses" | "pointerFields" | "lengthClasses"> {
  /** AssemblyScript, which knows each of `functions` by `functionName` of its index. */
  readonly text: string;
  /** By line, counted from 1. */
  readonly locations: readonly (SourceLocation | undefined)[];
  readonly functions: readonly { readonly name: string; readonly hints: FunctionHints }[];
  /** The name of the function for each export. */
  readonly exports: ReadonlyMap<string, string>;
}

export interface Translation {
  readonly written: WrittenProgram;
  readonly warnings: readonly Diagnostic[];
  /** Absolute paths of the user's sources and assets. */
  readonly inputFiles: readonly string[];
  /** The `.s` files that the game imports. */
  readonly assemblyFiles: readonly AssemblyFile[];
  /** For each `file:line` that does arithmetic on floats, where those first got a fraction. */
  readonly floats: ReadonlyMap<string, SourceLocation>;
}

export function functionName(index: number): string {
  return `fn${index}`;
}
