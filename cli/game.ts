// What the commands share: getting a ROM from their arguments, and playing it without a window.
import { existsSync, statSync } from "node:fs";
import { basename } from "node:path";
import type { DebugInfo } from "../emulator/debug-info.ts";
import type { Emulator, LoadOptions, Stop } from "../emulator/emulator.ts";
import { type KeyHold, parseKeyScript } from "../emulator/keys.ts";
import { isPlayText, parsePlay, type Play } from "../emulator/play.ts";
import { Tape } from "../emulator/tape.ts";
import { fail } from "../support/diagnostic.ts";
import { readInputFile } from "../support/read-file.ts";
import { decodeText } from "../support/text-file.ts";
import { type Build, buildProject } from "./build.ts";
import { DEFAULT_FRAMES } from "./flags.ts";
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
  /** Without it, `DEFAULT_FRAMES` or the whole of a saved play. */
  frames?: number;
  until?: string;
  keys?: string;
  keysFile?: string;
  save?: string;
}

/** Keys by frame, or a saved play. */
export type KeyScript = KeyHold[] | Play;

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
  return buildAloud(resolveProject({ ...options, entry: argument }), { write: false, isOnlyBuild: true });
}

export function readKeyScript(path: string): KeyScript {
  const name = shortPath(path);
  const text = decodeText(readInputFile(name), name);
  return isPlayText(text) ? parsePlay(text, name) : parseKeyScript(text, name);
}

export function keyScriptOf({ keys, keysFile }: PlayFlags): KeyScript {
  const script = keysFile === undefined ? [] : readKeyScript(resolvePath(keysFile));
  if (Array.isArray(script)) return [...parseKeyScript(keys ?? ""), ...script];
  if (keys !== undefined) fail("--keys cannot be added to a saved play", `Write the keys in ${keysFile}.`);
  return script;
}

/** Switches the console on, with the save file if there is one yet, or else with a saved play's own save. */
export function boot(emulator: Emulator, game: Game, script: KeyScript, flags: PlayFlags, options?: LoadOptions): void {
  const path = flags.save === undefined ? undefined : resolvePath(flags.save);
  const save = path && existsSync(path) ? readInputFile(path) : Array.isArray(script) ? undefined : script.save;
  emulator.load(game.rom, { ...options, save, debugInfo: game.debugInfo });
}

/** Runs the game that `boot` has started, with a progress line. */
export function play(emulator: Emulator, script: KeyScript, flags: PlayFlags): Stop {
  const tape = Array.isArray(script) ? undefined : new Tape(emulator, script);
  const { until, frames = tape ? Infinity : DEFAULT_FRAMES } = flags;
  let stop: Stop = "frames";
  for (let done = 0; done < frames && stop === "frames"; done++) {
    if (tape && !tape.isReplaying) {
      if (flags.frames === undefined) break;
      tape.stop();
      emulator.setKeys(0);
    }
    if (done % FRAMES_PER_PROGRESS_LINE === 0) {
      progress(`Frame ${formatNumber(done)}${frames < Infinity ? ` of ${formatNumber(frames)}` : ""}`);
    }
    stop = emulator.run({ frames: 1, until, keys: Array.isArray(script) ? script : undefined });
  }
  progress();
  return stop;
}

/** Says what went wrong in a run and sets the exit status, or returns true if nothing did. */
export function printOutcome(emulator: Emulator, stop: Stop, { until }: PlayFlags): boolean {
  const paint = painterFor(process.stderr);
  const report = crashReport(emulator, paint);
  if (until !== undefined && stop === "frames") {
    report.push(`${paint("red", "error")}: the game did not log "${until}" in ${count(emulator.frame, "frame")}`);
  }
  if (report.length === 0) return true;
  printError(report.join("\n"));
  process.exitCode = 1;
  return false;
}
