// Colour reduction, which only ever happens because the user asked for it.
import { TRANSPARENT, type Picture } from "./picture.ts";

/** How many pixels have each colour. */
type Histogram = Map<number, number>;

const SHIFTS = [0, 5, 10];
/** The eye's rough sensitivity to red, green and blue. */
const WEIGHTS = [3, 4, 2];
const REFINEMENTS = 4;

/** Redraws the pictures in at most `count` colours between them. */
export function reduceColors(pictures: readonly Picture[], count: number): Picture[] {
  return redraw(pictures, choosePalette(histogramOf(pictures), count));
}

/** Redraws each picture in the colours of one of `bankCount` banks, by k-means over the pictures. */
export function reduceToBanks(pictures: readonly Picture[], bankCount: number, bankSize: number) {
  const histograms = pictures.map((picture) => histogramOf([picture]));
  const means = histograms.map((histogram) => meanOf([...histogram]));
  const seeds = choosePalette(new Map(means.map((mean) => [mean, 1])), bankCount);
  let groupOf = means.map((mean) => seeds.indexOf(nearest(seeds, mean)));
  let palettes: number[][] = [];
  for (let round = 0; round < REFINEMENTS; round++) {
    const groups = seeds.map((_, group) => pictures.filter((__, index) => groupOf[index] === group));
    palettes = groups.map((group) => choosePalette(histogramOf(group), bankSize));
    groupOf = histograms.map((histogram) => {
      const errors = palettes.map((palette) => errorOf(histogram, palette));
      return errors.indexOf(Math.min(...errors));
    });
  }
  const redrawn = pictures.map((picture, index) => redraw([picture], palettes[groupOf[index]])[0]);
  return { pictures: redrawn, banks: palettes, bankOf: groupOf };
}

/** Replaces each colour with the nearest in `palette`. */
export function redraw(pictures: readonly Picture[], palette: readonly number[]): Picture[] {
  const replacements = new Map([[TRANSPARENT, TRANSPARENT]]);
  for (const color of histogramOf(pictures).keys()) replacements.set(color, nearest(palette, color));
  return pictures.map((picture) => ({ ...picture, pixels: picture.pixels.map((it) => replacements.get(it) ?? it) }));
}

function histogramOf(pictures: readonly Picture[]): Histogram {
  const histogram: Histogram = new Map();
  for (const { pixels } of pictures) for (const pixel of pixels) histogram.set(pixel, (histogram.get(pixel) ?? 0) + 1);
  histogram.delete(TRANSPARENT);
  return histogram;
}

/** Splits the group of colours with the most error until there are enough, then settles their means. */
function choosePalette(histogram: Histogram, count: number): number[] {
  if (histogram.size <= count) return [...histogram.keys()];
  const boxes = [boxOf([...histogram])];
  while (boxes.length < count) {
    const worst = boxes.reduce((a, b) => (b.error > a.error ? b : a));
    const isLow = ([color]: [number, number]) => ((color >> worst.shift) & 31) <= worst.middle;
    const halves = [worst.entries.filter(isLow), worst.entries.filter((entry) => !isLow(entry))];
    boxes.splice(boxes.indexOf(worst), 1, ...halves.map(boxOf));
  }
  let palette = boxes.map((box) => meanOf(box.entries));
  for (let round = 0; round < REFINEMENTS; round++) {
    const members = new Map(palette.map((color): [number, [number, number][]] => [color, []]));
    for (const entry of histogram) members.get(nearest(palette, entry[0]))?.push(entry);
    palette = [...members].map(([color, entries]) => (entries.length > 0 ? meanOf(entries) : color));
  }
  return [...new Set(palette)];
}

/** A group of colours, with the channel along which it spreads most. */
function boxOf(entries: [number, number][]) {
  const spreads = SHIFTS.map((shift, channel) => {
    const middle = channelMean(entries, shift);
    const squares = entries.reduce((sum, [color, count]) => sum + count * (((color >> shift) & 31) - middle) ** 2, 0);
    return { entries, shift, middle, error: squares * WEIGHTS[channel] };
  });
  return spreads.reduce((a, b) => (b.error > a.error ? b : a));
}

function channelMean(entries: readonly [number, number][], shift: number): number {
  const pixels = entries.reduce((sum, [, count]) => sum + count, 0);
  return entries.reduce((sum, [color, count]) => sum + count * ((color >> shift) & 31), 0) / (pixels || 1);
}

function meanOf(entries: readonly [number, number][]): number {
  return SHIFTS.reduce((color, shift) => color | (Math.round(channelMean(entries, shift)) << shift), 0);
}

function errorOf(histogram: Histogram, palette: readonly number[]): number {
  if (palette.length === 0) return histogram.size === 0 ? 0 : Infinity;
  let error = 0;
  for (const [color, count] of histogram) error += count * distance(color, nearest(palette, color));
  return error;
}

function nearest(palette: readonly number[], color: number): number {
  let best = palette[0];
  let least = Infinity;
  for (const candidate of palette) {
    const error = distance(candidate, color);
    if (error >= least) continue;
    best = candidate;
    least = error;
  }
  return best;
}

function distance(a: number, b: number): number {
  const red = (a & 31) - (b & 31);
  const green = ((a >> 5) & 31) - ((b >> 5) & 31);
  const blue = (a >> 10) - (b >> 10);
  return WEIGHTS[0] * red * red + WEIGHTS[1] * green * green + WEIGHTS[2] * blue * blue;
}
