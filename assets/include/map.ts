// Tiled maps, in the layout of the classes in sdk/graphics/tile-map.ts.
import type { AssetCall, AssetValue } from "../call.ts";
import { halfwordBytes } from "../convert/picture.ts";
import { CellTable, makeTiles } from "../convert/tiles.ts";
import { AssetRequest } from "../request.ts";
import { drawLayer, emptyGrid } from "../tiled/draw.ts";
import { readMap, type TiledLayer, type TiledMap } from "../tiled/map.ts";
import type { Point } from "../tiled/objects.ts";
import { propertiesOf, type Properties } from "../tiled/properties.ts";
import { findTile, type Tile } from "../tiled/tileset.ts";
import { tileData, tiledImage } from "./background.ts";
import { COLOR_OPTIONS, colorOptions } from "./options.ts";

const NO_PROPERTIES = { entries: [] };
const NO_TILE = { id: -1, tileset: "", type: "", properties: NO_PROPERTIES };
const FIXED_ONE = 1 << 12;
const NO_BYTES = new Uint8Array();

export function includeMap(call: AssetCall): AssetValue {
  const request = new AssetRequest(call, [...COLOR_OPTIONS, "compress"]);
  const map = readMap(request.file, request.pictures);
  const table = new CellTable(request.file);
  // A hidden layer marks walls and the like: the game reads it, but its tiles take no video memory.
  const shown = map.layers.filter((layer) => layer.visible);
  const grids = shown.map((layer) => {
    const grid = emptyGrid(map);
    drawLayer(map, layer, table, grid);
    return grid;
  });
  const options = { ...colorOptions(request), isAffine: false };
  const tiling = makeTiles(request.file, table, grids, options, (grid, x, y) => {
    const place = `(${Math.floor(x / map.tileWidth)}, ${Math.floor(y / map.tileHeight)})`;
    return `the 8×8 tile at pixel (${x}, ${y}), in the cell ${place} of the layer "${shown[grid].name}"`;
  });
  const tiles = tileData(request, tiling, options.bitsPerPixel);
  const values = new Map<Tile | undefined, AssetValue>([[undefined, NO_TILE]]);
  const tileValue = (tile: Tile | undefined) => {
    if (tile && !values.has(tile)) {
      const { id, type, tileset } = tile;
      values.set(tile, { id, type, tileset: tileset.node.string("name", ""), properties: packed(tile.properties) });
    }
    return values.get(tile) ?? NO_TILE;
  };
  const { tileWidth, tileHeight } = map;
  const wholeMap = emptyGrid(map);
  const layers = map.layers.map((layer) => {
    const entries = layer.visible ? halfwordBytes(tiling.entries[shown.indexOf(layer)]) : NO_BYTES;
    const { kinds, cells } = tileKinds(map, layer);
    return {
      ...tiledImage(layer.visible ? tiles : null, wholeMap, entries),
      name: layer.name,
      properties: packed(propertiesOf(layer.node)),
      origin: rounded(layer.offset),
      tileWidth,
      tileHeight,
      columns: layer.tiles ? map.columns : 0,
      rows: map.rows,
      kinds: kinds.map(tileValue),
      cells: halfwordBytes(cells),
    };
  });
  const objects = map.objects.map((object) => ({
    ...object,
    ...rounded(object),
    width: Math.round(object.width),
    height: Math.round(object.height),
    tile: tileValue(object.tile),
    points: object.points.map(rounded),
    properties: packed(object.properties),
  }));
  const [width, height] = [map.columns * tileWidth, map.rows * tileHeight];
  return { width, height, tileWidth, tileHeight, layers, objects, properties: packed(map.properties) };
}

/** The different tiles of a layer, no tile being the first, and which of them each cell has. */
function tileKinds(map: TiledMap, { node, tiles = new Uint32Array() }: TiledLayer) {
  const kinds: (Tile | undefined)[] = [undefined];
  const numbers = new Map([[0, 0]]);
  const cells = tiles.map((id, index) => {
    if (!numbers.has(id)) {
      const place = `(${index % map.columns}, ${Math.floor(index / map.columns)})`;
      if (kinds.length > 0xffff) node.fail("has more than 65535 different tiles");
      numbers.set(id, kinds.length);
      kinds.push(findTile(map.tilesets, id) ?? node.fail(`has a tile at ${place} that no tileset has`));
    }
    return numbers.get(id) ?? 0;
  });
  return { kinds, cells };
}

function packed(properties: Properties): AssetValue {
  if (properties.size === 0) return NO_PROPERTIES;
  const entries = [...properties].map(([name, value]) => {
    const number = typeof value === "string" ? 0 : Number(value);
    const [whole, raw] = [Math.round(number) | 0, Math.round(number * FIXED_ONE) | 0];
    return { name, text: String(value), isNumeric: typeof value !== "string", whole, raw };
  });
  return { entries };
}

function rounded({ x, y }: Point) {
  return { x: Math.round(x) | 0, y: Math.round(y) | 0 };
}
