// The effects that bend what a note sounds like for a tick, and leave its own pitch, volume and pan as they were.
import type { Command, Shape } from "../module.ts";
import { frequencyOf, limited, noteAt, slid, transposed } from "./pitch.ts";
import type { Stage } from "./stage.ts";
import type { Modulated, Voice } from "./voice.ts";

const SHAPES: Shape[] = ["sine", "rampDown", "square", "random"];

class Oscillator {
  shape: Shape = "sine";
  keepsPhase = false;
  speed = 0;
  depth = 0;
  /** In 256ths of a turn. */
  phase = 0;

  /** Either digit may be 0, to stay as it was. */
  set(value: number, depthUnit = 1): void {
    this.speed = value >> 4 || this.speed;
    this.depth = (value & 15) * depthUnit || this.depth;
  }
}

export class Modulation {
  readonly vibrato = new Oscillator();
  readonly tremolo = new Oscillator();
  readonly panbrello = new Oscillator();
  /** Whether a glide goes by whole semitones. */
  glissando = false;
  /** It stays where panbrello left it until the next note or pan. */
  panOffset = 0;
  private readonly stage: Stage;
  private isMuted = false;
  private tremorTicks = 0;
  private tremorIsOn = false;

  constructor(stage: Stage) {
    this.stage = stage;
  }

  setShape(oscillator: Oscillator, number: number): void {
    const { format } = this.stage.module;
    oscillator.shape = format === "IT" && number > 3 ? "sine" : SHAPES[number & 3];
    oscillator.keepsPhase = (format === "MOD" || format === "XM") && !!(number & 4);
  }

  restart(): void {
    const { format } = this.stage.module;
    this.panOffset = 0;
    if (!this.vibrato.keepsPhase) this.vibrato.phase = 0;
    if (format === "IT") return;
    if (!this.tremolo.keepsPhase) this.tremolo.phase = 0;
    [this.tremorTicks, this.tremorIsOn, this.isMuted] = [0, false, false];
  }

  /** FastTracker's tremor leaves a note silent until its volume is set. */
  unmute(): void {
    this.isMuted = false;
  }

  apply(voice: Voice, commands: readonly Command[], glides: boolean): Modulated {
    const { stage } = this;
    const { module } = stage;
    let { frequency, volume } = voice;
    const isStepped = glides && this.glissando && !(module.habits.proTracker && stage.isFirstTick);
    if (isStepped && frequency > 0) frequency = this.noteAbove(voice, 0);
    if (module.format !== "XM") this.isMuted = false;
    for (const { name, value } of commands) {
      if (name === "arpeggio" && frequency > 0) frequency = this.arpeggio(voice, frequency, value);
      else if (name === "vibrato" || name === "fineVibrato" || name === "vibratoAndVolumeSlide") {
        frequency = this.withVibrato(frequency);
      } else if (name === "tremolo") volume = this.withTremolo(volume);
      else if (name === "tremor") this.tremor(value);
      else if (name === "panbrello") this.swingPan();
    }
    if (!module.habits.amigaLimits) frequency = limited(module, frequency, voice.tuning);
    return { frequency, volume: this.isMuted ? 0 : volume, pan: voice.pan + this.panOffset };
  }

  private noteAbove({ frequency, tuning }: Voice, semitones: number): number {
    const { module } = this.stage;
    let note = noteAt(module, frequency, tuning) + semitones;
    // ProTracker reads on into its next table.
    if (module.habits.proTracker && note > 84) note -= 37;
    return frequencyOf(module, note, tuning);
  }

  private arpeggio(voice: Voice, frequency: number, value: number): number {
    const { module, tickInRepeat, speed, tick } = this.stage;
    let turn = tickInRepeat % 3;
    if (module.format === "XM" && !module.habits.modPlug) {
      // FastTracker counts the ticks that are left, and its table has 16 entries.
      const left = speed - (tick % speed);
      turn = tick === 0 || left === 16 ? 0 : left > 16 ? 2 : left % 3;
    }
    const semitones = [0, value >> 4, value & 15][turn];
    if (module.format === "S3M") return frequencyOf(module, voice.note + semitones, voice.tuning);
    if (turn === 0) return frequency;
    return module.format === "IT" ? transposed(frequency, semitones) : this.noteAbove(voice, semitones);
  }

  /** Impulse Tracker's own way, in which an oscillator moves on every tick. */
  private get isSmooth(): boolean {
    return this.stage.module.format === "IT" && !this.stage.module.habits.oldEffects;
  }

  private withVibrato(frequency: number): number {
    const { stage, vibrato, isSmooth } = this;
    const { format, habits } = stage.module;
    if (habits.proTracker && stage.isFirstTick) return frequency;
    const step = isSmooth || !stage.isFirstTick ? 4 * vibrato.speed : 0;
    let swing = stage.oscillate(vibrato.shape, vibrato.phase + (format === "IT" ? step : 0));
    vibrato.phase += step;
    if (vibrato.shape === "rampDown" && (format === "MOD" || format === "XM")) swing = -swing;
    return frequency && slid(stage.module, frequency, Math.trunc(swing * vibrato.depth * (isSmooth ? 1 : -2)));
  }

  private withTremolo(volume: number): number {
    const { stage, tremolo } = this;
    const { format, habits } = stage.module;
    if (habits.proTracker && stage.isFirstTick) return volume;
    const hasDigits = format === "MOD" || format === "XM";
    const swing = stage.oscillate(tremolo.shape, tremolo.phase) * (hasDigits && tremolo.shape === "rampDown" ? -1 : 1);
    if (this.isSmooth || !stage.isFirstTick) tremolo.phase += 4 * tremolo.speed;
    if (volume === 0 && format !== "IT") return 0;
    return Math.max(0, Math.min(volume + swing * tremolo.depth * (hasDigits ? 4 : 2), 64));
  }

  private tremor(value: number): void {
    if (this.stage.module.format === "XM" && this.stage.isFirstTick) return;
    if (this.stage.module.format === "S3M") {
      if (this.tremorTicks >= (value >> 4) + (value & 15) + 2) this.tremorTicks = 0;
      this.isMuted = this.tremorTicks++ > value >> 4;
      return;
    }
    if (this.tremorTicks === 0) {
      this.tremorIsOn = !this.tremorIsOn;
      const ticks = this.tremorIsOn ? value >> 4 : value & 15;
      this.tremorTicks = this.isSmooth ? Math.max(ticks, 1) : ticks + 1;
    }
    this.tremorTicks--;
    this.isMuted = !this.tremorIsOn;
  }

  private swingPan(): void {
    const { panbrello } = this;
    // The random shape holds each value for as many ticks as its speed says.
    const holds = panbrello.shape === "random";
    if (!holds || panbrello.phase % (panbrello.speed || 1) === 0) {
      const [depth, lead] = this.stage.module.format === "IT" ? [8, 0] : [16, 16];
      this.panOffset = depth * panbrello.depth * this.stage.oscillate(panbrello.shape, panbrello.phase + lead);
    }
    panbrello.phase += holds ? 1 : panbrello.speed;
  }
}
