// Strings, which hold UTF-16 code units.

/** Is given the match, each group, the position, the whole text and any named groups. */
// oxlint-disable-next-line typescript/no-explicit-any -- Which argument is which depends on the pattern.
type MatchReplacer = (match: string, ...others: any[]) => string;

interface String {
  readonly length: i32;
  readonly [index: number]: string;
  [Symbol.iterator](): IterableIterator<string>;
  at(index: i32): string | undefined;
  charAt(index: i32): string;
  /** The code unit at `index`. Past the end it is NaN, or -1 under `integer`. */
  charCodeAt(index: i32): i32;
  /** The code point at `index`. Past the end it is `undefined`, or -1 under `integer`. */
  codePointAt(index: i32): i32;
  concat(...others: string[]): string;
  includes(search: string, start?: i32): boolean;
  startsWith(search: string, start?: i32): boolean;
  endsWith(search: string, end?: i32): boolean;
  indexOf(search: string, start?: i32): i32;
  lastIndexOf(search: string, start?: i32): i32;
  /** Compares code units, ignoring the case of ASCII letters unless nothing else differs. */
  localeCompare(other: string): i32;
  slice(start?: i32, end?: i32): string;
  substring(start: i32, end?: i32): string;
  substr(start: i32, length?: i32): string;
  split(separator?: string | RegExp, limit?: i32): string[];
  trim(): string;
  trimStart(): string;
  trimEnd(): string;
  padStart(length: i32, padding?: string): string;
  padEnd(length: i32, padding?: string): string;
  repeat(count: i32): string;
  replace(search: string | RegExp, replacement: string | MatchReplacer): string;
  replaceAll(search: string | RegExp, replacement: string | MatchReplacer): string;
  match(pattern: RegExp): RegExpMatchArray | null;
  /** Finds all the matches at once. */
  matchAll(pattern: RegExp): ListedItems<RegExpExecArray>;
  search(pattern: RegExp): i32;
  toLowerCase(): string;
  toUpperCase(): string;
  toLocaleLowerCase(): string;
  toLocaleUpperCase(): string;
  toString(): string;
  valueOf(): string;
}

interface StringConstructor {
  (value: unknown): string;
  fromCharCode(...units: i32[]): string;
  fromCharCodes(units: i32[]): string;
  fromCodePoint(...codes: i32[]): string;
  raw(template: { raw: readonly string[] }, ...values: unknown[]): string;
  readonly UTF8: {
    byteLength(text: string, nullTerminated?: boolean): i32;
    encode(text: string, nullTerminated?: boolean): ArrayBuffer;
    decode(bytes: ArrayBuffer, nullTerminated?: boolean): string;
    decodeUnsafe(address: usize, byteLength: usize, nullTerminated?: boolean): string;
  };
  readonly UTF16: {
    byteLength(text: string): i32;
    encode(text: string): ArrayBuffer;
    decode(bytes: ArrayBuffer): string;
    decodeUnsafe(address: usize, byteLength: usize): string;
  };
}

declare const String: StringConstructor;

interface TemplateStringsArray extends ReadonlyArray<string> {
  readonly raw: readonly string[];
}

declare function encodeURI(text: string): string;
declare function encodeURIComponent(text: string | i32 | boolean): string;
declare function decodeURI(text: string): string;
declare function decodeURIComponent(text: string): string;

declare class TextEncoder {
  readonly encoding: string;
  encode(text?: string): Uint8Array;
}

declare class TextDecoder {
  constructor(label?: "utf-8" | "utf8");
  readonly encoding: string;
  decode(bytes?: Uint8Array | ArrayBuffer): string;
}
