// Builds source text in this process, and runs it.
import { join } from "node:path";
import { compile, type CompileOptions } from "../../compiler/compile.ts";
import { debugInfoOf } from "../../emulator/debug-info.ts";
import { InputError } from "../../support/diagnostic.ts";
import { type Files, temporaryFolder } from "./folders.ts";
import { type PlayOptions, runRom } from "./run.ts";

/** The text of main.ts, or several files among which it is. */
export type Source = string | Files;

export type SourceOptions = Omit<CompileOptions, "entry">;

export async function buildSource(source: Source, options: SourceOptions = {}) {
  const folder = temporaryFolder(typeof source === "string" ? { "main.ts": source } : source);
  return compile({ skipsTypeCheck: true, ...options, entry: join(folder, "main.ts") });
}

/** Builds a program and runs it as `runRom` does, in strict mode unless told otherwise. */
export async function runSource(source: Source, options: SourceOptions & PlayOptions = {}) {
  const build = await buildSource(source, options);
  return { ...runRom(build.image.rom, { strict: true, debugInfo: debugInfoOf(build.image), ...options }), build };
}

/** The message of a build that must fail: `main.ts:LINE:COLUMN: error: cause`, and the remedy on the next line. */
export async function buildError(source: Source, options: SourceOptions = {}): Promise<string> {
  try {
    await buildSource(source, options);
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
  throw new Error("the build should have failed");
}
