// Judged by what the emulated console sends to its speaker, against what libopenmpt plays.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { packageRoot } from "../../support/package-root.ts";
import { hasSamples, SAMPLES } from "../assets/include.ts";
import { buildError, buildSource } from "../support/build.ts";
import { correlation, likeness, loudness, pitches, spectrum } from "../support/listen.ts";
import { itFile, noteName, xmFile } from "../support/modules.ts";
import { playWithOracle } from "../support/openmpt.ts";
import { emulator, runRom } from "../support/run.ts";
import { sine, wavFile } from "../support/wav.ts";

const FRAME = 280896 / 2 ** 24;
/** What mGBA gives for a sample of -128. */
const FULL_SCALE = 24576;

const TONE = { data: Array.from({ length: 64 }, (_, index) => Math.sin((Math.PI * index) / 8)), loop: [0, 64] };
const hertzOf = (note) => (8363 / 16) * 2 ** ((note - 60) / 12);

/** Three orders of four rows of 0.12 s, each with one note. It restarts at the second, and a fourth is out of reach. */
const STEPS = xmFile({
  patterns: [
    ["C-5 i1", "", "", ""],
    ["", "", "E-5 i1", ""],
    ["G-5 i1", "", "", "B01"],
    ["C-6 i1", "", "", "B03"],
  ],
  samples: [TONE],
});

/** Notes of all three routines, loops of each kind, and notes that ring on over the end. */
const MEDLEY = itFile({
  patterns: [
    ["C-4 i1 X20|C-6 i2", "H48|", "H00|G-4 i2 O04", "E-6 i1 F04|", "F00|C-7 i3 XE0", "C-3 i3|D04", "|===", "G-5 i3|"],
    ["T50|", "A-4 i2 Q03|E-5 i1", "|^^^", "T90|B-5 i3"],
  ],
  orders: [0, 1, 0, 0, 1],
  samples: [
    TONE,
    { data: Array.from({ length: 3000 }, (_, index) => Math.sin(index / 3) * (1 - index / 3000)), wide: true },
    { ...TONE, pingPong: true, sustainLoop: [4, 12], loop: [4, 28] },
  ],
  instruments: [{}, {}, { newNoteAction: 3, fade: 20 }],
});

const CHORD_NOTES = Array.from({ length: 16 }, (_, index) => 54 + 2 * index);
const CHORD = xmFile({
  patterns: [[CHORD_NOTES.map((note) => `${noteName(note)} i1`).join("|"), "", "", "", "", "", "", ""]],
  samples: [TONE],
});

const SCENES = {
  once: "steps.play(); follow(steps, 100);",
  loop: "steps.loop(); follow(steps, 200);",
  slowGame: `steps.play();
    for (let turn = 0; steps.isPlaying; turn++) { for (let work = 0; work < 20000; work++) VCOUNT.read(); nextFrame(); }`,
  pause: `steps.play(); wait(20); steps.pause(); wait(30); console.log(steps.isPlaying, steps.isPaused, steps.row);
    steps.resume(); console.log(steps.isPlaying, steps.isPaused, steps.row);`,
  stop: `steps.loop(); medley.stop(); medley.pause(); wait(10); console.log(steps.isPlaying, medley.isPlaying, medley.order);
    steps.stop(); console.log(steps.isPlaying); wait(10); steps.loop(); wait(10); stopMusic();`,
  volume: "steps.loop(); steps.jumpTo(3); wait(10); steps.setVolume(50); wait(10); steps.setVolume(0);",
  fade: `steps.loop(0); steps.jumpTo(3); steps.fadeTo(100, 30); wait(40); steps.fadeOut(20); wait(15);
    console.log(steps.isPlaying); wait(10); console.log(steps.isPlaying);`,
  fast: "steps.play(); steps.setTempo(2); follow(steps, 100);",
  slow: "steps.play(); steps.setTempo(0.75); follow(steps, 150);",
  jump: "steps.loop(); steps.jumpTo(2); wait(10); steps.jumpTo(1); follow(steps, 25);",
  hidden: "console.log(steps.orderCount); steps.loop(); steps.jumpTo(3); follow(steps, 40);",
  noSuchOrder: "steps.loop(); steps.jumpTo(steps.orderCount);",
  medley: "medley.loop();",
  medleyLower: "setMixingRate(13379); medley.loop();",
  medleyHigher: "setMixingRate(26758); brightMedley.loop();",
  full: "chord.loop(50); for (let n = 0; n < 8; n++) tone.loop(6, 0, fixed(n + 4).div(32));",
  loud: "steps.loop(); steps.jumpTo(3); for (let n = 0; n < 8; n++) tone.loop();",
  handler: `medley.loop();
    interrupts.on(Interrupt.Timer1, () => {
      const choice = ticks++ % 7;
      if (choice == 0) medley.jumpTo(ticks % 5); else if (choice == 1) chord.loop(); else if (choice == 2) stopMusic();
      else if (choice == 3) tone.play(); else if (choice == 4) medley.loop(); else medley.fadeTo(ticks % 100, 3);
    });
    new Timer(1).withPeriod(20011).start();
    wait(60);
    interrupts.off(Interrupt.Timer1);
    stopSounds();
    steps.loop();
    steps.jumpTo(3);`,
  saving: `steps.loop(); steps.jumpTo(3);
    const slot = new SaveSlot(new Sram());
    const progress = new Progress();
    while (true) { nextFrame(); progress.level++; slot.save(progress); }`,
};

const PRELUDE = `function wait(frames: i32): void { for (let frame = 0; frame < frames; frame++) nextFrame(); }
  function chosen(): i32 { "use iwram"; "use noinline"; return load<u8>(0x0e007fff); }
  function follow(song: Music, frames: i32): void {
    for (let frame = 0, last = -2; frame < frames; frame++) {
      const place = 1000 * song.order + song.row;
      if (place != last) console.log(frame, song.order, song.row);
      last = place;
      if (!song.isPlaying) return;
      nextFrame();
    }
  }`;

/** Both sides as shares of the full range, from the start of the frame in which a song that was started at once is heard. */
function record(rom, choice, frames) {
  runRom(rom, { frames: 0, strict: true, save: new Uint8Array(0x8000).fill(choice) });
  const both = emulator.recordAudio(() => emulator.run({ frames: frames + 4 }));
  expect(emulator.faults).toEqual([]);
  const rate = emulator.sampleRate;
  const start = emulator.log.find((line) => line.text === "start").cycle / 2 ** 24;
  // A quarter of a frame to the blank, a frame of mixing, and the 26 samples that the hardware holds.
  const skip = Math.round((start + 1.25 * FRAME + 26 / 18157) * rate);
  const [left, right] = [0, 1].map((side) =>
    new Float32Array(both.length / 2 - skip).map((_, index) => both[2 * (skip + index) + side] / FULL_SCALE),
  );
  return { left, right, rate, log: emulator.log.map((line) => line.text).slice(1) };
}

const START = `const choice = chosen(); while (VCOUNT.read() != 103) {} console.log("start");`;

function expectAlike(ours, theirs, least) {
  expect(correlation(loudness(ours, 1 / 30), loudness(theirs, 1 / 30))).toBeGreaterThan(least);
  expect(likeness(ours, theirs, Math.max(theirs.left.length / theirs.rate / 100, 1 / 8))).toBeGreaterThan(least);
}

describe("music", () => {
  let rom;
  beforeAll(async () => {
    const { image } = await buildSource({
      "main.ts": `import { fixed, includeMusic, includeSound, Interrupt, interrupts, Music, nextFrame, SaveSlot,
          setMixingRate, Sram, stopMusic, stopSounds, Timer, VCOUNT } from "gbats";
        const steps = includeMusic("./steps.xm");
        const medley = includeMusic("./medley.it");
        const brightMedley = includeMusic("./medley.it", { rate: 26758 });
        const chord = includeMusic("./chord.xm");
        const tone = includeSound("./tone.wav");
        class Progress { level: i32 = 0; }
        let ticks = 0;
        ${PRELUDE}
        export function main(): void {
          ${START}
          ${Object.values(SCENES)
            .map((code, index) => `if (choice == ${index}) { ${code} }`)
            .join("\n")}
        }`,
      "steps.xm": STEPS,
      "medley.it": MEDLEY,
      "chord.xm": CHORD,
      "tone.wav": wavFile(0.5, sine(1600)),
    });
    rom = image.rom;
  });

  const play = (scene, frames) => record(rom, Object.keys(SCENES).indexOf(scene), frames);
  /** The note in each quarter of an order, or 0. */
  const notesOf = (sound) =>
    pitches(sound, 0.12, 0.2).map((hertz) => Math.round(60 + 12 * Math.log2(hertz / hertzOf(60))) || 0);
  const levelsOf = (sound) => loudness(sound, FRAME).map((level) => Math.round(20 * level) / 20);
  const endOf = ({ left, rate }) => left.findLastIndex(Boolean) / rate;
  const placesOf = ({ log }) => log.map((line) => line.split(" ").map(Number));

  it("plays once, and tells the row that is heard", () => {
    const sound = play("once", 100);
    expect(notesOf(sound).slice(0, 13)).toEqual([60, 60, 60, 60, 60, 60, 64, 64, 67, 67, 67, 67, 0]);
    expect(Math.abs(1200 * Math.log2(pitches(sound, 0.6, 0.2)[0] / hertzOf(60)))).toBeLessThan(2);
    expect(endOf(sound)).toBeCloseTo(1.44, 2);
    const places = placesOf(sound);
    expect(places.map(([, ...place]) => place)).toEqual([
      ...Array.from({ length: 12 }, (_, row) => [row >> 2, row & 3]),
      [-1, -1],
    ]);
    // The first frame is heard after the second call of nextFrame.
    places.slice(1).forEach(([frame], index) => expect(frame).toBe(2 + Math.floor((0.12 * (index + 1)) / FRAME)));
  });

  it("loops to where the module says, with the note that rings there", () => {
    const sound = play("loop", 200);
    expect(notesOf(sound).slice(8, 26)).toEqual([
      67, 67, 67, 67, 67, 67, 64, 64, 67, 67, 67, 67, 67, 67, 64, 64, 67, 67,
    ]);
    expect(placesOf(sound)[12].slice(1)).toEqual([1, 0]);
  });

  it("keeps its tempo when the game is slow", () => expect(endOf(play("slowGame", 100))).toBeCloseTo(1.44, 2));

  it("pauses and resumes", () => {
    const sound = play("pause", 130);
    expect(sound.log).toEqual(["true true 2", "true false 2"]);
    expect(Math.max(...levelsOf(sound).slice(21, 49))).toBe(0);
    expect(endOf(sound)).toBeCloseTo(1.44 + 30 * FRAME, 2);
  });

  it("stops, and ignores the calls of a song that is not playing", () => {
    const sound = play("stop", 40);
    expect(sound.log).toEqual(["true false -1", "false"]);
    expect([5, 15, 25, 35].map((frame) => levelsOf(sound)[frame])).toEqual([1, 0, 1, 0]);
  });

  it("sets and fades its volume", () => {
    expect([5, 15, 25].map((frame) => levelsOf(play("volume", 30))[frame])).toEqual([1, 0.5, 0]);
    const faded = play("fade", 70);
    expect([5, 14, 35, 49, 62].map((frame) => levelsOf(faded)[frame])).toEqual([0.2, 0.5, 1, 0.5, 0]);
    expect(faded.log).toEqual(["true", "false"]);
  });

  it.each([
    ["fast", 2],
    ["slow", 0.75],
  ])("changes its tempo and not its pitch: %s", (scene, speed) => {
    const sound = play(scene, 130);
    expect(endOf(sound)).toBeCloseTo(1.44 / speed, 2);
    expect(notesOf(sound)[1]).toBe(60);
  });

  it("jumps to an order, with the note that rings into it", () => {
    const sound = play("jump", 40);
    expect([0, 2, 4].map((quarter) => notesOf(sound)[quarter])).toEqual([67, 60, 64]);
    expect(placesOf(sound)[0]).toEqual([0, 1, 0]);
  });

  it("jumps to an order that the song itself never reaches", () => {
    const sound = play("hidden", 50);
    expect(sound.log[0]).toBe("4");
    expect(new Set(notesOf(sound))).toEqual(new Set([72]));
  });

  it("stops the game at a jump to an order that is not there", () => {
    const save = new Uint8Array(0x8000).fill(Object.keys(SCENES).indexOf("noSuchOrder"));
    expect(runRom(rom, { save }).panic).toMatch(/the song has no such order at main\.ts/);
  });

  it.each(["medley", "medleyLower", "medleyHigher"])("sounds as in libopenmpt, round its loop: %s", (scene) => {
    const theirs = playWithOracle(MEDLEY, { times: 3, seconds: scene === "medley" ? 9 : 3 });
    const ours = play(scene, Math.round(theirs.left.length / theirs.rate / FRAME));
    expectAlike(ours, theirs, 0.95);
    expect(correlation(...[ours, theirs].map((sound) => loudness(sound, 1 / 30, [sound.right])))).toBeGreaterThan(0.95);
  });

  it("plays 16 channels beside 8 sounds", () => {
    const levels = spectrum(play("full", 30), 0.2);
    const levelAt = (hertz) => levels[Math.round(hertz / 8)];
    const sounds = [200, 250, 300, 350, 400, 450, 500, 550];
    const floor = Math.max(...levels.slice(300));
    for (const hertz of [...CHORD_NOTES.map(hertzOf), ...sounds]) expect(levelAt(hertz)).toBeGreaterThan(3 * floor);
  });

  it("clips with eight loud sounds, and does not wrap round", () => {
    const sound = play("loud", 30);
    // A sum that wrapped round would cross zero once more at each of its peaks.
    const rises = sound.left.subarray(0, 0.4 * sound.rate).filter((level, at) => level > 0 && sound.left[at - 1] <= 0);
    expect(rises.length).toBeCloseTo(0.4 * 1600, -1);
    expect(levelsOf(sound)[10]).toBeGreaterThan(1.25);
  });

  it.each(["handler", "saving"])("is unharmed by a game that is busy with its %s", (scene) => {
    const sound = play(scene, 90);
    expect(new Set(levelsOf(sound).slice(65, 88))).toEqual(new Set([1]));
    expect(notesOf(sound).slice(10, 12)).toEqual([72, 72]);
  });
});

it("refuses a mixing rate that the console has not", async () => {
  const source = `import { setMixingRate } from "gbats";\nexport function main(): void { setMixingRate(22050); }`;
  expect(await buildError(source)).toMatch(/main\.ts:2.*must be 10512, 13379/);
});

/** Each song is heard to its end, or for so many seconds if it is longer. */
function againstOracle(paths, secondsOf, least) {
  let rom;
  beforeAll(async () => {
    const files = Object.fromEntries(paths.map((path, index) => [`song${index}`, readFileSync(path)]));
    const songs = Object.keys(files).map((name) => `includeMusic("./${name}")`);
    const main = `import { includeMusic, Music, nextFrame, VCOUNT } from "gbats";
      const songs = [${songs.join()}];
      ${PRELUDE}
      export function main(): void { ${START} songs[choice].play(); follow(songs[choice], 1 << 20); }`;
    rom = (await buildSource({ "main.ts": main, ...files })).image.rom;
  });

  it.each(paths.map((path, index) => [path.replace(/.*[\\/]/, ""), path, index]))("%s", (_, path, index) => {
    const seconds = secondsOf(path);
    const theirs = playWithOracle(readFileSync(path), { seconds });
    const ours = record(rom, index, Math.ceil(theirs.left.length / theirs.rate / FRAME));
    if (theirs.left.some(Boolean)) expectAlike(ours, theirs, least);
    else expect(ours.left.some(Boolean)).toBe(false);

    // A row is told in the frame in which it starts, and the oracle's are known to a hundredth of a second.
    const places = ours.log.map((line) => line.split(" ").map(Number));
    for (const [frame, order, row] of places.slice(1).filter(([, order]) => order >= 0)) {
      const [from, to] = [frame - 2, frame - 1].map((edge) => 100 * edge * FRAME);
      if (to + 2 > theirs.positions.length) break;
      const during = theirs.positions.slice(Math.max(from - 2, 0), to + 2).map(String);
      expect(during.indexOf(`${order},${row}`), `row ${row} of order ${order} in frame ${frame}`).toBeGreaterThan(0);
    }
    if (theirs.duration > seconds - 1) return;
    expect(Math.abs((places.at(-1)[0] - 1.5) * FRAME - theirs.duration)).toBeLessThan(FRAME);
    expect(places.at(-1).slice(1)).toEqual([-1, -1]);
  });
}

// Their parts often meet in unison, where loudness depends on phases finer than the half millisecond that notes start to.
describe("the example's tunes sound as in libopenmpt", () => {
  againstOracle(
    ["title.xm", "field.xm", "boss.xm"].map((name) => join(packageRoot, "examples/rpg", name)),
    () => 4,
    0.8,
  );
});

describe.skipIf(!hasSamples)("public songs sound as in libopenmpt, and keep its time", () => {
  const names = ["battle_clean.it", "minor_boss_r.it", "mj_totsnuk01.xm", "test.mod", "test.s3m", "test.xm"];
  // test.s3m lasts 40 minutes.
  againstOracle(
    names.map((name) => join(SAMPLES, "music", name)),
    (path) => (path.endsWith("s3m") ? 45 : 120),
    0.9,
  );
});
