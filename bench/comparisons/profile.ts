import { join } from "node:path";
import { compile } from "../../compiler/compile.ts";
import { debugInfoOf } from "../../emulator/debug-info.ts";
import { feedbackOf } from "../../emulator/profile-summary.ts";
import { Profiler } from "../../emulator/profiler.ts";
import { packageRoot } from "../../support/package-root.ts";
import { emulator, type Figure } from "../measure.ts";

export const title = "the platformer built with a profile of one play, and measured on another";

const FRAMES = 600;
const START_UP_FRAMES = 30;
const entry = join(packageRoot, "examples", "platformer", "main.ts");

/** Runs to the right, jumps at this interval, and starts again after losing a life. */
function keyScript(interval: number): string {
  const jumps = Array.from(
    { length: FRAMES / interval },
    (_, n) => `${60 + n * interval}-${75 + n * interval}:a+start`,
  );
  return ["40-:right", ...jumps].join();
}

function cyclesPerFrame(rom: Uint8Array): number {
  emulator.load(rom);
  emulator.run({ frames: START_UP_FRAMES });
  const before = emulator.cycles - emulator.idleCycles;
  const stop = emulator.run({ frames: FRAMES, keys: keyScript(50) });
  if (stop !== "frames") throw new Error(`the game stopped with a ${stop}`);
  return Math.round((emulator.cycles - emulator.idleCycles - before) / FRAMES);
}

export function measure(): Figure[] {
  const plain = compile({ entry, numbers: "javascript" }).image;
  const debugInfo = debugInfoOf(plain);
  emulator.load(plain.rom);
  const profiler = new Profiler(emulator, debugInfo);
  emulator.run({ frames: FRAMES, keys: keyScript(40) });
  const guided = compile({ entry, numbers: "javascript", profile: feedbackOf(profiler.costs, debugInfo) }).image;

  const name = "no profile";
  return [
    { name: "a frame", value: cyclesPerFrame(guided.rom), against: { name, value: cyclesPerFrame(plain.rom) } },
    { name: "IWRAM", value: guided.usage.iwram.used, unit: "bytes", against: { name, value: plain.usage.iwram.used } },
  ];
}
