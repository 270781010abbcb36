// The sprites of the coming frame, kept in RAM until the vertical blank, the only time when OAM may be written.
import { iwram } from "../build-time";
import { __panic, __storeVolatile } from "../intrinsics";
import { BG2CNT } from "../registers/backgrounds";
import { DISPCNT, VideoMode } from "../registers/display";
import { frameWork } from "./frame";
import { copyNewFrames, dropAllFrames, framesAreUnderBitmap, NO_TILES, placeOf, SpriteFrame } from "./sprite-memory";
import { BITMAP_CONTROL } from "./transform-registers";
import { copyToVideo } from "./video-data";

/** Behind a text layer, and in front of three other backgrounds. */
export const DEFAULT_PRIORITY = 1;

const OAM_START: usize = 0x07000000;
const ENTRY_BYTES = 8;
const OBJECT_COUNT = 128;
const MATRIX_COUNT = 32;
const PRIORITY_SHIFT = 10;
const HIDDEN: u16 = 1 << 9;
const MOSAIC: u32 = 1 << 12;

/** Two words an entry. OAM's first entry is in front, so this fills from its end. */
const entries = iwram(new StaticArray<u32>(2 * OBJECT_COUNT));
/** The address of each entry's frame. */
const frames = iwram(new StaticArray<usize>(OBJECT_COUNT));
/** Two words a matrix. */
const matrices = new StaticArray<i32>(2 * MATRIX_COUNT);

let count = 0;
let matrixCount = 0;
let shownCount = 0;

export function isOnScreen(x: i32, y: i32, width: i32, height: i32): boolean {
  "use inline";
  return x < 240 && y < 160 && x + width > 0 && y + height > 0;
}

/** `attributes` is the first word of an OAM entry, less its position. */
export function addObject(x: i32, y: i32, attributes: u32, frame: SpriteFrame, priority: i32): void {
  if (count == OBJECT_COUNT) __panic("more than 128 sprites are on the screen");
  const index = OBJECT_COUNT - ++count;
  const place = placeOf(frame);
  unchecked((frames[index] = changetype<usize>(frame)));
  unchecked((entries[2 * index] = attributes | MOSAIC | (y & 0xff) | ((x & 0x1ff) << 16)));
  unchecked((entries[2 * index + 1] = (priority << PRIORITY_SHIFT) | max(place, 0)));
  if (place < 0) placeFramesAfresh();
  frameWork.showSprites = showSprites;
}

/** The number of a matrix with these two rows. Sprites that are turned and scaled alike share one. */
export function matrixOf(firstRow: i32, secondRow: i32): i32 {
  for (let index = matrixCount - 1; index >= 0; index--) {
    if (unchecked(matrices[2 * index] == firstRow && matrices[2 * index + 1] == secondRow)) return index;
  }
  if (matrixCount == MATRIX_COUNT) __panic("the sprites on the screen have more than 32 different angles and scales");
  unchecked((matrices[2 * matrixCount] = firstRow));
  unchecked((matrices[2 * matrixCount + 1] = secondRow));
  return matrixCount++;
}

function placeFramesAfresh(): void {
  "use noinline";
  dropAllFrames();
  for (let index = OBJECT_COUNT - count; index < OBJECT_COUNT; index++) {
    const place = placeOf(changetype<SpriteFrame>(unchecked(frames[index])));
    if (place == NO_TILES) __panic("the sprites on the screen need more than 32 KB of tiles (16 KB in a bitmap mode)");
    if (place < 0) __panic("the sprites on the screen need more than 16 palettes");
    unchecked((entries[2 * index + 1] = (entries[2 * index + 1] & (3 << PRIORITY_SHIFT)) | place));
  }
}

function showSprites(): void {
  const control = DISPCNT.read();
  if (!control.objects) {
    // Until now OAM has not mattered, and may hold anything.
    shownCount = OBJECT_COUNT;
    if (control.mode >= VideoMode.Mode3) BG2CNT.write(BITMAP_CONTROL);
    DISPCNT.write(control.withObjects(true).withLinearObjectTiles(true).withForcedBlank(false));
  }
  if (framesAreUnderBitmap()) placeFramesAfresh();
  copyToVideo(OAM_START, changetype<usize>(entries) + (OBJECT_COUNT - count) * ENTRY_BYTES, count * ENTRY_BYTES);
  for (let index = count; index < shownCount; index++) __storeVolatile<u16>(OAM_START + index * ENTRY_BYTES, HIDDEN);
  // A matrix is spread over the last halfwords of four entries.
  for (let index = 0; index < 4 * matrixCount; index++) {
    __storeVolatile<u16>(OAM_START + index * ENTRY_BYTES + 6, load<u16>(changetype<usize>(matrices) + 2 * index));
  }
  copyNewFrames();
  shownCount = count;
  count = matrixCount = 0;
}
