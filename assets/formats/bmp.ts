import type { AssetFile } from "../file.ts";
import { library } from "./library.ts";
import { checkImageSize, type Raster } from "./raster.ts";

const FILE_HEADER_SIZE = 14;
const INFO_HEADER_SIZE = 40;
const END_OF_RUNS = 1;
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
    // Writers get the file's size wrong, so the pixels decide. The library counts them unless they are in runs.
    const isInRuns = compression === Compression.Rle8 || compression === Compression.Rle4;
    const hasLastCode = bytes.readUInt16BE(bytes.length - 2) === END_OF_RUNS;
    if (isInRuns && bytes.readUInt32LE(2) > bytes.length && !hasLastCode) throw new Error("it ends too soon");
    if (bytes.readUInt16LE(28) <= 8) return readIndexed(file, bytes, FILE_HEADER_SIZE + headerSize);
    // Without bit fields, the masks of a longer header mean nothing and are often zero, yet bmp-ts would use them.
    if (compression === Compression.None) bytes.writeUInt32LE(INFO_HEADER_SIZE, 14);
    const { width, height, data } = library("bmp-ts").decode(bytes, { toRGBA: true });
    // A format without alpha decodes as all zero there, and so does one whose writer left that byte unused.
    if (!data.some((value, index) => index % 4 === 3 && value !== 0)) {
      for (let index = 3; index < data.length; index += 4) data[index] = 255;
    }
    return { width, height, rgba: data };
  });
}

/** bmp-ts gives only colours, so it is shown a palette in which each entry's red is its own number. */
function readIndexed(file: AssetFile, bytes: Buffer, paletteAt: number): Raster {
  // A short palette is not always counted in the header.
  const room = Math.floor((bytes.readUInt32LE(10) - paletteAt) / 4);
  const count = Math.min(bytes.readUInt32LE(46) || 1 << bytes.readUInt16LE(28), room > 0 ? room : Infinity, 256);
  bytes.writeUInt32LE(count, 46);
  const palette = new Uint8Array(count * 4);
  for (let entry = 0; entry < count; entry++) {
    palette.set(
      [2, 1, 0].map((channel) => bytes.readUInt8(paletteAt + entry * 4 + channel)),
      entry * 4,
    );
    palette[entry * 4 + 3] = 255;
    bytes.writeUInt32LE(entry << 16, paletteAt + entry * 4);
  }
  const { width, height, data } = library("bmp-ts").decode(bytes, { toRGBA: true });
  const indexes = new Uint8Array(width * height).map((_, at) => data[at * 4]);
  const rgba = new Uint8Array(data.length).map((_, at) => palette[indexes[at >> 2] * 4 + (at & 3)] ?? 255);
  if (indexes.every((index) => index < count)) return { width, height, rgba, indexed: { indexes, palette } };
  file.warn("it has pixels that are not in its palette, which are drawn white", "Save it again.");
  return { width, height, rgba };
}
