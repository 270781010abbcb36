// Gives every chunk its address.
//
//   ROM:    header, code, small data, large data, IWRAM's initial bytes, EWRAM's initial bytes
//   a RAM:  code, data, data with heap pointers | zeros with heap pointers, zeros | the stack or the heap
//
// A multiboot image has the same order, but starts in EWRAM, so EWRAM's initial bytes are where they belong already.

import { type Diagnostic, InputError } from "../support/diagnostic.ts";
import type { Chunk, Region } from "./chunk.ts";
import type { PlacedChunk, Usage } from "./image.ts";
import type { LinkOptions } from "./options.ts";
import type { SymbolTable } from "./reachability.ts";
import { LinkerSymbol, STACK_TOP } from "./symbols.ts";
import { type Redirects, withVeneers } from "./veneers.ts";

export const MEMORY = {
  rom: { start: 0x08000000, capacity: 0x2000000 },
  iwram: { start: 0x03000000, capacity: 0x8000 },
  ewram: { start: 0x02000000, capacity: 0x40000 },
} as const;

const DEFAULT_STACK_SIZE = 1024;
const DEFAULT_STACK_MARGIN = 256;
const LARGE_DATA = 4096;

/** A run of addresses, which is also a section of the ELF. */
export interface Segment {
  name: string;
  region: Region;
  start: number;
  end: number;
  /** Where its bytes are in the image, as an address. Absent if crt0 clears it. */
  load?: number;
  chunks: PlacedChunk[];
}

export interface Layout {
  segments: Segment[];
  /** The addresses that the image covers. */
  imageStart: number;
  imageEnd: number;
  linkerSymbols: Map<string, number>;
  redirects: Redirects;
  usage: Usage;
}

export function alignUp(value: number, alignment: number): number {
  return Math.ceil(value / alignment) * alignment;
}

/** Refuses a program that does not fit. */
export function layOut(chunks: readonly Chunk[], table: SymbolTable, options: LinkOptions): Layout {
  const { multiboot = false, stackSize = DEFAULT_STACK_SIZE, stackMargin = DEFAULT_STACK_MARGIN } = options;
  const redirects: Redirects = new Map();
  const within = (region: Region) => chunks.filter((chunk) => chunk.region === region);
  const ordered = (group: Chunk[]) => [
    ...withVeneers(group.filter(isCode), table, redirects),
    ...packed(group.filter((chunk) => !isCode(chunk))),
  ];
  const layOutRam = (region: Region, names: [string, string], start: number, load: number) => {
    const pick = (zero: boolean, roots: boolean) =>
      within(region).filter((chunk) => isZero(chunk) === zero && (chunk.holdsHeapPointers ?? false) === roots);
    const plainData = place(ordered(pick(false, false)), start);
    const rootData = place(ordered(pick(false, true)), plainData.end);
    const rootZeros = place(packed(pick(true, true)), rootData.end);
    const plainZeros = place(packed(pick(true, false)), rootZeros.end);
    const join = (name: string, first: Run, second: Run): Segment => ({
      name,
      region,
      start: first.start,
      end: second.end,
      chunks: [...first.chunks, ...second.chunks],
    });
    const data = { ...join(names[0], plainData, rootData), load };
    return { data, zeros: join(names[1], rootZeros, plainZeros), rootsStart: rootData.start, rootsEnd: rootZeros.end };
  };

  const imageStart = multiboot ? MEMORY.ewram.start : MEMORY.rom.start;
  const text: Segment = {
    name: ".text",
    region: "rom",
    load: imageStart,
    ...place(ordered(within("rom")), imageStart),
  };
  const iwram = layOutRam("iwram", [".iwram", ".bss"], MEMORY.iwram.start, text.end);
  const ewramLoad = iwram.data.load + iwram.data.end - iwram.data.start;
  const ewram = layOutRam("ewram", [".ewram", ".sbss"], multiboot ? ewramLoad : MEMORY.ewram.start, ewramLoad);
  const imageEnd = ewramLoad + ewram.data.end - ewram.data.start;
  const segments = [text, iwram.data, iwram.zeros, ewram.data, ewram.zeros];

  const usage: Usage = {
    rom: { used: imageEnd - imageStart, capacity: MEMORY[multiboot ? "ewram" : "rom"].capacity },
    iwram: { used: iwram.zeros.end - MEMORY.iwram.start, capacity: MEMORY.iwram.capacity },
    ewram: { used: ewram.zeros.end - MEMORY.ewram.start, capacity: MEMORY.ewram.capacity },
  };
  refuseOverflow(segments, usage, Math.max(stackSize, stackMargin), multiboot);
  const spare = STACK_TOP - Math.max(stackSize, stackMargin) - iwram.zeros.end;
  const stackBottom = iwram.zeros.end + (Math.min(options.iwramHeap ?? 0, spare) & ~3);

  const linkerSymbols = new Map<string, number>([
    [LinkerSymbol.iwramLoad, iwram.data.load],
    [LinkerSymbol.iwramStart, iwram.data.start],
    [LinkerSymbol.iwramDataEnd, iwram.data.end],
    [LinkerSymbol.iwramEnd, iwram.zeros.end],
    [LinkerSymbol.ewramLoad, multiboot ? ewram.data.end : ewramLoad],
    [LinkerSymbol.ewramStart, multiboot ? ewram.data.end : ewram.data.start],
    [LinkerSymbol.ewramDataEnd, ewram.data.end],
    [LinkerSymbol.ewramEnd, ewram.zeros.end],
    [LinkerSymbol.iwramRootsStart, iwram.rootsStart],
    [LinkerSymbol.iwramRootsEnd, iwram.rootsEnd],
    [LinkerSymbol.ewramRootsStart, ewram.rootsStart],
    [LinkerSymbol.ewramRootsEnd, ewram.rootsEnd],
    [LinkerSymbol.heapStart, ewram.zeros.end],
    [LinkerSymbol.heapEnd, MEMORY.ewram.start + MEMORY.ewram.capacity],
    [LinkerSymbol.stackTop, STACK_TOP],
    [LinkerSymbol.stackBottom, stackBottom],
    [LinkerSymbol.stackLimit, stackBottom + alignUp(stackMargin, 4)],
  ]);
  return { segments, imageStart, imageEnd, linkerSymbols, redirects, usage };
}

export function isCode(chunk: Chunk): boolean {
  return (
    chunk.mapping.some(({ content }) => content !== "data") || chunk.relocations.some(({ kind }) => kind !== "word")
  );
}

function isZero(chunk: Chunk): boolean {
  return chunk.relocations.length === 0 && !isCode(chunk) && !chunk.bytes?.some((byte) => byte !== 0);
}

/** Small data first, near the code, and by falling alignment, which leaves the fewest gaps. */
function packed(data: Chunk[]): Chunk[] {
  return data.toSorted(
    (a, b) => Number(a.size >= LARGE_DATA) - Number(b.size >= LARGE_DATA) || b.alignment - a.alignment,
  );
}

type Run = Pick<Segment, "start" | "end" | "chunks">;

/** The run ends on a word, since crt0 copies and clears whole words. */
function place(chunks: readonly Chunk[], start: number): Run {
  let end = start;
  const placed = chunks.map((chunk) => {
    const address = alignUp(end, chunk.alignment);
    end = address + chunk.size;
    return { chunk, address };
  });
  return { start, end: alignUp(end, 4), chunks: placed };
}

function refuseOverflow(segments: Segment[], usage: Usage, stackSize: number, multiboot: boolean): void {
  const errors: Diagnostic[] = [];
  const check = (region: Region, room: number, note: string, remedy: string, holds: (segment: Segment) => boolean) => {
    const { used } = usage[region];
    const excess = used - room;
    if (excess <= 0) return;
    const largest = segments
      .filter(holds)
      .flatMap((segment) => segment.chunks.map(({ chunk }) => chunk))
      .sort((a, b) => b.size - a.size)
      .slice(0, 5);
    const lines = largest.map((chunk) => `\n  ${String(chunk.size).padStart(10)}  ${chunk.name}`);
    errors.push({
      severity: "error",
      message: `${region.toUpperCase()} overflows by ${excess} bytes: ${used} are needed and ${room} ${note}`,
      remedy: `${remedy} The largest occupants, in bytes:${lines.join("")}`,
    });
  };
  const loaded = (segment: Segment) => segment.load !== undefined;
  if (!multiboot) check("rom", MEMORY.rom.capacity, "fit on a cartridge", "Compress or drop some assets.", loaded);
  check(
    "iwram",
    STACK_TOP - MEMORY.iwram.start - stackSize,
    `are left beside the BIOS's 256 and the stack's ${stackSize}`,
    'Move data out with ewram(…) or rom(…), and code with "use rom".',
    (segment) => segment.region === "iwram",
  );
  check(
    "ewram",
    MEMORY.ewram.capacity,
    multiboot ? "hold the whole of a multiboot game" : "exist",
    multiboot ? "Shrink the game, or build it for a cartridge." : "Make arrays smaller, or constant with rom(…).",
    (segment) => segment.region === "ewram" || (multiboot && loaded(segment)),
  );
  if (errors.length > 0) throw new InputError(errors);
}
