// Which definition each name refers to, and which chunks the program can reach.

import { type Diagnostic, InputError, type SourceLocation } from "../support/diagnostic.ts";
import type { Chunk, ChunkSymbol, Relocation } from "./chunk.ts";
import { ENTRY_SYMBOL, LinkerSymbol } from "./symbols.ts";

export interface Definition {
  chunk: Chunk;
  symbol: ChunkSymbol;
}

const LINKER_SYMBOLS: ReadonlySet<string> = new Set(Object.values(LinkerSymbol));

export class SymbolTable {
  private readonly globals = new Map<string, Definition>();
  /** By assembly file, or by chunk for those that have none. */
  private readonly locals = new Map<string | Chunk, Map<string, Definition>>();

  /** Refuses a global name that is defined twice. */
  constructor(chunks: readonly Chunk[]) {
    const errors: Diagnostic[] = [];
    for (const chunk of chunks) {
      for (const symbol of chunk.symbols) {
        if (symbol.local) {
          const scope = this.locals.get(chunk.file ?? chunk) ?? new Map<string, Definition>();
          this.locals.set(chunk.file ?? chunk, scope.set(symbol.name, { chunk, symbol }));
          continue;
        }
        const other = this.globals.get(symbol.name);
        if (other || LINKER_SYMBOLS.has(symbol.name)) errors.push(duplicate({ chunk, symbol }, other));
        else this.globals.set(symbol.name, { chunk, symbol });
      }
    }
    if (errors.length > 0) throw new InputError(errors);
  }

  /** What `name` means in `from`; undefined for the linker's own symbols too. */
  find(name: string, from?: Chunk): Definition | undefined {
    return (from && this.locals.get(from.file ?? from)?.get(name)) ?? this.globals.get(name);
  }

  /** Refuses references from `chunks` that nothing defines, naming each symbol once. */
  requireDefined(chunks: readonly Chunk[]): void {
    const errors = new Map<string, Diagnostic>();
    for (const chunk of chunks) {
      for (const relocation of chunk.relocations) {
        const name = relocation.symbol;
        if (this.find(name, chunk) || LINKER_SYMBOLS.has(name) || errors.has(name)) continue;
        const hidden = [...this.locals.values()].map((scope) => scope.get(name)?.chunk.file).find(Boolean);
        errors.set(name, {
          severity: "error",
          message: `\`${name}\` is not defined, and ${chunk.name} refers to it`,
          remedy: hidden
            ? `${hidden} has a label of that name: add \`.global ${name}\` there.`
            : `Check its spelling, or define it with \`.global ${name}\` in an assembly file that the game imports.`,
          location: locationOf(chunk, relocation),
        });
      }
    }
    if (errors.size > 0) throw new InputError([...errors.values()]);
  }
}

function duplicate(definition: Definition, other: Definition | undefined): Diagnostic {
  const owner = ({ chunk }: Definition) => chunk.file ?? chunk.name;
  const { chunk, symbol } = definition;
  return {
    severity: "error",
    message: `\`${symbol.name}\` is defined both by ${owner(definition)} and by ${other ? owner(other) : "the linker"}`,
    remedy: "Rename one of them, or drop its `.global`.",
    location: lineAt(chunk, symbol.offset) ?? (other && lineAt(other.chunk, other.symbol.offset)),
  };
}

function lineAt(chunk: Chunk, offset: number): SourceLocation | undefined {
  return chunk.lines?.findLast((line) => line.offset <= offset && line.location)?.location;
}

/** The user's line behind a reference. */
export function locationOf(chunk: Chunk, relocation: Relocation): SourceLocation | undefined {
  return relocation.location ?? lineAt(chunk, relocation.offset);
}

/** The chunks reached from `_start`, from `keep` and from those marked to be kept, in their given order. */
export function liveChunks(
  chunks: readonly Chunk[],
  keep: readonly string[] = [],
  table = new SymbolTable(chunks),
): Chunk[] {
  const live = new Set(chunks.filter((chunk) => chunk.keep));
  const reach = (definition: Definition | undefined) => definition && live.add(definition.chunk);
  for (const name of [ENTRY_SYMBOL, ...keep]) reach(table.find(name));
  // A Set's iterator also visits what is added on the way.
  for (const chunk of live) for (const { symbol } of chunk.relocations) reach(table.find(symbol, chunk));
  return chunks.filter((chunk) => live.has(chunk));
}
