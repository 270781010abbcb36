import { readFileSync } from "node:fs";
import { join } from "node:path";
import { PNG } from "pngjs";
import { beforeAll, expect } from "vitest";
import { resolveProject } from "../../cli/project.ts";
import { compile } from "../../compiler/compile.ts";
import { debugInfoOf } from "../../emulator/debug-info.ts";
import { packageRoot } from "../../support/package-root.ts";
import { difference } from "../assets/include.ts";
import { CLEAR } from "../support/media.ts";
import { filmInMednafen, MEDNAFEN } from "../support/mednafen.ts";
import { NATIVE_MGBA, runNative } from "../support/native-mgba.ts";
import { runRom } from "../support/run.ts";
import { itWith } from "../support/tools.ts";

export const rgb = (hex) => ((hex >> 19) & 31) | (((hex >> 11) & 31) << 5) | (((hex >> 3) & 31) << 10);

/** Builds an example with the rule for numbers that the command line would find for it. */
export function buildExample(name, options = {}) {
  const { entry, settings } = resolveProject({ entry: join(packageRoot, "examples", name) });
  return compile({ numbers: settings.numbers, ...options, entry });
}

/**
 * Builds an example before this file's tests, and gives its ROM and a function that boots it in strict mode. It also
 * tests that `native`, a short play, ends with the same picture in native mGBA.
 */
export function useExample(name, native, options = {}) {
  let image;
  beforeAll(() => {
    ({ image } = buildExample(name, options));
  });
  const play = (playOptions) => runRom(image.rom, { strict: true, debugInfo: debugInfoOf(image), ...playOptions });
  itWith(NATIVE_MGBA, `${name} looks the same in native mGBA, from dirty RAM`, () => {
    const { screen, faults } = runNative(image.rom, { ...native, dirty: true });
    const embedded = play(native).screen;
    expect(faults).toEqual([]);
    expect(difference(240, 160, screen.colorAt.bind(screen), embedded.colorAt.bind(embedded))).toBeUndefined();
  });
  itBootsInMednafen(name, () => image.rom);
  return { rom: () => image.rom, image: () => image, play };
}

/** The two emulators time the BIOS differently, so the frames need not line up. */
export function itBootsInMednafen(name, rom) {
  itWith(MEDNAFEN, `${name} shows the same picture in Mednafen`, async () => {
    const { screen } = runRom(rom(), { frames: 20, strict: true });
    const places = Array.from({ length: 240 * 160 }, (_, index) => [index % 240, Math.floor(index / 240)]);
    const alike = (other) =>
      places.filter(([x, y]) => other.colorAt(x, y) === screen.colorAt(x, y)).length / places.length;
    expect(new Set(places.map(([x, y]) => screen.colorAt(x, y))).size).toBeGreaterThan(2);
    expect(Math.max(...(await filmInMednafen(rom(), 30)).slice(12).map(alike))).toBe(1);
  });
}

/** The pixels of a PNG file under examples/. */
export function artOf(path) {
  const { width, height, data } = PNG.sync.read(readFileSync(join(packageRoot, "examples", path)));
  return (x, y) => {
    const at = (y * width + x) * 4;
    return x < 0 || y < 0 || x >= width || y >= height || data[at + 3] === 0 ? CLEAR : rgb(data.readUIntBE(at, 3));
  };
}
