import { beforeAll, describe, expect, it } from "vitest";
import { buildSource } from "../support/build.ts";
import { NATIVE_MGBA, runNative } from "../support/native-mgba.ts";
import { emulator, runRom } from "../support/run.ts";
import { itWith } from "../support/tools.ts";

const PORT_DATA = 0x080000c4;
const PORT_DIRECTION = 0x080000c6;

const PROGRAM = `
import { clock, ClockTime, Key, keys, nextFrame, rumble } from "gbats";

function show(): void {
  const now = clock.read();
  if (now) console.log(now.year, now.month, now.day, now.hour, now.minute, now.second, now.weekday, now.totalSeconds);
  else console.log("no time");
}

function tryEveryDate(): void {
  let count: i32 = 0;
  for (let year = 1999; year <= 2100; year++)
    for (let month = 0; month <= 13; month++)
      for (let day = 0; day <= 32; day++) {
        const time = new ClockTime(year, month, day);
        if (time.isValid && time.totalDays != count++) console.log("wrong", year, month, day);
      }
  console.log(count, new ClockTime(2001, 1, 1, 24).isValid, new ClockTime(2001, 1, 1, 0, -1).isValid);
  clock.set(new ClockTime(2023, 2, 29));
}

export function main(): void {
  console.log("present", clock.isPresent, rumble.isPresent, clock.wasReset);
  while (true) {
    nextFrame();
    if (keys.pressed(Key.A)) show();
    if (keys.pressed(Key.B)) console.log("set", clock.set(new ClockTime(2031, 12, 29, 23, 8, 45)), clock.wasReset);
    if (keys.pressed(Key.L)) rumble.start();
    if (keys.pressed(Key.R)) rumble.stop();
    if (keys.pressed(Key.Up)) rumble.pulse(4);
    if (keys.pressed(Key.Down)) tryEveryDate();
  }
}`;

let rom;
beforeAll(async () => ({ rom } = (await buildSource(PROGRAM)).image));

function play(frames, keys) {
  expect(emulator.run({ frames, keys })).toBe("frames");
  return emulator.log.map(({ text }) => text);
}

/** What the program prints for a date, by JavaScript's own calendar. */
function lineFor(date) {
  const fields = [
    date.getFullYear(),
    date.getMonth(),
    date.getDate(),
    date.getHours(),
    date.getMinutes(),
    date.getSeconds(),
  ];
  const seconds = (Date.UTC(...fields) - Date.UTC(2000, 0, 1)) / 1000;
  return [...fields.with(1, fields[1] + 1), date.getDay(), seconds].join(" ");
}

/** Stands in for the chip, from GBATEK, for what mGBA's lacks: being set, and a flat battery. */
function fitChip(control) {
  const chip = { control, time: [0, 1, 1, 0, 0, 0, 0], shortestWait: Infinity, fights: 0 };
  let [pins, direction, bits, lastEdge] = [0, 0, [], -Infinity];
  const byteAt = (index) => bits.slice(8 * index, 8 * index + 8).reduce((byte, bit, at) => byte | (bit << at), 0);
  const isReading = () => bits.length > 8 && byteAt(0) >= 0x80;
  emulator.core.intercept("store16", (store) => (cpu, address, value, cycles) => {
    if (address === PORT_DIRECTION) direction = value;
    if (address === PORT_DATA) {
      if ((value ^ pins) & 1) {
        chip.shortestWait = Math.min(chip.shortestWait, emulator.cycles - lastEdge);
        lastEdge = emulator.cycles;
      }
      if (value & 4 && value & ~pins & 1) bits.push((value >> 1) & 1);
      if (isReading() && direction & 2) chip.fights++;
      if (pins & ~value & 4) {
        if (byteAt(0) === 0x06) Object.assign(chip, { control: 0, time: [0, 1, 1, 0, 0, 0, 0] });
        if (byteAt(0) === 0x46) chip.control = byteAt(1);
        if (byteAt(0) === 0xc6) chip.control &= 0x7f;
        if (byteAt(0) === 0x26) chip.time = chip.time.map((_, index) => byteAt(index + 1));
        bits = [];
      }
      pins = value;
    }
    store(cpu, address, value, cycles);
  });
  emulator.core.intercept("load16", (load) => (cpu, address, cycles) => {
    const value = load(cpu, address, cycles);
    if (address !== PORT_DATA || !isReading()) return value;
    const afternoon = (byte, index) => (index === 4 && byte >= 0x12 ? byte | 0x80 : byte);
    const bytes = byteAt(0) === 0xc6 ? [chip.control] : chip.time.map(afternoon);
    const bit = bits.length - 9;
    return ((bytes[bit >> 3] >> (bit & 7)) & 1) << 1;
  });
  return chip;
}

describe("the clock", () => {
  it.each(["2000-01-01T00:00:00", "2024-02-29T23:59:58", "2038-10-31T12:34:56", "2099-12-31T19:07:09"])(
    "reads %s, and goes on from there",
    (text) => {
      const clock = new Date(text);
      emulator.load(rom, { clock, strict: true, dirty: true });
      const later = new Date(clock.getTime() + 2000);
      expect(play(135, "5:a, 130:a")).toEqual(["present true true false", lineFor(clock), lineFor(later)]);
    },
  );

  itWith(
    NATIVE_MGBA,
    "reads the computer's time in native mGBA, given the code of a game that it knows has a clock",
    () => {
      const before = Math.floor(Date.now() / 1000);
      const known = Uint8Array.from(rom);
      known.set(Buffer.from("BPEE"), 0xac);
      const { log, faults } = runNative(known, { frames: 10, keys: "5:a" });
      const seconds = Array.from(
        { length: Math.ceil(Date.now() / 1000) - before + 2 },
        (_, index) => before - 1 + index,
      );
      expect(faults).toEqual([]);
      expect(seconds.map((second) => lineFor(new Date(second * 1000)))).toContain(log[1]);
    },
  );

  it("starts again after a flat battery, says so, and can be set, within the chip's timing", () => {
    emulator.load(rom);
    const chip = fitChip(0x82);
    expect(play(20, "3:a, 8:b, 14:a")).toEqual([
      "present true true true",
      lineFor(new Date(2000, 0, 1)),
      "set true false",
      lineFor(new Date(2031, 11, 29, 23, 8, 45)),
    ]);
    expect(chip).toMatchObject({ control: 0x40, time: [0x31, 0x12, 0x29, 1, 0x23, 0x08, 0x45], fights: 0 });
    expect(chip.shortestWait).toBeGreaterThanOrEqual(84);
  });

  it("says when it did not take the time, as mGBA's does not", () => {
    emulator.load(rom);
    expect(play(8, "3:b")[1]).toBe("set false false");
  });

  it("is absent from a plain cartridge, as the motor is, and from one with only a motor", () => {
    emulator.load(rom, { plainCartridge: true, strict: true });
    expect(play(20, "3:a, 8:b, 14:l")).toEqual(["present false false false", "no time", "set false false"]);
    expect(emulator.isRumbling).toBe(false);
    emulator.load(Buffer.from(Buffer.from(rom).toString("latin1").replace("SIIRTC_V", "--------"), "latin1"));
    expect(play(8, "3:a")).toEqual(["present false true false", "no time"]);
  });

  it("counts days as JavaScript does, and refuses a date that is not one", () => {
    const { log, panic } = runRom(rom, { frames: 600, keys: "3:down" });
    expect(log.slice(1)).toEqual([`${(Date.UTC(2100, 0) - Date.UTC(2000, 0)) / 86_400_000} false false`]);
    expect(panic).toContain("the clock takes a real date");
  });
});

it("the motor runs from start to stop, or for a pulse, whatever the clock does meanwhile", () => {
  emulator.load(rom, { strict: true });
  const states = Array.from({ length: 30 }, () => {
    play(1, "3:l, 6:a, 10:r, 15:up, 22:up, 24:l");
    return Number(emulator.isRumbling);
  });
  expect(states.join("")).toBe("000111111100000111100011111111");
});
