import { beforeAll, expect, it } from "vitest";
import { Key, keysAt } from "../../emulator/keys.ts";
import { buildSource } from "../support/build.ts";
import { NATIVE_MGBA, runNativeLinked } from "../support/native-mgba.ts";
import { Random } from "../support/random.ts";
import { itWith } from "../support/tools.ts";
import { linesOf, linkUp } from "./consoles.ts";

// It asks for a match unless Select is held. In one, it logs each frame; its own L makes it slow, and R makes it leave.
const PROGRAM = `
import { cycleCounter, Key, keys, link, LinkChannel, lockStep, nextFrame, random } from "gbats";

const junk = new LinkChannel<StaticArray<u8>>(0);
const bytes = new StaticArray<u8>(40);

function describe(player: i32): string {
  if (!lockStep.isPlaying(player)) return lockStep.keys(player).held(Key.Any) ? "!" : "-";
  const pad = lockStep.keys(player);
  let held: i32 = 0;
  for (let bit = 0; bit < 10; bit++) if (pad.held((1 << bit) as Key)) held |= 1 << bit;
  return \`\${held}:\${pad.pressed(Key.A) ? "p" : ""}\${pad.released(Key.A) ? "r" : ""}:\${pad.axisX()}:\${pad.axisY()}\`;
}

export function main(): void {
  link.open();
  while (true) {
    do nextFrame();
    while (keys.held(Key.Select) || !lockStep.start());
    console.log("match", lockStep.playerCount, random.below(1000000));
    while (true) {
      nextFrame();
      if (!lockStep.isRunning) break;
      console.log("row", lockStep.frame, describe(0), describe(1), describe(2), describe(3), random.below(1000));
      // Nobody reads these.
      if (keys.held(Key.Start)) junk.send(bytes);
      if (keys.pressed(Key.R)) lockStep.stop();
      if (keys.pressed(Key.L)) for (cycleCounter.start(); cycleCounter.read() < 40 * 280896; );
    }
    console.log("over", link.playerCount);
  }
}`;

let image;
beforeAll(async () => ({ image } = await buildSource(PROGRAM)));

const PADS = [0, Key.A, Key.Left, Key.Right | Key.A, Key.Up | Key.B, Key.Down];
const rowsOf = (log) => linesOf(log, "row");
const cellsOf = (log, player) => rowsOf(log).map((row) => row.split(" ")[1 + player]);
const withoutRepeats = (values) => values.filter((value, index) => value !== values[index - 1]);

/** Random keys from frame 20 to `end`, each held for `length` frames. */
function mash(seed, end, length) {
  const random = new Random(seed);
  const holds = [];
  for (let from = 20; from + length <= end; from += length)
    holds.push({ from, to: from + length - 1, keys: random.pick(PADS) });
  return holds;
}

/** All have the same rows, as far as each has got, which is at least to `frames`. */
function expectAgreement(logs, frames) {
  const rows = logs.map(rowsOf);
  const shortest = Math.min(...rows.map(({ length }) => length));
  expect(shortest).toBeGreaterThanOrEqual(frames);
  for (const each of rows) expect(each.slice(0, shortest)).toEqual(rows[0].slice(0, shortest));
}

it.each([2, 4])("gives %i consoles each player's keys, three frames late and at full speed", (players) => {
  const { cable, run, logs } = linkUp(image, players, { strict: players === 2 });
  const keys = cable.consoles.map((_, player) => mash(player, 100, 3));
  run({ frames: 20, keys });
  const before = logs().map((log) => rowsOf(log).length);
  run({ frames: 90, keys });
  // A console may fall a frame further behind, once, when the rows first get longer.
  logs().forEach((log, player) => expect(rowsOf(log).length - before[player]).toBeGreaterThanOrEqual(89));
  expectAgreement(logs(), 90);
  expect(new Set(logs().map((log) => linesOf(log, "match").join()))).toHaveLength(1);
  const frames = Array.from({ length: 80 }, (_, index) => 20 + index);
  keys.forEach((holds, player) => {
    const expected = frames.map((frame) => {
      const now = keysAt(holds, frame);
      const edge = (now ^ keysAt(holds, frame - 1)) & Key.A ? (now & Key.A ? "p" : "r") : "";
      const axis = (more, less) => Number((now & more) !== 0) - Number((now & less) !== 0);
      return `${now}:${edge}:${axis(Key.Right, Key.Left)}:${axis(Key.Down, Key.Up)}`;
    });
    expect(withoutRepeats(cellsOf(logs()[0], player)).join()).toContain(withoutRepeats(expected).join());
  });
  const first = cellsOf(logs()[0], 0).slice(before[0] + 3, before[0] + 13);
  expect(first.map((cell) => parseInt(cell))).toEqual(frames.slice(0, 10).map((frame) => keysAt(keys[0], frame)));
});

itWith(NATIVE_MGBA, "keeps in step through the lock-step driver of native mGBA", () => {
  for (const players of [2, 3, 4]) {
    const keys = ["30-39:a, 50-59:left", "35-44:up", "40-49:b, 52-59:a", "45-54:down"].slice(0, players);
    const logs = runNativeLinked(image.rom, 90, keys);
    expectAgreement(logs, 65);
    const seen = keys.map((_, player) => withoutRepeats(cellsOf(logs[0], player).map((cell) => parseInt(cell))));
    const pressed = [
      [0, Key.A, 0, Key.Left, 0],
      [0, Key.Up, 0],
      [0, Key.B, 0, Key.A, 0],
      [0, Key.Down, 0],
    ];
    expect(seen).toEqual(pressed.slice(0, players));
  }
});

it("keeps in step through lost transfers, a slow frame and messages that nobody reads", () => {
  const { cable, run, logs } = linkUp(image, 4);
  const extra = [[], [{ from: 60, to: 62, keys: Key.L }], [{ from: 20, to: 200, keys: Key.Start }], []];
  const keys = extra.map((holds, player) => [...holds, ...mash(player, 200, 3)]);
  run({ frames: 15 });
  cable.loss = 0.05;
  run({ frames: 200, keys });
  expectAgreement(logs(), 80);
  expect(logs().flatMap((log) => linesOf(log, "over"))).toEqual([]);
});

it("plays on without a player whose cable is pulled, and ends for the one left alone", () => {
  const { cable, run, logs } = linkUp(image, 3);
  const keys = ["", "", "20-:a"];
  run({ frames: 30, keys });
  cable.unplug(2);
  run({ frames: 60, keys });
  expectAgreement(logs().slice(0, 2), 40);
  expect(withoutRepeats(cellsOf(logs()[1], 2))).toEqual(["0::0:0", "1:p:0:0", "1::0:0", "-"]);
  expect(logs().map((log) => linesOf(log, "over"))).toEqual([[], [], ["1"]]);
  cable.unplug(1);
  run({ frames: 40, keys });
  expect(logs().map((log) => linesOf(log, "over"))).toEqual([["1"], ["1"], ["1"]]);
});

it("waits for every console to ask, keeps a late joiner for the next match, and seeds each match anew", () => {
  const { cable, run, logs } = linkUp(image, 3);
  const keys = ["100:r", "0-29:select", ""];
  const matches = () => logs().map((log) => linesOf(log, "match"));
  cable.unplug(2);
  run({ frames: 28, keys });
  expect(matches()).toEqual([[], [], []]);
  run({ frames: 20, keys });
  cable.plug(2);
  run({ frames: 50, keys });
  expect(matches().map(({ length }) => length)).toEqual([1, 1, 0]);
  expectAgreement(logs().slice(0, 2), 55);
  run({ frames: 30, keys });
  const [first, second] = matches()[0];
  expect(matches()).toEqual([[first, second], [first, second], [second]]);
  expect([first[0], second[0]]).toEqual(["2", "3"]);
  expect(first.slice(2)).not.toBe(second.slice(2));
  expectAgreement(
    logs().map((log) => log.slice(log.indexOf(`match ${second}`))),
    10,
  );
});

it("does not start with a console that has stopped asking", () => {
  const { run, logs } = linkUp(image, 2);
  run({ frames: 70, keys: ["0-49:select", "20-:select"] });
  expect(logs()).toEqual([[], []]);
});

it("stays in agreement while players come, go and change their minds at random", () => {
  const { cable, run, logs } = linkUp(image, 4, { loss: 0.01 });
  const random = new Random(7);
  const keys = cable.consoles.map((_, player) => [
    ...mash(player, 600, 2),
    ...Array.from({ length: 8 }, () => {
      const from = random.below(600);
      return random.chance(0.7)
        ? { from, to: from + 1, keys: Key.R }
        : { from, to: from + random.below(25), keys: Key.Select };
    }),
  ]);
  for (let round = 0; round < 6; round++) {
    const player = random.between(1, 3);
    run({ frames: 70, keys });
    cable.unplug(player);
    run({ frames: random.between(20, 40), keys });
    cable.plug(player);
  }
  const byMatch = new Map();
  for (const log of logs()) {
    for (const text of log.join("\n").split("match ").slice(1)) {
      const [name, ...lines] = text.split("\n");
      byMatch.set(name, [...(byMatch.get(name) ?? []), lines]);
    }
  }
  expect(byMatch.size).toBeGreaterThan(3);
  for (const each of byMatch.values()) expectAgreement(each, 0);
  const before = logs().map((log) => rowsOf(log).length);
  run({ frames: 70, keys: ["620:r, 640:r", "", "", ""] });
  logs().forEach((log, player) => expect(rowsOf(log).length).toBeGreaterThan(before[player]));
});
