import type { AssetFile } from "../file.ts";
import { library } from "./library.ts";
import { checkImageSize, type Raster } from "./raster.ts";

const INFO_HEADER_SIZE = 40;
const Compression = { None: 0, Rle8: 1, Rle4: 2, BitFields: 3, AlphaBitFields: 6 } as const;

export function isBmp(bytes: Buffer): boolean {
  return bytes.toString("latin1", 0, 2) === "BM";
}

export function readBmp(file: AssetFile): Raster {
  return file.decode("BMP", () => {
    const bytes = Buffer.from(file.bytes);
    const headerSize = bytes.readUInt32LE(14);
    const compression = bytes.readUInt32LE(30);
    if (headerSize < INFO_HEADER_SIZE || !Object.values<number>(Compression).includes(compression)) {
      file.fail("this kind of BMP (OS/2, or holding a JPEG or PNG) is not supported", "Save it as a PNG.");
    }
    checkImageSize(file, bytes.readInt32LE(18), Math.abs(bytes.readInt32LE(22)));
    if (bytes.readUInt32LE(2) > bytes.length) throw new Error("it ends too soon");
    // Without bit fields, the masks of a longer header mean nothing and are often zero, yet bmp-ts would use them.
    if (compression === Compression.None && bytes.readUInt16LE(28) > 8) bytes.writeUInt32LE(INFO_HEADER_SIZE, 14);
    const { width, height, data } = library("bmp-ts").decode(bytes, { toRGBA: true });
    // A format without alpha decodes as all zero there, and so does one whose writer left that byte unused.
    if (!data.some((value, index) => index % 4 === 3 && value !== 0)) {
      for (let index = 3; index < data.length; index += 4) data[index] = 255;
    }
    return { width, height, rgba: data };
  });
}
