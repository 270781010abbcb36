// Compresses samples to four bits each, in the form that sdk/sound/adpcm.ts plays.

const [ROWS, ROW_BYTES] = [64, 64];

/** How each size of change moves the row: small ones towards finer steps, large ones quickly towards coarser. */
const MOVES = [-1, -1, -1, 0, 1, 3, 5, 8];

/** Levels have 16 bits, of which the console hears the top 8. */
const [FINEST_STEP, COARSEST_STEP] = [32, 6144];

const CHANGES = new Int32Array(16 * ROWS);
const NEXT_ROWS = new Uint8Array(16 * ROWS);
CHANGES.forEach((_, entry) => {
  const [row, size, sign] = [entry >> 4, entry & 7, entry & 8 ? -1 : 1];
  CHANGES[entry] = sign * Math.round((size + 0.5) * FINEST_STEP * (COARSEST_STEP / FINEST_STEP) ** (row / (ROWS - 1)));
  NEXT_ROWS[entry] = Math.max(0, Math.min(row + MOVES[size], ROWS - 1));
});

export const ADPCM_TABLE = new Uint8Array(
  Int32Array.from(CHANGES, (change, entry) => (change << 16) | (ROW_BYTES * NEXT_ROWS[entry])).buffer,
);

/** `samples` go from -1 to 1. */
export function compressSound(samples: Float32Array, loopStart: number): Uint8Array {
  const words = new Uint32Array(2 + Math.ceil(samples.length / 8));
  const wantedAt = (index: number) =>
    Math.max(0, Math.min(Math.round(0x8080 + 0x8000 * samples[Math.min(index, samples.length - 1)]), 0xffff));
  let level = wantedAt(0);
  let row = Math.max(0, Math.min(Math.round(12 * Math.log(Math.abs(wantedAt(1) - level) / 64 || 1)), ROWS - 1));
  for (let index = 0; index < samples.length; index++) {
    if (index > 0) {
      const entry = bestEntry(level, row, wantedAt(index), wantedAt(index + 1));
      words[2 + (index >> 3)] |= (entry & 15) << (4 * (index & 7));
      level += CHANGES[entry];
      row = NEXT_ROWS[entry];
    }
    if (index === 0) words[0] = (level << 16) | (ROW_BYTES * row);
    if (index === loopStart) words[1] = (level << 16) | (ROW_BYTES * row);
  }
  return new Uint8Array(words.buffer);
}

/** The change nearest to `change`, by its place in the table. */
function nearestEntry(row: number, change: number): number {
  const size = Math.min(Math.floor(Math.abs(change) / (2 * CHANGES[16 * row])), 7);
  return 16 * row + (change < 0 ? 8 : 0) + size;
}

/** Of the entries that keep the level in range, the one that serves this sample and the next the best. */
function bestEntry(level: number, row: number, wanted: number, next: number): number {
  let [best, least] = [0, Infinity];
  for (let entry = 16 * row; entry < 16 * row + 16; entry++) {
    const reached = level + CHANGES[entry];
    let error = (wanted - reached) ** 2;
    if (reached < 0 || reached > 0xffff || error >= least) continue;
    error += (next - reached - CHANGES[nearestEntry(NEXT_ROWS[entry], next - reached)]) ** 2;
    if (error < least) [best, least] = [entry, error];
  }
  return best;
}
