// Joins emulators as a link cable does. The first console runs ahead, and the others catch up with it whenever it
// starts a transfer and at the end of each of its frames, so every word is taken at the right cycle.
import type { Emulator, Stop } from "./emulator.ts";
import { type KeyHold, keysAt, parseKeyScript } from "./keys.ts";
import type { Socket } from "./serial-port.ts";

export const MAX_PLAYERS = 4;
const SIOMLT_SEND = 0x0400012a;
const ABSENT = 0xffff;
const NOTHING = [ABSENT, ABSENT, ABSENT, ABSENT];

export interface LinkOptions {
  /** The chance, from 0 to 1, that a console misses a transfer. Each has its own luck. */
  loss?: number;
  /** Chooses which transfers those are. */
  seed?: number;
}

export interface LinkRunOptions {
  /** The most frames to run. */
  frames: number;
  /** Stops after the frame by which every console has logged this line. */
  until?: string;
  /** A key script for each console, as for `Emulator.run`. */
  keys?: readonly (string | readonly KeyHold[] | undefined)[];
}

interface End {
  readonly emulator: Emulator;
  readonly socket: Socket;
  isPlugged: boolean;
  /** The cable's time, less the console's own count of cycles. */
  offset: number;
  words: readonly number[];
}

/** Two to four emulators, linked. Run them through the cable, and use each as usual for its screen, log and keys. */
export class LinkCable {
  /** By player. One that is loaded again stays linked, as if it had been switched off and on. */
  readonly consoles: readonly Emulator[];
  /** As in `LinkOptions`. It may be changed at any time. */
  loss: number;
  /** The transfers so far. */
  transfers = 0;
  /** @internal Changes the words that a console is about to get. */
  tamper: ((words: readonly number[], player: number) => readonly number[]) | undefined;

  private readonly ends: End[];
  private time = 0;
  private luck: number;

  /** Each emulator must have a ROM loaded. The first is player 0. */
  constructor(consoles: readonly Emulator[], options: LinkOptions = {}) {
    const { loss = 0, seed = 1 } = options;
    if (consoles.length < 2 || consoles.length > MAX_PLAYERS || new Set(consoles).size < consoles.length) {
      throw new RangeError("a link cable joins two to four different emulators");
    }
    if (!(loss >= 0 && loss <= 1)) throw new RangeError("a link cable's loss is a chance, from 0 to 1");
    this.consoles = [...consoles];
    this.loss = loss;
    this.luck = seed;
    this.ends = consoles.map((emulator, player) => {
      return { emulator, socket: this.socketFor(player), isPlugged: true, offset: 0, words: NOTHING };
    });
  }

  /** Pulls the cable out of a console. As on real ones, that also cuts off the players after it. */
  unplug(player: number): void {
    this.setPlugged(player, false);
  }

  /** Puts it back. */
  plug(player: number): void {
    this.setPlugged(player, true);
  }

  /** Runs all the consoles for whole frames, and stops early after one in which any has a panic or a new fault. */
  run({ frames, until, keys = [] }: LinkRunOptions): Stop {
    const holds = keys.map((script) => (typeof script === "string" ? parseKeyScript(script) : script));
    const countFaults = () => this.consoles.reduce((sum, { faults }) => sum + faults.length, 0);
    const hasPanic = () => this.consoles.some(({ panic }) => panic);
    const knownFaults = countFaults();
    const waiting = new Map(this.consoles.map((emulator) => [emulator, emulator.log.length]));
    for (let frame = 0; frame < frames && !hasPanic(); frame++) {
      this.consoles.forEach((emulator, player) => {
        if (holds[player]) emulator.setKeys(keysAt(holds[player], emulator.frame));
      });
      this.runFrame();
      if (hasPanic()) break;
      if (countFaults() > knownFaults) return "fault";
      for (const [emulator, knownLines] of waiting) {
        if (emulator.log.slice(knownLines).some(({ text }) => text === until)) waiting.delete(emulator);
        else waiting.set(emulator, emulator.log.length);
      }
      if (waiting.size === 0) return "until";
    }
    return hasPanic() ? "panic" : "frames";
  }

  /** Runs player 0 to the start of its next vertical blank, and the others for as long, even after a panic. */
  runFrame(): void {
    for (const end of this.ends) {
      const { emulator, socket } = end;
      if (emulator.core.serial.socket === socket) continue;
      if (!emulator.isLoaded) throw new Error("load a ROM first");
      emulator.core.serial.connect(socket);
      end.offset = this.time - emulator.cycles;
    }
    this.showWires();
    this.consoles[0].runFrame();
    this.catchUp();
  }

  private setPlugged(player: number, isPlugged: boolean): void {
    if (!this.ends[player]) throw new RangeError(`this cable has players 0 to ${this.ends.length - 1}`);
    this.ends[player].isPlugged = isPlugged;
  }

  private socketFor(player: number): Socket {
    const reach = () => (player < this.chain().length ? this.chain().length : 1);
    return {
      player,
      reach,
      isReady: () => reach() > 1 && this.chain().every(({ emulator }) => emulator.core.serial.isInMultiplayerMode),
      modeChanged: () => this.showWires(),
      started: () => this.transfer(),
      received: () => this.ends[player].words,
    };
  }

  /** The consoles that a transfer passes through. */
  private chain(): End[] {
    const gap = this.ends.findIndex(({ isPlugged }) => !isPlugged);
    return gap < 0 ? this.ends : this.ends.slice(0, Math.max(gap, 1));
  }

  private showWires(): void {
    for (const { core } of this.consoles) core.serial.showWires();
  }

  private catchUp(): void {
    const [first, ...others] = this.ends;
    this.time = first.emulator.cycles + first.offset;
    for (const { emulator, offset } of others) emulator.core.serial.runFor(this.time - offset - emulator.cycles);
  }

  private transfer(): void {
    this.catchUp();
    this.transfers++;
    const chain = this.chain();
    const silent = chain.findIndex(({ emulator }) => !emulator.core.serial.isInMultiplayerMode);
    const speakers = silent < 0 ? chain : chain.slice(0, silent);
    const words = NOTHING.map((none, player) => speakers[player]?.emulator.read16(SIOMLT_SEND) ?? none);
    speakers.forEach((end, player) => {
      const isLost = this.loss > 0 && this.chance() < this.loss;
      // The first console started the transfer, so it must see it end; another sees nothing at all.
      if (isLost && player > 0) return;
      end.words = isLost ? NOTHING : (this.tamper?.(words, player) ?? words);
      if (player > 0) end.emulator.core.serial.joinTransfer();
    });
  }

  private chance(): number {
    this.luck = (this.luck + 0x9e3779b9) | 0;
    const bits = Math.imul(this.luck ^ (this.luck >>> 16), 0x21f0aaad);
    return (Math.imul(bits ^ (bits >>> 15), 0x735a2d97) >>> 0) / 2 ** 32;
  }
}
