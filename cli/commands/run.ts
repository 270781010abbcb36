import type { Command } from "commander";
import { createEmulator } from "../../emulator/node.ts";
import { encodePng } from "../../emulator/png.ts";
import { fail } from "../../support/diagnostic.ts";
import { type OutputFile, refuseToOverwrite, writeFilesWhole } from "../../support/write-files.ts";
import { buildOptionsOf } from "../flags.ts";
import { boot, keyScriptOf, loadGame, play, type PlayFlags, printOutcome } from "../game.ts";
import { linkedKeysOf, playLinked } from "../linked-run.ts";
import { resolvePath } from "../paths.ts";
import type { ProjectOptions } from "../project.ts";
import { printLogLine } from "../report.ts";

interface Flags extends PlayFlags, ProjectOptions {
  screenshot?: string;
  scale: number;
  strict?: boolean;
  players?: number;
  /** In per cent. */
  loss?: number;
  clock?: Date;
  plainCartridge?: boolean;
}

/** Flags that mean something only on the embedded emulator. */
const HEADLESS_FLAGS = [
  "headless",
  "frames",
  "until",
  "keys",
  "keysFile",
  "save",
  "screenshot",
  "strict",
  "players",
  "loss",
  "clock",
  "plainCartridge",
];

export async function run(argument: string | undefined, flags: Flags, command: Command): Promise<void> {
  if (HEADLESS_FLAGS.some((name) => command.getOptionValueSource(name) === "cli")) return runHeadless(argument, flags);
  const { runInWindow } = await import("../window.ts");
  return runInWindow(argument, buildOptionsOf(flags));
}

async function runHeadless(argument: string | undefined, flags: Flags): Promise<void> {
  const { strict, screenshot, save, keysFile, players = 1, clock, plainCartridge } = flags;
  if (players === 1 && flags.loss !== undefined) fail("--loss is for a link cable", "Add --players 2, 3 or 4.");
  const linkedKeys = players > 1 ? linkedKeysOf(flags, players) : undefined;
  const keys = linkedKeys ? [] : keyScriptOf(flags);
  const game = await loadGame(argument, buildOptionsOf(flags));
  const { inputFiles } = game;
  const named = (...paths: (string | undefined)[]) => paths.flatMap((path) => (path ? [resolvePath(path)] : []));
  refuseToOverwrite(named(save), [...inputFiles, ...named(keysFile)]);
  refuseToOverwrite(named(screenshot), [...inputFiles, ...named(keysFile, save)]);

  const consoles = await Promise.all(Array.from({ length: players }, createEmulator));
  const [emulator] = consoles;
  for (const each of consoles) boot(each, game, keys, flags, { strict, dirty: strict, clock, plainCartridge });
  if (linkedKeys) playLinked(consoles, linkedKeys, flags);
  else {
    emulator.onLog = printLogLine;
    printOutcome(emulator, play(emulator, keys, flags), flags);
  }

  const outputs: OutputFile[] = [];
  if (screenshot) {
    const screens = consoles.map((each) => each.screen());
    outputs.push({ path: resolvePath(screenshot), content: encodePng(screens, flags.scale) });
  }
  if (save && emulator.saveData().length > 0) outputs.push({ path: resolvePath(save), content: emulator.saveData() });
  writeFilesWhole(outputs);
}
