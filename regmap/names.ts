// Every name in generated TypeScript passes through here, so that no text from an input file can become code.

const KEYWORDS =
  `abstract any arguments as async await boolean break case catch class const constructor continue debugger
declare default delete do else enum eval export extends false finally for from function get if implements import in
Infinity instanceof interface is keyof let module namespace NaN never new null number object of override package private
protected prototype public readonly return set static string super switch symbol this throw true try type typeof
undefined unknown var void while with yield bigint`.split(/\s+/);

/** What generated modules import, and the built-in names that they and the members written for them rely on. */
export const MODULE_NAMES = `Safe Unsafe NoAccess VolAddress VolBlock VolSeries RegisterArray RegisterMap offset repeat
newtype8 newtype16 newtype32 bit bits signedBits wrappingBits readOnly writeOnly bool i8 i16 i32 i64 u8 u16 u32 u64
usize changetype instantiate unreachable Object`.split(/\s+/);

export const NEWTYPE_MEMBERS = ["bits", "and", "or", "xor", "not", "has", "equals", "fields"];

/** Hands out identifiers that differ from one another, from keywords and from `reserved`. */
export class Scope {
  private readonly taken: Set<string>;
  private readonly suffixes = new Map<string, number>();

  constructor(reserved: readonly string[] = []) {
    this.taken = new Set([...KEYWORDS, ...reserved]);
  }

  /** `derived` gives another name that comes with the identifier and must be free too. */
  claim(wanted: string, derived: (name: string) => string = (name) => name): string {
    const base = wanted.replace(/\W/g, "_").replace(/^(?=\d|$)|^_+/, "_");
    let name = base;
    while (this.taken.has(name) || this.taken.has(derived(name))) {
      const suffix = (this.suffixes.get(base) ?? 0) + 1;
      this.suffixes.set(base, suffix);
      name = `${base.replace(/^_$/, "")}_${suffix === 1 ? "" : suffix}`;
    }
    this.taken.add(name).add(derived(name));
    return name;
  }
}

/** `TX_FIFO_EMPTY` as `txFifoEmpty`. A name with lower-case letters and no underscore stays. */
export function camelCase(name: string): string {
  if (/[a-z]/.test(name) && !name.includes("_")) return name;
  return name.toLowerCase().replace(/(?<=[a-z\d])_+([a-z])/g, (_, letter: string) => letter.toUpperCase());
}

/** `text` on one line, without control characters. */
export function oneLine(text: string): string {
  return text.replace(/[\s\p{Cc}\p{Cf}\p{Cs}\uFFFE\uFFFF]+/gu, " ").trim();
}

/** A doc comment, wrapped to 120 columns, as lines that start with `indent`. None if there is no text. */
export function docComment(text: string, indent = ""): string[] {
  const safe = oneLine(text).replaceAll("*/", "*\\/").replaceAll("@", "\\@");
  if (safe === "") return [];
  if (indent.length + safe.length <= 113) return [`${indent}/** ${safe} */`];
  const lines = safe.match(new RegExp(`\\S.{0,${115 - indent.length}}(?= |$)|\\S+`, "g")) ?? [];
  return [`${indent}/**`, ...lines.map((line) => `${indent} * ${line}`), `${indent} */`];
}
