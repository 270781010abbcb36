// Sprite sheets, in the layout of the classes in sdk/graphics/sprite-sheet.ts.
import { fail } from "../../support/diagnostic.ts";
import type { AssetCall, AssetValue } from "../call.ts";
import { indexColors, paletteEntries } from "../convert/palette.ts";
import { halfwordBytes, keyOf, split, toPicture, type Picture } from "../convert/picture.ts";
import { TILE_SIZE, tileBytes } from "../convert/tiles.ts";
import { readAseprite } from "../formats/aseprite-frames.ts";
import { isAseprite, type Tag } from "../formats/aseprite.ts";
import { AssetRequest } from "../request.ts";
import { COLOR_OPTIONS, colorOptions, IMAGE_OPTIONS, partSize, requestedPicture, transparentColor } from "./options.ts";

/** By the hardware's shape, then its size. */
const SIZES = [
  ["8×8", "16×16", "32×32", "64×64"],
  ["16×8", "32×8", "32×16", "64×32"],
  ["8×16", "8×32", "16×32", "32×64"],
].flat();
const FRAMES_A_SECOND = 2 ** 24 / 280896;
const DEFAULT_MILLISECONDS = 100;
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
  const { sheets, milliseconds, tags } = readSheets(request);
  const { width, height } = partSize(request, sheets[0], sheets[0]);
  const size = SIZES.indexOf(`${width}×${height}`);
  if (size < 0) {
    const remedy = `The sizes are ${SIZES.join(", ")}. For a sheet of frames, pass their { width, height }.`;
    file.fail(`the hardware has no sprites of ${width}×${height} pixels`, remedy);
  }
  const partsEach = (sheets[0].width / width) * (sheets[0].height / height);
  if (partsEach * sheets.length > MAX_FRAMES) file.fail(`it has more than the limit of ${MAX_FRAMES} frames`);
  if (partsEach > 1 && sheets.length > 1) file.fail("it has frames of its own", "Leave `width` and `height` out.");

  const options = colorOptions(request);
  const originals = sheets.flatMap((sheet) => split(sheet, width, height));
  const describe = (index: number) => {
    if (partsEach === 1) return sheets.length === 1 ? "the sprite" : `frame ${index + 1}`;
    const across = sheets[0].width / width;
    return `the frame at (${(index % across) * width}, ${Math.floor(index / across) * height})`;
  };
  const { banks, bankOf, pictures } = indexColors({ file, pictures: originals, describe }, options);
  const palettes = banks.map((bank) => halfwordBytes(paletteEntries([bank])));
  const distinct = new Map<string, AssetValue>();
  const frames = pictures.map((picture, index) => {
    const key = `${bankOf[index]} ${keyOf(picture)}`;
    const pixels = tileBytes(split(picture, TILE_SIZE, TILE_SIZE), options.bitsPerPixel);
    const palette = palettes[bankOf[index]];
    const bankCount = options.bitsPerPixel === 8 ? palette.length / 32 : 0;
    const frame = distinct.get(key) ?? { pixels, tileCount: pixels.length / 32, palette, longBanks: bankCount };
    distinct.set(key, frame);
    return frame;
  });

  const frameTime = request.integer("frameTime", 1, 60_000);
  const durationOf = (frame: number) => {
    const time = frameTime ?? milliseconds[frame] ?? milliseconds[0];
    return Math.max(1, Math.round((time * FRAMES_A_SECOND) / 1000));
  };
  const steps = tags.reduce((sum, tag) => sum + (tag.to - tag.from + 1) * Math.max(tag.repeat, 2), 0);
  if (steps > MAX_STEPS) file.fail(`its tags play more than the limit of ${MAX_STEPS} frames in all`);
  const animations = [...listedAnimations(request, frames.length), ...tags.map(animationOf)].map((animation) => ({
    name: animation.name,
    loops: animation.loops,
    steps: halfwordBytes(animation.frames.flatMap((frame) => [frame, durationOf(frame)])),
  }));
  const shapeBits = ((size >> 2) << 14) | (options.bitsPerPixel === 8 ? 1 << 13 : 0);
  return { width, height, attributes: shapeBits + (size & 3) * 2 ** 30, frames, animations };
}

function readSheets(request: AssetRequest): { sheets: Picture[]; milliseconds: number[]; tags: readonly Tag[] } {
  if (!isAseprite(request.file.bytes)) {
    return { sheets: [requestedPicture(request)], milliseconds: [DEFAULT_MILLISECONDS], tags: [] };
  }
  const { frames, tags } = readAseprite(request.file, request.string("layer"));
  const sheets = frames.map((frame) => toPicture(frame.raster, transparentColor(request)));
  return { sheets, milliseconds: frames.map((frame) => frame.milliseconds), tags };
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
