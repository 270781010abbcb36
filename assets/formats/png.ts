import { inflateSync } from "node:zlib";
import type { AssetFile } from "../file.ts";
import { library } from "./library.ts";
import { checkImageSize, type Raster } from "./raster.ts";

const SIGNATURE = Buffer.from("89504e470d0a1a0a", "hex");
const CHANNELS_BY_COLOR_TYPE = [1, 0, 3, 1, 2, 0, 4];

export function isPng(bytes: Buffer): boolean {
  return SIGNATURE.equals(bytes.subarray(0, SIGNATURE.length));
}

/** Gamma and colour profiles are ignored, so that the same samples always give the same picture. */
export function readPng(file: AssetFile): Raster {
  return file.decode("PNG", () => {
    const { width, height, data } = library("pngjs").PNG.sync.read(checkedPng(file));
    return { width, height, rgba: data };
  });
}

/**
 * The file up to its last chunk. pngjs inflates interlaced data without a bound, fills in for missing rows, and
 * refuses the padding that some programs leave at the end, so those three are settled here.
 */
function checkedPng(file: AssetFile): Buffer {
  const { bytes } = file;
  const width = bytes.readUInt32BE(16);
  const height = bytes.readUInt32BE(20);
  checkImageSize(file, width, height);
  const data: Buffer[] = [];
  let offset = SIGNATURE.length;
  for (let type = ""; type !== "IEND";) {
    const length = bytes.readUInt32BE(offset);
    type = bytes.toString("latin1", offset + 4, offset + 8);
    if (type === "IHDR" && offset > SIGNATURE.length) throw new Error("it has two headers");
    if (type === "IDAT") data.push(bytes.subarray(offset + 8, offset + 8 + length));
    offset += length + 12;
  }
  const bitsPerPixel = Math.min(bytes[24], 16) * (CHANNELS_BY_COLOR_TYPE[bytes[25]] ?? 0);
  const leastLength = (Math.ceil((width * bitsPerPixel) / 8) + 1) * height;
  // The seven passes of an interlaced image have fewer than two rows for each of the image's, plus one each.
  const { length } = inflateSync(Buffer.concat(data), { maxOutputLength: leastLength + 4 * (height + 8) });
  if (length < leastLength) throw new Error("rows are missing");
  return bytes.subarray(0, offset);
}
