// The usual easing curves, from 0 to `ONE` in fixed point. Each is written as it starts slowly, and mirrored for the rest.
import { Fixed } from "../math/fixed";
import { cos, sin } from "../math/trigonometry";

/** The pace of a tween. `In` curves have their slow or springy part at the start, `Out` at the end, `InOut` at both. */
export enum Ease {
  Linear = 0,
  InQuad = 4,
  OutQuad,
  InOutQuad,
  InCubic = 8,
  OutCubic,
  InOutCubic,
  InSine = 12,
  OutSine,
  InOutSine,
  InExpo = 16,
  OutExpo,
  InOutExpo,
  InBack = 20,
  OutBack,
  InOutBack,
  InElastic = 24,
  OutElastic,
  InOutElastic,
  InBounce = 28,
  OutBounce,
  InOutBounce,
}

export const EASE_BITS = 14;
const ONE = 1 << EASE_BITS;
const OUT = 1;
const IN_OUT = 2;
/** 1.70158, with which a curve goes a tenth too far. */
const OVERSHOOT = 27879;

/** How far along `ease` is after `frame` of `frames`, with `EASE_BITS` bits of fraction. */
export function eased(ease: Ease, frame: i32, frames: i32): i32 {
  if (frame >= frames) return ONE;
  // Halving both keeps the dividend within 32 bits.
  for (; frames >= 1 << (31 - EASE_BITS); frames >>= 1) frame >>= 1;
  const time = (frame << EASE_BITS) / frames;
  const curve: Ease = ease & ~3;
  if (ease & OUT) return ONE - easeIn(curve, ONE - time);
  if (!(ease & IN_OUT)) return easeIn(curve, time);
  return 2 * time < ONE ? easeIn(curve, 2 * time) >> 1 : ONE - (easeIn(curve, 2 * (ONE - time)) >> 1);
}

function easeIn(curve: Ease, time: i32): i32 {
  if (time == 0 || time == ONE) return time;
  const square = times(time, time);
  switch (curve) {
    case Ease.InQuad:
      return square;
    case Ease.InCubic:
      return times(square, time);
    case Ease.InSine:
      return ONE - (cos(Fixed.fromRaw((time * 90) >> 2)).raw << 2);
    case Ease.InExpo:
      return growth(time);
    case Ease.InBack:
      return times(square, times(OVERSHOOT + ONE, time) - OVERSHOOT);
    case Ease.InElastic:
      // Three and a third swings, of which the last ends at its peak.
      return times(growth(time), sin(Fixed.fromRaw((time - ONE) * 300 + (90 << 12))).raw << 2);
    case Ease.InBounce:
      return bounce(ONE - time);
    default:
      return time;
  }
}

/** 2 to the power of 10 × (time − 1). */
function growth(time: i32): i32 {
  const fraction = (10 * time) & (ONE - 1);
  // A cubic that is within 1/5000 of 2^x from 0 to 1.
  const power = ONE + times(fraction, 11396 + times(fraction, 3707 + times(fraction, 1281)));
  return power >> (10 - ((10 * time) >> EASE_BITS));
}

/** The height of a ball that is dropped from 1, lands at 4/11, and comes back each time to a quarter of its height. */
function bounce(time: i32): i32 {
  const elevenths = 11 * time;
  const hop = elevenths < 4 * ONE ? 0 : elevenths < 8 * ONE ? 1 : elevenths < 10 * ONE ? 2 : 3;
  const top = hop == 0 ? 0 : 12 * ONE - ((12 * ONE) >> hop);
  const distance = (elevenths - top) >> 2;
  return (ONE >> (2 * hop)) - times(distance, distance);
}

function times(a: i32, b: i32): i32 {
  return (a * b + (ONE >> 1)) >> EASE_BITS;
}
