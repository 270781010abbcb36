import { expect, it } from "vitest";
import { runRom } from "../support/run.ts";
import { linkWithRuntime, stringObject } from "./machine.ts";

const IO = 0x04000000;
const store = (address, value, kind = "strh") => `ldr r0, =${address}\nldr r1, =${value}\n${kind} r1, [r0]\n`;

const DATA = `
  .ltorg
  ${stringObject("ready", "ready")}
  .section .data.a, "aw"\n.global fast\nfast: .byte 1, 2, 3, 4, 5
  .section .bss.b, "aw", %nobits\n.global fastZero\nfastZero: .space 43
  .section .ewram.c, "aw"\n.global slow\nslow: .byte 6, 7, 8
  .section .sbss.d, "aw", %nobits\n.global slowZero\nslowZero: .space 21`;

const READY = "ldr r0, =ready\nmov r1, #3\nb __gbats_log\n.word fast, fastZero, slow, slowZero\n";

function expectData({ symbols }, emulator) {
  const read = (name, length) => [...emulator.read(symbols.get(name), length)];
  expect([...read("fast", 5), ...read("slow", 3)]).toEqual([1, 2, 3, 4, 5, 6, 7, 8]);
  expect([...read("fastZero", 43), ...read("slowZero", 21)]).toEqual(Array(64).fill(0));
}

it("starts afresh after a menu has left the hardware running", () => {
  // The first time through, the program plays the menu and jumps back to the header.
  const image = linkWithRuntime(`
    ldr r0, =0x0203fff0
    ldr r1, [r0]
    cmp r1, r0
    beq 1f
    str r0, [r0]
    ${[0x05000002, 0x06017ffe, 0x070003f8].map((address) => store(address, 0x1234)).join("")}
    ${[
      [0, 0x1f41],
      [4, 0x38],
      [0x0a, 0x1234],
      [0x50, 0xff],
      [0x84, 0x80],
      [0x102, 0xc0],
      [0x200, 0x3fff],
      [0x204, 0],
    ]
      .map(([at, value]) => store(IO + at, value))
      .join("")}
    ${store(IO + 0xd4, 0x08000000, "str")}${store(IO + 0xd8, "fastZero", "str")}${store(IO + 0xdc, 0xa3600008, "str")}
    ${store("fast", 0xffff)}${store("slowZero", 0xffff)}
    msr cpsr_c, #0x93
    mov sp, #0
    mov pc, #0x08000000
  1:${READY}${DATA}`);
  const { log, emulator } = runRom(image.rom, { frames: 5 });
  expect(log).toEqual(["ready"]);
  expectData(image, emulator);
  expect([0x05000002, 0x06017ffe, 0x070003f8].map((address) => emulator.read16(address))).toEqual([0, 0, 0]);
  const registers = [0, 0x0a, 0x50, 0x84, 0xde, 0x102, 0x200, 0x204, 0x208].map((at) => emulator.read16(IO + at));
  expect(registers).toEqual([0x80, 0, 0, 0, 0, 0, 0, 0x4317, 1]);
  expect(emulator.read16(IO + 4) & 0x38).toBe(0);
});

it.each([
  ["by cable", 0],
  ["from a cartridge", 0x40000],
])("starts a multiboot image %s", (_, padding) => {
  const image = linkWithRuntime(READY + DATA, [], { multiboot: true });
  // mGBA takes a file that is too large for EWRAM for a cartridge.
  const { log, emulator } = runRom(Buffer.concat([image.rom, Buffer.alloc(padding)]), { frames: 5 });
  expect(log).toEqual(["ready"]);
  expectData(image, emulator);
});

it("serves the BIOS's waits without any handler, and then sleeps", () => {
  const image = linkWithRuntime(
    `${store(IO + 4, 8)}${store(IO + 0x200, 1)}.rept 3\nswi 0x050000\n.endr\n${READY}${DATA}`,
  );
  const { lines, emulator } = runRom(image.rom, { frames: 20, strict: true });
  expect(Math.floor(lines[0].cycle / 280896)).toBeGreaterThanOrEqual(2);
  expect(emulator.idleCycles / emulator.cycles).toBeGreaterThan(0.95);
});

it.each([
  ["auto", true, 0x4303],
  ["slow", true, 0x4303],
  ["slow", false, 0x4303],
  ["fast", false, 0x4317],
])("with %s wait states, on a cartridge that is slow (%s), sets WAITCNT to %d", (waitStates, isSlow, expected) => {
  const image = linkWithRuntime(READY + DATA, [], { waitStates });
  const { emulator } = runRom(image.rom, { frames: 0 });
  const { core } = emulator;
  const fails = (address) => isSlow && address >>> 24 === 8 && emulator.read16(IO + 0x204) === 0x4317;
  let badFetches = 0;
  core.intercept("loadMultiple", (load) => (self, base, list, direction, cycles) => {
    const result = load(self, base, list, direction, cycles);
    if (fails(base) && base % 64 === 32) core.cpu[31 - Math.clz32(list)] += 0x100;
    return result;
  });
  core.intercept("setActiveRegion", (jump) => (self, target) => {
    if (fails(target)) badFetches++;
    return jump(self, target);
  });
  expect(emulator.run({ frames: 5, until: "ready" })).toBe("until");
  expect([emulator.read16(IO + 0x204), badFetches]).toEqual([expected, 0]);
});

it("leaves the cartridge's port clear, so that a game with a clock can restart", () => {
  const code = `${store(0x080000c8, 1)}${store(0x080000c6, 7)}${store(0x080000c4, 1)}
    ldr r0, =ready\nmov r1, #3\nbl __gbats_log\nswi 0\n${READY}${DATA}`;
  const { rom } = linkWithRuntime(code);
  expect([...rom.subarray(0xc4, 0xca)]).toEqual([0, 0, 0, 0, 0, 0]);
  // mGBA fits a clock for this game code.
  rom.set(Buffer.from("BPEE"), 0xac);
  expect(runRom(rom, { frames: 8 }).log.length).toBeGreaterThan(2);
});
