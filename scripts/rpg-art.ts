// Draws the pictures and Tiled maps of examples/rpg.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { packageRoot } from "../support/package-root.ts";
import { maps } from "./rpg-art/maps.ts";
import { pictures } from "./rpg-art/sprites.ts";
import { tileset } from "./rpg-art/tiles.ts";

const folder = join(packageRoot, "examples/rpg/art");
mkdirSync(folder, { recursive: true });
for (const [name, picture] of Object.entries({ ...pictures, tiles: tileset })) {
  writeFileSync(join(folder, `${name}.png`), picture.png());
}
for (const [name, text] of Object.entries(maps)) writeFileSync(join(folder, name), text);
