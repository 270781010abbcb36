// The assembly half of crt0/ and the tables that it reads, as chunks for the linker.
import type { Chunk } from "../../linker/chunk.ts";
import { HEADER_SIZE, Runtime } from "../abi.ts";
import { assembledRuntime, readRuntimeFile } from "./assembled.ts";

export interface RuntimeOptions {
  multiboot?: boolean;
  waitStates?: keyof typeof WAIT_STATES;
  /** As in `Program`. Objects of all other classes are scanned for pointers. */
  leafClasses?: ReadonlySet<number>;
  /** As in `Program`: where the pointers of such a class are, in bytes. */
  pointerFields?: ReadonlyMap<number, { start: number; end: number }>;
}

/** WAITCNT with prefetch on, 8 waits for the save chips, and 3 and 1 or else 4 and 2 for the ROM. */
const [FAST, SLOW] = [0x4317, 0x4303];
/** What start-up tries, and what it falls back on. */
const WAIT_STATES = { auto: [FAST, SLOW], fast: [FAST, FAST], slow: [SLOW, SLOW] };

const IME = 0x04000208;
const UNUSED_WORD = 0x03007ff4;

/** More than there is. */
const NO_LIMIT = 0x100000;

/** Every routine and table of the runtime. The linker drops those that a program does not reach. */
export function runtimeChunks(options: RuntimeOptions = {}): Chunk[] {
  return [
    ...assembledRuntime(options.multiboot ?? false),
    constantChunk("__gbats_pointer_fields", pointerFieldTable(options)),
    constantChunk(
      "__gbats_wait_states",
      new Uint8Array(new Uint16Array(WAIT_STATES[options.waitStates ?? "auto"]).buffer),
    ),
    constantChunk("__gbats_panic_font", fontColumns(readRuntimeFile("panic-font.txt"))),
  ];
}

/**
 * If handlers tell the collector of pointers, the heap has a table for them. `size` limits the heap's bytes. If some
 * objects are lasting, IWRAM is kept for them.
 */
export function heapOptionsChunk(handlersMovePointers: boolean, size = NO_LIMIT, hasLasting = false): Chunk {
  const words = Uint32Array.of(Math.min(size, NO_LIMIT), Number(handlersMovePointers), Number(hasLasting));
  return constantChunk("__gbats_heap_options", new Uint8Array(words.buffer));
}

/**
 * A line of the log holds interrupts only if a handler may log too. Otherwise it clears a word that the BIOS leaves
 * unused.
 */
export function logGateChunk(handlersLog: boolean): Chunk {
  const symbol = {
    name: Runtime.logGate,
    offset: handlersLog ? IME : UNUSED_WORD,
    kind: "data" as const,
    absolute: true,
  };
  return { ...constantChunk(Runtime.logGate, new Uint8Array()), symbols: [symbol] };
}

/** Data in ROM under one symbol. */
export function constantChunk(name: string, bytes: Uint8Array): Chunk {
  const symbols = [{ name, offset: 0, kind: "data" as const }];
  return { name, region: "rom", alignment: 4, size: bytes.length, bytes, symbols, relocations: [], mapping: [] };
}

/**
 * Its length in a word, then two bytes a class id: the first word that the marker reads and the one after the last,
 * counted from the header. Both are 0 for a leaf, and the second alone if the object's size says where to stop.
 * Id 0 is raw memory, and its entry also serves for the ids past the table's end.
 */
function pointerFieldTable({ leafClasses = new Set(), pointerFields = new Map() }: RuntimeOptions): Uint8Array {
  const length = [...leafClasses, ...pointerFields.keys()].reduce((most, id) => Math.max(most, id), 0) + 1;
  const table = Buffer.alloc(4 + 2 * length);
  table.writeUInt32LE(length);
  const words = (offset: number): number => Math.ceil((HEADER_SIZE + offset) / 4);
  for (let id = 0; id < length; id++) {
    if (id > 0 && leafClasses.has(id)) continue;
    const fields = id > 0 ? pointerFields.get(id) : undefined;
    table.set(
      fields && words(fields.end) <= 0xff ? [words(fields.start), words(fields.end)] : [words(0), 0],
      4 + 2 * id,
    );
  }
  return table;
}

/** For each glyph of the drawing, a byte a column with the top dot in bit 0. */
function fontColumns(drawing: string): Uint8Array {
  const columns: number[] = [];
  for (const band of drawing.trim().split("\n\n").slice(1)) {
    const rows = band.replaceAll(" ", "").split("\n");
    for (let x = 0; x < rows[0].length; x++) {
      columns.push(rows.reduce((bits, row, y) => bits | (Number(row[x] === "#") << y), 0));
    }
  }
  return Uint8Array.from(columns);
}
