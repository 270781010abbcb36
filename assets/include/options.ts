// The options that several asset functions share.
import type { Argument } from "../call.ts";
import { compress, COMPRESSIONS } from "../convert/compress.ts";
import type { ColorOptions } from "../convert/palette.ts";
import { colorAt, colorName, type Key } from "../convert/picture-reader.ts";
import { parseColor, TRANSPARENT, type Picture } from "../convert/picture.ts";
import { readImage } from "../formats/image.ts";
import type { Raster } from "../formats/raster.ts";
import type { AssetRequest } from "../request.ts";

export const FRAMES_A_SECOND = 2 ** 24 / 280896;
export const IMAGE_OPTIONS = ["layer", "transparent"];
export const COLOR_OPTIONS = ["bitsPerPixel", "reduceColors", "keepPalette"];

/** Pure magenta, green and cyan, in the top five bits of each channel: what artists mark transparency with. */
const KEY_COLORS = [0xf800f8, 0x00f800, 0x00f8f8];

/** `mindsKey` asks for a warning if a colour that is drawn looks like a marker of transparency. */
export function requestedPicture(request: AssetRequest, mindsKey = true): Picture {
  const rasters = [readImage(request.file, request.string("layer"))];
  if (mindsKey) return requestedPictures(request, rasters)[0];
  return request.pictures.read(request.file, rasters, transparentOption(request) || undefined)[0];
}

/** The pictures of the file's frames. With `wantsHoles`, to have no transparent pixel is suspect in itself. */
export function requestedPictures(request: AssetRequest, rasters: readonly Raster[], wantsHoles = false): Picture[] {
  const option = transparentOption(request);
  const pictures = request.pictures.read(request.file, rasters, option || undefined);
  const isSolid = !pictures.some((picture) => picture.pixels.includes(TRANSPARENT));
  if (option === undefined && isSolid && !request.pictures.keptPalette) suggestKey(request, rasters[0], wantsHoles);
  return pictures;
}

/** False if the user says that no colour is transparent. */
export function transparentOption(request: AssetRequest): Key | false | undefined {
  const isValid = (value: Argument): value is string | number | false => {
    if (typeof value === "string") return parseColor(value) !== undefined;
    return value === false || (typeof value === "number" && Number.isInteger(value) && value >= 0 && value < 256);
  };
  const value = request.option("transparent", `a colour such as "#ff00ff", a palette's entry or false`, isValid);
  if (typeof value === "string") return { color: parseColor(value) ?? 0 };
  return typeof value === "number" ? { entry: value } : value;
}

/** Warns of a colour that seems meant to be transparent: entry 0 of a palette, as for grit, or that of the corners. */
function suggestKey(
  { file, pictures }: AssetRequest,
  { width, height, rgba, indexed }: Raster,
  wantsHoles: boolean,
): void {
  const corners = [0, width - 1, width * (height - 1), width * height - 1].map((at) => colorAt(rgba, at));
  const usesEntry0 = indexed?.indexes.includes(0);
  const color = indexed && usesEntry0 ? colorAt(indexed.palette, 0) : corners[0];
  const isMarker = KEY_COLORS.includes(color & 0xf8f8f8);
  const isLikely = usesEntry0
    ? wantsHoles || isMarker
    : wantsHoles && (isMarker || (!indexed && new Set(corners).size === 1));
  const isOneColor = rgba.every((byte, at) => byte === rgba[at & 3]);
  const [place, value] = usesEntry0 ? ["entry 0 of its palette", 0] : ["in its corner", `"${colorName(color)}"`];
  if (isLikely || usesEntry0)
    pictures.keyAdvice = `If ${colorName(color)} is to be transparent, pass { transparent: ${value} }. `;
  if (!isLikely || isOneColor) return;
  file.warn(
    `it has no transparent pixel, so ${colorName(color)}, ${place}, is drawn as a solid colour`,
    `To see through it, pass { transparent: ${value} }; if it is meant to be solid, pass { transparent: false }.`,
  );
}

export function colorOptions(request: AssetRequest): ColorOptions {
  return {
    bitsPerPixel: request.choice("bitsPerPixel", [4, 8]) ?? 4,
    reduceColors: request.integer("reduceColors", 1, 256),
    reader: request.pictures,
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
