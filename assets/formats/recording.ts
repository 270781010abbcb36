// Recordings of any kind that is read. Ogg Vorbis, MP3 and FLAC go through decoders from npm.
import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import type { AssetFile } from "../file.ts";
import { readWav, type Recording } from "./wav.ts";

/** Three quarters of an hour at 48,000 a second. */
const MAX_SAMPLES = 1 << 27;
const EXPORT_AGAIN = "Export it as WAV (PCM), Ogg Vorbis, MP3 or FLAC. For a tracker module, use `includeMusic`.";

const DECODERS = {
  "Ogg Vorbis": ["@wasm-audio-decoders/ogg-vorbis", "OggVorbisDecoder"],
  FLAC: ["@wasm-audio-decoders/flac", "FLACDecoder"],
  MP3: ["mpg123-decoder", "MPEGDecoder"],
} as const;

type Codec = keyof typeof DECODERS;

/**
 * The decoders start asynchronously and a build is synchronous, so each runs in a process of its own. This reads the
 * file from its input, writes the mean of the channels to its output as floats, and writes a `Report` to stream 3.
 */
const DECODE = `
  import { readFileSync, writeFileSync } from "node:fs";
  const [library, name, limit] = process.argv.slice(1);
  const decoder = new (await import(library))[name]();
  await decoder.ready;
  const [bytes, report] = [readFileSync(0), { rates: [], errors: [] }];
  let count = 0;
  function keep({ channelData, samplesDecoded, sampleRate, errors }) {
    report.errors.push(...errors.slice(0, 1).map((error) => error.message));
    if (samplesDecoded === 0) return;
    if (!report.rates.includes(sampleRate)) report.rates.push(sampleRate);
    const mean = new Float32Array(samplesDecoded);
    for (const side of channelData) for (let at = 0; at < samplesDecoded; at++) mean[at] += side[at] / channelData.length;
    process.stdout.write(new Uint8Array(mean.buffer));
    count += samplesDecoded;
  }
  for (let at = 0; at < bytes.length && count <= limit; at += 1 << 14) {
    keep(await decoder.decode(bytes.subarray(at, at + (1 << 14))));
  }
  if (decoder.flush) keep(await decoder.flush());
  writeFileSync(3, JSON.stringify(report));`;

interface Report {
  rates: number[];
  errors: string[];
}

/** Goes by a file's contents, whatever its name. */
export function readRecording(file: AssetFile): Recording {
  if (file.bytes.toString("latin1", 0, 4) === "RIFF") return readWav(file);
  const bytes = withoutTags(file.bytes);
  const codec = codecOf(file, bytes);
  return file.decode(codec, () => {
    if (bytes.toString("latin1", 0, 4) === "OggS") checkPages(bytes);
    const { samples, rate } = decode(file, codec, bytes);
    if (codec === "MP3" ? bytes.length < promisedBytes(bytes) : samples.length < promisedSamples(bytes)) {
      throw new Error("some of its sound is missing");
    }
    return { samples, rate, loop: codec === "MP3" ? undefined : taggedLoop(file, bytes, samples.length) };
  });
}

/** A FLAC file starts with its length, or with 0 if the encoder could not tell. */
const promisedSamples = (bytes: Buffer) => (bytes.toString("latin1", 0, 4) === "fLaC" ? bytes.readUInt32BE(22) : 0);

/** Most encoders put the size of an MP3 file in its first frame, after flags and perhaps a count of frames. */
function promisedBytes(bytes: Buffer): number {
  const at = bytes.toString("latin1", 0, 48).search(/Xing|Info/);
  const flags = at < 0 ? 0 : bytes.readUInt32BE(at + 4);
  // Some count their tags too.
  return flags & 2 ? 0.9 * bytes.readUInt32BE(at + (flags & 1 ? 12 : 8)) : 0;
}

/** ID3 tags, which may hold pictures, stand before the sound, and the oldest kind after it. */
function withoutTags(bytes: Buffer): Buffer {
  while (bytes.length >= 10 && bytes.toString("latin1", 0, 3) === "ID3") {
    const size = bytes.subarray(6, 10).reduce((sum, byte) => 128 * sum + (byte & 127), 0);
    bytes = bytes.subarray(10 + size + (bytes[5] & 16 ? 10 : 0));
  }
  const padding = bytes.findIndex((byte) => byte !== 0);
  bytes = bytes.subarray(Math.max(padding, 0));
  return bytes.length > 128 && bytes.subarray(-128).toString("latin1", 0, 3) === "TAG"
    ? bytes.subarray(0, -128)
    : bytes;
}

function codecOf(file: AssetFile, bytes: Buffer): Codec {
  const start = bytes.toString("latin1", 0, 64);
  if (start.startsWith("fLaC")) return "FLAC";
  if (start.startsWith("OggS")) {
    if (start.includes("vorbis")) return "Ogg Vorbis";
    if (start.includes("FLAC")) return "FLAC";
    file.fail(`this Ogg file holds ${start.includes("OpusHead") ? "Opus, not" : "no"} Vorbis sound`, EXPORT_AGAIN);
  }
  // Eleven set bits start a frame. AAC has them too, but with a layer of 0.
  if (bytes[0] !== 255 || bytes[1] < 0xe0 || !(bytes[1] & 6))
    file.fail("this is not a WAV, Ogg Vorbis, MP3 or FLAC file", EXPORT_AGAIN);
  // The decoder loses its place among frames that do not state their bit rate.
  if (bytes[2] >> 4 === 0) file.fail("this MP3 file is in the free format", "Export it at a standard bit rate.");
  return "MP3";
}

/** The decoder skips what it cannot read without a word, so the pages are counted here. */
function checkPages(bytes: Buffer): void {
  for (let at = 0, page = 0; ; page++) {
    if (at + 27 > bytes.length) throw new Error("it ends too soon");
    if (bytes.toString("latin1", at, at + 4) !== "OggS" || bytes.readUInt32LE(at + 18) !== page) {
      throw new Error(`its page ${page} is missing`);
    }
    const sizes = bytes.subarray(at + 27, at + 27 + bytes[at + 26]);
    const end = sizes.reduce((sum, size) => sum + size, at + 27 + sizes.length);
    if (end > bytes.length) throw new Error("it ends too soon");
    if (checksumOf(bytes.subarray(at, end)) !== bytes.readInt32LE(at + 22))
      throw new Error(`its page ${page} is spoilt`);
    if (bytes[at + 5] & 4) return;
    at = end;
  }
}

const CHECKSUMS = Int32Array.from({ length: 256 }, (_, byte) => {
  let sum = byte << 24;
  for (let bit = 0; bit < 8; bit++) sum = (sum << 1) ^ (sum < 0 ? 0x04c11db7 : 0);
  return sum;
});

/** A page's own checksum counts as zero. */
const checksumOf = (page: Buffer): number =>
  page.reduce((sum, byte, at) => (sum << 8) ^ CHECKSUMS[(sum >>> 24) ^ (at >= 22 && at < 26 ? 0 : byte)], 0);

function decode(file: AssetFile, codec: Codec, input: Buffer): Recording {
  const [library, name] = DECODERS[codec];
  const address = pathToFileURL(createRequire(import.meta.url).resolve(library)).href;
  const { output, status, error } = spawnSync(
    process.execPath,
    ["--input-type=module", "--eval", DECODE, address, name, String(MAX_SAMPLES)],
    { input, stdio: ["pipe", "pipe", "ignore", "pipe"], maxBuffer: 4 * MAX_SAMPLES },
  );
  if ((error as NodeJS.ErrnoException | undefined)?.code === "ENOBUFS") {
    file.fail(`it has more than ${MAX_SAMPLES} samples`, "Shorten it.");
  }
  if (status !== 0) throw new Error("the decoder gave up");
  const { rates, errors } = JSON.parse(String(output[3])) as Report;
  if (errors.length > 0) throw new Error(errors[0]);
  if (rates.length === 0) file.fail("it holds no sound");
  if (rates.length > 1) file.fail("its rate changes part of the way through", EXPORT_AGAIN);
  const samples = new Float32Array(new Uint8Array(output[1]!).buffer);
  samples.forEach((sample, index) => (samples[index] = Math.max(-1, Math.min(sample || 0, 1))));
  return { samples, rate: rates[0] };
}

/** The comments LOOPSTART, and LOOPLENGTH or LOOPEND, in samples, as game music commonly has them. */
function taggedLoop(file: AssetFile, bytes: Buffer, length: number): Recording["loop"] {
  const head = bytes.toString("latin1", 0, 1 << 20);
  const tag = (name: string) => {
    const at = head.search(new RegExp(`LOOP_?${name}=\\d`, "i"));
    // Each comment follows its length.
    return at < 4 ? undefined : Number(head.slice(at, at + bytes.readUInt32LE(at - 4)).split("=")[1]);
  };
  const [start, loopLength] = [tag("START"), tag("LENGTH")];
  if (start === undefined) return undefined;
  const end = Math.min(loopLength === undefined ? (tag("END") ?? length) : start + loopLength, length);
  if (Number.isInteger(start) && Number.isInteger(end) && end - start >= 8) return { start, end };
  file.warn("its LOOPSTART comment marks no part of it, so all of it will loop", "Give the loop in whole samples.");
  return undefined;
}
