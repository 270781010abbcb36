// Measures by which two renderings of a piece of music are compared. A sound is `{ left, right, rate }`.

/** The level of one side, or of both, in each step of so many seconds. */
export function loudness(sound, step, sides = [sound.left, sound.right]) {
  const size = step * sound.rate;
  return Array.from({ length: Math.floor(sound.left.length / size) }, (_, index) => {
    let power = 0;
    for (const side of sides) {
      for (let at = Math.round(index * size); at < Math.round((index + 1) * size); at++) power += side[at] ** 2;
    }
    return Math.sqrt(power / size);
  });
}

/** Pearson's, over as much as both have. With `centered` false, the cosine of the angle between them. */
export function correlation(a, b, centered = true) {
  const length = Math.min(a.length, b.length);
  const mean = (values) => (centered ? values.slice(0, length).reduce((sum, value) => sum + value, 0) / length : 0);
  const [meanA, meanB] = [mean(a), mean(b)];
  let [both, powerA, powerB] = [0, 0, 0];
  for (let index = 0; index < length; index++) {
    const [x, y] = [a[index] - meanA, b[index] - meanB];
    [both, powerA, powerB] = [both + x * y, powerA + x * x, powerB + y * y];
  }
  return both / Math.sqrt(powerA * powerB);
}

function transform(real, imaginary) {
  const size = real.length;
  for (let index = 1, mirror = 0; index < size; index++) {
    let bit = size >> 1;
    for (; mirror & bit; bit >>= 1) mirror ^= bit;
    mirror ^= bit;
    if (index < mirror) [real[index], real[mirror]] = [real[mirror], real[index]];
  }
  for (let half = 1; half < size; half *= 2) {
    for (let turn = 0; turn < half; turn++) {
      const cos = Math.cos((Math.PI * turn) / half);
      const sin = -Math.sin((Math.PI * turn) / half);
      for (let a = turn, b = turn + half; b < size; a += 2 * half, b += 2 * half) {
        const x = real[b] * cos - imaginary[b] * sin;
        const y = real[b] * sin + imaginary[b] * cos;
        real[b] = real[a] - x;
        imaginary[b] = imaginary[a] - y;
        real[a] += x;
        imaginary[a] += y;
      }
    }
  }
}

/** The levels from 0 to 4,096 Hz, 8 Hz apart, in the eighth of a second from `time`. */
export function spectrum({ left, right, rate }, time) {
  const size = 1024;
  const stride = rate / (8 * size);
  const real = new Float64Array(size).map((_, index) => {
    const [from, to] = [index, index + 1].map((edge) => Math.round(time * rate + edge * stride));
    let sum = 0;
    for (let at = from; at < to; at++) sum += (left[at] ?? 0) + (right[at] ?? 0);
    return (sum / (to - from)) * Math.sin((Math.PI * index) / size) ** 2;
  });
  const imaginary = new Float64Array(size);
  transform(real, imaginary);
  return Array.from({ length: size / 2 }, (_, index) => (index < 4 ? 0 : Math.hypot(real[index], imaginary[index])));
}

/** How alike two sounds' spectra are through time: 1 if the same. A semitone's error leaves about half. */
export function likeness(a, b, step = 1 / 8) {
  const seconds = Math.min(a.left.length / a.rate, b.left.length / b.rate);
  const spectra = (sound) =>
    Array.from({ length: Math.floor(seconds / step) }, (_, index) => spectrum(sound, index * step)).flat();
  return correlation(spectra(a), spectra(b), false);
}

/** The frequency of a lone tone in each step of so many seconds, or NaN where there is no such tone. */
export function pitches({ left, right, rate }, step, jitter = 0.02) {
  const size = step * rate;
  const level = (at) => left[at] + right[at];
  const audible = left.reduce((most, _, at) => Math.max(most, level(at)), 0) / 50;
  return Array.from({ length: Math.floor(left.length / size) }, (_, index) => {
    const rises = [];
    let peak = 0;
    // The edges are left out, where one note gives way to another.
    for (let at = Math.round((index + 0.15) * size); at < (index + 0.95) * size; at++) {
      if (level(at - 1) < 0 && level(at) >= 0) rises.push(at - level(at) / (level(at) - level(at - 1)));
      peak = Math.max(peak, level(at));
    }
    const period = (rises.at(-1) - rises[0]) / (rises.length - 1);
    const isSteady = rises.slice(1).every((rise, before) => Math.abs((rise - rises[before]) / period - 1) < jitter);
    return isSteady && rises.length > 3 && peak > audible ? rate / period : NaN;
  });
}
