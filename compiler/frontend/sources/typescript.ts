// Loads TypeScript's compiler, with the bytecode that V8 made of it in an earlier process if that has been stored.
import { isAscii } from "node:buffer";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { cachedDataVersionTag } from "node:v8";
import { Script } from "node:vm";
import type * as TypeScript from "typescript";
import { InputError } from "../../../support/diagnostic.ts";
import { packageRoot } from "../../../support/package-root.ts";
import { writeFilesWhole } from "../../../support/write-files.ts";

const filename = createRequire(import.meta.url).resolve("typescript");
const requireThere = createRequire(filename);
const { version } = requireThere("typescript/package.json") as { version: string };

/** The tag stands for V8's version and flags, and the CPU's features. */
const STORE = join(packageRoot, "dist", `typescript-${version}-${cachedDataVersionTag()}.v8`);

function readStore(): Buffer | undefined {
  try {
    return readFileSync(STORE);
  } catch {
    return undefined;
  }
}

const [opening, closing] = ["(function (module, require, __filename, __dirname) {", "\n})"];
const source = Buffer.concat([Buffer.from(opening), readFileSync(filename), Buffer.from(closing)]);
const script = new Script(source.toString(isAscii(source) ? "latin1" : "utf8"), { filename, cachedData: readStore() });
const loaded = { exports: {} as typeof TypeScript };
(script.runInThisContext() as (...args: unknown[]) => void)(loaded, requireThere, filename, dirname(filename));

// Its exports are getters, which a copy turns into plain properties.
export const ts = { ...loaded.exports };

/** Best called after a build, when V8 has compiled all that one needs. */
export function storeBytecode(): void {
  if (script.cachedDataRejected === false) return;
  try {
    writeFilesWhole([{ path: STORE, content: script.createCachedData() }]);
  } catch (error) {
    // gbats may be installed where it cannot write.
    if (!(error instanceof InputError)) throw error;
  }
}
