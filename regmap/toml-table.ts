import { parse, TomlError } from "smol-toml";
import { fail, type SourceLocation } from "../support/diagnostic.ts";
import { locator } from "./locator.ts";

type Values = Record<string, unknown>;

interface Document {
  readonly text: string;
  readonly locate: (offset: number) => SourceLocation;
}

/**
 * A TOML table whose getters stop at a missing or mistyped value. The parser keeps no positions, so a table is taken to
 * stand at the first `name = "..."` with its name after its parent and its elder siblings.
 */
export class Table {
  private readonly values: Values;
  private readonly document: Document;
  private readonly position: number;
  /** Names this table in errors. */
  readonly title: string;

  private constructor(values: Values, document: Document, position: number, title: string) {
    this.values = values;
    this.document = document;
    this.position = position;
    this.title = title;
  }

  static parse(text: string, file: string): Table {
    try {
      return new Table(parse(text), { text, locate: locator(text, file) }, 0, "this file");
    } catch (error) {
      if (!(error instanceof TomlError)) throw error;
      const cause = error.message.split("\n")[0].replace("Invalid TOML document: ", "");
      fail(`this is not valid TOML: ${cause}`, "Correct the syntax.", { file, line: error.line, column: error.column });
    }
  }

  get location(): SourceLocation {
    return this.document.locate(this.position);
  }

  fail(message: string, remedy: string): never {
    fail(message, remedy, this.location);
  }

  allowOnly(...keys: string[]): void {
    const unknown = Object.keys(this.values).find((key) => !keys.includes(key));
    if (unknown === undefined) return;
    this.fail(`${this.title} has an unknown key, ${JSON.stringify(unknown)}`, `The keys here are ${keys.join(", ")}.`);
  }

  has(key: string): boolean {
    return this.values[key] !== undefined;
  }

  required<T>(key: string, value: T | undefined): T {
    return value ?? this.fail(`${this.title} has no ${key}`, `Add ${key} = …`);
  }

  raw(key: string): unknown {
    return this.values[key];
  }

  text(key: string): string | undefined {
    const value = this.values[key];
    return value === undefined || typeof value === "string" ? value : this.mistyped(key, "text in quotes");
  }

  flag(key: string): boolean {
    const value = this.values[key] ?? false;
    return typeof value === "boolean" ? value : this.mistyped(key, "true or false");
  }

  integer(key: string, lowest = 0, highest = 0xffffffff): number | undefined {
    const value = this.values[key];
    if (value === undefined) return undefined;
    const valid = typeof value === "number" && Number.isInteger(value) && value >= lowest && value <= highest;
    return valid ? value : this.mistyped(key, `a whole number from ${lowest} to ${highest}`);
  }

  choice<T extends string>(key: string, choices: readonly T[]): T | undefined {
    if (!this.has(key)) return undefined;
    return choices.find((it) => it === this.values[key]) ?? this.mistyped(key, `one of "${choices.join('", "')}"`);
  }

  /** The tables of the array `key`, each of which is a `what`. A bare string stands for a table with just that name. */
  tables(key: string, what: string): Table[] {
    const items: unknown = this.values[key] ?? [];
    if (!Array.isArray(items)) this.mistyped(key, "an array of tables");
    const start = this.find(new RegExp(`(?<![\\w-])${key}\\s*(=|\\]\\])`, "g"), this.position) ?? this.position;
    let position = start;
    return items.map((item: unknown, index) => {
      const values = typeof item === "string" ? { name: item } : item;
      if (!isTable(values)) this.mistyped(key, "an array of tables");
      const { name } = values;
      if (typeof name === "string" && /^[\w%]+$/.test(name)) {
        const pattern = `${typeof item === "string" ? "" : "name\\s*=\\s*"}["']${name}["']`;
        position = this.find(new RegExp(pattern, "g"), position + 1) ?? position;
      }
      const title =
        typeof name === "string" ? `the ${what} ${JSON.stringify(name)}` : `${what} ${index + 1} of ${this.title}`;
      return new Table(values, this.document, position, title);
    });
  }

  private find(pattern: RegExp, from: number): number | undefined {
    pattern.lastIndex = from;
    return pattern.exec(this.document.text)?.index;
  }

  private mistyped(key: string, wanted: string): never {
    this.fail(`the ${key} of ${this.title} is not ${wanted}`, `Make it ${wanted}.`);
  }
}

function isTable(value: unknown): value is Values {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof Date);
}
