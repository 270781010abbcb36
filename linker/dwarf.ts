// DWARF 4 for debuggers: which line each instruction belongs to, which function (inlined ones too), and how to unwind.
// The whole program is one compilation unit.

import type { SourceLocation } from "../support/diagnostic.ts";
import { ByteWriter } from "./byte-writer.ts";
import type { FrameState } from "./chunk.ts";
import type { PlacedChunk } from "./image.ts";

const Tag = { unit: 0x11, subprogram: 0x2e, inlined: 0x1d } as const;
const Attribute = {
  name: 0x03,
  statements: 0x10,
  lowPc: 0x11,
  language: 0x13,
  folder: 0x1b,
  inline: 0x20,
  producer: 0x25,
  origin: 0x31,
  external: 0x3f,
  ranges: 0x55,
  callFile: 0x58,
  callLine: 0x59,
} as const;
const Form = { address: 0x01, text: 0x08, byte: 0x0b, number: 0x0f, entry: 0x13, offset: 0x17, set: 0x19 };

/** Each kind of entry: its code, its tag, whether it has children, then attributes and their forms. */
const Entry = {
  unit: [
    1,
    Tag.unit,
    1,
    Attribute.producer,
    Form.text,
    Attribute.language,
    Form.byte,
    Attribute.name,
    Form.text,
    Attribute.folder,
    Form.text,
    Attribute.lowPc,
    Form.address,
    Attribute.ranges,
    Form.offset,
    Attribute.statements,
    Form.offset,
  ],
  function: [
    2,
    Tag.subprogram,
    1,
    Attribute.name,
    Form.text,
    Attribute.external,
    Form.set,
    Attribute.ranges,
    Form.offset,
  ],
  inlinable: [3, Tag.subprogram, 0, Attribute.name, Form.text, Attribute.inline, Form.byte],
  inlined: [
    4,
    Tag.inlined,
    1,
    Attribute.origin,
    Form.entry,
    Attribute.ranges,
    Form.offset,
    Attribute.callFile,
    Form.number,
    Attribute.callLine,
    Form.number,
  ],
} as const;

/** Debuggers know no TypeScript, and C's expressions are the nearest. */
const LANGUAGE_C99 = 0x0c;

type Range = [start: number, end: number];

/** Addresses with one source position. */
interface Row {
  range: Range;
  location: SourceLocation;
  /** Code ahead of the first line. It may stand outside a loop that the line is in, so no breakpoint belongs here. */
  prologue?: boolean;
}

/** The body of a function. */
interface Scope {
  name: string;
  /** Where it was inlined, if it was. */
  call?: SourceLocation;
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
    else rows.push({ range: [address, address + offset], location: chain(location)[0], prologue: true });
    rows.push({ range: [address + offset, address + chunk.size], location });
  }
  return rows.filter(({ range }) => range[1] > range[0]);
}

/** Outermost first. */
function chain(location: SourceLocation): SourceLocation[] {
  return location.inlinedAt ? [...chain(location.inlinedAt), location] : [location];
}

/** The functions of a chunk, with what is inlined in them. One chunk holds both top-level code and `main`. */
function scopesOf({ chunk, address }: PlacedChunk, rows: Row[]): Map<string, Scope> {
  const routines = chunk.symbols.filter(({ kind }) => kind !== "data").sort((a, b) => a.offset - b.offset);
  const top = new Map<string, Scope>();
  for (const { range, location } of rows) {
    let scopes = top;
    for (const { functionName, inlinedAt: call } of chain(location)) {
      const name = functionName ?? routines.findLast(({ offset }) => address + offset <= range[0])?.name ?? chunk.name;
      const key = call ? `${call.file}:${call.line}:${call.column} ${name}` : name;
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
    for (const { name, call, children } of scopes.values()) {
      if (call && !origins.has(name)) {
        origins.set(name, info.length);
        info.u8(Entry.inlinable[0]).text(name).u8(1);
      }
      declare(children);
    }
  };
  const write = (scopes: Map<string, Scope>) => {
    for (const { name, call, ranges: list, children } of scopes.values()) {
      if (call) {
        info.u8(Entry.inlined[0]).u32(origins.get(name)!, addRanges(list));
        info.unsignedLeb(files.get(call.file)!).unsignedLeb(call.line);
      } else {
        info.u8(Entry.function[0]).text(name).u32(addRanges(list));
      }
      write(children);
      info.u8(0);
    }
  };

  info.sized(() => {
    const names = [...files.keys()];
    const covered = [...rows.keys()].map(({ chunk, address }): Range => [address, address + chunk.size]);
    info.u16(4).u32(0).u8(4);
    info.u8(Entry.unit[0]).text("gbats").u8(LANGUAGE_C99);
    info
      .text(names.find((name) => name.endsWith(".ts")) ?? names[0])
      .text(sourceFolder)
      .u32(0, addRanges(covered), 0);
    for (const [placed, list] of rows) {
      const scopes = scopesOf(placed, list);
      declare(scopes);
      write(scopes);
    }
    info.u8(0);
  });
  return { info: info.finish(), ranges: ranges.finish() };
}

const Line = {
  extended: 0,
  copy: 1,
  advancePc: 2,
  advanceLine: 3,
  setFile: 4,
  setColumn: 5,
  toggleStatement: 6,
  endPrologue: 10,
} as const;
const ExtendedLine = { endSequence: 1, setAddress: 2 } as const;
/** How many operands each standard opcode has. */
const LINE_OPERANDS = [0, 1, 1, 1, 1, 0, 0, 0, 1, 0, 0, 1];

function lineSection(sequences: Row[][], files: Map<string, number>): Uint8Array {
  const out = new ByteWriter();
  const writeSequence = (rows: Row[]) => {
    let [address, file, line] = [rows[0].range[0], 1, 1];
    out.u8(Line.extended, 5, ExtendedLine.setAddress).u32(address);
    for (const { range, location, prologue } of rows) {
      if (prologue) out.u8(Line.toggleStatement);
      const next = files.get(location.file)!;
      if (next !== file) out.u8(Line.setFile).unsignedLeb(next);
      if (location.line !== line) out.u8(Line.advanceLine).signedLeb(location.line - line);
      out
        .u8(Line.setColumn)
        .unsignedLeb(location.column)
        .u8(Line.copy, Line.advancePc)
        .unsignedLeb(range[1] - address);
      if (prologue) out.u8(Line.toggleStatement, Line.endPrologue);
      [address, file, line] = [range[1], next, location.line];
    }
    out.u8(Line.extended, 1, ExtendedLine.endSequence);
  };
  out.sized(() => {
    out.u16(4).sized(() => {
      // Addresses step by bytes and a row starts a statement. No special opcode is used, whatever its range.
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
        out
          .u8(Frame.advance)
          .u32(state.offset - previous.offset)
          .u8(Frame.setSize)
          .unsignedLeb(state.size);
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
