import { transpile } from "typescript";
import { expect, test } from "vitest";
import { KeptCode } from "../../compiler/codegen/kept.ts";
import { buildSource, runSource } from "../support/build.ts";
import { placeOf } from "./regions.ts";

const KEYS = "load<u16>(0x04000130)";

/** Runs `run(1023)` on the console and in Node. */
async function inBoth(source, options) {
  const { log, build } = await runSource(`${source} export function main(): void { console.log(run(${KEYS})); }`, {
    frames: 60,
    ...options,
  });
  expect(log).toEqual([`${new Function(`${transpile(source, { target: "es2022" })} return run(1023);`)()}`]);
  return build;
}

const POINT = `class Point {
  constructor(public x: i32, public y: i32) {}
  plus(other: Point): Point { return new Point(this.x + other.x, this.y + other.y); }
}`;

test("nested callbacks, short arrays and objects that meet in a loop are never allocated", async () => {
  const build = await inBoth(`${POINT}
    const ROWS: i32[][] = [[0, 1, 2], [3, 4, 5], [6, 7, 8]];
    const near = (x: i32, y: i32, r: i32): boolean => [-r, r].some((dx) => [-r, r].some((dy) => ((x + dx) * (y + dy) & 7) == 3));
    function run(seed: i32): i32 {
      let sum = new Point(0, 0), before = new Point(1, 1);
      for (let i = 0; i < 200; i++) {
        const older = before;
        before = sum;
        sum = near(i, seed, i & 3) ? sum.plus(new Point(i, 1)) : new Point(older.y & 255, older.x & 255);
        if (ROWS.some((row) => row.every((cell) => ((seed + i) >> cell & 1) == 1))) seed++;
      }
      return sum.x * 1000 + sum.y + before.x + seed;
    }`);
  expect(build.emit("ir")).not.toMatch(/allocate/);
});

test("an object that is changed under another name, and tables of uneven rows, keep their meaning", async () => {
  await inBoth(`${POINT}
    const UNEVEN: i32[][] = [[5], [1, 2, 3], [], [-7, 9]];
    const SOME: (Point | null)[] = [new Point(1, 2), null, new Point(1, 4), null];
    function run(seed: i32): i32 {
      let total = 0;
      for (let i = 0; i < 40; i++) {
        const a = new Point(i, 1), b = new Point(2, i);
        let chosen = a;
        if ((seed + i) % 3 == 0) { chosen = b; total++; }
        chosen.x += 100;
        a.y += 7;
        total += a.x + b.x + chosen.y;
        for (const entry of UNEVEN[(seed + i) & 3]) total += entry < 0 ? 1000 : entry;
        const maybe = SOME[(seed + i) & 3];
        total += maybe ? maybe.x + maybe.y : 50;
      }
      return total;
    }`);
});

const game = (step) => `import { Key, keys, nextFrame, TextLayer } from "gbats";
  interface Actor { move(): void; }
  class Walker implements Actor {
    x: i32 = 0; y: i32 = 0; seen: i32 = 0; label: string | null = null;
    constructor(public speed: i32) {}
    move(): void { "use noinline"; this.x += this.speed * ${step}; this.y ^= this.x; if (this.x > 99) this.seen++; }
  }
  class Sitter implements Actor { n: i32 = 0; move(): void { this.n++; } }
  const text = new TextLayer();
  function shuffle(seed: i32): i32 {
    for (let i = 0; i < seed; i++) for (let j = 0; j < i; j++) seed ^= (i * j) & 1;
    return seed;
  }
  export function main(): void {
    const first = new Walker(${KEYS} & 3), actors: Actor[] = [first, new Sitter()];
    let caption = "";
    for (let frame = 0; frame < 200; frame++) {
      if (frame % 10 == 0) actors.push(new Walker(frame));
      for (let i = 0; i < 12; i++) caption = "frame " + (frame + i).toString();
      for (const actor of actors) actor.move();
      if (keys.pressed(Key.A)) text.drawText(0, 0, shuffle(frame).toString());
      nextFrame();
    }
    let fast = 0;
    for (const actor of actors) if (changetype<usize>(actor) >> 24 == 3) fast++;
    console.log(first.x, first.seen, first.label === null, caption, fast);
  }`;

test("a game's objects and the code that moves them get IWRAM, and the map says why", async () => {
  const { log, build } = await runSource(game(1), { frames: 220, stackSize: 16384 });
  expect(log[0]).toMatch(/^600 167 true frame 210 2[12]$/);
  expect(placeOf(build, "Walker.move")).toEqual({ where: "arm in iwram", reason: "likely to run many times a frame" });
});

test("a quick build plays the same, and kept code never changes a build", async () => {
  const kept = new KeptCode();
  const { log } = await runSource(game(1), { frames: 220, quick: true, kept });
  expect(log[0]).toMatch(/^600 167 true frame 210/);
  await buildSource(game(1), { kept });
  const [again, afresh] = [await buildSource(game(5), { kept }), await buildSource(game(5))];
  expect(Buffer.from(again.image.rom).equals(afresh.image.rom)).toBe(true);
  expect(again.emit("asm")).toBe(afresh.emit("asm"));
});
