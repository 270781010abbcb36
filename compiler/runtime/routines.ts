// What the compiler may assume about the runtime's assembly routines, read from their machine code so that it cannot
// go stale. It follows crt0/'s habits, such as a fixed sp at each instruction, and does not suit users' assembly.
import type { Chunk, ChunkSymbol, InstructionSet, Region } from "../../linker/chunk.ts";
import { LinkerSymbol } from "../../linker/symbols.ts";
import { Runtime } from "../abi.ts";

export interface Routine {
  region: Region;
  instructionSet: InstructionSet;
  /** The most stack that it and the routines it calls use, in bytes. */
  stackBytes: number;
  /** The compiled functions that it may call or install. Their stack comes on top. */
  calls: string[];
  /** A bit for each of r0–r3 and r12 that it may change. A veneer on the way to it may change r12 as well. */
  changes: number;
}

/** One instruction's part in the flow of control. */
interface Step {
  size: number;
  /** Bytes taken from the stack; negative if given back. */
  pushes?: number;
  /** From the instruction's own address. */
  branch?: number;
  /** Control may go on to the next instruction. */
  continues: boolean;
  changes: number;
}

const SP = 13;
const SCRATCH = 0x100f;
const ALWAYS = 0xe;
const LINKER_SYMBOLS: readonly string[] = Object.values(LinkerSymbol);

/** Looks routines up by name among the result of `runtimeChunks`. */
export function describeRoutines(chunks: readonly Chunk[]): (name: string) => Routine | undefined {
  const definitions = new Map(
    chunks.flatMap((chunk) => chunk.symbols.map((symbol) => [symbol.name, { chunk, symbol }])),
  );
  const known = new Map<string, Routine>();

  function follow(chunk: Chunk, symbol: ChunkSymbol, depth: number, path: string[], routine: Routine): void {
    // Copying into video memory comes back to the plain copy, once. A panic has a stack of its own.
    if (path.filter((name) => name === symbol.name).length > 1) return;
    if (symbol.name === Runtime.trap || symbol.name === Runtime.panic) return;
    const view = new DataView(chunk.bytes!.buffer, chunk.bytes!.byteOffset);
    const depths = new Map([[symbol.offset, depth]]);
    for (const [offset, before] of depths) {
      const content = chunk.mapping.findLast((entry) => entry.offset <= offset)?.content;
      if (offset >= chunk.size || content === "data") continue;
      const step = content === "arm" ? armStep(view.getUint32(offset, true)) : thumbStep(view, offset);
      const after = before + (step.pushes ?? 0);
      routine.stackBytes = Math.max(routine.stackBytes, after);
      routine.changes |= step.changes & SCRATCH;
      const relocation = chunk.relocations.find((entry) => entry.offset === offset);
      const callee = relocation && definitions.get(relocation.symbol);
      if (callee) {
        routine.changes |= 1 << 12;
        follow(callee.chunk, callee.symbol, after, [...path, symbol.name], routine);
      } else if (!relocation && step.branch !== undefined && !depths.has(offset + step.branch)) {
        depths.set(offset + step.branch, after);
      }
      if (step.continues && !depths.has(offset + step.size)) depths.set(offset + step.size, after);
    }
  }

  function compiledFunctionsReached(chunk: Chunk): string[] {
    const reached = new Set([chunk]);
    const calls = new Set<string>();
    for (const { relocations } of reached) {
      for (const { symbol } of relocations) {
        const definition = definitions.get(symbol);
        if (symbol === Runtime.trap || symbol === Runtime.panic || LINKER_SYMBOLS.includes(symbol)) continue;
        if (definition) reached.add(definition.chunk);
        else calls.add(symbol);
      }
    }
    return [...calls];
  }

  return (name) => {
    const { chunk, symbol } = definitions.get(name) ?? {};
    if (!chunk || !symbol || symbol.kind === "data") return undefined;
    let routine = known.get(name);
    if (!routine) {
      const calls = name === Runtime.trap || name === Runtime.panic ? [] : compiledFunctionsReached(chunk);
      const changes = calls.length > 0 ? SCRATCH : 0;
      routine = { region: chunk.region, instructionSet: symbol.kind, stackBytes: 0, calls, changes };
      follow(chunk, symbol, 0, [], routine);
      known.set(name, routine);
    }
    return routine;
  };
}

function countBits(bits: number): number {
  return bits ? (bits & 1) + countBits(bits >>> 1) : 0;
}

function armStep(word: number): Step {
  const conditional = word >>> 28 !== ALWAYS;
  const bit = (index: number): boolean => ((word >>> index) & 1) === 1;
  const base = (word >>> 16) & 15;
  const destination = (word >>> 12) & 15;
  const group = (word >>> 25) & 7;
  // What is given back under a condition is given back just before a return under the same one.
  const pushes = (bytes: number): number => (conditional ? Math.max(bytes, 0) : bytes);

  if (group === 5) return { size: 4, branch: ((word << 8) >> 6) + 8, continues: conditional || bit(24), changes: 0 };
  if ((word & 0x0ffffff0) === 0x012fff10) return { size: 4, continues: conditional, changes: 0 };
  if (group === 7) return { size: 4, continues: true, changes: SCRATCH };
  if (group === 4) {
    const bytes = base === SP && bit(21) ? 4 * countBits(word & 0xffff) : 0;
    const changes = (bit(20) ? word & 0xffff : 0) | (1 << base);
    return {
      size: 4,
      pushes: pushes(bit(23) ? -bytes : bytes),
      continues: conditional || !(bit(20) && bit(15)),
      changes,
    };
  }
  const isArithmetic = group === 1 || (group === 0 && !(bit(7) && bit(4)));
  if (isArithmetic) {
    const isComparison = ((word >>> 23) & 3) === 2 && bit(20);
    const rotation = ((word >>> 8) & 15) * 2;
    const immediate = ((word & 0xff) >>> rotation) | ((word & 0xff) << (32 - rotation));
    const bytes = group === 1 && destination === SP && base === SP ? immediate : 0;
    return {
      size: 4,
      pushes: pushes(bit(23) ? -bytes : bytes),
      continues: true,
      changes: isComparison ? 0 : 1 << destination,
    };
  }
  // A load, a store or a multiplication, any of which may write both of these fields.
  const bytes = group === 2 && base === SP && (bit(21) || !bit(24)) ? word & 0xfff : 0;
  return {
    size: 4,
    pushes: pushes(bit(23) ? -bytes : bytes),
    continues: true,
    changes: (1 << base) | (1 << destination),
  };
}

function thumbStep(view: DataView, offset: number): Step {
  const half = view.getUint16(offset, true);
  const step: Step = { size: 2, continues: true, changes: SCRATCH };
  if (half >>> 11 === 0x1e) {
    return { ...step, size: 4, branch: ((half << 21) >> 9) + ((view.getUint16(offset + 2, true) & 0x7ff) << 1) + 4 };
  }
  if (half >>> 11 === 0x1c) return { ...step, branch: ((half << 21) >> 20) + 4, continues: false };
  if (half >>> 12 === 0xd && half >>> 8 !== 0xdf) return { ...step, branch: ((half << 24) >> 23) + 4 };
  if (half >>> 7 === 0x8e) return { ...step, continues: false };
  if (half >>> 9 === 0x5a) return { ...step, pushes: 4 * countBits(half & 0x1ff) };
  if (half >>> 9 === 0x5e) return { ...step, pushes: -4 * countBits(half & 0x1ff), continues: !(half & 0x100) };
  if (half >>> 8 === 0xb0) return { ...step, pushes: (half & 0x80 ? 4 : -4) * (half & 0x7f) };
  return step;
}
