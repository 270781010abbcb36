import { isUtf8 } from "node:buffer";
import { fail } from "./diagnostic.ts";

/**
 * Decodes a text file as an editor may have saved it: UTF-8 or UTF-16, with or without a byte-order mark.
 * Line ends become "\n". `file` names it in errors.
 */
export function decodeText(bytes: Uint8Array, file: string): string {
  const encoding = encodingOf(bytes);
  const text = new TextDecoder(encoding).decode(bytes).replace(/\r\n?/g, "\n");
  const whole = encoding === "utf-8" ? isUtf8(bytes) : bytes.length % 2 === 0;
  if (whole) return text;
  const lines = text.slice(0, text.indexOf("\uFFFD")).split("\n");
  fail(
    encoding === "utf-8"
      ? "this file is not UTF-8: it seems to use a legacy code page such as Windows-1252"
      : "this UTF-16 file ends in the middle of a character",
    "Save it as UTF-8.",
    { file, line: lines.length, column: lines[lines.length - 1].length + 1 },
  );
}

function encodingOf(bytes: Uint8Array): "utf-8" | "utf-16le" | "utf-16be" {
  const [first, second] = bytes;
  if (first === 0xff && second === 0xfe) return "utf-16le";
  if (first === 0xfe && second === 0xff) return "utf-16be";
  // Without a mark, the zero half of an ASCII first character gives UTF-16 away.
  if (first > 0 && second === 0) return "utf-16le";
  if (first === 0 && second > 0) return "utf-16be";
  return "utf-8";
}
