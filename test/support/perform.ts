// Renders a module as the build plays it, without the console's limits.
import { join } from "node:path";
import { AssetFile } from "../../assets/file.ts";
import { readModule } from "../../assets/music/formats/read.ts";
import { perform } from "../../assets/music/performance.ts";
import { wrapped } from "../../assets/music/player/wave.ts";
import { temporaryFolder } from "./folders.ts";

export function renderModule(bytes, rate) {
  const file = new AssetFile("song", join(temporaryFolder({ song: bytes }), "song"), { onInput() {} });
  const ticks = perform(readModule(file))[0].first.flatMap((row) => row.ticks);
  const duration = ticks.reduce((sum, { seconds }) => sum + seconds, 0);
  const [left, right] = [0, 1].map(() => new Float32Array(Math.round(duration * rate)));
  let time = 0;
  for (const { seconds, voices } of ticks) {
    const [start, end] = [Math.round(time * rate), Math.round((time += seconds) * rate)];
    for (const voice of voices) {
      const { wave } = voice.run;
      for (let at = start; at < end; at++) {
        const position = wrapped(wave, voice.position + ((at - start) * voice.frequency) / rate);
        const index = Math.floor(position);
        if (index >= wave.data.length) break;
        const level =
          wave.data[index] + ((wave.data[wrapped(wave, index + 1)] ?? 0) - wave.data[index]) * (position - index);
        left[at] += level * voice.left;
        right[at] += level * voice.right;
      }
    }
  }
  return { left, right, rate, duration };
}
