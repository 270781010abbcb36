// Flattens the layers of an Aseprite document into one image a frame.
import { inflateSync } from "node:zlib";
import type { AssetFile } from "../file.ts";
import { MAX_PIXELS } from "../limits.ts";
import { parseAseprite, type AsepriteDocument, type Cel, type Frame, type Layer, type Tag } from "./aseprite.ts";
import { BLEND_MODE_COUNT, blendPixel, multiply } from "./blend.ts";
import { checkImageSize, withIndexes, type Raster, type TimedRaster } from "./raster.ts";

export interface FlatAseprite {
  readonly frames: TimedRaster[];
  readonly tags: readonly Tag[];
}

/** Pixels in the document's own format. */
interface CelImage {
  readonly width: number;
  readonly height: number;
  readonly pixels: Buffer;
}

/** Linked cels let a small file ask for any amount of drawing. */
const MAX_DRAWN_PIXELS = 8 * MAX_PIXELS;
/** Hue and Saturation, which follow the W3C's definitions here. */
const APPROXIMATE_MODES = [12, 13];

/** Draws the visible layers, or only the layer or group `layerName`, whether that is visible or not. */
export function readAseprite(file: AssetFile, layerName?: string): FlatAseprite {
  return file.decode("Aseprite", () => {
    const document = parseAseprite(file);
    const { width, height, layers, tags } = document;
    const root = layers.find((layer) => layer.name === layerName);
    if (layerName !== undefined && !root) {
      file.fail(`there is no layer "${layerName}"`, `Its layers are: ${layers.map((it) => it.name).join(", ")}.`);
    }
    const opacities = layers.map((layer) => opacityUnder(root, layer));
    let drawnPixels = 0;
    const frames = document.frames.map((frame) => {
      const raster = { width, height, rgba: new Uint8Array(width * height * 4) };
      const indexes = document.bytesPerPixel === 1 ? new Uint8Array(width * height) : undefined;
      const cels = [...frame.cels].sort(([a, celA], [b, celB]) => {
        return a + celA.zIndex - (b + celB.zIndex) || celA.zIndex - celB.zIndex;
      });
      for (const [index, cel] of cels) {
        const layer = layers[index];
        if (opacities[index] === 0 || cel.width === 0 || cel.height === 0) continue;
        if (layer.blendMode >= BLEND_MODE_COUNT) file.fail(`the layer "${layer.name}" has an unknown blend mode`);
        warnOfBlending(file, root, layer);
        const { image, cost } = celImage(file, document, layer, cel);
        drawnPixels += cost;
        if (drawnPixels > MAX_DRAWN_PIXELS) file.fail("its layers hold too many pixels", "Merge some of them.");
        const source = toRgba(document, frame, layer, image);
        const opacity = multiply(cel.opacity, opacities[index]);
        forEachPixel(raster, source, cel, (to, from) => {
          blendPixel(raster.rgba, to * 4, source.rgba, from * 4, layer.blendMode, opacity);
          if (indexes && opacity > 0 && source.rgba[from * 4 + 3] > 0) indexes[to] = image.pixels[from];
        });
      }
      // Entries past the palette's end are all zero.
      const palette = frame.palette.subarray(0, (frame.palette.findLastIndex((byte) => byte !== 0) | 3) + 1);
      return { raster: indexes ? withIndexes(raster, indexes, palette) : raster, milliseconds: frame.milliseconds };
    });
    return { frames, tags };
  });
}

/** 0 for a layer that is hidden, or outside `root`. */
function opacityUnder(root: Layer | undefined, layer: Layer | undefined): number {
  if (layer === root) return layer?.opacity ?? 255;
  return layer?.visible ? multiply(layer.opacity, opacityUnder(root, layer.parent)) : 0;
}

/** `cost` is the number of pixels that were unpacked to make the image. */
function celImage(file: AssetFile, document: AsepriteDocument, layer: Layer, cel: Cel) {
  const { bytesPerPixel } = document;
  checkImageSize(file, cel.width, cel.height);
  const data = unpack(cel.data, cel.isCompressed, cel.width * cel.height * (cel.tileMasks ? 4 : bytesPerPixel));
  if (!cel.tileMasks) return { image: { ...cel, pixels: data }, cost: cel.width * cel.height };

  const tileset = document.tilesets.get(layer.tileset ?? -1);
  if (!tileset?.data) file.fail(`the tiles of the layer "${layer.name}" are not in this file`);
  const [width, height] = [cel.width * tileset.width, cel.height * tileset.height];
  checkImageSize(file, width, height);
  checkImageSize(file, tileset.width, tileset.height, tileset.count);
  const tileArea = tileset.width * tileset.height;
  const tiles = unpack(tileset.data, true, tileArea * tileset.count * bytesPerPixel);
  const pixels = Buffer.alloc(width * height * bytesPerPixel, bytesPerPixel === 1 ? document.transparentIndex : 0);
  const { id, flipX, flipY, flipDiagonal } = cel.tileMasks;
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const entry = data.readUInt32LE((Math.floor(y / tileset.height) * cel.width + Math.floor(x / tileset.width)) * 4);
      const across = entry & flipX ? tileset.width - 1 - (x % tileset.width) : x % tileset.width;
      const down = entry & flipY ? tileset.height - 1 - (y % tileset.height) : y % tileset.height;
      const [column, row] = entry & flipDiagonal ? [down, across] : [across, down];
      const tile = (entry & id) >>> 0;
      if (tile >= tileset.count || column >= tileset.width || row >= tileset.height) continue;
      const source = (tile * tileArea + row * tileset.width + column) * bytesPerPixel;
      const target = (y * width + x) * bytesPerPixel;
      for (let byte = 0; byte < bytesPerPixel; byte++) pixels[target + byte] = tiles[source + byte];
    }
  }
  return { image: { width, height, pixels }, cost: width * height + tileArea * tileset.count };
}

function unpack(data: Buffer, isCompressed: boolean, length: number): Buffer {
  const bytes = isCompressed ? inflateSync(data, { maxOutputLength: length }) : data;
  if (bytes.length < length) throw new Error("a cel has too few pixels");
  return bytes;
}

function toRgba(document: AsepriteDocument, frame: Frame, layer: Layer, { width, height, pixels }: CelImage): Raster {
  if (document.bytesPerPixel === 4) return { width, height, rgba: pixels };
  const rgba = new Uint8Array(width * height * 4);
  for (let index = 0; index < width * height; index++) {
    if (document.bytesPerPixel === 2) {
      rgba.fill(pixels[index * 2], index * 4, index * 4 + 3);
      rgba[index * 4 + 3] = pixels[index * 2 + 1];
    } else if (pixels[index] !== document.transparentIndex || layer.isBackground) {
      for (let channel = 0; channel < 4; channel++) {
        rgba[index * 4 + channel] = frame.palette[pixels[index] * 4 + channel];
      }
    }
  }
  return { width, height, rgba };
}

/** Visits the pixels that a cel covers, by their numbers in `target` and in `source`. */
function forEachPixel(target: Raster, source: Raster, cel: Cel, visit: (to: number, from: number) => void): void {
  for (let y = Math.max(cel.y, 0); y < Math.min(cel.y + source.height, target.height); y++) {
    for (let x = Math.max(cel.x, 0); x < Math.min(cel.x + source.width, target.width); x++) {
      visit(y * target.width + x, (y - cel.y) * source.width + x - cel.x);
    }
  }
}

function warnOfBlending(file: AssetFile, root: Layer | undefined, layer: Layer): void {
  const remedy = "Flatten it in Aseprite.";
  if (APPROXIMATE_MODES.includes(layer.blendMode)) {
    file.warn(`the blend mode of the layer "${layer.name}" gives other colours than in Aseprite`, remedy);
  }
  for (let group = layer.parent; layer !== root && group && group !== root; group = group.parent) {
    if (group.blendMode !== 0) file.warn(`the blend mode of the group "${group.name}" is ignored`, remedy);
  }
}
