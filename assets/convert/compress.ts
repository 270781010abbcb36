// Encoders for the BIOS's decompressors. A stream starts with a word: its kind, and above that the unpacked size.

export const COMPRESSIONS = ["lz77", "rle"] as const;
export type Compression = (typeof COMPRESSIONS)[number];

const WINDOW = 4096;
const SHORTEST_MATCH = 3;
const LONGEST_MATCH = 18;
/** The BIOS writes VRAM in halfwords, so the byte just before the current one may not be there yet. */
const NEAREST_MATCH = 2;
/** Bounds the search in data that repeats a lot without ever matching in full. */
const MAX_CANDIDATES = 256;

export function compress(data: Uint8Array, compression: Compression): Uint8Array {
  const body = compression === "lz77" ? lz77(data) : runLengths(data);
  const stream = Buffer.alloc(4 + ((body.length + 3) & ~3));
  stream.writeUInt32LE((compression === "lz77" ? 0x10 : 0x30) + data.length * 256);
  stream.set(body, 4);
  return stream;
}

function lz77(data: Uint8Array): number[] {
  const { lengths, distances } = longestMatches(data);
  // Working back from the end finds the cheapest parse: a literal costs 9 bits and a match 17.
  const bits = new Uint32Array(data.length + 1);
  for (let at = data.length - 1; at >= 0; at--) {
    const longest = lengths[at];
    bits[at] = bits[at + 1] + 9;
    lengths[at] = 1;
    for (let length = SHORTEST_MATCH; length <= longest; length++) {
      if (bits[at + length] + 17 > bits[at]) continue;
      bits[at] = bits[at + length] + 17;
      lengths[at] = length;
    }
  }
  const output: number[] = [];
  for (let at = 0, item = 0, flags = 0; at < data.length; at += lengths[at], item++) {
    if (item % 8 === 0) flags = output.push(0) - 1;
    if (lengths[at] === 1) output.push(data[at]);
    else {
      output[flags] |= 0x80 >> (item % 8);
      output.push(((lengths[at] - SHORTEST_MATCH) << 4) | ((distances[at] - 1) >> 8), (distances[at] - 1) & 0xff);
    }
  }
  return output;
}

function longestMatches(data: Uint8Array): { lengths: Uint8Array; distances: Uint16Array } {
  const lengths = new Uint8Array(data.length);
  const distances = new Uint16Array(data.length);
  const latest = new Map<number, number>();
  const earlier = new Int32Array(data.length);
  for (let at = 0; at + SHORTEST_MATCH <= data.length; at++) {
    const prefix = data[at] | (data[at + 1] << 8) | (data[at + 2] << 16);
    earlier[at] = latest.get(prefix) ?? -WINDOW - 1;
    latest.set(prefix, at);
    const limit = Math.min(LONGEST_MATCH, data.length - at);
    let from = earlier[at];
    for (let tries = 0; at - from <= WINDOW && tries < MAX_CANDIDATES && lengths[at] < limit; tries++) {
      let length = 0;
      while (length < limit && data[from + length] === data[at + length]) length++;
      if (length > lengths[at] && at - from >= NEAREST_MATCH) {
        lengths[at] = length;
        distances[at] = at - from;
      }
      from = earlier[from];
    }
  }
  return { lengths, distances };
}

function runLengths(data: Uint8Array): number[] {
  const output: number[] = [];
  let literalHeader = -1;
  for (let at = 0; at < data.length;) {
    let run = 1;
    while (run < 130 && data[at + run] === data[at]) run++;
    if (run >= 3) {
      output.push(0x80 | (run - 3), data[at]);
      literalHeader = -1;
      at += run;
    } else {
      if (literalHeader < 0 || output[literalHeader] === 127) literalHeader = output.push(0) - 1;
      else output[literalHeader]++;
      output.push(data[at++]);
    }
  }
  return output;
}
