// Builds a list of scenes into one ROM, and holds each against a picture that is worked out here.
import { beforeAll, expect, it } from "vitest";
import { debugInfoOf } from "../../emulator/debug-info.ts";
import { difference } from "../assets/include.ts";
import { buildSource } from "../support/build.ts";
import { CLEAR } from "../support/media.ts";
import { emulator, runRom } from "../support/run.ts";

const header = (imports, setUp) => `import { bios, Color, KEYINPUT, nextFrame, ${imports} } from "gbats";\n${setUp}\n`;

/** A scene is `[name, code, painter]`. They run in order, each followed by `nextFrame`. */
export function itShows({ imports, setUp = "", files = {} }, scenes) {
  const screens = [];
  beforeAll(async () => {
    const functions = scenes.map(([, code], index) => `function scene${index}(): void { "use noinline"; ${code} }`);
    const source = `${header(imports, setUp)}${functions.join("\n")}
      function hold(label: string): void {
        nextFrame(); bios.vblankIntrWait(); console.log(label); bios.vblankIntrWait(); bios.vblankIntrWait();
      }
      export function main(): void { ${scenes.map((_, index) => `scene${index}(); hold("${index}");`).join(" ")} }`;
    const { image } = await buildSource({ "main.ts": source, ...files });
    runRom(image.rom, { strict: true, debugInfo: debugInfoOf(image), frames: 0 });
    for (let index = 0; index < scenes.length; index++) {
      const stop = emulator.run({ frames: 600, until: `${index}` });
      const problem = emulator.panic?.text ?? emulator.faults[0]?.message;
      if (stop !== "until" || problem) throw new Error(`${scenes[index][0]}: ${problem ?? stop}`);
      screens.push(emulator.screen());
    }
  });
  scenes.forEach(([name, , painter], index) => {
    it(name, () => expect(difference(240, 160, (x, y) => screens[index].colorAt(x, y), painter)).toBeUndefined());
  });
}

/** A case is `[message, code]`. The keys that are held choose the one to run. */
export function itPanics({ imports, setUp = "", files = {} }, cases) {
  const start = `${header(imports, setUp)}export function main(): void { const choice = ~KEYINPUT.read().bits & 15;\n`;
  let image;
  beforeAll(async () => {
    const lines = cases.map(([, code], index) => `if (choice == ${index}) { ${code} }`);
    ({ image } = await buildSource({ "main.ts": `${start}${lines.join("\n")}\n}`, ...files }));
  });
  cases.forEach(([message], index) => {
    it(`panics with "${message}"`, () => {
      const keys = ["a", "b", "select", "start"].filter((_, bit) => index & (1 << bit)).join("+");
      const { panic } = runRom(image.rom, { keys: keys ? `0-20:${keys}` : undefined });
      expect(panic).toContain(message);
      expect(panic).toContain(`main.ts:${start.split("\n").length + index}`);
    });
  });
}

/** The first opaque pixel among painters, from the front; black behind them all. */
export const stack = (...painters) => (x, y) => {
  for (const paint of painters) if (paint(x, y) !== CLEAR) return paint(x, y);
  return 0;
};

/** A painter of a rectangle, moved to (left, top). */
export const placed = (left, top, width, height, paint) => (x, y) =>
  x >= left && x < left + width && y >= top && y < top + height ? paint(x - left, y - top) : CLEAR;

export const modulo = (value, size) => ((value % size) + size) % size;
