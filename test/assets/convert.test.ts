import { describe, expect, it } from "vitest";
import { packBanks } from "../../assets/convert/banks.ts";
import { compress } from "../../assets/convert/compress.ts";
import { CLEAR, noise, png } from "../support/media.ts";
import { difference, halfwords, include, includeError, painterOf, pixelsOf } from "./include.ts";

const image = (width, height, paint) => ({ "a.png": png(width, height, paint) });
const tileCount = ({ tiles }) => tiles.pixels.byteLength / (tiles.is8Bit ? 64 : 32);
const gradient = (x, y) => (x >> 1) | ((y >> 1) << 5) | (((x + y) >> 2) << 10);

describe("tiles", () => {
  it("stores mirror images, and the same shape in other colours, once", () => {
    const shape = (x, y) => noise(x, y) % 15;
    const paint = (x, y) => 1 + shape(x & 8 ? ~x & 7 : x & 7, y & 8 ? ~y & 7 : y & 7) + (x & 16 ? 100 : 0);
    const result = include("includeBackground", image(32, 16, paint));
    expect([tileCount(result), result.tiles.bankCount]).toEqual([1, 2]);
    expect(difference(32, 16, painterOf(result), paint)).toBeUndefined();
  });

  it.each([4, 8])("keeps every pixel at %i bits", (bitsPerPixel) => {
    const paint = (x, y) => (noise(x, y) % 9 ? (noise(x >> 3, y >> 3) % 16) * 99 + (noise(y, x) % 15) : CLEAR);
    const result = include("includeBackground", image(128, 64, paint), { bitsPerPixel });
    expect(difference(128, 64, painterOf(result), paint)).toBeUndefined();
  });

  it("finds the 16 banks that an artist drew with, though they share colours", () => {
    for (let seed = 0; seed < 2; seed++) {
      const sets = Array.from({ length: 300 }, (_, tile) => {
        const colors = Array.from({ length: 2 + (noise(seed, tile) % 14) }, (__, n) => noise(seed, tile, n) % 15);
        return [...new Set(colors.map((color) => (color < 3 ? color : (tile % 16) * 16 + color)))];
      });
      const { banks, bankOf } = packBanks(sets, 16);
      expect(
        banks?.every((bank) => bank.length <= 15),
        `seed ${seed}`,
      ).toBe(true);
      expect(sets.every((set, index) => set.every((color) => banks[bankOf[index]].includes(color)))).toBe(true);
    }
  });
});

describe("colour reduction", () => {
  it.each([
    [{ reduceColors: 8 }, 8, 9],
    [{ reduceColors: 120 }, 120, 2.5],
    [{ reduceColors: 255, bitsPerPixel: 8 }, 255, 1.5],
  ])("stays close to the picture with %o", (options, most, tolerance) => {
    const pixels = pixelsOf(64, 64, painterOf(include("includeBackground", image(64, 64, gradient), options)));
    const errors = pixelsOf(64, 64, gradient).flatMap((color, index) => {
      return [0, 5, 10].map((shift) => Math.abs(((color >> shift) & 31) - ((pixels[index] >> shift) & 31)));
    });
    expect(new Set(pixels).size).toBeLessThanOrEqual(most);
    expect(errors.reduce((a, b) => a + b) / pixels.length).toBeLessThan(tolerance);
  });

  it("changes nothing in a picture that fits", () => {
    const paint = (x, y) => (x >> 3) * 20 + (noise(x, y) % 15);
    const result = include("includeBackground", image(24, 8, paint), { reduceColors: 45 });
    expect(difference(24, 8, painterOf(result), paint)).toBeUndefined();
  });

  it("gives bitmaps a shared palette, and an opaque one all 256 entries", () => {
    const files = { ...image(2, 1, (x) => [30, 10][x]), "p.png": png(3, 1, (x) => 10 * (x + 1)) };
    const shared = include("includeIndexedBitmap", files, { palette: "p.png" });
    expect([[...shared.pixels.address], halfwords(shared.colors)]).toEqual([
      [3, 1],
      [10, 20, 30],
    ]);
    expect(
      include(
        "includeIndexedBitmap",
        image(16, 16, (x, y) => x + 16 * y),
      ).firstIndex,
    ).toBe(0);
  });
});

describe("compression", () => {
  /** Follows GBATEK, and refuses what would go wrong in VRAM. */
  function unpack(stream) {
    const size = Buffer.from(stream).readUInt32LE(0) >>> 8;
    const output = [];
    for (let at = 4; output.length < size;) {
      const flags = stream[at++];
      if (stream[0] === 0x30) {
        for (let n = (flags & 127) + (flags & 128 ? 3 : 1); n > 0; n--) output.push(stream[flags & 128 ? at : at++]);
        at += flags >> 7;
        continue;
      }
      for (let bit = 128; bit > 0 && output.length < size; bit >>= 1) {
        if (!(flags & bit)) output.push(stream[at++]);
        else {
          const [length, distance] = [(stream[at] >> 4) + 3, (((stream[at++] & 15) << 8) | stream[at++]) + 1];
          if (distance < 2) throw new Error("a copy from the byte just before");
          for (let n = 0; n < length; n++) output.push(output[output.length - distance]);
        }
      }
    }
    return output;
  }

  it.each(["lz77", "rle"])("%s unpacks to the same bytes", (kind) => {
    for (let seed = 0; seed < 60; seed++) {
      const byteAt = (_, at) =>
        noise(seed, Math.floor((at % (seed * 90 + 7)) / ((seed % 5) ** 4 + 1))) % (2 << (seed % 8));
      const data = Uint8Array.from({ length: 2 + seed * seed * 2 }, byteAt);
      const stream = compress(data, kind);
      expect(stream.length % 4).toBe(0);
      expect(Buffer.from(unpack(stream)).equals(data), `seed ${seed}`).toBe(true);
    }
    expect(compress(new Uint8Array(10_000), kind).length).toBeLessThan(kind === "rle" ? 170 : 1200);
  });
});

describe("errors", () => {
  const plain = (width, height) => image(width, height, () => 1);
  it.each([
    [
      "includeBackground",
      image(16, 16, (x, y) => (x > 7 && y > 7 ? x + y * 16 : 0)),
      {},
      "tile at (8, 8) has 64 colours",
    ],
    ["includeBackground", image(136, 8, (x, y) => (x >> 3) * 15 + ((x + y * 8) % 15)), {}, "16 palettes of 15"],
    ["includeBackground", image(64, 64, gradient), { bitsPerPixel: 8 }, /has \d+ colours.*is in the tile at/],
    ["includeBackground", image(264, 256, (x, y) => noise(x, y) % 8), {}, /1056 different tiles.*tile at \(8, 248\)/],
    ["includeBackground", plain(12, 8), {}, "12×8 pixels do not divide into tiles"],
    ["includeSprites", plain(520, 8), {}, "520×8 pixels is over the limit"],
    ["includeAffineBackground", image(256, 64, (x, y) => noise(x, y) % 8), {}, "the empty tile that surrounds it"],
    ["includeSprites", plain(24, 16), { width: 16 }, "do not divide into parts of 16×16"],
    ["includeSprites", image(16, 8, (x, y) => (x > 7 ? x + y * 8 : 0)), { width: 8 }, "frame at (8, 0) has 64 colours"],
    [
      "includeSprites",
      plain(8, 8),
      { animations: { walk: [0, 1] } },
      "`walk` must be a list of frame numbers from 0 to 0",
    ],
    ["includeSprites", plain(8, 8), { widht: 8 }, "there is no option `widht`"],
    ["includeTiles", plain(24, 8), { width: 12 }, "no tiles of 12×8"],
    ["includeBitmap", plain(8, 8), { compress: "zip" }, /compress/],
    ["includeBitmap", plain(8, 8), { compress: "lz77" }, "must be 240 or 160 pixels wide"],
    ["includeIndexedBitmap", image(20, 20, (x, y) => x + y * 20), {}, "the first too many is at (16, 12)"],
    ["includeFont", image(16, 8, (x) => x & 1), { characters: "abc" }, "it has 2 glyphs"],
  ])("%s names the cause (%#)", (name, files, options, message) => {
    expect(includeError(name, files, options)).toMatch(message);
  });
});
