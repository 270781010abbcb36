// Where a tile of a tile layer is drawn.
import type { TiledMap } from "./map.ts";
import { Flip, type Tileset } from "./tileset.ts";

/** From the top left corner of a cell of the map. */
export interface Box {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

/** The box of a tile whose own size is `size`, when it is turned as the global `id` says. */
export function placementOf(map: TiledMap, tileset: Tileset, id: number, size: Pick<Box, "width" | "height">): Box {
  const [width, height] = id & Flip.Diagonal ? [size.height, size.width] : [size.width, size.height];
  const { node, offset } = tileset;
  // A tile that is taller than the grid stands on the bottom of its place.
  if (node.string("tilerendersize", "tile") !== "grid") {
    return { left: Math.round(offset.x), top: Math.round(offset.y + map.tileHeight - height), width, height };
  }
  let [across, down] = [map.tileWidth / width, map.tileHeight / height];
  if (node.string("fillmode", "stretch") !== "stretch") across = down = Math.min(across, down);
  return {
    left: Math.round(offset.x * across + (map.tileWidth - width * across) / 2),
    top: Math.round(offset.y * down + (map.tileHeight - height * down) / 2),
    width: Math.round(width * across),
    height: Math.round(height * down),
  };
}
