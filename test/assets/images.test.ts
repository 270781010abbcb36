import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { readAseprite } from "../../assets/formats/aseprite-frames.ts";
import { readImage } from "../../assets/formats/image.ts";
import { aseprite, CLEAR, gif, indexedPng, longs, noise, png, rgbaOf, words } from "../support/media.ts";
import { halfwords, hasSamples, include, includeError, includeWarnings, pixelsOf, sample, SAMPLES } from "./include.ts";

const bitmapOf = (bytes, options) => halfwords(include("includeBitmap", { "a.img": bytes }, options).pixels.address);
const visible = (rgba) => Buffer.from(rgba).map((value, index) => (rgba[index | 3] === 0 ? 0 : value));

describe.skipIf(!hasSamples)("public samples", () => {
  it("reads every colour type, depth and interlacing of PngSuite", () => {
    const names = readdirSync(join(SAMPLES, "png")).filter((name) => name.endsWith(".png"));
    expect(names.length).toBeGreaterThan(40);
    for (const name of names) {
      const values = JSON.parse(readFileSync(join(SAMPLES, "png", name.replace(".png", ".json")), "utf8"));
      const expected = name.endsWith("16.png") ? values.map((value) => Math.round(value / 257)) : values;
      expect(visible(readImage(sample(`png/${name}`)).rgba).equals(visible(expected)), name).toBe(true);
    }
  });

  it.each([
    ["256_color_old_palette_chunk", [""]],
    ["background", [""]],
    ["basic-16x16", [""]],
    ["grayscale", [""]],
    ["indexed", ["_01"]],
    ["layers_and_tags", ["_01", "_02", "_03", "_04"]],
    ["linked_cels", ["_01", "_02", "_03"]],
    ["transparency", ["_01", "_02"]],
  ])("draws %s as Aseprite does", (name, suffixes) => {
    const { frames } = readAseprite(sample(`aseprite/${name}.aseprite`));
    suffixes.forEach((suffix, index) => {
      const expected = readImage(sample(`aseprite/${name}${suffix}.png`)).rgba;
      expect(visible(frames[index].raster.rgba).equals(visible(expected)), suffix).toBe(true);
    });
  });
});

const COLORS = [0x001f, 0x03e0, 0x7c00, 0x1234];
const paint = (x, y) => COLORS[noise(x, y) % 4];

/** A BMP of 5×3 pixels. `row` gives the bytes of a row, without its padding. */
function bmp({ depth, row, header = 40, compression = 0, extra = Buffer.alloc(0), topDown = false, data }) {
  const rows = (topDown ? [0, 1, 2] : [2, 1, 0]).map((y) => row && Buffer.concat([row(y)], (row(y).length + 3) & ~3));
  const palette = depth <= 8 ? Buffer.concat(COLORS.map((color) => Buffer.concat([bgr(color)], 4))) : Buffer.alloc(0);
  const fields = [
    longs(header, 5, topDown ? -3 : 3),
    words(1, depth),
    longs(compression, 0, 0, 0, palette.length / 4, 0),
  ];
  const info = Buffer.concat([...fields, extra], Math.max(header, 40 + extra.length));
  const pixels = data ?? Buffer.concat(rows);
  const start = 14 + info.length + palette.length;
  return Buffer.concat([Buffer.from("BM"), longs(start + pixels.length, 0, start), info, palette, pixels]);
}
const bgr = (color) =>
  rgbaOf(1, 1, () => color)
    .subarray(0, 3)
    .reverse();
const across = (bytesOf) => (y) => Buffer.concat([0, 1, 2, 3, 4].map((x) => bytesOf(paint(x, y))));
const indexes = across((color) => Buffer.of(COLORS.indexOf(color)));

const entryAt = (x, y) => noise(x, y) % 4;
const withLong = (bytes, offset, value) =>
  Buffer.concat([bytes.subarray(0, offset), longs(value), bytes.subarray(offset + 4)]);

describe("formats", () => {
  it.each(
    Object.entries({
      "an RGB PNG": png(5, 3, paint, { colorType: 2 }),
      "a PNG with padding after its end": Buffer.concat([png(5, 3, paint), Buffer.alloc(7)]),
      "a 24-bit BMP": bmp({ depth: 24, row: across(bgr) }),
      "a top-down BMP": bmp({ depth: 24, row: across(bgr), topDown: true }),
      "a 32-bit BMP with unused masks": bmp({ depth: 32, header: 124, row: across((c) => Buffer.concat([bgr(c)], 4)) }),
      "a 16-bit BMP": bmp({ depth: 16, row: across((c) => words((c >> 10) | (c & 0x3e0) | ((c & 31) << 10))) }),
      "a 16-bit BMP with masks": bmp({
        depth: 16,
        compression: 3,
        extra: longs(31, 0x3e0, 0x7c00),
        row: across(words),
      }),
      "an 8-bit BMP": bmp({ depth: 8, row: indexes }),
      "a BMP that overstates its size": withLong(bmp({ depth: 24, row: across(bgr) }), 2, 5000),
      "a BMP that does not count its palette": withLong(bmp({ depth: 8, row: indexes }), 46, 0),
      "an indexed PNG": indexedPng(5, 3, COLORS, entryAt),
      "a GIF": gif(5, 3, COLORS, [{ entryAt }]),
      "a run-length BMP": bmp({
        depth: 8,
        compression: 1,
        data: Buffer.from([2, 1, 0].flatMap((y) => [...[...indexes(y)].flatMap((index) => [1, index]), 0, 0])),
      }),
      "an Aseprite file": aseprite({ width: 5, height: 3, frames: [{ cels: [{ paint }] }] }),
    }),
  )("gives the same pixels for %s", (_, bytes) => {
    expect(bitmapOf(bytes)).toEqual(pixelsOf(5, 3, paint));
  });

  it("takes transparency from a BMP's alpha, or from a named colour", () => {
    const expected = pixelsOf(5, 3, (x, y) => (paint(x, y) === 0x001f ? CLEAR : paint(x, y)));
    const row = across((color) => Buffer.concat([bgr(color), Buffer.of(color === 0x001f ? 0 : 255)]));
    const extra = longs(0xff0000, 0xff00, 0xff, 0xff000000);
    expect(bitmapOf(bmp({ depth: 32, header: 108, compression: 3, extra, row }))).toEqual(expected);
    expect(bitmapOf(png(5, 3, paint), { transparent: "#FF0000" })).toEqual(expected);
  });
});

describe("GIF", () => {
  const frames = [
    { entryAt: () => 1, disposal: 1, delay: 5 },
    { entryAt: (x) => (x ? 2 : 0), box: [1, 0, 2, 8], clear: 0, disposal: 3 },
    { entryAt: () => 3, box: [3, 0, 1, 8], disposal: 2, delay: 20 },
    { entryAt: () => 0, box: [0, 0, 1, 8] },
  ];
  const files = { "a.gif": gif(8, 8, COLORS, frames) };

  it("gives sprites each frame as it is shown, with its time", () => {
    const sheet = include("includeSprites", files, { keepPalette: true, animations: { all: [0, 1, 2, 3] } });
    const firstRows = sheet.frames.map(({ pixels }) =>
      Buffer.from(pixels).readUInt16LE(0).toString(16).padStart(4, "0"),
    );
    expect(firstRows).toEqual(["1111", "1211", "3111", "0110"]);
    expect(halfwords(sheet.animations[0].steps)).toEqual([0, 3, 1, 6, 2, 12, 3, 6]);
  });

  it("warns where only the first frame is used, and refuses a file that is cut short", () => {
    expect(includeWarnings("includeBitmap", files)).toEqual([expect.stringContaining("first of its 4 frames")]);
    for (const length of [9, 100, 500]) {
      expect(includeError("includeBitmap", { "a.gif": files["a.gif"].subarray(0, length) })).toContain("ends too soon");
    }
  });
});

describe("Aseprite", () => {
  const flat = (color) => () => color;
  const layers = [{ name: "base" }, { name: "extras", group: true, hidden: true }, { name: "hat", depth: 1 }];

  it("leaves out hidden groups, unless one is asked for", () => {
    const cels = [{ paint: flat(1) }, { layer: 2, paint: (x) => (x ? 2 : CLEAR) }];
    const file = aseprite({ width: 2, height: 1, layers, frames: [{ cels }] });
    expect(bitmapOf(file)).toEqual([1, 1]);
    expect(bitmapOf(file, { layer: "extras" })).toEqual([CLEAR, 2]);
    expect(includeError("includeBitmap", { "a.ase": file }, { layer: "cap" })).toContain("base, extras, hat");
  });

  it("follows z-indexes and blend modes", () => {
    const two = (top, first) => {
      const cels = [
        { paint: flat(0x03ff), ...first },
        { layer: 1, paint: flat(0x7fe0) },
      ];
      return bitmapOf(
        aseprite({ width: 1, height: 1, layers: [{ name: "a" }, { name: "b", ...top }], frames: [{ cels }] }),
      );
    };
    expect(
      [two({}), two({}, { zIndex: 1 }), two({ blend: 1 }), two({ blend: 10 }), two({ opacity: 128 })].flat(),
    ).toEqual([0x7fe0, 0x03ff, 0x03e0, 0x7c1f, 0x43ef]);
  });

  it("draws tilemap layers with their flips", () => {
    const tileset = { size: 2, count: 2, paint: (x, y) => (y < 2 ? CLEAR : 1 + x + 2 * (y - 2)) };
    const cels = [{ columns: 4, tiles: [1, 0, 1 | (1 << 31), 1 | (1 << 29)] }];
    const file = aseprite({
      width: 8,
      height: 2,
      layers: [{ name: "map", tilemap: true }],
      frames: [{ cels }],
      tileset,
    });
    expect(bitmapOf(file)).toEqual([1, 2, CLEAR, CLEAR, 2, 1, 1, 3, 3, 4, CLEAR, CLEAR, 4, 3, 2, 4]);
  });

  it("warns of blending that it cannot follow", () => {
    const frames = [{ cels: [{ paint: flat(1) }] }];
    const file = aseprite({ width: 1, height: 1, layers: [{ name: "tint", blend: 12 }], frames });
    expect(includeWarnings("includeBitmap", { "a.ase": file })).toEqual([expect.stringContaining('layer "tint"')]);
  });

  it("cuts frames into parts, with an animation for each part", () => {
    const frames = [50, 100].map((milliseconds, n) => ({
      milliseconds,
      cels: [{ paint: (_, y) => 1 + n * 3 + (y >> 3) }],
    }));
    const file = aseprite({ width: 8, height: 24, frames, tags: [{ name: "go", from: 0, to: 1 }] });
    const sheet = include("includeSprites", { "a.ase": file }, { height: 8 });
    expect(sheet.frames.map(({ palette, pixels }) => halfwords(palette)[pixels[0] & 15])).toEqual([1, 2, 3, 4, 5, 6]);
    expect(sheet.animations.map(({ name, steps }) => `${name} ${halfwords(steps)}`)).toEqual([
      "go 0,3,3,6",
      "go.1 1,3,4,6",
      "go.2 2,3,5,6",
    ]);
  });

  it("turns tags into animations", () => {
    const frames = [50, 100, 1, 1000].map((milliseconds, color) => ({ milliseconds, cels: [{ paint: flat(color) }] }));
    const tags = [0, 1, 2, 3].map((direction) => ({ name: `${direction}`, from: 0, to: 3, direction }));
    tags.push({ name: "thrice", from: 1, to: 3, direction: 2, repeat: 3 });
    const { animations } = include("includeSprites", { "a.ase": aseprite({ width: 8, height: 8, frames, tags }) });
    expect(halfwords(animations[0].steps)).toEqual([0, 3, 1, 6, 2, 1, 3, 60]);
    expect(
      animations.map(
        ({ steps, loops }) =>
          `${halfwords(steps)
            .filter((_, i) => i % 2 === 0)
            .join("")} ${loops}`,
      ),
    ).toEqual(["0123 true", "3210 true", "012321 true", "321012 true", "1232123 false"]);
  });
});

describe("bad files", () => {
  const good = png(8, 8, paint);
  const huge = Buffer.from(good);
  huge.writeUInt32BE(2 ** 30, 16);

  it.each([
    [{ "a.png": good }, "b.png", "b.png: there is no such file"],
    [{ "Hero.png": good }, "hero.png", "named Hero.png, in other letter case"],
    [{ "a/b.png": good }, "a", "this is not a file"],
    [{ "a.png": "" }, "a.png", "this file is empty"],
    [{ "a.png": Buffer.from("ffd8ffe0", "hex") }, "a.png", "a JPEG image"],
    [{ "a.png": "version https://git-lfs.github.com/spec/v1" }, "a.png", "git lfs pull"],
    [{ "a.png": good.subarray(0, 60) }, "a.png", "a.png: this PNG file is damaged (it ends too soon)"],
    [{ "a.png": huge }, "a.png", "more than the limit"],
  ])("names the cause (%#)", (files, path, message) => {
    expect(includeError("includeBitmap", files, {}, path)).toContain(message);
  });
});
