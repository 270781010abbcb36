// Draws the layers of a Tiled map as grids of 8×8 cells.
import { InputError } from "../../support/diagnostic.ts";
import { CellTable, TILE_SIZE, type CellGrid } from "../convert/cells.ts";
import { crop, flip, resize, type Picture } from "../convert/picture.ts";
import { MAX_MAP_CELLS, MAX_PIXELS } from "../limits.ts";
import type { TiledLayer, TiledMap } from "./map.ts";
import type { TiledNode } from "./node.ts";
import { placementOf } from "./placement.ts";
import { findTile, Flip, pictureOf, TILE_NUMBER_MASK } from "./tileset.ts";

/** Cells, and the column and row of the first. */
export interface PlacedGrid {
  readonly grid: CellGrid;
  readonly left: number;
  readonly top: number;
}

/** A picture, and its corner in pixels. */
interface PlacedPicture {
  readonly picture: Picture;
  readonly left: number;
  readonly top: number;
}

/**
 * Converts a map with its animations. Those need video memory and palettes of their own, so a map that fits only
 * without them is converted so, with a warning.
 */
export function drawingMap<T>(map: TiledMap, convert: (painter: MapPainter) => T): T {
  const painter = new MapPainter(map, true);
  try {
    return convert(painter);
  } catch (error) {
    if (!(error instanceof InputError) || !painter.hasMetAnimation) throw error;
    const result = convert(new MapPainter(map, false));
    const { message, remedy } = error.diagnostics[0];
    map.file.warn(
      `its tiles are not animated, since with all their frames ${message.replace(`${map.file.name}: `, "")}`,
      remedy,
    );
    return result;
  }
}

export class MapPainter {
  readonly table: CellTable;
  hasMetAnimation = false;
  private readonly map: TiledMap;
  private readonly animates: boolean;
  private readonly stamps = new Map<string, PlacedGrid | undefined>();
  private cellsDrawn = 0;

  constructor(map: TiledMap, animates: boolean) {
    this.map = map;
    this.animates = animates;
    this.table = new CellTable(map.file);
  }

  /** The layers, from the back, as one picture of the map's size. */
  flatten(layers: readonly TiledLayer[]): CellGrid {
    const { columns, rows, tileWidth, tileHeight } = this.map;
    const target = emptyGrid(0, 0, (columns * tileWidth) / TILE_SIZE, (rows * tileHeight) / TILE_SIZE);
    for (const layer of layers) {
      if (layer.tiles) this.drawTiles(layer, layer.tiles, target);
      else if (layer.node.string("image", "") !== "")
        this.drawImage(layer, pictureOf(layer.node, this.map.pictures), target);
    }
    return target.grid;
  }

  /** A layer by itself. An image that repeats takes one period, and parallax shows parts of one outside the map. */
  draw(layer: TiledLayer): PlacedGrid {
    const { node, offset, parallax } = layer;
    if (layer.tiles || node.string("image", "") === "") return { grid: this.flatten([layer]), left: 0, top: 0 };
    const picture = pictureOf(node, this.map.pictures);
    const extent = (repeats: string, start: number, pixels: number, mapPixels: number, factor: number) => {
      if (node.boolean(repeats, false)) return [0, pixels / Math.min(pixels & -pixels, TILE_SIZE)];
      if (factor === 1) return [0, mapPixels / TILE_SIZE];
      const first = Math.floor(Math.min(start, 0) / TILE_SIZE);
      return [first, Math.ceil(Math.max(start + pixels, mapPixels) / TILE_SIZE) - first];
    };
    const [left, columns] = extent(
      "repeatx",
      offset.x,
      picture.width,
      this.map.columns * this.map.tileWidth,
      parallax.x,
    );
    const [top, rows] = extent("repeaty", offset.y, picture.height, this.map.rows * this.map.tileHeight, parallax.y);
    if (columns * rows > MAX_MAP_CELLS) node.fail("lies too far outside the map", "Move it nearer.");
    const target = emptyGrid(left, top, columns, rows);
    this.drawImage(layer, picture, target);
    return target;
  }

  /** The cells of a tile, by its global id, if it fills its place in the map exactly. */
  fittingStamp(id: number): CellGrid | undefined {
    const stamp = this.stampOf(id, 0, 0);
    const [columns, rows] = [this.map.tileWidth / TILE_SIZE, this.map.tileHeight / TILE_SIZE];
    if (!stamp || stamp.left < 0 || stamp.top < 0) return undefined;
    if (stamp.left + stamp.grid.columns > columns || stamp.top + stamp.grid.rows > rows) return undefined;
    const { grid } = emptyGrid(0, 0, columns, rows);
    this.table.draw(grid, stamp.grid, stamp.left, stamp.top);
    return grid;
  }

  private drawTiles({ node, offset }: TiledLayer, tiles: Uint32Array, target: PlacedGrid): void {
    const { map } = this;
    const stamps = new Map<number, PlacedGrid>();
    for (let step = 0; step < tiles.length; step++) {
      // The order shows only where tiles are larger than the grid and overlap.
      const [across, down] = [step % map.columns, Math.floor(step / map.columns)];
      const column = map.renderOrder.startsWith("left") ? map.columns - 1 - across : across;
      const row = map.renderOrder.endsWith("up") ? map.rows - 1 - down : down;
      const id = tiles[row * map.columns + column];
      if (id === 0) continue;
      const stamp =
        stamps.get(id) ??
        this.stampOf(id, offset.x, offset.y) ??
        node.fail(
          `has the tile ${id & TILE_NUMBER_MASK} at (${column}, ${row}), which no tileset has`,
          "Paint over it in Tiled.",
        );
      stamps.set(id, stamp);
      this.stampOn(target, stamp, (column * map.tileWidth) / TILE_SIZE, (row * map.tileHeight) / TILE_SIZE, node);
    }
  }

  private drawImage({ node, offset }: TiledLayer, picture: Picture, target: PlacedGrid): void {
    const placesAlong = (repeats: string, start: number, pixels: number, first: number, cells: number) => {
      if (!node.boolean(repeats, false)) return [start];
      const before = start + Math.floor((first * TILE_SIZE - start) / pixels) * pixels;
      return Array.from({ length: Math.ceil((cells * TILE_SIZE) / pixels) + 1 }, (_, index) => before + index * pixels);
    };
    const lefts = placesAlong("repeatx", offset.x, picture.width, target.left, target.grid.columns);
    const stamps = new Map<number, PlacedGrid>();
    for (const top of placesAlong("repeaty", offset.y, picture.height, target.top, target.grid.rows)) {
      for (const left of lefts) {
        const [x, y] = [left & (TILE_SIZE - 1), top & (TILE_SIZE - 1)];
        const stamp = stamps.get(x * TILE_SIZE + y) ?? this.cellsOf([{ picture, left: x, top: y }], []);
        stamps.set(x * TILE_SIZE + y, stamp);
        this.stampOn(target, stamp, (left - x) / TILE_SIZE, (top - y) / TILE_SIZE, node);
      }
    }
  }

  private stampOn(target: PlacedGrid, stamp: PlacedGrid, column: number, row: number, layer: TiledNode): void {
    if ((this.cellsDrawn += stamp.grid.cells.length) > 16 * MAX_MAP_CELLS)
      layer.fail("has too many large tiles that overlap");
    this.table.draw(target.grid, stamp.grid, column + stamp.left - target.left, row + stamp.top - target.top);
  }

  /** The cells of a tile whose place in the map has its corner at the pixel (x, y). */
  private stampOf(id: number, x: number, y: number): PlacedGrid | undefined {
    const key = `${id} ${x} ${y}`;
    if (!this.stamps.has(key)) this.stamps.set(key, this.newStamp(id, x, y));
    return this.stamps.get(key);
  }

  private newStamp(id: number, x: number, y: number): PlacedGrid | undefined {
    const tile = findTile(this.map.tilesets, id);
    if (!tile) return undefined;
    const { tileset } = tile;
    const placed = (tileId: number): PlacedPicture | undefined => {
      const upright = tileset.picture(tileId, this.map.pictures);
      if (!upright) return undefined;
      const { left, top, width, height } = placementOf(this.map, tileset, id, upright);
      if (width * height > MAX_PIXELS) tileset.node.fail("has tiles that are drawn too large");
      const turned = flip(
        upright,
        (id & Flip.Horizontal) !== 0,
        (id & Flip.Vertical) !== 0,
        (id & Flip.Diagonal) !== 0,
      );
      return { picture: resize(turned, width, height), left: x + left, top: y + top };
    };
    const still = placed(tile.id);
    if (!still || !this.animates || tile.frames.length === 0) return still && this.cellsOf([still], []);
    this.hasMetAnimation = true;
    const frames = tile.frames.map((frame) => {
      return placed(frame.id) ?? tileset.node.fail(`lacks the tile ${frame.id}, a frame of the tile ${tile.id}`);
    });
    return this.cellsOf(
      frames,
      tile.frames.map((frame) => frame.milliseconds),
    );
  }

  /** Cuts the frames of one thing along the grid of 8×8 pixels. */
  private cellsOf(frames: readonly PlacedPicture[], milliseconds: readonly number[]): PlacedGrid {
    const left = Math.floor(Math.min(...frames.map((it) => it.left)) / TILE_SIZE);
    const top = Math.floor(Math.min(...frames.map((it) => it.top)) / TILE_SIZE);
    const [x, y] = [left * TILE_SIZE, top * TILE_SIZE];
    const width = Math.max(...frames.map((it) => it.left + it.picture.width)) - x;
    const height = Math.max(...frames.map((it) => it.top + it.picture.height)) - y;
    const pictures = frames.map((it) => crop(it.picture, x - it.left, y - it.top, width, height));
    return { grid: this.table.gridOfFrames(pictures, milliseconds), left, top };
  }
}

function emptyGrid(left: number, top: number, columns: number, rows: number): PlacedGrid {
  return { grid: { columns, rows, cells: new Uint16Array(columns * rows) }, left, top };
}
