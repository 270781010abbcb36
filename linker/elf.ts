// The linked program as an ELF32 executable, for disassemblers and debuggers.

import { ByteWriter } from "./byte-writer.ts";
import type { Chunk, ChunkSymbol } from "./chunk.ts";
import { debugSections } from "./dwarf.ts";
import { type Layout, type Segment, isCode } from "./layout.ts";

const SectionType = { bits: 1, symbols: 2, strings: 3, noBits: 8, armAttributes: 0x70000003 } as const;
const SectionFlag = { write: 1, allocate: 2, execute: 4 } as const;
const SymbolType = { none: 0, object: 1, function: 2 } as const;
const GLOBAL = 0x10;
const ABSOLUTE_SECTION = 0xfff1;
const MAPPING_NAMES = { arm: "$a", thumb: "$t", data: "$d" } as const;
const [FILE_HEADER_SIZE, PROGRAM_HEADER_SIZE, SECTION_HEADER_SIZE, SYMBOL_SIZE] = [52, 32, 40, 16];

interface Section {
  name: string;
  type: number;
  bytes: Uint8Array;
  segment?: Segment;
  link?: number;
  info?: number;
}

export function writeElf(layout: Layout, image: Uint8Array, sourceFolder: string | undefined): Uint8Array {
  const segments = layout.segments.filter(({ start, end }) => end > start);
  const sections = segments.map((segment): Section => {
    const { name, start, end, load } = segment;
    if (load === undefined) return { name, type: SectionType.noBits, bytes: new Uint8Array(), segment };
    const from = load - layout.imageStart;
    return { name, type: SectionType.bits, bytes: image.subarray(from, from + end - start), segment };
  });
  for (const [name, bytes] of debugSections(
    segments.flatMap(({ chunks }) => chunks),
    sourceFolder,
  )) {
    sections.push({ name, type: SectionType.bits, bytes });
  }
  sections.push({ name: ".ARM.attributes", type: SectionType.armAttributes, bytes: attributes() });

  // One string table serves symbols and sections. It comes last, and section 0 is the null section.
  const strings = new StringTable();
  const { bytes, firstGlobal } = symbolTable(segments, layout.linkerSymbols, strings);
  sections.push({ name: ".symtab", type: SectionType.symbols, bytes, link: sections.length + 2, info: firstGlobal });
  for (const name of [...sections.map((section) => section.name), ".strtab"]) strings.add(name);
  sections.push({ name: ".strtab", type: SectionType.strings, bytes: strings.writer.finish() });

  const bodyStart = FILE_HEADER_SIZE + segments.length * PROGRAM_HEADER_SIZE;
  const body = new ByteWriter();
  const programHeaders = new ByteWriter();
  const sectionHeaders = new ByteWriter().fill(0, SECTION_HEADER_SIZE);
  for (const { name, type, bytes, segment, link = 0, info = 0 } of sections) {
    const offset = bodyStart + body.length;
    body.bytes(bytes).align(4);
    const size = segment ? segment.end - segment.start : bytes.length;
    const flags = segment ? flagsOf(segment) : 0;
    const symbols = type === SectionType.symbols;
    sectionHeaders.u32(strings.add(name), type, flags, segment?.start ?? 0, offset, size, link, info);
    sectionHeaders.u32(segment || symbols ? 4 : 1, symbols ? SYMBOL_SIZE : 0);
    if (!segment) continue;
    const access = 4 | (flags & SectionFlag.write ? 2 : 0) | (flags & SectionFlag.execute ? 1 : 0);
    programHeaders.u32(1, offset, segment.start, segment.load ?? segment.start, bytes.length, size, access, 4);
  }

  const [executable, arm, softFloatEabi5] = [2, 40, 0x05000200];
  const header = new ByteWriter()
    .u8(0x7f, 0x45, 0x4c, 0x46, 1, 1, 1)
    .align(16)
    .u16(executable, arm)
    .u32(1, layout.imageStart, FILE_HEADER_SIZE, bodyStart + body.length, softFloatEabi5)
    .u16(FILE_HEADER_SIZE, PROGRAM_HEADER_SIZE, segments.length, SECTION_HEADER_SIZE)
    .u16(sections.length + 1, sections.length);
  return Buffer.concat([header, programHeaders, body, sectionHeaders].map((part) => part.finish()));
}

function flagsOf({ region, chunks }: Segment): number {
  const execute = chunks.some(({ chunk }) => isCode(chunk)) ? SectionFlag.execute : 0;
  return SectionFlag.allocate | execute | (region === "rom" ? 0 : SectionFlag.write);
}

/** Names the processor, so that tools decode ARMv4T and nothing later. */
function attributes(): Uint8Array {
  const [fileScope, cpuName, architecture, v4t, usesArm, usesThumb] = [1, 5, 6, 2, 8, 9];
  const tags = new ByteWriter().u8(cpuName).text("ARM7TDMI").u8(architecture, v4t, usesArm, 1, usesThumb, 1).finish();
  const vendor = new ByteWriter()
    .text("aeabi")
    .u8(fileScope)
    .u32(tags.length + 5)
    .bytes(tags)
    .finish();
  return new ByteWriter()
    .u8(0x41)
    .u32(vendor.length + 4)
    .bytes(vendor)
    .finish();
}

class StringTable {
  readonly writer = new ByteWriter().u8(0);
  private readonly offsets = new Map<string, number>();

  add(text: string): number {
    if (!this.offsets.has(text)) {
      this.offsets.set(text, this.writer.length);
      this.writer.text(text);
    }
    return this.offsets.get(text)!;
  }
}

function symbolTable(segments: Segment[], linkerSymbols: Map<string, number>, strings: StringTable) {
  const locals = new ByteWriter().fill(0, SYMBOL_SIZE);
  const globals = new ByteWriter();
  const add = (name: string, value: number, size: number, info: number, section: number) =>
    (info & GLOBAL ? globals : locals).u32(strings.add(name), value, size).u8(info, 0).u16(section);

  segments.forEach(({ chunks }, index) => {
    for (const { chunk, address } of chunks) {
      const mapping =
        chunk.mapping[0]?.offset === 0 ? chunk.mapping : [{ offset: 0, content: "data" as const }, ...chunk.mapping];
      for (const { offset, content } of mapping) {
        if (offset < chunk.size) add(MAPPING_NAMES[content], address + offset, 0, SymbolType.none, index + 1);
      }
      for (const { symbol, size } of extents(chunk)) {
        const { name, offset, kind, local, absolute } = symbol;
        const type = kind !== "data" ? SymbolType.function : size > 0 ? SymbolType.object : SymbolType.none;
        const value = absolute ? offset : address + offset + Number(kind === "thumb");
        add(name, value, size, type | (local ? 0 : GLOBAL), absolute ? ABSOLUTE_SECTION : index + 1);
      }
    }
  });
  for (const [name, value] of linkerSymbols) add(name, value, 0, GLOBAL, ABSOLUTE_SECTION);
  return { firstGlobal: locals.length / SYMBOL_SIZE, bytes: locals.bytes(globals.finish()).finish() };
}

/** The symbols worth listing. Each reaches to the next, except that a plain label among code has no size. */
function extents(chunk: Chunk): { symbol: ChunkSymbol; size: number }[] {
  const code = isCode(chunk);
  const listed = chunk.symbols.filter(({ name }) => !name.startsWith(".L")).sort((a, b) => b.offset - a.offset);
  let [start, end] = [chunk.size, chunk.size];
  return listed.map((symbol) => {
    if (symbol.absolute || (code && symbol.kind === "data")) return { symbol, size: 0 };
    if (symbol.offset < start) [start, end] = [symbol.offset, start];
    return { symbol, size: end - start };
  });
}
