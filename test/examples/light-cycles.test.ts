import { expect, it } from "vitest";
import { linkUp } from "../link/consoles.ts";
import { Random } from "../support/random.ts";
import { useExample, rgb } from "./example.ts";

const { play, image } = useExample("light-cycles", { frames: 60, keys: "10:start, 40-44:up" });

it("plays light cycles: a crash into the wall, and then one into the player's own trail", () => {
  const trailOf = (screen, color) => screen.find(rgb(color)).filter(({ y }) => y >= 16);
  const { screen, log, emulator } = play({ frames: 140, keys: "10:start, 40-44:up" });
  const trail = trailOf(screen, 0x40e0ff);
  const corner = Math.max(...trail.map(({ x }) => x));
  expect(log).toEqual(["Crashed! Press Start"]);
  expect(trail.every(({ x, y }) => y >> 1 === 40 || x >= corner - 1)).toBe(true);
  expect(trail).toContainEqual({ x: corner, y: 30 });
  expect(trailOf(screen, 0xff9030).length).toBeGreaterThan(100);

  emulator.run({ frames: 100, keys: "150:start, 180-185:down, 190-195:left, 200-205:up" });
  expect(emulator.log.map((line) => line.text)).toEqual(["Crashed! Press Start", "Crashed! Press Start"]);
  expect(trailOf(emulator.screen(), 0x40e0ff).every(({ y }) => y >= 80)).toBe(true);
  expect([emulator.panic, emulator.faults]).toEqual([undefined, []]);
});

const COLORS = [0x40e0ff, 0xff9030, 0x60f060, 0xff60d0];

/** The picture below the heading, which each console words for itself. */
const arenaOf = (emulator) => Buffer.from(emulator.screen().rgba.subarray(14 * 240 * 4));

it.each([2, 4])(
  "plays rounds on %i linked consoles that each miss one transfer in 25, and all see one game",
  (players) => {
    const { cable, run, logs } = linkUp(image(), players, { loss: 0.04, seed: players, inPhase: true });
    const random = new Random(players);
    const finished = () => Math.min(...logs().map(({ length }) => length));
    run({ frames: 40 });
    for (let round = 0; round < 2; round++) {
      run({ frames: 5, keys: ["0-:start"] });
      for (let turn = 0; turn < 60 && finished() === round; turn++) {
        const ways = turn === 0 ? ["up"] : ["up", "down", "left", "right"];
        run({ frames: 25, keys: cable.consoles.map(() => `0-:${random.pick(ways)}`) });
      }
      run({ frames: 10 });
      const outcomes = logs().map((log) => log[round].split(/[!.]/)[0]);
      const fairEnds = [[...Array(players - 1).fill("Crashed"), "You win"], Array(players).fill("A draw")];
      expect(fairEnds).toContainEqual(outcomes.sort());
      for (const emulator of cable.consoles) expect(arenaOf(emulator).equals(arenaOf(cable.consoles[0]))).toBe(true);
      for (const color of COLORS.slice(0, players)) {
        // A trail that has turned is more than one step high.
        const trail = cable.consoles[0]
          .screen()
          .find(rgb(color))
          .filter(({ y }) => y >= 16);
        expect(new Set(trail.map(({ y }) => y)).size).toBeGreaterThan(2);
      }
    }
  },
);

it("tells both players when the cable is pulled in a round, and each can then play the computer", () => {
  const { cable, run, logs } = linkUp(image(), 2, { strict: true });
  run({ frames: 50, keys: ["30:start"] });
  cable.unplug(1);
  run({ frames: 170, keys: ["100:start, 115-:up", "100:start, 115-:up"] });
  expect(logs()).toEqual([
    ["Link lost. Press Start", "Crashed! Press Start"],
    ["Link lost. Get ready", "Crashed! Press Start"],
  ]);
});
