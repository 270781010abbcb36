// The eight voices that play recordings, and how each becomes a node for one frame.
import { holdInterrupts, releaseInterrupts } from "../drivers/master-enable";
import { mixing, USUAL_FRAME } from "./mixer";
import { addressOf, finishAt, joint, NODE, nodeAt, Routine, SILENT_SAMPLE, twinAt, VOICES } from "./nodes";

declare const __gbats_mixer_ending: usize;
declare const __gbats_mixer_finish_sounds: usize;

/** Both halves of a sum at the middle of the output, with half a step to round by. */
const CENTER: u32 = 0x10101010;
const OUT_OF_RANGE: u32 = 0xe000e000;
const ONE: u32 = 0x10000;

/** A half has room for eight voices at full volume, and music takes up to two of those. */
const MOST_BESIDE_MUSIC: u32 = 6 * 32;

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
  /** At the usual mixing rate. */
  step: u32 = 0;
  /** From 0 to 32: the left side in the low half and the right in the high. */
  volumes: u32 = 0;
  isPaused: boolean = false;
  /** The start of a compressed sound, from which `sample` and `end` count as if it were not; or 0. */
  packed: usize = 0;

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

export namespace unpacking {
  /** Turns the node of a compressed sound into one of plain samples. Set when the first such sound is played. */
  export let unpack: ((node: usize, voice: i32, packed: usize, serial: u32) => void) | null = null;
}

export function chainSounds(besideMusic: boolean): u32 {
  const first = joint() + NODE;
  let last = first;
  let volumes: u32 = 0;
  for (let index = 0; index < VOICES; index++) {
    if (unchecked(voices[index]).sample == 0 || !takeFrame(index, last)) continue;
    volumes += nodeAt(last).volumes;
    last += NODE;
  }
  if (last == first) return 0;
  if (besideMusic && max<u32>(volumes & 0xffff, volumes >>> 16) > MOST_BESIDE_MUSIC) {
    volumes = 0;
    for (let address = first; address < last; address += NODE) {
      const node = nodeAt(address);
      node.volumes = ((3 * node.volumes) >>> 2) & 0x00ff00ff;
      volumes += node.volumes;
    }
  }
  finishAt(last, __gbats_mixer_finish_sounds, OUT_OF_RANGE);
  return CENTER - SILENT_SAMPLE * volumes;
}

/** Copies a voice to a node and moves it on by a frame, all before a handler can give it another sound. */
function takeFrame(index: i32, address: usize): boolean {
  const voice = unchecked(voices[index]);
  const node = nodeAt(address);
  const twin = twinAt(address);
  const frame = mixing.frame as u32;
  const held = holdInterrupts();
  const sample = voice.sample;
  if (sample == 0 || voice.isPaused) {
    releaseInterrupts(held);
    return false;
  }
  const end = voice.end;
  const loopLength = voice.loopLength;
  const fraction = voice.fraction;
  const step = frame == USUAL_FRAME ? voice.step : unchecked((voice.step * USUAL_FRAME) / frame);
  const packed = voice.packed;
  const serial = voice.serial;
  const moved = fraction + step * frame;
  let next = sample + (moved >>> 16);
  const ends = next >= end;
  if (ends) next = loopLength == 0 ? 0 : end - loopLength + unchecked(((next - end) as u32) % (loopLength as u32));
  voice.sample = next;
  voice.fraction = moved & 0xffff;
  node.volumes = voice.volumes;
  releaseInterrupts(held);

  node.step = step;
  node.samples = sample;
  node.position = fraction;
  twin.end = end;
  twin.loopLength = loopLength;
  const unpack = unpacking.unpack;
  if (unpack && packed != 0) unpack(address, index, packed, serial);
  else if (ends) {
    node.samples = end - ONE;
    node.position = fraction - (((end - sample) as u32) << 16);
    node.routine = __gbats_mixer_ending;
  } else if (step < ONE) {
    node.step = step << 16;
    node.position = fraction << 16;
    node.routine = addressOf(Routine.Slow);
  } else node.routine = addressOf(step == ONE && (sample & 3) == 0 ? Routine.Exact : Routine.Any);
  return true;
}
