// The SDK's functions that run at build time. Each is declared in sdk/ under the same name.
import type { AssetFunction } from "./call.ts";
import { includeAffineBackground, includeBackground, includeTiles } from "./include/background.ts";
import { includeBitmap, includeIndexedBitmap } from "./include/bitmap.ts";
import { includeFont } from "./include/font.ts";
import { includeMap } from "./include/map.ts";
import { includeMusic } from "./include/music.ts";
import { includeSound } from "./include/sound.ts";
import { includeSprites } from "./include/sprites.ts";
import { AssetRequest } from "./request.ts";

export const assetFunctions: ReadonlyMap<string, AssetFunction> = new Map<string, AssetFunction>([
  ["includeAffineBackground", includeAffineBackground],
  ["includeBackground", includeBackground],
  ["includeBitmap", includeBitmap],
  ["includeBytes", (call) => new AssetRequest(call, []).file.bytes],
  ["includeFont", includeFont],
  ["includeIndexedBitmap", includeIndexedBitmap],
  ["includeMap", includeMap],
  ["includeMusic", includeMusic],
  ["includeSound", includeSound],
  ["includeSprites", includeSprites],
  ["includeTiles", includeTiles],
]);
