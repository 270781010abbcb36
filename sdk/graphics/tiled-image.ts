import { __check } from "../intrinsics";
import { AffineBackgroundOptions, BackgroundOptions, TileOptions } from "./include-options";
import { Palette } from "./palette";
import { StampGrid } from "./stamp-grid";
import { TileAnimation } from "./tile-animation";
import { VideoData } from "./video-data";

/**
 * Reads an image, or the visible layers of a Tiled map as one, at build time, for `new Background`. It may be any
 * multiple of 8 pixels wide and high, and have 1,024 different tiles of 8×8; mirror images count as one.
 */
export declare function includeBackground(path: string, options?: BackgroundOptions): TiledImage;

/**
 * Reads an image or a Tiled map at build time, for `new AffineBackground`. It may be any multiple of 8 pixels wide
 * and high, with up to 256 different tiles of 8×8 and 255 colours.
 */
export declare function includeAffineBackground(path: string, options?: AffineBackgroundOptions): AffineImage;

/** Reads a sheet of tiles at build time, for `new TileGrid`. They are 8×8 unless `width` and `height` say otherwise. */
export declare function includeTiles(path: string, options?: TileOptions): Tileset;

/** The hardware's tiles and their palette, which several backgrounds may share. */
export class TileData {
  readonly pixels!: VideoData;
  readonly is8Bit!: boolean;
  readonly palette!: usize;
  readonly bankCount!: i32;
  /** The number of a tile that is all transparent, or -1. */
  readonly blankTile!: i32;
  readonly animations!: StaticArray<TileAnimation> | null;

  copyPalette(): Palette {
    return new Palette(this.palette, 16 * this.bankCount);
  }
}

/** A layer scrolls by the view's position times a factor, which has 12 bits of fraction, plus a shift. */
export class Parallax {
  readonly factorX!: i32;
  readonly factorY!: i32;
  readonly shiftX!: i32;
  readonly shiftY!: i32;
}

/** A picture in the cartridge, made of tiles. `includeBackground` makes one. */
export class TiledImage {
  /** In pixels. */
  readonly width: i32;
  /** In pixels. */
  readonly height: i32;
  /** @internal Null for a hidden layer of a map. */
  readonly tiles: TileData | null;
  /** @internal A map entry for each 8×8 pixels, row by row, as if the tiles and banks were loaded from 0 on. */
  readonly entries: usize;
  /** @internal The size of `entries`, which for a map's image layer need not be that of the map. */
  readonly entryColumns: i32;
  /** @internal */
  readonly entryRows: i32;
  /** @internal Where `entries` start in the picture. */
  readonly firstColumn: i32;
  /** @internal */
  readonly firstRow: i32;
  /** @internal */
  readonly parallax: Parallax | null;
  /** @internal What takes the place of `entries` in a picture that can change. */
  readonly grid: StampGrid | null;

  protected constructor(original: TiledImage, grid: StampGrid) {
    this.width = original.width;
    this.height = original.height;
    this.tiles = original.tiles;
    this.entries = original.entries;
    this.entryColumns = original.entryColumns;
    this.entryRows = original.entryRows;
    this.firstColumn = original.firstColumn;
    this.firstRow = original.firstRow;
    this.parallax = original.parallax;
    this.grid = grid;
  }

  /** A new copy of its colours, to change and to give to a background. */
  copyPalette(): Palette {
    const tiles = this.tiles;
    __check(tiles != null, "this layer is hidden in Tiled, so it has no picture");
    return changetype<TileData>(tiles).copyPalette();
  }
}

/** A picture in the cartridge that can be turned and scaled. `includeAffineBackground` makes one. */
export class AffineImage {
  /** In pixels. */
  readonly width!: i32;
  /** In pixels. */
  readonly height!: i32;
  /** The side, in pixels, of the hardware's square map that shows it: 128, 256, 512 or 1,024. */
  readonly size!: i32;
  /** @internal */
  readonly tiles!: TileData;
  /** @internal A byte for each 8×8 pixels, row by row. */
  readonly entries!: usize;

  private constructor() {}
}

/** Numbered tiles in the cartridge. `includeTiles` makes one. */
export class Tileset {
  /** In pixels. */
  readonly tileWidth!: i32;
  /** In pixels. */
  readonly tileHeight!: i32;
  /** The number of tiles. */
  readonly length!: i32;
  /** @internal */
  readonly tiles!: TileData;
  /** @internal The map entries of an empty tile, and then of each tile. */
  readonly entries!: usize;

  private constructor() {}
}
