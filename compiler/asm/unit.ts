// One file while it is being assembled. No ARMv4T instruction's size depends on its operands, so every label has its
// place after one reading; whatever may refer to a later symbol is left as a fix-up, and done at the end.

import type { Chunk, ChunkSymbol, InstructionSet, Relocation } from "../../linker/chunk.ts";
import { type Diagnostic, InputError } from "../../support/diagnostic.ts";
import {
  type AssemblySymbol,
  type Expression,
  type SymbolScope,
  type Value,
  displayName,
  evaluate,
  notDefined,
  numberOf,
  parseExpression,
} from "./expressions.ts";
import { EncodingError, type Register, refuseIf } from "./operands.ts";
import { type Content, Section } from "./section.ts";
import { type Cursor, type Statement, failAt } from "./statements.ts";

const MAX_BYTES = 0x2000000;
const MAX_ERRORS = 20;
const NOP = { thumb: 0x46c0, arm: 0xe1a00000 } as const;

/** Where a fix-up's bytes go. */
export interface Site {
  section: Section;
  offset: number;
  statement: Statement;
}

/** Reports what `work` refuses as an error in `statement`. */
export function within<T>(statement: Statement, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof EncodingError) failAt(statement, error.message, error.remedy);
    throw error;
  }
}

export class Unit implements SymbolScope {
  section: Section;
  set: InstructionSet = "arm";
  unified = false;
  /** `.thumb_func` has been seen, and its label not yet. */
  functionFollows = false;
  readonly registerAliases = new Map<string, Register>();
  /** For `.popsection`, and for `.previous`. */
  readonly sectionStack: Section[] = [];
  previousSection: Section;

  private readonly sections = new Map<string, Section>();
  private readonly named = new Map<string, AssemblySymbol>();
  private readonly labels: AssemblySymbol[] = [];
  private readonly exports: { name: string; statement: Statement }[] = [];
  private readonly fixUps: { site: Site; size: number; bits: (site: Site) => number | bigint }[] = [];
  private serial = 0;
  private totalBytes = 0;

  constructor() {
    this.section = this.previousSection = this.sectionNamed(".text");
  }

  sectionNamed(name: string): Section {
    if (!this.sections.has(name)) this.sections.set(name, new Section(name));
    return this.sections.get(name)!;
  }

  enter(section: Section): void {
    [this.previousSection, this.section] = [this.section, section];
  }

  symbol(name: string): AssemblySymbol {
    if (name === ".") return this.place(this.anonymous("."));
    let symbol = this.named.get(name);
    if (!symbol) {
      const numeric = /^\d/.test(name);
      refuseIf(numeric && name.endsWith("b"), `there is no label \`${name.slice(0, -1)}:\` above this line`);
      this.named.set(name, (symbol = numeric ? this.anonymous(name) : { name, offset: 0 }));
    }
    return symbol;
  }

  isDefined(name: string): boolean {
    const symbol = this.named.get(name);
    return (symbol?.section ?? symbol?.definition) !== undefined;
  }

  private anonymous(written: string): AssemblySymbol {
    return { name: `.L${written} ${this.serial++}`, offset: 0 };
  }

  private place(label: AssemblySymbol): AssemblySymbol {
    label.section = this.section;
    label.offset = this.section.size;
    this.labels.push(label);
    return label;
  }

  defineLabel(name: string): void {
    if (/^\d+$/.test(name)) {
      this.named.set(`${name}b`, this.place(this.symbol(`${name}f`)));
      this.named.delete(`${name}f`);
      return;
    }
    refuseIf(!/^(?!\.$)[A-Za-z_.$][\w.$]*$/.test(name), `\`${name}\` cannot be a label`, "Start it with a letter.");
    refuseIf(this.isDefined(name), `\`${name}\` is already defined`, "Rename it, or use a numeric label such as `1:`.");
    const label = this.place(this.symbol(name));
    if (this.functionFollows) label.type = "function";
    this.functionFollows = false;
  }

  /** A constant may be set again; the lines above keep the old value. */
  defineConstant(name: string, definition: Expression): void {
    refuseIf(name === ".", "the current address cannot be set", "Use `.org` or `.space`.");
    let symbol = this.symbol(name);
    refuseIf(symbol.section !== undefined, `\`${name}\` is already a label`, "Rename one of them.");
    if (symbol.definition) this.named.set(name, (symbol = { ...symbol }));
    symbol.definition = evaluate(definition, true) ?? definition;
  }

  export(name: string, statement: Statement): void {
    this.symbol(name).global = true;
    this.exports.push({ name, statement });
  }

  /** Reads an expression that decides the layout, and so cannot wait. */
  number(cursor: Cursor): number {
    const value = evaluate(parseExpression(cursor, this), true);
    if (value) return numberOf(value);
    throw new EncodingError("this value uses a name that is not defined yet", "Define the name above this line.");
  }

  /** Adds `count` copies of a byte. */
  fill(count: number, byte = 0, content: Content = "data"): void {
    refuseIf(count < 0, `a size cannot be ${count}`);
    this.totalBytes += count;
    refuseIf(this.totalBytes > MAX_BYTES, "this file makes more than the 32 MB that a cartridge holds");
    if (count === 0) return;
    this.section.mark(content);
    this.section.bytes.fill(byte, count);
  }

  write(bytes: ArrayLike<number>): void {
    this.fill(bytes.length);
    this.section.bytes.finish().set(bytes, this.section.size - bytes.length);
  }

  /** Without a `byte` to pad with, code is padded with instructions that do nothing. */
  align(alignment: number, byte?: number, most = Infinity): void {
    const { section, set } = this;
    section.requireAlignment(alignment);
    const count = -section.size & (alignment - 1);
    if (count > most) return;
    if (byte !== undefined || !section.executable) return this.fill(count, byte);
    const size = set === "arm" ? 4 : 2;
    this.fill(count % size);
    this.fill(count - (count % size), 0, set);
    const bytes = section.bytes.finish();
    for (let at = section.size - size; at >= section.size - count; at -= size) bytes.writeUIntLE(NOP[set], at, size);
  }

  /** Makes room for `size` bytes, which `bits` gives once every symbol is known. */
  defer(statement: Statement, size: number, content: Content, bits: (site: Site) => number | bigint): void {
    this.fixUps.push({ site: { section: this.section, offset: this.section.size, statement }, size, bits });
    this.fill(size, 0, content);
  }

  instruction(statement: Statement, size: number, bits: (site: Site) => number | bigint): void {
    const { section, set } = this;
    const alignment = set === "arm" ? 4 : 2;
    refuseIf(
      section.size % alignment !== 0,
      "this instruction is not aligned",
      "Put `.align 2` after the data above it.",
    );
    section.requireAlignment(alignment);
    section.executable = true;
    const { location } = statement;
    if (section.lines.at(-1)?.location !== location) section.lines.push({ offset: section.size, location });
    this.defer(statement, size, set, bits);
  }

  data(statement: Statement, size: number, expression: Expression): void {
    this.defer(statement, size, "data", (site) => {
      const value = evaluate(expression);
      if (value.base && size === 4) return relocate(site, "word", value);
      const limit = 2 ** (8 * size);
      refuseIf(size < 8 && Math.abs(numberOf(value)) >= limit, `${value.number} does not fit in ${8 * size} bits`);
      return size < 8 || value.base ? numberOf(value) : value.number;
    });
  }

  /** The address of a word in the next pool that holds `expression`. */
  literal(statement: Statement, expression: Expression): Expression {
    const value = evaluate(expression, true);
    const plain = expression.kind === "symbol" ? expression.symbol : expression;
    const key = value && !value.base ? value.number : plain;
    const { pool } = this.section;
    if (!pool.has(key)) pool.set(key, { expression, statement, label: this.anonymous("its literal pool") });
    return { kind: "symbol", symbol: pool.get(key)!.label };
  }

  flushPool(): void {
    const { pool } = this.section;
    if (pool.size > 0) this.align(4, 0);
    for (const { expression, statement, label } of pool.values()) {
      this.place(label);
      this.data(statement, 4, expression);
    }
    pool.clear();
  }

  finish(file: string, withLines: boolean): Chunk[] {
    const sections = [...this.sections.values()];
    for (const section of sections) {
      this.section = section;
      const [first] = section.pool.values();
      if (section.pool.size > 0) within(first.statement, () => this.flushPool());
    }
    this.applyFixUps();
    const symbols = this.chunkSymbols();
    return sections
      .filter((section) => section.size > 0 || symbols.has(section))
      .map((section) => {
        const { name, region, alignment, size, relocations, mapping, keep } = section;
        const bytes = section.bytes.finish();
        const code = mapping.some(({ content }) => content !== "data");
        return {
          name: `${file}(${name})`,
          file,
          region,
          alignment,
          size,
          relocations,
          keep,
          bytes: code || relocations.length > 0 || bytes.some((byte) => byte !== 0) ? bytes : undefined,
          symbols: symbols.get(section) ?? [],
          mapping: code ? mapping : [],
          lines: code && withLines ? section.lines : undefined,
          holdsHeapPointers: /^\.\w+\.roots/.test(name),
          reason: "assembly",
        };
      });
  }

  private applyFixUps(): void {
    const errors: Diagnostic[] = [];
    for (const { site, size, bits } of this.fixUps) {
      try {
        const value = within(site.statement, () => bits(site));
        const bytes = site.section.bytes.finish();
        if (size === 8) bytes.writeBigUInt64LE(BigInt.asUintN(64, BigInt(value)), site.offset);
        else for (let index = 0; index < size; index++) bytes[site.offset + index] = Number(value) >>> (8 * index);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        if (errors.push(...error.diagnostics) >= MAX_ERRORS) break;
      }
    }
    if (errors.length > 0) throw new InputError(errors);
  }

  private chunkSymbols(): Map<Section, ChunkSymbol[]> {
    const symbols = new Map<Section, ChunkSymbol[]>();
    const add = (section: Section, symbol: ChunkSymbol) => {
      if (!symbols.has(section)) symbols.set(section, []);
      symbols.get(section)!.push(symbol);
    };
    for (const label of this.labels) {
      const { name, offset, global, referenced } = label;
      if (referenced || global || !name.startsWith(".L")) {
        add(label.section!, { name, offset, kind: kindOf(label), local: !global });
      }
    }
    for (const [name, statement] of new Map(this.exports.map(({ name, statement }) => [name, statement]))) {
      const { definition } = this.symbol(name);
      if (!definition) continue;
      within(statement, () => {
        const { base, number } = evaluate(definition);
        if (!base) {
          add(this.sectionNamed(".text"), {
            name,
            offset: Number(BigInt.asUintN(32, number)),
            kind: "data",
            absolute: true,
          });
          return;
        }
        if (!base.section) throw notDefined(base);
        const offset = base.offset + Number(number);
        add(base.section, { name, offset, kind: kindOf({ ...base, offset, global: true }) });
      });
    }
    return symbols;
  }
}

/** Unlike GNU as, a global label on Thumb code counts as a function without `.thumb_func`: nothing else could work. */
export function kindOf({ section, offset, type, global }: AssemblySymbol): Content {
  return section && (type ? type === "function" : global) ? section.contentAt(offset) : "data";
}

/** Leaves an address to the linker. Returns the bits that stand in for it. */
export function relocate({ section, offset, statement }: Site, kind: Relocation["kind"], value: Value): number {
  const { base, number } = value;
  if (!base) throw new EncodingError("a branch needs a label", "To go to a fixed address, load it and use bx.");
  if (!base.section && base.name.startsWith(".L")) throw notDefined(base);
  refuseIf(number !== BigInt.asIntN(33, number), `this is too far from ${displayName(base)}`);
  base.referenced = true;
  section.relocations.push({ offset, kind, symbol: base.name, addend: Number(number), location: statement.location });
  return 0;
}
