export interface HeaderFields {
  /** Up to 12 printable ASCII characters. */
  title?: string;
  /** 4 characters. */
  gameCode?: string;
  /** 2 characters. */
  makerCode?: string;
  /** 0 to 255. */
  version?: number;
}

export interface LinkOptions {
  header?: HeaderFields;
  /** Links for EWRAM: what would be in ROM is placed from 0x02000000 on. */
  multiboot?: boolean;
  /** The least IWRAM to leave for the stack, in bytes. 1024 unless given. */
  stackSize?: number;
  /** How far `__gbats_stack_limit` is above the bottom of the stack, in bytes. 256 unless given. */
  stackMargin?: number;
  /** IWRAM to give the heap, between the data and the stack, in bytes. The stack's least size comes first. */
  iwramHeap?: number;
  /** Symbols to keep although nothing refers to them. */
  keep?: readonly string[];
  /** The folder that source locations are relative to, for debuggers. Only the ELF holds it. */
  sourceFolder?: string;
}
