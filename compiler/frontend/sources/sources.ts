// The files of a game as TypeScript has parsed and bound them, and where each came from.
import { readFileSync, realpathSync } from "node:fs";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import type * as TypeScript from "typescript";
import { fail, type SourceLocation } from "../../../support/diagnostic.ts";
import { packageRoot } from "../../../support/package-root.ts";
import { failOnFile } from "../../../support/read-file.ts";
import { decodeText } from "../../../support/text-file.ts";
import { messages } from "../messages.ts";
import type { FrontEndOptions, NumberMode } from "../options.ts";
import { parseFile } from "./parse.ts";
import { ModuleResolver, type Resolution } from "./resolve.ts";
import { ts } from "./syntax.ts";

/** The game and its packages, sdk/, crt0/, or std/ and types/. */
export type Origin = "user" | "sdk" | "runtime" | "standard";

export interface SourceFile {
  readonly origin: Origin;
  readonly absolutePath: string;
  /** As diagnostics show it. */
  readonly name: string;
  readonly numbers: NumberMode;
  /** Whether it came from a package, whose warnings are not the user's to mend. */
  readonly isPackaged: boolean;
}

const ORIGINS = new Map<string, Origin>([
  ["sdk", "sdk"],
  ["crt0", "runtime"],
  ["std", "standard"],
  ["types", "standard"],
]);

export const RUNTIME_ENTRY = join(packageRoot, "crt0", "runtime.ts");
const STANDARD_ENTRY = join(packageRoot, "std", "index.ts");
const GLOBAL_TYPES = join(packageRoot, "types", "gba", "index.d.ts");

/** As tsconfig.base.json has them, so that a build and an editor find the same faults. */
const COMPILER_OPTIONS: TypeScript.CompilerOptions = {
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.ESNext,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  moduleDetection: ts.ModuleDetectionKind.Force,
  noLib: true,
  types: [],
  strict: true,
  noImplicitReturns: true,
  experimentalDecorators: true,
  useDefineForClassFields: false,
  allowImportingTsExtensions: true,
  resolveJsonModule: true,
  noEmit: true,
};

const MOST_KEPT_FILES = 2000;
/** Parsing and binding depend on a file's path and text alone, so one process does neither twice. */
const keptFiles = new Map<string, TypeScript.SourceFile>();

/** Where the imports of those files lead, if they are gbats's own. */
const libraryLinks = new WeakMap<TypeScript.Node, Resolution>();

export class Sources {
  readonly program: TypeScript.Program;
  readonly checker: TypeScript.TypeChecker;
  readonly entry: TypeScript.SourceFile;
  readonly runtime: TypeScript.SourceFile;
  readonly standard: TypeScript.SourceFile;
  /** Absolute paths of the user's files that the build has read or tried to read. */
  readonly inputFiles = new Set<string>();
  private readonly files = new Map<string, SourceFile>();
  private readonly resolutions = new Map<TypeScript.Node, Resolution>();
  private readonly resolver: ModuleResolver;
  private readonly folder: string;
  private readonly options: FrontEndOptions;

  constructor(options: FrontEndOptions) {
    const entry = realPath(resolve(options.entry));
    if (!/\.ts$/i.test(entry)) {
      const { message, remedy } = messages.notTypeScript(basename(entry));
      fail(message, remedy);
    }
    this.options = options;
    this.folder = dirname(entry);
    this.resolver = new ModuleResolver(options.sources ?? new Map());
    const rootNames = [entry, RUNTIME_ENTRY, STANDARD_ENTRY, GLOBAL_TYPES].map(nameForTypeScript);
    this.describe(entry);
    this.program = ts.createProgram({ rootNames, options: COMPILER_OPTIONS, host: this.host() });
    this.checker = this.program.getTypeChecker();
    [this.entry, this.runtime, this.standard] = rootNames.map((name) => this.program.getSourceFile(name)!);
  }

  fileOf(node: TypeScript.Node): SourceFile {
    return this.files.get(node.getSourceFile().fileName)!;
  }

  isUser(node: TypeScript.Node): boolean {
    return this.fileOf(node).origin === "user";
  }

  userFiles(): TypeScript.SourceFile[] {
    return this.program.getSourceFiles().filter((source) => this.isUser(source));
  }

  /** What the path in an import or export statement leads to. */
  resolutionOf(specifier: TypeScript.Node): Resolution | undefined {
    return this.resolutions.get(specifier);
  }

  sourceAt(absolutePath: string): TypeScript.SourceFile | undefined {
    return this.program.getSourceFile(nameForTypeScript(absolutePath));
  }

  /** Every word of the assembly that the game imports. */
  assemblyNames(): Set<string> {
    const files = [...this.resolutions.values()].flatMap((found) =>
      found.kind === "assembly" ? [this.describe(found.path)] : [],
    );
    return new Set(
      files.flatMap((file) => (file.origin === "user" ? (this.read(file).match(/\.include|[\w$]+/g) ?? []) : [])),
    );
  }

  /** A file of sdk/, if the game imports it. */
  sdkFile(path: string): TypeScript.SourceFile | undefined {
    return this.sourceAt(join(packageRoot, "sdk", path));
  }

  locate(node: TypeScript.Node, position = node.getStart()): SourceLocation {
    const { line, character } = node.getSourceFile().getLineAndCharacterOfPosition(position);
    return { file: this.fileOf(node).name, line: line + 1, column: character + 1 };
  }

  /** Notes a file, which follows the rules of the one that `importer` describes unless its package has its own. */
  describe(absolutePath: string, importer?: SourceFile, packageNumbers?: NumberMode | "inherited"): SourceFile {
    const known = this.files.get(nameForTypeScript(absolutePath));
    if (known) return known;
    const inPackage = relative(packageRoot, absolutePath).split(sep);
    const origin = ORIGINS.get(inPackage[0]) ?? "user";
    const parts = origin === "user" ? relative(this.folder, absolutePath).split(sep) : ["gbats", ...inPackage];
    const ofGame = this.options.numbers ?? "integer";
    const numbers = packageNumbers === "inherited" ? ofGame : (packageNumbers ?? importer?.numbers ?? ofGame);
    const file: SourceFile = {
      origin,
      absolutePath,
      name: parts.join("/"),
      numbers: origin === "user" ? numbers : "integer",
      isPackaged: packageNumbers !== undefined || (importer?.isPackaged ?? false),
    };
    this.files.set(nameForTypeScript(absolutePath), file);
    return file;
  }

  read({ origin, absolutePath, name }: SourceFile): string {
    const virtual = this.options.sources?.get(absolutePath);
    if (virtual !== undefined) return decodeText(Buffer.from(virtual), name);
    if (origin === "user") this.inputFiles.add(absolutePath);
    try {
      return decodeText(readFileSync(absolutePath), name);
    } catch (error) {
      failOnFile(error, "read", name);
    }
  }

  private host(): TypeScript.CompilerHost {
    return {
      getSourceFile: (fileName, options) => this.parse(fileName, options),
      resolveModuleNameLiterals: (literals, importer) =>
        literals.map((literal) => ({ resolvedModule: this.link(literal, this.files.get(importer)!) })),
      fileExists: () => false,
      readFile: () => undefined,
      writeFile: () => {},
      getDefaultLibFileName: () => "",
      getCurrentDirectory: () => nameForTypeScript(this.folder),
      getCanonicalFileName: (name) => name,
      useCaseSensitiveFileNames: () => true,
      getNewLine: () => "\n",
      jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
    };
  }

  private link(literal: TypeScript.StringLiteralLike, importer: SourceFile): TypeScript.ResolvedModuleFull | undefined {
    const found =
      importer.origin === "user"
        ? this.resolver.resolve(literal.text, importer.absolutePath)
        : (libraryLinks.get(literal) ?? this.resolver.resolveOwn(literal.text, importer.absolutePath));
    if (importer.origin !== "user" && found.kind !== "failure") libraryLinks.set(literal, found);
    this.resolutions.set(literal, found);
    if (found.kind === "failure") return undefined;
    this.describe(found.path, importer, found.numbers);
    if (found.kind === "assembly") return undefined;
    const extension = { module: ts.Extension.Ts, types: ts.Extension.Dts, json: ts.Extension.Json }[found.kind];
    const resolvedUsingTsExtension = literal.text.endsWith(".ts");
    return { resolvedFileName: nameForTypeScript(found.path), extension, resolvedUsingTsExtension };
  }

  private parse(
    fileName: string,
    options: TypeScript.ScriptTarget | TypeScript.CreateSourceFileOptions,
  ): TypeScript.SourceFile {
    const file = this.files.get(fileName) ?? this.describe(resolve(fileName));
    const text = this.read(file);
    const kept = keptFiles.get(fileName);
    if (kept?.text === text) return kept;
    if (keptFiles.size >= MOST_KEPT_FILES) keptFiles.clear();
    const source = parseFile(fileName, text, options);
    keptFiles.set(fileName, source);
    return source;
  }
}

/** TypeScript knows a file by a path with forward slashes and an extension in lower case. */
function nameForTypeScript(path: string): string {
  return path.replaceAll(sep, "/").replace(/(\.d)?\.\w+$/i, (extension) => extension.toLowerCase());
}

function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return path;
  }
}
