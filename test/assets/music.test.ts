// What includeMusic says of files that are damaged, or hold what it does not play.
import { expect, it } from "vitest";
import { InputError } from "../../support/diagnostic.ts";
import { noise } from "../support/media.ts";
import { itFile, modFile, noteName, s3mFile, xmFile } from "../support/modules.ts";
import { include, includeError, includeWarnings } from "./include.ts";

const TONE = { data: Array.from({ length: 256 }, (_, index) => Math.sin((Math.PI * index) / 8)), loop: [0, 256] };
const ENVELOPE = { points: [[0, 64], [10, 0]], loop: [0, 1] }; // prettier-ignore
const song = (rows, settings = {}) => ({ patterns: [rows], samples: [TONE], ...settings });
const WRITERS = Object.entries({ MOD: modFile, S3M: s3mFile, XM: xmFile, IT: itFile });
const chord = (notes) => Array.from({ length: notes }, (_, index) => `${noteName(48 + index)} i1`).join("|");

it.each(WRITERS)("reads %s by its contents, with no warning", (_, write) => {
  expect(includeWarnings("includeMusic", { "song.bin": write(song([chord(16), ""])) })).toEqual([]);
});

it.each([
  ["resonant filters", itFile(song(["C-5 i1"], { instruments: [{ cutoff: 60 }] }))],
  ["MIDI instruments", itFile(song(["C-5 i1"], { instruments: [{ midiChannel: 1 }] }))],
  ["macros (Zxx)", itFile(song(["C-5 i1 Z40"]))],
  ["plug-ins", Buffer.concat([xmFile(song(["C-5 i1"])), Buffer.from("FX00\x80\0\0\0PtsV", "latin1")])],
  ["OPL", s3mFile(song(["C-5 i1"], { samples: [{ ...TONE, opl: true }] }))],
  ["invert loop", modFile(song(["C-5 i1 EF4"]))],
  ["plays 20 notes at once, and the quietest beyond 16 will be missing", xmFile(song([chord(20)]))],
])("warns of %s", (what, bytes) => {
  expect(includeWarnings("includeMusic", { song: bytes })).toEqual([expect.stringContaining(what)]);
});

it("does not warn of channels that never sound together", () => {
  const rows = Array.from({ length: 24 }, (_, row) => `${"|".repeat(row)}C-5 i1 EC5`);
  expect(includeWarnings("includeMusic", { song: xmFile(song(rows)) })).toEqual([]);
});

it("keeps the loudest notes of too many", () => {
  const quiet = new Array(4).fill("C-7 i2 :20").join("|");
  const samples = [TONE, { ...TONE, data: [...TONE.data].reverse() }];
  const partsOf = (row) => include("includeMusic", { song: xmFile(song([row], { samples })) }).copies;
  expect(partsOf(`${quiet}|${chord(16)}`).length).toBe(partsOf(chord(16)).length);
});

it("stores a pattern that is played again only once", () => {
  const rows = Array.from({ length: 64 }, (_, row) => `${noteName(48 + (noise(row) % 24))} i1 A04`);
  const sizeOf = (orders) => include("includeMusic", { song: xmFile(song(rows, { orders })) }).score.length;
  expect(sizeOf(new Array(8).fill(0))).toBeLessThan(1.5 * sizeOf([0]));
});

it.each([
  [Buffer.from("RIFF and so on"), /song: this is not a MOD, S3M, XM or IT module\n.*includeSound/],
  [Buffer.alloc(0), /not a MOD/],
  [Buffer.alloc(5000), /not a MOD/],
  [itFile(song(["C-5 i1"], { orders: [255] })), /names no pattern/],
  [xmFile(song(["F1F", "E6F", "|E6F", "||E6F", "|||E6F", "||||E6F"])), /more than an hour/],
])("refuses what cannot be played: %#", (bytes, message) => {
  expect(includeError("includeMusic", { song: bytes })).toMatch(message);
});

it("refuses a rate that the mixer has not", () => {
  const message = includeError("includeMusic", { song: xmFile(song(["C-5 i1"])) }, { rate: 22050 });
  expect(message).toContain("must be 10512 or 13379");
});

const ROWS = ["C-5 i1 :20", "G-5 i1 B00"];
const SETTINGS = { samples: [{ ...TONE, compression: 215 }], instruments: [{ volume: ENVELOPE }] };

it.each(WRITERS)("refuses %s that is cut short", (format, write) => {
  const bytes = write(song(ROWS, SETTINGS));
  for (const lost of [100, 200]) {
    expect(includeError("includeMusic", { song: bytes.subarray(0, -lost) })).toMatch(
      `song: this ${format} file is damaged (it ends too soon)`,
    );
  }
});

it.each(WRITERS)("converts or refuses %s with any bytes damaged", (_, write) => {
  const whole = write(song(ROWS, SETTINGS));
  const meaningful = [...whole.keys()].filter((at) => whole.subarray(Math.max(at - 2, 0), at + 2).some(Boolean));
  let converted = 0;
  for (let round = 0; round < 60; round++) {
    const bytes = Buffer.from(whole);
    for (const which of [0, 1, 2]) bytes[meaningful[noise(round, which) % meaningful.length]] = noise(which, round, 1);
    try {
      converted += Math.sign(include("includeMusic", { song: bytes }).score.length);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  expect(converted).toBeGreaterThan(10);
});
