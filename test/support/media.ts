// Writes the media files that tests include. A painter gives a pixel's 15-bit colour, or CLEAR.
import { crc32, deflateSync } from "node:zlib";
import { PNG } from "pngjs";

export const CLEAR = 0x8000;

export function rgbaOf(width, height, paint) {
  const data = Buffer.alloc(width * height * 4);
  for (let index = 0; index < width * height; index++) {
    const color = paint(index % width, Math.floor(index / width));
    const channels = [0, 5, 10].map((shift) => (color >> shift) & 31).map((value) => (value << 3) | (value >> 2));
    if (color !== CLEAR) data.set([...channels, 255], index * 4);
  }
  return data;
}

export function png(width, height, paint, options = {}) {
  return PNG.sync.write({ width, height, data: rgbaOf(width, height, paint) }, options);
}

/** A PNG in indexed colour. `entryAt` gives a pixel's place in `palette`, which is a list of colours. */
export function indexedPng(width, height, palette, entryAt) {
  const big = (...values) => longs(...values).swap32();
  const part = (type, ...data) => {
    const body = Buffer.concat([Buffer.from(type), ...data]);
    return Buffer.concat([big(body.length - 4), body, big(crc32(body))]);
  };
  const rows = Buffer.alloc((width + 1) * height).map((_, at) => {
    return at % (width + 1) && entryAt((at % (width + 1)) - 1, Math.floor(at / (width + 1)));
  });
  return Buffer.concat([
    Buffer.from("89504e470d0a1a0a", "hex"),
    part("IHDR", big(width, height), Buffer.of(8, 3, 0, 0, 0)),
    part("PLTE", rgbOf(palette)),
    part("IDAT", deflateSync(rows)),
    part("IEND"),
  ]);
}

const rgbOf = (palette) => rgbaOf(palette.length, 1, (x) => palette[x]).filter((_, at) => at % 4 < 3);

/** A GIF of up to 128 colours. A frame is `{ entryAt, box: [left, top, width, height], clear, disposal, delay }`. */
export function gif(width, height, palette, frames) {
  const blocks = frames.flatMap(({ entryAt, box = [0, 0, width, height], clear, disposal = 0, delay = 0 }) => {
    // With the table cleared before each pixel, every code is one byte.
    const codes = Array.from({ length: box[2] * box[3] }, (_, at) => [
      2,
      128,
      entryAt(at % box[2], Math.floor(at / box[2])),
    ]);
    const control = [0x21, 0xf9, 4, (disposal << 2) | (clear === undefined ? 0 : 1), delay, 0, clear ?? 0, 0];
    return [...control, 0x2c, ...words(...box), 0, 7, ...codes.flat(), 1, 129, 0];
  });
  const header = [Buffer.from("GIF89a"), words(width, height), Buffer.of(0x86, 0, 0)];
  return Buffer.concat([...header, Buffer.concat([rgbOf(palette)], 384), Buffer.from(blocks), Buffer.of(0x3b)]);
}

/** A hash of small numbers, for pictures without symmetry. */
export function noise(...values) {
  let hash = 0x9e3779b9;
  for (const value of values) {
    hash = Math.imul(hash ^ value, 0x85ebca6b);
    hash = Math.imul(hash ^ (hash >>> 15), 0xc2b2ae35);
    hash ^= hash >>> 13;
  }
  return hash >>> 0;
}

export const words = (...values) => Buffer.from(Uint16Array.from(values).buffer);
export const longs = (...values) => Buffer.from(Uint32Array.from(values).buffer);
const zeros = (count) => Buffer.alloc(count);
const text = (string) => Buffer.concat([words(Buffer.byteLength(string)), Buffer.from(string)]);

function chunk(type, ...parts) {
  const body = Buffer.concat(parts);
  return Buffer.concat([longs(body.length + 6), words(type), body]);
}

/**
 * An RGBA Aseprite file. A layer is `{ name, hidden, group, depth, blend, opacity, tilemap }`; a frame is
 * `{ milliseconds, cels }`; a cel is `{ layer, paint, zIndex }` or `{ layer, columns, tiles }`; a tag is
 * `{ name, from, to, direction, repeat }`; `tileset` is `{ size, count, paint }`, its tiles one below another.
 */
export function aseprite({ width, height, layers = [{ name: "Layer" }], frames, tags = [], tileset }) {
  const setUp = layers.map(({ name, hidden, group, depth = 0, blend = 0, opacity = 255, tilemap }) => {
    const fields = words(hidden ? 2 : 3, tilemap ? 2 : group ? 1 : 0, depth, 0, 0, blend, opacity, 0);
    return chunk(0x2004, fields, text(name), tilemap ? longs(0) : zeros(0));
  });
  const tagBytes = tags.flatMap(({ name, from, to, direction = 0, repeat = 0 }) => {
    return [words(from, to), Buffer.of(direction), words(repeat), zeros(10), text(name)];
  });
  setUp.push(chunk(0x2018, words(tags.length), zeros(8), ...tagBytes));
  if (tileset) {
    const { size, count, paint } = tileset;
    const data = deflateSync(rgbaOf(size, size * count, paint));
    setUp.unshift(
      chunk(0x2023, longs(0, 6, count), words(size, size, 1), zeros(14), text(""), longs(data.length), data),
    );
  }
  const celChunk = ({ layer = 0, paint, zIndex = 0, columns, tiles }) => {
    const head = [words(layer, 0, 0), Buffer.of(255), words(tiles ? 3 : 2, zIndex), zeros(5)];
    if (!tiles) return chunk(0x2005, ...head, words(width, height), deflateSync(rgbaOf(width, height, paint)));
    const format = [
      words(columns, tiles.length / columns, 32),
      longs(0x1fffffff, 1 << 31, 1 << 30, 1 << 29),
      zeros(10),
    ];
    return chunk(0x2005, ...head, ...format, deflateSync(longs(...tiles)));
  };
  const body = Buffer.concat(
    frames.flatMap(({ milliseconds = 100, cels }, index) => {
      const chunks = [...(index === 0 ? setUp : []), ...cels.map(celChunk)];
      const size = Buffer.concat(chunks).length + 16;
      return [longs(size), words(0xf1fa, chunks.length, milliseconds, 0), longs(chunks.length), ...chunks];
    }),
  );
  const header = Buffer.concat(
    [longs(128 + body.length), words(0xa5e0, frames.length, width, height, 32, 1, 0, 100)],
    128,
  );
  return Buffer.concat([header, body]);
}
