/**
 * The addresses that the linker defines. All are multiples of four, and any range may be empty. In each RAM the data
 * to copy comes first and the data to clear follows at once, so `DataEnd` is also where clearing starts.
 */
export const LinkerSymbol = {
  /** Copy from `Load` to [`Start`, `DataEnd`), then clear [`DataEnd`, `End`). */
  iwramLoad: "__gbats_iwram_load",
  iwramStart: "__gbats_iwram_start",
  iwramDataEnd: "__gbats_iwram_data_end",
  iwramEnd: "__gbats_iwram_end",
  /** In a multiboot image EWRAM's data is already in place, and `Load` and `Start` both equal `DataEnd`. */
  ewramLoad: "__gbats_ewram_load",
  ewramStart: "__gbats_ewram_start",
  ewramDataEnd: "__gbats_ewram_data_end",
  ewramEnd: "__gbats_ewram_end",

  /** The chunks marked `holdsHeapPointers`. */
  iwramRootsStart: "__gbats_iwram_roots_start",
  iwramRootsEnd: "__gbats_iwram_roots_end",
  ewramRootsStart: "__gbats_ewram_roots_start",
  ewramRootsEnd: "__gbats_ewram_roots_end",

  /** All the EWRAM left over. */
  heapStart: "__gbats_heap_start",
  heapEnd: "__gbats_heap_end",

  /** The stack grows down from `stackTop` to `stackBottom`. What lies between that and `iwramEnd` is the heap's. */
  stackTop: "__gbats_stack_top",
  stackBottom: "__gbats_stack_bottom",
  /** `stackBottom` plus the `stackMargin` option. */
  stackLimit: "__gbats_stack_limit",
} as const;

/** Where the header's branch goes. Whatever cannot be reached from here is dropped. */
export const ENTRY_SYMBOL = "_start";

/** Where the BIOS puts the stack of User and System mode. Above it are the other modes' stacks and its own data. */
export const STACK_TOP = 0x03007f00;
