/** Zero crossings of the filter on each side. */
const LOBES = 8;
/** Points of the filter from one zero crossing to the next. */
const RESOLUTION = 512;

/** A sinc under a Blackman window. */
const FILTER = Float32Array.from({ length: LOBES * RESOLUTION + 2 }, (_, index) => {
  const angle = (Math.PI * index) / RESOLUTION;
  const window = 0.42 + 0.5 * Math.cos(angle / LOBES) + 0.08 * Math.cos((2 * angle) / LOBES);
  return index === 0 ? 1 : (window * Math.sin(angle)) / angle;
});

/**
 * Takes `length` samples, `step` of the source's samples apart, without the frequencies that they could not hold.
 * Beyond its ends the source is turned about its end points, so that a loop's seam keeps its level and its slope.
 */
export function resample(source: Float32Array, step: number, length: number): Float32Array {
  const stretch = Math.max(step, 1);
  const reach = LOBES * stretch;
  const margin = Math.ceil(reach) + 1;
  const padded = withMargins(source, margin, Math.max(Math.ceil(length * step) - source.length, 0) + margin);
  const result = new Float32Array(length);
  for (let output = 0; output < length; output++) {
    const center = output * step;
    let sum = 0;
    let total = 0;
    for (let index = Math.ceil(center - reach), last = Math.floor(center + reach); index <= last; index++) {
      const weight = FILTER[((Math.abs(index - center) * RESOLUTION) / stretch + 0.5) | 0];
      sum += weight * padded[margin + index];
      total += weight;
    }
    result[output] = sum / total;
  }
  return result;
}

function withMargins(source: Float32Array, before: number, after: number): Float32Array {
  const last = source.length - 1;
  const padded = new Float32Array(before + source.length + after);
  padded.set(source, before);
  for (let away = 1; away <= before; away++) padded[before - away] = 2 * source[0] - source[Math.min(away, last)];
  for (let away = 1; away <= after; away++) {
    padded[before + last + away] = 2 * source[last] - source[Math.max(last - away, 0)];
  }
  return padded;
}
