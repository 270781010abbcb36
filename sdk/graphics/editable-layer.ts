import { __check } from "../intrinsics";
import { StampGrid } from "./stamp-grid";
import { MapLayer, MapTile } from "./tile-map";

/**
 * A copy of a map's tile layer whose cells the game can change, as when a coin is taken or a door opens. Use it in place
 * of the layer, for `new Background` and `tileAt` alike. It takes two bytes of RAM for each cell.
 */
export class EditableLayer extends MapLayer {
  constructor(private readonly original: MapLayer) {
    super(original, gridFor(original));
  }

  /** Puts a tile in the cell under the map's pixel (x, y). `TileMap.tile` finds one, and so does `tileAt`. */
  setTile(x: i32, y: i32, tile: MapTile): void {
    const isKnown = (tile.kind as u32) < (this.kinds.length as u32) && unchecked(this.kinds[tile.kind]) == tile;
    __check(
      isKnown && (tile.isLoaded || this.tiles == null),
      "this tile is not loaded with the map: name it in `extraTiles`, and keep it to the size of a cell",
    );
    this.put(x, y, tile.kind);
  }

  /** Empties the cell under the map's pixel (x, y). */
  clearTile(x: i32, y: i32): void {
    this.put(x, y, 0);
  }

  /** Undoes all changes. */
  reset(): void {
    const grid = changetype<StampGrid>(this.grid);
    const cells = this.original.cells;
    for (let row = 0, index = 0; row < this.rows; row++) {
      for (let column = 0; column < this.columns; column++, index++) {
        const kind = unchecked(cells[index]);
        if (kind != unchecked(this.cells[index])) grid.set(column, row, kind as i32);
      }
    }
  }

  private put(x: i32, y: i32, kind: i32): void {
    const column = ((x - this.origin.x) as u32) / (this.tileWidth as u32);
    const row = ((y - this.origin.y) as u32) / (this.tileHeight as u32);
    __check(column < (this.columns as u32) && row < (this.rows as u32), "this pixel is outside the map");
    changetype<StampGrid>(this.grid).set(column as i32, row as i32, kind);
  }
}

function gridFor(layer: MapLayer): StampGrid {
  __check(
    layer.columns > 0 && (layer.stamps != 0 || layer.tiles == null),
    "only a tile layer with no offset, whose tiles all fit their cells, can be edited",
  );
  return new StampGrid(copyOf(layer.cells), layer.columns, layer.stamps, layer.tileWidth >> 3, layer.tileHeight >> 3);
}

function copyOf(cells: StaticArray<u16>): StaticArray<u16> {
  const copy = new StaticArray<u16>(cells.length);
  for (let index = 0; index < cells.length; index++) unchecked((copy[index] = cells[index]));
  return copy;
}
