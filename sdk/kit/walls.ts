import { TileGrid } from "../graphics/background";
import { MapLayer, MapTile } from "../graphics/tile-map";
import { __check } from "../intrinsics";

enum Solidity {
  Open,
  Solid,
  /** Only where its collision shapes are. */
  Shaped,
  /** Only its top row of pixels, and only to what comes down onto that. */
  Platform,
}

/** The solid parts of a map's layer or a tile grid, for a `Body` to run into. It sees changes to the cells at once. */
export class Walls {
  /** Whether all that lies beyond the edges is solid. Otherwise a body can walk or fall off the map. */
  solidOutside: boolean = false;

  private constructor(
    private readonly cells: StaticArray<u16>,
    /** For each value that a cell may have. */
    private readonly solidities: StaticArray<u8>,
    private readonly columns: i32,
    private readonly rows: i32,
    private readonly tileWidth: i32,
    private readonly tileHeight: i32,
    private readonly left: i32,
    private readonly top: i32,
    private readonly layer: MapLayer | null,
  ) {}

  /**
   * Unless told otherwise, a tile is solid if it has collision shapes, the class `solid` or a true property of that
   * name, and is a platform, which holds only what lands on it, if it has `platform` for either. A solid tile that
   * has shapes is solid only within them.
   */
  static ofLayer(
    layer: MapLayer,
    isSolid: (tile: MapTile) => boolean = isMarkedSolid,
    isPlatform: (tile: MapTile) => boolean = isMarkedPlatform,
  ): Walls {
    const solidities = new StaticArray<u8>(layer.kinds.length);
    let any = 0;
    for (let kind = 1; kind < solidities.length; kind++) {
      const tile = layer.kinds[kind];
      const solid = tile.shapes.length > 0 ? Solidity.Shaped : Solidity.Solid;
      const solidity = isPlatform(tile) ? Solidity.Platform : isSolid(tile) ? solid : Solidity.Open;
      solidities[kind] = solidity as u8;
      any |= solidity;
    }
    __check(layer.columns > 0, "walls need a tile layer, and this is an image layer");
    __check(any != 0, "no tile of this map is solid: give some the class `solid` in Tiled, or pass `isSolid`");
    const origin = layer.origin;
    return new Walls(
      layer.cells,
      solidities,
      layer.columns,
      layer.rows,
      layer.tileWidth,
      layer.tileHeight,
      origin.x,
      origin.y,
      layer,
    );
  }

  /** `isSolid` is asked now about each tile's number. */
  static ofGrid(grid: TileGrid, isSolid: (tile: i32) => boolean): Walls {
    const tileset = grid.tileset;
    const solidities = new StaticArray<u8>(tileset.length + 1);
    for (let tile = 0; tile < tileset.length; tile++) if (isSolid(tile)) solidities[tile + 1] = Solidity.Solid as u8;
    return new Walls(
      grid.board.cells,
      solidities,
      grid.width,
      grid.height,
      tileset.tileWidth,
      tileset.tileHeight,
      0,
      0,
      null,
    );
  }

  /** Whether any pixel of a rectangle is solid. Platforms do not count. */
  overlaps(x: i32, y: i32, width: i32 = 1, height: i32 = 1): boolean {
    return width > 0 && height > 0 && this.blocks(x, y, width, height, false);
  }

  /** @internal The rectangle is not empty. */
  blocks(x: i32, y: i32, width: i32, height: i32, withPlatforms: boolean): boolean {
    const tileWidth = this.tileWidth;
    const tileHeight = this.tileHeight;
    const left = x - this.left;
    const top = y - this.top;
    const right = min(left + width, this.columns * tileWidth);
    const bottom = min(top + height, this.rows * tileHeight);
    if (this.solidOutside && ((left | top) < 0 || right < left + width || bottom < top + height)) return true;
    if (right <= max(left, 0) || bottom <= max(top, 0)) return false;
    const firstColumn = cellOf(max(left, 0), tileWidth);
    for (
      let row = cellOf(max(top, 0), tileHeight), cellY = row * tileHeight;
      cellY < bottom;
      row++, cellY += tileHeight
    ) {
      let index = row * this.columns + firstColumn;
      for (let cellX = firstColumn * tileWidth; cellX < right; cellX += tileWidth, index++) {
        const kind = unchecked(this.cells[index]) as i32;
        const solidity = unchecked(this.solidities[kind]) as i32;
        if (solidity == Solidity.Open) continue;
        if (solidity == Solidity.Solid) return true;
        if (solidity == Solidity.Platform) {
          if (withPlatforms && cellY >= top) return true;
        } else if (this.shapeBlocks(kind, left - cellX, top - cellY, right - cellX, bottom - cellY)) return true;
      }
    }
    return false;
  }

  /** The edges are from the cell's corner, and may lie outside it. */
  private shapeBlocks(kind: i32, left: i32, top: i32, right: i32, bottom: i32): boolean {
    "use noinline";
    const mask = changetype<MapLayer>(this.layer).maskOf(kind);
    const rowBytes = this.tileWidth >> 3;
    for (let byte = max(left, 0) >> 3; byte < rowBytes && 8 * byte < right; byte++) {
      const columns = (0xff << max(left - 8 * byte, 0)) & (0xff >> max(8 * byte + 8 - right, 0));
      for (let y = max(top, 0), end = min(bottom, this.tileHeight); y < end; y++) {
        if ((load<u8>(mask + y * rowBytes + byte) as i32) & columns) return true;
      }
    }
    return false;
  }
}

/** The CPU has no division, and nearly all tiles have one of these sides. */
function cellOf(pixel: i32, side: i32): i32 {
  "use inline";
  return side == 16 ? pixel >> 4 : side == 8 ? pixel >> 3 : pixel / side;
}

function isMarkedSolid(tile: MapTile): boolean {
  return tile.type == "solid" || tile.properties.getBoolean("solid", tile.shapes.length > 0);
}

function isMarkedPlatform(tile: MapTile): boolean {
  return tile.type == "platform" || tile.properties.getBoolean("platform");
}
