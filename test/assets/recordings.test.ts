// The files in recordings/ hold a quarter of a second of 440 Hz on the left and 660 Hz on the right, at a level of 0.8
// and 22,050 samples a second, as oggenc, lame and flac encode it.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { sine, wavFile } from "../support/wav.ts";
import { include, includeError } from "./include.ts";

const fileOf = (name) => readFileSync(join(import.meta.dirname, "recordings", name));
const chord = wavFile(0.25, (time, side) => sine(side ? 660 : 440, 0.8)(time), { channels: 2, rate: 22050 });
const plain = include("includeSound", { "chord.wav": chord });

describe.each([
  ["chord.flac", "FLAC", 1],
  ["chord.ogg", "Ogg Vorbis", 16],
  ["chord.mp3", "MP3", 8],
])("%s", (name, codec, tolerance) => {
  it("gives the samples of the WAV file that it was made from, whatever it is named", () => {
    const { samples, length } = include("includeSound", { "sound.wav": fileOf(name) });
    expect(Math.abs(length - plain.length)).toBeLessThan(3);
    const errors = [...samples.subarray(100, 2000)].map((level, index) => Math.abs(level - plain.samples[100 + index]));
    expect(Math.max(...errors)).toBeLessThanOrEqual(tolerance);
  });

  it("is refused if it has been cut short", () => {
    const bytes = fileOf(name);
    expect(includeError("includeSound", { [name]: bytes.subarray(0, bytes.length * 0.8) })).toContain(
      `${name}: this ${codec} file is damaged`,
    );
  });
});

it("takes a loop from the comments of an Ogg file", () => {
  expect(include("includeSound", { "a.ogg": fileOf("chord.ogg") })).toMatchObject({ loopStart: 1815, loopEnd: 3630 });
});

it("refuses an Ogg file with a spoilt page, or of another codec", () => {
  const bytes = fileOf("chord.ogg");
  bytes[bytes.length - 20] ^= 1;
  expect(includeError("includeSound", { "a.ogg": bytes })).toMatch(/damaged \(its page \d is spoilt/);
  bytes.write("OpusHead", 28);
  expect(includeError("includeSound", { "a.ogg": bytes })).toContain("holds Opus, not Vorbis");
});

it("compresses a sound to half its size", () => {
  const { samples, length } = include("includeSound", { "chord.wav": chord }, { compress: true });
  expect(length).toBe(plain.length);
  expect(samples.length).toBeLessThan(length / 2 + 16);
});

it("refuses an MP3 file in the free format", () => {
  const bytes = fileOf("chord.mp3");
  bytes[bytes.indexOf("fff3", "hex") + 2] &= 15;
  expect(includeError("includeSound", { "free.mp3": bytes })).toMatch(/free format[^]*standard bit rate/);
});
