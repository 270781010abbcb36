// Types of numbers, named as in `i32` and `f64`, and the constants that compilers treat specially.
import type { Random } from "../support/random.ts";

const INTEGERS = [
  0, 1, 1, 2, 3, 4, 5, 7, 8, 10, 12, 15, 16, 24, 31, 32, 33, 63, 64, 100, 127, 128, 240, 255, 256, 1000, 65535, 65536,
];
const FLOATS = [
  0,
  0.5,
  1,
  1.5,
  2,
  2.5,
  3,
  0.1,
  10,
  255,
  2 ** 24,
  2 ** 31,
  2 ** 32,
  2 ** 63,
  1e-40,
  1e30,
  Infinity,
  NaN,
];

export const isFloat = (type: string) => type[0] === "f";
export const bitsOf = (type: string) => Number(type.slice(1));

/** To be wrapped to `bits`. */
export function randomInteger(random: Random, bits: number): bigint {
  const sign = random.chance(0.3) ? -1n : 1n;
  if (random.chance(0.65)) return sign * BigInt(random.pick(INTEGERS));
  const power = 1n << BigInt(random.pick([random.below(bits), 31, bits - 1]));
  if (random.chance(0.5)) return sign * (power + BigInt(random.between(-1, 1)));
  return BigInt.asIntN(bits, (BigInt(random.word()) << 32n) + BigInt(random.word())) >> BigInt(random.below(bits));
}

export function randomFloat(random: Random, bits: number): number {
  const value = random.chance(0.5)
    ? random.pick(FLOATS) * random.pick([1, 1, -1])
    : random.word() / 2 ** random.between(10, 35);
  return bits === 32 ? Math.fround(value) : value;
}
