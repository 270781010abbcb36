// The views of video RAM. None holds bytes: a byte store there writes both halves of a halfword or nothing.
import { Color } from "../color";
import { bit, bits, newtype16 } from "../newtype/declare";
import { Safe } from "../volatile/access";
import { checkIndex } from "../volatile/element";
import { VolGrid2d, VolGridFrames } from "../volatile/grid";
import { VolBlock } from "../volatile/block";

/** 8x8 pixels of 4 bits: a word for each row, whose lowest bits are the leftmost pixel. */
@final
export class Tile4 {
  constructor(
    public row0: u32 = 0,
    public row1: u32 = 0,
    public row2: u32 = 0,
    public row3: u32 = 0,
    public row4: u32 = 0,
    public row5: u32 = 0,
    public row6: u32 = 0,
    public row7: u32 = 0,
  ) {}

  /** The palette index at column `x` of row `y`. */
  pixel(x: i32, y: i32): i32 {
    const pair: i32 = load<u8>(changetype<usize>(this) + (pixelNumber(x, y) >> 1));
    return (pair >> ((x & 1) * 4)) & 15;
  }

  /** Sets column `x` of row `y` to a palette index from 0 to 15. */
  setPixel(x: i32, y: i32, index: i32): void {
    const pair = changetype<usize>(this) + (pixelNumber(x, y) >> 1);
    const shift = (x & 1) * 4;
    const old: i32 = load<u8>(pair);
    store<u8>(pair, (old & ~(15 << shift)) | ((index & 15) << shift));
  }
}

/** 8x8 pixels of 8 bits. */
@final
export class Tile8 {
  protected row0: u64 = 0;
  protected row1: u64 = 0;
  protected row2: u64 = 0;
  protected row3: u64 = 0;
  protected row4: u64 = 0;
  protected row5: u64 = 0;
  protected row6: u64 = 0;
  protected row7: u64 = 0;

  /** The palette index at column `x` of row `y`. */
  pixel(x: i32, y: i32): i32 {
    return load<u8>(changetype<usize>(this) + pixelNumber(x, y));
  }

  /** Sets column `x` of row `y` to a palette index from 0 to 255. */
  setPixel(x: i32, y: i32, index: i32): void {
    store<u8>(changetype<usize>(this) + pixelNumber(x, y), index);
  }
}

function pixelNumber(x: i32, y: i32): i32 {
  checkIndex(x, 8);
  checkIndex(y, 8);
  return y * 8 + x;
}

/** One cell of a tiled background's map. */
export class ScreenEntry extends newtype16({
  /** The tile's number, counted from the background's character block. */
  tile: bits(0, 9),
  /** Mirrors the tile from left to right. */
  flipX: bit(10),
  /** Mirrors the tile from top to bottom. */
  flipY: bit(11),
  /** The palette bank of a tile with 4 bits a pixel. */
  paletteBank: bits(12, 15),
}) {}

/** Two neighbouring bytes of video RAM: pixels in mode 4, or cells of an affine map. */
export class BytePair extends newtype16({
  /** The one in the even column. */
  left: bits(0, 7),
  /** The one in the odd column. */
  right: bits(8, 15),
}) {}

/** All of video RAM, as halfwords. */
export const VRAM = new VolBlock<u16, Safe, Safe>(0x06000000, 0xc000);

/** The four character blocks of backgrounds as tiles of 4 bits a pixel: each `row` is a block of 512. */
export const CHAR_BLOCKS_4 = new VolGrid2d<Tile4, Safe, Safe>(0x06000000, 512, 4);

/** The four character blocks of backgrounds as tiles of 8 bits a pixel: each `row` is a block of 256. */
export const CHAR_BLOCKS_8 = new VolGrid2d<Tile8, Safe, Safe>(0x06000000, 256, 4);

/** The 32 screen blocks, each a map of 32x32 cells. Eight of them share the memory of each character block. */
export const SCREEN_BLOCKS = new VolGridFrames<ScreenEntry, Safe, Safe>(0x06000000, 32, 32, 32, 0x800);

/** The sprites' tiles at 4 bits a pixel. In modes 3 to 5 the bitmap takes the first 512. */
export const OBJ_TILES_4 = new VolBlock<Tile4, Safe, Safe>(0x06010000, 1024);

/** The sprites' tiles at 8 bits a pixel. A sprite names tile `n` of these as `2 * n`. */
export const OBJ_TILES_8 = new VolBlock<Tile8, Safe, Safe>(0x06010000, 512);

/** The bitmap of mode 3. */
export const MODE3_PIXELS = new VolGrid2d<Color, Safe, Safe>(0x06000000, 240, 160);

/** The two bitmaps of mode 4, each 120 pairs of palette indices wide. */
export const MODE4_FRAMES = new VolGridFrames<BytePair, Safe, Safe>(0x06000000, 120, 160, 2, 0xa000);

/** The two bitmaps of mode 5. */
export const MODE5_FRAMES = new VolGridFrames<Color, Safe, Safe>(0x06000000, 160, 128, 2, 0xa000);
