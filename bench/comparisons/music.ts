import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { packageRoot } from "../../support/package-root.ts";
import { noteName, xmFile } from "../../test/support/modules.ts";
import { buildText, emulator, type Figure } from "../measure.ts";

export const title = "tracker music: mean cycles of each frame, with the interrupt and DMA";

const FRAME_CYCLES = 280896;
const PUBLIC_SONGS = join(packageRoot, "../shared/samples/music");
const share = (percent: number) => ({
  name: `${percent}% of a frame`,
  value: Math.round((percent * FRAME_CYCLES) / 100),
});

/** Counts how often a loop turns in every seventh frame of the song, so that all that takes the bus is counted. */
const program = (rate: number) => `
import { bios, includeMusic, setMixingRate } from "gbats";
const song = includeMusic("./song", { rate: ${rate} });
function turnsUntilLine(line: i32): i32 {
  "use iwram";
  "use noinline";
  let turns = 0;
  while (load<u16>(0x04000006) != line) turns++;
  return turns;
}
function turnsInFrame(): i32 {
  turnsUntilLine(99);
  turnsUntilLine(100);
  return turnsUntilLine(99) + turnsUntilLine(100);
}
export function main(): void {
  console.log(turnsInFrame().toString());
  ${rate === 18157 ? "" : `setMixingRate(${rate});`}
  song.play();
  while (song.isPlaying) {
    for (let frame = 0; frame < 6; frame++) bios.vblankIntrWait();
    const turns = turnsInFrame();
    if (song.isPlaying) console.log(turns.toString());
  }
  console.log("done");
}`;

/** The dearest kind of song: every channel sounds all the time, and changes its pitch and volume on every tick. */
function busySong(channels: number): Buffer {
  const cell = (row: number, channel: number) =>
    `${row % 4 === 0 ? `${noteName(55 + ((5 * channel + 7 * (row >> 2)) % 24))} i1` : ""} :61 448`;
  const rows = Array.from({ length: 32 }, (_, row) =>
    Array.from({ length: channels }, (_, channel) => cell(row, channel)),
  );
  const data = Array.from({ length: 64 }, (_, index) => Math.sin((Math.PI * index) / 16));
  return xmFile({ patterns: [rows.map((cells) => cells.join("|"))], samples: [{ data, loop: [0, 64], pan: 100 }] });
}

export function measure(): Figure[] {
  const folder = mkdtempSync(join(tmpdir(), "gbats-bench-"));
  const cycles = (song: Buffer, rate = 18157, code: "auto" | "rom" = "auto") => {
    writeFileSync(join(folder, "song"), song);
    emulator.load(buildText(program(rate), { code }, folder).image.rom);
    emulator.run({ frames: 10_000, until: "done" });
    const [free, ...left] = emulator.log.slice(0, -1).map((line) => Number(line.text));
    return Math.round(FRAME_CYCLES * (1 - left.reduce((a, b) => a + b) / left.length / free));
  };
  const field = readFileSync(join(packageRoot, "examples/rpg/field.xm"));
  const publicSongs = existsSync(PUBLIC_SONGS) ? Object.entries({ "mj_totsnuk01.xm": 5, "battle_clean.it": 11 }) : [];
  try {
    return [
      { name: "field.xm, 4 channels", value: cycles(field), against: share(5) },
      { name: "4 busy channels", value: cycles(busySong(4)), against: share(8) },
      { name: "4 busy channels, --code rom", value: cycles(busySong(4), 18157, "rom"), against: share(8) },
      { name: "4 busy channels at 10,512", value: cycles(busySong(4), 10512) },
      { name: "4 busy channels at 31,536", value: cycles(busySong(4), 31536) },
      { name: "16 busy channels", value: cycles(busySong(16)) },
      ...publicSongs.map(([name, percent]) => ({
        name,
        value: cycles(readFileSync(join(PUBLIC_SONGS, name))),
        against: share(percent),
      })),
    ];
  } finally {
    rmSync(folder, { recursive: true });
  }
}
