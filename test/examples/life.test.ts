import { beforeAll, describe, expect, it } from "vitest";
import { Key } from "../../emulator/keys.ts";
import { filmInMednafen, MEDNAFEN } from "../support/mednafen.ts";
import { NATIVE_MGBA, runNative } from "../support/native-mgba.ts";
import { runRom } from "../support/run.ts";
import { itWith } from "../support/tools.ts";
import { buildExample } from "./example.ts";

const WIDTH = 120;
const HEIGHT = 80;

/** The cells on the screen, row after row: living ones are green. The cursor never covers a whole cell. */
function cellsOf(screen) {
  const isCursor = (color) => (color & 31) === 31;
  return Array.from({ length: WIDTH * HEIGHT }, (_, cell) => {
    const [x, y] = [2 * (cell % WIDTH), 2 * Math.floor(cell / WIDTH)];
    const color = [0, 1, 2, 3]
      .map((corner) => screen.colorAt(x + (corner & 1), y + (corner >> 1)))
      .find((it) => !isCursor(it));
    return ((color >> 5) & 31) > 16 ? 1 : 0;
  }).join("");
}

function nextGeneration(cells) {
  return Array.from(cells, (state, cell) => {
    let neighbours = -Number(state);
    for (const down of [HEIGHT - 1, 0, 1]) {
      const row = ((Math.floor(cell / WIDTH) + down) % HEIGHT) * WIDTH;
      for (const across of [WIDTH - 1, 0, 1]) neighbours += Number(cells[row + ((cell + across) % WIDTH)]);
    }
    return neighbours === 3 || (neighbours === 2 && state === "1") ? 1 : 0;
  }).join("");
}

const living = (cells) => [...cells.matchAll(/1/g)].map(({ index }) => [index % WIDTH, Math.floor(index / WIDTH)]);

/** Presses each key in turn, and returns the cells after the last. */
function tap(emulator, ...keys) {
  for (const key of keys.flatMap((key) => [key, 0])) {
    emulator.setKeys(key);
    emulator.run({ frames: 4 });
  }
  return cellsOf(emulator.screen());
}

describe("life", () => {
  let rom;
  beforeAll(() => {
    rom = buildExample("life").image.rom;
  });

  // The first cells come from a timer, so they differ between emulators.
  itWith(MEDNAFEN, "follows the rules in Mednafen", async () => {
    const generations = [...new Set((await filmInMednafen(rom, 30)).slice(20).map(cellsOf))];
    expect(generations.length).toBeGreaterThan(4);
    expect(generations.slice(1)).toEqual(generations.slice(0, -1).map(nextGeneration));
  });

  it("starts by itself, and follows the rules with a generation in every frame", () => {
    const { emulator, screen } = runRom(rom, { frames: 20, strict: true });
    let cells = cellsOf(screen);
    expect(living(cells).length).toBeGreaterThan(1000);
    emulator.run({ frames: 60 });
    const later = cellsOf(emulator.screen());
    let generations = 0;
    for (; cells !== later && generations <= 60; generations++) cells = nextGeneration(cells);
    expect(generations).toBe(60);
    expect(emulator.faults).toEqual([]);
  });

  it("pauses, steps and resumes", () => {
    const { emulator } = runRom(rom, { frames: 20 });
    const paused = tap(emulator, Key.Select);
    expect(tap(emulator, 0)).toBe(paused);
    expect(tap(emulator, Key.R)).toBe(nextGeneration(paused));
    expect(tap(emulator, Key.Select)).not.toBe(tap(emulator, 0));
  });

  it("lets the cursor draw a blinker on a cleared grid", () => {
    const { emulator } = runRom(rom, { frames: 20, strict: true });
    const drawn = tap(emulator, Key.B, Key.Up, Key.A, Key.Right, Key.A, Key.Right, Key.A, Key.Down, Key.A, Key.A);
    expect(living(drawn)).toEqual([
      [60, 39],
      [61, 39],
      [62, 39],
    ]);
    expect(living(tap(emulator, Key.R))).toEqual([
      [61, 38],
      [61, 39],
      [61, 40],
    ]);
  });

  it("reseeds from the moment at which Start is pressed", () => {
    const reseededAt = (frames) => tap(runRom(rom, { frames }).emulator, Key.B, Key.Start, Key.Select);
    expect(living(reseededAt(20)).length).toBeGreaterThan(1000);
    expect(reseededAt(20)).not.toBe(reseededAt(30));
  });

  itWith(NATIVE_MGBA, "runs the same in native mGBA, from dirty RAM", () => {
    const options = { frames: 60, keys: "30-33:select", dirty: true };
    const { screen, faults } = runNative(rom, options);
    expect(faults).toEqual([]);
    expect(cellsOf(screen)).toBe(cellsOf(runRom(rom, options).screen));
  });
});
