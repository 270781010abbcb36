// The cells of a background that the game changes. Each holds the number of a stamp: the map entries of one tile.
// Stamp 0 is an empty cell.
import { __storeVolatile } from "../intrinsics";

/** The side, in cells of 8×8 pixels, of the hardware's map, which wraps round. */
export const WINDOW = 32;

export class StampGrid {
  /** Goes up with the first change since a background last took them in. */
  version: i32 = 0;
  /** The cells of 8×8 pixels that this version changes lie within these bounds, the last two exclusive. */
  left: i32 = 0;
  top: i32 = 0;
  right: i32 = 0;
  bottom: i32 = 0;
  private isTaken: boolean = true;

  constructor(
    readonly cells: StaticArray<u16>,
    readonly columns: i32,
    /** `across` by `down` entries for each stamp. */
    readonly stamps: usize,
    readonly across: i32,
    readonly down: i32,
  ) {}

  /** The column and row must be in the grid. */
  set(column: i32, row: i32, stamp: i32): void {
    const index = row * this.columns + column;
    if ((unchecked(this.cells[index]) as i32) == stamp) return;
    unchecked((this.cells[index] = stamp as u16));
    if (this.isTaken) {
      this.isTaken = false;
      this.version++;
      this.left = this.top = i32.MAX_VALUE;
      this.right = this.bottom = 0;
    }
    this.left = min(this.left, column * this.across);
    this.top = min(this.top, row * this.down);
    this.right = max(this.right, (column + 1) * this.across);
    this.bottom = max(this.bottom, (row + 1) * this.down);
  }

  /** Closes the present version, and returns it. */
  take(): i32 {
    this.isTaken = true;
    return this.version;
  }
}

export type StampCopier = (
  grid: StampGrid,
  map: usize,
  x: i32,
  y: i32,
  width: i32,
  height: i32,
  column: i32,
  row: i32,
  bias: i32,
  blank: i32,
) => void;

/** Writes a block of entries, from the picture's `column` and `row` on, to a hardware map from (x, y) on. */
export function copyStampsTo(
  grid: StampGrid,
  map: usize,
  x: i32,
  y: i32,
  width: i32,
  height: i32,
  column: i32,
  row: i32,
  bias: i32,
  blank: i32,
): void {
  const across = grid.across;
  const down = grid.down;
  const stampBytes = across * down * 2;
  const firstPart = column % across;
  let cells = changetype<usize>(grid.cells) + ((row / down) * grid.columns + column / across) * 2;
  for (let line = y, part = row % down; line < y + height; line++) {
    const target = map + (line & (WINDOW - 1)) * WINDOW * 2;
    const stamps = grid.stamps + part * across * 2;
    for (let at = x, cell = cells, within = firstPart; at < x + width; at++) {
      const stamp = load<u16>(cell) as i32;
      const entry = stamp == 0 ? blank : (load<u16>(stamps + stamp * stampBytes + within * 2) as i32) + bias;
      __storeVolatile<u16>(target + (at & (WINDOW - 1)) * 2, entry as u16);
      if (++within < across) continue;
      within = 0;
      cell += 2;
    }
    if (++part < down) continue;
    part = 0;
    cells += grid.columns * 2;
  }
}
