// DWARF 4 for debuggers: which line each instruction belongs to, which function (inlined ones too), and how to unwind.
// The whole program is one compilation unit.

import type { SourceLocation } from "../support/diagnostic.ts";
import { ByteWriter } from "./byte-writer.ts";
import type { FrameState } from "./chunk.ts";
import type { PlacedChunk } from "./image.ts";

const Tag = { unit: 0x11, subprogram: 0x2e, inlined: 0x1d } as const;
const Attribute = {
  name: 0x03, statements: 0x10, lowPc: 0x11, highPc: 0x12, language: 0x13, folder: 0x1b, inline: 0x20, producer: 0x25,
  origin: 0x31, external: 0x3f, ranges: 0x55, callFile: 0x58, callLine: 0x59,
} as const;
const Form = { address: 0x01, word: 0x06, text: 0x08, byte: 0x0b, number: 0x0f, entry: 0x13, offset: 0x17, set: 0x19 };

/** Each kind of entry: its code, its tag, whether it has children, then attributes and their forms. */
const Entry = {
  unit: [1, Tag.unit, 1, Attribute.producer, Form.text, Attribute.language, Form.byte, Attribute.name, Form.text,
    Attribute.folder, Form.text, Attribute.lowPc, Form.address, Attribute.ranges, Form.offset,
    Attribute.statements, Form.offset],
  function: [2, Tag.subprogram, 1, Attribute.name, Form.text, Attribute.external, Form.set,
    Attribute.lowPc, Form.address, Attribute.highPc, Form.word],
  inlinable: [3, Tag.subprogram, 0, Attribute.name, Form.text, Attribute.inline, Form.byte],
  inlined: [4, Tag.inlined, 1, Attribute.origin, Form.entry, Attribute.ranges, Form.offset,
    Attribute.callFile, Form.number, Attribute.callLine, Form.number],
} as const;

/** Debuggers know no TypeScript, and C's expressions are the nearest. */
const LANGUAGE_C99 = 0x0c;

type Range = [start: number, end: number];

/** Addresses with one source position. */
interface Row {
  range: Range;
  location: SourceLocation;
}

/** The body of a function where it was inlined. */
interface Scope {
  name: string;
  call: SourceLocation;
  ranges: Range[];
  children: Map<string, Scope>;
}

export function debugSections(chunks: readonly PlacedChunk[], sourceFolder = "."): [string, Uint8Array][] {
  const rows = new Map(chunks.map((placed) => [placed, rowsOf(placed)] as const).filter(([, list]) => list.length > 0));
  const frames: [string, Uint8Array] = [".debug_frame", frameSection(chunks)];
  if (rows.size === 0) return [frames];

  const files = new Map<string, number>();
  for (const { location } of [...rows.values()].flat()) {
    for (const { file } of chain(location)) if (!files.has(file)) files.set(file, files.size + 1);
  }
  const abbreviations = new ByteWriter();
  for (const entry of Object.values(Entry)) abbreviations.u8(...entry, 0, 0);
  const { info, ranges } = infoSections(rows, files, sourceFolder);
  return [
    [".debug_info", info],
    [".debug_abbrev", abbreviations.u8(0).finish()],
    [".debug_ranges", ranges],
    [".debug_line", lineSection([...rows.values()], files)],
    frames,
  ];
}

/** Code without a line of its own counts towards the line before it, or at the start towards the first. */
function rowsOf({ chunk, address }: PlacedChunk): Row[] {
  const rows: Row[] = [];
  for (const { offset, location } of chunk.lines ?? []) {
    if (!location || offset >= chunk.size) continue;
    const last = rows.at(-1);
    if (last) last.range[1] = address + offset;
    rows.push({ range: [last ? address + offset : address, address + chunk.size], location });
  }
  return rows.filter(({ range }) => range[1] > range[0]);
}

/** Outermost first. */
function chain(location: SourceLocation): SourceLocation[] {
  return location.inlinedAt ? [...chain(location.inlinedAt), location] : [location];
}

function inlinedScopes(rows: Row[]): Map<string, Scope> {
  const top = new Map<string, Scope>();
  for (const { range, location } of rows) {
    let scopes = top;
    for (const { functionName: name = "(anonymous)", inlinedAt: call } of chain(location)) {
      if (!call) continue;
      const key = `${call.file}:${call.line}:${call.column} ${name}`;
      const scope: Scope = scopes.get(key) ?? { name, call, ranges: [], children: new Map() };
      scopes.set(key, scope);
      const last = scope.ranges.at(-1);
      if (last?.[1] === range[0]) last[1] = range[1];
      else scope.ranges.push([...range]);
      scopes = scope.children;
    }
  }
  return top;
}

/** A compiled chunk is one function; an assembly section has one from each function symbol to the next. */
function functionsOf({ chunk, address }: PlacedChunk): { name: string; range: Range }[] {
  const entries = chunk.symbols.filter(({ kind }) => kind !== "data").sort((a, b) => a.offset - b.offset);
  if (chunk.file === undefined) return [{ name: chunk.name, range: [address, address + chunk.size] }];
  return entries
    .map(({ name, offset }, index) => {
      const range: Range = [address + offset, address + (entries.at(index + 1)?.offset ?? chunk.size)];
      return { name, range };
    })
    .filter(({ range }) => range[1] > range[0]);
}

function infoSections(rows: Map<PlacedChunk, Row[]>, files: Map<string, number>, sourceFolder: string) {
  const info = new ByteWriter();
  const ranges = new ByteWriter();
  const addRanges = (list: Range[]) => {
    const offset = ranges.length;
    for (const range of list) ranges.u32(...range);
    ranges.u32(0, 0);
    return offset;
  };
  const origins = new Map<string, number>();
  const declare = (scopes: Map<string, Scope>) => {
    for (const { name, children } of scopes.values()) {
      if (!origins.has(name)) {
        origins.set(name, info.length);
        info.u8(Entry.inlinable[0]).text(name).u8(1);
      }
      declare(children);
    }
  };
  const writeChildren = (scopes: Map<string, Scope>) => {
    for (const scope of scopes.values()) {
      info.u8(Entry.inlined[0]).u32(origins.get(scope.name)!, addRanges(scope.ranges));
      info.unsignedLeb(files.get(scope.call.file)!).unsignedLeb(scope.call.line);
      writeChildren(scope.children);
    }
    info.u8(0);
  };

  info.sized(() => {
    const names = [...files.keys()];
    const covered = [...rows.keys()].map(({ chunk, address }): Range => [address, address + chunk.size]);
    info.u16(4).u32(0).u8(4);
    info.u8(Entry.unit[0]).text("gbats").u8(LANGUAGE_C99);
    info.text(names.find((name) => name.endsWith(".ts")) ?? names[0]).text(sourceFolder).u32(0, addRanges(covered), 0);
    for (const [placed, list] of rows) {
      const scopes = inlinedScopes(list);
      declare(scopes);
      for (const { name, range } of functionsOf(placed)) {
        info.u8(Entry.function[0]).text(name).u32(range[0], range[1] - range[0]);
        writeChildren(scopes);
      }
    }
    info.u8(0);
  });
  return { info: info.finish(), ranges: ranges.finish() };
}

const Line = { extended: 0, copy: 1, advancePc: 2, advanceLine: 3, setFile: 4, setColumn: 5 } as const;
const ExtendedLine = { endSequence: 1, setAddress: 2 } as const;
/** How many operands each standard opcode has. */
const LINE_OPERANDS = [0, 1, 1, 1, 1, 0, 0, 0, 1, 0, 0, 1];

function lineSection(sequences: Row[][], files: Map<string, number>): Uint8Array {
  const out = new ByteWriter();
  const writeSequence = (rows: Row[]) => {
    let [address, file, line] = [rows[0].range[0], 1, 1];
    out.u8(Line.extended, 5, ExtendedLine.setAddress).u32(address);
    for (const { range, location } of rows) {
      const next = files.get(location.file)!;
      if (next !== file) out.u8(Line.setFile).unsignedLeb(next);
      if (location.line !== line) out.u8(Line.advanceLine).signedLeb(location.line - line);
      out.u8(Line.setColumn).unsignedLeb(location.column).u8(Line.copy, Line.advancePc).unsignedLeb(range[1] - address);
      [address, file, line] = [range[1], next, location.line];
    }
    out.u8(Line.extended, 1, ExtendedLine.endSequence);
  };
  out.sized(() => {
    out.u16(4).sized(() => {
      // Addresses step by bytes and every row starts a statement. No special opcode is used, whatever its range.
      out.u8(1, 1, 1, 0, 1, LINE_OPERANDS.length + 1, ...LINE_OPERANDS, 0);
      for (const name of files.keys()) out.text(name).u8(0, 0, 0);
      out.u8(0);
    });
    sequences.forEach(writeSequence);
  });
  return out.finish();
}

const Frame = { advance: 0x04, sameValue: 0x08, setBase: 0x0c, setSize: 0x0e, savedAt: 0x80 } as const;
const [SP, LR] = [13, 14];

function frameSection(chunks: readonly PlacedChunk[]): Uint8Array {
  const out = new ByteWriter();
  // What holds on entry to any function. Offsets of saved registers count in words, downwards.
  out.sized(() => out.u32(0xffffffff).u8(1).text("").u8(1).signedLeb(-4).u8(LR, Frame.setBase, SP, 0).align(4));
  for (const { chunk, address } of chunks) {
    const { frames } = chunk;
    if (!frames) continue;
    out.sized(() => {
      out.u32(0, address, chunk.size);
      let previous: FrameState = { offset: 0, size: 0, saved: [] };
      for (const state of frames) {
        out.u8(Frame.advance).u32(state.offset - previous.offset).u8(Frame.setSize).unsignedLeb(state.size);
        for (const { register } of previous.saved) {
          if (!state.saved.some((saved) => saved.register === register)) out.u8(Frame.sameValue, register);
        }
        for (const { register, below } of state.saved) out.u8(Frame.savedAt | register).unsignedLeb(below / 4);
        previous = state;
      }
      out.align(4);
    });
  }
  return out.finish();
}
