import { dirname, extname, resolve } from "node:path";
import type { Compiled, CompileOptions } from "../compiler/compile.ts";
import { type DebugInfo, debugInfoOf } from "../emulator/debug-info.ts";
import type { Usage } from "../linker/image.ts";
import { type Diagnostic, fail, InputError } from "../support/diagnostic.ts";
import { type OutputFile, refuseToOverwrite, writeFilesWhole } from "../support/write-files.ts";
import { shortPath, withExtension } from "./paths.ts";
import { compileHere, compileOnTwoThreads } from "./load-compiler.ts";
import { readProfile } from "./profile-file.ts";
import { type Project, type ProjectOptions, resolveProject } from "./project.ts";
import { headerOf } from "./settings.ts";
import { webPageFiles } from "./web/files.ts";

/** An assembly listing is not named `.s`, which a game's own file of the same name may be. */
const EMIT_EXTENSIONS = { flow: ".flow", typed: ".typed", wat: ".wat", ir: ".ir", asm: ".asm", map: ".map" };

/** A ROM under one of these would replace source code, or the files that go beside it. */
const RESERVED_EXTENSIONS = [".ts", ".js", ".s", ".json", ".elf", ".sav", ...Object.values(EMIT_EXTENSIONS)];

export interface BuildOptions extends ProjectOptions {
  /** With `false`, nothing is written. */
  write?: boolean;
}

export interface Build {
  rom: Uint8Array;
  /** The bytes used of ROM, IWRAM and EWRAM. */
  usage: Usage;
  warnings: Diagnostic[];
  /** Absolute paths of the entry, then of the other sources, assets and config files. */
  inputFiles: string[];
  /** Absolute paths of what was written, the ROM first. */
  outputFiles: string[];
  /** For `Emulator.load`. Its contents may change between versions. */
  debugInfo: DebugInfo;
  /** @internal */
  floats: Compiled["floats"];
}

/** Does what `gbats build` does. Throws an `InputError` for a fault in the game's files or in the options. */
export async function build({ write = true, ...options }: BuildOptions = {}): Promise<Build> {
  return buildProject(resolveProject(options), { write });
}

interface Manner extends Pick<CompileOptions, "sources" | "quick" | "kept" | "checkpoint"> {
  write: boolean;
  /** The process will make no other. */
  isOnlyBuild?: boolean;
}

/** @internal */
export async function buildProject(
  { entry, settings, configFiles, warnings }: Project,
  { write, isOnlyBuild, ...passedOn }: Manner,
): Promise<Build> {
  const {
    code,
    numbers,
    unchecked,
    multiboot,
    waitStates,
    stackSize,
    heapSize,
    emit = [],
    outFile = withExtension(entry, ".gba"),
  } = settings;
  const knownInputs = [entry, ...configFiles, ...(settings.profile ? [settings.profile] : [])];
  if (write) checkOutputName(outFile, knownInputs);
  const profile = settings.profile === undefined ? undefined : readProfile(settings.profile);

  const fromHere = (diagnostics: readonly Diagnostic[]) => diagnostics.map((one) => relocate(one, dirname(entry)));
  let compiled;
  try {
    const header = headerOf(settings);
    const options = {
      entry,
      code,
      numbers,
      unchecked,
      multiboot,
      waitStates,
      stackSize,
      heapSize,
      profile,
      header,
      ...passedOn,
    };
    const prints = emit.filter((kind) => kind === "flow" || kind === "typed");
    compiled = await (isOnlyBuild ? compileOnTwoThreads(options, prints) : compileHere(options));
  } catch (error) {
    throw error instanceof InputError ? new InputError(fromHere(error.diagnostics)) : error;
  }

  const { image } = compiled;
  const inputFiles = [...new Set([...knownInputs, ...compiled.inputFiles])];
  const outputs: OutputFile[] = [];
  if (write) {
    outputs.push({ path: outFile, content: image.rom }, { path: withExtension(outFile, ".elf"), content: image.elf });
    for (const kind of new Set(emit)) {
      outputs.push({ path: withExtension(outFile, EMIT_EXTENSIONS[kind]), content: compiled.emit(kind) });
    }
    if (settings.web !== undefined) outputs.push(...webPageFiles(settings.web, image.rom, outFile, settings));
    refuseToOverwrite(
      outputs.map(({ path }) => shortPath(path)),
      inputFiles,
    );
    // The ROM takes its name last, so that whoever watches it finds the matching ELF.
    writeFilesWhole(outputs.toReversed());
  }
  return {
    rom: image.rom,
    usage: image.usage,
    warnings: [...warnings, ...fromHere(compiled.warnings)],
    inputFiles,
    floats: compiled.floats,
    outputFiles: outputs.map(({ path }) => path),
    debugInfo: debugInfoOf(image),
  };
}

function checkOutputName(outFile: string, inputs: string[]): void {
  refuseToOverwrite([shortPath(outFile)], inputs);
  const extension = extname(outFile).toLowerCase();
  if (RESERVED_EXTENSIONS.includes(extension)) {
    const remedy = `Name it ${shortPath(withExtension(outFile, ".gba"))}; the ELF is written beside it.`;
    fail(`a ROM's name cannot end in ${extension}`, remedy);
  }
}

/** The compiler names files from the entry's folder; a terminal's links need them from the current one. */
export function relocate(diagnostic: Diagnostic, folder: string): Diagnostic {
  if (!diagnostic.location) return diagnostic;
  const { file, line, column } = diagnostic.location;
  const path = resolve(folder, file);
  return { ...diagnostic, path, location: { file: shortPath(path, file), line, column } };
}
