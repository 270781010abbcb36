// The hardware's affine maps are squares. A smaller picture is padded or repeated to fill one. One that is larger, or
// repeats out of step with it, is streamed: the map wraps round, and holds a window about the middle of the screen.
import { __storeVolatile } from "../intrinsics";
import { AffineImage } from "./tiled-image";
import { wrap } from "./wrap";

export class AffineWindow {
  private readonly columns: i32;
  private readonly rows: i32;
  private readonly side: i32;
  /** The picture's cell at the corner of the map. Both are even, since video memory takes no single bytes. */
  private left: i32 = 0;
  private top: i32 = 0;
  private repeats: boolean = false;
  private isFilled: boolean = false;
  /** The picture's cells, once the game has changed one. */
  private changed: StaticArray<u8> | null = null;

  constructor(
    private readonly image: AffineImage,
    private readonly map: usize,
    private readonly firstTile: i32,
  ) {
    this.columns = image.width >> 3;
    this.rows = image.height >> 3;
    this.side = image.size >> 3;
  }

  /** Brings the map up to date for a screen whose middle shows the picture's cell (x, y). */
  show(x: i32, y: i32, repeats: boolean): void {
    const side = this.side;
    const isStreamed = repeats
      ? side % this.columns != 0 || side % this.rows != 0
      : max(this.columns, this.rows) > side;
    const left = isStreamed ? (x - (side >> 1) + 1) & ~1 : 0;
    const top = isStreamed ? (y - (side >> 1) + 1) & ~1 : 0;
    const across = left - this.left;
    const down = top - this.top;
    const isAllStale = !this.isFilled || repeats != this.repeats || abs(across) + abs(down) >= side;
    this.isFilled = true;
    this.repeats = repeats;
    if (isAllStale) this.copyCells(left, top, side, side);
    else {
      if (across != 0) this.copyCells(across > 0 ? this.left + side : left, top, abs(across), side);
      if (down != 0) this.copyCells(left, down > 0 ? this.top + side : top, side, abs(down));
    }
    this.left = left;
    this.top = top;
  }

  getTile(column: i32, row: i32): i32 {
    return load<u8>(this.entries + row * this.columns + column) as i32;
  }

  setTile(column: i32, row: i32, tile: i32): void {
    let changed = this.changed;
    if (changed == null) {
      changed = new StaticArray<u8>(this.columns * this.rows);
      for (let at = 0; at < changed.length; at++) unchecked((changed[at] = load<u8>(this.image.entries + at)));
      this.changed = changed;
    }
    unchecked((changed[row * this.columns + column] = tile as u8));
    for (let y = this.top + wrap(row - this.top, this.rows); y < this.top + this.side; y += this.rows) {
      for (let x = this.left + wrap(column - this.left, this.columns); x < this.left + this.side; x += this.columns) {
        this.copyCells(x & ~1, y, 2, 1);
      }
    }
  }

  private get entries(): usize {
    const changed = this.changed;
    return changed != null ? changetype<usize>(changed) : this.image.entries;
  }

  /** `left` and `width` are even. */
  private copyCells(left: i32, top: i32, width: i32, height: i32): void {
    const side = this.side;
    const columns = this.columns;
    const rows = this.rows;
    const repeats = this.repeats;
    const blank = this.image.tiles.blankTile;
    const bias = this.firstTile * 0x0101;
    const entries = this.entries;
    const firstColumn = repeats ? wrap(left, columns) : left;
    const lastColumn = repeats ? columns - 1 : i32.MAX_VALUE;
    for (let y = top, row = repeats ? wrap(top, rows) : top; y < top + height; y++) {
      const source = entries + row * columns;
      const filled = ((row as u32) < (rows as u32) ? columns : 0) as u32;
      const target = this.map + (y & (side - 1)) * side;
      for (let x = left, column = firstColumn; x < left + width; x += 2) {
        const first = (column as u32) < filled ? (load<u8>(source + column) as i32) : blank;
        column = column == lastColumn ? 0 : column + 1;
        const second = (column as u32) < filled ? (load<u8>(source + column) as i32) : blank;
        column = column == lastColumn ? 0 : column + 1;
        __storeVolatile<u16>(target + (x & (side - 1)), (first + (second << 8) + bias) as u16);
      }
      if (++row == rows && repeats) row = 0;
    }
  }
}
