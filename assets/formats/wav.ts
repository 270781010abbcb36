// WAV files of integer, floating-point, A-law or µ-law samples.
import type { AssetFile } from "../file.ts";

export interface Recording {
  /** The mean of the channels, from -1 to 1. */
  samples: Float32Array;
  rate: number;
  /** The first loop of the sampler chunk; `end` is past its last sample. */
  loop?: { start: number; end: number };
}

type SampleReader = (bytes: Buffer, at: number) => number;

const Encoding = { integer: 1, float: 3, aLaw: 6, muLaw: 7, extensible: 0xfffe } as const;
const [LOWEST_RATE, HIGHEST_RATE] = [1000, 768_000];
const EXPORT_AGAIN = "Export it as an uncompressed (PCM) WAV file.";

/** What recorders write when they cannot go back to fill in the size. */
const UNKNOWN_SIZE = 0x7fff0000;
/** The bytes of a tag or padding that may follow the last chunk. */
const MAX_TRAILER = 512;
/** In seconds: about one of the mixer's samples. */
const SHORTEST_LOOP = 1 / 18000;

export function readWav(file: AssetFile): Recording {
  const { bytes } = file;
  if (bytes.toString("latin1", 0, 4) !== "RIFF" || bytes.toString("latin1", 8, 12) !== "WAVE") {
    file.fail("this is not a WAV file", EXPORT_AGAIN);
  }
  return file.decode("WAV", () => {
    const chunks = chunksOf(file);
    const [format, data] = [chunks.get("fmt "), chunks.get("data")];
    if (!format || !data) throw new Error(`it has no ${format ? "samples" : "format"}`);
    const [channels, rate, frameSize] = [format.readUInt16LE(2), format.readUInt32LE(4), format.readUInt16LE(12)];
    const encoding = format.readUInt16LE(format.readUInt16LE(0) === Encoding.extensible ? 24 : 0);
    const size = frameSize / channels;
    const read =
      readerFor(encoding, size) ?? file.fail(`its encoding, number ${encoding}, cannot be read`, EXPORT_AGAIN);
    if (rate < LOWEST_RATE || rate > HIGHEST_RATE) throw new Error(`it claims ${rate} samples a second`);

    const samples = new Float32Array(Math.floor(data.length / frameSize));
    if (samples.length === 0) file.fail("it holds no sound");
    for (let index = 0; index < samples.length; index++) {
      let sum = 0;
      for (let channel = 0; channel < channels; channel++) sum += read(data, index * frameSize + channel * size);
      if (!Number.isFinite(sum)) throw new Error(`sample ${index} is not a number`);
      samples[index] = Math.max(-1, Math.min(1, sum / channels));
    }
    return { samples, rate, loop: loopOf(file, chunks.get("smpl"), samples.length, rate) };
  });
}

function chunksOf(file: AssetFile): Map<string, Buffer> {
  const { bytes } = file;
  const chunks = new Map<string, Buffer>();
  for (let at = 12; at + 8 <= bytes.length;) {
    const name = bytes.toString("latin1", at, at + 4);
    const size = name === "data" ? dataSize(file, at + 8) : bytes.readUInt32LE(at + 4);
    const body = bytes.subarray(at + 8, at + 8 + size);
    if (["fmt ", "data", "smpl"].includes(name) && !chunks.has(name)) chunks.set(name, body);
    at += 8 + size;
    // Not every writer pads a chunk of odd size.
    if (size % 2 === 1 && !isChunkAt(bytes, at)) at++;
  }
  return chunks;
}

/** The size of the samples from `start` on, judged by the file where its header cannot be right. */
function dataSize(file: AssetFile, start: number): number {
  const { bytes } = file;
  const [stated, rest] = [bytes.readUInt32LE(start - 4), bytes.length - start];
  if (stated >= UNKNOWN_SIZE || (stated === 0 && !isChunkAt(bytes, start))) return rest;
  const remedy = "If it sounds cut short, export it again.";
  const end = start + stated;
  if (stated > rest) file.warn(`its header promises ${stated} bytes of sound, and it has ${rest}`, remedy);
  else if (rest - stated > MAX_TRAILER && !isChunkAt(bytes, end) && !isChunkAt(bytes, end + 1)) {
    file.warn(`the ${rest - stated} bytes after the sound that its header promises are ignored`, remedy);
  }
  return Math.min(stated, rest);
}

function isChunkAt(bytes: Buffer, at: number): boolean {
  if (at + 8 > bytes.length || !/^\w[\w ]{3}$/.test(bytes.toString("latin1", at, at + 4))) return false;
  return at + 8 + bytes.readUInt32LE(at + 4) <= bytes.length;
}

function readerFor(encoding: number, size: number): SampleReader | undefined {
  if (encoding === Encoding.integer && size === 1) return (bytes, at) => bytes[at] / 128 - 1;
  if (encoding === Encoding.integer && [2, 3, 4].includes(size)) {
    const scale = 2 ** (8 * size - 1);
    return (bytes, at) => bytes.readIntLE(at, size) / scale;
  }
  if (encoding === Encoding.float && size === 4) return (bytes, at) => bytes.readFloatLE(at);
  if (encoding === Encoding.float && size === 8) return (bytes, at) => bytes.readDoubleLE(at);
  if (encoding === Encoding.aLaw && size === 1) return (bytes, at) => aLaw(bytes[at] ^ 0x55);
  if (encoding === Encoding.muLaw && size === 1) return (bytes, at) => muLaw(bytes[at] ^ 0xff);
  return undefined;
}

// Both laws of G.711 hold a sign, three bits of exponent and four of mantissa.
function aLaw(byte: number): number {
  const [exponent, mantissa] = [(byte >> 4) & 7, 2 * (byte & 15) + 1];
  return (exponent === 0 ? mantissa : (mantissa + 32) << (exponent - 1)) / (byte & 0x80 ? 4096 : -4096);
}

function muLaw(byte: number): number {
  return (((2 * (byte & 15) + 33) << ((byte >> 4) & 7)) - 33) / (byte & 0x80 ? -8192 : 8192);
}

function loopOf(file: AssetFile, sampler: Buffer | undefined, length: number, rate: number): Recording["loop"] {
  const count = sampler?.readUInt32LE(28) ?? 0;
  if (!sampler || count === 0) return undefined;
  const [kind, start, last] = [40, 44, 48].map((offset) => sampler.readUInt32LE(offset));
  // Editors leave such a marker in a sound that has no loop.
  if (start === last) return undefined;
  // The end is the last sample played, though some editors write the one after it.
  const end = Math.min(last + 1, length);
  if (start >= end) throw new Error(`its loop starts at sample ${start}, after it ends`);
  if ((end - start) / rate < SHORTEST_LOOP) {
    file.warn(`its loop of ${end - start} samples is too short to play, and is ignored`, "Lengthen or remove it.");
    return undefined;
  }
  if (count > 1) file.warn(`it has ${count} loops, and only the first is played`, "Remove the others.");
  if (kind !== 0) file.warn("its loop is played forwards only", "Write its backward part out as samples.");
  return { start, end };
}
