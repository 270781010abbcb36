// Fonts, in the layout of the class in sdk/graphics/font.ts.
import { fail } from "../../support/diagnostic.ts";
import type { AssetCall, AssetValue } from "../call.ts";
import { BANK_COLORS } from "../convert/banks.ts";
import { colorsOf, halfwordBytes, split, TRANSPARENT, type Picture } from "../convert/picture.ts";
import { isBdf, readBdf } from "../formats/bdf.ts";
import { checkFontFormat, isOpenType, readOpenType } from "../formats/opentype.ts";
import { type Glyph, MAX_GLYPH_SIZE, type Typeface } from "../formats/typeface.ts";
import { AssetRequest } from "../request.ts";
import { IMAGE_OPTIONS, partSize, requestedPicture } from "./options.ts";

const run = (first: number, last: number) =>
  String.fromCharCode(...Array.from({ length: last + 1 - first }, (_, index) => first + index));
const ASCII = run(32, 126);
const WESTERN = `${ASCII}${run(160, 255)}ŒœŸ–—‘’‚“”„•…‹›€™←↑→↓♥▲▶▼◀★♪`;
const SPACE = 32;
const QUESTION_MARK = 63;
const WHITE = 0x7fff;

const SHEET_OPTIONS = [...IMAGE_OPTIONS, "width", "height"];
const TYPEFACE_OPTIONS = ["size", "charactersFrom"];

/** A glyph as it is stored: the columns of its picture from `left` on. All of a font's pictures have one size. */
interface Shape {
  readonly glyph: Picture;
  readonly left: number;
  readonly advance: number;
}

export function includeFont(call: AssetCall): AssetValue {
  const request = new AssetRequest(call, [...SHEET_OPTIONS, ...TYPEFACE_OPTIONS, "characters", "monospace", "spacing"]);
  const { file } = request;
  checkFontFormat(file);
  const typeface = readTypeface(request);
  const byCode = typeface ? shapesOfTypeface(request, typeface) : shapesOfSheet(request);
  const colors = colorsOf([...byCode.values()].map(({ glyph }) => glyph)).sort((a, b) => brightness(b) - brightness(a));
  if (colors.length === 0) file.fail("none of its glyphs has any pixels");
  if (colors.length > BANK_COLORS) {
    file.fail(`it has ${colors.length} colours and a font may have ${BANK_COLORS}`, "Draw it without anti-aliasing.");
  }
  const codes = [...byCode.keys()].sort((a, b) => a - b);
  const shapes = codes.map((code) => byCode.get(code)!);
  const { width, height } = shapes[0].glyph;
  const strips = Math.ceil(width / 8);
  const bits = colors.flatMap((color) => shapes.flatMap(({ glyph, left }) => stripsOf(glyph, left, strips, color)));
  return {
    height,
    strips,
    codes: halfwordBytes(codes),
    fallback: codes.indexOf(byCode.has(QUESTION_MARK) ? QUESTION_MARK : SPACE),
    advances: Uint8Array.from(shapes, (shape) => shape.advance),
    colors: halfwordBytes(colors),
    bits: Uint8Array.from(bits),
  };
}

/** The characters of `font`, which is a result of `includeFont`. */
export function charactersOfFont(font: AssetValue): Set<string> {
  const { codes } = font as { codes: Uint8Array };
  return new Set(Buffer.from(codes).toString("utf16le"));
}

/** The characters of `text`, each once, that a font with only `characters` shows as question marks. */
export function missingCharacters(characters: ReadonlySet<string>, text: string): string[] {
  // Line feeds and the marks of `colored` are not drawn.
  return [...new Set(text.replace(/[\n\ufdd0-\ufdef\uffff]/g, ""))].filter((character) => !characters.has(character));
}

/** Undefined for a sheet. */
function readTypeface(request: AssetRequest): Typeface | undefined {
  const { file } = request;
  const isOutline = isOpenType(file.bytes);
  const isSheet = !isOutline && !isBdf(file.bytes);
  if (isSheet && /\.(ttf|otf|bdf)$/i.test(file.name)) {
    file.fail(
      "this file does not hold a TTF, OTF or BDF font",
      "Copy it again from its source, or run `git lfs pull`.",
    );
  }
  const [kind, others] = isOutline
    ? ["a TTF or OTF file", SHEET_OPTIONS]
    : isSheet
      ? ["a sheet of glyphs", TYPEFACE_OPTIONS]
      : ["a BDF file", [...SHEET_OPTIONS, "size"]];
  const misplaced = others.find((name) => request.has(name));
  if (misplaced) {
    file.fail(
      `the option \`${misplaced}\` is not for ${kind}`,
      isOutline ? "Give only its { size }." : "Leave it out.",
    );
  }
  if (!isOutline) return isSheet ? undefined : readBdf(file);
  const size = request.integer("size", 4, MAX_GLYPH_SIZE);
  if (size !== undefined) return readOpenType(file, size);
  return file.fail(
    `${kind} needs a size`,
    "Pass its pixels to the em, as in { size: 12 }. A pixel font's maker names one.",
  );
}

function shapesOfSheet(request: AssetRequest): Map<number, Shape> {
  const { file } = request;
  const sheet = withoutPaper(requestedPicture(request, false));
  const { width, height } = partSize(request, sheet, { width: 8, height: 8 });
  if (Math.max(width, height) > MAX_GLYPH_SIZE)
    file.fail(`a glyph may be at most ${MAX_GLYPH_SIZE}×${MAX_GLYPH_SIZE} pixels`);
  const cells = split(sheet, width, height);
  const characters = listedCharacters(request) ?? ASCII.slice(0, cells.length);
  if (characters.length > cells.length) {
    file.fail(`it has ${cells.length} glyphs of ${width}×${height}, and \`characters\` lists ${characters.length}`);
  }
  const glyphs = new Map([...characters].map((character, index) => [character.charCodeAt(0), cells[index]]));
  if (!glyphs.has(SPACE)) glyphs.set(SPACE, blank(width, height));
  const isMonospace = request.boolean("monospace") ?? false;
  const spacing = request.integer("spacing", -MAX_GLYPH_SIZE, MAX_GLYPH_SIZE) ?? (isMonospace ? 0 : 1);
  const shapeOf = (glyph: Picture) => {
    const inked = Array.from({ length: width }, (_, x) => x).filter((x) => isColumnInked(glyph, x));
    const left = isMonospace ? 0 : (inked[0] ?? 0);
    const extent = isMonospace ? width : inked.length > 0 ? Math.max(...inked) + 1 - left : Math.ceil(width / 3);
    return { glyph, left, advance: Math.max(extent + spacing, 0) };
  };
  return new Map([...glyphs].map(([code, glyph]) => [code, shapeOf(glyph)]));
}

function shapesOfTypeface(request: AssetRequest, typeface: Typeface): Map<number, Shape> {
  const glyphs = wantedGlyphs(request, typeface);
  const widest = Math.max(...glyphs.map(([, glyph]) => glyph.advance));
  const isMonospace = request.boolean("monospace") ?? false;
  // Text never reaches outside its lines, nor left of its start, so that a rectangle can clear it.
  let [width, ascent, descent] = [1, typeface.ascent, typeface.descent];
  const placed = glyphs.map(([code, { advance, ink }]) => {
    const overhang = ink.reduce((most, { x }) => Math.max(most, -x), 0);
    const shift = isMonospace ? Math.max((widest - advance) >> 1, overhang) : overhang;
    for (const { x, y } of ink) {
      [width, ascent, descent] = [Math.max(width, x + shift + 1), Math.max(ascent, -y), Math.max(descent, y + 1)];
    }
    return { code, ink, shift, advance: isMonospace ? widest : advance + overhang };
  });
  const height = ascent + descent;
  if (Math.max(width, widest, height) > MAX_GLYPH_SIZE) {
    const size = `${Math.max(width, widest)}×${height}`;
    request.file.fail(
      `its glyphs take ${size} pixels, and the limit is ${MAX_GLYPH_SIZE}×${MAX_GLYPH_SIZE}`,
      "Use a smaller size.",
    );
  }
  const spacing = request.integer("spacing", -MAX_GLYPH_SIZE, MAX_GLYPH_SIZE) ?? 0;
  return new Map(
    placed.map(({ code, ink, shift, advance }) => {
      const glyph = blank(width, Math.max(height, 1));
      for (const { x, y } of ink) glyph.pixels[(ascent + y) * width + x + shift] = WHITE;
      return [code, { glyph, left: 0, advance: Math.max(advance + spacing, 0) }];
    }),
  );
}

/** With a space, and a question mark for what is missing. */
function wantedGlyphs(request: AssetRequest, typeface: Typeface): [number, Glyph][] {
  const listed = listedCharacters(request);
  const texts = request.strings("charactersFrom")?.map((path) => request.open(path).text());
  const asked = new Set([listed, ...(texts ?? [])].join("").replace(/[\p{Cc}\ufeff]/gu, ""));
  const glyphs: [number, Glyph][] = [];
  const lacking: string[] = [];
  for (const character of new Set([...asked, ...(texts ? ASCII : listed ? " ?" : WESTERN)])) {
    const code = character.codePointAt(0)!;
    const glyph = code > 0xffff ? undefined : typeface.glyphOf(code);
    if (glyph) glyphs.push([code, glyph]);
    else if (code === SPACE) glyphs.push([code, { advance: Math.ceil(typeface.ascent / 3), ink: [] }]);
    else if (asked.has(character)) lacking.push(character);
  }
  if (lacking.length > 0) {
    const more = lacking.length > 20 ? ` and ${lacking.length - 20} more` : "";
    request.file.warn(
      `it has no glyph for ${lacking.slice(0, 20).join(" ")}${more}`,
      "Use other characters, or another font.",
    );
  }
  return glyphs;
}

function listedCharacters(request: AssetRequest): string | undefined {
  const characters = request.string("characters");
  if (characters === undefined || /^[^\u{10000}-\u{10ffff}\p{Cs}]+$/u.test(characters)) return characters;
  return fail("the option `characters` must list characters up to U+FFFF", "Let another character stand for an emoji.");
}

function blank(width: number, height: number): Picture {
  return { width, height, pixels: new Uint16Array(width * height).fill(TRANSPARENT) };
}

/** In a sheet with no transparency, the commonest colour is the paper. */
function withoutPaper(sheet: Picture): Picture {
  if (sheet.pixels.includes(TRANSPARENT)) return sheet;
  const counts = new Uint32Array(TRANSPARENT);
  for (const pixel of sheet.pixels) counts[pixel]++;
  const paper = counts.indexOf(counts.reduce((a, b) => Math.max(a, b)));
  return { ...sheet, pixels: sheet.pixels.map((pixel) => (pixel === paper ? TRANSPARENT : pixel)) };
}

function isColumnInked({ width, pixels }: Picture, x: number): boolean {
  for (let index = x; index < pixels.length; index += width) if (pixels[index] !== TRANSPARENT) return true;
  return false;
}

/** Strips of 8 columns from `left` on; each has a byte a row, with the leftmost pixel in bit 0. */
function stripsOf({ width, height, pixels }: Picture, left: number, strips: number, color: number): number[] {
  const bytes = Array<number>(strips * height).fill(0);
  pixels.forEach((pixel, index) => {
    const x = (index % width) - left;
    if (pixel === color) bytes[(x >> 3) * height + Math.floor(index / width)] |= 1 << (x & 7);
  });
  return bytes;
}

function brightness(color: number): number {
  return 3 * (color & 31) + 6 * ((color >> 5) & 31) + (color >> 10);
}
