// Calls asset functions without the compiler, and reads their results as the hardware would.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { AssetFile } from "../../assets/file.ts";
import { assetFunctions } from "../../assets/index.ts";
import { InputError } from "../../support/diagnostic.ts";
import { temporaryFolder } from "../support/folders.ts";
import { CLEAR } from "../support/media.ts";

export const SAMPLES = join(import.meta.dirname, "../../../shared/samples");
export const hasSamples = existsSync(SAMPLES);

export const sample = (name) => new AssetFile(name, join(SAMPLES, name), { onInput() {} });

/** `files` is a folder, or files by name of which the first is included. */
export function include(name, files, options = {}, path = Object.keys(files)[0], onWarning = undefined) {
  const folder = typeof files === "string" ? files : temporaryFolder(files);
  return assetFunctions.get(name)({ arguments: [path, options], folder, onInput() {}, onWarning });
}

/** Each warning with its remedy. */
export function includeWarnings(name, files, options = {}, path = Object.keys(files)[0]) {
  const warnings = [];
  include(name, files, options, path, (message, remedy) => warnings.push(`${message}\n${remedy}`));
  return warnings;
}

export function includeError(...call) {
  try {
    include(...call);
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
  throw new Error("the file was accepted");
}

export const halfwords = (bytes) => [...new Uint16Array(Uint8Array.from(bytes).buffer)];

export const pixelsOf = (width, height, paint) =>
  Array.from({ length: width * height }, (_, index) => paint(index % width, Math.floor(index / width)));

/** The painter of a `TiledImage`. */
export function painterOf({ width, tiles, entries }) {
  const palette = halfwords(tiles.palette);
  const map = new Uint16Array(Uint8Array.from(entries).buffer);
  return (x, y) => {
    const entry = map[(y >> 3) * (width >> 3) + (x >> 3)];
    const at = (entry & 1023) * 64 + ((y & 7) ^ (entry & 0x800 ? 7 : 0)) * 8 + ((x & 7) ^ (entry & 0x400 ? 7 : 0));
    const index = tiles.is8Bit ? tiles.pixels.address[at] : (tiles.pixels.address[at >> 1] >> (4 * (at & 1))) & 15;
    return index === 0 ? CLEAR : palette[(entry >> 12) * 16 + index];
  };
}

/** The first place where two painters differ, or undefined. */
export function difference(width, height, actual, expected) {
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      if (actual(x, y) !== expected(x, y)) return { x, y, actual: actual(x, y), expected: expected(x, y) };
    }
  }
  return undefined;
}
