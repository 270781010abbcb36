import { Numeric } from "./editor-types";
import { Fixed, fixed, narrow } from "./fixed";
import { wideSqrt } from "./integers";
import { atan2, cos, sin } from "./trigonometry";

/** A position, a speed or a direction. `set`, `moveBy` and `scaleBy` change it; the other methods make a new one. */
@final
export class Vec2 {
  /** To the right. */
  x: Fixed;
  /** Downwards. */
  y: Fixed;

  constructor(x: Fixed | fx32, y: Fixed | fx32) {
    this.x = x as Fixed;
    this.y = y as Fixed;
  }

  /** The vector of length 1 that points at `degrees`: 0 is right and 90 is down. */
  static fromAngle<T extends Numeric>(degrees: T): Vec2 {
    "use inline";
    return new Vec2(cos<T>(degrees), sin<T>(degrees));
  }

  /** Changes both parts. */
  set<X extends Numeric, Y extends Numeric>(x: X, y: Y): void {
    "use inline";
    this.x = fixed<X>(x);
    this.y = fixed<Y>(y);
  }

  /** Adds `other` to this vector. */
  moveBy(other: Vec2): void {
    this.set(this.x.add(other.x), this.y.add(other.y));
  }

  /** Multiplies this vector by `factor`. */
  scaleBy<T extends Numeric>(factor: T): void {
    "use inline";
    this.set(this.x.mul<T>(factor), this.y.mul<T>(factor));
  }

  /** A copy. */
  clone(): Vec2 {
    return new Vec2(this.x, this.y);
  }

  /** The sum. */
  add(other: Vec2): Vec2 {
    return new Vec2(this.x.add(other.x), this.y.add(other.y));
  }

  /** The way from `other` to this. */
  sub(other: Vec2): Vec2 {
    return new Vec2(this.x.sub(other.x), this.y.sub(other.y));
  }

  /** Both parts multiplied by `factor`. */
  mul<T extends Numeric>(factor: T): Vec2 {
    "use inline";
    return new Vec2(this.x.mul<T>(factor), this.y.mul<T>(factor));
  }

  /** Both parts divided by `divisor`. */
  div<T extends Numeric>(divisor: T): Vec2 {
    "use inline";
    return new Vec2(this.x.div<T>(divisor), this.y.div<T>(divisor));
  }

  /** The opposite vector. */
  neg(): Vec2 {
    return new Vec2(this.x.neg(), this.y.neg());
  }

  /** Whether both parts are equal. */
  eq(other: Vec2): boolean {
    return this.x.eq(other.x) && this.y.eq(other.y);
  }

  /** The dot product: positive if the two point the same way. */
  dot(other: Vec2): Fixed {
    return Fixed.fromRaw(narrow(product(this.x, other.x) + product(this.y, other.y), this.x.fractionBits));
  }

  /** The cross product: positive if `other` points clockwise of this. */
  cross(other: Vec2): Fixed {
    return Fixed.fromRaw(narrow(product(this.x, other.y) - product(this.y, other.x), this.x.fractionBits));
  }

  /** The length, rounded down. The squares do not overflow. */
  length(): Fixed {
    return hypotenuse(this.x, this.y);
  }

  /** How far it is to `other`. */
  distanceTo(other: Vec2): Fixed {
    return hypotenuse(other.x.sub(this.x), other.y.sub(this.y));
  }

  /** The direction, from -180 to 180 degrees. */
  angle(): Fixed {
    return atan2(this.y, this.x);
  }

  /** The vector of length 1 that points the same way, or (0, 0) for (0, 0). */
  normalized(): Vec2 {
    const length = this.length();
    return length.eq(0) ? this.clone() : this.div(length);
  }

  /** The vector turned clockwise by `degrees`. */
  rotated<T extends Numeric>(degrees: T): Vec2 {
    "use inline";
    const cosine = cos<T>(degrees);
    const sine = sin<T>(degrees);
    return new Vec2(this.x.mul(cosine).sub(this.y.mul(sine)), this.x.mul(sine).add(this.y.mul(cosine)));
  }

  /** As in "(1.5, -2)". */
  toString(): string {
    return "(" + this.x.toString() + ", " + this.y.toString() + ")";
  }
}

/** A new vector from plain numbers or fixed-point values: `vec2(120, 0.5)`. */
export function vec2<X extends Numeric, Y extends Numeric>(x: X, y: Y): Vec2 {
  "use inline";
  return new Vec2(fixed<X>(x), fixed<Y>(y));
}

function product(first: Fixed, second: Fixed): i64 {
  "use inline";
  return (first.raw as i64) * (second.raw as i64);
}

function hypotenuse(x: Fixed, y: Fixed): Fixed {
  return Fixed.fromRaw(wideSqrt((product(x, x) + product(y, y)) as u64) as i32);
}
