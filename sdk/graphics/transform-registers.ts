// The registers of backgrounds 2 and 3, which the bitmap modes and affine backgrounds both set.
import { BackgroundControl, BG2PA, BG2X, BG2Y } from "../registers/backgrounds";

/** A bitmap lies behind sprites of every priority. */
export const BITMAP_CONTROL = new BackgroundControl().withPriority(3).withMosaic(true);

/** The screen's pixel (i, j) shows the picture's (x + pa·i + pb·j, y + pc·i + pd·j). All have 8 bits of fraction. */
export function writeTransform(background: i32, pa: i32, pb: i32, pc: i32, pd: i32, x: i32, y: i32): void {
  "use inline";
  const words = (background - 2) * 4;
  BG2PA.cast<i32>().offset(words).write(pair(pa, pb));
  BG2PA.cast<i32>()
    .offset(words + 1)
    .write(pair(pc, pd));
  BG2X.offset(words).write(x);
  BG2Y.offset(words).write(y);
}

/** Two halfwords as the word that holds them. */
export function pair(low: i32, high: i32): i32 {
  return (low & 0xffff) | (high << 16);
}
