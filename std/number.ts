// Number, and numbers from text.
import { exponentialText, fixedText, floatText, precisionText } from "./floats";
import { __formOf, type AnyNumber } from "./intrinsics";
import { radixText } from "./runtime/number-text";
import { lengthOf, matchesAt, unitAt } from "./runtime/text";

declare function __as_parseFloat(text: string): f64;

export class Number {
  static readonly MAX_VALUE = 1.7976931348623157e308;
  static readonly EPSILON = 2.220446049250313e-16;
  static readonly MIN_VALUE = Number.EPSILON * 2.2250738585072014e-308;
  static readonly MAX_SAFE_INTEGER = 9007199254740991.0;
  static readonly MIN_SAFE_INTEGER = -9007199254740991.0;
  static readonly POSITIVE_INFINITY = Infinity;
  static readonly NEGATIVE_INFINITY = -Infinity;
  static readonly NaN = NaN;
  static readonly parseInt = parseInt;
  static readonly parseFloat = parseFloat;

  static __call(value: unknown): unknown {
    return value === undefined ? NaN : +(value as AnyNumber);
  }

  static isNaN(value: unknown): boolean {
    return typeof value == "number" && value !== value;
  }

  static isFinite(value: unknown): boolean {
    return typeof value == "number" && value > -Infinity && value < Infinity;
  }

  static isInteger(value: unknown): boolean {
    return typeof value == "number" && Number.isFinite(value) && Math.floor(value) == value;
  }

  static isSafeInteger(value: unknown): boolean {
    return Number.isInteger(value) && Math.abs(value as AnyNumber) <= Number.MAX_SAFE_INTEGER;
  }

  toString(this: AnyNumber, radix: i32 = 10): string {
    if (radix < 2 || radix > 36) throw new RangeError("toString() radix must be between 2 and 36");
    const form = __formOf(this);
    if (radix == 10) return `${this}`;
    if (form == "unsigned long") return radixText(this, false, radix);
    const isSafe =
      form == "int" ||
      form == "unsigned int" ||
      form == "long" ||
      (Math.abs(this) < 9007199254740992.0 && Math.floor(this) == this);
    return isSafe ? radixText(abs<i64>(this), this < 0, radix) : floatText(this, form == "f32" ? 24 : 53, radix);
  }

  toString$0(this: AnyNumber): string {
    return `${this}`;
  }

  /** As in the United States, with at most three places. */
  toLocaleString(this: AnyNumber): string {
    const [whole, fraction = ""] = this.toFixed(3).split(".");
    let text = whole;
    for (let at = whole.length - 3; at > (this < 0 ? 1 : 0) && Number.isFinite(this); at -= 3)
      text = `${text.slice(0, at)},${text.slice(at)}`;
    let end = fraction.length;
    while (end > 0 && fraction[end - 1] == "0") end--;
    return end > 0 ? `${text}.${fraction.slice(0, end)}` : text;
  }

  toFixed(this: AnyNumber, places: i32 = 0): string {
    if (places < 0 || places > 100) throw new RangeError("toFixed() digits argument must be between 0 and 100");
    const form = __formOf(this);
    if (form == "fixed") return places <= 9 ? fixedPlaces(changetype<i32>(this), places) : fixedText(this, places);
    if (form == "f32" || form == "f64" || form == "wide") return fixedText(this, places);
    return places == 0 ? `${this}` : `${this}.${"0".repeat(places)}`;
  }

  toPrecision(this: AnyNumber, digits?: i32): string {
    if (digits === undefined) return `${this}`;
    if (digits < 1 || digits > 100) throw new RangeError("toPrecision() argument must be between 1 and 100");
    return precisionText(this, digits);
  }

  toExponential(this: AnyNumber, places?: i32): string {
    if (places !== undefined && (places < 0 || places > 100))
      throw new RangeError("toExponential() argument must be between 0 and 100");
    return exponentialText(this, places ?? -1);
  }
}

/** `toFixed` of the bits of an `fx32`, without floats. */
function fixedPlaces(raw: i32, places: i32): string {
  const scale = (10 as i64) ** places;
  const digits = `${(abs<i64>(raw) * scale + 2048) >> 12}`.padStart(places + 1, "0");
  const point = digits.length - places;
  return `${raw < 0 ? "-" : ""}${digits.slice(0, point)}${places > 0 ? "." : ""}${digits.slice(point)}`;
}

export function isNaN(value: unknown): boolean {
  return Number.isNaN(Number.__call(value));
}

export function isFinite(value: unknown): boolean {
  return Number.isFinite(Number.__call(value));
}

function digitAt(text: string, index: i32): i32 {
  const unit = index < lengthOf(text) ? unitAt(text, index) : 0;
  if (unit >= 0x30 && unit <= 0x39) return unit - 0x30;
  return (unit | 0x20) >= 0x61 && (unit | 0x20) <= 0x7a ? (unit | 0x20) - 0x57 : 99;
}

function digitsEnd(text: string, from: i32, radix: i32): i32 {
  while (digitAt(text, from) < radix) from++;
  return from;
}

function valueOfDigits(text: string, from: i32, to: i32, radix: i32): f64 {
  let exact: u64 = 0;
  for (; from < to && exact >> 58 == 0; from++) exact = exact * radix + digitAt(text, from);
  let value = exact as f64;
  for (; from < to; from++) value = value * radix + digitAt(text, from);
  return value;
}

function afterSign(text: string, at: i32): i32 {
  return matchesAt(text, at, "-") || matchesAt(text, at, "+") ? at + 1 : at;
}

function wholeOfText(given: string, wanted: i32): f64 {
  const text = given.trimStart();
  let from = afterSign(text, 0);
  const isHex = (wanted == 0 || wanted == 16) && (matchesAt(text, from, "0x") || matchesAt(text, from, "0X"));
  const radix = isHex ? 16 : wanted || 10;
  if (isHex) from += 2;
  const to = digitsEnd(text, from, radix);
  if (to == from || radix < 2 || radix > 36) return NaN;
  return (matchesAt(text, 0, "-") ? -1 : 1) * valueOfDigits(text, from, to, radix);
}

export function parseInt(text: unknown, radix: i32 = 0): unknown {
  return Math.trunc(wholeOfText(`${text}`, radix));
}

/** Where the decimal number at the start of `text` ends, or 0. */
function decimalEnd(text: string): i32 {
  const start = afterSign(text, 0);
  if (matchesAt(text, start, "Infinity")) return start + 8;
  const point = digitsEnd(text, start, 10);
  const end = matchesAt(text, point, ".") ? digitsEnd(text, point + 1, 10) : point;
  if (point == start && end <= point + 1) return 0;
  const exponent = afterSign(text, end + 1);
  return digitAt(text, end) == 14 && digitAt(text, exponent) < 10 ? digitsEnd(text, exponent, 10) : end;
}

export function parseFloat(given: unknown): f64 {
  const text = `${given}`.trimStart();
  const end = decimalEnd(text);
  return end == 0 ? NaN : __as_parseFloat(text.slice(0, end));
}

/** `Number(text)`, which unlike parseFloat takes the whole text or nothing. */
export function numberOfText(given: string): f64 {
  const text = given.trim();
  const length = lengthOf(text);
  const letter = length > 2 && digitAt(text, 0) == 0 ? digitAt(text, 1) : 0;
  const radix = letter == 11 ? 2 : letter == 24 ? 8 : letter == 33 ? 16 : 10;
  const from = radix == 10 ? 0 : 2;
  if (digitsEnd(text, from, radix) == length && (radix != 10 || length < 18))
    return valueOfDigits(text, from, length, radix);
  return decimalEnd(text) == length ? __as_parseFloat(text) : NaN;
}
