import { __event } from "../intrinsics";
import { FontOptions } from "./include-options";
import { mayBreakBetween, NEWLINE, newlineIn, nextLineStart, SPACE } from "./line-breaks";
import { colorAfter, isColorMark } from "./text-color";

/**
 * Reads a font at build time: a TTF or OTF file at a `size`, a BDF file, or a sheet of glyphs. A sheet's cells are 8×8
 * unless `width` and `height` say otherwise. Its lightest colour is drawn in the colour given to `drawText`, and the
 * others, such as an outline, as they are.
 */
export declare function includeFont(path: string, options?: FontOptions): Font;

/** Draws up to 8 columns of a glyph: `rows` bytes from `bits` on, each with its leftmost pixel in bit 0. */
export type StripPainter<Target> = (target: Target, x: i32, y: i32, bits: usize, rows: i32, ink: i32) => void;

/** Which part of a line of text is at the place given for it. */
export enum Align {
  Left,
  Center,
  Right,
}

/** A typeface in the cartridge. `includeFont` makes one. A character that it lacks shows as a question mark. */
export class Font {
  /** The font that `drawText` uses unless given another: Latin-1, punctuation and arrows, on lines of 10 pixels. */
  static get builtIn(): Font {
    return BUILT_IN;
  }

  /** The height of a line, in pixels. */
  readonly height!: i32;
  /** @internal The lightest first. Each has a plane of `bits`. */
  readonly colors!: StaticArray<u16>;
  /** @internal Of 8 columns, in a glyph. */
  readonly strips!: i32;
  /** The glyphs' characters, ascending. */
  private readonly codes!: StaticArray<u16>;
  private readonly fallback!: i32;
  private readonly advances!: StaticArray<u8>;
  /** By plane, then glyph, then strip. */
  private readonly bits!: usize;

  private constructor() {}

  /** The width of the widest line of `text`, in pixels. */
  measure(text: string): i32 {
    __event();
    let widest = 0;
    for (let start = 0; start < text.length;) {
      const end = newlineIn(text, start);
      widest = max(widest, this.widthOf(text, start, end));
      start = end + 1;
    }
    return widest;
  }

  /** `text` with line breaks put in, so that no line is more than `width` pixels wide. */
  wrap(text: string, width: i32): string {
    let wrapped = "";
    for (let start = 0; start < text.length;) {
      const end = this.lineEnd(text, start, width);
      const next = nextLineStart(text, end);
      const isBroken = next < text.length || text.charCodeAt(next - 1) == NEWLINE;
      wrapped += isBroken ? text.substring(start, end) + "\n" : text.substring(start, end);
      start = next;
    }
    return wrapped;
  }

  /** @internal Where the line from `start` ends if it has `width` pixels. A word that is wider than that is cut. */
  lineEnd(text: string, start: i32, width: i32): i32 {
    "use noinline";
    let lastBreak = start;
    // The spaces at a break belong to neither line.
    let lettersEnd = start;
    let previous = 0;
    let x = 0;
    let index = start;
    for (; index < text.length && text.charCodeAt(index) != NEWLINE; index++) {
      const code = text.charCodeAt(index);
      if (isColorMark(code)) {
        if (lettersEnd == index && lettersEnd > start) lettersEnd++;
        continue;
      }
      x += this.advanceOf(code);
      if (code != SPACE) {
        if (mayBreakBetween(previous, code)) lastBreak = lettersEnd;
        if (x > width && lettersEnd > start) return lastBreak > start ? lastBreak : lettersEnd;
        lettersEnd = index + 1;
      }
      previous = code;
    }
    return x > width && lettersEnd > start ? lettersEnd : index;
  }

  /** @internal */
  widthOf(text: string, start: i32, end: i32): i32 {
    "use noinline";
    let width = 0;
    for (let index = start; index < end; index++) {
      const code = text.charCodeAt(index);
      if (!isColorMark(code)) width += this.advanceOf(code);
    }
    return width;
  }

  /** @internal Hands each strip of one plane of `text` to `paint`. `plain` is the colour of what is not `colored`. */
  paint<Target>(
    target: Target,
    anchor: i32,
    top: i32,
    text: string,
    align: Align,
    plane: i32,
    plain: i32,
    inkOf: (target: Target, color: i32, plain: i32) => i32,
    paint: StripPainter<Target>,
  ): void {
    let color = plain;
    let ink = -1;
    let x = anchor;
    let startsLine = true;
    for (let index = 0; index < text.length; index++) {
      if (startsLine && align != Align.Left) x -= (this.widthOf(text, index, newlineIn(text, index)) * align) >> 1;
      const code = text.charCodeAt(index);
      startsLine = code == NEWLINE;
      if (startsLine) {
        x = anchor;
        top += this.height;
      } else if (!isColorMark(code)) {
        if (ink < 0) ink = inkOf(target, color, plain);
        x += this.paintGlyph<Target>(target, x, top, code, plane, ink, paint);
      } else if (plane == 0) {
        color = colorAfter(code, color, plain);
        ink = -1;
      }
    }
  }

  /** @internal Returns how far the next glyph is to the right. */
  paintGlyph<Target>(
    target: Target,
    x: i32,
    y: i32,
    code: i32,
    plane: i32,
    ink: i32,
    paint: StripPainter<Target>,
  ): i32 {
    "use inline";
    const height = this.height;
    const glyph = this.glyphOf(code);
    const bits = this.bits + (plane * this.codes.length + glyph) * this.strips * height;
    for (let strip = 0; strip < this.strips; strip++)
      paint(target, x + strip * 8, y, bits + strip * height, height, ink);
    return unchecked(this.advances[glyph]) as i32;
  }

  /** @internal */
  advanceOf(code: i32): i32 {
    return unchecked(this.advances[this.glyphOf(code)]) as i32;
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
    " !\"#$%&'()*+,-./0123456789:;<=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\\]^_`abcdefghijklmnopqrstuvwxyz{|}~←↑→↓♥©×\u00a0¡¢£¤¥¦§¨ª«¬\u00ad®¯°±²³´µ¶·¸¹º»¼½¾¿ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÐÑÒÓÔÕÖØÙÚÛÜÝÞßàáâãäåæçèéêëìíîïðñòóôõö÷øùúûüýþÿŒœŸ–—‘’‚“”„•…‹›€™▲▶▼◀★♪",
});
