// Loads the parts of AssemblyScript's library that std/assembly/ uses: floating-point maths, and numbers to and from text.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as as from "assemblyscript";
import { packageRoot } from "../../../support/package-root.ts";
import { ASSEMBLYSCRIPT_LIBRARY } from "../sources/resolve.ts";
import { LazyParser } from "./lazy-parser.ts";

/** AssemblyScript cannot start without the classes in these. */
const ALWAYS = ["builtins", "object", "arraybuffer", "string", "memory", "number"];
const WHEN_USED = ["math", "uri", "polyfills", "staticarray"];
const OUR_FOLDER = join(packageRoot, "std", "assembly");

/** With `isUsed`, the program calls a function of std/assembly/. */
export function loadLibrary(program: as.Program, isUsed: boolean): void {
  const loaded = new Set<string>();
  const load = (name: string, text = readFileSync(join(ASSEMBLYSCRIPT_LIBRARY, `${name}.ts`), "utf8")): void => {
    loaded.add(name);
    const parser = new LazyParser(program.diagnostics);
    parser.parseFile(text, `${as.LIBRARY_PREFIX}${name}.ts`, false);
    const [source] = parser.sources;
    program.sources.push(source);
    for (const statement of source.statements) {
      const path =
        statement instanceof as.ImportStatement || statement instanceof as.ExportStatement
          ? statement.internalPath?.slice(as.LIBRARY_PREFIX.length)
          : undefined;
      if (path && !loaded.has(path)) load(path);
    }
  };
  const ours = (name: string): string => readFileSync(join(OUR_FOLDER, `${name}.ts`), "utf8");
  // Ours goes at the end of its file of the same name, to reach the variables there.
  if (isUsed) load("math", readFileSync(join(ASSEMBLYSCRIPT_LIBRARY, "math.ts"), "utf8") + ours("math"));
  for (const name of [...ALWAYS, ...(isUsed ? WHEN_USED : [])]) if (!loaded.has(name)) load(name);
  if (isUsed) load("text", ours("text"));
}
