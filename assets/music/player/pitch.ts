// Notes and slides as frequencies: the samples that play in a second.
import { MIDDLE_C, type Module } from "../module.ts";

/** A period, in quarters of the Amiga's unit, is a clock divided by a frequency. */
const AMIGA_CLOCK = 4 * 3546895;
const PC_CLOCK = 8363 * 1712;

export const AMIGA_RATE = AMIGA_CLOCK / 1712;

/** ProTracker's three octaves, from note 49. They are a few cents from equal temperament, and tunes are made to them. */
// prettier-ignore
const AMIGA_PERIODS = [
  856, 808, 762, 720, 678, 640, 604, 570, 538, 508, 480, 453,
  428, 404, 381, 360, 339, 320, 302, 285, 269, 254, 240, 226,
  214, 202, 190, 180, 170, 160, 151, 143, 135, 127, 120, 113,
];
const SCREAM_PERIODS = [1712, 1616, 1524, 1440, 1356, 1280, 1208, 1140, 1076, 1016, 960, 907];

/** The rates that S2x chooses between. */
// prettier-ignore
export const SCREAM_FINETUNES = [
  7895, 7941, 7985, 8046, 8107, 8169, 8232, 8280, 8363, 8413, 8463, 8529, 8581, 8651, 8723, 8757,
];

export const noteOfPeriod = (period: number): number =>
  Math.min(MIDDLE_C + Math.round(12 * Math.log2(428 / period)), 120);

export const transposed = (frequency: number, semitones: number): number => frequency * 2 ** (semitones / 12);

export interface Tuning {
  rate: number;
  transpose: number;
  finetune: number;
}

export function frequencyOf({ format }: Module, note: number, { rate, transpose, finetune }: Tuning): number {
  if (format === "S3M") {
    const period = (8363 * 32 * SCREAM_PERIODS[(note - 1) % 12]) / (rate * 2 ** Math.floor((note - 1) / 12));
    return PC_CLOCK / Math.max(Math.floor(period), 1);
  }
  const period = format === "MOD" && finetune === 0 ? AMIGA_PERIODS[note - 49] : undefined;
  return period ? AMIGA_CLOCK / (4 * period) : transposed(rate, note - MIDDLE_C + transpose + finetune);
}

/** The note at or above a frequency; in an XM, the nearest. */
export function noteAt(module: Module, frequency: number, tuning: Tuning): number {
  const exact = MIDDLE_C + 12 * Math.log2(frequency / tuning.rate) - tuning.transpose - tuning.finetune;
  const note = Math.max(Math.round(exact - 1e-6), 1);
  return module.format !== "XM" && frequencyOf(module, note, tuning) < frequency * (1 - 1e-9) ? note + 1 : note;
}

/** Slides up by 64ths of a semitone, or by quarters of the Amiga's period. It is infinite once no period is left. */
export function slid({ format, habits }: Module, frequency: number, amount: number): number {
  if (habits.linearSlides) return transposed(frequency, amount / 64);
  const clock = format === "MOD" ? AMIGA_CLOCK : PC_CLOCK;
  return clock / Math.max(clock / frequency - amount, 0);
}

export function limited({ format, habits }: Module, frequency: number, { finetune }: Tuning): number {
  const clock = format === "MOD" ? AMIGA_CLOCK : PC_CLOCK;
  if (habits.amigaLimits) {
    const [lowest, highest] = [856, 113].map((period) => transposed(clock / (4 * period), finetune));
    return Math.max(lowest, Math.min(frequency, highest, clock / (4 * 113)));
  }
  return Math.min(frequency, clock / (format === "MOD" ? 56 : format === "S3M" ? 64 : 1));
}
