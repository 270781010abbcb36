import type { SourceLocation } from "../support/diagnostic.ts";

/** Where code or data is while the game runs. */
export type Region = "rom" | "iwram" | "ewram";

export type InstructionSet = "thumb" | "arm";

/** The linker's unit of input: a function, a data object or an assembly section. It is kept or dropped whole. */
export interface Chunk {
  /** For the map and for messages. */
  name: string;
  region: Region;
  /** In bytes; a power of two. */
  alignment: number;
  size: number;
  /** Absent when every byte is zero; such a chunk takes no ROM if its region is RAM. */
  bytes?: Uint8Array;
  symbols: ChunkSymbol[];
  relocations: Relocation[];
  /** What the bytes are from each offset on. Empty for plain data. */
  mapping: { offset: number; content: InstructionSet | "data" }[];
  /** RAM that may point into the heap. The linker gathers it in one range a region for the collector to scan. */
  holdsHeapPointers?: boolean;
  /** Kept although nothing refers to it. */
  keep?: boolean;
  /** The assembly file it came from. Chunks of one file can refer to each other's local symbols. */
  file?: string;
  /** Why it is in its region, for the map. */
  reason?: string;
  /** The user's line for the code from each offset on. */
  lines?: { offset: number; location: SourceLocation | undefined }[];
  /** How to unwind from each offset on. */
  frames?: FrameState[];
  callSites?: CallSite[];
}

export interface ChunkSymbol {
  /** Any text: compiled functions have names such as `Particle#update`. */
  name: string;
  offset: number;
  /** The address of a Thumb function has bit 0 set. */
  kind: InstructionSet | "data";
  /** A local symbol appears in the ELF but resolves no other file's references. */
  local?: boolean;
  /** A constant: `offset` is its value. */
  absolute?: boolean;
}

export interface Relocation {
  offset: number;
  /** `word`: an absolute address. `armBranch`: ARM `b` or `bl`. `thumbCall`: the two halves of a Thumb `bl`. */
  kind: "word" | "armBranch" | "thumbCall";
  symbol: string;
  /** Added to the symbol's address; 0 for a plain call. A word's or a distance's old bits are ignored. */
  addend: number;
  /** For the error if the symbol is undefined; without it the chunk's `lines` are used. */
  location?: SourceLocation;
}

export interface FrameState {
  offset: number;
  /** The caller's sp less the current sp. */
  size: number;
  /** Registers held in the frame, each `below` bytes under the caller's sp. */
  saved: { register: number; below: number }[];
}

/** A call or a failed check in compiled code. Panics find the user's line by walking these. */
export interface CallSite {
  /** Of the return address. */
  offset: number;
  /** The caller's sp less the sp at this call. The function's own return address is the frame's top word. */
  frameSize: number;
  /** Absent in library code. */
  location?: SourceLocation;
  /** For a failed check with a constant message: the address of that string. */
  message?: { symbol: string; addend: number };
}
