// Regular backgrounds. The hardware's map is 32×32 cells and wraps round, while the screen shows at most 31×21. It
// holds a window onto a picture of any size, and scrolling rewrites only the columns and rows that enter the window.
import { __check, __constantCheck, __storeVolatile } from "../intrinsics";
import { BGHOFS, BGVOFS } from "../registers/backgrounds";
import { BackgroundLayer } from "./background-layer";
import { BLOCK_BYTES, findSpareBlock } from "./background-memory";
import { TileData, TiledImage, Tileset } from "./tiled-image";
import { copyToVideo, VRAM_START } from "./video-data";

const WINDOW = 32;
const BANK_SHIFT = 12;
/** Four layers can each rewrite this many cells in the vertical blank, and leave time for 32 KB of sprite tiles. */
const MOST_CELLS_IN_BLANK = 8 * WINDOW;

/** A background that scrolls. */
export abstract class ScrollingLayer extends BackgroundLayer {
  /** The picture's column of pixels that is at the left of the screen. The picture repeats past its edges. */
  scrollX: i32 = 0;
  /** The picture's row of pixels that is at the top of the screen. */
  scrollY: i32 = 0;

  protected constructor() {
    super(false);
  }

  /** Sets `scrollX` and `scrollY`. */
  scrollTo(x: i32, y: i32): void {
    this.scrollX = x;
    this.scrollY = y;
  }

  protected update(): void {
    BGHOFS.index(this.number).write(this.scrollX as u16);
    BGVOFS.index(this.number).write(this.scrollY as u16);
  }
}

/** A background whose map entries come from a table of `columns` by `rows`. */
export abstract class StreamedLayer extends ScrollingLayer {
  /** The cell at the window's corner. */
  private left: i32 = 0;
  private top: i32 = 0;
  /** A spare block of video memory in which the next window is put together, or 0. */
  private staged: usize = 0;

  protected constructor(
    tiles: TileData,
    private readonly columns: i32,
    private readonly rows: i32,
  ) {
    super();
    this.claimFor(tiles, BLOCK_BYTES);
  }

  protected abstract entries(): usize;

  protected loadMap(): void {
    this.left = this.scrollX >> 3;
    this.top = this.scrollY >> 3;
    this.copyCells(this.left, this.top, WINDOW, WINDOW);
  }

  /** About how many cells `update` has to rewrite. */
  protected staleCells(): i32 {
    const across = repeatsInWindow(this.columns) ? 0 : (this.scrollX >> 3) - this.left;
    const down = repeatsInWindow(this.rows) ? 0 : (this.scrollY >> 3) - this.top;
    return min(abs(across) + abs(down), WINDOW) * WINDOW;
  }

  protected prepare(used: u32): u32 {
    const block = this.staleCells() > MOST_CELLS_IN_BLANK ? findSpareBlock(used) : -1;
    if (block < 0) return used;
    this.staged = VRAM_START + block * BLOCK_BYTES;
    this.loadMap();
    return used | (1 << block);
  }

  protected update(): void {
    super.update();
    if (this.staged) copyToVideo(this.mapAddress, this.staged, BLOCK_BYTES);
    this.staged = 0;
    const left = this.scrollX >> 3;
    const top = this.scrollY >> 3;
    // A picture whose size divides the window's repeats just as the window does.
    const across = repeatsInWindow(this.columns) ? 0 : left - this.left;
    const down = repeatsInWindow(this.rows) ? 0 : top - this.top;
    if (abs(across) + abs(down) >= WINDOW) return this.loadMap();
    if (across != 0) this.copyCells(across > 0 ? this.left + WINDOW : left, top, abs(across), WINDOW);
    if (down != 0) this.copyCells(left, down > 0 ? this.top + WINDOW : top, WINDOW, abs(down));
    this.left = left;
    this.top = top;
  }

  /** Copies again those cells of the window that show a rectangle of the table. */
  protected refresh(column: i32, row: i32, width: i32, height: i32): void {
    const firstLeft = this.left - wrap(this.left - column, this.columns);
    for (let top = this.top - wrap(this.top - row, this.rows); top < this.top + WINDOW; top += this.rows) {
      for (let left = firstLeft; left < this.left + WINDOW; left += this.columns) {
        const x = max(left, this.left);
        const y = max(top, this.top);
        this.copyCells(x, y, min(left + width, this.left + WINDOW) - x, min(top + height, this.top + WINDOW) - y);
      }
    }
  }

  private copyCells(left: i32, top: i32, width: i32, height: i32): void {
    const bias = this.firstTile + (this.control.colors256 ? 0 : this.firstBank << BANK_SHIFT);
    const map = this.staged ? this.staged : this.mapAddress;
    const entries = this.entries();
    const columns = this.columns;
    const firstColumn = wrap(left, columns);
    for (let y = top, row = wrap(top, this.rows); y < top + height; y++) {
      const source = entries + row * columns * 2;
      const target = map + (y & (WINDOW - 1)) * WINDOW * 2;
      for (let x = left, column = firstColumn; x < left + width; x++) {
        __storeVolatile<u16>(target + (x & (WINDOW - 1)) * 2, ((load<u16>(source + column * 2) as i32) + bias) as u16);
        if (++column == columns) column = 0;
      }
      if (++row == this.rows) row = 0;
    }
  }
}

/** Shows a picture of any size, or a layer of a map, as a background. There may be four backgrounds at once. */
export class Background extends StreamedLayer {
  constructor(
    /** What it shows. */
    readonly image: TiledImage,
  ) {
    super(tilesOf(image), image.width >> 3, image.height >> 3);
  }

  protected entries(): usize {
    return this.image.entries;
  }
}

/** A background of tiles that the game sets one by one, such as a board. It starts empty. */
export class TileGrid extends StreamedLayer {
  private readonly cells: StaticArray<i16>;
  private readonly table: StaticArray<u16>;
  /** The rectangle of tiles that have changed in this frame; empty if `changedLeft > changedRight`. */
  private changedLeft: i32 = i32.MAX_VALUE;
  private changedTop: i32 = i32.MAX_VALUE;
  private changedRight: i32 = -1;
  private changedBottom: i32 = -1;

  constructor(
    /** The tiles that it may show. */
    readonly tileset: Tileset,
    /** In tiles. Like any background it repeats, so a grid that is not to needs empty tiles to fill the screen. */
    readonly width: i32,
    /** In tiles. */
    readonly height: i32,
  ) {
    super(tileset.tiles, (width * tileset.tileWidth) >> 3, (height * tileset.tileHeight) >> 3);
    __check(width > 0 && height > 0, "a tile grid needs at least one column and one row");
    this.cells = new StaticArray<i16>(width * height);
    this.table = new StaticArray<u16>((width * tileset.tileWidth * height * tileset.tileHeight) >> 6);
  }

  /** The number of the tile at a column and row, or -1 if there is none. */
  get(column: i32, row: i32): i32 {
    return this.contains(column, row) ? (unchecked(this.cells[row * this.width + column]) as i32) - 1 : -1;
  }

  /** Puts a tile, or nothing if `tile` is -1, at a column and row. */
  set(column: i32, row: i32, tile: i32): void {
    const tileset = this.tileset;
    __check(this.contains(column, row), "this column or row is outside the tile grid");
    __check(tile >= -1 && tile < tileset.length, "the tileset has no tile of this number");
    unchecked((this.cells[row * this.width + column] = (tile + 1) as i16));
    const across = tileset.tileWidth >> 3;
    const down = tileset.tileHeight >> 3;
    let source = tileset.entries + (tile + 1) * across * down * 2;
    for (let y = row * down; y < (row + 1) * down; y++) {
      const start = (y * this.width + column) * across;
      for (let x = 0; x < across; x++, source += 2) unchecked((this.table[start + x] = load<u16>(source)));
    }
    this.changedLeft = min(this.changedLeft, column);
    this.changedTop = min(this.changedTop, row);
    this.changedRight = max(this.changedRight, column);
    this.changedBottom = max(this.changedBottom, row);
  }

  /** Puts one tile, or nothing if `tile` is -1, everywhere. */
  fill(tile: i32): void {
    for (let row = 0; row < this.height; row++) {
      for (let column = 0; column < this.width; column++) this.set(column, row, tile);
    }
  }

  protected entries(): usize {
    return changetype<usize>(this.table);
  }

  protected loadMap(): void {
    super.loadMap();
    this.forgetChanges();
  }

  protected staleCells(): i32 {
    if (this.changedLeft > this.changedRight) return super.staleCells();
    const width = (this.changedRight + 1 - this.changedLeft) * (this.tileset.tileWidth >> 3);
    const height = (this.changedBottom + 1 - this.changedTop) * (this.tileset.tileHeight >> 3);
    return super.staleCells() + width * height;
  }

  protected update(): void {
    super.update();
    if (this.changedLeft > this.changedRight) return;
    const across = this.tileset.tileWidth >> 3;
    const down = this.tileset.tileHeight >> 3;
    const width = this.changedRight + 1 - this.changedLeft;
    const height = this.changedBottom + 1 - this.changedTop;
    this.refresh(this.changedLeft * across, this.changedTop * down, width * across, height * down);
    this.forgetChanges();
  }

  private forgetChanges(): void {
    this.changedLeft = this.changedTop = i32.MAX_VALUE;
    this.changedRight = this.changedBottom = -1;
  }

  private contains(column: i32, row: i32): boolean {
    return (column as u32) < (this.width as u32) && (row as u32) < (this.height as u32);
  }
}

function tilesOf(image: TiledImage): TileData {
  "use inline";
  __constantCheck(image.tiles != null, "this layer is hidden in Tiled, so it has no picture");
  __check(image.tiles != null, "this layer is hidden in Tiled, so it has no picture");
  return changetype<TileData>(image.tiles);
}

function repeatsInWindow(cells: i32): boolean {
  return cells <= WINDOW && (cells & (cells - 1)) == 0;
}

/** `value` modulo `size`, from 0 up. */
function wrap(value: i32, size: i32): i32 {
  if ((value as u32) < (size as u32)) return value;
  const rest = value % size;
  return rest < 0 ? rest + size : rest;
}
