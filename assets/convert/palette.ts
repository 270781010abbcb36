// Turns colours into palette indexes.
import type { AssetFile } from "../file.ts";
import { BANK_COLORS, BANK_COUNT, packBanks } from "./banks.ts";
import { colorsOf, TRANSPARENT, type Picture } from "./picture.ts";
import type { PictureReader } from "./picture-reader.ts";
import { reduceColors, reduceToBanks } from "./reduce.ts";

export interface ColorOptions {
  readonly bitsPerPixel: 4 | 8;
  /** The most colours to keep; without it, too many is an error. */
  readonly reduceColors: number | undefined;
  /** What read the pictures. */
  readonly reader: PictureReader;
}

/** Pictures that share a palette, as tiles or frames do. */
export interface Artwork {
  readonly file: AssetFile;
  readonly pictures: readonly Picture[];
  /** Names one in an error: "frame 3", "the tile at (8, 16)". */
  readonly describe: (index: number) => string;
}

export interface IndexedArtwork {
  /** The colours from index 1 on of each bank; with 8 bits a pixel there is one long bank. */
  readonly banks: number[][];
  /** Their pixels are indexes into their banks, 0 being transparent. */
  readonly pictures: Picture[];
  readonly bankOf: number[];
}

const FULL_PALETTE = 255;

export function indexColors(artwork: Artwork, options: ColorOptions): IndexedArtwork {
  const { keptPalette } = options.reader;
  if (keptPalette) return inFileOrder(artwork, keptPalette, options.bitsPerPixel);
  const { pictures, banks, bankOf } = (options.bitsPerPixel === 8 ? inOneBank : inBanks)(artwork, options);
  const indexers = banks.map((bank) => indexer(bank, 1));
  return { banks, bankOf, pictures: pictures.map((picture, index) => indexers[bankOf[index]](picture)) };
}

/** Gives a function that replaces each pixel with its place in `colors`, counted from `first`, or with 0. */
export function indexer(colors: readonly number[], first: number): (picture: Picture) => Picture {
  const indexes = new Uint8Array(TRANSPARENT + 1);
  colors.forEach((color, index) => (indexes[color] = first + index));
  return (picture) => ({ ...picture, pixels: picture.pixels.map((pixel) => indexes[pixel]) });
}

/** Palette RAM's image of the banks: each starts with its unused entry, and is padded to a multiple of 16. */
export function paletteEntries(banks: readonly (readonly number[])[]): number[] {
  return banks.flatMap((bank) => [0, ...bank, ...Array<number>(15 - (bank.length % 16)).fill(0)]);
}

/** For pictures that hold indexes into `palette`. At 4 bits each row of 16 is a bank, and starts with transparency. */
function inFileOrder({ file, pictures, describe }: Artwork, palette: number[], bitsPerPixel: number): IndexedArtwork {
  const size = 1 << bitsPerPixel;
  const entries = pictures.map((picture) => colorsOf([picture]).filter((entry) => entry % size !== 0));
  const bankOf = entries.map((used, index) => {
    const stray = used.find((entry) => entry >> bitsPerPixel !== used[0] >> bitsPerPixel);
    if (stray === undefined) return (used[0] ?? 0) >> bitsPerPixel;
    return file.fail(
      `${describe(index)} uses the entries ${used[0]} and ${stray}, which are in different rows of 16 of its palette`,
      "Keep it to one row, or pass { bitsPerPixel: 8 }, or leave `keepPalette` out.",
    );
  });
  const length = (entries.flat().reduce((a, b) => Math.max(a, b), 0) | 15) + 1;
  const colors = Array.from({ length }, (_, entry) => palette[entry] ?? 0);
  const banks = Array.from({ length: Math.ceil(length / size) }, (_, bank) =>
    colors.slice(bank * size + 1, (bank + 1) * size),
  );
  return { banks, bankOf, pictures: pictures.map((it) => ({ ...it, pixels: it.pixels.map((entry) => entry % size) })) };
}

function inOneBank({ file, pictures: originals, describe }: Artwork, { reduceColors: limit, reader }: ColorOptions) {
  const pictures = limit === undefined ? originals : reduceColors(originals, Math.min(limit, FULL_PALETTE));
  const colors = colorsOf(pictures);
  if (colors.length > FULL_PALETTE) {
    const place = describe(pictures.findIndex((picture) => picture.pixels.includes(colors[FULL_PALETTE])));
    file.fail(
      `it has ${colors.length} colours and a palette holds ${FULL_PALETTE}; the first too many is in ${place}`,
      `${reader.keyAdvice}Use fewer colours, or pass { reduceColors: ${FULL_PALETTE} }.`,
    );
  }
  return { pictures, banks: [colors], bankOf: pictures.map(() => 0) };
}

function inBanks({ file, pictures, describe }: Artwork, { reduceColors: limit, reader }: ColorOptions) {
  const maxBanks = limit === undefined ? BANK_COUNT : Math.min(Math.ceil(limit / BANK_COLORS), BANK_COUNT);
  const sets = pictures.map((picture) => colorsOf([picture]));
  const crowded = sets.findIndex((set) => set.length > BANK_COLORS);
  const packing = crowded < 0 ? packBanks(sets, maxBanks, reader.plannedBanks) : { misfit: crowded };
  if ("banks" in packing && colorsOf(pictures).length <= (limit ?? Infinity)) return { pictures, ...packing };
  if (limit !== undefined) {
    const bankSize = Math.min(limit, BANK_COLORS);
    return reduceToBanks(pictures, Math.min(Math.floor(limit / bankSize), BANK_COUNT), bankSize);
  }
  const problem =
    crowded >= 0
      ? `${describe(crowded)} has ${sets[crowded].length} colours, and with 4 bits a pixel the limit is ${BANK_COLORS}`
      : `the colours do not fit ${BANK_COUNT} palettes of ${BANK_COLORS}: there is no room for those of ` +
        describe("misfit" in packing ? packing.misfit : 0);
  const remedy = "Use fewer colours, or pass { bitsPerPixel: 8 }, or pass a limit such as { reduceColors: 60 }.";
  return file.fail(problem, reader.keyAdvice + remedy);
}
