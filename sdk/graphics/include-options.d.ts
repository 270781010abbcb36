// The options of the asset functions, for tsc and editors. The compiler checks them in assets/include/.

export interface ImageOptions {
  /** Takes only this layer or group of an Aseprite file or a Tiled map, even if it is hidden. */
  layer?: string;
  /**
   * Makes one colour transparent, such as `"#ff00ff"`, or one entry of the file's palette: `0` for art that was made
   * for grit or Butano. `false` says that an image with no transparent pixel is meant to be solid.
   */
  transparent?: string | number | false;
}

export interface CompressionOptions {
  /** Keeps the pixels packed in the cartridge. The BIOS unpacks them as they load, which is slower than a copy. */
  compress?: "lz77" | "rle";
}

export interface ReductionOptions {
  /** Redraws the image in at most this many colours. Without it, too many colours are an error. */
  reduceColors?: number;
  /**
   * Keeps the order of an indexed image's palette, so that the game can change colours by their numbers. Entry 0 is
   * transparent; with 4 bits a pixel, so is the first of each row of 16, and a tile or frame keeps to one row.
   */
  keepPalette?: boolean;
}

export interface ColorOptions extends ReductionOptions {
  /** With 4, the default, each tile or frame has up to 15 colours. With 8 the image has 255, in twice the memory. */
  bitsPerPixel?: 4 | 8;
}

export interface SheetOptions extends ImageOptions {
  /** The width of one frame, tile or glyph of the sheet. They are numbered from 0, in reading order. */
  width?: number;
  /** The height of one frame, tile or glyph of the sheet. */
  height?: number;
}

export interface BitmapOptions extends ImageOptions, CompressionOptions {}

export interface IndexedBitmapOptions extends BitmapOptions, ReductionOptions {
  /** The path of an image whose colours, in reading order, are the palette from index 1 on. */
  palette?: string;
}

export interface SpriteOptions extends SheetOptions, ColorOptions {
  /** Looping animations as lists of frames: `{ walk: [0, 1, 2, 1] }`. An Aseprite file's tags are there without it. */
  animations?: Record<string, number[]>;
  /** How many milliseconds each frame of an animation lasts: by default 100, or what an Aseprite or GIF file says. */
  frameTime?: number;
}

export interface BackgroundOptions extends BitmapOptions, ColorOptions {}

export interface AffineBackgroundOptions extends BitmapOptions, ReductionOptions {}

export interface TileOptions extends SheetOptions, ColorOptions, CompressionOptions {}

export interface MapOptions extends ColorOptions, CompressionOptions {
  /** Tiles that no visible layer has, by their classes or ids, for the game to put in an `EditableLayer`. */
  extraTiles?: "all" | (string | number)[];
}

export interface FontOptions extends SheetOptions {
  /** For a TTF or OTF file: pixels to the em, as CSS's `font-size`. A pixel font needs the size it was drawn for. */
  size?: number;
  /**
   * The characters of a sheet, in reading order: by default ASCII, from the space on. From a TTF, OTF or BDF file, the
   * characters to store: by default those of Latin-1 and common punctuation.
   */
  characters?: string;
  /** Stores ASCII and every character in these text files, such as a game's script, from a TTF, OTF or BDF file. */
  charactersFrom?: string | string[];
  /** Gives each glyph its whole cell, rather than the width of its pixels. */
  monospace?: boolean;
  /** The pixels between glyphs: by default 1, or 0 with `monospace`. It adds to a TTF, OTF or BDF file's own. */
  spacing?: number;
}
