// Pictures for the tile modes, in the layout of the classes in sdk/graphics/tiled-image.ts.
import type { AssetCall, AssetValue } from "../call.ts";
import { CellTable, TILE_SIZE, type CellGrid } from "../convert/cells.ts";
import { paletteEntries } from "../convert/palette.ts";
import { halfwordBytes, split } from "../convert/picture.ts";
import { makeTiles, type TileAnimation, type Tiling } from "../convert/tiles.ts";
import { AssetRequest } from "../request.ts";
import { drawingMap } from "../tiled/draw.ts";
import { readMap } from "../tiled/map.ts";
import { looksLikeTiled } from "../tiled/node.ts";
import {
  COLOR_OPTIONS,
  colorOptions,
  FRAMES_A_SECOND,
  IMAGE_OPTIONS,
  partSize,
  requestedPicture,
  transparentOption,
  videoData,
} from "./options.ts";

/** The sides, in cells, of the hardware's square affine maps. */
const AFFINE_SIDES = [16, 32, 64, 128];
/** An affine picture that repeats out of step with its map is streamed through that, which must outreach the screen. */
const LEAST_STREAMED_SIDE = 64;
/** In frames. Tiled stops an animation at a frame that has no duration. */
const FOR_EVER = 1 << 29;

export function includeBackground(call: AssetCall): AssetValue {
  const request = new AssetRequest(call, [...IMAGE_OPTIONS, ...COLOR_OPTIONS, "compress"]);
  const options = { ...colorOptions(request), isAffine: false };
  return convertingGrid(request, (table, grid) => {
    const tiling = makeTiles(request.file, table, [grid], options, describeCell);
    return tiledImage(tileData(request, tiling, options.bitsPerPixel), grid, halfwordBytes(tiling.entries[0]));
  });
}

export function includeAffineBackground(call: AssetCall): AssetValue {
  const request = new AssetRequest(call, [...IMAGE_OPTIONS, "reduceColors", "keepPalette", "compress"]);
  const options = { ...colorOptions(request), bitsPerPixel: 8, isAffine: true } as const;
  return convertingGrid(request, (table, grid) => {
    const { columns, rows } = grid;
    const dividesMap = (columns & (columns - 1)) === 0 && (rows & (rows - 1)) === 0;
    const least = Math.max(columns, rows, dividesMap ? 0 : LEAST_STREAMED_SIDE);
    const side = AFFINE_SIDES.find((it) => it >= least) ?? Math.max(...AFFINE_SIDES);
    const padding = columns === side && rows === side ? [] : [{ columns: 1, rows: 1, cells: new Uint16Array(1) }];
    const tiling = makeTiles(request.file, table, [grid, ...padding], options, (index, x, y) => {
      return index === 0 ? describeCell(0, x, y) : "the empty tile that surrounds it";
    });
    const [size, width, height] = [side, columns, rows].map((cells) => cells * TILE_SIZE);
    return { size, width, height, tiles: tileData(request, tiling, 8), entries: Uint8Array.from(tiling.entries[0]) };
  });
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
export function tileData(request: AssetRequest, tiling: Tiling, bitsPerPixel: number): AssetValue {
  const { pixels, banks, blankTile, animations } = tiling;
  const palette = paletteEntries(banks);
  return {
    pixels: videoData(request, pixels),
    is8Bit: bitsPerPixel === 8,
    palette: halfwordBytes(palette),
    bankCount: palette.length / 16,
    blankTile,
    animations: animations.length > 0 ? animations.map((it) => tileAnimation(it, bitsPerPixel)) : null,
  };
}

function tileAnimation({ firstTile, milliseconds, frames }: TileAnimation, bitsPerPixel: number): AssetValue {
  let [elapsed, end] = [0, 0];
  const ends = milliseconds.map((time) => {
    elapsed += time || Infinity;
    return (end = Math.min(Math.max(Math.round((elapsed * FRAMES_A_SECOND) / 1000), end + 1), FOR_EVER));
  });
  const offset = firstTile * TILE_SIZE * bitsPerPixel;
  return { offset, byteLength: frames[0].length, frames: Uint8Array.from(Buffer.concat(frames)), ends };
}

/** The fields of a `TiledImage`. */
export function tiledImage(tiles: AssetValue, { columns, rows }: CellGrid, entries: Uint8Array) {
  return {
    width: columns * TILE_SIZE,
    height: rows * TILE_SIZE,
    tiles,
    entries,
    entryColumns: columns,
    entryRows: rows,
    firstColumn: 0,
    firstRow: 0,
    parallax: null,
    grid: null,
  };
}

function describeCell(_grid: number, x: number, y: number): string {
  return `the tile at (${x}, ${y})`;
}

/** Converts an image, or the visible layers of a Tiled map as one. */
function convertingGrid(request: AssetRequest, convert: (table: CellTable, grid: CellGrid) => AssetValue): AssetValue {
  const { file } = request;
  if (!looksLikeTiled(file.bytes)) {
    const picture = requestedPicture(request);
    const table = new CellTable(file);
    if (picture.width % TILE_SIZE === 0 && picture.height % TILE_SIZE === 0)
      return convert(table, table.gridOf(picture));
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
  if (layers.some(({ parallax }) => parallax.x !== layers[0].parallax.x || parallax.y !== layers[0].parallax.y)) {
    file.warn(
      "its layers' parallax is lost in one picture",
      "Read it with `includeMap`, and show each layer by itself.",
    );
  }
  return drawingMap(map, (painter) => convert(painter.table, painter.flatten(layers)));
}
