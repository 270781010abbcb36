// Puts the sprites of a frame in order of depth. It is a radix sort, four bits at a time: it keeps sprites of one depth
// in the order of their drawing, and takes the same time however they lie.
import { CAPACITY, entries, frames, oamWork } from "./shadow-oam";

const DIGIT_BITS = 4;
const DIGITS = 1 << DIGIT_BITS;

/** Two lists of entries' numbers. Each pass reads one and writes the other. */
const lists = new StaticArray<u8>(2 * CAPACITY);
const starts = new StaticArray<u8>(DIGITS);

export function enableDepth(): void {
  oamWork.sort = sortByDepth;
}

function depthAt(index: i32): i32 {
  "use inline";
  return (unchecked(entries[2 * index + 1]) as i32) >> 16;
}

/** The entries from `first` on, of which the first is in front. */
function sortByDepth(first: i32): void {
  let nearest = -0x8000;
  let farthest = 0x7fff;
  let isSorted = true;
  for (let index = first; index < CAPACITY; index++) {
    const depth = depthAt(index);
    if (depth > farthest) isSorted = false;
    else farthest = depth;
    nearest = max(nearest, depth);
    unchecked((lists[index] = index as u8));
  }
  if (isSorted) return;
  let list = 0;
  for (let shift = 0; (nearest - farthest) >> shift != 0; shift += DIGIT_BITS) {
    sortByDigit(first, list, nearest, shift);
    list = CAPACITY - list;
  }
  arrange(first, list);
}

function sortByDigit(first: i32, list: i32, nearest: i32, shift: i32): void {
  for (let digit = 0; digit < DIGITS; digit++) unchecked((starts[digit] = 0));
  for (let index = first; index < CAPACITY; index++)
    unchecked(starts[((nearest - depthAt(index)) >> shift) & (DIGITS - 1)]++);
  for (let digit = 0, start = first; digit < DIGITS; digit++) {
    const count = unchecked(starts[digit]) as i32;
    unchecked((starts[digit] = start as u8));
    start += count;
  }
  for (let at = first; at < CAPACITY; at++) {
    const index = unchecked(lists[list + at]) as i32;
    const digit = ((nearest - depthAt(index)) >> shift) & (DIGITS - 1);
    const place = unchecked(starts[digit]) as i32;
    unchecked((starts[digit] = (place + 1) as u8));
    unchecked((lists[CAPACITY - list + place] = index as u8));
  }
}

/** Moves each entry to where the list has its number, one ring of moves at a time. */
function arrange(first: i32, list: i32): void {
  for (let start = first; start < CAPACITY; start++) {
    let from = unchecked(lists[list + start]) as i32;
    if (from == start) continue;
    const frame = unchecked(frames[start]);
    const low = unchecked(entries[2 * start]);
    const high = unchecked(entries[2 * start + 1]);
    let to = start;
    for (; from != start; from = unchecked(lists[list + to]) as i32) {
      unchecked((frames[to] = frames[from]));
      unchecked((entries[2 * to] = entries[2 * from]));
      unchecked((entries[2 * to + 1] = entries[2 * from + 1]));
      unchecked((lists[list + to] = to as u8));
      to = from;
    }
    unchecked((frames[to] = frame));
    unchecked((entries[2 * to] = low));
    unchecked((entries[2 * to + 1] = high));
    unchecked((lists[list + to] = to as u8));
  }
}
