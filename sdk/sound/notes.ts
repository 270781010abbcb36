import { Fixed } from "../math/fixed";

/** A pitch. `s` means sharp, C4 is middle C and A4 is 440 Hz. The values are MIDI's, so adding 1 goes up a semitone. */
export enum Note {
  /** In a tune: silence. */
  Rest = 0,
  /** In a tune: the note before goes on. */
  Hold = 1,
  C2 = 36,
  Cs2,
  D2,
  Ds2,
  E2,
  F2,
  Fs2,
  G2,
  Gs2,
  A2,
  As2,
  B2,
  C3,
  Cs3,
  D3,
  Ds3,
  E3,
  F3,
  Fs3,
  G3,
  Gs3,
  A3,
  As3,
  B3,
  C4,
  Cs4,
  D4,
  Ds4,
  E4,
  F4,
  Fs4,
  G4,
  Gs4,
  A4,
  As4,
  B4,
  C5,
  Cs5,
  D5,
  Ds5,
  E5,
  F5,
  Fs5,
  G5,
  Gs5,
  A5,
  As5,
  B5,
  C6,
  Cs6,
  D6,
  Ds6,
  E6,
  F6,
  Fs6,
  G6,
  Gs6,
  A6,
  As6,
  B6,
  C7,
  Cs7,
  D7,
  Ds7,
  E7,
  F7,
  Fs7,
  G7,
  Gs7,
  A7,
  As7,
  B7,
}

/** 16 × 131072 / frequency, for the notes from C2 to B2. */
const PERIODS: StaticArray<u16> = [32063, 30264, 28565, 26962, 25449, 24020, 22672, 21400, 20199, 19065, 17995, 16985];

/** 4096 × 2^(n / 12). */
const RATIOS: StaticArray<u16> = [4096, 4340, 4598, 4871, 5161, 5468, 5793, 6137, 6502, 6889, 7298, 7732];

/** The length of one wave of `note`, in ticks of a clock of `131072 >> slower` Hz. */
export function periodOf(note: Note, slower: i32): i32 {
  const step = note - Note.C2;
  return (((PERIODS[step % 12] as i32) >> (step / 12 + 3 + slower)) + 1) >> 1;
}

/** The pitch that plays a sound `count` semitones higher, or lower if `count` is negative; from -48 to 48. */
export function semitones(count: i32): Fixed {
  const step = min<i32>(max<i32>(count, -48), 48) + 48;
  return Fixed.fromRaw((((RATIOS[step % 12] as i32) << (step / 12)) + 8) >> 4);
}
