// Writes the three tunes of examples/rpg as XM modules, with instruments made from arithmetic.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { packageRoot } from "../support/package-root.ts";
import { type InstrumentSpec, noteName, type SampleSpec, xmFile } from "../test/support/modules.ts";

const TURN = 2 * Math.PI;
const ROWS_IN_A_BAR = 16;

/** One cycle with these harmonics, which sounds middle C at C-5. */
function cycle(harmonics: number[], settings: Partial<SampleSpec>): SampleSpec {
  const raw = Array.from({ length: 64 }, (_, index) =>
    harmonics.reduce((sum, level, below) => sum + level * Math.sin((TURN * (below + 1) * index) / 64), 0),
  );
  const peak = Math.max(...raw);
  return { data: raw.map((level) => level / peak), loop: [0, 64], transpose: 12, ...settings };
}

let seed = 1;
const noise = () => (seed = (seed * 48271) % 2147483647) / 2 ** 30 - 1;

function drum(seconds: number, level: (time: number) => number, settings: Partial<SampleSpec>): SampleSpec {
  const length = Math.round(seconds * 16726);
  const data = Array.from({ length }, (_, index) => level(index / 16726) * (1 - index / length) ** 2);
  return { data, transpose: 12, ...settings };
}

const envelope = (text: string, sustain?: number): InstrumentSpec => ({
  volume: {
    points: text.split(" ").map((point) => point.split(":").map(Number) as [number, number]),
    sustain: sustain === undefined ? undefined : [sustain, sustain],
  },
});

const vibrato = { speed: 28, depth: 7, sweep: 24 };

// prettier-ignore
const INSTRUMENTS = {
  flute: [cycle([1, 0.3, 0.14, 0.04], { volume: 50, vibrato }), envelope("0:20 3:64 16:50 26:0", 2)],
  horn: [cycle([1, 0.7, 0.55, 0.35, 0.22, 0.12, 0.06], { volume: 52, vibrato }), envelope("0:40 2:64 10:46 16:0", 2)],
  harp: [cycle([1, 0.5, 0.1, 0.2, 0.05], { volume: 26, pan: 72 }), envelope("0:64 4:36 14:14 36:0")],
  strings: [cycle([1, 0.5, 0.33, 0.25, 0.2], { volume: 20, pan: 184, vibrato }), envelope("0:8 14:64 34:0", 1)],
  bass: [cycle([1, 0.55, 0.35, 0.15, 0.1], { volume: 50 }), envelope("0:64 8:42 60:16 64:0", 2)],
  kick: [drum(0.16, (time) => Math.sin(TURN * (55 * time + 3 * (1 - Math.exp(-45 * time)))), { volume: 58 }), {}],
  snare: [drum(0.17, (time) => 0.65 * noise() + 0.35 * Math.sin(TURN * 190 * time), { volume: 42, pan: 116 }), {}],
  hat: [drum(0.05, noise, { volume: 14, pan: 170 }), {}],
} satisfies Record<string, [SampleSpec, InstrumentSpec]>;

type Name = keyof typeof INSTRUMENTS;
const numberOf = (name: Name) => Object.keys(INSTRUMENTS).indexOf(name) + 1;

/** Of `C#5` or `Bb4`. */
function pitchOf(name: string): number {
  const accidental = name.includes("#") ? 1 : name.includes("b") ? -1 : 0;
  return "C D EF G A B".indexOf(name[0]) + accidental + 12 * Number(name.at(-1));
}

/** A column of cells from notes and their lengths in rows, as in `E5:4 r:2`, where r is a rest. */
function melody(instrument: Name, bars: string[]): string[] {
  return bars.flatMap((bar) => {
    const cells = bar.split(" ").flatMap((word) => {
      const [name, rows] = word.split(":");
      const cell = name === "r" ? "===" : `${noteName(pitchOf(name))} i${numberOf(instrument)}`;
      return [cell, ...new Array<string>(Number(rows) - 1).fill("")];
    });
    if (cells.length !== ROWS_IN_A_BAR) throw new Error(`the bar ${bar} has ${cells.length} rows`);
    return cells;
  });
}

/** The same part at a softer volume, some rows later, and to one side. */
const echo = (column: string[], rows: number): string[] =>
  [...column.slice(-rows), ...column.slice(0, -rows)].map((cell) => (cell.includes("i") ? `${cell} :1E 8D0` : cell));

/** One figure over each chord. A digit counts up the chord's notes from its root in `octave`, and a dot holds. */
function figure(instrument: Name, chords: string[], octave: number, steps: string): string[] {
  return chords.flatMap((chord) => {
    const root = pitchOf(`${chord.replace("m", "")}${octave}`);
    const triad = [0, chord.endsWith("m") ? 3 : 4, 7];
    // Roots above F drop an octave, to keep the part in one range.
    const base = root - (root % 12 > 5 ? 12 : 0);
    return [...steps].map((step) => {
      if (step === ".") return "";
      return `${noteName(base + triad[Number(step) % 3] + 12 * Math.floor(Number(step) / 3))} i${numberOf(instrument)}`;
    });
  });
}

/** Three bars of `beat` and one of `fill`, over and over. */
function drums(bars: number, beat: string, fill: string): string[] {
  const kit: Record<string, Name | undefined> = { k: "kick", s: "snare", h: "hat" };
  const hits = [...(beat.repeat(3) + fill).repeat(bars / 4)];
  return hits.map((hit) => (kit[hit] ? `C-5 i${numberOf(kit[hit])}` : ""));
}

function write(name: string, speed: number, tempo: number, columns: string[][]): void {
  const rows = columns[0].map((_, row) => columns.map((column) => column[row]).join("|"));
  const patterns = Array.from({ length: rows.length / 64 }, (_, index) => rows.slice(64 * index, 64 * index + 64));
  const parts = Object.values(INSTRUMENTS);
  const song = { patterns, speed, tempo, samples: parts.map(([it]) => it), instruments: parts.map(([, it]) => it) };
  writeFileSync(join(packageRoot, "examples/rpg", name), xmFile(song));
}

const listOf = (text: string) => text.split(/\s*\|\s*/);

function title(): void {
  const chords = "D A Bm G D Em G A Bm F#m G D Em A G D".split(" ");
  const tune = melody(
    "flute",
    listOf(`A5:6 D6:2 F#6:4 E6:2 D6:2 | E6:8 C#6:4 A5:4 | B5:6 D6:2 F#6:4 A6:4 | G6:6 F#6:2 D6:6 r:2 |
      F#6:6 E6:2 D6:4 A5:4 | B5:4 E6:4 G6:6 F#6:2 | D6:6 B5:2 G6:4 F#6:4 | E6:12 r:4 |
      F#6:4 B6:6 A6:2 F#6:4 | A6:8 F#6:4 C#6:4 | D6:4 G6:6 A6:2 B6:4 | A6:10 r:2 F#6:4 |
      G6:6 F#6:2 E6:4 B5:4 | C#6:4 E6:4 A6:6 G6:2 | B5:4 D6:4 G6:4 E6:4 | D6:12 r:4`),
  );
  write("title.xm", 8, 125, [
    tune,
    echo(tune, 3),
    figure("harp", chords, 4, "0.2.3.4.5.4.3.2."),
    figure("strings", chords, 5, "1.......2......."),
    figure("bass", chords, 3, "0...........2..."),
  ]);
}

function field(): void {
  const chords = "G F C G Em C Am D C D Bm Em Am F D D".split(" ");
  const tune = listOf(`G5:3 B5:1 D6:4 B5:2 D6:2 G6:4 | F6:3 E6:1 C6:4 A5:6 r:2 | G5:3 C6:1 E6:4 G6:2 E6:2 C6:2 E6:2 |
    D6:10 r:2 B5:2 D6:2 | E6:3 F#6:1 G6:4 B6:4 G6:2 F#6:2 | E6:4 G6:2 E6:2 C6:6 B5:2 | A5:3 C6:1 E6:4 D6:2 C6:2 B5:2 C6:2 |
    A5:12 r:4 | E6:6 G6:2 E6:2 D6:2 C6:4 | F#6:6 A6:2 F#6:2 E6:2 D6:4 | B5:2 D6:2 F#6:4 B6:4 A6:2 F#6:2 | G6:10 r:2 E6:4 |
    C6:3 E6:1 A6:4 G6:2 E6:2 C6:4 | A5:3 C6:1 F6:4 E6:2 C6:2 A5:4 | D6:4 F#6:4 E6:2 D6:2 C6:2 A5:2 | F#5:4 A5:8 r:4`);
  write("field.xm", 6, 125, [
    melody("horn", tune),
    figure("harp", chords, 5, "0.2.1.2.3.2.1.21"),
    figure("bass", chords, 3, "0..0..2.3...2.1."),
    drums(chords.length, "k.h.s.h.k.k.s.hh", "k.h.s.h.k.s.s.ss"),
  ]);
}

function boss(): void {
  const chords = "Em Em F Em Em C F B Am Em F C Am F B B".split(" ");
  const tune = melody(
    "horn",
    listOf(`E6:3 E6:3 G6:2 F#6:2 E6:2 Bb5:2 B5:2 | E6:3 G6:3 B6:6 r:2 A6:1 G6:1 | F6:3 A6:3 C7:2 B6:2 A6:2 F6:4 | E6:10 r:2 B5:2 D6:2 |
      E6:3 E6:3 G6:2 Bb6:2 A6:2 G6:2 E6:2 | G6:3 E6:3 C6:6 r:2 D6:1 E6:1 | F6:3 C6:3 A6:2 G6:2 F6:2 E6:2 F6:2 | D#6:6 F#6:6 B6:4 |
      C7:6 B6:2 A6:4 E6:4 | G6:6 F#6:2 E6:4 B5:4 | A5:2 C6:2 F6:2 A6:6 G6:2 F6:2 | E6:6 G6:6 r:4 |
      A6:3 E6:3 C6:2 A6:3 B6:3 C7:2 | C7:3 A6:3 F6:2 C7:3 B6:3 A6:2 | B6:8 F#6:4 D#6:4 | B5:2 C6:2 D#6:2 E6:2 F#6:2 A6:2 B6:2 r:2`),
  );
  write("boss.xm", 5, 140, [
    tune,
    echo(tune, 3),
    figure("harp", chords, 5, "0123012301230121"),
    figure("strings", chords, 5, "2.....1.....0..."),
    figure("bass", chords, 3, "0.03.00.3.00.32."),
    drums(chords.length, "k.hks.hkk.hks.hh", "k.hks.hks.sskkss"),
  ]);
}

title();
field();
boss();
