import { __check } from "../intrinsics";
import { AffineBackgroundOptions, BackgroundOptions, TileOptions } from "./include-options";
import { Palette } from "./palette";
import { VideoData } from "./video-data";

/**
 * Reads an image, or the visible layers of a Tiled map as one, at build time, for `new Background`. It may be any
 * multiple of 8 pixels wide and high, and have 1,024 different tiles of 8×8; mirror images count as one.
 */
export declare function includeBackground(path: string, options?: BackgroundOptions): TiledImage;

/**
 * Reads an image or a Tiled map at build time, for `new AffineBackground`. It is a square of 128, 256, 512 or 1,024
 * pixels, with up to 256 different tiles of 8×8 and 255 colours.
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

  copyPalette(): Palette {
    return new Palette(this.palette, 16 * this.bankCount);
  }
}

/** A picture in the cartridge, made of tiles. `includeBackground` makes one. */
export class TiledImage {
  /** In pixels. */
  readonly width!: i32;
  /** In pixels. */
  readonly height!: i32;
  /** @internal Null for a hidden layer of a map. */
  readonly tiles!: TileData | null;
  /** @internal A map entry for each 8×8 pixels, row by row, as if the tiles and banks were loaded from 0 on. */
  readonly entries!: usize;

  protected constructor() {}

  /** A new copy of its colours, to change and to give to a background. */
  copyPalette(): Palette {
    const tiles = this.tiles;
    __check(tiles != null, "this layer is hidden in Tiled, so it has no picture");
    return changetype<TileData>(tiles).copyPalette();
  }
}

/** A square picture in the cartridge that can be turned and scaled. `includeAffineBackground` makes one. */
export class AffineImage {
  /** Its width and height, in pixels. */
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
