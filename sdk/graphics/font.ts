import { FontOptions } from "./include-options";

/**
 * Reads a sheet of glyphs at build time. Its cells are 8×8 unless `width` and `height` say otherwise. Its lightest
 * colour is drawn in the colour given to `drawText`, and the others, such as an outline, as they are.
 */
export declare function includeFont(path: string, options?: FontOptions): Font;

/** Draws up to 8 columns of a glyph: `rows` bytes from `bits` on, each with its leftmost pixel in bit 0. */
export type StripPainter<Target> = (target: Target, x: i32, y: i32, bits: usize, rows: i32, ink: i32) => void;

const NEWLINE = 10;

/** A typeface in the cartridge. `includeFont` makes one. A character that it lacks shows as a question mark. */
export class Font {
  /** The font that `drawText` uses unless given another: ASCII and `←↑→↓♥©×`, on lines of 10 pixels. */
  static get builtIn(): Font {
    return BUILT_IN;
  }

  /** The height of a line, in pixels. */
  readonly height!: i32;
  /** @internal The lightest first. Each has a plane of `bits`. */
  readonly colors!: StaticArray<u16>;
  private readonly strips!: i32;
  /** The glyphs' characters, ascending. */
  private readonly codes!: StaticArray<u16>;
  private readonly fallback!: i32;
  private readonly advances!: StaticArray<u8>;
  /** By plane, then glyph, then strip. */
  private readonly bits!: usize;

  private constructor() {}

  /** The width of the widest line of `text`, in pixels. */
  measure(text: string): i32 {
    let widest = 0;
    for (let index = 0, width = 0; index < text.length; index++) {
      const code = text.charCodeAt(index);
      width = code == NEWLINE ? 0 : width + (unchecked(this.advances[this.glyphOf(code)]) as i32);
      widest = max(widest, width);
    }
    return widest;
  }

  /** @internal Hands each strip of one plane of `text` to `paint`. */
  paint<Target>(
    target: Target,
    left: i32,
    top: i32,
    text: string,
    plane: i32,
    ink: i32,
    paint: StripPainter<Target>,
  ): void {
    const height = this.height;
    for (let index = 0, x = left; index < text.length; index++) {
      const code = text.charCodeAt(index);
      if (code == NEWLINE) {
        x = left;
        top += height;
        continue;
      }
      const glyph = this.glyphOf(code);
      const bits = this.bits + (plane * this.codes.length + glyph) * this.strips * height;
      for (let strip = 0; strip < this.strips; strip++) {
        paint(target, x + strip * 8, top, bits + strip * height, height, ink);
      }
      x += unchecked(this.advances[glyph]) as i32;
    }
  }

  private glyphOf(code: i32): i32 {
    const codes = this.codes;
    // Most fonts start with an unbroken run of characters.
    const guess = code - (unchecked(codes[0]) as i32);
    if ((guess as u32) < (codes.length as u32) && (unchecked(codes[guess]) as i32) == code) return guess;
    for (let low = 0, high = codes.length; low < high;) {
      const middle = (low + high) >> 1;
      const found = unchecked(codes[middle]) as i32;
      if (found == code) return middle;
      if (found < code) low = middle + 1;
      else high = middle;
    }
    return this.fallback;
  }
}

const BUILT_IN = includeFont("./font.png", {
  height: 10,
  characters:
    " !\"#$%&'()*+,-./0123456789:;<=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\\]^_`abcdefghijklmnopqrstuvwxyz{|}~←↑→↓♥©×",
});
