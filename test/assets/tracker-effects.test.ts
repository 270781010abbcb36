// Each effect of each format, as the build plays it and as libopenmpt does.
import { describe, expect, it } from "vitest";
import { correlation, loudness, pitches } from "../support/listen.ts";
import { itFile, modFile, s3mFile, xmFile } from "../support/modules.ts";
import { ORACLE_RATE, playWithOracle } from "../support/openmpt.ts";
import { renderModule } from "../support/perform.ts";

const wave = (length, level) =>
  Array.from({ length }, (_, index) => level(index / length) * Math.sin((Math.PI * index) / 4));

/** 1 is a steady sine, 2 one that dies away, and 3 one that swells through its loop. */
const SAMPLES = [
  { data: wave(64, () => 1), loop: [0, 64] },
  { data: wave(4096, (part) => 1 - part), volume: 48 },
  { data: wave(2048, (part) => 0.1 + 0.9 * part), loop: [1024, 2048] },
];

const SWELL = { points: [[0, 8], [6, 64], [12, 32], [18, 48], [36, 0]] }; // prettier-ignore
const SWAY = { points: [[0, 0], [8, 30], [20, -30], [30, 0]] }; // prettier-ignore
const first = (changes) => ({ samples: [{ ...SAMPLES[0], ...changes }] });
const third = (changes) => ({ samples: [{ ...SAMPLES[2], ...changes }] });
const instrument = (settings) => ({ instruments: [settings, {}, {}] });

// Commas stand between rows and semicolons between patterns. Every song starts with a plain note, to set its level.
const DIGITS = {
  notes: "C-4 i1, F#5, B-5 i2, , G-4 i3, ,",
  arpeggio: "C-5 i1 047, 0C3, ",
  "pitch slides": "C-5 i1 108, 100, 210, 200, E14, E28, ",
  glide: "C-5 i1, G-5 308, 300, 300, C-4 i1 340, 504, ",
  glissando: "C-5 i1 E31, G-5 308, 300, 300",
  vibrato: "C-5 i1 448, 400, 4F0, 402, 604, ",
  "vibrato shapes": "C-5 i1 E41, 448, 400, 400, E42, 448, 400, 400",
  tremolo: "C-5 i1 C20, 748, 700, 7A0, E72, 744, 700, ",
  "volume and its slides": "C-5 i1 C10, A40, A02, A00, EA8, EBC, C7F, i1",
  pan: "C-5 i1 8FF, 800, 8C0, 840",
  offset: "C-5 i2 908, , C-5 i2 900, C-5 i3 904, ",
  finetune: "C-5 i1 E53, , C-5 i1 E5C, ",
  retrigger: "C-5 i2 E93, , E92, ",
  "cut and delay": "C-5 i1 EC3, G-5 i1 ED4, C-5 i1 ED2, ",
  "speed and tempo": "C-5 i2 F03, , G-5 i2 F50, , C-5 i2 FC0, F09, G-5 i2",
  "pattern loop": "C-5 i2, D-5 E60, E-5, F-5 E62, G-5",
  "row delay": "C-5 i1 A01 | EE2, G-5 i1",
  "break and jump": "C-5 i1, D02, D-5; E-5, F-5, G-5 B03, A-5; B-5, C-6; C-4, ",
  "a sample's finetune": ["C-5 i1, G-5", first({ finetune: 5 })],
  "a sample without a note": "C-5 i1 C10, i1, i3, , , ",
};

const LETTERS = {
  notes: "C-4 i1, F#5, B-5 i2, ^^^, G-4 i3 :20, ,",
  arpeggio: "C-5 i1 J47, J00, ",
  "pitch slides": "C-5 i1 F08, F00, E10, E00, FF8, EFC, FEF, EE8, ",
  glide: "C-5 i1, G-5 G08, G00, G00, C-4 i1 G40, L04, ",
  glissando: "C-5 i1 S11, G-5 G08, G00, G00",
  vibrato: "C-5 i1 H48, H00, HF0, H02, K04, U4F, U00, ",
  "vibrato shapes": "C-5 i1 S31, H48, H00, H00, S32, H48, H00, H00",
  tremolo: "C-5 i1 :20, R48, R00, RA8, S42, R44, R00, ",
  tremor: "C-5 i1 I21, I00, I13, I00, ",
  "volume slides": "C-5 i1 :10, D40, D02, D00, D8F, DFC, DF0, D0F, i1",
  "global volume": "C-5 i1 V10, V30, W02, W00, W30, ",
  "channel volume": "C-5 i1 M10, N40, N00, NF8, M20",
  pan: "C-5 i1 S80, S8F, X20, X70, P40, P00, P08",
  panbrello: "C-5 i1 X40, YF8, Y00, Y00",
  offset: "C-5 i2 O08, , C-5 i2 O00, C-5 i3 O04, ",
  retrigger: "C-5 i2 Q03, Q00, C-5 i2 Q42, C-5 i2 Q74, Q00",
  "cut and delay": "C-5 i1 SC3, G-5 i1 SD4, C-5 i2 SD2, ",
  "speed and tempo": "C-5 i2 A03, , G-5 i2 T50, , C-5 i2 TC0, A09, G-5 i2",
  "pattern loop": "C-5 i2, D-5 SB0, E-5, F-5 SB2, G-5",
  "row and tick delays": "C-5 i1 D01 | SE2, G-5 i1 S64, C-5",
  "break and jump": "C-5 i1, C02, D-5; E-5, F-5, G-5 B03, A-5; B-5, C-6; C-4, ",
  "marks in the list": ["C-5 i1, ; G-5, ", { orders: [0, 254, 1, 1, 255, 0] }],
  "a sample's rate, in 16 bits": ["C-5 i1, G-5", first({ rate: 11025, wide: true })],
};

const CASES = {
  MOD: [
    modFile,
    { ...DIGITS, "six channels": "C-5 i1 C00, | | | | | G-5 i1, ", "the Amiga's limits": "A-6 i1 110, 110" },
  ],
  XM: [
    xmFile,
    {
      ...DIGITS,
      "Amiga slides": [DIGITS["pitch slides"], { flags: 0 }],
      "finest slides": "C-5 i1 X1F, X10, X10, X28, ",
      "the volume column": "C-5 i1 :20, :74, :62, :98, :8C, :C2, :E4, :D8, :A4, :B8, G-5 :F2, :F0",
      "global volume": "C-5 i1 G10, G30, H02, H00, H30, ",
      "pan slide": "C-5 i1 PF0, P00, P0F",
      tremor: "C-5 i1 T21, T00, T13, T00, i1",
      "retrigger with volume": "C-5 i2 R03, R00, C-5 i2 R42, R00",
      "release without an envelope": "C-5 i1, ===, C-5 i1 K03, ",
      envelope: ["C-5 i1, , , , , , , C-5 i1 L0A, ", instrument({ volume: SWELL })],
      "sustain and fade": ["C-5 i1, , , , ===, , , ", instrument({ volume: { ...SWELL, sustain: [2, 2] }, fade: 900 })],
      "envelope loop": ["C-5 i1, , , , , , , ", instrument({ volume: { ...SWELL, loop: [0, 2] } })],
      "pan envelope": ["C-5 i1, , , , , ", instrument({ pan: SWELL })],
      "a sample's vibrato": ["C-5 i1, , , , , ", first({ vibrato: { speed: 20, depth: 15, sweep: 12 } })],
      "ping-pong, in 16 bits": ["C-5 i1, , , , , ", third({ pingPong: true, wide: true })],
      "a sample's transpose and pan": ["C-5 i1, ", first({ transpose: -7, finetune: 64, pan: 40 })],
    },
  ],
  S3M: [
    s3mFile,
    {
      ...LETTERS,
      "one memory for all": "C-5 i1 D04, E00, J00, ",
      "fast volume slides": ["C-5 i1 D02, D00, D20", { flags: 64 }],
      finetune: "C-5 i1 S2F, , C-5 i1 S21, ",
    },
  ],
  IT: [
    itFile,
    {
      ...LETTERS,
      "Amiga slides": [LETTERS["pitch slides"], { flags: 1 }],
      "old effects": ["C-5 i1 H48, H00, I21, I00", { flags: 25 }],
      "a glide's own memory": ["C-5 i1 F02, G-5 G10, E00, G00", { flags: 41 }],
      "tempo slides": "C-5 i2 T08, T00, G-5 i2 T1F, C-5 i2",
      "the volume column": "C-5 i1 :10, :59, :61, :49, :4B, :75, :6C, :88, :B8, G-5 :C5, H41, :D3",
      "high offset": ["SA1, C-5 i1 O04, , ", { samples: [{ data: wave(70000, (part) => part ** 30) }] }],
      backwards: "C-5 i2 S9F, , , ",
      envelope: ["C-5 i1, , , , , , , ", instrument({ volume: SWELL })],
      "sustain and fade": ["C-5 i1, , , , ===, , , ", instrument({ volume: { ...SWELL, sustain: [1, 2] }, fade: 40 })],
      "envelope loop": ["C-5 i1, , , , ===, , , ", instrument({ volume: { ...SWELL, loop: [0, 2] }, fade: 40 })],
      "pan and pitch envelopes": ["C-5 i1, , , , , ", instrument({ pan: SWAY, pitch: SWAY })],
      "envelopes switched off": ["C-5 i1, S77, , S78, ", instrument({ volume: SWELL })],
      "note fade": ["C-5 i1, ~~~, , , ", instrument({ fade: 50 })],
      "pan by pitch": ["C-4 i1, C-6", instrument({ spread: 16 })],
      "new notes that let old ones go on": ["C-5 i1, G-5, C-4, S70, ", instrument({ newNoteAction: 1 })],
      "new notes that release": [
        "S70 ^^^, C-5 i1, , G-5 :00, , , , ",
        instrument({ newNoteAction: 2, volume: { ...SWELL, sustain: [1, 1] } }),
      ],
      "new notes that fade": ["C-5 i1, G-5, , S73, C-4, ", instrument({ newNoteAction: 3, fade: 60 })],
      "duplicate notes": ["C-5 i1, G-5, C-5 :10, , ", instrument({ newNoteAction: 1, duplicates: [1, 0] })],
      "sustain loop": ["C-5 i1, , , ===, , ", third({ sustainLoop: [256, 768] })],
      "ping-pong": ["C-5 i1, , , , , ", third({ pingPong: true })],
      "a sample's vibrato": ["C-5 i1, , , , , ", first({ vibrato: { speed: 20, depth: 32, sweep: 255 } })],
      ...Object.fromEntries(
        [214, 215].flatMap((compression) =>
          [8, 16].map((bits) => [
            `${bits}-bit samples compressed as in ${compression}`,
            [
              "C-5 i1, , , , , , ",
              {
                samples: [
                  {
                    data: wave(36000, (part) => (1 - part) ** 4 + (part > 0.92 ? 0.9 : 0)),
                    rate: 48000,
                    compression,
                    wide: bits > 8,
                  },
                ],
              },
            ],
          ]),
        ),
      ),
    },
  ],
};

describe.each(Object.entries(CASES))("%s", (_, [write, cases]) => {
  it.each(Object.entries(cases))("%s", (_, song) => {
    const [text, settings] = [song].flat();
    const patterns = `C-5 i1, ${text}`.split(";").map((pattern) => pattern.split(","));
    const bytes = write({ patterns, samples: SAMPLES, ...settings });
    const [ours, theirs] = [renderModule(bytes, ORACLE_RATE), playWithOracle(bytes)];
    expect(ours.duration).toBeCloseTo(theirs.duration, 3);

    // The oracle takes a whole tick to reach a new volume, so levels are taken at the end of each.
    const atEnds = (levels) => levels.slice(0, 250 * ours.duration).filter((_, index) => index % 5 === 4);
    const levels = (sound) => [sound.left, sound.right].flatMap((side) => atEnds(loudness(sound, 0.004, [side])));
    expect(correlation(levels(ours), levels(theirs), false)).toBeGreaterThan(0.996);
    const wanted = pitches(theirs, 0.02);
    const errors = pitches(ours, 0.02).map((hertz, tick) => Math.abs(1200 * Math.log2(hertz / wanted[tick])));
    const known = errors.filter(Number.isFinite);
    expect(known.length).toBeGreaterThan(4);
    expect(Math.max(...known)).toBeLessThan(5);
  });
});
