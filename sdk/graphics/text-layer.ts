// Text over tiles: a background with a tile of its own for each cell, drawn into as if it were a 4-bit bitmap.
// The tiles run down each column, so a column of 8 pixels' width is a plain array with one word a row.
import { Color } from "../color";
import { __check, __loadVolatile, __panic, __storeVolatile } from "../intrinsics";
import { BG_PALETTE } from "../memory/palette";
import { ScrollingLayer } from "./background";
import { BLOCK_BYTES } from "./background-memory";
import { Align, Font } from "./font";
import { frameWork, runIfSet } from "./frame";
import { __gbats_fill16 } from "./video-data";

const COLUMNS = 30;
const TILE_BYTES = 32;
const ALL_INDEXES = 0xffff;

/** A transparent sheet for text and panels, in front of the backgrounds and sprites. It counts as one background. */
export class TextLayer extends ScrollingLayer {
  private readonly colors: StaticArray<u16> = new StaticArray<u16>(16);
  /** A bit for each index that may be on the layer. Index 0 is transparent. */
  private inUse: i32 = 1;

  /** It covers the screen's width, and `height` rows of pixels from `top`. Both are multiples of 8. */
  constructor(
    /** Its first line on the screen. */
    readonly top: i32 = 0,
    /** In pixels. */
    readonly height: i32 = 160 - top,
  ) {
    super();
    const isOnScreen = top >= 0 && height > 0 && top + height <= 160;
    __check(isOnScreen && ((top | height) & 7) == 0, "a text layer's top and height are multiples of 8, on the screen");
    // One more tile stays empty, for the rest of the map.
    this.claim(this.byteLength + TILE_BYTES, false, 1, BLOCK_BYTES);
    this.priority = 0;
  }

  /**
   * Draws text from the screen's line `y` down, with its left, middle or right at `x`. A `\n` starts a new line. The
   * layer shows up to 15 colours. Drawing shows at once, so do it soon after `nextFrame`.
   */
  drawText(
    x: i32,
    y: i32,
    text: string,
    color: Color = Color.WHITE,
    font: Font = Font.builtIn,
    align: Align = Align.Left,
  ): void {
    this.load();
    for (let plane = font.colors.length - 1; plane >= 0; plane--) {
      font.paint<TextLayer>(
        this,
        x,
        y - this.top,
        text,
        align,
        plane,
        (plane == 0 ? color.bits : font.colors[plane]) as i32,
        (layer, bits): i32 => layer.indexOf(bits),
        paintStripOn,
      );
    }
  }

  /** @internal Draws one plane of one character, with `color` if that is plane 0. */
  drawGlyph(x: i32, y: i32, code: i32, plane: i32, color: i32, font: Font): void {
    this.load();
    const ink = this.indexOf(plane == 0 ? color : (font.colors[plane] as i32));
    font.paintGlyph<TextLayer>(this, x, y - this.top, code, plane, ink, paintStripOn);
  }

  /** Fills a rectangle, such as the panel behind some text. */
  fillRect(x: i32, y: i32, width: i32, height: i32, color: Color): void {
    this.load();
    this.paintRect(x, y - this.top, width, height, this.indexOf(color.bits as i32));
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
    this.inUse = 1;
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

  /** @internal */
  indexOf(color: i32): i32 {
    for (let index = 1, rest = this.inUse >> 1; rest != 0; index++, rest >>= 1) {
      if (rest & 1 && (unchecked(this.colors[index]) as i32) == color) return index;
    }
    return this.addColor(color);
  }

  private addColor(color: i32): i32 {
    "use noinline";
    if (this.inUse == ALL_INDEXES) this.inUse = this.indexesShown();
    if (this.inUse == ALL_INDEXES) __panic("a text layer shows at most 15 colours at once");
    let index = 1;
    while (this.inUse & (1 << index)) index++;
    this.inUse |= 1 << index;
    unchecked((this.colors[index] = color as u16));
    BG_PALETTE.uncheckedIndex(this.firstBank * 16 + index).write(new Color(color));
    runIfSet(frameWork.filterColors);
    return index;
  }

  private indexesShown(): i32 {
    let shown = 1;
    let previous: u32 = 0;
    for (let address = this.tileAddress, end = address + this.byteLength; address < end; address += 4) {
      const word = __loadVolatile<u32>(address);
      if (word != previous) for (let rest = word; rest != 0; rest >>>= 4) shown |= 1 << ((rest & 15) as i32);
      previous = word;
    }
    return shown;
  }

  private paintRect(x: i32, y: i32, width: i32, height: i32, index: i32): void {
    const right = min(x + width, COLUMNS * 8);
    const top = max(y, 0);
    const rows = min(y + height, this.height) - top;
    if (rows <= 0) return;
    for (let left = max(x, 0); left < right; left = (left | 7) + 1) {
      const count = min(right, (left | 7) + 1) - left;
      const mask = ((0xffffffff as u32) >>> (32 - 4 * count)) << (4 * (left & 7));
      const words = this.wordAt(left >> 3, top);
      if (count == 8) __gbats_fill16(words, index * 0x1111, 4 * rows);
      else for (let row = 0; row < rows; row++) paintWord(words + 4 * row, mask, index * 0x11111111);
    }
  }

  /** @internal */
  paintStrip(x: i32, y: i32, bits: usize, rows: i32, index: i32): void {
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

function paintStripOn(layer: TextLayer, x: i32, y: i32, bits: usize, rows: i32, index: i32): void {
  layer.paintStrip(x, y, bits, rows, index);
}

const NIBBLE_MASKS: StaticArray<u16> = [
  0x0000, 0x000f, 0x00f0, 0x00ff, 0x0f00, 0x0f0f, 0x0ff0, 0x0fff, 0xf000, 0xf00f, 0xf0f0, 0xf0ff, 0xff00, 0xff0f,
  0xfff0, 0xffff,
];

/** Widens each of 8 bits to a pixel's four. */
export function maskOf(pixels: i32): u32 {
  "use inline";
  return (unchecked(NIBBLE_MASKS[pixels & 15]) as u32) | ((unchecked(NIBBLE_MASKS[pixels >> 4]) as u32) << 16);
}

function paintWord(address: usize, mask: u32, ink: u32): void {
  "use inline";
  __storeVolatile<u32>(address, (__loadVolatile<u32>(address) & ~mask) | (ink & mask));
}
