import type { AssetFile } from "../file.ts";
import { readAseprite } from "./aseprite-frames.ts";
import { isAseprite } from "./aseprite.ts";
import { isBmp, readBmp } from "./bmp.ts";
import { isPng, readPng } from "./png.ts";
import type { Raster } from "./raster.ts";

const OTHER_FORMATS: readonly [RegExp, string][] = [
  [/^\xff\xd8\xff/, "a JPEG image"],
  [/^GIF8/, "a GIF image"],
  [/^RIFF....WEBP/s, "a WebP image"],
  [/^8BPS/, "a Photoshop file"],
  [/^$/, "empty"],
];

/** Reads a still image, or the first frame of an Aseprite file. The contents decide the format, not the name. */
export function readImage(file: AssetFile, layer?: string): Raster {
  if (isAseprite(file.bytes)) return readAseprite(file, layer).frames[0].raster;
  if (layer !== undefined) file.fail("the option `layer` needs a file that has layers");
  if (isPng(file.bytes)) return readPng(file);
  if (isBmp(file.bytes)) return readBmp(file);
  const start = file.bytes.toString("latin1", 0, 32);
  if (start.startsWith("version https://git-lfs")) file.fail("this is a Git LFS pointer", "Run `git lfs pull`.");
  const kind = OTHER_FORMATS.find(([pattern]) => pattern.test(start))?.[1] ?? "not an image of a known kind";
  return file.fail(`this file is ${kind}`, "Save it as a PNG, BMP or Aseprite file.");
}
