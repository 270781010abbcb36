import { __constantCheck } from "../intrinsics";
import { NoAccess, Safe } from "./access";
import { VolAddress } from "./address";
import { checkAlignment, checkIndex, checkRange, fillElements, loadElements, storeElements, unitOf } from "./element";
import { Halves } from "./block";

/** Volatile values at a fixed distance from one another, such as one attribute of every sprite. */
@final
export class VolSeries<T, R, W> {
  declare [Symbol.iterator]: () => Iterator<VolAddress<T, R, W>>;

  constructor(
    /** The bus address of the first value. */
    readonly address: usize,
    /** The number of values. */
    readonly length: i32,
    /** The bytes from the start of one value to the start of the next. */
    readonly stride: i32,
  ) {
    "use inline";
    checkAlignment<T>(address);
    __constantCheck((stride & (unitOf<T>() - 1)) == 0, "this stride is not a multiple of its type's width");
  }

  /** The address of value `index`. Out of range, a constant is a build error and anything else a panic. */
  @operator("[]")
  index(index: i32): VolAddress<T, R, W> {
    "use inline";
    checkIndex(index, this.length);
    return this.uncheckedIndex(index);
  }

  /** The address of value `index`, or null if there is none. */
  get(index: i32): VolAddress<T, R, W> | null {
    return (index as u32) < (this.length as u32) ? this.uncheckedIndex(index) : null;
  }

  /** The address of value `index`, which the caller knows to be in range. */
  uncheckedIndex(index: i32): VolAddress<T, R, W> {
    return changetype<VolAddress<T, R, W>>(this.address + index * this.stride);
  }

  /** The values from `start` up to, but without, `end`. */
  range(start: i32, end: i32): VolSeries<T, R, W> {
    "use inline";
    checkRange(start, end, this.length);
    return new VolSeries<T, R, W>(this.address + start * this.stride, end - start, this.stride);
  }

  /** The values before `index` and those from it on. */
  split(index: i32): Halves<VolSeries<T, R, W>> {
    "use inline";
    return new Halves<VolSeries<T, R, W>>(this.range(0, index), this.range(index, this.length));
  }

  /** The same series, with writing refused. */
  asReadOnly(): VolSeries<T, R, NoAccess> {
    "use inline";
    return new VolSeries<T, R, NoAccess>(this.address, this.length, this.stride);
  }

  /** The same series, with reading refused. */
  asWriteOnly(): VolSeries<T, NoAccess, W> {
    "use inline";
    return new VolSeries<T, NoAccess, W>(this.address, this.length, this.stride);
  }

  /** Writes `value` everywhere, leaving the bytes between the values alone. */
  fill(this: VolSeries<T, R, Safe>, value: T): void {
    "use inline";
    fillElements<T>(this.address, this.length, this.stride, value);
  }

  /** Writes all of the array `source` to the start of the series, which must be long enough. */
  copyFrom<A extends ArrayLike<T>>(this: VolSeries<T, R, Safe>, source: A): void {
    "use inline";
    storeElements<T, A>(this.address, this.length, this.stride, source);
  }

  /** Fills all of the array `target` from the start of the series, which must be long enough. */
  copyTo<A extends ArrayLike<T>>(this: VolSeries<T, Safe, W>, target: A): void {
    "use inline";
    loadElements<T, A>(this.address, this.length, this.stride, target);
  }
}
