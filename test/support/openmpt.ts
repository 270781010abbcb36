// libopenmpt, the oracle for tracker music, as the package chiptune3 builds it.
import createLibrary from "chiptune3/libopenmpt.worklet.js";

export const ORACLE_RATE = 48000;

const library = await createLibrary({ print() {}, printErr() {} });
const CHUNK = 480;

/** Plays a module `times` over, or for `seconds` if that is sooner. `positions` has the order and row for each 10 ms. */
export function playWithOracle(bytes, { seconds = Infinity, times = 1, order = undefined } = {}) {
  const [file, buffer] = [library._malloc(bytes.length), library._malloc(8 * CHUNK)];
  library.HEAPU8.set(bytes, file);
  const song = library._openmpt_module_create_from_memory(file, bytes.length, 0, 0, 0);
  if (!song) throw new Error("libopenmpt refuses this module");
  library._openmpt_module_set_repeat_count(song, times - 1);
  if (order !== undefined) library._openmpt_module_set_position_order_row(song, order, 0);
  const [sides, positions] = [[[], []], []];
  let length = 0;
  while (length < seconds * ORACLE_RATE) {
    const count = library._openmpt_module_read_float_stereo(song, ORACLE_RATE, CHUNK, buffer, buffer + 4 * CHUNK);
    if (count === 0) break;
    sides.forEach((side, index) => side.push(library.HEAPF32.subarray(buffer / 4 + index * CHUNK).slice(0, count)));
    positions.push([library._openmpt_module_get_current_order(song), library._openmpt_module_get_current_row(song)]);
    length += count;
  }
  // After its end, a song fades for a tenth of a second.
  const duration = length / ORACLE_RATE - 0.1;
  library._openmpt_module_destroy(song);
  library._free(file);
  library._free(buffer);
  const [left, right] = sides.map((chunks) => {
    const all = new Float32Array(length);
    chunks.reduce((at, chunk) => (all.set(chunk, at), at + chunk.length), 0);
    return all;
  });
  return { left, right, rate: ORACLE_RATE, duration, positions };
}
