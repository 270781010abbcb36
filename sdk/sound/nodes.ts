// The chain of nodes that mixer.s runs through for every eight samples: the music's voices, which grow down from the
// joint, then the joint, then the sounds. The last node finishes the sums.
import "./mixer.s";

declare const __gbats_mixer_nodes: usize;
declare const __gbats_mixer_pass: usize;
declare const __gbats_mixer_any: usize;
declare const __gbats_mixer_slow: usize;
declare const __gbats_mixer_exact: usize;
declare function __gbats_mixer_run(pass: usize): void;

export const NODE: usize = 20;
export const MUSIC_VOICES = 16;
export const VOICES = 8;
const TWINS: usize = NODE * (MUSIC_VOICES + 1 + VOICES + 1);

/** Samples are mixed so many at a time. */
export const BLOCK = 8;
export const SILENT_SAMPLE: u32 = 128;

@final
@unmanaged
export class Node {
  step: u32 = 0;
  /** The left side in the low half and the right in the high. */
  volumes: u32 = 0;
  samples: usize = 0;
  position: u32 = 0;
  routine: usize = 0;
}

/** What is known of a node's voice but is not loaded for each block. */
@final
@unmanaged
export class Twin {
  end: usize = 0;
  /** How far back it goes from the end, or 0 if it stops there. */
  loopLength: i32 = 0;
  /** As the score has them, before the song's volume. */
  volumes: u32 = 0;
  /** What makes a step of 16 bits of fraction suit the routine. */
  stepShift: i32 = 0;
  slot: i32 = 0;
}

@final
@unmanaged
class Pass {
  /** The word before the first node. */
  chain: usize = 0;
  left: usize = 0;
  right: usize = 0;
  /** What each sum starts at. */
  bias: u32 = 0;
  leftEnd: usize = 0;
}

export function nodeAt(address: usize): Node {
  "use inline";
  return changetype<Node>(address);
}

export function twinAt(address: usize): Twin {
  "use inline";
  return changetype<Twin>(address + TWINS);
}

/** The address of the node between the music and the sounds. */
export function joint(): usize {
  "use inline";
  return __gbats_mixer_nodes + NODE * MUSIC_VOICES;
}

/** The routines that play a voice. */
export enum Routine {
  /** At any step. */
  Any,
  /** At a step below 1, shifted up by 16 bits. */
  Slow,
  /** At a step of 1, from a multiple of four. */
  Exact,
}

export function addressOf(routine: Routine): usize {
  "use inline";
  return routine == Routine.Any
    ? __gbats_mixer_any
    : routine == Routine.Slow
      ? __gbats_mixer_slow
      : __gbats_mixer_exact;
}

/** Ends the chain at a node. `outOfRange` has the bits that are set in a sum which must be clipped. */
export function finishAt(address: usize, routine: usize, outOfRange: u32): void {
  "use inline";
  const node = nodeAt(address);
  node.step = outOfRange;
  node.volumes = 0x00ff00ff;
  node.samples = __gbats_mixer_pass;
  node.position = 0x80808080;
  node.routine = routine;
}

export function setOutput(left: usize, right: usize): void {
  "use inline";
  const pass = changetype<Pass>(__gbats_mixer_pass);
  pass.left = left;
  pass.right = right;
}

/** Adds to the output so many blocks of the chain from `first` on. */
export function runChain(first: usize, bias: u32, blocks: i32): void {
  "use inline";
  const pass = changetype<Pass>(__gbats_mixer_pass);
  pass.chain = first - 4;
  pass.bias = bias;
  pass.leftEnd = pass.left + BLOCK * blocks;
  __gbats_mixer_run(__gbats_mixer_pass);
}
