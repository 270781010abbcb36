// Parses the entry file and all that it imports. Of the SDK, only the modules whose exports are imported are parsed.
import { readFileSync, realpathSync } from "node:fs";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import * as as from "assemblyscript";
import { fail } from "../../../support/diagnostic.ts";
import { packageRoot } from "../../../support/package-root.ts";
import { failOnFile } from "../../../support/read-file.ts";
import { decodeText } from "../../../support/text-file.ts";
import type { Context } from "../context.ts";
import { messages } from "../messages.ts";
import { ModuleResolver, type Resolution } from "./resolve.ts";
import type { Origin, SourceFile } from "./source-table.ts";
import { StandardLibrary } from "./standard-library.ts";

type Link = as.ImportStatement | as.ExportStatement;

/** A GNU-syntax file that the game imports. */
export interface AssemblyFile {
  /** Relative to the entry file's folder. */
  readonly file: string;
  readonly text: string;
  readonly absolutePath: string;
  /** Whether it is the SDK's. */
  readonly library: boolean;
}

const LIBRARY_FOLDERS: Readonly<Record<string, Origin>> = { sdk: "sdk", crt0: "runtime" };
const SDK_INDEX = join(packageRoot, "sdk", "index.ts");
const OWN_MODULES = new Map([
  ["gbats", SDK_INDEX],
  ["gbats/test", join(packageRoot, "sdk", "test", "index.ts")],
]);
export const RUNTIME_ENTRY = join(packageRoot, "crt0", "runtime.ts");
const INTRINSICS = join(packageRoot, "sdk", "intrinsics.ts");

const DECLARATION_WORDS = "declare|abstract|const|let|function|class|enum|namespace|interface|type";

/** An exported declaration, a list of exports, or a re-export of a whole module. */
const EXPORT_PATTERN = new RegExp(
  String.raw`^(?:@\w+ )*export (?:(?:(?:${DECLARATION_WORDS}) )+(\w+)|(?:type )?\{([^}]*)\}|\* from "(.*?)")`,
  "gm",
);

export class Loader {
  readonly assemblyFiles: AssemblyFile[] = [];
  private readonly parsed = new Map<string, as.Source>();
  private readonly unlinked: as.Source[] = [];
  /** The re-exports of sdk/index.ts that nothing has asked for yet, with their names. */
  private readonly dormantExports = new Map<as.ExportStatement, string[]>();
  private exportedBySdk: string[] = [];
  private readonly entry: string;
  private readonly resolver: ModuleResolver;
  private readonly standardLibrary: StandardLibrary;
  private readonly program: as.Program;
  private readonly context: Context;

  constructor(program: as.Program, context: Context) {
    this.program = program;
    this.context = context;
    this.entry = realPath(resolve(context.options.entry));
    this.resolver = new ModuleResolver(context.options.sources ?? new Map());
    this.standardLibrary = new StandardLibrary(program, context);
  }

  /** Fills `program.sources`. */
  load(): void {
    if (!/\.ts$/i.test(this.entry)) {
      const { message, remedy } = messages.notTypeScript(basename(this.entry));
      fail(message, remedy);
    }
    this.parse(RUNTIME_ENTRY).sourceKind = as.SourceKind.LibraryEntry;
    this.parse(INTRINSICS);
    this.parse(this.entry).sourceKind = as.SourceKind.UserEntry;
    // Linking a file adds the files that it imports to the list.
    for (const source of this.unlinked) {
      source.statements = source.statements.filter((statement) => !isLink(statement) || this.link(statement, source));
    }
  }

  /** All that "gbats" exports. */
  sdkNames(): readonly string[] {
    this.parse(SDK_INDEX);
    return this.exportedBySdk;
  }

  private parse(absolutePath: string): as.Source {
    const known = this.parsed.get(absolutePath);
    if (known) return known;
    const file = this.describe(absolutePath);
    const text = this.read(file);
    const { parser } = this.program;
    try {
      parser.parseFile(text, `${file.internalPath}.ts`, false);
    } finally {
      // Even a file that overflows the parser's stack has to be named in the error.
      this.context.sources.add(parser.currentSource!, file);
      this.program.sources.push(parser.currentSource!);
    }
    const source = parser.currentSource!;
    this.parsed.set(absolutePath, source);
    if (absolutePath !== SDK_INDEX) this.unlinked.push(source);
    else {
      const statements = source.statements.splice(0) as as.ExportStatement[];
      for (const statement of statements) this.dormantExports.set(statement, this.namesExportedBy(statement));
      this.exportedBySdk = [...this.dormantExports.values()].flat();
    }
    return source;
  }

  private describe(absolutePath: string): SourceFile {
    const inPackage = relative(packageRoot, absolutePath).split(sep);
    const origin = Object.hasOwn(LIBRARY_FOLDERS, inPackage[0]) ? LIBRARY_FOLDERS[inPackage[0]] : "user";
    const parts = origin === "user" ? relative(dirname(this.entry), absolutePath).split(sep) : ["gbats", ...inPackage];
    const name = parts.join("/");
    const internalPath = (origin === "user" ? "" : as.LIBRARY_PREFIX) + name.replace(/\.ts$/i, "");
    return { origin, absolutePath, name, internalPath };
  }

  private read({ origin, absolutePath, name }: SourceFile): string {
    const virtual = this.context.options.sources?.get(absolutePath);
    if (virtual !== undefined) return decodeText(Buffer.from(virtual), name);
    if (origin === "user") this.context.inputFiles.add(absolutePath);
    try {
      return decodeText(readFileSync(absolutePath), name);
    } catch (error) {
      failOnFile(error, "read", name);
    }
  }

  /** Points an import or re-export at its file. Returns false if AssemblyScript should not see the statement. */
  private link(statement: Link, importer: as.Source): boolean {
    if (!statement.path) return true;
    const { value: specifier, range } = statement.path;
    const { absolutePath } = this.context.sources.fileOf(importer)!;
    const own = OWN_MODULES.get(specifier);
    const found: Resolution = own ? { kind: "module", path: own } : this.resolver.resolve(specifier, absolutePath);
    switch (found.kind) {
      case "module":
        statement.internalPath = this.parse(found.path).internalPath;
        if (found.path === SDK_INDEX) this.wakeExports(importedNames(statement, importer));
        return true;
      case "assembly": {
        const bindsNames =
          !(statement instanceof as.ImportStatement) || statement.declarations || statement.namespaceName;
        if (bindsNames) this.context.reporter.error(messages.namesFromAssembly(specifier), range);
        const file = this.describe(found.path);
        const isNew = !this.assemblyFiles.some((other) => other.file === file.name);
        const { name, absolutePath, origin } = file;
        if (isNew) {
          this.assemblyFiles.push({ file: name, text: this.read(file), absolutePath, library: origin !== "user" });
        }
        return false;
      }
      case "types":
        return false;
      case "failure": {
        // Packages written for AssemblyScript import parts of its library by bare names such as "util/hash".
        const libraryFile = /^(?:~lib\/)?((?:util|rt|shared)\/[\w-]+)$/.exec(specifier)?.[1];
        if (libraryFile && this.standardLibrary.load(libraryFile)) return true;
        this.context.reporter.error(found.problem, range);
        return false;
      }
    }
  }

  private wakeExports(wanted: readonly string[] | "all"): void {
    const index = this.parsed.get(SDK_INDEX)!;
    for (const [statement, names] of this.dormantExports) {
      if (wanted !== "all" && !names.some((name) => wanted.includes(name))) continue;
      this.dormantExports.delete(statement);
      if (this.link(statement, index)) index.statements.push(statement);
    }
  }

  /** The names that a statement of sdk/index.ts exports, found without parsing their module. */
  private namesExportedBy({ members, path }: as.ExportStatement): string[] {
    return members ? members.map(({ exportedName }) => exportedName.text) : this.scanExports(path!.value, SDK_INDEX);
  }

  private scanExports(specifier: string, importer: string): string[] {
    const found = this.resolver.resolve(specifier, importer);
    if (found.kind !== "module") return [];
    return [...this.read(this.describe(found.path)).matchAll(EXPORT_PATTERN)].flatMap(([, declared, listed, path]) => {
      if (path !== undefined) return this.scanExports(path, found.path);
      return declared ?? listed.match(/\w+(?=\s*(,|$))/g) ?? [];
    });
  }
}

function isLink(statement: as.Statement): statement is Link {
  return statement instanceof as.ImportStatement || statement instanceof as.ExportStatement;
}

function importedNames(statement: Link, importer: as.Source): string[] | "all" {
  if (statement instanceof as.ExportStatement) {
    return statement.members?.map(({ localName }) => localName.text) ?? "all";
  }
  // Whatever is used through a namespace import is a word of the file.
  if (statement.namespaceName) return [...new Set(importer.text.match(/[\w$]+/g))];
  return statement.declarations?.map(({ foreignName }) => foreignName.text) ?? [];
}

function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return path;
  }
}
