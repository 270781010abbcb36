// Floats as text. The digits come from exact arithmetic on long integers, so they are the ones that JavaScript gives,
// and no table is needed.

/** A long integer: 16 bits in each element, lowest first. */
type Long = StaticArray<u16>;

function long(length: i32, value: u64, shift: i32): Long {
  const result = new StaticArray<u16>(length);
  for (let i = shift >> 4; value != 0; i++, value >>= 16) result[i] = value;
  multiply(result, 1 << (shift & 15));
  return result;
}

function multiply(self: Long, factor: i32): void {
  for (let i = 0, carry: u32 = 0; i < self.length; i++, carry >>= 16) {
    carry += unchecked(self[i]) * factor;
    unchecked((self[i] = carry));
  }
}

/** The sign of `a + factor * b - c`. */
function compare(a: Long, factor: i32, b: Long, c: Long): i32 {
  let carry = 0;
  let any = 0;
  for (let i = 0; i < a.length; i++, carry >>= 16) {
    carry += unchecked(a[i] + factor * b[i] - c[i]);
    any |= carry & 0xffff;
  }
  return carry != 0 ? carry : any;
}

/** Leaves the remainder in `self`, for a quotient that is one digit. */
function divide(self: Long, divisor: Long): i32 {
  let quotient = 0;
  for (; compare(self, 0, self, divisor) >= 0; quotient++) {
    for (let i = 0, carry = 0; i < self.length; i++, carry >>= 16) {
      carry += unchecked(self[i] - divisor[i]);
      unchecked((self[i] = carry));
    }
  }
  return quotient;
}

/** A positive float as `rest / unit * base ** point`, with the distances to halfway to the floats beside it. */
class Expansion {
  rest: Long;
  unit: Long;
  above: Long;
  below: Long;
  point = 0;
  /** 1 if a number exactly halfway to the next float is read as this one. */
  inclusive: i32;

  /** `bits` has no sign, and `precision` bits of fraction. */
  constructor(
    bits: u64,
    precision: i32,
    bias: i32,
    readonly base: i32,
  ) {
    const stored = (bits >> precision) as i32;
    const fraction = bits & (((1 as u64) << precision) - 1);
    const digits = stored > 0 ? fraction | ((1 as u64) << precision) : fraction;
    const exponent = max(stored, 1) - bias - precision;
    const length = ((abs(exponent) + precision) >> 4) + 3;
    const up = max(exponent, 0);
    this.rest = long(length, digits, up + 2);
    this.unit = long(length, 1, max(-exponent, 0) + 2);
    this.above = long(length, 1, up + 1);
    this.below = long(length, 1, fraction == 0 && stored > 1 ? up : up + 1);
    this.inclusive = 1 - ((digits as i32) & 1);
    for (; this.reachesAbove(); this.point++) multiply(this.unit, base);
  }

  next(): i32 {
    multiply(this.rest, this.base);
    multiply(this.above, this.base);
    multiply(this.below, this.base);
    return divide(this.rest, this.unit);
  }

  reachesAbove(): bool {
    return compare(this.rest, 1, this.above, this.unit) + this.inclusive > 0;
  }

  reachesBelow(): bool {
    return compare(this.rest, 0, this.rest, this.below) < this.inclusive;
  }

  /** The sign of what is left, less half a digit. */
  pastHalf(): i32 {
    return compare(this.rest, 1, this.rest, this.unit);
  }

  /** The fewest digits that are read back as this float. */
  shortest(): string {
    let text = "";
    for (;;) {
      let digit = this.next();
      const [low, high] = [this.reachesBelow(), this.reachesAbove()];
      if (high && (!low || this.pastHalf() + (digit & 1) > 0)) digit++;
      if (digit > 0 || text) text += "0123456789abcdefghijklmnopqrstuvwxyz".charAt(digit);
      else this.point--;
      if (low || high) return text;
    }
  }
}

function expand<T>(magnitude: T, base: i32): Expansion {
  if (sizeof<T>() == 4) return new Expansion(reinterpret<u32>(magnitude), 23, 127, base);
  else return new Expansion(reinterpret<u64>(magnitude), 52, 1023, base);
}

export function floatText<T>(value: T, base: i32 = 10): string {
  if (value != value) return "NaN";
  if (value < 0) return `-${floatText<T>(-value, base)}`;
  if (value > 0x7fff_0000 && value == value * 2) return "Infinity";
  if (value < 1 << 24 && (value as i32 as T) == value) return (value as i32).toString(base);
  const expansion = expand(value, base);
  const digits = expansion.shortest();
  const { point } = expansion;
  if (base == 10 && (point > 21 || point < -5)) {
    return `${digits[0]}${digits.length > 1 ? "." : ""}${digits.substring(1)}e${point > 0 ? "+" : ""}${point - 1}`;
  }
  if (point <= 0) return `0.${"0".repeat(-point)}${digits}`;
  return point < digits.length ? `${digits.substring(0, point)}.${digits.substring(point)}` : digits.padEnd(point, "0");
}

export function toFixed<T>(value: T, places: i32 = 0): string {
  if (isInteger<T>()) return places > 0 ? `${value}.${"0".repeat(places)}` : `${value}`;
  if (!(abs<T>(value) < 1e21)) return floatText(value);
  const expansion = expand(abs<T>(value), 10);
  // The first digit is there to take a carry.
  const digits = [0];
  for (let i = 0; i < expansion.point + places; i++) digits.push(expansion.next());
  for (let i = digits.length - 1, carries = expansion.pastHalf() >= 0; carries; i--) {
    carries = ++digits[i] == 10;
    if (carries) digits[i] = 0;
  }
  while (digits[0] == 0 && digits.length > places + 1) digits.shift();
  const text = digits.join("");
  const whole = text.length - places;
  return `${value < 0 ? "-" : ""}${text.substring(0, whole)}${places > 0 ? "." : ""}${text.substring(whole)}`;
}
