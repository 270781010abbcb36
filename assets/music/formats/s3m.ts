// Scream Tracker 3's modules.
import type { Cell, ChannelSettings, Command, Module, Pattern, Sample } from "../module.ts";
import { emptyPattern, NOTE_CUT, Omission, SKIP, STOP } from "../module.ts";
import { decimal, letterEffect, loopWithin, panOfDigit, part, readPackedSamples, readSamples } from "./parts.ts";
import { sampleBudget, textAt, within } from "./parts.ts";

const CHANNELS = 32;
const Flag = { amigaLimits: 16, fastVolumeSlides: 64 } as const;

export const isS3m = (bytes: Buffer): boolean => textAt(bytes, 44, 4) === "SCRM";

export function readS3m(bytes: Buffer): Module {
  const header = part(bytes, 0, 96);
  const orderCount = within(header.readUInt16LE(32), 0, 1024, "orders");
  const sampleCount = within(header.readUInt16LE(34), 0, 255, "samples");
  const patternCount = within(header.readUInt16LE(36), 0, 256, "patterns");
  const [flags, tracker] = [header.readUInt16LE(38), header.readUInt16LE(40)];
  const pointer = (index: number) => 16 * bytes.readUInt16LE(96 + orderCount + 2 * index);
  const pans = header[53] === 252 ? part(bytes, 96 + orderCount + 2 * (sampleCount + patternCount), CHANNELS) : [];
  const isStereo = header[51] >= 128;
  const channels = [...header.subarray(64, 96)].map((kind, index): ChannelSettings => {
    const usual = !isStereo ? 128 : panOfDigit(kind & 8 ? 12 : 3);
    return { pan: pans[index] & 32 ? panOfDigit(pans[index] & 15) : usual, volume: 64, muted: kind >= 128 };
  });

  const omissions = new Set<string>();
  const counted = sampleBudget();
  const samples = Array.from({ length: sampleCount }, (_, index): Sample | undefined => {
    if (pointer(index) === 0) return undefined;
    const head = part(bytes, pointer(index), 80);
    if (head[0] > 1) omissions.add(Omission.opl);
    const length = head[0] === 1 ? counted(head.readUInt32LE(16)) : 0;
    const start = length && 16 * ((head[13] << 16) | head.readUInt16LE(14));
    const encoding = { unsigned: header[42] !== 1, stereo: !!(head[31] & 2), wide: !!(head[31] & 4) };
    return {
      data: head[30] === 4 ? readPackedSamples(bytes, start, length) : readSamples(bytes, start, length, encoding),
      rate: Math.max(head.readUInt32LE(32) || 8363, 1024),
      volume: Math.min(head[28], 64),
      gain: 1,
      loop: head[31] & 1 ? loopWithin(length, head.readUInt32LE(20), head.readUInt32LE(24)) : undefined,
    };
  });

  return {
    format: "S3M",
    channels,
    orders: [...part(bytes, 96, orderCount)].map((order) => (order === 255 ? STOP : order === 254 ? SKIP : order)),
    restartOrder: 0,
    patterns: Array.from({ length: patternCount }, (_, index) =>
      readPattern(bytes, pointer(sampleCount + index), channels),
    ),
    samples: [undefined, ...samples],
    speed: header[49] === 0 || header[49] === 255 ? 6 : header[49],
    tempo: header[50] < 33 ? 125 : header[50],
    globalVolume: header[48] === 0 && tracker < 0x1320 ? 1 : Math.min(header[48], 64) / 64,
    habits: {
      amigaLimits: !!(flags & Flag.amigaLimits),
      fastVolumeSlides: !!(flags & Flag.fastVolumeSlides) || tracker === 0x1300,
      // Imago Orpheus, Impulse Tracker and Schism Tracker write S3M files too.
      sharedMemory: ![2, 3, 4].includes(tracker >> 12),
    },
    omissions,
  };
}

function readPattern(bytes: Buffer, start: number, channels: ChannelSettings[]): Pattern {
  const rows = emptyPattern();
  if (start === 0) return rows;
  let at = start + 2;
  const next = () => bytes.readUInt8(at++);
  for (const row of rows) {
    for (let mask = next(); mask !== 0; mask = next()) {
      const cell: Cell = { note: 0, instrument: 0 };
      if (mask & 32) [cell.note, cell.instrument] = [noteOf(next()), next()];
      if (mask & 64) cell.side = sideOf(next());
      if (mask & 128) cell.effect = effectOf(next(), next());
      // Not even a change of tempo counts in a channel that is switched off.
      if (!channels[mask & 31].muted) row[mask & 31] = cell;
    }
  }
  return rows;
}

function noteOf(byte: number): number {
  if (byte >= 0xf0) return byte === 254 ? NOTE_CUT : 0;
  return Math.min(13 + 12 * (byte >> 4) + (byte & 15), 120);
}

function sideOf(byte: number): Command {
  if (byte >= 128 && byte <= 192) return { name: "pan", value: 4 * (byte - 128) };
  return { name: "volume", value: Math.min(byte, 64) };
}

function effectOf(letter: number, value: number): Command | undefined {
  const effect = letterEffect(letter, value);
  if (effect?.name === "break") return decimal(value) < 64 ? { name: "break", value: decimal(value) } : undefined;
  if (effect?.name === "pan") return value <= 128 || value === 0xa4 ? { name: "pan", value: panOf(value) } : undefined;
  return effect?.name === "macro" ? undefined : effect;
}

/** A4 means surround sound. */
const panOf = (value: number) => (value === 0xa4 ? 128 : 2 * value);
