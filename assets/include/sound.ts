// Recordings, in the layout of the class in sdk/sound/sound.ts.
import type { AssetCall, AssetValue } from "../call.ts";
import { resample } from "../convert/resample.ts";
import { readWav } from "../formats/wav.ts";
import { AssetRequest } from "../request.ts";

/** One sample every 924 cycles. */
const MIXER_RATE = 2 ** 24 / 924;
const MAX_SAMPLES = 1 << 24;
const SILENCE = 128;

/** A pitch this close to true is left alone, since any step but 1 makes the mixer drop or repeat samples. */
const PITCH_TOLERANCE = 0.002;

export function includeSound(call: AssetCall): AssetValue {
  const request = new AssetRequest(call, ["rate"]);
  const wanted = request.integer("rate", 2000, Math.round(MIXER_RATE)) ?? MIXER_RATE;
  const { samples, rate, loop = { start: 0, end: samples.length } } = readWav(request.file);

  // The rate bends a little so that the loop is a whole number of samples.
  const loopLength = Math.max(Math.floor(((loop.end - loop.start) * wanted) / rate + 0.05), 1);
  const scale = loopLength / (loop.end - loop.start);
  const speed = (scale * rate) / MIXER_RATE;
  const loopStart = Math.round(loop.start * scale);
  const length = Math.max(Math.round(samples.length * scale), loopStart + loopLength);
  if (length > MAX_SAMPLES) {
    request.file.fail(
      `it would take ${length} bytes, and the limit is ${MAX_SAMPLES}`,
      "Shorten it, or pass a lower `rate`.",
    );
  }

  const bytes = new Uint8ClampedArray(length + 1).fill(SILENCE);
  resample(samples, 1 / scale, length).forEach((sample, index) => (bytes[index] = SILENCE + 128 * sample));
  const step = Math.round(0x10000 * (Math.abs(speed - 1) < PITCH_TOLERANCE ? 1 : Math.min(speed, 2)));
  return { samples: new Uint8Array(bytes.buffer), length, loopStart, loopEnd: loopStart + loopLength, step };
}
