import { readFileSync } from "node:fs";
import { join } from "node:path";
import { buildText, emulator, type Figure } from "../measure.ts";

export const title = "graphics; clears and whole-screen copies against the faster of DMA and CpuFastSet";

const FOLDER = join(import.meta.dirname, "graphics");

export function measure(): Figure[] {
  emulator.load(buildText(readFileSync(join(FOLDER, "main.ts"), "utf8"), {}, FOLDER).image.rom);
  if (emulator.run({ frames: 600, until: "done" }) !== "until") throw new Error("the graphics program never finished");
  return emulator.log.slice(0, -1).map(({ text }) => {
    const [name, ...cycles] = text.split("\t");
    const [value, byDma, byBios] = cycles.map(Number);
    if (cycles.length === 1) return { name, value };
    return { name, value, against: { name: byDma < byBios ? "DMA" : "CpuFastSet", value: Math.min(byDma, byBios) } };
  });
}
