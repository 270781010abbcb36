// A call on ARMv4T cannot change instruction set, and reaches only 4 MB from Thumb or 32 MB from ARM. Any other call
// goes to a veneer near the caller, which jumps on and leaves lr as the caller set it.
//
// Veneers sit in islands between chunks. Distances are judged before the islands are filled, with room to spare for
// them, so one pass is enough.

import type { Chunk, InstructionSet, Relocation } from "./chunk.ts";
import type { Definition, SymbolTable } from "./reachability.ts";
import { lastAtOrBefore } from "./search.ts";

const ISLAND_SPACING = 0x200000;
const DIRECT_REACH = { thumb: 0x380000, arm: 0x1f00000 } as const;

const THUMB_BX_PC = 0x46c04778;
const LDR_PC = 0xe51ff004;
const LDR_R12 = 0xe59fc000;
const BX_R12 = 0xe12fff1c;

/** What a relocation points at: a definition, or the name of one of the linker's symbols. */
export interface Target {
  definition: Definition | string;
  addend: number;
  /** Sets bit 0 of the address. */
  thumb: boolean;
}

export type Redirects = Map<Relocation, Target>;

export function targetOf(relocation: Relocation, from: Chunk, table: SymbolTable): Target {
  const definition = table.find(relocation.symbol, from);
  const thumb = definition?.symbol.kind === "thumb";
  return { definition: definition ?? relocation.symbol, addend: relocation.addend, thumb };
}

interface Island {
  position: number;
  /** The index of the chunk that it precedes. */
  before: number;
  veneers: Map<string, Chunk>;
}

/** One region's code with the veneers it needs. Where a relocation is to point elsewhere, `redirects` says so. */
export function withVeneers(code: readonly Chunk[], table: SymbolTable, redirects: Redirects): Chunk[] {
  const { positions, islands } = survey(code);
  const numbers = new Map<Definition | string, number>();
  for (const chunk of code) {
    for (const relocation of chunk.relocations) {
      if (relocation.kind === "word") continue;
      const from = relocation.kind === "thumbCall" ? "thumb" : "arm";
      const target = targetOf(relocation, chunk, table);
      const { definition, addend } = target;
      const to = instructionSetAt(target) ?? from;
      const here = positions.get(chunk)! + relocation.offset;
      if (to === from && typeof definition !== "string" && !definition.symbol.absolute) {
        const there = (positions.get(definition.chunk) ?? Infinity) + definition.symbol.offset + addend;
        if (Math.abs(there - here) < DIRECT_REACH[from]) continue;
      }

      const { veneers } = islands.reduce((a, b) => (Math.abs(b.position - here) < Math.abs(a.position - here) ? b : a));
      if (!numbers.has(definition)) numbers.set(definition, numbers.size);
      const key = `${from} ${numbers.get(definition)} ${addend}`;
      let veneer = veneers.get(key);
      if (!veneer) {
        veneer = makeVeneer(relocation.symbol, chunk, from, to);
        veneers.set(key, veneer);
        redirects.set(veneer.relocations[0], { ...target, thumb: to === "thumb" });
      }
      redirects.set(relocation, { definition: { chunk: veneer, symbol: veneer.symbols[0] }, addend: 0, thumb: false });
    }
  }
  return islands.flatMap((island, index) => [
    ...code.slice(index === 0 ? 0 : islands[index - 1].before, island.before),
    ...island.veneers.values(),
  ]);
}

function survey(code: readonly Chunk[]): { positions: Map<Chunk, number>; islands: Island[] } {
  const positions = new Map<Chunk, number>();
  const islands: Island[] = [];
  let position = 0;
  code.forEach((chunk, before) => {
    const sinceIsland = position + chunk.size - (islands.at(-1)?.position ?? 0);
    if (before > 0 && sinceIsland > ISLAND_SPACING) islands.push({ position, before, veneers: new Map() });
    position += chunk.alignment - 1;
    positions.set(chunk, position);
    position += chunk.size;
  });
  islands.push({ position, before: code.length, veneers: new Map() });
  return { positions, islands };
}

/** A label that is not marked as a function is judged by the code it stands in. */
function instructionSetAt({ definition, addend }: Target): InstructionSet | undefined {
  if (typeof definition === "string") return undefined;
  const { chunk, symbol } = definition;
  if (symbol.absolute) return symbol.offset & 1 ? "thumb" : "arm";
  if (symbol.kind !== "data") return symbol.kind;
  const content = lastAtOrBefore(chunk.mapping, ({ offset }) => offset, symbol.offset + addend)?.content;
  return content === "data" ? undefined : content;
}

function makeVeneer(target: string, caller: Chunk, from: InstructionSet, to: InstructionSet): Chunk {
  const words = [...(from === "thumb" ? [THUMB_BX_PC] : []), ...(to === "arm" ? [LDR_PC] : [LDR_R12, BX_R12]), 0];
  const bytes = Buffer.alloc(words.length * 4);
  words.forEach((word, index) => bytes.writeUInt32LE(word, index * 4));
  const name = `${target}.veneer`;
  const literal = bytes.length - 4;
  return {
    name,
    region: caller.region,
    alignment: 4,
    size: bytes.length,
    bytes,
    symbols: [{ name, offset: 0, kind: from, local: true }],
    relocations: [{ offset: literal, kind: "word", symbol: target, addend: 0 }],
    mapping: [
      ...(from === "thumb" ? [{ offset: 0, content: from }] : []),
      { offset: from === "thumb" ? 4 : 0, content: "arm" },
      { offset: literal, content: "data" },
    ],
    reason: from === to ? "the target is out of a call's range" : "a call changes instruction set",
    frames: [{ offset: 0, size: 0, saved: [] }],
  };
}
