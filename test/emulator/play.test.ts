import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { debugInfoOf } from "../../emulator/debug-info.ts";
import { CYCLES_PER_FRAME } from "../../emulator/emulator.ts";
import { HeapWatcher } from "../../emulator/heap.ts";
import { Key, keysAt, parseKeyScript } from "../../emulator/keys.ts";
import { newPlay, parsePlay, playText } from "../../emulator/play.ts";
import { Tape } from "../../emulator/tape.ts";
import { Turns } from "../../emulator/turns.ts";
import { InputError } from "../../support/diagnostic.ts";
import { packageRoot } from "../../support/package-root.ts";
import { buildSource } from "../support/build.ts";
import { Random } from "../support/random.ts";
import { emulator } from "../support/run.ts";

/** The test chooses how long a turn takes, and how the game waits, through memory that the BIOS leaves unused. */
const [BURN, WAIT] = [0x03007fe0, 0x03007fe4];
const Wait = { nextFrame: 0, halt: 1, poll: 2, forever: 3, withLateWork: 4 };

const MAIN = `import { bios, cycleCounter, Interrupt, interrupts, Key, keys, nextFrame, random, VCOUNT } from "gbats";
import { setLateWork } from ${JSON.stringify(join(packageRoot, "crt0/interrupts.ts"))};
let blanks = 0;
const kept: Uint8Array[] = [];
function wait(kind: i32): void {
  if (kind == 0 || kind == 4) return nextFrame();
  const before = blanks;
  if (kind == 1) while (blanks == before) bios.halt();
  if (kind == 3) bios.halt();
  if (kind == 2) {
    while ((load<u16>(0x04000004) & 1) != 0) VCOUNT.read();
    while ((load<u16>(0x04000004) & 1) == 0) VCOUNT.read();
  }
  keys.poll();
}
export function main(): void {
  const burn = load<i32>(${BURN});
  const kind = load<i32>(${WAIT});
  if (kind == 4) setLateWork(() => { blanks++; });
  if (kind == 1 || kind == 4) {
    interrupts.on(Interrupt.VBlank, () => { blanks++; });
    interrupts.on(Interrupt.HBlank, () => { VCOUNT.read(); });
  }
  console.log("save", load<u8>(0x0e000005));
  cycleCounter.start();
  random.seedFromKeyPress();
  for (let turn = 0; ; turn++) {
    wait(kind);
    const start = load<i32>(0x05000108);
    for (let round = 0; round < burn; round++) store<i32>(0x06000000, start + round);
    if (kind != 2) random.stir();
    if (keys.pressed(Key.A)) console.log(turn, random.nextU32(), cycleCounter.read());
    if (keys.held(Key.B)) kept.push(new Uint8Array(2000));
    if (keys.held(Key.L)) store<usize>(0x06000004, changetype<usize>(new Uint8Array(6000)));
  }
}
`;
const KEYS = parseKeyScript("3:start, 10:a, 20-20:a, 22-40:a+up, 50:a");

let image;
beforeAll(async () => ({ image } = await buildSource(MAIN)));

function boot({ burn = 0, wait = Wait.nextFrame, ...options } = {}) {
  emulator.load(image.rom, options);
  emulator.write(BURN, new Uint8Array(Int32Array.of(burn, wait).buffer));
}

const log = () => emulator.log.map(({ text }) => text);

function record(options = {}) {
  const play = newPlay(new Uint8Array(32768).fill(0xff).with(5, 77));
  boot({ ...options, save: play.save });
  const tape = new Tape(emulator, play);
  for (let frame = 0; frame < 60; frame++) {
    expect(tape.isReplaying).toBe(false);
    emulator.setKeys(keysAt(KEYS, frame));
    emulator.runFrame();
  }
  return { play, expected: log() };
}

function replay(play, options = {}) {
  boot({ ...options, save: play.save });
  const tape = new Tape(emulator, play);
  while (tape.isReplaying) {
    emulator.core.skipPicture();
    emulator.runFrame();
  }
  return tape;
}

/** Enough rounds for a turn to take more than one frame, and less than two. */
let slow;
beforeAll(() => {
  boot({ burn: 1000 });
  const turns = [];
  void new Turns(emulator, (turn) => turns.push(turn));
  emulator.run({ frames: 10, keys: "3:start" });
  slow = Math.round((1000 * 1.5 * CYCLES_PER_FRAME) / turns.at(-1).cycles);
});

describe("a play", () => {
  it.each(["nextFrame", "withLateWork", "halt", "poll"])(
    "is repeated by a slower game that waits by %s, from its text",
    (name) => {
      const wait = Wait[name];
      const { play, expected } = record({ wait });
      expect(expected).toHaveLength(5);
      expect(expected[0]).toBe("save 77");
      const copy = parsePlay(playText(play));
      expect(copy).toEqual(play);
      // A game that never sleeps has one endless turn, of whose clock readings only the first are kept.
      const tape = replay(copy, { wait, burn: slow });
      expect(log()).toEqual(expected);
      expect(tape.hasMore).toBe(false);
      expect(emulator.frame).toBeGreaterThan(100);
    },
  );

  it("is needed for that: the same keys at the same frames give other numbers", () => {
    const { play, expected } = record();
    boot({ burn: 100, save: play.save });
    emulator.run({ frames: 60, keys: KEYS });
    expect(log()).toHaveLength(expected.length);
    expect(log()).not.toEqual(expected);

    boot({ burn: 100, play: playText(play) });
    emulator.run({ frames: 60 });
    expect(log()).toEqual(expected);
  });

  it("goes on from where its replay ends", () => {
    const { play } = record();
    replay(play, { burn: slow });
    emulator.run({ frames: 20, keys: `${emulator.frame + 5}:a` });
    const expected = log();
    expect(expected).toHaveLength(6);
    replay(play);
    expect(log()).toEqual(expected);
  });

  it("is given up, and left whole, when the game takes another path", () => {
    const { play } = record();
    const text = playText(play);
    const tape = replay(play, { wait: Wait.forever });
    expect(tape.hasMore).toBe(true);
    tape.cutHere();
    expect([tape.hasMore, tape.play.turns.length, playText(play)]).toEqual([false, 2, text]);
  });

  it("is read as Windows saves it", () => {
    const play = parsePlay("@play 1 \r\n@turns 4 # so short\r\n1-2 : A\r\n@read 1 vcount 7*2 9\r\n");
    expect(play.turns.map(({ keys }) => keys)).toEqual([0, Key.A, Key.A, 0]);
  });

  it.each([
    ["@play 2\n@turns 1", /p:1:1: .*only plays of version 1/],
    ["@turns 1", /must come before @turns/],
    ["@play 1", /no @turns line/],
    ["@play 1\n@turns 99999999999", /p:2:1: .*a number from 0/],
    ["@play 1\n@turns 5\n5:a", /after its end/],
    ["@play 1\n@turns 5\n1:a 2:x", /p:3:5: .*no key "x"/],
    ["@play 1\n@turns 5\n@read 5 vcount 1", /from 0 to 4/],
    ["@play 1\n@turns 5\n@read 1 constructor 1", /cannot read this @read line/],
    ["@play 1\n@turns 5\n@save 2\n@bytes 1 aabb", /p:4:1/],
  ])("refuses %j", (text, message) => {
    expect(() => parsePlay(text, "p")).toThrow(message);
  });

  it("answers any damage with a message", () => {
    const text = playText(record().play);
    const random = new Random(1);
    let refused = 0;
    for (let round = 0; round < 300; round++) {
      const at = random.below(text.length);
      try {
        parsePlay(text.slice(0, at) + random.pick(["@", "*", " ", "\n", "-", "x"]) + text.slice(at + random.below(9)));
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
        refused++;
      }
    }
    expect(refused).toBeGreaterThan(100);
  });
});

describe("turns", () => {
  function turnsOf(options) {
    boot(options);
    const turns = [];
    void new Turns(emulator, (turn) => turns.push(turn));
    emulator.run({ frames: 44, keys: "3:start" });
    return turns.slice(1);
  }

  it.each(["nextFrame", "withLateWork", "halt"])("last a frame each while there is time to wait by %s", (name) => {
    const turns = turnsOf({ wait: Wait[name] });
    expect(turns.length).toBeGreaterThanOrEqual(39);
    expect(turns.map(({ frame, dropped }) => [frame, dropped])).toEqual(turns.map((_, n) => [turns[0].frame + n, 0]));
  });

  it("drop a frame each at 30 frames a second", () => {
    const turns = turnsOf({ burn: slow });
    expect(turns.length).toBeLessThanOrEqual(20);
    expect(new Set(turns.map(({ dropped }) => dropped))).toEqual(new Set([1]));
    expect(turns.at(-1).cycles / CYCLES_PER_FRAME).toBeGreaterThan(1.2);
  });
});

it("the heap is measured as it fills and is collected", () => {
  boot({ dirty: true });
  const heap = new HeapWatcher(emulator, debugInfoOf(image).heap!);
  const turns = [];
  void new Turns(emulator, (turn) => turns.push(turn));
  expect(heap.use).toEqual({ used: 0, capacity: 0 });
  emulator.run({ frames: 20, keys: "3:start, 7-16:b" });
  expect(heap.use.capacity).toBeGreaterThan(250_000);
  expect(heap.use.used).toBeGreaterThanOrEqual(10 * 2048);
  expect(heap.use.used).toBeLessThan(10 * 2048 + 5000);
  const earlier = heap.collections.length;

  emulator.run({ frames: 60, keys: "20-:l" });
  expect(heap.collections.length).toBeGreaterThan(earlier + 2);
  expect(heap.peak).toBeGreaterThan(10 * 2048 + 6000);
  const usual = turns.slice(30).reduce((least, { cycles }) => Math.min(least, cycles), Infinity);
  for (const { frame, cycles, live } of heap.collections.slice(earlier + 1)) {
    expect(live).toBeGreaterThanOrEqual(10 * 2048);
    expect(live).toBeLessThan(10 * 2048 + 20_000);
    expect(cycles / (turns.find((turn) => turn.frame === frame).cycles - usual)).toBeCloseTo(1, 0);
  }
});
