import { OBJECT, TOTAL_OVERHEAD } from "./rt/common";

/** For each class of Array, a byte with the class id of its buffer: 0 if the elements may be pointers. */
declare const __gbats_buffer_classes: usize;

export function __newElements(size: usize, arrayId: u32): usize {
  "use inline";
  return __new(size, load<u8>(__gbats_buffer_classes + arrayId));
}

export function __newArray(length: i32, alignLog2: usize, id: u32, data: usize = 0): usize {
  const size = (length as usize) << alignLog2;
  const elements = __newElements(size, id);
  if (data) memory.copy(elements, data, size);
  const array = changetype<Array<u8>>(__new(offsetof<Array<u8>>(), id));
  array.__adopt(elements, size as i32);
  array.__setLength(length);
  return changetype<usize>(array);
}

function sizeOf(text: string): usize {
  "use inline";
  return changetype<OBJECT>(changetype<usize>(text) - TOTAL_OVERHEAD).rtSize;
}

function append(end: usize, text: string): usize {
  const size = sizeOf(text);
  if (size) memory.copy(end, changetype<usize>(text), size);
  return end + size;
}

/** Joins the pieces of a template literal. */
export function __concatenate(a: string, b: string, c: string, d: string): string {
  const result = __new(sizeOf(a) + sizeOf(b) + sizeOf(c) + sizeOf(d), idof<string>());
  append(append(append(append(result, a), b), c), d);
  return changetype<string>(result);
}
