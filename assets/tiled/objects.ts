import { readTiledFile, TiledNode } from "./node.ts";
import { propertiesOf, typeOf, type Properties } from "./properties.ts";
import { findTile, Tileset, type Tile } from "./tileset.ts";

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** `x` and `y` are the top left corner, also for a tile object, which Tiled anchors elsewhere. */
export interface TiledObject extends Point {
  readonly id: number;
  readonly name: string;
  readonly type: string;
  readonly layer: string;
  readonly width: number;
  readonly height: number;
  readonly tile: Tile | undefined;
  /** Of a polygon or polyline, in the map's coordinates. */
  readonly points: Point[];
  readonly properties: Properties;
}

interface Template {
  readonly object: TiledNode;
  readonly tile: Tile | undefined;
}

/** Reads the objects of one map, and each template that they use once. */
export class ObjectReader {
  private readonly tilesets: readonly Tileset[];
  private readonly templates = new Map<string, Template>();

  constructor(tilesets: readonly Tileset[]) {
    this.tilesets = tilesets;
  }

  /** An object takes what it does not state from its template, and then from its tile. */
  read(own: TiledNode, layer: string, offset: Point): TiledObject {
    const template = own.has("template") ? this.template(own) : undefined;
    const node = new TiledNode(own.file, "object", { ...template?.object.fields, ...own.fields });
    const tile = tileOf(own, this.tilesets) ?? template?.tile;
    const inherited = template ? propertiesOf(template.object, tile?.properties) : tile?.properties;
    const width = node.number("width", tile?.tileset.node.number("tilewidth") ?? 0);
    const height = node.number("height", tile?.tileset.node.number("tileheight") ?? 0);
    const anchor = tile ? anchorOf(tile.tileset) : { x: 0, y: 0 };
    const x = offset.x + node.number("x", 0) - anchor.x * width;
    const y = offset.y + node.number("y", 0) - anchor.y * height;
    const points = node.children(node.has("polygon") ? "polygon" : "polyline", "point");
    return {
      id: node.integer("id", 0, 0),
      name: node.string("name", ""),
      type: typeOf(node) || (tile?.type ?? ""),
      layer,
      x,
      y,
      width,
      height,
      tile,
      points: points.map((point) => ({ x: x + point.number("x"), y: y + point.number("y") })),
      properties: propertiesOf(own, inherited),
    };
  }

  private template(user: TiledNode): Template {
    const path = user.string("template");
    let template = this.templates.get(path);
    if (!template) {
      const root = readTiledFile(user.file.open(path), "template");
      const object = root.child("object") ?? root.fail("has no object");
      const tileset = root.child("tileset");
      this.templates.set(path, (template = { object, tile: tileOf(object, tileset ? [new Tileset(tileset)] : []) }));
    }
    return template;
  }
}

function tileOf(object: TiledNode, tilesets: readonly Tileset[]): Tile | undefined {
  const id = object.integer("gid", 0, 0);
  return id === 0 ? undefined : (findTile(tilesets, id) ?? object.fail("shows a tile that no tileset has"));
}

/** As fractions of an object's size. */
function anchorOf(tileset: Tileset): Point {
  const alignment = tileset.node.string("objectalignment", "unspecified").replace("unspecified", "bottomleft");
  return {
    x: alignment.endsWith("left") ? 0 : alignment.endsWith("right") ? 1 : 0.5,
    y: alignment.startsWith("top") ? 0 : alignment.startsWith("bottom") ? 1 : 0.5,
  };
}
