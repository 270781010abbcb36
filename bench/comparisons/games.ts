// Whole games, played from a key script. A figure is the cycles in which the CPU is awake, loading included.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { compile, type CompileOptions } from "../../compiler/compile.ts";
import { debugInfoOf } from "../../emulator/debug-info.ts";
import { feedbackOf } from "../../emulator/profile-summary.ts";
import { Profiler } from "../../emulator/profiler.ts";
import type { Image } from "../../linker/image.ts";
import { emulator, type Figure } from "../measure.ts";

export const title = "cycles a frame in whole games, by default and with a profile of the same play";

const FRAMES = 1500;

/** A frame more or less of loading shifts the keys, and with them the scores, so the logs leave out their numbers. */
const GAMES = [
  {
    name: "rpg",
    entry: "src/main.ts",
    log:
      "scene title|scene village|intro answered |chest potion x|scene forest|used bomb|used bomb|" +
      "saved true map=forest gold= kills=|scene title|loaded Zoë map=forest gold= kills=|scene forest|done",
  },
  {
    name: "swarm",
    entry: "main.ts",
    log: "built Bow|built Frost|wave  ends with  lives|wave  ends with  lives|done",
  },
];

export function measure(): Figure[] {
  return GAMES.flatMap(({ name, entry, log }) => {
    const folder = join(import.meta.dirname, "..", "games", name);
    const keys = readFileSync(join(folder, "keys.txt"), "utf8");
    const build = (options: Partial<CompileOptions>): Image =>
      compile({ entry: join(folder, entry), ...options }).image;
    const play = ({ rom }: Image): number => {
      emulator.load(rom, { strict: true });
      emulator.run({ frames: 2 * FRAMES, until: "done", keys });
      const lines = emulator.log.map(({ text }) => text).join("|");
      if (lines.replace(/\d+/g, "") !== log) throw new Error(`${name} logs ${lines} ${emulator.panic?.text ?? ""}`);
      return Math.round((emulator.cycles - emulator.idleCycles) / emulator.frame);
    };
    const plain = build({});
    const debugInfo = debugInfoOf(plain);
    emulator.load(plain.rom);
    const profiler = new Profiler(emulator, debugInfo);
    emulator.run({ frames: FRAMES, until: "done", keys });
    const profile = feedbackOf(profiler.costs, debugInfo);
    const against = { name: "--code rom", value: play(build({ code: "rom" })) };
    return [
      { name, value: play(plain), against },
      { name: `${name} with a profile`, value: play(build({ profile })), against },
    ];
  });
}
