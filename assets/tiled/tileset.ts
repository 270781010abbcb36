// A map's tilesets: what they say of each tile, and its pixels.
import type { PictureReader } from "../convert/picture-reader.ts";
import { crop, parseColor, type Picture } from "../convert/picture.ts";
import { readImage } from "../formats/image.ts";
import { readTiledFile, type TiledNode } from "./node.ts";
import { statedProperties, typeOf } from "./properties.ts";

/** The bits of a global tile id that are not part of the number. */
export const Flip = { Horizontal: 1 << 31, Vertical: 1 << 30, Diagonal: 1 << 29 } as const;
export const TILE_NUMBER_MASK = 0x0fffffff;

export interface Tile {
  readonly tileset: Tileset;
  /** Within its tileset, as Tiled shows it. */
  readonly id: number;
  readonly type: string;
  readonly properties: readonly TiledNode[];
  /** The objects drawn on it in the collision editor. */
  readonly shapes: readonly TiledNode[];
  /** The tiles that it shows in turn, if it is animated. */
  readonly frames: readonly { readonly id: number; readonly milliseconds: number }[];
}

/** A sheet of tiles or a collection of images. Images are read only if a tile of theirs is drawn. */
export class Tileset {
  readonly firstId: number;
  readonly node: TiledNode;
  private readonly descriptions: Map<number, TiledNode>;
  private readonly tiles = new Map<number, Tile>();
  private sheet: Picture | undefined;

  constructor(reference: TiledNode) {
    this.firstId = reference.integer("firstgid", 1);
    const source = reference.string("source", "");
    this.node = source ? readTiledFile(reference.file.open(source), "tileset") : reference;
    this.descriptions = new Map(this.node.children("tiles", "tile").map((tile) => [tile.integer("id", 0), tile]));
  }

  /** How far its tiles are drawn from their places. */
  get offset(): { x: number; y: number } {
    const offset = this.node.child("tileoffset");
    return { x: offset?.number("x", 0) ?? 0, y: offset?.number("y", 0) ?? 0 };
  }

  /** The same object for the same id. */
  tile(id: number): Tile {
    let tile = this.tiles.get(id);
    if (!tile) {
      const node = this.descriptions.get(id);
      const frames = (node?.children("animation", "frame") ?? []).map((frame) => {
        return { id: frame.integer("tileid", 0), milliseconds: frame.integer("duration", 0) };
      });
      const shapes = node?.child("objectgroup")?.children("objects", "object") ?? [];
      const [type, properties] = node ? [typeOf(node), statedProperties(node)] : ["", []];
      this.tiles.set(id, (tile = { tileset: this, id, type, properties, shapes, frames }));
    }
    return tile;
  }

  /** The ids of all its tiles. */
  ids(reader: PictureReader): number[] {
    if (!this.node.has("image")) return [...this.descriptions.keys()];
    const { columns, rows } = this.layout(reader);
    return Array.from({ length: columns * rows }, (_, id) => id);
  }

  /** The file that holds a tile's pixels, for messages. */
  imageName(id: number): string {
    return this.node.file.nameOf(this.descriptions.get(id)?.string("image", "") || this.node.string("image", ""));
  }

  /** As the files state it, so that no image is read. */
  sizeOf(id: number): { width: number; height: number } {
    const own = this.descriptions.get(id);
    const [width, height] = ["width", "height"].map((side) => {
      const usual = this.node.number(`tile${side}`);
      return own?.has("image") ? own.number(side, own.number(`image${side}`, usual)) : usual;
    });
    return { width, height };
  }

  /** Undefined for an id that the tileset lacks. */
  picture(id: number, reader: PictureReader): Picture | undefined {
    const description = this.descriptions.get(id);
    if (description?.has("image")) {
      const image = pictureOf(description, reader);
      const width = Math.min(description.integer("width", 1, image.width), image.width);
      const height = Math.min(description.integer("height", 1, image.height), image.height);
      return crop(image, description.integer("x", 0, 0), description.integer("y", 0, 0), width, height);
    }
    if (!this.node.has("image")) return undefined;
    const { sheet, width, height, margin, spacing, columns, rows } = this.layout(reader);
    const [left, top] = [
      margin + (id % columns) * (width + spacing),
      margin + Math.floor(id / columns) * (height + spacing),
    ];
    return id < columns * rows && left + width <= sheet.width ? crop(sheet, left, top, width, height) : undefined;
  }

  /** Tiles keep the numbers that they had when the tileset was saved, though its image has changed width since. */
  private layout(reader: PictureReader) {
    const { node } = this;
    const sheet = (this.sheet ??= pictureOf(node, reader));
    const [width, height] = [node.integer("tilewidth", 1), node.integer("tileheight", 1)];
    const [margin, spacing] = [node.integer("margin", 0, 0), node.integer("spacing", 0, 0)];
    const fitting = (pixels: number, size: number) =>
      Math.max(Math.floor((pixels - margin + spacing) / (size + spacing)), 0);
    const savedWidth = node.integer("imagewidth", 0, 0) || sheet.width;
    const columns = fitting(savedWidth, width);
    if (columns !== fitting(sheet.width, width)) {
      node.warn(
        `was saved when its image was ${savedWidth} pixels wide, not ${sheet.width}, so its tiles are numbered as then`,
        "Open the map in Tiled, let it adjust the tiles, and save it and the tileset.",
      );
    }
    return { sheet, width, height, margin, spacing, columns, rows: fitting(sheet.height, height) };
  }
}

/** Finds the tile of a global id in tilesets sorted by `firstId`. */
export function findTile(tilesets: readonly Tileset[], globalId: number): Tile | undefined {
  const number = globalId & TILE_NUMBER_MASK;
  const tileset = tilesets.findLast((it) => it.firstId <= number);
  return tileset?.tile(number - tileset.firstId);
}

/** The image of a tileset, a tile or an image layer. */
export function pictureOf(node: TiledNode, reader: PictureReader): Picture {
  const key = node.string("transparentcolor", "");
  const color = key ? (parseColor(key) ?? node.fail(`has "${key}" as its transparent colour`)) : undefined;
  const path = node.string("image") || node.fail("has an image that is not a file", "Give it an image file in Tiled.");
  const file = node.file.open(path);
  return reader.read(file, [readImage(file)], color === undefined ? undefined : { color })[0];
}
