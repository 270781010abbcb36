// Recordings, in the layout of the class in sdk/sound/sound.ts.
import type { AssetCall, AssetValue } from "../call.ts";
import { ADPCM_TABLE, compressSound } from "../convert/adpcm.ts";
import { resample } from "../convert/resample.ts";
import { readRecording } from "../formats/recording.ts";
import { FRAME, FRAME_LENGTHS, SILENCE, USUAL_FRAME_LENGTH } from "../mixing.ts";
import { AssetRequest } from "../request.ts";

const USUAL_RATE = USUAL_FRAME_LENGTH / FRAME;
const MAX_BYTES = 1 << 24;

/** A pitch this close to true is left alone, since any step but 1 makes the mixer drop or repeat samples. */
const PITCH_TOLERANCE = 0.002;

export function includeSound(call: AssetCall): AssetValue {
  const request = new AssetRequest(call, ["rate", "compress"]);
  const wanted = request.integer("rate", 2000, Math.max(...FRAME_LENGTHS.keys())) ?? Math.round(USUAL_RATE);
  const compress = request.boolean("compress") ?? false;
  const { samples, rate, loop = { start: 0, end: samples.length } } = readRecording(request.file);
  const mixingFrame = FRAME_LENGTHS.get(wanted);
  const storedRate = mixingFrame ? mixingFrame / FRAME : wanted;

  // The rate bends a little so that the loop is a whole number of samples.
  const loopLength = Math.max(Math.floor(((loop.end - loop.start) * storedRate) / rate + 0.05), 1);
  const scale = loopLength / (loop.end - loop.start);
  const loopStart = Math.round(loop.start * scale);
  const length = Math.max(Math.round(samples.length * scale), loopStart + loopLength);
  const size = compress ? Math.ceil(length / 2) : length;
  if (size > MAX_BYTES) {
    request.file.fail(
      `it would take ${size} bytes, and the limit is ${MAX_BYTES}`,
      `Shorten it, or pass a lower \`rate\`${compress ? "" : " or `compress: true`"}.`,
    );
  }

  const bend = (scale * rate) / storedRate;
  const isTrue = mixingFrame && Math.abs(bend - 1) < PITCH_TOLERANCE;
  // Rounded up, the step comes to exactly 1 when the mixer scales it to that rate.
  const step = isTrue
    ? Math.ceil((0x10000 * mixingFrame) / USUAL_FRAME_LENGTH)
    : Math.round(0x10000 * Math.min((scale * rate) / USUAL_RATE, 2));
  const stored = resample(samples, 1 / scale, length);
  return {
    samples: compress ? compressSound(stored, loopStart) : plainBytes(stored),
    table: compress ? ADPCM_TABLE : 0,
    length,
    loopStart,
    loopEnd: loopStart + loopLength,
    step,
  };
}

function plainBytes(samples: Float32Array): Uint8Array {
  const bytes = new Uint8ClampedArray(samples.length + 1).fill(SILENCE);
  samples.forEach((sample, index) => (bytes[index] = SILENCE + 128 * sample));
  return new Uint8Array(bytes.buffer);
}
