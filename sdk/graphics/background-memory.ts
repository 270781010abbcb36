// Shares out the 64 KB of background memory, in 32 blocks of 2 KB, and the 16 banks of the background palette.
// What a layer holds of each is a mask with a bit for each block or bank.
import { __panic } from "../intrinsics";

export const BLOCK_BYTES = 0x800;
/** Tiles are numbered from the start of one of four character blocks, each of this many blocks. */
export const BLOCKS_IN_CHARACTER_BLOCK = 8;

const BLOCK_COUNT = 32;
const BANK_COUNT = 16;
const NO_MEMORY = "the backgrounds need more than their 64 KB of video memory: dispose of one, or use fewer tiles";

export function maskOf(first: i32, count: i32): u32 {
  return ((0xffffffff as u32) >>> (32 - count)) << first;
}

export function blocksFor(bytes: i32): i32 {
  return (bytes + BLOCK_BYTES - 1) / BLOCK_BYTES;
}

/** The first of `count` free blocks, taken from the bottom, that end within `reach` blocks of a character block. */
export function findTileBlocks(used: u32, count: i32, reach: i32): i32 {
  for (let first = 0; first + count <= BLOCK_COUNT; first++) {
    if ((first % BLOCKS_IN_CHARACTER_BLOCK) + count <= reach && (used & maskOf(first, count)) == 0) return first;
  }
  __panic(NO_MEMORY);
  return 0;
}

/** The first of `count` free blocks, taken from the top. */
export function findMapBlocks(used: u32, count: i32): i32 {
  for (let first = BLOCK_COUNT - count; first >= 0; first--) if ((used & maskOf(first, count)) == 0) return first;
  __panic(NO_MEMORY);
  return 0;
}

/** A free block among the `reach` blocks from `first` on, for the empty tile of a background that lacks one. */
export function findBlockInReach(used: u32, first: i32, reach: i32): i32 {
  for (let block = first; block < min(first + reach, BLOCK_COUNT); block++)
    if ((used & (1 << block)) == 0) return block;
  __panic("there is no room for this background's empty tile: give its picture a transparent square of 8 by 8 pixels");
  return 0;
}

/** The highest free block, or -1. */
export function findSpareBlock(used: u32): i32 {
  let block = BLOCK_COUNT - 1;
  while (block >= 0 && used & (1 << block)) block--;
  return block;
}

/** The first of `count` free banks. 8-bit tiles take theirs from the bottom, where their indexes need no change. */
export function findBanks(used: u32, count: i32, is8Bit: boolean): i32 {
  for (let tries = 0; tries + count <= BANK_COUNT; tries++) {
    const first = is8Bit ? tries : BANK_COUNT - count - tries;
    if ((used & maskOf(first, count)) == 0) return first;
  }
  __panic("the backgrounds need more than their 16 palettes: dispose of one, or use fewer colours");
  return 0;
}
