import { readFileSync } from "node:fs";
import { join } from "node:path";
import { PNG } from "pngjs";
import { compile } from "../../compiler/compile.ts";
import { debugInfoOf } from "../../emulator/debug-info.ts";
import { packageRoot } from "../../support/package-root.ts";
import { CLEAR } from "../support/media.ts";
import { runRom } from "../support/run.ts";

export const rgb = (hex) => ((hex >> 19) & 31) | (((hex >> 11) & 31) << 5) | (((hex >> 3) & 31) << 10);

/** Builds an example, and gives its ROM and a function that boots it in strict mode. */
export function buildExample(name, options = {}) {
  const { image } = compile({ ...options, entry: join(packageRoot, "examples", name, "main.ts") });
  const play = (playOptions) => runRom(image.rom, { strict: true, debugInfo: debugInfoOf(image), ...playOptions });
  return { rom: image.rom, play };
}

/** The pixels of a PNG file under examples/. */
export function artOf(path) {
  const { width, height, data } = PNG.sync.read(readFileSync(join(packageRoot, "examples", path)));
  return (x, y) => {
    const at = (y * width + x) * 4;
    return x < 0 || y < 0 || x >= width || y >= height || data[at + 3] === 0 ? CLEAR : rgb(data.readUIntBE(at, 3));
  };
}
