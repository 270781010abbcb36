// Impulse Tracker's modules.
import type { Cell, Command, CommandName, Envelope, Instrument, Module, NoteAction } from "../module.ts";
import type { Pattern, Sample, Shape } from "../module.ts";
import { emptyPattern, NOTE_CUT, NOTE_FADE, Omission, SKIP, STOP } from "../module.ts";
import { notePlugins, readExtensions } from "./extensions.ts";
import { decompress } from "./it-compression.ts";
import { letterEffect, loopWithin, MAX_CHANNELS, packedSize, part, readPackedSamples } from "./parts.ts";
import { readSamples, sampleBudget, span, textAt, within } from "./parts.ts";

const Flag = { stereo: 1, instruments: 4, linearSlides: 8, oldEffects: 16, compatibleGlide: 32 } as const;
const SampleFlag = { present: 1, wide: 2, stereo: 4, compressed: 8, loop: 16, sustainLoop: 32 } as const;
const EnvelopeFlag = { enabled: 1, loop: 2, sustain: 4, carries: 8, filter: 128 } as const;

const SHAPES: Shape[] = ["sine", "rampDown", "square", "random", "rampUp"];
const NEW_NOTE_ACTIONS: NoteAction[] = ["cut", "continue", "off", "fade"];
const DUPLICATE_ACTIONS: NoteAction[] = ["cut", "off", "fade"];
const DUPLICATE_KINDS = [undefined, "note", "sample", "instrument"] as const;
const GLIDE_SPEEDS = [0, 1, 4, 8, 16, 32, 64, 96, 128, 255];
// prettier-ignore
const SIDE_EFFECTS: CommandName[] = [
  "fineVolumeUp", "fineVolumeDown", "volumeUp", "volumeDown", "pitchDown", "pitchUp",
];

export const isIt = (bytes: Buffer): boolean => textAt(bytes, 0, 4) === "IMPM";

export function readIt(bytes: Buffer): Module {
  const header = part(bytes, 0, 192);
  const [orderCount, instrumentCount, sampleCount, patternCount] = ["orders", "instruments", "samples", "patterns"].map(
    (what, index) => within(header.readUInt16LE(32 + 2 * index), 0, 4000, what),
  );
  const flags = header.readUInt16LE(44);
  let pointers = 192 + orderCount;
  const readEach = <T>(count: number, read: (at: number) => T): (T | undefined)[] =>
    Array.from({ length: count }, () => bytes.readUInt32LE((pointers += 4) - 4)).map((at) =>
      at ? read(at) : undefined,
    );

  // OpenMPT's additions stand before the first part and after the last.
  let [first, last] = [bytes.length, 0];
  const cover = (start: number, end: number) => ([first, last] = [Math.min(first, start), Math.max(last, end)]);
  const instruments = readEach(instrumentCount, (at) => {
    cover(at, at + 550);
    return (header.readUInt16LE(42) < 0x200 ? readOldInstrument : readInstrument)(part(bytes, at, 550));
  });
  const counted = sampleBudget();
  const samples = readEach(sampleCount, (at) => {
    const head = part(bytes, at, 80);
    const { data, end } = readData(bytes, head, head[18] & SampleFlag.present ? counted(head.readUInt32LE(48)) : 0);
    cover(at, end);
    return sampleOf(head, data);
  });
  const patterns = readEach(patternCount, (at) => {
    const body = part(bytes, at + 8, bytes.readUInt16LE(at));
    cover(at, at + 8 + body.length);
    return readPattern(body, within(bytes.readUInt16LE(at + 2), 1, 1024, "rows in a pattern"));
  });

  const module: Module = {
    format: "IT",
    channels: Array.from({ length: MAX_CHANNELS }, (_, index) => {
      const [pan, volume] = index < 64 ? [header[64 + index], header[128 + index]] : [32, 64];
      return {
        pan: (pan & 127) > 64 ? 128 : 4 * (pan & 127),
        volume: Math.min(volume, 64),
        muted: pan >= 128 && pan < 255,
      };
    }),
    orders: [...part(bytes, 192, orderCount)].map((order) => (order === 255 ? STOP : order === 254 ? SKIP : order)),
    restartOrder: 0,
    patterns: patterns.map((pattern) => pattern ?? emptyPattern()),
    instruments: flags & Flag.instruments ? [undefined, ...instruments] : undefined,
    samples: [undefined, ...samples],
    speed: header[50] || 6,
    tempo: Math.max(header[51], 31),
    globalVolume: Math.min(header[48], 128) / 128,
    habits: {
      linearSlides: !!(flags & Flag.linearSlides),
      oldEffects: !!(flags & Flag.oldEffects),
      compatibleGlide: !!(flags & Flag.compatibleGlide),
    },
    omissions: new Set(),
  };
  notePlugins(module, bytes.subarray(pointers, first));
  readExtensions(module, bytes.subarray(last));
  return module;
}

function readPattern(bytes: Buffer, rowCount: number): Pattern {
  const rows = emptyPattern(rowCount);
  // A cell can repeat its channel's last mask, and any of its last fields.
  const [masks, lasts]: [number[], Cell[]] = [[], []];
  let at = 0;
  const next = () => bytes[at++] ?? 0;
  for (const row of rows) {
    for (let byte = next(); byte !== 0; byte = next()) {
      const channel = Math.max((byte & 127) - 1, 0);
      if (byte & 128) masks[channel] = next();
      const [mask, last] = [masks[channel], (lasts[channel] ??= { note: 0, instrument: 0 })];
      if (mask & 1) last.note = noteOf(next());
      if (mask & 2) last.instrument = next();
      if (mask & 4) last.side = sideOf(next());
      if (mask & 8) last.effect = letterEffect(next(), next());
      row[channel] = {
        note: mask & 0x11 ? last.note : 0,
        instrument: mask & 0x22 ? last.instrument : 0,
        side: mask & 0x44 ? last.side : undefined,
        effect: mask & 0x88 ? last.effect : undefined,
      };
    }
  }
  return rows;
}

/** Any other byte is a fade, but for the one that Impulse Tracker itself keeps for no note. */
const noteOf = (byte: number) => (byte < 120 ? byte + 1 : byte >= NOTE_CUT ? byte : byte === 253 ? 0 : NOTE_FADE);

function sideOf(byte: number): Command | undefined {
  if (byte <= 64) return { name: "volume", value: byte };
  if (byte < 125) {
    const kind = Math.floor((byte - 65) / 10);
    return { name: SIDE_EFFECTS[kind], value: ((byte - 65) % 10) * (kind >= 4 ? 4 : 1) };
  }
  if (byte >= 128 && byte <= 192) return { name: "pan", value: 4 * (byte - 128) };
  if (byte >= 193 && byte <= 202) return { name: "glide", value: GLIDE_SPEEDS[byte - 193] };
  return byte >= 203 && byte <= 212 ? { name: "vibrato", value: byte - 203 } : undefined;
}

function keysOf(head: Buffer): Instrument["keys"] {
  return Array.from({ length: 121 }, (_, note) => {
    const [played, sample] = [head[62 + 2 * note], head[63 + 2 * note]];
    return { sample: note && sample, note: played < 120 ? played + 1 : note };
  });
}

function readInstrument(head: Buffer): Instrument {
  const pitchFlags = head[468];
  const shapesFilter = !!(pitchFlags & EnvelopeFlag.filter);
  const isFiltered =
    (shapesFilter && pitchFlags & EnvelopeFlag.enabled) || (head[58] >= 128 && head[58] < 255) || head[59] > 128;
  const duplicatesOf = DUPLICATE_KINDS[head[18]];
  return {
    keys: keysOf(head),
    envelopes: [
      readEnvelope(head, 304, 64),
      readEnvelope(head, 386, 32),
      shapesFilter ? undefined : readEnvelope(head, 468, 32),
    ],
    fade: head.readUInt16LE(20) / 1024,
    gain: Math.min(head[24], 128) / 128,
    pan: head[25] <= 64 ? 4 * head[25] : undefined,
    spread: { center: head[23] + 1, step: head.readInt8(22) / 2 },
    gainSwing: Math.min(head[26], 100) / 100,
    panSwing: 4 * Math.min(head[27], 64),
    newNoteAction: NEW_NOTE_ACTIONS[head[17]] ?? "cut",
    duplicates: duplicatesOf && { of: duplicatesOf, action: DUPLICATE_ACTIONS[head[19]] ?? "cut" },
    omission: isFiltered ? Omission.filters : head[60] > 0 && head[60] < 128 ? Omission.midi : undefined,
  };
}

function readEnvelope(head: Buffer, at: number, full: number): Envelope | undefined {
  const [flags, count, ...marks] = head.subarray(at, at + 6);
  let tick = 0;
  const points = Array.from({ length: Math.min(count, 25) }, (_, index) => {
    tick = index === 0 ? 0 : Math.max(head.readUInt16LE(at + 7 + 3 * index), tick);
    return { tick, value: Math.max(full === 64 ? 0 : -1, Math.min(head.readInt8(at + 6 + 3 * index) / full, 1)) };
  });
  return envelopeOf(points, flags, marks);
}

function envelopeOf(points: Envelope["points"], flags: number, marks: number[]): Envelope | undefined {
  if (points.length === 0) return undefined;
  return {
    points,
    enabled: !!(flags & EnvelopeFlag.enabled),
    loop: flags & EnvelopeFlag.loop ? span(points, marks[0], marks[1]) : undefined,
    sustain: flags & EnvelopeFlag.sustain ? span(points, marks[2], marks[3]) : undefined,
    carries: !!(flags & EnvelopeFlag.carries),
  };
}

/** From before version 2. */
function readOldInstrument(head: Buffer): Instrument {
  const points: Envelope["points"] = [];
  for (let at = 504; at < head.length && head[at] !== 255; at += 2) {
    points.push({ tick: Math.max(head[at], points.at(-1)?.tick ?? 0), value: Math.min(head[at + 1], 64) / 64 });
  }
  return {
    keys: keysOf(head),
    envelopes: [envelopeOf(points, head[17] & 7, [...head.subarray(18, 22)])],
    fade: head.readUInt16LE(24) / 512,
    gain: 1,
    newNoteAction: NEW_NOTE_ACTIONS[head[26]] ?? "cut",
    duplicates: head[27] ? { of: "note", action: "cut" } : undefined,
  };
}

function readData(bytes: Buffer, head: Buffer, length: number): { data: Float32Array; end: number } {
  const [flags, conversion] = [head[18], head[46]];
  const [wide, stereo, delta] = [!!(flags & SampleFlag.wide), !!(flags & SampleFlag.stereo), !!(conversion & 4)];
  let at = length && head.readUInt32LE(72);
  if (length > 0 && conversion === 255)
    return { data: readPackedSamples(bytes, at, length), end: at + packedSize(length) };
  if (!(flags & SampleFlag.compressed)) {
    const data = readSamples(bytes, at, length, { wide, stereo, delta, unsigned: !(conversion & 1) });
    return { data, end: at + length * (wide ? 2 : 1) * (stereo ? 2 : 1) };
  }
  const data = new Float32Array(length);
  for (const gain of stereo ? [0.5, 0.5] : [1]) at = decompress(bytes, at, data, wide ? 16 : 8, delta, gain);
  return { data, end: at };
}

function sampleOf(head: Buffer, data: Float32Array): Sample {
  // The flag for ping-pong is two bits above that of its loop.
  const loopAt = (at: number, flag: number) =>
    head[18] & flag
      ? loopWithin(data.length, head.readUInt32LE(at), head.readUInt32LE(at + 4), !!(head[18] & (flag << 2)))
      : undefined;
  const [speed, depth, sweep, shape] = head.subarray(76);
  return {
    data,
    rate: Math.max(head.readUInt32LE(60) || 8363, 256),
    volume: Math.min(head[19], 64),
    gain: Math.min(head[17], 64) / 64,
    pan: head[47] & 128 ? 4 * Math.min(head[47] & 127, 64) : undefined,
    loop: loopAt(52, SampleFlag.loop),
    sustainLoop: loopAt(64, SampleFlag.sustainLoop),
    vibrato: depth > 0 && speed > 0 ? { shape: SHAPES[shape] ?? "sine", speed, depth: depth & 127, sweep } : undefined,
  };
}
