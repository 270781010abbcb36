import type { Chunk } from "../../linker/chunk.ts";
import type { DataObject } from "../ir/ir.ts";

/** Requires placement. */
export function dataChunk(data: DataObject): Chunk {
  const { name, bytes, pointers, alignment, region = "rom", reason, members = [] } = data;
  return {
    name,
    region,
    alignment,
    size: bytes.length,
    bytes: pointers.size > 0 || bytes.some(Boolean) ? bytes : undefined,
    symbols: [
      { name, offset: 0, kind: "data" },
      ...members.map((member) => ({ ...member, kind: "data" as const, local: true })),
    ],
    relocations: [...pointers].map(([offset, pointer]) => ({
      offset,
      kind: "word",
      symbol: pointer.target.name,
      addend: pointer.offset,
    })),
    mapping: [],
    holdsHeapPointers: data.holdsHeapPointers && region !== "rom",
    reason,
  };
}
