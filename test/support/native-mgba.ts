// The system's mGBA library, as a second opinion on the embedded one. Debian: libmgba-dev and a C compiler.
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { isBacktraceLine, type LogLine } from "../../emulator/emulator.ts";
import { parseKeyScript } from "../../emulator/keys.ts";
import { Screen } from "../../emulator/screen.ts";
import { temporaryFolder } from "./folders.ts";

/** For `itWith` and `describeWith`. */
export const NATIVE_MGBA = ["cc", "/usr/include/mgba/core/core.h"];

const LEVELS = { 1: "fatal", 2: "error", 4: "warn", 8: "info", 16: "debug" };

let runner: string | undefined;

export interface NativeOptions {
  frames?: number;
  until?: string;
  keys?: string;
  dirty?: boolean;
  save?: Uint8Array;
}

/** Runs a ROM for `frames` (600), or to the line `until` or a panic. */
export function runNative(rom: Uint8Array, { frames = 600, until, keys = "", dirty, save }: NativeOptions = {}) {
  if (!runner) {
    runner = join(temporaryFolder(), "native-mgba");
    execFileSync("cc", ["-o", runner, join(import.meta.dirname, "native-mgba.c"), "-lmgba"]);
  }
  const folder = temporaryFolder({ "game.gba": rom, "game.sav": save ?? "" });
  const args = ["game.gba", "--frames", `${frames}`, "--screen", "screen", "--save", "game.sav"];
  if (until !== undefined) args.push("--until", until);
  if (dirty) args.push("--dirty");
  for (const hold of parseKeyScript(keys))
    args.push("--hold", `${hold.from}-${Math.min(hold.to, frames)}:${hold.keys}`);
  const { status, stdout, stderr } = spawnSync(runner, args, { cwd: folder, encoding: "utf8", maxBuffer: 1 << 28 });
  if (status !== 0) throw new Error(`native mGBA failed: ${stderr}`);

  const lines: LogLine[] = [...stdout.matchAll(/^(\d+)\t(\d+)\t(.*)$/gm)].map(([, cycle, level, text]) => ({
    level: LEVELS[level],
    text,
    cycle: Number(cycle),
  }));
  return {
    lines,
    log: lines.filter((line) => line.level !== "fatal" && !isBacktraceLine(line)).map((line) => line.text),
    panic: lines.find((line) => line.level === "fatal")?.text,
    faults: stderr.split("\n").filter((line) => line !== ""),
    screen: new Screen(
      Uint8Array.from(readFileSync(join(folder, "screen")), (byte, at) => (at % 4 === 3 ? 255 : byte)),
    ),
    save: new Uint8Array(readFileSync(join(folder, "game.sav"))),
  };
}

let linkRunner: string | undefined;

/** Runs a ROM on a console for each key script, linked by mGBA's own lock-step driver, and returns their logs. */
export function runNativeLinked(rom: Uint8Array, frames: number, keys: readonly string[]): string[][] {
  if (!linkRunner) {
    linkRunner = join(temporaryFolder(), "native-link");
    execFileSync("cc", ["-o", linkRunner, join(import.meta.dirname, "native-link.c"), "-lmgba"]);
  }
  const holds = keys.flatMap((script, player) =>
    parseKeyScript(script).map((hold) => `${player}:${hold.from}-${Math.min(hold.to, 2 * frames)}:${hold.keys}`),
  );
  const { status, stdout, stderr } = spawnSync(linkRunner, ["game.gba", `${keys.length}`, `${frames}`, ...holds], {
    cwd: temporaryFolder({ "game.gba": rom }),
    encoding: "utf8",
  });
  if (status !== 0 || stderr !== "") throw new Error(`native mGBA failed: ${stderr}`);
  return keys.map((_, player) => [...stdout.matchAll(RegExp(`^${player}\t(.*)$`, "gm"))].map(([, text]) => text));
}
