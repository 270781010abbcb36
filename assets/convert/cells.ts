// Pictures as grids of numbered cells of 8×8 pixels, from which tiles.ts makes the hardware's tiles.
import type { AssetFile } from "../file.ts";
import { keyOf, split, TRANSPARENT, type Picture } from "./picture.ts";

export const TILE_SIZE = 8;
export const FEWER_TILES = "Repeat more of the picture on the 8×8 grid, or show it as a bitmap.";

const CELL_AREA = TILE_SIZE ** 2;
/** Far more than flips, palettes and colour reduction could bring down to what the hardware holds. */
const MAX_CELLS = 1 << 16;

/** An animated cell has its frames one below another. */
export interface Cell extends Picture {
  /** How long each frame lasts; empty for a still cell. */
  readonly milliseconds: readonly number[];
}

/** Numbers from a `CellTable`, or map entries, row by row. */
export interface CellGrid {
  readonly columns: number;
  readonly rows: number;
  readonly cells: Uint16Array;
}

/** Numbers cells by their pixels. Cell 0 is the empty one. */
export class CellTable {
  readonly cells: Cell[] = [];
  private readonly numbers = new Map<string, number>();
  private readonly overlays = new Map<number, number>();
  private readonly file: AssetFile;

  constructor(file: AssetFile) {
    this.file = file;
    this.add(new Uint16Array(CELL_AREA).fill(TRANSPARENT), []);
  }

  /** The numbers of a picture's cells; its right and bottom edges are padded. */
  gridOf(picture: Picture): CellGrid {
    return this.gridOfFrames([picture], []);
  }

  /** The same for an animation, whose frames are of one size. */
  gridOfFrames(frames: readonly Picture[], milliseconds: readonly number[]): CellGrid {
    const parts = frames.map((frame) => split(frame, TILE_SIZE, TILE_SIZE));
    const cells = Uint16Array.from(parts[0], (_, index) =>
      this.add(stacked(parts.map((it) => it[index])).pixels, milliseconds),
    );
    return { columns: Math.ceil(frames[0].width / TILE_SIZE), rows: Math.ceil(frames[0].height / TILE_SIZE), cells };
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
      const [under, over] = [this.cells[below], this.cells[above]];
      const { milliseconds, pixels } = over.milliseconds.length > 0 ? over : under;
      const isInStep = under.milliseconds.join() === milliseconds.join();
      if (!isInStep && under.milliseconds.length > 0 && over.pixels.includes(TRANSPARENT)) {
        const remedy = "Give them the same frame times, or show them as separate layers.";
        this.file.warn("where two animations share a square of 8×8 pixels, the one behind stands still", remedy);
      }
      const merged = pixels.map((_, at) => {
        const pixel = over.pixels[at % over.pixels.length];
        return pixel === TRANSPARENT ? under.pixels[isInStep ? at : at % CELL_AREA] : pixel;
      });
      this.overlays.set(key, (number = this.add(merged, milliseconds)));
    }
    return number;
  }

  private add(pixels: Uint16Array, milliseconds: readonly number[]): number {
    if (milliseconds.length > 0 && pixels.every((pixel, at) => pixel === pixels[at % CELL_AREA])) {
      return this.add(pixels.slice(0, CELL_AREA), []);
    }
    const cell = { width: TILE_SIZE, height: pixels.length / TILE_SIZE, pixels, milliseconds };
    const key = `${milliseconds} ${keyOf(cell)}`;
    let number = this.numbers.get(key);
    if (number === undefined) {
      if (this.cells.length === MAX_CELLS) this.file.fail(`it has over ${MAX_CELLS} different tiles`, FEWER_TILES);
      this.numbers.set(key, (number = this.cells.push(cell) - 1));
    }
    return number;
  }
}

/** Cells, one below another. */
export function stacked(frames: readonly Picture[]): Picture {
  if (frames.length === 1) return frames[0];
  const pixels = new Uint16Array(frames.length * CELL_AREA);
  frames.forEach((frame, index) => pixels.set(frame.pixels, index * CELL_AREA));
  return { width: TILE_SIZE, height: frames.length * TILE_SIZE, pixels };
}
