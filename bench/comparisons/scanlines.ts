import { buildText, emulator, type Figure } from "../measure.ts";

export const title = "scanline effects: the cycles of each frame that they take from a busy game";

const COUNTS = [1, 2, 4, 8];
const FRAMES = 4;
const BACKDROP = 0x05000000;
const LAST_SCROLL = 0x0400001c;

const PROGRAM = `
import { Color, nextFrame, ScanlineEffect, TextLayer } from "gbats";
const layers = [new TextLayer(0, 8), new TextLayer(0, 8), new TextLayer(0, 8), new TextLayer(0, 8)];
function turnsUntilLine(line: i32): i32 {
  "use iwram";
  "use noinline";
  let turns = 0;
  while (load<u16>(0x04000006) != line) turns++;
  return turns;
}
function report(): void {
  nextFrame();
  let turns = 0;
  turnsUntilLine(100);
  for (let frame = 0; frame < ${FRAMES}; frame++) turns += turnsUntilLine(99) + turnsUntilLine(100);
  console.log(turns);
}
export function main(): void {
  report();
  new ScanlineEffect().backdrop((line) => new Color(line));
  for (let index = 0; index < 7; index++) {
    report();
    if (index & 1) new ScanlineEffect().scrollY(layers[index >> 1], (line) => line & 3);
    else new ScanlineEffect().scrollX(layers[index >> 1], (line) => line & 3);
  }
  report();
  console.log("done");
}`;

export function measure(): Figure[] {
  emulator.load(buildText(PROGRAM).image.rom);
  emulator.run({ frames: 200, until: "done" });
  const turns = emulator.log.map((line) => Number(line.text));
  const costs = COUNTS.map((count) => ({
    name: `${count} at once`,
    value: Math.round(280896 * (1 - turns[count] / turns[0])),
  }));
  const blank = { name: "the horizontal blank", value: 226 };
  return [...costs, { name: "8 at once, until the last write", value: timeOfLastWrite(), against: blank }];
}

/** From the DMA's write after one line, to the last of the interrupt's. */
function timeOfLastWrite(): number {
  let [start, taken] = [0, 0];
  emulator.core.intercept("store16", (store) => (self, address, value, cycles) => {
    if (address === BACKDROP) start = emulator.cycles;
    if (address === LAST_SCROLL && emulator.read16(0x04000006) === 80) taken = emulator.cycles - start;
    return store(self, address, value, cycles);
  });
  emulator.run({ frames: 2 });
  return taken;
}
