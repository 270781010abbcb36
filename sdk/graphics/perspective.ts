// The affine parameters of each line of a ground that is seen in perspective.
import { Fixed } from "../math/fixed";
import { cos, sin } from "../math/trigonometry";
import { pair } from "./transform-registers";

/** Of one line's registers, from BGxPA to BGxY. */
export const TRANSFORM_BYTES = 16;

const LINES = 160;
/** From the eye to the screen, in pixels, as a power of two. It gives a view of 86 degrees. */
const FOCAL_SHIFT = 7;

const RECIPROCALS = reciprocals();

/** Fills the 160 rows that start at `row`. */
export function project(row: usize, x: Fixed, y: Fixed, degrees: Fixed, height: i32, horizon: i32): void {
  const forwardX = cos(degrees).raw * height;
  const forwardY = sin(degrees).raw * height;
  for (let line = 0; line < LINES; line++, row += TRANSFORM_BYTES) {
    const reciprocal = unchecked(RECIPROCALS[max(line - horizon, 0)]) as i32;
    // How far one pixel of this line reaches over the ground, with 12 bits of fraction.
    const stepX = ((forwardX >> 4) * reciprocal) >> 11;
    const stepY = ((forwardY >> 4) * reciprocal) >> 11;
    const pa = (8 - stepY) >> 4;
    const pc = (8 + stepX) >> 4;
    store<i32>(row, pair(pa, 0));
    store<i32>(row, pair(pc, 0), 4);
    store<i32>(row, line > horizon ? ((x.raw + (stepX << FOCAL_SHIFT)) >> 4) - 120 * pa : -1 << 8, 8);
    store<i32>(row, ((y.raw + (stepY << FOCAL_SHIFT)) >> 4) - 120 * pc, 12);
  }
}

/** 32768 / n, and 0 for n = 0. */
function reciprocals(): StaticArray<u16> {
  const table = new StaticArray<u16>(LINES);
  for (let n = 1; n < LINES; n++) table[n] = ((0x8000 + (n >> 1)) / n) as u16;
  return table;
}
