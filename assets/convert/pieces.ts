// Covers a picture of any size with the hardware's sprites.
import { crop, type Picture, TRANSPARENT } from "./picture.ts";
import { TILE_SIZE } from "./cells.ts";

/** By the hardware's shape, then its size. */
const SIZES = [
  [
    [8, 8],
    [16, 16],
    [32, 32],
    [64, 64],
  ],
  [
    [16, 8],
    [32, 8],
    [32, 16],
    [64, 32],
  ],
  [
    [8, 16],
    [8, 32],
    [16, 32],
    [32, 64],
  ],
].flat();
const LARGEST = 64;
/** The hardware has 128 sprites and 1,024 tiles, so a sprite is as dear as 8 tiles. */
const SPRITE_COST = 8;

export interface Piece {
  readonly x: number;
  readonly y: number;
  /** Of one of the hardware's sizes. Pixels that are 0 are transparent. */
  readonly picture: Picture;
}

/** A rectangle of the picture, and the sprite, at least as large, that shows it. */
interface Cover {
  readonly rectangle: readonly [number, number, number, number];
  readonly size: readonly number[];
}

/** The shape and size, placed as in the first word of an OAM entry, if the hardware has such a sprite. */
export function shapeBits({ width, height }: { width: number; height: number }): number | undefined {
  const size = SIZES.findIndex(([w, h]) => w === width && h === height);
  return size < 0 ? undefined : ((size >> 2) << 14) + (size & 3) * 2 ** 30;
}

/** The pieces of a picture of palette indexes, at least one. They leave out what they can of its empty parts. */
export function cutIntoPieces(picture: Picture, onlySquares: boolean): Piece[] {
  if (shapeBits(picture) !== undefined) return [{ x: 0, y: 0, picture }];
  const sizes = SIZES.filter(([w, h]) => w === h || !onlySquares);
  const covers: Cover[] = [];
  for (let top = 0; top < picture.height; top += LARGEST) {
    for (let left = 0; left < picture.width; left += LARGEST) covers.push(...coverSquare(picture, left, top, sizes));
  }
  if (covers.length === 0) covers.push({ rectangle: [0, 0, TILE_SIZE, TILE_SIZE], size: SIZES[0] });
  return covers.map(({ rectangle: [x, y, width, height], size }) => {
    const padded = crop(crop(picture, x, y, width, height), 0, 0, size[0], size[1]);
    return { x, y, picture: { ...padded, pixels: padded.pixels.map((pixel) => (pixel === TRANSPARENT ? 0 : pixel)) } };
  });
}

/** The cheapest cover of one square of the largest size that straight cuts, each from side to side, can make. */
function coverSquare(picture: Picture, left: number, top: number, sizes: readonly number[][]): Cover[] {
  const hasInk = (x: number, y: number) =>
    crop(picture, x, y, TILE_SIZE, TILE_SIZE).pixels.some((it) => it % TRANSPARENT !== 0);
  const known = new Map<string, { cost: number; covers: Cover[] }>();
  const best = (x: number, y: number, width: number, height: number): { cost: number; covers: Cover[] } => {
    const key = `${x} ${y} ${width} ${height}`;
    let result = known.get(key);
    if (result) return result;
    const fitting = sizes.filter(([w, h]) => w >= width && h >= height);
    const size = fitting.reduce((a, b) => (b[0] * b[1] < a[0] * a[1] ? b : a));
    result = {
      cost: SPRITE_COST + (size[0] * size[1]) / TILE_SIZE ** 2,
      covers: [{ rectangle: [x, y, width, height], size }],
    };
    if (width * height === TILE_SIZE ** 2 && !hasInk(x, y)) result = { cost: 0, covers: [] };
    const halves = [];
    for (let cut = TILE_SIZE; cut < width; cut += TILE_SIZE)
      halves.push([best(x, y, cut, height), best(x + cut, y, width - cut, height)]);
    for (let cut = TILE_SIZE; cut < height; cut += TILE_SIZE)
      halves.push([best(x, y, width, cut), best(x, y + cut, width, height - cut)]);
    for (const [a, b] of halves) {
      if (a.cost + b.cost < result.cost) result = { cost: a.cost + b.cost, covers: [...a.covers, ...b.covers] };
    }
    known.set(key, result);
    return result;
  };
  const extent = (pixels: number) => Math.min(Math.ceil(pixels / TILE_SIZE) * TILE_SIZE, LARGEST);
  return best(left, top, extent(picture.width - left), extent(picture.height - top)).covers;
}
