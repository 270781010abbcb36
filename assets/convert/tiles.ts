// Turns cells of 8×8 pixels into the hardware's tiles and map entries.
import type { AssetFile } from "../file.ts";
import { FEWER_TILES, stacked, TILE_SIZE, type CellGrid, type CellTable } from "./cells.ts";
import { indexColors, type ColorOptions } from "./palette.ts";
import { flip, keyOf, split, type Picture } from "./picture.ts";

const FLIP_SHIFT = 10;
const BANK_SHIFT = 12;

export interface TileOptions extends ColorOptions {
  /** Affine backgrounds have neither flips nor banks, and only a byte for the tile's number. */
  readonly isAffine: boolean;
}

export interface Tiling {
  readonly pixels: Uint8Array;
  readonly banks: number[][];
  /** The map entries of each grid. */
  readonly entries: Uint16Array[];
  /** The number of a tile that is all transparent, or -1. */
  readonly blankTile: number;
  readonly animations: TileAnimation[];
}

/** Consecutive tiles whose pixels change at the same times. */
export interface TileAnimation {
  readonly firstTile: number;
  readonly milliseconds: readonly number[];
  /** The pixels of all those tiles, for each frame. */
  readonly frames: Uint8Array[];
}

/** Makes one set of tiles for all the grids. `describe` names a grid's cell, given its corner in pixels. */
export function makeTiles(
  file: AssetFile,
  table: CellTable,
  grids: readonly CellGrid[],
  options: TileOptions,
  describe: (grid: number, x: number, y: number) => string,
): Tiling {
  const used = [...new Set(grids.flatMap((grid) => [...new Set(grid.cells)]))];
  const timesOf = (number: number) => table.cells[number].milliseconds.join();
  used.sort((a, b) => Number(timesOf(a) > timesOf(b)) - Number(timesOf(a) < timesOf(b)));
  const describeUsed = (index: number) => {
    const grid = grids.findIndex((it) => it.cells.includes(used[index]));
    const { cells, columns } = grids[grid];
    const at = cells.indexOf(used[index]);
    return describe(grid, (at % columns) * TILE_SIZE, Math.floor(at / columns) * TILE_SIZE);
  };
  const artwork = { file, pictures: used.map((number) => table.cells[number]), describe: describeUsed };
  const { banks, bankOf, pictures } = indexColors(artwork, options);

  const tiles: { frames: Picture[]; milliseconds: readonly number[] }[] = [];
  const known = new Map<string, number>();
  const entryOf = new Uint16Array(table.cells.length);
  // An 8-bit set must leave 2 KB of the 64 for a map.
  const limit = options.isAffine ? 256 : options.bitsPerPixel === 8 ? 992 : 1024;
  let firstExcess = -1;
  pictures.forEach((picture, index) => {
    const { milliseconds } = table.cells[used[index]];
    const key = `${milliseconds} ${keyOf(picture)}`;
    if (!known.has(key)) {
      if (tiles.length === limit) firstExcess = index;
      const frames = split(picture, TILE_SIZE, TILE_SIZE);
      for (let flips = options.isAffine ? 0 : 3; flips >= 0; flips--) {
        const mirrored = stacked(frames.map((frame) => flip(frame, (flips & 1) !== 0, (flips & 2) !== 0)));
        known.set(`${milliseconds} ${keyOf(mirrored)}`, tiles.length | (flips << FLIP_SHIFT));
      }
      tiles.push({ frames, milliseconds });
    }
    entryOf[used[index]] = (known.get(key) ?? 0) | (bankOf[index] << BANK_SHIFT);
  });
  if (firstExcess >= 0) {
    const problem = `it has ${tiles.length} different tiles of 8×8 pixels and the limit is ${limit}`;
    file.fail(`${problem}; the first too many is ${describeUsed(firstExcess)}`, FEWER_TILES);
  }
  const entries = grids.map((grid) => grid.cells.map((number) => entryOf[number]));
  const bytesOf = (group: typeof tiles, frame: number) =>
    tileBytes(
      group.map((it) => it.frames[frame]),
      options.bitsPerPixel,
    );
  const animations = tiles.flatMap(({ milliseconds }, firstTile) => {
    const isInStep = (other?: (typeof tiles)[number]) => other?.milliseconds.join() === milliseconds.join();
    if (milliseconds.length === 0 || isInStep(tiles[firstTile - 1])) return [];
    return [
      { firstTile, milliseconds, frames: milliseconds.map((_, frame) => bytesOf(tiles.filter(isInStep), frame)) },
    ];
  });
  const blankTile = tiles.findIndex(
    ({ frames }) => frames.length === 1 && frames[0].pixels.every((pixel) => pixel === 0),
  );
  return { pixels: bytesOf(tiles, 0), banks, entries, blankTile, animations };
}

/** Tiles of indexes as VRAM holds them: with 4 bits a pixel, the left one of a pair is the low half. */
export function tileBytes(tiles: readonly Picture[], bitsPerPixel: number): Uint8Array {
  const bytes = new Uint8Array(tiles.length * TILE_SIZE * bitsPerPixel);
  let bit = 0;
  for (const { pixels } of tiles) {
    for (const pixel of pixels) {
      bytes[bit >> 3] |= pixel << (bit & 7);
      bit += bitsPerPixel;
    }
  }
  return bytes;
}
