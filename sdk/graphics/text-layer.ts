// Text over tiles: a background with a tile of its own for each cell, drawn into as if it were a 4-bit bitmap.
// The tiles run down each column, so a column of 8 pixels' width is a plain array with one word a row.
import { Color } from "../color";
import { __check, __event, __loadVolatile, __panic, __storeVolatile } from "../intrinsics";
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
    __event();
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
    "use noinline";
    this.load();
    const ink = this.indexOf(plane == 0 ? color : (font.colors[plane] as i32));
    font.paintGlyph<TextLayer>(this, x, y - this.top, code, plane, ink, paintStripOn);
  }

  /** Fills a rectangle, such as the panel behind some text. */
  fillRect(x: i32, y: i32, width: i32, height: i32, color: Color): void {
    "use noinline";
    this.load();
    this.paintRect(x, y - this.top, width, height, this.indexOf(color.bits as i32));
  }

  /** Makes a rectangle transparent. */
  clearRect(x: i32, y: i32, width: i32, height: i32): void {
    "use noinline";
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
    __event();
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
    "use noinline";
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
    __event();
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
    const shift = 4 * (x & 7);
    // A strip lies across two columns, either of which may be off the layer.
    const toLeft: u32 = (column as u32) < (COLUMNS as u32) ? 0xffffffff : 0;
    const toRight: u32 = ((column + 1) as u32) < (COLUMNS as u32) && shift != 0 ? 0xffffffff : 0;
    const nextColumn = this.height * 4;
    const first = max(-y, 0);
    const last = min(rows, this.height - y);
    if (last <= first) return;
    let address = this.wordAt(column, y + first);
    for (let row = bits + first, end = bits + last; row < end; row++, address += 4) {
      const pixels = load<u8>(row) as i32;
      if (pixels == 0) continue;
      const mask = maskOf(pixels);
      const left = (mask << shift) & toLeft;
      const right = (mask >>> (32 - shift)) & toRight;
      if (left != 0) paintWord(address, left, ink);
      if (right != 0) paintWord(address + nextColumn, right, ink);
    }
  }

  private wordAt(column: i32, y: i32): usize {
    return this.tileAddress + (column * this.height + y) * 4;
  }
}

function paintStripOn(layer: TextLayer, x: i32, y: i32, bits: usize, rows: i32, index: i32): void {
  layer.paintStrip(x, y, bits, rows, index);
}

const MASKS = masks();

function masks(): StaticArray<u32> {
  const table = new StaticArray<u32>(256);
  for (let pixels = 1; pixels < 256; pixels++) table[pixels] = (table[pixels >> 1] << 4) | (pixels & 1 ? 15 : 0);
  return table;
}

/** Widens each of 8 bits to a pixel's four. */
export function maskOf(pixels: i32): u32 {
  "use inline";
  return unchecked(MASKS[pixels]);
}

function paintWord(address: usize, mask: u32, ink: u32): void {
  "use inline";
  __storeVolatile<u32>(address, (__loadVolatile<u32>(address) & ~mask) | (ink & mask));
}
