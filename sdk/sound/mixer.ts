// Feeds the two sample channels. Timer 0 clocks them and DMA 1 and 2 fill them. A frame is a whole number of samples,
// so each vertical blank starts the buffer that was mixed after the one before. Mixing is the SDK's late work.
import { setSoundLateHook } from "../drivers/interrupts";
import { holdInterrupts, releaseInterrupts } from "../drivers/master-enable";
import { __check, __constantCheck, __loadVolatile } from "../intrinsics";
import { DMACNT_H, DMADAD, DMASAD, DmaControl, DmaDestinationStep, DmaTiming } from "../registers/dma";
import { FIFO_A, FIFO_B, SOUNDCNT_H } from "../registers/sound";
import { TimerControl, TM0CNT_H, TM0CNT_L } from "../registers/timers";
import { forgetPhase, holdPhase } from "./drift";
import { BLOCK, joint, NODE, runChain, setOutput } from "./nodes";
import { runMixer } from "./output";

declare const __gbats_mixer_buffers: usize;
declare const __gbats_mixer_long_buffers: usize;

export const USUAL_FRAME = 304;
export const LONGEST_FRAME = 528;
const FRAME_CYCLES = 280896;
const VCOUNT: usize = 0x04000006;
const LINE_CYCLES = 1232;
const LINES = 228;
const FIRST_BLANK_LINE = 160;

/** A side has two buffers and then two frames of silence. */
const FRAMES_OF_A_SIDE = 4;
const SILENT_FRAME = 2;

/** What sounds and music do in each frame. Each sets its own when first used, so that the other is not linked. */
export namespace mixing {
  /** The samples of a frame. Only the mixer changes it, between frames. */
  export let frame = USUAL_FRAME;
  /** Makes the nodes after the joint. Returns the bias that their sums need, or 0 if there are none. */
  export let chainSounds: ((besideMusic: boolean) => u32) | null = null;
  /** Returns whether the music has a frame to play. */
  export let prepareMusic: (() => boolean) | null = null;
  /** Mixes a frame, with the sounds if `soundsBias` is not 0. */
  export let mixMusic: ((soundsBias: u32) => void) | null = null;
}

let wantedFrame = USUAL_FRAME;
/** Set only by a game that asks for a higher rate, so that no other holds the longer buffers. */
let longBuffers: usize = 0;

/** Which of the two buffers is mixed next, and whether that has been done. */
let back = 0;
let isMixed = false;

let isRunning = false;
let wasSilent = false;

/**
 * Sets how many samples a second are mixed: 10512, 13379, 18157 (the default), 21024, 26758 or 31536. More sound
 * brighter and take more time. Give `includeSound` and `includeMusic` the same `rate` to get the most from it.
 */
export function setMixingRate(rate: i32): void {
  "use inline";
  const isKnown = rate == 10512 || rate == 13379 || rate == 18157 || rate == 21024 || rate == 26758 || rate == 31536;
  __constantCheck(isKnown, "the mixing rate must be 10512, 13379, 18157, 21024, 26758 or 31536");
  __check(isKnown, "the mixing rate must be 10512, 13379, 18157, 21024, 26758 or 31536");
  if (rate > 18157) longBuffers = __gbats_mixer_long_buffers;
  wantedFrame = (rate * 1097 + 0x8000) >> 16;
}

export function startMixer(): void {
  runMixer(swapBuffers);
  setSoundLateHook(mixFrame);
}

function bufferAt(index: i32): usize {
  "use inline";
  return (mixing.frame > USUAL_FRAME ? longBuffers : __gbats_mixer_buffers) + index * mixing.frame;
}

function mixFrame(): void {
  if (wantedFrame != mixing.frame) changeRate();
  if (isMixed) return;
  const prepareMusic = mixing.prepareMusic;
  const mixMusic = mixing.mixMusic;
  const chainSounds = mixing.chainSounds;
  const hasMusic = prepareMusic ? prepareMusic() : false;
  const soundsBias: u32 = chainSounds ? chainSounds(hasMusic) : 0;
  if (!hasMusic && soundsBias == 0) return;
  setOutput(bufferAt(back), bufferAt(FRAMES_OF_A_SIDE + back));
  if (hasMusic && mixMusic) mixMusic(soundsBias);
  else runChain(joint() + NODE, soundsBias, mixing.frame / BLOCK);
  isMixed = true;
}

function changeRate(): void {
  const held = holdInterrupts();
  stop();
  isMixed = false;
  mixing.frame = wantedFrame;
  releaseInterrupts(held);
  memory.fill(bufferAt(0), 0, 2 * FRAMES_OF_A_SIDE * mixing.frame);
}

/** Runs as each vertical blank starts. With nothing mixed it plays a frame of silence, and then rests. */
function swapBuffers(): void {
  if (isMixed) {
    if (!isRunning) start();
    else feed(back);
    back ^= 1;
    isMixed = false;
    wasSilent = false;
  } else if (isRunning) {
    if (wasSilent) stop();
    else feed(SILENT_FRAME);
    wasSilent = true;
  }
  if (isRunning) holdPhase(mixing.frame);
}

function start(): void {
  isRunning = true;
  forgetPhase();
  SOUNDCNT_H.write(SOUNDCNT_H.read().withResetA(true).withResetB(true));
  // An empty FIFO would fetch twice at first, and so take the start of the next buffer too.
  for (let word = 0; word < 4; word++) {
    FIFO_A.write(0);
    FIFO_B.write(0);
  }
  DMADAD.index(1).unsafeWrite(FIFO_A.address as u32);
  DMADAD.index(2).unsafeWrite(FIFO_B.address as u32);
  feed(back);
  // A channel fetches 16 samples at a time, and can be restarted without a click only between the last fetch of one
  // frame and the first of the next. A long first tick puts the vertical blank early in that gap, so that its
  // interrupt may come late. This one may be late too.
  const sampleCycles = unchecked(FRAME_CYCLES / mixing.frame);
  const lines = (LINES + FIRST_BLANK_LINE - __loadVolatile<u16>(VCOUNT)) as u32;
  const delay = unchecked((lines * LINE_CYCLES) % (16 * sampleCycles));
  TM0CNT_H.write(new TimerControl());
  TM0CNT_L.write(-(11 * sampleCycles + delay) as u16);
  TM0CNT_H.write(new TimerControl().withEnabled(true));
  TM0CNT_L.write(-sampleCycles as u16);
}

function stop(): void {
  isRunning = false;
  TM0CNT_H.write(new TimerControl());
  DMACNT_H.index(1).unsafeWrite(new DmaControl());
  DMACNT_H.index(2).unsafeWrite(new DmaControl());
}

function feed(buffer: i32): void {
  restart(1, bufferAt(buffer));
  restart(2, bufferAt(FRAMES_OF_A_SIDE + buffer));
}

function restart(channel: i32, samples: usize): void {
  "use inline";
  const control = new DmaControl().withDestinationStep(DmaDestinationStep.Fixed).withRepeats(true).withWords(true);
  DMACNT_H.index(channel).unsafeWrite(new DmaControl());
  DMASAD.index(channel).unsafeWrite(samples as u32);
  DMACNT_H.index(channel).unsafeWrite(control.withTiming(DmaTiming.Special).withEnabled(true));
}
