// Tells strict mode what happened in a frame. A note is a read from a far mirror of IWRAM, which does nothing on a
// console and needs no text in the ROM; emulator/strict/frames.ts watches for it.
import { __loadVolatile } from "../intrinsics";

const NOTES: usize = 0x03a00000;

export enum FrameNote {
  VideoWorkDone,
  TooManySprites,
  TooManyTiles,
  TooManyPalettes,
  TooManyTransforms,
  TooManyScanlineEffects,
}

export function note(what: FrameNote): void {
  "use inline";
  __loadVolatile<u8>(NOTES + what);
}
