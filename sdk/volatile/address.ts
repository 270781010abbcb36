import { Field, readBits, writeBits } from "../newtype/field";
import { NoAccess, Safe, Unsafe } from "./access";
import { checkAlignment, loadElement, sizeOf, storeElement } from "./element";

/**
 * The address of a hardware register or of one value in video memory. It is a plain number at run time.
 *
 * `T` is an integer, a newtype or a record. `R` and `W`, each `Safe`, `Unsafe` or `NoAccess`, say whether it can be
 * read and written. An access is one load or store of `T`'s width, never dropped, merged, repeated or reordered.
 */
@final
@unmanaged
export class VolAddress<T, R, W> {
  protected readonly readAccess!: R;
  protected readonly writeAccess!: W;

  /** A constant `address` that is not a multiple of `T`'s width is a build error. */
  constructor(address: usize) {
    checkAlignment<T>(address);
    return changetype<VolAddress<T, R, W>>(address);
  }

  /** The bus address. */
  get address(): usize {
    return changetype<usize>(this);
  }

  /** Loads the value. */
  read(this: VolAddress<T, Safe, W>): T {
    return loadElement<T>(changetype<usize>(this));
  }

  /** Stores `value`. */
  write(this: VolAddress<T, R, Safe>, value: T): void {
    storeElement<T>(changetype<usize>(this), value);
  }

  /** Loads the value and stores what `change` makes of it. An interrupt can come between the two. */
  update(this: VolAddress<T, Safe, Safe>, change: (value: T) => T): void {
    this.write(change(this.read()));
  }

  /** Loads from an address whose reads are `Unsafe`. */
  unsafeRead(this: VolAddress<T, Unsafe, W>): T {
    return loadElement<T>(changetype<usize>(this));
  }

  /** Stores to an address whose writes are `Unsafe`. */
  unsafeWrite(this: VolAddress<T, R, Unsafe>, value: T): void {
    storeElement<T>(changetype<usize>(this), value);
  }

  /** Loads the register and returns one field: `DISPCNT.readField(DisplayControl.mode)`. */
  readField<V, FieldWrite>(this: VolAddress<T, Safe, W>, field: Field<T, V, Safe, FieldWrite>): V {
    return readBits<V>(changetype<i32>(this.read()), changetype<i32>(field));
  }

  /** Stores `value` in one field and zero in every other bit, without loading the register. */
  writeFieldZeroingRest<V, FieldRead>(
    this: VolAddress<T, R, Safe>,
    field: Field<T, V, FieldRead, Safe>,
    value: V,
  ): void {
    this.write(changetype<T>(writeBits<V>(0, changetype<i32>(field), value, "this value does not fit the field")));
  }

  /** Loads the register, changes one field and stores it back. An interrupt can come between the two accesses. */
  modifyField<V, FieldRead>(this: VolAddress<T, Safe, Safe>, field: Field<T, V, FieldRead, Safe>, value: V): void {
    const old = changetype<i32>(this.read());
    this.write(changetype<T>(writeBits<V>(old, changetype<i32>(field), value, "this value does not fit the field")));
  }

  /** The same address, holding a `U`. */
  cast<U>(): VolAddress<U, R, W> {
    return new VolAddress<U, R, W>(this.address);
  }

  /** The address `count` values further on, or back if `count` is negative. No bounds are checked. */
  offset(count: i32): VolAddress<T, R, W> {
    return changetype<VolAddress<T, R, W>>(this.address + count * sizeOf<T>());
  }

  /** Whether the address is a multiple of `bytes`, a power of two. */
  isAlignedTo(bytes: i32): boolean {
    return (this.address & (bytes - 1)) == 0;
  }

  /** Whether both are the same address. */
  equals<U, OtherRead, OtherWrite>(other: VolAddress<U, OtherRead, OtherWrite>): boolean {
    return this.address == other.address;
  }

  /** -1, 0 or 1 as this address is below, at or above `other`. */
  compare<U, OtherRead, OtherWrite>(other: VolAddress<U, OtherRead, OtherWrite>): i32 {
    return this.address < other.address ? -1 : this.address > other.address ? 1 : 0;
  }

  /** The same address, with writing refused. */
  asReadOnly(): VolAddress<T, R, NoAccess> {
    return changetype<VolAddress<T, R, NoAccess>>(this);
  }

  /** The same address, with reading refused. */
  asWriteOnly(): VolAddress<T, NoAccess, W> {
    return changetype<VolAddress<T, NoAccess, W>>(this);
  }
}
