// A tile's collision shapes as a bit for each pixel of its cell.
import type { TiledMap } from "./map.ts";
import { turned, type Point, type TiledObject } from "./objects.ts";
import { placementOf } from "./placement.ts";
import { Flip, type Tile } from "./tileset.ts";

/** Row by row, the leftmost of each 8 pixels in bit 0. A pixel is set if its middle is in a shape. */
export function maskOf(map: TiledMap, tile: Tile, id: number): Uint8Array {
  const mask = new Uint8Array((map.tileWidth * map.tileHeight) / 8);
  if (tile.shapes.length === 0) return mask;
  const shapes = map.objectReader.shapesOf(tile);
  const size = tile.tileset.sizeOf(tile.id);
  const box = placementOf(map, tile.tileset, id, size);
  const isCovered = (x: number, y: number) => {
    const [u, v] = [(x + 0.5 - box.left) / box.width, (y + 0.5 - box.top) / box.height];
    const [across, down] = [id & Flip.Horizontal ? 1 - u : u, id & Flip.Vertical ? 1 - v : v];
    const [column, row] = id & Flip.Diagonal ? [down, across] : [across, down];
    return shapes.some((shape) => contains(shape, { x: column * size.width, y: row * size.height }));
  };
  for (let at = 0; at < mask.length * 8; at++) {
    if (isCovered(at % map.tileWidth, Math.floor(at / map.tileWidth))) mask[at >> 3] |= 1 << (at & 7);
  }
  // Shapes that are drawn by hand often stray by a pixel or two.
  const [left, top, right, bottom] = [-3, -3, map.tileWidth + 2, map.tileHeight + 2];
  const reachesOut = (length: number, test: (along: number) => boolean) =>
    Array.from({ length }).some((_, along) => test(along));
  if (
    reachesOut(map.tileWidth, (x) => isCovered(x, top) || isCovered(x, bottom)) ||
    reachesOut(map.tileHeight, (y) => isCovered(left, y) || isCovered(right, y))
  ) {
    const remedy = "`hasShapeAt` sees only the part within the cell. Mark the rest on a hidden layer.";
    tile.tileset.node.warn(`has a collision shape on the tile ${tile.id} that reaches out of its cell`, remedy);
  }
  return mask;
}

function contains(object: TiledObject, point: Point): boolean {
  const { shape, width, height, points } = object;
  if (shape === "polygon") {
    const crossings = points.filter((a, index) => {
      const b = points[(index + 1) % points.length];
      return a.y > point.y !== b.y > point.y && point.x < a.x + ((point.y - a.y) * (b.x - a.x)) / (b.y - a.y);
    });
    return crossings.length % 2 === 1;
  }
  const { x, y } = turned({ x: point.x - object.x, y: point.y - object.y }, -object.rotation);
  if (shape === "polyline" || !(x >= 0 && x < width && y >= 0 && y < height)) return false;
  const [across, down] = [Math.abs(x - width / 2), Math.abs(y - height / 2)];
  if (shape === "ellipse") return Math.hypot(across / width, down / height) <= 0.5;
  const radius = shape === "capsule" ? Math.min(width, height) / 2 : 0;
  return Math.hypot(Math.max(across + radius - width / 2, 0), Math.max(down + radius - height / 2, 0)) <= radius;
}
