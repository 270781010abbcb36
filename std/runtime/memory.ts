// Raw memory.
import { __alloc, __free, __realloc } from "../../crt0/runtime";
import { __alias, __allocate, Alias } from "../intrinsics";

export namespace heap {
  export const alloc = __alloc;
  export const realloc = __realloc;
  export const free = __free;
}

/** For `new` of an unmanaged class. */
export function __allocateBlock(size: i32): usize {
  return __alloc(size);
}

/** A copy of an array's elements that has room for `bytes`, and to grow. */
export function __grownBuffer(elements: usize, bytes: i32, classId: i32): usize {
  "use noinline";
  const size = load<i32>(__alias(elements - 4, Alias.Header));
  // Small buffers grow faster, in steps that fill the heap's cells.
  const next = size < 24 ? 40 : size < 80 ? 120 : size < 160 ? 248 : 2 * size;
  const grown = __allocate(max<i32>(bytes, next), classId);
  if (size > 0) memory.copy(grown, elements, size);
  return grown;
}

export function __compareBytes(first: usize, second: usize, length: usize): i32 {
  for (let index: usize = 0; index < length; index++) {
    const difference = load<u8>(first + index) - load<u8>(second + index);
    if (difference != 0) return difference;
  }
  return 0;
}
