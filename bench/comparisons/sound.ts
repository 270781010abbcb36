import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { sine, wavFile } from "../../test/support/wav.ts";
import { buildText, emulator, type Figure } from "../measure.ts";

export const title = "the sound mixer: cycles of each frame, with its interrupt and DMA";

const FRAMES = 120;
const BUDGET = { name: "8% of a frame", value: Math.round(0.08 * 280896) };

/** Counts how often a loop turns, so that whatever takes the bus from the game is counted against the mixer. */
const program = (voices: number, volume: number, compress: boolean, eighths: number) => `
import { fixed, includeSound } from "gbats";
const tone = includeSound("./tone.wav", { compress: ${compress} });
function turnsUntilLine(line: i32): i32 {
  "use iwram";
  "use noinline";
  let turns = 0;
  while (load<u16>(0x04000006) != line) turns++;
  return turns;
}
function turnsInFrames(): i32 {
  let turns = 0;
  turnsUntilLine(100);
  for (let frame = 0; frame < ${FRAMES}; frame++) turns += turnsUntilLine(99) + turnsUntilLine(100);
  return turns;
}
export function main(): void {
  turnsUntilLine(99);
  console.log(turnsInFrames().toString());
  for (let voice = 0; voice < ${voices}; voice++) tone.loop(${volume}, 20 * voice - 50, fixed(voice + ${eighths}).div(8));
  turnsInFrames();
  turnsUntilLine(99);
  console.log(turnsInFrames().toString());
  console.log("done");
}`;

export function measure(): Figure[] {
  const folder = mkdtempSync(join(tmpdir(), "gbats-bench-"));
  const cycles = (voices: number, volume: number, code: "auto" | "rom" = "auto", compress = false, eighths = 7) => {
    emulator.load(buildText(program(voices, volume, compress, eighths), { code }, folder).image.rom);
    emulator.run({ frames: 4 * FRAMES, until: "done" });
    const [free, left] = emulator.log.map((line) => Number(line.text));
    return Math.round(280896 * (1 - left / free));
  };
  try {
    writeFileSync(join(folder, "tone.wav"), wavFile(0.5, sine(440)));
    return [
      { name: "1 voice", value: cycles(1, 100) },
      { name: "1 voice, compressed", value: cycles(1, 100, "auto", true) },
      { name: "1 voice, compressed, at its own pitch", value: cycles(1, 100, "auto", true, 8) },
      { name: "4 voices", value: cycles(4, 25), against: BUDGET },
      { name: "4 voices, clipping", value: cycles(4, 100) },
      { name: "4 voices, --code rom", value: cycles(4, 25, "rom"), against: BUDGET },
      { name: "8 voices", value: cycles(8, 12) },
    ];
  } finally {
    rmSync(folder, { recursive: true });
  }
}
