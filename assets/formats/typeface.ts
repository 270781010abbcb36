/** One character of a font file, in two colours. */
export interface Glyph {
  /** How far the next glyph is to the right. */
  readonly advance: number;
  /** Its inked pixels: `x` is to the right of the pen, and `y` is 0 in the first row below the baseline. */
  readonly ink: readonly { readonly x: number; readonly y: number }[];
}

/** A font file at one size. */
export interface Typeface {
  /** The rows of a line above and below the baseline. */
  readonly ascent: number;
  readonly descent: number;
  glyphOf(code: number): Glyph | undefined;
}

/** Of a glyph's width and height, in pixels. */
export const MAX_GLYPH_SIZE = 64;
