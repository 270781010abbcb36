// TextEncoder and TextDecoder.
import { UTF8 } from "./encodings";
import { __refuse } from "./intrinsics";
import { newText, partOf, setUnit } from "./runtime/text";

const REPLACEMENT = 0xfffd;

export class TextEncoder {
  get encoding(): string {
    return "utf-8";
  }

  encode(text: string = ""): Uint8Array {
    const bytes = new Uint8Array(UTF8.encode(text));
    // Half of a surrogate pair becomes the replacement character, which is as long.
    for (let at = 0; at < bytes.length; at++)
      if (bytes[at] == 0xed && bytes[at + 1] >= 0xa0) bytes.set([0xef, 0xbf, 0xbd], at);
    return bytes;
  }
}

export class TextDecoder {
  constructor(label: string = "utf-8", options?: unknown) {
    if (label !== "utf-8" && label !== "utf8" && label !== "UTF-8")
      throw new RangeError(`The "${label}" encoding is not supported`);
    refuseOptions(options);
  }

  get encoding(): string {
    return "utf-8";
  }

  decode(source?: Uint8Array | ArrayBuffer, options?: unknown): string {
    refuseOptions(options);
    if (source === undefined) return "";
    if (source instanceof ArrayBuffer) return textOfBytes(new Uint8Array(source));
    return textOfBytes(new Uint8Array(source.buffer, source.byteOffset, source.byteLength));
  }
}

function refuseOptions(options: unknown): void {
  if (options !== undefined)
    __refuse("TextDecoder takes no options on the GBA", "Decode all of the bytes in one call.");
}

/** Each longest start of a character that goes wrong becomes one replacement character. */
function textOfBytes(bytes: Uint8Array): string {
  const text = newText(bytes.length);
  const hasMark = bytes.length >= 3 && bytes[0] == 0xef && bytes[1] == 0xbb && bytes[2] == 0xbf;
  let length = 0;
  for (let at = hasMark ? 3 : 0; at < bytes.length;) {
    const first: i32 = bytes[at++];
    let more = first < 0xc2 || first > 0xf4 ? 0 : first < 0xe0 ? 1 : first < 0xf0 ? 2 : 3;
    let code: i32 = more > 0 ? first & (0x3f >> more) : first < 0x80 ? first : REPLACEMENT;
    // The second byte's range rules out overlong forms, surrogates, and all above U+10FFFF.
    let low = first == 0xe0 ? 0xa0 : first == 0xf0 ? 0x90 : 0x80;
    let high = first == 0xed ? 0x9f : first == 0xf4 ? 0x8f : 0xbf;
    for (; more > 0 && at < bytes.length && bytes[at] >= low && bytes[at] <= high; more--) {
      code = (code << 6) | (bytes[at++] & 0x3f);
      low = 0x80;
      high = 0xbf;
    }
    if (more > 0) code = REPLACEMENT;
    if (code >= 0x10000) setUnit(text, length++, 0xd7c0 + (code >> 10));
    setUnit(text, length++, code >= 0x10000 ? 0xdc00 + (code & 0x3ff) : code);
  }
  return partOf(text, 0, length);
}
