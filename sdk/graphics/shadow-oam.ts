// The sprites of the coming frame, kept in RAM until the vertical blank, when OAM can change without tearing.
// Past a limit, those furthest back are left out: of the highest priority number, the ones that were drawn first.
import { iwram } from "../build-time";
import { __storeVolatile } from "../intrinsics";
import { BG2CNT } from "../registers/backgrounds";
import { DISPCNT, VideoMode } from "../registers/display";
import { frameWork } from "./frame";
import { FrameNote, note } from "./frame-notes";
import { copyNewFrames, dropAllFrames, framesAreUnderBitmap, NO_TILES, placeOf, SpriteFrame } from "./sprite-memory";
import { BITMAP_CONTROL } from "./transform-registers";
import { copyToVideo } from "./video-data";

/** Behind a text layer, and in front of three other backgrounds. */
export const DEFAULT_PRIORITY = 1;
export const OBJECT_COUNT = 128;
export const MATRIX_COUNT = 32;

const OAM_START: usize = 0x07000000;
const ENTRY_BYTES = 8;
/** With some to spare, sprites past the limit are weeded out a batch at a time. */
const CAPACITY = OBJECT_COUNT + 32;
const PRIORITY_SHIFT = 10;
const HIDDEN: u16 = 1 << 9;
const MOSAIC: u32 = 1 << 12;

/** Two words an entry. OAM's first entry is in front, so this fills from its end. */
const entries = iwram(new StaticArray<u32>(2 * CAPACITY));
/** The address of each entry's frame. */
const frames = iwram(new StaticArray<usize>(CAPACITY));
/** Two words a matrix. */
const matrices = new StaticArray<i32>(2 * MATRIX_COUNT);

/** The entries in use are those from here on. */
let first = CAPACITY;
let matrixCount = 0;
let shownCount = 0;
/** A frame has found no room beside those of earlier pictures. */
let needsPlacing = false;

export function isOnScreen(x: i32, y: i32, width: i32, height: i32): boolean {
  "use inline";
  return x < 240 && y < 160 && x + width > 0 && y + height > 0;
}

/** `attributes` is the first word of an OAM entry, less its position. */
export function addObject(x: i32, y: i32, attributes: u32, frame: SpriteFrame, priority: i32): void {
  const place = placeOf(frame);
  const index = --first;
  unchecked((frames[index] = changetype<usize>(frame)));
  unchecked((entries[2 * index] = attributes | MOSAIC | (y & 0xff) | ((x & 0x1ff) << 16)));
  unchecked((entries[2 * index + 1] = (priority << PRIORITY_SHIFT) | place));
  if ((place | (index - 1)) < 0) makeRoom(place, priority);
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
  return CAPACITY - first;
}

/** The frame of the nth of those sprites, from the one drawn first. */
export function frameInUse(n: i32): SpriteFrame {
  return changetype<SpriteFrame>(unchecked(frames[CAPACITY - 1 - n]));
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

/** The newest entry is the last that there is room for, or its frame has no place, as the game's first has not. */
function makeRoom(place: i32, priority: i32): void {
  "use noinline";
  if (place < 0) {
    unchecked((entries[2 * first + 1] = priority << PRIORITY_SHIFT));
    needsPlacing = true;
    frameWork.loadSprites = loadSprites;
    frameWork.showSprites = showSprites;
  }
  if (first == 0) dropExcess();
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
  dropAllFrames();
  for (let priority = 0; priority < 4; priority++) {
    for (let index = first; index < CAPACITY; index++) {
      if (priorityAt(index) != priority) continue;
      const place = placeOf(changetype<SpriteFrame>(unchecked(frames[index])));
      unchecked((entries[2 * index + 1] = (priority << PRIORITY_SHIFT) | max(place, 0)));
      if (place >= 0) continue;
      unchecked((entries[2 * index] = HIDDEN));
      note(place == NO_TILES ? FrameNote.TooManyTiles : FrameNote.TooManyPalettes);
    }
  }
}

function loadSprites(): void {
  if (objectsInUse() > OBJECT_COUNT) dropExcess();
  if (framesAreUnderBitmap()) needsPlacing = true;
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
  needsPlacing = false;
  shownCount = count;
  first = CAPACITY;
  matrixCount = 0;
}
