// Loads AssemblyScript's library and applies std/. A file there changes the library's file of the same name: each of
// its functions and class members replaces the one with the same name, or is added. Other files there add globals.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import * as as from "assemblyscript";
import { packageRoot } from "../../../support/package-root.ts";
import type { Context } from "../context.ts";
import { LazyParser } from "./lazy-parser.ts";

/** The files whose exports are globals. The others need a JavaScript host, threads or reference types. */
const GLOBAL_FILES = [
  "builtins",
  "object",
  "arraybuffer",
  "string",
  "array",
  "staticarray",
  "typedarray",
  "dataview",
  "map",
  "set",
  "function",
  "number",
  "math",
  "error",
  "symbol",
  "uri",
  "memory",
  "rt",
  "diagnostics",
  "polyfills",
  "compat",
];

const OUR_FOLDER = join(packageRoot, "std");

export class StandardLibrary {
  private readonly folder = join(
    dirname(createRequire(import.meta.url).resolve("assemblyscript/package.json")),
    "std/assembly",
  );
  private readonly loaded = new Set<string>();
  private readonly context: Context;
  private readonly program: as.Program;

  constructor(program: as.Program, context: Context) {
    this.program = program;
    this.context = context;
    for (const name of GLOBAL_FILES) this.load(name);
    for (const file of readdirSync(OUR_FOLDER).sort()) if (file.endsWith(".ts")) this.load(file.slice(0, -3));
  }

  /** Loads a file such as "util/hash", and returns whether the library has it. */
  load(name: string): boolean {
    if (this.loaded.has(name)) return true;
    const paths = [this.folder, OUR_FOLDER].map((folder) => join(folder, `${name}.ts`)).filter((at) => existsSync(at));
    if (paths.length === 0) return false;
    this.loaded.add(name);
    // Ours has nothing in common with the library's console, which calls the host.
    const [source, changes] = (name === "console" ? paths.slice(1) : paths).map((path) => this.parse(name, path));
    if (changes) merge(source.statements, changes.statements);
    this.program.sources.push(source);
    for (const statement of source.statements) {
      const linksFile = statement instanceof as.ImportStatement || statement instanceof as.ExportStatement;
      if (linksFile && statement.internalPath) this.load(statement.internalPath.slice(as.LIBRARY_PREFIX.length));
    }
    return true;
  }

  private parse(name: string, absolutePath: string): as.Source {
    const internalPath = as.LIBRARY_PREFIX + name;
    const parser = new LazyParser(this.program.diagnostics);
    parser.parseFile(readFileSync(absolutePath, "utf8"), `${internalPath}.ts`, false);
    const [source] = parser.sources;
    this.context.sources.add(source, { origin: "standard", absolutePath, name: `std/${name}.ts`, internalPath });
    return source;
  }
}

function merge(declarations: as.Statement[], changes: readonly as.Statement[]): void {
  for (const change of changes) {
    const index = declarations.findIndex((declaration) => isSameMember(declaration, change));
    const original = declarations[index];
    const hasMembers = (node: as.Node) =>
      node instanceof as.ClassDeclaration || node instanceof as.NamespaceDeclaration;
    if (index < 0) declarations.push(change);
    else if (hasMembers(original) && hasMembers(change)) merge(original.members, change.members);
    else declarations[index] = change;
  }
}

function isSameMember(first: as.Statement, second: as.Statement): boolean {
  if (!(first instanceof as.DeclarationStatement && second instanceof as.DeclarationStatement)) return false;
  const distinguishing = as.CommonFlags.Static | as.CommonFlags.Get | as.CommonFlags.Set;
  return first.name.text === second.name.text && ((first.flags ^ second.flags) & distinguishing) === 0;
}
