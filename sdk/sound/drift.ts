// Keeps the sample clock in step with the screen. On a console the two cannot part, and this changes nothing. mGBA's
// screen loses a few cycles whenever an interrupt falls on the edge of a line, so that with a timer's handler running
// the DMA's fetches would cross the swap of the buffers within minutes, and click.
import { __loadVolatile, __storeVolatile } from "../intrinsics";

const DISPSTAT: usize = 0x04000004;
const TIMER_COUNT: usize = 0x04000100;
const TIMER_CONTROL: usize = 0x04000102;
const IE: usize = 0x04000200;
const IN_HBLANK = 1 << 1;
const TIMER_ENABLED: u16 = 1 << 7;
/** With VCOUNT above DISPSTAT: the first line of the vertical blank, before its horizontal blank. */
const PLACE_MASK = 0xff0000 | IN_HBLANK;
const FIRST_BLANK_LINE = 160 << 16;
const FRAME_CYCLES = 280896;
const FRAMES_BETWEEN_LOOKS = 32;
/** More than a look can be out by. */
const SLACK = 100;

let framesLeft = 0;
/** What the timer read at the first look, or 0. */
let reference = 0;

export function forgetPhase(): void {
  reference = 0;
  framesLeft = 1;
}

/** For the start of each vertical blank. Now and then it waits for the end of that line, which is an exact time. */
export function holdPhase(samplesInFrame: i32): void {
  if (__loadVolatile<u16>(IE) == 1 || --framesLeft >= 0) return;
  if ((__loadVolatile<i32>(DISPSTAT) & PLACE_MASK) != FIRST_BLANK_LINE) return;
  framesLeft = FRAMES_BETWEEN_LOOKS;
  while ((__loadVolatile<u16>(DISPSTAT) & IN_HBLANK) == 0) {}
  const count: i32 = __loadVolatile<u16>(TIMER_COUNT);
  if (reference == 0) reference = count;
  const sampleCycles = unchecked(FRAME_CYCLES / samplesInFrame);
  let ahead = count - reference;
  if (2 * abs(ahead) > sampleCycles) ahead += ahead < 0 ? sampleCycles : -sampleCycles;
  if (abs(ahead) < SLACK) return;
  // One tick is made longer or shorter.
  __storeVolatile<u16>(TIMER_CONTROL, 0);
  __storeVolatile<u16>(TIMER_COUNT, min<i32>((__loadVolatile<u16>(TIMER_COUNT) as i32) - ahead, 0xfff0) as u16);
  __storeVolatile<u16>(TIMER_CONTROL, TIMER_ENABLED);
  __storeVolatile<u16>(TIMER_COUNT, -sampleCycles as u16);
}
