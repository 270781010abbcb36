import type { Chunk, Region } from "./chunk.ts";
import { lastAtOrBefore } from "./search.ts";

export interface PlacedChunk {
  /** Its `bytes` are those from before relocation. Offsets in its tables count from `address`. */
  chunk: Chunk;
  /** Where it is while the game runs. */
  address: number;
}

export interface RegionUsage {
  used: number;
  capacity: number;
}

/** In bytes. IWRAM's figure leaves out the stack, which has the rest of it, as the heap has the rest of EWRAM. */
export type Usage = Record<Region, RegionUsage>;

/** A linked program. */
export interface Image {
  rom: Uint8Array;
  /** Made when first read. */
  readonly elf: Uint8Array;
  /** The memory map as text. Made when first read. */
  readonly map: string;
  usage: Usage;
  /** The address of each global symbol that was kept; bit 0 is set for a Thumb function. */
  symbols: ReadonlyMap<string, number>;
  /** Everything that was kept, with the veneers, in order of address. */
  chunks: readonly PlacedChunk[];
}

/** The chunk that holds `address`, from a list in order of address. */
export function chunkAt(chunks: readonly PlacedChunk[], address: number): PlacedChunk | undefined {
  const placed = lastAtOrBefore(chunks, (each) => each.address, address);
  return placed && address < placed.address + placed.chunk.size ? placed : undefined;
}
