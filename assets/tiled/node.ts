// One checked view over Tiled's two notations. XML is first rewritten into the shape of the JSON.
import type { AssetFile } from "../file.ts";
import { library } from "../formats/library.ts";
import { xmlToFields } from "./xml.ts";

export type Fields = { readonly [name: string]: unknown };

/** A map, layer, tileset or the like. A field that is missing or of the wrong kind is an error that names it. */
export class TiledNode {
  readonly file: AssetFile;
  readonly fields: Fields;
  private readonly kind: string;

  constructor(file: AssetFile, kind: string, fields: unknown) {
    if (typeof fields !== "object" || fields === null || Array.isArray(fields)) file.fail(`a ${kind} is malformed`);
    this.file = file;
    this.kind = kind;
    this.fields = fields as Fields;
  }

  has(name: string): boolean {
    return this.fields[name] !== undefined;
  }

  number(name: string, fallback?: number): number {
    const value = this.fields[name] ?? fallback;
    const number = typeof value === "string" && value.trim() !== "" ? Number(value) : value;
    return typeof number === "number" && Math.abs(number) < 2 ** 32 ? number : this.malformed(name, "a number");
  }

  /** A whole number of at least `least`. */
  integer(name: string, least: number, fallback?: number): number {
    const number = this.number(name, fallback);
    if (Number.isInteger(number) && number >= least) return number;
    return this.malformed(name, least === -Infinity ? "a whole number" : `a whole number of ${least} or more`);
  }

  string(name: string, fallback?: string): string {
    const value = this.fields[name] ?? fallback;
    return typeof value === "string" ? value : this.malformed(name, "text");
  }

  boolean(name: string, fallback: boolean): boolean {
    const value = this.fields[name] ?? fallback;
    if (value === true || value === "1" || value === "true") return true;
    if (value === false || value === "0" || value === "false") return false;
    return this.malformed(name, "true or false");
  }

  child(name: string): TiledNode | undefined {
    return this.has(name) ? new TiledNode(this.file, name, this.fields[name]) : undefined;
  }

  children(name: string, kind: string): TiledNode[] {
    const value = this.fields[name] ?? [];
    if (!Array.isArray(value)) this.malformed(name, "a list");
    return value.map((fields) => new TiledNode(this.file, kind, fields));
  }

  fail(problem: string, remedy?: string): never {
    this.file.fail(`${this.title} ${problem}`, remedy);
  }

  warn(problem: string, remedy?: string): void {
    this.file.warn(`${this.title} ${problem}`, remedy);
  }

  private get title(): string {
    const { name, id } = this.fields;
    const isNumbered = typeof id === "string" || typeof id === "number";
    return `the ${this.kind}${typeof name === "string" && name ? ` "${name}"` : isNumbered ? ` ${id}` : ""}`;
  }

  private malformed(name: string, expected: string): never {
    const value = this.fields[name];
    if (value === undefined) this.fail(`has no \`${name}\``);
    const found = typeof value === "object" ? "" : `, not ${JSON.stringify(value).slice(0, 40)}`;
    this.fail(`must have ${expected} as its \`${name}\`${found}`);
  }
}

/** Whether the first character, in any encoding that we read, opens XML or JSON. */
export function looksLikeTiled(bytes: Buffer): boolean {
  return /^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)?\s*[<{]/.test(bytes.toString("latin1", 0, 256).replaceAll("\0", ""));
}

export function parseTiledFile(file: AssetFile, kind: string): TiledNode {
  if (!looksLikeTiled(file.bytes)) file.fail(`this is not a Tiled ${kind}`, "Save it from Tiled as XML or JSON.");
  const text = file.text();
  return new TiledNode(file, kind, text.trimStart()[0] === "<" ? xmlToFields(file, text) : parseJson(file, text));
}

export function readTiledFile(file: AssetFile, kind: "map" | "tileset" | "template"): TiledNode {
  const node = parseTiledFile(file, kind);
  const actual = node.string("type", kind);
  if (actual !== kind) file.fail(`this is not a Tiled ${kind}: it holds a \`${actual}\``);
  return node;
}

function parseJson(file: AssetFile, text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    // The slower parser knows where the fault is, and forgives comments and trailing commas.
    return file.decode("JSON", () => {
      const { parse, printParseErrorCode } = library("jsonc-parser");
      const errors: import("jsonc-parser").ParseError[] = [];
      const value: unknown = parse(text, errors, { allowTrailingComma: true });
      if (errors.length === 0) return value;
      const line = text.slice(0, errors[0].offset).split("\n").length;
      throw new Error(
        `line ${line}: ${printParseErrorCode(errors[0].error)
          .replace(/\B[A-Z]/g, " $&")
          .toLowerCase()}`,
      );
    });
  }
}
