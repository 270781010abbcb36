/** What `7 / 2` means: 3 under `integer`, and 3.5 under `javascript`. docs/language.md has the rules. */
export type NumberMode = "integer" | "javascript";

export interface FrontEndOptions {
  /** The path of the game's first file. */
  readonly entry: string;
  /** Leaves out the bounds, null and division checks. */
  readonly unchecked?: boolean;
  /** The default is `integer`. */
  readonly numbers?: NumberMode;
  /** Compiles every function that the entry exports, and not only those that assembly names. */
  readonly keepsExports?: boolean;
  /** Leaves out the warnings of TypeScript's checker, which take a large share of a build's time. */
  readonly skipsTypeCheck?: boolean;
  /** Called often. To abandon the build, it throws. */
  readonly checkpoint?: () => void;
  /** Texts that stand in for files, by absolute path. The files need not exist. */
  readonly sources?: ReadonlyMap<string, string>;
}
