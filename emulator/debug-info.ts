import type { Chunk } from "../linker/chunk.ts";
import type { Image } from "../linker/image.ts";
import { LinkerSymbol } from "../linker/symbols.ts";
import type { SourceLocation } from "../support/diagnostic.ts";

/** What it takes to turn a ROM's addresses into source lines. Plain data, so that it can be sent to a browser. */
export interface DebugInfo {
  /** In order of address. */
  code: CodeRange[];
  /** The stack runs into data below this address. */
  stackBottom: number;
  /** Absent if the game allocates nothing while it runs. */
  heap?: HeapInfo;
}

/** The addresses of the `Heap` of crt0/heap.ts, and of its function `collect`. */
export interface HeapInfo {
  state: number;
  collect?: number;
}

export interface CodeRange extends Pick<Chunk, "name" | "size" | "lines" | "frames" | "callSites"> {
  address: number;
  /** Its functions, in order of offset. A compiled range has one; a section of assembly may have many. */
  entries: { name: string; offset: number }[];
}

/** One line of a backtrace. */
export interface SourceFrame {
  functionName: string;
  /** Absent in the SDK, the runtime and the BIOS. */
  location?: Pick<SourceLocation, "file" | "line" | "column">;
}

export const BIOS_END = 0x4000;

export function debugInfoOf(image: Image): DebugInfo {
  const code = image.chunks
    .filter(({ chunk }) => chunk.mapping.some(({ content }) => content !== "data"))
    .map(({ chunk: { name, size, lines, frames, callSites, symbols }, address }) => {
      const entries = symbols
        .filter((symbol) => symbol.kind !== "data" && (!symbol.local || symbol.offset === 0))
        .map(({ name, offset }) => ({ name: readableName(name), offset }))
        .sort((a, b) => a.offset - b.offset);
      return { name, address, size, lines, frames, callSites, entries };
    });
  const state = image.symbols.get("__gbats_heap");
  const collect = code.find(({ name }) => /crt0\/heap\b.*\bcollect$/.test(name))?.address;
  const heap = state === undefined ? undefined : { state, collect };
  return { code, stackBottom: image.symbols.get(LinkerSymbol.stackBottom) ?? 0, heap };
}

/** A library function's symbol holds its whole path, as in `~lib/array/Array<i32>#push`. */
function readableName(symbol: string): string {
  return symbol
    .replace(/~lib\/([\w-]+\/)*/g, "")
    .replaceAll("#", ".")
    .replace(/[~.]anonymous\|\d+/g, ".(anonymous)");
}

export function rangeAt({ code }: DebugInfo, address: number): CodeRange | undefined {
  const range = lastUpTo(code, address, (candidate) => candidate.address);
  return range && address < range.address + range.size ? range : undefined;
}

/** The row of a range's table that applies at `offset`. */
export function rowAt<Row extends { offset: number }>(rows: Row[] | undefined, offset: number): Row | undefined {
  return rows && lastUpTo(rows, offset, (row) => row.offset);
}

/** The name of the machine-code function that holds `address`. */
export function functionAt(info: DebugInfo, address: number): string {
  const range = rangeAt(info, address);
  if (!range) return address < BIOS_END ? "(BIOS)" : hexAddress(address);
  return rowAt(range.entries, address - range.address)?.name ?? range.name;
}

/** The source functions that the code at `address` belongs to: the innermost, then those it was inlined into. */
export function sourceFramesAt(info: DebugInfo, address: number): SourceFrame[] {
  const range = rangeAt(info, address);
  return sourceFrames(range && rowAt(range.lines, address - range.address)?.location, functionAt(info, address));
}

export function sourceFrames(innermost: SourceLocation | undefined, fallbackName: string): SourceFrame[] {
  const frames: SourceFrame[] = [];
  for (let place = innermost; place; place = place.inlinedAt) {
    const { file, line, column, functionName = fallbackName } = place;
    frames.push({ functionName, location: { file, line, column } });
  }
  return frames.length > 0 ? frames : [{ functionName: fallbackName }];
}

export function hexAddress(address: number): string {
  return `0x${(address >>> 0).toString(16).toUpperCase().padStart(8, "0")}`;
}

function lastUpTo<T>(sorted: readonly T[], limit: number, key: (item: T) => number): T | undefined {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (key(sorted[middle]) <= limit) low = middle + 1;
    else high = middle;
  }
  return sorted[low - 1];
}
