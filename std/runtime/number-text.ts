// The text of each form of number.
import { floatText } from "../floats";
import { newText, setUnit } from "./text";
import { __doubleOfWide, isSmall } from "./wide";

export function digitUnit(digit: i32): i32 {
  "use inline";
  return digit + (digit < 10 ? 0x30 : 0x57);
}

function decimal(size: u32, isNegative: boolean): string {
  let length = isNegative ? 2 : 1;
  for (let rest = size; rest >= 10; rest /= 10) length++;
  const text = newText(length);
  if (isNegative) setUnit(text, 0, 0x2d);
  do {
    const rest = size / 10;
    setUnit(text, --length, 0x30 + size - rest * 10);
    size = rest;
  } while (size != 0);
  return text;
}

export function __intText(value: i32): string {
  return decimal(abs<i32>(value), value < 0);
}

export function __unsignedText(value: u32): string {
  return decimal(value, false);
}

export function radixText(size: u64, isNegative: boolean, radix: u32): string {
  let length = isNegative ? 2 : 1;
  for (let rest = size; rest >= radix; rest = unchecked(rest / radix)) length++;
  const text = newText(length);
  if (isNegative) setUnit(text, 0, 0x2d);
  do {
    const rest = unchecked(size / radix);
    setUnit(text, --length, digitUnit((size - rest * radix) as i32));
    size = rest;
  } while (size != 0);
  return text;
}

export function __longText(value: i64): string {
  return value == (value as i32) ? __intText(value as i32) : radixText(abs<i64>(value), value < 0, 10);
}

export function __unsignedLongText(value: u64): string {
  return radixText(value, false, 10);
}

export function __wideText(wide: i64): string {
  return isSmall(wide) ? __intText((wide >> 32) as i32) : floatText(__doubleOfWide(wide), 53, 10);
}

export function __f64Text(value: f64): string {
  return value == (value as i32) ? __intText(value as i32) : floatText(value, 53, 10);
}

export function __f32Text(value: f32): string {
  return floatText(value, 24, 10);
}

/** A shortest decimal that stands for an `fx32`, of its bits. One that a few digits give exactly has all of them. */
export function __fixedText(raw: i32): string {
  const size = abs<i32>(raw) as u32;
  const fraction = (size & 4095) as i32;
  const whole = decimal(size >>> 12, raw < 0);
  if (fraction == 0) return whole;
  for (let scale = (fraction & 127) == 0 ? 100000 : 10; ; scale *= 10) {
    let digits = (fraction * scale + 2048) >> 12;
    if (2 * abs<i32>(fraction * scale - (digits << 12)) >= scale) continue;
    for (digits += scale; digits % 10 == 0;) digits /= 10;
    return `${whole}.${__intText(digits).substring(1)}`;
  }
}
