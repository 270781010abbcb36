// All of a build that comes after `translate`. Nothing here loads TypeScript.
import { readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import type { Chunk } from "../linker/chunk.ts";
import type { Image } from "../linker/image.ts";
import { saveKindWarnings } from "../linker/save-kind.ts";
import { assemble } from "./asm/assemble.ts";
import { compileProgram } from "./back-end.ts";
import { emitProgram } from "./frontend/emit/index.ts";
import { librarySources } from "./frontend/emit/library.ts";
import { wasmText } from "./frontend/emit/wasm-text.ts";
import type { FrontEndOptions } from "./frontend/options.ts";
import type { Translation } from "./frontend/translation.ts";
import type { BackEndOptions } from "./options.ts";

export type CompileOptions = FrontEndOptions & BackEndOptions;

export interface Completed extends Pick<Translation, "warnings" | "inputFiles" | "floats"> {
  image: Image;
  emit(kind: "wat" | "ir" | "asm" | "map"): string;
}

/** Does the part of `complete` that is the same for every game, for a thread that has to wait for `translate`. */
export function prepare(): void {
  librarySources(true);
}

/** Throws an `InputError` for a fault in the user's files. */
export function complete(
  { written, assemblyFiles, warnings, floats, ...read }: Translation,
  options: CompileOptions,
): Completed {
  const folder = dirname(resolve(options.entry));
  const inputFiles = [...read.inputFiles];
  const program = emitProgram(written, options.entry);
  const { image, emit } = compileProgram(program, options, assembleImports(assemblyFiles, folder, inputFiles), folder);
  return {
    image,
    warnings: [...warnings, ...saveKindWarnings(image, options.header)],
    inputFiles,
    floats,
    emit: (kind) => (kind === "wat" ? wasmText(program.wasm) : emit(kind)),
  };
}

/** Adds what the assembly files include to `inputFiles`. */
function assembleImports(files: Translation["assemblyFiles"], folder: string, inputFiles: string[]): Chunk[] {
  const readFile = (path: string): Uint8Array | undefined => {
    inputFiles.push(resolve(folder, path));
    try {
      return readFileSync(resolve(folder, path));
    } catch {
      return undefined;
    }
  };
  return files.flatMap(({ text, file, library }) => assemble(text, file, { library, readFile }));
}
