// Methods that make or use a whole block are always inlined, so that a block made on the way is never allocated.
import { NoAccess, Safe } from "./access";
import { VolAddress } from "./address";
import { checkAlignment, checkIndex, checkRange, fillElements, loadElements, sizeOf, storeElements } from "./element";

/**
 * Volatile values that lie side by side, such as a palette. `for…of` gives the address of each.
 *
 * As a top-level constant it takes no memory: its address and length become part of the instructions that use it.
 * `VolRegion` is the same class, for a block whose place or length is known only at run time.
 */
@final
export class VolBlock<T, R, W> {
  declare [Symbol.iterator]: () => Iterator<VolAddress<T, R, W>>;

  constructor(
    /** The bus address of the first value. */
    readonly address: usize,
    /** The number of values. */
    readonly length: i32,
  ) {
    "use inline";
    checkAlignment<T>(address);
  }

  /** The size of the whole block in bytes. */
  get byteLength(): i32 {
    return this.length * sizeOf<T>();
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
    return changetype<VolAddress<T, R, W>>(this.address + index * sizeOf<T>());
  }

  /** The values from `start` up to, but without, `end`. */
  range(start: i32, end: i32): VolBlock<T, R, W> {
    "use inline";
    checkRange(start, end, this.length);
    return new VolBlock<T, R, W>(this.address + start * sizeOf<T>(), end - start);
  }

  /** The values before `index` and those from it on: `const { before, after } = block.split(16)`. */
  split(index: i32): Halves<VolBlock<T, R, W>> {
    "use inline";
    return new Halves<VolBlock<T, R, W>>(this.range(0, index), this.range(index, this.length));
  }

  /** The same bytes as values of `U`. Bytes left over at the end are left out. */
  cast<U>(): VolBlock<U, R, W> {
    "use inline";
    return new VolBlock<U, R, W>(this.address, ((this.byteLength as u32) / (sizeOf<U>() as u32)) as i32);
  }

  /** The same block, with writing refused. */
  asReadOnly(): VolBlock<T, R, NoAccess> {
    "use inline";
    return new VolBlock<T, R, NoAccess>(this.address, this.length);
  }

  /** The same block, with reading refused. */
  asWriteOnly(): VolBlock<T, NoAccess, W> {
    "use inline";
    return new VolBlock<T, NoAccess, W>(this.address, this.length);
  }

  /** Writes `value` everywhere, one access at a time. `dma.fill` is faster for large blocks. */
  fill(this: VolBlock<T, R, Safe>, value: T): void {
    "use inline";
    fillElements<T>(this.address, this.length, sizeOf<T>(), value);
  }

  /** Writes all of the array `source` to the start of the block, which must be long enough. */
  copyFrom<A extends ArrayLike<T>>(this: VolBlock<T, R, Safe>, source: A): void {
    "use inline";
    storeElements<T, A>(this.address, this.length, sizeOf<T>(), source);
  }

  /** Fills all of the array `target` from the start of the block, which must be long enough. */
  copyTo<A extends ArrayLike<T>>(this: VolBlock<T, Safe, W>, target: A): void {
    "use inline";
    loadElements<T, A>(this.address, this.length, sizeOf<T>(), target);
  }
}

/** The two results of `split`. */
@final
export class Halves<Part> {
  constructor(
    /** What lies before the index. */
    readonly before: Part,
    /** What lies from the index on. */
    readonly after: Part,
  ) {
    "use inline";
  }
}
