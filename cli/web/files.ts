// The files of `gbats build --web`. All that the page needs comes as classic scripts, the emulator's binary and the ROM
// included, since a browser refuses modules and `fetch` to a page that is opened from disk or in a sandboxed frame.
import { existsSync, readFileSync, statSync } from "node:fs";
import { basename, extname, join } from "node:path";
import { mgbaFiles } from "../../emulator/node.ts";
import { fail } from "../../support/diagnostic.ts";
import { packageRoot } from "../../support/package-root.ts";
import { readInputFile } from "../../support/read-file.ts";
import type { OutputFile } from "../../support/write-files.ts";
import { shortPath } from "../paths.ts";
import type { Settings } from "../settings.ts";
import type { WebGame } from "./protocol.ts";

/** In each index.html that we have written. */
const GENERATOR = '<meta name="generator" content="gbats" />';
/** Keeps the page's other files apart from whatever else the user has in the folder. */
export const PLAYER_FOLDER = "gbats-player";

export function webPageFiles(folder: string, rom: Uint8Array, romPath: string, settings: Settings): OutputFile[] {
  checkFolder(folder);
  const { title = "", gameCode = "", makerCode = "" } = settings;
  const shipped = (name: string) => readFileSync(join(packageRoot, "dist", "web", name), "utf8");
  const game: WebGame = {
    rom: Buffer.from(rom).toString("base64"),
    fileName: basename(romPath),
    identity: title || gameCode ? JSON.stringify([title, gameCode, makerCode]) : undefined,
  };
  const shownTitle = escapeHtml(title.trim() || basename(romPath, extname(romPath)));
  const notices = [shipped("licences.txt"), readFileSync(join(packageRoot, "LICENSE"), "utf8"), shipped("MPL-2.0.txt")];
  const files = {
    "mgba.js": emulatorScript(),
    "player.js": shipped("main.js"),
    "style.css": shipped("style.css"),
    "game.js": `var gbatsGame = ${JSON.stringify(game)};\n`,
    "licences.txt": notices.join("\n\n"),
  };
  return [
    { path: join(folder, "index.html"), content: shipped("index.html").replaceAll("{{title}}", () => shownTitle) },
    ...Object.entries(files).map(([name, content]) => ({ path: join(folder, PLAYER_FOLDER, name), content })),
  ];
}

function checkFolder(folder: string): void {
  for (const path of [folder, join(folder, PLAYER_FOLDER)]) {
    if (existsSync(path) && !statSync(path).isDirectory())
      fail(`${shortPath(path)} is a file, not a folder`, "Name a folder for the page.");
  }
  const index = shortPath(join(folder, "index.html"));
  if (existsSync(index) && !Buffer.from(readInputFile(index)).includes(GENERATOR)) {
    fail(`${index} was not written by gbats, and would be overwritten`, "Name another folder, or remove that file.");
  }
}

/** The package's glue is a module. Only its two uses of module syntax are changed. */
function emulatorScript(): string {
  const { glue, wasm } = mgbaFiles();
  const script = readFileSync(glue, "utf8")
    .replaceAll("import.meta.url", "location.href")
    .replace("export default mGBA;", "");
  return `// mGBA, under the Mozilla Public License 2.0: see licences.txt.
"use strict";
${script}
var mgbaWasm = "${readFileSync(wasm).toString("base64")}";
`;
}

function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
