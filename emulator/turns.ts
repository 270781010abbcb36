// Follows the game's loop. A turn runs from one wait for the vertical blank to the next, so it is the same stretch of
// the game in every build, however many frames it takes. Turn 0 is start-up.
import { BIOS_END } from "./debug-info.ts";
import type { Emulator } from "./emulator.ts";
import { CYCLES_PER_FRAME } from "./screen.ts";

const Swi = { halt: 2, stop: 3, intrWait: 4, vblankIntrWait: 5, customHalt: 0x27 };
const SLEEPS = Object.values(Swi);
const VBLANK_FLAG = 1;
/** Read by `waitAheadOfLateWork` in crt0/interrupts.ts, which may then halt any number of times. */
const WAIT_NOTE = 0x03a00100;

export interface Turn {
  index: number;
  /** The frame in which its work began, after the wait. */
  frame: number;
  /** Those in which the CPU was awake, for the game or for an interrupt. */
  cycles: number;
  /** The vertical blanks that came while the game was still at work. Each showed the last picture again. */
  dropped: number;
}

export class Turns {
  private readonly emulator: Emulator;
  private readonly onEnd: (turn: Turn) => void;
  private start = { index: 0, frame: 0, awakeCycles: 0, waitsForBlank: false };
  /** A halt up to this frame is part of the wait that began the turn. */
  private lastWaitingFrame = -1;

  /** Calls `onEnd` as each turn ends, until the emulator's next `load`. */
  constructor(emulator: Emulator, onEnd: (turn: Turn) => void) {
    this.emulator = emulator;
    this.onEnd = onEnd;
    for (const [hook, shift] of [
      ["swi16", 0],
      ["swi32", 16],
    ] as const) {
      emulator.core.intercept(hook, (swi) => (self, immediate) => {
        this.notice(immediate >> shift);
        return swi(self, immediate);
      });
    }
    emulator.core.intercept("load16", (load) => (self, address, cycles) => {
      if (address === WAIT_NOTE) this.beginTurn(true, emulator.frame + 1);
      return load(self, address, cycles);
    });
  }

  /** The turn that is under way, so far. */
  get current(): Turn {
    const { emulator } = this;
    const { index, frame, awakeCycles, waitsForBlank } = this.start;
    const cycles = emulator.cycles - emulator.idleCycles - awakeCycles;
    if (index === 0) return { index, frame, cycles, dropped: 0 };
    // Any other wait may last for many frames, none of which is the game's fault.
    const dropped = waitsForBlank ? Math.max(0, emulator.frame - frame - 1) : Math.floor(cycles / CYCLES_PER_FRAME);
    return { index, frame: emulator.frame - dropped, cycles, dropped };
  }

  private notice(swi: number): void {
    const { emulator } = this;
    if (!SLEEPS.includes(swi) || emulator.currentInstruction < BIOS_END) return;
    const waitsForBlank = swi === Swi.vblankIntrWait || (swi === Swi.intrWait && emulator.core.cpu[1] === VBLANK_FLAG);
    // A loop round `halt` sleeps as often as there are interrupts, which depends on the build.
    if (waitsForBlank || emulator.frame > this.lastWaitingFrame) this.beginTurn(waitsForBlank, emulator.frame);
  }

  private beginTurn(waitsForBlank: boolean, lastWaitingFrame: number): void {
    const { emulator } = this;
    this.lastWaitingFrame = lastWaitingFrame;
    const ended = this.current;
    const awakeCycles = this.start.awakeCycles + ended.cycles;
    this.start = { index: ended.index + 1, frame: emulator.frame, awakeCycles, waitsForBlank };
    this.onEnd(ended);
  }
}
