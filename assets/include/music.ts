// Tracker music, in the layout of the class in sdk/sound/music.ts. The whole module is played here, so that the console
// has only to follow a list of each voice's changes of sample, pitch and volume.
import type { AssetCall, AssetValue } from "../call.ts";
import type { AssetFile } from "../file.ts";
import { FRAME_LENGTHS, USUAL_FRAME_LENGTH } from "../mixing.ts";
import { Arrangement, SLOTS } from "../music/arrange.ts";
import { Bank } from "../music/bank.ts";
import { readModule } from "../music/formats/read.ts";
import { perform } from "../music/performance.ts";
import { MAX_COPIES, MAX_SCORE_BYTES, Score } from "../music/score.ts";
import { AssetRequest } from "../request.ts";

const SPLIT = "Split it into several modules.";

export function includeMusic(call: AssetCall): AssetValue {
  const request = new AssetRequest(call, ["rate"]);
  const frameLength = FRAME_LENGTHS.get(request.choice("rate", [...FRAME_LENGTHS.keys()]) ?? 0) ?? USUAL_FRAME_LENGTH;
  const file: AssetFile = request.file;
  const module = readModule(file);
  const pieces = perform(module) ?? file.fail("it plays for more than an hour, or its pattern loops never end", SPLIT);
  if (pieces.length === 0) file.fail("its list of orders names no pattern", "Add a pattern to the list in a tracker.");

  const arrangement = new Arrangement(pieces);
  const bank = new Bank(arrangement, frameLength);
  const score = new Score(arrangement.pieces, bank);
  const { bytes } = score;
  if (bank.size > MAX_COPIES || bytes.length > MAX_SCORE_BYTES) file.fail("it is too large for a cartridge", SPLIT);

  for (const omission of module.omissions) {
    file.warn(`it uses what gbats does not play: ${omission}`, "Render those parts to samples in the tracker.");
  }
  if (arrangement.mostVoices > SLOTS) {
    file.warn(
      `it plays ${arrangement.mostVoices} notes at once, and the quietest beyond ${SLOTS} will be missing`,
      "Use fewer channels, or let old notes fade sooner.",
    );
  }

  // An order that only marks a gap in the list stands for the next that plays.
  const played = [...score.entries.keys()].sort((a, b) => a - b);
  const entries = Uint32Array.from({ length: played.at(-1)! + 1 }, (_, order) =>
    score.entries.get(played.find((it) => it >= order)!)!,
  );
  const { samples, table } = bank.store();
  return {
    score: new Uint8Array(bytes),
    entries: new Uint8Array(entries.buffer),
    copies: new Uint8Array(table.buffer),
    samples,
    frameLength,
    orderCount: entries.length,
  };
}
