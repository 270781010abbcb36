// TrueType and OpenType fonts. opentype.js gives their outlines, fitted to the pixels by the font's own hints.
import type { PathCommand, RenderOptions } from "opentype.js";
import { type Point, scanConvert } from "../convert/scan.ts";
import type { AssetFile } from "../file.ts";
import { library } from "./library.ts";
import { type Glyph, MAX_GLYPH_SIZE, type Typeface } from "./typeface.ts";

const CURVE_STEPS = 12;
const HINTED: RenderOptions & { hinting: boolean } = { hinting: true };
const OTHER_FORMATS: Record<string, string> = {
  ttcf: "a collection of fonts",
  wOF2: "a WOFF2 font",
  "\x01fcp": "a PCF font",
};

export function isOpenType(bytes: Buffer): boolean {
  return ["\0\x01\0\0", "true", "OTTO", "wOFF"].includes(bytes.toString("latin1", 0, 4));
}

/** Refuses, by name, the kinds of font file that are not read. */
export function checkFontFormat(file: AssetFile): void {
  const kind = OTHER_FORMATS[file.bytes.toString("latin1", 0, 4)];
  if (kind) file.fail(`this file is ${kind}`, "Use the TTF, OTF or BDF file of the font; FontForge can save one.");
}

/** `size` is in pixels to the em. */
export function readOpenType(file: AssetFile, size: number): Typeface {
  const decode = <T>(decoder: () => T) => file.decode("font", () => quietly(decoder));
  const font = decode(() => library("opentype.js").parse(new Uint8Array(file.bytes).buffer));
  const scale = size / font.unitsPerEm;
  if (!Number.isFinite(scale * font.ascender * font.descender)) file.fail("this font file is damaged (it has no size)");
  const glyphOf = (code: number): Glyph | undefined => {
    const index = font.charToGlyphIndex(String.fromCharCode(code));
    if (!index) return undefined;
    const glyph = font.glyphs.get(index);
    const contours = flatten(glyph.getPath(0, 0, size, HINTED, font).commands);
    if (!contours.flat().every(({ x, y }) => Math.hypot(x, y) < 8 * MAX_GLYPH_SIZE)) throw new Error("a glyph is vast");
    return { advance: Math.round((glyph.advanceWidth ?? 0) * scale), ink: scanConvert(contours) };
  };
  return {
    ascent: Math.round(font.ascender * scale),
    descent: Math.round(Math.abs(font.descender) * scale),
    glyphOf: (code) => decode(() => glyphOf(code)),
  };
}

/** The library prints remarks on tables that play no part here, and on hints that it then does without. */
function quietly<T>(work: () => T): T {
  const { log, warn, error } = console;
  console.log = console.warn = console.error = () => {};
  try {
    return work();
  } finally {
    Object.assign(console, { log, warn, error });
  }
}

function flatten(commands: readonly PathCommand[]): Point[][] {
  const contours: Point[][] = [];
  for (const command of commands) {
    if (command.type === "Z") continue;
    if (command.type === "M") contours.push([]);
    const contour = contours.at(-1)!;
    if (command.type === "Q" || command.type === "C") {
      const controls = [contour.at(-1)!, { x: command.x1, y: command.y1 }];
      if (command.type === "C") controls.push({ x: command.x2, y: command.y2 });
      for (let step = 1; step < CURVE_STEPS; step++) contour.push(along([...controls, command], step / CURVE_STEPS));
    }
    contour.push({ x: command.x, y: command.y });
  }
  return contours;
}

/** De Casteljau's construction of a point on a Bézier curve. */
function along(controls: readonly Point[], t: number): Point {
  if (controls.length === 1) return controls[0];
  const between = (a: Point, b: Point) => ({ x: a.x + (b.x - a.x) * t, y: a.y + (b.y - a.y) * t });
  return along(
    controls.slice(1).map((point, index) => between(controls[index], point)),
    t,
  );
}
