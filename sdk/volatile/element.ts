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
  "use inline";
  if (isManaged<T>()) {
    const record = instantiate<T>();
    moveRecord<T>(address, changetype<usize>(record), false);
    return record;
  }
  return load<T>(__alias(address, 1));
}

/** One volatile store, or one for each unit of a record. */
export function storeElement<T>(address: usize, value: T): void {
  "use inline";
  if (isManaged<T>()) moveRecord<T>(address, changetype<usize>(value), true);
  else store<T>(__alias(address, 1), value);
}

/** The first units are written out, so that a small record made just for one access can live in registers. */
function moveRecord<T>(address: usize, record: usize, stores: boolean): void {
  "use inline";
  moveUnit<T>(address, record, stores, 0);
  moveUnit<T>(address, record, stores, 1);
  moveUnit<T>(address, record, stores, 2);
  moveUnit<T>(address, record, stores, 3);
  for (let unit = 4; unit * unitOf<T>() < sizeOf<T>(); unit++) moveUnit<T>(address, record, stores, unit);
}

function moveUnit<T>(address: usize, record: usize, stores: boolean, unit: i32): void {
  "use inline";
  const at = unit * unitOf<T>();
  if (at >= sizeOf<T>()) return;
  if (unitOf<T>() == 4) move<u32>(address + at, record + at, stores);
  else if (unitOf<T>() == 2) move<u16>(address + at, record + at, stores);
  else move<u8>(address + at, record + at, stores);
}

function move<Unit>(address: usize, field: usize, stores: boolean): void {
  "use inline";
  if (stores) store<Unit>(__alias(address, 1), load<Unit>(field));
  else store<Unit>(field, load<Unit>(__alias(address, 1)));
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
