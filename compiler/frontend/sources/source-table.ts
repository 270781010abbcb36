// Where each parsed file came from.
import type * as as from "assemblyscript";
import type { SourceLocation } from "../../../support/diagnostic.ts";

/** The game and its packages; sdk/; crt0/; or AssemblyScript's library with our changes in std/. */
export type Origin = "user" | "sdk" | "runtime" | "standard";

export interface SourceFile {
  readonly origin: Origin;
  readonly absolutePath: string;
  /** As diagnostics show it. */
  readonly name: string;
  /** AssemblyScript's name for the file, which starts the internal names of all that it declares. */
  readonly internalPath: string;
}

export class SourceTable {
  private readonly files = new Map<as.Source, SourceFile>();

  add(source: as.Source, file: SourceFile): void {
    this.files.set(source, file);
  }

  fileOf(source: as.Source): SourceFile | undefined {
    return this.files.get(source);
  }

  originOf(source: as.Source): Origin {
    // Text that the compiler writes for the SDK's types is in no file.
    return this.files.get(source)?.origin ?? (source.internalPath.startsWith("~lib/gbats/") ? "sdk" : "standard");
  }

  isUser(source: as.Source): boolean {
    return this.originOf(source) === "user";
  }

  /** Whether the file is in our TypeScript rather than AssemblyScript's. */
  isDialect(source: as.Source): boolean {
    return this.originOf(source) !== "standard";
  }

  locate({ source, start }: as.Range): SourceLocation {
    const line = source.lineAt(start);
    return { file: this.files.get(source)?.name ?? source.normalizedPath, line, column: source.columnAt() };
  }

  /** The texts of the user's files, by the names in their locations. */
  userTexts(): Map<string, string> {
    return new Map(
      [...this.files].flatMap(([{ text }, { origin, name }]) => (origin === "user" ? [[name, text]] : [])),
    );
  }

  /** Turns `~lib/array/Array<main/Enemy>` into `Array<Enemy>`. */
  withoutInternalPaths(text: string): string {
    const paths = [...this.files.values()].map(({ internalPath }) => `${internalPath}/`);
    paths.sort((a, b) => b.length - a.length);
    return paths
      .reduce((rest, path) => rest.replaceAll(path, ""), text)
      .replaceAll("~lib/gbats/sdk/index", "gbats")
      .replace(/%2[89]/g, decodeURIComponent)
      .replace(/'String'/g, "'string'")
      .replace(/(?<=[\w>])#(?:[gs]et:)?(?=\w)/g, ".");
  }
}
