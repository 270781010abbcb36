import { existsSync, readFileSync, rmSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { PNG } from "pngjs";
import { encodePng } from "../../emulator/png.ts";
import { Screen, SCREEN_HEIGHT, SCREEN_WIDTH } from "../../emulator/screen.ts";
import { writeFilesWhole } from "../../support/write-files.ts";
import { shortPath } from "../paths.ts";
import { count } from "../terminal.ts";

const DIFFERENT = [255, 0, 96, 255];

export interface Verdict {
  matches: boolean;
  /** For the report. */
  note?: string;
}

/** Compares the screen with the picture `name` of a test file; with `update`, makes the picture match. */
export function compareScreenshot(screen: Screen, testFile: string, name: string, update: boolean): Verdict {
  const folder = join(dirname(testFile), "screenshots", basename(testFile).replace(/(\.test)?\.ts$/i, ""));
  // Whatever the name holds, it makes one file's name on every system.
  const stem = name.replace(/\.png$/i, "").replace(/[^\p{L}\p{N}_-]/gu, "-");
  const [path, actualPath, differencePath] = ["", ".actual", ".diff"].map((kind) => join(folder, `${stem}${kind}.png`));
  for (const stale of [actualPath, differencePath]) rmSync(stale, { force: true });

  const expected = readScreen(path);
  const difference = expected && differenceOf(screen, expected);
  if (difference?.pixels === 0) return { matches: true };
  if (update) {
    writeFilesWhole([{ path, content: encodePng(screen) }]);
    return { matches: true, note: `Wrote ${shortPath(path)}.` };
  }
  const files = [{ path: actualPath, content: encodePng(screen) }];
  if (difference) files.push({ path: differencePath, content: encodePng(difference.picture) });
  writeFilesWhole(files);
  const cause = difference
    ? `${shortPath(differencePath)} marks the difference: ${count(difference.pixels, "pixel")}.`
    : `${shortPath(path)} ${existsSync(path) ? "is not a PNG of 240x160 pixels" : "does not exist yet"}.`;
  return { matches: false, note: `${cause}\nIf ${shortPath(actualPath)} is right, run again with --update.` };
}

function readScreen(path: string): Screen | undefined {
  try {
    const { width, height, data } = PNG.sync.read(readFileSync(path));
    return width === SCREEN_WIDTH && height === SCREEN_HEIGHT ? new Screen(new Uint8Array(data)) : undefined;
  } catch {
    return undefined;
  }
}

/** The picture is the screen in dim grey, with the pixels that differ in red. */
function differenceOf(actual: Screen, expected: Screen): { pixels: number; picture: Screen } {
  const rgba = actual.rgba.slice();
  let pixels = 0;
  for (let y = 0; y < SCREEN_HEIGHT; y++) {
    for (let x = 0; x < SCREEN_WIDTH; x++) {
      const at = 4 * (y * SCREEN_WIDTH + x);
      if (actual.colorAt(x, y) === expected.colorAt(x, y)) {
        rgba.fill((rgba[at] + rgba[at + 1] + rgba[at + 2]) / 8, at, at + 3);
      } else {
        rgba.set(DIFFERENT, at);
        pixels++;
      }
    }
  }
  return { pixels, picture: new Screen(rgba) };
}
