// The heap and its collector: mark and sweep, without moving anything. heap.s has the hot loops.
//
// The heap is a table of `Page`s, a mark stack, and the pages themselves. A page holds cells of one size, or part of
// one large object, so any address inside an object leads to its header. Pages in spare IWRAM have negative numbers.
// Cells fill EWRAM from the bottom and large objects from the top, so that a few small survivors do not cut up the room
// that a large object needs.
//
// IWRAM is six times as quick, and goes to one of two uses. While little is live, every object is made there, and a
// collection comes as soon as it is full. Otherwise it is kept for the objects that the compiler expects to last and to
// be used in every frame, which have size classes of their own.
//
// Sweeping is lazy and never touches a dead object: a size class takes the unmarked cells of one page at a time.
// The marker believes the header of any cell it is led to, even a dead one, so cells that have never held an object
// get a header of zeros before it runs.
//
// Interrupts stay on throughout. A handler that stores a pointer to an unmarked cell while the marker runs sets the
// cell's bit in a second table, and the marker goes through that table until no more have come.
import { __loadVolatile, __storeVolatile } from "../sdk/intrinsics";

const HEADER_SIZE = 8;
const PAGE_SHIFT = 9;
const PAGE_SIZE = 1 << PAGE_SHIFT;
const LARGEST_SMALL: u32 = 248;
const SIZE_CLASSES: u32 = 13;
const LASTING: u32 = SIZE_CLASSES * 16;
/** With less IWRAM free than this, collecting each time that it fills costs more than it saves. */
const LEAST_NURSERY = 5120;
const MARK_STACK_BOTTOM = -0x8000;

@unmanaged
class Heap {
  /** Where page 0 is; 0 until something is allocated. The mark stack ends here. */
  base!: usize;
  /** Of the pages in EWRAM. */
  size!: u32;
  /** The entry of page 0. */
  pages!: usize;
  /** Just past the entry that marks its bottom. */
  markStack!: usize;
  /** From `base` to the end of the pages in IWRAM. */
  fastDistance!: usize;
  fastBytes!: u32;
  /** The mark stack has been full, so some pages are `unscanned`. */
  overflowed!: u32;
  firstPage!: i32;
  endPage!: i32;
  /** How many more bytes are handed out before the next collection. */
  budget!: i32;
  /** Pages of cells are all below this one. */
  cellsEnd!: i32;
  /** Large objects all start at or above this page. */
  largeStart!: i32;
  /** What `cellsEnd` was after the last collection. */
  sweepEnd!: i32;
  /** No page in EWRAM below this one is free. */
  freeStart!: i32;
  /** No page in EWRAM is free from this one on. */
  freeEnd!: i32;
  /** Lets the marker be given a single address. */
  root!: usize;
  /** The word of page 0 in the table of cells that handlers have stored pointers to; 0 if they never do. */
  remembered!: usize;
  /** Not 0 while handlers are to fill that table. */
  isMarking!: u32;
  /** That table has gained a bit. */
  hasRemembered!: u32;
  /** No page in IWRAM below this one is free. */
  fastFreeStart!: i32;
  /** So little is live that all objects are made in IWRAM. */
  isYoung!: u32;
  /** Once `budget` is down to this, a lack of IWRAM is reason enough to collect. */
  earlyBudget!: i32;
  /** Rises while lasting objects are made in numbers and find no IWRAM, as when a level is loaded. */
  pressure!: i32;
}

@unmanaged
class SizeClass {
  /** The cells still to hand out, the lowest bit being the one after `cursor`. */
  free!: u32;
  cursor!: usize;
  cellSize!: u32;
  /** Where sweeping goes on: in EWRAM for an ordinary size class, and in IWRAM for its lasting twin. */
  nextPage!: i32;
}

@unmanaged
class Page {
  /** A bit for each cell. */
  marks!: u32;
  /** 4096 / `eights`, rounded up. It is 0 if the page is free, 1 if a large object starts here, and -n on its nth. */
  reciprocal!: i16;
  /** The size of a cell, over 8; 0 unless the page has cells. */
  eights!: u8;
  /** Holds objects that are marked but did not fit on the mark stack. */
  unscanned!: bool;
}

declare const __gbats_heap: usize;
declare const __gbats_size_classes: usize;
/** Three words: the most bytes that the heap may take, whether handlers store pointers, and whether any object is lasting. */
declare const __gbats_heap_options: usize;
declare const __gbats_heap_start: usize;
declare const __gbats_heap_end: usize;
declare const __gbats_iwram_end: usize;
declare const __gbats_stack_bottom: usize;
declare const __gbats_iwram_roots_start: usize;
declare const __gbats_iwram_roots_end: usize;
declare const __gbats_ewram_roots_start: usize;
declare const __gbats_ewram_roots_end: usize;
declare const __gbats_cell_layouts: usize;
declare function __gbats_heap_allocate(size: usize, classId: u32): usize;
declare function __gbats_mark(start: usize, end: usize): void;
declare function __gbats_clear_marks(first: Page, end: Page): void;
declare function __gbats_free_empty_pages(first: Page, end: Page): u64;
declare function __gbats_mark_stack(): void;
declare function __gbats_fill32(destination: usize, word: u32, bytes: u32): void;

/** What a page of one size class looks like. */
@unmanaged
class CellLayout {
  /** A bit for each cell. */
  cells!: u32;
  cellSize!: u32;
  reciprocal!: u32;
  /** Where the cells end. */
  bytes!: u32;
}

/** The address of a zeroed object with its header filled in. The compiler runs calls of this at build time, too. */
export function __gbats_allocate(size: usize, classId: u32): usize {
  return __gbats_heap_allocate(size, classId);
}

/** Where heap.s goes with a large object, or when a size class has no cell at hand. */
export function __gbats_allocate_slowly(size: usize, classId: u32, sizeClass: usize): usize {
  const state = changetype<Heap>(__gbats_heap);
  if (!state.base) layOut(state);
  let collected = state.budget < 0;
  if (collected) collect();
  while (true) {
    const header = size > LARGEST_SMALL ? takePages(state, size) : takeCell(state, changetype<SizeClass>(sizeClass));
    if (header) {
      store<u32>(header, classId);
      store<u32>(header, <u32>size, 4);
      __gbats_fill32(header + HEADER_SIZE, 0, (<u32>size + 3) & ~3);
      return header + HEADER_SIZE;
    }
    if (collected) throw new Error("out of memory");
    collect();
    collected = true;
  }
}

function layOut(state: Heap): void {
  "use rom";
  const limit = load<i32>(__gbats_heap_options);
  // Under a limit, a quarter of it may be IWRAM.
  let fastRoom = min(<i32>(__gbats_stack_bottom - __gbats_iwram_end), limit >> 2) & ~3;
  let room = min(<i32>(__gbats_heap_end - __gbats_heap_start), limit - fastRoom) & ~3;
  let fastStart = __gbats_iwram_end;
  let start = __gbats_heap_start;

  const mostPages = (room + fastRoom) >> PAGE_SHIFT;
  const tableBytes = mostPages * <i32>offsetof<Page>();
  const markStackBytes = 4 * mostPages;
  // The marker reads the table for every pointer, so it is the first to go in IWRAM, unless it would take much of it.
  const isTableFast = 4 * tableBytes <= fastRoom;
  const table = isTableFast ? fastStart : start;
  if (isTableFast) {
    fastStart += tableBytes;
    fastRoom -= tableBytes;
  } else {
    start += tableBytes;
    room -= tableBytes;
  }
  const rememberedBytes = load<i32>(__gbats_heap_options, 4) * 4 * mostPages;
  if (!mostPages || room < markStackBytes + rememberedBytes) throw new Error("out of memory");
  __gbats_fill32(table, 0, tableBytes);

  const firstPage = -(fastRoom >> PAGE_SHIFT);
  if (rememberedBytes) {
    __gbats_fill32(start, 0, rememberedBytes);
    state.remembered = start - firstPage * 4;
    start += rememberedBytes;
    room -= rememberedBytes;
  }
  const endPage = (room - markStackBytes) >> PAGE_SHIFT;
  state.firstPage = firstPage;
  state.endPage = state.largeStart = endPage;
  state.pages = table - firstPage * offsetof<Page>();
  state.markStack = start + 2;
  state.base = start + markStackBytes;
  state.size = endPage * PAGE_SIZE;
  state.fastBytes = -firstPage * PAGE_SIZE;
  state.fastDistance = fastStart + state.fastBytes - state.base;
  startSweep(state, 0, 0, 0);
}

/** Collecting well before the heap is full keeps small objects from spreading over all of it. */
function startSweep(state: Heap, liveBytes: i32, liveInCells: i32, cellsEnd: i32): void {
  "use rom";
  const bytes = (state.endPage - state.firstPage) * PAGE_SIZE;
  state.budget = min(max(bytes >> 2, 2 * liveBytes), (bytes - liveBytes) >> 1);
  const spare = <i32>state.fastBytes - liveInCells;
  // Lasting objects have IWRAM either way, and marking them all is worth it only for a good many others.
  const hasLasting = load<u32>(__gbats_heap_options, 8) != 0;
  state.isYoung = spare >= max(LEAST_NURSERY, hasLasting ? 4 * liveInCells : 0) ? 1 : 0;
  const whenYoung = max(liveInCells - (liveInCells >> 2), spare >> 1);
  state.earlyBudget = state.budget - (state.isYoung != 0 ? whenYoung : max(2 * liveInCells, 4096));
  state.pressure = 0;
  state.cellsEnd = state.sweepEnd = max(cellsEnd, 0);
  state.fastFreeStart = state.firstPage;
  state.freeStart = 0;
  state.freeEnd = state.endPage;
  for (let index: u32 = 0; index < SIZE_CLASSES; index++) {
    sizeClassAt(index).nextPage = 0;
    sizeClassAt(index + SIZE_CLASSES).nextPage = state.firstPage;
  }
}

function sizeClassAt(index: u32): SizeClass {
  return changetype<SizeClass>(__gbats_size_classes + index * offsetof<SizeClass>());
}

function pageAt(state: Heap, index: i32): Page {
  return changetype<Page>(state.pages + index * offsetof<Page>());
}

function addressOf(state: Heap, index: i32): usize {
  return state.base + index * PAGE_SIZE + (index < 0 ? state.fastDistance : 0);
}

function describe(page: Page, reciprocal: i32, eights: u32): void {
  page.reciprocal = <i16>reciprocal;
  page.eights = <u8>eights;
  page.unscanned = false;
}

/** Gives a size class more cells, and takes the first of them. Returns 0 if it is time to collect. */
function takeCell(state: Heap, sizeClass: SizeClass): usize {
  let offset = <u32>(changetype<usize>(sizeClass) - __gbats_size_classes);
  const isLasting = offset >= LASTING;
  if (isLasting) offset -= LASTING;
  let isFast = isLasting || state.isYoung != 0 || load<u32>(__gbats_heap_options, 8) == 0;
  if (!isLasting && state.pressure > 0) state.pressure--;
  for (let tries = 0; tries < 2; tries++) {
    const cell = takeCellIn(state, sizeClass, offset, isFast);
    if (cell) return cell;
    if (isLasting && state.fastBytes != 0) state.pressure += 2;
    if (isFast && state.budget <= state.earlyBudget && (state.isYoung != 0 || state.pressure >= 4)) return 0;
    isFast = !isFast;
  }
  return 0;
}

/** From a page that has such cells already if it can, or else from a new one. Returns 0 if there is neither. */
function takeCellIn(state: Heap, sizeClass: SizeClass, offset: u32, isFast: bool): usize {
  const sweeper = changetype<SizeClass>(__gbats_size_classes + offset + (isFast ? LASTING : 0));
  const layout = changetype<CellLayout>(__gbats_cell_layouts + offset);
  const cellSize = layout.cellSize;
  let free: u32 = 0;
  let index = sweeper.nextPage;
  for (const end = isFast ? 0 : state.sweepEnd; index < end; index++) {
    const page = pageAt(state, index);
    if (<u32>page.eights == cellSize >> 3 && (free = layout.cells & ~page.marks)) break;
  }
  sweeper.nextPage = index + 1;
  if (free) {
    state.budget -= <i32>(popcnt(free) * cellSize);
  } else {
    const end = isFast ? 0 : state.endPage;
    index = isFast ? state.fastFreeStart : state.freeStart;
    while (index < end && pageAt(state, index).reciprocal) index++;
    if (isFast) state.fastFreeStart = index;
    else state.freeStart = index;
    if (index == end) return 0;
    state.cellsEnd = max(state.cellsEnd, index + 1);
    state.budget -= PAGE_SIZE;
    const page = pageAt(state, index);
    describe(page, <i32>layout.reciprocal, cellSize >> 3);
    page.marks = ~0;
    free = layout.cells;
    // What is left over after the last cell looks like one more to the marker.
    if (layout.bytes < <u32>PAGE_SIZE) store<u64>(addressOf(state, index) + layout.bytes, 0, 0, 4);
  }
  let cell = addressOf(state, index);
  for (; !(free & 1); free >>>= 1) cell += cellSize;
  sizeClass.free = free >>> 1;
  sizeClass.cursor = cell;
  sizeClass.cellSize = cellSize;
  return cell;
}

/** Returns 0 if it is time to collect. */
function takePages(state: Heap, size: usize): usize {
  if (size > state.size) return 0;
  const count = (<i32>size + HEADER_SIZE + PAGE_SIZE - 1) >> PAGE_SHIFT;
  let first = state.firstPage - 1;
  if (state.isYoung != 0 && size <= state.fastBytes >> 2) {
    first = findRun(state, state.firstPage, 0, count);
    if (first < state.firstPage && state.budget <= state.earlyBudget) return 0;
  }
  if (first < state.firstPage) {
    while (state.freeEnd > 0 && pageAt(state, state.freeEnd - 1).reciprocal) state.freeEnd--;
    first = findRun(state, 0, state.freeEnd, count);
    if (first < 0) return 0;
    state.largeStart = min(state.largeStart, first);
  }
  for (let index = 0; index < count; index++) describe(pageAt(state, first + index), index ? -index : 1, 0);
  state.budget -= count * PAGE_SIZE;
  return addressOf(state, first);
}

/** The first of the highest `count` free pages in a row, or a number below `start`. */
function findRun(state: Heap, start: i32, end: i32, count: i32): i32 {
  for (let index = end - 1; index >= start && index >= end - count; index--) {
    if (pageAt(state, index).reciprocal) end = index;
  }
  return end - count;
}

/** Frees every object that the registers, the stack and the variables do not lead to. */
export function collect(): void {
  "use rom";
  const state = changetype<Heap>(__gbats_heap);
  if (!state.base) return;
  for (let index: u32 = 0; index < 2 * SIZE_CLASSES; index++) retire(sizeClassAt(index));
  // The free pages between the two kinds, if they have not met, are left out of the walks.
  const first = pageAt(state, state.firstPage);
  const end = pageAt(state, state.endPage);
  const haveMet = state.cellsEnd > state.largeStart;
  const gapStart = haveMet ? end : pageAt(state, state.cellsEnd);
  const gapEnd = haveMet ? end : pageAt(state, state.largeStart);
  __gbats_clear_marks(first, gapStart);
  __gbats_clear_marks(gapEnd, end);

  __storeVolatile<usize>(__gbats_heap + offsetof<Heap>("isMarking"), state.remembered);
  store<i16>(state.markStack - 2, MARK_STACK_BOTTOM);
  __gbats_mark_stack();
  __gbats_mark(__gbats_iwram_roots_start, __gbats_iwram_roots_end);
  __gbats_mark(__gbats_ewram_roots_start, __gbats_ewram_roots_end);
  while (state.overflowed) markUnscanned(state);
  if (state.remembered) markRemembered(state);

  const lower = __gbats_free_empty_pages(first, gapStart);
  const upper = __gbats_free_empty_pages(gapEnd, end);
  while (state.largeStart < state.endPage && pageAt(state, state.largeStart).reciprocal != 1) state.largeStart++;
  startSweep(
    state,
    <i32>lower + <i32>upper,
    <i32>lower,
    <i32>(<usize>(lower >> 32) - state.pages) / <i32>offsetof<Page>(),
  );
}

function retire(sizeClass: SizeClass): void {
  let cell = sizeClass.cursor;
  for (let free = sizeClass.free; free; free >>>= 1) {
    cell += sizeClass.cellSize;
    if (free & 1) store<u64>(cell, 0, 0, 4);
  }
  sizeClass.free = 0;
}

/** Once no bit has come during a whole round, all that a handler can reach is marked, so none will. */
function markRemembered(state: Heap): void {
  "use rom";
  const root = changetype<usize>(state) + offsetof<Heap>("root");
  const hasRemembered = changetype<usize>(state) + offsetof<Heap>("hasRemembered");
  const table = state.remembered;
  let rounds = 0;
  for (; __loadVolatile<u32>(hasRemembered); rounds++) {
    __storeVolatile<u32>(hasRemembered, 0);
    for (let index = state.firstPage, end = state.endPage; index < end; index++) {
      for (let cells = __loadVolatile<u32>(table + index * 4), at = 0; cells; cells >>>= 1, at++) {
        if (!(cells & 1)) continue;
        state.root = addressOf(state, index) + at * ((<i32>pageAt(state, index).eights) << 3);
        __gbats_mark(root, root + 4);
      }
    }
    while (state.overflowed) markUnscanned(state);
  }
  __storeVolatile<u32>(changetype<usize>(state) + offsetof<Heap>("isMarking"), 0);
  if (rounds) __gbats_fill32(table + state.firstPage * 4, 0, (state.endPage - state.firstPage) * 4);
}

/** Marks each object of the `unscanned` pages afresh, which scans it. */
function markUnscanned(state: Heap): void {
  "use rom";
  const root = changetype<usize>(state) + offsetof<Heap>("root");
  state.overflowed = 0;
  for (let index = state.firstPage; index < state.endPage; index++) {
    const page = pageAt(state, index);
    if (!page.unscanned) continue;
    page.unscanned = false;
    state.root = addressOf(state, index);
    for (let marks = page.marks, bit: u32 = 1; marks; marks >>>= 1, bit <<= 1) {
      if (marks & 1) {
        page.marks &= ~bit;
        __gbats_mark(root, root + 4);
      }
      state.root += (<u32>page.eights) << 3;
    }
  }
}
