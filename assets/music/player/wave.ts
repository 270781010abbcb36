// A sample as it is heard: played forwards, with any loop at its end.
import type { Loop, Module, Sample } from "../module.ts";

export interface Wave {
  data: Float32Array;
  /** The last so many samples repeat. */
  loopLength: number;
}

/** Where a wave is after so many samples. One without a loop is then at or past its end. */
export function wrapped({ data: { length }, loopLength }: Wave, position: number): number {
  return position < length || loopLength === 0 ? position : length - loopLength + ((position - length) % loopLength);
}

/** Makes each wave of a module once, so that waves can be told apart by identity. */
export class Waves {
  private readonly module: Module;
  private readonly forwards = new Map<Sample | Loop, Wave>();
  private readonly backwards = new Map<Wave, Wave>();

  constructor(module: Module) {
    this.module = module;
  }

  of(sample: Sample, loop: Loop | undefined): Wave {
    const wave = this.forwards.get(loop ?? sample) ?? this.unrolled(sample.data, loop);
    this.forwards.set(loop ?? sample, wave);
    return wave;
  }

  /** Of a wave with a loop, just the loop. */
  reversed(wave: Wave): Wave {
    const { data, loopLength } = wave;
    const other = this.backwards.get(wave) ?? { data: data.slice(-loopLength).reverse(), loopLength };
    this.backwards.set(wave, other);
    return other;
  }

  private unrolled(data: Float32Array, loop: Loop | undefined): Wave {
    if (!loop) return { data, loopLength: 0 };
    const { start, end, pingPong } = loop;
    if (this.module.habits.wholeSampleFirst && start === 0 && end < data.length) {
      return { data: joined(data, data.subarray(0, end)), loopLength: end };
    }
    if (!pingPong) return { data: data.subarray(0, end), loopLength: end - start };
    // Impulse Tracker does not play the last sample twice as it turns.
    const back = data.slice(start, this.module.format === "IT" ? end - 1 : end).reverse();
    return { data: joined(data.subarray(0, end), back), loopLength: end - start + back.length };
  }
}

function joined(first: Float32Array, second: Float32Array): Float32Array {
  const both = new Float32Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}
