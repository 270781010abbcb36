// Aseprite's layer blend modes. The first sixteen are those of the W3C's Compositing and Blending; channels are 0 to 1.

type Rgb = readonly number[];
type Mode = (below: Rgb, above: Rgb) => Rgb;

const each =
  (blend: (below: number, above: number) => number): Mode =>
  (below, above) =>
    below.map((value, channel) => blend(value, above[channel]));

const screen = (below: number, above: number) => below + above - below * above;
const hardLight = (below: number, above: number) => (above < 0.5 ? 2 * below * above : screen(below, 2 * above - 1));
const quotient = (dividend: number, divisor: number) => (dividend === 0 ? 0 : Math.min(1, dividend / divisor));
const luminosity = ([red, green, blue]: Rgb) => 0.3 * red + 0.59 * green + 0.11 * blue;
const saturation = (color: Rgb) => Math.max(...color) - Math.min(...color);

function softLight(below: number, above: number): number {
  if (above <= 0.5) return below - (1 - 2 * above) * below * (1 - below);
  const lifted = below <= 0.25 ? ((16 * below - 12) * below + 4) * below : Math.sqrt(below);
  return below + (2 * above - 1) * (lifted - below);
}

function withSaturation(color: Rgb, wanted: number): Rgb {
  const least = Math.min(...color);
  return color.map((value) => quotient(value - least, saturation(color)) * wanted);
}

function withLuminosity(color: Rgb, wanted: number): Rgb {
  const offsets = color.map((value) => value - luminosity(color));
  const room = offsets.map((offset) => (offset === 0 ? 1 : (offset < 0 ? wanted : 1 - wanted) / Math.abs(offset)));
  return offsets.map((offset) => wanted + offset * Math.min(1, ...room));
}

/** In the order of their numbers in the file. */
const MODES: readonly Mode[] = [
  (_, above) => above,
  each((below, above) => below * above),
  each(screen),
  each((below, above) => hardLight(above, below)),
  each(Math.min),
  each(Math.max),
  each((below, above) => quotient(below, 1 - above)),
  each((below, above) => 1 - quotient(1 - below, above)),
  each(hardLight),
  each(softLight),
  each((below, above) => Math.abs(below - above)),
  each((below, above) => below + above - 2 * below * above),
  (below, above) => withLuminosity(withSaturation(above, saturation(below)), luminosity(below)),
  (below, above) => withLuminosity(withSaturation(below, saturation(above)), luminosity(below)),
  (below, above) => withLuminosity(above, luminosity(below)),
  (below, above) => withLuminosity(below, luminosity(above)),
  each((below, above) => Math.min(1, below + above)),
  each((below, above) => Math.max(0, below - above)),
  each(quotient),
];

export const BLEND_MODE_COUNT = MODES.length;

/** The product of two fractions of 255. */
export function multiply(a: number, b: number): number {
  return Math.round((a * b) / 255);
}

/** Lays the RGBA pixel of `source` at `from` over that of `target` at `to`. */
export function blendPixel(
  target: Uint8Array,
  to: number,
  source: Uint8Array,
  from: number,
  mode: number,
  opacity: number,
): void {
  const alphaAbove = multiply(source[from + 3], opacity);
  if (alphaAbove === 0) return;
  const alphaBelow = target[to + 3];
  const alpha = alphaAbove + alphaBelow - multiply(alphaAbove, alphaBelow);
  const blended = mode === 0 ? undefined : MODES[mode](rgbAt(target, to), rgbAt(source, from));
  // Where the layers below are partly clear, the mode counts only in part.
  const cover = alphaBelow / 255;
  const weight = cover + (1 - cover) * cover * (alphaAbove / 255);
  for (let channel = 0; channel < 3; channel++) {
    const plain = source[from + channel];
    const above = blended ? Math.round(plain + (blended[channel] * 255 - plain) * weight) : plain;
    target[to + channel] += Math.trunc(((above - target[to + channel]) * alphaAbove) / alpha);
  }
  target[to + 3] = alpha;
}

function rgbAt(rgba: Uint8Array, offset: number): Rgb {
  return [rgba[offset] / 255, rgba[offset + 1] / 255, rgba[offset + 2] / 255];
}
