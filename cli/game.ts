// What the commands share: getting a ROM from their arguments, and playing it without a window.
import { existsSync, statSync } from "node:fs";
import { basename } from "node:path";
import type { DebugInfo } from "../emulator/debug-info.ts";
import type { Emulator, RunOptions, Stop } from "../emulator/emulator.ts";
import { type KeyHold, parseKeyScript } from "../emulator/keys.ts";
import { fail } from "../support/diagnostic.ts";
import { readInputFile } from "../support/read-file.ts";
import { decodeText } from "../support/text-file.ts";
import { type Build, buildProject } from "./build.ts";
import { isSourceFile, resolvePath, shortPath } from "./paths.ts";
import { type Project, type ProjectOptions, resolveProject } from "./project.ts";
import { crashReport, printDiagnostics } from "./report.ts";
import { count, formatNumber, painterFor, printError, progress } from "./terminal.ts";

const MIN_ROM_BYTES = 0xc0;
const MAX_ROM_BYTES = 32 * 1024 * 1024;
const FRAMES_PER_PROGRESS_LINE = 120;

export interface Game {
  rom: Uint8Array;
  /** The entry or the ROM comes first. */
  inputFiles: string[];
  debugInfo?: DebugInfo;
}

/** The flags that script a run. */
export interface PlayFlags {
  frames: number;
  until?: string;
  keys?: string;
  keysFile?: string;
  save?: string;
}

/** Builds with a progress line, and prints the warnings. */
export async function buildAloud(
  project: Project,
  options: Parameters<typeof buildProject>[1],
  shownFile = project.entry,
): Promise<Build> {
  progress(`Building ${shortPath(shownFile)}…`);
  const build = await buildProject(project, options);
  printDiagnostics(build.warnings);
  progress();
  return build;
}

/** Whether a command's argument is a finished ROM, not something to build. */
export function isRomFile(argument: string | undefined): argument is string {
  if (argument === undefined || isSourceFile(argument)) return false;
  const path = resolvePath(argument);
  return !existsSync(path) || !statSync(path).isDirectory();
}

export function readRom(argument: string): Game {
  const path = resolvePath(argument);
  const rom = readInputFile(shortPath(path));
  const isElf = rom[0] === 0x7f && rom[1] === 0x45;
  // Every ROM starts with an ARM branch.
  if (rom.length < MIN_ROM_BYTES || rom.length > MAX_ROM_BYTES || rom[3] !== 0xea) {
    fail(
      `${basename(path)} is not a Game Boy Advance ROM`,
      isElf ? "It is an ELF: run the .gba file beside it." : "Name a .gba file, or a game's .ts file.",
    );
  }
  return { rom, inputFiles: [path] };
}

/** Reads a ROM, or builds one without writing it. */
export async function loadGame(argument: string | undefined, options: ProjectOptions): Promise<Game> {
  if (isRomFile(argument)) return readRom(argument);
  return buildAloud(resolveProject({ ...options, entry: argument }), { write: false });
}

export function keyScriptOf({ keys = "", keysFile }: PlayFlags): KeyHold[] {
  const path = keysFile === undefined ? undefined : shortPath(resolvePath(keysFile));
  return [...parseKeyScript(keys), ...(path ? parseKeyScript(decodeText(readInputFile(path), path)) : [])];
}

/** The save file's contents; nothing if there is none yet. */
export function saveDataOf({ save }: PlayFlags): Uint8Array | undefined {
  return save !== undefined && existsSync(resolvePath(save)) ? readInputFile(resolvePath(save)) : undefined;
}

/** `Emulator.run` with a progress line. */
export function play(emulator: Emulator, options: RunOptions): Stop {
  let stop: Stop = "frames";
  for (let done = 0; done < options.frames && stop === "frames"; done += FRAMES_PER_PROGRESS_LINE) {
    progress(`Frame ${formatNumber(done)} of ${formatNumber(options.frames)}`);
    stop = emulator.run({ ...options, frames: Math.min(FRAMES_PER_PROGRESS_LINE, options.frames - done) });
  }
  progress();
  return stop;
}

/** Says what went wrong in a run and sets the exit status, or returns true if nothing did. */
export function printOutcome(emulator: Emulator, stop: Stop, { until, frames }: PlayFlags): boolean {
  const paint = painterFor(process.stderr);
  const report = crashReport(emulator, paint);
  if (until !== undefined && stop === "frames") {
    report.push(`${paint("red", "error")}: the game did not log "${until}" in ${count(frames, "frame")}`);
  }
  if (report.length === 0) return true;
  printError(report.join("\n"));
  process.exitCode = 1;
  return false;
}
