// Names and numbers that the front end, the back end and crt0/ agree on. docs/architecture.md explains them.

/** A managed object's class id is the word at -8 from its address, and its size in bytes the word at -4. */
export const HEADER_SIZE = 8;

/** The class id of strings, which hold UTF-16 code units. */
export const STRING_CLASS_ID = 2;

/** The second argument of `__alias`. Accesses of different classes from `Header` up never overlap. */
export const AliasClass = {
  /** May overlap anything. Accesses without `__alias` have this class. */
  Any: 0,
  /** May overlap anything, and is never dropped, merged, repeated or reordered with another of its class. */
  Volatile: 1,
  /** An object's class id or size, which never change. */
  Header: 2,
  /** The front end numbers fields and kinds of elements from here. */
  FirstFree: 3,
} as const;

/** The second argument of `__place`. */
export const PLACE_REGIONS = ["rom", "iwram", "ewram"] as const;

export const Runtime = {
  /** Made by the back end and called by crt0: what is left of the top-level code, then `main`. */
  main: "__gbats_main",
  /** Exported by the wasm module: `(size, classId) => address` of zeroed memory, word-aligned, with a header. */
  allocate: "__gbats_allocate",
  /** As `allocate`, for a small object that deserves IWRAM. */
  allocateLasting: "__gbats_heap_allocate_lasting",
  /** `(classId, size, sizeClass) => address` of an object that is not cleared. */
  allocateUnset: "__gbats_heap_allocate_unset",
  /** The allocator's state: 16 bytes for each size of cell, and then as many again for lasting objects. */
  sizeClasses: "__gbats_size_classes",
  /** Exported by the wasm module, and kept only if the game allocates while it runs. */
  allocateSlowly: "__gbats_allocate_slowly",
  /** Called by every collection, so that for the passes `__collect()` is as an allocation. */
  markStack: "__gbats_mark_stack",
  /** `(word)`: a handler has stored this, and a collection that it has interrupted must keep what it points to. */
  remember: "__gbats_remember",
  /** `(start, bytes)`: the same for each word of a range. */
  rememberRange: "__gbats_remember_range",
  /** Exported by the wasm module: all interrupt handlers are reached from here. */
  interrupt: "__gbats_interrupt",
  /** Exported by the wasm module: work that interrupts the game as a handler does, and that handlers interrupt. */
  lateWork: "__gbats_late_work",
  /** Stops the game with the message of the call site that lr names. */
  trap: "__gbats_trap",
  /** Stops the game with the string in r0. */
  panic: "__gbats_panic",
  /** The halfword that the log clears for the length of a line. */
  logGate: "__gbats_log_gate",
  /** A recursive function panics when it finds sp below this address. */
  stackLimit: "__gbats_stack_limit",
  /** Of std/runtime/text.ts: a shortcut by a string's address, which at build time gives -1 for "take the long way". */
  placeInSingles: "gbats/std/runtime/text/placeInSingles",
  /** `(destination, source, bytes)`; the ranges may overlap. */
  copy: "__gbats_copy",
  /** `(destination, byte, bytes)`. */
  fill: "__gbats_fill",
  /** `(destination, halfword, bytes)`; both even. */
  fill16: "__gbats_fill16",
  /** `(destination, word, bytes)`; both multiples of four. */
  fill32: "__gbats_fill32",
} as const;

/** Whether a function of this name starts between any two instructions of the game, and not by a call. */
export function interruptsGame({ name }: { name: string }): boolean {
  return name === Runtime.interrupt || name === Runtime.lateWork;
}

/** A whole number of any size is its own upper word from `-SMALL` up to, but without, `SMALL`. */
export const SMALL = 2 ** 30;
/** No step of this size brings the upper word of any other number into that range. */
export const LARGEST_STEP = 2 ** 24;
