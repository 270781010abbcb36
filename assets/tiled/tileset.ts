import type { PictureReader } from "../convert/picture-reader.ts";
import { crop, parseColor, type Picture } from "../convert/picture.ts";
import { readImage } from "../formats/image.ts";
import { readTiledFile, type TiledNode } from "./node.ts";
import { propertiesOf, typeOf, type Properties } from "./properties.ts";

/** The bits of a global tile id that are not part of the number. */
export const Flip = { Horizontal: 1 << 31, Vertical: 1 << 30, Diagonal: 1 << 29 } as const;
export const TILE_NUMBER_MASK = 0x0fffffff;

export interface Tile {
  readonly tileset: Tileset;
  /** Within its tileset, as Tiled shows it. */
  readonly id: number;
  readonly type: string;
  readonly properties: Properties;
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

  /** The same object for the same id. */
  tile(id: number): Tile {
    let tile = this.tiles.get(id);
    if (!tile) {
      const node = this.descriptions.get(id);
      tile = { tileset: this, id, type: node ? typeOf(node) : "", properties: node ? propertiesOf(node) : new Map() };
      this.tiles.set(id, tile);
    }
    return tile;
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
    const { node } = this;
    if (!node.has("image")) return undefined;
    const sheet = (this.sheet ??= pictureOf(node, reader));
    const [width, height] = [node.integer("tilewidth", 1), node.integer("tileheight", 1)];
    const [margin, spacing] = [node.integer("margin", 0, 0), node.integer("spacing", 0, 0)];
    const columns = Math.floor((sheet.width - margin + spacing) / (width + spacing));
    const top = margin + Math.floor(id / columns) * (height + spacing);
    if (columns < 1 || top + height > sheet.height) return undefined;
    return crop(sheet, margin + (id % columns) * (width + spacing), top, width, height);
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
  const file = node.file.open(node.string("image"));
  return reader.read(file, [readImage(file)], color === undefined ? undefined : { color })[0];
}
