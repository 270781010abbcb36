// What the readers of the four formats share.
import type { Command, CommandName, Envelope, Loop } from "../module.ts";

export const MAX_CHANNELS = 128;

/** Of all a module's samples together. */
const MAX_SAMPLES = 1 << 26;

/** As `subarray`, but all of it must be there. */
export function part(bytes: Buffer, start: number, length: number): Buffer {
  if (start + length > bytes.length) throw new Error("it ends too soon");
  return bytes.subarray(start, start + length);
}

export const textAt = (bytes: Buffer, start: number, length: number): string =>
  bytes.toString("latin1", start, start + length);

export function within(value: number, least: number, most: number, what: string): number {
  if (value < least || value > most) throw new Error(`it claims ${value} ${what}`);
  return value;
}

/** Returns a check for each sample's length. Many headers can name the same few bytes. */
export function sampleBudget(): (length: number) => number {
  let total = 0;
  return (length) => {
    within((total += length), 0, MAX_SAMPLES, "samples of sound");
    return length;
  };
}

export interface Encoding {
  wide?: boolean;
  /** All of the left side, then all of the right. */
  stereo?: boolean;
  unsigned?: boolean;
  /** Each value is the change from the one before. */
  delta?: boolean;
}

export function readSamples(bytes: Buffer, start: number, length: number, encoding: Encoding): Float32Array {
  const [size, sides] = [encoding.wide ? 2 : 1, encoding.stereo ? 2 : 1];
  const source = part(bytes, start, length * size * sides);
  const data = new Float32Array(length);
  for (let side = 0, at = 0; side < sides; side++) {
    for (let index = 0, level = 0; index < length; index++, at += size) {
      const value = size === 2 ? source[at] | (source[at + 1] << 8) : source[at] << 8;
      level = (encoding.delta ? level + value : encoding.unsigned ? value ^ 0x8000 : value) & 0xffff;
      data[index] += ((level << 16) >> 16) / 0x8000 / sides;
    }
  }
  return data;
}

/** ModPlug's packing: a table of 16 changes, then four bits a sample. */
export function readPackedSamples(bytes: Buffer, start: number, length: number): Float32Array {
  const source = part(bytes, start, packedSize(length));
  let level = 0;
  return new Float32Array(length).map((_, index) => {
    level += source[(source[16 + (index >> 1)] >> (4 * (index & 1))) & 15];
    return ((level << 24) >> 24) / 128;
  });
}

export const packedSize = (length: number): number => 16 + Math.ceil(length / 2);

export function loopWithin(length: number, start: number, end: number, pingPong = false): Loop | undefined {
  return start < Math.min(end, length) ? { start, end: Math.min(end, length), pingPong } : undefined;
}

/** The ticks of two of an envelope's points. */
export function span(points: Envelope["points"], first: number, last: number): [number, number] | undefined {
  const end = Math.min(last, points.length - 1);
  return end < 0 ? undefined : [points[Math.min(first, end)].tick, points[end].tick];
}

export const command = (name: CommandName | undefined, value: number): Command | undefined => name && { name, value };

// prettier-ignore
const DIGIT_EFFECTS: (CommandName | undefined)[] = [
  "arpeggio", "pitchUp", "pitchDown", "glide", "vibrato", "glideAndVolumeSlide", "vibratoAndVolumeSlide", "tremolo",
  "pan", "offset", "volumeSlide", "jump", "volume",
];

// prettier-ignore
const E_EFFECTS: (CommandName | undefined)[] = [
  undefined, "finePitchUp", "finePitchDown", "glissando", "vibratoShape", "finetune", "loop", "tremoloShape",
  "pan", "retriggerEvery", "fineVolumeUp", "fineVolumeDown", "cut", "delay", "rowDelay", "invertLoop",
];

export const panOfDigit = (digit: number): number => Math.round((digit * 256) / 15);
export const decimal = (value: number): number => 10 * (value >> 4) + (value & 15);

/** Effects 0 to F of MOD and XM. */
export function digitEffect(digit: number, value: number): Command | undefined {
  if (digit === 0 && value === 0) return undefined;
  if (digit === 13) return { name: "break", value: decimal(value) };
  if (digit === 14) return command(E_EFFECTS[value >> 4], value >> 4 === 8 ? panOfDigit(value & 15) : value & 15);
  if (digit === 15) return { name: value < 32 ? "speed" : "tempo", value };
  return command(DIGIT_EFFECTS[digit], value);
}

// prettier-ignore
const LETTER_EFFECTS: (CommandName | undefined)[] = [
  undefined, "speed", "jump", "break", "volumeSlide", "pitchDown", "pitchUp", "glide", "vibrato", "tremor", "arpeggio",
  "vibratoAndVolumeSlide", "glideAndVolumeSlide", "channelVolume", "channelVolumeSlide", "offset", "panSlide",
  "retrigger", "tremolo", "special", "tempo", "fineVibrato", "globalVolume", "globalVolumeSlide", "pan", "panbrello",
  "macro",
];

/** Effects A to Z of S3M and IT, from 1. */
export const letterEffect = (letter: number, value: number) => command(LETTER_EFFECTS[letter], value);
