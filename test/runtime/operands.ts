// The bit patterns that arithmetic goes wrong on, as unsigned bigints.
import type { Random } from "../support/random.ts";

const FORMATS = { f32: { fraction: 23n, exponent: 8n }, f64: { fraction: 52n, exponent: 11n } };

const widthOf = (type: string) => (type.endsWith("64") ? 64 : 32);
const ones = (count: bigint) => (1n << count) - 1n;

/** Few enough to pair each with each, unless `many`. */
export function edgeValues(type: string, many: boolean): bigint[] {
  const width = widthOf(type);
  const format = FORMATS[type];
  if (!format) {
    const shifts = many ? Array.from({ length: width }, (_, bit) => bit) : [0, 1, 4, 15, 28, 31, width - 2, width - 1];
    // The offsets land on and beside the halfway points of both kinds of float.
    const near = (bit: bigint) =>
      many ? [0n, ...[24n, 53n].flatMap((n) => [1n, 3n].map((k) => k << (bit - n)))] : [0n];
    const values = shifts
      .map(BigInt)
      .flatMap((bit) => near(bit).flatMap((n) => [-1n, 0n, 1n].map((d) => (1n << bit) + n + d)));
    return [...new Set(values.flatMap((value) => [value, -value]).map((value) => BigInt.asUintN(width, value)))];
  }
  const top = ones(format.exponent);
  const bias = top >> 1n;
  const around = (centre: bigint, reach: number) =>
    Array.from({ length: 2 * reach + 1 }, (_, i) => centre + BigInt(i - reach));
  const exponents = many
    ? [
        0n,
        1n,
        2n,
        ...around(bias + 31n, 35),
        top - 1n,
        top,
        ...(width === 64 ? [...around(bias - 138n, 14), ...around(bias + 127n, 1)] : []),
      ]
    : [0n, 1n, bias - format.fraction - 1n, bias - 1n, bias, top - 1n, top];
  const half = 1n << (format.fraction - 1n);
  const fractions = [
    0n,
    1n,
    half,
    ones(format.fraction),
    ...(many ? [half + 1n, half >> 1n, 3n * (half >> 1n), 1n << 28n, 3n << 28n] : []),
  ];
  return [0n, 1n].flatMap((sign) =>
    exponents.flatMap((exponent) =>
      fractions.map(
        (fraction) => (((sign << format.exponent) | exponent) << format.fraction) | (fraction & ones(format.fraction)),
      ),
    ),
  );
}

/** Two operands, often related so that they cancel, tie, underflow or overflow. */
export function randomOperands(random: Random, type: string): bigint[] {
  const width = widthOf(type);
  const bits = (count: bigint): bigint => {
    const value = ((BigInt(random.word() >>> 0) << 32n) | BigInt(random.word() >>> 0)) & ones(count);
    const run = ones(BigInt(random.below(Number(count) + 1)));
    return random.pick([value, value, value & ~run, value | run, value & run, run]);
  };
  const format = FORMATS[type];
  if (!format) {
    const integer = () => bits(BigInt(random.between(1, width))) * random.pick([1n, 1n, -1n]);
    return [integer(), integer()].map((value) => BigInt.asUintN(width, value));
  }
  const top = Number(ones(format.exponent));
  const bias = top >> 1;
  const reach = Number(format.fraction) + 4;
  const near = (centre: number) => centre + random.pick([random.between(-2, 2), random.between(-reach, reach)]);
  const first = random.pick([random.below(top), near(bias), near(bias + 30), near(0), near(top), near(bias - 126)]);
  const second = random.pick([
    random.below(top),
    near(first),
    near(first),
    near(bias - first),
    near(first + bias),
    near(bias),
    near(top + bias - first),
  ]);
  const fraction = bits(format.fraction);
  const float = (exponent: number, low: bigint) =>
    (((BigInt(random.below(2)) << format.exponent) | BigInt(Math.max(0, Math.min(top - 1, exponent)))) <<
      format.fraction) |
    low;
  const similar = fraction ^ bits(BigInt(random.between(1, Number(format.fraction))));
  return [float(first, fraction), float(second, random.chance(0.2) ? similar : bits(format.fraction))];
}
