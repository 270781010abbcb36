// The assembly half of crt0/ and the tables that it reads, as chunks for the linker.
import type { Chunk } from "../linker/chunk.ts";
import { assembledRuntime, LEAF_TABLE_SIZE, readRuntimeFile } from "./runtime-assembly.ts";

export interface RuntimeOptions {
  multiboot?: boolean;
  /** As in `Program`. Objects of all other classes are scanned for pointers. */
  leafClasses?: ReadonlySet<number>;
  /** The most bytes that the heap may take. All free RAM unless given. */
  heapSize?: number;
  /** Whether interrupt code may store a pointer. If so, or if not given, interrupts wait while the collector marks. */
  handlersMovePointers?: boolean;
}

/** More than there is. */
const NO_LIMIT = 0x100000;

/** Every routine and table of the runtime. The linker drops those that a program does not reach. */
export function runtimeChunks(options: RuntimeOptions = {}): Chunk[] {
  const { multiboot = false, leafClasses, heapSize = NO_LIMIT, handlersMovePointers = true } = options;
  const heapOptions = Uint32Array.of(Math.min(heapSize, NO_LIMIT), Number(handlersMovePointers));
  // Id 0 is raw memory, which is always scanned, as are the ids past the table's end.
  const leafTable = Uint8Array.from({ length: LEAF_TABLE_SIZE }, (_, id) => Number(id > 0 && leafClasses?.has(id) === true));
  return [
    ...assembledRuntime(multiboot),
    constantChunk("__gbats_heap_options", new Uint8Array(heapOptions.buffer)),
    constantChunk("__gbats_leaf_classes", leafTable),
    constantChunk("__gbats_panic_font", fontColumns(readRuntimeFile("panic-font.txt"))),
  ];
}

/** Data in ROM under one symbol. */
export function constantChunk(name: string, bytes: Uint8Array): Chunk {
  const symbols = [{ name, offset: 0, kind: "data" as const }];
  return { name, region: "rom", alignment: 4, size: bytes.length, bytes, symbols, relocations: [], mapping: [] };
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
