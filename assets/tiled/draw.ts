// Draws the layers of a Tiled map as grids of 8×8 cells.
import { flip } from "../convert/picture.ts";
import { TILE_SIZE, type CellGrid, type CellTable } from "../convert/tiles.ts";
import { MAX_MAP_CELLS } from "../limits.ts";
import type { TiledLayer, TiledMap } from "./map.ts";
import { findTile, Flip, pictureOf, TILE_NUMBER_MASK } from "./tileset.ts";

/** A tile's cells, and where they go from the corner of its place in the map. */
interface Stamp {
  readonly grid: CellGrid;
  readonly left: number;
  readonly top: number;
}

export function emptyGrid(map: TiledMap): CellGrid {
  const columns = (map.columns * map.tileWidth) / TILE_SIZE;
  const rows = (map.rows * map.tileHeight) / TILE_SIZE;
  return { columns, rows, cells: new Uint16Array(columns * rows) };
}

export function drawLayer(map: TiledMap, layer: TiledLayer, table: CellTable, target: CellGrid): void {
  const { node, offset, tiles } = layer;
  if (offset.x % TILE_SIZE !== 0 || offset.y % TILE_SIZE !== 0) {
    node.fail(`is offset by (${offset.x}, ${offset.y})`, "Make its offset a multiple of 8, and scroll it in the game.");
  }
  const [left, top] = [offset.x / TILE_SIZE, offset.y / TILE_SIZE];
  if (!tiles) return drawImageLayer(map, layer, table, target, left, top);

  const stamps = new Map<number, Stamp>();
  let cellsDrawn = 0;
  for (let step = 0; step < tiles.length; step++) {
    // The order shows only where tiles are larger than the grid and overlap.
    const [across, down] = [step % map.columns, Math.floor(step / map.columns)];
    const column = map.renderOrder.startsWith("left") ? map.columns - 1 - across : across;
    const row = map.renderOrder.endsWith("up") ? map.rows - 1 - down : down;
    const id = tiles[row * map.columns + column];
    if (id === 0) continue;
    const stamp =
      stamps.get(id) ??
      stampOf(map, id, table) ??
      node.fail(`has the tile ${id & TILE_NUMBER_MASK} at (${column}, ${row}), which no tileset has`);
    stamps.set(id, stamp);
    const { grid, left: stampLeft, top: stampTop } = stamp;
    if ((cellsDrawn += grid.cells.length) > 16 * MAX_MAP_CELLS) node.fail("has too many large tiles that overlap");
    const x = left + (column * map.tileWidth) / TILE_SIZE + stampLeft;
    table.draw(target, grid, x, top + (row * map.tileHeight) / TILE_SIZE + stampTop);
  }
}

function stampOf(map: TiledMap, id: number, table: CellTable): Stamp | undefined {
  const tile = findTile(map.tilesets, id);
  const upright = tile?.tileset.picture(tile.id, map.pictures);
  if (!tile || !upright) return undefined;
  const picture = flip(upright, (id & Flip.Horizontal) !== 0, (id & Flip.Vertical) !== 0, (id & Flip.Diagonal) !== 0);
  const { node } = tile.tileset;
  const offset = node.child("tileoffset");
  const [x, y] = [offset?.number("x", 0) ?? 0, offset?.number("y", 0) ?? 0];
  if ([picture.width, picture.height, x, y].some((value) => value % TILE_SIZE !== 0)) {
    const shape = `${upright.width}×${upright.height} pixels${offset ? `, offset by (${x}, ${y})` : ""}`;
    node.fail(`has the tile ${tile.id} of ${shape}`, "Make sizes and offsets multiples of 8.");
  }
  // A tile that is taller than the grid stands on the bottom of its place.
  return { grid: table.gridOf(picture), left: x / TILE_SIZE, top: (y + map.tileHeight - picture.height) / TILE_SIZE };
}

function drawImageLayer(
  map: TiledMap,
  { node }: TiledLayer,
  table: CellTable,
  target: CellGrid,
  left: number,
  top: number,
): void {
  if (node.string("image", "") === "") return;
  const picture = pictureOf(node, map.pictures);
  const grid = table.gridOf(picture);
  const placesAlong = (repeats: string, start: number, pixels: number, extent: number) => {
    if (!node.boolean(repeats, false)) return [start];
    if (pixels % TILE_SIZE !== 0) node.fail(`repeats every ${pixels} pixels`, "Make its image a multiple of 8.");
    const step = pixels / TILE_SIZE;
    return Array.from({ length: Math.ceil(extent / step) + 2 }, (_, index) => (start % step) + (index - 1) * step);
  };
  const columns = placesAlong("repeatx", left, picture.width, target.columns);
  for (const row of placesAlong("repeaty", top, picture.height, target.rows)) {
    for (const column of columns) table.draw(target, grid, column, row);
  }
}
