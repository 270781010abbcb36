import type { Raster } from "../formats/raster.ts";

/** An image in the console's colours: five bits each of red, green and blue from bit 0 up, or `TRANSPARENT`. */
export interface Picture {
  readonly width: number;
  readonly height: number;
  readonly pixels: Uint16Array;
}

export const TRANSPARENT = 0x8000;

/** Pixels that are less than half opaque become transparent. */
export function toPicture({ width, height, rgba }: Raster): Picture {
  const pixels = new Uint16Array(width * height);
  for (let at = 0; at < pixels.length; at++) pixels[at] = rgba[at * 4 + 3] < 128 ? TRANSPARENT : consoleColor(rgba, at);
  return { width, height, pixels };
}

/** Dropping bits, unlike rounding, reads both 248 and 255 as 31: art is made in either convention. */
export function consoleColor(rgba: Uint8Array, at: number): number {
  return (rgba[at * 4] >> 3) | ((rgba[at * 4 + 1] >> 3) << 5) | ((rgba[at * 4 + 2] >> 3) << 10);
}

/** Reads `#rrggbb` or `rrggbb`. */
export function parseColor(text: string): number | undefined {
  return /^#?[0-9a-f]{6}$/i.test(text) ? parseInt(text.slice(-6), 16) : undefined;
}

/** What lies outside `picture` is transparent. */
export function crop(picture: Picture, left: number, top: number, width: number, height: number): Picture {
  const pixels = new Uint16Array(width * height).fill(TRANSPARENT);
  for (let y = Math.max(-top, 0); y < Math.min(height, picture.height - top); y++) {
    const start = (top + y) * picture.width + left;
    for (let x = Math.max(-left, 0); x < Math.min(width, picture.width - left); x++)
      pixels[y * width + x] = picture.pixels[start + x];
  }
  return { width, height, pixels };
}

/** Each pixel takes the colour at its middle. */
export function resize(picture: Picture, width: number, height: number): Picture {
  if (width === picture.width && height === picture.height) return picture;
  const pixels = new Uint16Array(width * height).map((_, at) => {
    const x = Math.floor((((at % width) + 0.5) * picture.width) / width);
    return picture.pixels[Math.floor(((Math.floor(at / width) + 0.5) * picture.height) / height) * picture.width + x];
  });
  return { width, height, pixels };
}

/** Cuts a picture into parts of one size, in reading order. */
export function split(picture: Picture, width: number, height: number): Picture[] {
  const parts: Picture[] = [];
  for (let top = 0; top < picture.height; top += height) {
    for (let left = 0; left < picture.width; left += width) parts.push(crop(picture, left, top, width, height));
  }
  return parts;
}

/** `diagonal` swaps the axes, before the other two apply. */
export function flip(picture: Picture, horizontal: boolean, vertical: boolean, diagonal = false): Picture {
  const [width, height] = diagonal ? [picture.height, picture.width] : [picture.width, picture.height];
  const pixels = new Uint16Array(width * height);
  for (let y = 0; y < height; y++) {
    const down = vertical ? height - 1 - y : y;
    for (let x = 0; x < width; x++) {
      const across = horizontal ? width - 1 - x : x;
      pixels[y * width + x] = picture.pixels[diagonal ? across * height + down : down * width + across];
    }
  }
  return { width, height, pixels };
}

/** The opaque colours, in the order in which they first appear. */
export function colorsOf(pictures: readonly Picture[]): number[] {
  const colors = new Set<number>();
  for (const { pixels } of pictures) for (const pixel of pixels) colors.add(pixel);
  colors.delete(TRANSPARENT);
  return [...colors];
}

/** Equal for pictures of one size exactly when their pixels are. */
export function keyOf({ pixels }: Picture): string {
  return Buffer.from(pixels.buffer, pixels.byteOffset, pixels.byteLength).toString("latin1");
}

/** Little-endian, whatever this machine is. */
export function halfwordBytes(values: ArrayLike<number>): Uint8Array {
  const bytes = new Uint8Array(values.length * 2);
  for (let index = 0; index < values.length; index++) {
    bytes[index * 2] = values[index];
    bytes[index * 2 + 1] = values[index] >> 8;
  }
  return bytes;
}
