// GIF files, still or animated, as one whole image a frame.
import type { ParsedGif } from "gifuct-js";
import type { AssetFile } from "../file.ts";
import { library } from "./library.ts";
import { checkImageSize, withIndexes, type TimedRaster } from "./raster.ts";

type Block = Extract<ParsedGif["frames"][number], { image: unknown }>;

const Introducer = { Extension: 0x21, Image: 0x2c } as const;
const Disposal = { Clear: 2, Restore: 3 } as const;
/** What browsers give a frame that asks for no time, or for less than they allow. */
const DEFAULT_MILLISECONDS = 100;

export function isGif(bytes: Buffer): boolean {
  return /^GIF8[79]a/.test(bytes.toString("latin1", 0, 6));
}

export function readGif(file: AssetFile): TimedRaster[] {
  return file.decode("GIF", () => {
    checkIsWhole(file.bytes);
    const { parseGIF, decompressFrame } = library("gifuct-js");
    const gif = parseGIF(Uint8Array.from(file.bytes).buffer);
    const { width, height } = gif.lsd;
    const blocks = imagesOf(gif);
    checkImageSize(file, width, height, blocks.length);
    const rgba = new Uint8Array(width * height * 4);
    const indexes = new Uint8Array(width * height);
    return blocks.map((block) => {
      const { left, top, width: across, height: down } = block.image.descriptor;
      checkImageSize(file, across, down, blocks.length);
      if (block.image.data.minCodeSize > 11) throw new Error("its compression is of an unknown kind");
      const { pixels, colorTable, transparentIndex, disposalType, delay } = decompressFrame(block, gif.gct, false);
      if (!colorTable) throw new Error("it has no palette");
      const palette = Uint8Array.from(colorTable.flatMap((color) => [...color, 255]));
      const shown = { rgba: rgba.slice(), indexes: indexes.slice() };
      for (let y = top; y < Math.min(top + down, height); y++) {
        for (let x = left; x < Math.min(left + across, width); x++) {
          const [index, at] = [pixels[(y - top) * across + x - left], y * width + x];
          if (disposalType === Disposal.Clear) rgba[at * 4 + 3] = 0;
          if (index === transparentIndex) continue;
          if (!(index < colorTable.length)) throw new Error("a pixel is not in its palette");
          shown.rgba.set(palette.subarray(index * 4, index * 4 + 4), at * 4);
          shown.indexes[at] = index;
          if (disposalType === Disposal.Clear || disposalType === Disposal.Restore) continue;
          rgba.set(palette.subarray(index * 4, index * 4 + 4), at * 4);
          indexes[at] = index;
        }
      }
      const raster = withIndexes({ width, height, rgba: shown.rgba }, shown.indexes, palette);
      return { raster, milliseconds: delay > 10 ? delay : DEFAULT_MILLISECONDS };
    });
  });
}

/** Each image with its control block, which the parser lists apart when other blocks stand between them. */
function imagesOf(gif: ParsedGif): Block[] {
  const images: Block[] = [];
  let control: Block["gce"] | undefined;
  for (const block of gif.frames) {
    if ("gce" in block) control = block.gce;
    if (!("image" in block)) continue;
    images.push({ ...block, gce: control ?? block.gce });
    control = undefined;
  }
  return images;
}

/** The library makes up whatever is missing from the end. */
function checkIsWhole(bytes: Buffer): void {
  const paletteSize = (flags: number) => (flags & 0x80 ? 6 << (flags & 7) : 0);
  let at = 13 + paletteSize(bytes.readUInt8(10));
  while (bytes[at] === Introducer.Extension || bytes[at] === Introducer.Image) {
    at += bytes[at] === Introducer.Image ? 11 + paletteSize(bytes.readUInt8(at + 9)) : 2;
    while (bytes.readUInt8(at) !== 0) at += bytes[at] + 1;
    at++;
  }
  if (at > bytes.length) throw new Error("it ends too soon");
}
