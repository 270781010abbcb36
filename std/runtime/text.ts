// Strings as memory: UTF-16 code units after a header that holds their size in bytes.
import { __alias, __allocate, __place, __within, Alias, ClassId } from "../intrinsics";

const ASCII = 128;
/** A header and one unit, rounded up to a power of two. */
const SINGLE_SIZE = 16;

export function lengthOf(text: string): i32 {
  "use inline";
  return __within(load<i32>(__alias(changetype<usize>(text) - 4, Alias.Header)) >>> 1, 0, 33554432);
}

/** The index must be in range. */
export function unitAt(text: string, index: i32): u16 {
  "use inline";
  return load<u16>(__alias(changetype<usize>(text) + (index << 1), Alias.Characters));
}

/** Only for a string that is being made. */
export function setUnit(text: string, index: i32, unit: i32): void {
  "use inline";
  store<u16>(__alias(changetype<usize>(text) + (index << 1), Alias.Characters), unit);
}

export function newText(length: i32): string {
  "use inline";
  return changetype<string>(__allocate(length << 1, ClassId.Text));
}

/** Gives the position after what it has copied. */
export function copyUnits(target: string, at: i32, source: string, start: i32, count: i32): i32 {
  if (count > 8)
    memory.copy(changetype<usize>(target) + (at << 1), changetype<usize>(source) + (start << 1), count << 1);
  else for (let index = 0; index < count; index++) setUnit(target, at + index, unitAt(source, start + index));
  return at + count;
}

export function append(target: string, at: i32, source: string): i32 {
  "use inline";
  return copyUnits(target, at, source, 0, lengthOf(source));
}

/** The strings of one ASCII character, side by side with their headers. They are made at build time, and stay in ROM. */
const singles = makeSingles();

function makeSingles(): usize {
  const block = __allocate(ASCII * SINGLE_SIZE, ClassId.Plain);
  for (let unit = 0; unit < ASCII; unit++) {
    store<u32>(block + unit * SINGLE_SIZE, ClassId.Text);
    store<u32>(block + unit * SINGLE_SIZE, 2, 4);
    store<u16>(block + unit * SINGLE_SIZE, unit, 8);
  }
  __place(block, 0);
  return block + 8;
}

export function textOfUnit(unit: u16): string {
  if (unit < ASCII) return changetype<string>(singles + unit * SINGLE_SIZE);
  const text = newText(1);
  setUnit(text, 0, unit);
  return text;
}

/** The range must be within the text. */
export function partOf(text: string, start: i32, end: i32): string {
  if (end <= start) return "";
  if (end - start == lengthOf(text)) return text;
  const part = newText(end - start);
  copyUnits(part, 0, text, start, end - start);
  return part;
}

export function matchesAt(text: string, at: i32, search: string): boolean {
  const length = lengthOf(search);
  if (at < 0 || at + length > lengthOf(text)) return false;
  for (let index = 0; index < length; index++) if (unitAt(text, at + index) != unitAt(search, index)) return false;
  return true;
}

export function hashOfText(text: string): i32 {
  let hash = 0;
  for (let index = lengthOf(text) - 1; index >= 0; index--) hash = hash * 31 + unitAt(text, index);
  return hash;
}

export function __sameText(a: string, b: string): boolean {
  "use inline";
  return changetype<usize>(a) == changetype<usize>(b) || (lengthOf(a) == lengthOf(b) && matchesAt(a, 0, b));
}

/** For two strings that were both worked out. No two of `singles` are the same, which saves reading them from ROM. */
export function __sameComputedText(a: string, b: string): boolean {
  "use inline";
  return (placeInSingles(a) | placeInSingles(b)) < ASCII * SINGLE_SIZE
    ? changetype<usize>(a) == changetype<usize>(b)
    : __sameText(a, b);
}

/** `text === "x"`. */
export function __isCharacter(text: string, unit: i32): boolean {
  "use inline";
  const place = placeInSingles(text);
  return place < ASCII * SINGLE_SIZE ? place == unit * SINGLE_SIZE : lengthOf(text) == 1 && unitAt(text, 0) == unit;
}

/** The compiler knows this by its name. */
function placeInSingles(text: string): u32 {
  "use inline";
  return (changetype<usize>(text) - singles) as u32;
}

/** Negative if `a` comes first. */
export function __compareText(a: string, b: string): i32 {
  const length = min<i32>(lengthOf(a), lengthOf(b));
  for (let index = 0; index < length; index++) {
    const difference = unitAt(a, index) - unitAt(b, index);
    if (difference != 0) return difference;
  }
  return lengthOf(a) - lengthOf(b);
}

export function __join2(a: string, b: string): string {
  if (lengthOf(a) == 0) return b;
  const text = newText(lengthOf(a) + lengthOf(b));
  append(text, append(text, 0, a), b);
  return text;
}

export function __join3(a: string, b: string, c: string): string {
  const text = newText(lengthOf(a) + lengthOf(b) + lengthOf(c));
  append(text, append(text, append(text, 0, a), b), c);
  return text;
}

export function __join4(a: string, b: string, c: string, d: string): string {
  const text = newText(lengthOf(a) + lengthOf(b) + lengthOf(c) + lengthOf(d));
  append(text, append(text, append(text, append(text, 0, a), b), c), d);
  return text;
}

/** The number of a key such as "12", or -1. */
export function __indexOfKey(key: string): i32 {
  const length = lengthOf(key);
  if (length == 0 || length > 10 || (length > 1 && unitAt(key, 0) == 0x30)) return -1;
  let value = 0;
  for (let index = 0; index < length; index++) {
    const digit = unitAt(key, index) - 0x30;
    if (digit < 0 || digit > 9 || value > 214748364) return -1;
    value = value * 10 + digit;
  }
  return value < 0 ? -1 : value;
}

/** `text[key]`. */
export function __characterOf(text: string, key: unknown): string | undefined {
  const index = typeof key == "number" ? ((key | 0) == key ? key | 0 : -1) : __indexOfKey(`${key}`);
  return (index as u32) < (lengthOf(text) as u32) ? textOfUnit(unitAt(text, index)) : undefined;
}

/** Under `integer`, where the result is not tested at once. */
export function __characterOrEmpty(text: string, key: unknown): string {
  return __characterOf(text, key) ?? "";
}
