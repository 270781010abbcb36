// The sets of code units that a pattern's characters and classes stand for. They are read off the host's own RegExp, so
// that case is folded at build time, and exactly as in JavaScript.
import type { AST } from "@eslint-community/regexpp";

/** A part of a pattern that takes one character. */
export type Single = AST.Character | AST.CharacterClass | AST.CharacterSet | AST.ExpressionCharacterClass;

/** In order, each unit at which the set begins or stops. */
export type UnitSet = readonly number[];

const UNITS = 0x10000;
const ASCII = 128;

export function isSingle(node: AST.Node): node is Single {
  return /^(Character|CharacterClass|CharacterSet|ExpressionCharacterClass)$/.test(node.type);
}

export function has(set: UnitSet, unit: number): boolean {
  return set.findLastIndex((edge) => edge <= unit) % 2 === 0;
}

export function unitsOf(text: string): number[] {
  return text.split("").map((letter) => letter.charCodeAt(0));
}

export class Sets {
  private readonly flags: string;
  private readonly known = new Map<string, UnitSet>();
  private readonly everyUnit = Buffer.from(new Uint16Array(UNITS).map((_, unit) => unit).buffer).toString("utf16le");

  constructor(flags: string) {
    this.flags = `${flags.replace(/[^isu]/g, "")}g`;
  }

  /** What any of these takes. */
  of(...nodes: Single[]): UnitSet {
    // What `\1` or `\c` means depends on the text around it.
    const sourceOf = (node: Single): string =>
      node.type === "Character" ? `\\u${node.value.toString(16).padStart(4, "0")}` : node.raw;
    const source = [...new Set(nodes.map(sourceOf))].join("|") || "[]";
    let set = this.known.get(source);
    if (!set) {
      const runs = this.everyUnit.matchAll(new RegExp(`(?:${source})+`, this.flags));
      set = [...runs].flatMap(({ index, 0: run }) => [index, index + run.length]).filter((edge) => edge < UNITS);
      this.known.set(source, set);
    }
    return set;
  }
}

/** A bit for each ASCII character, and then the number of edges above those and the edges. */
export function setTable(set: UnitSet): number[] {
  const bits = new Array<number>(ASCII / 16).fill(0);
  for (let unit = 0; unit < ASCII; unit++) if (has(set, unit)) bits[unit >> 4] |= 1 << (unit & 15);
  const edges = [...(has(set, ASCII) ? [ASCII] : []), ...set.filter((edge) => edge > ASCII)];
  return [...bits, edges.length, ...edges];
}

/** The number of small letters in `set`, those letters, and their capitals. */
export function capitalsTable(set: UnitSet): number[] {
  const pairs: [number, number][] = [];
  for (let unit = 0; unit < UNITS; unit++) {
    const text = String.fromCharCode(unit).toUpperCase();
    const capital = text.charCodeAt(0);
    const isFolded = text.length === 1 && capital !== unit && (unit < ASCII || capital >= ASCII);
    if (isFolded && has(set, unit)) pairs.push([unit, capital]);
  }
  return [pairs.length, ...pairs.map(([small]) => small), ...pairs.map(([, capital]) => capital)];
}
