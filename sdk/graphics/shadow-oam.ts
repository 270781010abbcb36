// The sprites of the coming frame, kept in RAM until the vertical blank, when OAM can change without tearing.
// Past a limit, those furthest back are left out: of the highest priority number, the ones of least depth that were
// drawn first. Drawing only makes an entry; the frames' places in video memory are looked up at the end, in one loop.
import { iwram } from "../build-time";
import { __event, __storeVolatile } from "../intrinsics";
import { BG2CNT } from "../registers/backgrounds";
import { DISPCNT, VideoMode } from "../registers/display";
import { frameWork } from "./frame";
import { FrameNote, note } from "./frame-notes";
import { copyNewFrames, dropAllFrames, framesAreUnderBitmap, knownPlaceOf, NO_TILES } from "./sprite-memory";
import { OWN_COLORS, ownBanks, placeOf } from "./sprite-memory";
import { BITMAP_CONTROL } from "./transform-registers";
import { copyToVideo } from "./video-data";

/** Behind a text layer, and in front of three other backgrounds. */
export const DEFAULT_PRIORITY = 1;
export const OBJECT_COUNT = 128;
export const MATRIX_COUNT = 32;

const OAM_START: usize = 0x07000000;
const ENTRY_BYTES = 8;
/** With some to spare, sprites past the limit are weeded out a batch at a time. */
export const CAPACITY = OBJECT_COUNT + 32;
export const PRIORITY_SHIFT = 10;
/** Of an entry's second word: its priority, and the bank if it has a `Palette`. */
const DRAWN_BITS: u32 = 0xfc00;
const HIDDEN: u16 = 1 << 9;
export const MOSAIC: u32 = 1 << 12;

/** Two words an entry. OAM's first entry is in front, so this fills from its end. */
export const entries = iwram(new StaticArray<u32>(2 * CAPACITY));
/** The key of each entry's frame. */
export const frames = iwram(new StaticArray<usize>(CAPACITY));
/** Two words a matrix. */
const matrices = new StaticArray<i32>(2 * MATRIX_COUNT);

/** The entries in use are those from here on. It starts as if all were, so that the first sprite calls `makeRoom`. */
let first = 0;
let hasStarted = false;
let matrixCount = 0;
let shownCount = 0;
/** A frame has found no room beside those of earlier pictures. */
let needsPlacing = false;

export namespace oamWork {
  /** Set once a sprite has a depth. */
  export let sort: ((first: i32) => void) | null = null;
}

export function isOnScreen(x: i32, y: i32, width: i32, height: i32): boolean {
  "use inline";
  return x < 240 && y < 160 && x + width > 0 && y + height > 0;
}

/** `low` is the first word of an OAM entry, less its position. `high` has `DRAWN_BITS`, and the depth in its top half. */
export function addObject(x: i32, y: i32, low: u32, high: u32, key: usize): void {
  "use inline";
  if (first == 0) makeRoom();
  const index = --first;
  unchecked((frames[index] = key));
  unchecked((entries[2 * index] = low | (y & 0xff) | ((x & 0x1ff) << 16)));
  unchecked((entries[2 * index + 1] = high));
}

/** The number of a matrix with these two rows. Sprites that are turned and scaled alike share one. */
export function matrixOf(firstRow: i32, secondRow: i32): i32 {
  for (let index = matrixCount - 1; index >= 0; index--) {
    if (unchecked(matrices[2 * index] == firstRow && matrices[2 * index + 1] == secondRow)) return index;
  }
  if (matrixCount == MATRIX_COUNT) return nearestMatrix(firstRow, secondRow);
  unchecked((matrices[2 * matrixCount] = firstRow));
  unchecked((matrices[2 * matrixCount + 1] = secondRow));
  return matrixCount++;
}

/** The sprites that have been drawn in this frame, which may be more than will show. */
export function objectsInUse(): i32 {
  return hasStarted ? CAPACITY - first : 0;
}

/** The key of the frame of the nth of those sprites. */
export function keyInUse(n: i32): usize {
  return unchecked(frames[CAPACITY - 1 - n]);
}

export function matricesInUse(): i32 {
  return matrixCount;
}

function nearestMatrix(firstRow: i32, secondRow: i32): i32 {
  "use rom";
  note(FrameNote.TooManyTransforms);
  let nearest = 0;
  let least = i32.MAX_VALUE;
  for (let index = 0; index < MATRIX_COUNT; index++) {
    const distance =
      rowDistance(unchecked(matrices[2 * index]), firstRow) +
      rowDistance(unchecked(matrices[2 * index + 1]), secondRow);
    if (distance >= least) continue;
    least = distance;
    nearest = index;
  }
  return nearest;
}

function rowDistance(a: i32, b: i32): i32 {
  return abs((a >> 16) - (b >> 16)) + abs(((a << 16) >> 16) - ((b << 16) >> 16));
}

function priorityAt(index: i32): i32 {
  return ((unchecked(entries[2 * index + 1]) >> PRIORITY_SHIFT) & 3) as i32;
}

function makeRoom(): void {
  "use noinline";
  if (hasStarted) {
    sortIfNeeded();
    return dropExcess();
  }
  hasStarted = true;
  first = CAPACITY;
  frameWork.loadSprites = loadSprites;
  frameWork.showSprites = showSprites;
}

function sortIfNeeded(): void {
  const sort = oamWork.sort;
  if (sort != null) sort(first);
}

function dropExcess(): void {
  "use rom";
  note(FrameNote.TooManySprites);
  // A byte for each priority.
  let counts: u32 = 0;
  for (let index = first; index < CAPACITY; index++) counts += 1 << (8 * priorityAt(index));
  // All behind this priority go, and the first `excess` of its own.
  let priority = 3;
  let excess = objectsInUse() - OBJECT_COUNT;
  for (; ((counts >>> 24) as i32) < excess; counts <<= 8, priority--) excess -= (counts >>> 24) as i32;
  let kept = CAPACITY;
  for (let index = CAPACITY - 1; index >= first; index--) {
    const own = priorityAt(index);
    if (own < priority || (own == priority && --excess < 0)) moveEntry(index, --kept);
  }
  first = kept;
}

function moveEntry(from: i32, to: i32): void {
  unchecked((frames[to] = frames[from]));
  unchecked((entries[2 * to] = entries[2 * from]));
  unchecked((entries[2 * to + 1] = entries[2 * from + 1]));
}

/** From the front to the back, so that any that find no room are those that matter least. */
function placeFramesAfresh(): void {
  "use rom";
  __event();
  dropAllFrames();
  for (let priority = 0; priority < 4; priority++) {
    for (let index = first; index < CAPACITY; index++) {
      if (priorityAt(index) != priority) continue;
      const key = unchecked(frames[index]);
      const place = placeOf(key);
      const drawn = key & OWN_COLORS ? unchecked(entries[2 * index + 1]) & DRAWN_BITS : priority << PRIORITY_SHIFT;
      unchecked((entries[2 * index + 1] = drawn | max(place, 0)));
      if (place >= 0) continue;
      unchecked((entries[2 * index] = HIDDEN));
      note(place == NO_TILES ? FrameNote.TooManyTiles : FrameNote.TooManyPalettes);
    }
  }
}

/** Completes the entries from `index` on. It stops at one whose frame has no place, and returns how far it got. */
function fillInPlaces(index: i32): i32 {
  "use iwram";
  for (; index < CAPACITY; index++) {
    const place = knownPlaceOf(unchecked(frames[index]));
    if (place < 0) break;
    unchecked((entries[2 * index + 1] = (entries[2 * index + 1] & DRAWN_BITS) | place));
  }
  return index;
}

function loadSprites(): void {
  sortIfNeeded();
  if (objectsInUse() > OBJECT_COUNT) dropExcess();
  needsPlacing = framesAreUnderBitmap() || ownBanks.wanted > ownBanks.kept;
  for (let index = first; !needsPlacing; needsPlacing = placeOf(unchecked(frames[index])) < 0) {
    index = fillInPlaces(index);
    if (index == CAPACITY) break;
  }
  // New frames need not wait for the blank, unless they take the place of some that are on the screen.
  if (needsPlacing) placeFramesAfresh();
  else copyNewFrames();
}

function showSprites(): void {
  const control = DISPCNT.read();
  if (!control.objects) {
    // Until now OAM has not mattered, and may hold anything.
    shownCount = OBJECT_COUNT;
    if (control.mode >= VideoMode.Mode3) BG2CNT.write(BITMAP_CONTROL);
    DISPCNT.write(control.withObjects(true).withLinearObjectTiles(true).withForcedBlank(false));
  }
  const count = objectsInUse();
  copyToVideo(OAM_START, changetype<usize>(entries) + first * ENTRY_BYTES, count * ENTRY_BYTES);
  for (let index = count; index < shownCount; index++) __storeVolatile<u16>(OAM_START + index * ENTRY_BYTES, HIDDEN);
  // A matrix is spread over the last halfwords of four entries.
  for (let index = 0; index < 4 * matrixCount; index++) {
    __storeVolatile<u16>(OAM_START + index * ENTRY_BYTES + 6, load<u16>(changetype<usize>(matrices) + 2 * index));
  }
  if (needsPlacing) copyNewFrames();
  shownCount = count;
  first = CAPACITY;
  matrixCount = 0;
}
