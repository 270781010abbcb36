import type { AssetFile } from "../file.ts";
import { MAX_PIXELS } from "../limits.ts";

/** An image as its file has it: red, green, blue and alpha bytes, row by row. */
export interface Raster {
  readonly width: number;
  readonly height: number;
  readonly rgba: Uint8Array;
}

/** Refuses a size that a header claims, before memory is set aside for it. */
export function checkImageSize(file: AssetFile, width: number, height: number, frames = 1): void {
  if (width <= 0 || height <= 0 || frames <= 0) file.fail("the image has no pixels");
  if (width * height * frames <= MAX_PIXELS) return;
  const size = `${frames > 1 ? `${frames} frames of ` : ""}${width}×${height}`;
  file.fail(`${size} pixels are more than the limit of ${MAX_PIXELS} in all`, "Split the image or scale it down.");
}
