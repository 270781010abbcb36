import { basename, dirname, join, resolve } from "node:path";
import { CYCLES_PER_FRAME } from "../../emulator/emulator.ts";
import { createEmulator } from "../../emulator/node.ts";
import { Profiler } from "../../emulator/profiler.ts";
import { fail } from "../../support/diagnostic.ts";
import { refuseToOverwrite, writeFilesWhole } from "../../support/write-files.ts";
import { buildOptionsOf } from "../flags.ts";
import { buildAloud, isRomFile, keyScriptOf, play, type PlayFlags, printOutcome, saveDataOf } from "../game.ts";
import { resolvePath, shortPath } from "../paths.ts";
import { profileText } from "../profile-file.ts";
import { byFunction, byLine, feedbackOf, type Sample, samplesOf } from "../../emulator/profile-summary.ts";
import { type ProjectOptions, resolveProject } from "../project.ts";
import { sourceLine } from "../report.ts";
import { count, formatNumber, formatPercent, painterFor, print, printable } from "../terminal.ts";

interface Flags extends PlayFlags, ProjectOptions {
  top: number;
}

const WORST_FRAME_ROWS = 5;

export async function run(entry: string | undefined, flags: Flags): Promise<void> {
  if (isRomFile(entry)) fail("a profile needs the game's source, not its ROM", "Name the game's .ts file.");
  const keys = keyScriptOf(flags);
  const options = buildOptionsOf(flags);
  const project = resolveProject({ ...options, entry });
  const folder = dirname(project.entry);
  const output = resolvePath(flags.outFile ?? project.settings.profile ?? join(folder, "profile.json"));
  // The config file's profile is the one being made afresh, and need not exist yet.
  project.settings.profile = options.profile && project.settings.profile;
  const { rom, debugInfo, inputFiles } = await buildAloud(project, { write: false });
  const inputs = [...inputFiles.filter((path) => path !== project.settings.profile), flags.save, flags.keysFile];
  refuseToOverwrite(
    [shortPath(output)],
    inputs.filter((path) => path !== undefined),
  );

  const emulator = await createEmulator();
  emulator.load(rom, { save: saveDataOf(flags), debugInfo });
  const profiler = new Profiler(emulator, debugInfo);
  const stop = play(emulator, { frames: flags.frames, until: flags.until, keys });
  if (!printOutcome(emulator, stop, flags)) return;

  const samples = samplesOf(profiler.costs, debugInfo);
  printFrames(profiler);
  printFunctions("Functions", samples, flags.top);
  printLines(samples, flags.top, folder);
  if (profiler.worst) {
    const { frame, costs } = profiler.worst;
    printFunctions(`Functions in frame ${frame}`, samplesOf(costs, debugInfo), Math.min(flags.top, WORST_FRAME_ROWS));
  }
  const content = profileText(basename(project.entry), samples, feedbackOf(profiler.costs, debugInfo));
  writeFilesWhole([{ path: output, content }]);
  print(`\nWrote ${shortPath(output)}, for speedscope and for \`gbats build --profile\`.`);
}

function printFrames({ frames, firstFrame, worst }: Profiler): void {
  const share = (cycles: number) =>
    `${formatNumber(cycles)} cycles, ${formatPercent(cycles, CYCLES_PER_FRAME)} of a frame`;
  const playing = frames.slice(firstFrame);
  if (firstFrame > 0) print(`Start-up       ${formatNumber(cyclesOf(frames.slice(0, firstFrame)))} cycles`);
  if (!worst) return;
  print(`Average frame  ${share(cyclesOf(playing) / playing.length)}, over ${count(playing.length, "frame")}`);
  print(`Worst frame    ${share(worst.cycles)}, at frame ${worst.frame}`);
  const overruns = playing.filter((frame) => !frame.slept).length;
  if (firstFrame === 0)
    print("The CPU never slept. Wait with `bios.vblankIntrWait()` to see how much of a frame is free.");
  else if (overruns > 0)
    print(painterFor(process.stdout)("yellow", `${count(overruns, "frame")} had no time to spare.`));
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

function printLines(samples: Sample[], rows: number, folder: string): void {
  const paint = painterFor(process.stdout);
  const lines = byLine(samples).slice(0, rows);
  const places = lines.map(({ file, line }) => `${shortPath(resolve(folder, file), file)}:${line}`);
  const width = Math.max(...places.map((place) => place.length));
  print(paint("bold", `\n${"Cycles".padStart(13)}   Share  Lines`));
  lines.forEach(({ file, line, cycles }, index) => {
    const text = printable(sourceLine(resolve(folder, file), line)?.trim().slice(0, 72) ?? "");
    const share = formatPercent(cycles, cyclesOf(samples)).padStart(8);
    print(`${formatNumber(cycles).padStart(13)}${share}  ${places[index].padEnd(width)}  ${paint("dim", text)}`);
  });
}

function cyclesOf(items: readonly { cycles: number }[]): number {
  return items.reduce((sum, item) => sum + item.cycles, 0);
}
