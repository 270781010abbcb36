// Angles are in degrees. As y grows down the screen, a growing angle turns clockwise.
import { Numeric } from "./editor-types";
import { Fixed, fixed, isWhole } from "./fixed";

const DEGREE = 1 << 12;
const RIGHT_ANGLE = 90 * DEGREE;
const HALF_TURN = 180 * DEGREE;
const TURN = 360 * DEGREE;

/** 32768 × sin(n°) for n from 0 to 91. */
const SINES: StaticArray<u16> = [
  0, 572, 1144, 1715, 2286, 2856, 3425, 3993, 4560, 5126, 5690, 6252, 6813, 7371, 7927, 8481, 9032, 9580, 10126, 10668,
  11207, 11743, 12275, 12803, 13328, 13848, 14365, 14876, 15384, 15886, 16384, 16877, 17364, 17847, 18324, 18795, 19261,
  19720, 20174, 20622, 21063, 21498, 21926, 22348, 22763, 23170, 23571, 23965, 24351, 24730, 25102, 25466, 25822, 26170,
  26510, 26842, 27166, 27482, 27789, 28088, 28378, 28660, 28932, 29197, 29452, 29698, 29935, 30163, 30382, 30592, 30792,
  30983, 31164, 31336, 31499, 31651, 31795, 31928, 32052, 32166, 32270, 32365, 32449, 32524, 32588, 32643, 32688, 32723,
  32748, 32763, 32768, 32763,
];

/** 1024 × atan(n / 32) in degrees, for n from 0 to 33. */
const ARCTANGENTS: StaticArray<u16> = [
  0, 1833, 3662, 5484, 7296, 9094, 10875, 12635, 14373, 16086, 17771, 19426, 21049, 22640, 24196, 25718, 27203, 28651,
  30062, 31437, 32774, 34073, 35337, 36564, 37755, 38911, 40032, 41120, 42174, 43197, 44188, 45149, 46080, 46983,
];

/** The sine of an angle in degrees, to within 1/4096. */
export function sin<T extends Numeric>(degrees: T): Fixed {
  "use inline";
  return Fixed.fromRaw(sine(angleOf<T>(degrees), 0));
}

/** The cosine of an angle in degrees, to within 1/4096. */
export function cos<T extends Numeric>(degrees: T): Fixed {
  "use inline";
  return Fixed.fromRaw(sine(angleOf<T>(degrees), RIGHT_ANGLE));
}

/** The direction from (0, 0) to (x, y), from -180 to 180 degrees, to within 0.01. It is 0 for (0, 0). */
export function atan2<Y extends Numeric, X extends Numeric>(y: Y, x: X): Fixed {
  "use inline";
  if (isWhole<Y>(y) && isWhole<X>(x)) return Fixed.fromRaw(direction(y as i32, x as i32));
  return Fixed.fromRaw(direction(fixed<Y>(y).raw, fixed<X>(x).raw));
}

/** An integer may be a frame counter, which outgrows `Fixed` within hours. */
function angleOf<T extends Numeric>(degrees: T): i32 {
  "use inline";
  if (!isWhole<T>(degrees)) return fixed<T>(degrees).raw;
  const whole = degrees as i32;
  return ((whole as u32) < 1 << 19 ? whole : whole % 360) * DEGREE;
}

function sine(angle: i32, phase: i32): i32 {
  if ((angle as u32) >= (TURN as u32)) angle = (angle % TURN) + (angle < 0 ? TURN : 0);
  angle += phase;
  if (angle >= TURN) angle -= TURN;
  const negative = angle >= HALF_TURN;
  if (negative) angle -= HALF_TURN;
  if (angle > RIGHT_ANGLE) angle = HALF_TURN - angle;
  const size = (interpolate(SINES, angle, 12) + (1 << 14)) >> 15;
  return negative ? -size : size;
}

function direction(y: i32, x: i32): i32 {
  const across = abs<i32>(x) as u32;
  const down = abs<i32>(y) as u32;
  let short = min<u32>(across, down);
  let long = max<u32>(across, down);
  if (long == 0) return 0;
  while (long >= 1 << 16) {
    short >>>= 1;
    long >>>= 1;
  }
  let angle = (interpolate(ARCTANGENTS, ((short << 16) / long) as i32, 11) + (1 << 8)) >> 9;
  if (down > across) angle = RIGHT_ANGLE - angle;
  if (x < 0) angle = HALF_TURN - angle;
  return y < 0 ? -angle : angle;
}

/** The table's value at `position`, which has `bits` bits of fraction, as the result has too. */
function interpolate(table: StaticArray<u16>, position: i32, bits: i32): i32 {
  "use inline";
  const index = position >> bits;
  const before = unchecked(table[index]) as i32;
  const after = unchecked(table[index + 1]) as i32;
  return (before << bits) + (after - before) * (position & ((1 << bits) - 1));
}
