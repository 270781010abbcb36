// Reads an image file of any format. The contents decide the format, not the name.
import type { AssetFile } from "../file.ts";
import { readAseprite } from "./aseprite-frames.ts";
import { isAseprite, type Tag } from "./aseprite.ts";
import { isBmp, readBmp } from "./bmp.ts";
import { isGif, readGif } from "./gif.ts";
import { isPng, readPng } from "./png.ts";
import type { Raster, TimedRaster } from "./raster.ts";

const OTHER_FORMATS: readonly [RegExp, string][] = [
  [/^\xff\xd8\xff/, "a JPEG image"],
  [/^RIFF....WEBP/s, "a WebP image"],
  [/^8BPS/, "a Photoshop file"],
  [/^$/, "empty"],
];
const STILL_MILLISECONDS = 100;

/** All the frames of an animation, or a still image as one frame. */
export function readFrames(file: AssetFile, layer?: string): { frames: TimedRaster[]; tags: readonly Tag[] } {
  if (isAseprite(file.bytes)) return readAseprite(file, layer);
  if (layer !== undefined) file.fail("the option `layer` needs a file that has layers");
  const frames = isGif(file.bytes) ? readGif(file) : [{ raster: readStill(file), milliseconds: STILL_MILLISECONDS }];
  return { frames, tags: [] };
}

/** A still image, or the first frame of an animation. */
export function readImage(file: AssetFile, layer?: string): Raster {
  const [{ raster }, ...others] = readFrames(file, layer).frames;
  if (others.some((other) => Buffer.compare(other.raster.rgba, raster.rgba) !== 0)) {
    const remedy = "Only `includeSprites` takes them all. Save the frame that you want as a file of its own.";
    file.warn(`only the first of its ${others.length + 1} frames is used`, remedy);
  }
  return raster;
}

function readStill(file: AssetFile): Raster {
  if (isPng(file.bytes)) return readPng(file);
  if (isBmp(file.bytes)) return readBmp(file);
  const start = file.bytes.toString("latin1", 0, 32);
  if (start.startsWith("version https://git-lfs")) file.fail("this is a Git LFS pointer", "Run `git lfs pull`.");
  const kind = OTHER_FORMATS.find(([pattern]) => pattern.test(start))?.[1] ?? "not an image of a known kind";
  return file.fail(`this file is ${kind}`, "Save it as a PNG, BMP, GIF or Aseprite file.");
}
