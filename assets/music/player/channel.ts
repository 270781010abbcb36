// One column of the patterns: carries out its cell, tick by tick.
import type { Cell, Command, CommandName, NoteAction } from "../module.ts";
import { isNote, NOTE_OFF, Omission } from "../module.ts";
import { Keyboard } from "./keyboard.ts";
import { EffectMemory } from "./memory.ts";
import { Modulation } from "./modulation.ts";
import { limited, SCREAM_FINETUNES, slid } from "./pitch.ts";
import type { Stage } from "./stage.ts";
import type { Sounding, Voice } from "./voice.ts";

const EMPTY: Cell = { note: 0, instrument: 0 };
const PAST_NOTE_ACTIONS: NoteAction[] = ["cut", "off", "fade"];
const NEW_NOTE_ACTIONS: NoteAction[] = ["cut", "continue", "off", "fade"];

/** What each first digit of a retrigger adds to the volume, and multiplies it by. */
const RETRIGGER_STEPS = [0, -1, -2, -4, -8, -16, 0, 0, 0, 1, 2, 4, 8, 16, 0, 0];
const RETRIGGER_FACTORS: Record<number, number> = { 6: 10 / 16, 7: 1 / 2, 14: 3 / 2, 15: 2 };

const clamp = (value: number, most: number) => Math.max(0, Math.min(value, most));

export class Channel {
  /** The row's effect, with its memory recalled. */
  effect?: Command;
  private readonly stage: Stage;
  private readonly keyboard: Keyboard;
  private readonly voice: Voice;
  private readonly memory: EffectMemory;
  private readonly modulation: Modulation;
  private cell = EMPTY;
  private side?: Command;
  private commands: Command[] = [];
  private glides = false;
  /** Whether slides rest on this tick, and fine slides move. */
  private isFirstTick = true;
  private highOffset = 0;
  /** Where a note without an instrument starts, in trackers that keep an offset. */
  private keptOffset = 0;
  private retriggerTicks = 0;

  constructor(stage: Stage, index: number) {
    this.stage = stage;
    this.keyboard = new Keyboard(stage, index);
    this.voice = this.keyboard.voice;
    this.memory = new EffectMemory(stage.module);
    this.modulation = new Modulation(stage);
  }

  startRow(cell = EMPTY): void {
    this.cell = cell;
    this.side = this.memory.recall(cell.side, true);
    // In FastTracker a glide in the volume column takes the place of one beside it, and goes twice.
    const isDouble = this.stage.module.format === "XM" && this.side?.name === "glide" && cell.effect?.name === "glide";
    this.effect = isDouble ? this.side : this.memory.recall(cell.effect);
    this.commands = [this.side, this.effect].filter((command) => command !== undefined);
    this.glides = this.commands.some(({ name }) => name === "glide" || name === "glideAndVolumeSlide");
  }

  /** Carries out the cell's part for this tick. */
  update(): void {
    const { stage, side, effect } = this;
    const { format } = stage.module;
    let delay = effect?.name === "delay" ? effect.value : 0;
    if (effect?.name === "delay" && delay === 0 && format === "S3M") return;
    if (effect?.name === "delay" && format === "IT") delay ||= 1;
    const isDue = delay > 0 && format !== "XM" ? stage.tickInRepeat === delay : stage.tick === delay;
    this.isFirstTick = format === "IT" ? stage.tickInRepeat === delay : stage.isFirstTick;

    if (delay > 0 && stage.tick === 0 && stage.module.habits.proTracker) {
      // ProTracker holds back only the note.
      this.keyboard.press({ note: 0, instrument: this.cell.instrument }, false);
    }
    if (isDue) this.strike(delay > 0);
    if (
      side &&
      (isDue || (side.name !== "volume" && side.name !== "pan" && (stage.tick >= delay || format === "XM")))
    ) {
      this.carryOut(side, isDue, true);
    }
    if (effect) this.carryOut(effect, isDue, false);
  }

  sound(seconds: number): Sounding | undefined {
    return this.voice.sound(this.modulation.apply(this.voice, this.commands, this.glides), seconds);
  }

  private has(name: CommandName, value?: number): boolean {
    return this.effect?.name === name && (value === undefined || this.effect.value === value);
  }

  private strike(isLate: boolean): void {
    const { keyboard, voice, stage } = this;
    const { format, habits } = stage.module;
    let { cell } = this;
    if (format === "XM" && this.has("keyOff", 0)) cell = { ...cell, note: NOTE_OFF };
    if (!cell.note && !cell.instrument && !isLate) return;
    const started = keyboard.press(cell, this.glides && !(format === "XM" && isLate));
    if (format === "XM" && isLate) {
      if (!cell.note) keyboard.repeat();
      voice.revive();
      voice.restartEnvelopes();
    }
    if (format === "XM" ? cell.instrument && cell.note !== NOTE_OFF : started) this.modulation.restart();
    if (cell.instrument) this.keptOffset = 0;
    if (started && (habits.proTracker || habits.sharedMemory) && this.keptOffset > 0) this.seek(this.keptOffset);
    if (started && format === "S3M") this.retriggerTicks = 0;
    const seeks = started || (format === "IT" && (isNote(cell.note) || (!cell.note && cell.instrument)));
    if (seeks && this.has("offset")) this.offset(this.effect!.value);
  }

  private carryOut({ name, value }: Command, isDue: boolean, isSide: boolean): void {
    const { stage, voice, modulation, isFirstTick } = this;
    const { format, omissions, habits } = stage.module;
    const hasLetters = format === "S3M" || format === "IT";
    switch (name) {
      case "volumeSlide":
        return this.addVolume(this.slide(value, true));
      case "glideAndVolumeSlide":
      case "vibratoAndVolumeSlide":
        if (format !== "S3M" || !isFirstTick) this.addVolume(this.slide(value, true));
        return name === "glideAndVolumeSlide" ? this.glide(this.memory.glideSpeed) : undefined;
      case "volumeUp":
      case "volumeDown":
        return this.addVolume(isFirstTick ? 0 : name === "volumeUp" ? value : -value);
      case "channelVolumeSlide":
        voice.channelVolume = clamp(voice.channelVolume + this.slide(value), 64);
        return;
      case "globalVolumeSlide":
        stage.globalVolume = clamp(stage.globalVolume + this.slide(value) / (format === "IT" ? 128 : 64), 1);
        return;
      case "panSlide":
        return this.addPan(this.slide(value) * (hasLetters ? -4 : habits.modPlug ? 4 : 1));
      case "panLeft":
      case "panRight":
        return this.addPan(isFirstTick ? 0 : (name === "panRight" ? value : -value || -256) * (habits.modPlug ? 4 : 1));
      case "pitchUp":
      case "pitchDown": {
        const isFine = hasLetters && !isSide && value >= 0xe0;
        const amount = !isFine ? 4 * value : (value & 15) * (value >= 0xf0 ? 4 : 1);
        return isFine === isFirstTick ? this.addPitch(name === "pitchUp" ? amount : -amount) : undefined;
      }
      case "glide":
        return this.glide(isSide && format === "IT" ? this.memory.glideSpeed : value);
      case "retrigger":
        return this.retrigger(value);
      case "retriggerEvery":
        return this.retriggerEvery(value);
      case "cut":
        if (hasLetters && stage.tick === (value || (format === "IT" ? 1 : -1))) voice.stop();
        if (!hasLetters && stage.tick === value) voice.volume = 0;
        return;
      case "keyOff":
        return value > 0 && stage.tick === value ? this.keyboard.releaseXm() : undefined;
      case "macro":
        return void omissions.add(Omission.macros);
      case "invertLoop":
        return void (value > 0 && omissions.add(Omission.invertLoop));
      case "volume":
        if (isSide ? isDue : isFirstTick) voice.volume = Math.min(value, 64);
        return modulation.unmute();
      case "pan":
        if (isSide ? isDue : isFirstTick) this.setPan(value);
        return;
      default:
        if (isFirstTick) this.carryOutOnce(name, value);
    }
  }

  private carryOutOnce(name: CommandName, value: number): void {
    const { stage, voice, modulation } = this;
    const { format } = stage.module;
    switch (name) {
      case "fineVolumeUp":
      case "fineVolumeDown":
        if (format === "IT" && stage.tick !== stage.tickInRepeat) return;
        return this.addVolume(name === "fineVolumeUp" ? value : -value);
      case "finePitchUp":
      case "finePitchDown":
        return this.addPitch(name === "finePitchUp" ? 4 * value : -4 * value);
      case "finestPitchUp":
      case "finestPitchDown":
        return this.addPitch(name === "finestPitchUp" ? value : -value);
      case "vibrato":
      case "fineVibrato":
        return modulation.vibrato.set(value, name === "vibrato" ? 4 : 1);
      case "vibratoSpeed":
        return modulation.vibrato.set(value << 4);
      case "tremolo":
      case "panbrello":
        return modulation[name].set(value);
      case "vibratoShape":
        return modulation.setShape(modulation.vibrato, value);
      case "tremoloShape":
        return modulation.setShape(modulation.tremolo, value);
      case "panbrelloShape":
        modulation.panbrello.phase = 0;
        return modulation.setShape(modulation.panbrello, value);
      case "finetune":
        return this.finetune(value);
      case "noteControl":
        return format === "IT" ? this.controlNote(value) : undefined;
      case "soundControl":
        return this.controlSound(value);
      case "glissando":
        modulation.glissando = value > 0;
        return;
      case "highOffset":
        this.highOffset = value << 16;
        return;
      case "channelVolume":
        if (value <= 64) voice.channelVolume = value;
        return;
      case "globalVolume": {
        const share = value / (format === "IT" ? 128 : 64);
        if (share <= 1 || format === "XM") stage.globalVolume = Math.min(share, 1);
        return;
      }
      case "envelopePosition":
        // FastTracker asks the wrong envelope whether to move the pan's.
        voice.envelopeTicks.fill(value, 0, voice.instrument?.envelopes[0]?.sustain ? 2 : 1);
    }
  }

  /** This tick's change from a slide whose first digit means up and whose second means down. */
  private slide(value: number, isVolume = false): number {
    const { format, habits } = this.stage.module;
    const [up, down] = [value >> 4, value & 15];
    if (format === "MOD" || format === "XM") return this.isFirstTick ? 0 : up || -down;
    // An F beside the other digit makes it a fine slide. An F alone slides on every tick.
    if (up > 0 && down === 15) return this.isFirstTick ? up : 0;
    if (up === 15 && down > 0) return this.isFirstTick ? -down : 0;
    if (this.isFirstTick && !(isVolume && (habits.fastVolumeSlides || up === 15 || down === 15))) return 0;
    return format === "IT" && up > 0 && down > 0 ? 0 : -down || up;
  }

  private addVolume(change: number): void {
    this.voice.volume = clamp(this.voice.volume + change, 64);
    this.modulation.unmute();
  }

  private addPan(change: number): void {
    if (change !== 0) this.keyboard.channelPan = this.voice.pan = clamp(this.voice.pan + change, 256);
  }

  private setPan(pan: number): void {
    this.keyboard.channelPan = this.voice.pan = pan;
    this.voice.panSwing = this.modulation.panOffset = 0;
  }

  private addPitch(amount: number): void {
    const { voice } = this;
    const { module } = this.stage;
    if (voice.frequency === 0) return;
    const frequency = slid(module, voice.frequency, amount);
    voice.frequency = limited(module, frequency, voice.tuning);
    if (module.habits.amigaLimits) return;
    if (module.format === "IT" ? frequency === Infinity : module.format === "S3M" && frequency > voice.frequency) {
      voice.stop();
    }
  }

  private glide(speed: number): void {
    const { voice, keyboard } = this;
    const { module } = this.stage;
    const { target } = keyboard;
    if (this.isFirstTick || target === 0 || voice.frequency === 0) return;
    const rises = voice.frequency < target;
    voice.frequency = (rises ? Math.min : Math.max)(
      slid(module, voice.frequency, rises ? 4 * speed : -4 * speed),
      target,
    );
    if (voice.frequency === target && (module.format === "MOD" || module.format === "IT")) keyboard.target = 0;
  }

  private finetune(value: number): void {
    const { voice } = this;
    const { format } = this.stage.module;
    const eighths = format === "MOD" ? (value << 28) >> 28 : value - 8;
    if (format === "IT" || (format === "XM" && !isNote(this.cell.note))) return;
    const change = format === "S3M" ? { rate: SCREAM_FINETUNES[value] } : { finetune: eighths / 8 };
    voice.tuning = { ...voice.tuning, ...change };
    if (voice.frequency > 0 && (format === "S3M" || isNote(this.cell.note))) this.keyboard.retune();
  }

  private offset(value: number): void {
    const { proTracker } = this.stage.module.habits;
    const offset = this.highOffset + 256 * value + (proTracker ? this.keptOffset : 0);
    this.seek(offset);
    // ProTracker adds it a second time once the note has started.
    this.keptOffset = offset + (proTracker ? 256 * value : 0);
  }

  private seek(offset: number): void {
    const { voice } = this;
    const { format, habits } = this.stage.module;
    if (!voice.run || !voice.sample) return;
    const loop = voice.sample.sustainLoop ?? voice.sample.loop;
    const end = loop?.end ?? voice.sample.data.length;
    if (offset < end || format === "S3M") voice.start(offset);
    else if (format === "IT") voice.start(habits.oldEffects ? end : 0);
    else if (format === "MOD" && loop) voice.start(loop.start);
    else voice.stop();
  }

  private retrigger(value: number): void {
    const { stage, voice, cell, side } = this;
    const { format } = stage.module;
    const interval = value & 15 || 1;
    const setsVolume = format === "XM" && side?.name === "volume";
    if (stage.tick === 0) {
      if (format === "XM" && cell.instrument) this.retriggerTicks = 0;
      if (setsVolume && side.value > 0) return;
      if (format !== "XM" && cell.note) return void (this.retriggerTicks = format === "IT" ? interval : 0);
    }
    // Impulse Tracker counts down, and the others up, which tells when the interval changes.
    if (format === "IT" ? --this.retriggerTicks > 0 : ++this.retriggerTicks < interval) return;
    this.retriggerTicks = format === "IT" ? interval : 0;
    if (format === "IT" && !voice.run) return;
    const change = value >> 4;
    if (!setsVolume)
      voice.volume = clamp(voice.volume * (RETRIGGER_FACTORS[change] ?? 1) + RETRIGGER_STEPS[change], 64);
    if (format === "XM") this.keyboard.repeat();
    else voice.start();
  }

  private retriggerEvery(interval: number): void {
    const { stage, voice } = this;
    if (stage.module.format === "MOD") {
      const isDue = interval > 0 && stage.tickInRepeat % interval === 0;
      if (!isDue || (stage.tickInRepeat === 0 && this.cell.note)) return;
      voice.sample = voice.nextSample ?? voice.sample;
      voice.start();
    } else if (interval === 0 ? stage.tick === 0 : stage.tick > 0 && stage.tick % interval === 0) {
      this.keyboard.repeat();
      voice.revive();
      voice.restartEnvelopes();
    }
  }

  /** S70 to S7C. */
  private controlNote(value: number): void {
    if (value < 3) for (const old of this.keyboard.background) old.act(PAST_NOTE_ACTIONS[value]);
    else if (value < 7) this.voice.newNoteAction = NEW_NOTE_ACTIONS[value - 3];
    else if (value < 13) this.voice.envelopesRun[(value - 7) >> 1] = value % 2 === 0;
  }

  /** S91 is surround sound, which is played in the middle, and S9F plays backwards. */
  private controlSound(value: number): void {
    const { voice } = this;
    if (value === 1) this.setPan(128);
    if (value !== 15 || !voice.run || !voice.sample) return;
    const { wave } = voice.run;
    if (wave !== this.stage.waves.of(voice.sample, voice.sample.sustainLoop ?? voice.sample.loop)) return;
    voice.play(this.stage.waves.reversed(wave), voice.position === 0 ? 0 : wave.data.length - voice.position);
  }
}
