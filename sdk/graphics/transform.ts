import { __check } from "../intrinsics";
import { Fixed } from "../math/fixed";
import { cos, sin } from "../math/trigonometry";

const SMALLEST_SCALE = 1 << 6;

/** The hardware's matrix goes from the screen back to the picture, with 8 bits of fraction. */
export namespace matrix {
  export let pa = 0;
  export let pb = 0;
  export let pc = 0;
  export let pd = 0;

  /** Sets the four for a picture that is stretched along its own axes and then turned clockwise. */
  export function compute(degrees: Fixed, scaleX: Fixed, scaleY: Fixed): void {
    __check(min(abs(scaleX.raw), abs(scaleY.raw)) >= SMALLEST_SCALE, "a scale must be at least 1/64 in size");
    const sine = sin(degrees).raw << 8;
    const cosine = cos(degrees).raw << 8;
    pa = cosine / scaleX.raw;
    pb = sine / scaleX.raw;
    pc = -sine / scaleY.raw;
    pd = cosine / scaleY.raw;
  }
}
