import { readFileSync } from "node:fs";
import { join } from "node:path";
import { buildText, emulator, type Figure } from "../measure.ts";

export const title = "the game kit; a frame of a loop that does one job, with its nextFrame";

const FOLDER = join(import.meta.dirname, "kit");

export function measure(): Figure[] {
  emulator.load(buildText(readFileSync(join(FOLDER, "main.ts"), "utf8"), {}, FOLDER).image.rom);
  const figures: Figure[] = [];
  // Each job runs once in each frame, from one line of the log to the next, and its figure is the mean time awake.
  const awake = () => emulator.cycles - emulator.idleCycles;
  for (;;) {
    if (emulator.run({ frames: 600, until: "start" }) !== "until") return figures;
    const [cycles, frame] = [awake(), emulator.frame];
    if (emulator.run({ frames: 600, until: "stop" }) !== "until")
      throw new Error(emulator.panic?.text ?? "it never finished");
    figures.push({ name: emulator.log.at(-2)!.text, value: Math.round((awake() - cycles) / (emulator.frame - frame)) });
  }
}
