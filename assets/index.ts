// The SDK's functions that run at build time. Each is declared in sdk/ under the same name.
import type { AssetFunction } from "./call.ts";

export const assetFunctions: ReadonlyMap<string, AssetFunction> = new Map<string, AssetFunction>([
]);
