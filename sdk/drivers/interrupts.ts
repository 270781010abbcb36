import { hasHblankHandler, hasLateWork, serveLines, setInterruptHandler, setLateWork } from "../../crt0/interrupts";
import { __loadVolatile, __storeVolatile } from "../intrinsics";
import { checkIndex } from "../volatile/element";
import { holdInterrupts, releaseInterrupts } from "./master-enable";

/** A source of interrupts. Its value is its bit in IE and IF. */
export enum Interrupt {
  /** The start of the vertical blank, 59.73 times a second. */
  VBlank,
  /** The end of every line, hidden ones included: 228 times a frame. */
  HBlank,
  /** The start of the line that DISPSTAT's `targetLine` names. */
  VCount,
  Timer0,
  Timer1,
  Timer2,
  Timer3,
  /** The end of a transfer on the link port. */
  Serial,
  Dma0,
  Dma1,
  Dma2,
  Dma3,
  /** The keys that KEYCNT watches. */
  Keypad,
  /** The cartridge, or its removal. */
  GamePak,
}

// Plain addresses spare every game with a handler the build time of five register modules.
const IE: usize = 0x04000200;
const IF: usize = 0x04000202;

/** Handlers for the console's interrupts. */
export namespace interrupts {
  /**
   * Calls `handler` at each interrupt from `source`, in place of any earlier handler, and enables the source both in IE
   * and in its own unit. Variables that it shares with the game need no marking. A handler that can allocate is a
   * build error. Handlers do not interrupt one another.
   */
  export function on(source: Interrupt, handler: () => void): void {
    "use inline";
    checkIndex(source, 14);
    if (source == Interrupt.VBlank) {
      gameHandler = handler;
      setInterruptHandler(source, serveVblank);
    } else {
      setInterruptHandler(source, handler);
    }
    enable(source);
  }

  /** Removes the handler of `source` and disables the source, unless the SDK's sound or graphics still need it. */
  export function off(source: Interrupt): void {
    "use inline";
    checkIndex(source, 14);
    if (source == Interrupt.VBlank) {
      gameHandler = null;
      if (soundHook != null || graphicsHook != null || hasLateWork()) return;
    }
    if (source != Interrupt.HBlank || !linesInterrupt) disable(source);
    setInterruptHandler(source, null);
  }

  /** Runs `action` without being interrupted. Interrupts that come meanwhile are served afterwards. It may nest. */
  export function critical(action: () => void): void {
    "use inline";
    const held = holdInterrupts();
    action();
    releaseInterrupts(held);
  }
}

let soundHook: (() => void) | null = null;
let graphicsHook: (() => void) | null = null;
let linesInterrupt = false;
let gameHandler: (() => void) | null = null;

/**
 * For the SDK's sound: `hook` runs first in every vertical blank, whatever the game's own handler is. Interrupts are
 * off, so it must be over in a few hundred cycles; longer work belongs in `setSoundLateHook`.
 */
export function setSoundVblankHook(hook: () => void): void {
  soundHook = hook;
  setInterruptHandler(Interrupt.VBlank, serveVblank);
  enable(Interrupt.VBlank);
}

/**
 * For the SDK's sound: `hook` runs once after every vertical blank, with interrupts on. If the game is waiting in
 * `nextFrame`, that is when its video work is done; otherwise it is straight after the blank's handlers.
 *
 * - It interrupts the game as a handler does: `holdInterrupts` keeps it out, and it must not allocate.
 * - Any handler can interrupt it, the hook of `setSoundVblankHook` and a game's handler that starts a sound included.
 *   The compiler makes what they share volatile; a change in several steps needs `holdInterrupts`, held briefly.
 * - It never interrupts itself or a handler. If blanks come while it runs, it runs once more as soon as it has ended.
 */
export function setSoundLateHook(hook: () => void): void {
  setLateWork(hook);
  enable(Interrupt.VBlank);
}

/** For the SDK's graphics: `hook` runs in every vertical blank after sound's and before the game's own handler. */
export function setGraphicsVblankHook(hook: () => void): void {
  graphicsHook = hook;
  setInterruptHandler(Interrupt.VBlank, serveVblank);
  enable(Interrupt.VBlank);
}

/** For the SDK's scanline effects: whether they need an interrupt after every line. */
export function setLineInterrupt(isNeeded: boolean): void {
  if (isNeeded == linesInterrupt) return;
  linesInterrupt = isNeeded;
  serveLines();
  if (isNeeded) enable(Interrupt.HBlank);
  else if (!hasHblankHandler()) disable(Interrupt.HBlank);
}

/** Whether something runs after every line, and would show if it were kept waiting. */
export function linesAreServed(): boolean {
  return linesInterrupt || hasHblankHandler();
}

function serveVblank(): void {
  const sound = soundHook;
  if (sound) sound();
  const graphics = graphicsHook;
  if (graphics) graphics();
  const game = gameHandler;
  if (game) game();
}

function enable(source: Interrupt): void {
  "use inline";
  const held = holdInterrupts();
  const mask = 1 << source;
  const enabled: i32 = __loadVolatile<u16>(IE);
  // A request from before the source was enabled is stale.
  __storeVolatile<u16>(IF, (mask & ~enabled) as u16);
  __storeVolatile<u16>(IE, (enabled | mask) as u16);
  setRequest(source, true);
  releaseInterrupts(held);
}

function disable(source: Interrupt): void {
  "use inline";
  const held = holdInterrupts();
  setBits(IE, 1 << source, false);
  setRequest(source, false);
  releaseInterrupts(held);
}

/** Sets or clears the bit by which the source's own unit asks for interrupts. */
function setRequest(source: Interrupt, on: boolean): void {
  "use inline";
  if (source <= Interrupt.VCount)
    setBits(0x04000004, 1 << (3 + source), on); // DISPSTAT
  else if (source <= Interrupt.Timer3)
    setBits(0x04000102 + 4 * (source - Interrupt.Timer0), 1 << 6, on); // TMxCNT_H
  else if (source == Interrupt.Serial)
    setBits(0x04000128, 1 << 14, on); // SIOCNT
  else if (source <= Interrupt.Dma3)
    setBits(0x040000ba + 12 * (source - Interrupt.Dma0), 1 << 14, on); // DMAxCNT_H
  else if (source == Interrupt.Keypad) setBits(0x04000132, 1 << 14, on); // KEYCNT
}

function setBits(register: usize, mask: i32, on: boolean): void {
  "use inline";
  const old: i32 = __loadVolatile<u16>(register);
  __storeVolatile<u16>(register, (on ? old | mask : old & ~mask) as u16);
}
