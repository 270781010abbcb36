// Writes an arrangement as the bytes that sdk/sound/score.ts reads, where their format is described.
import { FRAME } from "../mixing.ts";
import type { ArrangedPiece, Moment, Playing } from "./arrange.ts";
import { type Bank, Routine } from "./bank.ts";

const Code = { nextRow: 8, place: 9, tickLength: 10, repeat: 11, jump: 12, end: 13 } as const;
const Change = { volume: 0x10, volumes: 0x20, stop: 0x30, pitch: 0x40, start: 0x80 } as const;
const [LONGEST_WAIT, HAS_OFFSET] = [8, 0x8000];

export const MAX_COPIES = 1 << 13;
export const MAX_SCORE_BYTES = 1 << 24;

/** A repeat takes six bytes and some time. */
const [SHORTEST_REPEAT, LONGEST_REPEAT] = [10, 0xffff];
/** How many earlier places are tried for each repeat. */
const SEARCH_DEPTH = 48;

/** One tick's changes, and the wait until the next that has any. */
interface Phrase {
  moment: Moment;
  ticks: number;
  /** A character for each byte. */
  text: string;
  /** A phrase that names its place is never part of a repeat, so that a jump can lead to what follows it. */
  isLandmark: boolean;
  after?: number;
}

const bytes = (value: number, count: number): string =>
  String.fromCharCode(...Array.from({ length: count }, (_, index) => (value >>> (8 * index)) & 255));

/** Twelve bits that follow an unwritten 1, and above them how far beyond 9 bits to shift those down. */
function pitchCode(step: number): number {
  const shift = Math.min(12 - Math.floor(Math.log2(step)), 24);
  return ((shift - 9) << 12) | (Math.max(0x1000, Math.min(Math.round(step * 2 ** shift), 0x1fff)) & 0xfff);
}

export class Score {
  /** For each order that is played, the offset at which to start. */
  readonly entries = new Map<number, number>();
  private readonly parts: string[] = [];
  private length = 0;
  private readonly bank: Bank;
  private readonly firstPhrases = new Map<number, Phrase>();
  /** The phrases that are written out, with a gap wherever other bytes come between two. */
  private readonly written: ({ text: string; at: number } | undefined)[] = [];
  private readonly passages = new Map<string, { at: number; size: number }>();
  private readonly placesOf = new Map<string, number[]>();

  constructor(pieces: ArrangedPiece[], bank: Bank) {
    this.bank = bank;
    // The player rests on this wait once a song has ended.
    this.write(bytes(0, 1));
    for (const piece of pieces) this.writePiece(piece);
    for (const [order, phrase] of this.firstPhrases) {
      this.entries.set(order, this.length);
      this.writeWayInto(phrase, undefined);
    }
  }

  get bytes(): Uint8Array {
    return Buffer.from(this.parts.join(""), "latin1");
  }

  private writePiece(piece: ArrangedPiece): void {
    const last = piece.first.at(-1)!;
    const first = this.phrasesOf(piece.first, undefined, piece.again[0]?.place);
    for (const phrase of first) {
      const order = phrase.moment.place?.order;
      if (order !== undefined && !this.firstPhrases.has(order)) this.firstPhrases.set(order, phrase);
    }
    this.writePhrases(first);
    if (piece.leadsTo !== undefined) {
      if (piece.leadsTo < piece.first[0].place!.order) this.write(bytes(Code.end, 1));
      return this.writeWayInto(this.firstPhrases.get(piece.leadsTo)!, last);
    }

    // The second time round mostly falls in with the first, once the notes that rang on have died away.
    const again = this.phrasesOf(piece.again, last, undefined);
    const shift = first.length - again.length;
    let own = again.length;
    for (let index = again.length - 1; index >= 0 && index + shift >= 0; index--) {
      const [a, b] = [again[index], first[index + shift]];
      if (this.soundAlike(a, b)) own = index;
      if (a.text !== b.text) break;
    }
    this.write(bytes(Code.end, 1));
    this.writePhrases(again.slice(0, own));
    if (own < again.length) return this.writeWayInto(first[own + shift], again[own - 1]?.moment ?? last);
    this.write(bytes(Code.end, 1));
    this.writeWayInto(again[0], piece.again.at(-1));
  }

  private soundAlike(a: Phrase, b: Phrase): boolean {
    const whole = ({ moment, ticks }: Phrase) => this.changes(undefined, moment, true) + bytes(ticks, 1);
    return a.isLandmark && b.isLandmark && whole(a) === whole(b);
  }

  /** `loopStart` is a place that must be a landmark, besides the start of each order. */
  private phrasesOf(moments: Moment[], before: Moment | undefined, loopStart: Moment["place"]): Phrase[] {
    const phrases: Phrase[] = [];
    let lastPlace: Moment["place"];
    for (const moment of moments) {
      const { place } = moment;
      const isAt = (order?: number, row?: number) => place?.order === order && place?.row === row;
      const isLandmark =
        !!place && (!lastPlace || !isAt(lastPlace.order, lastPlace.row + 1) || isAt(loopStart?.order, loopStart?.row));
      const text = this.changes(before, moment, isLandmark);
      const open = phrases.at(-1);
      if (open && text === "" && open.ticks < LONGEST_WAIT) open.ticks++;
      else phrases.push({ moment, ticks: 1, text, isLandmark });
      [before, lastPlace] = [moment, place ?? lastPlace];
    }
    for (const phrase of phrases) phrase.text += bytes(phrase.ticks - 1, 1);
    return phrases;
  }

  private changes(before: Moment | undefined, { seconds, place, slots }: Moment, isLandmark: boolean): string {
    let text = "";
    if (isLandmark) text += bytes(Code.place, 1) + bytes(place!.order, 2) + bytes(place!.row, 2);
    else if (place) text += bytes(Code.nextRow, 1);
    if (seconds !== before?.seconds)
      text += bytes(Code.tickLength, 1) + bytes(Math.round((seconds / FRAME) * 2 ** 20), 4);
    for (let slot = 0; slot < Math.max(slots.length, before?.slots.length ?? 0); slot++) {
      const [old, now] = [before?.slots[slot], slots[slot]];
      if (now) text += this.change(slot, old, now);
      else if (old && !old.runsOut) text += bytes(Change.stop | slot, 1);
    }
    return text;
  }

  private change(slot: number, old: Playing | undefined, now: Playing): string {
    const { bank } = this;
    const voicing = bank.voicings.get(now.note)!;
    const oldVoicing = old && !old.runsOut ? bank.voicings.get(old.note) : undefined;
    const starts = now.starts || oldVoicing?.copy !== voicing.copy || oldVoicing.routine !== voicing.routine;
    let [header, text] = [slot, ""];
    if (starts) {
      const exactOffset = now.position / voicing.copy.ratio;
      const offset = Math.floor(exactOffset) & (voicing.routine === Routine.exact ? ~3 : ~0);
      header |= Change.start;
      text += bytes(voicing.index | (voicing.routine << 13) | (offset > 0 ? HAS_OFFSET : 0), 2);
      if (offset > 0) text += bytes(offset, 3);
    }
    if (starts || now.frequency !== old!.frequency) {
      const pitch = pitchCode(bank.stepOf(voicing, now.frequency));
      if (starts || pitch !== pitchCode(bank.stepOf(voicing, old!.frequency))) {
        header |= Change.pitch;
        text += bytes(pitch, 2);
      }
    }
    if (starts || now.left !== old!.left || now.right !== old!.right) {
      header |= now.left === now.right ? Change.volume : Change.volumes;
      text += String.fromCharCode(...(now.left === now.right ? [now.left] : [now.left, now.right]));
    }
    return text && String.fromCharCode(header) + text;
  }

  /** Plays a landmark from another state than the one it was written for, and goes on after it. */
  private writeWayInto({ moment, ticks, after }: Phrase, from: Moment | undefined): void {
    this.write(this.changes(from, moment, true) + bytes(ticks - 1, 1) + bytes(Code.jump, 1) + bytes(after!, 3));
  }

  /** The first must be a landmark. All that stands between two may be one repeat, of bytes that hold repeats. */
  private writePhrases(phrases: Phrase[]): void {
    for (let start = 0, end = 1; start < phrases.length; start = end++) {
      while (end < phrases.length && !phrases[end].isLandmark) end++;
      this.write(phrases[start].text);
      phrases[start].after = this.length;
      const passage = phrases.slice(start + 1, end);
      const key = passage.map(({ text }) => text).join("");
      const earlier = this.passages.get(key);
      if (earlier) this.writeRepeat(earlier.at, earlier.size);
      else {
        const at = this.length;
        this.writePassage(passage);
        const size = this.length - at;
        if (size >= SHORTEST_REPEAT && size <= LONGEST_REPEAT) this.passages.set(key, { at, size });
      }
    }
  }

  private writePassage(phrases: Phrase[]): void {
    for (let index = 0; index < phrases.length;) {
      const { at, size, count } = this.longestRepeat(phrases, index);
      if (size >= SHORTEST_REPEAT) {
        this.writeRepeat(at, size);
        index += count;
      } else {
        const { text } = phrases[index++];
        if (!this.placesOf.get(text)?.push(this.written.length)) this.placesOf.set(text, [this.written.length]);
        this.write(text, { text, at: this.length });
      }
    }
  }

  private writeRepeat(at: number, size: number): void {
    this.write(bytes(Code.repeat, 1) + bytes(at, 3) + bytes(size, 2));
  }

  private longestRepeat(phrases: Phrase[], first: number): { at: number; size: number; count: number } {
    const { written } = this;
    const places = this.placesOf.get(phrases[first].text) ?? [];
    let best = { at: 0, size: 0, count: 0 };
    // The earliest places start the longest unbroken stretches.
    for (const place of places.slice(0, SEARCH_DEPTH)) {
      let [size, count] = [0, 0];
      for (; first + count < phrases.length; count++) {
        const { text } = phrases[first + count];
        if (written[place + count]?.text !== text || size + text.length > LONGEST_REPEAT) break;
        size += text.length;
      }
      if (size > best.size) best = { at: written[place]!.at, size, count };
    }
    return best;
  }

  private write(text: string, repeatable?: { text: string; at: number }): void {
    this.written.push(repeatable);
    this.parts.push(text);
    this.length += text.length;
  }
}
