import { readFileSync } from "node:fs";
import { join } from "node:path";
import { temporaryFolder } from "./folders.ts";
import { runTool } from "./tools.ts";

/** For `itWith` and `describeWith`. Debian: binutils-arm-none-eabi. */
export const GNU_BINUTILS = ["arm-none-eabi-as", "arm-none-eabi-ld", "arm-none-eabi-objcopy"];

const PRELUDE = `
  .macro log text, level=3  @ ARM only; changes r0, r1 and r12
    ldr r0, =0x04FFF600
    adr r12, 8f
7:  ldrb r1, [r12], #1
    strb r1, [r0], #1
    cmp r1, #0
    bne 7b
    b 9f
8:  .asciz "\\text"
    .balign 4
9:
    ldr r0, =0x04FFF700
    ldr r1, =0x100 + \\level
    strh r1, [r0]
  .endm
  .global _start
_start:
  b 1f
  .org 0xB2
  .byte 0x96
  .org 0xE0
1:
  ldr r0, =0x04FFF780
  ldr r1, =0xC0DE
  strh r1, [r0]
`;

/** A ROM made by GNU as alone, which runs this ARM code and then spins. `log word` writes to the debug log. */
export function gnuRom(code: string): Uint8Array {
  const cwd = temporaryFolder({ "rom.s": `${PRELUDE}${code}\n  b .\n` });
  runTool("arm-none-eabi-as", ["-mcpu=arm7tdmi", "rom.s", "-o", "rom.o"], { cwd });
  runTool("arm-none-eabi-ld", ["-Ttext=0x08000000", "rom.o", "-o", "rom.elf"], { cwd });
  runTool("arm-none-eabi-objcopy", ["-O", "binary", "rom.elf", "rom.gba"], { cwd });
  const rom = readFileSync(join(cwd, "rom.gba"));
  return Buffer.concat([rom], Math.max(rom.length, 1024));
}
