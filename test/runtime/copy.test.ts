// Copy and fill at every alignment and short length in every kind of memory, with the bytes around them watched.
import { describe, expect, it } from "vitest";
import { constantChunk } from "../../compiler/runtime/chunks.ts";
import { Random } from "../support/random.ts";
import { FINISH, linkWithRuntime, runUntilDone } from "./machine.ts";

const MEMORIES = {
  ewram: 0x0203f000,
  iwram: 0x03004000,
  palette: 0x05000000,
  vram: 0x06010000,
  oam: 0x07000000,
  save: 0x0e000000,
};
const WINDOW = 192;
const RESULTS = 0x02000000;
const LENGTHS = [...Array.from({ length: 71 }, (_, length) => length), 95, 96, 128, 131];
const OFFSETS = [0, 1, 2, 3];

const random = new Random(7);
const PATTERN = Uint8Array.from({ length: 2 * WINDOW }, () => random.word());

/** A hash of a window, by words. The ROM computes the same. */
function hashOf(bytes) {
  return new Int32Array(Uint8Array.from(bytes).buffer).reduce((hash, word) => (Math.imul(hash, 33) + word) | 0, 0);
}

/** Assembly that puts the pattern in a window, by a kind of access that its memory takes. */
const reset = (address, from) =>
  `ldr r0, =${address}\n ldr r1, =pattern + ${from}\n bl reset_${address >= MEMORIES.save ? "bytes" : "words"}`;

const READ_BY_BYTES = "mov r3, #0\n.irp at, 0, 8, 16, 24\nldrb r7, [r0], #1\norr r3, r3, r7, lsl #\\at\n.endr";

/** Calls `routine` with each case, after putting the pattern in the windows. Gives the destination window's hashes. */
function run(routine, destination, source, cases) {
  const words = Int32Array.from(cases.flat());
  const { rom } = linkWithRuntime(
    `b driver
    .ascii "SRAM_V113\\0\\0\\0"
    .section .iwram.driver, "ax"
    driver:
      ldr r4, =cases
      ldr r5, =${RESULTS}
      ldr r6, =${cases.length}
      ${source === undefined || source === destination ? "" : reset(source, WINDOW)}
    1:${reset(destination, 0)}
      ldmia r4!, {r0-r2}
      bl ${routine}
      ldr r0, =${destination}
      mov r1, #0
      mov r2, #${WINDOW / 4}
    2:${destination >= MEMORIES.save ? READ_BY_BYTES : "ldr r3, [r0], #4"}
      add r1, r1, r1, lsl #5
      add r1, r1, r3
      subs r2, r2, #1
      bne 2b
      str r1, [r5], #4
      subs r6, r6, #1
      bne 1b
      ${FINISH}
    reset_words:
      .rept ${WINDOW / 16}
      ldmia r1!, {r7-r10}
      stmia r0!, {r7-r10}
      .endr
      bx lr
    reset_bytes:
      mov r2, #${WINDOW}
    1:ldrb r3, [r1], #1
      strb r3, [r0], #1
      subs r2, r2, #1
      bne 1b
      bx lr`,
    [constantChunk("cases", new Uint8Array(words.buffer)), constantChunk("pattern", PATTERN)],
  );
  const emulator = runUntilDone(rom, routine);
  return new Int32Array(Uint8Array.from(emulator.read(RESULTS, cases.length * 4)).buffer);
}

function expectAll(hashes, cases, change) {
  const wrong = cases.filter((operands, index) => {
    const window = PATTERN.slice(0, WINDOW);
    change(window, ...operands);
    return hashOf(window) !== hashes[index];
  });
  expect(wrong.slice(0, 3).map((operands) => operands.map((value) => value.toString(16)))).toEqual([]);
}

describe.each(Object.entries(MEMORIES))("in %s", (name, base) => {
  const sources = { iwram: MEMORIES.iwram + 0x400, ...(["ewram", "vram"].includes(name) && { save: MEMORIES.save }) };

  it.each(Object.entries(sources))("copies from %s", (_, source) => {
    const cases = OFFSETS.flatMap((to) =>
      OFFSETS.flatMap((from) => LENGTHS.map((length) => [base + 8 + to, source + from, length])),
    );
    expectAll(run("__gbats_copy", base, source, cases), cases, (window, to, from, length) =>
      window.set(PATTERN.subarray(WINDOW + from - source).subarray(0, length), to - base),
    );
  });

  it("copies between ranges that overlap", () => {
    const distances = name === "iwram" || name === "vram" ? [-33, -8, -4, -3, -2, -1, 0, 1, 2, 3, 4, 8, 13] : [-1, 4];
    const cases = OFFSETS.flatMap((to) =>
      distances.flatMap((distance) => LENGTHS.map((length) => [base + 36 + to, base + 36 + to + distance, length])),
    );
    expectAll(run("__gbats_copy", base, base, cases), cases, (window, to, from, length) =>
      window.copyWithin(to - base, from - base, from - base + length),
    );
  });

  it.each([
    ["fill", 1],
    ["fill16", 2],
    ["fill32", 4],
  ])("%s", (routine, width) => {
    const value = 0x8badf00d | 0;
    const cases = OFFSETS.flatMap((to) => LENGTHS.map((length) => [base + 8 + to, value, length])).filter(
      ([to, , length]) => (to | length) % width === 0,
    );
    expectAll(run(`__gbats_${routine}`, base, undefined, cases), cases, (window, to, _, length) => {
      for (let index = 0; index < length; index++) window[to - base + index] = value >> (8 * (index % width));
    });
  });
});
