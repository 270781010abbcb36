// Feeds a play to the game for as long as there is one, and from there on adds to it.
//
// Each register gives back the readings of the same turn, in order, so a game whose logic is unchanged takes the same
// path at any speed. Only halfword reads count, and of the scan line and timers only those outside interrupts: code that
// keeps time with the hardware reads VCOUNT as a byte, or in a handler, and sees the truth.
import type { Emulator } from "./emulator.ts";
import { ALL_KEYS } from "./keys.ts";
import { type Play, type PlayedTurn, PlayRegister, type Reading } from "./play.ts";
import { Turns } from "./turns.ts";

const REGISTERS = new Set<number>(Object.values(PlayRegister));
const IO_PAGE = 4;
/** Of one clock in one turn. More than this is a loop that waits, and the rest of it is left to the hardware. */
const MAX_CLOCK_READINGS = 64;
/** Half a minute without a turn or a reading means that the game has taken another path. */
const MAX_IDLE_FRAMES = 1800;

export class Tape {
  play: Play;
  /** The turn under way. */
  turn = 0;

  private readonly emulator: Emulator;
  /** By address: how far this turn's readings have been used. */
  private readonly cursors = new Map<number, { index: number; used: number }>();
  private progressFrame: number;
  private isStopped = false;

  /** Starts now, and lasts until the emulator's next `load`. A second tape may follow this one on the same play. */
  constructor(emulator: Emulator, play: Play) {
    this.emulator = emulator;
    this.play = play;
    this.progressFrame = emulator.frame;
    emulator.setKeys(play.turns[0].keys);
    void new Turns(emulator, () => this.isStopped || this.endTurn());
    emulator.core.intercept("load16", (load) => (self, address, cycles) => {
      const live = load(self, address, cycles) as number;
      return address >>> 24 === IO_PAGE && REGISTERS.has(address) && !this.isStopped ? this.read(address, live) : live;
    });
  }

  /** Whether some of the play is still to come. */
  get hasMore(): boolean {
    return !this.isInLastTurn || [...(this.current.readings?.keys() ?? [])].some((address) => this.next(address));
  }

  /** Whether the game is on its way through that. Meanwhile the keys are the tape's to set. */
  get isReplaying(): boolean {
    return !this.isStopped && this.emulator.frame - this.progressFrame <= MAX_IDLE_FRAMES && this.hasMore;
  }

  /** Goes on with a copy of the play that ends where the game now is, so that what it does next is added. */
  cutHere(): void {
    const last = structuredClone(this.current);
    for (const [address, readings] of last.readings ?? []) {
      const { index, used } = this.cursorOf(address);
      readings.splice(index + 1);
      if (readings[index]) readings[index].times = used;
    }
    this.play = { save: this.play.save, turns: [...this.play.turns.slice(0, this.turn), last] };
  }

  /** Neither replays nor records any more. */
  stop(): void {
    this.isStopped = true;
  }

  private get current(): PlayedTurn {
    return this.play.turns[this.turn];
  }

  private get isInLastTurn(): boolean {
    return this.turn === this.play.turns.length - 1;
  }

  private endTurn(): void {
    if (this.isInLastTurn) {
      const { current, emulator } = this;
      const keyReadings = current.readings?.get(PlayRegister.keyinput) ?? [];
      // Keys that the game did not read may still have woken it.
      if (keyReadings.length === 0) current.keys = emulator.heldKeys;
      if (keyReadings.length === 1) current.readings!.delete(PlayRegister.keyinput);
      if (current.readings?.size === 0) delete current.readings;
      this.play.turns.push({ keys: emulator.heldKeys });
    }
    this.turn++;
    this.cursors.clear();
    this.progressFrame = this.emulator.frame;
    this.emulator.setKeys(this.current.keys);
  }

  private read(address: number, live: number): number {
    const isKeys = address === PlayRegister.keyinput;
    if (!isKeys && this.emulator.core.isInInterrupt()) return live;
    const reading = this.next(address);
    if (reading) {
      this.cursorOf(address).used++;
      this.progressFrame = this.emulator.frame;
      return reading.value;
    }
    if (this.isInLastTurn) this.record(address, live);
    else if (isKeys) return ~this.current.keys & ALL_KEYS;
    return live;
  }

  private record(address: number, value: number): void {
    const all = (this.current.readings ??= new Map<number, Reading[]>());
    const readings = all.get(address) ?? [];
    all.set(address, readings);
    if (address === PlayRegister.keyinput) this.current.keys = ~value & ALL_KEYS;
    else if (readings.length >= MAX_CLOCK_READINGS) return;
    if (readings.at(-1)?.value !== value) readings.push({ value, times: 0 });
    this.cursors.set(address, { index: readings.length - 1, used: ++readings.at(-1)!.times });
  }

  /** The reading that the register is to give next, if the play has one. */
  private next(address: number): Reading | undefined {
    const readings = this.current.readings?.get(address);
    if (!readings) return undefined;
    const cursor = this.cursorOf(address);
    while (cursor.index + 1 < readings.length && cursor.used >= readings[cursor.index].times) {
      cursor.index++;
      cursor.used = 0;
    }
    return cursor.used < readings[cursor.index]?.times ? readings[cursor.index] : undefined;
  }

  private cursorOf(address: number): { index: number; used: number } {
    if (!this.cursors.has(address)) this.cursors.set(address, { index: 0, used: 0 });
    return this.cursors.get(address)!;
  }
}
