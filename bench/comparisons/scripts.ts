// What generators, tasks and exceptions cost.
import { buildText, emulator, type Figure, timeRom } from "../measure.ts";

export const title = "generators, tasks and exceptions, with no flags";

const TURNS = 1000;
const FRAMES = 30;

function cycles(declarations: string, body: string): number {
  const text = `${declarations}
    export function main() {
      const turns = ${TURNS} - (load<u16>(0x04000130) >> 10);
      let sum: i32 = 0;
      console.log("start");
      ${body}
      console.log("stop");
      console.log(sum);
      console.log("done");
    }`;
  return timeRom(buildText(text, { numbers: "javascript" }).image.rom).cycles;
}

/** The cycles of a frame in which the CPU is awake, with 100 tasks that each wait for `frames` over and over. */
function awake(frames: number): number {
  const text = `import { afterFrames, nextFrame } from "gbats";
    let steps: i32 = 0;
    async function task() { while (true) { await afterFrames(${frames}); steps++; } }
    export function main() {
      for (let i = 0; i < 100; i++) task();
      while (steps >= 0) nextFrame();
    }`;
  emulator.load(buildText(text, { numbers: "javascript" }).image.rom);
  emulator.run({ frames: 5 });
  const before = emulator.cycles - emulator.idleCycles;
  emulator.run({ frames: FRAMES });
  return Math.round((emulator.cycles - emulator.idleCycles - before) / FRAMES);
}

export function measure(): Figure[] {
  const nested = `function* inner() { for (let i: i32 = 0; ; i++) yield i; }
    function* middle() { yield* inner(); }
    function* outer() { yield* middle(); }
    const scripts = [outer(), outer()];`;
  const evens = "function* evens(count: i32) { for (let i = 0; i < count; i++) yield 2 * i; }";
  const twice = 'function twice(n: i32): i32 { "use noinline"; return 2 * n; }';
  const resumed = cycles(nested, "for (let i = 0; i < turns; i++) sum += scripts[i & 1].next().value!;");
  return [
    { name: "resuming a generator, with yield* three deep", value: Math.round(resumed / TURNS) },
    {
      name: "for…of over a generator",
      value: cycles(evens, "for (const n of evens(turns)) sum = sum * 3 + n;"),
      against: { name: "a plain loop", value: cycles("", "for (let i = 0; i < turns; i++) sum = sum * 3 + 2 * i;") },
    },
    {
      name: "a call that cannot throw, inside try",
      value: cycles(twice, "for (let i = 0; i < turns; i++) try { sum += twice(i); } catch { sum = 0; }"),
      against: { name: "no try", value: cycles(twice, "for (let i = 0; i < turns; i++) sum += twice(i);") },
    },
    { name: "a frame with 100 tasks that each wait one frame", value: awake(1) },
    { name: "a frame with 100 tasks asleep", value: awake(1000) },
  ];
}
