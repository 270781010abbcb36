// Floats as text. The digits come from exact arithmetic on long integers, so they are the ones that JavaScript gives,
// and no table is needed.
import { __event } from "./intrinsics";
import { digitUnit, radixText } from "./runtime/number-text";
import { textOfUnit } from "./runtime/text";

/** A long integer: 16 bits in each element, lowest first. */
type Long = StaticArray<u16>;

function long(length: i32, value: u64, shift: i32): Long {
  "use types";
  const result = new StaticArray<u16>(length);
  for (let i = shift >> 4; value != 0; i++, value >>= 16) result[i] = value;
  multiply(result, 1 << (shift & 15));
  return result;
}

function multiply(self: Long, factor: i32): void {
  "use types";
  for (let i = 0, carry: u32 = 0; i < self.length; i++, carry >>= 16) {
    carry += unchecked(self[i]) * factor;
    unchecked((self[i] = carry));
  }
}

/** The sign of `a + factor * b - c`. */
function compare(a: Long, factor: i32, b: Long, c: Long): i32 {
  "use types";
  let [carry, any] = [0, 0];
  for (let i = 0; i < a.length; i++, carry >>= 16) {
    carry += unchecked(a[i] + factor * b[i] - c[i]);
    any |= carry & 0xffff;
  }
  return carry != 0 ? carry : any;
}

/** A positive float as `rest / unit * base ** point`, with the distances to halfway to the floats beside it. */
class Expansion {
  private readonly rest: Long;
  private readonly unit: Long;
  private readonly above: Long;
  private readonly below: Long;
  point = 0;
  /** 1 if a number exactly halfway to the next float is read as this one. */
  private readonly inclusive: i32;

  /** A `precision` of 24 takes the value for an `f32`. */
  constructor(
    value: f64,
    precision: i32,
    private readonly base: i32,
  ) {
    "use types";
    const isSingle = precision == 24;
    const bits: u64 = isSingle ? reinterpret<u32>(value as f32) : reinterpret<u64>(value);
    const hidden = (1 as u64) << (precision - 1);
    const stored = (bits >> (precision - 1)) as i32;
    const fraction = bits & (hidden - 1);
    const digits = stored > 0 ? fraction | hidden : fraction;
    const exponent = max<i32>(stored, 1) - (isSingle ? 126 : 1022) - precision;
    const length = ((abs<i32>(exponent) + precision) >> 4) + 3;
    const up = max<i32>(exponent, 0);
    this.rest = long(length, digits, up + 2);
    this.unit = long(length, 1, max<i32>(-exponent, 0) + 2);
    this.above = long(length, 1, up + 1);
    this.below = long(length, 1, fraction == 0 && stored > 1 ? up : up + 1);
    this.inclusive = 1 - ((digits as i32) & 1);
    for (; this.reachesAbove(); this.point++) multiply(this.unit, base);
  }

  private next(): i32 {
    "use types";
    const { rest, unit } = this;
    multiply(rest, this.base);
    multiply(this.above, this.base);
    multiply(this.below, this.base);
    let quotient = 0;
    for (; compare(rest, 0, rest, unit) >= 0; quotient++) {
      for (let i = 0, carry = 0; i < rest.length; i++, carry >>= 16) {
        carry += unchecked(rest[i] - unit[i]);
        unchecked((rest[i] = carry));
      }
    }
    return quotient;
  }

  private reachesAbove(): boolean {
    return compare(this.rest, 1, this.above, this.unit) + this.inclusive > 0;
  }

  /** The sign of what is left, less half a digit. */
  private pastHalf(): i32 {
    return compare(this.rest, 1, this.rest, this.unit);
  }

  /** The fewest digits that are read back as this float. */
  shortest(): string {
    "use types";
    for (let text = ""; ;) {
      let digit = this.next();
      const [low, high] = [compare(this.rest, 0, this.rest, this.below) < this.inclusive, this.reachesAbove()];
      if (high && (!low || this.pastHalf() + (digit & 1) > 0)) digit++;
      if (digit > 0 || text) text += textOfUnit(digitUnit(digit));
      else this.point--;
      if (low || high) return text;
    }
  }

  /** `count` decimal digits, rounded half up. A carry out of them adds one more, and moves the point. */
  rounded(count: i32, skipsZeros: boolean): string {
    "use types";
    const digits = new StaticArray<u8>(count + 1);
    for (let at = 1; at <= count;) {
      digits[at] = this.next();
      if (skipsZeros && digits[1] == 0) this.point--;
      else at++;
    }
    for (let at = count, carries = this.pastHalf() >= 0; carries; at--) {
      carries = digits[at] == 9;
      digits[at] = carries ? 0 : digits[at] + 1;
    }
    this.point += digits[0];
    let text = "";
    for (let at = 1 - digits[0]; at <= count; at++) text += textOfUnit(0x30 + digits[at]);
    return text;
  }
}

function scientific(digits: string, point: i32): string {
  return `${digits.charAt(0)}${digits.length > 1 ? "." : ""}${digits.substring(1)}e${point > 0 ? "+" : ""}${point - 1}`;
}

function positional(digits: string, point: i32): string {
  if (point <= 0) return `0.${"".padEnd(-point, "0")}${digits}`;
  return point < digits.length ? `${digits.substring(0, point)}.${digits.substring(point)}` : digits.padEnd(point, "0");
}

/** `precision` is 53, or 24 for the digits that tell one `f32` from the next. */
export function floatText(value: f64, precision: i32, base: i32): string {
  __event();
  if (value != value) return "NaN";
  return withSign(value, sizeText(abs<f64>(value), precision, base));
}

/** Not by recursion, for which the stack would be given IWRAM. */
function withSign(value: f64, text: string): string {
  return value < 0 ? `-${text}` : text;
}

function sizeText(value: f64, precision: i32, base: i32): string {
  if (value == Infinity) return "Infinity";
  if (value < 1 << 24 && (value as i32) == value) return radixText(value as i32, false, base);
  const expansion = new Expansion(value, precision, base);
  const digits = expansion.shortest();
  const { point } = expansion;
  return base == 10 && (point > 21 || point < -5) ? scientific(digits, point) : positional(digits, point);
}

export function fixedText(value: f64, places: i32): string {
  if (!(abs<f64>(value) < 1e21)) return floatText(value, 53, 10);
  const expansion = new Expansion(abs<f64>(value), 53, 10);
  let digits = expansion.rounded(expansion.point + places, false);
  // The point is one too far for a float that is just under a power of ten.
  if (digits.length > places && digits.charAt(0) == "0") digits = digits.substring(1);
  return withSign(value, digits == "" ? "0" : positional(digits, digits.length - places));
}

export function precisionText(value: f64, count: i32): string {
  if (!(abs<f64>(value) < Infinity)) return floatText(value, 53, 10);
  if (value == 0) return positional("".padEnd(count, "0"), 1);
  const expansion = new Expansion(abs<f64>(value), 53, 10);
  const digits = expansion.rounded(count, true).substring(0, count);
  const { point } = expansion;
  return withSign(value, point > count || point < -5 ? scientific(digits, point) : positional(digits, point));
}

/** With -1 places, as many as it takes. */
export function exponentialText(value: f64, places: i32): string {
  if (!(abs<f64>(value) < Infinity)) return floatText(value, 53, 10);
  if (value == 0) return scientific("0".padEnd(places + 1, "0"), 1);
  const expansion = new Expansion(abs<f64>(value), 53, 10);
  const digits = places < 0 ? expansion.shortest() : expansion.rounded(places + 1, true).substring(0, places + 1);
  return withSign(value, scientific(digits, expansion.point));
}
