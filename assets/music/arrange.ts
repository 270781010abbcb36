// Fits a performance to the console: sets its level, and gives each note one of the player's slots.
import type { Piece } from "./performance.ts";
import type { Row, Tick } from "./player/player.ts";
import type { Run, Sounding } from "./player/voice.ts";
import { type Wave, wrapped } from "./player/wave.ts";

export const SLOTS = 16;

/** The volume at which a stored sample fills the output's range, and the most that a byte holds. */
const [FULL_VOLUME, MAX_VOLUME] = [128, 255];

/** This share of the song may be clipped, by at most so much. The mixer's sums wrap round at twice full scale. */
const [CLIPPED_SHARE, MAX_OVERSHOOT] = [1e-4, 1.3];

/** How many of a song's samples are tried to find its level. */
const PROBES = 300_000;

/** An audible stretch of a run. */
export interface Note {
  wave: Wave;
  /** One for each tick. */
  frequencies: number[];
  seconds: number;
}

export interface Playing {
  note: Note;
  starts: boolean;
  /** Whether the wave runs out in this tick. */
  runsOut: boolean;
  position: number;
  frequency: number;
  /** From 0 to 255. */
  left: number;
  right: number;
}

export interface Moment {
  seconds: number;
  /** On the first tick of a row. */
  place?: { order: number; row: number };
  slots: (Playing | undefined)[];
}

export interface ArrangedPiece {
  first: Moment[];
  again: Moment[];
  leadsTo?: number;
}

export class Arrangement {
  readonly pieces: ArrangedPiece[];
  readonly notes: Note[] = [];
  /** The most that would be heard at once, were there slots for all. */
  mostVoices = 0;
  private readonly scales = new Map<Wave, number>();
  private readonly gain: number;

  constructor(pieces: Piece[]) {
    this.gain = this.gainFor(pieces.flatMap(({ first }) => first.flatMap(({ ticks }) => ticks)));
    this.pieces = pieces.map(({ first, again, leadsTo }) => {
      const held = new Map<Run, { slot: number; note: Note }>();
      return { first: this.arrange(first, held), again: this.arrange(again, held), leadsTo };
    });
  }

  /** What a wave is divided by to be stored. A power of two adds no rounding to samples of 8 bits. */
  scaleOf(wave: Wave): number {
    let scale = this.scales.get(wave);
    if (scale === undefined) {
      const peak = wave.data.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0);
      this.scales.set(wave, (scale = 2 ** Math.ceil(Math.log2(peak))));
    }
    return scale;
  }

  /** The output has only eight bits, so a song should use them all. */
  private gainFor(ticks: Tick[]): number {
    const audible = ticks.filter(({ voices }) => voices.length > 0);
    const probesEach = Math.max(4, Math.min(Math.round(PROBES / audible.length), 256));
    const levels = new Float32Array(audible.length * probesEach);
    const [left, right] = [new Float32Array(probesEach), new Float32Array(probesEach)];
    let loudestVoice = 0;
    audible.forEach(({ seconds, voices }, index) => {
      left.fill(0);
      right.fill(0);
      for (const voice of voices) {
        const { wave } = voice.run;
        const stride = (voice.frequency * seconds) / probesEach;
        loudestVoice = Math.max(loudestVoice, Math.max(voice.left, voice.right) * this.scaleOf(wave));
        for (let probe = 0; probe < probesEach; probe++) {
          const at = Math.floor(wrapped(wave, voice.position + probe * stride));
          if (at >= wave.data.length) break;
          left[probe] += wave.data[at] * voice.left;
          right[probe] += wave.data[at] * voice.right;
        }
      }
      for (let probe = 0; probe < probesEach; probe++) {
        levels[index * probesEach + probe] = Math.max(Math.abs(left[probe]), Math.abs(right[probe]));
      }
    });
    if (loudestVoice === 0) return 0;
    levels.sort();
    const level = Math.max(levels[Math.floor(levels.length * (1 - CLIPPED_SHARE))], levels.at(-1)! / MAX_OVERSHOOT);
    return Math.min(FULL_VOLUME / level, MAX_VOLUME / loudestVoice);
  }

  /** `held` has the runs that sound as it starts, and as it ends. */
  private arrange(rows: Row[], held: Map<Run, { slot: number; note: Note }>): Moment[] {
    const volumeOf = ({ run }: Sounding, level: number) =>
      Math.min(Math.round(level * this.gain * this.scaleOf(run.wave)), MAX_VOLUME);
    // A note that sounds keeps its slot against one that is not much louder, or the two would take turns.
    const claimOf = (voice: Sounding) => volumeOf(voice, voice.left + voice.right) * (held.has(voice.run) ? 2 : 1);
    return rows.flatMap(({ order, row, ticks }) =>
      ticks.map(({ seconds, voices }, index): Moment => {
        let heard = voices.filter((voice) => volumeOf(voice, Math.max(voice.left, voice.right)) > 0);
        this.mostVoices = Math.max(this.mostVoices, heard.length);
        if (heard.length > SLOTS) heard = heard.sort((a, b) => claimOf(b) - claimOf(a)).slice(0, SLOTS);
        let taken = 0;
        for (const [run, { slot }] of held) {
          if (heard.some((voice) => voice.run === run)) taken |= 1 << slot;
          else held.delete(run);
        }

        const slots: Moment["slots"] = [];
        for (const voice of heard) {
          const { run, position, frequency } = voice;
          const starts = !held.has(run);
          if (starts) {
            // A channel keeps to one slot if it can, so that a pattern comes out the same each time.
            const slot = taken & (1 << (run.channel % SLOTS)) ? 31 - Math.clz32(~taken & 0xffff) : run.channel % SLOTS;
            taken |= 1 << slot;
            held.set(run, { slot, note: { wave: run.wave, frequencies: [], seconds: 0 } });
            this.notes.push(held.get(run)!.note);
          }
          const { slot, note } = held.get(run)!;
          note.frequencies.push(frequency);
          note.seconds += seconds;
          const runsOut = run.wave.loopLength === 0 && position + frequency * seconds >= run.wave.data.length;
          const [left, right] = [volumeOf(voice, voice.left), volumeOf(voice, voice.right)];
          slots[slot] = { note, starts, runsOut, position, frequency, left, right };
        }
        return { seconds, place: index === 0 ? { order, row } : undefined, slots };
      }),
    );
  }
}
