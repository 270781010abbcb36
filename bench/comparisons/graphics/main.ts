// Logs a line for each job: its name, its cycles, and those of DMA and of CpuFastSet if they can do it.
import { Background, bios, Color, cycleCounter, dma, includeBitmap, includeIndexedBitmap, includeMap } from "gbats";
import { includeSprites, Mode3, Mode4, Mode5, nextFrame, Safe, TextLayer, VCOUNT, VolBlock } from "gbats";

const coin = includeSprites("../../../examples/platformer/coin.aseprite");
const level = includeMap("../../../examples/platformer/level.tmx");

function words(address: usize, bytes: i32): VolBlock<u32, Safe, Safe> {
  return new VolBlock<u32, Safe, Safe>(address, bytes / 4);
}

function report(name: string): void {
  const cycles = cycleCounter.stop();
  console.log(`${name}\t${cycles}`);
}

/** Times the rivals at a job that has just been done: a copy from the cartridge, or a fill. */
function compare(name: string, bytes: i32, isCopy: boolean): void {
  const ours = cycleCounter.stop();
  const source = words(0x08000000, bytes);
  const video = words(0x06000000, bytes);
  cycleCounter.start();
  if (isCopy) dma.copy(source, video);
  else dma.fill(video, 0);
  const byDma = cycleCounter.stop();
  cycleCounter.start();
  if (isCopy) bios.cpuFastSet(source, video);
  else bios.cpuFastSetFill(video, 0);
  const byBios = cycleCounter.stop();
  console.log(`${name}\t${ours}\t${byDma}\t${byBios}`);
}

function bitmaps(): void {
  cycleCounter.start();
  Mode3.clear(Color.RED);
  compare("Mode3.clear", 240 * 160 * 2, false);
  cycleCounter.start();
  Mode4.clear(1);
  compare("Mode4.clear", 240 * 160, false);
  cycleCounter.start();
  Mode5.clear(Color.RED);
  compare("Mode5.clear", 160 * 128 * 2, false);
  cycleCounter.start();
  Mode3.drawBitmap(0, 0, includeBitmap("./screen.png"));
  compare("Mode3.drawBitmap, whole screen", 240 * 160 * 2, true);
  cycleCounter.start();
  Mode4.drawBitmap(0, 0, includeIndexedBitmap("./screen.png"));
  compare("Mode4.drawBitmap, whole screen", 240 * 160, true);
}

/** Ends a frame, and reports the time that it took in the vertical blank, to the scan line. */
function reportVblank(name: string): void {
  nextFrame();
  const lines = (VCOUNT.read() as i32) - 159;
  console.log(`${name}\t${lines * 1232}`);
}

function tiles(): void {
  for (let i = 0; i < coin.length; i++) coin.draw(0, 0, i);
  nextFrame();
  cycleCounter.start();
  for (let i = 0; i < 128; i++) coin.draw(i, i, i & 3);
  report("128 sprites drawn");
  reportVblank("nextFrame with 128 sprites");

  const ground = new Background(level.layer("ground"));
  const text = new TextLayer(0, 16);
  nextFrame();
  ground.scrollTo(8, 8);
  reportVblank("nextFrame with a new column and row of a map");
  cycleCounter.start();
  text.drawText(3, 3, "Score 12345  Best 99");
  report("20 characters on a text layer");
}

export function main(): void {
  bitmaps();
  tiles();
  console.log("done");
}
