import { expect, it } from "vitest";
import { includeSound } from "../../assets/include/sound.ts";
import { InputError } from "../../support/diagnostic.ts";
import { temporaryFolder } from "../support/folders.ts";
import { sine, wavFile } from "../support/wav.ts";

const convert = (bytes, options = {}, onWarning = undefined) =>
  includeSound({ arguments: ["a.wav", options], folder: temporaryFolder({ "a.wav": bytes }), onInput() {}, onWarning });

function patched(bytes, offset, ...values) {
  const copy = Buffer.from(bytes);
  copy.set(values, offset);
  return copy;
}

it.each([
  { rate: 8000, bits: 8 },
  { rate: 11025 },
  { rate: 22050, channels: 2 },
  { rate: 48000, bits: 24, channels: 6, extensible: true },
  { rate: 96000, bits: 32 },
  { rate: 44100, bits: 32, float: true, extensible: true },
  { rate: 192000, bits: 64, float: true },
])("makes the same samples from %j", (options) => {
  // The second channel's extra part cancels the first's.
  const extra = (channel) => (options.channels ? (channel % 2 ? 0.1 : -0.1) : 0);
  const { samples, length, step } = convert(
    wavFile(0.2, (time, channel) => sine(500, 0.8)(time) + extra(channel), options),
  );
  expect([length, step, samples[length]]).toEqual([3631, 0x10000, 128]);
  const errors = [...samples.subarray(0, length - 10)].map(
    (byte, at) => byte - 128 - 128 * sine(100, 0.8)(at / length),
  );
  expect(Math.max(...errors.map(Math.abs))).toBeLessThan(2);
});

it("filters out what the mixer's rate cannot hold", () => {
  const { samples } = convert(wavFile(0.1, sine(15000)));
  expect(new Set(samples.subarray(20, -20))).toEqual(new Set([128]));
});

it.each([
  // G.711's loudest codes, one of half that level, and its quietest.
  ["A-law", 6, [0xaa, 0x2a, 0xba, 0xd5], [254, 2, 191, 128]],
  ["µ-law", 7, [0x80, 0x00, 0x90, 0xff], [253, 3, 190, 128]],
])("reads %s", (_, encoding, codes, levels) => {
  const files = codes.map((code) =>
    patched(
      wavFile(0.01, () => 0, { bits: 8 }),
      20,
      encoding,
    ).fill(code, 56),
  );
  expect(files.map((file) => convert(file).samples[50])).toEqual(levels);
});

const good = wavFile(0.01, sine(440), { loop: [10, 20] });

const plain = wavFile(0.25, sine(440), { rate: 48000 });

it.each([
  ["an empty loop marker", wavFile(0.25, sine(440), { rate: 48000, loop: [0, 0] }), []],
  ["a loop too short to play", wavFile(0.25, sine(440), { rate: 48000, loop: [7, 8] }), [/too short/]],
  ["a size of zero", patched(plain, 52, 0, 0), []],
  ["an unknown size", patched(plain, 52, 255, 255, 255, 255), []],
  ["a size that is too large", patched(plain, 54, 1), [/promises 89536 bytes of sound, and it has 24000/]],
  ["a chunk that is not padded", Buffer.concat([plain.subarray(0, 47), plain.subarray(48)]), []],
])("reads the same sound from a file with %s", (_, bytes, expected) => {
  const warnings = [];
  expect(convert(bytes, {}, (message) => warnings.push(message))).toEqual(convert(plain));
  expect(warnings).toEqual(expected.map((pattern) => expect.stringMatching(pattern)));
});

it.each([
  [patched(plain, 53, 1), /the 23552 bytes after the sound/],
  [patched(good, good.length - 20, 1), /forwards only/],
  [patched(good, good.length - 32, 2), /2 loops/],
])("warns of what it leaves out: %#", (bytes, message) => {
  const warnings = [];
  convert(bytes, {}, (text) => warnings.push(text));
  expect(warnings).toEqual([expect.stringMatching(message)]);
});

it.each([
  [Buffer.from("FORM and so on"), /a\.wav: this is not a WAV, Ogg Vorbis, MP3 or FLAC file\n.*PCM/],
  [good.subarray(0, 36), /it has no samples/],
  [patched(good, 20, 0x55), /encoding, number 85/],
  [patched(good, 22, 0), /cannot be read/],
  [patched(good, 24, 0, 0), /claims 0 samples a second/],
  [wavFile(0, sine(440)), /holds no sound/],
  [wavFile(0.01, () => NaN, { float: true, bits: 32 }), /sample 0 is not a number/],
  [wavFile(0.01, sine(440), { loop: [900, 950] }), /loop starts at sample 900/],
])("refuses a bad file: %#", (bytes, message) => {
  expect(() => convert(bytes)).toThrow(message);
});

it("converts or refuses a file with any one byte of its headers damaged", () => {
  const offsets = [...good.keys()].filter((offset) => offset < 56 || offset >= good.length - 68);
  const outcomes = offsets.flatMap((offset) =>
    [0, 0xff].map((value) => {
      try {
        return convert(patched(good, offset, value)).length > 0 ? "converted" : "empty";
      } catch (error) {
        return error instanceof InputError ? "refused" : error;
      }
    }),
  );
  expect(new Set(outcomes)).toEqual(new Set(["converted", "refused"]));
});
