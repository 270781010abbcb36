// Eight voices mixed into the two sample channels. Timer 0 clocks them and DMA 1 and 2 feed them. A frame is exactly
// 304 samples of 924 cycles, so each vertical blank starts the frame that the one before mixed, and mixes the next.
import { __loadVolatile } from "../intrinsics";
import { DMACNT_H, DMADAD, DMASAD, DmaControl, DmaDestinationStep, DmaTiming } from "../registers/dma";
import { FIFO_A, FIFO_B, SOUNDCNT_H } from "../registers/sound";
import { TimerControl, TM0CNT_H, TM0CNT_L } from "../registers/timers";
import "./mixer.s";

declare const __gbats_mixer_sums: usize;
declare const __gbats_mixer_buffers: usize;
declare function __gbats_mixer_begin(value: u32): void;
declare function __gbats_mixer_add(
  sums: usize,
  samples: usize,
  position: u32,
  step: u32,
  volumes: u32,
  count: i32,
): void;
declare function __gbats_mixer_finish(left: usize): void;

export const VOICES = 8;
const FRAME = 304;
const SAMPLE_CYCLES = 924;
const VCOUNT: usize = 0x04000006;
const LINE_CYCLES = 1232;
const LINES = 228;
const FIRST_BLANK_LINE = 160;

/** Both halves of a sum at the middle of the output, with half a step to round by. */
const CENTER: u32 = 0x10101010;
const SILENT_SAMPLE: u32 = 128;

/** One voice's place in its sound. */
@final
export class VoiceState {
  /** The address of the sample that is playing, or 0 while the voice is free. */
  sample: usize = 0;
  end: usize = 0;
  /** How far back it goes from the end, or 0 if it stops there. */
  loopLength: i32 = 0;
  /** Of a sample, in 16 bits, as `step` has too. */
  fraction: u32 = 0;
  step: u32 = 0;
  /** From 0 to 32: the left side in the low half and the right in the high. */
  volumes: u32 = 0;

  // What `step` and `volumes` are made from.
  naturalStep: u32 = 0;
  volume: i32 = 0;
  pan: i32 = 0;
  /** Counts all the sounds started, so that a `Voice` knows when another sound has taken its place. */
  serial: u32 = 0;
}

export const voices: StaticArray<VoiceState> = [
  new VoiceState(),
  new VoiceState(),
  new VoiceState(),
  new VoiceState(),
  new VoiceState(),
  new VoiceState(),
  new VoiceState(),
  new VoiceState(),
];

let running = false;
/** The offset of the frame that plays from the next vertical blank on: 0 or `FRAME`. */
let ready: usize = 0;
/** How many of the two buffers may still hold sound. */
let sounding = 0;

/** Must be called as each vertical blank starts. */
export function mixFrame(): void {
  if (!running) {
    start();
    return;
  }
  feed(1, __gbats_mixer_buffers + ready);
  feed(2, __gbats_mixer_buffers + ready + 2 * FRAME);
  ready ^= FRAME;

  let volumes: u32 = 0;
  let playing = 0;
  for (let index = 0; index < VOICES; index++) {
    const voice = unchecked(voices[index]);
    if (voice.sample == 0) continue;
    volumes += voice.volumes;
    playing |= 1 << index;
  }
  if (playing != 0) sounding = 2;
  else if (sounding == 0) return;
  else sounding--;

  __gbats_mixer_begin(CENTER - SILENT_SAMPLE * volumes);
  for (let index = 0; playing != 0; index++, playing >>= 1) {
    if ((playing & 1) != 0) mixVoice(unchecked(voices[index]));
  }
  __gbats_mixer_finish(__gbats_mixer_buffers + ready);
}

/** Adds exactly one frame of samples, since the sums start with that many silent samples taken away. */
function mixVoice(voice: VoiceState): void {
  const step = voice.step;
  const end = voice.end;
  let sample = voice.sample;
  let fraction = voice.fraction;
  let done = 0;
  while (done < FRAME) {
    const left = (end - sample) as u32;
    let count = FRAME - done;
    if ((fraction + step * count) >>> 16 >= left) count = unchecked(((left << 16) - fraction + step - 1) / step) as i32;
    __gbats_mixer_add(__gbats_mixer_sums + 4 * done, sample, fraction, step, voice.volumes, count);
    done += count;
    fraction += step * count;
    sample += fraction >>> 16;
    fraction &= 0xffff;
    if (sample < end) continue;
    if (voice.loopLength == 0) {
      // Each sound is followed by a silent sample.
      __gbats_mixer_add(__gbats_mixer_sums + 4 * done, end, 0, 0, voice.volumes, FRAME - done);
      sample = 0;
      break;
    }
    while (sample >= end) sample -= voice.loopLength;
  }
  voice.sample = sample;
  voice.fraction = fraction;
}

function start(): void {
  running = true;
  ready = FRAME;
  SOUNDCNT_H.write(SOUNDCNT_H.read().withResetA(true).withResetB(true));
  DMADAD.index(1).unsafeWrite(FIFO_A.address as u32);
  DMADAD.index(2).unsafeWrite(FIFO_B.address as u32);
  feed(1, __gbats_mixer_buffers);
  feed(2, __gbats_mixer_buffers + 2 * FRAME);
  // A channel fetches 16 samples every 12 lines, and can be restarted without a click only between the last fetch of
  // one frame and the first of the next. A long first tick puts the vertical blank early in that gap, so that its
  // interrupt may come late. This one may be late too.
  const lines = (LINES + FIRST_BLANK_LINE - __loadVolatile<u16>(VCOUNT)) % 12;
  TM0CNT_H.write(new TimerControl());
  TM0CNT_L.write(-(10 * SAMPLE_CYCLES + lines * LINE_CYCLES) as u16);
  TM0CNT_H.write(new TimerControl().withEnabled(true));
  TM0CNT_L.write(-SAMPLE_CYCLES as u16);
}

function feed(channel: i32, samples: usize): void {
  "use inline";
  const control = new DmaControl().withDestinationStep(DmaDestinationStep.Fixed).withRepeats(true).withWords(true);
  DMACNT_H.index(channel).unsafeWrite(new DmaControl());
  DMASAD.index(channel).unsafeWrite(samples as u32);
  DMACNT_H.index(channel).unsafeWrite(control.withTiming(DmaTiming.Special).withEnabled(true));
}
