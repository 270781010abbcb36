// The interrupt handlers and their dispatch. Each source has a variable of its own, not an entry in a table, so that
// the compiler sees which functions are handlers, calls them directly and drops the tests for sources that have none.

declare function __gbats_install_interrupts(): void;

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
  __gbats_install_interrupts();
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
}
