// Tracker modules made for tests, benchmarks and examples.
//
// A pattern is a list of rows, whose cells stand between bars. A cell has any of: a note (`C-5`, `F#4`, `===` for a
// release, `^^^` for a cut, `~~~` for a fade), an instrument (`i2`), the volume column's byte (`:40`), and an effect
// as its tracker shows it (`A0F`). C-5 plays a sample at its own rate.

type Span = readonly [number, number];

export interface SampleSpec {
  /** From -1 to 1. */
  data: readonly number[];
  loop?: Span;
  sustainLoop?: Span;
  pingPong?: boolean;
  volume?: number;
  /** For S3M and IT. */
  rate?: number;
  /** For MOD and XM, each in its own unit. */
  finetune?: number;
  transpose?: number;
  pan?: number;
  vibrato?: { speed: number; depth: number; sweep: number };
  wide?: boolean;
  /** For IT: the version whose compression to use. */
  compression?: 214 | 215;
  opl?: boolean;
}

export interface EnvelopeSpec {
  /** Ticks and values. */
  points: readonly Span[];
  /** Both by the numbers of points. */
  loop?: Span;
  sustain?: Span;
}

/** Instrument n plays sample n. */
export interface InstrumentSpec {
  volume?: EnvelopeSpec;
  pan?: EnvelopeSpec;
  pitch?: EnvelopeSpec;
  fade?: number;
  /** For IT, each as the file has it. */
  newNoteAction?: number;
  duplicates?: Span;
  spread?: number;
  cutoff?: number;
  midiChannel?: number;
}

export interface SongSpec {
  patterns: readonly (readonly string[])[];
  orders?: readonly number[];
  samples: readonly SampleSpec[];
  instruments?: readonly InstrumentSpec[];
  speed?: number;
  tempo?: number;
  restart?: number;
  /** The header's flags, in place of the usual ones. */
  flags?: number;
}

const NOTE_NAMES = ["C-", "C#", "D-", "D#", "E-", "F-", "F#", "G-", "G#", "A-", "A#", "B-"];
const SPECIAL_NOTES: Record<string, number> = { "===": 255, "^^^": 254, "~~~": 246 };

/** C-0 is 0. */
export const noteName = (note: number): string => NOTE_NAMES[note % 12] + Math.floor(note / 12);

function cellOf(text: string) {
  const find = (pattern: RegExp) => text.split(" ").find((word) => pattern.test(word));
  const [name, side, effect] = [find(/^([A-G][-#]\d|===|\^{3}|~~~)$/), find(/^:/), find(/^[\dA-Z][\dA-F]{2}$/)];
  return {
    note: name ? (SPECIAL_NOTES[name] ?? NOTE_NAMES.indexOf(name.slice(0, 2)) + 12 * Number(name[2])) : undefined,
    instrument: Number(find(/^i\d+$/)?.slice(1) ?? 0),
    side: side ? parseInt(side.slice(1), 16) : undefined,
    /** From 0 for the effect 0, and 10 for A. */
    effect: effect ? parseInt(effect[0], 36) : undefined,
    value: effect ? parseInt(effect.slice(1), 16) : 0,
  };
}

function gridOf({ patterns, orders = patterns.map((_, index) => index) }: SongSpec, least = 1) {
  const channels = Math.max(least, ...patterns.flat().map((row) => row.split("|").length));
  const cellsOf = (row: string) => Array.from({ length: channels }, (_, index) => cellOf(row.split("|")[index] ?? ""));
  return { channels, orders, patterns: patterns.map((rows) => rows.map(cellsOf)) };
}

/** MOD's and S3M's patterns all have 64 rows, so a shorter one gets a break in a spare cell. */
function fullLength(song: SongSpec, breakEffect: string): SongSpec {
  const channels = gridOf(song).channels;
  const filled = (rows: readonly string[]) => {
    const cells = Array.from({ length: channels }, (_, index) => rows.at(-1)!.split("|")[index] ?? "");
    const spare = [...cells, ""].findIndex((cell) => cellOf(cell).effect === undefined);
    cells[spare] = `${cells[spare] ?? ""} ${breakEffect}`;
    return [...rows.slice(0, -1), cells.join("|"), ...new Array<string>(64 - rows.length).fill("")];
  };
  return { ...song, patterns: song.patterns.map((rows) => (rows.length < 64 ? filled(rows) : rows)) };
}

type Field = string | readonly number[] | Buffer;

/** Zeros, but for the fields at these offsets. */
function record(size: number, fields: Record<number, Field>): Buffer {
  const bytes = Buffer.alloc(size);
  for (const [at, field] of Object.entries(fields)) {
    bytes.set(typeof field === "string" ? Buffer.from(field, "latin1") : field, Number(at));
  }
  return bytes;
}

const words = (...values: number[]) => Buffer.from(Uint16Array.from(values).buffer);
const longs = (...values: number[]) => Buffer.from(Uint32Array.from(values).buffer);
const levelsOf = ({ data, wide }: SampleSpec) => data.map((level) => Math.round(level * (wide ? 32767 : 127)));
const stored = (levels: number[], wide = false) => (wide ? words(...levels) : Buffer.from(levels));
const changesOf = (levels: number[]) => levels.map((level, index) => level - (levels[index - 1] ?? 0));

export function modFile(spec: SongSpec): Buffer {
  const { channels, orders, patterns } = gridOf(fullLength(spec, "D00"), 4);
  const headers = Array.from({ length: 31 }, (_, index) => {
    const { data = [], loop = [0, 2], finetune = 0, volume = 64 } = spec.samples[index] ?? {};
    const [length, ...rest] = [data.length, loop[0], loop[1] - loop[0]].map((bytes) => words(bytes / 2).swap16());
    return record(30, { 22: length, 24: [finetune & 15, volume], 26: Buffer.concat(rest) });
  });
  const cells = patterns.flat(2).flatMap(({ note, instrument, effect = 0, value }) => {
    const period = note === undefined ? 0 : Math.round(428 * 2 ** (5 - note / 12));
    return [(instrument & 16) | (period >> 8), period, (instrument << 4) | effect, value];
  });
  const tag = channels === 4 ? "M.K." : channels < 10 ? `${channels}CHN` : `${channels}CH`;
  const list = record(134, { 0: [orders.length, spec.restart ?? 127, ...orders], 130: tag });
  const data = spec.samples.map((sample) => stored(levelsOf(sample)));
  return Buffer.concat([Buffer.alloc(20), ...headers, list, Buffer.from(cells), ...data]);
}

export function xmFile(spec: SongSpec): Buffer {
  const { channels, orders, patterns } = gridOf(spec);
  const { samples, speed = 6, tempo = 125, flags = 1, restart = 0 } = spec;
  const header = record(336, {
    0: "Extended Module: ".padEnd(37),
    37: "\x1aFastTracker v2.00   \x04\x01",
    60: longs(276),
    64: words(orders.length, restart, channels, patterns.length, samples.length, flags, speed, tempo),
    80: orders,
  });
  const patternParts = patterns.flatMap((rows) => {
    const body = rows.flat().flatMap(({ note, instrument, side = 0, effect = 0, value }) => {
      const fields = [note === undefined ? 0 : Math.min(note - 11, 97), instrument, side, effect, value];
      return [fields.reduce((mask, field, bit) => mask | (field && 1 << bit), 128), ...fields.filter(Boolean)];
    });
    return [record(9, { 0: [9], 5: words(rows.length, body.length) }), Buffer.from(body)];
  });
  const instrumentParts = samples.flatMap((sample, index) => {
    const { volume, pan, fade = 0 } = spec.instruments?.[index] ?? {};
    const { loop = [0, 0], wide, vibrato = { sweep: 0, depth: 0, speed: 0 } } = sample;
    const [data, size] = [stored(changesOf(levelsOf(sample)), wide), wide ? 2 : 1];
    const both = (part: (envelope?: EnvelopeSpec) => number[]) => [...part(volume), ...part(pan)];
    const head = record(263, {
      0: longs(263),
      27: [1, 0, 40],
      129: words(...(volume?.points.flat() ?? [])),
      177: words(...(pan?.points.flat() ?? [])),
      225: both((it) => [it?.points.length ?? 0]),
      227: both((it) => [it?.sustain?.[0] ?? 0, ...(it?.loop ?? [0, 0])]),
      233: both((it) => [it ? 1 | (it.sustain ? 2 : 0) | (it.loop ? 4 : 0) : 0]),
      236: [vibrato.sweep, vibrato.depth, vibrato.speed, fade, fade >> 8],
    });
    const kind = (sample.loop ? (sample.pingPong ? 2 : 1) : 0) | (wide ? 16 : 0);
    const sampleHead = record(40, {
      0: longs(data.length, size * loop[0], size * (loop[1] - loop[0])),
      12: [sample.volume ?? 64, sample.finetune ?? 0, kind, sample.pan ?? 128, sample.transpose ?? 0, 1],
      18: "a".padEnd(22),
    });
    return [head, sampleHead, data];
  });
  return Buffer.concat([header, ...patternParts, ...instrumentParts]);
}

/** Lays parts out one after another from an offset, each at a multiple of 16. */
function layout(start: number) {
  const parts: Buffer[] = [];
  let end = start;
  const add = (part: Buffer): number => {
    parts.push(Buffer.alloc(-end & 15), part);
    end += (-end & 15) + part.length;
    return end - part.length;
  };
  return { parts, add };
}

export function s3mFile(spec: SongSpec): Buffer {
  const { channels, orders, patterns } = gridOf(fullLength(spec, "C00"));
  const { samples, speed = 6, tempo = 125, flags = 0 } = spec;
  const { parts, add } = layout(96 + orders.length + 2 * (samples.length + patterns.length));
  const sampleOffsets = samples.map((sample) => {
    const { data, loop, wide, opl, volume = 64, rate = 8363 } = sample;
    const at = add(stored(levelsOf(sample).map((level) => level + (wide ? 0x8000 : 0x80)), wide)); // prettier-ignore
    const extent = longs(data.length, ...(loop ?? [0, 0]));
    const kind = [volume, 0, 0, (loop ? 1 : 0) | (wide ? 4 : 0)];
    return add(record(80, { 0: [opl ? 2 : 1], 14: words(at / 16), 16: extent, 28: kind, 32: longs(rate), 76: "SCRS" }));
  });
  const patternOffsets = patterns.map((rows) => {
    const body = rows.flatMap((cells) => [
      ...cells.flatMap(({ note = 255, instrument, side, effect = 9, value }, channel) => {
        const pitch = note > 120 ? note : 16 * Math.floor(note / 12 - 1) + (note % 12);
        const volume = side === undefined ? [] : [side];
        return [channel | 160 | (64 * volume.length), pitch, instrument, ...volume, effect - 9, value];
      }),
      0,
    ]);
    return add(Buffer.concat([words(body.length + 2), Buffer.from(body)]));
  });
  const header = record(96, {
    28: [0x1a, 16],
    32: words(orders.length, samples.length, patterns.length, flags, 0x1320, 2),
    44: "SCRM",
    48: [64, speed, tempo, 0xb0, 16],
    64: Array.from({ length: 32 }, (_, index) => (index < channels ? (index >> 1) + 8 * (index & 1) : 255)),
  });
  const pointers = words(...[...sampleOffsets, ...patternOffsets].map((at) => at / 16));
  return Buffer.concat([header, Buffer.from(orders), pointers, ...parts]);
}

export function itFile(spec: SongSpec): Buffer {
  const { orders, patterns } = gridOf(spec);
  const { samples, instruments = [], speed = 6, tempo = 125, flags = instruments.length > 0 ? 13 : 9 } = spec;
  const { parts, add } = layout(192 + orders.length + 4 * (instruments.length + samples.length + patterns.length));
  const offsets = [
    ...instruments.map((instrument, index) => add(itInstrument(instrument, index + 1))),
    ...samples.map((sample) => {
      const { loop, sustainLoop, wide, compression, pan, vibrato } = sample;
      const at = add(compression ? compressed(sample) : stored(levelsOf(sample), wide));
      const kinds = [true, wide, false, compression, loop, sustainLoop, sample.pingPong, sample.pingPong];
      const head = record(80, {
        0: "IMPS",
        17: [64, kinds.reduce((mask: number, kind, bit) => mask | (kind ? 1 << bit : 0), 0), sample.volume ?? 64],
        46: [compression === 215 ? 5 : 1, pan === undefined ? 32 : 128 + pan],
        48: longs(sample.data.length, ...(loop ?? [0, 0]), sample.rate ?? 8363, ...(sustainLoop ?? [0, 0]), at),
        76: vibrato ? [vibrato.speed, vibrato.depth, vibrato.sweep] : [],
      });
      return add(head);
    }),
    ...patterns.map((rows) => {
      const body = rows.flatMap((cells) => [
        ...cells.flatMap(({ note, instrument, side, effect, value }, channel) => {
          const fields = [note, instrument || undefined, side, effect && effect - 9];
          const mask = fields.reduce((all: number, field, bit) => all | (field === undefined ? 0 : 1 << bit), 0);
          return [129 + channel, mask, ...fields.filter((field) => field !== undefined), ...(effect ? [value] : [])];
        }),
        0,
      ]);
      return add(Buffer.concat([words(body.length, rows.length, 0, 0), Buffer.from(body)]));
    }),
  ];
  const header = record(192, {
    0: "IMPM",
    32: words(orders.length, instruments.length, samples.length, patterns.length, 0x215, 0x215, flags),
    48: [128, 48, speed, tempo, 128],
    64: Buffer.alloc(64, 32),
    128: Buffer.alloc(64, 64),
  });
  return Buffer.concat([header, Buffer.from(orders), longs(...offsets), ...parts]);
}

function itInstrument(instrument: InstrumentSpec, sample: number): Buffer {
  const { newNoteAction = 0, duplicates = [0, 0], fade = 0, spread = 0, cutoff, midiChannel = 0 } = instrument;
  const envelope = ({ points, loop, sustain }: EnvelopeSpec = { points: [] }) => [
    (points.length > 0 ? 1 : 0) | (loop ? 2 : 0) | (sustain ? 4 : 0),
    points.length,
    ...(loop ?? [0, 0]),
    ...(sustain ?? [0, 0]),
    ...points.flatMap(([tick, value]) => [value, tick, tick >> 8]),
  ];
  return record(554, {
    0: "IMPI",
    17: [newNoteAction, ...duplicates, fade, fade >> 8, spread, 60, 128, 160],
    58: [cutoff === undefined ? 0 : 128 + cutoff, 0, midiChannel],
    64: Array.from({ length: 120 }, (_, note) => [note, sample]).flat(),
    304: envelope(instrument.volume),
    386: envelope(instrument.pan),
    468: envelope(instrument.pitch),
  });
}

/** Changes to the narrowest width for every sample, which uses each kind of escape code. */
function compressed(sample: SampleSpec): Buffer {
  const [bits, levels] = [sample.wide ? 16 : 8, levelsOf(sample)];
  const blocks: Buffer[] = [];
  for (let first = 0; first < levels.length; first += 0x40000 / bits) {
    const once = changesOf(levels.slice(first, first + 0x40000 / bits));
    const body: number[] = [];
    let [width, position] = [bits + 1, 0];
    const put = (value: number, count: number) => {
      for (let bit = 0; bit < count; bit++, position++) body[position >> 3] |= ((value >> bit) & 1) << (position & 7);
    };
    for (const whole of sample.compression === 215 ? changesOf(once) : once) {
      const change = (whole << (32 - bits)) >> (32 - bits);
      const wanted = Math.min(33 - Math.clz32(Math.abs(change) + (Math.abs(change) < 32 ? 0 : bits)), bits + 1);
      const [top, code] = [1 << (width - 1), wanted - (wanted > width ? 2 : 1)];
      if (wanted !== width && width < 7) put(top | (code << width), width + (bits === 8 ? 3 : 4));
      else if (wanted !== width) put(width > bits ? top + wanted - 1 : top - bits / 2 + code, width);
      put(change & ((1 << bits) - 1), (width = wanted));
    }
    blocks.push(words(body.length), Buffer.from(body));
  }
  return Buffer.concat(blocks);
}
