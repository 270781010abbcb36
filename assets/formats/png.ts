import { inflateSync } from "node:zlib";
import type { AssetFile } from "../file.ts";
import { library } from "./library.ts";
import { checkImageSize, type Raster } from "./raster.ts";

const SIGNATURE = Buffer.from("89504e470d0a1a0a", "hex");
const CHANNELS_BY_COLOR_TYPE = [1, 0, 3, 1, 2, 0, 4];
const INDEXED = 3;

export function isPng(bytes: Buffer): boolean {
  return SIGNATURE.equals(bytes.subarray(0, SIGNATURE.length));
}

/** Gamma and colour profiles are ignored, so that the same samples always give the same picture. */
export function readPng(file: AssetFile): Raster {
  return file.decode("PNG", () => {
    const { bytes, paletteAt } = checkedPng(file);
    const { width, height, data } = library("pngjs").PNG.sync.read(bytes);
    return { width, height, rgba: data, indexed: bytes[25] === INDEXED ? indexesOf(bytes, paletteAt) : undefined };
  });
}

/** pngjs gives only colours, so it is shown a palette in which each entry's red is its own number. */
function indexesOf(original: Buffer, paletteAt: number): Raster["indexed"] {
  const bytes = Buffer.from(original);
  const palette = new Uint8Array(Math.min(Math.floor(bytes.readUInt32BE(paletteAt) / 3), 256) * 4).fill(255);
  for (let entry = 0, at = paletteAt + 8; entry < palette.length / 4; entry++, at += 3) {
    palette.set(bytes.subarray(at, at + 3), entry * 4);
    bytes[at] = entry;
  }
  const { data } = library("pngjs").PNG.sync.read(bytes, { checkCRC: false });
  return { palette, indexes: new Uint8Array(data.length / 4).map((_, at) => data[at * 4]) };
}

/**
 * The file up to its last chunk. pngjs inflates interlaced data without a bound, fills in for missing rows, and
 * refuses the padding that some programs leave at the end, so those three are settled here.
 */
function checkedPng(file: AssetFile): { bytes: Buffer; paletteAt: number } {
  const { bytes } = file;
  const width = bytes.readUInt32BE(16);
  const height = bytes.readUInt32BE(20);
  checkImageSize(file, width, height);
  const data: Buffer[] = [];
  let paletteAt = 0;
  let offset = SIGNATURE.length;
  for (let type = ""; type !== "IEND";) {
    const length = bytes.readUInt32BE(offset);
    type = bytes.toString("latin1", offset + 4, offset + 8);
    if (type === "IHDR" && offset > SIGNATURE.length) throw new Error("it has two headers");
    if (type === "PLTE") paletteAt = offset;
    if (type === "acTL") file.warn("only the still image of this animated PNG is used", "Save it as a sheet or a GIF.");
    if (type === "IDAT") data.push(bytes.subarray(offset + 8, offset + 8 + length));
    offset += length + 12;
  }
  const bitsPerPixel = Math.min(bytes[24], 16) * (CHANNELS_BY_COLOR_TYPE[bytes[25]] ?? 0);
  const leastLength = (Math.ceil((width * bitsPerPixel) / 8) + 1) * height;
  // The seven passes of an interlaced image have fewer than two rows for each of the image's, plus one each.
  const { length } = inflateSync(Buffer.concat(data), { maxOutputLength: leastLength + 4 * (height + 8) });
  if (length < leastLength) throw new Error("rows are missing");
  return { bytes: bytes.subarray(0, offset), paletteAt };
}
