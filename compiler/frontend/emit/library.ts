// Loads the parts of AssemblyScript's library that std/assembly/ uses: floating-point maths, and numbers to and from text.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as as from "assemblyscript";
import { packageRoot } from "../../../support/package-root.ts";
import { ASSEMBLYSCRIPT_LIBRARY } from "../sources/resolve.ts";
import { LazyParser } from "./lazy-parser.ts";

/** AssemblyScript cannot start without the classes in these. */
const ALWAYS = ["builtins", "object", "arraybuffer", "string", "memory", "number"];
const WHEN_USED = ["uri", "polyfills", "staticarray", "text"];
const OUR_FOLDER = join(packageRoot, "std", "assembly");

/** Compiling does not change a tree, so one process parses each file once. */
const parsed = new Map<string, as.Source>();

/** With `isUsed`, the program calls a function of std/assembly/. */
export function librarySources(isUsed: boolean): as.Source[] {
  const sources = new Map<string, as.Source>();
  const load = (name: string): void => {
    if (sources.has(name)) return;
    const source = parse(name, isUsed);
    sources.set(name, source);
    for (const statement of source.statements) {
      const isLink = statement instanceof as.ImportStatement || statement instanceof as.ExportStatement;
      if (isLink && statement.internalPath) load(statement.internalPath.slice(as.LIBRARY_PREFIX.length));
    }
  };
  (isUsed ? ["math", ...ALWAYS, ...WHEN_USED] : ALWAYS).forEach(load);
  return [...sources.values()];
}

function parse(name: string, isUsed: boolean): as.Source {
  // Our math.ts goes at the end of its file of that name, to reach the variables there.
  const folders =
    name === "text" ? [OUR_FOLDER] : [ASSEMBLYSCRIPT_LIBRARY, ...(name === "math" && isUsed ? [OUR_FOLDER] : [])];
  const paths = folders.map((folder) => join(folder, `${name}.ts`));
  let source = parsed.get(paths.join());
  if (!source) {
    const parser = new LazyParser();
    const text = paths.map((path) => readFileSync(path, "utf8")).join("");
    parser.parseFile(text, `${as.LIBRARY_PREFIX}${name}.ts`, false);
    parsed.set(paths.join(), (source = parser.sources[0]));
  }
  return source;
}
