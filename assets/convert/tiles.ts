// Turns cells of 8×8 pixels into the hardware's tiles and map entries.
import type { AssetFile } from "../file.ts";
import { indexColors, type ColorOptions } from "./palette.ts";
import { flip, keyOf, split, TRANSPARENT, type Picture } from "./picture.ts";

export const TILE_SIZE = 8;

const FLIP_SHIFT = 10;
const BANK_SHIFT = 12;
/** Far more than flips, palettes and colour reduction could bring down to what the hardware holds. */
const MAX_CELLS = 1 << 16;

/** Numbers cells by their pixels. Cell 0 is the empty one. */
export class CellTable {
  readonly cells: Picture[] = [];
  private readonly numbers = new Map<string, number>();
  private readonly overlays = new Map<number, number>();
  private readonly file: AssetFile;

  constructor(file: AssetFile) {
    this.file = file;
    this.add({ width: TILE_SIZE, height: TILE_SIZE, pixels: new Uint16Array(TILE_SIZE ** 2).fill(TRANSPARENT) });
  }

  /** The numbers of a picture's cells; its right and bottom edges are padded. */
  gridOf(picture: Picture): CellGrid {
    const cells = Uint16Array.from(split(picture, TILE_SIZE, TILE_SIZE), (cell) => this.add(cell));
    return { columns: Math.ceil(picture.width / TILE_SIZE), rows: Math.ceil(picture.height / TILE_SIZE), cells };
  }

  /** Draws `source` over `target` with its corner at a column and row, clipped. */
  draw(target: CellGrid, source: CellGrid, left: number, top: number): void {
    for (let row = Math.max(top, 0); row < Math.min(top + source.rows, target.rows); row++) {
      for (let column = Math.max(left, 0); column < Math.min(left + source.columns, target.columns); column++) {
        const index = row * target.columns + column;
        const above = source.cells[(row - top) * source.columns + column - left];
        target.cells[index] = this.overlay(target.cells[index], above);
      }
    }
  }

  private overlay(below: number, above: number): number {
    if (below === 0 || above === 0) return below + above;
    const key = below * MAX_CELLS + above;
    let number = this.overlays.get(key);
    if (number === undefined) {
      const under = this.cells[below];
      const pixels = this.cells[above].pixels.map((pixel, at) => (pixel === TRANSPARENT ? under.pixels[at] : pixel));
      this.overlays.set(key, (number = this.add({ ...under, pixels })));
    }
    return number;
  }

  private add(cell: Picture): number {
    const key = keyOf(cell);
    let number = this.numbers.get(key);
    if (number === undefined) {
      if (this.cells.length === MAX_CELLS) this.file.fail(`it has over ${MAX_CELLS} different tiles`, FEWER_TILES);
      this.numbers.set(key, (number = this.cells.push(cell) - 1));
    }
    return number;
  }
}

/** Numbers from a `CellTable`, or map entries, row by row. */
export interface CellGrid {
  readonly columns: number;
  readonly rows: number;
  readonly cells: Uint16Array;
}

export interface TileOptions extends ColorOptions {
  /** Affine backgrounds have neither flips nor banks, and only a byte for the tile's number. */
  readonly isAffine: boolean;
}

export interface Tiling {
  readonly pixels: Uint8Array;
  readonly banks: number[][];
  /** The map entries of each grid. */
  readonly entries: Uint16Array[];
}

const FEWER_TILES = "Repeat more of the picture on the 8×8 grid, or show it as a bitmap.";

/** Makes one set of tiles for all the grids. `describe` names a grid's cell, given its corner in pixels. */
export function makeTiles(
  file: AssetFile,
  table: CellTable,
  grids: readonly CellGrid[],
  options: TileOptions,
  describe: (grid: number, x: number, y: number) => string,
): Tiling {
  const used = [...new Set(grids.flatMap((grid) => [...new Set(grid.cells)]))];
  const describeUsed = (index: number) => {
    const grid = grids.findIndex((it) => it.cells.includes(used[index]));
    const { cells, columns } = grids[grid];
    const at = cells.indexOf(used[index]);
    return describe(grid, (at % columns) * TILE_SIZE, Math.floor(at / columns) * TILE_SIZE);
  };
  const artwork = { file, pictures: used.map((number) => table.cells[number]), describe: describeUsed };
  const { banks, bankOf, pictures } = indexColors(artwork, options);

  const tiles: Picture[] = [];
  const known = new Map<string, number>();
  const entryOf = new Uint16Array(table.cells.length);
  // An 8-bit set must leave 2 KB of the 64 for a map.
  const limit = options.isAffine ? 256 : options.bitsPerPixel === 8 ? 992 : 1024;
  let firstExcess = -1;
  pictures.forEach((picture, index) => {
    if (!known.has(keyOf(picture))) {
      if (tiles.length === limit) firstExcess = index;
      for (let flips = options.isAffine ? 0 : 3; flips >= 0; flips--) {
        known.set(keyOf(flip(picture, (flips & 1) !== 0, (flips & 2) !== 0)), tiles.length | (flips << FLIP_SHIFT));
      }
      tiles.push(picture);
    }
    entryOf[used[index]] = (known.get(keyOf(picture)) ?? 0) | (bankOf[index] << BANK_SHIFT);
  });
  if (firstExcess >= 0) {
    const problem = `it has ${tiles.length} different tiles of 8×8 pixels and the limit is ${limit}`;
    file.fail(`${problem}; the first too many is ${describeUsed(firstExcess)}`, FEWER_TILES);
  }
  const entries = grids.map((grid) => grid.cells.map((number) => entryOf[number]));
  return { pixels: tileBytes(tiles, options.bitsPerPixel), banks, entries };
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
