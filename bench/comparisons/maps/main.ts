// Logs a line for each job: its name and its cycles.
import { AffineBackground, Background, cycleCounter, EditableLayer, includeAffineBackground } from "gbats";
import { includeMap, KEYINPUT, nextFrame, screen } from "gbats";
import { frameWork, runIfSet } from "../../../sdk/graphics/frame";

const ground = includeMap("./level.tmx").layer("ground");
const water = includeMap("./lake.tmx").layer("ground");

function report(name: string): void {
  const cycles = cycleCounter.stop();
  console.log(`${name}\t${cycles}`);
}

/** Times what `nextFrame` does for the backgrounds, without its wait. */
function reportFrame(name: string): void {
  "use noinline";
  cycleCounter.start();
  runIfSet(frameWork.loadBackgrounds);
  runIfSet(frameWork.showBackgrounds);
  report(`nextFrame, ${name}`);
}

function reportScroll(name: string, background: Background): void {
  "use noinline";
  nextFrame();
  background.scrollTo(8, 8);
  reportFrame(`new column and row${name}`);
  background.dispose();
}

export function main(): void {
  const plain = new Background(ground);
  nextFrame();
  reportFrame("no change");
  reportScroll("", plain);
  const bounded = new Background(ground);
  bounded.repeats = false;
  reportScroll(", not repeating", bounded);

  const edits = new EditableLayer(ground);
  const view = new Background(edits);
  // Zero, but not at build time.
  const x = ~(KEYINPUT.read().bits as i32) & 1;
  nextFrame();
  cycleCounter.start();
  edits.clearTile(x + 20, 20);
  report("clearTile");
  reportFrame("one changed cell");
  cycleCounter.start();
  let hits = 0;
  for (let i = 0; i < 100; i++) if (edits.hasShapeAt(x + i * 3, i)) hits++;
  report("100 calls of hasShapeAt");
  cycleCounter.start();
  view.viewFrom(x + hits, x);
  report("viewFrom with parallax");
  // Unless it is shown, neither job need be done.
  nextFrame();
  view.scrollTo(0, 0);
  reportScroll(", editable", view);

  new Background(water);
  nextFrame();
  reportFrame("animation at rest");
  nextFrame();
  reportFrame("16 animated tiles of 8×8 change");

  screen.disposeBackgrounds();
  const road = new AffineBackground(includeAffineBackground("./road.png"));
  nextFrame();
  road.pin(136, 96);
  reportFrame("streamed affine background moves 16 pixels each way");
  road.pin(1500, 96);
  reportFrame("streamed affine background jumps");
  console.log("done");
}
