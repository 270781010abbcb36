// Pictures for the bitmap modes, in the layout of the classes in sdk/graphics/bitmap.ts.
import type { AssetCall, AssetValue } from "../call.ts";
import { indexer } from "../convert/palette.ts";
import { colorsOf, halfwordBytes, toPicture, TRANSPARENT, type Picture } from "../convert/picture.ts";
import { redraw, reduceColors } from "../convert/reduce.ts";
import type { AssetFile } from "../file.ts";
import { readImage } from "../formats/image.ts";
import { AssetRequest } from "../request.ts";
import { IMAGE_OPTIONS, requestedPicture, videoData } from "./options.ts";

const SCREEN_WIDTH = 240;
const SCREEN_HEIGHT = 160;
const MODE_5_WIDTH = 160;

export function includeBitmap(call: AssetCall): AssetValue {
  const request = new AssetRequest(call, [...IMAGE_OPTIONS, "compress"]);
  const picture = requestedPicture(request);
  checkCompressible(request, picture, [SCREEN_WIDTH, MODE_5_WIDTH]);
  return { ...shapeOf(picture), pixels: videoData(request, halfwordBytes(picture.pixels)) };
}

export function includeIndexedBitmap(call: AssetCall): AssetValue {
  const request = new AssetRequest(call, [...IMAGE_OPTIONS, "compress", "reduceColors", "palette", "keepPalette"]);
  const original = requestedPicture(request);
  checkCompressible(request, original, [SCREEN_WIDTH]);
  const { isOpaque } = shapeOf(original);
  const { keptPalette } = request.pictures;
  if (keptPalette) {
    // Among holes, entry 0 is one more.
    const firstIndex = isOpaque ? 0 : 1;
    const pixels = videoData(request, Uint8Array.from(original.pixels));
    const colors = keptPalette.slice(firstIndex);
    return { ...shapeOf(original), pixels, colors: halfwordBytes(colors), colorCount: colors.length, firstIndex };
  }
  const palettePath = request.string("palette");
  const paletteFile = palettePath === undefined ? request.file : request.open(palettePath);
  const source = palettePath === undefined ? original : toPicture(readImage(paletteFile));
  // Index 0 is the backdrop: only a picture with no holes, and no index to spare, takes it for a colour.
  const room = isOpaque ? 256 : 255;
  const limit = request.integer("reduceColors", 1, 256);
  const colors = colorsOf(limit === undefined ? [source] : reduceColors([source], Math.min(limit, room)));
  if (colors.length === 0 && palettePath !== undefined) paletteFile.fail("it has no colours");
  if (colors.length > room) {
    const problem = `it has ${colors.length} colours and a palette holds ${room}; the first too many is at`;
    failAtPixel(paletteFile, source, colors[room], problem, `Use fewer, or pass { reduceColors: ${room} }.`);
  }
  const [picture] = limit === undefined ? [original] : redraw([original], colors);
  const stray = colorsOf([picture]).find((color) => !colors.includes(color));
  if (stray !== undefined) {
    const remedy = "Add it there, or pass { reduceColors: 255 } to take the nearest.";
    failAtPixel(request.file, picture, stray, `${palettePath} lacks the colour of the pixel at`, remedy);
  }
  const firstIndex = colors.length === 256 ? 0 : 1;
  const pixels = videoData(request, Uint8Array.from(indexer(colors, firstIndex)(picture).pixels));
  return { ...shapeOf(picture), pixels, colors: halfwordBytes(colors), colorCount: colors.length, firstIndex };
}

function shapeOf({ width, height, pixels }: Picture) {
  return { width, height, isOpaque: !pixels.includes(TRANSPARENT) };
}

function checkCompressible(request: AssetRequest, picture: Picture, widths: readonly number[]): void {
  if (request.string("compress") === undefined) return;
  const { width, height, isOpaque } = shapeOf(picture);
  const remedy = "The BIOS unpacks it straight onto whole rows of the screen. Leave `compress` out for any other.";
  if (!isOpaque) failAtPixel(request.file, picture, TRANSPARENT, "a compressed bitmap has a hole at", remedy);
  if (widths.includes(width) && height <= SCREEN_HEIGHT) return;
  const expected = `${widths.join(" or ")} pixels wide and at most ${SCREEN_HEIGHT} high`;
  request.file.fail(`a compressed bitmap must be ${expected}, not ${width}×${height}`, remedy);
}

function failAtPixel(file: AssetFile, picture: Picture, color: number, problem: string, remedy: string): never {
  const index = picture.pixels.indexOf(color);
  file.fail(`${problem} (${index % picture.width}, ${Math.floor(index / picture.width)})`, remedy);
}
