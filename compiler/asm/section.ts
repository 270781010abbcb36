import { ByteWriter } from "../../linker/byte-writer.ts";
import type { Chunk, InstructionSet, Region, Relocation } from "../../linker/chunk.ts";
import { lastAtOrBefore } from "../../linker/search.ts";
import type { AssemblySymbol, Expression } from "./expressions.ts";
import { EncodingError } from "./operands.ts";
import type { Statement } from "./statements.ts";

export type Content = InstructionSet | "data";

/** A word that `ldr =` has asked for. */
export interface Literal {
  expression: Expression;
  label: AssemblySymbol;
  statement: Statement;
}

const REGIONS: [RegExp, Region][] = [
  [/^\.(text|rodata)/, "rom"],
  [/^\.(iwram|data|bss)/, "iwram"],
  [/^\.(ewram|sbss)/, "ewram"],
  // Compilers write these, and nothing refers to them.
  [/^\.(note|comment|debug|ARM\.)/, "rom"],
];

/** A named section while it is being assembled. */
export class Section {
  readonly name: string;
  readonly region: Region;
  readonly bytes = new ByteWriter();
  readonly relocations: Relocation[] = [];
  readonly mapping: Chunk["mapping"] = [];
  readonly lines: NonNullable<Chunk["lines"]> = [];
  /** The literals waiting for the next pool, by what they hold. */
  readonly pool = new Map<unknown, Literal>();
  alignment = 1;
  executable: boolean;
  keep = false;

  constructor(name: string) {
    const region = REGIONS.find(([pattern]) => pattern.test(name))?.[1];
    if (!region) {
      throw new EncodingError(
        `the name \`${name}\` does not say which memory this section is for`,
        "Start it with .text or .rodata (ROM), .iwram, .data or .bss (IWRAM), or .ewram or .sbss (EWRAM).",
      );
    }
    this.name = name;
    this.region = region;
    this.executable = name.startsWith(".text");
  }

  get size(): number {
    return this.bytes.length;
  }

  /** Says what the bytes written next are. */
  mark(content: Content): void {
    if (this.mapping.at(-1)?.offset === this.size) this.mapping.pop();
    if (this.mapping.at(-1)?.content !== content) this.mapping.push({ offset: this.size, content });
  }

  contentAt(position: number): Content {
    return lastAtOrBefore(this.mapping, ({ offset }) => offset, position)?.content ?? "data";
  }

  requireAlignment(alignment: number): void {
    this.alignment = Math.max(this.alignment, alignment);
  }
}
