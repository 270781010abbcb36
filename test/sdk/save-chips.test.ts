// Saving on a cartridge with the wrong chip, and beside running DMA.
import { beforeAll, describe, expect, it } from "vitest";
import { debugInfoOf } from "../../emulator/debug-info.ts";
import { ACCESS_BY_DMA, CpuField } from "../../emulator/offsets.ts";
import { buildSource } from "../support/build.ts";
import { emulator, runRom } from "../support/run.ts";

/** Saves under a gradient, with a FIFO fed and a timer's handler running. Key A chooses the second memory. */
const game = (first, second) => `
  import { Color, cycleCounter, Interrupt, interrupts, Key, keys, nextFrame, SaveSlot, scanlines, Timer } from "gbats";
  import { DMACNT_H, DMADAD, DMASAD, DmaControl, SOUNDCNT_H, SOUNDCNT_X, SoundMix, SoundStatus } from "gbats";
  import { ${first}, ${second} } from "gbats";
  const slots = [new SaveSlot(new ${first}()), new SaveSlot(new ${second}())];
  const words = new StaticArray<i32>(40);
  let last: u32 = 0, longest: u32 = 0;
  export function main(): void {
    scanlines.backdrop((line) => new Color(line + 1));
    nextFrame();
    SOUNDCNT_X.write(new SoundStatus(0x80));
    SOUNDCNT_H.write(new SoundMix(0x0b04));
    DMASAD.index(1).unsafeWrite(0x02010000);
    DMADAD.index(1).unsafeWrite(0x040000a0);
    DMACNT_H.index(1).unsafeWrite(new DmaControl(0xb640));
    new Timer(0).withPeriod(924).start();
    cycleCounter.start();
    interrupts.on(Interrupt.Timer1, () => { const now = cycleCounter.read(); longest = max(longest, now - last); last = now; });
    new Timer(1).withPeriod(500).start();
    const slot = slots[keys.held(Key.A) ? 1 : 0];
    for (let i = 0; i < words.length; i++) words[i] = i * 0x01030507;
    const start = cycleCounter.read();
    const saved = slot.save(words.slice(0, 20));
    const frames = (cycleCounter.read() - start) / 280896;
    words.fill(0);
    const loaded = slot.load(words) && words[19] == 19 * 0x01030507;
    const gap = longest;
    console.log(saved, loaded, frames, gap);
    console.log("done");
  }`;

/** Plays to the end, holding every frame to the gradient and the FIFO's DMA to an unbroken run of addresses. */
function play(image, { key = 0, save = undefined, chip = undefined, cutsIn = () => false } = {}) {
  runRom(image.rom, { frames: 0, strict: true, save, debugInfo: debugInfoOf(image) });
  const { core } = emulator;
  let next = 0x02010000;
  const problems = new Set();
  core.intercept("load32", (load) => (self, address, cycles) => {
    if (address >>> 16 === 0x0201 && core.cpu[CpuField.accessSource] === ACCESS_BY_DMA) {
      if (address !== next) problems.add("the sound jumped");
      if (cutsIn()) problems.add("sound DMA cut in");
      next = address + 4;
    }
    return load(self, address, cycles);
  });
  core.intercept("store16", (store) => (self, address, value, cycles) => {
    if (address === 0x05000000 && cutsIn()) problems.add("the gradient's DMA cut in");
    return store(self, address, value, cycles);
  });
  if (chip) {
    const isChip = (address) => address >>> 24 === 0x0e;
    core.intercept("load8", (load) => (self, address, cycles) => {
      const value = load(self, address, cycles);
      return isChip(address) ? chip.read(address & 0xffff) : value;
    });
    core.intercept("store8", (store) => (self, address, value, cycles) => {
      if (isChip(address)) chip.write(address & 0xffff, value & 0xff);
      // mGBA's own chip is left as SRAM, and only counts the cycles.
      return store(self, isChip(address) ? 0x0e000000 : address, value, cycles);
    });
  }
  emulator.setKeys(key);
  while (emulator.run({ frames: 1, until: "done" }) === "frames" && emulator.frame < 600) {
    const screen = emulator.screen();
    const isWrong = (line) => screen.colorAt(9, line) !== line + 1;
    if (next > 0x02010100 && Array.from({ length: 160 }, (_, line) => line).some(isWrong)) problems.add("a bad frame");
  }
  const [saved, loaded, frames, gap] = emulator.log[0].text.split(" ");
  expect([...problems, ...emulator.faults]).toEqual([]);
  expect(Number(gap)).toBeLessThan(3000 + 500);
  return { result: `${saved} ${loaded}`, frames: Number(frames), fetched: next - 0x02010000 };
}

/** A Flash chip of 64 KB as GBATEK describes it, which ignores the command for banks. */
function flashChip(id) {
  const bytes = new Uint8Array(0x10000).fill(0xff);
  let [unlocked, showsId, erases] = [0, false, false];
  const chip = {
    bytes,
    toWrite: 0,
    read: (at) => (showsId && at < 2 ? (id >> (8 * at)) & 0xff : bytes[at]),
    write(at, value) {
      if (chip.toWrite > 0) {
        chip.toWrite--;
        bytes[at] = id === 0x3d1f ? value : bytes[at] & value;
      } else if (unlocked < 2) {
        unlocked = at === [0x5555, 0x2aaa][unlocked] && value === [0xaa, 0x55][unlocked] ? unlocked + 1 : 0;
      } else {
        if (value === 0x30 && erases && id !== 0x3d1f) bytes.fill(0xff, at, at + 0x1000);
        [unlocked, showsId, erases] = [0, value === 0x90, value === 0x80];
        if (value === 0xa0) chip.toWrite = id === 0x3d1f ? 128 : 1;
      }
    },
  };
  return chip;
}

it("an EEPROM's messages go between the transfers of sound and a scanline effect", async () => {
  const { image } = await buildSource(game("Eeprom8K", "Eeprom512"));
  for (const key of [0, 1]) {
    const { result, fetched } = play(image, { key, cutsIn: () => (emulator.read16(0x040000de) & 0x8000) !== 0 });
    expect(result).toBe("true true");
    expect(fetched).toBeGreaterThan(4 * 304);
  }
});

describe("Flash", () => {
  let build;
  beforeAll(async () => {
    build = await buildSource(game("Flash64K", "Flash128K"), { header: { gameCode: "FOXE" } });
    build.image.rom.set(Buffer.from("ZOXE"), 0xac);
  });

  it("is warned of with a game code for which mGBA fits an EEPROM", () => {
    expect(build.warnings.map(({ message, remedy }) => `${message}. ${remedy}`)).toEqual([
      expect.stringMatching(/"FOXE" saves to `Flash64K` fail.*"ZOXE"/),
    ]);
  });

  it.each([0xd4bf, 0x1cc2, 0x1b32, 0x3d1f])("of 64 KB with the ID %d takes only a game of that size", (id) => {
    const chip = flashChip(id);
    const { result, frames } = play(build.image, { key: 1, chip });
    expect([result, frames < 8]).toEqual(["false false", true]);
    expect(chip.bytes.every((byte) => byte === 0xff)).toBe(true);
    expect(play(build.image, { chip, cutsIn: () => id === 0x3d1f && chip.toWrite > 0 }).result).toBe("true true");
    // What an earlier release saved in the part that exists can still be read.
    expect(play(build.image, { key: 1, chip }).result).toBe("false true");
  });

  it("fails at once on SRAM, or with no chip, and stores nothing", () => {
    const bytes = Uint8Array.from({ length: 0x8000 }, (_, at) => (at === 0x5555 ? 0xff : at * 7));
    const before = Buffer.from(bytes);
    const sram = { read: (at) => bytes[at & 0x7fff], write: (at, value) => (bytes[at & 0x7fff] = value) };
    for (const chip of [sram, { read: () => 0xff, write() {} }]) {
      for (const key of [0, 1]) {
        const { result, frames } = play(build.image, { key, chip });
        expect([result, frames < 4]).toEqual(["false false", true]);
      }
    }
    expect(before.equals(bytes)).toBe(true);
  });
});

it("the emulator gives all of a 128 KB save while the game has asked only for its first half", async () => {
  const { image } = await buildSource(`
    store<u8>(0x0e005555, 0xaa); store<u8>(0x0e002aaa, 0x55); store<u8>(0x0e005555, 0x90);
    console.log("done");`);
  const save = new Uint8Array(0x20000).map((_, index) => index >> 10);
  runRom(image.rom, { save, until: "done" });
  expect(Buffer.from(emulator.saveData()).equals(save)).toBe(true);
});
