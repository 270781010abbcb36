// What a cell's note and instrument do to a channel's voice. Each family of trackers has its own rules for a note
// without an instrument, an instrument without a note, and either with a glide.
import type { Cell, Instrument, Sample } from "../module.ts";
import { isNote, NOTE_CUT, NOTE_OFF } from "../module.ts";
import { frequencyOf } from "./pitch.ts";
import type { Stage } from "./stage.ts";
import { Voice } from "./voice.ts";

/** Of all the channels together. The quietest makes way. */
const MAX_BACKGROUND_VOICES = 64;

export class Keyboard {
  readonly voice: Voice;
  /** Where a glide ends, or 0. */
  target = 0;
  private readonly stage: Stage;
  /** The last that a cell named. */
  private instrumentNumber = 0;
  private lastNote = 0;
  /** Impulse Tracker gives a channel its pan back when a note that had its own is over. */
  channelPan: number;

  constructor(stage: Stage, channel: number) {
    this.stage = stage;
    this.voice = new Voice(stage, channel);
    this.channelPan = this.voice.pan;
  }

  /** Returns whether a note started. */
  press(cell: Cell, glides: boolean): boolean {
    const { format } = this.stage.module;
    if (cell.instrument) this.instrumentNumber = cell.instrument;
    if (isNote(cell.note) && !(glides && format === "XM")) this.lastNote = cell.note;
    if (format === "IT") return this.pressIt(cell, glides);
    return format === "XM" ? this.pressXm(cell, glides) : this.pressSample(cell, glides);
  }

  /** Starts the last note again, as FastTracker's retriggers and delays do. */
  repeat(): void {
    if (this.lastNote) this.startXm(this.lastNote);
  }

  /** FastTracker cuts a note that has no envelope to end it. */
  releaseXm(): void {
    this.voice.release();
    if (!this.voice.instrument?.envelopes[0]) this.voice.volume = 0;
  }

  retune(): void {
    this.voice.frequency = frequencyOf(this.stage.module, this.voice.note, this.voice.tuning);
  }

  private tune({ rate, transpose = 0, finetune = 0 }: Sample): void {
    this.voice.tuning = { rate, transpose, finetune };
  }

  private aim(note: number): void {
    this.target = frequencyOf(this.stage.module, note, this.voice.tuning);
  }

  /** MOD and S3M. */
  private pressSample({ note, instrument }: Cell, glides: boolean): boolean {
    const { voice } = this;
    const { format, samples, habits } = this.stage.module;
    const sample = samples[this.instrumentNumber];
    const starts = isNote(note) && !(glides && (format === "MOD" ? voice.frequency > 0 : voice.run));
    if (instrument && sample?.data.length) {
      voice.volume = sample.volume;
      this.tune(sample);
    }
    if (instrument && sample && !starts && voice.frequency > 0) {
      if (format === "MOD" && voice.run) voice.nextSample = sample === voice.sample ? undefined : sample;
      else if (format === "MOD") voice.takeOver(sample, 0);
      else if (voice.run && sample !== voice.sample && sample.data.length && !(glides && habits.sharedMemory)) {
        voice.sample = sample;
        voice.start(voice.position);
      }
    }
    if (note === NOTE_CUT) voice.stop();
    if (!isNote(note)) return false;
    voice.note = note;
    if (glides || format === "S3M") this.aim(note);
    if (!starts) return false;
    if (sample && sample !== voice.sample) this.tune(sample);
    voice.sample = sample;
    this.retune();
    voice.start();
    return true;
  }

  private pressXm({ note, instrument }: Cell, glides: boolean): boolean {
    const { voice } = this;
    const starts = isNote(note) && !glides && this.startXm(note);
    if (isNote(note) && glides) this.aim(note);
    if (note === NOTE_OFF) this.releaseXm();
    if (!instrument) return starts;
    if (voice.sample) [voice.volume, voice.pan] = [voice.sample.volume, voice.sample.pan!];
    if (note !== NOTE_OFF) {
      voice.revive();
      voice.restartEnvelopes();
    }
    return starts;
  }

  private startXm(note: number): boolean {
    const { voice } = this;
    const { instruments, samples } = this.stage.module;
    const instrument = instruments![this.instrumentNumber];
    const sample = instrument && samples[instrument.keys[note].sample];
    const played = note + (sample?.transpose ?? 0);
    const isOther = instrument !== voice.instrument;
    if (played < 12 || played > 131) return false;
    Object.assign(voice, { instrument, sample, note, isReleased: false });
    if (isOther) voice.isFading = false;
    if (sample) this.tune(sample);
    this.retune();
    voice.start();
    return true;
  }

  private pressIt(cell: Cell, glides: boolean): boolean {
    const { voice } = this;
    const { instruments, samples, habits, omissions } = this.stage.module;
    const instrument = instruments?.[this.instrumentNumber];
    const key = instruments ? instrument?.keys[this.lastNote] : { sample: this.instrumentNumber, note: this.lastNote };
    const sample = key && samples[key.sample];
    if (instrument?.omission && isNote(cell.note)) omissions.add(instrument.omission);
    if (cell.instrument && sample) voice.volume = sample.volume;

    if (cell.note && !isNote(cell.note)) {
      if (cell.note === NOTE_CUT) [voice.run, this.lastNote] = [undefined, 0];
      else if (cell.instrument && habits.oldEffects && instrument) this.restrike();
      else voice.act(cell.note === NOTE_OFF ? "off" : "fade");
      return false;
    }
    const isOther = instruments ? instrument !== voice.instrument : sample !== voice.sample;
    if (!cell.note && !(cell.instrument && this.lastNote && (isOther || !voice.run))) {
      if (cell.instrument && (glides ? habits.compatibleGlide : habits.oldEffects)) this.restrike();
      return false;
    }
    // A key that the instrument leaves empty does nothing, but a sample that is missing is silence.
    if (!key || (instruments && key.sample === 0)) return false;
    if (glides && voice.run) {
      this.glideIt(instrument, sample, key.note, cell.instrument > 0);
      return false;
    }

    this.makeWay(instrument, sample);
    const mayCarry = instrument === voice.instrument && !!voice.run;
    Object.assign(voice, { instrument, sample, note: this.lastNote });
    voice.revive();
    voice.restartEnvelopes(mayCarry);
    voice.newNoteAction = instrument?.newNoteAction ?? "cut";
    voice.gainSwing = instrument?.gainSwing ? instrument.gainSwing * this.stage.random() : 0;
    voice.panSwing = instrument?.panSwing ? instrument.panSwing * this.stage.random() : 0;
    this.place(instrument, sample);
    if (sample) this.tune(sample);
    voice.frequency = frequencyOf(this.stage.module, key.note, voice.tuning);
    this.target = 0;
    voice.start();
    return true;
  }

  private restrike(): void {
    this.voice.revive();
    this.voice.restartEnvelopes();
  }

  private place(instrument: Instrument | undefined, sample: Sample | undefined): void {
    const spread = instrument?.spread ? (this.lastNote - instrument.spread.center) * instrument.spread.step : 0;
    this.voice.pan = Math.max(0, Math.min((sample?.pan ?? instrument?.pan ?? this.channelPan) + spread, 256));
  }

  private glideIt(instrument: Instrument | undefined, sample: Sample | undefined, note: number, named: boolean): void {
    const { voice } = this;
    const { compatibleGlide } = this.stage.module.habits;
    const isOther = instrument !== voice.instrument;
    if (named) voice.instrument = instrument;
    if (named && compatibleGlide) this.restrike();
    else if (named && isOther) voice.revive();
    if (named && sample && sample !== voice.sample && !compatibleGlide) {
      voice.sample = sample;
      this.tune(sample);
      voice.revive();
      if (isOther) voice.envelopesRun = voice.envelopesRun.map((_, index) => !!instrument?.envelopes[index]?.enabled);
      voice.start();
    }
    voice.note = this.lastNote;
    this.place(voice.instrument, voice.sample);
    this.aim(note);
  }

  /** Carries out the duplicate check and the new-note action. */
  private makeWay(instrument: Instrument | undefined, sample: Sample | undefined): void {
    const { stage, voice } = this;
    if (!instrument) return;
    for (const other of [voice, ...this.background]) {
      const check = other.instrument === instrument && instrument.duplicates;
      if (!check) continue;
      const same = { note: other.note === this.lastNote, sample: other.sample === sample, instrument: true };
      if (same[check.of]) other.act(check.action);
    }
    if (!voice.run || voice.volume === 0 || voice.newNoteAction === "cut") return;
    const old = voice.copy();
    old.act(voice.newNoteAction);
    stage.background.push(old);
    if (stage.background.length <= MAX_BACKGROUND_VOICES) return;
    const quietest = stage.background.reduce((a, b) => (b.volume * b.fade < a.volume * a.fade ? b : a));
    stage.background.splice(stage.background.indexOf(quietest), 1);
  }

  /** This channel's earlier notes that still ring. */
  get background(): Voice[] {
    return this.stage.background.filter(({ channel }) => channel === this.voice.channel);
  }
}
