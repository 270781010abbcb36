// What all the channels of a playing module share.
import type { Module, Shape } from "../module.ts";
import type { Voice } from "./voice.ts";
import type { Waves } from "./wave.ts";

export class Stage {
  readonly module: Module;
  readonly waves: Waves;
  /** Notes that ring on after their channel has started another. */
  background: Voice[] = [];
  globalVolume: number;
  speed: number;
  /** Counted from the row's start, through any repeats of the row. */
  tick = 0;
  /** Counted from the start of this repeat. */
  tickInRepeat = 0;
  /** Whether effects do now what they do once for a row. */
  isFirstTick = true;
  private seed = 0;

  constructor(module: Module, waves: Waves) {
    this.module = module;
    this.waves = waves;
    this.globalVolume = module.globalVolume;
    this.speed = module.speed;
  }

  /** Chance starts afresh in each row, so that a pattern is the same each time, and is stored once. */
  reseed(pattern: number, row: number): void {
    this.seed = Math.imul(1024 * pattern + row + 1, 0x9e3779b1);
  }

  /** From -1 to 1. */
  random(): number {
    this.seed = Math.imul(this.seed ^ (this.seed >>> 15), 0x2c1b3c6d) + 0x297a2d39;
    return (this.seed | 0) / 2 ** 31;
  }

  /** From -1 to 1, for a `phase` in 256ths of a turn. */
  oscillate(shape: Shape, phase: number): number {
    const turn = (phase & 255) / 256;
    const isIt = this.module.format === "IT";
    if (shape === "sine") return Math.sin(2 * Math.PI * turn);
    if (shape === "square") return turn < 0.5 ? 1 : isIt ? 0 : -1;
    if (shape === "random") return this.random();
    // Impulse Tracker's ramps start at one end, and the others' in the middle.
    const down = 1 - 2 * (isIt ? turn : (turn + 0.5) % 1);
    return shape === "rampDown" ? down : -down;
  }
}
