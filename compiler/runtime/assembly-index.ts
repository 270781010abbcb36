// Looks up what the compiler needs to know of all the assembly in a game: the runtime's and the game's own.
import type { Chunk, Region } from "../../linker/chunk.ts";
import { liveChunks, SymbolTable } from "../../linker/reachability.ts";
import type { CodePlace } from "../codegen/calls.ts";
import { describeRoutines, type Routine } from "./routines.ts";

const IMPORTED_STACK_BYTES = 512;

export class Assembly {
  readonly chunks: readonly Chunk[];
  private readonly table: SymbolTable;
  private readonly runtimeRoutine: (name: string) => Routine | undefined;
  private readonly known = new Map<string, string[]>();

  constructor(runtime: readonly Chunk[], imported: readonly Chunk[]) {
    this.chunks = [...runtime, ...imported];
    this.table = new SymbolTable(this.chunks);
    this.runtimeRoutine = describeRoutines(runtime);
  }

  /** The stack that a routine uses. The game's own assembly is not examined, so it gets a fixed allowance. */
  stackBytes(name: string): number {
    return this.runtimeRoutine(name)?.stackBytes ?? IMPORTED_STACK_BYTES;
  }

  routine(name: string): CodePlace | undefined {
    const described = this.runtimeRoutine(name);
    if (described) return described;
    const found = this.table.find(name);
    return found && found.symbol.kind !== "data"
      ? { region: found.chunk.region, instructionSet: found.symbol.kind }
      : undefined;
  }

  /** The names that a symbol's code refers to, itself or through other assembly, and that no assembly defines. */
  references(name: string): readonly string[] {
    const cached = this.known.get(name);
    if (cached) return cached;
    const start = this.table.find(name);
    const reached = new Set(start ? [start.chunk] : []);
    const open = new Set<string>();
    for (const chunk of reached) {
      for (const { symbol } of chunk.relocations) {
        const next = this.table.find(symbol, chunk);
        if (next) reached.add(next.chunk);
        else open.add(symbol);
      }
    }
    this.known.set(name, [...open]);
    return [...open];
  }

  /** The bytes of a region that start-up and these symbols need. */
  bytesIn(region: Region, symbols: readonly string[]): number {
    return liveChunks(this.chunks, symbols, this.table)
      .filter((chunk) => chunk.region === region)
      .reduce((sum, chunk) => sum + chunk.size + chunk.alignment - 1, 0);
  }
}
