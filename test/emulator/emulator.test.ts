import { describe, expect, it } from "vitest";
import { CYCLES_PER_FRAME } from "../../emulator/emulator.ts";
import { Key, keysAt, parseKeyScript } from "../../emulator/keys.ts";
import { GNU_BINUTILS, gnuRom } from "../support/gnu.ts";
import { NATIVE_MGBA, runNative } from "../support/native-mgba.ts";
import { emulator, runRom } from "../support/run.ts";
import { describeWith, itWith } from "../support/tools.ts";

const DRAW_KEYS = `
  log start
  ldr r2, =0x04000000
  ldr r3, =0x0403
  strh r3, [r2]
  ldr r2, =0x04000130
  ldr r4, =0x06000000 + 2 * (240 * 5 + 7)
  mov r5, #1000
2: subs r5, r5, #1
  bne 2b
  log stop, 2
3: ldrh r3, [r2]
  strh r3, [r4]
  b 3b`;

describeWith(GNU_BINUTILS, "the embedded mGBA", () => {
  it("logs with levels, takes keys and draws", () => {
    const { lines, screen } = runRom(gnuRom(DRAW_KEYS), { frames: 6, keys: "2-:a+up" });
    expect(lines.map(({ level, text }) => `${level} ${text}`)).toEqual(["info start", "warn stop"]);
    expect(screen.find(0x3ff & ~(Key.A | Key.Up))).toEqual([{ x: 7, y: 5 }]);
    expect(emulator.frame).toBe(6);
  });

  itWith(NATIVE_MGBA, "agrees with native mGBA on cycles and pixels", () => {
    const rom = gnuRom(DRAW_KEYS);
    const [ours, native] = [runRom, runNative].map((run) => run(rom, { frames: 6, keys: "2-:b", dirty: true }));
    expect(ours.lines[1].cycle - ours.lines[0].cycle).toBe(native.lines[1].cycle - native.lines[0].cycle);
    expect(Buffer.compare(ours.screen.rgba, native.screen.rgba)).toBe(0);
  });

  it("stops at the first fatal line", () => {
    const { log, panic, stop } = runRom(gnuRom("log one\n log oops, 0\n log two"));
    expect({ log, panic, stop }).toEqual({ log: ["one"], panic: "oops", stop: "panic" });
  });

  it("reports an illegal access with its instruction", () => {
    const { stop } = runRom(gnuRom("mov r0, #0x01000000\n str r0, [r0]"), { allowFaults: true });
    expect(stop).toBe("fault");
    expect(emulator.faults).toMatchObject([{ address: 0x080000f0, message: expect.stringContaining("01000000") }]);
  });

  it("keeps save memory, and forgets the last ROM", () => {
    const rom = gnuRom("mov r0, #0x0E000000\n ldrb r1, [r0]\n add r1, r1, #1\n strb r1, [r0]");
    const given = Buffer.alloc(32768, 41);
    const save = runRom(rom, { save: given }).emulator.saveData();
    expect([save[0], save[1], given[0]]).toEqual([42, 41, 41]);
    expect(runRom(rom).emulator.saveData()[1]).toBe(0xff);
  });

  it("boots from dirty RAM on request, and steps", () => {
    const rom = gnuRom("mov r7, #77");
    emulator.load(rom);
    expect(emulator.read32(0x02000100)).toBe(0);
    emulator.load(rom, { dirty: true });
    expect(emulator.read(0x02000000, 64)).not.toContain(0);
    for (let steps = 0; steps < 1000 && emulator.nextInstruction !== 0x080000ec; steps++) emulator.step();
    emulator.step();
    expect(emulator.registers[7]).toBe(77);
    emulator.write(0x06000000, [1, 2, 3, 4]);
    expect(emulator.read32(0x06000000)).toBe(0x04030201);
  });

  it("records sound for as long as it runs", () => {
    runRom(gnuRom(""), { frames: 1 });
    const before = emulator.cycles;
    const samples = emulator.recordAudio(() => emulator.run({ frames: 10 }));
    expect((emulator.cycles - before) / CYCLES_PER_FRAME).toBeCloseTo(10, 2);
    expect(samples.length / 2 / emulator.sampleRate).toBeCloseTo(10 / 59.73, 2);
  });
});

describe("key scripts", () => {
  it("hold keys over ranges of frames", () => {
    const holds = parseKeyScript("1:Start, 5 - 6 : up + a # jump\n6-:L");
    const { Start, Up, A, L } = Key;
    expect([0, 1, 3, 4, 5, 6, 9999].map((frame) => keysAt(holds, frame))).toEqual([
      0,
      Start,
      Start,
      0,
      Up | A,
      Up | A | L,
      L,
    ]);
  });

  it.each([
    ["start", /cannot read/],
    ["9-3:a", /ends before/],
    ["1:x", /no key "x"/],
  ])("refuse %s", (script, message) => {
    expect(() => parseKeyScript(script)).toThrow(message);
  });
});
