import type { Command } from "commander";
import { createEmulator } from "../../emulator/node.ts";
import { encodePng } from "../../emulator/png.ts";
import { type OutputFile, refuseToOverwrite, writeFilesWhole } from "../../support/write-files.ts";
import { buildOptionsOf } from "../flags.ts";
import { boot, keyScriptOf, loadGame, play, type PlayFlags, printOutcome } from "../game.ts";
import { resolvePath } from "../paths.ts";
import type { ProjectOptions } from "../project.ts";
import { printLogLine } from "../report.ts";

interface Flags extends PlayFlags, ProjectOptions {
  screenshot?: string;
  scale: number;
  strict?: boolean;
}

/** Flags that mean something only on the embedded emulator. */
const HEADLESS_FLAGS = ["headless", "frames", "until", "keys", "keysFile", "save", "screenshot", "strict"];

export async function run(argument: string | undefined, flags: Flags, command: Command): Promise<void> {
  if (HEADLESS_FLAGS.some((name) => command.getOptionValueSource(name) === "cli")) return runHeadless(argument, flags);
  const { runInWindow } = await import("../window.ts");
  return runInWindow(argument, buildOptionsOf(flags));
}

async function runHeadless(argument: string | undefined, flags: Flags): Promise<void> {
  const { strict, screenshot, save, keysFile } = flags;
  const keys = keyScriptOf(flags);
  const game = await loadGame(argument, buildOptionsOf(flags));
  const { inputFiles } = game;
  const named = (...paths: (string | undefined)[]) => paths.flatMap((path) => (path ? [resolvePath(path)] : []));
  refuseToOverwrite(named(save), [...inputFiles, ...named(keysFile)]);
  refuseToOverwrite(named(screenshot), [...inputFiles, ...named(keysFile, save)]);

  const emulator = await createEmulator();
  boot(emulator, game, keys, flags, { strict, dirty: strict });
  emulator.onLog = printLogLine;
  const stop = play(emulator, keys, flags);
  printOutcome(emulator, stop, flags);

  const outputs: OutputFile[] = [];
  if (screenshot) {
    outputs.push({ path: resolvePath(screenshot), content: encodePng(emulator.screen(), flags.scale) });
  }
  if (save && emulator.saveData().length > 0) outputs.push({ path: resolvePath(save), content: emulator.saveData() });
  writeFilesWhole(outputs);
}
