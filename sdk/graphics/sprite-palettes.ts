// The colours of sprites that have a `Palette`. They may differ in every frame, so they are not cached: each frame
// gathers its own rows, of which equal ones share a bank. Row 0 has the top bank, and so on down.
import { frameWork } from "./frame";
import { FrameNote, note } from "./frame-notes";
import { BANK_COUNT, ownBanks, SPRITE_PALETTE } from "./sprite-memory";
import { BANK_BYTES, copyToVideo } from "./video-data";

const ROW_WORDS = 8;

/** In the order of the banks. */
const rows = new StaticArray<u32>(BANK_COUNT * ROW_WORDS);

/** The bank that will hold the 16 colours at `colors`, as they are now, or -1 if there is none left. */
export function bankFor(colors: usize): i32 {
  const lowest = BANK_COUNT - ownBanks.wanted;
  for (let bank = lowest; bank < BANK_COUNT; bank++) {
    let word = 0;
    while (word < ROW_WORDS && unchecked(rows[bank * ROW_WORDS + word]) == pairAt(colors, word)) word++;
    if (word == ROW_WORDS) return bank;
  }
  if (lowest == 0) {
    note(FrameNote.TooManyPalettes);
    return -1;
  }
  for (let word = 0; word < ROW_WORDS; word++)
    unchecked((rows[(lowest - 1) * ROW_WORDS + word] = pairAt(colors, word)));
  ownBanks.wanted++;
  frameWork.showSpritePalettes = showRows;
  return lowest - 1;
}

function pairAt(colors: usize, word: i32): u32 {
  return load<u32>(colors + 4 * word);
}

function showRows(): void {
  const offset = (BANK_COUNT - ownBanks.wanted) * BANK_BYTES;
  copyToVideo(SPRITE_PALETTE + offset, changetype<usize>(rows) + offset, ownBanks.wanted * BANK_BYTES);
  ownBanks.wanted = 0;
}
