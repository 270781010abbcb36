// Plays compressed sounds. Each sample is four bits, which pick from one row of a table both its change of level and
// the row for the next. A state holds a level in its high half and a row's offset in its low, as an entry holds a
// change and a row. assets/convert/adpcm.ts makes the table, and sees to it that no level overflows.
import { LONGEST_FRAME, mixing } from "./mixer";
import { addressOf, nodeAt, Routine, SILENT_SAMPLE, twinAt, VOICES } from "./nodes";

declare const __gbats_mixer_unpacked: usize;

/** Before the samples stand the states at the first sample and at the first of the loop. */
const FIRST_STATE: usize = 0;
const LOOP_STATE: usize = 4;
const SAMPLES: usize = 8;

/** The same for every sound. */
let table: usize = 0;
const states = new StaticArray<u32>(VOICES);
/** Of the sound that each state belongs to. */
const serials = new StaticArray<u32>(VOICES);

export function useTable(address: usize): void {
  table = address;
}

function after(state: u32, code: u32, rows: usize): u32 {
  "use inline";
  return (state & 0xffff0000) + load<u32>(rows + (state & 0xffff) + 4 * (code & 15));
}

function unpackFour(output: usize, first: u32, codes: u32, rows: usize): u32 {
  "use inline";
  const second = after(first, codes, rows);
  const third = after(second, codes >>> 4, rows);
  const fourth = after(third, codes >>> 8, rows);
  store<u32>(output, (first >>> 24) | ((second >>> 24) << 8) | ((third >>> 24) << 16) | (fourth & 0xff000000));
  return after(fourth, codes >>> 12, rows);
}

export function unpack(address: usize, voice: i32, packed: usize, serial: u32): void {
  const node = nodeAt(address);
  const twin = twinAt(address);
  const step = node.step;
  const length = (twin.end - packed) as u32;
  const rows = table;
  const start = __gbats_mixer_unpacked + LONGEST_FRAME * voice;
  const end = start + mixing.frame;
  let state = unchecked(serials[voice]) == serial ? unchecked(states[voice]) : load<u32>(packed + FIRST_STATE);
  let index = (node.samples - packed) as u32;
  let fraction = node.position;
  let output = start;

  // At its own pitch, and away from its end, a sound goes eight samples at a time.
  for (; step == 0x10000 && output < end && index + 8 < length; output += 8, index += 8) {
    const word = packed + SAMPLES + 4 * (index >>> 3);
    const used = 4 * (index & 7);
    const eight = ((load<u32>(word) >>> 4) >>> used) | (load<u32>(word + 4) << (28 - used));
    state = unpackFour(output, state, eight, rows);
    state = unpackFour(output + 4, state, eight >>> 16, rows);
  }

  let codes = load<u32>(packed + SAMPLES + 4 * (index >>> 3)) >>> (4 * (index & 7));
  for (; output < end; output++) {
    store<u8>(output, (state >>> 24) as u8);
    for (fraction += step; fraction >= 0x10000; fraction -= 0x10000) {
      if (++index < length) {
        codes = (index & 7) == 0 ? load<u32>(packed + SAMPLES + (index >>> 1)) : codes >>> 4;
        state = after(state, codes, rows);
      } else if (twin.loopLength == 0) state = SILENT_SAMPLE << 24;
      else {
        index -= twin.loopLength;
        codes = load<u32>(packed + SAMPLES + 4 * (index >>> 3)) >>> (4 * (index & 7));
        state = load<u32>(packed + LOOP_STATE);
      }
    }
  }
  unchecked((states[voice] = state));
  unchecked((serials[voice] = serial));
  node.samples = start;
  node.routine = addressOf(Routine.Exact);
}
