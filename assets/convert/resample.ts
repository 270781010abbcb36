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
  const last = source.length - 1;
  const at = (index: number) => {
    if (index < 0) return 2 * source[0] - source[Math.min(-index, last)];
    return index > last ? 2 * source[last] - source[Math.max(2 * last - index, 0)] : source[index];
  };
  const stretch = Math.max(step, 1);
  return new Float32Array(length).map((_, output) => {
    const center = output * step;
    let [sum, total] = [0, 0];
    for (let index = Math.ceil(center - LOBES * stretch); index <= center + LOBES * stretch; index++) {
      const weight = FILTER[Math.round((Math.abs(index - center) * RESOLUTION) / stretch)];
      sum += weight * at(index);
      total += weight;
    }
    return sum / total;
  });
}
