// The interrupt handlers and their dispatch. Each source has a variable of its own, not an entry in a table, so that
// the compiler sees which functions are handlers, calls them directly and drops the tests for sources that have none.
//
// Code runs at three levels, each of which interrupts those before it: the game; the late work, which is long and
// follows each vertical blank with interrupts on; and the handlers.
import { __loadVolatile, __storeVolatile, __swi0 } from "../sdk/intrinsics";

declare function __gbats_install_interrupts(): void;
declare function __gbats_install_line_interrupts(): void;
declare function __gbats_run_late_work(): void;
/**
 * Bytes that say: a blank has come since the late work last began; it is running; the game waits for a blank; the game
 * has an HBlank handler.
 */
declare const __gbats_interrupt_state: usize;

const LATE_IS_DUE = 0;
const GAME_WAITS = 2;
const HANDLES_HBLANK = 3;
const IE: usize = 0x04000200;
const IME: usize = 0x04000208;
const HBLANK_BIT = 1 << 1;
/** A far mirror of IWRAM. Reading it tells emulator/turns.ts that the halts which follow are one wait for the blank. */
const WAIT_NOTE: usize = 0x03a00100;
const SWI_HALT = 0x02;

let lateWork: (() => void) | null = null;
let servesLines = false;

let vblank: (() => void) | null = null;
let hblank: (() => void) | null = null;
let vcount: (() => void) | null = null;
let timer0: (() => void) | null = null;
let timer1: (() => void) | null = null;
let timer2: (() => void) | null = null;
let timer3: (() => void) | null = null;
let serial: (() => void) | null = null;
let dma0: (() => void) | null = null;
let dma1: (() => void) | null = null;
let dma2: (() => void) | null = null;
let dma3: (() => void) | null = null;
let keypad: (() => void) | null = null;
let gamePak: (() => void) | null = null;

/** Sets or removes the handler of the source with this bit number in IE. It does not enable the source. */
export function setInterruptHandler(source: i32, handler: (() => void) | null): void {
  if (source == 0) vblank = handler;
  else if (source == 1) hblank = handler;
  else if (source == 2) vcount = handler;
  else if (source == 3) timer0 = handler;
  else if (source == 4) timer1 = handler;
  else if (source == 5) timer2 = handler;
  else if (source == 6) timer3 = handler;
  else if (source == 7) serial = handler;
  else if (source == 8) dma0 = handler;
  else if (source == 9) dma1 = handler;
  else if (source == 10) dma2 = handler;
  else if (source == 11) dma3 = handler;
  else if (source == 12) keypad = handler;
  else if (source == 13) gamePak = handler;
  install();
}

/** From now on the scanline effects of `__gbats_line_effects` come before any handler. */
export function serveLines(): void {
  servesLines = true;
  install();
}

export function hasHblankHandler(): boolean {
  return hblank != null;
}

function install(): void {
  if (!servesLines) return __gbats_install_interrupts();
  __storeVolatile<u8>(__gbats_interrupt_state + HANDLES_HBLANK, hblank ? 1 : 0);
  __gbats_install_line_interrupts();
}

function serve(pending: i32, source: i32, handler: (() => void) | null): void {
  if (handler && pending & (1 << source)) handler();
}

/** Called with the sources that have been acknowledged. Those with the nearest deadlines go first. */
export function __gbats_interrupt(pending: i32): void {
  serve(pending, 1, hblank);
  serve(pending, 2, vcount);
  serve(pending, 7, serial);
  serve(pending, 3, timer0);
  serve(pending, 4, timer1);
  serve(pending, 5, timer2);
  serve(pending, 6, timer3);
  serve(pending, 8, dma0);
  serve(pending, 9, dma1);
  serve(pending, 10, dma2);
  serve(pending, 11, dma3);
  serve(pending, 0, vblank);
  serve(pending, 12, keypad);
  serve(pending, 13, gamePak);
  if (lateWork && pending & 1) {
    __storeVolatile<u8>(__gbats_interrupt_state + LATE_IS_DUE, 1);
    if (__loadVolatile<u8>(__gbats_interrupt_state + GAME_WAITS))
      __storeVolatile<u8>(__gbats_interrupt_state + GAME_WAITS, 0);
    else __gbats_run_late_work();
  }
}

/** It does not enable the vertical blank's interrupt. */
export function setLateWork(work: () => void): void {
  lateWork = work;
  install();
}

export function hasLateWork(): boolean {
  return lateWork != null;
}

/** Called by interrupts.s. */
export function __gbats_late_work(): void {
  const work = lateWork;
  if (work) work();
}

/**
 * Sleeps until the next vertical blank, whose late work then waits for `resumeLateWork` or the blank after. The BIOS's
 * wait can sleep through a blank that comes just as it starts, which would leave that frame's work undone.
 */
export function waitAheadOfLateWork(): void {
  __loadVolatile<u16>(WAIT_NOTE);
  __storeVolatile<u8>(__gbats_interrupt_state + GAME_WAITS, 1);
  while (true) {
    // A halt ends even with IME clear, so no interrupt can slip in between the test and it. HBlank handlers cannot
    // spare the cycles that this adds, and with them the next interrupt is never more than a line away.
    __storeVolatile<u16>(IME, __loadVolatile<u16>(IE) & HBLANK_BIT ? 1 : 0);
    const waits = __loadVolatile<u8>(__gbats_interrupt_state + GAME_WAITS) != 0;
    if (waits) __swi0(SWI_HALT);
    __storeVolatile<u16>(IME, 1);
    if (!waits) return;
  }
}

export function resumeLateWork(): void {
  __gbats_run_late_work();
}
