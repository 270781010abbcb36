// Adobe's Glyph Bitmap Distribution Format: lines of a keyword and its values, with each glyph's rows in hexadecimal.
import type { AssetFile } from "../file.ts";
import type { Glyph, Typeface } from "./typeface.ts";

/** Character sets whose codes are not Unicode's: the encoding that has them, and the bits that it adds to a code. */
const LEGACY_SETS: readonly [RegExp, string, number][] = [
  [/^JISX0208/, "euc-jp", 0x8080],
  [/^JISX0201/, "shift_jis", 0],
  [/^GB2312/, "gbk", 0x8080],
  [/^KSC5601/, "euc-kr", 0x8080],
  [/^BIG5/, "big5", 0],
];

export function isBdf(bytes: Buffer): boolean {
  return /^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)?\s*(STARTFONT|COMMENT)\b/.test(
    bytes.toString("latin1", 0, 64).replaceAll("\0", ""),
  );
}

export function readBdf(file: AssetFile): Typeface {
  // A comment or a property may be in any encoding, and all else is ASCII.
  const text = file.bytes.includes(0) ? file.text() : file.bytes.toString("latin1").replace(/^\xef\xbb\xbf/, "");
  const lines = text.split(/\r\n?|\n/).map((line) => line.trim());
  const damaged = (at: number, cause: string): never =>
    file.fail(`line ${at + 1}: ${cause}`, "Save it again from the program that made it.");
  const keywordAt = (at: number) => lines[at].split(/\s/, 1)[0];
  const numbersAt = (at: number | undefined, count: number) => {
    if (at === undefined) return undefined;
    const numbers = lines[at].split(/\s+/).slice(1, count + 1);
    if (numbers.length < count || !numbers.every((it) => /^[-+]?\d{1,7}$/.test(it))) {
      damaged(at, `${keywordAt(at)} needs ${count === 1 ? "a whole number" : `${count} whole numbers`}`);
    }
    return numbers.map(Number);
  };

  // Each section maps its keywords to their lines.
  const header = new Map<string, number>();
  const sections: Map<string, number>[] = [];
  for (let at = 0, section = header; at < lines.length; at++) {
    const keyword = keywordAt(at);
    if (keyword === "STARTCHAR") sections.push((section = new Map()));
    if (keyword.length > 2 && !section.has("BITMAP")) section.set(keyword, at);
  }
  if (!lines.includes("ENDFONT")) damaged(lines.length - 1, "the file ends before ENDFONT");
  const box = numbersAt(header.get("FONTBOUNDINGBOX"), 4) ?? damaged(0, "the font has no FONTBOUNDINGBOX");
  const property = (name: string) => lines[header.get(name) ?? -1]?.slice(name.length).replaceAll('"', "").trim();
  const toUnicode = decoderOf(file, property("CHARSET_REGISTRY"), property("CHARSET_ENCODING"));
  const byCode = new Map<number, Map<string, number>>();
  for (const section of sections) {
    const [code] = numbersAt(section.get("ENCODING"), 1) ?? damaged(section.get("STARTCHAR")!, "no ENCODING follows");
    if (code >= 0) byCode.set(toUnicode(code), section);
  }

  const glyphOf = (code: number): Glyph | undefined => {
    const section = byCode.get(code);
    if (!section) return undefined;
    const [width, height, left, bottom] = numbersAt(section.get("BBX"), 4) ?? box;
    const [advance] = numbersAt(section.get("DWIDTH") ?? header.get("DWIDTH"), 1) ?? [width];
    const first = (section.get("BITMAP") ?? damaged(section.get("STARTCHAR")!, "no BITMAP follows")) + 1;
    const ink = [];
    for (let row = 0; row < height && width > 0; row++) {
      const digits = lines[first + row];
      if (!/^[\da-f]+$/i.test(digits) || 4 * digits.length < width) {
        damaged(first + row, `this should be row ${row + 1} of ${height}, with ${width} pixels in hexadecimal`);
      }
      for (let x = 0; x < width; x++) {
        if (parseInt(digits[x >> 2], 16) & (8 >> (x & 3))) ink.push({ x: left + x, y: row - height - bottom });
      }
    }
    return { advance, ink };
  };
  const [ascent] = numbersAt(header.get("FONT_ASCENT"), 1) ?? [box[1] + box[3]];
  const [descent] = numbersAt(header.get("FONT_DESCENT"), 1) ?? [-box[3]];
  return { ascent, descent, glyphOf };
}

function decoderOf(file: AssetFile, registry = "ISO10646", encoding = "1"): (code: number) => number {
  const name = `${registry}-${encoding}`.toUpperCase();
  if (/^(ISO-?10646|UNICODE|ISO8859-1$|ISO646|ASCII)/.test(name)) return (code) => code;
  const [, label, bits] = LEGACY_SETS.find(([pattern]) => pattern.test(name)) ?? [
    null,
    name.replace("MICROSOFT-", ""),
    0,
  ];
  try {
    const decoder = new TextDecoder(label);
    return (code) => {
      const bytes = code > 255 ? [(code | bits) >> 8, code | bits] : [code];
      return decoder.decode(Uint8Array.from(bytes)).charCodeAt(0);
    };
  } catch {
    file.warn(
      `its character set, ${name}, is unknown, and is read as Unicode`,
      "If that is right, set its CHARSET_REGISTRY to ISO10646.",
    );
    return (code) => code;
  }
}
