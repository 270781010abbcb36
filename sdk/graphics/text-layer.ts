// Text over tiles: a background with a tile of its own for each cell, drawn into as if it were a 4-bit bitmap.
// The tiles run down each column, so a column of 8 pixels' width is a plain array with one word a row.
import { Color } from "../color";
import { __check, __loadVolatile, __panic, __storeVolatile } from "../intrinsics";
import { BG_PALETTE } from "../memory/palette";
import { ScrollingLayer } from "./background";
import { BLOCK_BYTES } from "./background-memory";
import { Font } from "./font";
import { __gbats_fill16 } from "./video-data";

const COLUMNS = 30;
const TILE_BYTES = 32;
const MOST_COLORS = 15;

/** A transparent sheet for text and panels, in front of the backgrounds and sprites. It counts as one background. */
export class TextLayer extends ScrollingLayer {
  private colorCount: i32 = 0;

  /** It covers the screen's width, and `height` rows of pixels from `top`. Both are multiples of 8. */
  constructor(
    private readonly top: i32 = 0,
    private readonly height: i32 = 160 - top,
  ) {
    super();
    const isOnScreen = top >= 0 && height > 0 && top + height <= 160;
    __check(isOnScreen && ((top | height) & 7) == 0, "a text layer's top and height are multiples of 8, on the screen");
    // One more tile stays empty, for the rest of the map.
    this.claim(this.byteLength + TILE_BYTES, false, 1, BLOCK_BYTES);
    this.priority = 0;
  }

  /**
   * Draws text with its top left corner at the screen's pixel (x, y). A `\n` starts a new line. The layer holds 15
   * colours between one `clear` and the next. Drawing shows at once, so do it soon after `nextFrame`.
   */
  drawText(x: i32, y: i32, text: string, color: Color = Color.WHITE, font: Font = Font.builtIn): void {
    this.load();
    for (let plane = font.colors.length - 1; plane >= 0; plane--) {
      const ink = this.indexOf(plane == 0 ? color : new Color(font.colors[plane]));
      font.paint<TextLayer>(this, x, y - this.top, text, plane, ink, (layer, left, top, bits, rows, index): void => {
        layer.paintStrip(left, top, bits, rows, index);
      });
    }
  }

  /** Fills a rectangle, such as the panel behind some text. */
  fillRect(x: i32, y: i32, width: i32, height: i32, color: Color): void {
    this.load();
    this.paintRect(x, y - this.top, width, height, this.indexOf(color));
  }

  /** Makes a rectangle transparent. */
  clearRect(x: i32, y: i32, width: i32, height: i32): void {
    this.load();
    this.paintRect(x, y - this.top, width, height, 0);
  }

  /** Makes all of it transparent. */
  clear(): void {
    this.load();
    __gbats_fill16(this.tileAddress, 0, this.byteLength);
    this.colorCount = 0;
  }

  protected loadMap(): void {
    const rows = this.height >> 3;
    const first = this.firstTile | (this.firstBank << 12);
    __gbats_fill16(this.tileAddress, 0, this.byteLength + TILE_BYTES);
    __gbats_fill16(this.mapAddress, first + COLUMNS * rows, BLOCK_BYTES);
    for (let row = 0; row < rows; row++) {
      const entries = this.mapAddress + ((this.top >> 3) + row) * 64;
      for (let column = 0; column < COLUMNS; column++) {
        __storeVolatile<u16>(entries + column * 2, (first + column * rows + row) as u16);
      }
    }
  }

  private get byteLength(): i32 {
    return COLUMNS * this.height * 4;
  }

  private indexOf(color: Color): i32 {
    const bank = this.firstBank * 16;
    for (let index = 1; index <= this.colorCount; index++) {
      if (
        BG_PALETTE.uncheckedIndex(bank + index)
          .read()
          .equals(color)
      )
        return index;
    }
    if (this.colorCount == MOST_COLORS) __panic("a text layer holds 15 colours between one clear() and the next");
    BG_PALETTE.uncheckedIndex(bank + ++this.colorCount).write(color);
    return this.colorCount;
  }

  private paintRect(x: i32, y: i32, width: i32, height: i32, index: i32): void {
    const right = min(x + width, COLUMNS * 8);
    const top = max(y, 0);
    const rows = min(y + height, this.height) - top;
    for (let left = max(x, 0); left < right; left = (left | 7) + 1) {
      const count = min(right, (left | 7) + 1) - left;
      const mask = ((0xffffffff as u32) >>> (32 - 4 * count)) << (4 * (left & 7));
      const words = this.wordAt(left >> 3, top);
      for (let row = 0; row < rows; row++) paintWord(words + 4 * row, mask, index * 0x11111111);
    }
  }

  protected paintStrip(x: i32, y: i32, bits: usize, rows: i32, index: i32): void {
    const column = x >> 3;
    const ink = index * 0x11111111;
    const hasLeft = (column as u32) < (COLUMNS as u32);
    const hasRight = ((column + 1) as u32) < (COLUMNS as u32);
    const words = this.wordAt(column, y);
    const nextColumn = this.height * 4;
    for (let row = max(-y, 0), end = min(rows, this.height - y); row < end; row++) {
      const pixels = (load<u8>(bits + row) as i32) << (x & 7);
      if (hasLeft && pixels & 0xff) paintWord(words + 4 * row, maskOf(pixels & 0xff), ink);
      if (hasRight && pixels >> 8) paintWord(words + nextColumn + 4 * row, maskOf(pixels >> 8), ink);
    }
  }

  private wordAt(column: i32, y: i32): usize {
    return this.tileAddress + (column * this.height + y) * 4;
  }
}

const NIBBLE_MASKS: StaticArray<u16> = [
  0x0000, 0x000f, 0x00f0, 0x00ff, 0x0f00, 0x0f0f, 0x0ff0, 0x0fff, 0xf000, 0xf00f, 0xf0f0, 0xf0ff, 0xff00, 0xff0f,
  0xfff0, 0xffff,
];

/** Widens each of 8 bits to a pixel's four. */
function maskOf(pixels: i32): u32 {
  "use inline";
  return (unchecked(NIBBLE_MASKS[pixels & 15]) as u32) | ((unchecked(NIBBLE_MASKS[pixels >> 4]) as u32) << 16);
}

function paintWord(address: usize, mask: u32, ink: u32): void {
  "use inline";
  __storeVolatile<u32>(address, (__loadVolatile<u32>(address) & ~mask) | (ink & mask));
}
