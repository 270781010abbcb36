// Text as bytes, and in URIs.
import { __elementsOf, __newBuffer } from "./intrinsics";
import { lengthOf, newText, partOf, setUnit, unitAt } from "./runtime/text";

declare function __as_encodeURI(text: string): string;
declare function __as_encodeURIComponent(text: string): string;
declare function __as_decodeURI(text: string): string;
declare function __as_decodeURIComponent(text: string): string;

export const encodeURI = (text: unknown): string => __as_encodeURI(`${text}`);
export const encodeURIComponent = (text: unknown): string => __as_encodeURIComponent(`${text}`);
export const decodeURI = (text: string): string => __as_decodeURI(text);
export const decodeURIComponent = (text: string): string => __as_decodeURIComponent(text);

/** Gives the number of bytes, and writes them unless `to` is 0. */
function writeUtf8(text: string, to: usize, nullTerminated: boolean): i32 {
  let length = 0;
  for (let index = 0; index < lengthOf(text) && !(nullTerminated && unitAt(text, index) == 0); index++) {
    const code = text.codePointAt(index) as i32;
    const more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    for (let left = more; left >= 0 && to != 0; left--) {
      const bits = code >> (6 * left);
      store<u8>(
        to + length + more - left,
        left < more ? 0x80 | (bits & 0x3f) : more == 0 ? bits : (0xff80 >> more) | bits,
      );
    }
    length += more + 1;
    if (more == 3) index++;
  }
  return nullTerminated ? length + 1 : length;
}

export class UTF8 {
  static byteLength(text: string, nullTerminated: boolean = false): i32 {
    return writeUtf8(text, 0, nullTerminated);
  }

  static encode(text: string, nullTerminated: boolean = false): ArrayBuffer {
    const bytes = __newBuffer(writeUtf8(text, 0, nullTerminated));
    writeUtf8(text, __elementsOf(bytes), nullTerminated);
    return bytes;
  }

  static decode(bytes: ArrayBuffer, nullTerminated: boolean = false): string {
    return UTF8.decodeUnsafe(__elementsOf(bytes), bytes.byteLength, nullTerminated);
  }

  static decodeUnsafe(address: usize, byteLength: i32, nullTerminated: boolean = false): string {
    const text = newText(byteLength);
    let length = 0;
    for (let at = 0; at < byteLength;) {
      let code = load<u8>(address + at++) as i32;
      const more = code < 0xc0 ? 0 : code < 0xe0 ? 1 : code < 0xf0 ? 2 : 3;
      if ((code == 0 && nullTerminated) || at + more > byteLength) break;
      if (more > 0) code &= 0x3f >> more;
      for (let left = more; left > 0; left--) code = (code << 6) | (load<u8>(address + at++) & 0x3f);
      if (code >= 0x10000) setUnit(text, length++, 0xd7c0 + (code >> 10));
      setUnit(text, length++, code >= 0x10000 ? 0xdc00 + (code & 0x3ff) : code);
    }
    return partOf(text, 0, length);
  }
}

export class UTF16 {
  static byteLength(text: string): i32 {
    return 2 * lengthOf(text);
  }

  static encode(text: string): ArrayBuffer {
    const bytes = __newBuffer(2 * lengthOf(text));
    memory.copy(__elementsOf(bytes), changetype<usize>(text), 2 * lengthOf(text));
    return bytes;
  }

  static decode(bytes: ArrayBuffer): string {
    return UTF16.decodeUnsafe(__elementsOf(bytes), bytes.byteLength);
  }

  static decodeUnsafe(address: usize, byteLength: i32): string {
    const text = newText(byteLength >> 1);
    memory.copy(changetype<usize>(text), address, byteLength & ~1);
    return text;
  }
}
