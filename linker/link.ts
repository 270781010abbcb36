import { fail } from "../support/diagnostic.ts";
import type { Chunk, ChunkSymbol, Relocation } from "./chunk.ts";
import { writeElf } from "./elf.ts";
import { HEADER_LENGTH, checkHeader, fixHeader, headerChunk } from "./header.ts";
import type { Image } from "./image.ts";
import { type Layout, alignUp, layOut } from "./layout.ts";
import { writeMap } from "./map.ts";
import type { LinkOptions } from "./options.ts";
import { SymbolTable, liveChunks, locationOf } from "./reachability.ts";
import { type Target, targetOf } from "./veneers.ts";

/** Turns chunks into a ROM that a console accepts. The chunks are not changed. */
export function link(input: readonly Chunk[], options: LinkOptions = {}): Image {
  const { header = {}, multiboot = false, keep, sourceFolder } = options;
  checkHeader(header);
  const all = [headerChunk(multiboot), ...input];
  const table = new SymbolTable(all);
  const live = liveChunks(all, keep, table);
  table.requireDefined(live);
  const layout = layOut(live, table, options);
  const rom = writeImage(layout, table, multiboot);
  fixHeader(rom, header);

  // An empty chunk shares its address with the next, which a search by address should find instead.
  const chunks = layout.segments
    .flatMap((segment) => segment.chunks)
    .sort((a, b) => a.address - b.address || a.chunk.size - b.chunk.size);
  const symbols = new Map(layout.linkerSymbols);
  for (const { chunk, address } of chunks) {
    for (const symbol of chunk.symbols) {
      if (!symbol.local) symbols.set(symbol.name, symbolAddress(symbol, address) + Number(symbol.kind === "thumb"));
    }
  }

  let elf: Uint8Array | undefined;
  let map: string | undefined;
  return {
    rom,
    get elf() {
      return (elf ??= writeElf(layout, rom, sourceFolder));
    },
    get map() {
      return (map ??= writeMap(layout));
    },
    usage: layout.usage,
    symbols,
    chunks,
  };
}

function symbolAddress(symbol: ChunkSymbol, chunkAddress: number): number {
  return symbol.absolute ? symbol.offset : chunkAddress + symbol.offset;
}

function writeImage(layout: Layout, table: SymbolTable, multiboot: boolean): Uint8Array {
  const size = layout.imageEnd - layout.imageStart;
  // The BIOS sends a multiboot image in units of 16 bytes, and at least 256 after the header.
  const image = new Uint8Array(multiboot ? Math.max(alignUp(size, 16), HEADER_LENGTH + 256) : size);
  const view = new DataView(image.buffer);
  const addresses = new Map(
    layout.segments.flatMap(({ chunks }) => chunks.map(({ chunk, address }) => [chunk, address])),
  );
  const addressOf = ({ definition, addend }: Target) =>
    addend +
    (typeof definition === "string"
      ? layout.linkerSymbols.get(definition)!
      : symbolAddress(definition.symbol, addresses.get(definition.chunk)!));

  for (const { start, load, chunks } of layout.segments) {
    if (load === undefined) continue;
    for (const { chunk, address } of chunks) {
      const position = address - start + load - layout.imageStart;
      if (chunk.bytes) image.set(chunk.bytes, position);
      for (const relocation of chunk.relocations) {
        const target = layout.redirects.get(relocation) ?? targetOf(relocation, chunk, table);
        const at = position + relocation.offset;
        if (relocation.kind === "word") view.setUint32(at, addressOf(target) | Number(target.thumb), true);
        else patchBranch(view, at, addressOf(target) - address - relocation.offset, chunk, relocation);
      }
    }
  }
  return image;
}

function patchBranch(view: DataView, at: number, distance: number, chunk: Chunk, relocation: Relocation): void {
  const thumb = relocation.kind === "thumbCall";
  // pc is two instructions ahead.
  const steps = distance / (thumb ? 2 : 4) - 2;
  const reach = thumb ? 1 << 21 : 1 << 23;
  if (steps < -reach || steps >= reach || !Number.isInteger(steps)) {
    fail(
      `${chunk.name} cannot branch to \`${relocation.symbol}\``,
      Number.isInteger(steps) ? "Split this code into sections under 4 MB." : "Put `.align 2` before the target.",
      locationOf(chunk, relocation),
    );
  }
  if (thumb) {
    view.setUint16(at, 0xf000 | ((steps >> 11) & 0x7ff), true);
    view.setUint16(at + 2, 0xf800 | (steps & 0x7ff), true);
  } else {
    view.setUint32(at, (view.getUint32(at, true) & 0xff000000) | (steps & 0xffffff), true);
  }
}
