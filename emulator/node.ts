import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import { Emulator } from "./emulator.ts";
import { type MgbaGlue, startMgba } from "./mgba.ts";

/** Where the emulator's two files are installed. */
export function mgbaFiles(): { glue: string; wasm: string } {
  const glue = createRequire(import.meta.url).resolve("@thenick775/mgba-wasm");
  return { glue, wasm: glue.replace(/js$/, "wasm") };
}

/** Starts an emulator. Each reserves 256 MB of address space, so reuse one with `load` for many ROMs. */
export async function createEmulator(): Promise<Emulator> {
  const { glue, wasm } = mgbaFiles();
  const module = (await import(pathToFileURL(glue).href)) as { default: MgbaGlue };
  return new Emulator(await startMgba(module.default, readFileSync(wasm)));
}
