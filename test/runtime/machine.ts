// Calls the runtime's assembly routines in mGBA without the compiler.
import { assemble } from "../../compiler/asm/assemble.ts";
import { callSiteTable } from "../../compiler/runtime/call-site-table.ts";
import { describeRoutines } from "../../compiler/runtime/routines.ts";
import { constantChunk, logGateChunk, type RuntimeOptions, runtimeChunks } from "../../compiler/runtime/chunks.ts";
import type { Chunk } from "../../linker/chunk.ts";
import { link } from "../../linker/link.ts";
import { STACK_TOP } from "../../linker/symbols.ts";
import { runRom } from "../support/run.ts";

const RUNTIME = runtimeChunks();

export const routineNamed = describeRoutines(RUNTIME);

/** Links ARM code, which starts at `__gbats_main`, with the runtime. */
export function linkWithRuntime(code: string, extra: Chunk[] = [], options?: RuntimeOptions) {
  const text = `.syntax unified\n.text\n.arm\n.global __gbats_main
    .type __gbats_main, %function\n__gbats_main:\n${code}\n`;
  const chunks = [...assemble(text, "test.s"), ...extra, ...(options ? runtimeChunks(options) : RUNTIME)];
  return link([...chunks, callSiteTable(chunks), logGateChunk(true)], { multiboot: options?.multiboot });
}

/** A string object, as assembly. */
export function stringObject(name: string, text: string): string {
  const units = Array.from({ length: text.length }, (_, index) => `.hword ${text.charCodeAt(index)}\n`).join("");
  return `.balign 4\n.word 2, ${text.length * 2}\n.global ${name}\n${name}:\n${units}.balign 4\n`;
}

/** Ends a ROM for `runUntilDone`. The log borrows the IRQ stack, so that it is not counted. */
export const FINISH = `add sp, sp, #64\nldr r0, =done\nmov r1, #3\nbl __gbats_log\nb .
  ${stringObject("done", "done")}`;

/** Runs in strict mode, with no more stack than the compiler believes that `routine` needs. */
export function runUntilDone(rom: Uint8Array, routine: string) {
  const debugInfo = { code: [], stackBottom: STACK_TOP - (routineNamed(routine)?.stackBytes ?? 256) };
  return runRom(rom, { until: "done", strict: true, dirty: false, debugInfo }).emulator;
}

export interface Call {
  /** r0–r3 afterwards. */
  words: number[];
  /** From the call to the return, for a caller in IWRAM. */
  cycles: number;
}

const RESULTS = 0x02000000;
const RESULT_WORDS = 5;
const BATCH = 12000;
/** What the timer counts besides the call. */
const TIMING_OVERHEAD = 2;

/** Calls a routine with each list of up to four words. It fails if the routine changes sp or r4–r11. */
export function callEach(routine: string, cases: number[][], extra: Chunk[] = []): Call[] {
  if (cases.length > BATCH) {
    return [...callEach(routine, cases.slice(0, BATCH), extra), ...callEach(routine, cases.slice(BATCH), extra)];
  }
  const words = Int32Array.from(cases.flatMap(([a = 0, b = 0, c = 0, d = 0]) => [a, b, c, d]));
  const { rom } = linkWithRuntime(
    `b loop_start
    .section .iwram.driver, "ax"
    loop_start:
      ldr r4, =cases
      ldr r5, =${RESULTS}
      ldr r6, =${cases.length}
      ldr r7, =0x04000100
      ldr r8, =${routine}
      mov r9, sp
      mvn r11, r9
      mov r0, #0x800000
      str r0, [r7]
    1:ldmia r4!, {r0-r3}
      mov lr, pc
      b 2f
      ldrh r12, [r7]
      sub r12, r12, r10
      stmia r5!, {r0-r3, r12}
      cmp r9, sp
      mvneq r0, r11
      cmpeq r0, sp
      bne .
      subs r6, r6, #1
      bne 1b
      ${FINISH}
    2:ldrh r10, [r7]
      bx r8`,
    [constantChunk("cases", new Uint8Array(words.buffer)), ...extra],
  );
  const emulator = runUntilDone(rom, routine);
  const results = new Int32Array(Uint8Array.from(emulator.read(RESULTS, cases.length * RESULT_WORDS * 4)).buffer);
  return cases.map((_, index) => ({
    words: [...results.subarray(index * RESULT_WORDS, index * RESULT_WORDS + 4)],
    cycles: (results[index * RESULT_WORDS + 4] & 0xffff) - TIMING_OVERHEAD,
  }));
}
