// Plays a module row by row, and tells what each voice sounds like in each tick.
import { type Command, type Module, STOP } from "../module.ts";
import { Channel } from "./channel.ts";
import { Stage } from "./stage.ts";
import type { Sounding } from "./voice.ts";
import type { Waves } from "./wave.ts";

export interface Tick {
  seconds: number;
  voices: Sounding[];
}

export interface Row {
  order: number;
  row: number;
  ticks: Tick[];
}

/** Trackers make a tick a whole number of their own samples, and this is the rate at which OpenMPT is heard. */
const TRACKER_RATE = 48000;

interface PatternLoop {
  start: number;
  left: number;
}

/** What a row's effects ask of the song's course. */
interface Course {
  order?: number;
  row?: number;
  loopRow?: number;
  repeats?: number;
  extraTicks: number;
}

export const isPlayable = ({ orders, patterns }: Module, order: number): boolean => !!patterns[orders[order]];

export class Player {
  /** Of the next row. */
  order: number;
  row = 0;
  private readonly module: Module;
  private readonly stage: Stage;
  private readonly channels: Channel[];
  private readonly loops: PatternLoop[];
  private tempo: number;
  /** FastTracker starts the next pattern at the row where a loop started. */
  private nextFirstRow = 0;

  /** `order` must be playable. */
  constructor(module: Module, waves: Waves, order: number) {
    this.module = module;
    this.order = order;
    this.stage = new Stage(module, waves);
    this.channels = module.channels.map((_, index) => new Channel(this.stage, index));
    this.loops = module.channels.map(() => ({ start: 0, left: 0 }));
    this.tempo = module.tempo;
  }

  /** Equal for two moments from which the song takes the same course. */
  get place(): string {
    return `${this.order} ${this.row} ${this.loops.map(({ left }) => left || "").join()}`;
  }

  playRow(): Row {
    const { module, stage, channels, order, row } = this;
    const cells = module.patterns[module.orders[order]][row];
    stage.reseed(module.orders[order], row);
    const course: Course = { extraTicks: 0 };
    const tempoBefore = this.tempo;
    channels.forEach((channel, index) => {
      channel.startRow(cells[index]);
      if (channel.effect) this.steer(course, channel.effect, index);
    });

    const ticks: Tick[] = [];
    const length = stage.speed + course.extraTicks;
    const repeatsFirstTick = module.format === "S3M" || module.format === "IT" || !!module.habits.proTracker;
    for (let tick = 0; tick < length * (1 + (course.repeats ?? 0)); tick++) {
      stage.tick = tick;
      stage.tickInRepeat = tick % length;
      stage.isFirstTick = (repeatsFirstTick ? stage.tickInRepeat : tick) === 0;
      for (const channel of channels) {
        channel.update();
        if (channel.effect?.name === "tempo" && !stage.isFirstTick) this.slideTempo(channel.effect.value);
      }
      // ProTracker's timer takes a new tempo only when it next runs out.
      ticks.push(this.sound(this.secondsAt(tick === 0 && module.habits.proTracker ? tempoBefore : this.tempo)));
    }
    this.moveOn(course);
    return { order, row, ticks };
  }

  private sound(seconds: number): Tick {
    const { stage, module } = this;
    const all = [
      ...this.channels.map((channel) => channel.sound(seconds)),
      ...stage.background.map((voice) => voice.sound(voice, seconds)),
    ];
    stage.background = stage.background.filter((voice) => voice.run);
    const isHeard = (voice: Sounding | undefined): voice is Sounding =>
      !!voice && voice.left + voice.right > 0 && !module.channels[voice.run.channel].muted;
    return { seconds, voices: all.filter(isHeard) };
  }

  private secondsAt(tempo: number): number {
    const { tempoUnit, rowsPerBeat = 4 } = this.module.habits;
    if (tempoUnit === "beats") return 60 / (tempo * this.stage.speed * rowsPerBeat);
    return Math.floor((TRACKER_RATE * (tempoUnit === "ticks" ? 1 : 2.5)) / tempo) / TRACKER_RATE;
  }

  private slideTempo(value: number): void {
    if (value < 32) this.tempo = Math.max(32, Math.min(this.tempo + (value < 16 ? -value : value - 16), 255));
  }

  private steer(course: Course, { name, value }: Command, channel: number): void {
    const { format } = this.module;
    const hasDigits = format === "MOD" || format === "XM";
    // The first delay in a row counts, and in an S3M the first that is not 0.
    const firstDelay = format === "S3M" ? value || undefined : value;
    if (name === "speed" && value > 0) this.stage.speed = value;
    else if (name === "tempo" && value >= (format === "S3M" ? 33 : 32)) this.tempo = value;
    else if (name === "tickDelay") course.extraTicks += value;
    else if (name === "rowDelay") course.repeats = hasDigits ? value : (course.repeats ?? firstDelay);
    else if (name === "loop") this.loop(course, this.loops[format === "S3M" ? 0 : channel], value);
    else if (name === "break") [course.row, this.nextFirstRow] = [value, 0];
    else if (name === "jump") {
      [course.order, this.nextFirstRow] = [value, 0];
      if (hasDigits) course.row = 0;
    }
  }

  private loop(course: Course, loop: PatternLoop, count: number): void {
    const { format } = this.module;
    if (count === 0) return void (loop.start = this.row);
    loop.left = loop.left === 0 ? count : loop.left - 1;
    if (loop.left === 0) {
      if (format === "S3M" || format === "IT") loop.start = this.row + 1;
      return;
    }
    course.loopRow = loop.start;
    if (format === "IT") course.order = undefined;
    if (format === "XM") this.nextFirstRow = loop.start;
    if (format === "XM" && course.row !== undefined) course.row = loop.start;
  }

  private moveOn(course: Course): void {
    const { format, orders, patterns } = this.module;
    const leaves = course.order !== undefined || course.row !== undefined;
    const loopGivesWay = format === "XM" ? leaves : format === "IT" && course.order !== undefined;
    if (course.loopRow !== undefined && !loopGivesWay) this.row = course.loopRow;
    else if (leaves) {
      // ProTracker spends the row that it lands on in a delay.
      const lost = format === "MOD" && course.repeats ? 1 : 0;
      return this.enter(course.order ?? this.order + 1, (course.row ?? 0) + lost);
    } else this.row++;
    if (this.row < patterns[orders[this.order]].length) return;
    this.enter(this.order + 1, this.nextFirstRow);
    this.nextFirstRow = 0;
  }

  private enter(order: number, row: number): void {
    const { module } = this;
    const { orders, restartOrder } = module;
    const playableFrom = (start: number) => {
      while (start < orders.length && orders[start] !== STOP && !isPlayable(module, start)) start++;
      return isPlayable(module, start) ? start : undefined;
    };
    // Where stops divide the list into several songs, each goes back to its own start.
    const songStart = () => orders.lastIndexOf(STOP, this.order) + 1;
    this.order = playableFrom(order) ?? playableFrom(restartOrder || songStart()) ?? playableFrom(songStart())!;
    this.row = row < module.patterns[orders[this.order]].length ? row : 0;
    if (module.format === "S3M") this.loops[0].start = 0;
  }
}
