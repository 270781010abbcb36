// The different tiles of a Tiled map's cells, which the console calls kinds: a tile that is flipped is another kind.
import { fail } from "../../support/diagnostic.ts";
import type { Argument } from "../call.ts";
import type { CellGrid } from "../convert/cells.ts";
import { halfwordBytes } from "../convert/picture.ts";
import type { AssetRequest } from "../request.ts";
import type { MapPainter } from "../tiled/draw.ts";
import type { TiledLayer, TiledMap } from "../tiled/map.ts";
import { maskOf } from "../tiled/shapes.ts";
import { findTile, Flip, TILE_NUMBER_MASK, type Tile } from "../tiled/tileset.ts";

export class Kinds {
  /** The global id of each kind, and its tile. Kind 0 is the lack of one. */
  readonly ids = [0];
  readonly tiles: (Tile | undefined)[] = [undefined];
  /** For each layer, the kind of each cell. */
  readonly cells: Uint16Array[];
  private readonly numbers = new Map([[0, 0]]);
  private readonly map: TiledMap;
  private readonly extras: number[];

  constructor(request: AssetRequest, map: TiledMap) {
    this.map = map;
    this.cells = map.layers.map(({ node, tiles = new Uint32Array() }) => {
      return Uint16Array.from(tiles, (id, index) => {
        const number = this.numbers.get(id) ?? this.add(id);
        if (number !== undefined) return number;
        return node.fail(
          `has a tile at (${index % map.columns}, ${Math.floor(index / map.columns)}) that no tileset has`,
        );
      });
    });
    this.extras = extraTiles(request, map);
    for (const id of [...this.ids.map((it) => it & TILE_NUMBER_MASK), ...this.extras])
      if (!this.numbers.has(id)) this.add(id);
  }

  /** The kind of a tile when it is not flipped, or -1. */
  uprightKind(tile: Tile): number {
    return this.map.tilesets.includes(tile.tileset) ? (this.numbers.get(tile.tileset.firstId + tile.id) ?? -1) : -1;
  }

  /**
   * The cells of the kinds that a game may put in a visible layer, and the layers that can be drawn from those alone.
   * Only `extraTiles` cost video memory: the others are in such a layer, or mirror a tile that is.
   */
  stamps(painter: MapPainter): { stamps: Map<number, CellGrid>; regular: TiledLayer[] } {
    const idsOf = (layer: TiledLayer) => [...new Set(layer.tiles)].filter((id) => id !== 0);
    const regular = this.map.layers.filter((layer) => {
      const { visible, tiles, offset } = layer;
      return (
        visible && tiles && offset.x === 0 && offset.y === 0 && idsOf(layer).every((id) => painter.fittingStamp(id))
      );
    });
    const placed = regular.flatMap(idsOf);
    const mirrored = placed.filter((id) => !(id & Flip.Diagonal)).map((id) => id & TILE_NUMBER_MASK);
    const stamps = new Map<number, CellGrid>();
    for (const id of new Set([...placed, ...mirrored, ...this.extras])) {
      const stamp = painter.fittingStamp(id);
      if (stamp) stamps.set(this.numbers.get(id) ?? 0, stamp);
    }
    return { stamps, regular };
  }

  /** The fields that `hasShapeAt` reads: each different mask once, and the number of each kind's. */
  masks() {
    const masks = this.tiles.map((tile, kind) =>
      tile?.shapes.length ? Buffer.from(maskOf(this.map, tile, this.ids[kind])) : undefined,
    );
    const empty = Buffer.alloc(masks.find((mask) => mask)?.length ?? 0);
    const keys = masks.map((mask) => (mask ?? empty).toString("latin1"));
    const distinct = [...new Set(keys)];
    const maskNumbers = empty.length > 0 ? keys.map((key) => distinct.indexOf(key)) : [];
    return {
      masks: Uint8Array.from(Buffer.from(distinct.join(""), "latin1")),
      maskNumbers: halfwordBytes(maskNumbers),
    };
  }

  private add(id: number): number | undefined {
    const tile = findTile(this.map.tilesets, id);
    if (!tile) return undefined;
    if (this.ids.length > 0xffff) this.map.file.fail("it has more than 65535 different tiles");
    this.numbers.set(id, this.ids.length);
    this.tiles.push(tile);
    return this.ids.push(id) - 1;
  }
}

/** The global ids that the option `extraTiles` names. */
function extraTiles(request: AssetRequest, map: TiledMap): number[] {
  const isValid = (value: Argument): value is "all" | readonly (string | number)[] =>
    value === "all" || (Array.isArray(value) && value.every((it) => typeof it === "string" || typeof it === "number"));
  const wanted = request.option("extraTiles", `"all", or a list of tiles' classes and ids`, isValid);
  if (wanted === undefined) return [];
  const all = map.tilesets.flatMap((tileset) => tileset.ids(map.pictures).map((id) => tileset.tile(id)));
  const named = (name: string | number) => {
    const tiles = all.filter((tile) => tile.id === name || tile.type === name);
    if (tiles.length > 0) return tiles;
    const classes = [...new Set(all.map((tile) => tile.type))].filter((type) => type !== "").join(", ");
    return fail(
      `${map.file.name} has no tile ${JSON.stringify(name)} for \`extraTiles\``,
      `Its tiles' classes are: ${classes || "none"}.`,
    );
  };
  return (wanted === "all" ? all : wanted.flatMap(named)).map((tile) => tile.tileset.firstId + tile.id);
}
