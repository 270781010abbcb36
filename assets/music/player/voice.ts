// One note as it sounds: its place in its wave, its envelopes and its fade.
import type { Envelope, Instrument, NoteAction, Sample } from "../module.ts";
import { slid, transposed, type Tuning } from "./pitch.ts";
import type { Stage } from "./stage.ts";
import { type Wave, wrapped } from "./wave.ts";

/** A stretch of unbroken playing. Each start, and each leap within a wave, makes a new one. */
export interface Run {
  wave: Wave;
  channel: number;
}

/** What a voice plays for one tick. */
export interface Sounding {
  run: Run;
  position: number;
  frequency: number;
  /** From 0 to 1. */
  left: number;
  right: number;
}

/** What a channel's effects make of a voice's own values for one tick. */
export interface Modulated {
  frequency: number;
  volume: number;
  pan: number;
}

const [VOLUME, PAN, PITCH] = [0, 1, 2];
const PITCH_ENVELOPE_SEMITONES = 16;

export class Voice {
  private readonly stage: Stage;
  readonly channel: number;
  instrument?: Instrument;
  sample?: Sample;
  /** Absent while nothing plays. */
  run?: Run;
  position = 0;
  /** In a MOD, a sample that takes over when this one ends or loops. */
  nextSample?: Sample;

  note = 0;
  tuning: Tuning = { rate: 8363, transpose: 0, finetune: 0 };
  frequency = 0;
  /** Both from 0 to 64. */
  volume = 0;
  channelVolume: number;
  pan: number;
  gainSwing = 0;
  panSwing = 0;
  newNoteAction: NoteAction = "cut";

  isReleased = false;
  isFading = false;
  fade = 1;
  envelopeTicks = [0, 0, 0];
  envelopesRun = [false, false, false];
  /** Impulse Tracker's envelopes learn of a release one tick late. */
  private wasReleased = false;
  private vibratoPhase = 0;
  private vibratoDepth = 0;

  constructor(stage: Stage, channel: number) {
    this.stage = stage;
    this.channel = channel;
    ({ volume: this.channelVolume, pan: this.pan } = stage.module.channels[channel]);
  }

  copy(): Voice {
    const arrays = { envelopeTicks: [...this.envelopeTicks], envelopesRun: [...this.envelopesRun] };
    return Object.assign(new Voice(this.stage, this.channel), this, arrays);
  }

  /** Plays `sample` from a position. */
  start(position = 0): void {
    const { sample } = this;
    this.nextSample = undefined;
    if (!sample?.data.length) return this.stop();
    const wave = this.stage.waves.of(sample, (this.isReleased ? undefined : sample.sustainLoop) ?? sample.loop);
    this.play(wave, position);
  }

  play(wave: Wave, position: number): void {
    this.position = wrapped(wave, position);
    this.run = this.position < wave.data.length ? { wave, channel: this.channel } : undefined;
  }

  stop(): void {
    this.run = undefined;
  }

  /** Presses the key again. */
  revive(): void {
    this.isReleased = this.isFading = false;
    this.fade = 1;
  }

  restartEnvelopes(mayCarry = false): void {
    for (const index of [VOLUME, PAN, PITCH]) {
      const envelope = this.instrument?.envelopes[index];
      if (!mayCarry || !envelope?.carries) this.envelopeTicks[index] = 0;
      this.envelopesRun[index] = !!envelope?.enabled;
    }
    this.vibratoPhase = this.vibratoDepth = 0;
  }

  act(action: NoteAction): void {
    if (action === "cut") this.stop();
    else if (action === "fade") this.isFading = true;
    else if (action === "off") this.release();
  }

  release(): void {
    const { instrument, sample, isReleased } = this;
    this.isReleased = true;
    if (instrument) {
      const neverEnds = !this.envelopesRun[VOLUME] || instrument.envelopes[VOLUME]?.loop;
      if (neverEnds || this.stage.module.format === "XM") this.isFading = true;
    }
    if (isReleased || !this.run || !sample?.sustainLoop) return;
    const { end } = sample.sustainLoop;
    this.start(this.position < end ? this.position : Math.max(2 * end - 1 - this.position, 0));
  }

  /** Plays one tick. */
  sound({ frequency, volume, pan }: Modulated, seconds: number): Sounding | undefined {
    const { stage, run, sample, instrument, position } = this;
    const isIt = stage.module.format === "IT";
    if (!run || !sample || frequency === 0) return undefined;

    let level = (volume / 64) * (this.channelVolume / 64) * stage.globalVolume;
    level *= Math.min(sample.gain * (instrument?.gain ?? 1) * (1 + this.gainSwing), 1);
    pan = Math.max(0, Math.min(pan + this.panSwing, 256));
    if (instrument) {
      const [loudness = 1, side = 0, bend = 0] = instrument.envelopes.map(
        (envelope, index) => envelope && (isIt ? this.followIt(envelope, index) : this.followXm(envelope, index)),
      );
      if (this.isFading) this.fade = Math.max(this.fade - instrument.fade, 0);
      level *= loudness * this.fade;
      pan += side * (128 - Math.abs(pan - 128));
      if (bend !== 0) frequency = transposed(frequency, bend * PITCH_ENVELOPE_SEMITONES);
    }
    this.wasReleased = this.isReleased;
    if (sample.vibrato) frequency = this.withVibrato(frequency);
    frequency = Math.min(frequency, 2 ** 24);

    this.advance(run.wave, frequency * seconds);
    if (isIt && this.fade === 0) this.stop();
    const law = stage.module.habits.equalPowerPan ? Math.sqrt : (share: number) => share;
    return { run, position, frequency, left: level * law(1 - pan / 256), right: level * law(pan / 256) };
  }

  private advance(wave: Wave, samples: number): void {
    const beyond = this.position + samples - wave.data.length;
    this.position = wrapped(wave, this.position + samples);
    if (beyond < 0) return;
    if (this.nextSample) this.takeOver(this.nextSample, beyond);
    else if (wave.loopLength === 0) this.stop();
  }

  /** The Amiga goes on with the new sample's loop, which for one without is silence. */
  takeOver(sample: Sample, position: number): void {
    const hadLoop = !!this.run && this.run.wave.loopLength > 0;
    this.sample = sample;
    if (sample.loop) this.start(sample.loop.start + position);
    else if (hadLoop && !this.stage.module.habits.proTracker) this.start(position);
    else this.stop();
    this.nextSample = undefined;
  }

  private followIt(envelope: Envelope, index: number): number | undefined {
    let tick = this.envelopeTicks[index];
    if (!this.envelopesRun[index]) return envelope.enabled && tick > 0 ? valueAt(envelope, tick - 1) : undefined;
    const loop = (this.wasReleased ? undefined : envelope.sustain) ?? envelope.loop;
    const last = envelope.points.at(-1)!;
    if (loop) {
      if (tick > loop[1]) tick = loop[0];
    } else if (tick > last.tick) {
      tick = last.tick;
      if (index === VOLUME) this.isFading = true;
      if (index === VOLUME && last.value === 0) this.fade = 0;
    }
    this.envelopeTicks[index] = tick + 1;
    return valueAt(envelope, tick);
  }

  private followXm(envelope: Envelope, index: number): number {
    const { loop, sustain } = envelope;
    const tick = this.envelopeTicks[index];
    let next = tick + 1;
    // A loop never plays its last tick, and one that ends at the sustain point ends with the release.
    if (loop && next === loop[1] && !(this.isReleased && sustain?.[1] === loop[1])) next = loop[0];
    if (sustain && !this.isReleased && next === sustain[1] + 1) {
      next = sustain[1];
      // FastTracker never lets go of a pan that has reached its sustain point.
      if (index === PAN) this.envelopesRun[index] = false;
    }
    if (this.envelopesRun[index]) this.envelopeTicks[index] = next;
    return valueAt(envelope, tick);
  }

  private withVibrato(frequency: number): number {
    const { stage } = this;
    const { shape, speed, depth, sweep } = this.sample!.vibrato!;
    const phase = this.vibratoPhase;
    this.vibratoPhase += speed;
    if (stage.module.format === "IT") {
      this.vibratoDepth = Math.min(this.vibratoDepth + sweep / 256, depth);
      return transposed(frequency, (stage.oscillate(shape, phase) * Math.floor(this.vibratoDepth)) / 64);
    }
    if (sweep === 0) this.vibratoDepth = depth;
    else if (!this.isReleased) this.vibratoDepth = Math.min(this.vibratoDepth + depth / sweep, depth);
    const swing = stage.oscillate(shape, phase + speed) * (shape === "sine" || shape === "square" ? 1 : -1);
    return slid(stage.module, frequency, Math.trunc(swing * this.vibratoDepth));
  }
}

function valueAt({ points }: Envelope, tick: number): number {
  const index = points.findIndex((point) => point.tick >= tick);
  if (index <= 0) return points.at(index)!.value;
  const [before, after] = [points[index - 1], points[index]];
  return before.value + ((after.value - before.value) * (tick - before.tick)) / (after.tick - before.tick);
}
