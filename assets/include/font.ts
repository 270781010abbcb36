// Fonts, in the layout of the class in sdk/graphics/font.ts.
import { fail } from "../../support/diagnostic.ts";
import type { AssetCall, AssetValue } from "../call.ts";
import { BANK_COLORS } from "../convert/banks.ts";
import { colorsOf, halfwordBytes, split, TRANSPARENT, type Picture } from "../convert/picture.ts";
import { AssetRequest } from "../request.ts";
import { IMAGE_OPTIONS, partSize, requestedPicture } from "./options.ts";

const ASCII = String.fromCharCode(...Array.from({ length: 95 }, (_, index) => 32 + index));
const MAX_SIZE = 64;

export function includeFont(call: AssetCall): AssetValue {
  const request = new AssetRequest(call, [...IMAGE_OPTIONS, "width", "height", "characters", "monospace", "spacing"]);
  const { file } = request;
  const sheet = withoutPaper(requestedPicture(request));
  const { width, height } = partSize(request, sheet, { width: 8, height: 8 });
  if (width > MAX_SIZE || height > MAX_SIZE) file.fail(`a glyph may be at most ${MAX_SIZE}×${MAX_SIZE} pixels`);
  const cells = split(sheet, width, height);
  const listed = request.string("characters");
  const characters = listed ?? ASCII.slice(0, cells.length);
  if (characters === "" || /[\ud800-\udfff]/.test(characters)) {
    fail("the option `characters` must list characters up to U+FFFF", "Let another character stand for an emoji.");
  }
  if (characters.length > cells.length) {
    file.fail(`it has ${cells.length} glyphs of ${width}×${height}, and \`characters\` lists ${characters.length}`);
  }
  const glyphs = new Map([...characters].map((character, index) => [character.charCodeAt(0), cells[index]]));
  if (!glyphs.has(32)) glyphs.set(32, { width, height, pixels: new Uint16Array(width * height).fill(TRANSPARENT) });
  const colors = colorsOf([...glyphs.values()]).sort((a, b) => brightness(b) - brightness(a));
  if (colors.length === 0) file.fail("none of its glyphs has any pixels");
  if (colors.length > BANK_COLORS) {
    file.fail(`it has ${colors.length} colours and a font may have ${BANK_COLORS}`, "Draw it without anti-aliasing.");
  }

  const isMonospace = request.boolean("monospace") ?? false;
  const spacing = request.integer("spacing", -MAX_SIZE, MAX_SIZE) ?? (isMonospace ? 0 : 1);
  const codes = [...glyphs.keys()].sort((a, b) => a - b);
  const shapes = [...glyphs]
    .sort(([a], [b]) => a - b)
    .map(([, glyph]) => {
      const inked = Array.from({ length: width }, (_, x) => x).filter((x) => isColumnInked(glyph, x));
      const left = isMonospace ? 0 : (inked[0] ?? 0);
      const extent = isMonospace ? width : inked.length > 0 ? Math.max(...inked) + 1 - left : Math.ceil(width / 3);
      return { glyph, left, advance: Math.max(extent + spacing, 0) };
    });
  const strips = Math.ceil(width / 8);
  const bits = colors.flatMap((color) => shapes.flatMap(({ glyph, left }) => stripsOf(glyph, left, strips, color)));
  return {
    height,
    strips,
    codes: halfwordBytes(codes),
    fallback: codes.indexOf(glyphs.has(63) ? 63 : 32),
    advances: Uint8Array.from(shapes, (shape) => shape.advance),
    colors: halfwordBytes(colors),
    bits: Uint8Array.from(bits),
  };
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
