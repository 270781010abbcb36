import { existsSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { CYCLES_PER_FRAME, CYCLES_PER_SECOND } from "../../emulator/emulator.ts";
import { HeapWatcher } from "../../emulator/heap.ts";
import { createEmulator } from "../../emulator/node.ts";
import { byFunction, byLine, feedbackOf, type Sample, samplesOf } from "../../emulator/profile-summary.ts";
import { Profiler } from "../../emulator/profiler.ts";
import { fail } from "../../support/diagnostic.ts";
import { refuseToOverwrite, writeFilesWhole } from "../../support/write-files.ts";
import type { Build } from "../build.ts";
import { buildOptionsOf, DEFAULT_TOP_ROWS } from "../flags.ts";
import {
  boot,
  buildAloud,
  isRomFile,
  type KeyScript,
  keyScriptOf,
  play,
  type PlayFlags,
  printOutcome,
} from "../game.ts";
import { resolvePath, shortPath } from "../paths.ts";
import { profileText } from "../profile-file.ts";
import { PROFILE_NAME, type ProjectOptions, resolveProject } from "../project.ts";
import { sourceLine } from "../report.ts";
import { count, formatNumber, formatPercent, painterFor, print, printable } from "../terminal.ts";

interface Flags extends PlayFlags, ProjectOptions {
  top?: number;
}

const WORST_TURN_ROWS = 5;

export async function run(entry: string | undefined, flags: Flags): Promise<void> {
  if (isRomFile(entry)) fail("a profile needs the game's source, not its ROM", "Name the game's .ts file.");
  await writeProfile(entry, flags, keyScriptOf(flags));
}

/** Builds, plays and reports. Returns the path of the profile, or nothing if the game failed. */
export async function writeProfile(
  entry: string | undefined,
  flags: Flags,
  keys: KeyScript,
): Promise<string | undefined> {
  const { top = DEFAULT_TOP_ROWS } = flags;
  const options = buildOptionsOf(flags);
  const project = resolveProject({ ...options, entry });
  const folder = dirname(project.entry);
  // One in this folder is what `--profile profile.json` would read, so it must not be left stale.
  const usual = entry === undefined && existsSync(PROFILE_NAME) ? PROFILE_NAME : join(folder, PROFILE_NAME);
  const output = resolvePath(flags.outFile ?? project.settings.profile ?? usual);
  // The config file's profile is the one being made afresh, and need not exist yet.
  project.settings.profile = options.profile && project.settings.profile;
  const game = await buildAloud(project, { write: false, isOnlyBuild: true });
  const { debugInfo, inputFiles } = game;
  const inputs = [...inputFiles.filter((path) => path !== project.settings.profile), flags.save, flags.keysFile];
  refuseToOverwrite(
    [shortPath(output)],
    inputs.filter((path) => path !== undefined),
  );

  const emulator = await createEmulator();
  boot(emulator, game, keys, flags);
  const profiler = new Profiler(emulator, debugInfo);
  const heap = debugInfo.heap && new HeapWatcher(emulator, debugInfo.heap);
  if (!printOutcome(emulator, play(emulator, keys, flags), flags)) return undefined;
  profiler.finish();

  const samples = samplesOf(profiler.costs, debugInfo);
  printTurns(profiler);
  printHeap(heap);
  printFunctions("Functions", samples, top);
  printLines(samples, top, folder, game.floats);
  if (profiler.worst) {
    const worst = samplesOf(profiler.worst.costs, debugInfo);
    printFunctions("Functions in the worst turn", worst, Math.min(top, WORST_TURN_ROWS));
  }
  const content = profileText(basename(project.entry), samples, feedbackOf(profiler.costs, debugInfo));
  writeFilesWhole([{ path: output, content }]);
  print(`\nWrote ${shortPath(output)}, for speedscope and for \`gbats build --profile\`.`);
  return output;
}

function share(cycles: number): string {
  return `${formatNumber(cycles)} cycles, ${formatPercent(cycles, CYCLES_PER_FRAME)} of a frame`;
}

function printTurns({ turns: [startUp, ...turns], worst }: Profiler): void {
  if (!startUp) return print("The CPU never slept. Wait with `nextFrame()` to see how much of a frame is free.");
  print(`Start-up       ${formatNumber(startUp.cycles)} cycles`);
  if (!worst) return;
  print(`Average turn   ${share(cyclesOf(turns) / turns.length)}, over ${count(turns.length, "turn")}`);
  print(`Worst turn     ${share(worst.cycles)}, at frame ${worst.frame}`);
  const late = turns.filter(({ dropped }) => dropped > 0);
  const dropped = late.reduce((sum, turn) => sum + turn.dropped, 0);
  const frames = turns.length + dropped;
  if (dropped === 0) return print(`Dropped        0 of ${count(frames, "frame")}`);
  const rate = ((turns.length / frames) * (CYCLES_PER_SECOND / CYCLES_PER_FRAME)).toFixed(1);
  const text = `${formatNumber(dropped)} of ${count(frames, "frame")}, the first at frame ${late[0].frame}`;
  print(painterFor(process.stdout)("yellow", `Dropped        ${text}: ${rate} frames a second`));
}

function printHeap(heap: HeapWatcher | undefined): void {
  if (!heap?.use.capacity) return print("Heap           not used");
  const { collections, peak, use } = heap;
  print(`Heap           ${formatNumber(peak)} bytes in use at most, of ${formatNumber(use.capacity)}`);
  if (collections.length === 0) return print("Collector      no pauses");
  const live = collections.reduce((most, collection) => Math.max(most, collection.live), 0);
  const longest = collections.reduce((a, b) => (b.cycles > a.cycles ? b : a));
  print(`Collector      ${count(collections.length, "pause")}, which left at most ${formatNumber(live)} bytes alive`);
  print(`Longest pause  ${share(longest.cycles)}, at frame ${longest.frame}`);
}

function printFunctions(title: string, samples: Sample[], rows: number): void {
  const paint = painterFor(process.stdout);
  const all = cyclesOf(samples);
  print(paint("bold", `\n${"Cycles".padStart(13)}    Self   Total  ${title}`));
  for (const { name, file, self, total } of byFunction(samples)
    .filter((row) => row.self > 0)
    .slice(0, rows)) {
    const shares = [self, total].map((cycles) => formatPercent(cycles, all).padStart(8)).join("");
    print(`${formatNumber(self).padStart(13)}${shares}  ${printable(name)}${file ? paint("dim", `  ${file}`) : ""}`);
  }
}

function printLines(samples: Sample[], rows: number, folder: string, floats: Build["floats"]): void {
  const paint = painterFor(process.stdout);
  const lines = byLine(samples).slice(0, rows);
  const places = lines.map(({ file, line }) => `${shortPath(resolve(folder, file), file)}:${line}`);
  const width = Math.max(...places.map((place) => place.length));
  print(paint("bold", `\n${"Cycles".padStart(13)}   Share  Lines`));
  lines.forEach(({ file, line, cycles }, index) => {
    const text = printable(sourceLine(resolve(folder, file), line)?.trim().slice(0, 72) ?? "");
    const share = formatPercent(cycles, cyclesOf(samples)).padStart(8);
    print(`${formatNumber(cycles).padStart(13)}${share}  ${places[index].padEnd(width)}  ${paint("dim", text)}`);
    const origin = floats.get(`${file}:${line}`);
    if (!origin) return;
    const place = `${shortPath(resolve(folder, origin.file), origin.file)}:${origin.line}:${origin.column}`;
    print(paint("yellow", `${"".padStart(23)}uses floats, for the fraction from ${place}. An fx32 would be faster.`));
  });
}

function cyclesOf(items: readonly { cycles: number }[]): number {
  return items.reduce((sum, item) => sum + item.cycles, 0);
}
