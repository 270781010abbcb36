// Mednafen, whose GBA core shares no code with mGBA's. It has no batch mode, so it records a film until it is stopped.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { PNG } from "pngjs";
import { Screen } from "../../emulator/screen.ts";
import { temporaryFolder } from "./folders.ts";
import { findTool } from "./tools.ts";

export const MEDNAFEN = "mednafen";

const PNG_START = Buffer.from("\x89PNG\r\n\x1a\n", "latin1");
const SETTINGS = {
  sound: 0,
  nothrottle: 1,
  "video.driver": "softfb",
  "gba.xscale": 1,
  "gba.yscale": 1,
  qtrecord: "film.mov",
  "qtrecord.vcodec": "png",
  "qtrecord.w_double_threshold": 0,
  "qtrecord.h_double_threshold": 0,
};

/** The pictures of a ROM's first frames, with no key pressed. */
export async function filmInMednafen(rom, frames) {
  const folder = temporaryFolder({ "game.gba": rom });
  const film = join(folder, SETTINGS.qtrecord);
  const args = Object.entries(SETTINGS).flatMap(([name, value]) => [`-${name}`, `${value}`]);
  const env = { HOME: folder, MEDNAFEN_HOME: folder, SDL_VIDEODRIVER: "dummy", SDL_AUDIODRIVER: "dummy" };
  const child = spawn(findTool(MEDNAFEN), [...args, "game.gba"], {
    cwd: folder,
    env,
    stdio: "ignore",
    timeout: 90_000,
  });
  const closed = once(child, "close");
  let pictures = [];
  while (pictures.length < frames && child.exitCode === null && child.signalCode === null) {
    await setTimeout(50);
    if (existsSync(film)) pictures = wholePictures(readFileSync(film));
  }
  child.kill("SIGKILL");
  await closed;
  if (pictures.length < frames) throw new Error(`Mednafen stopped after ${pictures.length} frames`);
  return pictures.slice(0, frames).map((bytes) => new Screen(new Uint8Array(PNG.sync.read(bytes).data)));
}

function wholePictures(film) {
  const pictures = [];
  for (let start = film.indexOf(PNG_START); start >= 0; start = film.indexOf(PNG_START, start + 1)) {
    const end = film.indexOf("IEND", start) + 8;
    if (end > start && end <= film.length) pictures.push(film.subarray(start, end));
  }
  return pictures;
}
