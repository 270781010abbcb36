// DMA and the BIOS take plain addresses. These functions give them for a block or an array; each test of the
// argument's class is settled at build time.
import { __check, __constantCheck, __elementBytes, __elementsOf, __readOnly } from "../intrinsics";
import { Safe } from "./access";
import { VolAddress } from "./address";
import { VolBlock } from "./block";
import { Buffer, valueof } from "./editor-types";

/** The address of the first value of `buffer`, which is to be read. The array may then lie in ROM. */
export function sourceAddress<B extends Buffer>(buffer: B): usize {
  "use inline";
  if (buffer instanceof VolBlock) return readable(buffer.uncheckedIndex(0));
  else return __readOnly(arrayAddress<B>(buffer));
}

/** The address of the first value of `buffer`, which is to be written. */
export function destinationAddress<B extends Buffer>(buffer: B): usize {
  "use inline";
  if (buffer instanceof VolBlock) return writable(buffer.uncheckedIndex(0));
  else return arrayAddress<B>(buffer);
}

/** The size of all of `buffer`'s values. */
export function byteLength<B extends Buffer>(buffer: B): i32 {
  "use inline";
  if (buffer instanceof VolBlock) return buffer.byteLength;
  else return buffer.length * __elementBytes(buffer);
}

/** A build error or a panic unless `destination` has room for `bytes`. */
export function checkRoom<B extends Buffer>(destination: B, bytes: i32): void {
  "use inline";
  __constantCheck(bytes <= byteLength<B>(destination), "the destination is too small");
  __check(bytes <= byteLength<B>(destination), "the destination is too small");
}

/** A build error or a panic unless `bits`, the union of some addresses and sizes, is a multiple of `unit`. */
export function checkMultiple(bits: usize, unit: i32, message: string): void {
  "use inline";
  __constantCheck((bits & (unit - 1)) == 0, message);
  __check((bits & (unit - 1)) == 0, message);
}

function arrayAddress<B extends Buffer>(array: B): usize {
  "use inline";
  if (isManaged<valueof<B>>())
    ERROR("an array of objects holds only their addresses, so it cannot be copied as memory");
  return __elementsOf(array);
}

function readable<T, W>(address: VolAddress<T, Safe, W>): usize {
  return address.address;
}

function writable<T, R>(address: VolAddress<T, R, Safe>): usize {
  return address.address;
}
