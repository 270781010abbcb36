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

export function readWav(file: AssetFile): Recording {
  const { bytes } = file;
  if (bytes.toString("latin1", 0, 4) !== "RIFF" || bytes.toString("latin1", 8, 12) !== "WAVE") {
    file.fail("this is not a WAV file", EXPORT_AGAIN);
  }
  return file.decode("WAV", () => {
    const chunks = chunksOf(bytes);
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
    return { samples, rate, loop: loopOf(chunks.get("smpl"), samples.length) };
  });
}

function chunksOf(bytes: Buffer): Map<string, Buffer> {
  const chunks = new Map<string, Buffer>();
  for (let at = 12; at + 8 <= bytes.length;) {
    const [name, size] = [bytes.toString("latin1", at, at + 4), bytes.readUInt32LE(at + 4)];
    const body = bytes.subarray(at + 8, at + 8 + size);
    if (name === "data" && body.length < size && size < UNKNOWN_SIZE) throw new Error("it ends too soon");
    if (["fmt ", "data", "smpl"].includes(name) && !chunks.has(name)) chunks.set(name, body);
    at += 8 + size + (size % 2);
  }
  return chunks;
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

function loopOf(sampler: Buffer | undefined, length: number): Recording["loop"] {
  if (!sampler || sampler.readUInt32LE(28) === 0) return undefined;
  // The end is the last sample played, though some editors write the one after it.
  const [start, end] = [sampler.readUInt32LE(44), Math.min(sampler.readUInt32LE(48) + 1, length)];
  if (start >= end) throw new Error(`its loop starts at sample ${start}, after it ends`);
  return { start, end };
}
