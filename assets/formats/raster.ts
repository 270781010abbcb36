import type { AssetFile } from "../file.ts";
import { MAX_PIXELS } from "../limits.ts";

/** An image as its file has it: red, green, blue and alpha bytes, row by row. */
export interface Raster {
  readonly width: number;
  readonly height: number;
  readonly rgba: Uint8Array;
  /** For an image in indexed colour: each pixel's entry, and the entries in the form of `rgba`. */
  readonly indexed?: { readonly indexes: Uint8Array; readonly palette: Uint8Array };
}

/** A frame of an animation. */
export interface TimedRaster {
  readonly raster: Raster;
  readonly milliseconds: number;
}

/** Adds the indexes to an image that was put together from parts, if they still give all its visible pixels. */
export function withIndexes(raster: Raster, indexes: Uint8Array, palette: Uint8Array): Raster {
  const { rgba } = raster;
  const agrees = (index: number, at: number) =>
    rgba[at * 4 + 3] === 0 || [0, 1, 2].every((channel) => rgba[at * 4 + channel] === palette[index * 4 + channel]);
  return indexes.every(agrees) ? { ...raster, indexed: { indexes, palette } } : raster;
}

/** Refuses a size that a header claims, before memory is set aside for it. */
export function checkImageSize(file: AssetFile, width: number, height: number, frames = 1): void {
  if (width <= 0 || height <= 0 || frames <= 0) file.fail("the image has no pixels");
  if (width * height * frames <= MAX_PIXELS) return;
  const size = `${frames > 1 ? `${frames} frames of ` : ""}${width}×${height}`;
  file.fail(`${size} pixels are more than the limit of ${MAX_PIXELS} in all`, "Split the image or scale it down.");
}
