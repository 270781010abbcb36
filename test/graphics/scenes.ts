// Builds a list of scenes into one ROM, and holds each against a picture that is worked out here.
import { beforeAll, expect, it } from "vitest";
import { debugInfoOf } from "../../emulator/debug-info.ts";
import { difference } from "../assets/include.ts";
import { buildSource } from "../support/build.ts";
import { CLEAR } from "../support/media.ts";
import { emulator, runRom } from "../support/run.ts";

/**
 * A scene is `[name, code, painter]`, and perhaps the lines that it logs; they run in order, each followed by
 * `nextFrame`. One that logs `keys N` has those keys held. A panic is `[message, code]`, and runs in their place if the
 * keys that are held spell its number.
 */
export function itShows({ imports, setUp = "", files = {} }, scenes, panics = []) {
  const source = `export function main(): void { const choice = (~KEYINPUT.read().bits & 15) - 1;
    ${panics.map(([, code], index) => `if (choice == ${index}) { ${code} }`).join("\n")}
    ${scenes.map((_, index) => `scene${index}(); hold("scene ${index}");`).join(" ")} }
    ${scenes.map(([, code], index) => `function scene${index}(): void { "use noinline"; ${code} }`).join("\n")}
    function hold(label: string): void {
      nextFrame(); bios.vblankIntrWait(); console.log(label); bios.vblankIntrWait(); bios.vblankIntrWait();
    }`;
  const header = `import { bios, Color, KEYINPUT, nextFrame, ${imports} } from "gbats";\n${setUp}\n`;
  const [screens, logs] = [[], []];
  let image;
  beforeAll(async () => {
    ({ image } = await buildSource({ "main.ts": header + source, ...files }));
    runRom(image.rom, { strict: true, debugInfo: debugInfoOf(image), frames: 0 });
    for (let index = 0; index < scenes.length; index++) {
      const start = emulator.log.length;
      const lines = () => emulator.log.slice(start).map(({ text }) => text);
      let stop = "frames";
      for (let frame = 0; frame < 900 && stop === "frames"; frame++) {
        stop = emulator.run({ frames: 1, until: `scene ${index}` });
        emulator.setKeys(
          Number(
            lines()
              .findLast((line) => line.startsWith("keys "))
              ?.slice(5) ?? 0,
          ),
        );
      }
      logs.push(lines().filter((line) => !/^(keys|scene) /.test(line)));
      const problem = emulator.panic?.text ?? emulator.faults[0]?.message;
      if (stop !== "until" || problem) throw new Error(`${scenes[index][0]}: ${problem ?? stop}`);
      screens.push(emulator.screen());
    }
  });
  scenes.forEach(([name, , painter, log], index) => {
    it(`${name}`, () => {
      expect(difference(240, 160, (x, y) => screens[index].colorAt(x, y), painter)).toBeUndefined();
      if (log instanceof Function) log(logs[index]);
      else if (log) expect(logs[index]).toEqual(log);
    });
  });
  panics.forEach(([message], index) => {
    it(`panic with "${message}"`, () => {
      const keys = ["a", "b", "select", "start"].filter((_, bit) => (index + 1) & (1 << bit)).join("+");
      const { panic } = runRom(image.rom, { keys: `0-20:${keys}` });
      expect(panic).toContain(message);
      expect(panic).toContain(`main.ts:${header.split("\n").length + 1 + index}`);
    });
  });
}

/** The first opaque pixel among painters, from the front; black behind them all. */
export const stack =
  (...painters) =>
  (x, y) => {
    for (const paint of painters) if (paint(x, y) !== CLEAR) return paint(x, y);
    return 0;
  };

/** A painter of a rectangle, moved to (left, top). */
export const placed = (left, top, width, height, paint) => (x, y) =>
  x >= left && x < left + width && y >= top && y < top + height ? paint(x - left, y - top) : CLEAR;

export const modulo = (value, size) => ((value % size) + size) % size;
