// Tiled maps, in the layout of the classes in sdk/graphics/tile-map.ts.
import type { AssetCall, AssetValue } from "../call.ts";
import { TILE_SIZE } from "../convert/cells.ts";
import { consoleColor, halfwordBytes } from "../convert/picture.ts";
import { makeTiles } from "../convert/tiles.ts";
import { AssetRequest } from "../request.ts";
import { drawingMap, type MapPainter } from "../tiled/draw.ts";
import { readMap, rounded, type TiledLayer, type TiledMap } from "../tiled/map.ts";
import type { TiledObject } from "../tiled/objects.ts";
import { statedProperties, type Properties } from "../tiled/properties.ts";
import type { Tile } from "../tiled/tileset.ts";
import { tileData, tiledImage } from "./background.ts";
import { Kinds } from "./map-tiles.ts";
import { COLOR_OPTIONS, colorOptions } from "./options.ts";

const NO_PROPERTIES = { entries: [] };
const NO_ELEMENTS: AssetValue = [];
const NO_TILE = {
  id: -1,
  tileset: "",
  type: "",
  properties: NO_PROPERTIES,
  shapes: NO_ELEMENTS,
  kind: 0,
  isLoaded: true,
};
const NO_BYTES = new Uint8Array();
const NO_GRID = { columns: 0, rows: 0, cells: new Uint16Array() };
const FIXED_ONE = 1 << 12;
/** Keeps the console's arithmetic within a word. */
const MAX_PARALLAX = 64;
const SCREEN_MIDDLE = { x: 120, y: 80 };

export function includeMap(call: AssetCall): AssetValue {
  const request = new AssetRequest(call, [...COLOR_OPTIONS, "compress", "extraTiles"]);
  const map = readMap(request.file, request.pictures);
  const kinds = new Kinds(request, map);
  const { pictureOf, stampOf, stamps, regular } = drawingMap(map, (painter) =>
    convertPictures(request, map, kinds, painter),
  );

  const values = new Map<Tile | undefined, AssetValue>([[undefined, NO_TILE]]);
  const tileValue = (tile: Tile | undefined): AssetValue => {
    if (tile && !values.has(tile)) {
      const { id, type, tileset } = tile;
      const kind = kinds.uprightKind(tile);
      values.set(tile, {
        id,
        type,
        tileset: tileset.node.string("name", ""),
        properties: packed(map.classes.resolve(type, tile.properties)),
        shapes: tile.shapes.length > 0 ? map.objectReader.shapesOf(tile).map(objectValue) : NO_ELEMENTS,
        kind,
        isLoaded: stampOf.has(kind),
      });
    }
    return values.get(tile) ?? NO_TILE;
  };
  const objectValue = (object: TiledObject): AssetValue => ({
    ...object,
    ...rounded(object),
    width: Math.round(object.width),
    height: Math.round(object.height),
    rotation: Math.round(object.rotation),
    tile: tileValue(object.tile),
    points: object.points.length > 0 ? object.points.map((point) => ({ ...rounded(point) })) : NO_ELEMENTS,
    properties: packed(object.properties),
  });

  const { tileWidth, tileHeight, backgroundColor } = map;
  const size = { width: map.columns * tileWidth, height: map.rows * tileHeight, tileWidth, tileHeight };
  const shared = { ...size, kinds: kinds.tiles.map(tileValue), ...kinds.masks() };
  const layers = map.layers.map((layer, index) => {
    const type = layer.node.string("class", "");
    return {
      ...pictureOf(layer),
      ...shared,
      name: layer.name,
      type,
      properties: packed(map.classes.resolve(type, statedProperties(layer.node))),
      parallax: parallaxOf(map, layer),
      origin: { ...layer.offset },
      columns: layer.tiles ? map.columns : 0,
      rows: map.rows,
      cells: halfwordBytes(kinds.cells[index]),
      stamps: regular.includes(layer) ? stamps : 0,
    };
  });
  return {
    ...size,
    layers,
    objects: map.objects.map(objectValue),
    properties: packed(map.properties),
    kinds: shared.kinds,
    backgroundBits: consoleColor(Uint8Array.of(backgroundColor >> 16, backgroundColor >> 8, backgroundColor), 0),
  };
}

/** One set of tiles for all the visible layers. A hidden one marks walls and the like, and takes no video memory. */
function convertPictures(request: AssetRequest, map: TiledMap, kinds: Kinds, painter: MapPainter) {
  const shown = map.layers.filter((layer) => layer.visible);
  const drawn = shown.map((layer) => painter.draw(layer));
  const { stamps: stampOf, regular } = kinds.stamps(painter);
  const stamped = [...stampOf.keys()];
  const options = { ...colorOptions(request), isAffine: false };
  const grids = [...drawn.map(({ grid }) => grid), ...stampOf.values()];
  const tiling = makeTiles(request.file, painter.table, grids, options, (grid, across, down) => {
    if (grid >= shown.length) return `the extra tile ${kinds.tiles[stamped[grid - shown.length]]?.id}`;
    const [x, y] = [across + drawn[grid].left * TILE_SIZE, down + drawn[grid].top * TILE_SIZE];
    const [column, row] = [Math.floor(x / map.tileWidth), Math.floor(y / map.tileHeight)];
    const { name, node, tiles } = shown[grid];
    const tile = tiles && kinds.tiles[kinds.cells[map.layers.indexOf(shown[grid])][row * map.columns + column]];
    const image = tile ? tile.tileset.imageName(tile.id) : node.has("image") && node.file.nameOf(node.string("image"));
    const source = image ? ` (${tile ? `tile ${tile.id}, ` : ""}from ${image})` : "";
    return `the 8×8 tile at pixel (${x}, ${y}), in the cell (${column}, ${row}) of the layer "${name}"${source}`;
  });
  const tiles = tileData(request, tiling, options.bitsPerPixel);
  const pictureOf = (layer: TiledLayer) => {
    const index = shown.indexOf(layer);
    if (index < 0) return tiledImage(null, NO_GRID, NO_BYTES);
    const { grid, left, top } = drawn[index];
    return { ...tiledImage(tiles, grid, halfwordBytes(tiling.entries[index])), firstColumn: left, firstRow: top };
  };
  const cellsEach = (map.tileWidth * map.tileHeight) / TILE_SIZE ** 2;
  const stamps = new Uint16Array(regular.length > 0 ? kinds.ids.length * cellsEach : 0);
  if (regular.length > 0)
    stamped.forEach((kind, index) => stamps.set(tiling.entries[shown.length + index], kind * cellsEach));
  return { pictureOf, stampOf, stamps: halfwordBytes(stamps), regular };
}

/** The fields of a `Parallax`. Tiled measures from the map's parallax origin to the middle of the view. */
function parallaxOf({ parallaxOrigin }: TiledMap, { node, parallax }: TiledLayer): AssetValue {
  if (parallax.x === 1 && parallax.y === 1) return null;
  const [[factorX, shiftX], [factorY, shiftY]] = (["x", "y"] as const).map((axis) => {
    const factor = Math.max(-MAX_PARALLAX, Math.min(parallax[axis], MAX_PARALLAX));
    if (factor !== parallax[axis])
      node.warn(`has a parallax factor past the limit, and gets ${factor}`, "Make it smaller.");
    return [
      Math.round(factor * FIXED_ONE),
      Math.round((factor - 1) * (SCREEN_MIDDLE[axis] - parallaxOrigin[axis])) | 0,
    ];
  });
  return { factorX, factorY, shiftX, shiftY };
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
