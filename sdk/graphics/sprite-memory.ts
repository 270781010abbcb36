// Sprite tiles and palettes as a cache of frames. A frame stays until room runs out; then all are dropped and those in
// use placed again. Memory therefore never fragments, and a game whose frames all fit copies each of them once.
// Placing is only bookkeeping: the copying waits for the end of the frame.
import { iwram } from "../build-time";
import { __event } from "../intrinsics";
import { DISPCNT, VideoMode } from "../registers/display";
import { BANK_BYTES, copyToVideo, PALETTE_START, shiftColors, VRAM_START } from "./video-data";

/** What one of the hardware's sprites shows: a frame, or a piece of a frame of any other size. It never changes. */
export class SpriteFrame {
  constructor(
    readonly pixels: usize,
    /** In units of 32 bytes, whatever the colour depth. */
    readonly tileCount: i32,
    /** All the colours of its sheet, and the row of 16 at which its own start. */
    readonly palette: usize,
    readonly row: i32,
    /** How many banks the palette of an 8-bit frame spans; 0 for a 4-bit frame, which has one. */
    readonly longBanks: i32,
    /** Its shape and size, placed as in the first word of an OAM entry. */
    readonly shape: u32,
    /** Its rectangle within the whole frame. */
    readonly x: i32,
    readonly y: i32,
    readonly width: i32,
    readonly height: i32,
    /** The whole frame's next piece. */
    readonly next: SpriteFrame | null,
    /** The whole frame in square pieces, if these are not. The hardware cuts the ends off a long piece as it turns. */
    readonly squares: SpriteFrame | null,
  ) {}

  get colors(): usize {
    return this.palette + this.row * BANK_BYTES;
  }
}

/** A frame's key is its address, plus this if it is drawn with a `Palette` and so needs no bank from here. */
export const OWN_COLORS: usize = 1;

/** The banks at the top that are kept for sprite-palettes.ts, and how many of them this frame needs. */
export namespace ownBanks {
  export let kept = 0;
  export let wanted = 0;
}

export function frameOf(key: usize): SpriteFrame {
  return changetype<SpriteFrame>(key - (key & OWN_COLORS));
}

/** What `placeOf` returns when there is no room. */
export const NO_TILES = -1;
export const NO_PALETTE = -2;

export const TILE_COUNT = 1024;
export const TILE_BYTES = 32;
export const BANK_COUNT = 16;
const SPRITE_TILES = VRAM_START + 0x10000;
export const SPRITE_PALETTE = PALETTE_START + 0x200;
export const BANK_SHIFT = 12;
/** More than can be on the screen at once, and few enough to leave gaps in `slots`. */
const MOST_RESIDENTS = 160;

/** The keys of frames, in the order of their placing. They keep a frame in RAM alive, so no other takes its address. */
const residents = iwram(new StaticArray<usize>(MOST_RESIDENTS));
/** Each resident's first tile and palette bank, as in the third halfword of an OAM entry. */
const places = iwram(new StaticArray<u16>(MOST_RESIDENTS));
/** An open hash table of residents, counted from 1. */
const slots = iwram(new StaticArray<u8>(256));
/** For each bank in which a palette starts, a frame that has that palette. */
const bankOwners = new StaticArray<usize>(BANK_COUNT);

let residentCount = 0;
let copiedCount = 0;
/** A bit for each bank whose owner has not been copied. */
let staleBanks = 0;
/** Tiles are given out from the top, since the bitmap modes take the lower half. There are none until `dropAllFrames`. */
let lowestTile = 0;
/** 8-bit palettes are given out from the bottom, where their indexes need no change, and the others from the top. */
let lowBanks = 0;
let highBanks = 0;

/** The tile and palette bits that show the frame with this key, or `NO_TILES` or `NO_PALETTE`. */
export function placeOf(key: usize): i32 {
  const place = knownPlaceOf(key);
  return place >= 0 ? place : admit(key);
}

/** As `placeOf`, but negative for a frame that has no place yet. */
export function knownPlaceOf(key: usize): i32 {
  "use inline";
  for (let slot = firstSlotOf(key); unchecked(slots[slot]) != 0; slot = (slot + 1) & 255) {
    const resident = (unchecked(slots[slot]) as i32) - 1;
    if (unchecked(residents[resident]) == key) return unchecked(places[resident]) as i32;
  }
  return NO_TILES;
}

function firstSlotOf(key: usize): i32 {
  "use inline";
  return (((key >>> 3) ^ (key >>> 11)) & 255) as i32;
}

export function dropAllFrames(): void {
  slots.fill(0);
  bankOwners.fill(0);
  residentCount = copiedCount = staleBanks = lowBanks = 0;
  highBanks = ownBanks.kept = ownBanks.wanted;
  lowestTile = TILE_COUNT;
}

/** Whether the display has changed to a bitmap mode whose pixels lie over placed frames. */
export function framesAreUnderBitmap(): boolean {
  return lowestTile < firstUsableTile();
}

export function copyNewFrames(): void {
  for (; copiedCount < residentCount; copiedCount++) {
    const frame = frameOf(unchecked(residents[copiedCount]));
    const place = unchecked(places[copiedCount]) as i32;
    const bank = place >> BANK_SHIFT;
    const tiles = SPRITE_TILES + (place & (TILE_COUNT - 1)) * TILE_BYTES;
    copyToVideo(tiles, frame.pixels, frame.tileCount * TILE_BYTES);
    if (frame.longBanks != 0) shiftColors(tiles, frame.tileCount * TILE_BYTES, bank * 16);
    if (staleBanks & (1 << bank) && !(unchecked(residents[copiedCount]) & OWN_COLORS)) {
      copyToVideo(SPRITE_PALETTE + bank * BANK_BYTES, frame.colors, max(frame.longBanks, 1) * BANK_BYTES);
      staleBanks &= ~(1 << bank);
    }
  }
}

function admit(key: usize): i32 {
  "use noinline";
  __event();
  const frame = frameOf(key);
  // A frame that shows both in its own colours and in others has its tiles once. An 8-bit one starts at an even tile.
  const twin = knownPlaceOf(key & OWN_COLORS ? key - OWN_COLORS : key + OWN_COLORS);
  const tile = twin >= 0 ? twin & (TILE_COUNT - 1) : (lowestTile - frame.tileCount) & (frame.longBanks != 0 ? ~1 : ~0);
  if (tile < firstUsableTile() || residentCount == MOST_RESIDENTS) return NO_TILES;
  const bank = key & OWN_COLORS ? 0 : bankOf(frame);
  if (bank < 0) return NO_PALETTE;
  // The hardware ignores the bank of an 8-bit sprite.
  const place = tile | (bank << BANK_SHIFT);
  lowestTile = min(lowestTile, tile);
  unchecked((residents[residentCount] = key));
  unchecked((places[residentCount] = place as u16));
  residentCount++;
  let slot = firstSlotOf(key);
  while (unchecked(slots[slot]) != 0) slot = (slot + 1) & 255;
  unchecked((slots[slot] = residentCount as u8));
  return place;
}

function bankOf(frame: SpriteFrame): i32 {
  const isLong = frame.longBanks != 0;
  for (let bank = 0; bank < BANK_COUNT; bank++) {
    if (holdsPaletteOf(unchecked(bankOwners[bank]), frame)) return bank;
  }
  if (lowBanks + highBanks + max(frame.longBanks, 1) > BANK_COUNT) return -1;
  const bank = isLong ? lowBanks : BANK_COUNT - ++highBanks;
  lowBanks += frame.longBanks;
  unchecked((bankOwners[bank] = changetype<usize>(frame)));
  staleBanks |= 1 << bank;
  return bank;
}

/** Sheets from different files share a bank if their colours are the same. */
export function holdsPaletteOf(owner: usize, frame: SpriteFrame): boolean {
  if (owner == 0 || changetype<SpriteFrame>(owner).longBanks != frame.longBanks) return false;
  const palette = changetype<SpriteFrame>(owner).colors;
  if (palette == frame.colors) return true;
  for (let at = 0; at < max(frame.longBanks, 1) * BANK_BYTES; at += 4) {
    if (load<u32>(palette + at) != load<u32>(frame.colors + at)) return false;
  }
  return true;
}

export function firstUsableTile(): i32 {
  return DISPCNT.read().mode >= VideoMode.Mode3 ? TILE_COUNT / 2 : 0;
}
