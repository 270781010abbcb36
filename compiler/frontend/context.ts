import type { Reporter } from "./reporter.ts";
import type { SourceTable } from "./sources/source-table.ts";

export interface FrontEndOptions {
  /** The path of the game's first file. */
  readonly entry: string;
  /** Whose arithmetic whole numbers follow. The default is `integer`. */
  readonly numbers?: "integer" | "javascript";
  /** Leaves out the bounds, null and division checks. */
  readonly unchecked?: boolean;
  /** Texts that stand in for files, by absolute path. The files need not exist. */
  readonly sources?: ReadonlyMap<string, string>;
}

/** What all stages of one run of the front end share. */
export interface Context {
  readonly options: FrontEndOptions;
  readonly sources: SourceTable;
  readonly reporter: Reporter;
  /** Absolute paths of the user's files that the build has read or tried to read. */
  readonly inputFiles: Set<string>;
  /** The bits of the float that each inferred integer type has to be instead. See language/lowerings/widening.ts. */
  readonly widenings: Map<string, number>;
  /** The inferred integer types that are given the result of `>>> 0`, and those of them that may also go below zero. */
  readonly unsigned: Set<string>;
  readonly mixed: Set<string>;
}
