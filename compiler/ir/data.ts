// Reading and writing the contents of data objects.
import { HEADER_SIZE, STRING_CLASS_ID } from "../abi.ts";
import { newData } from "./build.ts";
import type { DataObject, Pointer, StoredPointer, Width } from "./ir.ts";

/** A zeroed object with a header. */
export function newManagedData(name: string, size: number, classId: number, alignment = 4): DataObject {
  const data = newData(name, new Uint8Array(HEADER_SIZE + size), alignment);
  data.managed = true;
  writeData(data, 0, 4, classId);
  writeData(data, 4, 4, size);
  return data;
}

/** Absent if the access is outside the object or takes part of an address. */
export function readData(
  data: DataObject,
  offset: number,
  width: Width,
  signed: boolean,
): number | Pointer | undefined {
  if (offset < 0 || offset + width > data.bytes.length || offset % width !== 0) return undefined;
  const pointer = data.pointers.size > 0 ? data.pointers.get(offset & ~3) : undefined;
  if (pointer) return width === 4 ? pointer : undefined;
  let value = 0;
  for (let index = width - 1; index >= 0; index--) value = (value << 8) | data.bytes[offset + index];
  const spare = 32 - 8 * width;
  return signed ? (value << spare) >> spare : value;
}

/** The access must be aligned and inside the object, and an address needs a whole word. */
export function writeData(data: DataObject, offset: number, width: Width, word: number | StoredPointer): void {
  if (typeof word !== "number") data.pointers.set(offset, word);
  else if (data.pointers.size > 0) data.pointers.delete(offset & ~3);
  const value = typeof word === "number" ? word : 0;
  for (let index = 0; index < width; index++) data.bytes[offset + index] = value >> (8 * index);
}

export function classIdOf(data: DataObject): number | undefined {
  const id = data.managed ? readData(data, 0, 4, false) : undefined;
  return typeof id === "number" ? id : undefined;
}

/** The text of the string at an address, if that is what it is. */
export function stringAt({ target }: Pointer): string | undefined {
  if (target.kind !== "data" || classIdOf(target) !== STRING_CLASS_ID) return undefined;
  return new TextDecoder("utf-16le").decode(target.bytes.subarray(HEADER_SIZE));
}

/** Adds a constant string to a module's data, and returns its address. */
export function newString(data: DataObject[], text: string): Pointer {
  const target = newManagedData(JSON.stringify(text), 2 * text.length, STRING_CLASS_ID);
  for (let index = 0; index < text.length; index++)
    writeData(target, HEADER_SIZE + 2 * index, 2, text.charCodeAt(index));
  target.constant = true;
  data.push(target);
  return { target, offset: HEADER_SIZE };
}

/** For a false `staticAssert`, or a constant that the library refuses. */
export function assertionText(message: number | Pointer | undefined): string {
  return (typeof message === "object" ? stringAt(message) : undefined) ?? "this assertion is false";
}
