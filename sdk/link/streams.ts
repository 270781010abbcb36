// The two ends of a stream of 15-bit words that goes from one console to all the others. Positions count words from
// the stream's start and are only ever subtracted, so they may wrap. The wire carries their low five bits.

export const MAX_PLAYERS = 4;
export const POSITION_MASK = 31;
export const MAX_BURST = 8;
const MIN_BURST = 3;
const MUCH_TROUBLE = 5;
/** How far a sender runs ahead of its slowest receiver: about as far as it gets before an answer can come. */
const BURSTS_AHEAD = 3;
/** With a burst on top, five bits still name one position. */
const WINDOW = BURSTS_AHEAD * MAX_BURST;

abstract class Ring {
  /** The length of `words` is a power of two. */
  constructor(protected readonly words: StaticArray<u16>) {}

  at(position: i32): i32 {
    return unchecked(this.words[position & (this.words.length - 1)]);
  }

  put(position: i32, word: i32): void {
    unchecked((this.words[position & (this.words.length - 1)] = word as u16));
  }
}

/** The game writes, and the interrupt handler sends. Words stay until every listener has acknowledged them. */
@final
export class Outbox extends Ring {
  /** The end of what may be sent. It moves by whole messages, so that a new listener can start here. */
  head: i32 = 0;
  /** A bit for each player who is to get the stream. */
  listeners: i32 = 0;
  /** The first word that each listener lacks, as far as it has said. */
  readonly acknowledged: StaticArray<i32> = new StaticArray<i32>(MAX_PLAYERS);
  /** The least of those. */
  private oldest: i32 = 0;
  /** The end of the last burst. */
  next: i32 = 0;
  private burst: i32 = MAX_BURST;
  private oldestAtRewind: i32 = 0;
  /** Rises each time that all it may send has gone without an answer, and falls otherwise. */
  private trouble: i32 = 0;

  get room(): i32 {
    return this.words.length - (this.listeners == 0 ? 0 : this.head - this.oldest);
  }

  get hasUnacknowledged(): boolean {
    return this.listeners != 0 && this.head != this.oldest;
  }

  get hasUnsent(): boolean {
    return this.listeners != 0 && this.head != this.next && this.next - this.oldest < BURSTS_AHEAD * this.burst;
  }

  addListener(player: i32): void {
    this.acknowledged[player] = this.head;
    this.listeners |= 1 << player;
    this.findOldest();
  }

  removeListener(player: i32): void {
    this.listeners &= ~(1 << player);
    this.findOldest();
  }

  /** False while a backlog from before `player` joined is being sent, whose positions it would take for its own. */
  hasReached(player: i32): boolean {
    return this.acknowledged[player] - this.oldest <= WINDOW;
  }

  acknowledge(player: i32, position: i32): void {
    const before = this.acknowledged[player];
    const step = (position - before) & POSITION_MASK;
    if (step == 0 || step > this.head - before) return;
    this.acknowledged[player] = before + step;
    if (before == this.oldest) this.findOldest();
  }

  /**
   * Chooses the words to send, which end at `next`, and returns how many. Nothing is timed: with nothing new that it
   * may send, it starts again from the oldest word.
   */
  takeBurst(): i32 {
    if (this.listeners == 0) return 0;
    const oldest = this.oldest;
    const reach = BURSTS_AHEAD * this.burst;
    const open = min<i32>(this.head - oldest, reach);
    let from = this.next - oldest;
    if (from >= reach) this.judgeLine();
    if (from >= open || open <= this.burst) from = 0;
    const count = min<i32>(open - from, this.burst);
    this.next = oldest + from + count;
    return count;
  }

  /** On a bad line, short packets get through where long ones do not. */
  private judgeLine(): void {
    const isStuck = this.oldest == this.oldestAtRewind;
    this.oldestAtRewind = this.oldest;
    this.trouble = isStuck ? min<i32>(this.trouble + 2, 2 * MUCH_TROUBLE) : max<i32>(this.trouble - 1, 0);
    this.burst = this.trouble >= MUCH_TROUBLE ? MIN_BURST : MAX_BURST;
  }

  private findOldest(): void {
    const { head, listeners, acknowledged } = this;
    let behind = 0;
    for (let player = 0; player < MAX_PLAYERS; player++) {
      if ((listeners >> player) & 1) behind = max<i32>(behind, head - unchecked(acknowledged[player]));
    }
    this.oldest = head - behind;
    if (head - this.next > behind) this.next = head - behind;
  }
}

/** The interrupt handler writes, and the game reads. */
@final
export class Inbox extends Ring {
  /** The sender's position of the next word that is wanted. */
  expected: i32 = 0;
  written: i32 = 0;
  /** The end of the last message that is all here. */
  whole: i32 = 0;
  read: i32 = 0;

  get room(): i32 {
    return this.words.length - (this.written - this.read);
  }

  append(word: i32): void {
    this.put(this.written, word);
    this.written++;
  }

  /** Appends `source` from `first` up to `end`, which must lie within it. */
  appendAll(source: StaticArray<u16>, first: i32, end: i32): void {
    const words = this.words;
    const mask = words.length - 1;
    let position = this.written;
    for (let index = first; index < end; index++) unchecked((words[position++ & mask] = source[index]));
    this.written = position;
  }
}

/** A message starts with a word that has its size in bytes in these bits, and its channel above them. */
export const SIZE_BITS = 9;

export function messageBytes(header: i32): i32 {
  return header & ((1 << SIZE_BITS) - 1);
}

/** With the header. The product divides by 15, exactly for every size, and spares the handler a call. */
export function messageWords(header: i32): i32 {
  return 1 + (((8 * messageBytes(header) + 14) * 4370) >> 16);
}
