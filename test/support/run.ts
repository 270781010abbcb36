// Runs ROMs on the embedded mGBA. Importing this does not load the compiler.
import { writeFileSync } from "node:fs";
import { hexAddress } from "../../emulator/debug-info.ts";
import type { Emulator, LoadOptions, LogLine, RunOptions, Stop } from "../../emulator/emulator.ts";
import { isBacktraceLine } from "../../emulator/emulator.ts";
import { createEmulator } from "../../emulator/node.ts";
import { encodePng } from "../../emulator/png.ts";
import type { Screen } from "../../emulator/screen.ts";

/** The one emulator of this process. Each `load` replaces the ROM in it. */
export const emulator: Emulator = await createEmulator();

export interface PlayOptions extends LoadOptions, Partial<RunOptions> {
  /** Returns illegal accesses in `faults`; otherwise one throws. */
  allowFaults?: boolean;
}

export interface Outcome {
  /** The text of each line, other than a panic's and its backtrace's. */
  log: string[];
  /** All lines, with their levels and cycle counts. */
  lines: LogLine[];
  panic: string | undefined;
  faults: string[];
  stop: Stop;
  screen: Screen;
  /** Still holds this ROM, to read memory or play on, until the next one is loaded. */
  emulator: Emulator;
}

/** Boots a ROM from dirty RAM and runs it for `frames`: 10, or 3,000 if it is to stop at the line `until`. */
export function runRom(rom: Uint8Array, options: PlayOptions = {}): Outcome {
  const { until, keys, save, strict, debugInfo, dirty = true, frames = until === undefined ? 10 : 3000 } = options;
  emulator.load(rom, { save, dirty, strict, debugInfo });
  const stop = emulator.run({ frames, until, keys });
  const log = emulator.log.filter((line) => line.level !== "fatal" && !isBacktraceLine(line)).map((line) => line.text);
  const faults = emulator.faults.map(({ message, address, backtrace }) =>
    [message, `pc ${hexAddress(address)}`, ...backtrace].join(", "),
  );
  const lastLines = `\nThe log ends: ${JSON.stringify(log.slice(-5))}`;
  if (faults.length > 0 && !options.allowFaults) throw new Error(faults.slice(0, 3).join("\n") + lastLines);
  if (until !== undefined && stop === "frames") throw new Error(`no "${until}" in ${frames} frames${lastLines}`);
  return { log, lines: emulator.log, panic: emulator.panic?.text, faults, stop, screen: emulator.screen(), emulator };
}

/** Writes a screenshot to look at. */
export function saveScreenshot(screen: Screen, path: string, scale = 3): void {
  writeFileSync(path, encodePng(screen, scale));
}
