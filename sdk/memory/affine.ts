/**
 * How an affine background is rotated, scaled and placed, laid out as the registers from BG2PA to BG2Y. It maps the
 * screen to the background, in 256ths of a pixel. At first it changes nothing.
 */
@final
export class AffineParameters {
  /** The step in x for each pixel. */
  pa: i16 = 256;
  /** The step in x for each line. */
  pb: i16 = 0;
  /** The step in y for each pixel. */
  pc: i16 = 0;
  /** The step in y for each line. */
  pd: i16 = 256;
  /** The x of the screen's top left corner. */
  x: i32 = 0;
  /** The y of the screen's top left corner. */
  y: i32 = 0;

  /** Parameters that are made and used in one function take no memory. */
  constructor() {
    "use inline";
  }
}
