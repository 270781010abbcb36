// String.
import { UTF16, UTF8 } from "./encodings";
import { __get, __isInIntegerCode, __refuse, type AnyNumber } from "./intrinsics";
import { TextCursor } from "./iteration";
import { type Match, RegExp, type Replacer, substitution } from "./regexp";
import {
  __characterOf,
  copyUnits,
  lengthOf,
  matchesAt,
  newText,
  partOf,
  setUnit,
  textOfUnit,
  unitAt,
} from "./runtime/text";
import { joinTexts, position } from "./sequence";

declare function __as_upperCase(text: string): string;
declare function __as_lowerCase(text: string): string;

export function isSpace(unit: i32): boolean {
  if (unit < 0x80) return unit == 0x20 || (unit >= 9 && unit <= 13);
  return (
    unit == 0xa0 ||
    unit == 0x1680 ||
    (unit >= 0x2000 && unit <= 0x200a) ||
    unit == 0x2028 ||
    unit == 0x2029 ||
    unit == 0x202f ||
    unit == 0x205f ||
    unit == 0x3000 ||
    unit == 0xfeff
  );
}

function clamp(index: i32, length: i32): i32 {
  "use inline";
  return min<i32>(max<i32>(index, 0), length);
}

function find(text: string, search: string, start: i32): i32 {
  if (lengthOf(search) == 0) return clamp(start, lengthOf(text));
  const first = unitAt(search, 0);
  for (let at = max<i32>(start, 0), last = lengthOf(text) - lengthOf(search); at <= last; at++)
    if (unitAt(text, at) == first && matchesAt(text, at, search)) return at;
  return -1;
}

/** Moves the 26 letters from `first` on by `distance`. Gives null for a text that is not all ASCII. */
function shiftLetters(text: string, first: i32, distance: i32): string | null {
  const shifted = newText(lengthOf(text));
  for (let index = 0; index < lengthOf(text); index++) {
    const unit = unitAt(text, index);
    if (unit >= 0x80) return null;
    setUnit(shifted, index, unit >= first && unit < first + 26 ? unit + distance : unit);
  }
  return shifted;
}

/** The first `length` units of `text` over and over. */
function repeated(text: string, length: i32): string {
  if (length <= 0 || lengthOf(text) == 0) return "";
  const whole = newText(length);
  if (lengthOf(text) == 1) for (let at = 0; at < length; at++) setUnit(whole, at, unitAt(text, 0));
  else for (let at = 0; at < length;) at = copyUnits(whole, at, text, 0, min<i32>(lengthOf(text), length - at));
  return whole;
}

/** Punctuation, then digits, then letters. */
function rank(unit: i32): i32 {
  const small = unit | 0x20;
  if (small >= 0x61 && small <= 0x7a) return 0x200 + small;
  return unit >= 0x30 && unit <= 0x39 ? 0x100 + unit : unit < 0x80 ? unit : 0x300 + unit;
}

function replaceText(text: string, search: string, replacement: string | Replacer, isAll: boolean): string {
  const parts: string[] = [];
  let done = 0;
  for (let at = find(text, search, 0); at >= 0;) {
    parts.push(
      partOf(text, done, at),
      typeof replacement == "function"
        ? `${replacement(search, at, text)}`
        : substitution(`${replacement}`, text, at, [search]),
    );
    done = at + lengthOf(search);
    const next = max<i32>(done, at + 1);
    at = isAll && next <= lengthOf(text) ? find(text, search, next) : -1;
  }
  parts.push(partOf(text, done, lengthOf(text)));
  return joinTexts(parts, "");
}

export class String {
  static readonly UTF8 = UTF8;
  static readonly UTF16 = UTF16;

  static __call(value: unknown): string {
    return `${value}`;
  }

  static fromCharCode(...units: AnyNumber[]): string {
    return String.fromCharCodes(units);
  }

  static fromCharCode$1(unit: AnyNumber): string {
    return textOfUnit(unit & 0xffff);
  }

  static fromCharCodes(units: readonly AnyNumber[]): string {
    const text = newText(units.length);
    for (let index = 0; index < units.length; index++) setUnit(text, index, __get(units, index) | 0);
    return text;
  }

  static fromCodePoint(...codes: AnyNumber[]): string {
    let text = "";
    for (const code of codes)
      text +=
        code < 0x10000 ? textOfUnit(code) : textOfUnit(0xd7c0 + (code >> 10)) + textOfUnit(0xdc00 + (code & 0x3ff));
    return text;
  }

  static raw({ raw }: { raw: string[] }, ...values: unknown[]): string {
    return raw.reduce((text, part, index) => `${text}${values[index - 1]}${part}`);
  }

  get length(): i32 {
    "use inline";
    return lengthOf(this as never);
  }

  [Symbol.iterator](this: string): TextCursor {
    return new TextCursor(this);
  }

  at(this: string, index: i32): string | undefined {
    return __characterOf(this, index < 0 ? index + lengthOf(this) : index);
  }

  charAt(this: string, index: i32 = 0): string {
    return (index as u32) < (lengthOf(this) as u32) ? textOfUnit(unitAt(this, index)) : "";
  }

  charCodeAt(this: string, index: i32 = 0): unknown {
    "use inline";
    return (index as u32) < (lengthOf(this) as u32) ? (unitAt(this, index) as i32) : __isInIntegerCode() ? -1 : NaN;
  }

  codePointAt(this: string, index: i32 = 0): unknown {
    if ((index as u32) >= (lengthOf(this) as u32)) return __isInIntegerCode() ? -1 : undefined;
    const [unit, next] = [unitAt(this, index) as i32, index + 1 < lengthOf(this) ? unitAt(this, index + 1) : 0];
    return unit >> 10 == 0x36 && next >> 10 == 0x37 ? 0x10000 + ((unit & 0x3ff) << 10) + (next & 0x3ff) : unit;
  }

  concat(this: string, ...others: unknown[]): string {
    return this + others.map((other) => `${other}`).join("");
  }

  indexOf(this: string, search: unknown, start: i32 = 0): i32 {
    return min<i32>(max<i32>(find(this, `${search}`, start), -1), 33554432);
  }

  lastIndexOf(this: string, search: string, start: i32 = 999999999): i32 {
    for (let at = min<i32>(max<i32>(start, 0), lengthOf(this) - lengthOf(search)); at >= 0; at--)
      if (matchesAt(this, at, search)) return at;
    return -1;
  }

  includes(this: string, search: unknown, start: i32 = 0): boolean {
    return find(this, `${search}`, start) >= 0;
  }

  startsWith(this: string, search: string, start: i32 = 0): boolean {
    return matchesAt(this, clamp(start, lengthOf(this)), search);
  }

  endsWith(this: string, search: string, end: i32 = 999999999): boolean {
    return matchesAt(this, clamp(end, lengthOf(this)) - lengthOf(search), search);
  }

  /** Letters are in the order of the alphabet whatever their case, and then a small one comes before its capital. */
  localeCompare(this: string, other: string): i32 {
    let byCase = 0;
    for (let index = 0; index < lengthOf(this) && index < lengthOf(other); index++) {
      const [a, b] = [unitAt(this, index), unitAt(other, index)];
      if (rank(a) != rank(b)) return rank(a) < rank(b) ? -1 : 1;
      byCase ||= Math.sign(b - a);
    }
    return Math.sign(lengthOf(this) - lengthOf(other)) || byCase;
  }

  slice(this: string, start: i32 = 0, end: i32 = 999999999): string {
    return partOf(this, position(start, lengthOf(this)), position(end, lengthOf(this)));
  }

  substring(this: string, start: i32 = 0, end: i32 = 999999999): string {
    return partOf(this, clamp(min<i32>(start, end), lengthOf(this)), clamp(max<i32>(start, end), lengthOf(this)));
  }

  substr(this: string, start: i32 = 0, length: i32 = 999999999): string {
    const from = position(start, lengthOf(this));
    return partOf(this, from, from + clamp(length, lengthOf(this) - from));
  }

  trimStart(this: string): string {
    let from = 0;
    while (from < lengthOf(this) && isSpace(unitAt(this, from))) from++;
    return partOf(this, from, lengthOf(this));
  }

  trimEnd(this: string): string {
    let to = lengthOf(this);
    while (to > 0 && isSpace(unitAt(this, to - 1))) to--;
    return partOf(this, 0, to);
  }

  trim(this: string): string {
    return this.trimStart().trimEnd();
  }

  padStart(this: string, length: i32, padding: string = " "): string {
    return repeated(`${padding}`, length - lengthOf(this)) + this;
  }

  padEnd(this: string, length: i32, padding: string = " "): string {
    return this + repeated(`${padding}`, length - lengthOf(this));
  }

  repeat(this: string, count: i32): string {
    if (count < 0 || count > 0x400000) throw new RangeError(`Invalid count value: ${count}`);
    return repeated(this, count * lengthOf(this));
  }

  toUpperCase(this: string): string {
    return shiftLetters(this, 0x61, -0x20) ?? __as_upperCase(this);
  }

  toLowerCase(this: string): string {
    return shiftLetters(this, 0x41, 0x20) ?? __as_lowerCase(this);
  }

  toLocaleUpperCase(this: string): string {
    return this.toUpperCase();
  }

  toLocaleLowerCase(this: string): string {
    return this.toLowerCase();
  }

  toString(this: string): string {
    return this;
  }

  split(this: string, separator?: string | RegExp, limit: i32 = -1): unknown[] {
    if (separator instanceof RegExp) return separator.__split(this, limit);
    const parts: string[] = [];
    if (separator === "")
      for (let at = 0; at < lengthOf(this) && at != limit; at++) parts.push(textOfUnit(unitAt(this, at)));
    else {
      for (let from = 0, at = 0; at >= 0 && parts.length != limit; from = at + lengthOf(separator ?? "")) {
        at = separator === undefined ? -1 : find(this, separator, from);
        parts.push(partOf(this, from, at < 0 ? lengthOf(this) : at));
      }
    }
    return parts;
  }

  replace(this: string, search: string | RegExp, replacement: string | Replacer): string {
    return search instanceof RegExp
      ? search.__replace(this, replacement)
      : replaceText(this, `${search}`, replacement, false);
  }

  replaceAll(this: string, search: string | RegExp, replacement: string | Replacer): string {
    if (!(search instanceof RegExp)) return replaceText(this, `${search}`, replacement, true);
    if (!search.global) throw new TypeError("replaceAll must be called with a global RegExp");
    return search.__replace(this, replacement);
  }

  match(this: string, pattern: RegExp): unknown {
    return literal(pattern).__match(this);
  }

  matchAll(this: string, pattern: RegExp): Match[] {
    return literal(pattern).__matchAll(this);
  }

  search(this: string, pattern: RegExp): i32 {
    return literal(pattern).__search(this);
  }
}

function literal(pattern: unknown): RegExp {
  "use inline";
  return pattern instanceof RegExp
    ? pattern
    : __refuse(
        "a regular expression is compiled at build time, so it cannot be made of text",
        "Write it as a literal, such as /a+/g.",
      );
}
