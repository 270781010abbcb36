/** A rectangle of whole pixels. It holds its left and top edges, but not `right` and `bottom`. */
@final
export class Rect {
  constructor(
    /** The left edge. */
    public x: i32,
    /** The top edge. */
    public y: i32,
    /** A rectangle with a width or height of 0 or less is empty. */
    public width: i32,
    /** See `width`. */
    public height: i32,
  ) {}

  /** The first column past the rectangle. */
  get right(): i32 {
    return this.x + this.width;
  }

  /** The first row below the rectangle. */
  get bottom(): i32 {
    return this.y + this.height;
  }

  /** The middle column. */
  get centerX(): i32 {
    return this.x + (this.width >> 1);
  }

  /** The middle row. */
  get centerY(): i32 {
    return this.y + (this.height >> 1);
  }

  /** Puts the top left corner at (x, y). */
  moveTo(x: i32, y: i32): void {
    this.x = x;
    this.y = y;
  }

  /** Whether the pixel is inside. */
  contains(x: i32, y: i32): boolean {
    return x >= this.x && x < this.right && y >= this.y && y < this.bottom;
  }

  /** Whether the two share a pixel. Rectangles that only touch do not. */
  overlaps(other: Rect): boolean {
    return (
      max<i32>(this.x, other.x) < min<i32>(this.right, other.right) &&
      max<i32>(this.y, other.y) < min<i32>(this.bottom, other.bottom)
    );
  }

  /** The pixels that the two share, or null if there are none. */
  intersection(other: Rect): Rect | null {
    if (!this.overlaps(other)) return null;
    const x = max<i32>(this.x, other.x);
    const y = max<i32>(this.y, other.y);
    return new Rect(x, y, min<i32>(this.right, other.right) - x, min<i32>(this.bottom, other.bottom) - y);
  }

  /** The smallest rectangle round both. */
  union(other: Rect): Rect {
    const x = min<i32>(this.x, other.x);
    const y = min<i32>(this.y, other.y);
    return new Rect(x, y, max<i32>(this.right, other.right) - x, max<i32>(this.bottom, other.bottom) - y);
  }
}
