import { crc32 } from "node:zlib";
import { beforeAll, describe, expect, it } from "vitest";
import { buildError, buildSource, runSource } from "../support/build.ts";
import { NATIVE_MGBA, runNative } from "../support/native-mgba.ts";
import { emulator, runRom } from "../support/run.ts";
import { itWith } from "../support/tools.ts";

/** Each kind with its size, its marker, its last slot and the size of one copy in a slot. */
const MEMORIES = [
  ["Sram", 0x8000, "SRAM_V113", 3, 4096],
  ["Flash64K", 0x10000, "FLASH512_V131", 7, 4096],
  ["Flash128K", 0x20000, "FLASH1M_V103", 15, 4096],
  ["Eeprom512", 512, "EEPROM_V124", 1, 128],
  ["Eeprom8K", 0x2000, "EEPROM_V124", 3, 1024],
] as const;

const WORDS = 5;

/** Logs what the last slot holds. Unless A is held, it then saves the next number in every word, and in slot 0 too. */
const game = (memory, last) => `import { bios, ${memory}, SaveSlot } from "gbats";
  const memory = new ${memory}();
  const slot = new SaveSlot(memory, ${last});
  const words = new StaticArray<i32>(${WORDS});
  export function main(): void {
    console.log(slot.load(words, 7) ? words.join(" ") : "empty");
    if ((load<u16>(0x04000130) & 1) != 0) {
      words.fill(words[0] + 0x01010101);
      console.log("saving");
      for (let frame = 0; frame < 2; frame++) bios.vblankIntrWait();
      console.log(slot.save(words, 7) ? "saved" : "failed");
      assert(new SaveSlot(memory, 0).save(words));
    }
    console.log("done");
  }`;

const holding = (count) =>
  count === 0
    ? "empty"
    : Array(WORDS)
        .fill(count * 0x01010101)
        .join(" ");
const rubbish = (size) => Uint8Array.from({ length: size }, (_, index) => Math.imul(index + 1, 0x9e3779b1) >>> 24);

describe.each(MEMORIES)("%s", (memory, size, marker, last, copySize) => {
  let rom;
  const play = (save) => runRom(rom, { save, until: "done", strict: true }).log;
  const look = (save) => runRom(rom, { save, until: "done", keys: "0-999:a", dirty: false }).log[0];

  beforeAll(async () => {
    rom = (await buildSource(game(memory, last))).image.rom;
  });

  it("puts its marker, and no other, on a word of the ROM", () => {
    const found = [
      ...Buffer.from(rom)
        .toString("latin1")
        .matchAll(/(SRAM|FLASH\w*|EEPROM)_V\d{3}/g),
    ];
    expect(found.map((match) => [match[0], match.index % 4])).toEqual([[marker, 0]]);
  });

  it("reads fresh memory as empty, and then keeps a save in the documented format", () => {
    for (const fresh of [undefined, new Uint8Array(size), new Uint8Array(size).fill(0xff), rubbish(size)]) {
      expect(play(fresh)).toEqual(["empty", "saving", "saved", "done"]);
      const saved = Buffer.from(emulator.saveData());
      const copy = saved.subarray(2 * last * copySize);
      expect(saved).toHaveLength(size);
      expect(copy.toString("hex", 0, 12)).toBe("47545301" + "0700" + "1400" + "01000000");
      expect(copy.subarray(16, 16 + 4 * WORDS)).toEqual(Buffer.alloc(4 * WORDS, 1));
      expect(copy.readUInt32LE(12)).toBe(crc32(copy.subarray(16, 16 + 4 * WORDS), crc32(copy.subarray(0, 12))));
      expect(look(saved)).toBe(holding(1));
    }
  });

  it("holds the old save or the new, whenever the power is cut", () => {
    // The third save is the first to replace a whole record.
    play(rubbish(size));
    play(emulator.saveData());
    const states = [Buffer.from(emulator.saveData())];
    runRom(rom, { save: new Uint8Array(states[0]), until: "saving" });
    while (emulator.log.at(-1).text === "saving") {
      for (let step = 0; step < (memory === "Sram" ? 4 : 48); step++) emulator.step();
      const now = Buffer.from(emulator.saveData());
      if (!now.equals(states.at(-1))) states.push(now);
    }
    expect(states.length).toBeGreaterThan(memory.startsWith("Eeprom") ? 4 : 4 * WORDS);
    expect(states.map(look)).toEqual([...Array(states.length - 1).fill(holding(2)), holding(3)]);
    // A cut may also leave rubbish in the cells that were changing.
    const torn = states.at(-1).map((byte, at) => (byte === states.at(-2)[at] ? byte : byte ^ 0x24));
    expect(play(torn)).toEqual([holding(2), "saving", "saved", "done"]);
    expect(look(emulator.saveData())).toBe(holding(3));
  });

  itWith(NATIVE_MGBA, "works in native mGBA", () => {
    const first = runNative(rom, { until: "done", dirty: true });
    const second = runNative(rom, { until: "done", save: first.save });
    expect([...first.faults, ...second.faults, ...second.log]).toEqual([holding(1), "saving", "saved", "done"]);
  });
});

it("saves objects and arrays, with versions", async () => {
  const { log, panic } = await runSource(
    `import { Fixed, fixed, SaveSlot, Sram } from "gbats";
    class Old { best: i32 = 0; level: u8 = 1; speed: Fixed = fixed(0); }
    class Longer extends Old { music: boolean = true; }
    const memory = new Sram();
    const slot = new SaveSlot(memory, 1, 16);
    const old = new Old();
    old.best = 1234; old.level = 5; old.speed = fixed(1.5);
    console.log(slot.version, slot.save(old), slot.version, slot.capacity);
    const longer = new Longer();
    console.log(slot.load(longer, 2), longer.best, slot.load(longer), longer.best, longer.level,
      longer.speed, longer.music);
    const bytes = new Uint8Array(3);
    const numbers: i16[] = [0x0102, -1];
    console.log(slot.save(numbers, 2), slot.load(bytes, 2), bytes.join(" "), slot.version);
    console.log(slot.erase(), slot.version, slot.load(old), slot.load(old, 0));
    console.log(memory.write(0x7ffc, numbers));
    memory.read(0x7ffd, bytes);
    console.log(bytes.join(" "));
    slot.save(new StaticArray<u8>(17));`,
    { until: "done" },
  );
  expect(log).toEqual([
    "0 true 1 16",
    "false 0 true 1234 5 1.5 true",
    "true true 2 1 255 2",
    "true 0 false false",
    "true",
    "1 255 255",
  ]);
  expect(panic).toMatch(/larger than the slot's capacity.*main\.ts:19/);
});

it("refuses to write addresses to the memory itself", async () => {
  const message = await buildError(`import { Sram } from "gbats";
    class Player { name: string = "A"; }
    new Sram().write(0, new Player());
    new Sram().write(0, ["A"]);`);
  expect(message).toMatch(/^main\.ts:3:.*no strings, arrays or objects[^]*main\.ts:4:.*only their addresses/);
});

it("writes an array as it is stored, whatever type a parameter gives it", async () => {
  const { log } = await runSource(`import { Sram } from "gbats";
    const sram = new Sram();
    function write<T extends object>(data: T) {
      const bytes = new StaticArray<u8>(8);
      sram.write(0, bytes);
      sram.write<T>(0, data);
      sram.read(0, bytes);
      console.log(bytes.join());
    }
    write<Uint16Array>(Uint16Array.of(1, 2, 3));
    const words: i32[] = [4, 5];
    write<u16[]>(words);`);
  expect(log).toEqual(["1,0,2,0,3,0,0,0", "4,0,0,0,5,0,0,0"]);
});
