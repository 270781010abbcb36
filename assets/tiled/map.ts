// Reads a Tiled map into flat lists of layers and objects.
import type { PictureReader } from "../convert/picture-reader.ts";
import { TILE_SIZE } from "../convert/cells.ts";
import { parseColor } from "../convert/picture.ts";
import type { AssetFile } from "../file.ts";
import { MAX_MAP_CELLS, MAX_MAP_SIDE, MAX_NESTING } from "../limits.ts";
import { decodeTiles } from "./layer-data.ts";
import { readTiledFile, type TiledNode } from "./node.ts";
import { ObjectReader, type Point, type TiledObject } from "./objects.ts";
import { Classes, statedProperties, type Properties } from "./properties.ts";
import { Tileset } from "./tileset.ts";

export interface TiledMap {
  readonly file: AssetFile;
  /** In tiles. */
  readonly columns: number;
  readonly rows: number;
  readonly tileWidth: number;
  readonly tileHeight: number;
  readonly renderOrder: string;
  readonly tilesets: readonly Tileset[];
  /** Tile and image layers, from the back. */
  readonly layers: readonly TiledLayer[];
  readonly objects: readonly TiledObject[];
  readonly properties: Properties;
  /** The point of the map at which, in the middle of the screen, parallax moves no layer. */
  readonly parallaxOrigin: Point;
  /** As 0xRRGGBB. */
  readonly backgroundColor: number;
  readonly pictures: PictureReader;
  readonly classes: Classes;
  readonly objectReader: ObjectReader;
}

export interface TiledLayer {
  readonly node: TiledNode;
  readonly name: string;
  /** With its groups taken into account, as are `offset` and `parallax`. */
  readonly visible: boolean;
  /** In whole pixels. */
  readonly offset: Point;
  readonly parallax: Point;
  /** Global ids, row by row over the whole map. An image layer has none. */
  readonly tiles: Uint32Array | undefined;
}

type Leaf = Omit<TiledLayer, "tiles"> & { readonly type: string };

/** A rectangle of global ids: a whole layer, or a chunk of an infinite one. */
interface Patch extends Point {
  readonly width: number;
  readonly ids: Uint32Array;
}

export function readMap(file: AssetFile, pictures: PictureReader): TiledMap {
  const map = readTiledFile(file, "map");
  const orientation = map.string("orientation", "orthogonal");
  if (orientation !== "orthogonal") map.fail(`is ${orientation}`, "Backgrounds are square grids: make it orthogonal.");
  const [tileWidth, tileHeight] = [map.integer("tilewidth", 1), map.integer("tileheight", 1)];
  if (tileWidth % TILE_SIZE !== 0 || tileHeight % TILE_SIZE !== 0) {
    map.fail(`has tiles of ${tileWidth}×${tileHeight} pixels`, "Make their width and height multiples of 8.");
  }
  const leaves = leavesOf(map, { visible: true, offset: { x: 0, y: 0 }, parallax: { x: 1, y: 1 } }, 0);
  const drawn = leaves.filter((leaf) => leaf.type !== "objectgroup");
  const isInfinite = map.boolean("infinite", false);
  const checkSize = (columns: number, rows: number) => {
    checkMapSize(map, columns * tileWidth, rows * tileHeight, drawn.length);
    return { left: 0, top: 0, columns, rows };
  };
  const stated = isInfinite ? undefined : checkSize(map.integer("width", 1), map.integer("height", 1));
  const patches = patchesOf(drawn, isInfinite);
  const { left, top, columns, rows } = stated ?? boundsOf(patches.flat());
  checkSize(columns, rows);

  const moved = ({ x, y }: Point) => ({ x: x - left * tileWidth, y: y - top * tileHeight });
  const tilesets = map.children("tilesets", "tileset").map((node) => new Tileset(node));
  tilesets.sort((a, b) => a.firstId - b.firstId);
  const layers = drawn.map((leaf, index): TiledLayer => {
    if (leaf.type === "imagelayer") return { ...leaf, offset: rounded(moved(leaf.offset)), tiles: undefined };
    const tiles = new Uint32Array(columns * rows);
    forEachTile(patches[index], (x, y, id) => {
      if (x - left >= columns || y - top >= rows) leaf.node.fail("is larger than the map");
      tiles[(y - top) * columns + x - left] = id;
    });
    return { ...leaf, offset: rounded(leaf.offset), tiles };
  });
  const classes = new Classes(file);
  const objectReader = new ObjectReader(tilesets, classes);
  const objects = leaves.flatMap((leaf) =>
    leaf.node
      .children("objects", "object")
      .map((node) => objectReader.read(node, { ...leaf, offset: moved(leaf.offset) })),
  );
  return {
    file,
    columns,
    rows,
    tileWidth,
    tileHeight,
    renderOrder: map.string("renderorder", "right-down"),
    tilesets,
    layers,
    objects,
    properties: classes.resolve(map.string("class", ""), statedProperties(map)),
    parallaxOrigin: moved({ x: map.number("parallaxoriginx", 0), y: map.number("parallaxoriginy", 0) }),
    backgroundColor: parseColor(map.string("backgroundcolor", "").slice(-6)) ?? 0,
    pictures,
    classes,
    objectReader,
  };
}

export function rounded({ x, y }: Point): Point {
  return { x: Math.round(x) | 0, y: Math.round(y) | 0 };
}

function leavesOf(group: TiledNode, outer: Pick<Leaf, "visible" | "offset" | "parallax">, depth: number): Leaf[] {
  if (depth > MAX_NESTING) group.fail(`is nested more than ${MAX_NESTING} deep`);
  return group.children("layers", "layer").flatMap((node) => {
    const type = node.string("type");
    const own = {
      visible: outer.visible && node.boolean("visible", true),
      offset: { x: outer.offset.x + node.number("offsetx", 0), y: outer.offset.y + node.number("offsety", 0) },
      parallax: {
        x: outer.parallax.x * node.number("parallaxx", 1),
        y: outer.parallax.y * node.number("parallaxy", 1),
      },
    };
    if (own.visible && type !== "objectgroup") warnOfEffects(node);
    if (type === "group") return leavesOf(node, own, depth + 1);
    if (!["tilelayer", "imagelayer", "objectgroup"].includes(type)) node.fail(`is of the unknown type "${type}"`);
    if (type === "objectgroup" && (own.parallax.x !== 1 || own.parallax.y !== 1)) {
      node.warn(
        "has a parallax factor, which objects do not keep",
        "Set it to 1, and apply it as the game draws them.",
      );
    }
    return [{ node, type, name: node.string("name", ""), ...own }];
  });
}

function warnOfEffects(layer: TiledNode): void {
  const blend = "Take it off in Tiled, and use `screen.blend` in the game.";
  if (layer.number("opacity", 1) !== 1) layer.warn("has an opacity, which is ignored", blend);
  if (layer.string("mode", "normal") !== "normal") layer.warn("has a blend mode, which is ignored", blend);
  if (!/^#?f*$/i.test(layer.string("tintcolor", ""))) {
    layer.warn("has a tint colour, which is ignored", "Take it off in Tiled, and tint the image itself.");
  }
}

function patchesOf(leaves: readonly Leaf[], isInfinite: boolean): Patch[][] {
  let total = 0;
  return leaves.map(({ node, type }) => {
    if (type !== "tilelayer") return [];
    return (isInfinite ? node.children("chunks", "chunk") : [node]).map((holder) => {
      const [width, height] = [holder.integer("width", 1), holder.integer("height", 1)];
      if ((total += width * height) > MAX_MAP_CELLS) node.fail(`takes the map past ${MAX_MAP_CELLS} tiles, the limit`);
      const [x, y] = isInfinite ? [holder.integer("x", -Infinity), holder.integer("y", -Infinity)] : [0, 0];
      return { x, y, width, ids: decodeTiles(node, holder, width * height) };
    });
  });
}

function forEachTile(patches: readonly Patch[], visit: (x: number, y: number, id: number) => void): void {
  for (const { x, y, width, ids } of patches) {
    ids.forEach((id, index) => id !== 0 && visit(x + (index % width), y + Math.floor(index / width), id));
  }
}

/** What an infinite map has painted, and the origin, so that coordinates move only if some are negative. */
function boundsOf(patches: readonly Patch[]) {
  let [left, top, right, bottom] = [0, 0, 0, 0];
  forEachTile(patches, (x, y) => {
    [left, top, right, bottom] = [Math.min(left, x), Math.min(top, y), Math.max(right, x), Math.max(bottom, y)];
  });
  return { left, top, columns: right - left + 1, rows: bottom - top + 1 };
}

function checkMapSize(map: TiledNode, width: number, height: number, layerCount: number): void {
  const size = `is ${width}×${height} pixels`;
  const remedy = "Split it into several maps.";
  if (Math.max(width, height) > MAX_MAP_SIDE) map.fail(`${size}, and the limit is ${MAX_MAP_SIDE} a side`, remedy);
  if (((width * height) / TILE_SIZE ** 2) * Math.max(layerCount, 1) > MAX_MAP_CELLS) {
    map.fail(`${size} in ${layerCount} layers, and the limit is ${MAX_MAP_CELLS} cells of 8×8 in all`, remedy);
  }
}
