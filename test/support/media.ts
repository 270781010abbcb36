// Writes the media files that tests include. A painter gives a pixel's 15-bit colour, or CLEAR.
import { deflateSync } from "node:zlib";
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
