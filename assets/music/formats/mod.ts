// ProTracker's modules and their kin, with 31 samples and any number of channels, or Soundtracker's with 15.
import type { Cell, Module, Pattern, Sample } from "../module.ts";
import { AMIGA_RATE, noteOfPeriod } from "../player/pitch.ts";
import { digitEffect, loopWithin, packedSize, part, readPackedSamples, readSamples, textAt, within } from "./parts.ts";

const [ROWS, SAMPLE_HEADER, TAG] = [64, 30, 1080];

/** Many modules in circulation lack their last few bytes. */
const FORGIVEN_BYTES = 64;

function channelsOf(tag: string): number | undefined {
  if (/^(M\.K\.|M!K!|N\.T\.|PATT|NSMS|LARD)$/.test(tag)) return 4;
  if (/^(OKTA|OCTA)$/.test(tag)) return 8;
  const digits = /^(?:(\d)CHN|(\d\d)C[HN]|(?:TDZ|FLT|EXO)(\d)|CD(\d)1)$/.exec(tag)?.slice(1).join("");
  return Number(digits) || undefined;
}

/** The oldest kind has no mark, so it is known by the sense that its header makes. */
function isSoundtracker(bytes: Buffer): boolean {
  if (bytes.length < 600 + 1024) return false;
  const headers = Array.from({ length: 15 }, (_, index) => bytes.subarray(20 + index * SAMPLE_HEADER));
  const orders = bytes.subarray(472, 600);
  return (
    headers.every((header) => header[24] === 0 && header[25] <= 64) &&
    headers.some((header) => header.readUInt16BE(22) > 1) &&
    bytes[470] > 0 &&
    bytes[470] <= 128 &&
    orders.every((pattern) => pattern < 64)
  );
}

export const isMod = (bytes: Buffer): boolean => !!channelsOf(textAt(bytes, TAG, 4)) || isSoundtracker(bytes);

export function readMod(bytes: Buffer): Module {
  const tag = textAt(bytes, TAG, 4);
  const isOld = !channelsOf(tag);
  const sampleCount = isOld ? 15 : 31;
  const headers = Array.from({ length: sampleCount }, (_, index) => part(bytes, 20 + index * SAMPLE_HEADER, 30));
  const list = 20 + sampleCount * SAMPLE_HEADER;
  // StarTrekker keeps eight channels as pairs of patterns of four.
  const paired = /^(FLT|EXO)8$/.test(tag);
  const allOrders = [...part(bytes, list + 2, 128)].map((pattern) => (paired ? pattern >> 1 : pattern));
  const orders = allOrders.slice(0, within(bytes[list], 1, 255, "orders"));

  // Patterns that only the unplayed orders name are usually stored, but some trackers leave rubbish there.
  const start = list + 130 + (isOld ? 0 : 4);
  const sampleBytes = headers.reduce((sum, header) => sum + 2 * header.readUInt16BE(22), 0);
  const [played, named] = [orders, allOrders.filter((it) => it < 128)].map((it) => Math.max(...it) + 1);
  // Mod's Grave marks its eight channels as four.
  const isWide = tag === "M.K." && start + named * 32 * ROWS + sampleBytes === (bytes.length & ~1);
  const channels = isWide ? 8 : (channelsOf(tag) ?? 4);
  const patternSize = 4 * ROWS * channels;
  const fits = (count: number) => Math.abs(start + count * patternSize + sampleBytes - bytes.length) <= FORGIVEN_BYTES;
  const next = bytes.subarray(start + played * patternSize).subarray(0, patternSize);
  const isRubbish = next.length < patternSize || next.filter((byte, at) => at % 4 === 0 && byte >= 32).length > 16;
  const count = fits(played) && isRubbish ? played : Math.max(played, named);
  const patterns = Array.from({ length: count }, (_, index) =>
    readPattern(part(bytes, start + index * patternSize, patternSize), channels, paired),
  );

  const cells = patterns.flat(2).filter((cell) => cell !== undefined);
  const proTracker =
    /^(M\.K\.|M!K!|PATT)$/.test(tag) &&
    cells.every(({ note }) => note === 0 || (note >= 49 && note <= 84)) &&
    headers.every((header) => header.readUInt16BE(22) === 0 || header.readUInt16BE(28) > 0);
  const pans = mendPanning(cells, proTracker);
  const restart = bytes[list + 1];
  if (isOld || (tag === "M.K." && hasLongSpeeds(orders.flatMap((order) => patterns[order])))) {
    for (const { effect } of cells) if (effect?.name === "tempo") effect.name = "speed";
  }
  return {
    format: "MOD",
    channels: Array.from({ length: channels }, (_, index) => ({ pan: (index + 1) & 2 ? 192 : 64, volume: 64 })),
    orders,
    restartOrder: !isOld && restart < orders.length && restart !== 0x78 ? restart : 0,
    patterns,
    samples: [undefined, ...readAllSamples(bytes, start + count * patternSize, headers, isOld)],
    speed: 6,
    // Soundtracker keeps its timer's setting where later trackers keep the order to restart at.
    tempo: isOld && restart > 0 && restart < 220 && restart !== 0x78 ? (2.5 * 709379) / (122 * (240 - restart)) : 125,
    globalVolume: 1,
    habits: { proTracker, amigaLimits: proTracker, wholeSampleFirst: proTracker && !pans && restart !== 0x7f },
    omissions: new Set(),
  };
}

function readPattern(bytes: Buffer, channels: number, paired: boolean): Pattern {
  const cellAt = (at: number): Cell => {
    const period = bytes.readUInt16BE(at) & 0xfff;
    return {
      note: period === 0 || period === 0xfff ? 0 : noteOfPeriod(period),
      instrument: (bytes[at] & 0x10) | (bytes[at + 2] >> 4),
      effect: digitEffect(bytes[at + 2] & 15, bytes[at + 3]),
    };
  };
  return Array.from({ length: ROWS }, (_, row) =>
    Array.from({ length: channels }, (_, channel) =>
      cellAt(paired ? 1024 * (channel >> 2) + 16 * row + 4 * (channel & 3) : 4 * (row * channels + channel)),
    ),
  );
}

/** Players that were timed by the screen took F20 and up as speeds. Taken as tempos, they make a song drag on. */
function hasLongSpeeds(rows: Pattern): boolean {
  let [speed, longSpeed, tempo, seconds, secondsAsSpeeds] = [6, 6, 125, 0, 0];
  for (const cells of rows) {
    const [newSpeed, newTempo] = ["speed", "tempo"].map(
      (name) => cells.findLast((cell) => cell?.effect?.name === name)?.effect!.value,
    );
    if (newSpeed && newTempo) return false;
    [speed, tempo, longSpeed] = [newSpeed || speed, newTempo ?? tempo, newSpeed || newTempo || longSpeed];
    seconds += (2.5 * speed) / tempo;
    secondsAsSpeeds += longSpeed / 50;
  }
  return seconds > 8 * 60 && secondsAsSpeeds < seconds;
}

/** 8xx goes up to 80 in some trackers, and in demos small values only signal to the picture. Tells if any pans. */
function mendPanning(cells: Cell[], proTracker: boolean): boolean {
  const panning = cells.filter(({ effect }) => effect?.name === "pan");
  const values = [...new Set(panning.map(({ effect }) => effect!.value))];
  const pans = values.some((value) => value >= 0x30);
  const isShort = values.some((value) => value < 0x80) && values.every((value) => value < 0x90 || value === 0xa4);
  for (const cell of panning) {
    const { value } = cell.effect!;
    if (!pans && proTracker) cell.effect = undefined;
    else if (pans && isShort) cell.effect!.value = value === 0xa4 ? 128 : Math.min(2 * value, 256);
  }
  return pans;
}

function readAllSamples(file: Buffer, at: number, headers: Buffer[], isOld: boolean): Sample[] {
  const bytes = Buffer.concat([file, Buffer.alloc(FORGIVEN_BYTES)]);
  return headers.map((header) => {
    const [length, loopStart, loopLength] = [22, 26, 28].map((field) => 2 * header.readUInt16BE(field));
    const isPacked = length > 0 && textAt(bytes, at, 5) === "ADPCM";
    const all = isPacked ? readPackedSamples(bytes, at + 5, length) : readSamples(bytes, at, length, {});
    at += isPacked ? 5 + packedSize(length) : length;

    // The oldest trackers count the loop's start in bytes, and play nothing before it.
    const inBytes = isOld || (loopStart + loopLength > length && loopStart / 2 + loopLength <= length);
    const start = inBytes ? loopStart / 2 : loopStart;
    const loops = loopLength > 2 && !(start === 0 && loopLength <= 8 && length > loopLength);
    const skipped = isOld && loops && start < length ? start : 0;
    const data = all.subarray(skipped, length > 2 ? length : 0);
    return {
      data,
      rate: AMIGA_RATE,
      finetune: ((header[24] << 28) >> 28) / 8,
      volume: Math.min(header[25], 64),
      gain: 1,
      loop: loops ? loopWithin(data.length, start - skipped, start - skipped + loopLength) : undefined,
    };
  });
}
