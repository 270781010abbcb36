// Finds the file that an import names.
import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { createRequire, isBuiltin } from "node:module";
import { basename, dirname, extname, isAbsolute, join, resolve } from "node:path";
import { parse as parseJson } from "jsonc-parser";
import { packageRoot } from "../../../support/package-root.ts";
import { decodeText } from "../../../support/text-file.ts";
import { messages, type Problem } from "../messages.ts";
import type { NumberMode } from "../options.ts";

export const SDK_ENTRY = join(packageRoot, "sdk", "index.ts");
const OWN_MODULES = new Map([
  ["gbats", SDK_ENTRY],
  ["gbats/test", join(packageRoot, "sdk", "test", "index.ts")],
]);

/** The folder of AssemblyScript's own library. */
export const ASSEMBLYSCRIPT_LIBRARY = join(
  dirname(createRequire(import.meta.url).resolve("assemblyscript/package.json")),
  "std/assembly",
);

export type Resolution =
  | {
      readonly kind: "module" | "types" | "json" | "assembly";
      readonly path: string;
      /** Present for the entry of a package. */
      readonly numbers?: NumberMode | "inherited";
    }
  | { readonly kind: "failure"; readonly problem: Problem };

/** Resolves imports as tsc does, except that letter case must match on every system. */
export class ModuleResolver {
  private readonly listings = new Map<string, string[]>();
  private readonly resolved = new Map<string, Resolution>();
  private readonly virtualFiles: ReadonlyMap<string, string>;

  constructor(virtualFiles: ReadonlyMap<string, string>) {
    this.virtualFiles = virtualFiles;
  }

  resolve(specifier: string, importer: string): Resolution {
    const own = OWN_MODULES.get(specifier);
    if (own) return { kind: "module", path: own };
    const path = specifier.replaceAll("\\", "/");
    if (isAbsolute(path)) return this.resolveFile(specifier, dirname(path), basename(path));
    if (/^\.\.?(\/|$)/.test(path)) return this.resolveFile(specifier, dirname(importer), path);
    return this.resolvePackage(specifier, importer);
  }

  /** gbats's own files name each other exactly, and leave out `.ts`. */
  resolveOwn(specifier: string, importer: string): Resolution {
    const path = join(dirname(importer), `${specifier}.ts`);
    return existsSync(path) ? { kind: "module", path } : this.resolve(specifier, importer);
  }

  /** Many files of one folder ask for the same. */
  private resolveFile(specifier: string, folder: string, path: string): Resolution {
    const key = `${folder}\0${path}\0${specifier}`;
    if (!this.resolved.has(key)) this.resolved.set(key, this.findFile(specifier, folder, path));
    return this.resolved.get(key)!;
  }

  private findFile(specifier: string, folder: string, path: string): Resolution {
    const stem = path.replace(/\.[jt]s$/i, "");
    const candidates = [`${stem}.ts`, `${path}/index.ts`, `${stem}.d.ts`, path];
    let misspelling: string | undefined;
    for (const candidate of candidates) {
      if (this.virtualFiles.has(resolve(folder, candidate))) {
        return { kind: "module", path: resolve(folder, candidate) };
      }
      const actual = this.spellingOnDisk(folder, candidate);
      if (actual === undefined) continue;
      if (lowerExtension(actual) === lowerExtension(candidate)) return classify(specifier, resolve(folder, actual));
      misspelling ??= actual;
    }
    return failure(misspelling ? messages.wrongCase(specifier, misspelling) : messages.fileNotFound(specifier));
  }

  /** The relative path of an existing file that matches `path` apart from letter case. */
  private spellingOnDisk(folder: string, path: string): string | undefined {
    const parts: string[] = [];
    for (const part of path.split("/")) {
      const names = ["", ".", ".."].includes(part) ? [part] : this.list(join(folder, ...parts));
      const fold = (name: string) => name.normalize().toLowerCase();
      const match = names.includes(part) ? part : names.find((name) => fold(name) === fold(part));
      if (match === undefined) return undefined;
      parts.push(match);
    }
    return statSync(join(folder, ...parts), { throwIfNoEntry: false })?.isFile() ? parts.join("/") : undefined;
  }

  private list(folder: string): string[] {
    let names = this.listings.get(folder);
    if (!names) {
      try {
        names = readdirSync(folder);
      } catch {
        names = [];
      }
      this.listings.set(folder, names);
    }
    return names;
  }

  private resolvePackage(specifier: string, importer: string): Resolution {
    const parts = specifier.split("/");
    const name = parts.splice(0, specifier.startsWith("@") ? 2 : 1).join("/");
    for (let folder = dirname(importer); name !== ""; folder = dirname(folder)) {
      const root = join(folder, "node_modules", name);
      if (this.list(root).length > 0) {
        for (const path of entryPoints(root, parts.join("/"))) {
          const found = this.resolveFile(specifier, root, path);
          if (found.kind !== "failure" && found.kind !== "types") return { ...found, numbers: numbersOf(root) };
        }
        return failure(messages.packageWithoutSource(specifier));
      }
      if (dirname(folder) === folder) break;
    }
    // Packages written for AssemblyScript import parts of its library by bare names such as "util/hash".
    const part = /^(?:~lib\/)?((?:util|rt|shared)\/[\w-]+)$/.exec(specifier)?.[1];
    const inLibrary = part && join(ASSEMBLYSCRIPT_LIBRARY, `${part}.ts`);
    if (inLibrary && existsSync(inLibrary)) return { kind: "module", path: inLibrary, numbers: "integer" };
    const ofNode = isBuiltin(specifier) || specifier.startsWith("node:");
    return failure(ofNode ? messages.nodeModule(specifier) : messages.packageNotFound(specifier));
  }
}

/** Where a package may keep the source of `subpath`, by npm's and AssemblyScript's conventions. */
function entryPoints(root: string, subpath: string): string[] {
  const manifest = readJson(join(root, "package.json"));
  const exported = field(manifest, "exports");
  if (subpath !== "") return [...strings(field(exported, `./${subpath}`)), subpath, `assembly/${subpath}`];
  const isSubpathMap = Object.keys(exported ?? {}).some((key) => key.startsWith("."));
  const main = isSubpathMap ? field(exported, ".") : exported;
  return strings([field(manifest, "ascMain"), main, "assembly/index", field(manifest, "main"), "index"]);
}

/** A package follows its own asconfig.json, or AssemblyScript's rule if it is written for that, or else the game. */
function numbersOf(root: string): NumberMode | "inherited" {
  const config = readJson(join(root, "asconfig.json"));
  if (config) return field(field(config, "options"), "numbers") === "javascript" ? "javascript" : "integer";
  const isForAssemblyScript =
    field(readJson(join(root, "package.json")), "ascMain") || existsSync(join(root, "assembly"));
  return isForAssemblyScript ? "integer" : "inherited";
}

function readJson(file: string): unknown {
  const exists = statSync(file, { throwIfNoEntry: false })?.isFile();
  return exists ? parseJson(decodeText(readFileSync(file), file)) : undefined;
}

function field(value: unknown, name: string): unknown {
  return typeof value === "object" && value !== null ? Reflect.get(value, name) : undefined;
}

/** The strings anywhere in a JSON value, in order. */
function strings(value: unknown): string[] {
  if (typeof value === "string") return [value];
  return typeof value === "object" && value !== null ? Object.values(value).flatMap(strings) : [];
}

function classify(specifier: string, path: string): Resolution {
  const extension = extname(path).toLowerCase();
  if (extension === ".s") return { kind: "assembly", path: realpathSync.native(path) };
  if (extension === ".json") return { kind: "json", path: realpathSync.native(path) };
  if (extension !== ".ts") return failure(messages.notAModule(specifier));
  return { kind: /\.d\.ts$/i.test(path) ? "types" : "module", path: realpathSync.native(path) };
}

/** macOS may store an accented name decomposed, so names are compared in one normal form. */
function lowerExtension(path: string): string {
  return path.normalize().replace(/\.\w+$/, (extension) => extension.toLowerCase());
}

function failure(problem: Problem): Resolution {
  return { kind: "failure", problem };
}
