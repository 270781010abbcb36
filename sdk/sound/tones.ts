// The four channels that make their own waves, at no cost to the CPU.
import { holdInterrupts, releaseInterrupts } from "../drivers/master-enable";
import { __check, __event } from "../intrinsics";
import { clamp } from "../math/integers";
import {
  NoiseEnvelope,
  NoiseFrequency,
  ToneDuty,
  ToneFrequency,
  ToneMix,
  TonePattern,
  ToneSweep,
} from "../registers/sound";
import { SOUND1CNT_H, SOUND1CNT_L, SOUND1CNT_X, SOUND2CNT_H, SOUND2CNT_L, SOUNDCNT_L } from "../registers/sound";
import { SOUND3CNT_H, SOUND3CNT_L, SOUND3CNT_X, SOUND4CNT_H, SOUND4CNT_L, WAVE_RAM } from "../registers/sound";
import { WaveControl, WaveLengthVolume, WaveVolume } from "../registers/sound";
import { Note, periodOf } from "./notes";
import { runTones } from "./output";

/** One of `square1`, `square2`, `wave` and `noise`. It plays one note at a time, and its settings apply to the next. */
export abstract class ToneChannel {
  /** From 0 to 100. */
  volume: i32 = 75;
  /** Below 0 only the left side plays, and above 0 only the right. */
  pan: i32 = 0;

  private tune: Array<Note> | null = null;
  private position: i32 = 0;
  private repeats: boolean = false;
  private framesEach: i32 = 0;
  /** Until the next note or the end; negative while a note plays without end. */
  private framesLeft: i32 = 0;

  protected constructor(private readonly number: i32) {}

  /** Whether a note or a tune is under way. */
  get isPlaying(): boolean {
    return this.framesLeft != 0;
  }

  /** Plays a note for so many frames, or with 0 until something else is played or `stop` is called. */
  play(note: Note, frames: i32 = 8): void {
    this.begin(null, note, frames > 0 ? frames : -1, false);
  }

  /** Plays the notes in turn while the game goes on. `Note.Rest` is a pause, and `Note.Hold` lengthens a note. */
  playTune(notes: Array<Note>, framesEach: i32 = 8): void {
    __event();
    this.beginTune(notes, framesEach, false);
  }

  /** As `playTune`, over and over. */
  loopTune(notes: Array<Note>, framesEach: i32 = 8): void {
    this.beginTune(notes, framesEach, true);
  }

  /** Silences the channel. */
  stop(): void {
    this.begin(null, Note.Rest, 0, false);
  }

  /** Starts `note` at a level from 1 to 15, or is silent at level 0. */
  protected abstract sound(note: Note, level: i32): void;

  private beginTune(notes: Array<Note>, framesEach: i32, repeats: boolean): void {
    __check(framesEach > 0, "each note of a tune needs at least one frame");
    for (let index = 0; index < notes.length; index++) checkNote(notes[index]);
    if (notes.length == 0) this.stop();
    else this.begin(notes, notes[0], framesEach, repeats);
  }

  private begin(tune: Array<Note> | null, note: Note, frames: i32, repeats: boolean): void {
    checkNote(note);
    runTones(ToneChannel.advanceAll);
    const held = holdInterrupts();
    channels[this.number] = this;
    this.tune = tune;
    this.position = 0;
    this.repeats = repeats;
    this.framesEach = frames;
    this.framesLeft = frames;
    this.strike(note);
    releaseInterrupts(held);
  }

  private strike(note: Note): void {
    if (note == Note.Hold) return;
    const right = 0x100 << this.number;
    const left = right << 4;
    const sides = (this.pan >= 0 ? right : 0) | (this.pan <= 0 ? left : 0);
    SOUNDCNT_L.write(new ToneMix(((SOUNDCNT_L.read().bits as i32) & ~(left | right)) | sides));
    if (note == Note.Rest) this.sound(Note.C2, 0);
    else this.sound(note, (clamp<i32>(this.volume, 0, 100) * 39 + 128) >> 8);
  }

  protected advance(): void {
    if (this.framesLeft <= 0 || --this.framesLeft > 0) return;
    const tune = this.tune;
    this.position++;
    if (tune && this.repeats && this.position >= tune.length) this.position = 0;
    if (tune && this.position < tune.length) {
      this.framesLeft = this.framesEach;
      this.strike(tune[this.position]);
    } else {
      this.strike(Note.Rest);
    }
  }

  private static advanceAll(): void {
    for (let number = 0; number < channels.length; number++) {
      const channel = channels[number];
      if (channel) channel.advance();
    }
  }
}

/** Those that have been used. */
const channels = new StaticArray<ToneChannel | null>(4);

function checkNote(note: Note): void {
  __check((note >= Note.C2 && note <= Note.B7) || note == Note.Rest || note == Note.Hold, "notes go from C2 to B7");
}

function restartAt(period: i32): ToneFrequency {
  return new ToneFrequency().withRate(2048 - period).withRestart(true);
}

/** A channel of square waves: beeps and melodies. */
export class SquareChannel extends ToneChannel {
  /** How much of each wave is high. `Half` is round, and `Eighth` is thin. */
  duty: ToneDuty = ToneDuty.Half;
  /** 0 keeps the volume. From 1 to 7 each note dies away, in that many quarters of a second from full volume. */
  fade: i32 = 0;

  /** Use `square1` and `square2`. */
  constructor(number: i32) {
    super(number);
  }

  protected sound(note: Note, level: i32): void {
    SOUND2CNT_L.write(this.pattern(level));
    SOUND2CNT_H.write(restartAt(periodOf(note, 0)));
  }

  protected pattern(level: i32): TonePattern {
    return new TonePattern()
      .withDuty(this.duty)
      .withEnvelopeTime(clamp<i32>(this.fade, 0, 7))
      .withVolume(level);
  }
}

/** The square channel that can also slide. */
@final
export class SweepChannel extends SquareChannel {
  /** 0 keeps the pitch. From 1 to 7 each note slides up ever faster, and from -1 to -7 down. */
  slide: i32 = 0;

  protected sound(note: Note, level: i32): void {
    const slide = clamp<i32>(this.slide, -7, 7);
    // An unused sweep must be set to decrease, or its overflow check cuts off high notes.
    const sweep = new ToneSweep().withDecreasing(slide <= 0);
    SOUND1CNT_L.write(slide == 0 ? sweep : sweep.withShift(7).withTime(8 - abs<i32>(slide)));
    SOUND1CNT_H.write(this.pattern(level));
    SOUND1CNT_X.write(restartAt(periodOf(note, 0)));
  }
}

/** The channel that repeats a wave of your own: bass lines and soft leads. It has four steps of volume. */
@final
export class WaveChannel extends ToneChannel {
  /** 32 levels of four bits, the first in the high half of the lowest byte. A triangle to begin with. */
  private readonly shape: StaticArray<u32> = [0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476];

  /** Use `wave`. */
  constructor() {
    super(2);
  }

  /** Sets one period of the wave: 32 levels from 0 to 15. */
  setShape<A extends ArrayLike<number>>(levels: A): void {
    __check(levels.length == 32, "a wave's shape has 32 levels");
    for (let word = 0; word < 4; word++) {
      let bits: u32 = 0;
      for (let index = 0; index < 8; index++) {
        bits |= clamp<i32>(levels[8 * word + index] as i32, 0, 15) << (4 * (index ^ 1));
      }
      this.shape[word] = bits;
    }
  }

  protected sound(note: Note, level: i32): void {
    // Wave RAM shows the bank that is not selected.
    SOUND3CNT_L.write(new WaveControl().withSecondBank(true));
    if (level == 0) return;
    for (let word = 0; word < 4; word++) WAVE_RAM.index(word).write(this.shape[word]);
    SOUND3CNT_L.write(new WaveControl().withPlaying(true));
    const volume = level > 9 ? WaveVolume.Full : level > 5 ? WaveVolume.Half : WaveVolume.Quarter;
    SOUND3CNT_H.write(new WaveLengthVolume().withVolume(volume).withThreeQuarters(level > 9 && level < 14));
    SOUND3CNT_X.write(restartAt(periodOf(note, 1)));
  }
}

/** The channel of hisses and rumbles: drums and explosions. A higher note is a brighter noise. */
@final
export class NoiseChannel extends ToneChannel {
  /** As on the square channels. */
  fade: i32 = 0;
  /** Makes the noise repeat so fast that it rings, at roughly the note's pitch. */
  metallic: boolean = false;

  /** Use `noise`. */
  constructor() {
    super(3);
  }

  protected sound(note: Note, level: i32): void {
    // The noise steps at 262144 / (divider << shift) Hz, where divider 0 counts as a half, and rings 127 times lower.
    const period = periodOf(note, 0);
    let shift = 0;
    while (period >> shift >= 480) shift++;
    const frequency = new NoiseFrequency().withDivider(((period >> shift) + 16) >> 6).withShift(shift);
    SOUND4CNT_L.write(new NoiseEnvelope().withEnvelopeTime(clamp<i32>(this.fade, 0, 7)).withVolume(level));
    SOUND4CNT_H.write(frequency.withShortPattern(this.metallic).withRestart(true));
  }
}

/** The first square channel: `square1.play(Note.C5)`. */
export const square1 = new SweepChannel(0);

/** The second square channel. */
export const square2 = new SquareChannel(1);

/** The wave channel. */
export const wave = new WaveChannel();

/** The noise channel. */
export const noise = new NoiseChannel();
