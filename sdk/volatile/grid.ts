import { Safe } from "./access";
import { VolAddress } from "./address";
import { checkAlignment, checkIndex, sizeOf } from "./element";
import { VolBlock } from "./block";
import { VolSeries } from "./series";

/** Volatile values in rows, such as the pixels of a bitmap or the cells of a tile map. */
@final
export class VolGrid2d<T, R, W> {
  constructor(
    /** The bus address of the top left value. */
    readonly address: usize,
    /** The number of values in a row. */
    readonly width: i32,
    /** The number of rows. */
    readonly height: i32,
  ) {
    "use inline";
    checkAlignment<T>(address);
  }

  /** All values, row after row. */
  get cells(): VolBlock<T, R, W> {
    "use inline";
    return new VolBlock<T, R, W>(this.address, this.width * this.height);
  }

  /** The address at column `x` of row `y`. Out of range, a constant is a build error and anything else a panic. */
  index(x: i32, y: i32): VolAddress<T, R, W> {
    "use inline";
    checkIndex(x, this.width);
    checkIndex(y, this.height);
    return this.uncheckedIndex(x, y);
  }

  /** The address at column `x` of row `y`, or null outside the grid. */
  get(x: i32, y: i32): VolAddress<T, R, W> | null {
    return (x as u32) < (this.width as u32) && (y as u32) < (this.height as u32) ? this.uncheckedIndex(x, y) : null;
  }

  /** The address at column `x` of row `y`, which the caller knows to be inside the grid. */
  uncheckedIndex(x: i32, y: i32): VolAddress<T, R, W> {
    return changetype<VolAddress<T, R, W>>(this.address + (y * this.width + x) * sizeOf<T>());
  }

  /** Row `y`, from left to right. */
  row(y: i32): VolBlock<T, R, W> {
    "use inline";
    return new VolBlock<T, R, W>(this.index(0, y).address, this.width);
  }

  /** Column `x`, from top to bottom. */
  column(x: i32): VolSeries<T, R, W> {
    "use inline";
    return new VolSeries<T, R, W>(this.index(x, 0).address, this.height, this.width * sizeOf<T>());
  }

  /** Writes `value` everywhere, one access at a time. */
  fill(this: VolGrid2d<T, R, Safe>, value: T): void {
    "use inline";
    this.cells.fill(value);
  }
}

/** Grids of one shape at a fixed distance from one another, such as the two pages of a bitmap mode. */
@final
export class VolGridFrames<T, R, W> {
  declare [Symbol.iterator]: () => Iterator<VolGrid2d<T, R, W>>;

  constructor(
    /** The bus address of the first grid. */
    readonly address: usize,
    /** The number of values in a row of each grid. */
    readonly width: i32,
    /** The number of rows in each grid. */
    readonly height: i32,
    /** The number of grids. */
    readonly length: i32,
    /** The bytes from the start of one grid to the start of the next. */
    readonly stride: i32,
  ) {
    "use inline";
    checkAlignment<T>(address);
    checkAlignment<T>(address + stride);
  }

  /** Grid number `frame`. Out of range, a constant is a build error and anything else a panic. */
  @operator("[]")
  index(frame: i32): VolGrid2d<T, R, W> {
    "use inline";
    checkIndex(frame, this.length);
    return this.uncheckedIndex(frame);
  }

  /** Grid number `frame`, or null if there is none. */
  get(frame: i32): VolGrid2d<T, R, W> | null {
    return (frame as u32) < (this.length as u32) ? this.uncheckedIndex(frame) : null;
  }

  /** Grid number `frame`, which the caller knows to be in range. */
  uncheckedIndex(frame: i32): VolGrid2d<T, R, W> {
    "use inline";
    return new VolGrid2d<T, R, W>(this.address + frame * this.stride, this.width, this.height);
  }
}
