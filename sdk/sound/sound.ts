import { holdInterrupts, releaseInterrupts } from "../drivers/master-enable";
import { __event, __readOnly } from "../intrinsics";
import { Numeric } from "../math/editor-types";
import { Fixed, fixed } from "../math/fixed";
import { clamp } from "../math/integers";
import { unpack, useTable } from "./adpcm";
import { SoundOptions } from "./editor-types";
import { mixing, startMixer } from "./mixer";
import { VOICES } from "./nodes";
import { chainSounds, unpacking, VoiceState, voices } from "./voices";

/**
 * Puts a WAV, Ogg Vorbis, MP3 or FLAC file in the ROM, as one channel of 8-bit samples. The path starts from this
 * source file's folder.
 * @example const jump = includeSound("./jump.wav");
 */
export declare function includeSound(path: string, options?: SoundOptions): Sound;

/** A recording. Eight can play at once; a ninth takes the place of the oldest, sparing those that loop or are paused. */
@final
export class Sound {
  private constructor(
    /** Unsigned and followed by a silent one, or compressed. */
    private readonly samples: usize,
    /** What unpacks the samples if they are compressed, or 0. */
    private readonly table: usize,
    /** The number of samples. */
    readonly length: i32,
    private readonly loopStart: i32,
    private readonly loopEnd: i32,
    /** The samples that pass for each that the mixer makes at its usual rate, with 16 bits of fraction. */
    private readonly step: u32,
  ) {}

  /** Plays the sound once. `volume` goes from 0 to 100, and `pan` from -100 (left) to 100 (right). See `Voice`. */
  play(volume: i32 = 100, pan: i32 = 0, pitch: Fixed | fx32 = fixed(1)): Voice {
    "use inline";
    this.prepare();
    return this.start(this.length, 0, volume, pan, pitch as Fixed);
  }

  /** Plays the sound until it is stopped. If the file marks a loop, only that part repeats. */
  loop(volume: i32 = 100, pan: i32 = 0, pitch: Fixed | fx32 = fixed(1)): Voice {
    "use inline";
    this.prepare();
    return this.start(this.loopEnd, this.loopEnd - this.loopStart, volume, pan, pitch as Fixed);
  }

  /** Inlined, so that a game whose sounds are all known to be plain has no decoder. */
  private prepare(): void {
    "use inline";
    if (this.table == 0) return;
    useTable(__readOnly(this.table));
    unpacking.unpack = unpack;
  }

  private start(length: i32, loopLength: i32, volume: i32, pan: i32, pitch: Fixed): Voice {
    __event();
    mixing.chainSounds = chainSounds;
    startMixer();
    const held = holdInterrupts();
    const index = spareVoice();
    const state = voices[index];
    state.sample = __readOnly(this.samples);
    state.end = state.sample + length;
    state.loopLength = loopLength;
    state.fraction = 0;
    state.isPaused = false;
    state.packed = this.table == 0 ? 0 : state.sample;
    state.naturalStep = this.step;
    state.volume = volume;
    state.pan = pan;
    state.serial = ++started;
    applyVolume(state);
    applyPitch(state, pitch);
    const voice = changetype<Voice>(state.serial * VOICES + index);
    releaseInterrupts(held);
    return voice;
  }
}

/** A sound that has been started. Once it has ended, or another has taken its place, the methods do nothing. */
@final
@unmanaged
export class Voice {
  private constructor() {}

  /** Whether the sound has yet to end. A pause does not end it. */
  get isPlaying(): boolean {
    const state = this.state;
    return state.sample != 0 && state.serial == changetype<u32>(this) / VOICES;
  }

  /** Whether `pause` holds the sound. */
  get isPaused(): boolean {
    return this.isPlaying && this.state.isPaused;
  }

  /** From 0 to 100. */
  setVolume(volume: i32): void {
    this.change(Setting.Volume, volume);
  }

  /** From -100 (left only) through 0 (both sides) to 100 (right only). */
  setPan(pan: i32): void {
    this.change(Setting.Pan, pan);
  }

  /** The speed, from 1/16 to 16: 2 is an octave higher and twice as fast. See `semitones`. */
  setPitch<T extends Numeric>(pitch: T): void {
    "use inline";
    this.change(Setting.Pitch, fixed<T>(pitch).raw);
  }

  /** Holds the sound where it is. It keeps its voice. */
  pause(): void {
    this.change(Setting.Pause, 1);
  }

  /** Goes on from where `pause` held it. */
  resume(): void {
    this.change(Setting.Pause, 0);
  }

  /** Ends the sound. */
  stop(): void {
    this.change(Setting.Stop, 0);
  }

  private get state(): VoiceState {
    return voices[changetype<i32>(this) & (VOICES - 1)];
  }

  /** An interrupt handler may start a sound on this voice at any moment. */
  private change(setting: Setting, value: i32): void {
    const held = holdInterrupts();
    if (this.isPlaying) {
      const state = this.state;
      if (setting == Setting.Volume) state.volume = value;
      else if (setting == Setting.Pan) state.pan = value;
      else if (setting == Setting.Pitch) applyPitch(state, Fixed.fromRaw(value));
      else if (setting == Setting.Pause) state.isPaused = value != 0;
      else state.sample = 0;
      applyVolume(state);
    }
    releaseInterrupts(held);
  }
}

/** Ends every `Sound` that is playing. Music and the tone channels play on. */
export function stopSounds(): void {
  for (let index = 0; index < VOICES; index++) voices[index].sample = 0;
}

enum Setting {
  Volume,
  Pan,
  Pitch,
  Pause,
  Stop,
}

let started: u32 = 0;

function spareVoice(): i32 {
  let best = 0;
  let bestAge: u32 = 0;
  for (let index = 0; index < VOICES; index++) {
    const state = voices[index];
    if (state.sample == 0) return index;
    const age = started - state.serial + (state.loopLength == 0 && !state.isPaused ? 1 << 30 : 0);
    if (age > bestAge) {
      best = index;
      bestAge = age;
    }
  }
  return best;
}

function applyVolume(state: VoiceState): void {
  const volume = clamp<i32>(state.volume, 0, 100);
  const pan = clamp<i32>(state.pan, -100, 100);
  state.volumes = level(volume * min<i32>(100 - pan, 100)) | (level(volume * min<i32>(100 + pan, 100)) << 16);
}

/** From 0 to 10,000 to the mixer's 0 to 32. */
function level(share: i32): u32 {
  return (share * 210 + 0x8000) >> 16;
}

function applyPitch(state: VoiceState, pitch: Fixed): void {
  // A natural step is less than 2^18, so these parts of the product cannot overflow.
  const speed = pitch.clamp(0.0625, 16).raw as u32;
  state.step = (state.naturalStep * (speed >>> 4) + ((state.naturalStep * (speed & 15)) >>> 4)) >>> 8;
}
