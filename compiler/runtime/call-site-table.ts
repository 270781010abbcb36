// The table by which crt0/panic.s turns return addresses into the user's lines.
//
// It starts with three words for each function: its address, its size in halfwords and the offset of its sites. A zero
// word ends them. The rest is made of numbers of seven bits a byte; offsets count from the table's start, 0 being none.
//
//   site     the halfwords since the site before (0 ends the list), the frame's words, a message's offset, a place's
//   place    the offsets of the function's name and the file's, the line, the offset of the place it was inlined at
//   message  a word: the address of a string
//   name     UTF-16, ended by a zero
import type { CallSite, Chunk, Relocation } from "../../linker/chunk.ts";
import type { SourceLocation } from "../../support/diagnostic.ts";
import { Runtime } from "../abi.ts";
import { constantChunk } from "./chunks.ts";

const TABLE_SYMBOL = "__gbats_call_sites";
const FUNCTION_ENTRY_SIZE = 12;
/** Keeps a whole backtrace within the room that the panic has for it. */
const LONGEST_NAME = 100;
const CALL_SIZE = 4;

/**
 * The table for the call sites of these chunks. It refers to them, so give it only those that the program reaches.
 * Only a panic refers to the table, so a program that cannot panic does not carry it.
 */
export function callSiteTable(chunks: readonly Chunk[]): Chunk {
  const functions = [...sitesOnTheWayToPanics(chunks)];
  const table = new TableWriter(functions.length * FUNCTION_ENTRY_SIZE + 4);
  functions.forEach(([chunk, sites], index) => {
    const records = sites.map((site, at) => [
      (site.offset - (at > 0 ? sites[at - 1].offset : 0)) / 2,
      site.frameSize / 4,
      table.message(site.message),
      table.place(site.location),
    ]);
    const entry = index * FUNCTION_ENTRY_SIZE;
    const symbol = chunk.symbols.find(({ local }) => !local)!;
    table.relocations.push({ offset: entry, kind: "word", symbol: symbol.name, addend: -symbol.offset });
    table.setWord(entry + 4, Math.ceil(chunk.size / 2));
    table.setWord(entry + 8, table.numbers([...records.flat(), 0]));
  });
  const chunk = constantChunk(TABLE_SYMBOL, Uint8Array.from(table.bytes));
  return { ...chunk, name: "call sites", relocations: table.relocations, reason: "lets a panic name the user's line" };
}

/** Leaves out the calls that cannot lead to a panic, such as those of arithmetic routines. */
function sitesOnTheWayToPanics(chunks: readonly Chunk[]): Map<Chunk, CallSite[]> {
  const calleesByChunk = new Map(chunks.map((chunk) => [chunk, calleesOf(chunk)]));
  const referrers = new Map<string | undefined, Set<Chunk>>();
  for (const [chunk, callees] of calleesByChunk) {
    for (const name of [...callees.values(), ...chunk.relocations.map(({ symbol }) => symbol)]) {
      referrers.set(name, (referrers.get(name) ?? new Set<Chunk>()).add(chunk));
    }
  }
  const defined = new Set(chunks.flatMap((chunk) => chunk.symbols.map(({ name }) => name)));
  const unknown = [...referrers.keys()].filter((name) => name === undefined || !defined.has(name));
  const mayPanic = new Set([Runtime.trap, Runtime.panic, ...unknown]);
  for (const name of mayPanic) {
    for (const chunk of referrers.get(name) ?? []) for (const symbol of chunk.symbols) mayPanic.add(symbol.name);
  }

  const result = new Map<Chunk, CallSite[]>();
  for (const [chunk, callees] of calleesByChunk) {
    const sites = [...callees].filter(([, callee]) => mayPanic.has(callee)).map(([site]) => site);
    if (sites.length > 0)
      result.set(
        chunk,
        sites.sort((a, b) => a.offset - b.offset),
      );
  }
  return result;
}

/** What each site calls; undefined where the call is not direct. */
function calleesOf(chunk: Chunk): Map<CallSite, string | undefined> {
  const calls = chunk.relocations.filter(({ kind }) => kind !== "word");
  const byReturn = new Map(calls.map(({ offset, symbol }) => [offset + CALL_SIZE, symbol]));
  return new Map(chunk.callSites?.map((site) => [site, byReturn.get(site.offset)]));
}

/** Each method appends something, unless it is there already, and returns its offset. */
class TableWriter {
  readonly bytes: number[];
  readonly relocations: Relocation[] = [];
  private readonly offsets = new Map<string, number>();

  constructor(reserved: number) {
    this.bytes = Array.from({ length: reserved }, () => 0);
  }

  setWord(offset: number, value: number): void {
    for (let byte = 0; byte < 4; byte++) this.bytes[offset + byte] = (value >>> (8 * byte)) & 0xff;
  }

  numbers(values: readonly number[]): number {
    const offset = this.bytes.length;
    for (const value of values) {
      for (let shift = 28; shift > 0; shift -= 7) if (value >>> shift) this.bytes.push(((value >>> shift) << 1) | 1);
      this.bytes.push(value << 1);
    }
    return offset;
  }

  message(message: CallSite["message"]): number {
    if (!message) return 0;
    return this.once(`message ${message.symbol}+${message.addend}`, 4, () => {
      this.relocations.push({ offset: this.bytes.length, kind: "word", ...message });
      this.bytes.push(0, 0, 0, 0);
    });
  }

  place(location: SourceLocation | undefined): number {
    if (!location) return 0;
    const { functionName = "<top level>", file, line, inlinedAt } = location;
    const fields = [this.name(functionName), this.name(file), line, this.place(inlinedAt)];
    return this.once(`place ${fields}`, 1, () => this.numbers(fields));
  }

  private name(text: string): number {
    const short = text.length > LONGEST_NAME ? `...${text.slice(3 - LONGEST_NAME)}` : text;
    return this.once(`name ${short}`, 2, () => this.bytes.push(...Buffer.from(`${short}\0`, "utf16le")));
  }

  private once(key: string, alignment: number, write: () => void): number {
    let offset = this.offsets.get(key);
    if (offset === undefined) {
      while (this.bytes.length % alignment) this.bytes.push(0);
      offset = this.bytes.length;
      this.offsets.set(key, offset);
      write();
    }
    return offset;
  }
}
