// The assembly half of crt0/, as chunks for the linker, and what the compiler should know about its routines.
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import type { Chunk } from "../linker/chunk.ts";
import { packageRoot } from "../support/package-root.ts";
import { assemble } from "./asm/assemble.ts";

export interface RuntimeOptions {
  multiboot?: boolean;
  /** As in `Program`. Objects of all other classes are scanned for pointers. */
  leafClasses?: ReadonlySet<number>;
  /** The most bytes that the heap may take. All free EWRAM unless given. */
  heapSize?: number;
  /** Whether interrupt code may store a pointer. If so, or if not given, interrupts wait while the collector marks. */
  handlersMovePointers?: boolean;
}

const FOLDER = join(packageRoot, "crt0");
const PRELUDE = "prelude.s";
const EWRAM_SIZE = 0x40000;
/** The table's length must be an ARM immediate: eight bits, here shifted by six. */
const LEAF_TABLE_STEP = 64;

/** Every routine and table of the runtime. The linker drops those that a program does not reach. */
export function runtimeChunks(options: RuntimeOptions = {}): Chunk[] {
  const leafTable = leafClassTable(options.leafClasses ?? new Set());
  const constants = {
    MULTIBOOT: Number(options.multiboot ?? false),
    HEAP_SIZE: Math.min(options.heapSize ?? EWRAM_SIZE, EWRAM_SIZE),
    HANDLERS_MOVE_POINTERS: Number(options.handlersMovePointers ?? true),
    LEAF_TABLE_SIZE: leafTable.length,
  };
  const prelude = read(PRELUDE);
  const files = readdirSync(FOLDER).filter((name) => name.endsWith(".s") && name !== PRELUDE);
  return [
    ...files.sort().flatMap((name) => assemble(prelude + read(name), `crt0/${name}`, { constants, library: true })),
    constantChunk("__gbats_leaf_classes", leafTable),
    constantChunk("__gbats_panic_font", fontColumns(read("panic-font.txt"))),
  ];
}

/** Data in ROM under one symbol. */
export function constantChunk(name: string, bytes: Uint8Array): Chunk {
  const symbols = [{ name, offset: 0, kind: "data" as const }];
  return { name, region: "rom", alignment: 4, size: bytes.length, bytes, symbols, relocations: [], mapping: [] };
}

function read(name: string): string {
  return readFileSync(join(FOLDER, name), "utf8").replaceAll("\r", "");
}

/** A byte a class id. Id 0 is raw memory, which is always scanned, as are the ids past the table's end. */
function leafClassTable(leafClasses: ReadonlySet<number>): Uint8Array {
  const highest = [...leafClasses].reduce((a, b) => Math.max(a, b), 0);
  const length = Math.min(Math.floor(highest / LEAF_TABLE_STEP) + 1, 255) * LEAF_TABLE_STEP;
  return Uint8Array.from({ length }, (_, id) => Number(id > 0 && leafClasses.has(id)));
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
