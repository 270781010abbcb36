import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { assemble } from "../../compiler/asm/assemble.ts";
import { chunkAt } from "../../linker/image.ts";
import { link } from "../../linker/link.ts";
import { temporaryFolder } from "../support/folders.ts";
import { GNU_BINUTILS } from "../support/gnu.ts";
import { runRom } from "../support/run.ts";
import { itWith, runTool } from "../support/tools.ts";

/** Sets up RAM, calls the ARM routine `main`, and spins. */
const START = `
  .macro prepare ram
    ldr r0, =__gbats_\\ram\\()_load; ldr r1, =__gbats_\\ram\\()_start
    ldr r2, =__gbats_\\ram\\()_data_end; ldr r3, =__gbats_\\ram\\()_end
1:  cmp r1, r2; ldrlo r4, [r0], #4; movhs r4, #0; cmp r1, r3; strlo r4, [r1], #4; blo 1b
  .endm
  .global _start
_start: prepare iwram; prepare ewram; mov r4, #0; mov r5, #0; bl main; b .`;

const linkText = (text, options = {}) => link([...assemble(START, "start.s"), ...assemble(text, "game.s")], options);
const data = (name, region, size, more = {}) => ({
  name,
  region,
  size,
  alignment: 4,
  symbols: [{ name, offset: 0, kind: "data" }],
  relocations: [],
  mapping: [],
  ...more,
});
const MAIN = ".global main\nmain: bx lr\n";

describe("calls", () => {
  const places = [".text.near", ".text.far", ".iwram.", ".ewram."].flatMap((section) =>
    ["arm", "thumb"].map((set) => ({ section: section + set, set, name: section.replaceAll(".", "") + set })),
  );
  // Each callee counts in r4 and hands back lr. Each caller adds to r5 how far that is from the true return address.
  const program = (gap) =>
    `.global main\nmain: push {lr}\n${places.map(({ name }) => `bl from_${name}`).join("\n")}
     cmp r4, r4; blne fail; bleq to_iwramthumb; pop {lr}; bx lr
     fail: mov r5, #99; .word gap\n` +
    places
      .map(({ section, set, name }, index) => {
        const calls = places.map(
          (to) => `bl to_${to.name}\n1: ldr r1, =1b + ${+(set === "thumb")}; eor r0, r1; orr r5, r0`,
        );
        const filler = index === 2 ? `.section .text.gap; .arm; gap: nop; .space ${gap}\n` : "";
        return `${filler}.section ${section}; .${set}
          to_${name}: add r4, #1; mov r0, lr; bx lr
          from_${name}: push {lr}; ${calls.join("\n")}; pop {r0}; bx r0; .pool`;
      })
      .join("\n");

  it.each([
    ["in a small ROM", 0, false],
    ["across 5 MB", 5 << 20, false],
    ["in a multiboot image", 0, true],
  ])("go from and to each memory and instruction set %s", (_, gap, multiboot) => {
    const image = linkText(program(gap), { multiboot });
    const { registers } = runRom(image.rom, { frames: 1 }).emulator;
    expect([registers[4], registers[5]]).toEqual([places.length ** 2 + 1, 0]);
    expect(registers[15] >>> 24).toBe(multiboot ? 2 : 8);
  });

  it("need no veneer within reach, and share one otherwise", () => {
    const image = linkText(`.global main\nmain: bl near; bl far; bl far
      .section .text.b; near: bx lr\n.section .iwram; far: bx lr`);
    expect(image.chunks.map(({ chunk }) => chunk.name).filter((name) => name.endsWith("veneer"))).toEqual([
      "far.veneer",
    ]);
  });
});

it("fills a 32 MB ROM, with the code ahead of the data", () => {
  const code = [...assemble(START, "start.s"), ...assemble(".global main\nmain: ldr r4, =big; bx lr", "game.s")];
  const size = 0x2000000 - link([data("big", "rom", 0), ...code]).rom.length;
  const bytes = new Uint8Array(size).fill(0xab, -4);
  const image = link([data("big", "rom", size, { bytes }), ...code]);
  const { emulator } = runRom(image.rom, { frames: 1 });
  expect(emulator.registers[4] + size).toBe(0x0a000000);
  expect(emulator.read32(0x09fffffc) >>> 0).toBe(0xabababab);
  expect(() => link([data("big", "rom", size + 4), ...code])).toThrow(/ROM overflows by 4 bytes[^]*big/);
});

it("drops what nothing reaches, undefined references and all, unless it is to be kept", () => {
  const image = linkText(
    `${MAIN}.section .text.dead; .global dead; dead: bl missing
     .section .rodata.marker, "aR"; .ascii "MARK"\n.section .rodata.asked; .global asked; asked: .ascii "ASKED"`,
    { keep: ["asked"] },
  );
  expect(image.symbols.has("dead")).toBe(false);
  expect(Buffer.from(image.rom).toString("latin1")).toMatch(/MARKASKED/);
});

it.each([false, true])("gives RAM its first values and gathers heap pointers (multiboot: %s)", (multiboot) => {
  const chunks = ["iwram", "ewram"].flatMap((region) => [
    data(`${region}Zeros`, region, 1001, { alignment: 1 }),
    data(`${region}Pointers`, region, 4, { bytes: Uint8Array.of(4, 5, 6, 7), holdsHeapPointers: true }),
    data(`${region}Odd`, region, 3, { bytes: Uint8Array.of(1, 2, 3), alignment: 1 }),
    data(`${region}Nulls`, region, 8, { holdsHeapPointers: true }),
    data(`${region}Aligned`, region, 1, { bytes: Uint8Array.of(9), alignment: 16 }),
  ]);
  const options = { keep: chunks.map(({ name }) => name), multiboot, stackMargin: 100 };
  const image = link([...assemble(START, "start.s"), ...assemble(MAIN, "game.s"), ...chunks], options);
  const { emulator } = runRom(image.rom, { frames: 1 });
  const at = (name) => image.symbols.get(name);
  for (const { name, size, bytes = new Uint8Array(size), alignment } of chunks) {
    expect([...emulator.read(at(name), size)], name).toEqual([...bytes]);
    expect(at(name) % alignment).toBe(0);
    expect(chunkAt(image.chunks, at(name) + size - 1).chunk.name).toBe(name);
  }
  for (const region of ["iwram", "ewram"]) {
    expect(at(`__gbats_${region}_roots_start`)).toBe(at(`${region}Pointers`));
    expect(at(`__gbats_${region}_roots_end`)).toBe(at(`${region}Nulls`) + 8);
  }
  expect(at("__gbats_heap_start")).toBe(at("ewramZeros") + 1004);
  expect(at("__gbats_stack_limit")).toBe(at("iwramZeros") + 1004 + 100);
  expect(image.rom.length).toBeLessThan(500);
  expect(image.map).toMatch(/IWRAM, cleared at start-up: 1012 bytes[^]*1001 {2}data {3}iwramZeros/);
});

it("is not taken for a multiboot image when its first words look like one's", () => {
  const { rom } = link(assemble(".global _start\n_start: b 1f; .word 0x02000000, 0x02000004; 1: b .", "game.s"));
  expect(runRom(rom, { frames: 1 }).emulator.registers[15] >>> 24).toBe(8);
});

it("writes the header's fields and checksum", () => {
  const { rom } = linkText(MAIN, { header: { title: "PONG", gameCode: "ZPGE", makerCode: "01", version: 3 } });
  expect(Buffer.from(rom.subarray(0xa0, 0xb3)).toString("latin1")).toBe("PONG\0\0\0\0\0\0\0\0ZPGE01\x96");
  expect(rom[0xbc]).toBe(3);
  expect(rom.subarray(0xa0, 0xbe).reduce((sum, byte) => sum + byte, 0x19) & 0xff).toBe(0);
});

it.each([
  [`${MAIN}\n bl nowhere`, {}, /^game\.s:4:2: error: `nowhere` is not defined/],
  ["main: bx lr", {}, /`main` is not defined.*\n.*game\.s has a label of that name/],
  [`${MAIN}.global _start\n_start: nop`, {}, /^game\.s:4:9: .*`_start` is defined both by game\.s and by start\.s/],
  [`${MAIN}.word a\n.bss; a: .space 31000`, { stackSize: 2000 }, /IWRAM overflows by 488 bytes[^]*31000 {2}game\.s/],
  [`${MAIN}.word a\n.section .sbss; a: .space 0x40004`, {}, /EWRAM overflows by 4 bytes/],
  [`${MAIN}.space 0x40000`, { multiboot: true }, /EWRAM overflows.*multiboot/],
  [MAIN, { header: { title: "THIRTEEN LONG" } }, /title "THIRTEEN LONG" is too long/],
  [MAIN, { header: { title: "é" } }, /not plain ASCII/],
  [MAIN, { header: { gameCode: "AB" } }, /too short\n.*exactly 4/],
  [MAIN, { header: { version: 256 } }, /0 to 255/],
])("refuses a bad program: %#", (text, options, message) => {
  expect(() => linkText(text, options)).toThrow(message);
});

itWith(GNU_BINUTILS, "writes an ELF that GNU's tools read", () => {
  const chunks = assemble(
    ".global main\nmain: bl quick; .word n\n.section .iwram; .thumb_func; quick: ldr r0, =7\n.bss; n: .space 8",
    "game.s",
  );
  const place = (line, more = {}) => ({ file: "main.ts", line, column: 1, functionName: "Ball#move", ...more });
  const compiled = data("Ball#move", "rom", 4, {
    bytes: Uint8Array.of(0x10, 0xb5, 0x70, 0x47),
    keep: true,
    symbols: [{ name: "Ball#move", offset: 0, kind: "thumb" }],
    mapping: [{ offset: 0, content: "thumb" }],
    lines: [
      { offset: 0, location: place(7) },
      { offset: 2, location: place(2, { functionName: "inner", inlinedAt: place(8) }) },
    ],
    frames: [
      {
        offset: 2,
        size: 8,
        saved: [
          { register: 4, below: 8 },
          { register: 14, below: 4 },
        ],
      },
    ],
  });
  const image = link([...assemble(START, "start.s"), ...chunks, compiled]);
  const cwd = temporaryFolder({ "game.elf": image.elf });
  const run = (tool, ...args) => runTool(`arm-none-eabi-${tool}`, args, { cwd });

  run("objcopy", "-O", "binary", "game.elf", "game.gba");
  expect(readFileSync(join(cwd, "game.gba"))).toEqual(Buffer.from(image.rom));
  const listing = run("objdump", "-d", "game.elf");
  expect(listing).toMatch(/<main>:\n.*bl\t.*<quick\.veneer>\n.*\.word\t0x03000008/);
  expect(listing).toMatch(/03000000 <quick>:\n.*ldr\tr0, \[pc, #0\]/);
  const address = (image.symbols.get("Ball#move") + 1).toString(16);
  expect(run("addr2line", "-fis", "-e", "game.elf", address)).toBe("inner\nmain.ts:2\nBall#move\nmain.ts:8\n");
  expect(run("addr2line", "-fs", "-e", "game.elf", "3000000")).toBe("quick\ngame.s:3\n");
  expect(run("readelf", "--debug-dump=frames-interp", "game.elf")).toMatch(/r13\+8 +c-8 +c-4/);
});
