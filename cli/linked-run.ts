// `gbats run --players`: one game on several emulators, joined by a link cable.
import type { Emulator, Stop } from "../emulator/emulator.ts";
import { type KeyHold, parseKeyScript } from "../emulator/keys.ts";
import { LinkCable } from "../emulator/link-cable.ts";
import { isPlayText } from "../emulator/play.ts";
import { fail } from "../support/diagnostic.ts";
import { readInputFile } from "../support/read-file.ts";
import { decodeText } from "../support/text-file.ts";
import { DEFAULT_FRAMES } from "./flags.ts";
import type { PlayFlags } from "./game.ts";
import { resolvePath, shortPath } from "./paths.ts";
import { crashReport, printLogLine } from "./report.ts";
import { count, painterFor, printError, progress } from "./terminal.ts";

/** Each player's keys, from scripts in which `|` ends one player's part. */
export function linkedKeysOf({ keys = "", keysFile }: PlayFlags, players: number): KeyHold[][] {
  const scripts = [splitScript(keys, players)];
  if (keysFile !== undefined) {
    const name = shortPath(resolvePath(keysFile));
    const text = decodeText(readInputFile(name), name);
    if (isPlayText(text)) fail(`${name} is a saved play, which is of one console`, "With --players, use a key script.");
    scripts.push(splitScript(text, players, name));
  }
  return Array.from({ length: players }, (_, player) => scripts.flatMap((parts) => parts[player] ?? []));
}

function splitScript(script: string, players: number, file?: string): KeyHold[][] {
  const parts = script.replace(/#.*/g, "").split("|");
  if (parts.length > players) {
    fail(
      `${file ?? "the key script"} has keys for ${parts.length} players, and there are ${players}`,
      "Remove a part, or raise --players.",
    );
  }
  // Blanks in place of the earlier parts keep the lines and columns of errors right.
  const before = (player: number) => [...parts.slice(0, player), ""].join("|").replace(/./g, " ");
  return parts.map((part, player) => parseKeyScript(before(player) + part, file));
}

/** Runs consoles that have been booted, prints their logs and what went wrong, and sets the exit status. */
export function playLinked(consoles: Emulator[], keys: KeyHold[][], flags: PlayFlags & { loss?: number }): void {
  const { frames = DEFAULT_FRAMES, until, loss = 0 } = flags;
  consoles.forEach((emulator, player) => (emulator.onLog = (line) => printLogLine(line, `[${player}] `)));
  progress(`Playing on ${consoles.length} consoles…`);
  const stop = new LinkCable(consoles, { loss: loss / 100 }).run({ frames, until, keys });
  progress();
  const report = consoles.flatMap((emulator, player) =>
    problemsOf(emulator, stop, until).map((line) => `[${player}] ${line}`),
  );
  if (report.length === 0) return;
  printError(report.join("\n"));
  process.exitCode = 1;
}

function problemsOf(emulator: Emulator, stop: Stop, until: string | undefined): string[] {
  const paint = painterFor(process.stderr);
  const report = crashReport(emulator, paint);
  if (until !== undefined && stop === "frames" && !emulator.log.some(({ text }) => text === until)) {
    report.push(`${paint("red", "error")}: the game did not log "${until}" in ${count(emulator.frame, "frame")}`);
  }
  return report;
}
