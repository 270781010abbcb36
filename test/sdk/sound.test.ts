// Judged by what the emulated console sends to its speaker.
import { beforeAll, describe, expect, it } from "vitest";
import { buildSource } from "../support/build.ts";
import { emulator, runRom } from "../support/run.ts";
import { sine, wavFile } from "../support/wav.ts";

const FRAME_SECONDS = 280896 / 2 ** 24;

const SCENES = {
  once: "tone.play();",
  loop: "tone.loop();",
  higher: "tone.loop(100, 0, semitones(7));",
  lower: "tone.loop().setPitch(0.5);",
  rough: "rough.loop();",
  cycle: "cycle.loop();",
  marked: "marked.loop();",
  left: "tone.loop(100, -100);",
  halfRight: "const voice = tone.loop(); voice.setVolume(50); voice.setPan(50);",
  chord: "for (let n = 0; n < 8; n++) tone.loop(12, 0, fixed(n + 2).div(2));",
  loud: "for (let n = 0; n < 8; n++) tone.loop(100, 50);",
  late: `tone.loop();
    while (true) {
      while (VCOUNT.read() != 159) {}
      interrupts.critical((): void => { while (VCOUNT.read() != 160 + lateness) {} });
      lateness = (lateness + 4) % 9;
    }`,
  compressed: "packed.loop();",
  compressedHigher: "packed.loop(100, 0, semitones(7));",
  compressedMarked: "packedMarked.loop();",
  compressedOnce: "packed.play();",
  slowMixer: "setMixingRate(10512); tone.loop();",
  fastMixer: "tone.loop(); bios.vblankIntrWait(); bios.vblankIntrWait(); setMixingRate(31536);",
  bright: "setMixingRate(31536); bright.loop();",
  paused: `const voice = marked.play();
    for (let frame = 0; frame < 3; frame++) bios.vblankIntrWait();
    voice.pause();
    for (let frame = 0; frame < 20; frame++) bios.vblankIntrWait();
    console.log(voice.isPlaying, voice.isPaused);
    voice.resume();
    console.log(voice.isPlaying, voice.isPaused);`,
  heldOff: `tone.loop(25);
    for (let frames = 1; ; frames = 3 - frames) {
      for (let frame = 0; frame < 5; frame++) bios.vblankIntrWait();
      interrupts.critical((): void => {
        for (let passed = 0; passed < frames; passed++) { while (VCOUNT.read() != 155) {} while (VCOUNT.read() != 165) {} }
        while (VCOUNT.read() != 150) {}
      });
    }`,
  handles: `const music = tone.loop();
    const first = tone.play();
    const second = tone.play();
    for (let n = 0; n < 6; n++) tone.play(0);
    first.stop();
    console.log(music.isPlaying, first.isPlaying, second.isPlaying);
    music.stop();
    for (let frame = 0; frame < 33; frame++) bios.vblankIntrWait();
    console.log(music.isPlaying, second.isPlaying);
    const last = tone.loop();
    stopSounds();
    console.log(last.isPlaying);`,
  square1: "square1.play(Note.A4, 0);",
  square2: "square2.pan = 1; square2.play(Note.C2, 0);",
  high: "square1.play(Note.B7, 0);",
  wave: "wave.play(Note.E3, 0);",
  shaped: "wave.setShape(new Array<i32>(32).fill(15).fill(0, 8, 16).fill(0, 24)); wave.play(Note.A3, 0);",
  metallic: "noise.metallic = true; noise.play(Note.C4, 0);",
  short: "square1.play(Note.A4, 10); square2.play(Note.A4, 10); wave.play(Note.A4, 10); noise.play(Note.A4, 10);",
  fade: "square2.volume = 100; square2.fade = 1; square2.play(Note.A4, 0);",
  slide: "square1.slide = -7; square1.play(Note.A5, 0);",
  tune: "square2.loopTune([Note.C5, Note.Hold, Note.Rest, Note.G5], 10);",
  both: "square1.pan = 1; square1.play(Note.E5, 0); tone.loop(100, -100);",
};

let rom;

beforeAll(async () => {
  const { image } = await buildSource({
    "main.ts": `import { bios, fixed, includeSound, interrupts, noise, Note, semitones, setMixingRate, square1,
        square2, stopSounds, VCOUNT, wave } from "gbats";
      const tone = includeSound("./tone.wav");
      const rough = includeSound("./tone.wav", { rate: 8000 });
      const cycle = includeSound("./cycle.wav");
      const marked = includeSound("./marked.wav");
      const packed = includeSound("./tone.wav", { compress: true });
      const packedMarked = includeSound("./marked.wav", { compress: true });
      const bright = includeSound("./bright.wav", { rate: 31536 });
      let lateness = 5;
      function chosen(): i32 { "use iwram"; "use noinline"; return load<u8>(0x0e000000); }
      export function main(): void {
        const scene = chosen();
        ${Object.values(SCENES)
          .map((code, index) => `if (scene == ${index}) { ${code} }`)
          .join("\n")}
      }`,
    "tone.wav": wavFile(0.5, sine(440)),
    "bright.wav": wavFile(0.1, sine(12000)),
    "cycle.wav": wavFile(1 / 441, sine(441)),
    "marked.wav": wavFile(0.3, (time) => sine(time < 0.1 || time >= 0.2 ? 1000 : 300)(time), { loop: [4410, 8819] }),
  });
  rom = image.rom;
});

/** Both sides of a scene, as shares of the full range. */
function record(scene, frames = 40, skip = 6) {
  runRom(rom, { frames: skip, strict: true, save: new Uint8Array(0x8000).fill(Object.keys(SCENES).indexOf(scene)) });
  const both = emulator.recordAudio(() => emulator.run({ frames }));
  expect(emulator.faults).toEqual([]);
  const side = (first) => Array.from({ length: both.length / 2 }, (_, index) => both[2 * index + first] / FULL_SCALE);
  return { left: side(0), right: side(1) };
}

/** What mGBA gives for a sample of -128. */
const FULL_SCALE = 24576;

const during = (samples, from, to) =>
  samples.slice(...[from, to].map((frame) => frame * FRAME_SECONDS * emulator.sampleRate));
const height = (samples) => (samples.reduce((a, b) => Math.max(a, b)) - samples.reduce((a, b) => Math.min(a, b))) / 2;

function frequency(samples) {
  const middle = samples.reduce((a, b) => Math.min(a, b)) + height(samples);
  const rises = samples.flatMap((sample, index) => (sample >= middle && samples[index - 1] < middle ? index : []));
  return ((rises.length - 1) * emulator.sampleRate) / (rises.at(-1) - rises[0]);
}

/** The level of one frequency, and the furthest that any sample is from that sine alone. */
function fit(samples, hertz) {
  const angle = (index) => (2 * Math.PI * hertz * index) / emulator.sampleRate;
  const [a, b] = [Math.sin, Math.cos].map(
    (wave) => (2 * samples.reduce((sum, sample, index) => sum + sample * wave(angle(index)), 0)) / samples.length,
  );
  const errors = samples.map((sample, index) =>
    Math.abs(sample - a * Math.sin(angle(index)) - b * Math.cos(angle(index))),
  );
  // The mixer's clock and mGBA's come round together every 231 of mGBA's samples. Where they tick within a few cycles,
  // it records the older value once more, so two places are left out. Buffers end at eight different places.
  const worstAt = Array.from({ length: 231 }, () => 0);
  errors.forEach((error, index) => (worstAt[index % 231] = Math.max(worstAt[index % 231], error)));
  return { level: Math.hypot(a, b), worst: worstAt.sort((x, y) => y - x)[2] };
}

const cents = (samples, hertz) => Math.abs(1200 * Math.log2(frequency(samples) / hertz));

describe("the mixer", () => {
  it.each([
    ["loop", 440],
    ["higher", 659.26],
    ["lower", 220],
    ["rough", 440],
    ["cycle", 441],
    ["marked", 300],
    ["compressedHigher", 659.26],
    ["compressedMarked", 300],
    ["slowMixer", 440],
    ["fastMixer", 440],
  ])("plays %s at %d Hz", (scene, hertz) => expect(cents(record(scene, 40, 12).left, hertz)).toBeLessThan(2));

  // Holding a sample for its 55 µs strays from this sine by up to 0.07, and each sample lost or repeated by 0.14 more.
  it.each(["loop", "late", "compressed"])("makes no click at the ends of buffers or loops: %s", (scene) => {
    const { left, right } = record(scene, 70);
    // The loop's 220 waves take 9,078 samples of 924 cycles.
    const { level, worst } = fit(left, (220 * 2 ** 24) / (9078 * 924));
    expect(level).toBeCloseTo(0.9, 1);
    expect(worst).toBeLessThan(0.1);
    expect(right).toEqual(left);
  });

  it.each(["once", "compressedOnce"])("plays a sound whole and once, from silence to silence: %s", (scene) => {
    const { left } = record(scene, 45, 1);
    const [first, last] = [left.findIndex(Boolean), left.findLastIndex(Boolean)];
    expect((last - first) / emulator.sampleRate).toBeCloseTo(0.5, 3);
    expect(fit(left.slice(first, last), 440).worst).toBeLessThan(0.12);
  });

  it("plays at a higher rate what the usual one cannot hold", () => {
    expect(fit(record("bright", 3).left.slice(0, 300), 12000).level).toBeGreaterThan(0.5);
  });

  it("holds a paused sound, and loses none of it", () => {
    const { left } = record("paused", 50, 1);
    expect(emulator.log.map((line) => line.text)).toEqual(["true true", "true false"]);
    expect(height(during(left, 8, 20))).toBe(0);
    const heard = left.filter((_, index) => left.slice(index, index + 4).some(Boolean));
    expect(heard.length / emulator.sampleRate).toBeCloseTo(0.3, 2);
  });

  it("plays silence, and no other memory, while interrupts are held off for frames", () => {
    const { left, right } = record("heldOff", 60);
    expect(height(left)).toBeCloseTo(0.9 / 4, 1);
    expect(height(right)).toBe(height(left));
    expect(left.filter((sample) => sample === 0).length).toBeGreaterThan(left.length / 10);
  });

  it("sets volume and pan", () => {
    const heights = (scene) =>
      Object.values(record(scene, 6)).map((side) => Math.round((100 * height(side)) / 0.9 / 5) * 5);
    expect(heights("left")).toEqual([100, 0]);
    expect(heights("halfRight")).toEqual([25, 50]);
  });

  it("plays eight voices at once", () => {
    const { left } = record("chord", 30);
    for (let voice = 0; voice < 8; voice++) expect(fit(left, 220 * (voice + 2)).level).toBeCloseTo(0.9 / 8, 1);
  });

  it("clips a sum that is too loud, and does not wrap round", () => {
    for (const side of Object.values(record("loud", 20))) {
      expect(cents(side, 440)).toBeLessThan(2);
      expect(height(side)).toBeCloseTo(1, 1);
    }
  });

  it("gives a ninth sound the voice of the oldest that does not loop", () => {
    const { left } = record("handles", 5, 42);
    expect(emulator.log.map((line) => line.text)).toEqual(["true false true", "false false", "false"]);
    expect(height(left)).toBe(0);
  });
});

describe("the tone channels", () => {
  // The hardware's steps of pitch widen as the notes rise.
  it.each([
    ["square1", 440, 2],
    ["square2", 65.41, 2],
    ["high", 3951, 10],
    ["wave", 164.81, 2],
    ["shaped", 440, 3],
  ])("play %s at %d Hz", (scene, hertz, tolerance) =>
    expect(cents(record(scene, 20).right, hertz)).toBeLessThan(tolerance),
  );

  it("make noise that rings at its note", () => {
    const { left } = record("metallic", 20);
    const period = (127 * emulator.sampleRate) / 32768;
    expect(height(left)).toBeGreaterThan(0.05);
    expect(left.slice(period, 4 * period)).toEqual(left.slice(0, 3 * period));
  });

  it("end notes on time, fade and slide", () => {
    const { left } = record("short", 20, 1);
    expect([height(during(left, 6, 8)) > 0.1, height(during(left, 12, 20))]).toEqual([true, 0]);
    const faded = record("fade", 25, 1).left;
    expect(height(during(faded, 2, 3))).toBeGreaterThan(1.5 * height(during(faded, 9, 10)));
    expect(height(during(faded, 17, 25))).toBe(0);
    const slid = record("slide", 12, 1).left;
    expect(frequency(during(slid, 2, 4))).toBeGreaterThan(1.4 * frequency(during(slid, 9, 12)));
  });

  it("play a tune over and over", () => {
    const { left } = record("tune", 60, 1);
    expect(cents(during(left, 2, 18), 523.25)).toBeLessThan(5);
    expect(height(during(left, 22, 28))).toBe(0);
    expect(cents(during(left, 32, 38), 784)).toBeLessThan(5);
    expect(cents(during(left, 42, 58), 523.25)).toBeLessThan(5);
  });

  it("play beside the mixer, each on its own side", () => {
    const { left, right } = record("both", 20);
    expect(cents(left, 440)).toBeLessThan(2);
    expect(cents(right, 659.26)).toBeLessThan(3);
  });
});
