// Tracker music as a game sees it. Its calls only leave wishes, which the mixer takes up at the start of its next
// frame, so they are safe at any moment, in an interrupt handler too.
import { holdInterrupts, releaseInterrupts } from "../drivers/master-enable";
import { __check, __event, __readOnly } from "../intrinsics";
import { Numeric } from "../math/editor-types";
import { fixed } from "../math/fixed";
import { clamp } from "../math/integers";
import { MusicOptions } from "./editor-types";
import { mixing, startMixer } from "./mixer";
import { enter, FULL_VOLUME, mixMusic, reading, setSongVolume, setSpeed } from "./score";

/**
 * Puts a MOD, S3M, XM or IT module in the ROM. The path starts from this source file's folder.
 * @example const theme = includeMusic("./theme.xm");
 */
export declare function includeMusic(path: string, options?: MusicOptions): Music;

/** A song. One plays at a time, beside the sounds. While it is not the one, only `play` and `loop` do anything. */
@final
export class Music {
  private constructor(
    private readonly score: usize,
    /** For each order, a word with its offset in the score. */
    private readonly entries: usize,
    private readonly copies: usize,
    private readonly samples: usize,
    /** The samples of a frame at the mixing rate that it was made for. */
    private readonly frameLength: i32,
    /** The length of the song's list of patterns. */
    readonly orderCount: i32,
  ) {}

  /** Plays the song once from its start, in place of any other. `volume` goes from 0 to 100. */
  play(volume: i32 = 100): void {
    this.start(false, volume);
  }

  /** As `play`, but at its end the song goes back to where the module says, or else to its start. */
  loop(volume: i32 = 100): void {
    this.start(true, volume);
  }

  /** Whether the song has been started and has yet to end. A pause does not end it. */
  get isPlaying(): boolean {
    return wish.score == this.score;
  }

  /** Whether `pause` holds the song. */
  get isPaused(): boolean {
    return this.isPlaying && wish.isPaused;
  }

  /** The place in the song's list of patterns that is being heard, from 0; or -1 if it is not playing. */
  get order(): i32 {
    return this.isPlaying ? ((heardPlace >>> 16) as i32) : -1;
  }

  /** The row of that pattern, from 0; or -1 if the song is not playing. */
  get row(): i32 {
    return this.isPlaying ? ((heardPlace & 0xffff) as i32) : -1;
  }

  /** Holds the song, and any fade, where it is. */
  pause(): void {
    if (this.isPlaying) wish.isPaused = true;
  }

  /** Goes on from where `pause` held it. */
  resume(): void {
    if (this.isPlaying) wish.isPaused = false;
  }

  /** Ends the song. */
  stop(): void {
    if (this.isPlaying) stopMusic();
  }

  /** From 0 to 100. It ends any fade. */
  setVolume(volume: i32): void {
    this.fadeTo(volume, 0);
  }

  /** Moves the volume evenly to a value from 0 to 100, over so many frames. */
  fadeTo(volume: i32, frames: i32): void {
    if (this.isPlaying) fade(volume, frames, false);
  }

  /** Fades to silence over so many frames, and then ends the song. */
  fadeOut(frames: i32): void {
    if (this.isPlaying) fade(0, frames, true);
  }

  /** The speed, from 1/4 to 4, where 1 is as written. The pitch stays the same. */
  setTempo<T extends Numeric>(speed: T): void {
    "use inline";
    if (this.isPlaying) wish.speed = fixed<T>(speed).clamp(0.25, 4).raw;
  }

  /** Goes at once to the start of an order, from 0 to `orderCount - 1`, with any notes that ring on into it. */
  jumpTo(order: i32): void {
    __check((order as u32) < (this.orderCount as u32), "the song has no such order");
    if (this.isPlaying) goTo(order);
  }

  private start(loops: boolean, volume: i32): void {
    __event();
    mixing.prepareMusic = prepareMusic;
    mixing.mixMusic = mixMusic;
    startMixer();
    const held = holdInterrupts();
    wish.score = __readOnly(this.score);
    wish.entries = __readOnly(this.entries);
    wish.copies = __readOnly(this.copies);
    wish.samples = __readOnly(this.samples);
    wish.frameLength = this.frameLength;
    wish.loops = loops;
    wish.isPaused = false;
    wish.speed = fixed(1).raw;
    fade(volume, 0, false);
    goTo(0);
    releaseInterrupts(held);
  }
}

/** Ends whichever song is playing. */
export function stopMusic(): void {
  wish.score = 0;
}

const NO_JUMP = -1;

namespace wish {
  /** 0 for no song. */
  export let score: usize = 0;
  export let entries: usize = 0;
  export let copies: usize = 0;
  export let samples: usize = 0;
  export let frameLength = 0;
  export let order = NO_JUMP;
  export let loops = false;
  export let isPaused = false;
  export let speed = 0;
  /** These three have 16 bits of fraction. */
  export let volume = 0;
  export let lastVolume = 0;
  export let fadeStep = 0;
  export let fadeFrames = 0;
  export let stopsAfterFade = false;
}

/** As `reading.place`, which is a frame ahead. */
let heardPlace: u32 = 0;

/** What the score's reader was last told. */
let mixedFrame = 0;
let mixedSpeed = 0;

function goTo(order: i32): void {
  const held = holdInterrupts();
  wish.order = order;
  heardPlace = order << 16;
  releaseInterrupts(held);
}

function fade(volume: i32, frames: i32, stops: boolean): void {
  const target = clamp<i32>(volume, 0, 100) * (((FULL_VOLUME << 16) + 99) / 100);
  const held = holdInterrupts();
  wish.lastVolume = target;
  wish.fadeFrames = max<i32>(frames, 0);
  wish.stopsAfterFade = stops;
  if (frames > 0) wish.fadeStep = (target - wish.volume) / frames;
  else wish.volume = target;
  releaseInterrupts(held);
}

function prepareMusic(): boolean {
  if (wish.score == 0) return false;
  const held = holdInterrupts();
  let order = wish.order;
  if (order == NO_JUMP) heardPlace = reading.place;
  if ((order == NO_JUMP && reading.hasEnded) || (wish.stopsAfterFade && wish.fadeFrames == 0)) wish.score = 0;
  if (wish.score == 0 || wish.isPaused) {
    releaseInterrupts(held);
    return false;
  }
  if (wish.fadeFrames > 0) wish.volume = --wish.fadeFrames == 0 ? wish.lastVolume : wish.volume + wish.fadeStep;
  // The steps of the notes that sound suit only the rate at which they started.
  if (order == NO_JUMP && mixedFrame != mixing.frame) order = (reading.place >>> 16) as i32;
  if (order != NO_JUMP) takeUpSong(order);
  releaseInterrupts(held);

  const speed = wish.speed;
  if (speed != mixedSpeed) setSpeed((mixedSpeed = speed));
  setSongVolume(wish.volume >>> 16);
  return true;
}

function takeUpSong(order: i32): void {
  "use noinline";
  wish.order = NO_JUMP;
  mixedFrame = mixing.frame;
  mixedSpeed = 0;
  reading.score = wish.score;
  reading.copies = wish.copies;
  reading.samples = wish.samples;
  reading.loops = wish.loops;
  reading.rateRatio = unchecked((wish.frameLength << 16) / mixedFrame);
  enter(load<u32>(wish.entries + 4 * order));
}
