import { NoAccess, Safe } from "./access";
import { VolAddress } from "./address";
import { checkAlignment, checkIndex, checkRange, fillElements, loadElements, sizeOf, storeElements } from "./element";

/** Volatile values that lie side by side, whose number may be known only at run time. `for…of` gives each address. */
export class VolRegion<T, R, W> {
  constructor(
    /** The bus address of the first value. */
    readonly address: usize,
    /** The number of values. */
    readonly length: i32,
  ) {
    checkAlignment<T>(address);
  }

  /** The size of the whole region in bytes. */
  get byteLength(): i32 {
    return this.length * sizeOf<T>();
  }

  /** The address of value `index`. Out of range, a constant is a build error and anything else a panic. */
  index(index: i32): VolAddress<T, R, W> {
    checkIndex(index, this.length);
    return this.uncheckedIndex(index);
  }

  /** The address of value `index`, or null if there is none. */
  get(index: i32): VolAddress<T, R, W> | null {
    return (index as u32) < (this.length as u32) ? this.uncheckedIndex(index) : null;
  }

  /** The address of value `index`, which the caller knows to be in range. */
  uncheckedIndex(index: i32): VolAddress<T, R, W> {
    return changetype<VolAddress<T, R, W>>(this.address + index * sizeOf<T>());
  }

  /** The values from `start` up to, but without, `end`. */
  range(start: i32, end: i32): VolRegion<T, R, W> {
    checkRange(start, end, this.length);
    return new VolRegion<T, R, W>(this.address + start * sizeOf<T>(), end - start);
  }

  /** The values before `index` and those from it on: `const { before, after } = region.split(16)`. */
  split(index: i32): Halves<VolRegion<T, R, W>> {
    return new Halves<VolRegion<T, R, W>>(this.range(0, index), this.range(index, this.length));
  }

  /** The same bytes as values of `U`. Bytes left over at the end are left out. */
  cast<U>(): VolRegion<U, R, W> {
    return new VolRegion<U, R, W>(this.address, ((this.byteLength as u32) / (sizeOf<U>() as u32)) as i32);
  }

  /** The same region, with writing refused. */
  asReadOnly(): VolRegion<T, R, NoAccess> {
    return new VolRegion<T, R, NoAccess>(this.address, this.length);
  }

  /** The same region, with reading refused. */
  asWriteOnly(): VolRegion<T, NoAccess, W> {
    return new VolRegion<T, NoAccess, W>(this.address, this.length);
  }

  /** Writes `value` everywhere, one access at a time. `dma.fill` is faster for large regions. */
  fill(this: VolRegion<T, R, Safe>, value: T): void {
    fillElements<T>(this.address, this.length, sizeOf<T>(), value);
  }

  /** Writes all of the array `source` to the start of the region, which must be long enough. */
  copyFrom<A extends ArrayLike<T>>(this: VolRegion<T, R, Safe>, source: A): void {
    storeElements<T, A>(this.address, this.length, sizeOf<T>(), source);
  }

  /** Fills all of the array `target` from the start of the region, which must be long enough. */
  copyTo<A extends ArrayLike<T>>(this: VolRegion<T, Safe, W>, target: A): void {
    loadElements<T, A>(this.address, this.length, sizeOf<T>(), target);
  }
}

/**
 * A region fixed by the hardware, such as a palette. As a top-level constant it takes no memory: its address and length
 * become part of the instructions that use it.
 */
@final
export class VolBlock<T, R, W> extends VolRegion<T, R, W> {}

/** The two results of `split`. */
@final
export class Halves<Part> {
  constructor(
    /** What lies before the index. */
    readonly before: Part,
    /** What lies from the index on. */
    readonly after: Part,
  ) {}
}
