// FastTracker 2's modules.
import type { Cell, Command, CommandName, Envelope, Instrument, Module, Pattern, Sample, Shape } from "../module.ts";
import { emptyPattern, NOTE_OFF } from "../module.ts";
import { readExtensions } from "./extensions.ts";
import { command, digitEffect, loopWithin, MAX_CHANNELS, packedSize, part, readPackedSamples } from "./parts.ts";
import { readSamples, span, textAt, within } from "./parts.ts";

const SHAPES: Shape[] = ["sine", "square", "rampUp", "rampDown", "random"];
const PACKED = 0xad;

/** Effects G and on, by their numbers. */
const LATER_EFFECTS: Record<number, CommandName> = {
  16: "globalVolume",
  17: "globalVolumeSlide",
  20: "keyOff",
  21: "envelopePosition",
  25: "panSlide",
  27: "retrigger",
  29: "tremor",
  34: "panbrello",
};

// prettier-ignore
const SIDE_EFFECTS: CommandName[] = [
  "volumeDown", "volumeUp", "fineVolumeDown", "fineVolumeUp", "vibratoSpeed", "vibrato", "pan", "panLeft", "panRight",
  "glide",
];

export const isXm = (bytes: Buffer): boolean => textAt(bytes, 0, 16).toLowerCase() === "extended module:";

export function readXm(bytes: Buffer): Module {
  const header = part(bytes, 0, 80);
  const channels = within(header.readUInt16LE(68), 1, MAX_CHANNELS, "channels");
  const patternCount = within(header.readUInt16LE(70), 0, 256, "patterns");
  const instrumentCount = within(header.readUInt16LE(72), 0, 255, "instruments");
  let at = 60 + header.readUInt32LE(60);

  /** A header that starts with its size. What it leaves out is zero. */
  const sized = (least: number): Buffer => {
    const size = bytes.readUInt32LE(at) || least;
    const head = Buffer.concat([part(bytes, at, size)], Math.max(size, least));
    at += size;
    return head;
  };
  const isEarly = header.readUInt16LE(58) < 0x104;
  const readPatterns = () =>
    Array.from({ length: patternCount }, () => {
      const head = sized(9);
      const hasShortCount = header.readUInt16LE(58) === 0x102;
      const rows = hasShortCount ? head[5] + 1 : within(head.readUInt16LE(5) || 64, 1, 1024, "rows in a pattern");
      const body = part(bytes, at, head.readUInt16LE(hasShortCount ? 6 : 7));
      at += body.length;
      return readPattern(body, rows, channels);
    });

  const samples: (Sample | undefined)[] = [undefined];
  const unread: [instrument: Buffer, sample: Buffer][] = [];
  let hasNameLengths = false;
  const readData = () => {
    for (const [instrument, head] of unread.splice(0)) {
      hasNameLengths ||= head[17] !== 0 && head[17] !== PACKED;
      samples.push(readSample(bytes, at, head, instrument));
      at += head[17] === PACKED ? packedSize(head.readUInt32LE(0)) : head.readUInt32LE(0);
    }
  };

  // Early versions keep the instruments first, then the patterns, then all the sound.
  let patterns = isEarly ? [] : readPatterns();
  const instruments = Array.from({ length: instrumentCount }, (_, index) => {
    // Tools that shrink modules leave out the empty instruments at the end.
    if (at + 29 > bytes.length && !isPlayed(patterns, index + 1)) return undefined;
    const head = sized(263);
    const [first, count] = [samples.length + unread.length, within(head.readUInt16LE(27), 0, 32, "samples")];
    for (let sample = 0; sample < count; sample++, at += 40) unread.push([head, part(bytes, at, 40)]);
    if (!isEarly) readData();
    return readInstrument(head, first, count);
  });
  if (isEarly) patterns = readPatterns();
  readData();

  const orders = [...part(bytes, 80, within(header.readUInt16LE(64), 0, 1024, "orders"))];
  for (const order of orders) patterns[order] ??= emptyPattern();
  // ModPlug Tracker calls itself FastTracker, but pads the title with zeros and leaves out the lengths of names.
  const tracker = textAt(header, 38, 20);
  const modPlug = tracker.startsWith("FastTracker v") && textAt(header, 17, 20).includes("\0") && !hasNameLengths;
  const module: Module = {
    format: "XM",
    channels: Array.from({ length: channels }, () => ({ pan: 128, volume: 64 })),
    orders,
    restartOrder: header.readUInt16LE(66),
    patterns,
    instruments: [undefined, ...instruments],
    samples,
    speed: header.readUInt16LE(76) || 6,
    tempo: Math.max(header.readUInt16LE(78) || 125, 32),
    globalVolume: 1,
    habits: {
      linearSlides: !!(header[74] & 1),
      modPlug,
      equalPowerPan: !modPlug && /^(FastTracker v2|Fasttracker II|OpenMPT|MilkyTracker \S)/.test(tracker),
    },
    omissions: new Set(),
  };
  readExtensions(module, bytes.subarray(at));
  return module;
}

const isPlayed = (patterns: Pattern[], instrument: number): boolean =>
  patterns.some((rows) => rows.some((cells) => cells.some((cell) => cell?.instrument === instrument && cell.note)));

function readPattern(bytes: Buffer, rowCount: number, channels: number): Pattern {
  const rows = emptyPattern(rowCount);
  for (let at = 0, index = 0; at < bytes.length && index < rowCount * channels; index++) {
    const mask = bytes[at] & 128 ? bytes[at++] : 31;
    if (mask === 128) continue;
    const [note, instrument, side, effect, value] = [1, 2, 4, 8, 16].map((bit) => (mask & bit && bytes[at++]) || 0);
    const cell: Cell = {
      note: note === 97 ? NOTE_OFF : note > 0 && note < 97 ? note + 12 : 0,
      instrument,
      side: sideOf(side),
      effect: effectOf(effect, value),
    };
    rows[Math.floor(index / channels)][index % channels] = cell;
  }
  return rows;
}

function sideOf(byte: number): Command | undefined {
  if (byte < 0x60) return byte >= 0x10 && byte <= 0x50 ? { name: "volume", value: byte - 0x10 } : undefined;
  const name = SIDE_EFFECTS[(byte >> 4) - 6];
  return { name, value: (byte & 15) * (name === "pan" || name === "glide" ? 16 : 1) };
}

function effectOf(number: number, value: number): Command | undefined {
  if (number === 33) return command(([undefined, "finestPitchUp", "finestPitchDown"] as const)[value >> 4], value & 15);
  const effect = number < 16 ? digitEffect(number, value) : command(LATER_EFFECTS[number], value);
  return effect?.name === "invertLoop" ? undefined : effect;
}

function readInstrument(head: Buffer, firstSample: number, count: number): Instrument {
  const keys = Array.from({ length: 121 }, (_, note) => {
    const index = note > 12 && note <= 108 ? head[33 + note - 13] : count;
    return { sample: index < count ? firstSample + index : 0, note };
  });
  return {
    keys,
    envelopes: [readEnvelope(head, 0, (value) => value / 64), readEnvelope(head, 1, (value) => value / 32 - 1)],
    fade: head.readUInt16LE(239) / 32768,
    gain: 1,
    newNoteAction: "cut",
  };
}

function readEnvelope(head: Buffer, which: number, scale: (value: number) => number): Envelope | undefined {
  const [flags, count] = [head[233 + which], Math.min(head[225 + which], 12)];
  if (!(flags & 1) || count === 0) return undefined;
  let tick = 0;
  const points = Array.from({ length: count }, (_, index) => {
    const at = 129 + 48 * which + 4 * index;
    tick = index === 0 ? 0 : Math.max(head.readUInt16LE(at), tick);
    return { tick, value: scale(Math.min(head.readUInt16LE(at + 2), 64)) };
  });
  const [sustain, loopStart, loopEnd] = head.subarray(227 + 3 * which);
  return {
    points,
    enabled: true,
    sustain: flags & 2 && sustain < 12 ? span(points, sustain, sustain) : undefined,
    loop: flags & 4 && loopStart <= loopEnd && loopEnd < 12 ? span(points, loopStart, loopEnd) : undefined,
  };
}

function readSample(bytes: Buffer, at: number, head: Buffer, instrument: Buffer): Sample {
  const encoding = { delta: true, wide: !!(head[14] & 16), stereo: !!(head[14] & 32) };
  const size = (encoding.wide ? 2 : 1) * (encoding.stereo ? 2 : 1);
  const [length, start, loopLength] = [0, 4, 8].map((field) => Math.floor(head.readUInt32LE(field) / size));
  const [shape, sweep, depth, speed] = instrument.subarray(235);
  return {
    data: head[17] === PACKED ? readPackedSamples(bytes, at, length) : readSamples(bytes, at, length, encoding),
    rate: 8363,
    transpose: head.readInt8(16),
    // FastTracker ignores the lowest three bits.
    finetune: (head.readInt8(13) >> 3) / 16,
    volume: Math.min(head[12], 64),
    gain: 1,
    pan: head[15],
    loop: head[14] & 3 ? loopWithin(length, start, start + loopLength, !!(head[14] & 2)) : undefined,
    vibrato: depth > 0 ? { shape: SHAPES[shape] ?? "sine", speed, depth, sweep } : undefined,
  };
}
