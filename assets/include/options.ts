// The options that several asset functions share.
import { fail } from "../../support/diagnostic.ts";
import { compress, COMPRESSIONS } from "../convert/compress.ts";
import type { ColorOptions } from "../convert/palette.ts";
import { parseColor, toPicture, type Picture } from "../convert/picture.ts";
import { readImage } from "../formats/image.ts";
import type { AssetRequest } from "../request.ts";

export const IMAGE_OPTIONS = ["layer", "transparent"];
export const COLOR_OPTIONS = ["bitsPerPixel", "reduceColors"];

export function requestedPicture(request: AssetRequest): Picture {
  return toPicture(readImage(request.file, request.string("layer")), transparentColor(request));
}

export function transparentColor(request: AssetRequest): number | undefined {
  const text = request.string("transparent");
  if (text === undefined) return undefined;
  return parseColor(text) ?? fail(`the option \`transparent\` must be a colour such as "#ff00ff", not "${text}"`);
}

export function colorOptions(request: AssetRequest): ColorOptions {
  return {
    bitsPerPixel: request.choice("bitsPerPixel", [4, 8]) ?? 4,
    reduceColors: request.integer("reduceColors", 1, 256),
  };
}

/** The fields of a `VideoData` (sdk/graphics/video-data.ts), compressed if the option `compress` asks. */
export function videoData(request: AssetRequest, bytes: Uint8Array) {
  const compression = request.choice("compress", COMPRESSIONS);
  return {
    address: compression ? compress(bytes, compression) : bytes,
    byteLength: bytes.length,
    compression: compression ? COMPRESSIONS.indexOf(compression) + 1 : 0,
  };
}

/** The size of the parts of a sheet, which must divide it. */
export function partSize(request: AssetRequest, sheet: Picture, fallback: { width: number; height: number }) {
  const width = request.integer("width", 1, 4096) ?? fallback.width;
  const height = request.integer("height", 1, 4096) ?? fallback.height;
  if (sheet.width % width !== 0 || sheet.height % height !== 0) {
    request.file.fail(
      `its ${sheet.width}×${sheet.height} pixels do not divide into parts of ${width}×${height}`,
      "Pass the size of one part as { width, height }, and leave no gaps between them.",
    );
  }
  return { width, height };
}
