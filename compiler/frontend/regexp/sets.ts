// The sets of code units that a pattern's characters and classes stand for. They are read off the host's own RegExp, so
// that case is folded at build time, and exactly as in JavaScript.
import type { AST } from "@eslint-community/regexpp";

/** A part of a pattern that takes one character. */
export type Single = AST.Character | AST.CharacterClass | AST.CharacterSet | AST.ExpressionCharacterClass;

/** In order, each unit at which the set begins or stops; with the flag `u`, each code point. */
export type UnitSet = readonly number[];

const UNITS = 0x10000;
const ASCII = 128;
const FIRST_SURROGATE = 0xd800;
/** The first kind of surrogate is kept from the second, with which it would make a pair. Then comes each plane. */
const STARTS = [0, 0xdc00, ...Array.from({ length: 17 }, (_, plane) => UNITS * (plane + 1))];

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
  /** Every character, in texts that start at each of `STARTS`. */
  private readonly texts: string[] = [];

  constructor(flags: string) {
    this.flags = `${flags.replace(/[^isu]/g, "")}g`;
  }

  /** What any of these takes. */
  of(...nodes: Single[]): UnitSet {
    const isUnicode = this.flags.includes("u");
    // What `\1` or `\c` means depends on the text around it.
    const sourceOf = (node: Single): string => {
      if (node.type !== "Character") return node.raw;
      return isUnicode ? `\\u{${node.value.toString(16)}}` : `\\u${node.value.toString(16).padStart(4, "0")}`;
    };
    const source = [...new Set(nodes.map(sourceOf))].join("|") || "[]";
    let set = this.known.get(source);
    if (!set) {
      const isWide = isUnicode && nodes.some((node) => node.type !== "Character" || node.value >= UNITS);
      const runs = new RegExp(`(?:${source})+`, this.flags);
      const edges = STARTS.slice(0, isWide ? -1 : 2).flatMap((start, part) =>
        [...this.text(part).matchAll(runs)]
          .flatMap(({ index, 0: run }) => [index, index + run.length])
          .map((at) => start + (start < UNITS ? at : at / 2)),
      );
      // A run that goes on in the next text has its end there for a start.
      set = edges.filter((edge, at) => edge !== edges[at - 1] && edge !== edges[at + 1] && (isUnicode || edge < UNITS));
      this.known.set(source, set);
    }
    return set;
  }

  /** Whether a surrogate pair, or half of one, can matter to it. */
  isWide(node: Single): boolean {
    if (!this.flags.includes("u")) return false;
    const set = this.of(node);
    return has(set, FIRST_SURROGATE) || set.some((edge) => edge > FIRST_SURROGATE);
  }

  private text(part: number): string {
    const [start, end] = STARTS.slice(part);
    return (this.texts[part] ??= Array.from({ length: end - start }, (_, at) => String.fromCodePoint(start + at)).join(
      "",
    ));
  }
}

/** A bit for each ASCII character, and then the number of edges above those and the edges. */
export function setTable(set: UnitSet): number[] {
  const bits = new Array<number>(ASCII / 16).fill(0);
  for (let unit = 0; unit < ASCII; unit++) if (has(set, unit)) bits[unit >> 4] |= 1 << (unit & 15);
  const edges = [...(has(set, ASCII) ? [ASCII] : []), ...set.filter((edge) => edge > ASCII && edge < UNITS)];
  return [...bits, edges.length, ...edges];
}

/** The number of edges from U+10000 up, and the high and low half of each. */
export function pairsTable(set: UnitSet): number[] {
  const edges = [...(has(set, UNITS) ? [UNITS] : []), ...set.filter((edge) => edge > UNITS)];
  return [edges.length, ...edges.flatMap((edge) => [edge >> 16, edge & 0xffff])];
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
