import { BitmapOptions, IndexedBitmapOptions } from "./include-options";
import { VideoData } from "./video-data";

/** Reads a PNG, BMP, GIF or Aseprite file at build time, for `Mode3.drawBitmap` and `Mode5.drawBitmap`. */
export declare function includeBitmap(path: string, options?: BitmapOptions): Bitmap;

/** Reads a PNG, BMP, GIF or Aseprite file of up to 256 colours at build time, for `Mode4.drawBitmap`. */
export declare function includeIndexedBitmap(path: string, options?: IndexedBitmapOptions): IndexedBitmap;

/** What both kinds of bitmap have. */
export abstract class BitmapData {
  /** In pixels. */
  readonly width!: i32;
  /** In pixels. */
  readonly height!: i32;
  /** Whether no pixel is transparent, which makes it faster to draw. */
  readonly isOpaque!: boolean;
  /** @internal Row by row. A transparent pixel is 0x8000 as a colour, and 0 as an index. */
  readonly pixels!: VideoData;
}

/** A picture in the cartridge with a colour for each pixel. `includeBitmap` makes one. */
export class Bitmap extends BitmapData {
  private constructor() {
    super();
  }
}

/** A picture in the cartridge with its own palette. `includeIndexedBitmap` makes one. */
export class IndexedBitmap extends BitmapData {
  /** How many entries of the palette it fills, from `firstIndex` on. The game may use the others. */
  readonly colorCount!: i32;
  /** 1, or 0 for a picture of 256 colours. */
  readonly firstIndex!: i32;
  /** @internal */
  readonly colors!: usize;

  private constructor() {
    super();
  }
}
