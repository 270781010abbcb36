// Turns the images of one asset into pictures: decides which pixels are transparent, and minds the files' palettes.
import type { AssetFile } from "../file.ts";
import type { Raster } from "../formats/raster.ts";
import { consoleColor, toPicture, TRANSPARENT, type Picture } from "./picture.ts";

/** Which pixels are transparent besides those that alpha makes so: of a colour (0xRRGGBB), or of a palette's entry. */
export type Key = { readonly color: number } | { readonly entry: number };

/** Pixels with an alpha between these are neither nearly clear nor nearly solid. */
const [FAINT, DENSE] = [32, 224];

export class PictureReader {
  /** Each row of 16 entries of the files' palettes, as the colours that pixels use: the artist's plan for the banks. */
  readonly plannedBanks: number[][] = [];
  /** If the palette's order is kept: its colours. The pictures then hold indexes into it in place of colours. */
  readonly keptPalette: number[] | undefined;
  /** Opens the remedy for too many colours, if one of them seems meant to be transparent. */
  keyAdvice = "";
  private readonly usedEntries = new Set<number>();

  constructor(keepsPalette: boolean) {
    this.keptPalette = keepsPalette ? [] : undefined;
  }

  /** A picture for each frame of a file. */
  read(file: AssetFile, rasters: readonly Raster[], key?: Key): Picture[] {
    const isKeyed = key && keyTest(file, rasters, key);
    warnOfTranslucency(file, rasters);
    return rasters.map((raster) => {
      const picture = toPicture(raster);
      const { pixels } = picture;
      if (isKeyed) for (let at = 0; at < pixels.length; at++) if (isKeyed(raster, at)) pixels[at] = TRANSPARENT;
      if (this.keptPalette) return this.withIndexes(file, raster, picture, this.keptPalette);
      if (raster.indexed) this.notePlan(raster.indexed.indexes, pixels);
      return picture;
    });
  }

  private notePlan(indexes: Uint8Array, pixels: Uint16Array): void {
    const colors = new Uint16Array(256).fill(TRANSPARENT);
    pixels.forEach((pixel, at) => pixel !== TRANSPARENT && (colors[indexes[at]] = pixel));
    for (let start = 0; start < colors.length; start += 16) {
      const row = [...new Set(colors.subarray(start, start + 16))].filter((color) => color !== TRANSPARENT);
      if (row.length > 0) this.plannedBanks.push(row);
    }
  }

  private withIndexes(file: AssetFile, { indexed }: Raster, picture: Picture, kept: number[]): Picture {
    if (!indexed) {
      const remedy = "Save it in indexed colour, with one palette and no blending between layers.";
      file.fail("`keepPalette` needs an image whose pixels are entries of a palette", remedy);
    }
    const pixels = picture.pixels.map((pixel, at) => (pixel === TRANSPARENT ? pixel : indexed.indexes[at]));
    const used = new Set(pixels);
    for (let entry = 0; entry < indexed.palette.length / 4; entry++) {
      const color = consoleColor(indexed.palette, entry);
      const isTaken = this.usedEntries.has(entry);
      if (isTaken && used.has(entry) && kept[entry] !== color) {
        file.fail(
          `entry ${entry} of its palette differs from that of an earlier image or frame`,
          "Give them one palette.",
        );
      }
      if (!isTaken && (used.has(entry) || entry >= kept.length)) kept[entry] = color;
      if (used.has(entry)) this.usedEntries.add(entry);
    }
    return { ...picture, pixels };
  }
}

export function colorAt(rgba: Uint8Array, at: number): number {
  return (rgba[at * 4] << 16) | (rgba[at * 4 + 1] << 8) | rgba[at * 4 + 2];
}

/** As `#rrggbb`. */
export function colorName(color: number): string {
  return `#${color.toString(16).padStart(6, "0")}`;
}

function keyTest(file: AssetFile, rasters: readonly Raster[], key: Key) {
  type Test = (raster: Raster, at: number) => boolean;
  if ("entry" in key && rasters.some((raster) => !raster.indexed)) {
    const remedy = `Name the colour instead, as in { transparent: "${colorName(colorAt(rasters[0].rgba, 0))}" }.`;
    file.fail(`it has no palette, so \`transparent\` cannot be the entry ${key.entry}`, remedy);
  }
  if ("entry" in key) {
    const size = (rasters[0].indexed?.palette.length ?? 0) / 4;
    if (key.entry >= size) file.fail(`its palette has no entry ${key.entry}: they run from 0 to ${size - 1}`);
    return (({ indexed }, at) => indexed?.indexes[at] === key.entry) satisfies Test;
  }
  // Tools write the console's brightest level as 248 or as 255. An exact match goes first, since art may use both.
  const tests = [0xffffff, 0xf8f8f8].map((mask): Test => {
    return ({ rgba }, at) => ((colorAt(rgba, at) ^ key.color) & mask) === 0;
  });
  const matching = tests.find((test) => {
    return rasters.some((raster) => {
      for (let at = 0; at < raster.width * raster.height; at++) if (test(raster, at)) return true;
      return false;
    });
  });
  if (!matching) {
    const remedy = `Its top left pixel is ${colorName(colorAt(rasters[0].rgba, 0))}.`;
    file.warn(`no pixel has the colour ${colorName(key.color)}, which is to be transparent`, remedy);
  }
  return matching;
}

function warnOfTranslucency(file: AssetFile, rasters: readonly Raster[]): void {
  for (const { width, rgba } of rasters) {
    for (let at = 0; at < rgba.length / 4; at++) {
      if (rgba[at * 4 + 3] < FAINT || rgba[at * 4 + 3] >= DENSE) continue;
      const place = `(${at % width}, ${Math.floor(at / width)})`;
      const remedy = "They are drawn solid from half opaque up, and otherwise left out. Make each solid or clear.";
      return file.warn(`it has pixels that are partly transparent, the first at ${place}`, remedy);
    }
  }
}
