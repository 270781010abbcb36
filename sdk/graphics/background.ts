// Regular backgrounds. The hardware's map is 32×32 cells and wraps round, while the screen shows at most 31×21. It
// holds a window onto a picture of any size, and scrolling rewrites only the columns and rows that enter the window.
import { __check, __constantCheck, __event, __storeVolatile } from "../intrinsics";
import { BGHOFS, BGVOFS } from "../registers/backgrounds";
import { BackgroundLayer } from "./background-layer";
import { BLOCK_BYTES, BLOCKS_IN_CHARACTER_BLOCK, findSpareBlock } from "./background-memory";
import { copyStampsTo, StampCopier, StampGrid, WINDOW } from "./stamp-grid";
import { TileData, TiledImage, Tileset } from "./tiled-image";
import { __gbats_fill, copyToVideo, VRAM_START } from "./video-data";
import { wrap } from "./wrap";

const BANK_SHIFT = 12;
/** Four layers can each rewrite this many cells in the vertical blank, and leave time for 32 KB of sprite tiles. */
const MOST_CELLS_IN_BLANK = 8 * WINDOW;

// Set by the first background that shows a `StampGrid`, so that other games link neither.
let refreshGrid: ((layer: StreamedLayer, grid: StampGrid) => void) | null = null;
let copyStamps: StampCopier | null = null;

/** A background that scrolls. */
export abstract class ScrollingLayer extends BackgroundLayer {
  /** The picture's column of pixels that is at the left of the screen. */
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

/** A background whose map entries come from a table of `columns` by `rows`, or from a grid of stamps of that size. */
export abstract class StreamedLayer extends ScrollingLayer {
  protected entries: usize = 0;
  /** Where in the picture the table starts. */
  protected firstColumn: i32 = 0;
  protected firstRow: i32 = 0;

  private grid: StampGrid | null = null;
  /** The version of `grid` that the window shows. */
  private version: i32 = 0;
  /** The cell at the window's corner. */
  private left: i32 = 0;
  private top: i32 = 0;
  /** A spare block of video memory in which the next window is put together, or 0. */
  private staged: usize = 0;
  private wrapsX: boolean = true;
  private wrapsY: boolean = true;
  private isAllStale: boolean = false;
  /** The address of a transparent tile, once one is needed, and its map entry. */
  private blank: usize = 0;
  private blankEntry: i32 = 0;

  protected constructor(
    private readonly tileData: TileData,
    private readonly columns: i32,
    private readonly rows: i32,
  ) {
    super();
    this.claimFor(tileData, BLOCK_BYTES);
  }

  /** Whether the picture repeats past all its edges, as it does at first. Otherwise all is transparent there. */
  get repeats(): boolean {
    return this.wrapsX && this.wrapsY;
  }

  set repeats(repeats: boolean) {
    this.setWrapping(repeats, repeats);
  }

  /** Whether the picture repeats to the left and right. */
  get repeatsX(): boolean {
    return this.wrapsX;
  }

  set repeatsX(repeats: boolean) {
    this.setWrapping(repeats, this.wrapsY);
  }

  /** Whether the picture repeats above and below. */
  get repeatsY(): boolean {
    return this.wrapsY;
  }

  set repeatsY(repeats: boolean) {
    this.setWrapping(this.wrapsX, repeats);
  }

  protected loadMap(): void {
    __event();
    const grid = this.grid;
    if (grid != null) this.version = grid.take();
    if (this.blank) __gbats_fill(this.blank, 0, this.tileData.is8Bit ? 64 : 32);
    this.isAllStale = false;
    this.left = this.scrollX >> 3;
    this.top = this.scrollY >> 3;
    this.copyCells(this.left, this.top, WINDOW, WINDOW);
  }

  protected prepare(used: u32): u32 {
    if (this.isUpToDate) return used;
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
    if (this.isUpToDate) return;
    const left = this.scrollX >> 3;
    const top = this.scrollY >> 3;
    const across = this.newColumns();
    const down = this.newRows();
    const grid = this.grid;
    const versions = grid != null ? grid.version - this.version : 0;
    if (this.isAllStale || versions > 1 || abs(across) + abs(down) >= WINDOW) return this.loadMap();
    if (across != 0) this.copyCells(across > 0 ? this.left + WINDOW : left, top, abs(across), WINDOW);
    if (down != 0) this.copyCells(left, down > 0 ? this.top + WINDOW : top, WINDOW, abs(down));
    this.left = left;
    this.top = top;
    const refresh = refreshGrid;
    if (refresh && grid != null && versions == 1) refresh(this, grid);
  }

  /** Its empty cells need a transparent tile, which a layer that was full in Tiled may lack. */
  protected showGrid(grid: StampGrid): void {
    this.grid = grid;
    refreshGrid = StreamedLayer.refreshOf;
    copyStamps = copyStampsTo;
    this.claimBlank();
  }

  private claimBlank(): void {
    if (this.blank) return;
    const tiles = this.tileData;
    const shift = tiles.is8Bit ? 6 : 5;
    this.blank = tiles.blankTile < 0 ? this.claimTile(tiles) : this.tileAddress + (tiles.blankTile << shift);
    const start = VRAM_START + this.control.charBlock * BLOCKS_IN_CHARACTER_BLOCK * BLOCK_BYTES;
    this.blankEntry = ((this.blank - start) as i32) >> shift;
  }

  private setWrapping(x: boolean, y: boolean): void {
    if (x == this.wrapsX && y == this.wrapsY) return;
    this.claimBlank();
    this.wrapsX = x;
    this.wrapsY = y;
    this.isAllStale = true;
  }

  /** A picture whose size divides the window's repeats just as the window does. */
  private newColumns(): i32 {
    return this.wrapsX && dividesWindow(this.columns) ? 0 : (this.scrollX >> 3) - this.left;
  }

  private newRows(): i32 {
    return this.wrapsY && dividesWindow(this.rows) ? 0 : (this.scrollY >> 3) - this.top;
  }

  /** As it is in most frames. */
  private get isUpToDate(): boolean {
    if (this.scrollX >> 3 != this.left || this.scrollY >> 3 != this.top || this.isAllStale) return false;
    const grid = this.grid;
    return grid == null || grid.version == this.version;
  }

  /** About how many cells `update` has to rewrite. */
  private staleCells(): i32 {
    if (this.isAllStale) return WINDOW * WINDOW;
    const scrolled = min(abs(this.newColumns()) + abs(this.newRows()), WINDOW) * WINDOW;
    const grid = this.grid;
    if (grid == null || grid.version == this.version) return scrolled;
    if (grid.version != this.version + 1) return WINDOW * WINDOW;
    // A small picture is in the window several times.
    const width = this.columns < WINDOW ? WINDOW : min(grid.right - grid.left, WINDOW);
    return scrolled + width * min(grid.bottom - grid.top, WINDOW);
  }

  private static refreshOf(layer: StreamedLayer, grid: StampGrid): void {
    layer.refresh(grid);
  }

  /** Copies again those cells of the window that show what the grid's version has changed. */
  protected refresh(grid: StampGrid): void {
    this.version = grid.take();
    const width = grid.right - grid.left;
    const height = grid.bottom - grid.top;
    const firstLeft = this.left - wrap(this.left - grid.left, this.columns);
    for (let top = this.top - wrap(this.top - grid.top, this.rows); top < this.top + WINDOW; top += this.rows) {
      for (let left = firstLeft; left < this.left + WINDOW; left += this.columns) {
        const x = max(left, this.left);
        const y = max(top, this.top);
        this.copyCells(x, y, min(left + width, this.left + WINDOW) - x, min(top + height, this.top + WINDOW) - y);
      }
    }
  }

  /** Goes in blocks that each lie within the table, or wholly outside it. */
  private copyCells(left: i32, top: i32, width: i32, height: i32): void {
    for (let y = top, down = 0; y < top + height; y += down) {
      const row = this.wrapsY ? wrap(y - this.firstRow, this.rows) : y - this.firstRow;
      down = min(top + height - y, toEdge(row, this.rows));
      for (let x = left, across = 0; x < left + width; x += across) {
        const column = this.wrapsX ? wrap(x - this.firstColumn, this.columns) : x - this.firstColumn;
        across = min(left + width - x, toEdge(column, this.columns));
        this.copyBlock(x, y, across, down, column, row);
      }
    }
  }

  private copyBlock(left: i32, top: i32, width: i32, height: i32, column: i32, row: i32): void {
    const bias = this.firstTile + (this.control.colors256 ? 0 : this.firstBank << BANK_SHIFT);
    const map = this.staged ? this.staged : this.mapAddress;
    const isInside = (column as u32) < (this.columns as u32) && (row as u32) < (this.rows as u32);
    const blank = this.blankEntry;
    const grid = this.grid;
    const copy = copyStamps;
    if (copy && isInside && grid != null) return copy(grid, map, left, top, width, height, column, row, bias, blank);
    const stride = this.columns * 2;
    const first = this.entries + row * stride + column * 2;
    for (let x = 0; x < width; x++) {
      const target = map + ((left + x) & (WINDOW - 1)) * 2;
      for (let y = top, source = first + x * 2; y < top + height; y++, source += stride) {
        const entry = isInside ? (load<u16>(source) as i32) + bias : blank;
        __storeVolatile<u16>(target + (y & (WINDOW - 1)) * WINDOW * 2, entry as u16);
      }
    }
  }
}

/** Shows a picture of any size, or a layer of a map, as a background. There may be four backgrounds at once. */
export class Background extends StreamedLayer {
  constructor(
    /** What it shows. */
    readonly image: TiledImage,
  ) {
    super(tilesOf(image), image.entryColumns, image.entryRows);
    this.entries = image.entries;
    this.firstColumn = image.firstColumn;
    this.firstRow = image.firstRow;
    const grid = image.grid;
    if (grid != null) this.showGrid(grid);
  }

  /** Scrolls it for a screen whose top left corner is at (x, y) in the map, with its layer's parallax from Tiled. */
  viewFrom(x: i32, y: i32): void {
    const parallax = this.image.parallax;
    if (parallax == null) this.scrollTo(x, y);
    else this.scrollTo(scaled(x, parallax.factorX) + parallax.shiftX, scaled(y, parallax.factorY) + parallax.shiftY);
  }
}

/** A background of tiles that the game sets one by one, such as a board. It starts empty. */
export class TileGrid extends StreamedLayer {
  /** @internal Each cell holds its tile's number plus 1. */
  readonly board: StampGrid;

  constructor(
    /** The tiles that it may show. */
    readonly tileset: Tileset,
    /** In tiles. */
    readonly width: i32,
    /** In tiles. */
    readonly height: i32,
  ) {
    super(tileset.tiles, (width * tileset.tileWidth) >> 3, (height * tileset.tileHeight) >> 3);
    __check(width > 0 && height > 0, "a tile grid needs at least one column and one row");
    const cells = new StaticArray<u16>(width * height);
    this.board = new StampGrid(cells, width, tileset.entries, tileset.tileWidth >> 3, tileset.tileHeight >> 3);
    this.showGrid(this.board);
  }

  /** The number of the tile at a column and row, or -1 if there is none. */
  get(column: i32, row: i32): i32 {
    return this.contains(column, row) ? (unchecked(this.board.cells[row * this.width + column]) as i32) - 1 : -1;
  }

  /** Puts a tile, or nothing if `tile` is -1, at a column and row. */
  set(column: i32, row: i32, tile: i32): void {
    __check(this.contains(column, row), "this column or row is outside the tile grid");
    __check(tile >= -1 && tile < this.tileset.length, "the tileset has no tile of this number");
    this.board.set(column, row, tile + 1);
  }

  /** Puts one tile, or nothing if `tile` is -1, everywhere. */
  fill(tile: i32): void {
    for (let row = 0; row < this.height; row++) {
      for (let column = 0; column < this.width; column++) this.set(column, row, tile);
    }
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

function dividesWindow(cells: i32): boolean {
  return cells <= WINDOW && (cells & (cells - 1)) == 0;
}

/** How many cells from `place` on lie on the same side of a picture's edges. */
function toEdge(place: i32, size: i32): i32 {
  return place < 0 ? -place : place < size ? size - place : WINDOW;
}

/** `value` times a factor with 12 bits of fraction, rounded down, in two parts so that neither overflows. */
function scaled(value: i32, factor: i32): i32 {
  return (value >> 12) * factor + (((value & 0xfff) * factor) >> 12);
}
