import { PNG } from "pngjs";
import { describe, expect, it } from "vitest";
import { CLEAR, indexedPng, noise, png } from "../support/media.ts";
import { difference, halfwords, include, includeError, includeWarnings, painterOf } from "./include.ts";

const MAGENTA = 0x7c1f;
const shades = (count) => Array.from({ length: count }, (_, entry) => 100 + entry * 3);
const rgba = (...pixels) => ({
  "a.png": PNG.sync.write({ width: pixels.length, height: 1, data: Buffer.from(pixels.flat()) }),
});
const bitmapOf = (files, options) => halfwords(include("includeBitmap", files, options).pixels.address);

describe("transparency", () => {
  const hero = (count) => ({ "a.png": indexedPng(8, 8, shades(count), (x, y) => (x + y * 8) % count) });

  it("is taken from one entry, though another has the same colour", () => {
    expect(bitmapOf({ "a.png": indexedPng(3, 1, [5, 5, 9], (x) => x) }, { transparent: 0 })).toEqual([CLEAR, 5, 9]);
  });

  it("is suggested for a sheet that has none, until the user settles it", () => {
    expect(includeWarnings("includeSprites", hero(9))).toEqual([expect.stringMatching(/entry 0.*\n.*transparent: 0/)]);
    expect(includeError("includeSprites", hero(16))).toMatch(/has 16 colours.*\n.*transparent: 0/);
    const framed = { "a.png": png(8, 8, (x) => (x % 7 ? 9 : 31)) };
    expect(includeWarnings("includeSprites", framed)).toEqual([expect.stringContaining('transparent: "#ff0000"')]);
    expect(includeWarnings("includeSprites", hero(16), { transparent: 0 })).toEqual([]);
    expect(includeWarnings("includeSprites", hero(9), { transparent: false })).toEqual([]);
    expect(includeWarnings("includeSprites", { "a.png": png(8, 8, () => 3) })).toEqual([]);
  });

  it("is suggested for a background only if entry 0 looks like a marker", () => {
    expect(includeWarnings("includeBackground", hero(9))).toEqual([]);
    expect(
      includeWarnings("includeBackground", { "a.png": indexedPng(8, 8, [MAGENTA, 1], (x) => x & 1) }),
    ).toHaveLength(1);
  });

  it("matches the console's colour unless a pixel matches exactly", () => {
    const [dim, full] = [248, 255].map((level) => [level, 0, level, 255]);
    expect(bitmapOf(rgba(dim), { transparent: "#ff00ff" })).toEqual([CLEAR]);
    expect(bitmapOf(rgba(dim, full), { transparent: "#ff00ff" })).toEqual([MAGENTA, CLEAR]);
    expect(includeWarnings("includeBitmap", rgba(dim), { transparent: "#00ff00" })[0]).toMatch(/no pixel.*\n.*#f800f8/);
  });

  it("warns of pixels that are partly transparent", () => {
    expect(includeWarnings("includeBitmap", rgba([9, 9, 9, 250], [9, 9, 9, 100]))).toEqual([
      expect.stringContaining("(1, 0)"),
    ]);
  });
});

describe("art planned in palettes", () => {
  it.each([
    [12, indexedPng],
    [16, indexedPng],
    [14, (width, height, palette, entryAt) => png(width, height, (x, y) => palette[entryAt(x, y)])],
  ])("fits its %i (%#)", (count, write) => {
    const palette = shades(count * 16).map((color, entry) => (entry % 16 < 3 ? entry % 16 : color));
    const entryAt = (x, y) => {
      const tile = noise(x >> 3, y >> 3);
      return (tile % count) * 16 + 1 + (noise(tile, noise(x, y) % 5) % 15);
    };
    const result = include("includeBackground", { "a.png": write(160, 128, palette, entryAt) });
    expect(result.tiles.bankCount).toBe(count);
    expect(difference(160, 128, painterOf(result), (x, y) => palette[entryAt(x, y)])).toBeUndefined();
  });
});

describe("keepPalette", () => {
  // Entries 3 and 4 are the same colour, and the middle row is not used.
  const palette = shades(64).with(4, 109);
  const entryAt = (x, y) => (x < 8 ? 0 : 32) + (noise(x, y) % 16);
  const files = { "a.png": indexedPng(16, 8, palette, entryAt) };
  const keep = { keepPalette: true };

  it.each([4, 8])("keeps each entry's number at %i bits", (bitsPerPixel) => {
    const result = include("includeBackground", files, { ...keep, bitsPerPixel });
    const isClear = (entry) => entry % 2 ** bitsPerPixel === 0;
    expect(halfwords(result.tiles.palette)).toEqual(palette.slice(0, 48).map((it, entry) => (isClear(entry) ? 0 : it)));
    const numbered = {
      ...result,
      tiles: { ...result.tiles, palette: new Uint8Array(Uint16Array.from(palette.keys()).buffer) },
    };
    expect(
      difference(16, 8, painterOf(numbered), (x, y) => (isClear(entryAt(x, y)) ? CLEAR : entryAt(x, y))),
    ).toBeUndefined();
  });

  it("gives each sprite frame its row, and a bitmap the whole palette", () => {
    const { frames } = include("includeSprites", files, { ...keep, width: 8 });
    expect(frames.map((frame) => halfwords(frame.palette).slice(16 * frame.row + 1, 16 * frame.row + 16))).toEqual([
      palette.slice(1, 16),
      palette.slice(33, 48),
    ]);
    const { colors, firstIndex, pixels } = include("includeIndexedBitmap", files, keep);
    expect([halfwords(colors), firstIndex, pixels.address[9]]).toEqual([palette, 0, entryAt(9, 0)]);
  });

  it.each([
    [{ "a.png": png(8, 8, () => 1) }, keep, "needs an image whose pixels are entries of a palette"],
    [{ "a.png": indexedPng(8, 8, palette, (x) => 14 + x) }, keep, "the tile at (0, 0) uses the entries 14 and 17"],
    [files, { ...keep, reduceColors: 9 }, "cannot be used together"],
    [files, { transparent: 64 }, "no entry 64"],
    [{ "a.png": png(8, 8, () => 31) }, { transparent: 0 }, '{ transparent: "#ff0000" }'],
  ])("names the cause (%#)", (given, options, message) => {
    expect(includeError("includeBackground", given, options)).toContain(message);
  });
});
