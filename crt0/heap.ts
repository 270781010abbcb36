// The heap and its collector: mark and sweep, without moving anything. heap.s has the two hot loops.
//
// The heap is a table of `Page`s, a mark stack, and the pages themselves. A page holds cells of one size, or part of
// one large object, so any address inside an object leads to its header. Memory is always taken from the lowest
// address that will do, which keeps the free room in one piece at the top.
//
// Sweeping is lazy and never touches a dead object: a size class takes the unmarked cells of one page at a time.
// The marker believes the size in the header of any cell it is led to, even a dead one, so cells that have never held
// an object get a size of zero before it runs.

const HEADER_SIZE: u32 = 8;
const PAGE_SIZE: u32 = 512;
const LARGEST_SMALL: u32 = 248;
const SIZE_CLASSES: u32 = 13;
/** Of each page: its entry in the table and two entries of the mark stack. */
const PAGE_OVERHEAD: u32 = 12;

@unmanaged
class Heap {
  /** The first page; 0 until something is allocated. */
  base!: usize;
  /** The pages from this offset on are free, and their entries hold rubbish. */
  usedBytes!: u32;
  pages!: usize;
  markStack!: usize;
  markStackEnd!: usize;
  /** The mark stack has been full, so some pages are `unscanned`. */
  overflowed!: u32;
  pageCount!: u32;
  /** How many more bytes are handed out before the next collection. */
  budget!: i32;
  /** No page below this one is free. */
  firstFree!: u32;
  /** Lets the marker be given a single address. */
  root!: usize;
}

@unmanaged
class SizeClass {
  /** The cells still to hand out, the lowest bit being the one after `cursor`. */
  free!: u32;
  cursor!: usize;
  cellSize!: u32;
  /** Where sweeping goes on. */
  nextPage!: u32;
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
declare const __gbats_size_class_offsets: usize;
/** Two words: the most bytes that the heap may take, and whether interrupts are held while marking. */
declare const __gbats_heap_options: usize;
declare const __gbats_heap_start: usize;
declare const __gbats_heap_end: usize;
declare const __gbats_iwram_roots_start: usize;
declare const __gbats_iwram_roots_end: usize;
declare const __gbats_ewram_roots_start: usize;
declare const __gbats_ewram_roots_end: usize;
declare const __gbats_cell_layouts: usize;
declare function __gbats_heap_allocate(size: usize, classId: u32): usize;
declare function __gbats_mark(start: usize, end: usize, bias: u32): void;
declare function __gbats_mark_stack(): void;
declare function __gbats_hold_interrupts(held: bool): bool;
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
export function __gbats_allocate_slowly(size: usize, classId: u32): usize {
  const state = changetype<Heap>(__gbats_heap);
  if (!state.base) layOut(state);
  let collected = state.budget < 0;
  if (collected) collect();
  while (true) {
    if (size > LARGEST_SMALL) {
      const object = allocateLarge(state, size, classId);
      if (object) return object;
    } else if (refill(state, load<u8>(__gbats_size_class_offsets + ((size + 7) >> 3)))) {
      return __gbats_heap_allocate(size, classId);
    }
    if (collected) throw new Error("Out of memory");
    collect();
    collected = true;
  }
}

function layOut(state: Heap): void {
  const room = min<u32>(<u32>(__gbats_heap_end - __gbats_heap_start), load<u32>(__gbats_heap_options));
  state.pageCount = room / (PAGE_SIZE + PAGE_OVERHEAD);
  state.pages = __gbats_heap_start;
  state.markStack = state.pages + state.pageCount * offsetof<Page>();
  state.base = state.pages + state.pageCount * PAGE_OVERHEAD;
  state.markStackEnd = state.base - 2;
  renewBudget(state, 0);
}

/** Collecting well before the heap is full keeps small objects from spreading over all of it. */
function renewBudget(state: Heap, liveBytes: u32): void {
  state.budget = <i32>max<u32>(state.pageCount * (PAGE_SIZE / 4), 2 * liveBytes);
}

function pageAt(state: Heap, index: u32): Page {
  return changetype<Page>(state.pages + index * offsetof<Page>());
}

function describe(page: Page, reciprocal: i32, eights: u32): void {
  page.reciprocal = <i16>reciprocal;
  page.eights = <u8>eights;
  page.unscanned = false;
}

function pagesFor(size: usize): u32 {
  return (<u32>size + HEADER_SIZE + PAGE_SIZE - 1) / PAGE_SIZE;
}

/** Gives the size class at this offset the free cells of the next page that has some. */
function refill(state: Heap, offset: u32): bool {
  const sizeClass = changetype<SizeClass>(__gbats_size_classes + offset);
  const layout = changetype<CellLayout>(__gbats_cell_layouts + offset);
  const cellSize = layout.cellSize;
  const used = state.usedBytes / PAGE_SIZE;
  for (let index = sizeClass.nextPage; index < state.pageCount; index++) {
    const page = pageAt(state, index);
    const start = state.base + index * PAGE_SIZE;
    let free = layout.cells;
    if (index == used || !page.reciprocal) {
      if (index == used) state.usedBytes += PAGE_SIZE;
      describe(page, <i32>layout.reciprocal, cellSize >> 3);
      // What is left over after the last cell looks like one more to the marker.
      if (layout.bytes < PAGE_SIZE) store<u32>(start + layout.bytes, 0, 4);
      state.budget -= <i32>PAGE_SIZE;
    } else {
      if (<u32>page.eights != cellSize >> 3) continue;
      free &= ~page.marks;
      if (!free) continue;
      state.budget -= <i32>(popcnt(free) * cellSize);
    }
    page.marks = ~0;
    sizeClass.free = free;
    sizeClass.cursor = start - cellSize;
    sizeClass.cellSize = cellSize;
    sizeClass.nextPage = index + 1;
    return true;
  }
  return false;
}

/** Returns 0 if no run of free pages is long enough. */
function allocateLarge(state: Heap, size: usize, classId: u32): usize {
  if (size > state.pageCount * PAGE_SIZE) return 0;
  const count = pagesFor(size);
  const used = state.usedBytes / PAGE_SIZE;
  let first = state.firstFree;
  while (first < used && pageAt(state, first).reciprocal) first++;
  state.firstFree = first;
  for (let index = first; index < used && index < first + count; index++) {
    if (pageAt(state, index).reciprocal) first = index + 1;
  }
  if (first + count > state.pageCount) return 0;

  for (let index: u32 = 0; index < count; index++) describe(pageAt(state, first + index), index ? -(<i32>index) : 1, 0);
  state.usedBytes = max(used, first + count) * PAGE_SIZE;
  state.budget -= <i32>(count * PAGE_SIZE);
  const header = state.base + first * PAGE_SIZE;
  store<u32>(header, classId);
  store<u32>(header, <u32>size, 4);
  __gbats_fill32(header + HEADER_SIZE, 0, (<u32>size + 3) & ~3);
  return header + HEADER_SIZE;
}

/** Frees every object that the registers, the stack and the variables do not lead to. */
export function collect(): void {
  const state = changetype<Heap>(__gbats_heap);
  const used = state.usedBytes / PAGE_SIZE;
  if (!used) return;
  for (let index: u32 = 0; index < SIZE_CLASSES; index++) {
    retire(changetype<SizeClass>(__gbats_size_classes + index * offsetof<SizeClass>()));
  }
  for (let index: u32 = 0; index < used; index++) pageAt(state, index).marks = 0;

  // A handler could move a pointer from where the marker has yet to look to where it has been.
  const hold = load<u32>(__gbats_heap_options, 4) != 0;
  const wereHeld = hold && __gbats_hold_interrupts(true);
  store<i16>(state.markStack, -1);
  __gbats_mark_stack();
  __gbats_mark(__gbats_iwram_roots_start, __gbats_iwram_roots_end, 0);
  __gbats_mark(__gbats_ewram_roots_start, __gbats_ewram_roots_end, 0);
  while (state.overflowed) markUnscanned(state, used);
  if (hold) __gbats_hold_interrupts(wereHeld);

  freeEmptyPages(state, used);
}

function retire(sizeClass: SizeClass): void {
  let cell = sizeClass.cursor;
  for (let free = sizeClass.free; free; free >>>= 1) {
    cell += sizeClass.cellSize;
    if (free & 1) store<u32>(cell, 0, 4);
  }
  sizeClass.free = 0;
  sizeClass.nextPage = 0;
}

/** Marks each object of the `unscanned` pages afresh, which scans it. */
function markUnscanned(state: Heap, used: u32): void {
  const root = changetype<usize>(state) + offsetof<Heap>("root");
  state.overflowed = 0;
  for (let index: u32 = 0; index < used; index++) {
    const page = pageAt(state, index);
    if (!page.unscanned) continue;
    page.unscanned = false;
    state.root = state.base + index * PAGE_SIZE;
    for (let marks = page.marks, bit: u32 = 1; marks; marks >>>= 1, bit <<= 1) {
      if (marks & 1) {
        page.marks &= ~bit;
        __gbats_mark(root, root + 4, 0);
      }
      state.root += <u32>page.eights << 3;
    }
  }
}

function freeEmptyPages(state: Heap, used: u32): void {
  let liveBytes: u32 = 0;
  let liveEnd: u32 = 0;
  let live = false;
  for (let index: u32 = 0; index < used; index++) {
    const page = pageAt(state, index);
    const marks = page.marks;
    // The later pages of a large object share the fate of its first.
    if (page.reciprocal >= 0) live = marks != 0;
    if (live) {
      const eights = <u32>page.eights;
      liveBytes += eights ? popcnt(marks) * eights * 8 : PAGE_SIZE;
      liveEnd = index + 1;
    } else {
      describe(page, 0, 0);
    }
  }
  state.usedBytes = liveEnd * PAGE_SIZE;
  state.firstFree = 0;
  renewBudget(state, liveBytes);
}
