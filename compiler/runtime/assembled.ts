// Assembles crt0/*.s. That would add a fifth of a second to every build, so `npm run build` stores the result in dist/.
import { createHash } from "node:crypto";
import { existsSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Chunk } from "../../linker/chunk.ts";
import { packageRoot } from "../../support/package-root.ts";
import { assemble } from "../asm/assemble.ts";

const FOLDER = join(packageRoot, "crt0");
const PRELUDE = "prelude.s";

type StoredChunk = Omit<Chunk, "bytes"> & { bytes?: string };

export function readRuntimeFile(name: string): string {
  return readFileSync(join(FOLDER, name), "utf8").replaceAll("\r", "");
}

export function assembledRuntime(multiboot: boolean): Chunk[] {
  const sources = readSources();
  const path = storePath(sources);
  if (multiboot || !existsSync(path)) return assembleSources(sources, multiboot);
  const stored = JSON.parse(readFileSync(path, "utf8")) as StoredChunk[];
  return stored.map(({ bytes, ...chunk }) =>
    bytes === undefined ? chunk : { ...chunk, bytes: Buffer.from(bytes, "base64") },
  );
}

export function storeAssembledRuntime(): void {
  const sources = readSources();
  const stored = assembleSources(sources, false).map((chunk): StoredChunk => ({
    ...chunk,
    bytes: chunk.bytes && Buffer.from(chunk.bytes).toString("base64"),
  }));
  writeFileSync(storePath(sources), JSON.stringify(stored));
}

/** Each file's name and text, the prelude included. */
function readSources(): [string, string][] {
  const prelude = readRuntimeFile(PRELUDE);
  const names = readdirSync(FOLDER).filter((name) => name.endsWith(".s") && name !== PRELUDE);
  return names.sort().map((name) => [`crt0/${name}`, prelude + readRuntimeFile(name)]);
}

/** Named after the sources, so that a change to one is never hidden by what was stored. */
function storePath(sources: [string, string][]): string {
  const hash = createHash("sha256").update(sources.join()).digest("hex");
  return join(packageRoot, "dist", `crt0-${hash.slice(0, 16)}.json`);
}

function assembleSources(sources: [string, string][], multiboot: boolean): Chunk[] {
  const constants = { MULTIBOOT: Number(multiboot) };
  return sources.flatMap(([file, text]) => assemble(text, file, { constants, library: true }));
}
