// Chooses the copies of each wave that go in the ROM, and which of the mixer's routines plays each note.
//
// The mixer does not interpolate. So a note that would skip more than every other sample gets a copy with the octaves
// that it cannot hold filtered out, and the most played of the notes whose pitch never moves get a copy at exactly the
// mixing rate, which both sounds best and is the quickest to mix.
import { resample } from "../convert/resample.ts";
import { FRAME, SILENCE } from "../mixing.ts";
import type { Arrangement, Note } from "./arrange.ts";
import { type Wave, wrapped } from "./player/wave.ts";

/** As sdk/sound/score.ts numbers them: for any step, for steps below 1, and for a step of exactly 1. */
export const Routine = { any: 0, slow: 1, exact: 2 } as const;

/** Stored samples for each one mixed. A slide beyond it stops rising. */
export const MAX_STEP = 15;

/** The exact copies may add this many bytes, and this share of the size of the song's waves. */
const [SPARE_BYTES, SPARE_SHARE] = [24 << 10, 0.25];

/** Of an exact copy's loop, which must be whole words. At more, notes in unison would be heard to beat. */
const PITCH_TOLERANCE = 0.00006;
const SHORTEST_LOOP = 256;

export interface Copy {
  wave: Wave;
  /** The wave's samples for each of the copy's. */
  ratio: number;
  /** Where it ends or its loop does. */
  length: number;
  loopLength: number;
  /** Of the notes that play it. */
  highestStep: number;
}

export interface Voicing {
  copy: Copy;
  /** The copy's place in the table. */
  index: number;
  routine: number;
}

export class Bank {
  readonly voicings = new Map<Note, Voicing>();
  private readonly indices = new Map<Copy, number>();
  private readonly arrangement: Arrangement;
  private readonly frameLength: number;
  private readonly rate: number;

  constructor(arrangement: Arrangement, frameLength: number) {
    this.arrangement = arrangement;
    this.frameLength = frameLength;
    this.rate = frameLength / FRAME;
    for (const [wave, notes] of this.withoutExactCopies(groupBy(arrangement.notes, ({ wave }) => wave))) {
      for (const [octaves, group] of groupBy(notes, (note) => this.octavesAbove(note))) {
        const copy = planCopy(wave, 2 ** octaves, false);
        for (const note of group) {
          const step = note.frequencies.reduce((a, b) => Math.max(a, b)) / copy.ratio / this.rate;
          this.assign(note, copy, step < 0.95 ? Routine.slow : Routine.any, step);
        }
      }
    }
  }

  get size(): number {
    return this.indices.size;
  }

  /** The step of a note at one of its frequencies. */
  stepOf({ copy, routine }: Voicing, frequency: number): number {
    return routine === Routine.exact ? 1 : Math.min(frequency / copy.ratio / this.rate, MAX_STEP);
  }

  /** The bytes of all the copies, and for each the offsets of its start and end, and the length of its loop. */
  store(): { samples: Uint8Array; table: Uint32Array } {
    // The player looks for a copy's end only between frames, so each goes on for a frame past it.
    const sizeOf = ({ length, highestStep }: Copy) => words(length + this.frameLength * highestStep + 2);
    const copies = [...this.indices.keys()];
    const samples = new Uint8ClampedArray(copies.reduce((sum, copy) => sum + sizeOf(copy), 0)).fill(SILENCE);
    const table = new Uint32Array(3 * copies.length);
    let at = 0;
    copies.forEach((copy, index) => {
      const { length, loopLength } = copy;
      const gain = 128 / this.arrangement.scaleOf(copy.wave);
      render(copy).forEach((sample, offset) => (samples[at + offset] = SILENCE + gain * sample));
      table.set([at, at + length, loopLength], 3 * index);
      const end = at + sizeOf(copy);
      for (at += length; at < end; at++) if (loopLength > 0) samples[at] = samples[at - loopLength];
    });
    return { samples: new Uint8Array(samples.buffer), table };
  }

  private assign(note: Note, copy: Copy, routine: number, step: number): void {
    if (!this.indices.has(copy)) this.indices.set(copy, this.indices.size);
    copy.highestStep = Math.max(copy.highestStep, Math.min(step * 1.001, MAX_STEP));
    this.voicings.set(note, { copy, index: this.indices.get(copy)!, routine });
  }

  private octavesAbove({ frequencies }: Note): number {
    const usual = frequencies.toSorted((a, b) => a - b)[frequencies.length >> 1];
    return Math.max(Math.floor(Math.log2(usual / this.rate)), 0);
  }

  /** Makes exact copies, those that save the most time for each byte first, and returns the notes that have none. */
  private withoutExactCopies(byWave: Map<Wave, Note[]>): Map<Wave, Note[]> {
    const candidates = [...byWave].flatMap(([wave, notes]) => {
      const steady = notes.filter(({ frequencies }) => frequencies.every((it) => it === frequencies[0]));
      return [...groupBy(steady, ({ frequencies }) => frequencies[0])].flatMap(([frequency, group]) => {
        const step = frequency / this.rate;
        if (step < 1 / 16) return [];
        const copy = planCopy(wave, step, true);
        // A wave that plays at one pitch alone needs no other copy.
        const replaced = group.length === notes.length ? wave.data.length / 2 ** this.octavesAbove(group[0]) : 0;
        const bytes = copy.length + this.frameLength - replaced;
        const cyclesSaved = Math.min(5.25 * step - 1, 4) * group.reduce((sum, note) => sum + note.seconds, 0);
        return cyclesSaved > 0 ? [{ copy, group, bytes, worth: cyclesSaved / Math.max(bytes, 1) }] : [];
      });
    });
    let spare = SPARE_BYTES + SPARE_SHARE * [...byWave.keys()].reduce((sum, wave) => sum + wave.data.length, 0);
    for (const { copy, group, bytes } of candidates.sort((a, b) => b.worth - a.worth)) {
      if (bytes > spare) continue;
      spare -= Math.max(bytes, 0);
      for (const note of group) this.assign(note, copy, Routine.exact, 1);
    }
    return new Map([...byWave].map(([wave, notes]) => [wave, notes.filter((note) => !this.voicings.has(note))]));
  }
}

const words = (bytes: number): number => 4 * Math.ceil(bytes / 4);

function groupBy<T, Key>(items: T[], keyOf: (item: T) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

/** A loop is repeated until it is long enough, and the ratio bends so that it is whole. */
function planCopy(wave: Wave, wanted: number, isExact: boolean): Copy {
  const { data, loopLength } = wave;
  if (loopLength === 0) {
    return { wave, ratio: wanted, length: Math.ceil(data.length / wanted), loopLength, highestStep: 0 };
  }
  const unit = isExact ? 4 : 1;
  for (let repeats = Math.ceil((SHORTEST_LOOP * wanted) / loopLength); ; repeats++) {
    const stored = unit * Math.round((repeats * loopLength) / wanted / unit);
    const ratio = (repeats * loopLength) / stored;
    if (isExact && Math.abs(ratio / wanted - 1) > PITCH_TOLERANCE) continue;
    // The loop starts where the filter no longer reaches back to what came before it.
    const lead = Math.ceil((data.length - loopLength) / ratio + (ratio === 1 ? 0 : 8 / Math.min(ratio, 1)));
    return { wave, ratio, length: lead + stored, loopLength: stored, highestStep: 0 };
  }
}

function render({ wave, ratio, length }: Copy): Float32Array {
  const source = new Float32Array(ratio === 1 ? length : Math.ceil((length + 8) * ratio) + 9);
  const heard = wave.loopLength > 0 ? source.length : Math.min(source.length, wave.data.length);
  for (let index = 0; index < heard; index++) source[index] = wave.data[wrapped(wave, index)];
  return ratio === 1 ? source : resample(source, ratio, length);
}
