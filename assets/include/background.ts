// Pictures for the tile modes, in the layout of the classes in sdk/graphics/tiled-image.ts.
import type { AssetCall, AssetValue } from "../call.ts";
import { paletteEntries } from "../convert/palette.ts";
import { halfwordBytes, split } from "../convert/picture.ts";
import { CellTable, makeTiles, TILE_SIZE, type CellGrid, type Tiling } from "../convert/tiles.ts";
import { AssetRequest } from "../request.ts";
import { drawLayer, emptyGrid } from "../tiled/draw.ts";
import { readMap } from "../tiled/map.ts";
import { looksLikeTiled } from "../tiled/node.ts";
import {
  COLOR_OPTIONS,
  colorOptions,
  IMAGE_OPTIONS,
  partSize,
  requestedPicture,
  transparentOption,
  videoData,
} from "./options.ts";

const AFFINE_SIZES = [128, 256, 512, 1024];

export function includeBackground(call: AssetCall): AssetValue {
  const request = new AssetRequest(call, [...IMAGE_OPTIONS, ...COLOR_OPTIONS, "compress"]);
  const table = new CellTable(request.file);
  const grid = requestedGrid(request, table);
  const options = { ...colorOptions(request), isAffine: false };
  const tiling = makeTiles(request.file, table, [grid], options, describeCell);
  return tiledImage(tileData(request, tiling, options.bitsPerPixel), grid, halfwordBytes(tiling.entries[0]));
}

export function includeAffineBackground(call: AssetCall): AssetValue {
  const request = new AssetRequest(call, [...IMAGE_OPTIONS, "reduceColors", "keepPalette", "compress"]);
  const table = new CellTable(request.file);
  const grid = requestedGrid(request, table);
  const [width, height] = [grid.columns * TILE_SIZE, grid.rows * TILE_SIZE];
  if (width !== height || !AFFINE_SIZES.includes(width)) {
    const remedy = `Make it a square of ${AFFINE_SIZES.join(", ")} pixels.`;
    request.file.fail(`the hardware has no affine backgrounds of ${width}×${height} pixels`, remedy);
  }
  const options = { ...colorOptions(request), bitsPerPixel: 8, isAffine: true } as const;
  const tiling = makeTiles(request.file, table, [grid], options, describeCell);
  return { size: width, tiles: tileData(request, tiling, 8), entries: Uint8Array.from(tiling.entries[0]) };
}

export function includeTiles(call: AssetCall): AssetValue {
  const request = new AssetRequest(call, [...IMAGE_OPTIONS, ...COLOR_OPTIONS, "compress", "width", "height"]);
  const sheet = requestedPicture(request);
  const { width, height } = partSize(request, sheet, { width: TILE_SIZE, height: TILE_SIZE });
  if (width % TILE_SIZE !== 0 || height % TILE_SIZE !== 0) {
    request.file.fail(`the hardware has no tiles of ${width}×${height} pixels`, "Make both multiples of 8.");
  }
  const table = new CellTable(request.file);
  const parts = split(sheet, width, height).map((part) => table.gridOf(part));
  const empty = { ...parts[0], cells: new Uint16Array(parts[0].cells.length) };
  const across = sheet.width / width;
  const options = { ...colorOptions(request), isAffine: false };
  // With the empty tile first, a map entry of zero shows nothing.
  const tiling = makeTiles(request.file, table, [empty, ...parts], options, (grid, x, y) => {
    return describeCell(0, ((grid - 1) % across) * width + x, Math.floor((grid - 1) / across) * height + y);
  });
  return {
    tileWidth: width,
    tileHeight: height,
    length: parts.length,
    tiles: tileData(request, tiling, options.bitsPerPixel),
    entries: halfwordBytes(tiling.entries.flatMap((entries) => [...entries])),
  };
}

/** The fields of a `TileData`. */
export function tileData(request: AssetRequest, { pixels, banks }: Tiling, bitsPerPixel: number): AssetValue {
  const palette = paletteEntries(banks);
  return {
    pixels: videoData(request, pixels),
    is8Bit: bitsPerPixel === 8,
    palette: halfwordBytes(palette),
    bankCount: palette.length / 16,
  };
}

/** The fields of a `TiledImage`. */
export function tiledImage(tiles: AssetValue, { columns, rows }: CellGrid, entries: Uint8Array) {
  return { width: columns * TILE_SIZE, height: rows * TILE_SIZE, tiles, entries };
}

function describeCell(_grid: number, x: number, y: number): string {
  return `the tile at (${x}, ${y})`;
}

/** An image, or the visible layers of a Tiled map as one. */
function requestedGrid(request: AssetRequest, table: CellTable): CellGrid {
  const { file } = request;
  if (!looksLikeTiled(file.bytes)) {
    const picture = requestedPicture(request);
    if (picture.width % TILE_SIZE === 0 && picture.height % TILE_SIZE === 0) return table.gridOf(picture);
    const size = `${picture.width}×${picture.height}`;
    file.fail(`its ${size} pixels do not divide into tiles`, "Make its width and height multiples of 8.");
  }
  if (transparentOption(request) !== undefined) {
    file.fail("the option `transparent` is for images", "Set the transparent colour of the tileset in Tiled.");
  }
  const map = readMap(file, request.pictures);
  const name = request.string("layer");
  const layers = map.layers.filter((layer) => (name === undefined ? layer.visible : layer.name === name));
  if (name !== undefined && layers.length === 0) {
    file.fail(`there is no layer "${name}"`, `Its layers are: ${map.layers.map((layer) => layer.name).join(", ")}.`);
  }
  const grid = emptyGrid(map);
  for (const layer of layers) drawLayer(map, layer, table, grid);
  return grid;
}
