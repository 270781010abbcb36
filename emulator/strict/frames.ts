// What spoils a frame's picture without stopping the game. Each kind is logged once, as a warning.
import type { Emulator } from "../emulator.ts";

/** A read of this address plus n is the nth `FrameNote` of sdk/graphics/frame-notes.ts. */
export const NOTES = 0x03a00000;
const DISPCNT = 0x04000000;
const VCOUNT = 0x04000006;
const OAM = 0x07000000;
const LINES = 160;

const ASK = "; `spriteRoom` tells how much room is left";
const LIMITS = [
  `more than 128 sprites were on the screen, so those furthest back were left out${ASK}`,
  `the sprites needed more than 32 KB of tiles (16 KB in a bitmap mode), so those furthest back were left out${ASK}`,
  `the sprites needed more than 16 palettes, so those furthest back were left out${ASK}`,
  `the sprites had more than 32 different transforms, so the rest took the nearest of those${ASK}`,
  "eight scanline effects were running, so one more was left out",
];

/** Of a sprite, by its shape and size. */
const WIDTHS = [8, 16, 32, 64, 16, 32, 32, 64, 8, 8, 16, 32];
const HEIGHTS = [8, 16, 32, 64, 8, 8, 16, 32, 16, 32, 32, 64];

/** Returns what to call with the address of each note. */
export function watchFrames(emulator: Emulator): (address: number) => void {
  const said = new Set<string>();
  const say = (kind: string, text: string): void => {
    if (said.has(kind)) return;
    said.add(kind);
    const [place] = emulator.backtrace();
    emulator.warn(`strict mode: in frame ${emulator.frame}, ${text}${place ? `, ${place}` : ""}`);
  };
  return (address) => {
    const limit = LIMITS[address - NOTES - 1] as string | undefined;
    if (limit) say(limit, limit);
    if (address !== NOTES) return;
    const line = emulator.read16(VCOUNT);
    if (line < LINES) say("overrun", `the video work overran the vertical blank, and ended on line ${line}`);
    const crowded = said.has("crowded") ? -1 : firstCrowdedLine(emulator);
    if (crowded >= 0) {
      say("crowded", `line ${crowded} had more sprite pixels than a console draws, so those drawn first were cut`);
    }
  };
}

/** GBATEK: a line has 1,210 cycles for sprites, or 954 if the horizontal blank is left free. */
function firstCrowdedLine(emulator: Emulator): number {
  const control = emulator.read16(DISPCNT);
  if (!(control & (1 << 12))) return -1;
  const oam = new Uint16Array(emulator.read(OAM, 1024).slice().buffer);
  const cycles = new Uint16Array(256);
  for (let entry = 0; entry < oam.length; entry += 4) {
    const isAffine = oam[entry] & (1 << 8);
    const doubled = (oam[entry] >> 9) & 1;
    const form = (oam[entry] >> 14) * 4 + (oam[entry + 1] >> 14);
    if ((doubled && !isAffine) || form >= WIDTHS.length) continue;
    const width = WIDTHS[form] << doubled;
    for (let row = 0; row < HEIGHTS[form] << doubled; row++) {
      cycles[(oam[entry] + row) & 255] += isAffine ? 10 + 2 * width : width;
    }
  }
  return cycles.subarray(0, LINES).findIndex((sum) => sum > (control & (1 << 5) ? 954 : 1210));
}
