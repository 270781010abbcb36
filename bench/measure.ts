// Builds programs in this process and times them on the embedded mGBA, whose cycle counts repeat exactly.
import { join } from "node:path";
import { compile, type CompileOptions, type Compiled } from "../compiler/compile.ts";
import { createEmulator } from "../emulator/node.ts";

const MAX_FRAMES = 40_000;

export const emulator = await createEmulator();

export interface Timing {
  /** From the log line "start" to the log line "stop". */
  cycles: number;
  /** The lines between "stop" and "done". */
  results: string[];
}

/** One line of a comparison. */
export interface Figure {
  name: string;
  /** Less is better. It must repeat exactly, since it is held against the baseline. */
  value: number;
  /** "cycles" unless given. */
  unit?: string;
  /** What a rival takes for the same work. */
  against?: { name: string; value: number };
}

/** Builds the text of a main.ts, which imports files as if it were in `folder`. */
export function buildText(text: string, options: Partial<CompileOptions> = {}, folder = import.meta.dirname): Compiled {
  const entry = join(folder, "program.ts");
  return compile({ ...options, entry, sources: new Map([...(options.sources ?? []), [entry, text]]) });
}

/** Runs a ROM that logs "start", "stop", any results, and "done". */
export function timeRom(rom: Uint8Array): Timing {
  emulator.load(rom);
  const stop = emulator.run({ frames: MAX_FRAMES, until: "done" });
  if (stop !== "until") throw new Error(emulator.panic?.text ?? emulator.faults[0]?.message ?? "it never finished");
  const { log } = emulator;
  const [first, last] = ["start", "stop"].map((text) => log.findIndex((line) => line.text === text));
  return { cycles: log[last].cycle - log[first].cycle, results: log.slice(last + 1, -1).map((line) => line.text) };
}
