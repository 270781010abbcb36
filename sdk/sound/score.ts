// Follows a song's score, which assets/music/score.ts wrote, and mixes its voices.
//
// A score is a list of changes. The first byte of one that concerns a voice has the voice's slot in its low four bits,
// and above them the flags below, each of which brings its operand in this order:
//
//     START     two bytes: a copy of a sample (13 bits), its routine (2), and whether three bytes of offset follow (1)
//     PITCH     two bytes: twelve bits that follow an unwritten 1, and above them how far beyond 9 to shift those down
//     VOLUME    one byte for both sides, or with VOLUMES two. Both flags together stop the voice.
//
// A byte below 8 waits that many ticks and one more. Those from 8 to 15 are the codes below.
import { mixing } from "./mixer";
import { addressOf, BLOCK, finishAt, joint, MUSIC_VOICES, NODE, nodeAt, Routine } from "./nodes";
import { runChain, SILENT_SAMPLE, twinAt } from "./nodes";

declare const __gbats_mixer_join: usize;
declare const __gbats_mixer_finish_music: usize;

const VOLUME = 0x10;
const VOLUMES = 0x20;
const PITCH = 0x40;
const START = 0x80;

enum Code {
  NextRow = 8,
  /** Two bytes of order and two of row. */
  Place,
  /** Four bytes: frames, with 20 bits of fraction. */
  TickLength,
  /** Three bytes of offset and two of size: plays those earlier bytes, and then goes on. Repeats nest two deep. */
  Repeat,
  /** Three bytes of offset. */
  Jump,
  /** Where a song that does not loop stops. */
  End,
}

/** The middle of the output in both halves, with half a step to round by. */
const CENTER: u32 = 0x40404040;
const OUT_OF_RANGE: u32 = 0x80008000;
/** On the way to the sounds, the music is centred on 0x8000, where neither half borrows from the other. */
const JOINED_CENTER: u32 = 0x80028002;

export const FULL_VOLUME = 256;

/** The song that is being mixed. Only the late work touches any of this, once `enter` has been called there. */
export namespace reading {
  export let score: usize = 0;
  /** For each copy of a sample, three words: the offsets of its start and its end, and the length of its loop. */
  export let copies: usize = 0;
  export let samples: usize = 0;
  /** The song's frame length over the mixer's, with 16 bits of fraction. */
  export let rateRatio: u32 = 0;
  export let loops = false;
  export let hasEnded = false;
  /** The order in the high half, and the row in the low. */
  export let place: u32 = 0;
}

let cursor: usize = 0;
let repeatEnd: usize = 0;
let afterRepeat: usize = 0;
let outerRepeatEnd: usize = 0;
let afterOuterRepeat: usize = 0;

// The song's time is in frames with 20 bits of fraction.
let tickLength: i32 = 0;
let wait: i32 = 0;
let blockLength: i32 = 0;
let restOfFrame: i32 = 0;
/** 2^28 over `blockLength`. */
let blockRate: i32 = 0;

let songVolume: u32 = FULL_VOLUME;
/** The music's nodes go from here to the joint, with no gaps. */
let first: usize = 0;
let sumOfVolumes: u32 = 0;
/** The address of each slot's node, or 0. */
const nodeOf = new StaticArray<u32>(MUSIC_VOICES);

/** Starts afresh at an offset in the score. */
export function enter(offset: u32): void {
  cursor = reading.score + offset;
  repeatEnd = 0;
  wait = 0;
  reading.hasEnded = false;
  stopVoices();
}

/** `speed` has 12 bits of fraction. */
export function setSpeed(speed: i32): void {
  const blocks = mixing.frame / BLOCK;
  blockLength = unchecked((speed << 8) / blocks);
  restOfFrame = (speed << 8) - blocks * blockLength;
  blockRate = unchecked((1 << 28) / blockLength);
}

export function setSongVolume(volume: u32): void {
  if (volume == songVolume) return;
  songVolume = volume;
  for (let address = first; address < joint(); address += NODE) setVolumes(address, twinAt(address).volumes);
}

export function mixMusic(soundsBias: u32): void {
  if (soundsBias == 0) finishAt(joint(), __gbats_mixer_finish_music, OUT_OF_RANGE);
  else {
    const node = nodeAt(joint());
    node.step = 0x3fff3fff;
    node.volumes = soundsBias - 0x20002000;
    node.routine = __gbats_mixer_join;
  }
  const center = soundsBias == 0 ? CENTER : JOINED_CENTER;
  for (let left = mixing.frame / BLOCK; left > 0;) {
    while (wait < blockLength >> 1) readChanges();
    // What rounding gains or loses stays in `wait`.
    const blocks = wait >= left * blockLength ? left : max<i32>(((wait >> 8) * blockRate + (1 << 19)) >> 20, 1);
    runChain(first, center - SILENT_SAMPLE * sumOfVolumes, blocks);
    wait -= blocks * blockLength;
    left -= blocks;
  }
  wait -= restOfFrame;
  wrapVoices();
}

function bytesAt(address: usize, count: i32): u32 {
  "use inline";
  const low = (load<u8>(address) as u32) | ((load<u8>(address + 1) as u32) << 8);
  return count == 2 ? low : low | ((load<u8>(address + 2) as u32) << 16);
}

/** Up to and with the next wait. */
function readChanges(): void {
  let at = cursor;
  while (true) {
    const header: i32 = load<u8>(at++);
    if (header >= VOLUME) at = changeVoice(header, at);
    else if (header < Code.NextRow) {
      wait += (header + 1) * tickLength;
      break;
    } else if (header == Code.NextRow) reading.place++;
    else at = obey(header, at);
  }
  while (at == repeatEnd) {
    at = afterRepeat;
    repeatEnd = outerRepeatEnd;
    afterRepeat = afterOuterRepeat;
    outerRepeatEnd = 0;
  }
  cursor = at;
}

/** Returns where to read on. */
function obey(code: i32, at: usize): usize {
  if (code == Code.Repeat) {
    const start = reading.score + bytesAt(at, 3);
    outerRepeatEnd = repeatEnd;
    afterOuterRepeat = afterRepeat;
    repeatEnd = start + bytesAt(at + 3, 2);
    afterRepeat = at + 5;
    return start;
  }
  if (code == Code.Jump) return reading.score + bytesAt(at, 3);
  if (code == Code.End) {
    if (reading.loops) return at;
    reading.hasEnded = true;
    stopVoices();
    // A score starts with a wait, in which the rest of the frame passes.
    wait = 1 << 28;
    return reading.score;
  }
  if (code == Code.Place) reading.place = (bytesAt(at, 2) << 16) | bytesAt(at + 2, 2);
  else tickLength = (bytesAt(at, 2) | (bytesAt(at + 2, 2) << 16)) as i32;
  return at + 4;
}

function changeVoice(header: i32, at: usize): usize {
  "use inline";
  const slot = header & (MUSIC_VOICES - 1);
  let address = unchecked(nodeOf[slot]) as usize;
  if ((header & START) != 0) {
    if (address == 0) address = addVoice(slot);
    at = startVoice(address, at);
  } else if (address == 0) {
    // At a slower tempo than its own, a note can end before its changes do.
    const sides = (header >> 4) & 3;
    return at + ((header & PITCH) != 0 ? 2 : 0) + (sides == 3 ? 0 : sides);
  }
  if ((header & PITCH) != 0) {
    const pitch = bytesAt(at, 2);
    at += 2;
    const step = ((0x1000 | (pitch & 0xfff)) * reading.rateRatio) >>> (9 + (pitch >>> 12));
    nodeAt(address).step = step << twinAt(address).stepShift;
  }
  const sides = header & (VOLUME | VOLUMES);
  if (sides == (VOLUME | VOLUMES)) removeVoice(address);
  else if (sides != 0) {
    const left: u32 = load<u8>(at++);
    const right: u32 = sides == VOLUME ? left : load<u8>(at++);
    setVolumes(address, left | (right << 16));
  }
  return at;
}

function startVoice(address: usize, at: usize): usize {
  "use inline";
  const node = nodeAt(address);
  const twin = twinAt(address);
  const choice = bytesAt(at, 2);
  const copy = reading.copies + 12 * (choice & 0x1fff);
  // The quicker routines suit only the rate that the song was made for.
  const routine = (reading.rateRatio == 0x10000 ? (choice >>> 13) & 3 : Routine.Any) as Routine;
  const hasOffset = choice >= 0x8000;
  node.samples = reading.samples + load<u32>(copy) + (hasOffset ? bytesAt(at + 2, 3) : 0);
  node.position = 0;
  node.routine = addressOf(routine);
  twin.end = reading.samples + load<u32>(copy + 4);
  twin.loopLength = load<i32>(copy + 8);
  twin.stepShift = routine == Routine.Slow ? 16 : 0;
  return at + (hasOffset ? 5 : 2);
}

function setVolumes(address: usize, volumes: u32): void {
  "use inline";
  const node = nodeAt(address);
  const scaled = ((volumes * songVolume + 0x00800080) >>> 8) & 0x00ff00ff;
  twinAt(address).volumes = volumes;
  sumOfVolumes += scaled - node.volumes;
  node.volumes = scaled;
}

function addVoice(slot: i32): usize {
  "use inline";
  const address = first - NODE;
  first = address;
  unchecked((nodeOf[slot] = address as u32));
  nodeAt(address).volumes = 0;
  twinAt(address).slot = slot;
  return address;
}

/** The first node takes its place. */
function removeVoice(address: usize): void {
  const node = nodeAt(address);
  const twin = twinAt(address);
  const otherNode = nodeAt(first);
  const otherTwin = twinAt(first);
  sumOfVolumes -= node.volumes;
  unchecked((nodeOf[otherTwin.slot] = address as u32));
  unchecked((nodeOf[twin.slot] = 0));
  node.step = otherNode.step;
  node.volumes = otherNode.volumes;
  node.samples = otherNode.samples;
  node.position = otherNode.position;
  node.routine = otherNode.routine;
  twin.end = otherTwin.end;
  twin.loopLength = otherTwin.loopLength;
  twin.volumes = otherTwin.volumes;
  twin.stepShift = otherTwin.stepShift;
  twin.slot = otherTwin.slot;
  first += NODE;
}

function stopVoices(): void {
  for (let slot = 0; slot < MUSIC_VOICES; slot++) unchecked((nodeOf[slot] = 0));
  first = joint();
  sumOfVolumes = 0;
}

/** Each copy of a sample goes on for a frame past its end, so the mixer need not watch for that. */
function wrapVoices(): void {
  for (let address = first; address < joint(); address += NODE) {
    const node = nodeAt(address);
    const twin = twinAt(address);
    let sample = node.samples;
    if (twin.stepShift == 0) {
      sample += node.position >>> 16;
      node.position &= 0xffff;
    }
    if (sample >= twin.end) {
      if (twin.loopLength == 0) {
        removeVoice(address);
        continue;
      }
      while (sample >= twin.end) sample -= twin.loopLength;
    }
    node.samples = sample;
  }
}
