// How values reach the bus. An integer or a newtype is one access of its own width. A record is an ordinary class of
// such fields, moved in the widest unit that divides its size, at rising addresses.
import { __alias, __check, __constantCheck } from "../intrinsics";

/** The bytes that a `T` takes on the bus. */
export function sizeOf<T>(): i32 {
  if (isManaged<T>()) return offsetof<T>() as i32;
  return sizeof<T>() as i32;
}

/** The width in bytes of each access to a `T`, and so what its address must be a multiple of. */
export function unitOf<T>(): i32 {
  return (sizeOf<T>() & 3) == 0 ? 4 : (sizeOf<T>() & 1) == 0 ? 2 : 1;
}

/** The ARM7 rounds a misaligned address down without complaint, so the build refuses the ones it can see. */
export function checkAlignment<T>(address: usize): void {
  __constantCheck((address & (unitOf<T>() - 1)) == 0, "this address is not a multiple of its type's width");
}

/** A build error or a panic unless `0 <= index < length`. */
export function checkIndex(index: i32, length: i32): void {
  __constantCheck((index as u32) < (length as u32), "this index is out of range");
  __check((index as u32) < (length as u32), "index out of range");
}

/** A build error or a panic unless `0 <= start <= end <= length`. */
export function checkRange(start: i32, end: i32, length: i32): void {
  __constantCheck((end as u32) <= (length as u32), "this range ends out of bounds");
  __constantCheck((start as u32) <= (end as u32), "this range starts out of bounds");
  __check((end as u32) <= (length as u32), "range out of bounds");
  __check((start as u32) <= (end as u32), "range out of bounds");
}

/** One volatile load, or one for each unit of a record. */
export function loadElement<T>(address: usize): T {
  if (isManaged<T>()) {
    const record = instantiate<T>();
    for (let at = 0; at < sizeOf<T>(); at += unitOf<T>()) {
      const field = changetype<usize>(record) + at;
      if (unitOf<T>() == 4) store<u32>(field, load<u32>(__alias(address + at, 1)));
      else if (unitOf<T>() == 2) store<u16>(field, load<u16>(__alias(address + at, 1)));
      else store<u8>(field, load<u8>(__alias(address + at, 1)));
    }
    return record;
  }
  return load<T>(__alias(address, 1));
}

/** One volatile store, or one for each unit of a record. */
export function storeElement<T>(address: usize, value: T): void {
  if (isManaged<T>()) {
    for (let at = 0; at < sizeOf<T>(); at += unitOf<T>()) {
      const field = changetype<usize>(value) + at;
      if (unitOf<T>() == 4) store<u32>(__alias(address + at, 1), load<u32>(field));
      else if (unitOf<T>() == 2) store<u16>(__alias(address + at, 1), load<u16>(field));
      else store<u8>(__alias(address + at, 1), load<u8>(field));
    }
  } else {
    store<T>(__alias(address, 1), value);
  }
}

/** Stores `value` at `count` addresses, `stride` bytes apart. */
export function fillElements<T>(address: usize, count: i32, stride: i32, value: T): void {
  for (let i = 0; i < count; i++, address += stride) storeElement<T>(address, value);
}

/** Stores all of `source` into the first of `count` places, `stride` bytes apart. */
export function storeElements<T, A extends ArrayLike<T>>(address: usize, count: i32, stride: i32, source: A): void {
  const length = source.length;
  __constantCheck(length <= count, "the array is longer than the memory it is copied to");
  __check(length <= count, "the array is longer than the memory it is copied to");
  for (let i = 0; i < length; i++, address += stride) storeElement<T>(address, unchecked(source[i]) as T);
}

/** Fills all of `target` from the first of `count` places, `stride` bytes apart. */
export function loadElements<T, A extends ArrayLike<T>>(address: usize, count: i32, stride: i32, target: A): void {
  const length = target.length;
  __constantCheck(length <= count, "the array is longer than the memory it is copied from");
  __check(length <= count, "the array is longer than the memory it is copied from");
  for (let i = 0; i < length; i++, address += stride) unchecked((target[i] = loadElement<T>(address)));
}

/** A word filled with copies of `value`, for the fills of DMA and the BIOS. */
export function repeatInWord<T>(value: T): u32 {
  if (isManaged<T>() || isFloat<T>() || sizeof<T>() > 4)
    ERROR("a fast fill takes an integer or newtype of up to 32 bits");
  const bits: u32 = isInteger<T>() ? (value as u32) : changetype<u32>(value);
  return sizeof<T>() == 4 ? bits : sizeof<T>() == 2 ? (bits & 0xffff) * 0x00010001 : (bits & 0xff) * 0x01010101;
}
