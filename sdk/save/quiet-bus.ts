// Keeps DMA channels 0 to 2 from cutting into a message to a save chip, without disturbing what they feed.
//
// Enabling a channel again would reload its addresses. So a channel stays enabled, and is parked: set to wait for the
// vertical blank, which is not about to start. A sound FIFO asks again at its next sample, and holds enough meanwhile.
import { holdInterrupts, releaseInterrupts } from "../drivers/master-enable";
import { __loadVolatile, __storeVolatile } from "../intrinsics";

const DISPSTAT: usize = 0x04000004;
const VCOUNT: usize = 0x04000006;
const DMA0_CONTROL: usize = 0x040000ba;
const IE: usize = 0x04000200;
const HBLANK_INTERRUPT = 1 << 1;
const IN_HBLANK = 1 << 1;
const ENABLED = 1 << 15;
const TIMING = 3 << 12;
const AT_VBLANK = 1 << 12;
const AT_HBLANK = 2 << 12;
const FIRST_BLANK_LINE = 160;
const LINES = 228;
/** A message is over within this many lines. */
const MESSAGE_LINES = 4;
/** Some frames' worth, in case handlers take up the whole of every vertical blank. */
const BLANK_POLLS = 20000;

let held: u16 = 0;
/** The control of each parked channel, or 0. */
const parked = new StaticArray<u16>(3);

/**
 * Holds interrupts and DMA off until `releaseBus`. A message that fits between two lines leaves the channels that run
 * after each line alone, and must start straight after `awaitGap`; a longer one waits for the vertical blank, as
 * does any while an interrupt follows each line.
 */
export function holdBus(fitsBetweenLines: boolean): void {
  for (let poll = 0; ; poll++) {
    held = holdInterrupts();
    // As a byte, which a replay leaves to the hardware: see emulator/tape.ts.
    const line: i32 = __loadVolatile<u8>(VCOUNT);
    const isInBlank = line > FIRST_BLANK_LINE && line < LINES - MESSAGE_LINES;
    const isClear = line > FIRST_BLANK_LINE || line < FIRST_BLANK_LINE - MESSAGE_LINES;
    const wouldShow = (__loadVolatile<u16>(IE) & HBLANK_INTERRUPT) != 0 || (!fitsBetweenLines && runsAfterEachLine());
    if (isInBlank || (isClear && (!wouldShow || poll > BLANK_POLLS))) break;
    releaseInterrupts(held);
  }
  for (let channel = 0; channel < 3; channel++) {
    const control = controlOf(channel);
    const parks = (control & ENABLED) != 0 && !(fitsBetweenLines && (control & TIMING) == AT_HBLANK);
    unchecked((parked[channel] = (parks ? control : 0) as u16));
    if (parks) __storeVolatile<u16>(DMA0_CONTROL + 12 * channel, ((control & ~TIMING) | AT_VBLANK) as u16);
  }
}

/** Returns with at least 950 cycles to go before the next transfer that follows a line. */
export function awaitGap(): void {
  "use inline";
  if (runsAfterEachLine()) while ((__loadVolatile<u16>(DISPSTAT) & IN_HBLANK) == 0) {}
}

export function releaseBus(): void {
  for (let channel = 0; channel < 3; channel++) {
    const control = unchecked(parked[channel]);
    if (control != 0) __storeVolatile<u16>(DMA0_CONTROL + 12 * channel, control);
  }
  releaseInterrupts(held);
}

function controlOf(channel: i32): i32 {
  return __loadVolatile<u16>(DMA0_CONTROL + 12 * channel);
}

function runsAfterEachLine(): boolean {
  for (let channel = 0; channel < 3; channel++) {
    if ((controlOf(channel) & (ENABLED | TIMING)) == (ENABLED | AT_HBLANK)) return true;
  }
  return false;
}
