import { expect, it } from "vitest";
import { GNU_BINUTILS, gnuRom } from "../support/gnu.ts";
import { emulator, runRom } from "../support/run.ts";
import { describeWith } from "../support/tools.ts";

function faultsOf(code, debugInfo?) {
  runRom(gnuRom(code), { frames: 1, strict: true, allowFaults: true, debugInfo });
  return emulator.faults.map((fault) => fault.message);
}

const thumb = (code) => `adr r0, 2f + 1\n bx r0\n .thumb\n2: ${code}`;

describeWith(GNU_BINUTILS, "strict mode", () => {
  it.each([
    ["mov r0, #0x05000000; strb r0, [r0]", /8-bit store to 0x05000000: palette RAM/],
    ["mov r0, #0x06000000; strb r0, [r0, #3]", /VRAM takes no byte stores/],
    ["mov r0, #0x07000000; strb r0, [r0]", /OAM takes no byte stores/],
    ["mov r0, #0x0E000000; ldrh r1, [r0]", /16-bit load .* save RAM/],
    ["mov r0, #0x0E000000; stmia r0, {r1, r2}", /32-bit store .* save RAM/],
    ["mov r0, #0x0E000000; ldrb r1, [r0]", /save RAM can be read only by code outside the ROM/],
    ["mov r0, #0x02000000; ldr r1, [r0, #2]", /unaligned/],
    ["mov r0, #0x03000000; ldrsh r1, [r0, #1]", /unaligned/],
    ["ldr r0, =0x02000011; ldmdb r0, {r1, r2}", /load from 0x02000009: it is unaligned/],
    ["mov r0, #0x04000000; ldrh r1, [r0, #0x10]", /write-only/],
    ["mov r0, #0x04000000; ldr r1, [r0, #0xD4]", /write-only \(DMA3/],
    ["mov r0, #0x08000000; str r0, [r0, #16]", /ROM cannot be written/],
    ["ldr r0, =0x04000800; str r1, [r0]", /memory control/],
    ["ldr sp, =0x03000004; push {r0, r1}", /stack has run into data/],
    [".word 0xE0000190", /first operand/],
    [".word 0xE0800291", /both halves/],
    ["mov r0, #0x02000000; .word 0xE4900004", /write-back to the register that is transferred/],
    ["mov r0, #0x02000000; .word 0xE8B00003", /write-back to a register that is loaded/],
    [".word 0xE16F0F11", /later ARM/],
    [".word 0xF1A00000", /NV/],
    [".word 0xE7F000F0", /Illegal opcode/],
    [thumb(".hword 0x4608"), /two low registers/],
    [thumb("cmp r0, r0; bne .; .hword 0x4340"), /multiplication/],
    [thumb(".hword 0xB400"), /empty register list/],
    [thumb(".hword 0x4788"), /later ARM/],
  ])("reports %s", (code, message) => {
    expect(faultsOf(code)[0]).toMatch(message);
  });

  it("reports a stack below the program's data", () => {
    const code = "ldr sp, =0x03001000; sub sp, sp, #8; str r0, [sp]";
    expect(faultsOf(code, { code: [], stackBottom: 0x03001000 })).toEqual([expect.stringContaining("0x03000FF8")]);
    expect(faultsOf(code, { code: [], stackBottom: 0x03000ff8 })).toEqual([]);
  });

  it("passes what a console allows, and takes no data for code", () => {
    const code = `
      mov r0, #0x06000000; strh r0, [r0]; ldrb r1, [r0, #1]; stmia r0!, {r0, r1}
      mov r0, #0x0E000000; strb r0, [r0, #1]
      mov r2, #0x03000000; ldr r3, =0xE5D01001; ldr r4, =0xE12FFF1E; stmia r2, {r3, r4}; mov lr, pc; bx r2
      mov r0, #0x04000000; ldrh r1, [r0, #0xDE]; ldrh r1, [r0, #0x48]
      mul r0, r1, r0; umull r0, r1, r2, r0; mrs r0, cpsr; msr cpsr_f, r0
      ldr r0, =0x040000D4; ldr r1, =0x03000002; mov r2, #0x05000000; ldr r3, =0x80000002; stmia r0, {r1-r3}
      mov r0, #0x80; swi 0x010000
      beq 3f; bne 3f; .word 0xFFFFFFFF
      3: ${thumb("mov r8, r0; push {r0, lr}; pop {r0, r1}; mul r0, r1; bl 4f; .hword 0x4608; 4:")}`;
    expect(faultsOf(code)).toEqual([]);
  });
});
