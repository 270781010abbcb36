// A game that keeps 500 objects alive, makes 20 more and a string in each frame, and uses half of each frame itself.
import { buildText, type Figure, timeRom } from "../measure.ts";

export const title = "the collector";

const FRAMES = 36_000;

const GAME = `
import { bios } from "gbats";

class Actor {
  age: i32 = 0;
  constructor(public x: i32, public y: i32, public name: string, public target: Actor | null) {}
}

const actors: Actor[] = [];
let seed: u32 = 1;
let caption = "";

function pick(): i32 {
  seed = seed * 1664525 + 1013904223;
  return <i32>(((seed >>> 16) * 500) >>> 16);
}

/** Timers 0 and 1 count cycles. */
function now(): u32 {
  while (true) {
    const high = load<u16>(0x04000104);
    const low = load<u16>(0x04000100);
    if (high == load<u16>(0x04000104)) return (<u32>high << 16) | low;
  }
}

export function main(): void {
  store<u16>(0x04000106, 0x84);
  store<u16>(0x04000102, 0x80);
  const leader = new Actor(0, 0, "leader", null);
  for (let i = 0; i < 500; i++) actors.push(new Actor(i, i, caption, leader));
  let missed = 0;
  let longest: u32 = 0;
  let total: u64 = 0;
  bios.vblankIntrWait();
  console.log("start");
  for (let frame = 0; frame < ${FRAMES}; frame++) {
    const start = now();
    caption = "Score " + frame.toString();
    for (let i = 0; i < 20; i++) actors[pick()] = new Actor(i, frame, caption, leader);
    const spent = now() - start;
    longest = max(longest, spent);
    total += spent;
    // Half a frame passes, halted so that the benchmark is quick.
    store<u16>(0x0400010a, 0);
    store<u32>(0x04000108, 0x00c10000 | (0x10000 - 280896 / 2 / 64));
    store<u16>(0x04000200, 0x21);
    while (now() - start - spent < 280896 / 2 - 64) bios.halt();
    store<u16>(0x0400010a, 0);
    bios.vblankIntrWait();
    if (now() - start > (280896 * 3) / 2) missed++;
  }
  console.log("stop");
  console.log(missed.toString());
  console.log(longest.toString());
  console.log((total / ${FRAMES}).toString());
  console.log("done");
}`;

const ALLOCATIONS = 50_000;

const CHURN = `
class Point { constructor(public x: i32, public y: i32, public z: i32, public w: i32) {} }
export function main(): void {
  console.log("start");
  for (let i = 0; i < ${ALLOCATIONS}; i++) store<usize>(0x06000000, changetype<usize>(new Point(i, i, i, i)));
  console.log("stop");
  console.log("done");
}`;

export function measure(): Figure[] {
  const [missed, longest, mean] = timeRom(buildText(GAME).image.rom).results.map(Number);
  return [
    { name: `frames missed in ${FRAMES}`, value: missed, unit: "frames" },
    { name: "longest pause, with its frame's allocations", value: longest },
    { name: "a frame's allocations, on average", value: mean },
    {
      name: "a short-lived object of four fields",
      value: Math.round(timeRom(buildText(CHURN).image.rom).cycles / ALLOCATIONS),
    },
  ];
}
