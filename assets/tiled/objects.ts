// The objects of object layers, and of tiles' collision shapes.
import { readTiledFile, TiledNode } from "./node.ts";
import { statedProperties, typeOf, type Classes, type Properties } from "./properties.ts";
import { findTile, Flip, Tileset, type Tile } from "./tileset.ts";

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
  /** In degrees, clockwise about `x` and `y`. */
  readonly rotation: number;
  readonly shape: (typeof SHAPES)[number] | "tile" | "rectangle";
  readonly visible: boolean;
  readonly flipX: boolean;
  readonly flipY: boolean;
  readonly text: string;
  readonly tile: Tile | undefined;
  /** Of a polygon or polyline, in the map's coordinates. */
  readonly points: Point[];
  readonly properties: Properties;
}

const SHAPES = ["polygon", "polyline", "ellipse", "capsule", "point", "text"] as const;

/** The layer that an object is on. */
interface Surface {
  readonly name: string;
  readonly offset: Point;
  readonly visible: boolean;
}

interface Template {
  readonly object: TiledNode;
  readonly tile: Tile | undefined;
}

/** Reads the objects of one map, and each template that they use once. */
export class ObjectReader {
  private readonly tilesets: readonly Tileset[];
  private readonly classes: Classes;
  private readonly templates = new Map<string, Template>();

  constructor(tilesets: readonly Tileset[], classes: Classes) {
    this.tilesets = tilesets;
    this.classes = classes;
  }

  /** An object takes what it does not state from its template, then from its tile, and then from its class. */
  read(own: TiledNode, layer: Surface): TiledObject {
    const template = own.has("template") ? this.template(own) : undefined;
    const node = new TiledNode(own.file, "object", { ...template?.object.fields, ...own.fields });
    const tile = tileOf(own, this.tilesets) ?? template?.tile;
    const natural = tile?.tileset.sizeOf(tile.id);
    const [width, height] = [node.number("width", natural?.width ?? 0), node.number("height", natural?.height ?? 0)];
    const rotation = node.number("rotation", 0);
    const corner = turned(tile ? cornerOf(tile, width, height) : { x: 0, y: 0 }, rotation);
    const [x, y] = [layer.offset.x + node.number("x", 0) + corner.x, layer.offset.y + node.number("y", 0) + corner.y];
    const points = node.children(node.has("polygon") ? "polygon" : "polyline", "point").map((point) => {
      const moved = turned({ x: point.number("x"), y: point.number("y") }, rotation);
      return { x: x + moved.x, y: y + moved.y };
    });
    const type = typeOf(node) || (tile?.type ?? "");
    const stated = [
      ...(tile?.properties ?? []),
      ...(template ? statedProperties(template.object) : []),
      ...statedProperties(own),
    ];
    const flips = node.integer("gid", 0, 0);
    return {
      id: node.integer("id", 0, 0),
      name: node.string("name", ""),
      type,
      layer: layer.name,
      x,
      y,
      width,
      height,
      rotation,
      shape: tile ? "tile" : (SHAPES.find((shape) => node.fields[shape]) ?? "rectangle"),
      visible: layer.visible && node.boolean("visible", true),
      flipX: (flips & Flip.Horizontal) !== 0,
      flipY: (flips & Flip.Vertical) !== 0,
      text: node.child("text")?.string("text", "") ?? "",
      tile,
      points,
      properties: this.classes.resolve(type, stated),
    };
  }

  /** A tile's collision shapes, from its top left corner. */
  shapesOf({ shapes }: Tile): TiledObject[] {
    const surface = { name: "", offset: { x: 0, y: 0 }, visible: true };
    return shapes.map((shape) => ({ ...this.read(shape, surface), tile: undefined }));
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

/** From a tile object's anchor to its top left corner. The tileset's offset grows with the object. */
function cornerOf({ tileset, id }: Tile, width: number, height: number): Point {
  const alignment = tileset.node.string("objectalignment", "unspecified").replace("unspecified", "bottomleft");
  const across = alignment.endsWith("left") ? 0 : alignment.endsWith("right") ? 1 : 0.5;
  const down = alignment.startsWith("top") ? 0 : alignment.startsWith("bottom") ? 1 : 0.5;
  const [{ offset }, natural] = [tileset, tileset.sizeOf(id)];
  return {
    x: (offset.x / (natural.width || 1) - across) * width,
    y: (offset.y / (natural.height || 1) - down) * height,
  };
}

/** Clockwise on the screen, about (0, 0). */
export function turned({ x, y }: Point, degrees: number): Point {
  const [sine, cosine] = [Math.sin((degrees * Math.PI) / 180), Math.cos((degrees * Math.PI) / 180)];
  return { x: x * cosine - y * sine, y: x * sine + y * cosine };
}
