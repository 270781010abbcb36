import { describe, expect, it } from "vitest";
import { buildSource, runSource } from "../support/build.ts";
import { runRom, saveScreenshot } from "../support/run.ts";

const WHITE = 0x7fff;
const BACKGROUND = 0x2004;
const SAMPLE =
  "the quick brown fox jumps over the lazy dog; THE FIVE BOXING WIZARDS JUMP QUICKLY 0123456789 " +
  "!\"#$%&'()*+,-./:<=>?@[\\]^_`{|}~ é";
/** The keys that are up: 1023, which the compiler cannot know. */
const KEYS = "<i32>load<u16>(0x04000130)";

async function panicOf(source, options = {}) {
  const { lines, screen, emulator } = await runSource(source, { frames: 300, strict: false, ...options });
  return { texts: lines.map(({ text }) => text), levels: lines.map(({ level }) => level), screen, emulator };
}

describe.each(["rom", "iwram"])("a panic with --code %s", (code) => {
  it("names each call, inlined or not, and ends with a fatal line", async () => {
    const { texts, levels } = await panicOf(
      {
        "main.ts": `import { Level } from "./levels/level";
          function update(level: Level, index: i32): i32 {
            "use noinline";
            return level.tile(index) + 1;
          }
          export function main(): void {
            const level = new Level();
            store<u16>(0x05000000, update(level, 1) + update(level, ${KEYS}));
          }`,
        "levels/level.ts": `export class Level {
            tiles: i32[] = [1, 2, 3];
            tile(index: i32): i32 {
              return this.tiles[index];
            }
          }`,
      },
      { code },
    );
    expect(texts).toEqual([
      expect.stringMatching(/^ {2}at Level.tile \(levels\/level\.ts:4\)$/),
      "  at update (main.ts:4)",
      "  at main (main.ts:8)",
      expect.stringMatching(/range.* at levels\/level\.ts:4$/),
    ]);
    expect(levels).toEqual(["error", "error", "error", "fatal"]);
  });

  it("names the line that exhausts the heap", async () => {
    const { texts } = await panicOf(
      `class Link { constructor(public next: Link | null) {} }
      let chain: Link | null = null;
      export function main(): void {
        while (${KEYS}) {
          chain = new Link(chain);
        }
        store<usize>(0x06000000, changetype<usize>(chain));
      }`,
      { code, heapSize: 20_000 },
    );
    expect(texts.at(-1)).toMatch(/^out of memory.* at main\.ts:5$/i);
  });

  it("works with the stack at its limit", async () => {
    const { texts } = await panicOf(
      `function dive(depth: i32): i32 {
        return depth < 0 ? 0 : dive(depth + ${KEYS}) ^ dive(depth - 1);
      }
      export function main(): void { store<u16>(0x05000000, dive(1)); }`,
      { code, strict: true },
    );
    expect(texts).toHaveLength(17);
    expect(texts[15]).toBe("  at dive (main.ts:2)");
    expect(texts[16]).toMatch(/^stack overflow at main\.ts:[12]$/i);
  });
});

it("shows itself from a handler, whatever the display, DMA and sound were doing", async () => {
  const { texts, screen, emulator } = await panicOf(`import { Interrupt, interrupts } from "gbats";
    export function main(): void {
      store<u16>(0x04000000, 0x7f41);
      store<u32>(0x04000020, 0x00400080);
      store<u32>(0x04000028, 0x4000);
      store<u16>(0x0400004c, 0xffff);
      store<u32>(0x04000050, 0x000000ff);
      store<u16>(0x04000054, 16);
      store<u16>(0x04000084, 0x80);
      store<u32>(0x040000b0, 0x03000000);
      store<u32>(0x040000b4, 0x06000000);
      store<u32>(0x040000b8, 0xa3600010);
      interrupts.on(Interrupt.VBlank, (): void => {
        assert(${KEYS} == 0, ${JSON.stringify(SAMPLE)});
      });
    }`);
  expect(texts.at(-1)).toMatch(/^the quick .* é at main\.ts:14$/);
  if (process.env.GBATS_SCREENSHOT) saveScreenshot(screen, process.env.GBATS_SCREENSHOT);
  expect([screen.colorAt(0, 0), screen.colorAt(239, 159)]).toEqual([BACKGROUND, BACKGROUND]);
  const firstGlyph = Array.from({ length: 7 }, (_, y) =>
    Array.from({ length: 5 }, (_, x) => (screen.colorAt(6 + x, 6 + y) === WHITE ? "#" : ".")).join(""),
  );
  expect(firstGlyph).toEqual([".#...", ".#...", "####.", ".#...", ".#...", ".#...", "..###"]);
  expect(emulator.read16(0x04000084) & 0x80).toBe(0);
});

it("keeps the place in the fatal line when a message made at run time is long", async () => {
  const { texts } = await panicOf(`export function main(): void {\n  throw new Error("€".repeat(${KEYS}));\n}`);
  expect(texts.at(-1)).toMatch(/^€{50,}\.\.\. at main\.ts:2$/);
});

it("works in a multiboot image, and is left out of a program that cannot panic", async () => {
  const source = `const table = [1, 2, 3];\nstore<u16>(0x05000000, table[${KEYS} & 3]);`;
  const { image } = await buildSource(source, { multiboot: true });
  expect(runRom(image.rom).panic).toMatch(/ at main\.ts:2$/);
  const unchecked = await buildSource(source, { unchecked: true });
  expect([...unchecked.image.symbols.keys()].filter((name) => /panic|call_sites/.test(name))).toEqual([]);
});
