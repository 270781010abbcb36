// Sprite sheets, in the layout of the classes in sdk/graphics/sprite-sheet.ts.
import { fail } from "../../support/diagnostic.ts";
import type { AssetCall, AssetValue } from "../call.ts";
import { TILE_SIZE } from "../convert/cells.ts";
import { indexColors, paletteEntries } from "../convert/palette.ts";
import { halfwordBytes, keyOf, type Picture, split } from "../convert/picture.ts";
import { cutIntoPieces, type Piece, shapeBits } from "../convert/pieces.ts";
import { tileBytes } from "../convert/tiles.ts";
import type { Tag } from "../formats/aseprite.ts";
import { readFrames } from "../formats/image.ts";
import { AssetRequest } from "../request.ts";
import { COLOR_OPTIONS, colorOptions, FRAMES_A_SECOND, IMAGE_OPTIONS, partSize, requestedPictures } from "./options.ts";

const MAX_SIDE = 512;
const MOSAIC = 1 << 12;
const EIGHT_BITS = 1 << 13;
const MAX_FRAMES = 0x4000;
const MAX_STEPS = 1 << 20;

interface Animation {
  readonly name: string;
  readonly frames: readonly number[];
  readonly loops: boolean;
}

export function includeSprites(call: AssetCall): AssetValue {
  const names = [...IMAGE_OPTIONS, ...COLOR_OPTIONS, "width", "height", "animations", "frameTime"];
  const request = new AssetRequest(call, names);
  const { file } = request;
  const { frames: rasters, tags } = readFrames(file, request.string("layer"));
  const sheets = requestedPictures(
    request,
    rasters.map(({ raster }) => raster),
    true,
  );
  const { width, height } = partSize(request, sheets[0], sheets[0]);
  if (Math.max(width, height) > MAX_SIDE) {
    const remedy = "For a sheet of frames, pass their { width, height }.";
    file.fail(`a sprite of ${width}×${height} pixels is over the limit of ${MAX_SIDE} a side`, remedy);
  }
  const partsEach = (sheets[0].width / width) * (sheets[0].height / height);
  if (partsEach * sheets.length > MAX_FRAMES) file.fail(`it has more than the limit of ${MAX_FRAMES} frames`);

  const options = colorOptions(request);
  const originals = sheets.flatMap((sheet) => split(sheet, width, height));
  const describe = (index: number) => {
    if (partsEach === 1) return sheets.length === 1 ? "the sprite" : `frame ${index + 1}`;
    const across = sheets[0].width / width;
    const place = `(${(index % across) * width}, ${Math.floor((index % partsEach) / across) * height})`;
    return sheets.length > 1
      ? `the part at ${place} of frame ${Math.floor(index / partsEach) + 1}`
      : `the frame at ${place}`;
  };
  const { banks, bankOf, pictures } = indexColors({ file, pictures: originals, describe }, options);
  const palette = halfwordBytes(paletteEntries(banks));
  const longBanks = options.bitsPerPixel === 8 ? palette.length / 32 : 0;
  const chain = (pieces: readonly Piece[], row: number, squares: AssetValue) =>
    pieces.reduceRight<AssetValue>((next, { x, y, picture }) => {
      const pixels = tileBytes(split(picture, TILE_SIZE, TILE_SIZE), options.bitsPerPixel);
      const place = { x, y, width: picture.width, height: picture.height, shape: shapeBits(picture)! };
      return { pixels, tileCount: pixels.length / 32, palette, row, longBanks, ...place, next, squares };
    }, null);
  const shape = shapeBits({ width, height });
  const framePieces = (picture: Picture, row: number) => {
    const pieces = cutIntoPieces(picture, false);
    const turnsWell = shape !== undefined || pieces.every((piece) => piece.picture.width === piece.picture.height);
    return chain(pieces, row, turnsWell ? null : chain(cutIntoPieces(picture, true), row, null));
  };
  const distinct = new Map<string, AssetValue>();
  const frames = pictures.map((picture, index) => {
    const key = `${bankOf[index]} ${keyOf(picture)}`;
    const frame = distinct.get(key) ?? framePieces(picture, bankOf[index]);
    distinct.set(key, frame);
    return frame;
  });

  const frameTime = request.integer("frameTime", 1, 60_000);
  const durationOf = (frame: number) => {
    const time = frameTime ?? rasters[Math.floor(frame / partsEach)].milliseconds;
    return Math.max(1, Math.round((time * FRAMES_A_SECOND) / 1000));
  };
  const steps = tags.reduce((sum, tag) => sum + (tag.to - tag.from + 1) * Math.max(tag.repeat, 2), 0);
  if (steps * partsEach > MAX_STEPS) file.fail(`its tags play more than the limit of ${MAX_STEPS} frames in all`);
  const tagged = tags.flatMap((tag) => ofEachPart(animationOf(tag), sheets.length > 1 ? partsEach : 1));
  const animations = [...listedAnimations(request, frames.length), ...tagged].map((animation) => ({
    name: animation.name,
    loops: animation.loops,
    steps: halfwordBytes(animation.frames.flatMap((frame) => [frame, durationOf(frame)])),
  }));
  const attributes = (shape ?? 0) + MOSAIC + (longBanks > 0 ? EIGHT_BITS : 0);
  return {
    width,
    height,
    attributes,
    isInPieces: shape === undefined,
    colorCount: palette.length / 2,
    frames,
    animations,
  };
}

/** For frames that are cut into parts: `walk` plays the first part of each frame, `walk.1` the second, and so on. */
function ofEachPart({ name, frames, loops }: Animation, partsEach: number): Animation[] {
  return Array.from({ length: partsEach }, (_, part) => {
    return {
      name: part === 0 ? name : `${name}.${part}`,
      loops,
      frames: frames.map((frame) => frame * partsEach + part),
    };
  });
}

function animationOf({ name, from, to, isReversed, isPingPong, repeat }: Tag): Animation {
  const pass = Array.from({ length: to - from + 1 }, (_, index) => (isReversed ? to - index : from + index));
  // A ping-pong does not show the frame at which it turns twice.
  const back = pass.toReversed();
  if (repeat === 0) return { name, loops: true, frames: isPingPong ? [...pass, ...back.slice(1, -1)] : pass };
  const passes = Array.from({ length: repeat }, (_, index) => {
    return isPingPong && index > 0 ? (index % 2 === 1 ? back : pass).slice(1) : pass;
  });
  return { name, loops: false, frames: passes.flat() };
}

function listedAnimations(request: AssetRequest, frameCount: number): Animation[] {
  return Object.entries(request.record("animations") ?? {}).map(([name, frames]) => {
    const isFrame = (frame: unknown) => Number.isInteger(frame) && Number(frame) >= 0 && Number(frame) < frameCount;
    if (Array.isArray(frames) && frames.length > 0 && frames.every(isFrame)) return { name, frames, loops: true };
    return fail(`the animation \`${name}\` must be a list of frame numbers from 0 to ${frameCount - 1}`);
  });
}
