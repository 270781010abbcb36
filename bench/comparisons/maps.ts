import { readFileSync, rmSync, mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative } from "node:path";
import { PNG } from "pngjs";
import { packageRoot } from "../../support/package-root.ts";
import { buildText, emulator, type Figure } from "../measure.ts";

export const title = "maps; each `nextFrame` is its work before and after the wait, with one background";

const SIDE = 40;

/** Eight tiles of 16×16, each with a collision shape. In `lake`, four of them are animated. */
function tmx(isAnimated: boolean): string {
  const shape = '<objectgroup><object y="8" width="16" height="8"/></objectgroup>';
  const tiles = Array.from({ length: 8 }, (_, id) => {
    const frames = [id, id + 4].map((frame) => `<frame tileid="${frame}" duration="33"/>`).join("");
    return `<tile id="${id}">${shape}${isAnimated && id < 4 ? `<animation>${frames}</animation>` : ""}</tile>`;
  });
  const ids = Array.from({ length: SIDE ** 2 }, (_, index) => 1 + (((index * index) >> 3) % 8));
  return `<map width="${SIDE}" height="${SIDE}" tilewidth="16" tileheight="16">
    <tileset firstgid="1" tilewidth="16" tileheight="16"><image source="tiles.png"/>${tiles.join("")}</tileset>
    <layer name="ground" width="${SIDE}" height="${SIDE}" parallaxx="0.5"><data encoding="csv">${ids}</data></layer></map>`;
}

/** 15 greys, in a pattern of 128×16 pixels whose tiles all differ. */
function picture(width: number, height: number): Buffer {
  const image = new PNG({ width, height });
  for (let at = 0; at < width * height; at++) {
    const place = (at % 128) + 128 * (Math.floor(at / width) % 16);
    image.data.fill((((place * place) % 251) % 15) * 16, at * 4, at * 4 + 3)[at * 4 + 3] = 255;
  }
  return PNG.sync.write(image);
}

export function measure(): Figure[] {
  const folder = mkdtempSync(join(tmpdir(), "gbats-maps-"));
  try {
    writeFileSync(join(folder, "tiles.png"), picture(128, 16));
    writeFileSync(join(folder, "road.png"), picture(2048, 256));
    writeFileSync(join(folder, "level.tmx"), tmx(false));
    writeFileSync(join(folder, "lake.tmx"), tmx(true));
    const source = readFileSync(join(import.meta.dirname, "maps/main.ts"), "utf8");
    const root = relative(folder, packageRoot).replaceAll("\\", "/");
    emulator.load(buildText(source.replace("../../..", root), {}, folder).image.rom);
  } finally {
    rmSync(folder, { recursive: true });
  }
  if (emulator.run({ frames: 600, until: "done" }) !== "until") throw new Error("the maps program never finished");
  return emulator.log
    .slice(0, -1)
    .map(({ text }) => ({ name: text.split("\t")[0], value: Number(text.split("\t")[1]) }));
}
